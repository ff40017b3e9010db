//! The history sum `Σ_{k≥1} K_k ∗ J_{n−k}`, and convolutions in space alone. Nothing here knows any physics.

mod butterfly;
mod cosine;
mod direct;
mod far;
mod fft;
mod fold;
mod helmholtz;
mod kernel;
mod lengths;
mod near;
mod plan;
mod planner;
mod product;
mod ring;
mod spatial;
mod spectrum;
mod stencil;
mod symmetry;
#[cfg(test)]
mod tests;
mod transform;

pub(crate) use kernel::{Coupling, Elements, Kernel, Support};
pub(crate) use plan::Schedule;
pub use plan::{LevelInfo, LevelKind, Plan};
pub(crate) use spatial::SpatialConvolution;

use crate::Result;
use crate::grid::Lattice;
use crate::machine::Workers;
use crate::progress::{Progress, Stage};
use far::Far;
use fold::Folding;
use near::Near;
use ring::Ring;
use transform::Workspace;

/// The past of a field, and its convolution with a kernel. Blocks are aligned to absolute steps.
pub(crate) struct History {
    folding: Folding,
    past: Ring,
    /// Kept for the direct sum only.
    table: Option<Kernel>,
    near: Option<Near>,
    far: Vec<Far>,
    workspace: Workspace,
}

impl History {
    /// Commits all of its memory, so that other programs and later solvers see that it is taken.
    pub(crate) fn new(kernel: Kernel, schedule: &Schedule, workers: &Workers, progress: &Progress) -> Result<Self> {
        let support = &schedule.support;
        let folding = Folding::new(Lattice::new(support.shape))?;
        let (mut near, mut far, mut is_direct) = (None, Vec::new(), false);
        let parts = schedule.levels.len() as f64 + 1.0;
        for (index, level) in schedule.levels.iter().enumerate() {
            let report = |fraction| progress.report(Stage::Spectra, (index as f64 + fraction) / parts);
            match level.kind {
                LevelKind::Direct => is_direct = true,
                LevelKind::Near => near = Some(Near::new(&kernel, level, folding.folded, workers, &report)?),
                LevelKind::Far => far.push(Far::new(&kernel, level, folding.folded, workers, &report)?),
            }
        }
        let table = is_direct.then_some(kernel);
        let past = Ring::new(schedule.depth(), folding.folded.slice(1))?;
        let mut history =
            Self { folding, past, table, near, far, workspace: schedule.workspace_size().allocate(workers)? };
        history
            .clear_reporting(workers, &|fraction| progress.report(Stage::Spectra, (parts - 1.0 + fraction) / parts))?;
        Ok(history)
    }

    /// A placeholder that holds no steps.
    pub(crate) fn hollow() -> Result<Self> {
        let (folding, workspace) = (Folding::new(Lattice::new([1; 3]))?, Workspace::default());
        Ok(Self { folding, past: Ring::new(0, 0)?, table: None, near: None, far: Vec::new(), workspace })
    }

    /// Forgets the past.
    pub(crate) fn clear(&mut self, workers: &Workers) {
        self.clear_reporting(workers, &|_| Ok(())).expect("nothing can stop it");
    }

    fn clear_reporting(&mut self, workers: &Workers, report: &dyn Fn(f64) -> Result<()>) -> Result<()> {
        let levels = self.near.iter_mut().flat_map(Near::buffers).chain(self.far.iter_mut().map(Far::buffer));
        let buffers = levels.chain([&mut self.past.ring, &mut self.workspace.planes]);
        let mut rounds: Vec<&mut [f64]> = buffers.flat_map(|buffer| buffer.chunks_mut(1 << 25)).collect();
        let count = rounds.len() as f64;
        for (index, round) in rounds.iter_mut().enumerate() {
            report(index as f64 / count)?;
            workers.each(round.chunks_mut(1 << 18), |chunk| chunk.fill(0.0));
        }
        Ok(())
    }

    /// Ring steps that [`Self::recall`] can give.
    pub(crate) fn depth(&self) -> usize {
        self.past.depth
    }

    /// Takes the field of `step`, which counts from 1. No sum will be asked for until step `last` is in, so a replay
    /// skips the work that only earlier sums need.
    pub(crate) fn push(&mut self, step: u64, last: u64, field: &[f64], workers: &Workers) {
        self.folding.fold(field, self.past.slice_mut(step), workers);
        if let Some(near) = self.near.as_mut().filter(|near| last - step < near.memory()) {
            near.advance(step, self.past.slice(step, 0), &mut self.workspace, workers);
        }
        for far in self.far.iter_mut().filter(|far| step == last - last % far.block()) {
            far.run(step, &self.past, &mut self.workspace, workers);
        }
    }

    /// Writes the sum for the step after `step`, the last one pushed, to the sites of `out`.
    pub(crate) fn sum(&self, step: u64, out: &mut [f64], workers: &Workers) {
        if let Some(kernel) = &self.table {
            return direct::sum(kernel, &self.folding, &self.past, step, out, workers);
        }
        let parts: Vec<_> =
            self.near.iter().map(|near| near.sum.octets()).chain(self.far.iter().map(|far| far.sum(step))).collect();
        self.folding.unfold(&parts, out, workers);
    }

    /// Writes the field of `age` steps before `step`, the last one pushed, to the sites of `out`.
    pub(crate) fn recall(&self, step: u64, age: usize, out: &mut [f64], workers: &Workers) {
        self.folding.unfold(&[self.past.slice(step, age)], out, workers);
    }
}
