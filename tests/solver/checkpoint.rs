//! Saving and resuming.

use std::fs;

use motjvie::{ErrorKind, Fir, Plan, Pole, Quantity, Scenario, Scheme, Shape, Solver, Trace};

use crate::common::*;

/// The block, with every kind of state that a checkpoint holds. The stored fixtures depend on all of this.
fn busy(scheme: Scheme) -> Scenario {
    let mut scenario = block(scheme, [0.01; 3]);
    let material = scenario.add_material(3.0, 0.2).unwrap();
    scenario.add_pole(material, Pole::Lorentz { strength: 2.0, frequency: 1e9, damping: 1e8 }).unwrap();
    scenario.set_material_numbers(&per_voxel([3, 4, 5], |[x, y, _]| i32::from(x == 2 && y > 1))).unwrap();
    scenario.set_filter(Fir::named("fir3", 0.01).unwrap());
    scenario.add_probe([0.025, 0.035, 0.025]).unwrap();
    scenario.add_scattered_probe([0.2, 0.0, 0.1]).unwrap();
    scenario.set_record_moments(true);
    scenario.set_frequencies(&[5e8]).unwrap();
    scenario
}

/// Runs to step 103, which is in the middle of every block, and changes the permittivity on the way.
fn interrupted(scenario: &Scenario) -> Solver {
    let mut solver = marched(scenario, 80);
    let mut permittivity = vec![0.0; 60];
    solver.read_voxels(motjvie::VoxelProperty::Permittivity, &mut permittivity).unwrap();
    solver.set_permittivity(&permittivity.iter().map(|value| 1.0 + 0.2 * (value - 1.0)).collect::<Vec<_>>()).unwrap();
    solver.step(23).unwrap();
    solver
}

/// Everything that can be read after 40 more steps.
fn outcome(mut solver: Solver) -> Vec<Vec<f64>> {
    solver.step(40).unwrap();
    let mut field = current(&solver);
    solver.read(Quantity::Field, &mut field).unwrap();
    let traces =
        [Trace::Current(0), Trace::Field(1), Trace::MagneticMoment].map(|trace| solver.trace(trace).unwrap().concat());
    [current(&solver), field, vec![solver.cross_sections(0).unwrap().0.extinction], vec![solver.statistics().decay]]
        .into_iter()
        .chain(traces)
        .collect()
}

fn assert_close(found: &[Vec<f64>], expected: &[Vec<f64>]) {
    found.iter().zip(expected).for_each(|(found, expected)| assert!(misfit(found, expected) < 1e-10));
}

#[test]
fn a_resumed_run_is_bit_identical_on_its_plan_and_equal_on_others() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("state");
    let plans = [Plan::Auto, Plan::Direct, Plan::TimeHierarchy, Plan::SpaceHierarchy, Plan::Split(vec![5])];
    for (scheme, saving) in [Scheme::Galerkin, Scheme::Staggered]
        .into_iter()
        .flat_map(|scheme| plans.iter().map(move |plan| (scheme, plan)))
    {
        let mut scenario = busy(scheme);
        scenario.set_plan(saving.clone()).unwrap();
        let solver = interrupted(&scenario);
        solver.save_checkpoint(&path).unwrap();
        let expected = outcome(solver);
        for loading in &plans {
            scenario.set_plan(loading.clone()).unwrap();
            let mut solver = marched(&scenario, 17);
            solver.load_checkpoint(&path).unwrap();
            let found = outcome(solver);
            assert!(loading != saving || found == expected, "{scheme:?} on {saving:?}");
            assert_close(&found, &expected);
        }
    }
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

/// Shapes off the grid, with each kind of pole. The stored fixtures depend on all of this.
fn shapes() -> Scenario {
    let mut scenario = Scenario::new([7, 5, 5], [0.01; 3]).unwrap();
    scenario.set_scheme(Scheme::Staggered);
    scenario.set_time_step(0.01 / motjvie::C0).unwrap();
    scenario.set_tolerance(1e-13).unwrap();
    scenario.add_excitation(oblique_pulse(0.5, 1.0));
    let bodies = [
        (12.0, 0.0, Shape::Sphere { centre: [0.023, 0.026, 0.024], radius: 0.021 }),
        (
            3.0,
            0.05,
            Shape::Cylinder { centre: [0.026, 0.025, 0.027], axis: [1.0, 2.0, 2.0], radius: 0.009, length: 0.022 },
        ),
        (38.0, 0.0, Shape::Box { centre: [0.058, 0.024, 0.026], size: [0.017, 0.033, 0.028] }),
    ];
    for (permittivity, conductivity, shape) in bodies {
        let material = scenario.add_material(permittivity, conductivity).unwrap();
        scenario.add_shape(shape, material).unwrap();
    }
    scenario.add_pole(1, Pole::Lorentz { strength: 2.0, frequency: 1e9, damping: 1e7 }).unwrap();
    scenario.add_pole(2, Pole::Debye { strength: 5.0, relaxation_time: 1e-10 }).unwrap();
    scenario.add_pole(2, Pole::Drude { plasma_frequency: 5e8, damping: 1e8 }).unwrap();
    scenario.add_probe([0.02, 0.025, 0.022]).unwrap();
    scenario.add_scattered_probe([0.2, 0.0, 0.1]).unwrap();
    scenario.set_record_moments(true);
    scenario.set_frequencies(&[5e8]).unwrap();
    scenario
}

/// The same with a fitted material and a second wave, which format 1 could not hold.
fn fitted_shapes() -> Scenario {
    let mut scenario = shapes();
    scenario.set_loss_tangent(3, 0.02).unwrap();
    scenario.set_material_band([3e8, 9e8]).unwrap();
    scenario.add_excitation(oblique_pulse(0.4, 1.2));
    scenario
}

fn fixture(name: &str) -> String {
    format!("{}/tests/fixtures/{name}", env!("CARGO_MANIFEST_DIR"))
}

/// A sample of what can be read after 40 more steps, by name.
fn sample(solver: &mut Solver) -> [(&'static str, Vec<f64>); 5] {
    solver.step(40).unwrap();
    let trace = |trace| solver.trace(trace).unwrap().concat().into_iter().step_by(13).collect();
    let areas = solver.cross_sections(0).unwrap().0;
    [
        ("current", current(solver).into_iter().step_by(7).collect()),
        ("probe", trace(Trace::Current(0))),
        ("scattered", trace(Trace::Field(1))),
        ("moment", trace(Trace::MagneticMoment)),
        ("areas", vec![areas.extinction, areas.scattering, areas.absorption]),
    ]
}

/// `resumed.csv` holds the sample that the release which wrote each file gave.
#[test]
fn stored_checkpoints_go_on_as_their_own_release_did() {
    let (table, folder) = (fs::read_to_string(fixture("resumed.csv")).unwrap(), tempfile::tempdir().unwrap());
    let files = [
        ("format1_galerkin", busy(Scheme::Galerkin)),
        ("format1_staggered", busy(Scheme::Staggered)),
        ("format1_shapes", shapes()),
        ("format2_shapes", fitted_shapes()),
    ];
    for (name, scenario) in files {
        let (mut solver, mut heir) = (marched(&scenario, 17), Solver::new(&scenario).unwrap());
        solver.load_checkpoint(fixture(&format!("{name}.checkpoint"))).unwrap();
        assert_eq!(solver.steps_taken(), 103);
        // Saved again, it keeps its rules.
        solver.save_checkpoint(folder.path().join(name)).unwrap();
        heir.load_checkpoint(folder.path().join(name)).unwrap();
        let found = sample(&mut solver);
        assert_eq!(sample(&mut heir), found);
        for (quantity, found) in found {
            let row = table.lines().find_map(|line| line.strip_prefix(&format!("{name},{quantity},"))).unwrap();
            let expected: Vec<f64> = row.split(' ').map(|value| value.parse().unwrap()).collect();
            assert!(misfit(&found, &expected) < 1e-8, "{name}, {quantity}: {:e}", misfit(&found, &expected));
        }
    }
}

#[test]
fn a_solver_that_took_old_rules_takes_the_new_ones_back() {
    let (scenario, file) = (shapes(), tempfile::NamedTempFile::new().unwrap());
    let (mut first, mut second) = (marched(&scenario, 103), Solver::new(&scenario).unwrap());
    first.save_checkpoint(&file).unwrap();
    second.load_checkpoint(fixture("format1_shapes.checkpoint")).unwrap();
    assert!(misfit(&current(&second), &current(&first)) > 1e-4);
    second.load_checkpoint(&file).unwrap();
    assert_eq!(sample(&mut second), sample(&mut first));
}

#[test]
fn fitted_materials_resume_and_are_told_apart_by_their_own_laws() {
    let (mut scenario, file) = (fitted_shapes(), tempfile::NamedTempFile::new().unwrap());
    let (mut first, mut second) = (marched(&scenario, 103), Solver::new(&scenario).unwrap());
    first.save_checkpoint(&file).unwrap();
    second.load_checkpoint(&file).unwrap();
    assert_eq!(sample(&mut second), sample(&mut first));
    scenario.set_loss_tangent(3, 0.021).unwrap();
    assert_refused(Solver::new(&scenario).unwrap().load_checkpoint(&file), ErrorKind::Format, &["different body"]);
}

#[test]
fn damaged_and_mismatched_files_are_refused_and_harm_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let (good, bad, scenario) = (folder.path().join("good"), folder.path().join("bad"), busy(Scheme::Galerkin));
    marched(&scenario, 60).save_checkpoint(&good).unwrap();
    let (bytes, mut solver, mut random) =
        (fs::read(&good).unwrap(), interrupted(&scenario), fastrand::Rng::with_seed(9));
    for round in 0..200 {
        let (mut damaged, place) = (bytes.clone(), if round < 80 { round / 2 } else { random.usize(..bytes.len()) });
        if round % 2 == 0 {
            damaged.truncate(place)
        } else {
            damaged[place] ^= 1 << random.u8(..8)
        }
        fs::write(&bad, damaged).unwrap();
        assert_refused(solver.load_checkpoint(&bad), ErrorKind::Format, &["checkpoint"]);
    }
    assert_refused(solver.load_checkpoint(folder.path().join("none")), ErrorKind::Io, &["none"]);
    assert_refused(solver.save_checkpoint(folder.path()), ErrorKind::Io, &["regular file"]);
    assert_refused(solver.save_checkpoint(folder.path().join("no/folder")), ErrorKind::Io, &["no/folder"]);

    type Change = fn(&mut Scenario);
    let changes: [(&str, Change); 7] = [
        ("scheme", |other| other.set_scheme(Scheme::Staggered)),
        ("time step", |other| other.set_time_step(4e-11).unwrap()),
        ("body", |other| other.add_pole(1, Pole::Debye { strength: 1.0, relaxation_time: 1e-9 }).unwrap()),
        ("filter", |other| other.set_filter(Fir::named("fir3", 0.02).unwrap())),
        ("integrator", |other| other.set_integrator(motjvie::Truncated::new(1e-7).unwrap())),
        ("plane waves", |other| other.add_excitation(pulse(1.0, 2.0))),
        ("frequencies", |other| other.set_frequencies(&[6e8]).unwrap()),
    ];
    for (word, change) in changes {
        let mut other = scenario.clone();
        change(&mut other);
        marched(&other, 5).save_checkpoint(&bad).unwrap();
        assert_refused(solver.load_checkpoint(&bad), ErrorKind::Format, &["does not match", word]);
    }
    assert_eq!(outcome(solver), outcome(interrupted(&scenario)));
}
