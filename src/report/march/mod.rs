//! A march and its results, one module for each table of the scenario that asks for some.

mod fields;
mod plan;
mod resonances;
mod run;
mod scattering;
mod slice;
mod spectrum;
mod traces;

pub(super) use self::plan::plan;
pub(super) use self::run::run;
use super::folder::Folder;
use super::log::Log;
use super::materials;
use crate::job::March;
use crate::{Result, Solver};

/// What results are made from, and where they go.
struct Results<'a> {
    march: &'a March,
    solver: &'a Solver,
    folder: &'a Folder,
}

/// Does nothing unless the file asks for its result.
type Writer = fn(&Results, &mut Log) -> Result<()>;

/// Each can fail without the others. The traces come first, since even a failed march has them.
const WRITERS: [(&str, Writer); 10] = [
    ("the traces", traces::write),
    ("the fields", fields::write),
    ("the slice", slice::write),
    ("the spectrum", spectrum::write),
    ("the resonances", resonances::write),
    ("the cross sections", scattering::cross_sections),
    ("the far field", scattering::far_field),
    ("the current's spectrum", scattering::current),
    ("the materials' plot", |all, log| {
        materials::write(&all.march.scenario, &all.solver.material_fits(), all.march.in_wavelengths, all.folder, log)
    }),
    ("the MAT-file", |all, _| all.folder.write_mat()),
];
