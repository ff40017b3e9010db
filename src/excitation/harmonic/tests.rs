use super::*;
use crate::phasor::{conjugate, cross, norm_sqr};
use crate::quadrature::gauss_legendre;

const BACKGROUND: f64 = 2.25;
const K: f64 = 3.0;

fn sources() -> Vec<Source> {
    let (i, one) = (Complex64::I, Complex64::ONE);
    let (direction, polarization) = ([0.0, 3.0, -4.0], [5.0 * i, 4.0 * one, 3.0 * one]);
    let (position, moment) = ([0.1, -0.2, 0.5], [one, 2.0 * i, one - i]);
    let sources = [
        Source::PlaneWave { direction, polarization },
        Source::GaussianBeam { focus: position, direction, polarization, waist: 0.4 },
        Source::GaussianBeam { focus: position, direction, polarization, waist: 3.0 },
        Source::ElectricDipole { position, moment },
        Source::MagneticDipole { position, moment },
        Source::CurrentLoop { centre: position, normal: [1.0, 2.0, -2.0], radius: 0.45, current: one + 2.0 * i },
    ];
    sources.iter().map(|source| source.checked().unwrap()).collect()
}

fn mismatch(a: Phasor, b: Phasor) -> f64 {
    (norm_sqr(phasor::add(a, scale(b, -1.0))) / norm_sqr(b)).sqrt()
}

#[test]
fn every_source_obeys_maxwell() {
    let (mut random, z, step) = (fastrand::Rng::with_seed(1), impedance(BACKGROUND), 1e-6);
    for source in sources() {
        let field = IncidentField::new(&source, K, BACKGROUND, Some((2, -0.1)));
        let near = source.points(3).into_iter().map(|point| point.map(|x| x + 0.005));
        for point in near.chain((0..40).map(|_| axes(|_| 3.0 * random.f64() - 1.0))) {
            let slope = |which: usize, of: usize, along: usize| {
                let at = |shift: f64| field.at(axes(|a| point[a] + if a == along { shift } else { 0.0 }))[which][of];
                (at(step) - at(-step)) / (2.0 * step)
            };
            let curl = |f| axes(|a| slope(f, (a + 2) % 3, (a + 1) % 3) - slope(f, (a + 1) % 3, (a + 2) % 3));
            let [e, h] = field.at(point);
            assert!(mismatch(curl(0), scale(h, Complex64::I * K * z)) < 1e-3, "{source:?} at {point:?}");
            assert!(mismatch(curl(1), scale(e, -Complex64::I * K / z)) < 1e-3, "{source:?} at {point:?}");
        }
        let [e, h] = field.at([0.3, 0.2, -0.1]);
        assert!(e[0].norm() + e[1].norm() + z * h[2].norm() < 1e-12 * e[2].norm());
    }
}

#[test]
fn the_power_is_the_flux_through_a_sphere() {
    for (source, ground) in sources()[3..].iter().flat_map(|source| [(source, None), (source, Some((2, 0.0)))]) {
        let field = IncidentField::new(source, K, BACKGROUND, ground);
        let mut flux = 0.0;
        for ((cos, weight), i) in gauss_legendre(30).flat_map(|ring| (0..60).map(move |i| (ring, i))) {
            let (sin, angle) = ((1.0 - cos * cos).sqrt(), TAU * f64::from(i) / 60.0);
            let normal = [sin * angle.cos(), sin * angle.sin(), cos];
            let [e, h] = field.at(normal.map(|x| 3.0 * x));
            flux += 0.5 * phasor::dot(cross(e, conjugate(h)), from_real(normal)).re * 9.0 * weight * TAU / 60.0;
        }
        let share = if ground.is_some() { 0.5 } else { 1.0 };
        assert!((share * flux / field.power() - 1.0).abs() < 1e-7, "{source:?} over {ground:?}");
    }
}

#[test]
fn a_loop_is_a_wire_from_near_and_a_dipole_from_afar() {
    let (centre, normal, radius) = ([0.0; 3], [0.0, 0.0, 1.0], 1e-3);
    let field = |source| IncidentField::new(&source, K, BACKGROUND, None);
    let wire = field(Source::CurrentLoop { centre, normal, radius, current: Complex64::ONE });
    let gap = 1e-7 * radius;
    assert!(mismatch(wire.at([radius, 0.0, gap])[1], from_real([1.0 / (TAU * gap), 0.0, 0.0])) < 1e-5);
    assert!(mismatch(wire.at(centre)[1], from_real([0.0, 0.0, 0.5 / radius])) < 1e-5);
    assert_eq!(wire.at([radius, 0.0, 0.0]), [ZERO; 2]);
    let dipole = field(Source::MagneticDipole { position: centre, moment: scale(from_real(normal), PI * 1e-6) });
    assert!(mismatch(wire.electric([0.5, 0.3, 0.4]), dipole.electric([0.5, 0.3, 0.4])) < 1e-5);
    assert!((wire.power() / dipole.power() - 1.0).abs() < 1e-5);
}

#[test]
fn a_wide_beam_is_the_paraxial_one() {
    for waist in [100.0, 1e7] {
        let (direction, polarization) = ([0.0, 0.0, 1.0], from_real([1.0, 0.0, 0.0]));
        let source = Source::GaussianBeam { focus: [0.0; 3], direction, polarization, waist };
        let field = IncidentField::new(&source, K, BACKGROUND, None);
        for [y, z] in [[0.0, 0.0], [waist, 0.0], [0.5 * waist, 15000.0], [waist, -8000.0]] {
            let spread = Complex64::new(1.0, 2.0 * z / (K * waist * waist));
            let expected = (Complex64::I * K * z - (y / waist).powi(2) / spread).exp() / spread;
            assert!(mismatch(field.electric([0.0, y, z]), scale(polarization, expected)) < 1e-4, "{waist} {y} {z}");
        }
    }
}

#[test]
fn bad_sources_are_refused_by_name() {
    let (along, nan) = ([0.0, 0.0, 1.0], [f64::NAN; 3]);
    let ring = |radius| Source::CurrentLoop { centre: along, normal: [1.0, 0.0, 0.0], radius, current: Complex64::I };
    for (source, word) in [
        (Source::PlaneWave { direction: along, polarization: from_real(along) }, "not normal"),
        (Source::PlaneWave { direction: along, polarization: from_real([1.0, 0.0, 0.0]) }, "beneath"),
        (Source::ElectricDipole { position: nan, moment: from_real(along) }, "position"),
        (Source::MagneticDipole { position: along, moment: ZERO }, "moment"),
        (ring(-1.0), "radius"),
        (ring(1.5), "above the plane"),
        (ring(1e4), "wavelengths"),
    ] {
        let error = source.checked().and_then(|source| source.check_setting(K, Some((2, 0.0)))).unwrap_err();
        assert!(error.to_string().contains(word), "{error}");
    }
}
