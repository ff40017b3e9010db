//! `make install`, `make uninstall` and `make dist`, and programs built against what they leave.
#![cfg(target_os = "linux")]

#[path = "common/host.rs"]
mod host;

use std::collections::BTreeSet;
use std::fs;
use std::os::unix::fs::symlink;
use std::path::{Path, PathBuf};
use std::process::Command;

use host::{assert_block_current, has_tools, root, run};

/// CMake's name for each language, its compiler and standard, and its program that prints the block's current.
const LANGUAGES: [[&str; 4]; 3] = [
    ["C", "cc", "c99", "block.c"],
    ["CXX", "c++", "c++17", "block.cpp"],
    ["Fortran", "gfortran", "f2018", "testing.f90 block.f90"],
];

/// A folder outside the checkout, which goes when the test ends.
struct Outside(PathBuf);

impl Outside {
    fn new(name: &str) -> Self {
        let folder = std::env::temp_dir().join(format!("motjvie-{name}-{}", std::process::id()));
        fs::create_dir(&folder).unwrap();
        Self(folder)
    }

    fn folder(&self, name: &str) -> PathBuf {
        fs::create_dir_all(self.0.join(name)).unwrap();
        self.0.join(name)
    }
}

impl Drop for Outside {
    fn drop(&mut self) {
        let _ = fs::remove_dir_all(&self.0);
    }
}

/// A command without the library path that Cargo gives its tests, and without the settings of an outer `make`.
fn command(program: impl AsRef<std::ffi::OsStr>, folder: &Path) -> Command {
    let mut command = Command::new(program);
    for variable in ["LD_LIBRARY_PATH", "MAKEFLAGS", "DESTDIR", "MEX"] {
        command.env_remove(variable);
    }
    command.current_dir(folder);
    command
}

fn make(settings: &[(&str, &Path)]) -> Command {
    let mut make = command("make", root());
    make.arg("CARGO=false").args(settings.iter().map(|(name, path)| format!("{name}={}", path.display())));
    make
}

/// Everything but folders.
fn files(folder: &Path) -> BTreeSet<String> {
    run(command("find", folder).args([".", "!", "-type", "d", "-printf", "%P\n"])).lines().map(Into::into).collect()
}

/// These steps share one build, which takes most of the time.
#[test]
fn the_installed_and_the_unpacked_tree_work_after_a_move() {
    if !has_tools("installing", &["make", "cc", "tar", "nm", "readelf"]) {
        return;
    }
    let Some(program) = option_env!("CARGO_BIN_EXE_motjvie").filter(|path| Path::new(path).exists()) else {
        return host::skip("installing", "the command is not built");
    };
    let has_octave = has_tools("the installed MEX package", &["octave", "mkoctfile"]);
    let outside = Outside::new("install");
    let (build, staging) = (outside.folder("build"), outside.folder("a packager's root"));
    symlink(host::library_folder().join("libmotjvie.a"), build.join("libmotjvie.a")).unwrap();
    symlink(program, build.join("motjvie")).unwrap();
    let settings = [("PREBUILT", &*build), ("BUILD", &build), ("DESTDIR", &staging), ("PREFIX", Path::new("/opt/m"))];
    let mex = if has_octave { "MEX=octave" } else { "MEX=none" };
    // The tar of macOS, where it can be had.
    let tar = if Command::new("bsdtar").arg("--version").output().is_ok() { "TAR=bsdtar" } else { "TAR=tar" };
    run(make(&settings).args([mex, tar, "all", "dist"]));
    // After `make`, installing builds nothing, so it can be left to another user.
    run(make(&settings).args([mex, "CC=false", "OCTAVE=false", "install"]));

    let [prefix, unpacked] = ["prefix", "moved elsewhere"].map(|name| outside.0.join(name));
    fs::rename(staging.join("opt/m"), &prefix).unwrap();
    assert_eq!(files(&staging), BTreeSet::new());
    let tarball = files(&build).into_iter().find(|name| name.ends_with(".tar.gz")).unwrap();
    run(command("tar", &outside.0).arg("-xzf").arg(build.join(&tarball)));
    fs::rename(outside.0.join(tarball.trim_end_matches(".tar.gz")), &unpacked).unwrap();
    fs::remove_dir_all(build).unwrap();
    run(command("diff", &outside.0).arg("-r").args([&prefix, &unpacked]));

    check_shared_library(&prefix);
    for file in ["README.md", "docs/c-api.md", "examples/c/study.c", "docs/../include/motjvie.h"] {
        assert!(prefix.join("share/doc/motjvie").join(file).is_file(), "{file} is not installed");
    }
    let printed = run(command(prefix.join("bin/motjvie"), &outside.0).arg("--version"));
    assert_eq!(printed.trim(), format!("motjvie {}", env!("CARGO_PKG_VERSION")));

    let sources = outside.folder("sources");
    run(command("cp", root())
        .args(["-R", "tests/install/.", "tests/cpp/.", "tests/fortran/.", "tests/matlab/."])
        .arg(&sources));
    for language @ [name, compiler, ..] in LANGUAGES {
        if has_tools(&format!("{name} through pkg-config"), &[compiler, "pkg-config"]) {
            build_with_pkg_config(&prefix, &sources, language);
        }
        if has_tools(&format!("{name} through CMake"), &[compiler, "cmake"]) {
            build_with_cmake(&prefix, &sources, language);
        }
    }

    fs::write(prefix.join("lib/libother.so"), "").unwrap();
    run(make(&[("PREFIX", &prefix)]).arg("uninstall"));
    assert_eq!(files(&prefix), BTreeSet::from(["lib/libother.so".into()]));
    assert!(!prefix.join("share/motjvie").exists() && !prefix.join("share/doc/motjvie").exists());

    if has_octave {
        let mut octave = command("octave", &sources);
        octave.args(["--norc", "--no-history", "--quiet", "--path"]).arg(unpacked.join("share/motjvie/matlab"));
        assert_block_current(&run(octave.args(["--eval", "printBlock"])));
    }
}

fn check_shared_library(prefix: &Path) {
    let dynamic = run(command("readelf", prefix).args(["-d", "lib/libmotjvie.so"]).env("LC_ALL", "C"));
    assert!(dynamic.contains("Library soname: [libmotjvie.so.1]") && dynamic.contains("NODELETE"), "{dynamic}");
    assert_eq!(fs::read_link(prefix.join("lib/libmotjvie.so")).unwrap(), Path::new("libmotjvie.so.1"));
    let symbols = run(command("nm", prefix).args(["-D", "--defined-only", "lib/libmotjvie.so.1"]));
    let exported: BTreeSet<String> = symbols.lines().map(|line| line.rsplit(' ').next().unwrap().into()).collect();
    assert_eq!(exported, host::api_functions().into_iter().collect());
}

/// Runs the programs `shared` and `static` in a folder.
fn check_programs(folder: &Path) {
    for program in ["shared", "static"] {
        assert_block_current(&run(&mut command(folder.join(program), folder)));
        let dynamic = run(command("readelf", folder).args(["-d", program]));
        assert_eq!(dynamic.contains("[libmotjvie.so.1]"), program == "shared", "{dynamic}");
    }
}

fn build_with_pkg_config(prefix: &Path, sources: &Path, [name, compiler, standard, source]: [&str; 4]) {
    let folder = sources.join(format!("pkg-config-{name}"));
    fs::create_dir(&folder).unwrap();
    let module = if name == "Fortran" { "$(pkg-config --variable=fortran_source motjvie)" } else { "" };
    let source: String = source.split(' ').map(|file| format!(" ../{file}")).collect();
    let script = format!(
        "{compiler} -std={standard} -Wall -Wextra -Werror -c $(pkg-config --cflags motjvie) {module} {source}
         {compiler} *.o $(pkg-config --libs motjvie) -Wl,-rpath,$(pkg-config --variable=libdir motjvie) -o shared
         {compiler} *.o $(pkg-config --libs motjvie-static) -o static"
    );
    run(command("sh", &folder).args(["-ec", &script]).env("PKG_CONFIG_PATH", prefix.join("lib/pkgconfig")));
    check_programs(&folder);
}

fn build_with_cmake(prefix: &Path, sources: &Path, [name, _, _, source]: [&str; 4]) {
    let folder = format!("cmake-{name}");
    let settings = [("LANGUAGE", name), ("SOURCE", &source.replace(' ', ";")), ("VERSION", env!("CARGO_PKG_VERSION"))];
    let settings = settings.map(|(variable, value)| format!("-D{variable}={value}"));
    run(command("cmake", sources).args(["-S", ".", "-B", &folder]).args(settings).env("CMAKE_PREFIX_PATH", prefix));
    run(command("cmake", sources).args(["--build", &folder]));
    check_programs(&sources.join(folder));
}

#[test]
fn a_wrong_prefix_is_refused() {
    if has_tools("the Makefile's refusals", &["make"]) {
        let empty = Outside::new("refusals");
        for (target, prefix, words) in
            [("install", Path::new("~/local"), "give an absolute path"), ("uninstall", &empty.0, "is not installed in")]
        {
            let output = make(&[("PREFIX", prefix)]).arg(target).output().unwrap();
            let errors = String::from_utf8_lossy(&output.stderr);
            assert!(!output.status.success() && errors.contains(words), "{errors}");
        }
    }
}
