//! A conducting plane, against the body and its mirror image in free space.

use motjvie::{C0, ErrorKind, GaussianPlaneWave, Quantity, Scenario, Scheme, Shape, Solver, Trace};

use crate::common::{assert_refused, assert_within, marched, misfit};
use crate::statics::*;

fn grounded(axis: usize, shapes: &[(Shape, f64)]) -> Scenario {
    let mut scenario = filled(stage(12, 1), shapes);
    scenario.set_ground(axis, 0.0).unwrap();
    scenario
}

/// The plane doubles a normal field, and the moment is that of body and image.
#[test]
fn a_body_on_the_plane_has_no_surface_there_and_one_above_it_has() {
    let hemisphere = grounded(2, &[(ball([0.3, 0.4, 0.0], 8.0), 2.0), (ball([0.3, 0.4, 0.0], 5.6), 100.0)]);
    assert_within(polarisability(&hemisphere, Z), 2.0 * coated([100.0, 5.6], [2.0, 8.0]), 0.005);
    let (puck, doubled) = (disc([0.3, 0.4, 2.15], 6.0, 4.3), disc([0.3, 0.4, 0.0], 6.0, 8.6));
    let free = polarisability(&filled(stage(12, 1), &[(doubled, 38.0)]), Z);
    assert_within(polarisability(&grounded(2, &[(puck, 38.0)]), Z), 2.0 * free, 0.003);
    for gap in [0.3, 0.8, 1.7] {
        let raised = grounded(0, &[(ball([5.0 + gap, 0.3, 0.4], 5.0), 100.0)]);
        assert_within(polarisability(&raised, X), 2.0 * dimer(5.0, 2.0 * gap, 100.0), 0.02);
        assert_eq!(Solver::new(&raised).unwrap().warnings(), []);
    }
}

#[test]
fn a_gap_or_a_spacer_under_a_block_acts_as_between_it_and_its_image() {
    for (gap, spacer) in [(0.25, 1.0), (0.5, 1.0), (0.75, 1.0), (0.5, 2.0)] {
        let [above, below] = [1.0, -1.0].map(|side| (block([0.0, 0.0, side * (2.0 + gap)], [4.0; 3]), 38.0));
        let spacer = (block([0.0; 3], [4.0, 4.0, 2.0 * gap + 1.0]), spacer);
        let free = polarisability(&filled(stage(6, 1), &[spacer, above, below]), Z);
        assert_within(polarisability(&grounded(2, &[spacer, above]), Z), 2.0 * free, 0.05);
    }
    let warnings = Solver::new(&grounded(2, &[(block([0.0, 0.0, 2.05], [4.0; 3]), 38.0)])).unwrap().warnings();
    assert!(warnings[0].message.starts_with("a gap"), "{warnings:?}");
}

#[test]
fn a_wave_comes_with_its_reflection() {
    let wave = |up: f64| {
        let (direction, polarization) = ([2.0, 3.0 * up, 6.0], [-3.0 * up, 6.0, -2.0 * up]);
        GaussianPlaneWave::new(direction, polarization, 1.0, 0.4 / C0, 0.5 / C0).unwrap()
    };
    let build = |has_ground: bool| {
        let mut scenario = stage(4, 1);
        let material = scenario.add_material(6.0, 0.1).unwrap();
        scenario.add_shape(ball([0.3, 0.0, 0.2], 3.5), material).unwrap();
        scenario.add_probe(metres([0.5, 1.2, 0.7])).unwrap();
        scenario.add_scattered_probe(metres([9.0, 5.0, 3.0])).unwrap();
        scenario.set_frequencies(&[8e8]).unwrap();
        scenario.add_excitation(wave(-1.0));
        if has_ground {
            scenario.set_ground(1, 0.0).unwrap()
        } else {
            scenario.add_excitation(wave(1.0))
        }
        marched(&scenario, 60)
    };
    let (mut half, free) = (build(true), build(false));
    for trace in [Trace::Field(0), Trace::Field(1)] {
        let [found, expected] = [&half, &free].map(|solver| solver.trace(trace).unwrap().concat());
        assert!(misfit(&found, &expected) < 1e-6, "{trace}: {:e}", misfit(&found, &expected));
    }
    let above =
        read(&free, Quantity::Current).into_iter().enumerate().map(|(i, j)| if i / 24 % 8 < 4 { 0.0 } else { j });
    assert!(misfit(&read(&half, Quantity::Current), &above.collect::<Vec<_>>()) < 1e-6);
    assert!(half.run_until_decayed(1e-5, 3000).unwrap());
    let areas = half.cross_sections(0).unwrap().0;
    assert_within(areas.scattering + areas.absorption, areas.extinction, 0.02);
    assert_eq!(half.radar_cross_section(0, &[[0.0, -1.0, 0.0]]).unwrap().0, [0.0]);
}

#[test]
fn what_a_plane_cannot_serve_is_refused() {
    type Change = fn(&mut Scenario);
    let changes: [(&str, Change); 5] = [
        ("between two layers", |scenario| scenario.set_ground(2, 0.5 * UNIT).unwrap()),
        ("above the ground plane", |scenario| scenario.set_ground(2, 5.0 * UNIT).unwrap()),
        ("staggered", |scenario| scenario.set_scheme(Scheme::Galerkin)),
        ("beneath", |scenario| scenario.add_excitation(crate::common::pulse(1.0, 2.0))),
        ("beneath", |scenario| assert_eq!(scenario.add_probe(metres([0.0, 0.0, -1.0])).unwrap(), 0)),
    ];
    for (words, change) in changes {
        let mut scenario = grounded(2, &[(ball([0.0; 3], 3.0), 4.0)]);
        change(&mut scenario);
        assert_refused(Solver::new(&scenario), ErrorKind::InvalidArgument, &[words]);
    }
    assert_refused(stage(2, 1).set_ground(3, 0.0), ErrorKind::InvalidArgument, &["axis 3"]);
}

#[test]
fn a_sphere_that_rests_on_the_plane_draws_a_warning() {
    let warnings = |shape| Solver::new(&grounded(2, &[(shape, 38.0)])).unwrap().warnings();
    let resting = warnings(ball([0.3, 0.4, 4.0], 4.0));
    assert!(resting.len() == 1 && resting[0].message.starts_with("a point contact"), "{resting:?}");
    for standing in [ball([0.3, 0.4, 3.0], 4.0), disc([0.3, 0.4, 2.0], 3.0, 4.0), block([0.0, 0.0, 2.0], [4.0; 3])] {
        assert_eq!(warnings(standing), []);
    }
}
