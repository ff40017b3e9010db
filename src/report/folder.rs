//! The folder of results. Only files with the names of results are replaced, and only those written here are deleted.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::fs::{self, File, Permissions, TryLockError};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::variables::Variables;
use crate::Solver;
use crate::error::{Result, error, require};
use crate::formats::csv::Table;
use crate::formats::npy::{self, Element};
use crate::formats::{io_error, write_with_mode};

/// What to do about an earlier run in the folder.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Start {
    /// Refuse a folder that holds results.
    #[default]
    Fresh,
    /// Delete the earlier results and checkpoint, once the set-up has succeeded.
    Overwrite,
    /// Go on from a march's checkpoint.
    Resume,
}

/// Rows fail in the solver or in the file.
type Filled = std::result::Result<(), Box<dyn std::error::Error + Send + Sync>>;

const CHECKPOINT: &str = "checkpoint.bin";
/// Lists the results that were written, since a user's own `permittivity.npy` has the name of one.
const WRITTEN: &str = ".motjvie-written";

/// The names of results, with `#` for a step or an index, `@` for a mode's number, and `*` for any text.
const RESULTS: &[&str] = &[
    "report.txt",
    "traces.csv",
    "traces.svg",
    "spectrum.csv",
    "spectrum.svg",
    "resonances.csv",
    "cross_sections.csv",
    "cross_sections.svg",
    "far_field.csv",
    "incident_spectrum.csv",
    "current_spectrum_#.npy",
    "slice.svg",
    "fields.vti",
    "field.npy",
    "current.npy",
    "sampled_current.npy",
    "field_edges.npy",
    "current_edges.npy",
    "sampled_current_edges.npy",
    "permittivity.npy",
    "fill.npy",
    "material.npy",
    "fields_#.vti",
    "field_#.npy",
    "current_#.npy",
    "sampled_current_#.npy",
    "field_edges_#.npy",
    "current_edges_#.npy",
    "sampled_current_edges_#.npy",
    "results.mat",
    "materials.svg",
    "body.svg",
    "powers.csv",
    "powers.svg",
    "modes.csv",
    "mode_@.svg",
    "mode_@.vti",
    "mode_@_e.npy",
    "mode_@_h.npy",
    "mode_@_far_field.csv",
    "map_*.csv",
    "map_*.svg",
    "map_*.vti",
    "map_*.npy",
];

/// Numbers in names have this many digits, so that they sort, and a user's `field_2.npy` is not taken for a result.
const DIGITS: usize = 8;

/// The part of a file's name that tells its step or frequency.
pub fn numbered(number: u64) -> String {
    format!("_{number:0DIGITS$}")
}

/// The entry of [`RESULTS`] that a name fits.
fn pattern_of(name: &str) -> Option<&'static str> {
    let fits = |pattern: &&str| {
        let Some((start, end)) = pattern.split_once(['#', '@', '*']) else { return name == *pattern };
        name.strip_prefix(start).and_then(|rest| rest.strip_suffix(end)).is_some_and(|middle| {
            match pattern.as_bytes()[start.len()] {
                b'#' => middle.len() == DIGITS && middle.bytes().all(|byte| byte.is_ascii_digit()),
                b'@' => middle.len() >= 2 && middle.bytes().all(|byte| byte.is_ascii_digit() || byte == b'-'),
                _ => true,
            }
        })
    };
    RESULTS.iter().copied().find(fits)
}

fn is_snapshot(name: &str) -> bool {
    pattern_of(name).is_some_and(|pattern| pattern.contains('#') && !pattern.starts_with("current_spectrum"))
}

pub struct Folder {
    path: PathBuf,
    /// Keeps a second run out, where the system can lock a folder.
    _lock: Option<File>,
    /// The modes of deleted results, for those that take their place.
    modes: RefCell<BTreeMap<String, Permissions>>,
    /// Set if the results also go into one MAT-file.
    variables: Option<RefCell<Variables>>,
    is_mute: bool,
}

impl Folder {
    /// Checks that results can be written without harm. It deletes nothing yet.
    pub fn open(path: &Path, start: Start, inputs: &[PathBuf]) -> Result<Self> {
        let name = path.display();
        require!(
            start != Start::Resume || path.join(CHECKPOINT).exists(),
            Io: "there is no {CHECKPOINT} in {name} to resume from; leave out --resume"
        );
        fs::create_dir_all(path).map_err(|cause| io_error("create the folder", path, cause))?;
        let lock = File::open(path).ok();
        if let Some(Err(TryLockError::WouldBlock)) = lock.as_ref().map(File::try_lock) {
            return Err(error!(Io, "another run is writing to {name}; wait for it, or choose another folder"));
        }
        let folder = Self { _lock: lock, is_mute: false, ..Self::mute(path) };
        let earlier = folder.earlier()?;
        let inputs: Vec<_> = inputs.iter().filter_map(|input| fs::canonicalize(input).ok()).collect();
        let is_input = |file: &&String| fs::canonicalize(path.join(file)).is_ok_and(|file| inputs.contains(&file));
        if let Some(file) = earlier.iter().find(is_input) {
            let problem = format!("{file} in {name} is an input of the scenario, but has the name of a result");
            return Err(error!(Io, "{problem}; rename it, or choose another folder"));
        }
        if let (Start::Fresh, Some(file)) = (start, earlier.first()) {
            let resume = if folder.checkpoint().exists() { "--resume to go on, " } else { "" };
            let remedy = format!("add {resume}--overwrite to replace them, or choose another folder");
            return Err(error!(Io, "{name} holds earlier results, such as {file}; {remedy}"));
        }
        tempfile::tempfile_in(path).map_err(|cause| io_error("write in", path, cause))?;
        Ok(folder)
    }

    /// A folder that another rank writes. Results are still worked out, since that may take all ranks, and then dropped.
    pub fn mute(path: &Path) -> Self {
        Self { path: path.to_owned(), _lock: None, modes: RefCell::default(), variables: None, is_mute: true }
    }

    pub fn with_mat(self, is_wanted: bool) -> Self {
        Self { variables: is_wanted.then(RefCell::default), ..self }
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn checkpoint(&self) -> PathBuf {
        self.path.join(CHECKPOINT)
    }

    /// The checkpoint keeps the mode of one that `--overwrite` has deleted.
    pub fn save_checkpoint(&self, solver: &Solver) -> Result<()> {
        solver.save_checkpoint(self.checkpoint())?;
        if let Some(mode) = self.modes.borrow_mut().remove(CHECKPOINT) {
            // A file system without modes refuses, and then there is none to keep.
            let _ = fs::set_permissions(self.checkpoint(), mode);
        }
        Ok(())
    }

    fn earlier(&self) -> Result<Vec<String>> {
        let entries = fs::read_dir(&self.path).map_err(|cause| io_error("read", &self.path, cause))?;
        let names = entries.filter_map(|entry| entry.ok()?.file_name().into_string().ok());
        let mut names: Vec<_> = names.filter(|name| name == CHECKPOINT || pattern_of(name).is_some()).collect();
        // A link to a file that is yet to be written is no result.
        names.retain(|name| self.path.join(name).exists());
        names.sort();
        Ok(names)
    }

    fn delete(&self, is_doomed: impl Fn(&str) -> bool) -> Result<()> {
        if self.is_mute {
            return Ok(());
        }
        let list = fs::read_to_string(self.path.join(WRITTEN)).unwrap_or_default();
        let written: BTreeSet<_> = list.lines().chain([CHECKPOINT]).collect();
        for name in self.earlier()?.iter().filter(|name| written.contains(name.as_str()) && is_doomed(name)) {
            let path = self.path.join(name);
            // A link says where the user wants a result, so it stays and is written through.
            if path.is_symlink() && name != CHECKPOINT {
                continue;
            }
            self.modes.borrow_mut().extend(fs::metadata(&path).map(|file| (name.clone(), file.permissions())));
            fs::remove_file(&path).map_err(|cause| io_error("delete", &path, cause))?;
        }
        Ok(())
    }

    /// Deletes all of an earlier run, so that none of it passes for a result of this one.
    pub fn clear(&self) -> Result<()> {
        self.delete(|_| true)?;
        let list = self.path.join(WRITTEN);
        if self.is_mute { Ok(()) } else { fs::write(&list, "").map_err(|cause| io_error("write", &list, cause)) }
    }

    /// Deletes what a resumed run works out anew: all but the checkpoint and the snapshots.
    pub fn clear_final_results(&self) -> Result<()> {
        self.delete(|name| name != CHECKPOINT && !is_snapshot(name))
    }

    pub fn clear_checkpoint(&self) -> Result<()> {
        self.delete(|name| name == CHECKPOINT)
    }

    /// Writes a result, which appears under its name only once it is whole and on the disk.
    pub fn write(&self, name: &str, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
        debug_assert!(pattern_of(name).is_some(), "{name} is missing from the names of results");
        if self.is_mute {
            return content(&mut io::sink()).map_err(|cause| io_error("write", &self.path.join(name), cause));
        }
        write_with_mode(&self.path.join(name), self.modes.borrow_mut().remove(name), |out| {
            content(out)?;
            let mut list = File::options().append(true).create(true).open(self.path.join(WRITTEN))?;
            list.write_all(format!("{name}\n").as_bytes())
        })
    }

    pub fn write_text(&self, name: &str, text: &str) -> Result<()> {
        self.write(name, |out| out.write_all(text.as_bytes()))
    }

    /// Writes values that are stored point by point, with x fastest.
    pub fn write_array(&self, name: &str, shape: [usize; 3], element: Element, values: &[f64]) -> Result<()> {
        self.write(name, |out| npy::write(out, shape, element, values))?;
        // Snapshots could fill the memory.
        let variables = self.variables.as_ref().filter(|_| !is_snapshot(name));
        variables.map_or(Ok(()), |variables| variables.borrow_mut().add_array(name, shape, element, values))
    }

    /// Writes a CSV file with these heads, and the rows that `fill` adds.
    pub fn write_table(
        &self,
        name: &str,
        heads: &[impl AsRef<str>],
        fill: impl FnOnce(&mut Table) -> Filled,
    ) -> Result<()> {
        self.write(name, |out| {
            let mut table = Table::new(out, heads, self.variables.is_some())?;
            fill(&mut table).map_err(io::Error::other)?;
            for (head, column) in heads.iter().zip(table.finish()?) {
                if let Some(variables) = &self.variables {
                    variables.borrow_mut().add_column(name, head.as_ref(), column);
                }
            }
            Ok(())
        })
    }

    /// Writes the tables and arrays so far as one MAT-file, if that is wanted.
    pub fn write_mat(&self) -> Result<()> {
        self.variables
            .as_ref()
            .map_or(Ok(()), |variables| self.write("results.mat", |out| variables.borrow().write(out)))
    }
}
