//! The static response of bodies with edges, seams, holes and neighbours, wherever they lie on the grid.

use std::f64::consts::TAU;

use motjvie::{Scenario, VoxelProperty};

use crate::common::{assert_within, misfit, per_voxel};
use crate::statics::*;

fn prism(corners: &[[f64; 2]], centre: [f64; 3]) -> Scenario {
    let mut scenario = stage(11, 1);
    let material = scenario.add_material(38.0, 0.0).unwrap();
    scenario.add_prism(&corners.iter().map(|c| c.map(|x| x * UNIT)).collect::<Vec<_>>(), 8.0 * UNIT, material).unwrap();
    scenario.translate_shape(metres(centre)).unwrap();
    scenario
}

fn regular(sides: u8, radius: f64, centre: [f64; 3]) -> Scenario {
    let angles = (0..sides).map(|i| TAU * f64::from(i) / f64::from(sides));
    prism(&angles.map(|angle| [radius * angle.cos(), radius * angle.sin()]).collect::<Vec<_>>(), centre)
}

fn ell(centre: [f64; 3]) -> Scenario {
    prism(&[[-8.0, -8.0], [8.0, -8.0], [8.0, 0.0], [0.0, 0.0], [0.0, 8.0], [-8.0, 8.0]], centre)
}

fn turned_cube(centre: [f64; 3], angle: f64) -> Scenario {
    let mut scenario = filled(stage(10, 1), &[(block(centre, [10.0; 3]), 38.0)]);
    scenario.rotate_shape([1.0, 2.0, 3.0], angle, metres(centre)).unwrap();
    scenario
}

/// The references, along x and z, are from voxels a third the size.
#[test]
fn bodies_with_edges_are_within_one_per_cent() {
    type Build = fn([f64; 3]) -> Scenario;
    let bodies: [(Build, [f64; 2]); 6] = [
        (|at| regular(6, 8.0, at), [4898.0, 3183.4]),
        (|at| regular(3, 9.2, at), [3668.9, 2525.7]),
        (ell, [6867.4, 3765.8]),
        (|at| filled(stage(9, 1), &[(disc(at, 8.0, 6.0), 38.0), (disc(at, 4.0, 6.0), 1.0)]), [4748.9, 2214.2]),
        (|at| filled(stage(9, 1), &[(disc(at, 8.0, 7.0), 38.0)]), [5602.2, 2966.6]),
        (|at| turned_cube(at, 0.7), [3267.9; 2]),
    ];
    for (seed, (build, references)) in (10..).zip(bodies) {
        for centre in shifts(seed, 3) {
            for (direction, reference) in [X, Z].into_iter().zip(references) {
                assert_within(polarisability(&build(centre), direction), reference, 0.01);
            }
        }
    }
}

#[test]
fn a_thin_plate_has_its_thickness_wherever_it_lies() {
    for thickness in [0.5, 1.0] {
        let plate = |centre, fine| filled(stage(9, fine), &[(block(centre, [16.0, 16.0, thickness]), 100.0)]);
        let reference = polarisability(&plate([0.0, 0.0, 0.5 * thickness], 4), Z);
        shifts(7, 4).into_iter().for_each(|at| assert_within(polarisability(&plate(at, 1), Z), reference, 0.1));
    }
}

#[test]
fn seams_overlaps_and_flush_holes_leave_no_trace() {
    for centre in [[0.0; 3]].into_iter().chain(shifts(3, 2)) {
        let (at, expected) = (|x, y| plus(centre, [x, y, 0.0], 1.0), polarisability(&ell(centre), X));
        let foot = (block(at(0.0, -4.0), [16.0, 8.0, 8.0]), 38.0);
        for parts in [
            [foot, (block(at(-4.0, 4.0), [8.0; 3]), 38.0)],
            [foot, (block(at(-4.0, 0.0), [8.0, 16.0, 8.0]), 38.0)],
            [foot, (block(at(-4.0, 4.0), [8.0; 3]), 38.0 + 1e-6)],
            [(block(centre, [16.0, 16.0, 8.0]), 38.0), (block(at(4.0, 4.0), [8.0; 3]), 1.0)],
        ] {
            assert_within(polarisability(&filled(stage(9, 1), &parts), X), expected, 0.004);
        }
    }
}

#[test]
fn a_pair_of_spheres_matches_the_multipole_series_along_any_direction() {
    for (centre, direction) in shifts(4, 6).into_iter().zip(shifts(5, 6)) {
        let direction = direction.map(|x| x / direction.iter().map(|x| x * x).sum::<f64>().sqrt());
        let pair = [-5.4, 5.4].map(|length| (ball(plus(centre, direction, length), 5.0), 100.0));
        assert_within(polarisability(&filled(stage(12, 1), &pair), direction), dimer(5.0, 0.8, 100.0), 0.02);
    }
}

/// A host of ε = 1.02 does not change the pair's own response by 1 %.
#[test]
fn a_pair_stays_apart_within_a_host_that_joins_it() {
    let (host, pair) =
        ((block([0.3; 3], [24.0, 13.0, 13.0]), 1.02), [-5.1, 5.7].map(|x| (ball([x, 0.2, 0.4], 5.0), 102.0)));
    let alone = polarisability(&filled(stage(13, 1), &[host]), X);
    let both = polarisability(&filled(stage(13, 1), &[host, pair[0], pair[1]]), X);
    assert_within(both - alone, 1.02 * dimer(5.0, 0.8, 100.0), 0.03);
}

#[test]
fn the_response_is_continuous_under_shifts_and_turns() {
    let scenes: [fn([f64; 3], f64) -> Scenario; 3] = [
        turned_cube,
        |at, _| filled(stage(7, 1), &[(block(at, [7.0, 6.0, 5.0]), 38.0), (ball(plus(at, X, 3.0), 2.7), 1.0)]),
        |at, _| filled(stage(8, 1), &[(disc(at, 5.0, 4.0), 38.0), (disc(plus(at, Z, -4.0), 3.0, 4.0), 4.0)]),
    ];
    for (seed, build) in (20..).zip(scenes) {
        // Each sweep passes through the places where faces meet the nodes, and the middles of the edges.
        let direction = shifts(seed, 1)[0].map(|x| 0.5 + x);
        for middle in [[0.0; 3], [0.5; 3], shifts(seed + 10, 1)[0]] {
            let response = |step: i32| {
                let length = 0.002 * f64::from(step);
                polarisability(&build(plus(middle, direction, length), 0.3 * length), X)
            };
            let values: Vec<f64> = (-4..=4).map(response).collect();
            values.windows(2).for_each(|pair| assert_within(pair[1], pair[0], 0.003));
        }
    }
}

#[test]
fn a_symmetric_scene_has_symmetric_fills_and_currents() {
    let pair = [-3.3, 3.3].map(|x| (ball([x, 0.0, 0.0], 3.0), 38.0));
    let parts = [(block([0.0; 3], [9.0, 4.6, 3.4]), 4.0), pair[0], pair[1], (disc([0.0; 3], 1.2, 9.0), 1.0)];
    let mut solver = resting(&filled(stage(7, 1), &parts));
    respond(&mut solver, Z);
    let along_z: Vec<f64> = read(&solver, motjvie::Quantity::Current).chunks(3).map(|vector| vector[2]).collect();
    for (values, most) in [(voxels(&solver, VoxelProperty::Fill), 1e-7), (along_z, 1e-4)] {
        for axis in 0..3 {
            let mirrored = per_voxel([14; 3], |mut voxel| {
                voxel[axis] = 13 - voxel[axis];
                values[voxel[0] + 14 * voxel[1] + 196 * voxel[2]]
            });
            assert!(misfit(&mirrored, &values) < most, "{:e} about axis {axis}", misfit(&mirrored, &values));
        }
    }
}

#[test]
fn a_diagonal_ellipsoid_matches_the_closed_form() {
    let (semi_axes, permittivities) = ([8.0, 5.5, 6.5], [38.0, 1.0, 6.0]);
    let mut scenario = stage(9, 1);
    let along = permittivities.map(|permittivity| scenario.add_material(permittivity, 0.0).unwrap());
    let material = scenario.add_diagonal_material(along).unwrap();
    let shape = motjvie::Shape::Ellipsoid { centre: metres([0.3, 0.6, 0.2]), semi_axes: metres(semi_axes) };
    scenario.add_shape(shape, material).unwrap();
    for (axis, direction) in [(0, X), (2, Z)] {
        assert_within(polarisability(&scenario, direction), ellipsoid(semi_axes, axis, permittivities[axis]), 0.01);
    }
    assert_eq!(polarisability(&scenario, [0.0, 1.0, 0.0]), 0.0);
}

#[test]
fn a_shape_that_continues_a_voxel_array_joins_it() {
    let whole = filled(stage(7, 1), &[(block([0.15, 0.0, 0.0], [12.3, 8.0, 8.0]), 38.0)]);
    let mut joined = filled(stage(7, 1), &[(block([2.9, 0.0, 0.0], [6.8, 8.0, 8.0]), 38.0)]);
    let is_filled = |[x, y, z]: [usize; 3]| (1..7).contains(&x) && (3..11).contains(&y) && (3..11).contains(&z);
    joined.set_permittivity(&per_voxel([14; 3], |voxel| if is_filled(voxel) { 38.0 } else { 1.0 })).unwrap();
    assert_within(polarisability(&joined, X), polarisability(&whole, X), 0.005);
}
