//! Complex arithmetic on lanes, and the DFTs of up to ten points from which the FFTs are built.

use std::f64::consts::{FRAC_1_SQRT_2, PI};
use std::ops::{Add, Sub};

use crate::machine::lanes::{Real, Vector, unrolled};

/// A complex number per lane.
#[derive(Clone, Copy)]
pub(super) struct Wave<V>(pub V, pub V);

impl<V: Vector> Add for Wave<V> {
    type Output = Self;
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0, self.1 + other.1)
    }
}

impl<V: Vector> Sub for Wave<V> {
    type Output = Self;
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self(self.0 - other.0, self.1 - other.1)
    }
}

impl<V: Vector> Wave<V> {
    #[inline(always)]
    pub(super) fn times(self, factor: &[V::Real; 2]) -> Self {
        let (re, im) = (V::splat(factor[0]), V::splat(factor[1]));
        Self(self.1.mul_sub_from(im, self.0 * re), self.0.mul_add(im, self.1 * re))
    }

    #[inline(always)]
    fn scaled_onto(self, factor: V::Real, sum: Self) -> Self {
        Self(self.0.mul_add(V::splat(factor), sum.0), self.1.mul_add(V::splat(factor), sum.1))
    }

    /// `self − i other` and `self + i other`
    #[inline(always)]
    fn quarter_turns(self, other: Self) -> (Self, Self) {
        (Self(self.0 + other.1, self.1 - other.0), Self(self.0 - other.1, self.1 + other.0))
    }
}

/// `exp(−iπ turns)`
pub(super) fn phasor(turns: f64) -> [f64; 2] {
    let (sin, cos) = (PI * turns).sin_cos();
    [cos, -sin]
}

#[inline(always)]
fn four<V: Vector>(a: Wave<V>, b: Wave<V>, c: Wave<V>, d: Wave<V>) -> [Wave<V>; 4] {
    let (one, three) = (a - c).quarter_turns(b - d);
    [(a + c) + (b + d), one, (a + c) - (b + d), three]
}

/// A DFT of odd length `n`, pairing `x_j` with `x_{n−j}`. `roots[j]` is `exp(−2πi j/n)`.
#[inline(always)]
fn odd<V: Vector>(n: usize, x: &mut [Wave<V>; 10], roots: &[[V::Real; 2]; 10]) {
    let (mut sums, mut differences, first) = (*x, *x, x[0]);
    unrolled!(j < n / 2 => {
        sums[j] = x[j + 1] + x[n - 1 - j];
        differences[j] = x[n - 1 - j] - x[j + 1];
    });
    unrolled!(j < n / 2 => { x[0] = x[0] + sums[j]; });
    unrolled!(k < n / 2 => {
        let sine = V::splat(roots[k + 1][1]);
        let (mut even, mut odd) = (first, Wave(differences[0].0 * sine, differences[0].1 * sine));
        unrolled!(j < n / 2 => {
            let root = roots[(j + 1) * (k + 1) % n];
            even = sums[j].scaled_onto(root[0], even);
            if j > 0 {
                odd = differences[j].scaled_onto(root[1], odd);
            }
        });
        (x[k + 1], x[n - 1 - k]) = even.quarter_turns(odd);
    });
}

#[inline(always)]
pub(super) fn butterfly<V: Vector, const R: usize>(x: &mut [Wave<V>; 10], roots: &[[V::Real; 2]; 10]) {
    match R {
        1 => {}
        2 => (x[0], x[1]) = (x[0] + x[1], x[0] - x[1]),
        4 => [x[0], x[1], x[2], x[3]] = four(x[0], x[1], x[2], x[3]),
        8 => {
            let (even, odd) = (four(x[0], x[2], x[4], x[6]), four(x[1], x[3], x[5], x[7]));
            let root = V::Real::of(FRAC_1_SQRT_2);
            let one = Wave(odd[1].0 + odd[1].1, odd[1].1 - odd[1].0);
            let three = Wave(odd[3].0 - odd[3].1, odd[3].0 + odd[3].1);
            (x[0], x[4]) = (even[0] + odd[0], even[0] - odd[0]);
            (x[2], x[6]) = even[2].quarter_turns(odd[2]);
            (x[1], x[5]) = (one.scaled_onto(root, even[1]), one.scaled_onto(-root, even[1]));
            (x[3], x[7]) = (three.scaled_onto(-root, even[3]), three.scaled_onto(root, even[3]));
        }
        6 | 10 => {
            // Coprime factors need no twiddles.
            let (mut sums, mut differences) = (*x, *x);
            unrolled!(j < R / 2 => {
                let (a, b) = (x[2 * j % R], x[(2 * j + R / 2) % R]);
                (sums[j], differences[j]) = (a + b, a - b);
            });
            odd(R / 2, &mut sums, roots);
            odd(R / 2, &mut differences, roots);
            unrolled!(k < R => {
                x[k] = if k.is_multiple_of(2) { sums[k % (R / 2)] } else { differences[k % (R / 2)] };
            });
        }
        _ => odd(R, x, roots),
    }
}
