//! Reading and writing files without harm to the host or to what is already there.

pub(crate) mod npy;
pub(crate) mod sections;

use std::fs::{self, File};
use std::io::{self, BufWriter};
use std::path::Path;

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

/// Replaces a file in one move, once its new content is on the disk.
pub(crate) fn write_atomically(path: &Path, write: impl FnOnce(&mut BufWriter<&File>) -> io::Result<()>) -> Result<()> {
    // Through a link, the file that it names is replaced.
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    require!(target.is_file() || !target.exists(), Io: "cannot write {}: it is not a regular file", path.display());
    let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let attempt = || {
        let mut builder = tempfile::Builder::new();
        #[cfg(unix)]
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
        fs::metadata(folder)?;
        let partial = builder.prefix(".motjvie-").suffix(".partial").tempfile_in(folder)?;
        let mut writer = BufWriter::with_capacity(1 << 16, partial.as_file());
        write(&mut writer)?;
        writer.into_inner()?.sync_all()?;
        partial.persist(&target)?;
        // Some systems cannot flush a folder. The file is whole either way.
        let _ = File::open(folder).and_then(|folder| folder.sync_all());
        Ok(())
    };
    attempt().map_err(|cause| io_error("write", path, cause))
}
