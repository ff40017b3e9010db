//! The multiplication at one wavevector.

use super::symmetry::Place;
use crate::machine::lanes::{Lanes, Octet, unrolled};

/// One wavevector's kernel, of `C` components: a symmetric tensor of six, or the diagonal `(a, a, b)` of two.
#[derive(Clone, Copy)]
pub(super) struct Multiplier<const C: usize> {
    components: [*const f64; C],
}

impl<const C: usize> Multiplier<C> {
    /// Each slot of `spectra` holds `depth` sets of components.
    #[inline(always)]
    pub(super) fn new(spectra: &[f64], depth: usize, place: u32) -> Self {
        let start = spectra[Place(place).slot() * depth * C..][..depth * C].as_ptr();
        let mut components = [start; C];
        unrolled!(c < C => {
            components[c] = start.wrapping_add(if C == 6 { Place(place).components()[c] as usize } else { c });
        });
        Self { components }
    }

    /// Where the values of a place start, for prefetching.
    #[inline(always)]
    pub(super) fn address(spectra: &[f64], depth: usize, place: u32) -> *const f64 {
        spectra.as_ptr().wrapping_add(Place(place).slot() * depth * C)
    }

    /// `sum += K_set · field`
    ///
    /// # Safety
    /// `set` is below the depth given to [`Self::new`].
    #[inline(always)]
    pub(super) unsafe fn accumulate<V: Lanes>(self, set: usize, field: &[V; 3], sum: &mut [V; 3]) {
        const ROWS: [[usize; 3]; 3] = [[0, 3, 4], [3, 1, 5], [4, 5, 2]];
        unrolled!(column < 3 => {
            unrolled!(row < 3 => {
                if C == 6 || row == column {
                    let component = if C == 6 { ROWS[row][column] } else { row / 2 };
                    // SAFETY: the caller's promise.
                    let value = unsafe { *self.components[component].add(set * C) };
                    sum[row] = V::splat(value).mul_add(field[column], sum[row]);
                }
            });
        });
    }
}

/// Reads three channels that lie `pitch` apart.
#[inline(always)]
pub(super) fn gather<V: Lanes>(octets: &[Octet], pitch: usize) -> [V; 3] {
    [V::load(&octets[0]), V::load(&octets[pitch]), V::load(&octets[2 * pitch])]
}

#[inline(always)]
pub(super) fn scatter<V: Lanes>(field: &[V; 3], octets: &mut [Octet], pitch: usize) {
    unrolled!(channel < 3 => { octets[channel * pitch] = field[channel].octet(); });
}
