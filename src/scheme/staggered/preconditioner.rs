//! An approximate inverse of the staggered scheme's `Z₀`.
//!
//! In an endless medium `Z₀` is flat on fields that carry charge, and falls like `1/(r k)²` on those that circulate.
//! So the inverse has a diagonal `W`, and a term `Cᵀ α C` over the loops around voxel faces, which grows like `k²`.
//! The unknowns of one edge share that in proportion to their susceptibilities, and trade with each other at no cost
//! but their own. The stiff surface terms come in by Woodbury's identity.
//!
//! Every rank builds all of it, and applies it to its own layers. So the iterations do not depend on the ranks.

use std::collections::HashMap;

use super::super::Local;
use super::woodbury::{Columns, Sparse, Term};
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
    /// For each slot of the edges that have several, in their order: the inverse of its mass, and its share of their sum.
    mobilities: Vec<[f64; 2]>,
    /// The weights of the body's surface terms, as created.
    weights: Vec<f64>,
    columns: Columns,
    circulation: Buffer,
}

impl Preconditioner {
    pub(super) fn bytes(lattice: Lattice) -> f64 {
        let [u, v, w] = lattice.shape.map(|n| n as f64);
        108.0 * lattice.len as f64 + 900.0 * (u * v + v * w + w * u)
    }

    pub(super) fn new(body: &Body, local: Local, step: f64) -> Result<Self> {
        let (lattice, len, slots) = (body.lattice, 3 * body.lattice.len, body.medium.softness.len());
        let mut created = Buffer::new(slots)?;
        created.copy_from_slice(&body.medium.softness);
        let mut preconditioner = Self {
            lattice,
            local,
            step,
            created,
            drift: zeroed(slots)?,
            diagonal: Buffer::new(len)?,
            loop_weights: Buffer::new(len)?,
            mobilities: Vec::new(),
            weights: body.splits.terms.iter().map(|term| term.weight).collect(),
            columns: Columns::default(),
            circulation: Buffer::new(len)?,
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
        let Self { lattice, local, step, created, drift, diagonal, loop_weights, circulation: masses, .. } = self;
        let mass =
            |slot: usize| local.scale * ((created[slot] + STIFF) * 4f64.powi(drift[slot].into()) - STIFF).max(0.0);
        masses.iter_mut().enumerate().for_each(|(edge, out)| *out = mass(edge));
        self.mobilities.clear();
        for (edge, slots) in body.splits.all_groups() {
            let each = slots.map(|slot| 1.0 / mass(slot).max(1e-6));
            masses[edge] = 1.0 / each.clone().sum::<f64>();
            self.mobilities.extend(each.map(|mobility| [mobility, mobility * masses[edge]]));
        }
        let mass = |edge: usize| (created[edge] > 0.0).then(|| masses[edge]);
        // The constants gave the fewest iterations over ε from 2 to 100 and steps of 1 to 8 voxels.
        for (node, axis) in points(lattice.shape).flat_map(|node| (0..3).map(move |axis| (node, axis))) {
            let (node, edge) = (lattice.index(node), axis * lattice.len + lattice.index(node));
            diagonal[edge] = mass(edge).map_or(0.0, |mass| 1.0 / (mass + 0.7));
            let rim: Option<f64> = rim(lattice, axis, node).into_iter().map(|(edge, _)| mass(edge)).sum();
            loop_weights[edge] = rim.map_or(0.0, |mass| 1.0 / (2.0 / (*step * *step) + (1.7 + mass) * mass));
        }
        masses.fill(0.0);
        self.columns = Columns::new(self.terms(body), self.lattice);
    }

    /// `(W + Cᵀ α C) values`
    fn on_edges(&self, values: &Sparse) -> Sparse {
        let (lattice, mut out) = (&self.lattice, Sparse::new());
        for (edge, value) in values {
            out.push((*edge, value * self.diagonal[*edge]));
            let (axis, node) = (edge / lattice.len, edge % lattice.len);
            let [b, c] = [1, 2].map(|turn| (axis + turn) % 3);
            let faces = [
                (c, node, 1.0),
                (c, node - lattice.stride[b], -1.0),
                (b, node - lattice.stride[c], 1.0),
                (b, node, -1.0),
            ];
            for (normal, corner, sign) in faces {
                let flow = sign * value * self.loop_weights[normal * lattice.len + corner];
                out.extend(
                    rim(lattice, normal, corner).map(|(edge, sign)| (edge, sign * flow)).iter().filter(|_| flow != 0.0),
                );
            }
        }
        out
    }

    /// The surface terms that are stiff enough to matter, in the order of their nodes.
    fn terms(&self, body: &Body) -> Vec<Term> {
        let (lattice, mut terms) = (self.lattice, Vec::new());
        for node in
            points(lattice.shape).map(|node| lattice.index(node)).filter(|node| body.surface[*node] > 2.0 * SHEET)
        {
            // Loops carry no charge, and trading within an edge moves none.
            let charge: Sparse = edges(lattice, node).filter(|(edge, _)| self.diagonal[*edge] > 0.0).collect();
            let image = charge.iter().map(|(edge, sign)| (*edge, sign * self.diagonal[*edge])).collect();
            terms.push((
                node,
                Term { weight: 0.5 * body.surface[node], rows: [charge, Vec::new()], images: [image, Vec::new()] },
            ));
        }
        let slots: Vec<usize> = body.splits.slots().collect();
        let mut places = HashMap::new();
        for (edge, group) in body.splits.all_groups() {
            let range = places.len()..places.len() + group.clone().count();
            places.extend(group.zip(range.clone()).map(|(slot, place)| (slot, (edge, place, range.clone()))));
        }
        for (term, weight) in body.splits.terms.iter().zip(&self.weights) {
            let [mut summed, mut own, mut traded] = [(); 3].map(|_| Sparse::new());
            for (slot, value) in term.entries.iter().map(|(slot, value)| (*slot as usize, *value)) {
                let Some((edge, place, group)) = places.get(&slot).cloned() else {
                    summed.push((slot, value));
                    continue;
                };
                let [mobility, share] = self.mobilities[place];
                summed.push((edge, value * share));
                own.push((slot, value));
                traded.extend(
                    group.map(|i| (slots[i], value * mobility * (f64::from(i == place) - self.mobilities[i][1]))),
                );
            }
            let images = [self.on_edges(&summed), traded];
            terms.push((term.node, Term { weight: 0.5 * weight, rows: [summed, own], images }));
        }
        terms.sort_by_key(|(node, _)| *node);
        terms.into_iter().map(|(_, term)| term).collect()
    }

    /// Writes the preconditioned residual, and returns its product with the residual. `room` is that of the splits.
    pub(super) fn apply(
        &mut self,
        body: &Body,
        own: &[f64],
        room: &mut [f64],
        out: &mut [f64],
        workers: &Workers,
    ) -> f64 {
        let Self { lattice, diagonal, loop_weights, mobilities, columns, circulation, .. } = self;
        lattice.widened([1, 1]).spans(room.len()).for_each(|span| room[span.clone()].copy_from_slice(&own[span]));
        let (before, groups) = body.splits.groups_around();
        let mut shares = mobilities[before[0]..].iter();
        for (edge, slots) in groups {
            room[edge] = slots.zip(&mut shares).map(|(slot, [_, share])| share * own[slot]).sum();
        }
        let residual = if room.is_empty() { own } else { &*room };
        // Each channel reads the other two, so a task takes all three while they are in cache.
        let starts = |start: usize| (start..).step_by(lattice.len);
        workers.each(lattice.widened([1, 0]).vector_pieces(circulation), |(start, out)| {
            starts(start).zip(out).for_each(|(start, out)| circulate(lattice, residual, loop_weights, start, out));
        });
        let mut product = workers.sum(lattice.vector_pieces(out), |(start, out)| {
            starts(start)
                .zip(out)
                .map(|(start, out)| combine(lattice, residual, diagonal, circulation, start, out))
                .sum()
        });
        product -= columns.solve([residual, own], &workers.ranks);
        columns.subtract(0, out);
        let mut shares = mobilities[before[1]..].iter();
        for (edge, slots) in body.splits.groups() {
            let sum = out[edge];
            for (slot, [mobility, share]) in slots.zip(&mut shares) {
                let excess = own[slot] - residual[edge];
                out[slot] = share * sum + mobility * excess;
                product += mobility * excess * excess;
            }
        }
        columns.subtract(1, out);
        product
    }
}

/// The four edges around the face at a node that is normal to an axis, with their signs in its loop.
fn rim(lattice: &Lattice, axis: usize, node: usize) -> [(usize, f64); 4] {
    let [b, c] = [1, 2].map(|turn| (axis + turn) % 3);
    [(b, 0, 1.0), (b, lattice.stride[c], -1.0), (c, 0, -1.0), (c, lattice.stride[b], 1.0)]
        .map(|(channel, shift, sign)| (channel * lattice.len + node + shift, sign))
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
