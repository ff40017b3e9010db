//! Warnings about a scenario that will run, but not give the answer that its user expects.

mod geometry;
mod interfaces;
mod resolution;

use std::collections::BTreeMap;

pub(super) use geometry::{on_body, on_shapes};
pub(super) use resolution::Resolution;

use crate::body::Body;
use crate::scenario::Scenario;
use crate::warning::{Warning, WarningKind};

/// Whether a warning still holds after a reset, whatever the new excitations are.
pub(super) fn outlasts_a_run(kind: WarningKind) -> bool {
    use WarningKind::*;
    matches!(kind, UnstableFilter | DoubtfulShape | ShapeCutOff | ThinFeature | SlowerPlan | ProbeNearSurface)
}

/// All that depends on the excitations, or on the frequencies that they hold.
pub(super) fn on_excitations(scenario: &Scenario, body: &Body) -> Vec<Warning> {
    let mut warnings = resolution::on_pulses(scenario, body);
    if scenario.frequencies.is_empty() {
        warnings.extend(Resolution::new(scenario, body).coarse_grid(highest_frequency(scenario).as_slice()));
    } else {
        warnings.extend(Resolution::new(scenario, body).at(&scenario.frequencies));
    }
    let others = [interfaces::shifted_resonances, interfaces::metal];
    warnings.extend(others.into_iter().filter_map(|check| check(scenario, body)));
    warnings
}

/// The highest frequency that the user asked for, or else where the known pulses fall to a tenth.
fn highest_frequency(scenario: &Scenario) -> Option<f64> {
    let pulses = scenario.excitations.iter().filter_map(|excitation| Some(excitation.pulse()?.highest_frequency(0.1)));
    scenario.frequencies.iter().copied().reduce(f64::max).or_else(|| pulses.reduce(f64::max))
}

/// Each matter in the body, with its permittivity at a frequency; for the array, its largest.
fn densest(scenario: &Scenario, body: &Body, frequency: f64) -> BTreeMap<i32, crate::Complex64> {
    let mut largest = BTreeMap::new();
    for run in body.voxels.chunk_by(|a, b| a.matter == b.matter).filter(|run| run[0].matter != 0) {
        let entry = largest.entry(run[0].matter).or_insert(0.0);
        *entry = run.iter().map(|voxel| voxel.instant).fold(*entry, f64::max);
    }
    let permittivity = |matter: i32, instant: f64| match scenario.material(matter) {
        Some(material) if frequency > 0.0 => material.at(frequency),
        _ => ((1.0 + instant) * scenario.background).into(),
    };
    largest.into_iter().map(|(matter, instant)| (matter, permittivity(matter, instant))).collect()
}
