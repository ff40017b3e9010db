//! The MATLAB package, run in Octave. The checks themselves are in `tests/matlab`.

#[path = "common/host.rs"]
mod host;

use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::{OnceLock, mpsc};
use std::time::Duration;

use host::trace::{once, traced};

/// The C functions that the package leaves out, and why.
const LEFT_OUT: [(&str, &str); 8] = [
    ("motjvie_study_run", "Ctrl-C could not stop it, so run follows a task"),
    ("motjvie_study_set_progress", "the Progress option is called while following the task"),
    ("motjvie_job_run", "as for a study"),
    ("motjvie_job_set_progress", "as for a study"),
    ("motjvie_scenario_set_progress", "MATLAB may not be called from under the library"),
    ("motjvie_solver_set_progress", "the Progress option is called between batches of steps instead"),
    ("motjvie_scenario_set_filter_table", "setFilter takes the taps themselves, or a plugin"),
    ("motjvie_scenario_set_integrator_table", "its callback would run under the library; setIntegrator takes a plugin"),
];

fn literal(path: &Path) -> String {
    format!("'{}'", path.display().to_string().replace('\'', "''"))
}

/// Octave in `folder`, with `package` and the checks on its path. Only the MEX file's own path finds the library.
fn octave(folder: &Path, package: &Path) -> Command {
    let mut command = Command::new("octave-cli");
    command.current_dir(folder).env_remove("LD_LIBRARY_PATH").args(["--norc", "--no-history", "--quiet"]);
    for path in [package, &host::root().join("tests/matlab"), &host::root().join("examples/matlab")] {
        command.arg("--path").arg(path);
    }
    command
}

/// The package, built once into a prefix that is then moved to a name that a shell would mangle.
fn package(what: &str) -> Option<&'static Path> {
    static BUILT: OnceLock<PathBuf> = OnceLock::new();
    let build = || {
        let folder = host::scratch("octave-prefix");
        let (first, moved) = (folder.join("it's $first"), folder.join("it's $moved"));
        let library = format!("{}motjvie{}", std::env::consts::DLL_PREFIX, std::env::consts::DLL_SUFFIX);
        let headers = ["motjvie.h", "motjvie_plugin.h"].map(|name| (host::root().join("include"), "include", name));
        for (from, to, name) in headers.into_iter().chain([(host::library_folder(), "lib", library.as_str())]) {
            std::fs::create_dir_all(first.join(to)).unwrap();
            std::fs::copy(from.join(name), first.join(to).join(name)).unwrap();
        }
        let [include, lib, output] = ["include", "lib", "share/motjvie/matlab"].map(|name| literal(&first.join(name)));
        let code = format!(
            "motjvie.build('IncludeDir', {include}, 'LibraryDir', {lib}, 'OutputDir', {output}, 'RuntimePath', \
             '$ORIGIN/../../../../lib')"
        );
        host::run(
            octave(&folder, &host::root().join("bindings/matlab"))
                .env("CFLAGS", "-std=c99 -Wall -Wextra -pedantic -Werror")
                .args(["--eval", &code]),
        );
        std::fs::rename(first, &moved).unwrap();
        moved.join("share/motjvie/matlab")
    };
    host::has_tools(what, &["octave-cli", "mkoctfile"]).then(|| BUILT.get_or_init(build).as_path())
}

/// Runs a function of `tests/matlab` in an empty folder, and returns what it printed.
fn printed_by(name: &str) -> Option<String> {
    let package = package(&format!("Octave's {name}"))?;
    Some(host::run(
        traced(&mut octave(&host::scratch_with_scenarios(&format!("octave-{name}")), package)).args(["--eval", name]),
    ))
}

fn check(name: &str) {
    once(name, || drop(printed_by(name)));
}

#[cfg(target_os = "linux")]
#[test]
fn the_package_calls_every_c_function() {
    let Some(package) = package("the calls of the MATLAB package") else { return };
    [
        "checkHandles",
        "checkArguments",
        "checkExcitations",
        "checkWarnings",
        "checkScenario",
        "checkResults",
        "checkStudies",
    ]
    .into_iter()
    .for_each(check);
    a_plugin_serves_all_three_kinds();
    let (folder, calls) = (host::scratch("octave-calls"), host::generator::calls::matlab(&host::api()));
    std::fs::write(folder.join("calls.m"), &calls.source).unwrap();
    host::trace::assert_complete(octave(&folder, package).arg("calls.m"), &calls, &LEFT_OUT.map(|(name, _)| name));
}

#[test]
fn the_block_matches_the_reference() {
    printed_by("printBlock").inspect(|printed| host::assert_block_current(printed));
}

#[test]
fn handles_survive_clear_and_delete() {
    check("checkHandles");
}

#[test]
fn bad_arguments_are_refused_by_name() {
    check("checkArguments");
}

#[test]
fn function_handles_excite() {
    check("checkExcitations");
}

#[test]
fn warnings_are_raised_once() {
    check("checkWarnings");
}

#[test]
fn scenarios_reach_the_library() {
    check("checkScenario");
}

#[test]
fn results_match_mie_and_each_other() {
    check("checkResults");
}

#[test]
fn studies_files_and_bodies_from_arrays_work() {
    check("checkStudies");
}

#[test]
fn the_study_finds_the_pucks_lowest_mode() {
    printed_by("puckStudy").inspect(|printed| host::assert_puck_mode(printed));
}

#[test]
fn the_example_finds_and_plots_the_resonances() {
    if host::has_tools("the MATLAB example", &["gnuplot"]) {
        check("checkExample");
    }
}

#[test]
fn a_plugin_serves_all_three_kinds() {
    once("checkPlugin", || {
        let Some(package) = package("a plugin in Octave") else { return };
        let folder = host::scratch("octave-plugin");
        let source = host::root().join("tests/matlab/plugin.c");
        host::run(
            host::compiler("cc", "c99").args(["-shared", "-fPIC", "-o"]).arg(folder.join("plugin.so")).arg(source),
        );
        host::run(traced(&mut octave(&folder, package)).args(["--eval", "checkPlugin"]));
    });
}

#[test]
fn an_installed_package_builds_without_arguments() {
    let Some(package) = package("building in Octave") else { return };
    let folder = host::scratch("octave-rebuild");
    host::run(Command::new("cp").arg("-R").arg(package.join("../../../.")).arg(&folder));
    let copy = folder.join("share/motjvie/matlab");
    std::fs::remove_file(copy.join("+motjvie/gateway.mex")).unwrap();
    let code = "assertRaises(@() motjvie.c0(), 'build', 'run motjvie.build');
                assertRaises(@() motjvie.build('LibraryDir', 'nowhere'), 'build', 'nowhere');
                motjvie.build; printBlock";
    host::assert_block_current(&host::run(octave(&folder, &copy).env("CFLAGS", "-O0").args(["--eval", code])));
}

#[cfg(unix)]
#[test]
fn ctrl_c_leaves_a_usable_solver() {
    let Some(package) = package("Ctrl-C in Octave") else { return };
    let mut command = octave(&host::scratch("octave-interrupt"), package);
    command.args(["--interactive", "--no-line-editing"]).stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut child = command.spawn().unwrap();
    let (mut keyboard, screen) = (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()));
    let (sender, lines) = mpsc::channel();
    std::thread::spawn(move || screen.lines().map_while(Result::ok).try_for_each(|line| sender.send(line)));
    let mut answers = |stage: &str, word: &str| {
        writeln!(keyboard, "checkInterrupt('{stage}')").is_ok()
            && std::iter::from_fn(|| lines.recv_timeout(Duration::from_secs(60)).ok()).any(|line| line == word)
    };
    let interrupt = || {
        std::thread::sleep(Duration::from_millis(300));
        Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().is_ok_and(|end| end.success())
    };
    let failed = ["builtIn", "function"]
        .into_iter()
        .find(|stage| !(answers(stage, "marching") && interrupt() && answers("verify", "usable")));
    child.kill().unwrap();
    child.wait().unwrap();
    assert_eq!(failed, None);
}
