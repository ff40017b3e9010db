//! Every doubt about a result becomes both a warning and one of that result's flags.

use std::f64::consts::TAU;
use std::sync::PoisonError;

use nalgebra::{Matrix4, Vector4};
use num_complex::Complex64;

use super::Solver;
use super::advice::Resolution;
use crate::Result;
use crate::observe::Trace;
use crate::scenario::Scenario;
use crate::warning::{Flags, Warning, WarningKind, warning};

/// The share of a transform that may lie beyond the end of the run.
pub(super) const MOST_MISSING: f64 = 0.01;
/// The share that a run tries to get down to. Extinction may feel it ten times over.
const SETTLED: f64 = 5e-4;

/// What is known of a transform at one frequency.
pub(super) struct Evidence {
    pub frequency: f64,
    /// The pulse's transform, over the most that it could be.
    pub strength: f64,
    /// The share of the signal that is left at the end of the run.
    pub left: f64,
    /// The share of the transform that a slow resonance near this frequency has yet to give.
    pub missing: f64,
}

/// Judges the results of one call.
pub(super) struct Judge<'a> {
    solver: &'a Solver,
    resolution: Resolution<'a>,
    /// The flags that hold at all frequencies.
    standing: Flags,
    /// Whether the scheme misplaces the body's resonances.
    is_shifted: bool,
}

impl Solver {
    /// Keeps the first warning on each topic, so that a loop over results cannot pile them up.
    pub(super) fn warn_once(&self, warning: Warning) {
        let mut warnings = self.warnings.lock().unwrap_or_else(PoisonError::into_inner);
        if warnings.iter().all(|earlier| earlier.topic != warning.topic) {
            warnings.push(warning);
        }
    }

    /// `trace` is the one that the results come from, if any.
    pub(super) fn judge(&self, trace: Option<Trace>) -> Judge<'_> {
        use WarningKind::*;
        let probe = match trace {
            Some(Trace::Current(probe) | Trace::Field(probe)) => {
                Some(format!("{:?}", self.scenario.probes[probe].point))
            }
            _ => None,
        };
        let bears = |warning: &Warning| match warning.kind {
            PulseUnderWay | UnstableFilter | ShapeCutOff | DoubtfulShape | ThinFeature | RoughInterface => true,
            CoarseGrid => warning.topic.ends_with("source"),
            ProbeNearSurface => probe.as_ref().is_some_and(|point| warning.message.contains(point)),
            _ => false,
        };
        let (doubtful_setup, time_varying) = (self.warnings().iter().any(bears), self.body.is_modulated());
        if time_varying {
            self.warn_once(warning!(
                DoubtfulSpectrum,
                "spectra and resonances are unreliable: the permittivity was changed during the run"
            ));
        }
        let standing = Flags { doubtful_setup, time_varying, ..Flags::default() };
        let is_shifted = self.warnings().iter().any(|warning| warning.kind == ShiftedResonances);
        Judge { solver: self, resolution: Resolution::new(&self.scenario, &self.body), standing, is_shifted }
    }

    /// The frequency of each line of a material that may still hold energy, and the `e`-folds that it has decayed by.
    pub(super) fn live_lines(&self) -> impl Iterator<Item = (f64, f64)> {
        let lines = lines(&self.scenario).map(|[frequency, half_width]| (frequency, TAU * half_width * self.time()));
        lines.filter(|(_, decay)| *decay < 15.0)
    }

    /// Whether a running transform lacks the tail of a line, which twenty times the run so far would give it. A line
    /// can hold energy long after the field has fallen.
    pub(super) fn awaits_a_line(&self) -> bool {
        self.live_lines().any(|(line, decay)| {
            let distances = self.frequencies().iter().map(|frequency| (frequency - line).abs());
            let Some((index, _)) = distances.enumerate().min_by(|a, b| a.1.total_cmp(&b.1)) else { return false };
            self.transform(index).is_ok_and(|(spectrum, ringing)| {
                let missing = ringing.tail(self.frequencies()[index]) / size_of_all(&spectrum);
                missing > SETTLED && (missing / SETTLED).ln() < 20.0 * decay
            })
        })
    }

    pub(super) fn ringing(&self) -> Result<Ringing<'_>> {
        let mut products = Matrix4::zeros();
        for index in
            self.body.lattice.spans(self.recent[0].len()).flatten().filter(|index| self.recent[0][*index] != 0.0)
        {
            // Differences over two steps drop both a conductor's constant and the alternating mode.
            let changes = Vector4::from_fn(|age, _| self.recent[age][index] - self.recent[age + 2][index]);
            products += changes * changes.transpose();
        }
        self.workers.ranks.check()?;
        self.workers.ranks.sum(products.as_mut_slice());
        Ok(Ringing { scenario: &self.scenario, products })
    }
}

fn lines(scenario: &Scenario) -> impl Iterator<Item = [f64; 2]> {
    scenario.materials.iter().flat_map(|material| &material.laws).flat_map(|law| law.lines())
}

/// The norm of a transform.
pub(super) fn size_of_all(spectrum: &[Complex64]) -> f64 {
    spectrum.iter().map(Complex64::norm_sqr).sum::<f64>().sqrt()
}

/// How the polarisation moves in the latest steps.
pub(super) struct Ringing<'a> {
    scenario: &'a Scenario,
    /// The scalar products of its last four changes.
    products: Matrix4<f64>,
}

impl Ringing<'_> {
    /// A bound on the norm of `∫ p e^{iωt} dt` from now on, in V·s/m.
    ///
    /// A resonance of amplitude `A` at the complex frequency `ω₀` gives `A / 2|ω − ω₀|`, however weak it has become.
    /// The nearest `ω₀` is that of a material's line, or the one at which the latest steps ring.
    pub(super) fn tail(&self, frequency: f64) -> f64 {
        let step = self.scenario.time_step();
        let (sine, cosine) = (TAU * frequency * step).sin_cos();
        // The amplitude of a sinusoid that has these two combinations of the changes as successive samples.
        let amplitude = |a: Vector4<f64>, b: Vector4<f64>| {
            let square = |weights: Vector4<f64>| weights.dot(&(self.products * weights));
            (square((a - cosine * b) / sine) + square(b)).max(0.0).sqrt()
        };
        let size = amplitude(Vector4::x(), Vector4::y());
        let detuned = amplitude([1.0, -2.0 * cosine, 1.0, 0.0].into(), [0.0, 1.0, -2.0 * cosine, 1.0].into());
        let distances = lines(self.scenario).map(|[line, half_width]| TAU * (frequency - line).hypot(half_width));
        let nearest = distances.fold(detuned / (2.0 * sine * size * step), f64::min);
        if size > 0.0 { size / (4.0 * sine * nearest) } else { 0.0 }
    }
}

impl Judge<'_> {
    pub(super) fn largest_susceptibility(&self, frequency: f64) -> f64 {
        self.resolution.largest_susceptibility(frequency)
    }

    /// The doubts about any result at a frequency. They draw warnings if `warns`.
    pub(super) fn at(&self, frequency: f64, warns: bool) -> Flags {
        let (mut flags, Solver { scenario, body, .. }) = (self.standing, self.solver);
        // The lowest resonance lies where the radius spans about three radians of the wave inside.
        let wavenumber =
            TAU * frequency * (1.0 + self.largest_susceptibility(frequency)).sqrt() / scenario.wave_speed();
        flags.doubtful_setup |= self.is_shifted && wavenumber * body.region.radius > 1.0;
        for warning in self.resolution.at(&[frequency]) {
            flags.coarse_grid |= warning.kind == WarningKind::CoarseGrid;
            flags.long_step |= warning.kind == WarningKind::LongStep;
            flags.material_fit |= warning.kind == WarningKind::MaterialFit;
            if warns {
                self.solver.warn_once(warning);
            }
        }
        flags
    }

    pub(super) fn spectrum(&self, Evidence { frequency, strength, left, missing }: Evidence) -> Flags {
        let doubt = |holds: bool, topic: &str, reason: &dyn Fn() -> String| {
            if holds {
                let text = format!("the spectrum at {frequency:.4e} Hz is unreliable, as may be others: {}", reason());
                self.solver.warn_once(warning!(DoubtfulSpectrum, "{text}").about(topic));
            }
            holds
        };
        let step = self.solver.step;
        let is_early = doubt(
            self.solver.expects_more() || left > (1e-2 * strength).clamp(1e-8, 1e-3),
            "early",
            &|| {
                format!(
                    "the run was stopped early, at step {step} with {left:.1e} of the field left; run for longer, until \
                 the field has decayed or a fit can complete it"
                )
            },
        );
        let weak_pulse = doubt(strength < 1e-6, "weak", &|| {
            format!("the pulse has no energy there ({strength:.1e} of its strength); shorten it or give it a carrier")
        });
        let still_rings = doubt(!is_early && !weak_pulse && missing > MOST_MISSING, "line", &|| {
            format!(
                "the run was stopped early for a narrow line near there, which at step {step} still holds energy and \
                 may change the result by {:.0} %; run to a lower level of decay and for longer, or use a study",
                100.0 * missing.min(1.0)
            )
        });
        Flags { weak_pulse, stopped_early: is_early || still_rings, ..self.at(frequency, true) }
    }
}
