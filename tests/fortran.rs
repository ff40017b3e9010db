//! The Fortran module: that it is complete, and that programs work with it.

#[path = "common/host.rs"]
mod host;

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::OnceLock;

use host::trace::{once, traced};

const MODULE: &str = "bindings/fortran/motjvie.f90";

/// Every program runs with the traps and checks of a strict host.
fn gfortran(folder: &Path) -> Command {
    let mut command = host::compiler("gfortran", "f2018");
    command.current_dir(folder).args(["-ffpe-trap=invalid,zero,overflow", "-fcheck=all,no-array-temps"]);
    command.args(["-Wimplicit-interface", "-Wimplicit-procedure", "-ffree-line-length-120"]);
    command
}

/// The folder in which the module and the tests' own helpers have been compiled, once.
fn objects() -> &'static Path {
    static FOLDER: OnceLock<PathBuf> = OnceLock::new();
    FOLDER.get_or_init(|| {
        let folder = host::scratch("fortran_objects");
        host::run(
            gfortran(&folder).arg("-c").args([MODULE, "tests/fortran/testing.f90"].map(|path| host::root().join(path))),
        );
        folder
    })
}

/// Builds a program in a new folder, unless gfortran is missing.
fn build(name: &str, source: &str) -> Option<PathBuf> {
    host::has_tools(&format!("the Fortran test {name}"), &["gfortran"]).then(|| {
        let folder = host::scratch_with_scenarios(&format!("fortran_{name}"));
        host::run(
            gfortran(&folder)
                .args(["-o", name, "-I"])
                .args([
                    objects().into(),
                    host::root().join(source),
                    objects().join("motjvie.o"),
                    objects().join("testing.o"),
                ])
                .args(host::link_arguments()),
        );
        folder.join(name)
    })
}

fn build_test(name: &str) -> Option<PathBuf> {
    build(name, &format!("tests/fortran/{name}.f90"))
}

/// Runs a test program in its folder. It stops at the first expectation that fails.
#[track_caller]
fn assert_passes(command: &mut Command, program: &Path) {
    assert_eq!(host::run(traced(command).current_dir(program.parent().unwrap())).trim(), "passed");
}

#[track_caller]
fn assert_test_passes(name: &str) {
    once(name, || {
        if let Some(program) = build_test(name) {
            assert_passes(&mut Command::new(&program), &program);
        }
    });
}

#[cfg(target_os = "linux")]
#[test]
fn the_module_calls_every_c_function() {
    let (source, calls) =
        (host::scratch("fortran_source").join("calls.f90"), host::generator::calls::fortran(&host::api()));
    std::fs::write(&source, &calls.source).unwrap();
    let Some(program) = build("calls", source.to_str().unwrap()) else { return };
    ["sections", "settings", "results", "studies"].into_iter().for_each(assert_test_passes);
    errors_reach_stat_or_stop_the_program();
    procedures_objects_and_a_plugin_extend_the_solver();
    host::trace::assert_complete(&mut Command::new(program), &calls, &[]);
}

#[test]
fn the_module_compiles_under_other_common_flags() {
    if host::has_tools("the Fortran test of flags", &["gfortran"]) {
        let mut command = host::compiler("gfortran", "f2018");
        command.args(["-c", "-O2", "-fopenmp", "-fdefault-integer-8", "-fdefault-real-8"]);
        host::run(command.arg(host::root().join(MODULE)).current_dir(host::scratch("fortran_flags")));
    }
}

#[test]
fn the_block_matches_the_reference() {
    if let Some(program) = build_test("block") {
        host::assert_block_current(&host::run(&mut Command::new(program)));
    }
}

#[test]
fn errors_reach_stat_or_stop_the_program() {
    once("errors", || {
        let Some(program) = build_test("errors") else { return };
        assert_passes(&mut Command::new(&program), &program);
        for (case, message) in
            [("library", "fir9"), ("shape", "relative has the shape (5, 4, 3), but (3, 4, 5) is needed")]
        {
            let output = Command::new(&program).arg(case).output().unwrap();
            let errors = String::from_utf8_lossy(&output.stderr);
            assert_eq!(output.status.code(), Some(1), "{errors}");
            assert!(errors.contains("ERROR STOP motjvie: ") && errors.contains(message), "{errors}");
        }
    });
}

#[test]
fn sections_work() {
    assert_test_passes("sections");
}

#[test]
fn settings_and_bodies_reach_the_solver() {
    assert_test_passes("settings");
}

#[test]
fn results_agree_with_each_other_and_with_formulas() {
    assert_test_passes("results");
}

#[test]
fn procedures_objects_and_a_plugin_extend_the_solver() {
    once("extensions", || {
        if !host::has_tools("the Fortran test of extensions", &["cc"]) {
            return;
        }
        let Some(program) = build_test("extensions") else { return };
        let plugin = program.with_file_name("plugin.so");
        let source = host::root().join("tests/fortran/plugin.c");
        host::run(host::compiler("cc", "c99").args(["-shared", "-fPIC", "-o"]).args([&plugin, &source]));
        assert_passes(Command::new(&program).arg(plugin), &program);
    });
}

#[test]
fn objects_are_freed_exactly_once() {
    let Some(program) = build_test("lifetimes") else { return };
    assert_passes(Command::new(&program).arg("all"), &program);
    if host::has_tools("the Fortran test under valgrind", &["valgrind"]) {
        let options = ["-q", "--error-exitcode=9", "--leak-check=full", "--errors-for-leak-kinds=definite,indirect"];
        let printed =
            host::run(Command::new("valgrind").args(options).arg(&program).current_dir(program.parent().unwrap()));
        assert_eq!(printed.trim(), "passed");
    }
}

#[test]
fn the_example_follows_its_own_field() {
    let Some(program) = build("example", "examples/fortran/coupled_march.f90") else { return };
    let output = Command::new(program).output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
    let printed = String::from_utf8(output.stdout).unwrap();
    let rows = printed.lines().skip(1).map(|row| row.split_whitespace().last().unwrap().parse().unwrap());
    let permittivities: Vec<f64> = rows.collect();
    let highest = permittivities.iter().copied().fold(0.0, f64::max);
    assert!(highest > 12.1 && *permittivities.last().unwrap() < highest, "{printed}");
}

#[test]
fn studies_files_and_voxel_data_work() {
    assert_test_passes("studies");
}

#[test]
fn the_study_finds_the_pucks_lowest_mode() {
    if let Some(program) = build("puck", "examples/fortran/study.f90") {
        host::assert_puck_mode(&host::run(&mut Command::new(program)));
    }
}
