//! One step. Everything that can fail comes before anything that changes the state.

use std::time::Instant;

use super::Solver;
use crate::body::{FLUSH, Medium};
use crate::error::{Result, require};
use crate::machine::Buffer;
use crate::machine::lanes::{Lanes, vectorised};
use crate::observe::Moment;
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

impl Solver {
    pub(super) fn advance(&mut self, supplied: Option<&[[f64; 3]]>) -> Result<()> {
        self.workers.revive();
        let (step, mut clock) = (self.step + 1, Instant::now());
        self.recorder.reserve(step)?;
        // Outside the pool, so that the host's callbacks run on the host's thread.
        let time = step as f64 * self.time_step();
        let incident = self.sampler.evaluate(
            &self.scenario,
            &self.body,
            time,
            supplied,
            &mut self.vectors.residual,
            &self.workers,
        )?;
        lap(&mut clock, &mut self.statistics.excitation_seconds);

        let Self {
            scenario,
            body,
            taps,
            operator,
            history,
            predictor,
            recent,
            vectors,
            past_field,
            recorder,
            decay,
            peak,
            statistics,
            workers,
            ..
        } = self;
        let (lattice, workers) = (body.lattice, &*workers);
        workers.enter(|| {
            history.sum(step - 1, past_field, workers);
            operator.complete_history(body, &recent[0], past_field, workers);
            lap(&mut clock, &mut statistics.history_seconds);

            let mut lagging = taps.get(1..).unwrap_or_default().to_vec();
            lagging.resize(lagging.len().max(1), 0.0);
            lagging[0] += 0.5;
            let past = Past { medium: &body.medium, recent, field: past_field, offset: Local::new(scenario.scheme, taps).offset, lagging, predicting: predictor.coefficients(recent) };
            let pieces = lattice.pieces(&mut vectors.residual).zip(lattice.pieces(&mut vectors.solution));
            let size = workers.sum(pieces, |((start, residual), (_, guess))| assemble(&past, incident.is_some(), start, residual, guess)).sqrt();
            let scale = size.max(BELOW_PEAK * *peak);
            let (iterations, residual) = if size < SILENCE {
                vectors.solution.clear(workers);
                (0, 0.0)
            } else {
                let (iterations, residual) = vectors.solve(&mut **operator, body, scenario.tolerance * scale, scenario.max_iterations, workers)?;
                (iterations, residual / scale)
            };
            require!(
                size < 1e140 && residual.is_finite(),
                NonFinite: "the current of step {step} is not finite: the march is unstable or the incident field too strong; look at the warnings, the filter and the integrator"
            );
            require!(
                residual <= scenario.tolerance * (1.0 + 1e-12),
                NotConverged: "step {step} did not converge: after {iterations} iterations the residual is {residual:.2e}, above the tolerance {:e}; allow more iterations or shorten the time step",
                scenario.tolerance
            );

            *peak = peak.max(size);
            (statistics.iterations, statistics.residual) = (iterations, residual);
            statistics.total_iterations += iterations as u64;
            let pieces = lattice.pieces(&mut vectors.solution).zip(lattice.pieces(&mut vectors.product));
            let square = workers.sum(pieces, |((start, solution), (_, field))| settle(&body.medium, &recent[0], start, solution, field));
            decay.record(step, square.sqrt());
            body.medium.advance(&mut vectors.product, workers);
            recent.rotate_right(1);
            std::mem::swap(&mut recent[0], &mut vectors.solution);
            operator.advance(&recent[0], &recent[1], workers);
            lap(&mut clock, &mut statistics.solve_seconds);

            history.push(step, step, &recent[0], workers);
            lap(&mut clock, &mut statistics.history_seconds);
            recorder.record(&Moment { body, step, latest: &recent[0], previous: &recent[1], incident: incident.unwrap_or_default() }, workers);
            lap(&mut clock, &mut statistics.recording_seconds);
            Ok(())
        })?;
        self.step = step;
        Ok(())
    }
}

/// What the steps before contribute to a step.
struct Past<'a> {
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
    out.fill(0.0);
    for (weight, values) in weights.iter().zip(recent) {
        let values = &values[start..];
        for i in (0..out.len()).step_by(8) {
            V::at(values, i).mul_add(V::splat(*weight), V::at(out, i)).put(out, i);
        }
    }
}

vectorised! {
    /// Turns a piece of the incident field, if `is_lit`, into the right-hand side, and writes the first guess.
    /// Returns the right-hand side's sum of squares.
    fn assemble<V>(past: &Past, is_lit: bool, start: usize, rhs: &mut [f64], guess: &mut [f64]) -> f64 {
        let (softness, field, known) = (&past.medium.softness[start..], &past.field[start..], past.medium.known.get(start..));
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
    /// Flushes a piece of the new current, and writes its field `e = (p − known)/a`. Returns the field's sum of squares.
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
