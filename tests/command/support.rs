//! A tiny scenario, a folder to run it in, and readers for what the command writes.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use ndarray::ArrayD;
use ndarray_npy::ReadNpyExt;

use crate::host;

/// Every axis has its own length, so that a transposed array shows.
pub const BLOCK: &str = r#"[grid]
shape = [3, 4, 5]
voxel_size = "10 mm"

[[material]]
name = "glass"
permittivity = 4

[[shape]]
type = "box"
centre = ["15 mm", "20 mm", "25 mm"]
size = ["30 mm", "40 mm", "50 mm"]
material = "glass"

[[excitation]]
direction = [0, 0, 1]
polarization = [1, 0, 0]
width = "0.4 lm"
delay = "0.4 lm"

[[probe]]
name = "inside"
point = ["15 mm", "25 mm", "35 mm"]

[run]
steps = 50
"#;

/// Replaces text that must be there.
#[track_caller]
pub fn edited(text: &str, old: &str, new: &str) -> String {
    assert!(text.contains(old), "{old:?} is not in {text}");
    text.replacen(old, new, 1)
}

/// [`BLOCK`] with `new` in place of the table that `head` begins.
pub fn block_with(head: &str, new: &str) -> String {
    edited(BLOCK, BLOCK.split("\n\n").find(|table| table.starts_with(head)).unwrap(), new)
}

#[track_caller]
pub fn assert_mentions(text: &str, phrases: &[&str]) {
    for phrase in phrases {
        assert!(text.contains(phrase), "{phrase:?} is not in:\n{text}");
    }
}

/// Runs a command that must fail cleanly, with all of `phrases` in its message.
#[track_caller]
pub fn assert_refused(command: &mut Command, phrases: &[&str]) {
    let output = command.output().unwrap();
    let message = String::from_utf8_lossy(&output.stderr);
    assert_eq!(output.status.code(), Some(1), "expected {phrases:?}, but got: {message}");
    assert_mentions(&message, phrases);
}

/// A working directory, with the scenario in `scenario.toml` and its results in `out`.
pub struct Desk(pub PathBuf);

impl Desk {
    pub fn new(name: &str) -> Self {
        Self(host::scratch(&format!("command-{name}")))
    }

    pub fn put(&self, name: &str, content: impl AsRef<[u8]>) {
        let path = self.0.join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }

    pub fn motjvie(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_motjvie"));
        command.current_dir(&self.0).args(arguments);
        command
    }

    pub fn plan(&self, scenario: impl AsRef<[u8]>) -> Command {
        self.put("scenario.toml", scenario);
        self.motjvie(&["plan", "scenario.toml"])
    }

    pub fn run(&self, scenario: impl AsRef<[u8]>) -> Command {
        self.put("scenario.toml", scenario);
        self.motjvie(&["run", "scenario.toml", "--out", "out"])
    }

    /// The `traces.csv` of a run that must succeed.
    #[track_caller]
    pub fn traces(&self, scenario: impl AsRef<[u8]>) -> String {
        host::run(self.run(scenario).arg("--overwrite"));
        self.text("traces.csv")
    }

    pub fn result(&self, name: &str) -> PathBuf {
        self.0.join("out").join(name)
    }

    /// The name and content of each file in `out`.
    pub fn results(&self) -> BTreeMap<String, Vec<u8>> {
        let read = |path: &Path| (path.file_name().unwrap().to_str().unwrap().to_owned(), fs::read(path).unwrap());
        let files = fs::read_dir(self.result("")).unwrap().map(|entry| read(&entry.unwrap().path()));
        files.filter(|(name, _)| name != ".motjvie-written").collect()
    }

    #[track_caller]
    pub fn text(&self, name: &str) -> String {
        fs::read_to_string(self.result(name)).unwrap()
    }

    #[track_caller]
    pub fn column(&self, name: &str, head: &str) -> Vec<String> {
        let mut reader = csv::Reader::from_path(self.result(name)).unwrap();
        let index = reader.headers().unwrap().iter().position(|found| found == head).expect(head);
        reader.records().map(|row| row.unwrap()[index].to_owned()).collect()
    }

    #[track_caller]
    pub fn numbers(&self, name: &str, head: &str) -> Vec<f64> {
        self.column(name, head).iter().map(|cell| cell.parse().unwrap()).collect()
    }

    #[track_caller]
    pub fn array(&self, name: &str) -> ArrayD<f64> {
        ArrayD::read_npy(fs::File::open(self.result(name)).unwrap()).unwrap()
    }
}
