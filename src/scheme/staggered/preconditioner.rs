//! An approximate inverse of the staggered scheme's `Z₀`.
//!
//! In an endless medium `Z₀` is flat on fields that carry charge, and falls like `1/(r k)²` on those that circulate.
//! So the inverse has a diagonal `W`, and a term `Cᵀ α C` over the loops around voxel faces, which grows like `k²`.
//! Loops carry no charge, so the stiff surface term concerns the diagonal alone. Woodbury's identity takes it in:
//! `(W⁻¹ + ½ Dᵀ η D)⁻¹ = W − W Dᵀ S⁻¹ D W`, with `S = 2/η + D W Dᵀ` on the surface nodes.

use super::super::Local;
use super::sparse::Factor;
use crate::Result;
use crate::body::{Body, SHEET};
use crate::grid::{Lattice, axes, points};
use crate::machine::lanes::vectorised;
use crate::machine::{Buffer, Workers, zeroed};

/// The softness below which a change hardly matters to `Z₀`.
const STIFF: f64 = 0.1;

pub(super) struct Preconditioner {
    lattice: Lattice,
    local: Local,
    /// `cΔt` in voxels.
    step: f64,
    /// The softness as created, and the power of 4 by which it differed from that at the last build.
    created: Buffer,
    drift: Vec<i8>,
    /// `W` on edges, and `α` on faces.
    diagonal: Buffer,
    loop_weights: Buffer,
    /// The surface nodes, with their `S`.
    nodes: Vec<u32>,
    factor: Factor,
    circulation: Buffer,
    charges: Vec<f64>,
}

impl Preconditioner {
    pub(super) fn bytes(lattice: Lattice) -> f64 {
        let [u, v, w] = lattice.shape.map(|n| n as f64);
        99.0 * lattice.len as f64 + 300.0 * (u * v + v * w + w * u)
    }

    pub(super) fn new(body: &Body, local: Local, step: f64) -> Result<Self> {
        let (lattice, len) = (body.lattice, 3 * body.lattice.len);
        let mut created = Buffer::new(len)?;
        created.copy_from_slice(&body.medium.softness);
        let has_edge = |node: usize| edges(lattice, node).any(|(edge, _)| created[edge] > 0.0);
        let nodes: Vec<u32> = points(lattice.shape)
            .map(|node| lattice.index(node))
            .filter(|node| body.surface[*node] > 2.0 * SHEET && has_edge(*node))
            .map(|node| node as u32)
            .collect();
        let (diagonal, loop_weights, circulation) = (Buffer::new(len)?, Buffer::new(len)?, Buffer::new(len)?);
        let (drift, charges) = (zeroed(len)?, zeroed(nodes.len())?);
        let mut preconditioner = Self {
            lattice,
            local,
            step,
            created,
            drift,
            diagonal,
            loop_weights,
            nodes,
            factor: Factor::default(),
            circulation,
            charges,
        };
        preconditioner.build(body);
        Ok(preconditioner)
    }

    /// Rebuilds when a softness has crossed a factor of two from the one that was built for. Rounding it to such
    /// levels makes rebuilding rare, and leaves a resumed run with the very same preconditioner.
    pub(super) fn refresh(&mut self, body: &Body) {
        let mut has_changed = false;
        for ((drift, created), now) in self.drift.iter_mut().zip(self.created.iter()).zip(body.medium.softness.iter()) {
            let ratio = (now + STIFF) / (created + STIFF);
            let level = if (0.5..=2.0).contains(&ratio) { 0 } else { (0.5 * ratio.log2()).round() as i8 };
            has_changed |= std::mem::replace(drift, level) != level;
        }
        if has_changed {
            self.build(body);
        }
    }

    fn build(&mut self, body: &Body) {
        let Self { lattice, local, step, created, drift, diagonal, loop_weights, nodes, .. } = self;
        let mass = |edge: usize| {
            (created[edge] > 0.0)
                .then(|| local.scale * ((created[edge] + STIFF) * 4f64.powi(drift[edge].into()) - STIFF).max(0.0))
        };
        // The constants gave the fewest iterations over ε from 2 to 100 and steps of 1 to 8 voxels.
        for (node, axis) in points(lattice.shape).flat_map(|node| (0..3).map(move |axis| (node, axis))) {
            let (node, [b, c]) = (lattice.index(node), [(axis + 1) % 3, (axis + 2) % 3]);
            let edge = axis * lattice.len + node;
            diagonal[edge] = mass(edge).map_or(0.0, |mass| 1.0 / (mass + 0.7));
            let rim = [(b, 0), (b, lattice.stride[c]), (c, 0), (c, lattice.stride[b])]
                .map(|(channel, shift)| mass(channel * lattice.len + node + shift));
            loop_weights[edge] = rim
                .into_iter()
                .sum::<Option<f64>>()
                .map_or(0.0, |mass| 1.0 / (2.0 / (*step * *step) + (1.7 + mass) * mass));
        }
        let pivot = |node: &u32| {
            2.0 / body.surface[*node as usize]
                + edges(*lattice, *node as usize).map(|(edge, _)| diagonal[edge]).sum::<f64>()
        };
        let links = |node: &u32| {
            let link = |axis: usize| {
                Some((
                    nodes.binary_search(&(node + lattice.stride[axis] as u32)).ok()? as u32,
                    -diagonal[axis * lattice.len + *node as usize],
                ))
            };
            (0..3).filter_map(link).collect()
        };
        self.factor = Factor::new(nodes.iter().map(pivot).collect(), nodes.iter().map(links).collect());
    }

    /// Writes the preconditioned residual, and returns its product with the residual.
    pub(super) fn apply(&mut self, residual: &[f64], out: &mut [f64], workers: &Workers) -> f64 {
        let Self { lattice, diagonal, loop_weights, nodes, factor, circulation, charges, .. } = self;
        // Each channel reads the other two, so a task takes all three while they are in cache.
        let starts = |start: usize| (start..).step_by(lattice.len);
        workers.each(lattice.vector_pieces(circulation), |(start, out)| {
            starts(start).zip(out).for_each(|(start, out)| circulate(lattice, residual, loop_weights, start, out));
        });
        let product = workers.sum(lattice.vector_pieces(out), |(start, out)| {
            starts(start)
                .zip(out)
                .map(|(start, out)| combine(lattice, residual, diagonal, circulation, start, out))
                .sum()
        });
        for (node, charge) in nodes.iter().zip(charges.iter_mut()) {
            *charge = edges(*lattice, *node as usize).map(|(edge, sign)| sign * diagonal[edge] * residual[edge]).sum();
        }
        let correction = factor.solve(charges);
        for (node, potential) in nodes.iter().zip(charges.iter()) {
            edges(*lattice, *node as usize).for_each(|(edge, sign)| out[edge] -= sign * diagonal[edge] * potential);
        }
        product - correction
    }
}

/// The six edges at a node, with their signs in its charge.
#[inline]
fn edges(lattice: Lattice, node: usize) -> impl Iterator<Item = (usize, f64)> {
    let [x, y, z] = axes(|axis| axis * lattice.len + node);
    [(x, 1.0), (y, 1.0), (z, 1.0), (x - 1, -1.0), (y - lattice.stride[1], -1.0), (z - lattice.stride[2], -1.0)]
        .into_iter()
}

/// A piece's site in the two channels after its own, cyclically, and the strides along their axes.
#[inline(always)]
fn others(lattice: &Lattice, start: usize) -> ([usize; 2], [usize; 2]) {
    let (channel, site) = (start / lattice.len, start % lattice.len);
    let (b, c) = ((channel + 1) % 3, (channel + 2) % 3);
    ([b * lattice.len + site, c * lattice.len + site], [lattice.stride[b], lattice.stride[c]])
}

vectorised! {
    /// `α C residual`
    fn circulate<V>(lattice: &Lattice, residual: &[f64], weights: &[f64], start: usize, out: &mut [f64]) {
        let ([b, c], [along_b, along_c]) = others(lattice, start);
        for i in (0..out.len()).step_by(8) {
            let curl = (V::at(residual, b + i) - V::at(residual, b + along_c + i))
                + (V::at(residual, c + along_b + i) - V::at(residual, c + i));
            (curl * V::at(weights, start + i)).put(out, i);
        }
    }
}

vectorised! {
    /// `W residual + Cᵀ circulation`; returns its product with the residual.
    fn combine<V>(
        lattice: &Lattice, residual: &[f64], diagonal: &[f64], circulation: &[f64], start: usize, out: &mut [f64],
    ) -> f64 {
        let ([b, c], [along_b, along_c]) = others(lattice, start);
        let mut product = V::zero();
        for i in (0..out.len()).step_by(8) {
            let loops = (V::at(circulation, c + i) - V::at(circulation, c - along_b + i))
                + (V::at(circulation, b - along_c + i) - V::at(circulation, b + i));
            let residual = V::at(residual, start + i);
            let value = residual.mul_add(V::at(diagonal, start + i), loops);
            value.put(out, i);
            product = value.mul_add(residual, product);
        }
        product.sum()
    }
}
