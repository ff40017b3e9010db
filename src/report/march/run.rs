//! The set-up, the march and its checkpoints.

use std::path::Path;

use super::{Results, WRITERS, fields, plan};
use crate::error::{ErrorKind, Result, error, require};
use crate::formats::wording::{quantity, wait};
use crate::job::{Job, March};
use crate::machine::Ranks;
use crate::progress::{Progress, Stage};
use crate::report::folder::{Folder, Start};
use crate::report::log::Log;
use crate::{Estimate, Solver, WarningKind};

struct Run<'a> {
    march: &'a March,
    solver: Solver,
    folder: Folder,
    log: Log,
    progress: &'a Progress,
    ranks: &'a Ranks,
    is_stopped: bool,
    /// The solver's warnings that were passed on.
    passed_on: usize,
}

pub fn run(job: &Job, march: &March, out: &Path, start: Start) -> Result<()> {
    let (ranks, mut scenario) = (&job.ranks, march.scenario.among(&job.ranks));
    // A scenario that is too large is refused before a folder is made for it.
    ranks.together(|| Estimate::new(&scenario))?;
    let folder = job.folder(out, || Folder::open(out, start, &job.inputs))?;
    scenario.progress = job.progress.clone();
    let solver = ranks.together(|| {
        Solver::new(&scenario).and_then(|solver| job.progress.report(Stage::Spectra, 1.0).map(|()| solver))
    });
    let mut solver = solver.map_err(|cause| match cause.kind() {
        ErrorKind::Cancelled => error!(Cancelled, "Stopped during the set-up; nothing was changed."),
        _ => cause,
    })?;
    // The march goes step by step, and reports its own progress.
    solver.set_progress(|_, _| true);
    match start {
        Start::Fresh => {}
        Start::Overwrite => folder.clear()?,
        Start::Resume => {
            solver.load_checkpoint(folder.checkpoint())?;
            let (taken, steps) = (solver.steps_taken(), march.run.steps);
            require!(taken <= steps, "the checkpoint is at step {taken}, past the run's {steps}; lengthen [run]");
            folder.clear_final_results()?;
        }
    }
    ranks.check()?;
    let (log, progress) = (Log::new(&job.messages), &job.progress);
    Run { march, solver, folder, log, progress, ranks, is_stopped: false, passed_on: 0 }.complete()
}

impl Run<'_> {
    fn complete(mut self) -> Result<()> {
        let taken = self.solver.steps_taken();
        self.log.say(plan::overview(self.march, self.solver.estimate(), self.ranks.count(), taken));
        if taken > 0 {
            self.log.say(format!("Resuming after step {taken}."));
        }
        self.pass_on_warnings();

        let writers = match self.step_to_end() {
            Ok(()) => &WRITERS[..],
            Err(cause) => {
                self.log.fail("the march", cause);
                // The traces show what went wrong; nothing else would be sound.
                &WRITERS[..usize::from(self.solver.steps_taken() > 0)]
            }
        };
        for (what, write) in writers {
            if !self.may_go_on(1.0) {
                self.folder.save_checkpoint(&self.solver)?;
                let step = self.solver.steps_taken();
                return Err(error!(Cancelled, "Stopped after step {step}. {}", self.how_to_resume()));
            }
            let results = Results { march: self.march, solver: &self.solver, folder: &self.folder };
            if let Err(cause) = self.ranks.together(|| write(&results, &mut self.log)) {
                self.log.fail(what, cause);
            }
            self.pass_on_warnings();
        }
        self.finish()
    }

    fn may_go_on(&mut self, fraction: f64) -> bool {
        self.is_stopped = self.is_stopped || self.ranks.any(self.progress.report(Stage::March, fraction).is_err());
        !self.is_stopped
    }

    fn pass_on_warnings(&mut self) {
        for warning in self.solver.warnings().into_iter().skip(self.passed_on) {
            self.passed_on += 1;
            // The report tells each doubtful fit under its trace's name instead.
            if warning.kind != WarningKind::DoubtfulFit {
                self.log.warn(warning.message);
            }
        }
    }

    fn how_to_resume(&self) -> String {
        format!("The state is in {}; go on with --resume.", self.folder.checkpoint().display())
    }

    /// `None` if the run does not ask for that.
    fn has_decayed(&mut self) -> Result<Option<bool>> {
        self.march.run.until_decayed.map(|level| self.solver.run_until_decayed(level, 0)).transpose()
    }

    /// Steps until the run ends or is stopped.
    fn step_to_end(&mut self) -> Result<()> {
        let (length, started, first) = (&self.march.run, std::time::Instant::now(), self.solver.steps_taken());
        let (mut iterations, mut most_iterations, mut sent) = (0, 0, 0);
        while self.solver.steps_taken() < length.steps && self.has_decayed()? != Some(true) {
            let decayed = length.until_decayed.map_or(0.0, |level| self.solver.statistics().decay.ln() / level.ln());
            if !self.may_go_on(decayed.clamp(self.solver.steps_taken() as f64 / length.steps as f64, 1.0)) {
                return Ok(());
            }
            let before = self.ranks.sent();
            self.solver.step(1)?;
            sent += self.ranks.sent() - before;
            let (step, latest) = (self.solver.steps_taken(), self.solver.statistics().iterations);
            (iterations, most_iterations) = (iterations + latest, most_iterations.max(latest));

            let is_due = |every: Option<u64>| every.is_some_and(|every| step.is_multiple_of(every));
            if is_due(self.march.fields.as_ref().and_then(|fields| fields.every)) {
                let results = Results { march: self.march, solver: &self.solver, folder: &self.folder };
                self.ranks.together(|| fields::snapshot(&results))?;
            }
            if is_due(length.checkpoint_every)
                && let Err(cause) = self.folder.save_checkpoint(&self.solver)
            {
                self.log.warn(format!("step {step} has no checkpoint: {cause}"));
            }
        }
        let (step, statistics) = (self.solver.steps_taken(), self.solver.statistics());
        self.log.say(format!(
            "\nReached step {step}, at {}, in {}; the field is at {:.1e} of its peak.",
            quantity(self.solver.time(), "s", 4),
            wait(started.elapsed().as_secs_f64()),
            statistics.decay
        ));
        if step > first {
            self.log.say(format!(
                "Solving for {} unknowns took {iterations} iterations: {:.1} per step, and {most_iterations} at most.",
                statistics.unknowns,
                iterations as f64 / (step - first) as f64
            ));
        }
        if step > first && self.ranks.count() > 1 {
            let mean = self.ranks.total(sent as f64) / self.ranks.count() as f64 / (step - first) as f64;
            self.log.say(format!("The mean rank sent {} in a step.", quantity(mean, "B", 3)));
        }
        if let (Some(level), Some(false)) = (length.until_decayed, self.has_decayed()?) {
            self.log.warn(format!("the run ended before the field had decayed to {level:e}; lengthen [run]"));
        }
        Ok(())
    }

    /// Keeps the state if anything is left to do, so that no mistake costs a second march.
    fn finish(mut self) -> Result<()> {
        let is_doubted = self.solver.warnings().iter().any(|warning| warning.kind == WarningKind::DoubtfulSpectrum);
        let has_decayed = self.has_decayed()?.unwrap_or(true);
        let is_unfinished = self.ranks.any(self.log.has_failed() || is_doubted || !has_decayed);
        let is_kept = is_unfinished || self.march.run.keep_checkpoint;
        if is_kept {
            match self.folder.save_checkpoint(&self.solver) {
                Err(cause) => self.log.fail("the checkpoint", cause),
                Ok(()) if is_unfinished => self.log.warn(self.how_to_resume().replacen("The", "the", 1)),
                Ok(()) => {}
            }
        }
        // Every result is on the disk before the checkpoint goes.
        self.log.finish(&self.folder)?;
        if is_kept { Ok(()) } else { self.folder.clear_checkpoint() }
    }
}
