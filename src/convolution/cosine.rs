//! Type-IV cosine and sine transforms along one axis, between sites and wavenumbers.

use std::f64::consts::FRAC_1_SQRT_2;

use super::fft::{Fft, Lines, PADDING};
use crate::machine::lanes::{Octet, Real};

/// The layout of the lines on one side of the transform, in octets.
#[derive(Clone, Copy)]
pub(super) struct Layout {
    /// Values per line; the transform's length less this is padding.
    pub len: usize,
    /// From one value to the next.
    pub stride: usize,
    /// As in [`Lines`].
    pub across: usize,
    pub ahead: usize,
}

/// `X_m = Σ x_j cos(π(j + ½)(m + ½)/n)`, with `sin` in chosen lanes. Applied twice it multiplies by `n/2`.
///
/// It is a complex FFT of the points `x_{2j} + i x_{n−1−2j}`. Since `DST(x)_m = (−1)^m DCT(x reversed)_m`, sine lanes
/// swap their inputs and negate their odd outputs.
pub(super) struct TypeFour<T> {
    fft: Fft<T>,
    /// The sites, and the wavenumbers.
    sides: [(Layout, Vec<[usize; 2]>); 2],
}

impl<T: Real> TypeFour<T> {
    /// `waves.len` is 1, or twice a good length.
    pub(super) fn new(sites: Layout, waves: Layout) -> Self {
        let len = waves.len;
        let side = |layout: Layout| {
            let place = |index: usize| if index < layout.len { index * layout.stride } else { PADDING };
            (layout, (0..len / 2).map(|j| [place(2 * j), place(len - 1 - 2 * j)]).collect())
        };
        let fft = Fft::new((len / 2).max(1), sites.across, |j| [(j + 0.25) / len as f64, j / len as f64]);
        Self { fft, sides: [side(sites), side(waves)] }
    }

    /// Transforms a line for each octet of `sine`, which is +1 in the sine lanes and −1 in the others.
    ///
    /// # Safety
    /// As for [`Fft::apply`], with lines of the two layouts at `sites` and `waves`.
    #[inline]
    pub(super) unsafe fn apply(
        &self,
        forward: bool,
        sites: *mut Octet<T>,
        waves: *mut Octet<T>,
        sine: &[Octet<T>],
        scratch: *mut Octet<T>,
    ) {
        let side = |is_waves: bool| {
            let (Layout { across, ahead, .. }, ref places) = self.sides[usize::from(is_waves)];
            Lines { start: if is_waves { waves } else { sites }, places, across, ahead }
        };
        let (from, to) = (side(!forward), side(forward));
        // SAFETY: the caller's promise.
        unsafe {
            if !from.places.is_empty() {
                return self.fft.apply(from, to, sine, scratch);
            }
            for line in 0..sine.len() {
                *to.start.add(line * to.across) =
                    (*from.start.add(line * from.across)).map(|x| x * T::of(FRAC_1_SQRT_2));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use super::super::fft::scratch;
    use super::super::lengths::factorise;
    use super::*;

    #[test]
    fn type_four_transforms_equal_their_sums_at_every_planned_length() {
        let mut random = fastrand::Rng::with_seed(1);
        let sine = [[1.0, -1.0, -1.0, 1.0, 1.0, 1.0, -1.0, -1.0], [-1.0, -1.0, 1.0, 1.0, -1.0, 1.0, -1.0, 1.0]];
        for len in (1..=130).filter(|half| factorise(*half, 10).is_some()).map(|half| 2 * half).chain([1]) {
            let filled = random.usize(1..=len);
            let mut sites: Vec<Octet> = (0..2 * filled).map(|_| std::array::from_fn(|_| random.f64() - 0.5)).collect();
            let (mut waves, mut scratch) = (vec![[0.0; 8]; 2 * len], vec![[0.0; 8]; scratch(len / 2, filled)]);
            let transform = TypeFour::new(
                Layout { len: filled, stride: 1, across: filled, ahead: 0 },
                Layout { len, stride: 2, across: 1, ahead: 0 },
            );
            // SAFETY: the lines and the scratch have the lengths asked for.
            unsafe { transform.apply(true, sites.as_mut_ptr(), waves.as_mut_ptr(), &sine, scratch.as_mut_ptr()) };
            for [lane, line, m] in crate::grid::points([8, 2, len]) {
                let shift = if sine[line][lane] > 0.0 { 0.5 } else { 0.0 };
                let basis = |j: usize| (PI * ((j as f64 + 0.5) * (m as f64 + 0.5) / len as f64 - shift)).cos();
                let sum: f64 = (0..filled).map(|j| sites[line * filled + j][lane] * basis(j)).sum();
                assert!((waves[2 * m + line][lane] - sum).abs() < 1e-12, "length {len}, point {m}, lane {lane}");
            }
        }
    }
}
