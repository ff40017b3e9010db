//! Contrasts that a scheme follows poorly.

use super::{densest, highest_frequency};
use crate::body::Body;
use crate::scenario::Scenario;
use crate::warning::{Warning, warning};

/// For a scheme whose currents cannot circulate freely.
pub(super) fn shifted_resonances(scenario: &Scenario, body: &Body) -> Option<Warning> {
    let ([factor, power], grid) = (crate::scheme::stiffening(scenario)?, &body.region.grid);
    let across = (0..3).map(|a| grid.shape[a] as f64 * grid.voxel[a]).fold(f64::MAX, f64::min) / grid.longest_side();
    let top = highest_frequency(scenario);
    let contrast = densest(scenario, body, top.unwrap_or(0.0))
        .into_values()
        .map(|permittivity| permittivity.re / scenario.background - 1.0)
        .fold(0.0, f64::max);
    let shift = (1.0 + factor * contrast * across.max(1.0).powf(-power)).sqrt() - 1.0;
    (shift > 0.02).then(|| {
        warning!(
            ShiftedResonances,
            "at a contrast of {:.3} and {across:.0} voxels across, the galerkin scheme puts resonances about {:.0} % \
             too high; use the staggered scheme, or {:.0} voxels across for 2 %",
            contrast + 1.0,
            100.0 * shift,
            (factor * contrast / 0.0404).powf(1.0 / power).ceil()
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
