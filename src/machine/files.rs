//! Closing a file with its error, which dropping it would lose.

use std::fs::File;
use std::io;

/// A network file system may report a full disk or quota only here.
pub(crate) fn close(file: File) -> io::Result<()> {
    #[cfg(unix)]
    // SAFETY: the descriptor is owned, and is not used again.
    if unsafe { libc::close(std::os::fd::IntoRawFd::into_raw_fd(file)) } != 0 {
        let cause = io::Error::last_os_error();
        return if cause.kind() == io::ErrorKind::Interrupted { Ok(()) } else { Err(cause) };
    }
    #[cfg(not(unix))]
    drop(file);
    Ok(())
}
