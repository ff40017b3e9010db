//! Fields whose layers along z are divided among ranks.
//!
//! Every rank has addresses for the whole field, so an index means the same on all. It touches only its own layers and
//! those beside them, and the system gives no memory to the rest.

use std::ops::Range;

use bytemuck::Pod;

use super::ranks::cut;
use super::{Buffer, Ranks, Workers};
use crate::Result;
use crate::grid::{Lattice, overlap};

impl Lattice {
    /// A field of zeros.
    pub(crate) fn field(&self, channels: usize) -> Result<Buffer> {
        if self.share.is_whole() { Buffer::new(channels * self.len) } else { Buffer::sparse(channels * self.len) }
    }

    /// Zeros this rank's layers and the one on each side, which also makes the system commit their pages.
    pub(crate) fn clear(&self, field: &mut [f64], workers: &Workers) {
        workers.each(self.widened([1, 1]).pieces(field), |(_, piece)| piece.fill(0.0));
    }

    /// The share of a field's memory that the busiest rank takes.
    pub(crate) fn held(&self) -> f64 {
        ((self.shape[2].div_ceil(self.share.count) + (self.share.count - 1).min(2)) as f64 / self.shape[2] as f64)
            .min(1.0)
    }
}

impl Ranks {
    /// Fetches `depth` layers on each side of this rank's own.
    pub(crate) fn surround(&self, lattice: Lattice, depth: usize, field: &mut [f64]) {
        if lattice.share.is_whole() || lattice.layers().is_empty() {
            return;
        }
        let (own, wanted) = (lattice.layers(), lattice.widened([depth; 2]).layers());
        let owners = lattice.owner(wanted.start)..=lattice.owner(wanted.end - 1);
        let others = owners.map(|rank| (rank, lattice.of_rank(rank))).filter(|(_, other)| !other.layers().is_empty());
        let (mut sends, mut receives) = (Vec::new(), Vec::new());
        for channel in field.chunks_mut(lattice.len) {
            let spans = others.clone().map(|(rank, other)| (rank, lattice.span_of(overlap(other.layers(), &wanted))));
            for (rank, part) in cut(channel, spans) {
                if rank != self.rank() {
                    receives.push((rank, part));
                    continue;
                }
                let part = &*part;
                for (rank, other) in others.clone().filter(|(rank, _)| *rank != self.rank()) {
                    let Range { start, end } = overlap(other.widened([depth; 2]).layers(), &own);
                    sends.push((
                        rank,
                        &part[(start - own.start) * lattice.stride[2]..(end - own.start) * lattice.stride[2]],
                    ));
                }
            }
        }
        self.exchange(sends.into_iter(), receives.into_iter());
    }

    /// Gives all layers to the ranks that want them.
    pub(crate) fn complete<T: Pod>(&self, lattice: Lattice, field: &mut [T], wants: impl Fn(usize) -> bool) {
        for channel in field.chunks_mut(lattice.len) {
            self.spread(channel, (0..self.count()).map(|rank| lattice.of_rank(rank).span()), &wants);
        }
    }
}
