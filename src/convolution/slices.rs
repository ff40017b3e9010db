//! The memory for whole folded fields: the ring of past currents, each level's sums, and room for far levels to work in.
//!
//! A far level needs a slice per step of its period while it runs, but keeps only its block's sums. So the levels share
//! the rest. The deepest one also borrows the ring's oldest steps, which were only kept to rebuild the block that has
//! just ended.

use std::ops::Range;

use super::plan::{Level, LevelKind};
use crate::Result;
use crate::machine::Aligned;
use crate::machine::lanes::{Octet, Real};

/// Which slice serves what. The ring comes first, then the sums level by level, then the spare slices.
#[derive(Clone, Default)]
pub(super) struct Allotment {
    /// The slices of the ring.
    pub depth: usize,
    /// Per level: the slices of its sums, and the ages of the ring that it may overwrite when it runs.
    pub levels: Vec<(Range<usize>, Range<usize>)>,
    pub spare: Range<usize>,
}

impl Allotment {
    /// The ring always holds at least `least_depth` steps.
    pub(super) fn new(levels: &[Level], least_depth: usize) -> Self {
        let depth = levels.iter().map(Level::depth).fold(least_depth, usize::max);
        let (mut end, mut spare) = (depth, 0);
        let allot = |(index, level): (usize, &Level)| {
            let others = levels.iter().enumerate().filter(|(other, _)| *other != index);
            let borrowed = others.map(|(_, other)| other.depth()).fold(least_depth.max(level.last), usize::max)..depth;
            let sums = match level.kind {
                LevelKind::Direct => 0,
                LevelKind::Near => 1,
                LevelKind::Far => level.block,
            };
            spare = level.period.saturating_sub(sums + borrowed.len()).max(spare);
            end += sums;
            (end - sums..end, borrowed)
        };
        let levels = levels.iter().enumerate().map(allot).collect();
        Self { depth, levels, spare: end..end + spare }
    }
}

#[derive(Default)]
pub(super) struct Slices<T> {
    pub values: Aligned<T>,
    pub allotment: Allotment,
    /// Octets from one slice to the next.
    pitch: usize,
}

impl<T: Real> Slices<T> {
    pub(super) fn new(allotment: Allotment, pitch: usize) -> Result<Self> {
        Ok(Self { values: Aligned::of_octets(allotment.spare.end * pitch)?, allotment, pitch })
    }

    /// The first octet of a slice.
    pub(super) fn start(&self, slice: usize) -> usize {
        slice * self.pitch
    }

    /// The first octet of the current of `age` steps before `step`. Before the first step it is zero.
    pub(super) fn past(&self, step: u64, age: usize) -> usize {
        let depth = self.allotment.depth;
        assert!(age < depth);
        self.start(((step + (depth - age) as u64) % depth as u64) as usize)
    }

    /// The first octets of the slices that a level may work in after `step`, beginning with those of its sums.
    pub(super) fn work(&self, level: usize, step: u64) -> impl Iterator<Item = usize> {
        let (sums, borrowed) = self.allotment.levels[level].clone();
        let own = sums.chain(self.allotment.spare.clone()).map(|slice| self.start(slice));
        own.chain(borrowed.map(move |age| self.past(step, age)))
    }

    pub(super) fn at(&self, start: usize) -> &[Octet<T>] {
        &self.values.octets()[start..][..self.pitch]
    }

    pub(super) fn at_mut(&mut self, start: usize) -> &mut [Octet<T>] {
        &mut self.values.octets_mut()[start..][..self.pitch]
    }
}
