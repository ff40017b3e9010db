//! The wheel's one library. It exports the C API of its dependency, and holds the command too, since a second copy of
//! the engine would double the wheel.

/// cbindgen:ignore
#[expect(dead_code, reason = "its `main`")]
#[path = "../../../src/bin/motjvie/main.rs"]
mod command;

use std::ffi::{CStr, OsString, c_char};
use std::process::ExitCode;

/// Runs the command, and returns its exit status.
///
/// # Safety
/// `arguments` holds `count` texts in the system's encoding, of which the first is the command's name.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_python_command(arguments: *const *const c_char, count: usize) -> u8 {
    // SAFETY: the caller's promise.
    let read =
        |n| unsafe { OsString::from_encoded_bytes_unchecked(CStr::from_ptr(*arguments.add(n)).to_bytes().into()) };
    // 101 is the status of a Rust program that panics.
    let Ok(code) = std::panic::catch_unwind(|| command::run_with((0..count).map(read), &Default::default())) else {
        return 101;
    };
    (0..=u8::MAX).find(|status| ExitCode::from(*status) == code).unwrap_or(1)
}
