//! Low-pass filtering and decimation.
//!
//! Only outputs whose taps lie wholly inside the record are used. A sum of exponentials then stays one, with the same
//! poles, and each amplitude is multiplied by a known gain.

use std::f64::consts::PI;

use nalgebra::DMatrix;
use num_complex::Complex64;

/// Kaiser's shape parameter, and length times transition width, for a stop band at −200 dB.
const KAISER_SHAPE: f64 = 21.0;
const KAISER_LENGTH: f64 = 13.5;
/// Decimation leaves at least this many samples, so that a short record keeps room for many poles.
const MIN_KEPT: f64 = 240.0;

/// A record, seen through a low-pass filter and scaled to a peak of 1.
pub(super) struct Filtered<'a> {
    series: &'a [f64],
    channels: usize,
    peak: f64,
    taps: Vec<f64>,
    /// The original samples in each decimated one.
    pub stride: usize,
}

impl<'a> Filtered<'a> {
    /// Keeps frequencies up to `top`, in cycles per sample, free of aliases.
    pub fn new(series: &'a [f64], channels: usize, peak: f64, top: f64) -> Self {
        let samples = (series.len() / channels) as f64;
        // The second bound keeps the filter within an eighth of the record.
        let rate = (2.5 * top).max(2.0 * top + 8.0 * KAISER_LENGTH / samples).max(MIN_KEPT / samples);
        let stride = (rate.recip() as usize).max(1);
        let taps = if stride == 1 { vec![1.0] } else { kaiser_taps(stride as f64, 1.0 / stride as f64 - 2.0 * top) };
        Self { series, channels, peak, taps, stride }
    }

    /// The number of decimated samples, each of which may be delayed by up to half a stride.
    pub fn count(&self) -> usize {
        (self.series.len() / self.channels - self.taps.len() - self.stride / 2) / self.stride + 1
    }

    /// The original samples that the filter spans.
    pub fn length(&self) -> usize {
        self.taps.len()
    }

    /// A row for each of the decimated samples named, taken `delay` original samples late.
    pub fn rows(&self, indices: &[usize], delay: usize) -> DMatrix<f64> {
        let mut sums = DMatrix::zeros(self.channels, indices.len());
        let taps: Vec<f64> = self.taps.iter().map(|tap| tap / self.peak).collect();
        for (sum, index) in sums.as_mut_slice().chunks_exact_mut(self.channels).zip(indices) {
            let window = &self.series[(index * self.stride + delay) * self.channels..];
            for (sample, tap) in window.chunks_exact(self.channels).zip(&taps) {
                sum.iter_mut().zip(sample).for_each(|(sum, value)| *sum += tap * value);
            }
        }
        sums.transpose()
    }

    /// The factor by which the filter multiplies `exp(exponent n)`, with `n` in original samples.
    pub fn gain(&self, exponent: Complex64) -> Complex64 {
        let z = exponent.exp();
        self.taps.iter().rev().fold(Complex64::ZERO, |sum, tap| sum * z + tap)
    }
}

/// A windowed sinc that cuts off at the decimated Nyquist frequency, which leaves white noise nearly white.
fn kaiser_taps(stride: f64, transition: f64) -> Vec<f64> {
    let half = (0.5 * KAISER_LENGTH / transition).ceil();
    let norm = stride * bessel_i0(KAISER_SHAPE);
    (0..=2 * half as usize)
        .map(|n| {
            let offset = n as f64 - half;
            let angle = PI * offset / stride;
            let sinc = if offset == 0.0 { 1.0 } else { angle.sin() / angle };
            sinc * bessel_i0(KAISER_SHAPE * (1.0 - (offset / half).powi(2)).sqrt()) / norm
        })
        .collect()
}

/// `I₀(x) = Σ ((x/2)ᵏ/k!)²`, to rounding for `x` up to [`KAISER_SHAPE`].
fn bessel_i0(x: f64) -> f64 {
    (1..=45).rev().fold(1.0, |sum, k| 1.0 + sum * (0.5 * x / f64::from(k)).powi(2))
}
