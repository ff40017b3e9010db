//! The march in time.

mod advice;
mod checkpoint;
mod doubts;
mod estimate;
mod incident;
mod predict;
mod pulse;
mod readout;
mod results;
mod resume;
mod solve;
mod stability;
mod step;
mod stored;

use std::sync::{Mutex, PoisonError};
use std::time::Instant;

pub use estimate::Estimate;
pub use readout::{Quantity, VoxelProperty};
pub use results::{Response, Tail};
pub use stability::Stability;

use crate::body::Body;
use crate::convolution::History;
use crate::error::{Result, require};
use crate::machine::{Buffer, Ranks, Workers};
use crate::observe::{Decay, Recorder, StepState};
use crate::progress::{Progress, Stage};
use crate::scenario::Scenario;
use crate::scheme::{self, Operator};
use crate::warning::{Warning, warning};
use estimate::Design;
use incident::Sampler;
use predict::Predictor;
use solve::Vectors;

/// What a solver has done since it was created or reset.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Statistics {
    /// The unknowns of each step.
    pub unknowns: usize,
    /// The threads in use.
    pub threads: usize,
    /// The iterations of the latest step's solve.
    pub iterations: usize,
    /// The iterations of all steps.
    pub total_iterations: u64,
    /// The relative residual at which the latest solve stopped.
    pub residual: f64,
    /// The envelope of the field in the body over its peak; 1 until there is a field.
    pub decay: f64,
    /// The time that creating the solver took.
    pub setup_seconds: f64,
    /// The time spent on the incident field.
    pub excitation_seconds: f64,
    /// The time spent on the history sum.
    pub history_seconds: f64,
    /// The time spent on solving the steps and updating the materials.
    pub solve_seconds: f64,
    /// The time spent on probes and running transforms.
    pub recording_seconds: f64,
}

/// A scenario on its way through time. Step `n` gives `J_n`, tested at `t = nΔt`.
///
/// A call that fails leaves the solver after its last whole step, from where it can go on.
pub struct Solver {
    pub(crate) scenario: Scenario,
    estimate: Estimate,
    body: Body,
    taps: Vec<f64>,
    /// The kernel at no offset, which tells integrators apart in a checkpoint.
    self_term: f64,
    operator: Box<dyn Operator>,
    history: History,
    sampler: Sampler,
    predictor: Predictor,
    /// `J/ε` of the latest steps, newest first.
    recent: Vec<Buffer>,
    /// The first two of them, summed over the unknowns of each edge. Empty if no edge has several.
    sums: [Buffer; 2],
    vectors: Vectors,
    /// The history sum.
    past_field: Buffer,
    recorder: Recorder,
    decay: Decay,
    step: u64,
    /// The largest norm that a right-hand side has had.
    peak: f64,
    /// Whether the host has supplied an incident field.
    was_supplied: bool,
    statistics: Statistics,
    warnings: Mutex<Vec<Warning>>,
    workers: Workers,
}

impl std::fmt::Debug for Solver {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.debug_struct("Solver").field("scenario", &self.scenario).field("step", &self.step).finish_non_exhaustive()
    }
}

impl Solver {
    /// Lays the bodies on the grid and builds the kernels. The scenario is not needed afterwards.
    pub fn new(scenario: &Scenario) -> Result<Self> {
        let started = Instant::now();
        scenario.ranks.together(|| {
            let scenario = &*scenario.for_march()?;
            Self::build(scenario, Design::new(scenario)?, started)
        })
    }

    /// One rank's part of a solver.
    pub(crate) fn among(scenario: &Scenario, ranks: &Ranks) -> Result<Self> {
        Self::new(&scenario.among(ranks))
    }

    fn build(scenario: &Scenario, design: Design, started: Instant) -> Result<Self> {
        let Design { region, support, schedule, taps, estimate, mut warnings } = design;
        let workers = Workers::among(estimate.threads, scenario.ranks.clone());
        let body = Body::new(scenario, region)?;
        warnings.extend(advice::on_body(scenario, &body)?);
        warnings.extend(advice::on_excitations(scenario, &body));
        let recorder = Recorder::new(scenario, &body, &mut warnings)?;
        let kernel = scheme::kernel(scenario, support, &workers)?;
        let operator = scheme::operator(scenario, &kernel, support, &body, &taps, &workers)?;
        let self_term = kernel.self_term().iter().sum();
        let history = match schedule {
            Some(schedule) => History::new(kernel, &schedule, &workers, &scenario.progress)?,
            None => History::hollow()?,
        };
        let committed = || {
            let mut buffer = body.lattice.field(body.channels())?;
            body.lattice.clear(&mut buffer, &workers);
            Ok(buffer)
        };
        let mut solver = Self {
            scenario: scenario.clone(),
            estimate,
            self_term,
            operator,
            history,
            sampler: Sampler::new(&body, &workers.ranks)?,
            predictor: Predictor::new(&body),
            recent: (0..Self::recent_steps(scenario, &taps)).map(|_| committed()).collect::<Result<_>>()?,
            sums: [body.splits.room()?, body.splits.room()?],
            vectors: Vectors {
                solution: committed()?,
                residual: committed()?,
                direction: committed()?,
                product: committed()?,
            },
            past_field: committed()?,
            recorder,
            decay: Decay::new(&body, scenario.wave_speed() * scenario.time_step()),
            step: 0,
            peak: 0.0,
            was_supplied: false,
            statistics: Statistics { unknowns: body.unknowns(), threads: workers.count(), ..Statistics::default() },
            warnings: Mutex::new(warnings),
            taps,
            body,
            workers,
        };
        solver.statistics.setup_seconds = started.elapsed().as_secs_f64();
        Ok(solver)
    }

    fn recent_steps(scenario: &Scenario, taps: &[f64]) -> usize {
        taps.len().max(Predictor::steps(scenario.precision))
    }

    /// Takes `count` steps.
    pub fn step(&mut self, count: u64) -> Result<()> {
        self.march(count, |_, taken| (false, taken as f64 / count as f64)).map(drop)
    }

    /// Steps until the field's envelope is under `level` of its peak, no known pulse is yet to come, and distant probes
    /// have heard it all. It also waits for a material's narrow line near one of the frequencies, if that is not too
    /// slow. Returns whether all that happened within `max_steps`.
    pub fn run_until_decayed(&mut self, level: f64, max_steps: u64) -> Result<bool> {
        self.workers.ranks.together(|| self.workers.ranks.require_same("the decay level", &[level]))?;
        require!(
            (1e-9..1.0).contains(&level),
            "the decay level is {level:e}; give a share of the peak from 1e-9 to under 1"
        );
        self.march(max_steps, |solver, taken| {
            let fraction = (solver.decay.level().ln() / level.ln()).max(taken as f64 / max_steps as f64);
            let has_decayed = solver.decay.level() < level && !solver.expects_more();
            let is_heard = has_decayed && !solver.recorder.has_more_to_hear(solver.step, level.max(1e-6));
            (is_heard && !solver.awaits_a_line(), fraction.min(1.0))
        })
    }

    /// `status` says whether to stop, and the fraction done.
    fn march(&mut self, most: u64, status: impl Fn(&Self, u64) -> (bool, f64)) -> Result<bool> {
        self.workers.ranks.clone().together(|| self.march_together(most, status))
    }

    /// A rank whose callback says to stop leaves at once, and the others hear of it before their next step.
    fn march_together(&mut self, most: u64, status: impl Fn(&Self, u64) -> (bool, f64)) -> Result<bool> {
        self.workers.ranks.require_same("the number of steps", &[most as f64, self.step as f64])?;
        if most > 0 && self.scenario.excitations.is_empty() && !self.decay.has_begun() {
            self.warn_once(warning!(
                NoExcitation,
                "the scenario has no excitation, so all currents stay zero; add one, or supply the incident field \
                 with each step"
            ));
        }
        for taken in 1..=most {
            if status(self, taken - 1).0 {
                return Ok(true);
            }
            self.advance(None)?;
            let (is_done, fraction) = status(self, taken);
            let report = self.scenario.progress.report(Stage::March, fraction);
            // After the last step there is nothing left to stop.
            if !is_done && taken < most {
                report?;
            }
        }
        Ok(status(self, most).0)
    }

    /// Whether an excitation is known to have more to come.
    fn expects_more(&self) -> bool {
        self.scenario.excitations.iter().any(|excitation| {
            let interval = excitation.interval(&self.body.region.grid, self.scenario.wave_speed(), 1e-7);
            interval.map(|[_, end]| end).or(excitation.end_time()).is_some_and(|end| self.time() < end)
        })
    }

    /// The places at which [`Self::step_with_field`] wants the incident field, in metres and in no promised order.
    pub fn field_points(&self) -> Result<Vec<[f64; 3]>> {
        self.sampler.points(&self.body)
    }

    /// The number of [`Self::field_points`].
    pub fn field_point_count(&self) -> usize {
        self.sampler.count()
    }

    /// Takes one step with this incident field, in V/m at the field points and at the time `time() + time_step()`.
    /// It adds to the scenario's excitations.
    pub fn step_with_field(&mut self, field: &[[f64; 3]]) -> Result<()> {
        self.workers.ranks.clone().together(|| self.check_field(field).and_then(|()| self.advance(Some(field))))?;
        self.was_supplied = true;
        Ok(())
    }

    fn check_field(&self, field: &[[f64; 3]]) -> Result<()> {
        let needed = self.sampler.count();
        require!(
            field.len() == needed,
            "the incident field has {} vectors, but there are {needed} field points",
            field.len()
        );
        if let Some(index) = field.iter().position(|vector| !vector.iter().all(|value| value.is_finite())) {
            return Err(crate::error::error!(
                InvalidArgument,
                "the incident field at point {index} (counted from 0) is {:?}; give finite values",
                field[index]
            ));
        }
        Ok(())
    }

    /// Replaces the permittivity above all poles, per voxel, from the next step on.
    ///
    /// The geometry stays as created: empty voxels must keep the background's value, and filled ones their response.
    /// Start from [`VoxelProperty::Permittivity`], which also covers the voxels that a shape only grazes. Materials that
    /// share a voxel are scaled together, so an unequal change of materials that meet draws a warning.
    pub fn set_permittivity(&mut self, relative: &[f64]) -> Result<()> {
        let ranks = &self.workers.ranks;
        ranks.together(|| {
            ranks.require_same("the permittivity", relative)?;
            self.body.set_permittivity(&self.scenario, relative, ranks)
        })?;
        self.follow_permittivity();
        Ok(())
    }

    fn follow_permittivity(&mut self) {
        self.operator.refresh(&self.body);
        self.body.unequal_change().into_iter().for_each(|warning| self.warn_once(warning));
    }

    /// Returns to `t = 0` and to the permittivity as created, keeping the kernels. With a scenario, its excitations
    /// replace the present ones; nothing else is taken from it.
    pub fn reset(&mut self, excitations: Option<&Scenario>) -> Result<()> {
        self.workers.revive();
        if let Some(scenario) = excitations {
            self.scenario.excitations.clone_from(&scenario.excitations);
        }
        self.body.reset();
        self.operator.refresh(&self.body);
        self.body.lattice.clear(self.operator.state_mut(), &self.workers);
        self.history.clear(&self.workers);
        self.recent
            .iter_mut()
            .chain(&mut self.sums)
            .for_each(|current| self.body.lattice.clear(current, &self.workers));
        self.recorder.restart(0)?;
        (self.step, self.peak, self.was_supplied, self.decay.state) = (0, 0.0, false, Default::default());
        let Statistics { unknowns, threads, setup_seconds, .. } = self.statistics;
        self.statistics = Statistics { unknowns, threads, setup_seconds, ..Statistics::default() };
        let warnings = self.warnings.get_mut().unwrap_or_else(PoisonError::into_inner);
        warnings.retain(|warning| advice::outlasts_a_run(warning.kind));
        warnings.extend(advice::on_excitations(&self.scenario, &self.body));
        Ok(())
    }

    /// Replaces the progress callback; see [`Scenario::set_progress`].
    pub fn set_progress(&mut self, callback: impl Fn(Stage, f64) -> bool + Send + Sync + 'static) {
        self.scenario.progress = Progress::new(callback);
    }

    /// The steps taken.
    pub fn steps_taken(&self) -> u64 {
        self.step
    }

    /// The time of the latest step, in seconds.
    pub fn time(&self) -> f64 {
        self.step as f64 * self.time_step()
    }

    /// The step, in seconds.
    pub fn time_step(&self) -> f64 {
        self.scenario.time_step()
    }

    /// The voxels along x, y and z.
    pub fn shape(&self) -> [usize; 3] {
        self.scenario.shape()
    }

    /// The plan in use, and its predicted cost.
    pub fn estimate(&self) -> &Estimate {
        &self.estimate
    }

    /// Counts and times.
    pub fn statistics(&self) -> Statistics {
        Statistics { decay: self.decay.level(), ..self.statistics }
    }

    /// The warnings so far, oldest first. A reset drops those about results, and judges the excitations anew.
    pub fn warnings(&self) -> Vec<Warning> {
        self.warnings.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    fn state(&self) -> StepState<'_> {
        StepState {
            body: &self.body,
            step: self.step,
            latest: &self.recent[0],
            previous: &self.recent[1],
            sums: step::summed(&self.recent, &self.sums),
            incident: [0.0; 3],
        }
    }

    /// The background's absolute permittivity, which turns the march's V/m into C/m².
    fn absolute_permittivity(&self) -> f64 {
        crate::EPSILON0 * self.scenario.background
    }
}
