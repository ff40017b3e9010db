use std::f64::consts::{FRAC_PI_2, PI};

use super::*;
use crate::grid::{Grid, norm};
use crate::{Complex64, EPSILON0, Shape, Voxels};

/// A ball of the radius 1 with a core of label 7 in a coat of label 3, in a padded array of 40 × 36 × 36 voxels.
fn coated() -> Scenario {
    let radius = |voxel: [usize; 3]| norm(voxel.map(|n| (n as f64 - 17.5) / 16.0));
    let label = |voxel| if radius(voxel) < 0.6 { 7 } else { 3 * i32::from(radius(voxel) < 1.0) };
    let mut voxels = Voxels::from_labels([40, 36, 36], &points([40, 36, 36]).map(label).collect::<Vec<_>>()).unwrap();
    assert_eq!(voxels.labels(), [3, 7]);
    let mut scenario = stage();
    voxels.set_material(3, 1);
    assert_refused(scenario.add_voxels(&voxels), "label 7, which has no material");
    voxels.set_material(7, 2);
    assert_refused(scenario.add_voxels(&voxels), "give voxel_size");
    voxels.set_voxel_size([0.0625; 3]).unwrap();
    voxels.set_centre([5.0, 0.0, 0.0]).unwrap();
    scenario.add_voxels(&voxels).unwrap();
    scenario
}

/// The volume of each of the two materials on a grid.
fn volumes(scenario: &Scenario, grid: Grid) -> [f64; 2] {
    let numbers = scenario.on_grid(grid).unwrap().material_numbers.unwrap();
    [1, 2].map(|material| numbers.iter().filter(|own| **own == material).count() as f64 * grid.voxel_volume())
}

#[test]
fn voxels_are_exact_on_subdivisions_and_keep_their_volume_on_other_grids() {
    let mut scenario = coated();
    let native = scenario.native_grid().unwrap();
    assert_eq!(native, Grid { shape: [32; 3], voxel: [0.0625; 3], origin: [4.0, -1.0, -1.0] });
    let exact = volumes(&scenario, native);
    assert_near(&exact, &[0.784, 0.216].map(|share| share * 4.0 / 3.0 * PI), 0.04);
    let with = |shape: [usize; 3]| Grid { shape, voxel: shape.map(|n| 2.0 / n as f64), ..native };
    assert_near(&volumes(&scenario, with([64, 96, 32])), &exact, 1e-12);
    for shape in [[16; 3], [23, 19, 41]] {
        assert_near(&volumes(&scenario, with(shape)), &exact, 0.06);
    }
    // A scenario that has a grid lays its volumes anew, and does not resample what it has laid.
    assert_near(&volumes(&scenario.on_grid(with([3; 3])).unwrap(), native), &exact, 1e-12);
    let doubts = |grid| scenario.on_grid(grid).unwrap().doubts_on_grid().map(|doubt| doubt.message).collect::<String>();
    assert_eq!(doubts(native), "");
    assert!(doubts(with([2; 3])).contains("changes its volume"));
    assert!(doubts(Grid { shape: [20; 3], ..native }).contains("cut off"));

    scenario.rotate_shape([1.0, 1.0, 0.3], 0.6, [5.0, 0.0, 0.0]).unwrap();
    assert_near(&volumes(&scenario, scenario.native_grid().unwrap()), &exact, 0.02);
    scenario.add_shape(Shape::Box { centre: [5.0, 0.0, 1.0], size: [1.0; 3] }, 2).unwrap();
    assert_eq!([0.0, -0.8, 0.8, 1.2, -1.2].map(|z| scenario.material_at([5.0, 0.0, z])), [2, 1, 2, 2, 0]);
}

#[test]
fn voxels_turn_repeat_and_stay_in_place_when_the_grid_moves() {
    let mut scenario = stage().on_grid(Grid { shape: [2, 2, 1], voxel: [1.0; 3], origin: [9.0; 3] }).unwrap();
    let mut voxels = Voxels::from_labels([2, 1, 1], &[1, 2]).unwrap();
    [1, 2].into_iter().for_each(|label| voxels.set_material(label, label));
    voxels.set_voxel_size([1.0; 3]).unwrap();
    scenario.add_voxels(&voxels).unwrap();
    scenario.rotate_shape([0.0, 0.0, 1.0], -FRAC_PI_2, [0.0; 3]).unwrap();
    scenario.repeat_shape([1.0, 0.0, 0.0], 2).unwrap();
    scenario.set_origin([-0.5, -1.0, -0.5]).unwrap();
    assert_eq!(**scenario.material_numbers.as_ref().unwrap(), [2, 2, 1, 1]);
}

#[test]
fn a_permittivity_array_is_subdivided_with_the_numbers_over_it() {
    let mut scenario = stage().on_grid(Grid { shape: [3, 1, 1], voxel: [1.0; 3], origin: [0.0; 3] }).unwrap();
    scenario.set_permittivity(&[5.0, 6.0, 1.0]).unwrap();
    scenario.set_material_numbers(&[0, 2, 0]).unwrap();
    let other = scenario.on_grid(Grid { shape: [6, 1, 1], voxel: [0.5; 3], origin: [-0.5, 0.0, 0.0] }).unwrap();
    let susceptibility = |index| other.instant_susceptibility(other.matter_of_voxel(index), index);
    assert_eq!((0..6).map(susceptibility).collect::<Vec<_>>(), [0.0, 4.0, 4.0, 8.0, 8.0, 0.0]);
}

fn of_properties(values: &[Complex64], conductivity: Option<&[f64]>, density: Option<&[f64]>) -> Result<Scenario> {
    let (mut scenario, mut voxels) =
        (stage(), Voxels::from_properties([values.len(), 1, 1], values, conductivity, density)?);
    voxels.set_voxel_size([1.0; 3])?;
    scenario.add_voxels(&voxels).map(|()| scenario)
}

/// The permittivity at 1 GHz of each voxel of the first volume.
pub(super) fn permittivities(scenario: &Scenario) -> Vec<Complex64> {
    let of = |number: &i32| {
        if *number == 0 { Complex64::ONE } else { scenario.material_permittivity(*number, 1e9).unwrap()[0] }
    };
    scenario.volumes[0].numbers.iter().map(of).collect()
}

#[test]
fn properties_become_materials() {
    let parts = |scenario: &Scenario| permittivities(scenario).iter().flat_map(|z| [z.re, z.im]).collect::<Vec<_>>();
    let real = [1.0, 50.0, 0.0, 50.0, 50.0].map(Complex64::from);
    let tissue = of_properties(&real, Some(&[0.0, 0.5, 0.0, 0.0, 0.5]), Some(&[1.2, 1e3, 0.0, 9e2, 1e3])).unwrap();
    let loss = 0.5 / (2e9 * PI * EPSILON0);
    assert_near(&parts(&tissue), &[50.0, loss, 1.0, 0.0, 50.0, 0.0, 50.0, loss], 1e-9);
    assert_eq!(tissue.materials.iter().map(|own| own.density).collect::<Vec<_>>(), [None, None, Some(1e3), Some(9e2)]);
    for sign in [1.0, -1.0] {
        let lossy = of_properties(&[Complex64::new(12.0, sign), Complex64::new(-5.0, 2.0 * sign)], None, None);
        assert_near(&parts(&lossy.unwrap()), &[12.0, 1.0, -5.0, 2.0], 1e-12);
    }
    let graded: Vec<_> = (0..20_000).map(|n| Complex64::from(2.0 + 0.01 * f64::from(n))).collect();
    let binned = of_properties(&graded, None, None).unwrap();
    assert!(binned.materials.len() <= 4098);
    assert!(permittivities(&binned).iter().zip(&graded).all(|(found, given)| (found / given - 1.0).norm() < 2e-3));

    let lossy = Complex64::new(2.0, 1.0);
    assert_refused(of_properties(&[lossy, lossy.conj()], None, None), "one sign");
    assert_refused(of_properties(&[lossy], Some(&[1.0]), None), "losses once");
    assert_refused(of_properties(&[f64::NAN.into()], None, None), "not finite");
    assert_refused(of_properties(&[Complex64::ONE], None, None), "is empty");
    assert_refused(of_properties(&[lossy], None, Some(&[])), "length 0");
}

#[test]
fn an_earlier_shape_that_hides_voxels_is_doubted_wherever_they_move() {
    let (mut scenario, mut voxels) = (stage(), Voxels::from_labels([2; 3], &[1; 8]).unwrap());
    voxels.set_material(1, 2);
    voxels.set_voxel_size([0.5; 3]).unwrap();
    scenario.add_shape(Shape::Box { centre: [0.0; 3], size: [3.0; 3] }, 1).unwrap();
    scenario.add_voxels(&voxels).unwrap();
    assert_doubts(&scenario, &["shape 1 (counted from 1) hides"]);
    scenario.translate_shape([2.0, 0.0, 0.0]).unwrap();
    assert_doubts(&scenario, &[]);
    scenario.repeat_shape([-1.0, 0.0, 0.0], 3).unwrap();
    scenario.add_shape(Shape::Sphere { centre: [2.0, 0.0, 0.0], radius: 1.0 }, 1).unwrap();
    assert_doubts(&scenario, &["shape 1 (counted from 1) hides"]);
}
