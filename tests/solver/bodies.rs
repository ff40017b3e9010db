//! How shapes, arrays and materials land on the grid.

use std::f64::consts::PI;

use motjvie::{C0, EPSILON0, GaussianPlaneWave, Pole, Quantity, Scenario, Scheme, Shape, Solver, VoxelProperty};

use crate::common::*;

fn property(solver: &Solver, property: VoxelProperty) -> Vec<f64> {
    let mut values = vec![0.0; solver.shape().iter().product()];
    solver.read_voxels(property, &mut values).unwrap();
    values
}

#[test]
fn shapes_have_their_volumes() {
    let centre = [0.003, -0.002, 0.001];
    let shapes = [
        (Shape::Sphere { centre, radius: 0.09 }, 4.0 / 3.0 * PI * 0.09f64.powi(3)),
        (Shape::Ellipsoid { centre, semi_axes: [0.1, 0.05, 0.07] }, 4.0 / 3.0 * PI * 3.5e-4),
        (Shape::Box { centre, size: [0.171, 0.083, 0.127] }, 0.171 * 0.083 * 0.127),
        (Shape::Cylinder { centre, axis: [1.0, 2.0, -2.0], radius: 0.05, length: 0.12 }, PI * 0.0025 * 0.12),
    ];
    for (shape, volume) in shapes {
        let mut scenario = stage(20);
        let material = scenario.add_material(5.0, 0.0).unwrap();
        scenario.add_shape(shape, material).unwrap();
        assert_within(
            1e-6 * property(&Solver::new(&scenario).unwrap(), VoxelProperty::Fill).iter().sum::<f64>(),
            volume,
            0.01,
        );
    }
}

#[test]
fn galerkin_samples_centres_and_later_shapes_cover_earlier_ones() {
    let mut scenario = Scenario::new([7, 6, 5], [1.0, 1.5, 2.0]).unwrap();
    let [glass, ceramic] = [4.0, 30.0].map(|permittivity| scenario.add_material(permittivity, 0.0).unwrap());
    scenario.set_permittivity(&[2.0; 210]).unwrap();
    scenario.set_material_numbers(&per_voxel([7, 6, 5], |[x, ..]| if x == 0 { ceramic } else { 0 })).unwrap();
    let balls = [([3.0, 4.0, 5.0], 3.7, glass), ([4.0, 5.0, 5.0], 2.2, ceramic), ([2.0, 2.0, 3.0], 1.4, 0)];
    balls.iter().for_each(|(centre, radius, material)| {
        scenario.add_shape(Shape::Sphere { centre: *centre, radius: *radius }, *material).unwrap()
    });
    let expected = per_voxel([7, 6, 5], |[x, y, z]| {
        let point = [x as f64 + 0.5, 1.5 * y as f64 + 0.75, 2.0 * z as f64 + 1.0];
        let top = balls
            .iter()
            .rev()
            .find(|(centre, radius, _)| (0..3).map(|a| (point[a] - centre[a]).powi(2)).sum::<f64>() < radius * radius);
        f64::from(top.map_or(if x == 0 { ceramic } else { -1 }, |ball| ball.2))
    });
    let solver = Solver::new(&scenario).unwrap();
    assert_eq!(property(&solver, VoxelProperty::Material), expected);
    assert_eq!(
        property(&solver, VoxelProperty::Permittivity),
        expected.iter().map(|number| [2.0, 1.0, 4.0, 30.0][(number + 1.0) as usize]).collect::<Vec<_>>()
    );
}

/// A lossy box of 4 × 5 × 3 voxels from `corner`, described in one of three ways, and its current in its own voxels.
fn box_current(scheme: Scheme, shape: [usize; 3], corner: [usize; 3], way: usize) -> Vec<f64> {
    let mut scenario = Scenario::new(shape, [0.01; 3]).unwrap();
    scenario.set_scheme(scheme);
    scenario.set_origin(corner.map(|n| -0.01 * n as f64)).unwrap();
    scenario.set_tolerance(1e-13).unwrap();
    scenario.add_excitation(oblique_pulse(0.3, 0.4));
    let material = scenario.add_material(20.0, 0.1).unwrap();
    let inside = per_voxel(shape, |voxel| (0..3).all(|a| (corner[a]..corner[a] + [4, 5, 3][a]).contains(&voxel[a])));
    match way {
        0 => {
            scenario.set_material_numbers(&inside.iter().map(|inside| i32::from(*inside)).collect::<Vec<_>>()).unwrap()
        }
        1 => {
            scenario.add_shape(Shape::Box { centre: [0.02, 0.025, 0.015], size: [0.04, 0.05, 0.03] }, material).unwrap()
        }
        _ => scenario.add_shape(Shape::Sphere { centre: [0.0; 3], radius: 1.0 }, material).unwrap(),
    }
    current(&marched(&scenario, 80))
        .chunks(3)
        .zip(inside)
        .filter(|(_, inside)| *inside)
        .flat_map(|(vector, _)| vector.to_vec())
        .collect()
}

#[test]
fn padding_changes_nothing_and_the_way_of_describing_a_box_little() {
    for scheme in [Scheme::Galerkin, Scheme::Staggered] {
        let [array, shape] = [0, 1].map(|way| box_current(scheme, [4, 5, 3], [0; 3], way));
        // On edges, shapes and arrays have surface terms of their own.
        assert!(
            misfit(&shape, &array) < if scheme == Scheme::Galerkin { 1e-10 } else { 0.05 },
            "{}",
            misfit(&shape, &array)
        );
        for (size, corner, way) in [([9, 6, 11], [3, 0, 5], 0), ([9, 6, 11], [3, 1, 5], 1), ([4, 5, 3], [0; 3], 2)] {
            assert!(
                misfit(&box_current(scheme, size, corner, way), if way == 0 { &array } else { &shape }) < 1e-10,
                "{scheme:?}, way {way} at {corner:?}"
            );
        }
    }
}

#[test]
fn a_distance_field_gives_the_shape_that_it_samples() {
    let run = |mut scenario: Scenario| {
        scenario.add_excitation(pulse(1.5, 1.8));
        efficiencies(&mut scenario, &[0.7], 1e-4).1[0][0]
    };
    let expected = run(sphere(12, 6.0, 0.02));
    for per_metre in [1.0, 1000.0] {
        let mut sampled = stage(12);
        let material = sampled.add_material(6.0, 0.02).unwrap();
        let radius = |node: [usize; 3]| node.iter().map(|n| ((*n as f64 - 7.0) / 60.0).powi(2)).sum::<f64>().sqrt();
        sampled.add_distance_field(&per_voxel([15; 3], |node| per_metre * (radius(node) - 0.1)), material).unwrap();
        assert_within(run(sampled), expected, 0.003);
    }
}

#[test]
fn an_endless_shape_is_what_the_grid_holds_of_it() {
    let run = |length: f64| {
        let mut scenario = stage(4);
        let material = scenario.add_material(4.0, 0.02).unwrap();
        scenario.add_shape(Shape::Box { centre: [0.0; 3], size: [0.2, 0.2, length] }, material).unwrap();
        scenario.add_excitation(pulse(3.0, 3.5));
        efficiencies(&mut scenario, &[0.4], 1e-5).1[0]
    };
    assert!(misfit(&run(1e20), &run(0.3)) < 1e-6);
}

#[test]
fn the_background_in_single_precision_is_the_background() {
    for background in [1.33, 1.77] {
        let mut scenario = Scenario::new([3, 1, 1], [0.01; 3]).unwrap();
        scenario.set_background(background).unwrap();
        scenario.set_permittivity(&[background as f32, 4.0, background as f32].map(f64::from)).unwrap();
        assert_eq!(property(&Solver::new(&scenario).unwrap(), VoxelProperty::Fill), [0.0, 1.0, 0.0]);
    }
}

#[test]
fn nanometres_and_metres_give_the_same_efficiencies() {
    for scheme in [Scheme::Galerkin, Scheme::Staggered] {
        let run = |scale: f64| {
            let mut scenario = Scenario::new([6; 3], [scale; 3]).unwrap();
            scenario.set_scheme(scheme);
            let material = scenario.add_material(4.0, 1e-3 / scale).unwrap();
            scenario
                .add_pole(material, Pole::Lorentz { strength: 2.0, frequency: 1e7 / scale, damping: 1e7 / scale })
                .unwrap();
            scenario.add_shape(Shape::Sphere { centre: [3.0 * scale; 3], radius: 2.7 * scale }, material).unwrap();
            scenario.add_excitation(
                GaussianPlaneWave::new([0.0, 1.0, 1.0], [1.0, 0.0, 0.0], 1.0, 40.0 * scale / C0, 50.0 * scale / C0)
                    .unwrap(),
            );
            scenario.set_frequencies(&[8e6 / scale]).unwrap();
            let areas = marched(&scenario, 400).cross_sections(0).unwrap().0;
            [areas.extinction, areas.scattering, areas.absorption].map(|area| area / (scale * scale))
        };
        assert!(misfit(&run(1e-9), &run(1.0)) < 1e-8);
    }
}

#[test]
fn the_readouts_agree_with_each_other() {
    for scheme in [Scheme::Galerkin, Scheme::Staggered] {
        let mut solver = marched(&block(scheme, [0.01; 3]), 99);
        let before = current(&solver);
        solver.step(1).unwrap();
        let [sampled, field] = [Quantity::SampledCurrent, Quantity::Field].map(|quantity| {
            let mut values = vec![0.0; 180];
            solver.read(quantity, &mut values).unwrap();
            values
        });
        assert!(
            misfit(&sampled, &current(&solver).iter().zip(before).map(|(a, b)| 0.5 * (a + b)).collect::<Vec<_>>())
                < 1e-14
        );
        let permittivity = block_permittivity();
        assert!(
            misfit(
                &field.iter().enumerate().map(|(i, e)| EPSILON0 * (permittivity[i / 3] - 1.0) * e).collect::<Vec<_>>(),
                &sampled
            ) < 1e-13
        );

        let mut edges = vec![0.0; 3 * 4 * 5 * 6];
        assert_eq!(solver.read_edges(Quantity::Field, &mut edges).is_ok(), scheme == Scheme::Staggered);
        if scheme == Scheme::Staggered {
            // The y component of voxel (1, 2, 3) is the mean over its four edges along y.
            let mean =
                [[1, 3], [2, 3], [1, 4], [2, 4]].map(|[x, z]| edges[3 * (x + 4 * 2 + 20 * z) + 1]).iter().sum::<f64>()
                    / 4.0;
            assert_within(field[3 * (1 + 3 * 2 + 12 * 3) + 1], mean, 1e-13);
        }
    }
}
