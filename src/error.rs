//! The one error type of the library.

use std::fmt;

/// What kind of thing went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// An argument, or a combination of settings, is not acceptable.
    InvalidArgument,
    /// The call does not fit the solver's present state.
    InvalidState,
    /// The scenario does not fit in memory.
    OutOfMemory,
    /// An iteration did not reach its tolerance.
    NotConverged,
    /// The march produced an infinite or undefined value.
    NonFinite,
    /// The operating system refused to read or write a file.
    Io,
    /// A file's content is damaged, or does not fit the scenario.
    Format,
    /// A plugin could not be loaded, or an excitation, filter or integrator failed or gave unusable values.
    Plugin,
    /// The progress callback asked to stop.
    Cancelled,
}

/// A failure, with a message that names its cause and, where there is one, the remedy.
#[derive(Clone, Debug)]
pub struct Error {
    kind: ErrorKind,
    message: String,
}

/// The result of a call that can fail.
pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    /// Makes an error, for instance in your own excitation, filter or integrator.
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self { kind, message: message.into() }
    }

    /// What kind of thing went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

/// Builds an [`Error`] of the named kind from a format string.
macro_rules! error {
    ($kind:ident, $($message:tt)+) => {
        $crate::error::Error::new($crate::error::ErrorKind::$kind, format!($($message)+))
    };
}

/// Returns an error, by default an invalid argument, unless the condition holds. A comparison with NaN fails it.
macro_rules! require {
    ($condition:expr, $kind:ident: $($message:tt)+) => {
        let holds: bool = $condition;
        if !holds {
            return Err($crate::error::error!($kind, $($message)+));
        }
    };
    ($condition:expr, $($message:tt)+) => {
        $crate::error::require!($condition, InvalidArgument: $($message)+)
    };
}

pub(crate) use {error, require};

pub(crate) fn panic_message(payload: &(dyn std::any::Any + Send)) -> &str {
    payload
        .downcast_ref::<&str>()
        .copied()
        .or(payload.downcast_ref::<String>().map(String::as_str))
        .unwrap_or("no message")
}

/// Writes the whole characters of a text that fit, and a NUL, as C expects.
pub(crate) fn copy_text(text: &str, out: &mut [u8]) {
    if let Some(len) = (0..out.len().min(text.len() + 1)).rfind(|len| text.is_char_boundary(*len)) {
        out[..len].copy_from_slice(&text.as_bytes()[..len]);
        out[len] = 0;
    }
}
