//! Building and running programs in other languages against the library under test.
//!
//! This file uses the standard library alone, so that a test of a binding also compiles with bare `rustc --test`.
#![allow(dead_code)]

#[path = "../../bindings/generator/mod.rs"]
pub mod generator;
#[path = "trace.rs"]
pub mod trace;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::Command;

use generator::api::Api;

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// Cargo puts the shared and the static library beside the test programs.
pub fn library_folder() -> PathBuf {
    std::env::current_exe().unwrap().parent().unwrap().to_owned()
}

/// An empty folder for one test.
pub fn scratch(name: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    let _ = std::fs::remove_dir_all(&folder);
    std::fs::create_dir_all(&folder).unwrap();
    folder
}

/// An empty folder but for the scenario files that the bindings' tests share.
pub fn scratch_with_scenarios(name: &str) -> PathBuf {
    let folder = scratch(name);
    for file in ["march.toml", "study.toml"] {
        std::fs::copy(root().join("tests/common").join(file), folder.join(file)).unwrap();
    }
    folder
}

/// Fails unless an example's first row begins with the frequency in GHz and the Q of the ceramic puck's lowest mode.
/// The published values come from a method that is good to about 1 %.
#[track_caller]
pub fn assert_puck_mode(printed: &str) {
    let numbers: Vec<f64> = printed.split_whitespace().filter_map(|word| word.parse().ok()).collect();
    assert!((numbers[0] / 4.829 - 1.0).abs() < 0.02 && (numbers[1] / 45.8 - 1.0).abs() < 0.15, "{printed}");
}

/// Says that a test is skipped, past the test runner's capture. With `MOTJVIE_REQUIRE_ALL` set, it fails instead.
#[allow(clippy::explicit_write)]
pub fn skip(what: &str, why: &str) {
    assert!(std::env::var_os("MOTJVIE_REQUIRE_ALL").is_none(), "{what} may not be skipped, but {why}");
    writeln!(std::io::stderr(), "SKIPPED: {what}, since {why}").unwrap();
}

/// Whether all of these programs are installed. If not, `what` is skipped.
pub fn has_tools(what: &str, tools: &[&str]) -> bool {
    let missing = tools.iter().find(|tool| Command::new(tool).arg("--version").output().is_err());
    missing.inspect(|tool| skip(what, &format!("{tool} is not installed"))).is_none()
}

/// Runs a command that must succeed, and returns its standard output.
#[track_caller]
pub fn run(command: &mut Command) -> String {
    let output = command.output().unwrap_or_else(|cause| panic!("{command:?} did not start: {cause}"));
    let [out, errors] = [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes).into_owned());
    assert!(output.status.success(), "{command:?} ended with {}\n{out}\n{errors}", output.status);
    out
}

/// `cc`, `c++` or `gfortran` for a language standard, with warnings as errors and the headers in reach.
pub fn compiler(program: &str, standard: &str) -> Command {
    let mut command = Command::new(program);
    command
        .arg(format!("-std={standard}"))
        .args(["-Wall", "-Wextra", "-pedantic", "-Werror", "-g", "-I"])
        .arg(root().join("include"));
    command
}

/// The arguments that link a program with the shared library, and let it find that when it runs.
///
/// An `RPATH` outranks Cargo's `LD_LIBRARY_PATH`, whose first folder may hold a library from an earlier build.
pub fn link_arguments() -> [String; 4] {
    let folder = library_folder().display().to_string();
    let outrank = if cfg!(target_os = "linux") { ",--disable-new-dtags" } else { "" };
    [format!("-L{folder}"), format!("-Wl,-rpath,{folder}{outrank}"), "-lmotjvie".into(), "-lm".into()]
}

pub fn api() -> Api {
    Api::read(root())
}

/// The functions that `motjvie.h` declares.
pub fn api_functions() -> Vec<String> {
    api().functions.into_iter().map(|function| function.c_name).collect()
}

/// Whether this is `make headers`.
pub fn is_updating() -> bool {
    std::env::var_os("MOTJVIE_UPDATE").is_some()
}

/// Fails unless a generated file is current, or rewrites it.
pub fn assert_current(path: &str, generated: &str) {
    let committed = std::fs::read_to_string(root().join(path)).unwrap_or_default().replace('\r', "");
    if committed != generated && is_updating() {
        std::fs::create_dir_all(root().join(path).parent().unwrap()).unwrap();
        return std::fs::write(root().join(path), generated).unwrap();
    }
    assert!(committed == generated, "{path} is out of date; run `make headers`");
}

/// Fails unless `printed` is J_n of the block at step 100 of the `galerkin` case: 180 numbers in C/m², component
/// first and then x, as `motjvie_solver_get_current` orders them.
#[track_caller]
pub fn assert_block_current(printed: &str) {
    let found: Vec<f64> = printed.split_whitespace().map(|word| word.parse().unwrap()).collect();
    let table = std::fs::read_to_string(root().join("tests/reference/block_march.csv")).unwrap();
    let mut expected = [0.0; 180];
    for row in table.lines().filter_map(|line| line.strip_prefix("galerkin,100,")) {
        let row: Vec<f64> = row.split(',').map(|field| field.parse().unwrap()).collect();
        (0..3).for_each(|a| {
            expected[3 * (row[0] + 3.0 * row[1] + 12.0 * row[2]) as usize + a] = 8.8541878188e-12 * row[3 + a]
        });
    }
    let largest = expected.iter().fold(0.0, |largest, value| value.abs().max(largest));
    assert!(found.len() == 180 && largest > 0.0);
    found
        .iter()
        .zip(expected)
        .for_each(|(found, expected)| assert!((found - expected).abs() < 1e-9 * largest, "{found} for {expected}"));
}
