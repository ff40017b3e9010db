//! What is read, and what is changed, where the staggered scheme's edges mix two materials.

use motjvie::{
    Complex64, EPSILON0, Pole, Quantity, Scenario, Scheme, Shape, Solver, Trace, VoxelProperty, WarningKind,
};

use crate::common::*;

/// A cube of 6 voxels: a plain dielectric of ε = 3 in its lower half along x, and a lossy, dispersive one above.
fn halves() -> Scenario {
    let mut scenario = cube(Scheme::Staggered, 6, 3.0);
    let lossy = scenario.add_material(2.0, 0.3).unwrap();
    scenario.add_pole(lossy, Pole::Lorentz { strength: 2.0, frequency: 4e8, damping: 2e8 }).unwrap();
    scenario.add_pole(lossy, Pole::Debye { strength: 5.0, relaxation_time: 3e-10 }).unwrap();
    scenario.set_material_numbers(&per_voxel([6; 3], |[x, _, _]| i32::from(x >= 3))).unwrap();
    scenario.set_tolerance(1e-13).unwrap();
    scenario.add_excitation(oblique_pulse(2.0, 2.4));
    scenario
}

fn read(solver: &Solver, quantity: Quantity) -> Vec<f64> {
    let mut values = current(solver);
    solver.read(quantity, &mut values).unwrap();
    values
}

#[test]
fn a_dielectric_takes_none_of_its_neighbours_conduction() {
    let mut scenario = halves();
    scenario.add_probe([0.08, 0.11, 0.12]).unwrap();
    let mut solver = marched(&scenario, 79);
    let before = current(&solver);
    solver.step(1).unwrap();
    let (sampled, field) = (read(&solver, Quantity::SampledCurrent), read(&solver, Quantity::Field));
    let plain = |values: &[f64]| -> Vec<f64> { values.chunks(18).flat_map(|row| row[..9].to_vec()).collect() };
    let polarised = |field: &[f64]| -> Vec<f64> { field.iter().map(|value| 2.0 * EPSILON0 * value).collect() };
    assert!(misfit(&plain(&sampled), &polarised(&plain(&field))) < 1e-10);
    let mean: Vec<f64> = current(&solver).iter().zip(before).map(|(a, b)| 0.5 * (a + b)).collect();
    assert!(misfit(&mean, &sampled) < 1e-10);
    let [probed, field] = [Trace::Current(0), Trace::Field(0)].map(|trace| solver.trace(trace).unwrap().concat());
    assert!(misfit(&probed, &polarised(&field)) < 1e-10);

    let mut edges = vec![0.0; 3 * 343];
    solver.read_edges(Quantity::Current, &mut edges).unwrap();
    assert_within(current(&solver).iter().sum(), edges.iter().sum(), 1e-10);
}

#[test]
fn each_voxels_spectrum_is_that_of_its_own_current() {
    let mut scenario = halves();
    scenario.set_frequencies(&[2e8]).unwrap();
    let mut solver = Solver::new(&scenario).unwrap();
    // The centre of the cube, on the dielectric's side of the face.
    let (index, mut expected) = (3 * (2 + 6 * 3 + 36 * 3) + 1, Complex64::ZERO);
    for _ in 0..1500 {
        solver.step(1).unwrap();
        let phase = Complex64::cis(std::f64::consts::TAU * 2e8 * solver.time());
        expected += read(&solver, Quantity::SampledCurrent)[index] * phase * solver.time_step();
    }
    let mut spectrum = vec![Complex64::ZERO; 3 * 216];
    solver.current_spectrum(0, &mut spectrum).unwrap();
    assert!((spectrum[index] / expected - 1.0).norm() < 1e-3, "{} for {expected}", spectrum[index]);
}

#[test]
fn a_probe_does_not_interpolate_across_a_jump() {
    let mut scenario = cube(Scheme::Staggered, 8, 2.0);
    scenario.set_permittivity(&per_voxel([8; 3], |[x, _, _]| if x < 4 { 100.0 } else { 2.0 })).unwrap();
    scenario.add_excitation(pulse(8.0, 8.0));
    for x in [3.5, 3.75] {
        scenario.add_probe([0.025 * x, 0.1, 0.1]).unwrap();
    }
    let solver = marched(&scenario, 320);
    let [centred, near] = [0, 1].map(|probe| solver.trace(Trace::Field(probe)).unwrap()[319][0]);
    assert_within(near, centred, 1e-6);
    assert!(solver.warnings().iter().any(|warning| warning.kind == WarningKind::ProbeNearSurface));
}

#[test]
fn writing_back_a_coated_spheres_permittivity_changes_nothing() {
    let mut scenario = sphere(8, 2.0, 0.0);
    let core = scenario.add_material(100.0, 0.0).unwrap();
    scenario.add_shape(Shape::Sphere { centre: [0.0; 3], radius: 0.06 }, core).unwrap();
    scenario.add_excitation(pulse(2.0, 2.4));
    let (mut solver, mut permittivity) = (Solver::new(&scenario).unwrap(), vec![0.0; 1000]);
    solver.read_voxels(VoxelProperty::Permittivity, &mut permittivity).unwrap();
    solver.set_permittivity(&permittivity).unwrap();
    solver.step(120).unwrap();
    assert!(misfit(&current(&solver), &current(&marched(&scenario, 120))) < 1e-8);
}
