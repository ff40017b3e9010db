//! A study's plan, its run and its results.

mod maps;
mod march_file;
mod modes;
mod spectra;
mod volume;

use std::path::Path;

use num_complex::Complex64;

pub(super) use self::march_file::march_file;
use super::body::Body;
use super::folder::{Folder, Start};
use super::log::Log;
use super::materials;
use crate::error::{ErrorKind, Result, error, require};
use crate::formats::wording::{columns, percent, quantity, wait};
use crate::job::{Job, Presentation, StudyFile};
use crate::progress::{Progress, Stage};
use crate::scenario::FitFor;
use crate::{C0, Study, StudyGrid, StudyPlan, StudyResults};

/// What results are made from, and where they go.
struct Results<'a> {
    results: &'a StudyResults,
    presentation: &'a Presentation,
    body: &'a Body<'a>,
    folder: &'a Folder,
    progress: &'a Progress,
}

/// Does nothing unless the study has its result.
type Writer = fn(&Results, &mut Log) -> Result<()>;

/// Each can fail without the others.
const WRITERS: [(&str, Writer); 9] = [
    ("the resonances", modes::resonances),
    ("the cross sections", spectra::cross_sections),
    ("the powers", spectra::powers),
    ("the far field", spectra::far_field),
    ("the maps", maps::write),
    ("the body's picture", |all, _| all.folder.write_text("body.svg", &all.body.picture())),
    ("the materials' plot", |all, log| {
        let study = &all.results.study;
        // Spectra and maps use the data themselves.
        let fitted = study.wants_resonances().then(|| study.device().fitted(study.band(), FitFor::Resonances));
        let fits = fitted.transpose()?.map(|(_, fits)| fits).unwrap_or_default();
        materials::write(study.device(), &fits, all.presentation.in_wavelengths, all.folder, log)
    }),
    ("the modes' patterns", modes::patterns),
    ("the MAT-file", |all, _| all.folder.write_mat()),
];

/// A frequency as the file gave its band.
fn colour(presentation: &Presentation, frequency: f64, digits: usize) -> String {
    if presentation.in_wavelengths { quantity(C0 / frequency, "m", digits) } else { quantity(frequency, "Hz", digits) }
}

impl Results<'_> {
    /// A source's name, and the factor on its fields.
    fn source(&self, number: usize) -> (String, Complex64) {
        self.presentation.sources.get(number).cloned().unwrap_or((format!("excitation{number}"), Complex64::ONE))
    }

    /// The head of the printed column that [`colour`] fills.
    fn colour_head(&self) -> &'static str {
        if self.presentation.in_wavelengths { "wavelength" } else { "frequency" }
    }
}

fn overview(study: &Study, presentation: &Presentation, body: &Body) -> String {
    let mut ends = study.band().map(|end| colour(presentation, end, 4)).to_vec();
    ends.dedup();
    if presentation.in_wavelengths {
        ends.reverse();
    }
    format!("band    {}, to an accuracy of {}\nbody    {}", ends.join(" to "), percent(study.accuracy), body.measures())
}

fn cost(plan: &StudyPlan) -> String {
    format!("memory  about {}\ntime    about {}", quantity(plan.bytes as f64, "B", 3), wait(plan.seconds))
}

/// The grids, and the sentences that explain them.
fn choices(title: &str, grids: &[StudyGrid], notes: &[String]) -> String {
    let mut rows = vec![["voxels", "voxel size", "unknowns", "memory", "time"].map(String::from).to_vec()];
    rows.extend(grids.iter().map(|grid| {
        let shape = grid.shape.map(|count| count.to_string()).join(" x ");
        let memory = quantity(grid.bytes as f64, "B", 3);
        vec![shape, quantity(grid.voxel_size, "m", 4), grid.unknowns.to_string(), memory, wait(grid.seconds)]
    }));
    notes.iter().fold(format!("\n{title}\n{}", columns(&rows)), |text, note| text + "\n" + note)
}

pub fn plan(StudyFile { study, presentation, .. }: &StudyFile, ranks: usize) -> Result<String> {
    let (plan, body) = (study.plan()?, Body::new(study.device())?);
    let mut lines = vec![overview(study, presentation, &body), cost(&plan)];
    lines.extend((ranks > 1).then(|| {
        "ranks   share the time only of a body with mirror planes, and each may need all of this memory".into()
    }));
    lines.extend(presentation.warnings.iter().map(|warning| format!("warning: {warning}")));
    lines.extend([choices("The grids that the study expects to need", &plan.grids, &plan.notes), String::new()]);
    Ok(lines.join("\n") + "\n" + &body.drawn_as_text())
}

pub fn open(out: &Path, start: Start, inputs: &[std::path::PathBuf]) -> Result<Folder> {
    require!(start != Start::Resume, "a study has no checkpoint to resume from; use --overwrite in place of --resume");
    Folder::open(out, start, inputs)
}

pub fn run(job: &Job, file: &StudyFile, out: &Path, start: Start) -> Result<()> {
    let (mut study, progress) = (file.study.clone(), job.progress.clone());
    study.set_ranks(&job.ranks);
    // A study that cannot be run is refused before a folder is made for it.
    let (plan, body) = job.ranks.together(|| Ok((study.plan()?, Body::new(file.study.device())?)))?;
    let (folder, mut log) = (job.folder(out, || open(out, start, &job.inputs))?, Log::new(&job.messages));
    log.say(overview(&study, &file.presentation, &body) + "\n" + &cost(&plan));
    file.presentation.warnings.iter().for_each(|warning| log.warn(warning));

    study.set_progress(move |stage: Stage, fraction| progress.report(stage, fraction).is_ok());
    let results = study.run().map_err(|cause| match cause.kind() {
        ErrorKind::Cancelled => error!(Cancelled, "Stopped before the first grid had finished; nothing was changed."),
        _ => cause,
    })?;
    let (presentation, progress) = (&file.presentation, &job.progress);
    Results { results: &results, presentation, body: &body, folder: &folder, progress }.write(log)?;
    require!(!results.flags.stopped, Cancelled: "Stopped; the results are those of the grids that had finished.");
    Ok(())
}

/// Writes the results of a study that has run.
pub fn write(results: &StudyResults, presentation: &Presentation, folder: &Folder, mut log: Log) -> Result<()> {
    let body = Body::new(results.study.device())?;
    log.say(overview(&results.study, presentation, &body));
    Results { results, presentation, body: &body, folder, progress: &Progress::default() }.write(log)
}

impl Results<'_> {
    fn write(&self, mut log: Log) -> Result<()> {
        let results = self.results;
        // Earlier results go only now that there are new ones.
        self.folder.clear()?;
        log.say(choices(&format!("The grids, solved in {}", wait(results.seconds)), &results.grids, &results.notes));
        for (what, write) in WRITERS {
            if let Err(cause) = write(self, &mut log) {
                log.fail(what, cause);
            }
        }
        results.warnings.iter().for_each(|warning| log.warn(&warning.message));
        log.finish(self.folder)
    }
}
