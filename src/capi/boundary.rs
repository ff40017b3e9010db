//! What every export goes through: the panic guard, the last error, and handles.

use std::any::TypeId;
use std::cell::UnsafeCell;
use std::ffi::{c_char, c_void};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::{OnceLock, RwLock, TryLockError};

pub(super) use super::arguments::*;
use super::constants::*;
use crate::error::{ErrorKind, Result, copy_text, error, panic_message, require};

thread_local! {
    // Without a destructor, so that it still works while a thread or the process exits.
    static LAST_ERROR: UnsafeCell<[u8; 2048]> = const { UnsafeCell::new([0; 2048]) };
}

pub(super) fn last_error() -> *const c_char {
    LAST_ERROR.with(|text| text.get().cast_const().cast())
}

unsafe extern "C" {
    fn motjvie_internal_in_default_environment(work: unsafe extern "C" fn(*mut c_void), argument: *mut c_void);
}

/// The payload with which a handle that an earlier panic has spoilt leaves a call.
struct Poisoned(String);

/// Runs the body of an export under the default floating-point environment, and lets nothing unwind out of it.
pub(super) fn guard(body: impl FnOnce() -> Result<()>) -> motjvie_status {
    let mut body = Some(body);
    guard_dynamic(&mut || body.take().map_or(Ok(()), |body| body()))
}

fn guard_dynamic(body: &mut dyn FnMut() -> Result<()>) -> motjvie_status {
    unsafe extern "C" fn call(work: *mut c_void) {
        // SAFETY: it is the closure below, which outlives the call.
        unsafe { (*work.cast::<&mut dyn FnMut()>())() }
    }
    let mut status = MOTJVIE_OK;
    let mut work: &mut dyn FnMut() = &mut || {
        let message;
        (status, message) = match catch_unwind(AssertUnwindSafe(&mut *body)) {
            Ok(Ok(())) => return,
            Ok(Err(error)) => (status_of(error.kind()), error.to_string()),
            Err(panic) => match panic.downcast_ref::<Poisoned>() {
                Some(Poisoned(earlier)) => (
                    MOTJVIE_ERROR_INTERNAL,
                    format!("the handle is unusable after an internal error ({earlier}); destroy it"),
                ),
                None => (
                    MOTJVIE_ERROR_INTERNAL,
                    format!("internal error, a bug in motjvie: {}; destroy the handle", panic_message(&*panic)),
                ),
            },
        };
        // SAFETY: only this thread reaches the buffer, and no reference to it is alive.
        LAST_ERROR.with(|text| copy_text(&message, unsafe { &mut *text.get() }));
    };
    // SAFETY: `call` gets the pointer that it expects, and `work` does not unwind.
    unsafe { motjvie_internal_in_default_environment(call, (&raw mut work).cast()) };
    status
}

fn status_of(kind: ErrorKind) -> motjvie_status {
    match kind {
        ErrorKind::InvalidArgument => MOTJVIE_ERROR_INVALID_ARGUMENT,
        ErrorKind::InvalidState => MOTJVIE_ERROR_INVALID_STATE,
        ErrorKind::OutOfMemory => MOTJVIE_ERROR_OUT_OF_MEMORY,
        ErrorKind::NotConverged => MOTJVIE_ERROR_NOT_CONVERGED,
        ErrorKind::NonFinite => MOTJVIE_ERROR_NON_FINITE,
        ErrorKind::Io => MOTJVIE_ERROR_IO,
        ErrorKind::Format => MOTJVIE_ERROR_FORMAT,
        ErrorKind::Plugin => MOTJVIE_ERROR_PLUGIN,
        ErrorKind::Cancelled => MOTJVIE_ERROR_CANCELLED,
    }
}

/// An opaque C type, and the Rust value that its pointers lead to.
pub(super) trait Handle: Sized + 'static {
    type Value;
    const NAME: &str;
}

/// The lock turns a call from a callback, or from a second thread, into an error.
#[repr(C)]
struct Held<T> {
    /// Languages without typed pointers can mix handles up.
    tag: TypeId,
    panic: OnceLock<String>,
    value: RwLock<T>,
}

/// # Safety
/// `handle` is NULL or a live handle of any kind.
unsafe fn held<'a, H: Handle>(handle: *const H) -> Result<&'a Held<H::Value>> {
    require!(!handle.is_null(), "{0} is a NULL pointer; pass a {0} that has been created", H::NAME);
    // SAFETY: every handle starts with its tag, and with the right one it has this type.
    unsafe {
        require!(handle.cast::<TypeId>().read_unaligned() == TypeId::of::<H>(), "{0} is not a {0} handle", H::NAME);
        Ok(&*handle.cast())
    }
}

impl<T> Held<T> {
    fn enter<G, R>(
        &self,
        name: &str,
        attempt: std::result::Result<G, TryLockError<G>>,
        work: impl FnOnce(G) -> Result<R>,
    ) -> Result<R> {
        if let Some(earlier) = self.panic.get() {
            resume_unwind(Box::new(Poisoned(earlier.clone())));
        }
        let lock = attempt.map_err(|_| {
            error!(
                InvalidState,
                "the {name} is in use by another call; do not use it from its own callbacks, or from two threads at \
                 once"
            )
        })?;
        catch_unwind(AssertUnwindSafe(|| work(lock))).unwrap_or_else(|panic| {
            if !panic.is::<Poisoned>() {
                self.panic.get_or_init(|| panic_message(&*panic).to_owned());
            }
            resume_unwind(panic)
        })
    }
}

/// # Safety
/// `handle` is NULL or a live handle.
pub(super) unsafe fn borrow<H: Handle, R>(handle: *const H, work: impl FnOnce(&H::Value) -> Result<R>) -> Result<R> {
    // SAFETY: the caller's promise.
    let held = unsafe { held(handle)? };
    held.enter(H::NAME, held.value.try_read(), |value| work(&value))
}

/// # Safety
/// `handle` is NULL or a live handle.
pub(super) unsafe fn borrow_mut<H: Handle, R>(
    handle: *mut H,
    work: impl FnOnce(&mut H::Value) -> Result<R>,
) -> Result<R> {
    // SAFETY: the caller's promise.
    let held = unsafe { held(handle)? };
    held.enter(H::NAME, held.value.try_write(), |mut value| work(&mut value))
}

/// The whole of an export that reads a handle.
///
/// # Safety
/// `handle` is NULL or a live handle.
pub(super) unsafe fn read<H: Handle>(handle: *const H, work: impl FnOnce(&H::Value) -> Result<()>) -> motjvie_status {
    // SAFETY: the caller's promise.
    guard(|| unsafe { borrow(handle, work) })
}

/// The whole of an export that gives one value.
///
/// # Safety
/// As for [`read`] and [`output`].
pub(super) unsafe fn get<H: Handle, T>(
    handle: *const H,
    out: *mut T,
    value: impl FnOnce(&H::Value) -> T,
) -> motjvie_status {
    // SAFETY: the caller's promise.
    unsafe { read(handle, |held| output("out", out).map(|out| *out = value(held))) }
}

/// The whole of an export that changes a handle.
///
/// # Safety
/// `handle` is NULL or a live handle.
pub(super) unsafe fn change<H: Handle>(
    handle: *mut H,
    work: impl FnOnce(&mut H::Value) -> Result<()>,
) -> motjvie_status {
    // SAFETY: the caller's promise.
    guard(|| unsafe { borrow_mut(handle, work) })
}

/// The whole of an export that makes a handle. `*out` is NULL after a failure.
///
/// # Safety
/// `out` is NULL or can be written.
pub(super) unsafe fn create<H: Handle>(out: *mut *mut H, make: impl FnOnce() -> Result<H::Value>) -> motjvie_status {
    guard(|| {
        // SAFETY: the caller's promise.
        let out = unsafe { output("out", out)? };
        *out = std::ptr::null_mut();
        *out = Box::into_raw(Box::new(Held {
            tag: TypeId::of::<H>(),
            panic: OnceLock::new(),
            value: RwLock::new(make()?),
        }))
        .cast();
        Ok(())
    })
}

/// The whole of an export that destroys a handle. One that is in use is left alone.
///
/// # Safety
/// `handle` is NULL or a live handle, which is not used again.
pub(super) unsafe fn destroy<H: Handle>(handle: *mut H) {
    if !handle.is_null() {
        guard(|| {
            // SAFETY: the caller's promise; `create` made the box.
            unsafe {
                let is_busy = matches!(held(handle)?.value.try_write(), Err(TryLockError::WouldBlock));
                require!(!is_busy, InvalidState: "the {} is in use by another call, so it was not destroyed", H::NAME);
                drop(Box::from_raw(handle.cast::<Held<H::Value>>()));
            }
            Ok(())
        });
    }
}
