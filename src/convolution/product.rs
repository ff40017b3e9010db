//! The multiplication at one wavevector.

use super::helmholtz::{Line, Wavevector};
use super::kernel::Coupling;
use super::symmetry::Place;
use super::transform::Transform;
use crate::machine::lanes::{Lanes, Octet, Real, prefetch, unrolled, vectorised};

/// One wavevector's kernel, of `C` components: a symmetric tensor of six, or the diagonal `(a, a, b)` of two.
#[derive(Clone, Copy)]
pub(super) struct Multiplier<T, const C: usize> {
    components: [*const T; C],
}

impl<T: Real, const C: usize> Multiplier<T, C> {
    /// Each slot of `spectra` holds `depth` sets of components.
    #[inline(always)]
    pub(super) fn new(spectra: &[T], depth: usize, place: u32) -> Self {
        let start = spectra[Place(place).slot() * depth * C..][..depth * C].as_ptr();
        let mut components = [start; C];
        unrolled!(c < C => {
            components[c] = start.wrapping_add(if C == 6 { Place(place).components()[c] as usize } else { c });
        });
        Self { components }
    }

    /// Where the values of a place start, for prefetching.
    #[inline(always)]
    pub(super) fn address(spectra: &[T], depth: usize, place: u32) -> *const T {
        spectra.as_ptr().wrapping_add(Place(place).slot() * depth * C)
    }

    /// For two components: `a`, and the excess of `b` over it.
    ///
    /// # Safety
    /// As for [`Self::accumulate`].
    #[inline(always)]
    unsafe fn parts(self, set: usize) -> [T; 2] {
        // SAFETY: the caller's promise.
        let (a, b) = unsafe { (*self.components[0].add(set * C), *self.components[1].add(set * C)) };
        [a, b - a]
    }

    /// `K · field`, for a field that is not split. With `N` 2, both are complex, real part first.
    ///
    /// # Safety
    /// `N` is at most the depth given to [`Self::new`].
    #[inline(always)]
    unsafe fn times<V: Lanes<T>, const N: usize>(self, wavevector: Wavevector<T>, fields: [[V; 3]; N]) -> [[V; 3]; N] {
        let (mut out, mut potentials, mut charges) = ([[V::zero(); 3]; N], [V::zero(); N], [V::zero(); N]);
        unrolled!(part < N => { if C == 2 { charges[part] = wavevector.divergence(fields[part]); } });
        let inverse = T::of(1.0) / wavevector.square;
        unrolled!(set < N => {
            unrolled!(part < N => {
                let (to, sign) = ((set + part) % 2, T::of(if set + part == 2 { -1.0 } else { 1.0 }));
                if C == 2 {
                    // SAFETY: the caller's promise.
                    let [own, excess] = unsafe { self.parts(set) };
                    unrolled!(c < 3 => { out[to][c] = fields[part][c].mul_add(V::splat(sign * own), out[to][c]); });
                    potentials[to] = charges[part].mul_add(V::splat(sign * excess * inverse), potentials[to]);
                } else {
                    let mut field = fields[part];
                    unrolled!(c < 3 => { if set + part == 2 { field[c] = V::zero() - field[c]; } });
                    // SAFETY: the caller's promise.
                    unsafe { self.accumulate(set, &field, &mut out[to]) };
                }
            });
        });
        unrolled!(part < N => { if C == 2 { out[part] = wavevector.with_drop(out[part], potentials[part]); } });
        out
    }

    /// `sum += K_set · field`
    ///
    /// # Safety
    /// `set` is below the depth given to [`Self::new`].
    #[inline(always)]
    pub(super) unsafe fn accumulate<V: Lanes<T>>(self, set: usize, field: &[V; 3], sum: &mut [V; 3]) {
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

/// Multiplies the line of wavevectors that starts at `first` by one spectrum: real if `N` is 1, and complex if it is 2,
/// with the imaginary channels after the real ones.
pub(super) fn multiply<T: Real, const N: usize>(
    coupling: Coupling,
    transform: &Transform<T>,
    spectrum: &[T],
    places: &[u32],
    first: usize,
    waves: &mut [Octet<T>],
) {
    let multiply = if coupling == Coupling::Tensor { multiply_line::<T, 6, N> } else { multiply_line::<T, 2, N> };
    multiply(spectrum, &places[first..], transform.angles(first), transform.line_len(), waves, transform.line_pitch());
}

vectorised! {
    fn multiply_line<V: Lanes<T>, T: Real; const C, const N>(
        spectrum: &[T], places: &[u32], angles: Line<'_, T>, count: usize, waves: &mut [Octet<T>], pitch: usize,
    ) {
        for index in 0..count {
            let ahead = Multiplier::<T, C>::address(spectrum, N, places[(index + 12).min(places.len() - 1)]);
            prefetch(ahead);
            prefetch(ahead.wrapping_add(N * C - 1));
            let mut fields = [[V::zero(); 3]; N];
            unrolled!(part < N => { fields[part] = gather::<V, T>(&waves[index + 3 * part * pitch..], pitch); });
            // Only two components need the angles, whose bounds checks would otherwise stay.
            let wavevector = angles.at(if C == 2 { index } else { 0 });
            // SAFETY: each slot holds `N` sets.
            let fields = unsafe { Multiplier::<T, C>::new(spectrum, N, places[index]).times(wavevector, fields) };
            unrolled!(part < N => { scatter(&fields[part], &mut waves[index + 3 * part * pitch..], pitch); });
        }
    }
}

/// Reads three channels that lie `pitch` apart.
#[inline(always)]
pub(super) fn gather<V: Lanes<T>, T: Real>(octets: &[Octet<T>], pitch: usize) -> [V; 3] {
    [V::load(&octets[0]), V::load(&octets[pitch]), V::load(&octets[2 * pitch])]
}

#[inline(always)]
pub(super) fn scatter<V: Lanes<T>, T: Real>(field: &[V; 3], octets: &mut [Octet<T>], pitch: usize) {
    unrolled!(channel < 3 => { octets[channel * pitch] = field[channel].octet(); });
}
