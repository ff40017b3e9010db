use std::f64::consts::{PI, TAU};

use motjvie::analysis::MieSphere;
use motjvie::{C0, Complex64, Pole, Shape, Source, Spectrum};

use crate::common::coated_mie::coated_extinction;
use crate::common::{assert_within, frequency};
use crate::devices::{RADIUS, ball, body, lit, study, wave};

const AREA: f64 = PI * RADIUS * RADIUS;

fn size(frequency: f64) -> f64 {
    TAU * frequency * RADIUS / C0
}

fn mie(permittivity: f64, frequency: f64) -> f64 {
    AREA * MieSphere::new(permittivity.into(), size(frequency)).unwrap().efficiencies().extinction
}

/// The mean error of the extinction, which must be within the stated one, as must nearly every row's.
fn mean_error(spectrum: &Spectrum, exact: impl Fn(f64) -> f64) -> f64 {
    let errors: Vec<_> = spectrum.rows.iter().map(|row| (row, (row.extinction - exact(row.frequency)).abs())).collect();
    let ratios: Vec<f64> = errors.iter().map(|(row, error)| error / (row.error * row.extinction)).collect();
    assert!(
        ratios.iter().filter(|ratio| **ratio > 1.0).count() * 20 <= ratios.len()
            && ratios.iter().all(|ratio| *ratio < 2.0),
        "{ratios:.2?}"
    );
    errors.iter().map(|(_, error)| error).sum::<f64>() / errors.iter().map(|(row, _)| row.extinction).sum::<f64>()
}

#[test]
fn errors_cover_the_flanks_of_a_sharp_line() {
    let frequencies: Vec<f64> = (0..131).map(|i| frequency(0.6 + 0.005 * f64::from(i))).collect();
    let results = lit(&ball(16.0), &frequencies, 0.01).run().unwrap();
    assert!(mean_error(&results.spectra[0], |f| mie(16.0, f)) <= results.spectra[0].mean_error);
    assert!(results.spectra[0].mean_error <= 0.01 && results.resonances.is_empty() && !results.flags.any());
}

#[test]
fn its_own_frequencies_draw_every_line() {
    let mut study = study(&ball(100.0), [0.28, 0.46], 0.02);
    study.add_source(wave()).unwrap();
    let results = study.run().unwrap();
    mean_error(&results.spectra[0], |f| mie(100.0, f));
    // The quadrupole's line is a thousandth of the band wide, and reaches the limit of 10 over (ka)².
    let peak = results.spectra[0]
        .rows
        .iter()
        .filter(|row| size(row.frequency) > 0.4465)
        .map(|row| row.extinction)
        .fold(0.0, f64::max);
    assert!(peak > 0.95 * 10.0 * AREA / 0.447f64.powi(2), "{peak}");
}

#[test]
fn a_weak_body_many_wavelengths_wide_has_its_far_field() {
    let mut study = lit(&ball(2.25), &[frequency(5.0)], 0.01);
    study.set_directions(&[[0.0, 0.0, -1.0], [0.6, 0.0, 0.8]]).unwrap();
    let results = study.run().unwrap();
    assert!(mean_error(&results.spectra[0], |f| mie(2.25, f)) < 0.01);
    let (row, series) = (&results.spectra[0].rows[0], MieSphere::new(2.25.into(), 5.0).unwrap());
    for (index, direction) in [[0.0, 0.0, -1.0], [0.6, 0.0, 0.8]].into_iter().enumerate() {
        let found = 4.0 * PI * row.far_field[index].iter().map(Complex64::norm_sqr).sum::<f64>();
        assert_within(found, AREA * series.bistatic(direction).unwrap(), row.far_field_error[index]);
    }
}

#[test]
fn a_material_line_is_neither_moved_nor_missed() {
    let weak = (1e-5, 30e3, vec![(300e6, 4.696e-3)]);
    let narrow = (1e-3, 1.5e6, vec![(299.25e6, 4.775e-3), (300e6, 5.650e-3), (300.75e6, 4.614e-3)]);
    for (strength, damping, exact) in [weak, narrow] {
        let mut device = ball(4.0);
        device.add_pole(1, Pole::Lorentz { strength, frequency: 300e6, damping }).unwrap();
        let results = lit(&device, &exact.iter().map(|row| row.0).collect::<Vec<_>>(), 0.01).run().unwrap();
        results.spectra[0].rows.iter().zip(exact).for_each(|(row, exact)| assert_within(row.extinction, exact.1, 0.01));
    }
}

#[test]
fn a_lossy_coat_follows_the_series() {
    let mut device = body(&[]);
    let (coat, core) = (device.add_material(3.0, 5e-3).unwrap(), device.add_material(30.0, 0.0).unwrap());
    device.add_shape(Shape::Sphere { centre: [0.0; 3], radius: RADIUS }, coat).unwrap();
    device.add_shape(Shape::Sphere { centre: [0.0; 3], radius: 0.7 * RADIUS }, core).unwrap();
    let results = lit(&device, &[0.5, 0.6, 0.7, 0.75, 0.8, 0.85].map(frequency), 0.02).run().unwrap();
    let coat = |f: f64| Complex64::new(3.0, 5e-3 / (TAU * f * motjvie::EPSILON0));
    assert!(
        mean_error(&results.spectra[0], |f| AREA * coated_extinction(30.0.into(), coat(f), 0.7 * size(f), size(f)))
            < 0.02
    );
}

#[test]
fn a_pair_with_a_narrow_gap_follows_the_t_matrix() {
    let pair = [-1.05, 1.05].map(|x| (Shape::Sphere { centre: [x * RADIUS, 0.0, 0.0], radius: RADIUS }, 14.0));
    // Efficiencies from treams, with 14 orders in each sphere.
    let exact = [(0.6, 2.8817), (0.7, 6.3136), (0.78, 13.850), (0.82, 16.532), (0.9, 13.944), (1.0, 11.114)];
    let results = lit(&body(&pair), &exact.map(|(ka, _)| frequency(ka)), 0.01).run().unwrap();
    for (row, (_, exact)) in results.spectra[0].rows.iter().zip(exact) {
        assert_within(row.extinction, AREA * exact, row.error.min(0.015));
    }
}

/// The quick part of the accuracy suite.
#[test]
fn stated_errors_are_honest_on_random_coated_spheres() {
    let (mut random, mut ratios) = (fastrand::Rng::with_seed(3), Vec::new());
    let mut between = |low: f64, high: f64| low * (high / low).powf(random.f64());
    for _ in 0..6 {
        let (coat, core, share) = (between(2.0, 20.0), between(2.0, 20.0), between(0.5, 0.75));
        let layers = [(RADIUS, coat), (share * RADIUS, core)];
        let device = body(&layers.map(|(radius, matter)| (Shape::Sphere { centre: [0.2; 3], radius }, matter)));
        let frequencies = [2.0, 2.5, 3.0, 3.5, 4.0].map(|inside| frequency(inside / coat.max(core).max(6.0).sqrt()));
        for row in &lit(&device, &frequencies, between(0.005, 0.03)).run().unwrap().spectra[0].rows {
            let ka = size(row.frequency);
            let exact = AREA * coated_extinction(core.into(), coat.into(), share * ka, ka);
            ratios.push((exact / row.extinction - 1.0).abs() / row.error);
        }
    }
    ratios.sort_by(f64::total_cmp);
    assert!(ratios[28] <= 1.0 && ratios[29] < 3.0 && ratios[15] > 0.1, "{ratios:.2?}");
}

#[test]
fn a_tiny_bubble_scatters_as_rayleigh_says() {
    let mut device = ball(1.0);
    device.set_background(1.77).unwrap();
    let row = &lit(&device, &[frequency(1e-4)], 0.01).run().unwrap().spectra[0].rows[0];
    let (contrast, size) = (1.0 / 1.77, 1e-4 * f64::sqrt(1.77));
    assert_within(
        row.scattering,
        AREA * 8.0 / 3.0 * size.powi(4) * f64::powi((contrast - 1.0) / (contrast + 2.0), 2),
        row.error,
    );
}

#[test]
fn an_anisotropic_ellipsoid_has_its_polarisabilities() {
    let (mut device, permittivities, semi_axes) = (body(&[]), [4.0, 12.0, 30.0], [0.1, 0.07, 0.05]);
    let laws = permittivities.map(|permittivity| device.add_material(permittivity, 0.0).unwrap());
    let material = device.add_diagonal_material(laws).unwrap();
    device.add_shape(Shape::Ellipsoid { centre: [0.0; 3], semi_axes }, material).unwrap();
    let mut study = study(&device, [1e-3; 2], 0.01);
    for axis in 0..3 {
        let [polarization, direction] = [axis, (axis + 1) % 3].map(|along| [0, 1, 2].map(|a| f64::from(a == along)));
        study.add_source(Source::PlaneWave { direction, polarization: polarization.map(Complex64::from) }).unwrap();
    }
    let product: f64 = semi_axes.iter().product();
    for (axis, spectrum) in study.run().unwrap().spectra.iter().enumerate() {
        // The depolarising factor, by the trapezoidal rule in the logarithm of the confocal parameter.
        let integrand =
            |s: f64| s / (s + semi_axes[axis].powi(2)) / semi_axes.iter().map(|a| (s + a * a).sqrt()).product::<f64>();
        let factor = 0.5 * product * 0.1 * (-300..200).map(|i| integrand((0.1 * f64::from(i)).exp())).sum::<f64>();
        let exact = 4.0 * PI / 3.0 * product / (1.0 / (permittivities[axis] - 1.0) + factor);
        assert_within((6.0 * PI * spectrum.rows[0].scattering).sqrt() / (1e-3 / RADIUS).powi(2), exact, 0.01);
    }
}
