//! Voxel data, narrow gaps and cut bodies, each against the same body given in another way.

use motjvie::{Scenario, Shape, StudyResults, Voxels};

use crate::common::{assert_within, frequency};
use crate::devices::{body, lit, study};

/// A block of ε = 38, less the layer `slot` along x.
fn voxels(shape: [usize; 3], sides: [f64; 3], slot: Option<usize>) -> Scenario {
    let labels: Vec<i32> = (0..shape.iter().product()).map(|i: usize| i32::from(Some(i % shape[0]) != slot)).collect();
    let (mut device, mut voxels) = (body(&[]), Voxels::from_labels(shape, &labels).unwrap());
    voxels.set_voxel_size(sides).unwrap();
    voxels.set_centre([0.0; 3]).unwrap();
    voxels.set_material(1, device.add_material(38.0, 0.0).unwrap());
    device.add_voxels(&voxels).unwrap();
    device
}

fn block(centre: [f64; 3], size: [f64; 3]) -> Shape {
    Shape::Box { centre, size }
}

fn limited(mut device: Scenario, sizes: [f64; 2], accuracy: f64) -> StudyResults {
    device.set_memory_limit(100 << 20);
    study(&device, sizes, accuracy).run().unwrap()
}

fn assert_agree(first: &StudyResults, second: &StudyResults) {
    let [a, b] = [first, second].map(|results| &results.resonances[0]);
    assert_within(a.frequency, b.frequency, a.frequency_error + b.frequency_error);
}

fn warns(results: &StudyResults, words: &str) -> bool {
    results.flags.uncertain_error && results.warnings.iter().any(|warning| warning.message.contains(words))
}

#[test]
fn the_error_covers_voxels_that_no_grid_fits() {
    let exact = limited(body(&[(block([0.0; 3], [0.12, 0.12, 0.081]), 38.0)]), [0.7, 0.87], 0.003);
    assert_agree(&limited(voxels([6, 6, 3], [0.02, 0.02, 0.027], None), [0.7, 0.87], 0.01), &exact);
}

#[test]
fn what_the_grids_lose_of_voxel_data_is_flagged() {
    assert!(warns(&limited(voxels([96; 3], [0.001; 3], Some(43)), [0.7, 0.9], 0.01), "is lost"));
    assert!(!limited(voxels([96; 3], [0.001; 3], None), [0.7, 0.9], 0.02).flags.any());
    let mut raised = voxels([8, 8, 4], [0.015; 3], None);
    raised.set_ground(2, -0.0303).unwrap();
    assert!(warns(&limited(raised, [0.6, 0.75], 0.02), "is lost"));
    let mut turned = voxels([8; 3], [0.015; 3], None);
    turned.rotate_shape([0.0, 0.0, 1.0], 0.5, [0.0; 3]).unwrap();
    assert!(warns(&limited(turned, [0.6, 0.75], 0.01), "at an angle"));
}

#[test]
fn the_error_covers_a_gap_over_the_ground() {
    let mut device =
        body(&[(Shape::Cylinder { centre: [0.0; 3], axis: [0.0, 0.0, 1.0], radius: 0.1, length: 0.08 }, 38.0)]);
    device.set_ground(2, -0.044).unwrap();
    let mode = &limited(device, [0.58, 0.67], 0.03).resonances[0];
    // The limit of grids on which the gap is most of a voxel wide.
    assert_within(mode.frequency, frequency(0.639), mode.frequency_error);
}

#[test]
fn multipoles_are_taken_about_what_a_hole_leaves() {
    let cut = [(block([0.0; 3], [0.2; 3]), 12.0), (block([0.0, 0.0, -0.1], [0.3, 0.3, 0.2]), 1.0)];
    let [whole, cut] = [&[(block([0.0, 0.0, 0.05], [0.2, 0.2, 0.1]), 12.0)][..], &cut].map(|shapes| {
        let mut study = lit(&body(shapes), &[frequency(0.5)], 0.03);
        study.set_multipoles(true);
        study.run().unwrap().spectra[0].rows[0].multipoles
    });
    whole
        .iter()
        .zip(cut)
        .for_each(|(own, cut)| assert!((own - cut).abs() < 0.1 * own + 1e-4 * whole[0], "{own}, {cut}"));
}
