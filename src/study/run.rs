//! Refines until the accuracy is met, or something stops it.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, mpsc};
use std::time::{Duration, Instant};

use super::aims::Survey;
use super::answers::{Answers, Ending};
use super::solve::{Model, Task};
use super::{Study, StudyGrid, StudyResults};
use crate::error::{ErrorKind, Result, error};
use crate::formats::wording::wait;
use crate::machine::format_bytes;
use crate::progress::Stage;

impl Study {
    /// Does `work` on a thread of its own, so that this one can report and pass on the word to stop.
    fn attend<T: Send>(
        &self,
        task: &Task,
        fraction: impl Fn() -> f64,
        work: impl FnOnce() -> Result<T> + Send,
    ) -> Result<T> {
        let report = || {
            if !task.is_stopped.load(Relaxed) && self.progress.report(Stage::Study, fraction()).is_err() {
                task.is_stopped.store(true, Relaxed);
            }
        };
        report();
        std::thread::scope(|scope| {
            let (alive, ended) = mpsc::channel::<()>();
            let worker = std::thread::Builder::new().name("motjvie".into()).stack_size(16 << 20).spawn_scoped(
                scope,
                move || {
                    let _alive = alive;
                    task.workers.entrance().enter(work)
                },
            );
            let worker = worker.map_err(|cause| error!(OutOfMemory, "the system refused a thread: {cause}"))?;
            while ended.recv_timeout(Duration::from_millis(100)) == Err(mpsc::RecvTimeoutError::Timeout) {
                report();
            }
            worker.join().unwrap_or_else(|payload| std::panic::resume_unwind(payload))
        })
    }

    /// Solves the device on finer and finer grids, and extrapolates. If memory, the time limit or the progress callback
    /// ends that early, the results are the best so far, with their true errors and a flag.
    ///
    /// # Errors
    /// As [`Self::plan`]; and if not even the first grid finishes.
    pub fn run(&self) -> Result<StudyResults> {
        let (started, survey) = (Instant::now(), Survey::new(self)?);
        let (plan, allowance) = (survey.plan(self)?, self.allowance());
        let mut task = Task::new(self.threads(), allowance.bytes);
        let (mut models, mut grids) = (Vec::<Arc<Model>>::new(), Vec::<StudyGrid>::new());
        let (mut answers, mut errors, mut shown) = (None::<Answers>, Vec::new(), 0.0);
        let ending = loop {
            // An error falls about as the voxel size to the power 2.5.
            let voxels: Vec<f64> = grids.iter().map(|grid| grid.voxel_size).collect();
            let wanted = voxels
                .last()
                .zip(errors.last())
                .map_or(0.0, |(voxel, error)| voxel * (0.8 * self.accuracy / error as &f64).powf(0.4));
            let grid = survey.outline.next(&voxels, wanted);
            let mirrors =
                models.last().map_or(0, |model| model.mirrors.len() - usize::from(self.device.ground.is_some()));
            // The model of the cost, scaled to what the last grid took.
            let cost = |voxel: f64| {
                let cost = survey.cost(self, survey.outline.next(&[voxel * 1.3; 2], voxel), mirrors);
                let last = grids.last().map(|last| {
                    (
                        last,
                        survey.cost(self, survey.outline.next(&[last.voxel_size * 1.3; 2], last.voxel_size), mirrors),
                    )
                });
                let slower =
                    last.map_or(1.0, |(measured, modelled)| (measured.seconds / modelled.seconds).clamp(0.3, 10.0));
                (cost.seconds * slower, cost.bytes as f64)
            };
            let ((seconds, bytes), elapsed) = (cost(grid.voxel[0]), started.elapsed().as_secs_f64());
            // A limit that is too short for anything still gets the first answer that has an error.
            let is_limited = self.time_limit > 0.0 && (grids.len() >= 2 || seconds > 2.0);
            let need = || {
                let (seconds, bytes) = cost(wanted.min(grid.voxel[0]));
                format!(
                    "it would need voxels of {:.2e} m, about {} and {}",
                    wanted.min(grid.voxel[0]),
                    format_bytes(bytes),
                    wait(seconds)
                )
            };
            let lacks_memory = || {
                Ending::Limit(format!("{} allows only {}; {}", allowance.source, format_bytes(allowance.bytes), need()))
            };
            let lacks_time = || Ending::Limit(format!("time_limit is {}; {}", wait(self.time_limit), need()));
            if let Some(answers) = &answers {
                let is_hopeless = errors.len() >= 3 && seconds > 30.0 && cost(wanted).1 > 4.0 * allowance.bytes;
                if answers.is_enough(self, &survey, &models) {
                    break Ending::Accurate;
                } else if bytes > allowance.bytes || is_hopeless {
                    break lacks_memory();
                } else if is_limited && elapsed + 0.7 * seconds > self.time_limit {
                    break lacks_time();
                } else if has_stalled(&errors, seconds, &models[models.len() - 1]) {
                    break Ending::Limit("finer grids have stopped lowering it".into());
                }
            }
            task.deadline = is_limited.then(|| started + Duration::from_secs_f64(self.time_limit));

            let (clock, before) = (Instant::now(), shown);
            let ahead: f64 = plan.grids.iter().skip(grids.len() + 1).map(|grid| grid.seconds).sum();
            shown += (1.0 - before) * 0.9 * seconds / (seconds + ahead);
            let fraction = || before + (shown - before) * (clock.elapsed().as_secs_f64() / seconds).tanh();
            let solved = self.attend(&task, fraction, || {
                let model = Arc::new(Model::new(&survey.aims, grid, &task)?);
                let models: Vec<_> = models[models.len().saturating_sub(2)..].iter().cloned().chain([model]).collect();
                Ok((Answers::new(self, &survey, &models, false, &task)?, models))
            });
            let (new, last) = match solved {
                Ok(solved) => solved,
                Err(cause) if answers.is_none() => return Err(cause),
                Err(_) if task.is_stopped.load(Relaxed) => break Ending::Stopped,
                Err(cause) if cause.kind() == ErrorKind::Cancelled => break lacks_time(),
                Err(cause) if cause.kind() == ErrorKind::OutOfMemory => break lacks_memory(),
                Err(cause) => break Ending::Limit(format!("the next grid failed: {cause}")),
            };
            if models.len() == 3 {
                task.hold(-models[0].size().1)?;
            }
            let (finest, bytes) = (&last[last.len() - 1], task.peak.load(Relaxed));
            let (unknowns, seconds) = (finest.network.unknowns.len(), clock.elapsed().as_secs_f64());
            grids.push(StudyGrid {
                shape: grid.shape,
                voxel_size: grid.voxel[0],
                origin: grid.origin,
                unknowns,
                seconds,
                bytes,
            });
            errors.push(new.error);
            (answers, models) = (Some(new), last);
        };

        // What was solved is read out whole, unless the word to stop comes a second time or late.
        let (mut answers, mut ending) = (answers.expect("the first grid finished"), ending);
        task.deadline = None;
        if self.multipoles || !self.directions.is_empty() {
            let whole = |task: &Task| Answers::new(self, &survey, &models, true, task);
            answers = match self.attend(&task, || shown, || whole(&task)) {
                Err(_) if task.is_stopped.swap(false, Relaxed) => {
                    ending = if ending == Ending::Accurate { ending } else { Ending::Stopped };
                    whole(&task)?
                }
                whole => whole?,
            };
        }
        let mut results = answers.finish(self, &survey, &models, ending, &task)?;
        results.notes.splice(0..0, plan.notes.into_iter().take(1));
        (results.grids, results.seconds) = (grids, started.elapsed().as_secs_f64());
        let _ = self.progress.report(Stage::Study, 1.0);
        Ok(results)
    }
}

/// Whether two more grids have left the error much as it was, once a further one would be dear.
fn has_stalled(errors: &[f64], seconds: f64, finest: &Model) -> bool {
    let is_stuck = matches!(errors, [_, _, .., before, _, last] if *last > 0.8 * before);
    (is_stuck && seconds > 20.0)
        || (errors.len() >= 3 && (!finest.has_converged() || (finest.has_metal && seconds > 20.0)))
}
