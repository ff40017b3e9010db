//! Single precision against double.

use motjvie::{C0, EPSILON0, ErrorKind, Estimate, GaussianPlaneWave, Plan, Precision, Scenario, Scheme, Shape, Solver};

use crate::common::*;

const SCHEMES: [Scheme; 2] = [Scheme::Galerkin, Scheme::Staggered];

fn single(scenario: &Scenario) -> Scenario {
    let mut scenario = scenario.clone();
    scenario.set_precision(Precision::Single);
    scenario
}

#[test]
fn single_precision_follows_double_at_any_amplitude() {
    for (scheme, amplitude) in SCHEMES.into_iter().flat_map(|scheme| [1e-50, 1.0, 1e50].map(|size| (scheme, size))) {
        let mut scenario = cube(scheme, 7, 12.0);
        let wave = GaussianPlaneWave::new([2.0, -3.0, 6.0], [3.0, 6.0, 2.0], amplitude, 0.8 / C0, 2.0 / C0);
        scenario.add_excitation(wave.unwrap());
        scenario.set_plan(Plan::Split(vec![4, 8])).unwrap();
        let error = misfit(&current(&marched(&single(&scenario), 120)), &current(&marched(&scenario, 120)));
        assert!((1e-9..1e-3).contains(&error), "{error:e} for {scheme:?} at {amplitude:e} V/m");
    }
}

#[test]
fn single_precision_fits_its_memory_targets() {
    for (across, gibibytes) in [(64, 1.4), (100, 7.0)] {
        for scheme in SCHEMES {
            let mut scenario = single(&cube(scheme, across, 12.0));
            scenario.set_threads(2).unwrap();
            // A machine with less memory than that refuses the scenario.
            match Estimate::new(&scenario) {
                Ok(estimate) => assert!(estimate.bytes as f64 <= gibibytes * 2f64.powi(30), "{estimate:?}"),
                Err(error) => assert!(across == 100 && error.kind() == ErrorKind::OutOfMemory, "{error}"),
            }
        }
    }
}

#[test]
fn a_checkpoint_resumes_bit_for_bit_in_its_precision_and_closely_in_the_other() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("state");
    // The core gives some edges two unknowns, whose recent steps are stored apart from the history.
    let mut coated = sphere(8, 3.0, 0.0);
    let core = coated.add_material(20.0, 0.0).unwrap();
    coated.add_shape(Shape::Sphere { centre: [0.0; 3], radius: 0.06 }, core).unwrap();
    for mut double in [cube(Scheme::Galerkin, 6, 12.0), coated] {
        double.add_excitation(oblique_pulse(0.8, 1.0));
        double.set_plan(Plan::Split(vec![4, 9])).unwrap();
        let scenarios = [single(&double), double];
        for (saving, scenario) in scenarios.iter().enumerate() {
            let mut saved = marched(scenario, 50);
            saved.save_checkpoint(&path).unwrap();
            saved.step(25).unwrap();
            for (loading, scenario) in scenarios.iter().enumerate() {
                let mut solver = Solver::new(scenario).unwrap();
                solver.load_checkpoint(&path).unwrap();
                solver.step(25).unwrap();
                let error = misfit(&current(&solver), &current(&saved));
                assert!(
                    if loading == saving { error == 0.0 } else { error < 1e-3 },
                    "{error:e}, {saving} to {loading}"
                );
            }
        }
    }
}

#[test]
fn rounding_lets_no_mode_of_a_dense_body_grow() {
    let mut random = fastrand::Rng::with_seed(1);
    for scheme in SCHEMES {
        let mut solver = Solver::new(&single(&cube(scheme, 4, 100.0))).unwrap();
        let noise: Vec<_> = (0..solver.field_point_count()).map(|_| [(); 3].map(|()| random.f64() - 0.5)).collect();
        solver.step_with_field(&noise).unwrap();
        let [early, late] = [1000, 19_000].map(|steps| {
            solver.step(steps).unwrap();
            let squares = (0..200).map(|_| {
                solver.step(1).unwrap();
                current(&solver).iter().map(|value| value * value).sum::<f64>()
            });
            squares.sum::<f64>()
        });
        assert!(late < early, "{late:e} after {early:e} for {scheme:?}");
    }
}

#[test]
fn single_precision_refuses_a_good_conductor() {
    let conductor = |per_step: f64| single(&sphere(6, 2.0, per_step * EPSILON0 / stage(6).time_step()));
    assert_refused(Estimate::new(&conductor(1e4)), ErrorKind::InvalidArgument, &["material 1", "double precision"]);
    assert!(Estimate::new(&conductor(10.0)).is_ok());
}
