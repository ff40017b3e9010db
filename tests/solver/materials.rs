//! The laws of materials, their fits, and marches of them.

use std::f64::consts::TAU;

use motjvie::ErrorKind::InvalidArgument;
use motjvie::analysis::MieSphere;
use motjvie::{C0, Complex64, EPSILON0, Estimate, Pole, Scenario, Solver, Tail, WarningKind};

use crate::common::*;

/// Gabriel's four Cole-Cole terms for muscle.
fn muscle(scenario: &mut Scenario) -> i32 {
    let muscle = scenario.add_material(4.0, 0.2).unwrap();
    for (strength, time, alpha) in
        [(50.0, 7.234e-12, 0.1), (7e3, 353.68e-9, 0.1), (1.2e6, 318.31e-6, 0.1), (2.5e7, 2.274e-3, 0.0)]
    {
        scenario.add_cole_cole(muscle, strength, time, alpha).unwrap();
    }
    muscle
}

fn permittivity(scenario: &Scenario, material: i32, frequency: f64) -> Complex64 {
    scenario.material_permittivity(material, frequency).unwrap()[0]
}

fn spread([low, high]: [f64; 2], count: u32) -> impl Iterator<Item = f64> {
    (0..count).map(move |step| low * (high / low).powf(f64::from(step) / f64::from(count - 1)))
}

#[test]
fn each_law_gives_its_permittivity() {
    let mut scenario = Scenario::without_grid();
    let muscle = muscle(&mut scenario);
    let found = permittivity(&scenario, muscle, 9e8);
    assert_within(found.re, 55.032, 1e-4);
    assert_within(found.im * TAU * 9e8 * EPSILON0, 0.94296, 1e-4);

    let (metal, ceramic) = (scenario.add_index_material(0.5, 3.0).unwrap(), scenario.add_material(38.0, 0.0).unwrap());
    [0.5, 0.25].into_iter().for_each(|tangent| scenario.set_loss_tangent(ceramic, tangent).unwrap());
    let rows = [Complex64::new(4.0, 1.0), Complex64::new(2.0, 0.0)];
    let table = scenario.add_index_table(&[3e9, 1e9], &rows).unwrap();
    let crystal = scenario.add_diagonal_material([metal, ceramic, table]).unwrap();
    let expected = [(-8.75, 3.0), (38.0, 9.5), (8.75, 3.0)].map(|(re, im)| Complex64::new(re, im));
    assert_eq!(scenario.material_permittivity(crystal, 2e9).unwrap(), expected);
    let table = scenario.add_permittivity_table(&[3e9, 1e9], &rows).unwrap();
    assert_eq!(permittivity(&scenario, table, 1.5e9), Complex64::new(2.5, 0.25));
}

#[test]
fn bad_materials_are_refused() {
    let (mut scenario, one) = (Scenario::without_grid(), Complex64::ONE);
    assert_refused(scenario.add_material(-2.0, 0.0), InvalidArgument, &["-2", "Drude"]);
    assert_refused(scenario.add_index_material(1.5, -0.1), InvalidArgument, &["k", "gain"]);
    assert_refused(scenario.add_index_table(&[1.0, 2.0], &[one]), InvalidArgument, &["2 frequencies"]);
    assert_refused(scenario.add_index_table(&[f64::NAN], &[one]), InvalidArgument, &["NaN"]);
    assert_refused(scenario.add_permittivity_table(&[1.0], &[Complex64::new(4.0, -1e-4)]), InvalidArgument, &["sign"]);
    assert_refused(scenario.add_diagonal_material([1; 3]), InvalidArgument, &["not declared"]);
    let table = scenario.add_index_table(&[1e9, 2e9], &[one; 2]).unwrap();
    assert_eq!(table, 1);
    assert_refused(scenario.material_permittivity(table, 2.1e9), InvalidArgument, &["material 1", "2.0000e9"]);
    assert_refused(scenario.fit_material(table, [0.9e9, 2e9]), InvalidArgument, &["narrow the band"]);
    assert_refused(scenario.set_loss_tangent(table, 0.1), InvalidArgument, &["its data"]);
    assert_refused(scenario.add_cole_cole(table, 1.0, 1e-9, 1.0), InvalidArgument, &["alpha"]);
    assert_refused(scenario.set_density(table, 0.0), InvalidArgument, &["density"]);
    assert_refused(scenario.set_material_band([0.0, 1.0]), InvalidArgument, &["band"]);
}

/// Returns the fit's stated error, once it has been checked against other frequencies, and the fit for passivity.
fn checked_fit(scenario: &Scenario, material: i32, band: [f64; 2]) -> f64 {
    let fit = scenario.fit_material(material, band).unwrap();
    for frequency in spread(band, 37) {
        let exact = permittivity(scenario, material, frequency);
        assert!((fit.at(frequency)[0] - exact).norm() <= (1.05 * fit.error + 1e-12) * exact.norm().max(1.0));
    }
    assert!(spread([1e-6 * band[0], 1e6 * band[1]], 999).all(|frequency| fit.at(frequency)[0].im >= 0.0));
    assert!(fit.at(1e12 * band[1])[0].re >= 1.0 - 1e-9);
    fit.error
}

#[test]
fn fits_are_passive_and_state_their_error() {
    let mut scenario = Scenario::without_grid();
    let muscle = muscle(&mut scenario);
    assert!(checked_fit(&scenario, muscle, [1e8, 1e9]) < 1e-3 && checked_fit(&scenario, muscle, [3e8; 2]) < 1e-6);
    for tangent in [1e-5, 1e-3, 0.05] {
        let ceramic = scenario.add_material(38.0, 0.0).unwrap();
        scenario.set_loss_tangent(ceramic, tangent).unwrap();
        assert!(checked_fit(&scenario, ceramic, [4e9, 8e9]) < 1e-3);
        let fit = scenario.fit_material(ceramic, [4e9, 8e9]).unwrap();
        spread([4e9, 8e9], 9).for_each(|frequency| assert_within(fit.at(frequency)[0].im, 38.0 * tangent, 0.02));
    }
    // Tables of random poles, which a fit should find again.
    let mut random = fastrand::Rng::with_seed(13);
    for _ in 0..4 {
        let source = scenario.add_material(1.0 + 3.0 * random.f64(), 0.0).unwrap();
        for _ in 0..2 {
            let (strength, frequency) = (5.0 * random.f64(), 1e14 * (3.0 + 6.0 * random.f64()));
            let damping = frequency * (0.03 + 0.3 * random.f64());
            scenario.add_pole(source, Pole::Lorentz { strength, frequency, damping }).unwrap();
        }
        let (frequencies, values): (Vec<_>, Vec<_>) =
            spread([4e14, 8e14], 900).map(|frequency| (frequency, permittivity(&scenario, source, frequency))).unzip();
        let table = scenario.add_permittivity_table(&frequencies, &values).unwrap();
        let error = checked_fit(&scenario, table, [4e14, 8e14]);
        assert!(error < 2e-3, "{error}");
    }
}

/// Material 1 as a sphere, against the Mie series of its exact permittivity.
fn assert_agrees_with_mie(scenario: &mut Scenario, background: f64) -> Solver {
    let sizes = [0.4, 0.55, 0.7];
    scenario.add_shape(BALL, 1).unwrap();
    scenario.add_excitation(pulse(3.0, 3.5));
    let (solver, found) = efficiencies(scenario, &sizes, 1e-5);
    for (ka, [extinction, _, absorption]) in sizes.into_iter().zip(found) {
        let contrast = permittivity(scenario, 1, frequency(ka)) / background;
        let exact = MieSphere::new(contrast, ka * background.sqrt()).unwrap().efficiencies();
        assert_within(extinction, exact.extinction, 0.03);
        assert_within(absorption, exact.absorption, 0.03);
    }
    solver
}

#[test]
fn a_march_of_a_constant_complex_index_agrees_with_mie() {
    let mut scenario = stage(10);
    scenario.add_index_material(2.0, 0.1).unwrap();
    scenario.add_probe([0.0; 3]).unwrap();
    let solver = assert_agrees_with_mie(&mut scenario, 1.0);
    let [fit] = &solver.material_fits()[..] else { panic!("one fit was expected") };
    assert!(fit.band == [frequency(0.4), frequency(0.7)] && fit.error < 5e-3, "{fit:?}");
    assert_eq!(solver.warnings(), []);
    assert!(solver.response(0, &[frequency(0.02)], Tail::Taper(0.2)).unwrap()[0].flags.material_fit);
    assert!(solver.warnings().iter().any(|warning| warning.kind == WarningKind::MaterialFit));
}

#[test]
fn a_lorentz_material_of_permittivity_1_marches_in_water() {
    let mut scenario = stage(10);
    scenario.set_background(1.77).unwrap();
    scenario.add_material(1.0, 0.0).unwrap();
    assert_refused(Estimate::new(&scenario), InvalidArgument, &["below the background", "study"]);
    scenario.add_pole(1, Pole::Lorentz { strength: 4.0, frequency: 1.2e9, damping: 3e8 }).unwrap();
    assert_refused(Estimate::new(&scenario), InvalidArgument, &["material band"]);
    assert_agrees_with_mie(&mut scenario, 1.77);
}

#[test]
fn a_march_refuses_what_no_passive_poles_follow() {
    let mut scenario = sphere(4, 1.0, 1e-6);
    scenario.set_background(4.0).unwrap();
    scenario.set_material_band([0.1 * C0, C0]).unwrap();
    assert_refused(Solver::new(&scenario), InvalidArgument, &["no passive poles", "study"]);
}
