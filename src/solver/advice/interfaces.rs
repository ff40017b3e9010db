//! Contrasts that a scheme follows poorly.

use std::collections::BTreeSet;

use super::{densest, highest_frequency};
use crate::body::Body;
use crate::geometry::{Shape, Solid};
use crate::grid::{axes, points};
use crate::scenario::{Scenario, Scheme};
use crate::warning::{Warning, warning};

/// A piecewise-constant current cannot circulate without leaving charge, which raises a resonance's squared frequency
/// by about `0.37 χ N^−1.45`. That fits spheres of N = 8 to 105 voxels across.
pub(super) fn shifted_resonances(scenario: &Scenario, body: &Body) -> Option<Warning> {
    let grid = &body.region.grid;
    let across = (0..3).map(|a| grid.shape[a] as f64 * grid.voxel[a]).fold(f64::MAX, f64::min) / grid.longest_side();
    let top = highest_frequency(scenario);
    let contrast = densest(scenario, body, top.unwrap_or(0.0))
        .into_values()
        .map(|permittivity| permittivity.re / scenario.background - 1.0)
        .fold(0.0, f64::max);
    let shift = (1.0 + 0.37 * contrast * across.max(1.0).powf(-1.45)).sqrt() - 1.0;
    (scenario.scheme == Scheme::Galerkin && shift > 0.02).then(|| {
        warning!(
            ShiftedResonances,
            "at a contrast of {:.3} and {across:.0} voxels across, the galerkin scheme puts resonances about {:.0} % \
             too high; use the staggered scheme, or {:.0} voxels across for 2 %",
            contrast + 1.0,
            100.0 * shift,
            (0.37 * contrast / 0.0404).powf(1.0 / 1.45).ceil()
        )
    })
}

/// Cut edges and corners of a metal have plasmons of their own, unless its losses smear them out.
pub(super) fn metal(scenario: &Scenario, body: &Body) -> Option<Warning> {
    let top = highest_frequency(scenario).unwrap_or(0.1 / scenario.time_step());
    let (matter, frequency, permittivity) = densest(scenario, body, 0.0).into_keys().find_map(|matter| {
        let material = scenario.material(matter)?;
        let samples = (1..=400).rev().map(|i| top * f64::from(i) / 400.0).map(|at| (matter, at, material.at(at)));
        samples.into_iter().find(|(_, _, permittivity)| -permittivity.re > 2.0 * permittivity.im)
    })?;
    Some(warning!(
        RoughInterface,
        "{} is a metal at {frequency:.3e} Hz, with a permittivity of {:.3}; the grid adds false surface plasmons \
         there, which can move cross sections by 5 to 40 % away from the main peak; compare two voxel sizes",
        scenario.material_name(matter),
        permittivity.re
    ))
}

/// The surface term acts on the body's outer surface only, so the error at inner ones is of first order.
pub(super) fn curved_interface(scenario: &Scenario, body: &Body) -> Option<Warning> {
    let is_curved = |solid: &Solid| !matches!(solid, Solid::Shape(Shape::Box { .. }));
    let curved: BTreeSet<i32> =
        scenario.solids.iter().filter(|(solid, _)| is_curved(solid)).map(|(_, material)| *material).collect();
    let matters = densest(scenario, body, highest_frequency(scenario).unwrap_or(0.0));
    if scenario.scheme != Scheme::Staggered || curved.is_empty() || matters.len() < 2 {
        return None;
    }
    let shape = body.region.grid.shape;
    let pairs = points(shape).flat_map(|voxel| {
        let axes_within = (0..3).filter(move |axis| voxel[*axis] + 1 < shape[*axis]);
        axes_within.map(move |axis| [voxel, axes(|a| voxel[a] + usize::from(a == axis))].map(|v| body.voxel(v).matter))
    });
    let pairs = pairs.filter(|[a, b]| a != b && *a != 0 && *b != 0 && (curved.contains(a) || curved.contains(b)));
    let ratio = |[a, b]: [i32; 2]| (matters[&a].norm() / matters[&b].norm()).ln().abs().exp();
    let (ratio, [a, b]) = pairs.map(|pair| (ratio(pair), pair)).find(|(ratio, _)| *ratio >= 10.0)?;
    Some(warning!(
        RoughInterface,
        "{} meets {} at a curved face, and their permittivities differ {ratio:.0}-fold; a dense core 11 voxels across \
         can respond 6 % too strongly, and that only halves with the voxels' size; compare two sizes",
        scenario.material_name(a),
        scenario.material_name(b)
    ))
}
