//! Regularisation filters, which damp the mode that alternates from step to step.

use std::f64::consts::PI;

use crate::error::{Result, require};
use crate::warning::{Warning, warning};

/// The most taps that a filter may have.
pub(crate) const MOST_TAPS: usize = 64;

/// Gives the taps `δ f_k`, which add `δ Σ f_k J_{n−k}` to the material term of each step.
pub trait Filter: Send + Sync {
    /// At most 64 taps, for a grid of `shape` voxels with sides in metres and a step in seconds.
    fn taps(&self, shape: [usize; 3], voxel_size: [f64; 3], time_step: f64) -> Result<Vec<f64>>;
}

impl Filter for Box<dyn Filter> {
    fn taps(&self, shape: [usize; 3], voxel_size: [f64; 3], time_step: f64) -> Result<Vec<f64>> {
        (**self).taps(shape, voxel_size, time_step)
    }
}

/// A filter with fixed taps.
#[derive(Clone, Debug, PartialEq)]
pub struct Fir(Vec<f64>);

impl Fir {
    /// `delta` times `taps`.
    pub fn new(taps: &[f64], delta: f64) -> Result<Self> {
        require!(delta.is_finite() && delta >= 0.0, "delta is {delta}; give 0 or a positive number");
        let taps: Vec<f64> = taps.iter().take(MOST_TAPS + 1).map(|tap| tap * delta).collect();
        check(&taps)?;
        Ok(Self(taps))
    }

    /// One of `"none"` and the paper's `"fir2"`, `"fir3"` and `"fir4"`, whose response to the alternating mode is `delta`.
    pub fn named(name: &str, delta: f64) -> Result<Self> {
        let taps: &[f64] = match name {
            "none" => &[],
            "fir2" => &[0.5, -0.5],
            "fir3" => &[0.25, -0.5, 0.25],
            // The paper prints the last tap as positive, against its own condition Σ (−1)^k f_k = 1.
            "fir4" => &[0.125, -0.375, 0.375, -0.125],
            _ => {
                return Err(crate::error::error!(
                    InvalidArgument,
                    "the filter name is {name:?}; give none, fir2, fir3 or fir4"
                ));
            }
        };
        Self::new(taps, delta)
    }
}

impl Filter for Fir {
    fn taps(&self, _: [usize; 3], _: [f64; 3], _: f64) -> Result<Vec<f64>> {
        Ok(self.0.clone())
    }
}

/// Refuses taps that the march cannot work with.
pub(crate) fn check(taps: &[f64]) -> Result<()> {
    require!(taps.len() <= MOST_TAPS, "the filter has more than {MOST_TAPS} taps; shorten it");
    for (index, tap) in taps.iter().enumerate() {
        require!(tap.abs() <= 1e6, "the filter's tap {index} is {tap}; taps must be finite and at most 1e6 in size");
    }
    let first = taps.first().copied().unwrap_or(0.0);
    require!(first > -0.5, "the filter's first tap is {first}; it must exceed -0.5, or a step has no stable solution");
    Ok(())
}

/// A filter is passive if `Im(e^{iθ/2} Σ f_k e^{−ikθ}) ≥ 0` on `[0, π]`.
pub(crate) fn passivity_warning(taps: &[f64]) -> Option<Warning> {
    let loss = |theta: f64| taps.iter().enumerate().map(|(k, tap)| tap * ((0.5 - k as f64) * theta).sin()).sum::<f64>();
    let samples = 64 * taps.len();
    let (theta, least) = (1..=samples)
        .map(|i| PI * i as f64 / samples as f64)
        .map(|theta| (theta, loss(theta)))
        .min_by(|a, b| a.1.total_cmp(&b.1))?;
    (least < -1e-13 * taps.iter().map(|tap| tap.abs()).sum::<f64>()).then(|| {
        warning!(
            UnstableFilter,
            "the filter amplifies waves of about {:.1} steps per period (its loss there is {least:.2e}), so the march \
             may grow without bound; use fir2, fir3 or no filter",
            2.0 * PI / theta
        )
    })
}
