//! Running Fourier transforms of the whole polarisation.

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::StepState;
use crate::body::Body;
use crate::error::{Result, require};
use crate::grid::Lattice;
use crate::machine::lanes::vectorised;
use crate::machine::{Buffer, Workers, zeroed};
use crate::scenario::Scenario;

pub(crate) struct Fourier {
    /// Cycles per step.
    cycles: Vec<f64>,
    lattice: Lattice,
    /// The values of a vector.
    len: usize,
    /// `Σ p_n e^{inθ}` as `[frequency][real, imaginary]` vectors.
    pub sums: Buffer,
}

impl Fourier {
    pub(crate) fn bytes(scenario: &Scenario, len: usize) -> f64 {
        16.0 * len as f64 * scenario.frequencies.len() as f64
    }

    pub(super) fn new(scenario: &Scenario, body: &Body) -> Result<Self> {
        let cycles = scenario
            .frequencies
            .iter()
            .map(|frequency| Self::cycles(*frequency, scenario.time_step()))
            .collect::<Result<Vec<_>>>()?;
        let len = body.channels() * body.lattice.len;
        Ok(Self { sums: body.lattice.field(2 * body.channels() * cycles.len())?, cycles, lattice: body.lattice, len })
    }

    pub(super) fn clear(&mut self) {
        self.lattice.spans(self.sums.len()).for_each(|span| self.sums[span].fill(0.0));
    }

    /// Cycles per step, for a frequency that the step can represent.
    pub(crate) fn cycles(frequency: f64, time_step: f64) -> Result<f64> {
        let limit = 0.5 / time_step;
        require!(
            frequency >= 0.0 && frequency < limit,
            "the frequency {frequency:e} Hz is not between 0 and the step's Nyquist limit, {limit:.4e} Hz; lower it \
             or shorten the step"
        );
        Ok(frequency * time_step)
    }

    fn phasor(&self, frequency: usize, step: u64) -> Complex64 {
        Complex64::cis(TAU * (self.cycles[frequency] * step as f64).fract())
    }

    pub(super) fn accumulate(&mut self, state: &StepState, workers: &Workers) {
        if self.cycles.is_empty() {
            return;
        }
        let (lattice, len) = (self.lattice, self.len);
        let phasors: Vec<_> =
            (0..self.cycles.len()).map(|frequency| 0.5 * self.phasor(frequency, state.step)).collect();
        let tasks = self.sums.chunks_mut(2 * len).zip(phasors).flat_map(|(sums, phasor)| {
            let (re, im) = sums.split_at_mut(len);
            lattice.pieces(re).zip(lattice.pieces(im)).map(move |task| (phasor, task))
        });
        workers.each(tasks, |(phasor, ((start, re), (_, im)))| {
            add(&state.latest[start..], &state.previous[start..], phasor, re, im)
        });
    }

    /// `∫ p e^{iωt} dt` at each of this rank's unknowns, in V·s/m. A conductor's polarisation settles to a constant, so the latest
    /// value is continued for ever.
    pub(crate) fn spectrum(&self, frequency: usize, state: &StepState, time_step: f64) -> Result<Vec<Complex64>> {
        let len = self.len;
        let (re, im) = self.sums[2 * len * frequency..][..2 * len].split_at(len);
        let rest = self.phasor(frequency, state.step + 1) / (1.0 - self.phasor(frequency, 1));
        let mut spectrum = zeroed::<Complex64>(len)?;
        for index in self.lattice.spans(len).flatten() {
            spectrum[index] = time_step * (Complex64::new(re[index], im[index]) + rest * state.sampled(index));
        }
        Ok(spectrum)
    }
}

vectorised! {
    fn add<V>(latest: &[f64], previous: &[f64], phasor: Complex64, re: &mut [f64], im: &mut [f64]) {
        for i in (0..re.len()).step_by(8) {
            let sum = V::at(latest, i) + V::at(previous, i);
            sum.mul_add(V::splat(phasor.re), V::at(re, i)).put(re, i);
            sum.mul_add(V::splat(phasor.im), V::at(im, i)).put(im, i);
        }
    }
}
