//! Running a scenario file to a folder: results as a report, tables, arrays and plots.

mod folder;
mod log;
mod march;
mod plot;

use std::path::Path;

pub use self::folder::Start;
use crate::error::Result;
use crate::job::Job;

impl Job {
    /// Checks what can be checked without solving, and describes the size, memory and time of a run.
    pub fn plan(&self) -> Result<String> {
        march::plan(&self.march)
    }

    /// Solves, and writes the report and the results to a folder, which is created.
    ///
    /// # Errors
    /// [`ErrorKind::Cancelled`](crate::ErrorKind::Cancelled) if the progress callback stopped the run; a march then
    /// leaves its checkpoint. If one result fails, the others are still written.
    pub fn run(&self, folder: impl AsRef<Path>, start: Start) -> Result<()> {
        march::run(self, &self.march, folder.as_ref(), start)
    }
}

fn norm(vector: &[f64]) -> f64 {
    vector.iter().fold(0.0, |norm, part| part.hypot(norm))
}
