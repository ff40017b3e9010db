//! Probes, spectra and scattering.

use std::f64::consts::{PI, TAU};

use motjvie::analysis::MieSphere;
use motjvie::{
    C0, Complex64, EPSILON0, ErrorKind, GaussianPlaneWave, Quantity, Scheme, Solver, Tail, Trace, WarningKind,
};

use crate::common::*;

#[test]
fn the_far_and_the_internal_field_match_mie() {
    let (ka, point) = (0.9, [0.031, 0.022, -0.043]);
    let mut scenario = sphere(16, 6.0, 0.02);
    scenario.add_excitation(pulse(1.2, 1.4));
    scenario.add_probe(point).unwrap();
    let (solver, _) = efficiencies(&mut scenario, &[ka], 1e-5);
    let permittivity = Complex64::new(6.0, 0.02 / (TAU * frequency(ka) * EPSILON0));
    let mie = MieSphere::new(permittivity, ka).unwrap();

    let directions: Vec<_> = (0..=12)
        .map(|i| (f64::from(i) * PI / 12.0).sin_cos())
        .flat_map(|(sin, cos)| [[sin, 0.0, cos], [0.0, sin, cos]])
        .collect();
    let exact: Vec<_> = directions.iter().map(|direction| 0.01 * PI * mie.bistatic(*direction).unwrap()).collect();
    assert!(misfit(&solver.radar_cross_section(0, &directions).unwrap().0, &exact) < 0.01);

    let exact = mie.internal_field(point.map(|x| x / 0.1)).unwrap().map(Complex64::norm);
    assert!(misfit(&solver.response(0, &[frequency(ka)], Tail::Taper(0.2)).unwrap()[0].magnitude, &exact) < 0.01);

    // With its phase, at the centre of voxel (11, 10, 6).
    let mut spectrum = vec![Complex64::ZERO; 3 * 18 * 18 * 18];
    solver.current_spectrum(0, &mut spectrum).unwrap();
    let scale = EPSILON0 * (permittivity - 1.0) * solver.incident_spectrum(0).unwrap().0[0];
    let exact = mie.internal_field([2.5, 1.5, -2.5].map(|x| x / 8.0)).unwrap();
    (0..3).for_each(|a| {
        assert!((spectrum[3 * (11 + 18 * 10 + 324 * 6) + a] / scale - exact[a]).norm() < 0.01 * exact[0].norm())
    });
}

#[test]
fn galerkin_balances_its_cross_sections_too() {
    let mut scenario = sphere(16, 2.0, 0.01);
    scenario.set_scheme(Scheme::Galerkin);
    scenario.add_excitation(oblique_pulse(1.2, 1.4));
    let [extinction, scattering, absorption] = efficiencies(&mut scenario, &[1.0], 1e-5).1[0];
    assert_within(scattering + absorption, extinction, 0.01);
    let exact = MieSphere::new(Complex64::new(2.0, 0.01 / (TAU * frequency(1.0) * EPSILON0)), 1.0).unwrap();
    assert_within(extinction, exact.efficiencies().extinction, 0.03);
}

#[test]
fn the_field_outside_a_small_sphere_is_a_dipoles() {
    // The sphere is small against the pulse, and the points lie in its near, middle and far zone.
    let (width, delay, points) = (16.0, 17.0, [[0.3, 0.1, 0.2], [0.0, 2.0, 0.0], [6.0, 0.0, 8.0]]);
    let mut scenario = sphere(12, 4.0, 0.0);
    scenario.add_excitation(pulse(width, delay));
    scenario.set_time_step(0.1 / C0).unwrap();
    points.iter().for_each(|point| assert!(scenario.add_scattered_probe(*point).is_ok()));
    let solver = marched(&scenario, 450);
    for (probe, point) in points.iter().enumerate() {
        let distance = point.iter().map(|x| x * x).sum::<f64>().sqrt();
        let exact = (1..=450).flat_map(|step| {
            let (rate, u) = (4.0 / width, 0.1 * f64::from(step) - delay - distance);
            let dipole = 1e-3 * 3.0 / 6.0 * (-(rate * u).powi(2)).exp();
            let (slope, curvature) = (-2.0 * rate * rate * u, (2.0 * rate * rate * u).powi(2) - 2.0 * rate * rate);
            [0, 1, 2].map(|a| {
                let (radial, own) = (point[a] * point[0] / (distance * distance), f64::from(a == 0));
                dipole
                    * ((3.0 * radial - own) * (1.0 / distance + slope) / (distance * distance)
                        + (radial - own) * curvature / distance)
            })
        });
        let error = misfit(&solver.trace(Trace::Field(probe)).unwrap().concat(), &exact.collect::<Vec<_>>());
        assert!(error < 0.01, "probe {probe} is off by {error}");
    }
}

fn response(wave: GaussianPlaneWave, steps: u64, tail: Tail) -> (Vec<f64>, bool) {
    let mut scenario = sphere(6, 30.0, 0.007);
    scenario.add_excitation(wave);
    scenario.add_probe([0.02, 0.01, 0.03]).unwrap();
    let found = marched(&scenario, steps).response(0, &[0.3, 0.5, 0.56, 0.7].map(frequency), tail).unwrap();
    let is_flagged = found.iter().any(|response| response.flags.stopped_early || response.flags.weak_pulse);
    (found.iter().flat_map(|response| response.magnitude).collect(), is_flagged)
}

#[test]
fn two_pulses_and_a_fitted_short_run_give_one_response() {
    let (expected, is_flagged) = response(pulse(2.0, 2.4), 9000, Tail::Taper(0.2));
    assert!(!is_flagged);
    let carried = pulse(3.0, 5.0).with_carrier(frequency(0.45), 0.7).unwrap();
    assert!(misfit(&response(carried, 9000, Tail::Taper(0.2)).0, &expected) < 1e-4);

    let (cut, is_flagged) = response(pulse(2.0, 2.4), 400, Tail::Taper(0.2));
    assert!(is_flagged && misfit(&cut, &expected) > 0.05);
    let (completed, is_flagged) = response(pulse(2.0, 2.4), 400, Tail::Fit);
    assert!(!is_flagged && misfit(&completed, &expected) < 1e-4);
}

#[test]
fn doubtful_spectra_are_flagged_and_draw_a_warning() {
    let mut scenario = sphere(4, 4.0, 0.02);
    scenario.add_excitation(pulse(3.0, 3.5));
    scenario.set_frequencies(&[0.3, 1.5].map(frequency)).unwrap();
    scenario.set_record_moments(true);
    let mut solver = Solver::new(&scenario).unwrap();
    assert_refused(solver.cross_sections(0), ErrorKind::InvalidState, &["no incident field"]);
    solver.step(80).unwrap();
    assert_refused(
        solver.fit_resonances(Trace::ElectricMoment, [0.0, f64::INFINITY]),
        ErrorKind::InvalidState,
        &["pulse"],
    );
    assert!(solver.cross_sections(0).unwrap().1.stopped_early);
    assert!(solver.warnings().iter().any(|warning| warning.kind == WarningKind::DoubtfulSpectrum));
    solver.run_until_decayed(1e-6, 5000).unwrap();
    assert!(!solver.cross_sections(0).unwrap().1.any() && solver.cross_sections(1).unwrap().1.weak_pulse);
}

#[test]
fn a_probe_on_a_boundary_takes_the_mean_of_the_filled_voxels() {
    let mut scenario = block(Scheme::Galerkin, [0.01; 3]);
    // On the edge between the voxels (0..=1, 0..=1, 0), of which the first is empty.
    scenario.add_probe([0.01, 0.01, 0.004]).unwrap();
    let solver = marched(&scenario, 100);
    let mut sampled = current(&solver);
    solver.read(Quantity::SampledCurrent, &mut sampled).unwrap();
    let mean = [0, 1, 2].map(|a| [1, 3, 4].iter().map(|voxel| sampled[3 * voxel + a]).sum::<f64>() / 3.0);
    assert!(misfit(&solver.trace(Trace::Current(0)).unwrap()[99], &mean) < 1e-14);
}

#[test]
fn a_fit_gives_back_its_trace_on_the_solvers_clock() {
    let mut scenario = sphere(6, 100.0, 0.0);
    scenario.add_excitation(pulse(4.0, 4.0));
    scenario.set_record_moments(true);
    let solver = marched(&scenario, 600);
    let fit = solver.fit_resonances(Trace::MagneticMoment, [0.0, f64::INFINITY]).unwrap();
    let model = (500..=600).map(|step| {
        let angle = TAU * (f64::from(step) * solver.time_step() - fit.start);
        let terms = fit
            .resonances
            .iter()
            .map(|found| found.amplitudes[1] * (angle * found.frequency * Complex64::new(-0.5 / found.q, -1.0)).exp());
        terms.sum::<Complex64>().re
    });
    let trace: Vec<f64> = solver.trace(Trace::MagneticMoment).unwrap()[499..].iter().map(|moment| moment[1]).collect();
    assert!(misfit(&model.collect::<Vec<_>>(), &trace) < 1e-3);
}

#[test]
fn a_run_until_decayed_waits_for_a_distant_probe() {
    let mut scenario = sphere(4, 4.0, 0.02);
    scenario.add_excitation(pulse(3.0, 3.5));
    scenario.add_scattered_probe([0.0, 0.0, 50.0]).unwrap();
    let mut solver = Solver::new(&scenario).unwrap();
    assert!(solver.run_until_decayed(1e-4, 1300).unwrap());
    let heard = solver.trace(Trace::Field(0)).unwrap().concat();
    assert!(largest(&heard[heard.len() - 3..]) < 1e-3 * largest(&heard));
}

#[test]
fn three_periods_at_a_loose_tolerance_give_the_resonance() {
    let mut scenario = sphere(12, 100.0, 0.0);
    scenario.set_time_step(0.4 / 12.0 / C0).unwrap();
    scenario.set_tolerance(1e-6).unwrap();
    scenario.set_record_moments(true);
    scenario.add_excitation(pulse(3.0, 2.8));
    let fit = marched(&scenario, 420).fit_resonances(Trace::MagneticMoment, [0.0, f64::INFINITY]).unwrap();
    let exact = motjvie::analysis::mie_pole(100.0, motjvie::analysis::MieMode::Magnetic, 1, 1).unwrap();
    assert_within(fit.resonances[0].frequency, frequency(exact.ka), 0.0035);
}
