//! Scenes and reference tables that several test programs share.
#![allow(dead_code)]

pub mod coated_mie;

use motjvie::{C0, EPSILON0, GaussianPlaneWave, Scenario, Scheme, Shape, Solver};

/// The rows of a file in `tests/reference`, without its header.
pub fn table(name: &str) -> Vec<Vec<String>> {
    let text = std::fs::read_to_string(format!("{}/tests/reference/{name}.csv", env!("CARGO_MANIFEST_DIR"))).unwrap();
    text.lines().skip(1).map(|line| line.split(',').map(str::to_owned).collect()).collect()
}

pub fn numbers(fields: &[String]) -> Vec<f64> {
    fields.iter().map(|field| field.parse().unwrap()).collect()
}

/// A value for each voxel, x fastest.
pub fn per_voxel<T>(shape: [usize; 3], mut value: impl FnMut([usize; 3]) -> T) -> Vec<T> {
    (0..shape.iter().product())
        .map(|i| value([i % shape[0], i / shape[0] % shape[1], i / (shape[0] * shape[1])]))
        .collect()
}

/// A pulse along z, polarised along x, whose width and delay are in light-metres.
pub fn pulse(width: f64, delay: f64) -> GaussianPlaneWave {
    GaussianPlaneWave::new([0.0, 0.0, 1.0], [1.0, 0.0, 0.0], 1.0, width / C0, delay / C0).unwrap()
}

pub fn oblique_pulse(width: f64, delay: f64) -> GaussianPlaneWave {
    GaussianPlaneWave::new([2.0, -3.0, 6.0], [3.0, 6.0, 2.0], 1.0, width / C0, delay / C0).unwrap()
}

pub fn block_permittivity() -> Vec<f64> {
    per_voxel([3, 4, 5], |[i, j, k]| [1.0, 2.0, 12.0, 100.0, 30.0][(i + 2 * j + 3 * k + i * j) % 5])
}

/// The block of `block_march.csv`.
pub fn block(scheme: Scheme, voxel: [f64; 3]) -> Scenario {
    let mut scenario = Scenario::new([3, 4, 5], voxel).unwrap();
    scenario.set_scheme(scheme);
    scenario.set_permittivity(&block_permittivity()).unwrap();
    scenario.set_time_step(0.01 / C0).unwrap();
    scenario.set_tolerance(1e-13).unwrap();
    scenario.add_excitation(oblique_pulse(0.5, 1.0));
    scenario
}

/// `J_n` of a case of `block_march.csv` at step 100 or 300, in the solver's order and units.
pub fn block_reference(case: &str, step: u64) -> Vec<f64> {
    let mut current = vec![0.0; 180];
    for row in table("block_march").iter().filter(|row| row[0] == case && row[1] == step.to_string()) {
        let row = numbers(&row[2..]);
        let voxel = (row[0] + 3.0 * row[1] + 12.0 * row[2]) as usize;
        (0..3).for_each(|a| current[3 * voxel + a] = EPSILON0 * row[3 + a]);
    }
    assert!(largest(&current) > 0.0, "no reference for {case} at step {step}");
    current
}

/// A cube of 0.2 m without an excitation.
pub fn cube(scheme: Scheme, across: usize, permittivity: f64) -> Scenario {
    let mut scenario = Scenario::new([across; 3], [0.2 / across as f64; 3]).unwrap();
    scenario.set_scheme(scheme);
    scenario.set_permittivity(&vec![permittivity; across.pow(3)]).unwrap();
    scenario
}

/// An empty staggered grid about the origin, with a voxel to spare around a body 0.2 m across.
pub fn stage(across: usize) -> Scenario {
    let side = 0.2 / across as f64;
    let mut scenario = Scenario::new([across + 2; 3], [side; 3]).unwrap();
    scenario.set_origin([-0.1 - side; 3]).unwrap();
    scenario.set_scheme(Scheme::Staggered);
    scenario
}

pub const BALL: Shape = Shape::Sphere { centre: [0.0; 3], radius: 0.1 };

/// [`BALL`] as material 1 on a [`stage`].
pub fn sphere(across: usize, permittivity: f64, conductivity: f64) -> Scenario {
    let mut scenario = stage(across);
    let material = scenario.add_material(permittivity, conductivity).unwrap();
    scenario.add_shape(BALL, material).unwrap();
    scenario
}

/// The frequency at which [`BALL`] has this size parameter in vacuum.
pub fn frequency(ka: f64) -> f64 {
    ka * C0 / (0.1 * std::f64::consts::TAU)
}

pub fn current(solver: &Solver) -> Vec<f64> {
    let mut values = vec![0.0; 3 * solver.shape().iter().product::<usize>()];
    solver.current(&mut values).unwrap();
    values
}

pub fn marched(scenario: &Scenario, steps: u64) -> Solver {
    let mut solver = Solver::new(scenario).unwrap();
    solver.step(steps).unwrap();
    solver
}

pub fn largest(values: &[f64]) -> f64 {
    assert!(values.iter().all(|value| value.is_finite()));
    values.iter().fold(0.0, |largest, value| value.abs().max(largest))
}

/// The largest difference, over the largest expected value.
pub fn misfit(found: &[f64], expected: &[f64]) -> f64 {
    assert_eq!(found.len(), expected.len());
    largest(&found.iter().zip(expected).map(|(a, b)| a - b).collect::<Vec<_>>()) / largest(expected)
}

#[track_caller]
pub fn assert_within(found: f64, expected: f64, share: f64) {
    assert!(
        (found / expected - 1.0).abs() <= share,
        "{found} is off {expected} by {:.3e}, more than {share}",
        found / expected - 1.0
    );
}

/// Runs until the field has decayed, and gives the cross sections at these size parameters of [`BALL`] over `πa²`.
pub fn efficiencies(scenario: &mut Scenario, sizes: &[f64], level: f64) -> (Solver, Vec<[f64; 3]>) {
    scenario.set_frequencies(&sizes.iter().map(|ka| frequency(*ka)).collect::<Vec<_>>()).unwrap();
    let mut solver = Solver::new(scenario).unwrap();
    assert!(solver.run_until_decayed(level, 20_000).unwrap());
    let found = (0..sizes.len()).map(|index| {
        let (areas, flags) = solver.cross_sections(index).unwrap();
        assert!(["", "doubtful_setup"].contains(&&*flags.to_string()), "{flags}");
        [areas.extinction, areas.scattering, areas.absorption].map(|area| area / (0.01 * std::f64::consts::PI))
    });
    let found = found.collect();
    (solver, found)
}

/// Fails unless the call was refused as `kind`, with all of these words in its message.
#[track_caller]
pub fn assert_refused<T>(outcome: motjvie::Result<T>, kind: motjvie::ErrorKind, words: &[&str]) {
    let Err(error) = outcome else { panic!("accepted, where {words:?} was expected") };
    assert!(
        error.kind() == kind && words.iter().all(|word| error.to_string().contains(word)),
        "{error:?} for {kind:?} {words:?}"
    );
}
