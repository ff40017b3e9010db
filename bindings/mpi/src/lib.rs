//! `libmotjvie_mpi` and `motjvie-mpi`: the whole C API of the dependency, the functions of `motjvie_mpi.h`, and the
//! command. That header states the contract of each export.
#![allow(clippy::missing_safety_doc)]

#[expect(dead_code, reason = "its `main`")]
#[path = "../../../src/bin/motjvie/main.rs"]
mod command;
mod wire;

use std::ffi::{CStr, OsString, c_char, c_int, c_void};
use std::process::ExitCode;

use motjvie::ranks;

#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_mpi_solver_create_f(scenario: *const c_void, comm: i32, out: *mut *mut c_void) -> i32 {
    // SAFETY: the header's contract.
    unsafe { ranks::create_solver(scenario, &|| wire::connect(comm), out) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_mpi_solver_get_layers(solver: *const c_void, first: *mut i64, count: *mut i64) -> i32 {
    // SAFETY: the header's contract.
    unsafe { ranks::get_layers(solver, first, count) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_mpi_solver_get_part(
    solver: *const c_void,
    quantity: i32,
    out: *mut f64,
    len: usize,
) -> i32 {
    // SAFETY: the header's contract.
    unsafe { ranks::get_part(solver, quantity, out, len) }
}

/// The `main` of `motjvie-mpi`. A panic aborts the process, and the launcher then ends the other ranks.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_mpi_command(count: c_int, arguments: *const *const c_char) -> c_int {
    // SAFETY: these are the arguments of `main`.
    let read =
        |n| unsafe { OsString::from_encoded_bytes_unchecked(CStr::from_ptr(*arguments.add(n)).to_bytes().into()) };
    // SAFETY: a Rust `main` does the same, so that a closed pipe is an error and not the end of the run.
    #[cfg(unix)]
    unsafe {
        libc::signal(libc::SIGPIPE, libc::SIG_IGN)
    };
    // SAFETY: this is the start of the process.
    match unsafe { wire::in_world(|ranks| command::run_with((0..count as usize).map(read), ranks)) } {
        Ok(code) => (0..=u8::MAX).find(|status| ExitCode::from(*status) == code).map_or(1, c_int::from),
        Err(cause) => {
            eprintln!("error: {cause}");
            1
        }
    }
}
