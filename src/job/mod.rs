//! The scenario file: what to solve, and what to write. All of it is checked before any work.

mod bodies;
mod march;
mod materials;
mod method;
mod requests;
mod sources;
pub(crate) mod sphere;
mod study;
mod sweep;
mod tree;
mod units;

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub(crate) use self::march::March;
pub(crate) use self::requests::{Array, Spectrum};
pub(crate) use self::sources::{Wave, count_traces};
pub(crate) use self::study::{MapOutput, Patterns, Presentation, Shown, StudyFile};
pub(crate) use self::sweep::Angles;
use self::tree::Document;
use crate::error::{Result, require};
use crate::formats::{io_error, text};
use crate::machine::Ranks;
use crate::plugin::Plugin;
use crate::progress::{Progress, Stage};
use crate::scenario::Scenario;
use crate::study::Study;

/// The newest layout of the file that this version reads.
const FORMAT: u64 = 1;
const MOST_BYTES: usize = 4 << 20;

/// Plugins by the names that a file calls them. A file never makes code run on its own.
type Plugins<'a> = &'a [(&'a str, &'a Plugin)];

/// What a message of a [`Job`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum MessageKind {
    /// One or more lines of the report.
    Report,
    /// A reason to doubt the results.
    Warning,
}

pub(crate) type Messages = Arc<dyn Fn(MessageKind, &str) + Send + Sync>;

#[derive(Clone)]
#[allow(clippy::large_enum_variant, reason = "a job holds just one")]
pub(crate) enum Task {
    March(March),
    Study(StudyFile),
}

/// A scenario file that was read and checked. It can be planned, run to a folder, or asked for its scenario.
///
/// ```no_run
/// let job = motjvie::Job::load("sphere.toml", &[])?;
/// job.run("results", motjvie::Start::Fresh)?;
/// # Ok::<(), motjvie::Error>(())
/// ```
#[derive(Clone)]
pub struct Job {
    pub(crate) task: Task,
    /// The files that were read, which no result may replace.
    pub(crate) inputs: Vec<PathBuf>,
    /// Whether the results also go into one MAT-file.
    pub(crate) has_mat: bool,
    json: Arc<str>,
    pub(crate) progress: Progress,
    pub(crate) messages: Messages,
    pub(crate) ranks: Ranks,
}

impl std::fmt::Debug for Job {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.debug_struct("Job").field("scenario", self.scenario()).field("inputs", &self.inputs).finish_non_exhaustive()
    }
}

impl Job {
    /// Reads a scenario file. `plugins` gives those that the file may use, each with the name that it calls them by.
    pub fn load(path: impl AsRef<Path>, plugins: &[(&str, &Plugin)]) -> Result<Self> {
        let (path, mut bytes) = (path.as_ref(), Vec::new());
        File::open(path)
            .and_then(|file| file.take(MOST_BYTES as u64 + 1).read_to_end(&mut bytes))
            .map_err(|cause| io_error("read", path, cause))?;
        let folder = path.parent().unwrap_or(Path::new(""));
        Self::read(&path.display().to_string(), &bytes, folder, plugins, vec![path.to_owned()])
    }

    /// Like [`Self::load`], from a file's text. The paths in it count from `folder`.
    pub fn parse(text: &str, folder: impl AsRef<Path>, plugins: &[(&str, &Plugin)]) -> Result<Self> {
        Self::read("the text", text.as_bytes(), folder.as_ref(), plugins, Vec::new())
    }

    fn read(name: &str, bytes: &[u8], folder: &Path, plugins: Plugins, mut inputs: Vec<PathBuf>) -> Result<Self> {
        for (index, (name, _)) in plugins.iter().enumerate() {
            let is_new = plugins[..index].iter().all(|(other, _)| other != name);
            require!(is_new, "the plugins have the name {name:?} twice; give each its own");
        }
        require!(
            bytes.len() <= MOST_BYTES,
            Format: "{name} is over the limit of 4 MiB for a scenario; put large bodies in files of their own"
        );
        let text = text::decode(name, bytes)?;
        let document = Document::parse(name, folder, &text)?;
        let root = document.root();
        // First, since a newer format explains any unknown key.
        if let Some(format) = root.get("format")
            && format.count(1, u32::MAX.into())? > FORMAT
        {
            return Err(format.wrong(format_args!("this version reads format {FORMAT}, so update motjvie")));
        }
        let task = match root.get("study") {
            Some(_) => Task::Study(StudyFile::read(root)?),
            None => Task::March(March::read(root, plugins)?),
        };
        inputs.extend(document.inputs());
        let has_mat = root.table("output")?.allow(&["mat"])?.flag("mat")?;
        Ok(Self {
            task,
            inputs,
            has_mat,
            json: document.json().into(),
            progress: Progress::default(),
            messages: Arc::new(|_, _| {}),
            ranks: Ranks::default(),
        })
    }

    /// The scenario of a march, for a [`Solver`](crate::Solver) that you step yourself; or the device of a study.
    pub fn scenario(&self) -> &Scenario {
        match &self.task {
            Task::March(march) => &march.scenario,
            Task::Study(file) => file.study.device(),
        }
    }

    /// The study, if the file has a `[study]` table. Its sources have the default amplitude and phase, since those
    /// keys only scale what is written.
    pub fn study(&self) -> Option<&Study> {
        if let Task::Study(file) = &self.task { Some(&file.study) } else { None }
    }

    /// The file's tables as JSON. Text that reads as a quantity becomes an object with that `text`, its value in `si`
    /// units, and whether it `is_length`.
    pub fn json(&self) -> &str {
        &self.json
    }

    /// The most steps that `[run]` asks for, or 0 for a study.
    pub fn steps(&self) -> u64 {
        if let Task::March(march) = &self.task { march.run.steps } else { 0 }
    }

    /// Replaces the file's `threads`; see [`Scenario::set_threads`].
    pub fn set_threads(&mut self, count: usize) -> Result<()> {
        match &mut self.task {
            Task::March(march) => march.scenario.set_threads(count),
            Task::Study(file) => file.study.set_threads(count),
        }
    }

    /// The ranks that will all call [`Self::run`], or those to plan for.
    #[doc(hidden)]
    pub fn set_ranks(&mut self, ranks: Ranks) {
        self.ranks = ranks;
    }

    /// Reports the stage and the fraction done of [`Self::run`], on the thread that called it. Returning `false` stops
    /// the run.
    pub fn set_progress(&mut self, callback: impl Fn(Stage, f64) -> bool + Send + Sync + 'static) {
        self.progress = Progress::new(callback);
    }

    /// Passes on the report and the warnings of [`Self::run`] as they arise, on the thread that called it.
    pub fn set_messages(&mut self, callback: impl Fn(MessageKind, &str) + Send + Sync + 'static) {
        self.messages = Arc::new(callback);
    }
}
