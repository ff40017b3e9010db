use std::f64::consts::{FRAC_PI_2, PI};

use super::*;
use crate::grid::{Grid, difference, norm};
use crate::{Estimate, Shape, Solver, WarningKind};

const L: [[f64; 2]; 6] = [[0.0, 0.0], [0.0, 1.0], [0.4, 1.0], [0.4, 0.4], [1.0, 0.4], [1.0, 0.0]];

/// One solid of each kind, with its volume.
fn solids() -> Vec<(Scenario, f64)> {
    let (centre, axis) = ([0.1, -0.2, 0.05], [1.0, 2.0, -2.0]);
    let shapes = [
        (Shape::Sphere { centre, radius: 0.5 }, PI / 6.0),
        (Shape::Ellipsoid { centre, semi_axes: [0.9, 0.15, 0.5] }, PI * 0.09),
        (Shape::Ellipsoid { centre, semi_axes: [0.9, 0.3, 0.3] }, PI * 0.108),
        (Shape::Box { centre, size: [1.0, 0.5, 0.8] }, 0.4),
        (Shape::Cylinder { centre, axis, radius: 0.5, length: 0.6 }, PI * 0.15),
        (Shape::Cone { centre, axis, radii: [0.6, 0.0], length: 1.0 }, PI * 0.12),
        (Shape::Cone { centre, axis, radii: [0.2, 0.5], length: 1.0 }, PI * 0.13),
        (Shape::Torus { centre, axis, major_radius: 0.5, minor_radius: 0.2 }, PI * PI * 0.04),
    ];
    shapes.iter().for_each(|(shape, volume)| assert_near(&[shape.volume()], &[*volume], 1e-14));
    let with = |add: &dyn Fn(&mut Scenario) -> Result<()>| {
        let mut scenario = stage();
        add(&mut scenario).unwrap();
        scenario
    };
    let shapes = shapes.map(|(shape, volume)| (with(&|scenario| scenario.add_shape(shape, 1)), volume));
    shapes.into_iter().chain([(with(&|scenario| scenario.add_prism(&L, 0.5, 1)), 0.32)]).collect()
}

#[test]
fn every_solid_has_its_volume_and_a_true_distance_however_it_is_moved() {
    for (mut scenario, expected) in solids() {
        for _ in 0..3 {
            assert_near(&[volume(&scenario, 40) / expected], &[1.0], 0.01);
            let solid = &scenario.solids[0].0;
            // Only a true distance leads down its own gradient to the surface, and never changes faster than the place.
            for (point, other) in scattered(300, 1.2).zip(scattered(301, 1.2).skip(1)) {
                let moved = |a: usize, step: f64| solid.distance(axes(|b| point[b] + f64::from(a == b) * step));
                let (distance, gradient) = (solid.distance(point), axes(|a| (moved(a, 1e-7) - moved(a, -1e-7)) / 2e-7));
                let foot = axes(|a| point[a] - distance * gradient[a]);
                assert_near(&[norm(gradient), solid.distance(foot)], &[1.0, 0.0], 1e-6);
                assert!((distance - solid.distance(other)).abs() <= norm(difference(point, other)));
                assert!((0.0..=1.0 + 1e-9).contains(&(solid.clearance(point) / distance)));
                assert!(norm(foot) <= solid.farthest([0.0; 3]) + 1e-6);
            }
            scenario.rotate_shape([0.3, -1.0, 0.5], 0.7, [0.1, 0.0, 0.2]).unwrap();
            scenario.translate_shape([0.05, -0.1, 0.0]).unwrap();
        }
    }
}

#[test]
fn an_ellipsoid_is_right_on_its_planes_of_symmetry() {
    let mut scenario = stage();
    scenario.add_shape(Shape::Ellipsoid { centre: [0.0; 3], semi_axes: [5.0, 3.0, 4.0] }, 1).unwrap();
    let along = |x: f64| scenario.solids[0].0.distance([x, 0.0, 0.0]);
    // Within the evolute, which ends at x = (a² − b²)/a, the distance is b √(1 − x²/(a² − b²)).
    let within = |x: f64| -3.0 * (1.0 - x * x / 16.0).sqrt();
    assert_near(&[0.0, 2.0, 3.2, 4.0, 7.0].map(along), &[-3.0, within(2.0), -1.8, -1.0, 2.0], 1e-9);
}

#[test]
fn turns_follow_the_right_hand_and_quarter_turns_keep_faces_on_the_grid() {
    let mut scenario = stage();
    scenario.add_prism(&L, 0.5, 1).unwrap();
    scenario.rotate_shape([0.0, 0.0, 3.0], FRAC_PI_2, [1.0, 0.0, 0.0]).unwrap();
    scenario.rotate_shape([1.0, 0.0, 0.0], FRAC_PI_2, [0.0; 3]).unwrap();
    assert_near(scenario.matter_bounds().unwrap().as_flattened(), &[0.0, -0.25, -1.0, 1.0, 0.25, 0.0], 1e-15);
    let features = scenario.solids[0].0.features();
    let along_x = features.faces.iter().filter(|face| face.axis == 0).flat_map(|face| [face.position, face.area]);
    assert_near(&along_x.collect::<Vec<_>>(), &[0.0, 0.2, 0.6, 0.3, 1.0, 0.5], 1e-15);
    assert_near(&[features.thickness], &[0.4], 1e-12);
}

#[test]
fn a_lattice_repeats_the_latest_shape_and_turns_as_a_whole() {
    let mut scenario = stage();
    scenario.add_shape(Shape::Sphere { centre: [0.0; 3], radius: 0.1 }, 2).unwrap();
    scenario.add_shape(Shape::Sphere { centre: [1.0, 0.0, 0.0], radius: 0.1 }, 1).unwrap();
    scenario.repeat_shape([1.0, 0.0, 0.0], 3).unwrap();
    scenario.repeat_shape([0.0, 0.0, 2.0], 2).unwrap();
    assert_refused(scenario.repeat_shape([0.0, 1.0, 0.0], 1 << 18), "count");
    scenario.rotate_shape([0.0, 0.0, 1.0], FRAC_PI_2, [0.0; 3]).unwrap();
    assert_eq!(scenario.solids.len(), 7);
    let places = [[0.0; 3], [0.0, 1.0, 0.0], [0.0, 3.0, 2.0], [1.0, 0.0, 0.0]];
    assert_eq!(places.map(|place| scenario.material_at(place)), [2, 1, 1, 0]);
}

#[test]
fn bad_shapes_and_whatever_needs_a_missing_grid_are_refused() {
    let (mut scenario, centre, axis) = (stage(), [0.0; 3], [0.0, 0.0, 1.0]);
    assert_refused(scenario.translate_shape(axis), "no shape");
    assert_refused(scenario.add_shape(Shape::Cone { centre, axis, radii: [0.0; 2], length: 1.0 }, 1), "radii");
    assert_refused(scenario.add_shape(Shape::Torus { centre, axis, major_radius: 1.0, minor_radius: 2.0 }, 1), "tube");
    assert_refused(scenario.add_prism(&[[0.0, 0.0], [1.0, 1.0], [1.0, 0.0], [0.0, 2.0]], 1.0, 1), "cross");
    assert_refused(scenario.add_prism(&[[0.0, 0.0], [1.0, 1.0], [2.0, 2.0]], 1.0, 1), "no area");
    scenario.add_prism(&L, 1.0, 1).unwrap();
    assert_refused(scenario.rotate_shape(axis, f64::NAN, centre), "angle");
    assert_refused(scenario.set_permittivity(&[4.0]), "needs a grid");
    assert_refused(scenario.add_probe(centre), "needs a grid");
    assert_refused(Estimate::new(&scenario), "needs a grid");
    assert_refused(Solver::new(&scenario), "needs a grid");
}

/// A grid of 14³ voxels round the origin, with a field that is given at its nodes.
fn sampled(field: impl Fn([f64; 3]) -> f64) -> Result<Scenario> {
    let mut scenario = stage().on_grid(Grid { shape: [14; 3], voxel: [0.17; 3], origin: [-1.19; 3] })?;
    let values: Vec<_> = points([15; 3]).map(|node| field(scenario.grid.position(node, [0.0; 3]))).collect();
    scenario.add_distance_field(&values, 1)?;
    Ok(scenario)
}

#[test]
fn a_distance_field_keeps_its_own_grid() {
    let scenario = sampled(|point| 1e3 * (norm(point) - 1.1)).unwrap();
    let other = scenario.on_grid(Grid { shape: [5; 3], voxel: [1.0; 3], origin: [-2.0; 3] }).unwrap();
    for point in scattered(500, 1.6).filter(|point| norm(*point) > 0.7) {
        assert_near(&[other.solids[0].0.distance(point)], &[norm(point) - 1.1], 0.04);
    }
}

#[test]
fn what_is_no_distance_is_told_from_what_is() {
    for (scenario, _) in solids() {
        assert_doubts(&sampled(|point| 5.0 * scenario.solids[0].0.distance(point)).unwrap(), &[]);
    }
    let mask = |point| f64::from(norm(point) < 0.8);
    assert_refused(sampled(mask), "give a mask as voxels");
    for (inside, outside) in [(-1.0, 0.0), (-0.5, 0.5), (-1e-3, 1.0)] {
        assert_doubts(&sampled(|point| outside + (inside - outside) * mask(point)).unwrap(), &["mask"]);
    }
    assert_doubts(&sampled(|point| (8.0 * (norm(point) - 0.8)).tanh()).unwrap(), &["mask"]);
    let level_set = sampled(|[x, y, z]| norm([x, 2.0 * y, z]) - 0.9).unwrap();
    assert_doubts(&level_set, &["level set"]);
    let solver = Solver::new(&level_set).unwrap();
    assert!(solver.warnings().iter().any(|warning| warning.kind == WarningKind::DoubtfulShape));
}
