//! The checks that turn an export's pointers and numbers into Rust values, and its results back.

use std::ffi::{CStr, c_char};
use std::path::PathBuf;

use num_complex::Complex64;

use crate::error::{Result, copy_text, error, require};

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
/// `pointer` is NULL or has `N` values.
pub(super) unsafe fn tuple<T: Copy, const N: usize>(name: &str, pointer: *const T) -> Result<[T; N]> {
    // SAFETY: the caller's promise.
    unsafe { array(name, pointer, N) }.map(|values| std::array::from_fn(|i| values[i]))
}

/// # Safety
/// `pointer` is NULL or has three values.
pub(super) unsafe fn triple<T: Copy>(name: &str, pointer: *const T) -> Result<[T; 3]> {
    // SAFETY: the caller's promise.
    unsafe { tuple(name, pointer) }
}

/// # Safety
/// As for [`triple`].
pub(super) unsafe fn counts(name: &str, pointer: *const i64) -> Result<[usize; 3]> {
    // SAFETY: the caller's promise.
    let counts = unsafe { triple(name, pointer)? };
    require!(counts.iter().all(|n| *n > 0), "{name} is {counts:?}; give at least 1 along each axis");
    Ok(counts.map(|n| usize::try_from(n).unwrap_or(usize::MAX)))
}

/// # Safety
/// As for [`array`].
pub(super) unsafe fn entries<'a, T, const N: usize>(name: &str, pointer: *const T, len: usize) -> Result<&'a [[T; N]]> {
    require!(len.is_multiple_of(N), "the length of {name} is {len}; give {N} values for each entry");
    // SAFETY: the caller's promise.
    Ok(unsafe { array(name, pointer, len)? }.as_chunks().0)
}

/// # Safety
/// As for [`array`].
pub(super) unsafe fn vectors<'a>(name: &str, pointer: *const f64, len: usize) -> Result<&'a [[f64; 3]]> {
    // SAFETY: the caller's promise.
    unsafe { entries(name, pointer, len) }
}

/// # Safety
/// As for [`array`].
pub(super) unsafe fn complexes<'a>(name: &str, pointer: *const f64, len: usize) -> Result<&'a [Complex64]> {
    // SAFETY: the caller's promise.
    Ok(bytemuck::cast_slice(unsafe { entries::<_, 2>(name, pointer, len)? }))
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
pub(super) unsafe fn named_path(name: &str, pointer: *const c_char) -> Result<PathBuf> {
    #[cfg(unix)]
    // SAFETY: the caller's promise.
    let path = <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(unsafe { bytes(name, pointer)? });
    #[cfg(not(unix))]
    // SAFETY: the caller's promise.
    let path = unsafe { text(name, pointer)? };
    require!(!path.is_empty(), "{name} is empty; name a file or a folder");
    Ok(path.into())
}

/// # Safety
/// As for [`named_path`].
pub(super) unsafe fn file_path(pointer: *const c_char) -> Result<PathBuf> {
    // SAFETY: the caller's promise.
    unsafe { named_path("path", pointer) }
}

pub(super) fn truth(name: &str, value: i32) -> Result<bool> {
    choice(name, value, &[false, true])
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
