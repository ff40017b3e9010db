//! The C++ binding. The programs in `tests/cpp` check themselves, and end with a failure if anything is wrong.
#![cfg(unix)]

#[path = "common/host.rs"]
mod host;

use std::path::Path;
use std::process::Command;

use host::trace::{once, traced};
use host::{root, run};

/// Stricter than the other tests, since a header is compiled with its users' warnings.
fn compiler(standard: &str) -> Command {
    let mut command = host::compiler("c++", standard);
    command.args(["-g0", "-Wshadow", "-Wconversion", "-Wsign-conversion", "-Wold-style-cast", "-pthread", "-I"]);
    command.arg(root().join("bindings/cpp")).current_dir(root());
    command
}

/// Builds a program in a folder, and gives the command that runs it there.
fn build(folder: &Path, standard: &str, sources: &[&str]) -> Command {
    run(compiler(standard).args(sources).arg("-o").arg(folder.join("program")).args(host::link_arguments()));
    let mut program = Command::new(folder.join("program"));
    program.current_dir(folder);
    program
}

fn build_and_run(folder: &Path, standard: &str, sources: &[&str]) -> String {
    run(traced(&mut build(folder, standard, sources)))
}

#[cfg(target_os = "linux")]
#[test]
fn the_binding_calls_every_c_function() {
    if host::has_tools("the C++ binding's calls", &["c++"]) {
        handles_lambdas_plugins_and_results_work();
        let (folder, calls) = (host::scratch("cpp_calls"), host::generator::calls::cpp(&host::api()));
        let source = folder.join("calls.cpp");
        std::fs::write(&source, &calls.source).unwrap();
        host::trace::assert_complete(&mut build(&folder, "c++17", &[source.to_str().unwrap()]), &calls, &[]);
    }
}

#[test]
fn the_block_matches_the_reference() {
    if host::has_tools("the block in C++", &["c++"]) {
        // Later standards change the type of a path's text, so one program is built under one of them.
        host::assert_block_current(&build_and_run(&host::scratch("cpp_block"), "c++20", &["tests/cpp/block.cpp"]));
    }
}

#[test]
fn handles_lambdas_plugins_and_results_work() {
    if host::has_tools("the C++ binding", &["c++"]) {
        once("binding", || {
            let folder = host::scratch_with_scenarios("cpp_binding");
            run(compiler("c++17")
                .args(["-shared", "-fPIC", "tests/cpp/plugin.cpp", "-o"])
                .arg(folder.join("plugin.so")));
            let sources =
                ["main", "handles", "lambdas", "results", "studies"].map(|name| format!("tests/cpp/{name}.cpp"));
            let sources = sources.each_ref().map(String::as_str);
            assert_eq!(build_and_run(&folder, "c++17", &sources), "all passed\n");
        });
    }
}

#[test]
fn the_example_finds_the_magnetic_dipole_resonance() {
    if host::has_tools("the C++ example", &["c++"]) {
        let printed = build_and_run(&host::scratch("cpp_example"), "c++17", &["examples/cpp/custom_source.cpp"]);
        let megahertz = |label: &str| -> f64 {
            let line = printed.lines().find_map(|line| line.strip_prefix(label)).expect(&printed);
            line.split_whitespace().next().unwrap().parse().unwrap()
        };
        assert!((megahertz("found:") / megahertz("Mie:") - 1.0).abs() < 0.02, "{printed}");
    }
}

#[test]
fn the_study_finds_the_pucks_lowest_mode() {
    if host::has_tools("the C++ study", &["c++"]) {
        host::assert_puck_mode(&build_and_run(&host::scratch("cpp_study"), "c++17", &["examples/cpp/study.cpp"]));
    }
}
