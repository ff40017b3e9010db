//! Running a scenario file to a folder: results as a report, tables, arrays and plots.

mod body;
mod cut;
mod folder;
mod log;
mod march;
mod materials;
mod phasors;
mod plot;
mod variables;

use std::path::Path;

use self::body::Body;
pub use self::folder::Start;
use crate::error::Result;
use crate::job::Job;

impl Job {
    /// Checks what can be checked without solving, and describes the body and the memory and time of a run.
    pub fn plan(&self) -> Result<String> {
        let (cost, body) = (march::plan(&self.march)?, Body::new(self.scenario())?);
        Ok(format!("{cost}\n\nThe body measures {}.\n{}", body.measures(), body.drawn_as_text()))
    }

    /// Three cuts through the body with its size and volume, as the text of an SVG file.
    pub fn picture(&self) -> Result<String> {
        Ok(Body::new(self.scenario())?.picture())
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
