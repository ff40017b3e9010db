//! The programs in `examples/c`, each against physics that it does not compute itself.

use crate::build::{Folder, run_quietly};
use crate::host::{assert_puck_mode, root, run};

const EPSILON0: f64 = 8.8541878188e-12;

fn rows(table: &str) -> Vec<Vec<f64>> {
    table.lines().skip(1).map(|line| line.split(',').map(|field| field.parse().unwrap()).collect()).collect()
}

fn number(text: &str) -> f64 {
    text.split_whitespace().find_map(|word| word.parse().ok()).unwrap()
}

/// A small sphere's dipole moment over `ε0 V E`.
fn polarisability(permittivity: f64) -> f64 {
    3.0 * (permittivity - 1.0) / (permittivity + 2.0)
}

/// What `minimal.c` prints in a steady field of 1 V/m. Its sphere is only ten voxels across.
pub fn assert_static_sphere(printed: &str) {
    let ratio = number(printed) / (EPSILON0 * polarisability(4.0));
    println!("{} is {ratio:.3} of a smooth sphere's", printed.trim());
    assert!((ratio - 1.0).abs() < 0.03);
}

#[test]
fn the_minimal_sphere_is_polarised_as_in_a_static_field() {
    assert_static_sphere(&run_quietly(&mut Folder::new("minimal").program("examples/c/minimal.c")));
}

#[test]
fn the_cube_writes_the_reference_trace() {
    let folder = Folder::new("cube");
    let printed = run(folder.program("examples/c/cube.c").args(["trace.csv", "20", "400"]));
    assert!(printed.contains("seconds per step"), "{printed}");
    let [trace, reference] = [folder.0.join("trace.csv"), root().join("tests/reference/cube20_probe.csv")]
        .map(|path| rows(&std::fs::read_to_string(path).unwrap()));
    assert_eq!(trace.len(), 400);
    for a in 1..=3 {
        // A probe records (J_n + J_{n−1})/2, and the reference holds J_n at every tenth step.
        let mut current = vec![0.0];
        trace.iter().for_each(|row| current.push(2.0 * row[a] / EPSILON0 - current[current.len() - 1]));
        let peak = reference.iter().fold(0.0, |peak, row| row[1].abs().max(peak));
        for row in &reference[..40] {
            let found = current[row[0] as usize];
            assert!((found - row[a]).abs() < 1e-8 * peak, "{found} for {} at step {}", row[a], row[0]);
        }
    }
}

#[test]
fn the_modulated_sphere_follows_its_static_polarisability() {
    let rows = rows(&run_quietly(&mut Folder::new("modulated").program("examples/c/modulated.c")));
    assert!(rows.iter().any(|row| row[1] < 2.1) && rows.iter().any(|row| row[1] > 5.9));
    let worst = rows.iter().fold(0.0, |worst, row| (row[2] / polarisability(row[1]) - 1.0).abs().max(worst));
    println!("the polarisability is off by {worst:.4}");
    assert!(worst < 0.02);
}

#[test]
fn the_kerr_sphere_makes_the_third_harmonic_of_perturbation_theory() {
    let folder = Folder::new("nonlinear");
    let program = folder.program("examples/c/nonlinear.c");
    let [strong, weak] = ["1e9", "5e8"].map(|e| number(&run_quietly(folder.command(program.get_program()).arg(e))));
    // With the inner field L E, the polarisability gains L² χ3 (L E)². A quarter of cos³ is the third harmonic, and
    // the cubed envelope is shorter by √3.
    let inner: f64 = 3.0 / (2.25 + 2.0);
    let expected = inner.powi(4) * 2e-20 * 1e18 / (4.0 * 3f64.sqrt() * polarisability(2.25));
    println!("the third harmonic is {strong:e} for {expected:e}, and {weak:e} at half the field");
    assert!((strong / expected - 1.0).abs() < 0.05 && (strong / weak / 4.0 - 1.0).abs() < 0.02);
}

#[test]
fn the_study_finds_the_pucks_lowest_mode() {
    assert_puck_mode(&run(&mut Folder::new("study").program("examples/c/study.c")));
}
