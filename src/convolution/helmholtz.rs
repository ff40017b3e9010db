//! Splits a field at each wavevector into two parts that circulate and one that carries its divergence.
//!
//! There `A + Dᵀ G D` is diagonal, `(A, A, A + |s|² G)` with `s = 2 sin(k/2)`, so the divergence needs no channel of
//! its own. Along each axis `D` multiplies `cosine lane + i · sine lane` by `s (sin(k/2) − i cos(k/2))`. Each component
//! is turned by that phase, and a reflection then takes `s` to the third channel. Both steps are orthogonal.

use std::f64::consts::PI;

use crate::machine::lanes::{Lanes, Octet, unrolled, vectorised};

/// `sin(k/2)` and `cos(k/2)` for the wavenumber `k = π (m + ½)/size`.
fn half_angle(m: usize, size: usize) -> (f64, f64) {
    (0.5 * PI * (m as f64 + 0.5) / size as f64).sin_cos()
}

/// `|s|²`, the spectrum of `D Dᵀ`, by axis and wavenumber. The three axes add up.
pub(super) fn laplacian(size: [usize; 3]) -> [Vec<f64>; 3] {
    size.map(|size| (0..size).map(|m| 4.0 * half_angle(m, size).0.powi(2)).collect())
}

pub(super) struct Helmholtz {
    /// The sines and the cosines of the half angles, along x, y and z.
    angles: [[Vec<f64>; 2]; 3],
    /// The axes from fastest to slowest.
    order: [usize; 3],
}

impl Helmholtz {
    /// `size` is in the order x, y, z.
    pub(super) fn new(size: [usize; 3], order: [usize; 3]) -> Self {
        Self { angles: size.map(|size| (0..size).map(|m| half_angle(m, size)).collect::<(_, _)>().into()), order }
    }

    /// Fills `table`, which has an octet per wavevector, with what [`split`] needs for the line at `[k1, k2]`.
    pub(super) fn tabulate(&self, line: [usize; 2], table: &mut [Octet]) {
        let mut fixed = [0.0; 8];
        for (axis, k) in self.order[1..].iter().zip(line) {
            (fixed[*axis], fixed[3 + axis]) = (self.angles[*axis][0][k], self.angles[*axis][1][k]);
        }
        let (axis, across) = (self.order[0], fixed[..3].iter().map(|sin| sin * sin).sum::<f64>());
        for ((entry, sin), cos) in table.iter_mut().zip(&self.angles[axis][0]).zip(&self.angles[axis][1]) {
            let (length, third) = ((across + sin * sin).sqrt(), if axis == 2 { *sin } else { fixed[2] });
            *entry = fixed;
            // The reflection's normal is the three sines with the length added to the third. Last is 2 over its square.
            (entry[axis], entry[3 + axis], entry[6], entry[7]) =
                (*sin, *cos, third + length, 1.0 / (length * (third + length)));
        }
    }
}

/// +1 in the lanes that are even along an axis.
const EVEN: [Octet; 3] = [
    [1.0, -1.0, 1.0, -1.0, 1.0, -1.0, 1.0, -1.0],
    [1.0, 1.0, -1.0, -1.0, 1.0, 1.0, -1.0, -1.0],
    [1.0, 1.0, 1.0, 1.0, -1.0, -1.0, -1.0, -1.0],
];

#[inline(always)]
fn turn<V: Lanes, const FORWARD: usize>(field: [V; 3], entry: &Octet) -> [V; 3] {
    let mut turned = [field[0].exchange::<0>(), field[1].exchange::<1>(), field[2].exchange::<2>()];
    unrolled!(a < 3 => {
        let (own, cos) = (field[a] * V::splat(entry[a]), V::load(&EVEN[a]) * V::splat(entry[3 + a]));
        turned[a] = if FORWARD == 1 { turned[a].mul_add(cos, own) } else { turned[a].mul_sub_from(cos, own) };
    });
    turned
}

vectorised! {
    /// Splits a line of wavevectors, or with `FORWARD` 0 rejoins it, in fields of three channels that lie `pitch` apart.
    pub(super) fn split<V; const FORWARD>(table: &[Octet], waves: &mut [Octet], pitch: usize) {
        for waves in waves.chunks_exact_mut(3 * pitch) {
            let (x, rest) = waves.split_at_mut(pitch);
            let (y, z) = rest.split_at_mut(pitch);
            for (((entry, x), y), z) in table.iter().zip(x).zip(y).zip(z) {
                let mut field = [V::load(x), V::load(y), V::load(z)];
                if FORWARD == 1 {
                    field = turn::<V, 1>(field, entry);
                }
                let normal = [V::splat(entry[0]), V::splat(entry[1]), V::splat(entry[6])];
                let along = field[2].mul_add(normal[2], field[1].mul_add(normal[1], field[0] * normal[0]));
                let along = along * V::splat(entry[7]);
                unrolled!(a < 3 => { field[a] = along.mul_sub_from(normal[a], field[a]); });
                if FORWARD == 0 {
                    field = turn::<V, 0>(field, entry);
                }
                (*x, *y, *z) = (field[0].octet(), field[1].octet(), field[2].octet());
            }
        }
    }
}
