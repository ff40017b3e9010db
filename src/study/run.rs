//! Refines until the accuracy is met, or something stops it.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, mpsc};
use std::time::{Duration, Instant};

use super::aims::Survey;
use super::answers::{Answers, Ending};
use super::solve::{Model, Task};
use super::{Study, StudyGrid, StudyPlan, StudyResults};
use crate::error::{ErrorKind, Result, error};
use crate::formats::wording::wait;
use crate::grid::Grid;
use crate::machine::{Allowance, Workers, format_bytes};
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
        let (started, ranks) = (Instant::now(), &self.ranks);
        let (plan, survey) =
            ranks.together(|| Survey::new(self).and_then(|survey| Ok((survey.plan(self)?, survey))))?;
        let allowance = self.allowance();
        let allowance = allowance.or_less(Some(ranks.least(allowance.bytes)), "another rank's memory");
        let task = Task::new(Workers::among(self.threads(), ranks.clone()), allowance.bytes);
        let (models, grids, errors) = Default::default();
        let mut run = Run {
            study: self,
            survey,
            plan,
            allowance,
            task,
            started,
            models,
            grids,
            errors,
            answers: None,
            shown: 0.0,
        };
        let ending = loop {
            let grid = run.next_grid();
            // Only their clocks can make ranks disagree.
            let ending = run.reason_to_end(grid);
            if ranks.any(ending.is_some()) {
                break ending.unwrap_or_else(|| run.lacks_time(grid));
            }
            match run.solve(grid) {
                Ok(()) => {}
                Err(cause) if run.models.is_empty() => return Err(cause),
                Err(_) if ranks.any(run.task.is_stopped.load(Relaxed)) => break Ending::Stopped,
                Err(cause) if cause.kind() == ErrorKind::Cancelled => break run.lacks_time(grid),
                Err(cause) if cause.kind() == ErrorKind::OutOfMemory => break run.lacks_memory(grid),
                Err(cause) => break Ending::Limit(format!("the next grid failed: {cause}")),
            }
        };
        run.finish(ending)
    }
}

struct Run<'a> {
    study: &'a Study,
    survey: Survey,
    plan: StudyPlan,
    allowance: Allowance,
    task: Task,
    started: Instant,
    /// The last three grids, and the record of all.
    models: Vec<Arc<Model>>,
    grids: Vec<StudyGrid>,
    /// The latest answers and the error of each, from when there are enough grids.
    answers: Option<Answers>,
    errors: Vec<f64>,
    /// The fraction done.
    shown: f64,
}

impl Run<'_> {
    /// The voxel size that the accuracy seems to need, or 0. An error falls about as its square.
    fn wanted(&self) -> f64 {
        let last = self.grids.last().zip(self.errors.last());
        last.map_or(0.0, |(grid, error)| grid.voxel_size * (0.9 * self.study.accuracy / error).sqrt())
    }

    fn next_grid(&self) -> Grid {
        self.survey.outline.next(&self.grids.iter().map(|grid| grid.voxel_size).collect::<Vec<_>>(), self.wanted())
    }

    /// The seconds and bytes of a voxel size: the model's, with its time scaled to what the last grid took.
    fn cost(&self, voxel: f64) -> (f64, f64) {
        let planes = |model: &Arc<Model>| model.mirrors.len() - usize::from(self.study.device.ground.is_some());
        let mirrors = self.models.last().map_or(3, planes);
        let modelled =
            |voxel: f64| self.survey.cost(self.study, self.survey.outline.covering(voxel, [0.0; 3]), mirrors);
        let slower =
            self.grids.last().map_or(1.0, |last| (last.seconds / modelled(last.voxel_size).seconds).clamp(0.3, 10.0));
        (modelled(voxel).seconds * slower, modelled(voxel).bytes as f64)
    }

    fn need(&self, next: Grid) -> String {
        // A forecast that reaches further is mostly noise.
        let is_far = self.wanted() < 0.25 * next.voxel[0];
        let (voxel, who) =
            if is_far { (next.voxel[0], "the next grid alone") } else { (self.wanted().min(next.voxel[0]), "it") };
        let (seconds, bytes) = self.cost(voxel);
        format!("{who} would need voxels of {voxel:.2e} m, about {} and {}", format_bytes(bytes), wait(seconds))
    }

    fn lacks_memory(&self, next: Grid) -> Ending {
        let Allowance { source, bytes } = self.allowance;
        Ending::Limit(format!("{source} allows only {}; {}", format_bytes(bytes), self.need(next)))
    }

    fn lacks_time(&self, next: Grid) -> Ending {
        Ending::Limit(format!("time_limit is {}; {}", wait(self.study.time_limit), self.need(next)))
    }

    /// A limit that is too short for anything still gets two quick grids, and so an answer with an error.
    fn deadline(&self, next: Grid) -> Option<Instant> {
        let is_limited = self.study.time_limit > 0.0 && (self.grids.len() >= 2 || self.cost(next.voxel[0]).0 > 2.0);
        is_limited.then(|| self.started + Duration::from_secs_f64(self.study.time_limit))
    }

    fn reason_to_end(&self, next: Grid) -> Option<Ending> {
        let (finest, (seconds, bytes)) = (self.models.last()?, self.cost(next.voxel[0]));
        // Going on is pointless once it is dear, and either the goal is far beyond the memory or the error is stuck.
        // The grid of voxel data is worth a longer wait, since only it shows the body as it was given.
        let is_own = self.survey.outline.native.is_some_and(|own| own.shortest_side() == next.voxel[0]);
        let is_dear = !self.errors.is_empty() && seconds > if is_own { 600.0 } else { 30.0 };
        let is_stuck = finest.has_metal || matches!(self.errors[..], [.., before, _, last] if last > 0.8 * before);
        if self.answers.as_ref().is_some_and(|answers| answers.is_enough(self.study, finest)) {
            Some(Ending::Accurate)
        } else if self.answers.is_some() && self.survey.is_beyond_data(self.study, next.voxel[0], bytes) {
            let need = self.need(next);
            Some(Ending::Limit(format!("only a time_limit lets a large grid split the data's voxels; {need}")))
        } else if bytes > self.allowance.bytes || (is_dear && self.cost(self.wanted()).1 > 2.0 * self.allowance.bytes) {
            Some(self.lacks_memory(next))
        } else if self
            .deadline(next)
            .is_some_and(|end| end.saturating_duration_since(Instant::now()).as_secs_f64() < 0.7 * seconds)
        {
            Some(self.lacks_time(next))
        } else if (is_dear && is_stuck) || (self.grids.len() >= 3 && !finest.has_converged()) {
            Some(Ending::Limit("finer grids have stopped lowering it".into()))
        } else {
            None
        }
    }

    /// A failure leaves the answers as they were.
    fn solve(&mut self, grid: Grid) -> Result<()> {
        self.task.deadline = self.deadline(grid);
        let (clock, before, seconds) = (Instant::now(), self.shown, self.cost(grid.voxel[0]).0);
        let ahead: f64 = self.plan.grids.iter().skip(self.grids.len() + 1).map(|grid| grid.seconds).sum();
        self.shown += (1.0 - before) * 0.9 * seconds / (seconds + ahead);
        let Self { study, survey, task, models, shown, .. } = &*self;
        let fraction = || before + (shown - before) * (clock.elapsed().as_secs_f64() / seconds).tanh();
        let (kept, has_enough) = (&models[models.len().saturating_sub(2)..], models.len() + 1 >= survey.least_grids());
        let (answers, models) = study.ranks.together(|| {
            study.attend(task, fraction, || {
                study.ranks.require_same("the study's grid", &[grid.voxel, grid.origin].concat())?;
                let models = [kept, &[Arc::new(Model::new(&survey.aims, grid, task)?)]].concat();
                Ok((has_enough.then(|| Answers::new(study, survey, &models, false, task)).transpose()?, models))
            })
        })?;
        if self.models.len() == 3 {
            self.task.hold(-self.models[0].size().1)?;
        }
        self.grids.push(StudyGrid {
            shape: grid.shape,
            voxel_size: grid.voxel[0],
            origin: grid.origin,
            unknowns: models[models.len() - 1].network.unknowns.len(),
            seconds: self.study.ranks.most(clock.elapsed().as_secs_f64()),
            bytes: self.task.peak.load(Relaxed),
        });
        self.errors.extend(answers.as_ref().map(|answers| answers.error));
        (self.answers, self.models) = (answers, models);
        Ok(())
    }

    /// Reads out whole what was solved, which a stop no longer prevents.
    fn finish(mut self, ending: Ending) -> Result<StudyResults> {
        (self.task.deadline, self.task.is_stopped) = (None, false.into());
        let answers = self.answers.take().filter(|_| !self.study.multipoles && self.study.directions.is_empty());
        let Self { study, survey, task, models, .. } = &self;
        let mut results = task.workers.entrance().enter(|| {
            let answers = answers.map_or_else(|| Answers::new(study, survey, models, true, task), Ok)?;
            answers.finish(study, survey, models, ending, task)
        })?;
        results.notes.splice(0..0, self.plan.notes.into_iter().take(1));
        (results.grids, results.seconds) = (self.grids, self.started.elapsed().as_secs_f64());
        let _ = self.study.progress.report(Stage::Study, 1.0);
        Ok(results)
    }
}
