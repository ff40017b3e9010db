//! The Gaussian plane wave.

use std::f64::consts::{PI, TAU};

use super::Excitation;
use crate::error::{Result, require};
use crate::grid::{Grid, axes, dot, unit};

/// `E = amplitude · polarization · exp(−(4u/width)²) · cos(2π frequency u + phase)`, with
/// `u = t − delay − direction · r / c`.
#[derive(Clone, Debug, PartialEq)]
pub struct GaussianPlaneWave {
    pub(crate) direction: [f64; 3],
    pub(super) polarization: [f64; 3],
    pub(super) amplitude: f64,
    pub(crate) width: f64,
    pub(crate) delay: f64,
    pub(super) frequency: f64,
    pub(super) phase: f64,
}

impl GaussianPlaneWave {
    /// Below this share of its peak the envelope counts as zero, which keeps subnormal numbers out of the march.
    pub(crate) const FLOOR: f64 = 1e-30;

    /// A pulse without a carrier. Both vectors are normalised for you; times are in seconds.
    pub fn new(direction: [f64; 3], polarization: [f64; 3], amplitude: f64, width: f64, delay: f64) -> Result<Self> {
        let (direction, polarization) = (unit("direction", direction)?, unit("polarization", polarization)?);
        let cosine = dot(direction, polarization);
        require!(
            cosine.abs() <= 1e-6,
            "polarization {polarization:?} is not normal to direction {direction:?}: their cosine is {cosine:.2e}; \
             make it under 1e-6"
        );
        require!(
            amplitude == 0.0 || (1e-50..=1e50).contains(&amplitude.abs()),
            "amplitude is {amplitude:e}; give 0, or a size from 1e-50 to 1e50 V/m"
        );
        require!(width.is_normal() && width > 0.0, "width is {width:e}; give a positive number of seconds");
        require!(delay.is_finite(), "delay is {delay}; give a finite number of seconds");
        Ok(Self { direction, polarization, amplitude, width, delay, frequency: 0.0, phase: 0.0 })
    }

    /// The same pulse on a carrier, in Hz and radians.
    pub fn with_carrier(self, frequency: f64, phase: f64) -> Result<Self> {
        require!(frequency.is_finite() && frequency >= 0.0, "frequency is {frequency}; give 0 or more Hz");
        require!(phase.is_finite(), "phase is {phase}; give a finite number of radians");
        Ok(Self { frequency, phase, ..self })
    }

    /// The times between which the envelope exceeds `level` of its peak somewhere on the grid.
    pub(crate) fn interval(&self, grid: &Grid, wave_speed: f64, level: f64) -> [f64; 2] {
        let half_depth = 0.5 * dot(self.direction.map(f64::abs), axes(|a| grid.shape[a] as f64 * grid.voxel[a]));
        let middle = self.delay + dot(self.direction, grid.centre()) / wave_speed;
        let half = half_depth / wave_speed + 0.25 * self.width * (-level.ln()).sqrt();
        [middle - half, middle + half]
    }

    /// The frequency above which the spectrum, `exp(−(π Δf width/4)²)`, stays under `level` of its peak.
    pub(crate) fn highest_frequency(&self, level: f64) -> f64 {
        self.frequency + 4.0 * (-level.ln()).sqrt() / (PI * self.width)
    }

    /// Where the spectrum is above a tenth of its peak, but over a span of at most 20 to 1.
    pub(crate) fn band(&self) -> [f64; 2] {
        let top = self.highest_frequency(0.1);
        [(2.0 * self.frequency - top).max(0.05 * top), top]
    }

    pub(super) fn has_carrier(&self) -> bool {
        (self.frequency, self.phase) != (0.0, 0.0)
    }

    /// The field along the polarization.
    pub(super) fn profile(&self, u: f64) -> f64 {
        let exponent = (4.0 * u / self.width).powi(2);
        if exponent >= -Self::FLOOR.ln() {
            return 0.0;
        }
        let carrier = if self.has_carrier() { (TAU * self.frequency * u + self.phase).cos() } else { 1.0 };
        self.amplitude * (-exponent).exp() * carrier
    }

    pub(crate) fn parameters(&self) -> impl Iterator<Item = f64> {
        let Self { direction, polarization, amplitude, width, delay, frequency, phase } = *self;
        direction.into_iter().chain(polarization).chain([amplitude, width, delay, frequency, phase])
    }
}

impl Excitation for GaussianPlaneWave {
    fn field(&self, time: f64, wave_speed: f64, points: &[[f64; 3]], out: &mut [[f64; 3]]) -> Result<()> {
        let slowness = self.direction.map(|d| d / wave_speed);
        for (point, out) in points.iter().zip(out) {
            let value = self.profile(time - self.delay - dot(slowness, *point));
            *out = self.polarization.map(|p| p * value);
        }
        Ok(())
    }

    fn plane_wave(&self) -> Option<&GaussianPlaneWave> {
        Some(self)
    }
}
