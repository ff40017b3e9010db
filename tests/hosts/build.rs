//! Compiles the hosts and plugins of these tests.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::host::{self, root};

/// A test's own folder, where its programs are built and run.
pub struct Folder(pub PathBuf);

/// A C compiler for one source, named from the repository's root.
pub fn cc(source: impl AsRef<Path>) -> Command {
    let mut command = host::compiler("cc", "c99");
    // The folder in which it runs may hold generated includes.
    command.arg("-I.").arg(root().join(source));
    command
}

impl Folder {
    pub fn new(name: &str) -> Self {
        Self(host::scratch_with_scenarios(&format!("hosts-{name}")))
    }

    pub fn compile(&self, compiler: &mut Command, name: &str) -> PathBuf {
        host::run(compiler.current_dir(&self.0).args(["-o", name]));
        self.0.join(name)
    }

    pub fn command(&self, program: impl AsRef<Path>) -> Command {
        let mut command = Command::new(program.as_ref());
        // Cargo's search path starts at what `cargo build` last left, which may be stale, and beats the program's own.
        command.current_dir(&self.0).env_remove("LD_LIBRARY_PATH");
        command
    }

    /// Builds a program against the shared library, and gives the command that runs it.
    pub fn program(&self, source: impl AsRef<Path>) -> Command {
        let name = source.as_ref().file_stem().unwrap().to_str().unwrap();
        self.command(self.compile(cc(&source).args(host::link_arguments()).args(["-pthread", "-ldl"]), name))
    }

    pub fn host(&self, name: &str) -> Command {
        self.program(format!("tests/hosts/c/{name}.c"))
    }

    pub fn c_plugin(&self, source: impl AsRef<Path>, name: &str, flags: &[&str]) -> PathBuf {
        self.compile(cc(source).args(["-shared", "-fPIC", "-lm"]).args(flags), name)
    }

    /// Cargo builds examples only for a plain `cargo test`, so this calls the compiler itself.
    pub fn rust_plugin(&self, source: impl AsRef<Path>, name: &str) -> PathBuf {
        let libraries = host::library_folder();
        let mut rustc = Command::new(std::env::var_os("RUSTC").unwrap_or("rustc".into()));
        rustc.args(["--edition", "2024", "--crate-type", "cdylib", "-O", "-Dwarnings"]).arg(source.as_ref());
        rustc.arg(format!("--extern=motjvie={}", libraries.join("libmotjvie.rlib").display()));
        rustc.arg(format!("-Ldependency={}", libraries.display()));
        host::run(rustc.current_dir(root()).arg("-o").arg(self.0.join(name)));
        self.0.join(name)
    }
}

/// Runs a host that must succeed, and in which the library must print nothing. Returns its standard output.
#[track_caller]
pub fn run_quietly(command: &mut Command) -> String {
    let output = command.output().unwrap();
    let [out, errors] = [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    assert!(output.status.success() && errors.is_empty(), "{command:?} ended with {}\n{out}\n{errors}", output.status);
    out
}

/// The same for a host that makes its own checks, and prints nothing either.
#[track_caller]
pub fn assert_passes(command: &mut Command) {
    let printed = run_quietly(command);
    assert!(printed.is_empty(), "{command:?} printed\n{printed}");
}

/// Runs one case of a host in `tests/hosts/c`.
#[track_caller]
pub fn assert_case(host: &str, case: &str) {
    assert_passes(Folder::new(&format!("{host}-{case}")).host(host).arg(case));
}
