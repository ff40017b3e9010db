//! The recorded incident field, by which spectra are normalised.

use std::f64::consts::TAU;

use num_complex::Complex64;
use rustfft::FftPlanner;

use crate::analysis::windowed_spectrum;
use crate::body::Body;
use crate::error::{Result, require};
use crate::grid::{Lattice, axes, norm};
use crate::machine::{Ranks, zeroed};
use crate::observe::power;

/// The incident field at the reference point.
pub(super) struct Pulse {
    pub samples: Vec<[f64; 3]>,
    pub time_step: f64,
}

impl Pulse {
    /// The transform at each frequency, with its strength against `∫ |E| dt`, which none can exceed.
    pub(super) fn spectrum(&self, frequencies: &[f64]) -> Result<Vec<([Complex64; 3], f64)>> {
        let most = self.time_step * self.samples.iter().map(|field| norm(*field)).sum::<f64>();
        require!(
            most > 0.0,
            InvalidState: "no incident field has reached the body yet; take more steps, or add an excitation"
        );
        let silent = self.samples.iter().rev().take_while(|field| **field == [0.0; 3]).count();
        let spectrum = windowed_spectrum(
            self.samples[..self.samples.len() - silent].as_flattened(),
            3,
            self.time_step,
            0.0,
            frequencies,
        )?;
        // The first sample is at t = Δt.
        let shifted = spectrum
            .as_chunks::<3>()
            .0
            .iter()
            .zip(frequencies)
            .map(|(field, frequency)| field.map(|value| value * Complex64::cis(TAU * frequency * self.time_step)));
        Ok(shifted.map(|field| (field, power(field).sqrt() / most)).collect())
    }

    pub(super) fn peak(&self) -> f64 {
        self.samples.iter().map(|field| norm(*field)).fold(0.0, f64::max)
    }

    /// The samples up to the last one that is above 1e-7 of the peak.
    pub(super) fn duration(&self) -> usize {
        let floor = (1e-7 * self.peak()).max(f64::MIN_POSITIVE);
        self.samples.iter().rposition(|field| norm(*field) >= floor).map_or(0, |last| last + 1)
    }

    /// The highest frequency at which the spectrum exceeds `level` of its peak.
    pub(super) fn bandwidth(&self, level: f64) -> Result<f64> {
        let len = (4 * self.duration()).next_power_of_two();
        let (fft, mut powers) = (FftPlanner::new().plan_fft_forward(len), zeroed::<f64>(len / 2 + 1)?);
        for channel in 0..3 {
            let mut line = zeroed::<Complex64>(len)?;
            line.iter_mut().zip(&self.samples).for_each(|(value, field)| value.re = field[channel]);
            fft.process(&mut line);
            powers.iter_mut().zip(line).for_each(|(power, value)| *power += value.norm_sqr());
        }
        let floor = level * level * powers.iter().copied().fold(0.0, f64::max);
        Ok((powers.iter().rposition(|power| *power >= floor).unwrap_or(0) + 1) as f64 / (len as f64 * self.time_step))
    }
}

/// The incident field at the site where it was strongest when it began. It times and normalises a source that has no
/// field at the body's centre.
#[derive(Default)]
pub(super) struct Witness {
    /// The unknown that chose the site.
    unknown: Option<usize>,
    /// From step 1 on.
    samples: Vec<[f64; 3]>,
    /// Whether the run began in a release that kept no witness.
    is_lost: bool,
}

impl Witness {
    pub(super) fn lost() -> Self {
        Self { is_lost: true, ..Self::default() }
    }

    /// For a checkpoint after `step` steps: the channel, the site and the samples. Without any, one value if it is lost.
    pub(super) fn stored(&self, step: u64, lattice: Lattice) -> Vec<f64> {
        let Some(unknown) = self.unknown else { return vec![0.0; usize::from(self.is_lost)] };
        let place = [unknown / lattice.len].into_iter().chain(lattice.site(unknown)).map(|index| index as f64);
        place.chain(self.samples.iter().take(step as usize).flatten().copied()).collect()
    }

    pub(super) fn restored(values: &[f64], lattice: Lattice) -> Option<Self> {
        let Some((place, samples)) = values.split_first_chunk::<4>() else {
            return Some(Self { is_lost: !values.is_empty(), ..Self::default() });
        };
        let [channel, site @ ..] = place.map(|index| index as usize);
        (channel < 3 && (0..3).all(|a| site[a] < lattice.shape[a])).then(|| Self {
            unknown: Some(channel * lattice.len + lattice.index(site)),
            samples: samples.as_chunks().0.to_vec(),
            is_lost: false,
        })
    }

    /// `tested` is the incident field of `step` on the unknowns, or `None` where there is none or it needs no witness.
    /// A step that failed may come again. Ranks hear here of any failure before the step.
    pub(super) fn record(&mut self, step: usize, tested: Option<&[f64]>, body: &Body, ranks: &Ranks) -> Result<()> {
        if step == 1 {
            *self = Self::default();
        }
        self.samples.truncate(step - 1);
        let (tested, lattice) = (tested.filter(|_| !self.is_lost), body.lattice);
        let room = self.samples.try_reserve(if tested.is_some() { step - self.samples.len() } else { 0 });
        require!(room.is_ok(), OutOfMemory: "there is no memory left for the incident field of step {step}");
        ranks.check()?;
        let Some(tested) = tested else { return Ok(()) };
        let read = |index: usize| if body.medium.softness[index] > 0.0 { lattice.own(tested, index) } else { 0.0 };
        self.unknown = self.unknown.or_else(|| {
            // The first of those that are equal to rounding.
            let stronger = |best: [f64; 2], next: [f64; 2]| if next[1] > best[1] * (1.0 + 1e-9) { next } else { best };
            let own = |span: std::ops::Range<usize>| {
                span.map(|index| [index as f64, read(index).abs()]).fold([0.0; 2], stronger)
            };
            let [index, size] =
                lattice.spans(3 * lattice.len).flat_map(|span| ranks.each(own(span))).fold([0.0; 2], stronger);
            (size > 0.0).then_some(index as usize)
        });
        if let Some(unknown) = self.unknown {
            let mut sample = axes(|channel| read(channel * lattice.len + unknown % lattice.len));
            ranks.sum(&mut sample);
            self.samples.resize(step - 1, [0.0; 3]);
            self.samples.push(sample);
        }
        Ok(())
    }

    /// After `step` steps.
    pub(super) fn pulse(&self, step: u64, time_step: f64) -> Option<Pulse> {
        let mut samples = self.unknown.filter(|_| step > 0).map(|_| self.samples.clone())?;
        samples.resize(step as usize, [0.0; 3]);
        Some(Pulse { samples, time_step })
    }

    /// In metres.
    pub(super) fn place(&self, body: &Body) -> [f64; 3] {
        let (unknown, Body { lattice, region, .. }) = (self.unknown.unwrap_or(0), body);
        region.grid.position(lattice.site(unknown), region.shift(unknown / lattice.len))
    }
}
