//! The results of a run, one module for each table of the scenario that asks for some.

mod fields;
mod npy;
mod report;
mod resonances;
mod scattering;
mod slice;
mod spectrum;
mod table;
mod traces;
mod vti;

use motjvie::Solver;

pub use self::fields::snapshot;
pub use self::report::Report;
use crate::Result;
use crate::folder::Folder;
use crate::job::Job;

/// What results are made from, and where they go.
pub struct Results<'a> {
    pub job: &'a Job,
    pub solver: &'a Solver,
    pub folder: &'a Folder,
}

/// Does nothing unless the job asks for its result.
type Writer = fn(&Results, &mut Report) -> Result<()>;

/// Each can fail without the others. The traces come first, since even a failed march has them.
pub const WRITERS: [(&str, Writer); 8] = [
    ("the traces", traces::write),
    ("the fields", fields::write),
    ("the slice", slice::write),
    ("the spectrum", spectrum::write),
    ("the resonances", resonances::write),
    ("the cross sections", scattering::cross_sections),
    ("the far field", scattering::far_field),
    ("the current's spectrum", scattering::current),
];

/// An array over the grid. Running out of memory for it must not end the process and lose the run.
fn zeroed<T: Clone + Default>(len: usize) -> Result<Vec<T>> {
    let mut values = Vec::new();
    values.try_reserve_exact(len).map_err(|_| format!("there is no memory for an array of {len} values"))?;
    values.resize(len, T::default());
    Ok(values)
}

fn norm(vector: &[f64]) -> f64 {
    vector.iter().fold(0.0, |norm, part| part.hypot(norm))
}
