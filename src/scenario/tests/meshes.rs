use std::f64::consts::PI;

use super::*;
use crate::Shape;
use crate::grid::norm;

pub(super) type Soup = Vec<[[f64; 3]; 3]>;

/// A box that faces outward, with `cuts²` squares to each face.
pub(super) fn block(centre: [f64; 3], half: [f64; 3], cuts: usize) -> Soup {
    let square = |[i, j, face]: [usize; 3]| {
        let corner = |[di, dj]: [usize; 2]| {
            let own = [2 * cuts * (face % 2), 2 * (i + di), 2 * (j + dj)].map(|n| n as f64 / cuts as f64 - 1.0);
            axes(|a| centre[a] + half[a] * own[(a + 3 - face / 2) % 3])
        };
        let [p, q] = if face % 2 == 1 { [[1, 0], [0, 1]] } else { [[0, 1], [1, 0]] };
        [[[0, 0], p, [1, 1]].map(corner), [[0, 0], [1, 1], q].map(corner)]
    };
    points([cuts, cuts, 6]).flat_map(square).collect()
}

pub(super) fn ball(radius: f64, cuts: usize) -> Soup {
    let onto = |corner: [f64; 3]| corner.map(|x| x * radius / norm(corner));
    block([0.0; 3], [1.0; 3], cuts).into_iter().map(|triangle| triangle.map(onto)).collect()
}

fn turned(soup: Soup) -> Soup {
    soup.into_iter().map(|[a, b, c]| [a, c, b]).collect()
}

pub(super) fn meshed(soup: &[[[f64; 3]; 3]]) -> Result<Scenario> {
    let mut scenario = stage();
    let triangles: Vec<_> = (0..soup.len() as u32).map(|index| [0, 1, 2].map(|corner| 3 * index + corner)).collect();
    scenario.add_mesh(soup.as_flattened(), &triangles, 1).map(|()| scenario)
}

/// At random points, and on a lattice whose rays run through the mesh's edges and corners.
#[track_caller]
fn assert_distance(scenario: &Scenario, expected: impl Fn([f64; 3]) -> f64, tolerance: f64) {
    assert_eq!(scenario.solids.len(), 1);
    for point in scattered(500, 1.5).chain(points([13; 3]).map(|node| node.map(|n| 0.25 * n as f64 - 1.5))) {
        assert_near(&[scenario.solids[0].0.distance(point)], &[expected(point)], tolerance);
    }
}

fn box_distance(size: [f64; 3]) -> impl Fn([f64; 3]) -> f64 {
    let solid = crate::geometry::Solid::new(Shape::Box { centre: [0.0; 3], size }).unwrap();
    move |point| solid.distance(point)
}

#[test]
fn a_mesh_is_its_box_whatever_its_winding_holes_seams_and_inner_walls() {
    let half = [1.0, 0.5, 0.75];
    let whole = block([0.0; 3], half, 4);
    let mut random = fastrand::Rng::with_seed(3);
    let mixed = whole.iter().map(|&[a, b, c]| if random.bool() { [a, c, b] } else { [a, b, c] }).collect();
    let [first, second] = [-0.5, 0.5].map(|x| block([x, 0.0, 0.0], [0.5, 0.5, 0.75], 1));
    let seamed = [&whole[..64], &block([0.0; 3], half, 3)[36..]].concat();
    let holed = [&whole[..10], &whole[11..100], &whole[101..]].concat();
    let doubled = [&whole[..], &whole[..]].concat();
    for soup in
        [whole.clone(), turned(whole), mixed, turned(holed.clone()), holed, seamed, [first, second].concat(), doubled]
    {
        let scenario = meshed(&soup).unwrap();
        assert_distance(&scenario, box_distance([2.0, 1.0, 1.5]), 1e-5);
        assert_doubts(&scenario, &[]);
    }
}

#[test]
fn a_large_hole_is_covered_with_a_warning() {
    let scenario = meshed(&block([0.0; 3], [1.0; 3], 1)[2..]).unwrap();
    assert_distance(&scenario, box_distance([2.0; 3]), 1e-5);
    assert_doubts(&scenario, &["17 % missing"]);
}

#[test]
fn a_fine_mesh_of_a_sphere_has_its_distance_and_features() {
    let mut scenario = meshed(&ball(1.0, 40)).unwrap();
    assert_distance(&scenario, |point| norm(point) - 1.0, 7e-4);
    let features = scenario.solids[0].0.features();
    assert!(!features.has_edges && features.faces.is_empty());
    scenario.rotate_shape([1.0, 2.0, 3.0], 1.0, [0.0; 3]).unwrap();
    assert_near(scenario.matter_bounds().unwrap().as_flattened(), &[-1.0, -1.0, -1.0, 1.0, 1.0, 1.0], 7e-4);
    assert_near(&[features.thickness, scenario.solids[0].0.farthest([0.0, 3.0, 4.0])], &[2.0, 6.0], 2e-3);

    let plate = meshed(&block([0.0; 3], [1.0, 1.0, 0.1], 2)).unwrap().solids[0].0.features();
    let across = plate.faces.iter().filter(|face| face.axis == 2).flat_map(|face| [face.position, face.area]);
    assert_near(&across.chain([plate.thickness]).collect::<Vec<_>>(), &[-0.1, 4.0, 0.1, 4.0, 0.2], 1e-9);
    assert!(plate.has_edges);
}

#[test]
fn separate_solids_are_separate_and_a_shell_that_faces_inward_is_a_cavity() {
    let hollow = [ball(1.0, 16), turned(ball(0.7, 16))].concat();
    for soup in [hollow.clone(), turned(hollow.clone())] {
        assert_distance(&meshed(&soup).unwrap(), |point| (norm(point) - 0.85).abs() - 0.15, 4e-3);
    }
    let scene = meshed(&[hollow, ball(0.5, 16), turned(block([1.5, 0.0, 0.0], [0.25; 3], 1))].concat()).unwrap();
    assert_eq!(scene.solids.len(), 3);
    assert_near(&[volume(&scene, 40)], &[4.0 / 3.0 * PI * (1.0 - 0.343 + 0.125) + 0.125], 0.03);
    assert_doubts(&scene, &[]);
    assert_doubts(&meshed(&[ball(1.0, 4), ball(0.5, 4)].concat()).unwrap(), &["face the same way"]);
}

#[test]
fn what_encloses_nothing_is_refused_with_its_cause() {
    let corners: Vec<_> = scattered(300, 1.0).collect();
    let sheet = &block([0.0; 3], [1.0; 3], 3)[..18];
    let bowl: Soup = ball(1.0, 8).into_iter().filter(|corners| corners.iter().all(|corner| corner[2] <= 0.0)).collect();
    for soup in [corners.as_chunks().0, sheet, &bowl] {
        assert_refused(meshed(soup), "encloses nothing: it is an open surface");
    }
    assert_refused(meshed(&[sheet, &turned(sheet.to_vec())].concat()), "back to back");
    assert_refused(meshed(&[[[1.0; 3]; 3]]), "at one point");
    assert_refused(meshed(&[[[1.0; 3], [0.0; 3], [f64::NAN; 3]]]), "finite");
    assert_refused(stage().add_mesh(&[[0.0; 3]], &[[0, 0, 1]], 1), "vertex 1");
    assert_doubts(&meshed(&[&ball(0.9, 4), &sheet[..1]].concat()).unwrap(), &["left out"]);
}
