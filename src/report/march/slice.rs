//! `[slice]`: a picture of one layer of voxels.

use crate::{Complex64, Quantity, VoxelProperty};

use super::{Log, Results, fields};
use crate::Result;
use crate::formats::wording::quantity;
use crate::job::Array;
use crate::machine::zeroed;
use crate::report::cut::{AXES, PLANES};
use crate::report::norm;
use crate::report::plot::{self, Key, Label, Panel, Strip};

/// A voxel with less matter may lack unknowns for some components, which would look like a null of the field.
const SLIVER: f64 = 0.1;

/// The current's last running transform, over the incident field's.
fn response(Results { march, solver, .. }: &Results) -> Result<Vec<f64>> {
    let (index, mut values) = (solver.frequencies().len() - 1, zeroed::<Complex64>(3 * march.scenario.grid.count())?);
    solver.current_spectrum(index, &mut values)?;
    let incident = norm(&solver.incident_spectrum(index)?.0.map(Complex64::norm));
    Ok(values.into_iter().map(|value| value.norm() / incident).collect())
}

pub(super) fn write(results: &Results, _: &mut Log) -> Result<()> {
    let (Some(slice), grid) = (&results.march.slice, &results.march.scenario.grid) else { return Ok(()) };
    let (values, when) = match slice.frequency {
        Some(frequency) => (response(results)?, format!("f = {}", quantity(frequency, "Hz", 4))),
        None => (fields::read(results, slice.array)?, format!("t = {}", quantity(results.solver.time(), "s", 4))),
    };
    let (title, name, unit) = match slice.array {
        _ if slice.frequency.is_some() => ("Current", "|J| / |E incident|", "F/m"),
        Array::Vector(Quantity::Field) => ("Field", "|E|", "V/m"),
        Array::Vector(_) => ("Current", "|J|", "C/m²"),
        Array::Scalar(VoxelProperty::Permittivity) => ("Permittivity", "Relative permittivity", ""),
        Array::Scalar(VoxelProperty::Fill) => ("Fill", "Share of the voxel", ""),
        Array::Scalar(_) => ("Material", "Material number", ""),
    };
    let fill = fields::read(results, Array::Scalar(VoxelProperty::Fill))?;
    let (normal, plane) = (slice.normal, PLANES[slice.normal]);
    let (strides, shape) = ([1, grid.shape[0], grid.shape[0] * grid.shape[1]], plane.map(|a| grid.shape[a]));
    let cell = |cell: usize| {
        let voxel =
            slice.layer * strides[normal] + cell % shape[0] * strides[plane[0]] + cell / shape[0] * strides[plane[1]];
        match slice.array {
            Array::Vector(_) => (fill[voxel] >= SLIVER).then(|| norm(&values[3 * voxel..][..3])),
            Array::Scalar(_) => (fill[voxel] > 0.0).then(|| values[voxel]),
        }
    };
    let position = grid.origin[normal] + (slice.layer as f64 + 0.5) * grid.voxel[normal];
    // A layer through zero must not be labelled with what rounding left.
    let position = if position.abs() < 1e-6 * grid.voxel[normal] { 0.0 } else { position };
    let panel = Panel {
        title: format!("{title} in the body at {} = {}, {when}", AXES[normal], quantity(position, "m", 4)),
        axes: plane.map(|a| Label { name: AXES[a], unit: "m" }),
        spans: plane.map(|a| [0, grid.shape[a]].map(|n| grid.origin[a] + n as f64 * grid.voxel[a])),
        shape,
        cells: (0..shape[0] * shape[1]).map(cell).collect(),
        outline: Vec::new(),
    };
    let strip = Strip { panels: vec![panel], key: Key::Scale(Label { name, unit }) };
    results.folder.write_text("slice.svg", &plot::sheet("", &[strip]))
}
