//! The past of a field, and its convolution with a kernel, in either precision.

use super::direct;
use super::far::Far;
use super::fold::{Folding, LEAST_SINGLE};
use super::kernel::Kernel;
use super::near::Near;
use super::plan::{LevelKind, Precision, Schedule};
use super::slices::Slices;
use super::transform::Workspace;
use crate::Result;
use crate::grid::{Lattice, Share};
use crate::machine::Workers;
use crate::machine::lanes::Real;
use crate::progress::{Progress, Stage};

/// Blocks are aligned to absolute steps, which count from 1.
pub(crate) struct History(Box<Either>);

enum Either {
    Double(Levels<f64>),
    Single(Levels<f32>),
}

macro_rules! either {
    ($history:expr, $levels:ident => $work:expr) => {
        match $history {
            Either::Double($levels) => $work,
            Either::Single($levels) => $work,
        }
    };
}

impl History {
    /// Commits all of its memory, so that other programs and later solvers see that it is taken.
    pub(crate) fn new(kernel: Kernel, schedule: &Schedule, workers: &Workers, progress: &Progress) -> Result<Self> {
        Ok(Self(Box::new(match schedule.precision {
            Precision::Double => Either::Double(Levels::new(kernel, schedule, workers, progress)?),
            Precision::Single => Either::Single(Levels::new(kernel, schedule, workers, progress)?),
        })))
    }

    /// A placeholder that holds no steps.
    pub(crate) fn hollow() -> Result<Self> {
        Ok(Self(Box::new(Either::Double(Levels::empty(Lattice::new([1; 3], Share::default()))?))))
    }

    /// Forgets the past.
    pub(crate) fn clear(&mut self, workers: &Workers) {
        either!(&mut *self.0, levels => levels.clear(workers, &|_| Ok(()))).expect("nothing can stop it");
    }

    /// The steps that [`Self::recall`] can give after `step`, the last one pushed. Pushing them again rebuilds the
    /// same sums, bit for bit.
    pub(crate) fn depth(&self, step: u64) -> usize {
        either!(&*self.0, levels => {
            levels.far.iter().map(|far| far.spared(step, &levels.slices)).fold(levels.slices.allotment.depth, usize::min)
        })
    }

    /// Takes the field of `step`. No sum will be asked for until step `last` is in, so a replay skips the work that
    /// only earlier sums need.
    pub(crate) fn push(&mut self, step: u64, last: u64, field: &[f64], workers: &Workers) {
        either!(&mut *self.0, levels => levels.push(step, last, field, workers))
    }

    /// Writes the sum for the step after `step`, the last one pushed, to the sites of `out`.
    pub(crate) fn sum(&self, step: u64, out: &mut [f64], workers: &Workers) {
        either!(&*self.0, levels => levels.sum(step, out, workers))
    }

    /// Writes the field of `age` steps before `step`, the last one pushed, to the sites of `out`.
    pub(crate) fn recall(&self, step: u64, age: usize, out: &mut [f64], workers: &Workers) {
        either!(&*self.0, levels => {
            levels.folding.unfold(&[levels.slices.at(levels.slices.past(step, age))], levels.scale, out, workers)
        })
    }
}

struct Levels<T> {
    folding: Folding,
    slices: Slices<T>,
    /// Kept for the direct sum only.
    table: Option<Kernel>,
    near: Option<Near<T>>,
    far: Vec<Far<T>>,
    workspace: Workspace<T>,
    /// The power of two by which all stored values are multiplied, to keep them within single precision's range.
    scale: f64,
    /// Whether they are all zero, so that any scale suits them.
    is_silent: bool,
}

/// A new scale takes the largest value to about the first of these, and serves until one passes the second. That
/// leaves room for the gain of the transforms above, and for the whole decay of a field below.
const SCALED: [f64; 2] = [1e6, 1e24];

impl<T: Real> Levels<T> {
    fn empty(lattice: Lattice) -> Result<Self> {
        let (folding, (slices, workspace)) = (Folding::new(lattice)?, Default::default());
        Ok(Self { folding, slices, table: None, near: None, far: Vec::new(), workspace, scale: 1.0, is_silent: true })
    }

    fn new(kernel: Kernel, schedule: &Schedule, workers: &Workers, progress: &Progress) -> Result<Self> {
        let (mut levels, allotment) = (Self::empty(schedule.support.lattice())?, schedule.allotment());
        let (folded, parts, mut is_direct) = (levels.folding.folded, schedule.levels.len() as f64 + 1.0, false);
        for (index, level) in schedule.levels.iter().enumerate() {
            let report = |fraction| progress.report(Stage::Spectra, (index as f64 + fraction) / parts);
            let sum = allotment.levels[index].0.start;
            match level.kind {
                LevelKind::Direct => is_direct = true,
                LevelKind::Near => levels.near = Some(Near::new(&kernel, level, sum, workers, &report)?),
                LevelKind::Far => levels.far.push(Far::new(&kernel, level, index, workers, &report)?),
            }
        }
        levels.table = is_direct.then_some(kernel);
        levels.slices = Slices::new(allotment, folded.slice())?;
        levels.workspace = schedule.workspace_size().allocate(workers)?;
        levels.clear(workers, &|fraction| progress.report(Stage::Spectra, (parts - 1.0 + fraction) / parts))?;
        Ok(levels)
    }

    fn clear(&mut self, workers: &Workers, report: &dyn Fn(f64) -> Result<()>) -> Result<()> {
        (self.scale, self.is_silent) = (1.0, true);
        let line = self.near.iter_mut().map(|near| &mut near.line);
        let buffers = line.chain([&mut self.slices.values, &mut self.workspace.planes]);
        let mut rounds: Vec<&mut [T]> = buffers.flat_map(|buffer| buffer.chunks_mut(1 << 25)).collect();
        let count = rounds.len() as f64;
        for (index, round) in rounds.iter_mut().enumerate() {
            report(index as f64 / count)?;
            workers.each(round.chunks_mut(1 << 18), |chunk| chunk.fill(T::of(0.0)));
        }
        Ok(())
    }

    /// Chooses the scale for a field of this largest magnitude. Powers of two change no digit.
    fn rescale(&mut self, largest: f64, workers: &Workers) {
        let scale = 2f64.powi((SCALED[0] / largest).log2().min(900.0) as i32);
        let factor = scale / std::mem::replace(&mut self.scale, scale);
        if !std::mem::take(&mut self.is_silent) {
            for buffer in self.near.iter_mut().map(|near| &mut near.line).chain([&mut self.slices.values]) {
                workers.each(buffer.chunks_mut(1 << 18), |chunk| {
                    for value in chunk {
                        let scaled = (*value).into() * factor;
                        *value = T::of(if scaled.abs() < LEAST_SINGLE { 0.0 } else { scaled });
                    }
                });
            }
        }
    }

    fn push(&mut self, step: u64, last: u64, field: &[f64], workers: &Workers) {
        let start = self.slices.past(step, 0);
        let largest = self.folding.fold(field, self.scale, self.slices.at_mut(start), workers);
        if largest > 0.0 && (self.is_silent || largest * self.scale > SCALED[1]) {
            self.rescale(largest, workers);
            self.folding.fold(field, self.scale, self.slices.at_mut(start), workers);
        }
        if let Some(near) = self.near.as_mut().filter(|near| last - step < near.memory()) {
            near.advance(step, &mut self.slices, &mut self.workspace, workers);
        }
        for far in self.far.iter().filter(|far| step == last - last % far.block()) {
            far.run(step, &mut self.slices, &mut self.workspace, workers);
        }
    }

    fn sum(&self, step: u64, out: &mut [f64], workers: &Workers) {
        let Self { folding, slices, scale, .. } = self;
        if let Some(kernel) = &self.table {
            let past: Vec<_> = (0..kernel.support.last_delay()).map(|age| slices.at(slices.past(step, age))).collect();
            return direct::sum(kernel, folding, &past, *scale, out, workers);
        }
        let sums = self.near.iter().map(|near| near.sum).chain(self.far.iter().map(|far| far.sum(step, slices)));
        let parts: Vec<_> = sums.map(|slice| slices.at(slices.start(slice))).collect();
        folding.unfold(&parts, *scale, out, workers);
    }
}
