//! Resonances from the free ringing of a body.
//!
//! The record is filtered and decimated to the band (`filter`), a matrix pencil finds its poles (`pencil`), and least
//! squares and a second fit give amplitudes and uncertainties (`model`). This file judges which poles to report.

mod filter;
mod model;
mod pencil;
mod sampling;
#[cfg(test)]
mod tests;

use std::f64::consts::{PI, TAU};

use num_complex::Complex64;

use self::model::{Model, Term};
use super::series::count_samples;
use crate::error::{Result, error, require};
use crate::warning::Flags;

const MIN_SAMPLES: usize = 12;
const MAX_SAMPLES: usize = 10_000_000;
const MAX_CHANNELS: usize = 10_000;
/// Below this fraction of the record's peak, a term may have leaked through the filter.
const MIN_AMPLITUDE: f64 = 1e-8;
/// Doubts about a term under this fraction of the peak draw no note, since every record has such terms.
const NOTEWORTHY: f64 = 1e-3;
/// The largest relative error of a reported pole.
const MAX_ERROR: f64 = 0.03;

/// One damped oscillation: `x(t) = Re(amplitude exp(−iωt))`, with `ω = 2π frequency (1 − i/(2q))`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Resonance {
    /// The frequency, in Hz.
    pub frequency: f64,
    /// The quality factor. It is infinite, with a note, if the record shows no decay.
    pub q: f64,
    /// The norm of `amplitudes`.
    pub amplitude: f64,
    /// An estimated bound on the relative error of `ω`. That of `q` is `2q` times as large. It cannot allow for modes
    /// so close that the record shows them as one.
    pub relative_error: f64,
    /// The complex amplitude in each channel, with `t` counted from [`ResonanceFit::start`].
    pub amplitudes: Vec<Complex64>,
    /// Reasons not to trust it. `stopped_early` says that the record is too short to give `q` within 20 %.
    pub flags: Flags,
}

/// The result of [`fit_resonances`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ResonanceFit {
    /// The resonances in the band, by rising frequency.
    pub resonances: Vec<Resonance>,
    /// The relative misfit of the model to the record, once that is low-pass filtered to the band: 1 if nothing was
    /// explained.
    pub residual: f64,
    /// Why the result is empty or doubtful; otherwise empty.
    pub note: String,
    /// The time of the first fitted sample, in seconds: on the solver's clock, or 0 for a series.
    pub start: f64,
    /// Frequencies and half-widths, in Hz, within which the model lacks a term or is unsure of its height.
    doubts: Vec<[f64; 2]>,
    /// Every fitted term that does not grow.
    terms: Vec<Term>,
    peak: f64,
    channels: usize,
    time_step: f64,
}

/// Fits damped oscillations to a record of free ringing, from which the driven part has been cut off.
///
/// The channel runs fastest in `series`. Channels share their poles and are weighted equally, so scale them alike.
/// `band` is in Hz, and an upper limit beyond the Nyquist frequency means that frequency. A pole is reported if a
/// second fit confirms it, its Q is at least 1, the record holds half a period of it, and its amplitude is over 10⁻⁸
/// of the record's peak. There is room for about 100 modes up to 1.5 times the top of the band.
///
/// A record with no resonance is no error: [`ResonanceFit::note`] explains it.
///
/// ```
/// let ringing: Vec<f64> = (0..500).map(|n| f64::from(n) * 0.1).map(|t| (-t / 200.0).exp() * t.cos()).collect();
/// let fit = motjvie::analysis::fit_resonances(&ringing, 1, 1e-12, [0.0, f64::INFINITY])?;
/// assert!((fit.resonances[0].q - 100.0).abs() < 1e-6);
/// # Ok::<(), motjvie::Error>(())
/// ```
///
/// # Errors
/// If the series is empty, ragged or not finite, or has over 10⁷ samples or 10⁴ channels; if `time_step` is not
/// positive; if `band` does not rise from between zero and the Nyquist frequency; or if the fit does not converge.
pub fn fit_resonances(series: &[f64], channels: usize, time_step: f64, band: [f64; 2]) -> Result<ResonanceFit> {
    fit_above_noise(series, channels, time_step, band, 0.0)
}

/// Reports no resonance whose amplitude is under `noise`.
pub(crate) fn fit_above_noise(
    series: &[f64],
    channels: usize,
    time_step: f64,
    band: [f64; 2],
    noise: f64,
) -> Result<ResonanceFit> {
    let samples = count_samples(series, channels, time_step)?;
    require!(channels <= MAX_CHANNELS, "channels is {channels}; fit at most {MAX_CHANNELS} at a time");
    require!(samples <= MAX_SAMPLES, "series has {samples} samples; cut or thin it to at most {MAX_SAMPLES}");
    require!(band[0] >= 0.0 && band[1] > band[0], "band is {band:?}; give [low, high] in Hz, with 0 <= low < high");
    let nyquist = 0.5 / time_step;
    require!(band[0] < nyquist, "band is {band:?}, above the Nyquist frequency of {nyquist:e} Hz; lower it");

    let peak = series.iter().fold(0.0, |peak, value| value.abs().max(peak));
    let mut fit = ResonanceFit {
        resonances: Vec::new(),
        residual: 1.0,
        note: String::new(),
        start: 0.0,
        doubts: Vec::new(),
        terms: Vec::new(),
        peak,
        channels,
        time_step,
    };
    if !peak.is_normal() {
        fit.residual = 0.0;
        fit.note = "the series is all zero; check that the pulse reaches what is recorded".into();
    } else if peak < noise {
        fit.residual = 0.0;
        fit.note = "the ringing is under the noise of the solver's tolerance; tighten that, or record something that \
                    the pulse excites"
            .into();
    } else if samples < MIN_SAMPLES {
        fit.note = format!("the series is too short, at {samples} samples; record a few periods of ringing");
    } else {
        let band = band.map(|limit| (limit * time_step).min(0.5));
        let model = Model::fit(series, channels, peak, band[1])
            .ok_or_else(|| error!(NotConverged, "the resonance fit did not converge; change the band or the record"))?;
        fit.adopt(model, band, samples as f64, MIN_AMPLITUDE.max(noise / peak));
    }
    Ok(fit)
}

impl ResonanceFit {
    /// Returns `Δt Σ xₙ exp(+i2πf nΔt)` of the fitted model in one `channel`, over all samples with `nΔt ≥ start`.
    ///
    /// Both `n` and `start`, in seconds, count from the first sample. With `start` just past the last sample, this is
    /// what the plain spectrum of the record lacks. The model holds every fitted term that does not grow, reported or
    /// not, but lacks modes far above the band. An undamped term counts as the limit of a damped one.
    ///
    /// # Errors
    /// If there is no such channel, `start` or `frequency` is negative or not finite, or the sum diverges.
    pub fn transform_from(&self, channel: usize, start: f64, frequency: f64) -> Result<Complex64> {
        require!(channel < self.channels, "channel is {channel}; give 0 to {}", self.channels - 1);
        let (first, cycles) = (start / self.time_step, frequency * self.time_step);
        require!(start >= 0.0 && first < 1e15, "start is {start:?}; give the seconds since the first sample");
        require!(frequency >= 0.0 && cycles.is_finite(), "frequency is {frequency:?}; give it in Hz, zero or more");
        // A start that misses a sample only by rounding includes it.
        let first = (first - 1e-6).ceil();
        let geometric_sum = |amplitude: Complex64, exponent: Complex64| {
            let half = 0.5 * (exponent + Complex64::I * TAU * cycles.fract());
            // 1 − exp(2h) = −2 exp(h) sinh h, which does not cancel at a sharp resonance.
            amplitude * (half * (2.0 * first - 1.0)).exp() / (-2.0 * half.sinh())
        };
        let mut sum = Complex64::ZERO;
        for term in self.terms.iter().filter(|term| term.amplitudes[channel] != Complex64::ZERO) {
            let amplitude = 0.5 * term.amplitudes[channel];
            sum += geometric_sum(amplitude, term.exponent) + geometric_sum(amplitude.conj(), term.exponent.conj());
        }
        sum *= self.peak * self.time_step;
        require!(sum.is_finite(), NonFinite: "frequency {frequency:e} Hz meets an undamped term; choose another");
        Ok(sum)
    }

    pub(crate) fn is_doubtful_at(&self, frequency: f64) -> bool {
        self.doubts.iter().any(|[centre, width]| (frequency - centre).abs() < *width)
    }

    /// Sorts the model's terms into resonances, background and notes. `band` is in cycles per sample, and
    /// `floor` is the least amplitude that counts, over the peak.
    fn adopt(&mut self, model: Model, band: [f64; 2], samples: f64, floor: f64) {
        let (mut growing, mut unconfirmed, mut slow, mut vague) = (Vec::new(), Vec::new(), false, Vec::new());
        let only_noise = model.terms.is_empty() && model.residual > 0.0;
        let resolution = 1.0 / (samples * self.time_step);
        for mut term in model.terms {
            let (decay, angle, size) = (-term.exponent.re, -term.exponent.im, term.size());
            let frequency = angle / (TAU * self.time_step);
            let error = term.uncertainty / term.exponent.norm();
            let in_band = (band[0]..=band[1]).contains(&(angle / TAU)) && angle < PI - PI / samples;
            let oscillates = in_band && angle > 0.0 && angle >= 2.0 * decay.abs();
            // A pole that moves by more than the record resolves is not the same pole.
            let confirmed = error < MAX_ERROR && term.uncertainty < decay.abs().max(TAU / samples);
            let growth = -decay * samples;
            if growth > 1e-6 && (-decay > term.uncertainty || growth > 0.1) {
                // Outside the band, slight growth is more likely an artefact of unresolved modes.
                if (in_band || growth > 3.0) && size.ln() + growth > NOTEWORTHY.ln() && -decay > term.uncertainty {
                    growing.push(frequency);
                } else if oscillates && size > NOTEWORTHY {
                    unconfirmed.push(frequency);
                }
                if size > NOTEWORTHY {
                    self.doubts.push([frequency.abs(), resolution]);
                }
                continue;
            }
            term.exponent.re = term.exponent.re.min(0.0);
            let is_vague = term.uncertainty > 0.2 * decay && size > NOTEWORTHY;
            if oscillates && is_vague {
                self.doubts.push([frequency, resolution.min(term.uncertainty / self.time_step)]);
            }
            if oscillates && size > floor {
                if angle * samples < PI {
                    slow = true;
                } else if confirmed {
                    if is_vague {
                        vague.push(frequency);
                    }
                    self.resonances.push(Resonance {
                        frequency,
                        q: if decay > 0.0 { 0.5 * angle / decay } else { f64::INFINITY },
                        amplitude: size * self.peak,
                        relative_error: error + (-decay).max(0.0) / angle,
                        amplitudes: term.amplitudes.iter().map(|amplitude| amplitude * self.peak).collect(),
                        flags: Flags { stopped_early: term.uncertainty > 0.2 * decay, ..Flags::default() },
                    });
                } else if size > NOTEWORTHY {
                    unconfirmed.push(frequency);
                }
            }
            self.terms.push(term);
        }
        self.resonances.sort_by(|a, b| a.frequency.total_cmp(&b.frequency));
        self.residual = model.residual;

        let mut notes = Vec::new();
        if only_noise {
            notes.push("the series holds only noise, or too many modes for its length".to_owned());
        } else if self.resonances.is_empty() && slow {
            notes.push("the series is too short, at under half a period; record a few periods".to_owned());
        } else if self.resonances.is_empty() && unconfirmed.is_empty() {
            notes.push("no decaying oscillation was found in the band; widen it or record for longer".to_owned());
        }
        for (frequencies, what, remedy) in [
            (growing, "growing terms were left out", "the run is unstable or still driven"),
            (unconfirmed, "poles that a second fit did not confirm were left out", "record for longer"),
            (vague, "Q is uncertain by over 20 %", "record for longer"),
        ] {
            if !frequencies.is_empty() {
                notes.push(format!("{what} at {} Hz: {remedy}", list(frequencies)));
            }
        }
        if model.crowded && model.residual > 1e-6 {
            notes.push("there are more modes than the fit has room for: lower the top of the band".to_owned());
        }
        if !only_noise && model.residual > 0.05 {
            let percent = 100.0 * model.residual;
            notes.push(format!("the misfit is {percent:.0} %: the series is noisy, or not free ringing"));
        }
        self.note = notes.join("; ");
    }
}

/// The lowest few frequencies, for a note.
fn list(mut frequencies: Vec<f64>) -> String {
    frequencies.sort_by(f64::total_cmp);
    let shown: Vec<String> = frequencies.iter().take(4).map(|frequency| format!("{:.4e}", frequency.abs())).collect();
    shown.join(", ") + if frequencies.len() > shown.len() { ", ..." } else { "" }
}
