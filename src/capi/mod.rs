//! The C boundary, from which `include/motjvie.h` is generated. It holds no numerics.
//!
//! An export has one reason for all of its unsafe operations, the header's contract: each pointer is NULL or as
//! described. So exports use no `unsafe` blocks, and touch pointers only through [`boundary`], which checks the rest.
#![allow(non_camel_case_types, unsafe_op_in_unsafe_fn)]

mod analysis;
mod boundary;
// Some numbers are positions in a list of choices, and named for the header alone.
#[allow(dead_code)]
mod constants;
mod matter;
mod plugin;
mod results;
mod scenario;
mod solver;

use std::ffi::c_char;

/// Equals `MOTJVIE_ABI_VERSION` if the library can run a program built with this header.
#[unsafe(no_mangle)]
pub extern "C" fn motjvie_abi_version() -> u32 {
    constants::MOTJVIE_ABI_VERSION
}

/// The release, such as "0.1.0".
#[unsafe(no_mangle)]
pub extern "C" fn motjvie_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// The message of this thread's latest failure, valid until its next one; never NULL.
#[unsafe(no_mangle)]
pub extern "C" fn motjvie_last_error() -> *const c_char {
    boundary::last_error()
}
