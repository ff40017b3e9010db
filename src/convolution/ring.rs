//! The ring of past currents, folded.

use crate::Result;
use crate::machine::Buffer;
use crate::machine::lanes::Octet;

pub(super) struct Ring {
    pub ring: Buffer,
    /// Steps kept.
    pub depth: usize,
    pitch: usize,
}

impl Ring {
    pub(super) fn new(depth: usize, pitch: usize) -> Result<Self> {
        Ok(Self { ring: Buffer::of_octets(depth * pitch)?, depth, pitch })
    }

    /// Where [`Self::slice`] lies in the ring.
    pub(super) fn start(&self, step: u64, age: usize) -> usize {
        assert!(age < self.depth);
        ((step + (self.depth - age) as u64) % self.depth as u64) as usize * self.pitch
    }

    /// The current of `age` steps before `step`. Before the first step it is zero.
    pub(super) fn slice(&self, step: u64, age: usize) -> &[Octet] {
        &self.ring.octets()[self.start(step, age)..][..self.pitch]
    }

    pub(super) fn slice_mut(&mut self, step: u64) -> &mut [Octet] {
        let start = self.start(step, 0);
        &mut self.ring.octets_mut()[start..][..self.pitch]
    }
}
