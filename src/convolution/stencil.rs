//! 27-point stencils, which use a kernel's parity to share sums between its points.

use super::kernel::Kernel;
use crate::grid::{Lattice, points};
use crate::machine::lanes::{Vector, unrolled, vectorised};

pub(crate) struct Stencil {
    lattice: Lattice,
    /// `[component][dx][dy + 2 dz]`
    weights: [[[f64; 4]; 2]; 6],
}

impl Stencil {
    /// The kernel at no delay, which must reach no further than one site.
    pub(super) fn new(kernel: &Kernel, lattice: Lattice) -> Self {
        let mut weights = [[[0.0; 4]; 2]; 6];
        let reach = kernel.support.reach(0);
        for [x, y, z] in points(std::array::from_fn(|a| (reach[a] + 1).min(lattice.shape[a]))) {
            if let Some((0, values)) = kernel.at([x, y, z]).next() {
                (0..6).for_each(|component| weights[component][x][y + 2 * z] = values[component]);
            }
        }
        Self { lattice, weights }
    }

    fn check(&self, channel_len: usize, start: usize, len: usize) {
        let Lattice { margin, len: whole, .. } = self.lattice;
        assert!(
            channel_len == whole
                && (margin..whole).contains(&start)
                && start + len + margin <= whole
                && len.is_multiple_of(8)
        );
    }

    pub(super) fn apply_tensor(&self, field: &[f64], start: usize, out: &mut [&mut [f64]; 3]) {
        self.check(field.len() / 3, start, out[0].len());
        // SAFETY: just checked.
        unsafe { tensor(self, field, start, out) };
    }

    pub(super) fn apply_scalar(&self, component: usize, values: &[f64], start: usize, out: &mut [f64]) {
        self.check(values.len(), start, out.len());
        // SAFETY: just checked.
        unsafe { scalar(self, component, values, start, out) };
    }
}

/// The nine values across x of a few sites, summed by parity. An odd sum is the lower side less the upper one.
struct Cross<V> {
    /// Even in y and z, indexed by `dy + 2 dz`.
    even: [V; 4],
    /// Odd in y, by `dz`; odd in z, by `dy`; odd in both.
    odd_y: [V; 2],
    odd_z: [V; 2],
    odd_both: V,
}

/// # Safety
/// A vector can be read at `centre ± y ± z`.
#[inline(always)]
unsafe fn cross<V: Vector<Real = f64>>(centre: *const f64, y: usize, z: usize) -> Cross<V> {
    let mut rows = [[V::zero(); 3]; 3];
    unrolled!(k < 3 => {
        // SAFETY: the caller's promise.
        let [lower, middle, upper] = unsafe {
            let middle = centre.sub(z).add(k * z);
            [V::read(middle.sub(y)), V::read(middle), V::read(middle.add(y))]
        };
        rows[k] = [middle, lower + upper, lower - upper];
    });
    let [below, level, above] = rows;
    Cross {
        even: [level[0], level[1], below[0] + above[0], below[1] + above[1]],
        odd_y: [level[2], below[2] + above[2]],
        odd_z: [below[0] - above[0], below[1] - above[1]],
        odd_both: below[2] - above[2],
    }
}

#[inline(always)]
fn weigh<V: Vector<Real = f64>>(weights: &[f64; 4], even: &[V; 4]) -> V {
    let pair = even[1].mul_add(V::splat(weights[1]), even[0] * V::splat(weights[0]));
    even[3].mul_add(V::splat(weights[3]), even[2].mul_add(V::splat(weights[2]), pair))
}

/// Writes the vector two before `lead`.
#[inline(always)]
fn put<V: Vector<Real = f64>>(value: V, out: &mut [f64], lead: usize) {
    // SAFETY: the slice is as wide as the vector.
    unsafe { value.write(out[lead - 2 * V::WIDTH..lead - V::WIDTH].as_mut_ptr()) }
}

vectorised! {
    /// # Safety
    /// The piece has passed [`Stencil::check`].
    unsafe fn scalar<V>(stencil: &Stencil, component: usize, values: &[f64], start: usize, out: &mut [f64]) {
        // SAFETY: the caller's promise.
        unsafe { scalar_by::<V::Register>(stencil, component, values, start, out) }
    }
}

vectorised! {
    /// # Safety
    /// The piece has passed [`Stencil::check`].
    unsafe fn tensor<V>(stencil: &Stencil, field: &[f64], start: usize, out: &mut [&mut [f64]; 3]) {
        // SAFETY: the caller's promise.
        unsafe { tensor_by::<V::Register>(stencil, field, start, out) }
    }
}

/// # Safety
/// As for [`scalar`].
#[inline(always)]
unsafe fn scalar_by<V: Vector<Real = f64>>(
    stencil: &Stencil,
    component: usize,
    values: &[f64],
    start: usize,
    out: &mut [f64],
) {
    let (y, z) = (stencil.lattice.neighbour(1), stencil.lattice.neighbour(2));
    let [own, side] = stencil.weights[component];
    let (mut before, mut centre, mut sides) = (V::zero(), V::zero(), V::zero());
    for lead in (0..out.len() + 2 * V::WIDTH).step_by(V::WIDTH) {
        // SAFETY: `check` has shown that the margins, which are `y + z + 8` wide, surround the piece.
        let even = unsafe { cross::<V>(values.as_ptr().add(start + lead - V::WIDTH), y, z) }.even;
        let after = weigh(&side, &even);
        if lead >= 2 * V::WIDTH {
            put(centre + sides.earlier(before) + sides.later(after), out, lead);
        }
        (before, centre, sides) = (sides, weigh(&own, &even), after);
    }
}

/// # Safety
/// As for [`tensor`].
#[inline(always)]
unsafe fn tensor_by<V: Vector<Real = f64>>(stencil: &Stencil, field: &[f64], start: usize, out: &mut [&mut [f64]; 3]) {
    let (y, z, len) = (stencil.lattice.neighbour(1), stencil.lattice.neighbour(2), stencil.lattice.len);
    let [xx, yy, zz, xy, xz, yz] = &stencil.weights;
    // Per channel: the latest sums, which lack the term of the site after them, and what the latest
    // sites give to the sites after and before them.
    let (mut partial, mut forward, mut backward) = ([V::zero(); 3], [V::zero(); 3], [V::zero(); 3]);
    for lead in (0..out[0].len() + 2 * V::WIDTH).step_by(V::WIDTH) {
        let centre = field.as_ptr().wrapping_add(start + lead - V::WIDTH);
        // SAFETY: `check` has shown that the margins, which are `y + z + 8` wide, surround the piece.
        let (jx, jy, jz) = unsafe {
            (cross::<V>(centre, y, z), cross::<V>(centre.add(len), y, z), cross::<V>(centre.add(2 * len), y, z))
        };
        let (xy0, xy1, xz0, xz1) = (V::splat(xy[1][1]), V::splat(xy[1][3]), V::splat(xz[1][2]), V::splat(xz[1][3]));
        let odd = [
            jz.odd_z[1].mul_add(xz1, jz.odd_z[0].mul_add(xz0, jy.odd_y[1].mul_add(xy1, jy.odd_y[0] * xy0))),
            jx.odd_y[1].mul_add(xy1, jx.odd_y[0] * xy0),
            jx.odd_z[1].mul_add(xz1, jx.odd_z[0] * xz0),
        ];
        let mut even = [[V::zero(); 3]; 2];
        unrolled!(dx < 2 => {
            let mixed = V::splat(yz[dx][3]);
            even[dx] = [
                weigh(&xx[dx], &jx.even),
                jz.odd_both.mul_add(mixed, weigh(&yy[dx], &jy.even)),
                jy.odd_both.mul_add(mixed, weigh(&zz[dx], &jz.even)),
            ];
        });
        unrolled!(c < 3 => {
            let (to_next, to_previous) = (even[1][c] + odd[c], even[1][c] - odd[c]);
            if lead >= 2 * V::WIDTH {
                put(partial[c] + backward[c].later(to_previous), out[c], lead);
            }
            (partial[c], forward[c], backward[c]) = (even[0][c] + to_next.earlier(forward[c]), to_next, to_previous);
        });
    }
}
