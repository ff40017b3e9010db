//! At each wavevector a field has two parts that circulate, and one that carries its divergence.
//!
//! On these `A + Dᵀ G D` is diagonal, `(A, A, A + |s|² G)` with `s = 2 sin(k/2)`, so the divergence needs no channel of
//! its own. Along each axis `D` multiplies `cosine lane + i · sine lane` by `s (sin(k/2) − i cos(k/2))`. One product
//! only needs the projection on the third part. A delay line, which takes many, holds all three: each component is
//! turned by that phase, and a reflection then takes `s` to the third channel. Both steps are orthogonal.

use std::f64::consts::PI;

use crate::grid::axes;
use crate::machine::lanes::{Lanes, Octet, Real, Vector, unrolled};

/// `sin(k/2)` and `cos(k/2)` for the wavenumber `k = π (m + ½)/size`.
fn half_angle(m: usize, size: usize) -> (f64, f64) {
    (0.5 * PI * (m as f64 + 0.5) / size as f64).sin_cos()
}

/// `|s|²`, the spectrum of `D Dᵀ`, by axis and wavenumber. The three axes add up.
pub(super) fn laplacian(size: [usize; 3]) -> [Vec<f64>; 3] {
    size.map(|size| (0..size).map(|m| 4.0 * half_angle(m, size).0.powi(2)).collect())
}

/// Half a wavenumber. The cosines are negated in the lanes that are odd along its axis.
#[repr(C, align(64))]
struct Angle<T> {
    cos: Octet<T>,
    sin_cos: Octet<T>,
    sin: T,
    sin_squared: T,
}

pub(super) struct Helmholtz<T> {
    /// Along x, y and z.
    angles: [Vec<Angle<T>>; 3],
    /// The axes from fastest to slowest.
    order: [usize; 3],
}

impl<T: Real> Helmholtz<T> {
    /// `size` is in the order x, y, z.
    pub(super) fn new(size: [usize; 3], order: [usize; 3]) -> Self {
        let angle = |axis: usize, m: usize| {
            let (sin, cos) = half_angle(m, size[axis]);
            let cos: Octet = std::array::from_fn(|lane| if lane >> axis & 1 == 0 { cos } else { -cos });
            let sin_cos = cos.map(|cos| T::of(sin * cos));
            Angle { cos: cos.map(T::of), sin_cos, sin: T::of(sin), sin_squared: T::of(sin * sin) }
        };
        Self { angles: axes(|axis| (0..size[axis]).map(|m| angle(axis, m)).collect()), order }
    }

    /// The line of wavevectors that starts with the one of index `first`.
    pub(super) fn line(&self, first: usize) -> Line<'_, T> {
        let [fastest, middle, _] = self.order.map(|axis| self.angles[axis].len());
        let mut start = [0; 3];
        (start[self.order[1]], start[self.order[2]]) = (first / fastest % middle, first / fastest / middle);
        Line { angles: axes(|a| &self.angles[a][start[a]..]), steps: axes(|a| usize::from(a == self.order[0])) }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Line<'a, T> {
    angles: [&'a [Angle<T>]; 3],
    steps: [usize; 3],
}

impl<'a, T: Real> Line<'a, T> {
    #[inline(always)]
    pub(super) fn at(self, index: usize) -> Wavevector<'a, T> {
        let ([x, y, z], steps) = (self.angles, self.steps);
        let angles = [&x[index * steps[0]], &y[index * steps[1]], &z[index * steps[2]]];
        Wavevector { angles, square: angles[0].sin_squared + angles[1].sin_squared + angles[2].sin_squared }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Wavevector<'a, T> {
    angles: [&'a Angle<T>; 3],
    /// `|s/2|²`
    pub square: T,
}

#[inline(always)]
fn exchanged<V: Vector>([x, y, z]: [V; 3]) -> [V; 3] {
    [x.exchange::<0>(), y.exchange::<1>(), z.exchange::<2>()]
}

impl<T: Real> Wavevector<'_, T> {
    /// `D field / 2`
    #[inline(always)]
    pub(super) fn divergence<V: Lanes<T>>(self, field: [V; 3]) -> V {
        let mut parts = exchanged(field);
        unrolled!(a < 3 => {
            let angle = self.angles[a];
            parts[a] = parts[a].mul_add(V::load(&angle.sin_cos), field[a] * V::splat(angle.sin_squared));
        });
        parts[0] + parts[1] + parts[2]
    }

    /// `field + Dᵀ potential / 2`
    #[inline(always)]
    pub(super) fn with_drop<V: Lanes<T>>(self, mut field: [V; 3], potential: V) -> [V; 3] {
        let others = exchanged([potential; 3]);
        unrolled!(a < 3 => {
            let angle = self.angles[a];
            let own = potential.mul_add(V::splat(angle.sin_squared), field[a]);
            field[a] = others[a].mul_sub_from(V::load(&angle.sin_cos), own);
        });
        field
    }

    /// The reflection's normal, which is the three sines with the length added to the third, and 2 over its square.
    #[inline(always)]
    pub(super) fn mirror(self) -> [T; 4] {
        let length = self.square.sqrt();
        let third = self.angles[2].sin + length;
        [self.angles[0].sin, self.angles[1].sin, third, T::of(1.0) / (length * third)]
    }

    /// The field's three parts, or with `FORWARD` 0 the field of such parts.
    #[inline(always)]
    pub(super) fn split<V: Lanes<T>, const FORWARD: usize>(self, mirror: [T; 4], mut field: [V; 3]) -> [V; 3] {
        if FORWARD == 1 {
            field = self.turn::<V, 1>(field);
        }
        let normal = [V::splat(mirror[0]), V::splat(mirror[1]), V::splat(mirror[2])];
        let along = field[2].mul_add(normal[2], field[1].mul_add(normal[1], field[0] * normal[0]));
        let along = along * V::splat(mirror[3]);
        unrolled!(a < 3 => { field[a] = along.mul_sub_from(normal[a], field[a]); });
        if FORWARD == 0 { self.turn::<V, 0>(field) } else { field }
    }

    #[inline(always)]
    fn turn<V: Lanes<T>, const FORWARD: usize>(self, field: [V; 3]) -> [V; 3] {
        let mut turned = exchanged(field);
        unrolled!(a < 3 => {
            let (own, cos) = (field[a] * V::splat(self.angles[a].sin), V::load(&self.angles[a].cos));
            turned[a] = if FORWARD == 1 { turned[a].mul_add(cos, own) } else { turned[a].mul_sub_from(cos, own) };
        });
        turned
    }
}
