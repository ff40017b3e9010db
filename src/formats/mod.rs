//! Reading and writing files without harm to the host or to what is already there.

pub(crate) mod bodies;
pub(crate) mod csv;
#[cfg(feature = "formats")]
mod dipoles;
pub(crate) mod mat;
#[cfg(feature = "formats")]
mod nifti;
pub(crate) mod npy;
mod numbers;
#[cfg(feature = "formats")]
mod obj;
pub(crate) mod optical;
pub(crate) mod sections;
#[cfg(feature = "formats")]
mod stl;
pub(crate) mod text;
pub(crate) mod vti;
pub(crate) mod wording;
#[cfg(feature = "formats")]
mod words;

use std::fs::{self, File, Permissions};
use std::io::{self, BufWriter};
use std::path::{Path, PathBuf};

use crate::error::{Error, Result, error, require};

pub(crate) fn io_error(action: &str, path: &Path, cause: io::Error) -> Error {
    error!(Io, "cannot {action} {}: {cause}", path.display())
}

/// Opens a regular file, and gives its size. A pipe would block, and a device has no size to check.
pub(crate) fn open(path: &Path) -> Result<(File, u64)> {
    let metadata = fs::metadata(path).map_err(|cause| io_error("read", path, cause))?;
    require!(metadata.is_file(), Io: "cannot read {}: it is not a regular file", path.display());
    let file = File::open(path).map_err(|cause| io_error("read", path, cause))?;
    let size = file.metadata().map_err(|cause| io_error("read", path, cause))?.len();
    Ok((file, size))
}

/// The file that a chain of links ends at, which need not exist yet.
fn link_target(path: &Path) -> io::Result<PathBuf> {
    let mut target = path.to_owned();
    for _ in 0..40 {
        let Ok(next) = fs::read_link(&target) else { return Ok(target) };
        target = target.parent().unwrap_or(Path::new("")).join(next);
    }
    Err(io::Error::other("it is a loop of links"))
}

/// Replaces a file in one move, once its new content is on the disk. It keeps its mode, and a link stays a link.
pub(crate) fn write_atomically(path: &Path, write: impl FnOnce(&mut BufWriter<&File>) -> io::Result<()>) -> Result<()> {
    write_with_mode(path, None, write)
}

/// Like [`write_atomically`], with the mode to give a file that does not exist.
pub(crate) fn write_with_mode(
    path: &Path,
    mode: Option<Permissions>,
    write: impl FnOnce(&mut BufWriter<&File>) -> io::Result<()>,
) -> Result<()> {
    require!(path.is_file() || !path.exists(), Io: "cannot write {}: it is not a regular file", path.display());
    let attempt = || {
        let target = link_target(path)?;
        let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        let mut builder = tempfile::Builder::new();
        #[cfg(unix)]
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
        fs::metadata(folder)?;
        let (file, partial) = builder.prefix(".motjvie-").suffix(".partial").tempfile_in(folder)?.into_parts();
        if let Some(mode) = fs::metadata(&target).map(|earlier| earlier.permissions()).ok().or(mode) {
            // A file system without modes refuses, and then there is none to keep.
            let _ = file.set_permissions(mode);
        }
        let mut writer = BufWriter::with_capacity(1 << 16, &file);
        write(&mut writer)?;
        writer.into_inner()?.sync_all()?;
        crate::machine::close(file)?;
        partial.persist(&target)?;
        // Some systems cannot flush a folder. The file is whole either way.
        let _ = File::open(folder).and_then(|folder| folder.sync_all());
        Ok(())
    };
    attempt().map_err(|cause| io_error("write", path, cause))
}
