//! Running a scenario file to a folder: results as a report, tables, arrays and plots.

mod body;
mod cut;
mod folder;
mod log;
mod march;
mod materials;
mod phasors;
mod plot;
mod study;
mod variables;

use std::path::Path;

use self::body::Body;
use self::folder::Folder;
pub use self::folder::Start;
use self::log::Log;
use crate::StudyResults;
use crate::error::{Result, error};
use crate::job::{Job, Messages, Presentation, StudyFile, Task};

impl Job {
    /// Checks what can be checked without solving, and describes the body and the memory and time of a run.
    pub fn plan(&self) -> Result<String> {
        let text = match &self.task {
            Task::March(march) => {
                let (cost, body) = (march::plan(march, &self.ranks)?, Body::new(self.scenario())?);
                format!("{cost}\n\nThe body measures {}.\n{}", body.measures(), body.drawn_as_text())
            }
            Task::Study(file) => study::plan(file, self.ranks.count())?,
        };
        Ok(self.scenario().doubts.iter().fold(text, |text, doubt| text + "\nwarning: " + &doubt.message))
    }

    /// Three cuts through the body with its size and volume, as the text of an SVG file.
    pub fn picture(&self) -> Result<String> {
        Ok(Body::new(self.scenario())?.picture())
    }

    /// Solves, and writes the report and the results to a folder, which is created.
    ///
    /// # Errors
    /// [`ErrorKind::Cancelled`](crate::ErrorKind::Cancelled) if the progress callback stopped the run; a march then
    /// leaves its checkpoint, and a study the results of the grids that had finished. If one result fails, the others
    /// are still written.
    pub fn run(&self, folder: impl AsRef<Path>, start: Start) -> Result<()> {
        self.ranks.together(|| match &self.task {
            Task::March(march) => march::run(self, march, folder.as_ref(), start),
            Task::Study(file) => study::run(self, file, folder.as_ref(), start),
        })
    }

    /// The text of a file that marches a study's device, with a grid, a time step and a pulse that suit its band.
    pub fn march_file(&self) -> Result<String> {
        study::march_file(self.study_file()?)
    }

    /// Like [`StudyResults::write`], for the results of [`Self::study`], with the names and outputs that the file gives.
    pub fn write(&self, results: &StudyResults, folder: impl AsRef<Path>, start: Start) -> Result<()> {
        let presentation = &self.study_file()?.presentation;
        let folder = study::open(folder.as_ref(), start, &self.inputs)?.with_mat(self.has_mat);
        study::write(results, presentation, &folder, Log::new(&self.messages))
    }

    /// The folder of a run, which only the first rank touches.
    fn folder(&self, path: &Path, open: impl FnOnce() -> Result<Folder>) -> Result<Folder> {
        self.ranks.together(|| {
            if self.ranks.rank() > 0 { Ok(Folder::mute(path)) } else { Ok(open()?.with_mat(self.has_mat)) }
        })
    }

    fn study_file(&self) -> Result<&StudyFile> {
        match &self.task {
            Task::Study(file) => Ok(file),
            Task::March(_) => {
                Err(error!(InvalidState, "the file describes a march, but this needs one with a [study]"))
            }
        }
    }
}

impl StudyResults {
    /// Writes the report, tables, arrays and plots to a folder, as the command does.
    pub fn write(&self, folder: impl AsRef<Path>, start: Start) -> Result<()> {
        let silence: Messages = std::sync::Arc::new(|_, _| {});
        study::write(self, &Presentation::default(), &study::open(folder.as_ref(), start, &[])?, Log::new(&silence))
    }
}

fn norm(vector: &[f64]) -> f64 {
    vector.iter().fold(0.0, |norm, part| part.hypot(norm))
}
