//! The engine's communicator, on the crate in `wire`.

use std::ffi::c_int;

use motjvie::ranks::{Communicator, Ranks};
use motjvie::{Error, ErrorKind, Result};

#[repr(C)]
struct Message {
    rank: usize,
    bytes: *mut u8,
    len: usize,
}

unsafe extern "C" {
    fn motjvie_wire_start(world: &mut c_int, is_serialised: &mut bool) -> c_int;
    fn motjvie_wire_finish() -> c_int;
    safe fn motjvie_wire_is_running() -> bool;
    fn motjvie_wire_open(handle: &mut c_int, sizes: &mut [c_int; 3]) -> c_int;
    fn motjvie_wire_close(handle: c_int) -> c_int;
    fn motjvie_wire_host(out: &mut [u8; 256]) -> c_int;
    fn motjvie_wire_gather(handle: c_int, own: *const u8, len: c_int, all: *mut u8) -> c_int;
    fn motjvie_wire_exchange(handle: c_int, messages: *const Message, len: usize, receives: usize) -> c_int;
}

/// Our own copy of a communicator.
struct Wire {
    handle: c_int,
    place: [usize; 2],
}

/// The ranks can no longer agree on anything after a lost message, so the panic spoils the solver.
fn succeed(code: c_int) {
    assert!(code == 0, "a call of MPI failed with the code {code}");
}

fn refuse<T>(kind: ErrorKind, message: &str) -> Result<T> {
    Err(Error::new(kind, message))
}

/// The processes that the launcher says it has started.
fn launched() -> Option<usize> {
    let names = ["OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"];
    names.into_iter().find_map(|name| std::env::var(name).ok()?.parse().ok())
}

/// The ranks of a communicator, given by its Fortran handle. It is collective.
pub fn connect(mut handle: c_int) -> Result<Ranks> {
    if !motjvie_wire_is_running() {
        let message = "the MPI that libmotjvie_mpi was built with is not running; initialise it first, and check that \
                       the program uses that same MPI";
        return refuse(ErrorKind::InvalidState, message);
    }
    let mut sizes = [0; 3];
    // SAFETY: MPI is running, and checks the handle.
    if unsafe { motjvie_wire_open(&mut handle, &mut sizes) } != 0 {
        return refuse(ErrorKind::InvalidArgument, "the communicator cannot be used; pass a live intracommunicator");
    }
    let [rank, count, world] = sizes.map(|size| size as usize);
    let wire = Wire { handle, place: [rank, count] };
    if let Some(started) = launched().filter(|started| world == 1 && *started > 1) {
        let message = format!(
            "the launcher started {started} processes, but each is alone in its MPI; use the launcher of the MPI that \
             motjvie was built with"
        );
        return refuse(ErrorKind::InvalidState, &message);
    }
    Ok(Ranks::new(Box::new(wire)))
}

/// Starts MPI, does `work` among all its ranks, and ends it.
///
/// # Safety
/// MPI has never been started in this process.
pub unsafe fn in_world<T>(work: impl FnOnce(&Ranks) -> T) -> Result<T> {
    let (mut world, mut is_serialised) = (0, false);
    // SAFETY: the caller's promise.
    succeed(unsafe { motjvie_wire_start(&mut world, &mut is_serialised) });
    let outcome = match is_serialised {
        true => connect(world).map(|ranks| work(&ranks)),
        false => refuse(ErrorKind::InvalidState, "this MPI lacks MPI_THREAD_SERIALIZED; build with one that has it"),
    };
    // SAFETY: it was started above, and the ranks have been dropped.
    succeed(unsafe { motjvie_wire_finish() });
    outcome
}

impl Communicator for Wire {
    fn place(&self) -> [usize; 2] {
        self.place
    }

    fn host(&self) -> String {
        let mut name = [0; 256];
        // SAFETY: MPI is running.
        succeed(unsafe { motjvie_wire_host(&mut name) });
        String::from_utf8_lossy(&name).into_owned()
    }

    fn is_open(&self) -> bool {
        motjvie_wire_is_running()
    }

    fn gather(&self, own: &[u8], all: &mut [u8]) {
        assert!(all.len() == own.len() * self.place[1] && all.len() < 1 << 31);
        // SAFETY: the handle is live, and the lengths fit.
        succeed(unsafe { motjvie_wire_gather(self.handle, own.as_ptr(), own.len() as c_int, all.as_mut_ptr()) });
    }

    fn exchange(&self, sends: &[(usize, &[u8])], receives: &mut [(usize, &mut [u8])]) {
        let arriving =
            receives.iter_mut().map(|(rank, room)| Message { rank: *rank, bytes: room.as_mut_ptr(), len: room.len() });
        let leaving = sends.iter().map(|(rank, bytes)| Message {
            rank: *rank,
            bytes: bytes.as_ptr().cast_mut(),
            len: bytes.len(),
        });
        let messages: Vec<_> = arriving.chain(leaving).collect();
        // SAFETY: the handle is live, and the call ends only when it is done with every buffer.
        succeed(unsafe { motjvie_wire_exchange(self.handle, messages.as_ptr(), messages.len(), receives.len()) });
    }
}

impl Drop for Wire {
    fn drop(&mut self) {
        // Fortran and Python may destroy a solver after MPI has ended, which freed the copy.
        if motjvie_wire_is_running() {
            // SAFETY: the handle is live, and is not used again.
            unsafe { motjvie_wire_close(self.handle) };
        }
    }
}
