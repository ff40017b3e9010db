//! Large allocations that fail with an error, where `Vec` would abort.

use std::ops::{Deref, DerefMut};

use bytemuck::Zeroable;

use super::lanes::{Octet, Real};
use super::{Workers, format_bytes};
use crate::error::{Result, error};

/// A vector of zeros.
pub(crate) fn zeroed<T: Zeroable>(len: usize) -> Result<Vec<T>> {
    bytemuck::allocation::try_zeroed_vec(len).map_err(|()| {
        let bytes = format_bytes(len as f64 * size_of::<T>() as f64);
        error!(OutOfMemory, "the system refused {bytes} of memory; free some, use a smaller grid or set a memory limit")
    })
}

pub(crate) type Buffer = Aligned<f64>;

/// Values that start on a cache line.
#[derive(Default)]
pub(crate) struct Aligned<T> {
    storage: Vec<T>,
    start: usize,
    len: usize,
}

impl<T: Real> Aligned<T> {
    pub(crate) fn new(len: usize) -> Result<Self> {
        Self::in_pages(len, true)
    }

    /// For values of which most are never touched, and so take no memory.
    pub(crate) fn sparse(len: usize) -> Result<Self> {
        Self::in_pages(len, false)
    }

    fn in_pages(len: usize, are_huge: bool) -> Result<Self> {
        let slack = 64 / size_of::<T>() - 1;
        let mut storage = zeroed::<T>(len.saturating_add(slack))?;
        choose_pages(&mut storage, are_huge);
        let start = storage.as_ptr().align_offset(64).min(slack);
        Ok(Self { storage, start, len })
    }

    pub(crate) fn of_octets(count: usize) -> Result<Self> {
        Self::new(count.saturating_mul(8))
    }

    pub(crate) fn octets(&self) -> &[Octet<T>] {
        self.as_chunks().0
    }

    pub(crate) fn octets_mut(&mut self) -> &mut [Octet<T>] {
        self.as_chunks_mut().0
    }

    /// Writes zeros, which also makes the system commit every page.
    pub(crate) fn clear(&mut self, workers: &Workers) {
        workers.each(self.chunks_mut(1 << 20), |chunk| chunk.fill(T::of(0.0)));
    }
}

impl<T> Deref for Aligned<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        &self.storage[self.start..self.start + self.len]
    }
}

impl<T> DerefMut for Aligned<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.storage[self.start..self.start + self.len]
    }
}

/// Without huge pages, strided passes over gigabytes would miss the TLB on nearly every line.
#[cfg(target_os = "linux")]
fn choose_pages<T>(storage: &mut [T], are_huge: bool) {
    const HUGE_PAGE: usize = 2 << 20;
    let skip = storage.as_ptr().cast::<u8>().align_offset(HUGE_PAGE);
    let len = size_of_val(storage).saturating_sub(skip) / HUGE_PAGE * HUGE_PAGE;
    if len > 0 {
        let advice = if are_huge { libc::MADV_HUGEPAGE } else { libc::MADV_NOHUGEPAGE };
        // SAFETY: the range lies inside our allocation, and the advice does not change its content.
        unsafe { libc::madvise(storage.as_mut_ptr().byte_add(skip).cast(), len, advice) };
    }
}

#[cfg(not(target_os = "linux"))]
fn choose_pages<T>(_: &mut [T], _: bool) {}
