//! Bodies from shapes, meshes and voxels, against closed forms and against each other.

#[cfg(feature = "formats")]
mod files;
mod meshes;
mod shapes;
mod voxels;

use super::Scenario;
use crate::error::Result;
use crate::grid::{axes, points};

/// A scenario without a grid, whose materials 1 and 2 have the permittivities 4 and 9.
fn stage() -> Scenario {
    let mut scenario = Scenario::without_grid();
    assert_eq!([4.0, 9.0].map(|permittivity| scenario.add_material(permittivity, 0.0).unwrap()), [1, 2]);
    scenario
}

/// Points that fill a cube of the given half side.
fn scattered(count: usize, half: f64) -> impl Iterator<Item = [f64; 3]> {
    let mut random = fastrand::Rng::with_seed(7);
    (0..count).map(move |_| axes(|_| half * (2.0 * random.f64() - 1.0)))
}

/// The volume of all matter, from one random point in each of `across³` cells of its box.
fn volume(scenario: &Scenario, across: usize) -> f64 {
    let [low, high] = scenario.matter_bounds().unwrap();
    let side = axes(|a| (high[a] - low[a]) / across as f64);
    let places = points([across; 3]).zip(scattered(across.pow(3), 0.5));
    let places = places.map(|(cell, shift)| axes(|a| low[a] + (cell[a] as f64 + 0.5 + shift[a]) * side[a]));
    places.filter(|place| scenario.material_at(*place) != 0).count() as f64 * side.iter().product::<f64>()
}

#[track_caller]
fn assert_near(found: &[f64], expected: &[f64], tolerance: f64) {
    let is_near = found.len() == expected.len() && found.iter().zip(expected).all(|(p, q)| (p - q).abs() <= tolerance);
    assert!(is_near, "found {found:?}, but expected {expected:?}");
}

#[track_caller]
fn assert_refused<T>(outcome: Result<T>, words: &str) {
    let message = outcome.err().expect("a refusal").to_string();
    assert!(message.contains(words), "{message:?} lacks {words:?}");
}

/// Each of the scenario's doubts must hold its words.
#[track_caller]
fn assert_doubts(scenario: &Scenario, words: &[&str]) {
    let doubts: Vec<_> = scenario.doubts.iter().map(|doubt| &doubt.message).collect();
    let fits = doubts.len() == words.len() && doubts.iter().zip(words).all(|(doubt, words)| doubt.contains(words));
    assert!(fits, "{doubts:?} are not {words:?}");
}
