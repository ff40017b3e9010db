//! Scenes on which release 1.0 was far off without a warning.

use motjvie::analysis::MieSphere;
use motjvie::{C0, GaussianPlaneWave, Pole, Quantity, Scenario, Shape, Solver, VoxelProperty};

use crate::common::{assert_within, efficiencies, frequency, pulse, sphere};
use crate::statics::*;

/// The scattering cross section at a frequency far below the body's first resonance, from a march.
fn scattering(mut scenario: Scenario, frequency: f64) -> f64 {
    let width = 1.5 / frequency;
    scenario.set_time_step(40.0 * UNIT / C0).unwrap();
    scenario.set_tolerance(1e-7).unwrap();
    scenario.add_excitation(GaussianPlaneWave::new(Z, X, 1.0, width, 1.005 * width).unwrap());
    scenario.set_frequencies(&[frequency]).unwrap();
    let mut solver = Solver::new(&scenario).unwrap();
    assert!(solver.run_until_decayed(1e-5, 600).unwrap());
    assert_eq!(solver.warnings(), []);
    solver.cross_sections(0).unwrap().0.scattering
}

#[test]
fn two_spheres_do_not_fuse_across_a_narrow_gap() {
    let pair = [-5.4, 5.4].map(|x| (ball([x, 0.0, 0.0], 5.0), 100.0));
    assert_within(scattering(filled(stage(11, 1), &pair), 1e7), 1.614e-9, 0.04);
}

/// The reference is from voxels a quarter the size, on which all faces lie.
#[test]
fn two_boxes_do_not_fuse_across_a_narrow_gap() {
    let pair = [-2.25, 2.25].map(|x| (block([x, 0.0, 0.0], [4.0; 3]), 100.0));
    assert_within(scattering(filled(stage(6, 1), &pair), 9_542_690.318), 3.29e-11, 0.08);
}

#[test]
fn a_small_lossy_sphere_matches_mie() {
    let mut scenario = stage(4, 1);
    let tissue = scenario.add_material(50.0, 0.6).unwrap();
    scenario.add_shape(ball([0.0; 3], 3.5), tissue).unwrap();
    assert_within(scattering(scenario, 1e7), 2.971e-11, 0.03);
}

/// The reference is from voxels of half the size, on which all faces lie.
#[test]
fn a_trace_of_loss_does_not_move_an_interface() {
    let run = |conductivities: [f64; 2]| {
        let mut scenario = stage(5, 1);
        for ((permittivity, length), conductivity) in [(100.0, 10.0), (2.0, 3.0)].into_iter().zip(conductivities) {
            let material = scenario.add_material(permittivity, conductivity).unwrap();
            scenario.add_shape(block([0.0; 3], [length, 6.0, 6.0]), material).unwrap();
        }
        scattering(scenario, 1e7)
    };
    let lossless = run([0.0; 2]);
    assert_within(lossless, 9.726e-11, 0.06);
    assert_within(run([1e-7, 0.0]), lossless, 1e-4);
    assert_within(run([0.0, 1e-9]), lossless, 1e-4);
}

#[test]
fn the_field_in_a_small_sphere_is_uniform_up_to_its_surface() {
    for centre in [[0.0; 3]].into_iter().chain(shifts(1, 2)) {
        let mut solver = resting(&filled(stage(9, 1), &[(ball(centre, 8.0), 100.0)]));
        respond(&mut solver, X);
        let (field, fills) = (read(&solver, Quantity::Field), voxels(&solver, VoxelProperty::Fill));
        assert!(fills.iter().any(|fill| (1e-9..0.01).contains(fill)));
        for (field, _) in field.chunks(3).zip(fills).filter(|(_, fill)| *fill > 0.0) {
            assert_within(field.iter().map(|e| e * e).sum::<f64>().sqrt(), 3.0 / 102.0, 0.1);
        }
    }
}

#[test]
fn a_weak_backscatter_is_flagged_with_its_likely_error() {
    let mut scenario = sphere(16, 2.0, 0.0);
    scenario.add_excitation(pulse(0.377, 0.577));
    scenario.set_tolerance(1e-7).unwrap();
    scenario.set_frequencies(&[frequency(2.0)]).unwrap();
    let mut solver = Solver::new(&scenario).unwrap();
    assert!(solver.run_until_decayed(1e-4, 3000).unwrap());
    assert!(!solver.radar_cross_section(0, &[Z]).unwrap().1.any());
    let (areas, flags) = solver.radar_cross_section(0, &[[0.0, 0.0, -1.0]]).unwrap();
    let message = solver.warnings().pop().unwrap().message;
    let likely: f64 = message.split_once("about ").unwrap().1.split_once(" %").unwrap().0.parse().unwrap();
    let error = 100.0 * (areas[0] / 4.205e-3 - 1.0).abs();
    assert!(flags.coarse_grid && error <= likely && likely < 2.0 * error, "{error} and {message}");
}

#[test]
fn slivers_of_metal_add_no_plasmons_below_the_true_one() {
    let (mut scenario, sizes) = (sphere(16, 1.0, 0.0), [0.2, 0.23, 0.26, 0.29, 0.32, 0.35, 0.38]);
    scenario.add_pole(1, Pole::Drude { plasma_frequency: frequency(0.9), damping: frequency(0.018) }).unwrap();
    scenario.set_time_step(0.05 / C0).unwrap();
    scenario.set_tolerance(1e-6).unwrap();
    scenario.add_excitation(pulse(3.0, 3.0));
    for (ka, [extinction, ..]) in sizes.into_iter().zip(efficiencies(&mut scenario, &sizes, 3e-4).1) {
        let permittivity = scenario.material_permittivity(1, frequency(ka)).unwrap()[0];
        assert_within(extinction, MieSphere::new(permittivity, ka).unwrap().efficiencies().extinction, 0.1);
    }
}

#[test]
fn flat_spheroids_three_voxels_thick_match_the_closed_form() {
    for (centre, width) in shifts(2, 4).into_iter().zip([4.0, 5.0, 6.5, 8.0]) {
        let shape = Shape::Ellipsoid { centre: metres(centre), semi_axes: metres([width, width, 1.5]) };
        for (axis, direction) in [(0, X), (2, Z)] {
            let found = polarisability(&filled(stage(10, 1), &[(shape, 50.0)]), direction);
            assert_within(found, ellipsoid([width, width, 1.5], axis, 50.0), 0.03);
        }
    }
}
