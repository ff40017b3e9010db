//! The multiplication at one wavevector, which is all that tells the two couplings apart.

use super::symmetry::Place;
use crate::machine::lanes::{Lanes, Octet, unrolled};

/// One wavevector's kernel, for a field of `C` channels: three for a tensor, four for potentials.
#[derive(Clone, Copy)]
pub(super) struct Multiplier<const C: usize> {
    components: [*const f64; 6],
}

impl<const C: usize> Multiplier<C> {
    pub(super) const COMPONENTS: usize = if C == 3 { 6 } else { 2 };

    /// Each slot of `spectra` holds `depth` sets of components.
    #[inline(always)]
    pub(super) fn new(spectra: &[f64], depth: usize, place: u32) -> Self {
        let start = spectra[Place(place).slot() * depth * Self::COMPONENTS..][..depth * Self::COMPONENTS].as_ptr();
        let mut components = [start; 6];
        unrolled!(c < Self::COMPONENTS => {
            components[c] = start.wrapping_add(if C == 3 { Place(place).components()[c] as usize } else { c });
        });
        Self { components }
    }

    /// Where the values of a place start, for prefetching.
    #[inline(always)]
    pub(super) fn address(spectra: &[f64], depth: usize, place: u32) -> *const Octet {
        spectra.as_ptr().wrapping_add(Place(place).slot() * depth * Self::COMPONENTS).cast()
    }

    /// `sum += K_set · field`
    ///
    /// # Safety
    /// `set` is below the depth given to [`Self::new`].
    #[inline(always)]
    pub(super) unsafe fn accumulate<V: Lanes>(self, set: usize, field: &[V; 4], sum: &mut [V; 4]) {
        const ROWS: [[usize; 3]; 3] = [[0, 3, 4], [3, 1, 5], [4, 5, 2]];
        unrolled!(column < C => {
            unrolled!(row < C => {
                if C == 3 || row == column {
                    let component = if C == 3 { ROWS[row][column] } else { row / 3 };
                    // SAFETY: the caller's promise.
                    let value = unsafe { *self.components[component].add(set * Self::COMPONENTS) };
                    sum[row] = V::splat(value).mul_add(field[column], sum[row]);
                }
            });
        });
    }
}

/// Reads `C` channels that lie `pitch` apart.
#[inline(always)]
pub(super) fn gather<V: Lanes, const C: usize>(octets: &[Octet], pitch: usize) -> [V; 4] {
    let mut field = [V::zero(); 4];
    unrolled!(channel < C => { field[channel] = V::load(&octets[channel * pitch]); });
    field
}

#[inline(always)]
pub(super) fn scatter<V: Lanes, const C: usize>(field: &[V; 4], octets: &mut [Octet], pitch: usize) {
    unrolled!(channel < C => { octets[channel * pitch] = field[channel].octet(); });
}
