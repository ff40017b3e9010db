//! Bodies that the grid cuts off, or is too coarse to hold.

use crate::body::{Body, overhang, unresolved};
use crate::grid::{axes, flat_index, points};
use crate::scenario::Scenario;
use crate::warning::{Warning, WarningKind, warning};

/// At most one warning of each kind, for the first shape that draws it, since a scene can have thousands.
pub(crate) fn on_shapes(scenario: &Scenario) -> impl Iterator<Item = Warning> {
    let grid = &scenario.grid;
    let solids = || {
        scenario
            .solids
            .iter()
            .enumerate()
            .map(|(number, (solid, material))| (number + 1, solid, scenario.responding(*material)))
    };
    let cut: Vec<_> = solids()
        .filter(|(_, _, matter)| *matter != 0)
        .map(|(number, solid, _)| (number, overhang(scenario, solid)))
        .filter(|(_, beyond)| *beyond > 1e-3)
        .collect();
    let thin: Vec<_> = solids()
        .filter_map(|(number, solid, _)| Some((number, solid.thickness(grid)?)))
        .filter(|(_, voxels)| *voxels < 2.0 - 1e-6)
        .collect();
    let others = |count: usize| if count > 1 { format!(" (and so are {} more)", count - 1) } else { String::new() };
    let cut = cut.first().map(|(number, beyond)| {
        warning!(
            ShapeCutOff,
            "shape {number} (counted from 1) is cut off by the grid{}: it reaches {beyond:.2} voxels beyond; enlarge \
             the grid or move its origin",
            others(cut.len())
        )
    });
    let thin = thin.first().map(|(number, voxels)| {
        warning!(
            ThinFeature,
            "shape {number} (counted from 1) is thinner than two voxels{}: at {voxels:.2}, its response may be far \
             off; use voxels of half its thickness",
            others(thin.len())
        )
    });
    cut.into_iter().chain(thin).chain(scenario.doubts_on_grid())
}

pub(crate) fn on_body(scenario: &Scenario, body: &Body) -> crate::Result<Vec<Warning>> {
    let features = if body.region.layout.on_edges { unresolved(scenario)? } else { Vec::new() };
    let has_thin_shape = on_shapes(scenario).any(|warning| warning.kind == WarningKind::ThinFeature);
    let thin = if has_thin_shape || !features.is_empty() { None } else { thin_voxels(scenario, body) };
    Ok(features.iter().map(|feature| feature.warning()).chain(thin).collect())
}

/// Finds matter that neither lies in a block of 2 × 2 × 2 voxels of itself nor touches one, and films that fill no voxel.
fn thin_voxels(scenario: &Scenario, body: &Body) -> Option<Warning> {
    let shape = body.region.grid.shape;
    // Edges follow the layers of shapes, so there only the body as a whole can be too thin.
    let kind = |matter: i32| if body.region.layout.on_edges && !scenario.solids.is_empty() { 1 } else { matter };
    let matter: Vec<i32> =
        body.voxels.iter().map(|voxel| if voxel.fill >= 0.5 { kind(voxel.matter) } else { 0 }).collect();
    let is_block = |corner: [usize; 3], kind: i32| {
        (0..3).all(|a| corner[a] < shape[a] - 1)
            && points([2; 3]).all(|step| matter[flat_index(shape, axes(|a| corner[a] + step[a]))] == kind)
    };
    let near_block = |voxel: [usize; 3], kind: i32| {
        is_block(voxel, kind)
            || points([4; 3]).any(|step| is_block(axes(|a| (voxel[a] + step[a]).wrapping_sub(2)), kind))
    };
    let touches_matter = |voxel: [usize; 3]| {
        let mut around = points([3; 3]).filter_map(|back| body.region.voxel_before(voxel.map(|i| i + 1), back));
        around.any(|voxel| matter[flat_index(shape, voxel)] != 0)
    };
    let mut thin = points(shape).zip(&matter).filter(|(voxel, kind)| match kind {
        0 => body.voxel(*voxel).fill > 0.05 && !touches_matter(*voxel),
        _ => !near_block(*voxel, **kind),
    });
    let (voxel, _) = thin.next()?;
    Some(warning!(
        ThinFeature,
        "{} voxels lie in features thinner than two voxels, the first of {} at {:?} (counted from 0); their response \
         may be far off, so use smaller voxels",
        1 + thin.count(),
        scenario.material_name(body.voxel(voxel).matter),
        body.region.in_whole(voxel)
    ))
}
