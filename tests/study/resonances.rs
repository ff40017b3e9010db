use std::f64::consts::PI;

use motjvie::analysis::{MieMode, mie_pole};
use motjvie::{Mode, Shape, Study, StudyResults};

use crate::common::{assert_within, frequency};
use crate::devices::{RADIUS, ball, body, puck, study};

/// Each pole of a sphere between two values of `ka` with a Q above 3: its frequency, Q, order and family.
fn mie_poles(permittivity: f64, [low, high]: [f64; 2]) -> Vec<(f64, f64, usize, MieMode)> {
    let kinds =
        [MieMode::Magnetic, MieMode::Electric].into_iter().flat_map(|mode| (1..8).map(move |order| (mode, order)));
    let poles = kinds.flat_map(|(mode, order)| {
        (1..4).filter_map(move |index| Some((mie_pole(permittivity, mode, order, index).ok()?, order, mode)))
    });
    let poles = poles.filter(|(pole, ..)| (low..high).contains(&pole.ka) && pole.q > 3.0);
    poles.map(|(pole, order, mode)| (frequency(pole.ka), pole.q, order, mode)).collect()
}

fn assert_matches_mie(
    results: &StudyResults,
    poles: &[(f64, f64, usize, MieMode)],
    members: impl Fn(usize, MieMode) -> usize,
) {
    assert_eq!(results.resonances.len(), poles.len(), "{results:#?} for {poles:?}");
    assert!(!results.flags.any() && results.warnings.is_empty(), "{:?}", results.warnings);
    for (exact, q, order, family) in poles {
        let distance = |mode: &Mode| (mode.frequency / exact).ln().abs() + 0.01 * (mode.q / q).ln().abs();
        let mode = results.resonances.iter().min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap();
        assert_eq!(mode.multiplicity, members(*order, *family), "{mode:?}");
        assert_within(mode.frequency, *exact, mode.frequency_error);
        assert_within(mode.q, *q, mode.q_error.min(0.03));
        assert!(mode.multipoles[order - 1][usize::from(*family == MieMode::Magnetic)] > 0.95, "{mode:?}");
    }
}

#[test]
fn a_sphere_has_every_mie_pole_and_no_other() {
    for (permittivity, inside) in [(12.0, [2.5, 5.2]), (100.0, [2.5, 5.0]), (1000.0, [2.5, 5.0f64])] {
        let sizes = inside.map(|size| size / f64::sqrt(permittivity));
        let results = study(&ball(permittivity), sizes, 1e-3).run().unwrap();
        assert_matches_mie(&results, &mie_poles(permittivity, sizes), |order, _| 2 * order + 1);
        assert!(results.resonances.iter().all(|mode| mode.frequency_error <= 1e-3 && mode.q_absorption.is_infinite()));
    }
}

#[test]
fn symmetry_and_threads_change_nothing() {
    let mut study = study(&ball(40.0), [0.4, 0.75], 0.01);
    let with = study.run().unwrap();
    study.set_threads(2).unwrap();
    assert_eq!(study.run().unwrap().resonances, with.resonances);
    study.set_symmetry(false);
    let without = study.run().unwrap();
    assert_matches_mie(&without, &mie_poles(40.0, [0.4, 0.75]), |order, _| 2 * order + 1);
    for (a, b) in with.resonances.iter().zip(&without.resonances) {
        assert_within(a.frequency, b.frequency, 3e-4);
        assert!(!a.parities[0].contains(&0) && b.parities[0] == [0; 3]);
    }
}

#[test]
fn the_puck_has_its_published_modes() {
    let mut study = Study::new(&puck(), [4e9, 8e9]).unwrap();
    study.set_accuracy(2e-3).unwrap();
    let results = study.run().unwrap();
    // Published values, from a method that is good to about 1 %.
    let published = [(4.829e9, 45.8, 1), (6.333e9, 30.7, 2), (6.638e9, 52.1, 2), (7.524e9, 76.8, 1)];
    for (mode, (frequency, q, multiplicity)) in results.resonances.iter().zip(published) {
        assert_within(mode.frequency, frequency, 0.01);
        assert_within(mode.q, q, 0.12);
        assert_eq!(mode.multiplicity, multiplicity);
    }
    assert_eq!(results.resonances[0].character(), "magnetic dipole");
    assert!(results.resonances.len() >= 4 && !results.flags.any());
}

#[test]
fn loss_splits_into_radiation_and_absorption() {
    let mut device = body(&[]);
    let (exact, conductivity) = (mie_pole(100.0, MieMode::Magnetic, 1, 1).unwrap(), 4e-3);
    let material = device.add_material(100.0, conductivity).unwrap();
    device.add_shape(Shape::Sphere { centre: [0.0; 3], radius: RADIUS }, material).unwrap();
    let mode = &study(&device, [0.25, 0.38], 3e-3).run().unwrap().resonances[0];
    // To first order, absorption follows from how the lossless pole moves with the permittivity.
    let filling = -2.0 * (mie_pole(101.0, MieMode::Magnetic, 1, 1).unwrap().ka / exact.ka).ln() / 1.01f64.ln();
    let tangent = conductivity / (2.0 * PI * mode.frequency * motjvie::EPSILON0 * 100.0);
    assert_within(mode.q_radiation, exact.q, 0.02);
    assert_within(mode.q_absorption, 1.0 / (filling * tangent), 0.02);
}

#[test]
fn a_hemisphere_on_the_ground_has_the_modes_that_the_plane_allows() {
    let mut device = ball(40.0);
    device.set_ground(2, 0.013).unwrap();
    let results = study(&device, [0.4, 0.75], 2e-3).run().unwrap();
    // The plane keeps the patterns whose charges are odd: l of an electric multipole's, and l + 1 of a magnetic one's.
    assert_matches_mie(&results, &mie_poles(40.0, [0.4, 0.75]), |order, family| {
        order + usize::from(family == MieMode::Magnetic)
    });
    assert!(results.resonances.iter().all(|mode| mode.frequency_error <= 2e-3 && mode.parities[0][2] == -1));
}

#[test]
fn a_fine_mesh_rings_like_the_sphere_of_its_volume() {
    let (rings, spokes) = (40u32, 80u32);
    let vertex = |index: u32| {
        let (polar, azimuth) = (
            PI * f64::from(index / spokes) / f64::from(rings),
            2.0 * PI * f64::from(index % spokes) / f64::from(spokes),
        );
        [polar.sin() * azimuth.cos(), polar.sin() * azimuth.sin(), polar.cos()]
    };
    let corners = |index: u32| [0, 1].map(|step| index - index % spokes + (index + step) % spokes);
    let triangles: Vec<[u32; 3]> =
        (0..rings * spokes).map(corners).flat_map(|[a, b]| [[a, a + spokes, b + spokes], [a, b + spokes, b]]).collect();
    let cone = |triangle: &[u32; 3]| {
        let [a, b, c] = triangle.map(vertex);
        (0..3).map(|i| a[i] * (b[(i + 1) % 3] * c[(i + 2) % 3] - b[(i + 2) % 3] * c[(i + 1) % 3]) / 6.0).sum::<f64>()
    };
    let scale = RADIUS * (4.0 * PI / 3.0 / triangles.iter().map(cone).sum::<f64>()).cbrt();
    let vertices: Vec<_> = (0..(rings + 1) * spokes).map(|index| vertex(index).map(|x| scale * x)).collect();
    let mut device = body(&[]);
    let material = device.add_material(40.0, 0.0).unwrap();
    device.add_mesh(&vertices, &triangles, material).unwrap();
    let results = study(&device, [0.4, 0.75], 2e-3).run().unwrap();
    let poles = mie_poles(40.0, [0.4, 0.75]);
    assert_eq!(results.resonances.iter().map(|mode| mode.multiplicity).sum::<usize>(), 11);
    for mode in &results.resonances {
        assert!(poles.iter().any(|pole| (mode.frequency / pole.0 - 1.0).abs() < 1e-3), "{mode:?}");
    }
}
