//! The edges that carry several unknowns. The strongest takes the edge's slot in a vector, and the others take slots
//! in channels after the third.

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

#[derive(Default)]
pub(crate) struct Splits {
    /// The channels beyond three.
    pub channels: usize,
    /// Each further slot, after the slot of its edge. Those of one edge are neighbours.
    pub extras: Vec<[u32; 2]>,
    /// In the order of the network's couplings.
    pub terms: Vec<SlotTerm>,
}

impl Splits {
    /// The least susceptibility of an unknown on such an edge, which rounding must not take away.
    pub(super) const LEAST: f64 = 1e-20;

    /// Also gives the slot of each unknown.
    pub(super) fn new(network: &Network, lattice: Lattice, responses: &[[Response; 3]]) -> Result<(Vec<u32>, Self)> {
        let (mut slots, mut extras) = (zeroed::<u32>(network.unknowns.len())?, Vec::new());
        let slot = |channel: usize, site: usize| channel * lattice.len + lattice.index(point_at(lattice.shape, site));
        for edge in 0..network.starts.len() - 1 {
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
                let extra = slot(3 + extras.len() / lattice.sites(), extras.len() % lattice.sites());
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
        Ok((slots, Self { channels: extras.len().div_ceil(lattice.sites()), extras, terms }))
    }

    /// The slots of each such edge, its own first.
    pub(crate) fn groups(&self) -> impl Iterator<Item = (usize, impl Iterator<Item = usize> + Clone)> {
        self.extras.chunk_by(|a, b| a[0] == b[0]).map(|group| {
            let edge = group[0][0] as usize;
            (edge, std::iter::once(edge).chain(group.iter().map(|pair| pair[1] as usize)))
        })
    }

    pub(crate) fn slots(&self) -> impl Iterator<Item = usize> {
        self.groups().flat_map(|(_, slots)| slots)
    }

    /// What [`Self::summed`] needs.
    pub(crate) fn room(&self, lattice: Lattice) -> Result<Buffer> {
        Buffer::new(if self.extras.is_empty() { 0 } else { 3 * lattice.len })
    }

    /// The sum over the unknowns of each edge: `x` itself if none has several, and else written to `room`.
    pub(crate) fn summed<'a>(&self, x: &'a [f64], room: &'a mut [f64]) -> &'a [f64] {
        if self.extras.is_empty() {
            return x;
        }
        room.copy_from_slice(&x[..room.len()]);
        self.extras.iter().for_each(|[edge, extra]| room[*edge as usize] += x[*extra as usize]);
        room
    }

    /// Gives every unknown the field of its edge.
    pub(crate) fn spread(&self, field: &mut [f64]) {
        self.extras.iter().for_each(|[edge, extra]| field[*extra as usize] = field[*edge as usize]);
    }

    /// Adds `scale` times the surface terms' field, and returns the product of that with `x`.
    pub(crate) fn add_terms(&self, scale: f64, x: &[f64], out: &mut [f64]) -> f64 {
        let energies = self.terms.iter().map(|SlotTerm { weight, entries, .. }| {
            let charge: f64 = entries.iter().map(|(slot, value)| value * x[*slot as usize]).sum();
            entries.iter().for_each(|(slot, value)| out[*slot as usize] += scale * weight * charge * value);
            scale * weight * charge * charge
        });
        energies.sum()
    }
}
