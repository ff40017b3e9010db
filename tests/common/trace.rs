//! Which C functions a binding's tests really call, as heard by a tracer in front of the library.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::{Arc, Mutex, OnceLock};

use super::generator::calls::{Calls, tracer};
use super::{api, api_functions, compiler, run, scratch};

/// Where this test program keeps both tracers and the trace.
fn folder() -> &'static Path {
    static FOLDER: OnceLock<PathBuf> = OnceLock::new();
    FOLDER.get_or_init(|| {
        let folder = scratch(concat!("trace-", env!("CARGO_CRATE_NAME")));
        std::fs::write(folder.join("tracer.c"), tracer(&api())).unwrap();
        for (name, define) in [("tracer.so", "-UPRETEND"), ("stand_in.so", "-DPRETEND")] {
            let flags =
                ["-shared", "-fPIC", "-Wno-pedantic", "-Wno-unused-parameter", "tracer.c", "-ldl", define, "-o", name];
            run(compiler("cc", "gnu99").current_dir(&folder).args(flags));
        }
        folder
    })
}

/// Adds the calls that a command makes to the trace. Only Linux has this way in front of a library.
pub fn traced(command: &mut Command) -> &mut Command {
    if cfg!(target_os = "linux") {
        command.env("LD_PRELOAD", folder().join("tracer.so")).env("MOTJVIE_TRACE", folder().join("called"));
    }
    command
}

/// Does some work once, for its own test or for the test of coverage, whichever comes first.
pub fn once(name: &str, work: impl FnOnce()) {
    static DONE: Mutex<BTreeMap<String, Arc<OnceLock<()>>>> = Mutex::new(BTreeMap::new());
    let done = DONE.lock().unwrap().entry(name.into()).or_default().clone();
    done.get_or_init(work);
}

/// Runs `generated`, the program of `calls`, against a stand-in for the library, which must get the values that were
/// passed. That program and those traced before must call every function but the ones that are left out.
#[cfg(target_os = "linux")]
pub fn assert_complete(generated: &mut Command, calls: &Calls, left_out: &[&str]) {
    run(generated.env("LD_PRELOAD", folder().join("stand_in.so")).env("MOTJVIE_TRACE", folder().join("pretended")));
    let [called, pretended] = ["called", "pretended"].map(|name| std::fs::read_to_string(folder().join(name)).unwrap());
    for line in &calls.expected {
        let name = line.split(' ').next();
        let found: Vec<_> = pretended.lines().filter(|found| found.split(' ').next() == name).collect();
        assert!(found.contains(&line.as_str()), "the library must get `{line}`, but got {found:?}");
    }
    let expected = calls.expected.iter().filter_map(|line| line.split(' ').next());
    let reached: Vec<_> = called.lines().chain(expected).collect();
    let mut lacking = api_functions();
    lacking.retain(|name| reached.contains(&name.as_str()) == left_out.contains(&name.as_str()));
    assert!(lacking.is_empty(), "no test of the binding calls {lacking:?}, or one does though it is left out");
}
