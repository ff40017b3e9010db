//! Nothing grows with exact elements, and the analysis predicts when inexact ones do.

use motjvie::{Element, Exact, Fir, Integrator, Pole, Quantity, Scenario, Scheme, Solver, Stability, Truncated};

use crate::common::*;

/// The largest field in each of four parts of a run, after a pulse three steps wide.
fn envelope(scenario: &mut Scenario, steps: u64) -> [f64; 4] {
    let step = scenario.time_step() * motjvie::C0;
    scenario.add_excitation(oblique_pulse(3.0 * step, 5.0 * step + 0.2));
    let mut solver = Solver::new(scenario).unwrap();
    let mut field = current(&solver);
    [(); 4].map(|()| {
        let sample = |_| {
            solver.step(5).unwrap();
            solver.read(Quantity::Field, &mut field).unwrap();
            field.iter().map(|value| value * value).sum::<f64>().sqrt()
        };
        largest(&(0..steps / 20).map(sample).collect::<Vec<_>>())
    })
}

#[test]
fn nothing_grows_without_a_filter() {
    let mut random = fastrand::Rng::with_seed(5);
    let mut lossy = cube(Scheme::Staggered, 5, 1.0);
    for _ in 0..4 {
        let material = lossy.add_material(1.0 + 99.0 * random.f64(), 1e-3 * random.f64()).unwrap();
        lossy.add_pole(material, Pole::Lorentz { strength: 5.0, frequency: 2e9 * random.f64(), damping: 1e7 }).unwrap();
    }
    lossy.set_material_numbers(&per_voxel([5; 3], |_| random.i32(0..=4))).unwrap();
    for mut scenario in [
        cube(Scheme::Galerkin, 6, 12.0),
        cube(Scheme::Galerkin, 6, 100.0),
        cube(Scheme::Staggered, 4, 100.0),
        sphere(5, 100.0, 0.0),
        lossy,
    ] {
        let levels = envelope(&mut scenario, 6000);
        assert!(levels[3] <= levels[1] && levels[1] < levels[0], "{levels:?}");
    }
}

fn truncated_cube(across: usize, permittivity: f64, precision: f64) -> Scenario {
    let mut scenario = cube(Scheme::Galerkin, across, permittivity);
    if precision > 0.0 {
        scenario.set_integrator(Truncated::new(precision).unwrap());
    }
    scenario
}

#[test]
fn truncated_elements_grow_and_the_restoring_filter_cures_them() {
    let mut scenario = truncated_cube(8, 2.0, 1e-4);
    let analysis = Stability::analyse(&scenario, None).unwrap();
    assert!(analysis.eigenvalue < 0.0);
    let growing = envelope(&mut scenario.clone(), 3000);
    assert!(growing[3] > 10.0 * growing[1], "{growing:?}");

    scenario.set_filter(Fir::named("fir3", 1.01 * analysis.restoring_delta).unwrap());
    let restored = Stability::analyse(&scenario, None).unwrap();
    assert!(restored.eigenvalue > 0.0 && restored.eigenvalue < -0.02 * analysis.eigenvalue, "{restored:?}");
    let cured = envelope(&mut scenario, 3000);
    assert!(cured[3] < cured[1], "{cured:?}");
}

#[test]
fn the_analysis_gives_the_prototypes_eigenvalues() {
    // Each with half a unit of its last printed digit.
    let cases = [
        (8, 0.0, 6.24e-6, 5e-9),
        (8, 1e-7, 7.9e-6, 5e-8),
        (8, 1e-6, -1.1e-5, 5e-7),
        (12, 0.0, 1.67e-6, 5e-9),
        (12, 1e-7, -9.4e-6, 5e-8),
        (12, 1e-6, -7.6e-5, 5e-7),
    ];
    for (across, precision, expected, rounding) in cases {
        let found = Stability::analyse(&truncated_cube(across, 12.0, precision), None).unwrap();
        println!("{across} at {precision:e}: {found:?}");
        assert!(
            (found.eigenvalue - expected).abs() <= rounding && found.uncertainty < 2e-3 * f64::abs(expected),
            "{found:?} for {expected}"
        );
        assert_eq!(found.restoring_delta > 0.0, expected < 0.0);
    }
}

#[test]
fn every_order_of_one_voxel_follows_the_binomial_sum() {
    let mut element = [Element::default()];
    Exact.elements([1.0; 3], &[[0; 3]], &mut element).unwrap();
    let binomial = |n: usize, k: usize| (0..k).map(|i| (n - i) as f64 / (i + 1) as f64).product::<f64>();
    for order in 0..=3 {
        let found = Stability::analyse(&cube(Scheme::Galerkin, 1, 5.0), Some(order)).unwrap();
        let z = |k: usize| f64::from(k < 2) * 0.5 * 5.0 / 4.0 - element[0].values[k][0];
        let sum: f64 = (0..=order).map(|k| (-1f64).powi(k as i32) * binomial(3 - k, 3 - order) * z(k)).sum();
        assert_eq!(found.last_order, 3);
        assert_within(found.eigenvalue, sum / binomial(3, order), 1e-12);
    }
}
