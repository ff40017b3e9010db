//! `motjvie run`: the set-up, the march and its checkpoints.

use std::path::Path;
use std::process::ExitCode;

use motjvie::{Estimate, Solver, Stage, WarningKind};

use crate::console::{note, quantity, wait};
use crate::folder::{Folder, Start};
use crate::job::Job;
use crate::output::{self, Report, Results};
use crate::progress::{Bar, Interrupt};
use crate::{Result, plan};

struct Run<'a> {
    job: &'a Job,
    solver: Solver,
    folder: Folder,
    report: Report,
    interrupt: Interrupt,
}

pub fn run(mut job: Job, out: &Path, start: Start) -> Result<ExitCode> {
    // A scenario that is too large is refused before a folder is made for it.
    Estimate::new(&job.scenario)?;
    let interrupt = Interrupt::watch()?;
    let folder = Folder::open(out, start, &job.inputs)?;
    let solver = set_up(&mut job, &interrupt);
    if interrupt.has_come() {
        note("Stopped during the set-up; nothing was changed.");
        return Ok(interrupt.exit_code());
    }
    let mut solver = solver?;
    match start {
        Start::Fresh => {}
        Start::Overwrite => folder.clear()?,
        Start::Resume => {
            solver.load_checkpoint(folder.checkpoint())?;
            let (taken, steps) = (solver.steps_taken(), job.run.steps);
            if taken > steps {
                return Err(format!("the checkpoint is at step {taken}, past the run's {steps}; lengthen [run]").into());
            }
            folder.clear_final_results()?;
        }
    }
    Run { job: &job, solver, folder, report: Report::default(), interrupt }.complete()
}

fn set_up(job: &mut Job, interrupt: &Interrupt) -> motjvie::Result<Solver> {
    let bar = Bar::new();
    let (shown, interrupt) = (bar.clone(), interrupt.clone());
    job.scenario.set_progress(move |stage, fraction| {
        shown.show(stage, fraction);
        !interrupt.has_come()
    });
    let solver = Solver::new(&job.scenario);
    bar.clear();
    let mut solver = solver?;
    // The march goes step by step, and looks after its own bar and signals.
    solver.set_progress(|_, _| true);
    Ok(solver)
}

impl Run<'_> {
    fn complete(mut self) -> Result<ExitCode> {
        let taken = self.solver.steps_taken();
        self.report.say(plan::overview(self.job, self.solver.estimate(), taken));
        if taken > 0 {
            self.report.say(format!("Resuming after step {taken}."));
        }
        self.report.pass_on_warnings(&self.solver);

        let marched = self.march();
        let results = Results { job: self.job, solver: &self.solver, folder: &self.folder };
        let writers = match marched {
            Ok(()) => &output::WRITERS[..],
            Err(cause) => {
                self.report.fail(cause);
                // The traces show what went wrong; nothing else would be sound.
                &output::WRITERS[..usize::from(self.solver.steps_taken() > 0)]
            }
        };
        for (what, write) in writers {
            if self.interrupt.has_come() {
                self.solver.save_checkpoint(self.folder.checkpoint())?;
                note(format_args!("Stopped after step {}. {}", self.solver.steps_taken(), self.how_to_resume()));
                return Ok(self.interrupt.exit_code());
            }
            if let Err(cause) = write(&results, &mut self.report) {
                self.report.fail(format!("{what}: {cause}"));
            }
            self.report.pass_on_warnings(&self.solver);
        }
        self.finish()
    }

    fn how_to_resume(&self) -> String {
        format!("The state is in {}; go on with --resume.", self.folder.checkpoint().display())
    }

    /// `None` if the run does not ask for that.
    fn has_decayed(&mut self) -> motjvie::Result<Option<bool>> {
        self.job.run.until_decayed.map(|level| self.solver.run_until_decayed(level, 0)).transpose()
    }

    /// Steps until the run ends or a signal comes.
    fn march(&mut self) -> Result<()> {
        let (length, bar, started) = (&self.job.run, Bar::new(), std::time::Instant::now());
        while self.solver.steps_taken() < length.steps && self.has_decayed()? != Some(true) {
            if self.interrupt.has_come() {
                return Ok(());
            }
            self.solver.step(1)?;
            let step = self.solver.steps_taken();
            let decayed = length.until_decayed.map_or(0.0, |level| self.solver.statistics().decay.ln() / level.ln());
            bar.show(Stage::March, decayed.clamp(step as f64 / length.steps as f64, 1.0));

            let is_due = |every: Option<u64>| every.is_some_and(|every| step.is_multiple_of(every));
            if is_due(self.job.fields.as_ref().and_then(|fields| fields.every)) {
                output::snapshot(&Results { job: self.job, solver: &self.solver, folder: &self.folder })?;
            }
            if is_due(length.checkpoint_every)
                && let Err(cause) = self.solver.save_checkpoint(self.folder.checkpoint())
            {
                bar.aside(|| self.report.warn(format!("step {step} has no checkpoint: {cause}")));
            }
        }
        bar.clear();
        let (step, left) = (self.solver.steps_taken(), self.solver.statistics().decay);
        self.report.say(format!(
            "\nReached step {step}, at {}, in {}; the field is at {left:.1e} of its peak.",
            quantity(self.solver.time(), "s", 4),
            wait(started.elapsed().as_secs_f64())
        ));
        if let (Some(level), Some(false)) = (length.until_decayed, self.has_decayed()?) {
            self.report.warn(format!("the run ended before the field had decayed to {level:e}; lengthen [run]"));
        }
        Ok(())
    }

    /// Keeps the state if anything is left to do, so that no mistake costs a second march.
    fn finish(mut self) -> Result<ExitCode> {
        let is_doubted = self.solver.warnings().iter().any(|warning| warning.kind == WarningKind::DoubtfulSpectrum);
        let is_unfinished = self.report.has_failed() || is_doubted || !self.has_decayed()?.unwrap_or(true);
        let kept = is_unfinished || self.job.run.keep_checkpoint;
        let settled = if kept {
            self.solver.save_checkpoint(self.folder.checkpoint()).map_err(Into::into)
        } else {
            self.folder.clear_checkpoint()
        };
        match settled {
            Err(cause) => self.report.fail(cause),
            Ok(()) if is_unfinished => note(self.how_to_resume()),
            Ok(()) => {}
        }
        let extent = if self.report.has_failed() { "What could be written is" } else { "The results are" };
        self.report.say(format!("\n{extent} in {}", self.folder.path().display()));
        self.folder.write_text("report.txt", self.report.text())?;
        Ok(if self.report.has_failed() { ExitCode::FAILURE } else { ExitCode::SUCCESS })
    }
}
