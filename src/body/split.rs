//! The edges that carry several unknowns. The strongest takes the edge's slot in a vector, and the others take slots
//! in channels after the third. Among ranks those lie in the layer of their edge, so that both have the same owner.

use std::ops::Range;

use super::network::Network;
use super::voxelise::Response;
use crate::error::{Result, require};
use crate::grid::{Lattice, point_at};
use crate::machine::{Buffer, zeroed};

/// A surface term `weight · c cᵀ`, with the slots and values of `c`.
pub(crate) struct SlotTerm {
    pub node: usize,
    pub weight: f64,
    pub entries: Vec<(u32, f64)>,
}

pub(crate) struct Splits {
    lattice: Lattice,
    /// The channels beyond three.
    pub channels: usize,
    /// Each further slot, after the slot of its edge. They come in the order of their nodes.
    pub extras: Vec<[u32; 2]>,
    /// In the order of the network's couplings.
    pub terms: Vec<SlotTerm>,
    /// The extras of this rank's layers with one more on each side, and of its own alone; and the slots before each.
    reach: [Range<usize>; 2],
    before: [usize; 2],
    /// The terms that act on its own.
    acting: Vec<u32>,
}

/// Each edge of these, with its slots, its own first.
fn groups(extras: &[[u32; 2]]) -> impl Iterator<Item = (usize, impl Iterator<Item = usize> + Clone)> {
    extras.chunk_by(|a, b| a[0] == b[0]).map(|group| {
        let edge = group[0][0] as usize;
        (edge, std::iter::once(edge).chain(group.iter().map(|pair| pair[1] as usize)))
    })
}

impl Splits {
    /// The least susceptibility of an unknown on such an edge, which rounding must not take away.
    pub(super) const LEAST: f64 = 1e-20;

    pub(super) fn of(lattice: Lattice, extras: Vec<[u32; 2]>, terms: Vec<SlotTerm>) -> Self {
        let channels = extras.iter().map(|[_, extra]| *extra as usize / lattice.len - 2).max().unwrap_or(0);
        let count = |bound: usize| extras.partition_point(|[edge, _]| *edge as usize % lattice.len < bound);
        let reach = [lattice.widened([1, 1]).span(), lattice.span()].map(|span| count(span.start)..count(span.end));
        let before = reach.clone().map(|range| range.start + groups(&extras[..range.start]).count());
        let nodes = lattice.widened([0, 1]);
        let acting = (0..terms.len() as u32).filter(|term| nodes.owns(terms[*term as usize].node)).collect();
        Self { lattice, channels, extras, terms, reach, before, acting }
    }

    /// Also gives the slot of each unknown.
    pub(super) fn new(network: &Network, lattice: Lattice, responses: &[[Response; 3]]) -> Result<(Vec<u32>, Self)> {
        let (mut slots, mut extras) = (zeroed::<u32>(network.unknowns.len())?, Vec::new());
        let slot = |channel: usize, site: usize| channel * lattice.len + lattice.index(point_at(lattice.shape, site));
        // The sites among which further slots are found, and how many of those are taken.
        let (sites, mut taken) = (lattice.sites() / if lattice.share.is_whole() { 1 } else { lattice.shape[2] }, 0);
        for edge in 0..network.starts.len() - 1 {
            if edge % (3 * sites) == 0 {
                taken = 0;
            }
            let strength = |unknown: &usize| {
                let held = network.portions(edge).iter().filter(|portion| portion.unknown as usize == *unknown);
                let each =
                    held.map(|own| own.fill * responses[own.matter.max(0) as usize][edge % 3].iter().sum::<f64>());
                network.unknowns[*unknown].constant + each.sum::<f64>()
            };
            let unknowns = network.unknowns_on(edge);
            let Some(first) = unknowns.clone().max_by(|a, b| strength(a).total_cmp(&strength(b))) else { continue };
            slots[first] = slot(edge % 3, edge / 3) as u32;
            for unknown in unknowns.filter(|unknown| *unknown != first) {
                let extra = slot(3 + taken / sites, edge / 3 / sites * sites + taken % sites);
                taken += 1;
                require!(extra < 1 << 31, "the body has over 2^31 unknowns; use larger voxels");
                slots[unknown] = extra as u32;
                extras.push([slots[first], slots[unknown]]);
            }
        }
        let terms = network.couplings.iter().map(|coupling| SlotTerm {
            node: slot(0, coupling.node),
            weight: coupling.weight(),
            entries: coupling.entries.iter().map(|(unknown, value)| (slots[*unknown as usize], *value)).collect(),
        });
        let terms = terms.collect();
        Ok((slots, Self::of(lattice, extras, terms)))
    }

    /// The slots of each such edge on this rank, its own first.
    pub(crate) fn groups(&self) -> impl Iterator<Item = (usize, impl Iterator<Item = usize> + Clone)> {
        groups(&self.extras[self.reach[1].clone()])
    }

    /// The same with one more layer on each side. It also gives the slots before those, and before this rank's own.
    pub(crate) fn groups_around(
        &self,
    ) -> ([usize; 2], impl Iterator<Item = (usize, impl Iterator<Item = usize> + Clone)>) {
        (self.before, groups(&self.extras[self.reach[0].clone()]))
    }

    pub(crate) fn all_groups(&self) -> impl Iterator<Item = (usize, impl Iterator<Item = usize> + Clone)> {
        groups(&self.extras)
    }

    pub(crate) fn slots(&self) -> impl Iterator<Item = usize> {
        self.all_groups().flat_map(|(_, slots)| slots)
    }

    /// What [`Self::summed`] needs.
    pub(crate) fn room(&self) -> Result<Buffer> {
        self.lattice.field(if self.extras.is_empty() { 0 } else { 3 })
    }

    /// The sum over the unknowns of each edge: `x` itself if none has several, and else written to `room`.
    pub(crate) fn summed<'a>(&self, x: &'a [f64], room: &'a mut [f64]) -> &'a [f64] {
        if self.extras.is_empty() {
            return x;
        }
        let spans = self.lattice.widened([1, 1]).spans(3 * self.lattice.len);
        spans.for_each(|span| room[span.clone()].copy_from_slice(&x[span]));
        self.extras[self.reach[0].clone()].iter().for_each(|[edge, extra]| room[*edge as usize] += x[*extra as usize]);
        room
    }

    /// Gives every unknown the field of its edge.
    pub(crate) fn spread(&self, field: &mut [f64]) {
        self.extras[self.reach[1].clone()]
            .iter()
            .for_each(|[edge, extra]| field[*extra as usize] = field[*edge as usize]);
    }

    /// Adds `scale` times the surface terms' field, and returns the product of that with `x`. What it leaves in another rank's
    /// layers means nothing.
    pub(crate) fn add_terms(&self, scale: f64, x: &[f64], out: &mut [f64]) -> f64 {
        let end = self.lattice.span().end;
        let energies = self.acting.iter().map(|term| {
            let SlotTerm { node, weight, entries } = &self.terms[*term as usize];
            let charge: f64 = entries.iter().map(|(slot, value)| value * x[*slot as usize]).sum();
            entries.iter().for_each(|(slot, value)| out[*slot as usize] += scale * weight * charge * value);
            if *node < end { scale * weight * charge * charge } else { 0.0 }
        });
        energies.sum()
    }
}
