//! Each warning comes when it should, and not for a sound scenario.

use motjvie::{C0, Excitation, Fir, Pole, Scenario, Scheme, Shape, Solver, Tail, WarningKind};

use crate::common::*;

fn warnings(change: impl FnOnce(&mut Scenario)) -> Vec<(WarningKind, String)> {
    let mut scenario = sphere(8, 4.0, 0.0);
    scenario.set_material_name(1, "glass").unwrap();
    scenario.add_excitation(pulse(2.0, 2.4));
    change(&mut scenario);
    marched(&scenario, 1).warnings().into_iter().map(|warning| (warning.kind, warning.message)).collect()
}

#[track_caller]
fn assert_warns(kind: WarningKind, word: &str, change: impl FnOnce(&mut Scenario)) {
    let found = warnings(change);
    assert!(found.iter().any(|warning| warning.0 == kind && warning.1.contains(word)), "{found:?}");
}

#[test]
fn sound_scenarios_draw_none() {
    assert_eq!(warnings(|_| ()), []);
    for name in ["fir2", "fir3"] {
        assert_eq!(warnings(|scenario| scenario.set_filter(Fir::named(name, 0.1).unwrap())), []);
    }
    let mut papers = cube(Scheme::Galerkin, 26, 12.0);
    papers.add_excitation(pulse(2.0, 3.42));
    assert_eq!(marched(&papers, 1).warnings(), []);
}

#[test]
fn doubtful_scenarios_draw_theirs() {
    use WarningKind::*;
    assert_warns(PulseUnderWay, "pulse 2", |scenario| scenario.add_excitation(pulse(2.0, 1.0)));
    assert_warns(PulseTooShort, "steps", |scenario| scenario.add_excitation(pulse(0.075, 1.0)));
    assert_warns(UnstableFilter, "amplifies", |scenario| scenario.set_filter(Fir::named("fir4", 1e-3).unwrap()));
    assert_warns(ShapeCutOff, "shape 2", |scenario| {
        scenario.add_shape(Shape::Sphere { centre: [0.05, 0.0, 0.0], radius: 0.1 }, 1).unwrap()
    });
    assert_warns(CoarseGrid, "\"glass\" has 6.3 voxels", |scenario| {
        scenario.set_frequencies(&[frequency(2.0)]).unwrap()
    });
    assert_warns(ThinFeature, "shape 2", |scenario| {
        scenario.add_shape(Shape::Box { centre: [0.0; 3], size: [0.2, 0.2, 0.03] }, 1).unwrap()
    });
    assert_warns(ThinFeature, "glass", |scenario| {
        scenario.add_shape(Shape::Sphere { centre: [0.0; 3], radius: 0.08 }, 0).unwrap()
    });
    assert_warns(ThinFeature, "glass", |scenario| {
        scenario.add_shape(Shape::Sphere { centre: [0.0; 3], radius: 0.094 }, 0).unwrap()
    });
    assert_warns(LongStep, "7.9 steps", |scenario| {
        scenario.set_time_step(0.1 / C0).unwrap();
        scenario.set_frequencies(&[frequency(0.8)]).unwrap()
    });
    assert_warns(PulseUnderWay, "pulse 2", |scenario| {
        scenario.add_excitation(Box::new(pulse(2.0, 1.0)) as Box<dyn Excitation>)
    });
    assert_warns(ShiftedResonances, "staggered", |scenario| scenario.set_scheme(Scheme::Galerkin));
    assert_warns(RoughInterface, "metal", |scenario| {
        scenario.add_pole(1, Pole::Drude { plasma_frequency: 1e9, damping: 1e7 }).unwrap()
    });
    assert_warns(NoExcitation, "no excitation", Scenario::clear_excitations);
    assert_warns(ProbeNearSurface, "the probe", |scenario| assert!(scenario.add_probe([0.056; 3]).is_ok()));
    assert_warns(ProbeNearSurface, "the probe", |scenario| {
        assert!(scenario.add_scattered_probe([0.12, 0.0, 0.0]).is_ok())
    });
}

fn has(solver: &Solver, kind: WarningKind) -> bool {
    solver.warnings().iter().any(|warning| warning.kind == kind)
}

#[test]
fn unequal_voxels_are_judged_along_each_axis() {
    let mut scenario = Scenario::new([4, 4, 3], [0.001, 0.001, 0.01]).unwrap();
    let material = scenario.add_material(2.0, 0.0).unwrap();
    scenario.add_shape(Shape::Box { centre: [0.002, 0.002, 0.015], size: [0.004, 0.004, 0.003] }, material).unwrap();
    scenario.add_scattered_probe([0.007, 0.002, 0.015]).unwrap();
    let warnings = Solver::new(&scenario).unwrap().warnings();
    assert!(warnings.iter().any(|warning| warning.message.contains("at 0.30")), "{warnings:?}");
    assert!(warnings.iter().any(|warning| warning.kind == WarningKind::ProbeNearSurface));
}

#[test]
fn results_and_new_excitations_are_judged_at_their_own_frequencies() {
    let mut scenario = sphere(8, 4.0, 0.0);
    scenario.add_pole(1, Pole::Lorentz { strength: 1.0, frequency: 1e9, damping: 1e7 }).unwrap();
    scenario.add_excitation(pulse(2.0, 2.4));
    scenario.add_probe([0.0; 3]).unwrap();
    let mut solver = marched(&scenario, 200);
    assert_eq!(solver.warnings(), []);
    solver.response(0, &[frequency(2.0)], Tail::Taper(0.2)).unwrap();
    assert!(has(&solver, WarningKind::CoarseGrid));
    scenario.add_excitation(pulse(0.5, 1.0));
    solver.reset(Some(&scenario)).unwrap();
    assert!(has(&solver, WarningKind::RoughInterface));
}
