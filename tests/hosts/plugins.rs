//! Plugins in shared libraries: the examples, and every way to fail.

use std::path::Path;
use std::process::Command;

use crate::build::{Folder, assert_passes, run_quietly};
use crate::host::{has_tools, library_folder, root, run, skip};

const WAVE: &str = "tests/hosts/c/wave_plugin.c";

/// The block with a plugin must equal the block with the built-in, which has fir3 of strength `delta`.
pub fn assert_same_current(folder: &Folder, kind: &str, plugin: &Path, parameters: &str, delta: &str) {
    let printed = run_quietly(folder.host("compare").arg(plugin).args([kind, parameters, delta]));
    let difference: f64 = printed.trim().parse().unwrap();
    println!("the {kind} {parameters:?} differs from the built-in by {difference:e}");
    assert!(difference < 1e-10);
}

/// The message with which a plugin is refused.
fn refusal(folder: &Folder, kind: &str, plugin: &Path, parameters: &str) -> String {
    let output = folder.host("compare").arg(plugin).args([kind, parameters, "0"]).output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    String::from_utf8(output.stdout).unwrap()
}

fn assert_no_soname(plugin: &Path) {
    if has_tools("the check for a SONAME", &["readelf"]) {
        let section = run(Command::new("readelf").arg("-d").arg(plugin));
        assert!(section.contains("NEEDED") && !section.contains("SONAME"), "{section}");
    }
}

#[test]
fn an_excitation_matches_the_built_in_with_tables_of_any_age() {
    let folder = Folder::new("wave");
    for age in ["-DPRESENT", "-DOLDER", "-DGROWN"] {
        assert_same_current(&folder, "excitation", &folder.c_plugin(WAVE, "wave.so", &[age]), "", "0");
    }
}

#[test]
fn the_dipole_has_the_fields_of_a_dipole() {
    let folder = Folder::new("dipole");
    let plugin = folder.c_plugin("examples/plugins/dipole.c", "dipole.so", &[]);
    assert_passes(&mut folder.host("dipole_limits"));
    assert!(refusal(&folder, "excitation", &plugin, "1 2 3").contains("x y z px py pz width delay"));
}

#[test]
fn the_fortran_filter_matches_fir3() {
    if has_tools("the Fortran plugin", &["gfortran"]) {
        let (folder, mut compiler) = (Folder::new("smoothing"), crate::host::compiler("gfortran", "f2018"));
        compiler.args(["-shared", "-fPIC"]).arg(root().join("examples/plugins/smoothing.f90"));
        let plugin = folder.compile(&mut compiler, "smoothing.so");
        assert_same_current(&folder, "filter", &plugin, "0.1", "0.1");
        assert_same_current(&folder, "filter", &plugin, "", "6e-6");
        assert!(refusal(&folder, "filter", &plugin, "much").contains("delta is 'much'"));
    }
}

#[test]
fn the_rust_quadrature_converges_to_the_exact_elements() {
    let folder = Folder::new("quadrature");
    let plugin = folder.rust_plugin("examples/plugins/quadrature.rs", "quadrature.so");
    let mut elements = folder.host("elements");
    elements.arg(&plugin).arg(root().join("tests/reference/galerkin_elements.csv")).args(["4", "8", "16", "32", "48"]);
    let errors: Vec<f64> = run_quietly(&mut elements).lines().map(|line| line.parse().unwrap()).collect();
    println!("the elements are off by {errors:?}");
    // At offsets near 100 voxels the corners cancel to a few 1e-12 at any order.
    assert!(errors.len() == 5 && errors[..4].windows(2).all(|pair| pair[1] < 0.1 * pair[0]) && errors[4] < 1e-11);
    assert_same_current(&folder, "integrator", &plugin, "", "0");
    assert!(refusal(&folder, "integrator", &plugin, "0").contains("give 1 to 200"));
    assert_no_soname(&plugin);
}

/// Only Cargo passes the build script's linker arguments on.
#[test]
fn a_plugin_that_cargo_built_inherits_no_soname() {
    let plugin = library_folder().join("../examples/libquadrature.so");
    if plugin.exists() {
        assert_no_soname(&plugin);
    } else {
        skip("the SONAME of Cargo's plugin", "it is not built; run `cargo build --example quadrature`");
    }
}

#[test]
fn a_panic_in_a_rust_plugin_becomes_an_error() {
    let folder = Folder::new("panicking");
    let plugin = folder.rust_plugin("tests/hosts/rust/panicking.rs", "panicking.so");
    for kind in ["excitation", "filter", "integrator"] {
        for (parameters, place) in [("create", "create"), ("", kind)] {
            let message = refusal(&folder, kind, &plugin, parameters);
            assert!(message.starts_with("-8 ") && message.contains(&format!("panicked: in {place}")), "{message}");
        }
    }
    assert!(refusal(&folder, "excitation", &plugin, "end_time").contains("end time is NaN"));
}

#[test]
fn each_failure_of_a_plugin_is_a_clear_error() {
    let folder = Folder::new("failures");
    for flaw in ["SOUND", "NO_ENTRY", "NULL_ENTRY", "NEWER", "NULL_CALLBACK", "NO_SIZE", "UNRESOLVED"] {
        folder.c_plugin(WAVE, &format!("{}.so", flaw.to_lowercase()), &[&format!("-D{flaw}")]);
    }
    let sound = std::fs::read(folder.0.join("sound.so")).unwrap();
    std::fs::write(folder.0.join("cut.so"), &sound[..2000]).unwrap();
    std::fs::write(folder.0.join("text.so"), "This is no library.\n".repeat(10)).unwrap();
    let program = folder.host("failures");
    for case in ["loading", "stepping", "set_up"] {
        assert_passes(folder.command(program.get_program()).arg(case));
    }
}
