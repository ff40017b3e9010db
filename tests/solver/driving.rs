//! The ways in which a host drives the march.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use motjvie::{
    C0, Error, ErrorKind, Estimate, Excitation, GaussianPlaneWave, Plan, Result, Scheme, Solver, Stage, Trace,
};

use crate::common::*;

const SCHEMES: [(&str, Scheme); 2] = [("galerkin", Scheme::Galerkin), ("staggered", Scheme::Staggered)];

#[test]
fn a_host_can_supply_the_incident_field() {
    for (case, scheme) in SCHEMES {
        let mut scenario = block(scheme, [0.01; 3]);
        scenario.clear_excitations();
        let mut solver = Solver::new(&scenario).unwrap();
        let points = solver.field_points().unwrap();
        let mut field = points.clone();
        for _ in 0..100 {
            oblique_pulse(0.5, 1.0).field(solver.time() + solver.time_step(), C0, &points, &mut field).unwrap();
            solver.step_with_field(&field).unwrap();
        }
        assert!(misfit(&current(&solver), &block_reference(case, 100)) < 1e-9);
    }
}

#[test]
fn a_reset_solver_equals_a_new_one() {
    for (_, scheme) in SCHEMES {
        let mut scenario = block(scheme, [0.01; 3]);
        scenario.set_plan(Plan::Split(vec![3])).unwrap();
        scenario.set_record_moments(true);
        let mut solver = marched(&scenario, 91);
        solver
            .set_permittivity(&block_permittivity().iter().map(|value| 1.0 + 0.1 * (value - 1.0)).collect::<Vec<_>>())
            .unwrap();
        solver.step(10).unwrap();
        scenario.clear_excitations();
        scenario.add_excitation(pulse(0.3, 0.5));
        solver.reset(Some(&scenario)).unwrap();
        solver.step(70).unwrap();
        let fresh = marched(&scenario, 70);
        assert_eq!(current(&solver), current(&fresh));
        assert_eq!(solver.trace(Trace::MagneticMoment).unwrap(), fresh.trace(Trace::MagneticMoment).unwrap());
    }
}

#[test]
fn a_permittivity_set_before_the_pulse_equals_one_created_so() {
    for (case, scheme) in SCHEMES {
        let mut scenario = block(scheme, [0.01; 3]);
        scenario
            .set_permittivity(&block_permittivity().iter().map(|value| value.min(1.5)).collect::<Vec<_>>())
            .unwrap();
        let mut solver = Solver::new(&scenario).unwrap();
        solver.set_permittivity(&block_permittivity()).unwrap();
        solver.step(100).unwrap();
        assert!(misfit(&current(&solver), &block_reference(case, 100)) < 1e-9);
    }
}

/// The block's pulse, which fails once with an error and once with NaN.
struct Flaky(AtomicUsize);

impl Excitation for Flaky {
    fn field(&self, time: f64, wave_speed: f64, points: &[[f64; 3]], out: &mut [[f64; 3]]) -> Result<()> {
        oblique_pulse(0.5, 1.0).field(time, wave_speed, points, out)?;
        match self.0.fetch_add(1, Relaxed) {
            403 => return Err(Error::new(ErrorKind::Plugin, "the cable fell out")),
            605 => out[1][2] = f64::NAN,
            _ => {}
        }
        Ok(())
    }
}

#[test]
fn a_step_that_failed_can_be_tried_again() {
    let mut scenario = block(Scheme::Galerkin, [0.01; 3]);
    scenario.clear_excitations();
    scenario.add_excitation(Flaky(AtomicUsize::new(0)));
    let mut solver = Solver::new(&scenario).unwrap();
    assert_refused(solver.step(100), ErrorKind::Plugin, &["cable"]);
    assert_refused(solver.step(100), ErrorKind::Plugin, &["NaN", "finite"]);
    solver.step(100 - solver.steps_taken()).unwrap();
    // The scenario shares the excitation, whose failures are now behind it.
    assert_eq!(current(&solver), current(&marched(&scenario, 100)));
    assert!(misfit(&current(&solver), &block_reference("galerkin", 100)) < 1e-9);
}

#[test]
fn progress_can_stop_every_stage() {
    let mut scenario = block(Scheme::Galerkin, [0.01; 3]);
    for stopping in [Stage::Voxels, Stage::Elements, Stage::Spectra] {
        scenario.set_progress(move |stage, fraction| stage != stopping && (0.0..=1.0).contains(&fraction));
        assert_refused(Solver::new(&scenario), ErrorKind::Cancelled, &["stopped"]);
    }
    let host = std::thread::current().id();
    scenario.set_progress(move |stage, fraction| {
        std::thread::current().id() == host && (stage != Stage::March || fraction < 0.375)
    });
    let mut solver = Solver::new(&scenario).unwrap();
    assert_refused(solver.step(100), ErrorKind::Cancelled, &["stopped"]);
    assert_eq!(solver.steps_taken(), 38);
    solver.set_progress(|_, _| true);
    solver.step(62).unwrap();
    assert!(misfit(&current(&solver), &block_reference("galerkin", 100)) < 1e-9);
}

#[test]
fn decay_waits_for_a_late_pulse_and_is_not_fooled_by_nulls() {
    let mut scenario = sphere(4, 40.0, 0.0);
    scenario.add_excitation(pulse(2.0, 2.4));
    scenario
        .add_excitation(GaussianPlaneWave::new([0.0, 0.0, 1.0], [1.0, 0.0, 0.0], 1.0, 2.0 / C0, 300.0 / C0).unwrap());
    scenario.add_probe([0.01, 0.02, 0.03]).unwrap();
    let mut solver = Solver::new(&scenario).unwrap();
    assert!(!solver.run_until_decayed(1e-2, 10).unwrap());
    assert!(solver.run_until_decayed(1e-2, 100_000).unwrap());
    let stopped = solver.steps_taken() as usize;
    assert!(solver.time() > 302.0 / C0);
    solver.step(2000).unwrap();
    let trace = solver.trace(Trace::Field(0)).unwrap();
    assert!(largest(trace[stopped..].as_flattened()) < 2e-2 * largest(trace.as_flattened()));
}

#[test]
fn the_estimate_is_the_solvers_plan_and_keeps_a_limit() {
    let mut scenario = cube(Scheme::Galerkin, 14, 4.0);
    let free = Estimate::new(&scenario).unwrap();
    assert_eq!(&free, Solver::new(&scenario).unwrap().estimate());
    scenario.set_memory_limit(free.bytes - 1);
    assert!(Estimate::new(&scenario).unwrap().bytes < free.bytes);
    // The paper's sphere, from its shape alone.
    let mut scenario = sphere(105, 100.0, 0.0);
    scenario.set_scheme(Scheme::Galerkin);
    scenario.set_memory_limit(1 << 30);
    scenario.set_integrator(motjvie::Exact);
    assert_refused(Solver::new(&scenario), ErrorKind::OutOfMemory, &["needs at least", "GiB", "voxels"]);
}
