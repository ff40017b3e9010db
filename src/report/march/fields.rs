//! `[fields]`: the state of the whole grid, at the end and in snapshots.

use super::{Log, Results};
use crate::Result;
use crate::formats::npy::Element;
use crate::formats::vti;
use crate::job::Array;
use crate::machine::zeroed;
use crate::report::folder::numbered;

/// The present values, component first and then x.
pub(super) fn read(results: &Results, array: Array) -> Result<Vec<f64>> {
    let mut values =
        zeroed(results.march.scenario.grid.count() * if matches!(array, Array::Vector(_)) { 3 } else { 1 })?;
    match array {
        Array::Vector(quantity) => results.solver.read(quantity, &mut values)?,
        Array::Scalar(property) => results.solver.read_voxels(property, &mut values)?,
    }
    Ok(values)
}

pub(super) fn write(results: &Results, _: &mut Log) -> Result<()> {
    save(results, "")
}

pub(super) fn snapshot(results: &Results) -> Result<()> {
    save(results, &numbered(results.solver.steps_taken()))
}

fn save(results: &Results, number: &str) -> Result<()> {
    let Results { march, solver, folder } = results;
    let Some(fields) = &march.fields else { return Ok(()) };
    for &array in &fields.arrays {
        let name = array.name();
        let element = match array {
            Array::Vector(_) => Element::Vector,
            Array::Scalar(_) if number.is_empty() => Element::Scalar,
            // The body does not change, so its arrays are written once.
            Array::Scalar(_) => continue,
        };
        if fields.npy {
            let values = read(results, array)?;
            folder.write_array(&format!("{name}{number}.npy"), march.scenario.grid.shape, element, &values)?;
        }
        if let (true, Array::Vector(quantity)) = (fields.edges, array) {
            let nodes = march.scenario.grid.shape.map(|count| count + 1);
            let mut values = zeroed(3 * nodes.iter().product::<usize>())?;
            solver.read_edges(quantity, &mut values)?;
            folder.write_array(&format!("{name}_edges{number}.npy"), nodes, element, &values)?;
        }
    }
    if fields.vti {
        let arrays = fields.arrays.iter().map(|array| Ok((array.name().into(), read(results, *array)?)));
        folder.write(&format!("fields{number}.vti"), |out| {
            vti::write(out, &march.scenario.grid, ("TimeValue", solver.time()), arrays)
        })?;
    }
    Ok(())
}
