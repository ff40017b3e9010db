//! Every call of MPI. A communicator is passed as its Fortran handle, which is an integer in every MPI.
//!
//! The crate above declares these functions again, and is their only caller. It passes live handles and valid
//! pointers, which is the reason for every unsafe operation here. Each returns MPI's code of error.
#![allow(unsafe_op_in_unsafe_fn, clippy::missing_safety_doc)]

use std::ffi::{c_char, c_int};
use std::mem::MaybeUninit;
use std::ptr::null_mut;

use mpi::ffi::*;

/// MPI counts in 32 bits, so a longer message goes in parts.
const PART: usize = 1 << 30;

/// Returns the first code that is not success.
macro_rules! attempt {
    ($($call:expr);+ $(;)?) => {$(
        match $call {
            0 => {}
            code => return code,
        }
    )+};
}

#[repr(C)]
pub struct Message {
    rank: usize,
    bytes: *mut u8,
    len: usize,
}

/// For the command alone. A study calls from a thread of its own, though never from two at once.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_wire_start(world: &mut c_int, is_serialised: &mut bool) -> c_int {
    let mut provided = 0;
    attempt!(MPI_Init_thread(null_mut(), null_mut(), RSMPI_THREAD_SERIALIZED, &mut provided));
    (*world, *is_serialised) = (RSMPI_Comm_c2f(RSMPI_COMM_WORLD), provided >= RSMPI_THREAD_SERIALIZED);
    0
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_wire_finish() -> c_int {
    MPI_Finalize()
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_wire_is_running() -> bool {
    let (mut has_begun, mut has_ended) = (0, 0);
    MPI_Initialized(&mut has_begun) == 0 && MPI_Finalized(&mut has_ended) == 0 && has_begun != 0 && has_ended == 0
}

/// Replaces a communicator by a copy whose errors are returned, and tells the rank, its size and that of the world. The
/// code is −1 for a communicator that has no ranks of its own to share a run.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_wire_open(handle: &mut c_int, [rank, count, world]: &mut [c_int; 3]) -> c_int {
    let (given, mut own, mut is_between) = (RSMPI_Comm_f2c(*handle), RSMPI_COMM_NULL, 0);
    // Open MPI turns a number that is no handle into a null pointer.
    if [RSMPI_COMM_NULL, std::mem::zeroed()].into_iter().any(|null: MPI_Comm| null == given) {
        return -1;
    }
    attempt! {
        MPI_Comm_test_inter(given, &mut is_between);
        -c_int::from(is_between != 0);
        MPI_Comm_dup(given, &mut own);
        MPI_Comm_set_errhandler(own, errors_return());
        MPI_Comm_rank(own, rank);
        MPI_Comm_size(own, count);
        MPI_Comm_size(RSMPI_COMM_WORLD, world);
    }
    *handle = RSMPI_Comm_c2f(own);
    0
}

unsafe extern "C" {
    /// From `constants.c`, since the `mpi` crate lacks this constant.
    #[link_name = "motjvie_wire_errors_return"]
    fn errors_return() -> MPI_Errhandler;
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_wire_close(handle: c_int) -> c_int {
    MPI_Comm_free(&mut RSMPI_Comm_f2c(handle))
}

/// The name is padded with zeros, or cut.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_wire_host(out: &mut [c_char; 256]) -> c_int {
    let (mut name, mut len) = (vec![0; RSMPI_MAX_PROCESSOR_NAME as usize], 0);
    attempt!(MPI_Get_processor_name(name.as_mut_ptr(), &mut len));
    out.iter_mut().zip(&name[..len as usize]).for_each(|(out, letter)| *out = *letter);
    0
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_wire_gather(handle: c_int, own: *const u8, len: c_int, all: *mut u8) -> c_int {
    let (comm, bytes, mut request) = (RSMPI_Comm_f2c(handle), RSMPI_UINT8_T, MaybeUninit::uninit());
    attempt!(MPI_Iallgather(own.cast(), len, bytes, all.cast(), len, bytes, comm, request.as_mut_ptr()));
    wait(&mut [request.assume_init()])
}

/// Of the messages, the first `receives` are to be received, and the rest to be sent.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_wire_exchange(
    handle: c_int,
    messages: *const Message,
    len: usize,
    receives: usize,
) -> c_int {
    let (own, mut requests) = (RSMPI_Comm_f2c(handle), Vec::with_capacity(len));
    for (index, Message { rank, bytes, len }) in std::slice::from_raw_parts(messages, len).iter().enumerate() {
        for start in (0..*len).step_by(PART) {
            let (part, count, rank) = (bytes.add(start).cast(), PART.min(len - start) as c_int, *rank as c_int);
            let mut request = MaybeUninit::uninit();
            attempt!(match index < receives {
                true => MPI_Irecv(part, count, RSMPI_UINT8_T, rank, 0, own, request.as_mut_ptr()),
                false => MPI_Isend(part, count, RSMPI_UINT8_T, rank, 0, own, request.as_mut_ptr()),
            });
            requests.push(request.assume_init());
        }
    }
    wait(&mut requests)
}

/// MPI's own wait may spin, and so keep a rank that shares this core from sending what is waited for.
unsafe fn wait(requests: &mut [MPI_Request]) -> c_int {
    loop {
        let mut is_done = 0;
        attempt!(MPI_Testall(requests.len() as c_int, requests.as_mut_ptr(), &mut is_done, RSMPI_STATUSES_IGNORE));
        if is_done != 0 {
            return 0;
        }
        std::thread::yield_now();
    }
}
