//! The calls that need no handle.

use std::ffi::c_char;

use super::{boundary, constants};

/// Equals `MOTJVIE_ABI_VERSION` if the library can run a program built with this header.
#[unsafe(no_mangle)]
pub extern "C" fn motjvie_abi_version() -> u32 {
    constants::MOTJVIE_ABI_VERSION
}

/// The release, such as "1.0.0".
#[unsafe(no_mangle)]
pub extern "C" fn motjvie_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// The message of this thread's latest failure, valid until its next one; never NULL.
#[unsafe(no_mangle)]
pub extern "C" fn motjvie_last_error() -> *const c_char {
    boundary::last_error()
}
