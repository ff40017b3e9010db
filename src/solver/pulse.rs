//! The recorded incident field, by which spectra are normalised.

use std::f64::consts::TAU;

use num_complex::Complex64;
use rustfft::FftPlanner;

use crate::analysis::windowed_spectrum;
use crate::error::{Result, require};
use crate::grid::norm;
use crate::machine::zeroed;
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

    /// The samples up to the last one that is above 1e-7 of the peak.
    pub(super) fn duration(&self) -> usize {
        let peak = self.samples.iter().map(|field| norm(*field)).fold(0.0, f64::max);
        self.samples.iter().rposition(|field| norm(*field) >= 1e-7 * peak).map_or(0, |last| last + 1)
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
