//! Bad input gets an error that names its cause.

use motjvie::ErrorKind::*;
use motjvie::{
    C0, Element, Estimate, Exact, Fir, GaussianPlaneWave, Integrator, Plan, Pole, Result, Scenario, Scheme, Shape,
    Solver,
};

use crate::common::*;

#[test]
fn a_refused_setter_changes_nothing() {
    assert_refused(Scenario::new([0, 1, 1], [1.0; 3]), InvalidArgument, &["shape"]);
    assert_refused(Scenario::new([usize::MAX; 3], [1.0; 3]), InvalidArgument, &["overflow"]);
    assert_refused(Scenario::new([1; 3], [1.0, f64::NAN, 1.0]), InvalidArgument, &["voxel_size", "NaN"]);
    assert_refused(
        GaussianPlaneWave::new([0.0, 0.0, 1.0], [1.0, 0.0, 0.1], 1.0, 1.0, 1.0),
        InvalidArgument,
        &["not normal"],
    );
    assert_refused(GaussianPlaneWave::new([0.0; 3], [1.0, 0.0, 0.0], 1.0, 1.0, 1.0), InvalidArgument, &["direction"]);
    assert_refused(Fir::named("fir5", 0.1), InvalidArgument, &["fir5"]);
    assert_refused(Fir::new(&[-1.0], 1.0), InvalidArgument, &["first tap"]);

    let mut scenario = block(Scheme::Galerkin, [0.01; 3]);
    let with = |value: f64| per_voxel([3, 4, 5], |voxel| if voxel == [2, 1, 4] { value } else { 2.0 });
    assert_refused(scenario.set_permittivity(&[2.0; 59]), InvalidArgument, &["59", "60"]);
    assert_refused(scenario.set_permittivity(&with(f64::NAN)), InvalidArgument, &["[2, 1, 4]", "NaN"]);
    assert_refused(scenario.set_permittivity(&with(0.9)), InvalidArgument, &["[2, 1, 4]", "below the background"]);
    assert_refused(scenario.set_material_numbers(&[3; 60]), InvalidArgument, &["3", "not declared"]);
    for step in [1.0, 1e-30, 0.0, -1e-11, f64::NAN] {
        assert_refused(scenario.set_time_step(step), InvalidArgument, &["time step"]);
    }
    assert_refused(scenario.set_tolerance(0.0), InvalidArgument, &["tolerance"]);
    assert_refused(scenario.set_plan(Plan::Split(vec![5, 5])), InvalidArgument, &["ascending"]);
    assert_refused(scenario.add_material(2.0, -1.0), InvalidArgument, &["conductivity"]);
    assert_refused(
        scenario.add_pole(1, Pole::Drude { plasma_frequency: 1e9, damping: 0.0 }),
        InvalidArgument,
        &["material 1"],
    );
    assert_refused(
        scenario.add_shape(Shape::Sphere { centre: [0.0; 3], radius: -1.0 }, 0),
        InvalidArgument,
        &["radius"],
    );
    assert_refused(scenario.add_distance_field(&[1.0; 120], 0), InvalidArgument, &["negative inside"]);
    assert!(misfit(&current(&marched(&scenario, 100)), &block_reference("galerkin", 100)) < 1e-9);
}

#[test]
fn settings_that_do_not_fit_together_are_refused_with_a_remedy() {
    let refused = |scheme, voxel, change: fn(&mut Scenario), words: &[&str]| {
        let mut scenario = block(scheme, voxel);
        change(&mut scenario);
        assert_refused(Solver::new(&scenario), InvalidArgument, words);
    };
    refused(Scheme::Staggered, [0.01, 0.01, 0.009], |_| (), &["cubic", "galerkin"]);
    refused(Scheme::Staggered, [0.0101; 3], |_| (), &["time step", "lengthen"]);
    refused(Scheme::Staggered, [0.01; 3], |scenario| scenario.set_integrator(Exact), &["integrator", "remove"]);
    refused(Scheme::Galerkin, [0.01; 3], |scenario| scenario.set_background(1.5).unwrap(), &["below the background"]);
    refused(Scheme::Galerkin, [0.01; 3], |scenario| scenario.set_permittivity(&[1.0; 60]).unwrap(), &["empty"]);
    refused(Scheme::Galerkin, [0.01; 3], |scenario| scenario.set_frequencies(&[2e10]).unwrap(), &["Nyquist"]);
    refused(
        Scheme::Galerkin,
        [0.01; 3],
        |scenario| assert!(scenario.add_probe([0.005; 3]).is_ok()),
        &["the probe", "not in the body"],
    );
    refused(
        Scheme::Galerkin,
        [0.01; 3],
        |scenario| assert!(scenario.add_scattered_probe([0.015; 3]).is_ok()),
        &["the probe", "is in the body"],
    );
    assert!(Solver::new(&block(Scheme::Staggered, [0.01 * (1.0 + 1e-12); 3])).is_ok());
}

#[test]
fn absurd_sizes_are_refused_before_any_work() {
    for shape in [[10_000; 3], [1 << 20, 64, 64], [600; 3]] {
        let mut scenario = Scenario::new(shape, [1.0; 3]).unwrap();
        let material = scenario.add_material(2.0, 0.0).unwrap();
        scenario.add_shape(Shape::Sphere { centre: [0.0; 3], radius: 1e7 }, material).unwrap();
        scenario.set_memory_limit(1 << 36);
        assert_refused(Estimate::new(&scenario), OutOfMemory, &["needs at least"]);
    }
}

#[test]
fn the_solver_keeps_its_geometry() {
    let mut solver = marched(&block(Scheme::Staggered, [0.01; 3]), 50);
    assert_refused(solver.set_permittivity(&[2.0; 60]), InvalidArgument, &["[0, 0, 0]", "empty"]);
    assert_refused(solver.set_permittivity(&[1.0; 60]), InvalidArgument, &["[1, 0, 0]", "lose its response"]);
    assert_refused(solver.current(&mut [0.0; 179]), InvalidArgument, &["179", "180"]);
    assert_refused(solver.step_with_field(&[[0.0; 3]]), InvalidArgument, &["field points"]);
    assert_refused(solver.step_with_field(&vec![[f64::NAN; 3]; solver.field_point_count()]), InvalidArgument, &["NaN"]);
    assert_refused(solver.step_with_field(&vec![[1e300; 3]; solver.field_point_count()]), NonFinite, &["step 51"]);
    solver.step(50).unwrap();
    assert!(misfit(&current(&solver), &block_reference("staggered", 100)) < 1e-9);
}

#[test]
fn a_march_that_fails_stops_loudly() {
    let mut scenario = block(Scheme::Galerkin, [0.01; 3]);
    scenario.set_filter(Fir::named("fir4", 5.0).unwrap());
    let mut solver = Solver::new(&scenario).unwrap();
    assert_refused(solver.step(100_000), NonFinite, &["not finite"]);
    assert!(largest(&current(&solver)) > 1e100);

    scenario.set_max_iterations(2).unwrap();
    assert_refused(Solver::new(&scenario).unwrap().step(100), NotConverged, &["2 iterations"]);
}

struct Spoilt(fn(&mut Element));

impl Integrator for Spoilt {
    fn elements(&self, voxel: [f64; 3], offsets: &[[usize; 3]], out: &mut [Element]) -> Result<()> {
        Exact.elements(voxel, offsets, out)?;
        out.iter_mut().for_each(self.0);
        Ok(())
    }
}

#[test]
fn an_integrators_values_are_checked() {
    let mut scenario = block(Scheme::Galerkin, [0.01; 3]);
    scenario.set_time_step(0.01 / C0).unwrap();
    scenario.set_integrator(Spoilt(|element| element.first_delay = element.first_delay.saturating_sub(1)));
    assert_refused(Solver::new(&scenario), Plugin, &["not causal"]);
    scenario.set_integrator(Spoilt(|element| element.values[1][2] = f64::INFINITY));
    assert_refused(Solver::new(&scenario), Plugin, &["finite"]);
}
