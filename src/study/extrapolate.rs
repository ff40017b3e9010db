//! From the values on the last grids to the value at no voxel size, and its error.

use std::ops::{Add, Mul};
use std::sync::Arc;

use super::grids::Outline;
use super::solve::Model;

/// How a body's results approach their limit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Convergence {
    /// As `h²`.
    Smooth,
    /// As `h²` for the most part, but less evenly.
    Edged,
    /// In no known way, as when each grid resamples voxel data.
    Rough,
}

/// What the error of one kind of result is made of. These were fitted on the first seed of the accuracy suite.
pub(super) struct Factors {
    /// On the distance from the finest grid's value, with two grids and with three.
    finest: [f64; 2],
    /// On the distance from the extrapolation with a cubic term.
    cubic: f64,
    /// The relative error that is left when the estimates agree by chance, on a grid as coarse as a first one. It is
    /// for one grid, for two, for three, and for three of a body with edges.
    floors: [f64; 4],
    /// On how far flat faces lie off the grids, which makes the values jump.
    misfit: f64,
    /// On the change in the volume of voxel data that the extrapolation keeps.
    swelling: f64,
}

pub(super) const FREQUENCY: Factors =
    Factors { finest: [0.2, 0.2], cubic: 0.6, floors: [0.012, 0.0036, 0.0005, 0.0014], misfit: 0.02, swelling: 0.8 };
pub(super) const QUALITY: Factors =
    Factors { finest: [0.6, 0.35], cubic: 0.8, floors: [0.1, 0.004, 0.0005, 0.004], misfit: 0.02, swelling: 2.0 };
pub(super) const FIELD: Factors =
    Factors { finest: [0.7, 0.3], cubic: 1.0, floors: [0.08, 0.012, 0.0033, 0.007], misfit: 0.22, swelling: 2.5 };

/// Weights for the values on up to three grids, coarsest first.
pub(super) struct Extrapolation {
    pub best: Vec<f64>,
    /// Other estimates, each with the factor by which its distance from the best counts in the error.
    rivals: Vec<(f64, Vec<f64>)>,
    /// The least relative error.
    floor: f64,
}

/// The weights that remove `h^p` for each power, from the last grids.
fn weights(voxels: &[f64], powers: &[i32]) -> Vec<f64> {
    let (count, used) = (voxels.len(), &voxels[voxels.len() - powers.len() - 1..]);
    let power = |grid: usize, which: usize| (used[grid % used.len()] / used[0]).powi(powers[which]);
    let minor = |grid: usize| match powers.len() {
        0 => 1.0,
        1 => power(grid + 1, 0) * if grid == 0 { 1.0 } else { -1.0 },
        _ => power(grid + 1, 0) * power(grid + 2, 1) - power(grid + 2, 0) * power(grid + 1, 1),
    };
    let total: f64 = (0..used.len()).map(minor).sum();
    (0..count).map(|grid| (grid + used.len()).checked_sub(count).map_or(0.0, |grid| minor(grid) / total)).collect()
}

pub(super) fn combine<T: Copy + Add<Output = T> + Mul<f64, Output = T>>(weights: &[f64], values: &[T]) -> T {
    values.iter().zip(weights).map(|(value, weight)| *value * *weight).reduce(Add::add).expect("there is a grid")
}

impl Extrapolation {
    pub(super) fn new(models: &[Arc<Model>], outline: &Outline, factors: &Factors) -> Self {
        let (voxels, swellings): (Vec<f64>, Vec<f64>) =
            models.iter().map(|model| (model.voxel(), model.distortion.swelling)).unzip();
        let voxels = &voxels[..];
        let (finest, [first, second]) = (weights(voxels, &[]), factors.finest);
        let (best, rivals, case) = match (voxels.len(), outline.convergence(voxels)) {
            (1, _) => (finest, Vec::new(), 0),
            (_, Convergence::Rough) => (finest, vec![(1.25, weights(voxels, &[1]))], 1),
            (2, _) => (weights(voxels, &[2]), vec![(first, finest)], 1),
            (_, convergence) => {
                let rivals = vec![(second, finest), (factors.cubic, weights(voxels, &[2, 3]))];
                (weights(voxels, &[2]), rivals, if convergence == Convergence::Smooth { 2 } else { 3 })
            }
        };
        // What extrapolation leaves falls about as h^1.5.
        let floor = factors.floors[case] * outline.coarseness(voxels[voxels.len() - 1]).powf(1.5)
            + factors.misfit * outline.misfit(voxels)
            + factors.swelling * combine(&best, &swellings).abs();
        Self { best, rivals, floor }
    }

    /// The error of a value of this size, given how far the estimate with some weights lies from the best.
    pub(super) fn error_by(&self, size: f64, distance: impl Fn(&[f64]) -> f64) -> f64 {
        self.floor * size + self.rivals.iter().map(|(factor, weights)| factor * distance(weights)).sum::<f64>()
    }

    /// The best value and its relative error, from the values' logarithms.
    pub(super) fn of_logarithms(&self, values: &[f64]) -> (f64, f64) {
        let best = combine(&self.best, values);
        (best.exp(), self.error_by(1.0, |weights| (combine(weights, values) - best).abs()).exp_m1())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn weights_remove_their_powers() {
        let voxels = [0.5, 0.3, 0.22];
        for powers in [&[1][..], &[2], &[2, 3]] {
            let values = voxels.map(|h: f64| 7.0 + powers.iter().map(|p| f64::from(*p) * h.powi(*p)).sum::<f64>());
            assert!((combine(&weights(&voxels, powers), &values) - 7.0).abs() < 1e-12);
        }
    }
}
