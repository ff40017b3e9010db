//! Moves a field between the ranks that have its layers and those that have its folded columns.

use std::ops::Range;
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::fold::Folded;
use crate::Result;
use crate::grid::{Lattice, points};
use crate::machine::{Workers, cut, zeroed};

pub(super) struct Deal {
    /// The lattice indices of this rank's layers, by the rank that has their column.
    indices: Vec<u32>,
    /// For each rank: its part of those, and the part of this rank's columns that lies in its layers.
    ranges: Vec<[Range<usize>; 2]>,
    hands: Mutex<Hands>,
}

/// Three channels each.
pub(super) struct Hands {
    /// In the order of the indices.
    layers: Vec<f64>,
    /// A zero, and then the sites of this rank's columns with x fastest.
    pub columns: Vec<f64>,
}

impl Deal {
    pub(super) fn new(lattice: Lattice, folded: Folded) -> Result<Self> {
        let (share, columns) = (lattice.share, folded.half[0] * folded.half[1]);
        let (mut indices, mut arriving) = (vec![Vec::new(); share.count], vec![0; share.count]);
        for site in points(lattice.shape) {
            let [from, to] = [lattice.owner(site[2]), share.owner(folded.place(lattice.shape, site)[0], columns)];
            indices[to].extend((from == share.rank).then(|| lattice.index(site) as u32));
            arriving[from] += usize::from(to == share.rank);
        }
        let mut ends = [0, 1];
        let ranges = indices.iter().zip(arriving).map(|(leaving, arriving)| {
            let starts = ends;
            ends = [starts[0] + leaving.len(), starts[1] + arriving];
            [starts[0]..ends[0], starts[1]..ends[1]]
        });
        let ranges = ranges.collect();
        let hands = Hands { layers: zeroed(3 * ends[0])?, columns: zeroed(3 * ends[1])? };
        Ok(Self { indices: indices.concat(), ranges, hands: Mutex::new(hands) })
    }

    /// The memory of a rank.
    pub(super) fn bytes(lattice: Lattice) -> f64 {
        if lattice.share.is_whole() { 0.0 } else { 52.0 * lattice.sites() as f64 / lattice.share.count as f64 }
    }

    /// The bytes that the mean rank sends to move a field there and back.
    pub(super) fn traffic(lattice: Lattice) -> f64 {
        let count = lattice.share.count as f64;
        48.0 * lattice.sites() as f64 * (count - 1.0) / count.powi(2)
    }

    /// Each rank's part of each channel, on the side of the layers (0) or of the columns (1).
    fn parts(&self, side: usize, len: usize) -> impl Iterator<Item = (usize, Range<usize>)> {
        let shifted = move |start: usize| {
            self.ranges.iter().map(move |ranges| start + ranges[side].start..start + ranges[side].end)
        };
        (0..3).flat_map(move |channel| shifted(channel * len / 3).enumerate())
    }

    fn pass(&self, side: usize, from: &[f64], to: &mut [f64], workers: &Workers) {
        let sends = self.parts(side, from.len()).map(|(rank, range)| (rank, &from[range]));
        let rooms = self.parts(1 - side, to.len());
        workers.ranks.exchange(sends, cut(to, rooms).into_iter());
    }

    pub(super) fn to_columns(&self, field: &[f64], workers: &Workers) -> MutexGuard<'_, Hands> {
        let mut hands = self.hands.lock().unwrap_or_else(PoisonError::into_inner);
        let Hands { layers, columns } = &mut *hands;
        workers.each(
            layers.chunks_mut(self.indices.len().max(1)).zip(field.chunks(field.len() / 3)),
            |(out, field)| {
                out.iter_mut().zip(&self.indices).for_each(|(out, index)| *out = field[*index as usize]);
            },
        );
        self.pass(0, layers, columns, workers);
        hands
    }

    /// `fill` writes the columns.
    pub(super) fn to_layers(&self, fill: impl FnOnce(&mut [f64]), field: &mut [f64], workers: &Workers) {
        let Hands { layers, columns } = &mut *self.hands.lock().unwrap_or_else(PoisonError::into_inner);
        fill(columns);
        self.pass(1, columns, layers, workers);
        let len = field.len() / 3;
        workers.each(layers.chunks(self.indices.len().max(1)).zip(field.chunks_mut(len)), |(values, field)| {
            values.iter().zip(&self.indices).for_each(|(value, index)| field[*index as usize] = *value);
        });
    }
}
