//! The staggered scheme against exact answers.

use std::f64::consts::{PI, TAU};

use motjvie::analysis::MieSphere;
use motjvie::{
    C0, Complex64, EPSILON0, GaussianPlaneWave, Pole, Scenario, Scheme, Shape, Solver, Trace, VoxelProperty,
};

use crate::common::*;

/// The relative errors of frequency and Q, for TE1 and then TM1 of a sphere of permittivity 100.
fn pole_errors(across: usize, centre: [f64; 3]) -> [[f64; 2]; 2] {
    let mut scenario = stage(across);
    let material = scenario.add_material(100.0, 0.0).unwrap();
    scenario.add_shape(Shape::Sphere { centre, radius: 0.1 }, material).unwrap();
    scenario.add_excitation(pulse(2.0, 2.4));
    scenario.set_record_moments(true);
    // Off the grid TE2 leaks into the electric moment, and it takes a longer run to tell it from TM1.
    let stride = if centre == [0.0; 3] { 1.0 } else { 2.0 };
    scenario.set_time_step(stride * scenario.time_step()).unwrap();
    let solver = marched(&scenario, 60 * across as u64);
    [("TE1", Trace::MagneticMoment), ("TM1", Trace::ElectricMoment)].map(|(mode, trace)| {
        let exact = numbers(&table("mie_poles").iter().find(|row| row[0] == "100" && row[1] == mode).unwrap()[2..]);
        let fit = solver.fit_resonances(trace, [0.0, f64::INFINITY]).unwrap();
        let found = fit.resonances.iter().max_by(|a, b| a.amplitude.total_cmp(&b.amplitude)).unwrap();
        [found.frequency / frequency(exact[0]) - 1.0, found.q / exact[1] - 1.0]
    })
}

#[test]
fn a_sphere_rings_at_mies_poles_on_and_off_the_grid() {
    let centred = pole_errors(16, [0.0; 3]);
    for [frequency, q] in [centred, pole_errors(16, [0.0037, -0.0051, 0.0022])].concat() {
        assert!(frequency.abs() < 0.0025 && q.abs() < 0.03, "{frequency}, {q}");
    }
    let order = (pole_errors(8, [0.0; 3])[0][0] / centred[0][0]).log2();
    assert!((1.6..2.4).contains(&order), "the error falls as h^{order}");
}

#[test]
fn extinction_matches_mie_and_balances() {
    for rows in table("mie_efficiencies").chunks(6) {
        let rows: Vec<_> = rows.iter().map(|row| numbers(row)).collect();
        let mut scenario = sphere(16, rows[0][0], rows[0][1]);
        scenario.add_excitation(pulse(0.9, 1.1));
        let (_, found) = efficiencies(&mut scenario, &rows.iter().map(|row| row[2]).collect::<Vec<_>>(), 1e-6);
        for ([extinction, scattering, absorption], row) in found.into_iter().zip(&rows) {
            assert_within(extinction, row[3], 0.01);
            assert_within(scattering + absorption, extinction, 0.01);
        }
    }
}

/// Compares a sphere of material 1 with Mie, given its permittivity at each frequency.
fn assert_mie_extinction(
    mut scenario: Scenario,
    background: f64,
    sizes: &[f64],
    share: f64,
    permittivity: impl Fn(f64) -> Complex64,
) {
    let width = 1.2 / sizes[sizes.len() - 1];
    scenario.add_excitation(pulse(width, 1.2 * width + 0.2));
    let (_, found) = efficiencies(&mut scenario, sizes, 1e-5);
    for ([extinction, scattering, absorption], ka) in found.into_iter().zip(sizes) {
        let exact = MieSphere::new(permittivity(frequency(*ka)) / background, ka * background.sqrt()).unwrap();
        assert_within(extinction, exact.efficiencies().extinction, share);
        assert_within(scattering + absorption, extinction, 0.01);
    }
}

#[test]
fn a_drop_of_water_matches_mie() {
    // Water's 8.3 ps, stretched as a radius of 2 mm is to the test's 0.1 m.
    let (mut scenario, relaxation_time) = (sphere(16, 5.2, 0.0), 50.0 * 8.3e-12);
    scenario.add_pole(1, Pole::Debye { strength: 73.2, relaxation_time }).unwrap();
    assert_mie_extinction(scenario, 1.0, &[0.1, 0.2, 0.35, 0.48], 0.02, |f| {
        5.2 + 73.2 / Complex64::new(1.0, -TAU * f * relaxation_time)
    });
}

#[test]
fn a_sphere_in_a_dense_background_matches_mie() {
    let mut scenario = sphere(16, 9.0, 0.01);
    scenario.set_background(2.25).unwrap();
    assert_mie_extinction(scenario, 2.25, &[0.3, 0.7, 1.0, 1.3], 0.02, |f| {
        Complex64::new(9.0, 0.01 / (TAU * f * EPSILON0))
    });
}

#[test]
fn lorentz_and_drude_poles_match_mie() {
    let (resonance, plasma, damping) = (frequency(0.6), frequency(0.4), frequency(0.4));
    let mut scenario = sphere(12, 4.0, 0.0);
    scenario.add_pole(1, Pole::Lorentz { strength: 3.0, frequency: resonance, damping }).unwrap();
    scenario.add_pole(1, Pole::Drude { plasma_frequency: plasma, damping }).unwrap();
    assert_mie_extinction(scenario, 1.0, &[0.3, 0.6, 0.9], 0.02, |f| {
        4.0 + 3.0 * resonance.powi(2) / Complex64::new(resonance.powi(2) - f * f, -f * damping)
            - plasma.powi(2) / Complex64::new(f * f, f * damping)
    });
}

#[test]
fn a_coated_sphere_matches_mie() {
    let (mut scenario, sizes) = (sphere(16, 4.0, 0.0), [0.4, 0.8]);
    let core = scenario.add_material(12.0, 0.0).unwrap();
    scenario.add_shape(Shape::Sphere { centre: [0.0; 3], radius: 0.07 }, core).unwrap();
    scenario.add_excitation(pulse(1.5, 1.7));
    for (found, ka) in efficiencies(&mut scenario, &sizes, 1e-4).1.into_iter().zip(sizes) {
        assert_within(found[0], coated_mie::coated_extinction(12.0.into(), 4.0.into(), 0.7 * ka, ka), 0.01);
    }
}

#[test]
fn the_papers_cube_matches_the_discrete_dipoles() {
    let rows: Vec<_> = table("cube_extinction").iter().map(|row| numbers(row)).collect();
    let mut scenario = cube(Scheme::Staggered, 20, 12.0);
    scenario.add_excitation(pulse(1.6, 1.8));
    scenario.set_tolerance(1e-8).unwrap();
    let (_, found) =
        efficiencies(&mut scenario, &rows.iter().map(|row| 1e6 * row[0] / frequency(1.0)).collect::<Vec<_>>(), 1e-4);
    found.iter().zip(&rows).for_each(|(found, row)| assert_within(found[0] * 0.01 * PI, row[1], 0.015));
}

/// A wave so slow that the body sees a uniform, steady field, which peaks at step 60.
fn light_slowly(scenario: &mut Scenario, side: f64, direction: [f64; 3], polarization: [f64; 3]) {
    let step = 1000.0 * side / C0;
    scenario.set_time_step(step).unwrap();
    scenario.set_tolerance(1e-7).unwrap();
    scenario.set_record_moments(true);
    scenario.add_excitation(GaussianPlaneWave::new(direction, polarization, 1.0, 60.0 * step, 60.0 * step).unwrap());
}

#[test]
fn an_ellipsoid_has_its_static_polarisabilities() {
    let semi_axes: [f64; 3] = [0.115, 0.055, 0.08];
    let product: f64 = semi_axes.iter().product();
    // L_a = (abc/2) ∫ ds / ((s + a²) √Π(s + b²)), with s = 0.01 tan²θ.
    let depolarisation = |axis: usize| {
        let integrand = |theta: f64| {
            let s = 0.01 * theta.tan().powi(2);
            0.02 * theta.tan()
                / theta.cos().powi(2)
                / (s + semi_axes[axis].powi(2))
                / semi_axes.iter().map(|b| s + b * b).product::<f64>().sqrt()
        };
        0.5 * product * (0..2000).map(|i| integrand((f64::from(i) + 0.5) * PI / 4000.0)).sum::<f64>() * PI / 4000.0
    };
    for permittivity in [12.0, 100.0] {
        let mut scenario = Scenario::new([26, 14, 18], [0.01; 3]).unwrap();
        scenario.set_scheme(Scheme::Staggered);
        let material = scenario.add_material(permittivity, 0.0).unwrap();
        scenario.add_shape(Shape::Ellipsoid { centre: [0.1313, 0.0679, 0.0932], semi_axes }, material).unwrap();
        light_slowly(&mut scenario, 0.01, [1.0, -1.0, 0.0], [1.0, 1.0, 1.0]);
        let moment = marched(&scenario, 60).trace(Trace::ElectricMoment).unwrap()[59];
        for (axis, moment) in moment.into_iter().enumerate() {
            let exact = 4.0 / 3.0 * PI * product / (1.0 / (permittivity - 1.0) + depolarisation(axis));
            assert_within(moment * 3f64.sqrt() / EPSILON0, exact, 0.01);
        }
    }
}

#[test]
fn a_slowly_modulated_sphere_follows_its_static_polarisability() {
    let mut scenario = sphere(12, 4.0, 0.0);
    light_slowly(&mut scenario, 0.2 / 12.0, [0.0, 0.0, 1.0], [1.0, 0.0, 0.0]);
    let (mut solver, mut fill) = (Solver::new(&scenario).unwrap(), vec![0.0; 14 * 14 * 14]);
    solver.read_voxels(VoxelProperty::Fill, &mut fill).unwrap();
    let permittivity = |step: usize| 6.0 + 4.0 * (step as f64 / 7.0).sin();
    for step in 0..90 {
        solver
            .set_permittivity(
                &fill.iter().map(|fill| if *fill > 0.0 { permittivity(step) } else { 1.0 }).collect::<Vec<_>>(),
            )
            .unwrap();
        solver.step(1).unwrap();
    }
    let (moments, incident) = (solver.trace(Trace::ElectricMoment).unwrap(), solver.trace(Trace::Incident).unwrap());
    for step in 30..90 {
        let exact = 4.0 * PI * 1e-3 * (permittivity(step) - 1.0) / (permittivity(step) + 2.0);
        assert_within(moments[step][0] / (EPSILON0 * incident[step][0]), exact, 0.01);
    }
}
