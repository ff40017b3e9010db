//! One step. Everything that can fail comes before anything that changes the state.

use std::time::Instant;

use super::Solver;
use crate::body::{FLUSH, Medium};
use crate::error::{Result, require};
use crate::machine::Buffer;
use crate::machine::lanes::{Lanes, prefetch, vectorised};
use crate::observe::StepState;
use crate::scheme::Local;

/// A solve need not resolve what lies this far under its tolerance at the run's peak. That is the rounding of the peak,
/// at the default tolerance, and chasing it would make the noise of a decayed tail cost more than the signal did.
const BELOW_PEAK: f64 = 1e-6;
/// A right-hand side of this norm, in V/m, counts as none. Its residuals would soon underflow.
const SILENCE: f64 = 1e-100;

/// Adds the time since `clock` to `seconds`, and restarts the clock.
fn lap(clock: &mut Instant, seconds: &mut f64) {
    *seconds += std::mem::replace(clock, Instant::now()).elapsed().as_secs_f64();
}

/// The latest and the previous step, summed over the unknowns of each edge.
pub(super) fn summed<'a>(recent: &'a [Buffer], sums: &'a [Buffer; 2]) -> [&'a [f64]; 2] {
    [0, 1].map(|age| if sums[age].is_empty() { &recent[age][..] } else { &sums[age][..] })
}

impl Solver {
    pub(super) fn advance(&mut self, supplied: Option<&[[f64; 3]]>) -> Result<()> {
        self.workers.revive();
        let (time, mut clock) = ((self.step + 1) as f64 * self.time_step(), Instant::now());
        self.recorder.reserve(self.step + 1)?;
        // Outside the pool, so that the host's callbacks run on the host's thread.
        let rhs = &mut self.vectors.residual;
        let incident = self.sampler.evaluate(&self.scenario, &self.body, time, supplied, rhs, &self.workers)?;
        if incident.is_some() {
            self.body.reflect(rhs, &self.workers.ranks);
            self.body.splits.spread(rhs);
        }
        lap(&mut clock, &mut self.statistics.excitation_seconds);

        self.workers.entrance().enter(|| {
            self.history.sum(self.step, &mut self.past_field[..3 * self.body.lattice.len], &self.workers);
            let latest = [&self.recent[0][..], summed(&self.recent, &self.sums)[0]];
            self.operator.complete_history(&self.body, latest, &mut self.past_field, &self.workers);
            lap(&mut clock, &mut self.statistics.history_seconds);
            let size = self.assemble(incident.is_some());
            self.solve(size)?;
            self.accept();
            lap(&mut clock, &mut self.statistics.solve_seconds);

            let Self { body, recent, sums, history, recorder, statistics, workers, .. } = self;
            let sums = summed(recent, sums);
            history.push(self.step, self.step, sums[0], workers);
            lap(&mut clock, &mut statistics.history_seconds);
            let (latest, previous, incident) = (&recent[0], &recent[1], incident.unwrap_or_default());
            recorder.record(&StepState { body, step: self.step, latest, previous, sums, incident }, workers);
            lap(&mut clock, &mut statistics.recording_seconds);
            Ok(())
        })
    }

    /// Writes the right-hand side and the first guess, and returns the right-hand side's norm.
    fn assemble(&mut self, is_lit: bool) -> f64 {
        let Self { body, taps, recent, vectors, .. } = self;
        let mut lagging = taps.get(1..).unwrap_or_default().to_vec();
        lagging.resize(lagging.len().max(1), 0.0);
        lagging[0] += 0.5;
        let (offset, predicting) = (
            Local::new(&self.scenario, taps).offset,
            self.predictor.coefficients(recent, body.lattice, &self.workers.ranks),
        );
        let past = KnownTerms { medium: &body.medium, recent, field: &self.past_field, offset, lagging, predicting };
        let pieces = body.lattice.pieces(&mut vectors.residual).zip(body.lattice.pieces(&mut vectors.solution));
        let square = self.workers.sum(pieces, |((start, rhs), (_, guess))| assemble(&past, is_lit, start, rhs, guess));
        self.workers.ranks.total(square).sqrt()
    }

    /// Solves for a right-hand side whose norm is `size`.
    fn solve(&mut self, size: f64) -> Result<()> {
        let Self { scenario, body, operator, vectors, statistics, workers, .. } = self;
        let (step, tolerance, scale) = (self.step + 1, scenario.tolerance(), size.max(BELOW_PEAK * self.peak));
        let (iterations, residual) = if size < SILENCE {
            body.lattice.clear(&mut vectors.solution, workers);
            (0, 0.0)
        } else {
            let solved = vectors.solve(&mut **operator, body, tolerance * scale, scenario.max_iterations, workers)?;
            (solved.0, solved.1 / scale)
        };
        require!(
            size < 1e140 && residual.is_finite(),
            NonFinite: "the current of step {step} is not finite: the march is unstable or the incident field too \
                strong; look at the warnings, the filter and the integrator"
        );
        require!(
            residual <= tolerance * (1.0 + 1e-12),
            NotConverged: "step {step} did not converge: after {iterations} iterations the residual is \
                {residual:.2e}, above the tolerance {tolerance:e}; allow more iterations or shorten the time step"
        );
        self.peak = self.peak.max(size);
        (statistics.iterations, statistics.residual) = (iterations, residual);
        statistics.total_iterations += iterations as u64;
        Ok(())
    }

    /// Makes the solution the latest step, and brings the materials there.
    fn accept(&mut self) {
        let Self { body, recent, sums, vectors, workers, .. } = self;
        let pieces = body.lattice.pieces(&mut vectors.solution).zip(body.lattice.pieces(&mut vectors.product));
        let square =
            workers.sum(pieces, |((start, new), (_, field))| settle(&body.medium, &recent[0], start, new, field));
        self.step += 1;
        self.decay.record(self.step, workers.ranks.total(square).sqrt());
        body.medium.advance(&mut vectors.product, workers);
        recent.rotate_right(1);
        std::mem::swap(&mut recent[0], &mut vectors.solution);
        workers.ranks.surround(body.lattice, 1, &mut recent[0]);
        sums.swap(0, 1);
        body.splits.summed(&recent[0], &mut sums[0]);
        let [latest, previous] = summed(recent, sums);
        self.operator.advance(latest, previous, workers);
    }

    /// What the history does not hold: the recent steps of the unknowns that share an edge.
    pub(super) fn split_state(&self) -> Vec<f64> {
        let steps = self.recent.iter();
        let mut values: Vec<f64> =
            steps.flat_map(|step| self.body.splits.slots().map(|slot| self.body.lattice.own(step, slot))).collect();
        self.workers.ranks.sum(&mut values);
        values
    }

    /// Takes a [`Self::split_state`], once the recent steps have been filled from the history.
    pub(super) fn restore_splits(&mut self, values: &[f64]) {
        let (splits, mut values) = (&self.body.splits, values.iter());
        for step in &mut self.recent {
            let own = splits.slots().zip(&mut values).filter(|(slot, _)| self.body.lattice.owns(*slot));
            own.for_each(|(slot, value)| step[slot] = *value);
            self.workers.ranks.surround(self.body.lattice, 1, step);
        }
        for (step, sums) in self.recent.iter().zip(&mut self.sums) {
            splits.summed(step, sums);
        }
    }
}

/// What the steps before contribute to a step.
struct KnownTerms<'a> {
    medium: &'a Medium,
    recent: &'a [Buffer],
    field: &'a [f64],
    offset: f64,
    /// The weights of the recent steps in the local term, and in the first guess.
    lagging: Vec<f64>,
    predicting: Vec<f64>,
}

/// `out = Σ weight · step`
#[inline(always)]
fn blend<V: Lanes>(weights: &[f64], recent: &[Buffer], start: usize, out: &mut [f64]) {
    // All steps at once, since many streams keep the memory busier than one.
    for i in (0..out.len()).step_by(8) {
        let mut sum = V::zero();
        for (weight, values) in weights.iter().zip(recent) {
            prefetch(values.as_ptr().wrapping_add(start + i + 64));
            sum = V::at(values, start + i).mul_add(V::splat(*weight), sum);
        }
        sum.put(out, i);
    }
}

vectorised! {
    /// Turns a piece of the incident field, if `is_lit`, into the right-hand side, and writes the first guess.
    /// Returns the right-hand side's sum of squares.
    fn assemble<V>(past: &KnownTerms, is_lit: bool, start: usize, rhs: &mut [f64], guess: &mut [f64]) -> f64 {
        let (softness, known) = (&past.medium.softness[start..], past.medium.known.get(start..));
        let field = &past.field[start..];
        blend::<V>(&past.lagging, past.recent, start, guess);
        let mut square = V::zero();
        for i in (0..rhs.len()).step_by(8) {
            let softness = V::at(softness, i);
            let mut value = if is_lit { V::at(rhs, i) } else { V::zero() } - V::at(field, i);
            value = (softness + V::splat(past.offset)).mul_sub_from(V::at(guess, i), value);
            if let Some(known) = known {
                value = softness.mul_add(V::at(known, i), value);
            }
            value = softness.if_positive(flushed(value), V::zero());
            value.put(rhs, i);
            square = value.mul_add(value, square);
        }
        blend::<V>(&past.predicting, past.recent, start, guess);
        square.sum()
    }
}

#[inline(always)]
fn flushed<V: Lanes>(value: V) -> V {
    let floor = V::splat(FLUSH);
    (floor - value).if_positive((floor + value).if_positive(V::zero(), value), value)
}

vectorised! {
    /// Flushes a piece of the new current, and writes its field `e = (p − known)/a`. Returns the field's squares.
    fn settle<V>(medium: &Medium, previous: &[f64], start: usize, current: &mut [f64], field: &mut [f64]) -> f64 {
        let (softness, previous, known) = (&medium.softness[start..], &previous[start..], medium.known.get(start..));
        let mut square = V::zero();
        for i in (0..current.len()).step_by(8) {
            let value = flushed(V::at(current, i));
            value.put(current, i);
            let mut excess = (value + V::at(previous, i)) * V::splat(0.5);
            if let Some(known) = known {
                excess = excess - V::at(known, i);
            }
            let value = flushed(excess * V::at(softness, i));
            value.put(field, i);
            square = value.mul_add(value, square);
        }
        square.sum()
    }
}
