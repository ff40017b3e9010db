//! What every export goes through: the panic guard, the last error, handles and pointers.

use std::any::TypeId;
use std::cell::UnsafeCell;
use std::ffi::{CStr, c_char, c_void};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::path::PathBuf;
use std::sync::{OnceLock, RwLock, TryLockError};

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
    guard(|| {
        // SAFETY: the caller's promise.
        let held = unsafe { held(handle)? };
        held.enter(H::NAME, held.value.try_write(), |mut value| work(&mut value))
    })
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

fn check_pointer<T>(name: &str, pointer: *const T, len: usize) -> Result<()> {
    require!(!pointer.is_null(), "{name} is a NULL pointer; pass the address of its values");
    require!(pointer.is_aligned(), "{name} is not aligned for its type; pass the address of its values");
    require!(
        len <= isize::MAX as usize / size_of::<T>(),
        "the length of {name} is {len}, which overflows; count elements, not bytes"
    );
    Ok(())
}

/// # Safety
/// `pointer` is NULL or has `len` values.
pub(super) unsafe fn array<'a, T>(name: &str, pointer: *const T, len: usize) -> Result<&'a [T]> {
    if len == 0 {
        return Ok(&[]);
    }
    check_pointer(name, pointer, len)?;
    // SAFETY: the caller's promise.
    Ok(unsafe { std::slice::from_raw_parts(pointer, len) })
}

/// # Safety
/// `pointer` is NULL or has room for `len` values.
pub(super) unsafe fn array_mut<'a, T>(name: &str, pointer: *mut T, len: usize) -> Result<&'a mut [T]> {
    if len == 0 {
        return Ok(&mut []);
    }
    check_pointer(name, pointer, len)?;
    // SAFETY: the caller's promise.
    Ok(unsafe { std::slice::from_raw_parts_mut(pointer, len) })
}

/// # Safety
/// `pointer` is NULL or has three values.
pub(super) unsafe fn triple<T: Copy>(name: &str, pointer: *const T) -> Result<[T; 3]> {
    // SAFETY: the caller's promise.
    unsafe { array(name, pointer, 3) }.map(|values| [values[0], values[1], values[2]])
}

/// # Safety
/// As for [`array`].
pub(super) unsafe fn vectors<'a>(name: &str, pointer: *const f64, len: usize) -> Result<&'a [[f64; 3]]> {
    require!(len.is_multiple_of(3), "the length of {name} is {len}; give three values per vector");
    // SAFETY: the caller's promise.
    Ok(unsafe { array(name, pointer, len)? }.as_chunks().0)
}

/// # Safety
/// `pointer` is NULL or can be written.
pub(super) unsafe fn output<'a, T>(name: &str, pointer: *mut T) -> Result<&'a mut T> {
    // SAFETY: the caller's promise.
    Ok(&mut unsafe { array_mut(name, pointer, 1)? }[0])
}

/// Writes a result that the caller may decline with NULL.
///
/// # Safety
/// `pointer` is NULL or can be written.
pub(super) unsafe fn offer<T>(pointer: *mut T, value: T) {
    if !pointer.is_null() {
        // SAFETY: the caller's promise.
        unsafe { pointer.write_unaligned(value) };
    }
}

/// Copies a result to `out`, which must have exactly its length.
///
/// # Safety
/// As for [`array_mut`].
pub(super) unsafe fn deliver<T: Copy>(values: &[T], out: *mut T, len: usize) -> Result<()> {
    require!(len == values.len(), "out has the length {len}, but {} values are needed", values.len());
    // SAFETY: the caller's promise.
    unsafe { array_mut("out", out, len)? }.copy_from_slice(values);
    Ok(())
}

/// Copies as much of a text as fits, and offers the length that all of it needs.
///
/// # Safety
/// As for [`array_mut`] and [`offer`].
pub(super) unsafe fn deliver_text(text: &str, out: *mut c_char, len: usize, out_needed: *mut usize) -> Result<()> {
    // SAFETY: the caller's promise.
    unsafe {
        copy_text(text, array_mut("out", out.cast(), len)?);
        offer(out_needed, text.len() + 1);
    }
    Ok(())
}

/// # Safety
/// `pointer` is NULL or a C string.
unsafe fn bytes<'a>(name: &str, pointer: *const c_char) -> Result<&'a [u8]> {
    require!(!pointer.is_null(), "{name} is a NULL pointer; pass a string");
    // SAFETY: the caller's promise.
    Ok(unsafe { CStr::from_ptr(pointer) }.to_bytes())
}

/// # Safety
/// `pointer` is NULL or a C string.
pub(super) unsafe fn text<'a>(name: &str, pointer: *const c_char) -> Result<&'a str> {
    // SAFETY: the caller's promise.
    str::from_utf8(unsafe { bytes(name, pointer)? })
        .map_err(|cause| error!(InvalidArgument, "{name} is not UTF-8: {cause}"))
}

/// A path is any bytes on Unix, and UTF-8 elsewhere.
///
/// # Safety
/// `pointer` is NULL or a C string.
pub(super) unsafe fn file_path(pointer: *const c_char) -> Result<PathBuf> {
    #[cfg(unix)]
    // SAFETY: the caller's promise.
    let path = <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(unsafe { bytes("path", pointer)? });
    #[cfg(not(unix))]
    // SAFETY: the caller's promise.
    let path = unsafe { text("path", pointer)? };
    require!(!path.is_empty(), "path is empty; name a file");
    Ok(path.into())
}

pub(super) fn natural(name: &str, value: impl Into<i64>) -> Result<usize> {
    let value = value.into();
    usize::try_from(value).map_err(|_| error!(InvalidArgument, "{name} is {value}; it cannot be negative"))
}

/// The member of an enumeration whose numbers count from 0.
pub(super) fn choice<T: Clone + std::fmt::Debug>(name: &str, value: i32, members: &[T]) -> Result<T> {
    let listed = || {
        members
            .iter()
            .enumerate()
            .map(|(number, member)| format!("{number} ({member:?})"))
            .collect::<Vec<_>>()
            .join(", ")
    };
    members
        .get(value as usize)
        .cloned()
        .ok_or_else(|| error!(InvalidArgument, "{name} is {value}; give one of {}", listed()))
}

pub(super) fn member<'a, T>(name: &str, index: i32, list: &'a [T]) -> Result<&'a T> {
    list.get(index as usize)
        .ok_or_else(|| error!(InvalidArgument, "{name} is {index}, but there are {}, counted from 0", list.len()))
}
