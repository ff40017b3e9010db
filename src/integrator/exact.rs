//! The exact elements, as differences of the closed form at lattice corners.
//!
//! A hat is the second difference of a ramp and `T` the third difference of `t₊²/2`, so
//! `S_k(d) = δx² δy² δz² δτ³ Φ / (8π hx hy hz)`, over the 27 corners around `d` and τ = k − 2, …, k + 1.
//! A line's term drops out of the difference along that line unless the sphere R = τ passes between its corners,
//! so an offset needs few of them. Corners and line terms are evaluated once per batch.

use std::collections::HashMap;
use std::f64::consts::PI;
use std::hash::{BuildHasherDefault, Hash, Hasher};
use std::ops::Range;

use super::corner::{COMPONENTS, Position, Quintic, corner_polynomials, line_terms};
use super::elementary::{Elementary, MAX_LIMBS};
use super::wide::{LANES, Wide, dispatched, lanes};
use super::{Element, Integrator, causal_delays};
use crate::Result;
use crate::error::require;

/// The terms of Φ reach `τ⁵/volume` before they cancel. Up to this size two limbs keep the error near 1e-16.
const TWO_LIMB_LIMIT: f64 = 1e15;
/// The same limit for [`MAX_LIMBS`].
const LIMIT: f64 = 1e46;
/// About how many delays are worked on together, which bounds the memory when voxels are many steps wide.
const DELAYS_PER_BATCH: f64 = 16384.0;

/// The elements in closed form, right to about the last digit of a double.
///
/// The march is passive with these elements, so it needs no filter.
#[derive(Clone, Copy, Debug, Default)]
pub struct Exact;

impl Integrator for Exact {
    fn elements(&self, voxel: [f64; 3], offsets: &[[usize; 3]], out: &mut [Element]) -> Result<()> {
        require!(voxel.iter().all(|h| h.is_finite() && *h > 0.0), "voxel sides must be positive and finite: {voxel:?}");
        require!(offsets.len() == out.len(), "{} offsets need as many elements, not {}", offsets.len(), out.len());
        let (mut plain, mut delicate) = (Vec::new(), Vec::new());
        for (&offset, element) in offsets.iter().zip(out) {
            let reach = (0..3).map(|a| ((offset[a] as f64 + 1.0) * voxel[a]).powi(2)).sum::<f64>().sqrt() + 3.0;
            let size = reach.powi(5) / voxel.iter().product::<f64>();
            require!(
                size <= LIMIT && reach < 1e9 && offset.iter().all(|&d| d < 1 << 30),
                "offset {offset:?} with voxel sides {voxel:?} cΔt is beyond the exact integrator; choose a time step \
                 nearer to the voxel's crossing time"
            );
            if size <= TWO_LIMB_LIMIT { &mut plain } else { &mut delicate }.push((offset, element));
        }
        let diagonal = voxel.iter().map(|h| h * h).sum::<f64>().sqrt();
        let length = (DELAYS_PER_BATCH / (2.0 * diagonal + 3.0)).ceil() as usize;
        plain.chunks_mut(length).for_each(|batch| fill::<2>(voxel, batch));
        delicate.chunks_mut(length).for_each(|batch| fill::<MAX_LIMBS>(voxel, batch));
        Ok(())
    }
}

type Batch<'a> = [([usize; 3], &'a mut Element)];

dispatched! { fn fill<const N>(voxel: [f64; 3], batch: &mut Batch) -> () { evaluate::<N>(voxel, batch) } }

/// A lattice plane, counted in voxels. The region and its ramp both begin there, except for [`FOLDED`].
type Node = i32;

/// At offset 0 the hat folds onto x > 0 as `2 (x − h)₊ − 2 (x − h)`: this node begins at 0 but is anchored at h.
const FOLDED: Node = -1;

/// The nodes and weights of the second difference at an offset, and how many there are.
fn stencil(offset: usize) -> ([(Node, f64); 3], usize) {
    match offset as Node {
        0 => ([(FOLDED, -2.0), (1, 2.0), (1, 0.0)], 2),
        d => ([(d - 1, 1.0), (d, -2.0), (d + 1, 1.0)], 3),
    }
}

/// Hashes a few lattice indices; the default hasher would cost as much as the arithmetic.
#[derive(Default)]
struct LatticeHasher(u64);

impl Hasher for LatticeHasher {
    fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.write_i32(byte.into()));
    }

    fn write_i32(&mut self, index: i32) {
        self.0 = (self.0 ^ index as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(29);
    }

    fn finish(&self) -> u64 {
        self.0
    }
}

/// Numbers distinct keys in order of appearance.
#[derive(Default)]
struct Distinct<K> {
    keys: Vec<K>,
    numbers: HashMap<K, u32, BuildHasherDefault<LatticeHasher>>,
}

impl<K: Copy + Eq + Hash> Distinct<K> {
    fn number(&mut self, key: K) -> u32 {
        *self.numbers.entry(key).or_insert_with(|| {
            self.keys.push(key);
            self.keys.len() as u32 - 1
        })
    }
}

/// A corner's quintic, which counts from `tau` on.
struct CornerUse {
    corner: u32,
    tau: u32,
    weight: f64,
}

/// A line's term, which counts at `tau` only.
struct LineUse {
    line: u32,
    tau: u32,
    axis: u32,
    /// The distance of the anchor along the line, in voxels.
    anchor: u32,
    weight: f64,
}

/// What a batch has to evaluate, and how its offsets combine the results.
#[derive(Default)]
struct Plan {
    corners: Distinct<(Node, Node, Node)>,
    /// The axis, the nodes on the next two axes, and τ.
    lines: Distinct<(i32, Node, Node, i32)>,
    corner_uses: Vec<CornerUse>,
    line_uses: Vec<LineUse>,
    /// Each offset's share of the two lists of uses.
    shares: Vec<(Range<usize>, Range<usize>)>,
}

impl Plan {
    fn add(&mut self, voxel: [f64; 3], offset: [usize; 3]) {
        let stencils = offset.map(stencil);
        let nodes = [0, 1, 2].map(|a| &stencils[a].0[..stencils[a].1]);
        let square = |axis: usize, node: Node| (f64::from(node.max(0)) * voxel[axis]).powi(2);
        let begin = (self.corner_uses.len(), self.line_uses.len());

        let mut first_tau = [0; 27];
        let stride = [1, 3, 9];
        for (k, &(z, wz)) in nodes[2].iter().enumerate() {
            for (j, &(y, wy)) in nodes[1].iter().enumerate() {
                for (i, &(x, wx)) in nodes[0].iter().enumerate() {
                    // The margin makes τ > R₀ certain. What it skips is cubic in τ − R₀, far below rounding.
                    let distance = (square(0, x) + square(1, y) + square(2, z)).sqrt();
                    let tau = (distance * (1.0 + 4.0 * f64::EPSILON)) as u32 + 1;
                    first_tau[i + 3 * j + 9 * k] = tau;
                    let corner = self.corners.number((x, y, z));
                    self.corner_uses.push(CornerUse { corner, tau, weight: wx * wy * wz });
                }
            }
        }

        for (axis, along) in nodes.iter().enumerate() {
            let (a, b) = ((axis + 1) % 3, (axis + 2) % 3);
            for (i, &(p, wp)) in nodes[a].iter().enumerate() {
                for (j, &(q, wq)) in nodes[b].iter().enumerate() {
                    let first = |n: usize| first_tau[i * stride[a] + j * stride[b] + n * stride[axis]];
                    for n in 0..along.len() - 1 {
                        // All nodes together cancel, so the first two equal minus the third.
                        let (node, weight) = if n == 0 { along[0] } else { (along[2].0, -along[2].1) };
                        let (anchor, weight) = (node.unsigned_abs(), weight * wp * wq);
                        for tau in first(n)..first(n + 1) {
                            let line = self.lines.number((axis as i32, p, q, tau as i32));
                            self.line_uses.push(LineUse { line, tau, axis: axis as u32, anchor, weight });
                        }
                    }
                }
            }
        }
        self.shares.push((begin.0..self.corner_uses.len(), begin.1..self.line_uses.len()));
    }
}

#[inline(always)]
fn position<const N: usize>(nodes: [Node; LANES], sides: [f64; LANES]) -> Position<N> {
    Position {
        start: Wide::new(sides) * lanes!(i => f64::from(nodes[i].max(0))),
        anchor: Wide::new(sides) * lanes!(i => f64::from(nodes[i].abs())),
    }
}

/// Fills all lanes, repeating the last key if need be.
fn padded<K: Copy>(keys: &[K]) -> [K; LANES] {
    std::array::from_fn(|lane| keys[lane.min(keys.len() - 1)])
}

/// Computes a batch with `N` limbs.
#[inline(always)]
fn evaluate<const N: usize>(voxel: [f64; 3], batch: &mut Batch) {
    let math = Elementary::<N>::new();
    let mut plan = Plan::default();
    batch.iter().for_each(|(offset, _)| plan.add(voxel, *offset));

    let mut corners = Vec::with_capacity(plan.corners.keys.len() + LANES);
    for keys in plan.corners.keys.chunks(LANES).map(padded) {
        let at = [
            position(keys.map(|key| key.0), [voxel[0]; LANES]),
            position(keys.map(|key| key.1), [voxel[1]; LANES]),
            position(keys.map(|key| key.2), [voxel[2]; LANES]),
        ];
        corners.extend_from_slice(&corner_polynomials(&math, at));
    }

    let mut lines = Vec::with_capacity(plan.lines.keys.len() + LANES);
    for keys in plan.lines.keys.chunks(LANES).map(padded) {
        let axis = keys.map(|key| key.0 as usize);
        let across = [
            position(keys.map(|key| key.1), axis.map(|a| voxel[(a + 1) % 3])),
            position(keys.map(|key| key.2), axis.map(|a| voxel[(a + 2) % 3])),
        ];
        lines.extend_from_slice(&line_terms(&math, axis, across, keys.map(|key| key.3.into())));
    }

    // Per axis, 1 in the components of a line's term that take the anchor as a factor.
    let anchored = COMPONENTS.map(|components| lanes!(i => f64::from(components[..4].contains(&i))));
    let scale = 1.0 / (8.0 * PI * voxel.iter().product::<f64>());
    // Per τ: the quintics that begin there, and the line terms.
    let mut bins: Vec<(Quintic<N>, Wide<N>)> = Vec::new();
    for ((offset, element), (corner_uses, line_uses)) in batch.iter_mut().zip(plan.shares) {
        let delays = causal_delays(voxel, *offset);
        let first_tau = delays.start + 1;
        bins.clear();
        bins.resize(delays.len(), ([Wide::ZERO; 6], Wide::ZERO));
        for term in &plan.corner_uses[corner_uses] {
            let bin = &mut bins[term.tau as usize - first_tau].0;
            for (sum, coefficient) in bin.iter_mut().zip(&corners[term.corner as usize]) {
                *sum = sum.plus(coefficient.scale(term.weight));
            }
        }
        for term in &plan.line_uses[line_uses] {
            let (mask, side) = (&anchored[term.axis as usize], voxel[term.axis as usize]);
            let count = lanes!(i => term.weight * (mask[i] * f64::from(term.anchor) + (1.0 - mask[i])));
            let factor = Wide::new(count).times(Wide::new(lanes!(i => mask[i] * side + (1.0 - mask[i]))));
            let bin = &mut bins[term.tau as usize - first_tau].1;
            *bin = bin.plus(lines[term.line as usize].times(factor));
        }

        // The folded stencil is that of an even function, and odd components vanish there.
        let [x, y, z] = offset.map(|d| d > 0);
        let present = [true, true, true, x && y, x && z, y && z];
        let mut quintic = [Wide::ZERO; 6];
        let mut earlier = [Wide::ZERO; 3];
        element.first_delay = delays.start;
        element.values = Vec::with_capacity(delays.len());
        for (tau, (arrivals, line_sum)) in (first_tau..).zip(&bins) {
            let mut value = Wide::ZERO;
            for (sum, arrival) in quintic.iter_mut().zip(arrivals).rev() {
                *sum = sum.plus(*arrival);
                value = value.times(Wide::splat(tau as f64)).plus(*sum);
            }
            value = value.plus(*line_sum);
            for previous in &mut earlier {
                (value, *previous) = (value.plus(-*previous), value);
            }
            let value = value.value();
            element.values.push(std::array::from_fn(|c| if present[c] { value[c] * scale } else { 0.0 }));
        }
    }
}
