//! The transpose between ranks, which comes after the transform along the slowest axis.
//!
//! Before it a rank has its columns of every plane, as `[channel][plane][column]`. After it, it also has the other
//! ranks' columns of its own planes, as `[rank][channel][plane][column]`. Both sides are sent as they lie.

use std::ops::Range;

use super::fold::Folded;
use crate::grid::Share;
use crate::machine::lanes::{Octet, Real};
use crate::machine::{Ranks, Shared, cut};

#[derive(Clone, Copy)]
pub(super) struct Transpose {
    pub folded: Folded,
    pub channels: usize,
    /// Of all ranks.
    pub planes: usize,
}

/// Where one rank's columns of this rank's planes lie.
struct Block {
    share: Share,
    columns: Range<usize>,
    start: usize,
    /// The octets from one plane to the next, and from one channel to the next.
    pitch: [usize; 2],
}

impl Transpose {
    pub(super) fn own_planes(&self) -> Range<usize> {
        self.folded.share.of(self.planes)
    }

    /// The octets before the transpose.
    fn own_len(&self) -> usize {
        self.channels * self.planes * self.folded.plane
    }

    /// The octets of both sides, one after the other.
    pub(super) fn len(&self) -> usize {
        let others = self.blocks().filter(|block| block.share.rank != self.folded.share.rank);
        self.own_len() + others.map(|block| self.channels * block.pitch[1]).sum::<usize>()
    }

    /// The octets of one plane, put together. With one rank it is whole where it lies.
    pub(super) fn plane_len(&self) -> usize {
        if self.folded.share.is_whole() { 0 } else { self.channels * self.folded.half[0] * self.folded.half[1] }
    }

    /// The octets that the mean rank sends, there and back.
    pub(super) fn traffic(&self) -> f64 {
        let (Folded { half, share, .. }, count) = (self.folded, self.folded.share.count as f64);
        let moved =
            |share: Share| (share.of(half[0] * half[1]).len() | 1) * (self.planes - share.of(self.planes).len());
        2.0 * self.channels as f64 * share.all().map(moved).sum::<usize>() as f64 / count
    }

    fn blocks(&self) -> impl Iterator<Item = Block> {
        let (Folded { half, share: own, .. }, planes) = (self.folded, self.own_planes());
        own.all().scan(self.own_len(), move |end, share| {
            let columns = share.of(half[0] * half[1]);
            let (pitch, start) = (columns.len() | 1, *end);
            if share.rank == own.rank {
                return Some(Block {
                    share,
                    columns,
                    start: planes.start * pitch,
                    pitch: [pitch, self.planes * pitch],
                });
            }
            *end += self.channels * planes.len() * pitch;
            Some(Block { share, columns, start, pitch: [pitch, planes.len() * pitch] })
        })
    }

    pub(super) fn exchange<T: Real>(&self, forward: bool, octets: &mut [Octet<T>], ranks: &Ranks) {
        if self.folded.share.is_whole() {
            return;
        }
        let (own, pitch) = (self.folded.share.rank, self.folded.plane);
        let others = || self.blocks().filter(|block| block.share.rank != own);
        let before = (0..self.channels).flat_map(|channel| {
            others().map(move |Block { share, .. }| {
                let (first, planes) = (channel * self.planes, share.of(self.planes));
                (share.rank, (first + planes.start) * pitch..(first + planes.end) * pitch)
            })
        });
        let after = others().flat_map(|Block { share, start, pitch: [_, len], .. }| {
            (0..self.channels).map(move |channel| (share.rank, start + channel * len..start + (channel + 1) * len))
        });
        let mut before = cut(octets, before.chain(after));
        let after = before.split_off(before.len() / 2);
        let (from, to) = if forward { (before, after) } else { (after, before) };
        ranks.exchange(from.into_iter().map(|(rank, part)| (rank, &*part)), to.into_iter());
    }

    /// Puts one of this rank's planes together in `plane`, or takes it apart again.
    ///
    /// # Safety
    /// `octets` has [`Self::len`], and that plane of it is this thread's alone.
    pub(super) unsafe fn join<T: Real>(
        &self,
        forward: bool,
        index: usize,
        octets: &Shared<Octet<T>>,
        plane: &mut [Octet<T>],
    ) {
        for (channel, plane) in plane.chunks_mut(self.folded.half[0] * self.folded.half[1]).enumerate() {
            for Block { columns, start, pitch, .. } in self.blocks() {
                let part = octets.at(start + index * pitch[0] + channel * pitch[1]);
                // SAFETY: the caller's promise.
                let (part, whole) =
                    (unsafe { std::slice::from_raw_parts_mut(part, columns.len()) }, &mut plane[columns]);
                if forward { whole.copy_from_slice(part) } else { part.copy_from_slice(whole) }
            }
        }
    }
}
