//! The axis permutations under which a kernel is unchanged, and storage that keeps one point of each orbit.

use crate::error::{Result, require};
use crate::grid::{axes, flat_index, points};
use crate::machine::zeroed;

/// The pair of axes of each tensor component.
pub(super) const TENSOR: [[usize; 2]; 6] = [[0, 0], [1, 1], [2, 2], [0, 1], [0, 2], [1, 2]];

/// A permutation `g` takes the point `p` to `(p[g0], p[g1], p[g2])`.
const PERMUTATIONS: [[usize; 3]; 6] = [[0, 1, 2], [1, 0, 2], [2, 1, 0], [0, 2, 1], [1, 2, 0], [2, 0, 1]];

/// `COMPONENT[g][c]`: where component `c` of a tensor at `p` is found in the tensor at `p` permuted by `g`.
pub(super) const COMPONENT: [[u8; 6]; 8] = {
    let mut table = [[0; 6]; 8];
    let mut i = 0;
    while i < 36 {
        let (g, [a, b]) = (PERMUTATIONS[i / 6], TENSOR[i % 6]);
        let component = if a == b { g[a] } else { 2 + g[a] + g[b] };
        table[i / 6][component] = (i % 6) as u8;
        i += 1;
    }
    table
};

pub(super) fn permuted(point: [usize; 3], permutation: usize) -> [usize; 3] {
    PERMUTATIONS[permutation].map(|axis| point[axis])
}

/// Labels the axes so that interchangeable ones are alike.
#[derive(Clone, Copy, Debug)]
pub(super) struct Symmetry(pub [usize; 3]);

impl Symmetry {
    pub(super) fn permutations(self) -> impl Iterator<Item = usize> + Clone {
        (0..6).filter(move |g| permuted(self.0, *g) == self.0)
    }

    /// The number of orbits in a box.
    pub(super) fn orbits(self, shape: [usize; 3]) -> f64 {
        // Each axis is the k-th of its kind, and n points give C(n + k − 1, k) multisets.
        let rank = axes(|a| self.0[..a].iter().filter(|label| **label == self.0[a]).count());
        (0..3).map(|a| (shape[a] + rank[a]) as f64 / (rank[a] + 1) as f64).product::<f64>().round()
    }
}

/// The orbits of a box of points. Each has a slot, held by the point whose coordinates descend.
pub(super) struct Wedge {
    pub shape: [usize; 3],
    /// The point that holds each slot.
    pub points: Vec<[u32; 3]>,
    /// For every point, x fastest: eight times its slot, plus the permutation that takes it there.
    places: Vec<u32>,
}

impl Wedge {
    pub(super) fn new(shape: [usize; 3], symmetry: Symmetry) -> Result<Self> {
        require!(volume(shape) < f64::from(1 << 29), "the padded grid has over 2^29 wavevectors; use a smaller grid");
        let mut places = zeroed::<u32>(shape.iter().product())?;
        let mut held = zeroed(symmetry.orbits(shape) as usize)?;
        let permutations: Vec<usize> = symmetry.permutations().collect();
        let mut slots = 0;
        for (index, point) in points(shape).enumerate() {
            // The holder comes first in this order, so its slot is known by the time the others need it.
            let (holder, g) =
                permutations.iter().map(|&g| (flat_index(shape, permuted(point, g)), g)).min().expect("the identity");
            if holder == index {
                (held[slots], places[index]) = (point.map(|p| p as u32), slots as u32 * 8);
                slots += 1;
            } else {
                places[index] = places[holder] + g as u32;
            }
        }
        Ok(Self { shape, points: held, places })
    }

    pub(super) fn bytes(shape: [usize; 3], symmetry: Symmetry) -> f64 {
        4.0 * volume(shape) + 12.0 * symmetry.orbits(shape)
    }

    pub(super) fn point(&self, slot: usize) -> [usize; 3] {
        self.points[slot].map(|p| p as usize)
    }

    pub(super) fn place(&self, point: [usize; 3]) -> Place {
        Place(self.places[flat_index(self.shape, point)])
    }
}

pub(super) fn volume(shape: [usize; 3]) -> f64 {
    shape.iter().map(|n| *n as f64).product()
}

/// Where a point's values are stored.
#[derive(Clone, Copy)]
pub(super) struct Place(pub u32);

impl Place {
    #[inline(always)]
    pub(super) fn slot(self) -> usize {
        self.0 as usize / 8
    }

    /// Where each tensor component is found within the slot.
    #[inline(always)]
    pub(super) fn components(self) -> &'static [u8; 6] {
        &COMPONENT[self.0 as usize % 8]
    }
}
