use std::f64::consts::PI;

use num_complex::Complex64;

use super::*;
use crate::{C0, EPSILON0};

#[path = "../../../tests/common/coated_mie.rs"]
mod coated_mie;

fn sphere(re: f64, im: f64, ka: f64) -> MieSphere {
    MieSphere::new(Complex64::new(re, im), ka).unwrap()
}

#[track_caller]
fn assert_close(found: f64, exact: f64, tolerance: f64) {
    assert!((found / exact - 1.0).abs() < tolerance, "{found} against {exact}");
}

/// The tanh-sinh rule on (0, 1).
fn integrate(f: impl Fn(f64) -> f64) -> f64 {
    let term = |t: f64| f(0.5 + 0.5 * t.sinh().tanh()) * 0.5 * t.cosh() / t.sinh().cosh().powi(2);
    (-60..=60).map(|k| term(f64::from(k) / 16.0) / 16.0).sum()
}

/// The mean over directions of a function that varies as `a + b cos 2φ`.
fn angular_mean(f: impl Fn([f64; 3]) -> f64) -> f64 {
    integrate(|u| {
        let side = (2.0 * u * (1.0 - u)).sqrt();
        f([side, side, 2.0 * u - 1.0])
    })
}

#[test]
fn efficiencies_match_the_reference() {
    for line in include_str!("../../../tests/reference/mie_efficiencies.csv").lines().skip(1) {
        let row: Vec<f64> = line.split(',').map(|cell| cell.parse().unwrap()).collect();
        let found = sphere(row[0], row[1] / (EPSILON0 * C0 * row[2] / 0.1), row[2]).efficiencies();
        assert_close(found.extinction, row[3], 1e-8);
        assert_close(found.scattering, row[4], 1e-8);
        assert_close(found.backscatter, row[5], 1e-8);
    }
}

#[test]
fn small_sphere_is_a_static_dipole() {
    for permittivity in [Complex64::new(4.0, 0.0), Complex64::new(-9.0, 1.0), Complex64::new(-5.0, -0.0)] {
        let ka = 1e-9;
        let sphere = MieSphere::new(permittivity, ka).unwrap();
        let strength = ka.powi(4) * ((permittivity - 1.0) / (permittivity + 2.0)).norm_sqr();
        assert_close(sphere.efficiencies().scattering, 8.0 / 3.0 * strength, 1e-12);
        assert_close(sphere.bistatic([2e300, -3e300, 6e300]).unwrap(), 4.0 * strength * 45.0 / 49.0, 1e-12);
        for point in [[0.0; 3], [0.0, 0.0, -1.0], [0.3, -0.4, 0.5]] {
            let [x, y, z] = sphere.internal_field(point).unwrap();
            assert!((x - 3.0 / (permittivity + 2.0)).norm() + y.norm() + z.norm() < 1e-8);
        }
    }
}

#[test]
fn transparent_sphere_holds_the_incident_wave() {
    for ka in [0.3, PI, 40.0] {
        for point in [[0.0; 3], [0.0, 0.0, 1.0], [0.0, 0.0, -0.5], [0.6, 0.0, 0.8], [-0.3, 0.4, 0.5]] {
            let [x, y, z] = sphere(1.0, 0.0, ka).internal_field(point).unwrap();
            assert!((x - Complex64::cis(ka * point[2])).norm() + y.norm() + z.norm() < 1e-11, "{ka} {point:?}");
        }
    }
}

#[test]
fn fields_carry_the_scattered_and_the_absorbed_power() {
    for (re, im, ka) in [(12.0, 3.0, 1.5), (100.0, 0.1, 0.31), (-20.0, 2.0, 2.0), (-1e6, 1e5, 1.0)] {
        let sphere = sphere(re, im, ka);
        assert_close(angular_mean(|n| sphere.bistatic(n).unwrap()), sphere.efficiencies().scattering, 1e-10);
        let intensity = |point| sphere.internal_field(point).unwrap().iter().map(Complex64::norm_sqr).sum::<f64>();
        let loss = 4.0 * ka * im * integrate(|r| r * r * angular_mean(|n| intensity(n.map(|part| part * r))));
        assert_close(loss, sphere.efficiencies().absorption, 1e-9);
    }
}

#[test]
fn large_metal_sphere_reflects_like_a_mirror() {
    let permittivity = Complex64::new(-50.0, 30.0);
    let found = MieSphere::new(permittivity, 1e4).unwrap().efficiencies();
    assert_close(found.backscatter, ((permittivity.sqrt() - 1.0) / (permittivity.sqrt() + 1.0)).norm_sqr(), 1e-6);
    assert_close(found.extinction, 2.0, 1e-2);
}

#[test]
fn poles_match_the_reference() {
    for line in include_str!("../../../tests/reference/mie_poles.csv").lines().skip(1) {
        let row: Vec<&str> = line.split(',').collect();
        let mode = if row[1] == "TE1" { MieMode::Magnetic } else { MieMode::Electric };
        let pole = mie_pole(row[0].parse().unwrap(), mode, 1, 1).unwrap();
        assert_close(pole.ka, row[2].parse().unwrap(), 1e-13);
        assert_close(pole.q, row[3].parse().unwrap(), 1e-11);
    }
}

#[test]
fn poles_are_distinct_and_reach_their_limit() {
    for permittivity in [4.0, 6.0, 12.0, 1e3, 1e6] {
        for mode in [MieMode::Magnetic, MieMode::Electric] {
            for order in [1, 2, 3, 5, 10] {
                let ka = [1, 2, 3, 4].map(|index| mie_pole(permittivity, mode, order, index).unwrap().ka);
                let gaps_fit = ka.windows(2).all(|w| (1.5..6.0).contains(&((w[1] - w[0]) * permittivity.sqrt())));
                assert!(gaps_fit, "{permittivity} {mode:?} {order} {ka:?}");
            }
        }
    }
    // The magnetic dipole tends to m ka = π and Q = m³/(2π).
    let pole = mie_pole(1e6, MieMode::Magnetic, 1, 1).unwrap();
    assert_close(pole.ka, PI / 1e3, 1e-5);
    assert_close(pole.q, 1e9 / (2.0 * PI), 1e-4);
}

#[test]
fn coated_sphere_has_the_right_limits() {
    let (core, shell) = (Complex64::new(100.0, 2.0), Complex64::new(4.0, 0.5));
    for ka in [0.1, 0.7, 2.0] {
        let solid = |permittivity, ka| MieSphere::new(permittivity, ka).unwrap().efficiencies().extinction;
        let coated = |core, shell, fraction: f64| coated_mie::coated_extinction(core, shell, fraction * ka, ka);
        assert_close(coated(shell, shell, 0.5), solid(shell, ka), 1e-10);
        assert_close(coated(core, shell, 1.0), solid(core, ka), 1e-10);
        assert_close(coated(core, shell, 1e-4), solid(shell, ka), 1e-10);
        assert_close(coated(core, Complex64::ONE, 0.5), 0.25 * solid(core, 0.5 * ka), 1e-10);
    }
}

#[test]
fn bad_input_is_named() {
    let new = |re, im, ka| MieSphere::new(Complex64::new(re, im), ka).err();
    for (error, name) in [
        (new(4.0, 0.0, f64::NAN), "ka"),
        (new(4.0, 0.0, 1e300), "ka"),
        (new(0.0, 0.0, 1.0), "permittivity"),
        (new(4.0, -1.0, 1.0), "gain"),
        (new(1e16, 0.0, 1.0), "reduce"),
        (sphere(4.0, 0.0, 1.0).bistatic([0.0; 3]).err(), "direction"),
        (sphere(4.0, 0.0, 1.0).internal_field([0.0, f64::NAN, 0.0]).err(), "point"),
        (mie_pole(1.0, MieMode::Electric, 1, 1).err(), "permittivity"),
        (mie_pole(9.0, MieMode::Electric, 0, 1).err(), "order"),
        (mie_pole(9.0, MieMode::Electric, 1, usize::MAX).err(), "index"),
        (mie_pole(1e12, MieMode::Electric, 100, 100).err(), "overflows"),
    ] {
        assert!(error.unwrap().to_string().contains(name), "{name}");
    }
}
