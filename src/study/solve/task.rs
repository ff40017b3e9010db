//! What the workers of a study share: their threads, their memory, and the word to stop.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::time::Instant;

use crate::error::{Result, require};
use crate::machine::{Workers, format_bytes};

pub(crate) struct Task {
    pub workers: Workers,
    pub is_stopped: AtomicBool,
    pub deadline: Option<Instant>,
    /// The bytes that may be held, that are, and that were at the most.
    pub allowance: f64,
    pub held: AtomicU64,
    pub peak: AtomicU64,
}

impl Task {
    pub(crate) fn new(workers: Workers, allowance: f64) -> Self {
        let [held, peak] = [0, 0].map(AtomicU64::new);
        Self { workers, is_stopped: false.into(), deadline: None, allowance, held, peak }
    }

    pub(crate) fn proceed(&self) -> Result<()> {
        require!(!self.is_stopped.load(Relaxed), Cancelled: "the progress callback stopped the study");
        require!(self.deadline.is_none_or(|end| Instant::now() < end), Cancelled: "the time limit was reached");
        Ok(())
    }

    /// Counts memory that is about to be taken, or with a negative number some that was freed.
    pub(crate) fn hold(&self, bytes: f64) -> Result<()> {
        let change = bytes as i64 as u64;
        let held = self.held.fetch_add(change, Relaxed).wrapping_add(change);
        self.peak.fetch_max(held, Relaxed);
        require!(
            bytes <= 0.0 || held as f64 <= self.allowance,
            OutOfMemory: "the study needs more than the {} of memory that it may have",
            format_bytes(self.allowance)
        );
        Ok(())
    }
}
