//! From the values on the last grids to the value at no voxel size, and its error.

use std::ops::{Add, Mul};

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

/// Weights for the values on up to three grids, coarsest first.
pub(super) struct Extrapolation {
    pub best: Vec<f64>,
    /// Other estimates, each with the factor by which its distance from the best counts in the error.
    rivals: Vec<(f64, Vec<f64>)>,
    /// The error that is left when the estimates agree by chance, as a share of a typical one on the finest grid.
    pub floor: f64,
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
    /// The factors were fitted on one seed of the accuracy suite.
    pub(super) fn new(voxels: &[f64], convergence: Convergence) -> Self {
        let finest = weights(voxels, &[]);
        let (best, rivals, floor) = match (voxels.len(), convergence) {
            (1, _) => (finest, Vec::new(), 4.0),
            (_, Convergence::Rough) => (finest, vec![(1.25, weights(voxels, &[1]))], 0.5),
            (2, _) => (weights(voxels, &[2]), vec![(0.7, finest)], 0.5),
            _ => {
                let scale = if convergence == Convergence::Smooth { 1.0 } else { 1.5 };
                (weights(voxels, &[2]), vec![(0.1 * scale, finest), (1.3, weights(voxels, &[2, 3]))], 0.1 * scale)
            }
        };
        Self { best, rivals, floor }
    }

    /// The error, given how far the estimate with some weights lies from the best, and a typical error of the finest grid.
    pub(super) fn error_by(&self, typical: f64, distance: impl Fn(&[f64]) -> f64) -> f64 {
        self.floor * typical + self.rivals.iter().map(|(factor, weights)| factor * distance(weights)).sum::<f64>()
    }

    /// The best value and its absolute error.
    pub(super) fn apply(&self, values: &[f64], typical: f64) -> (f64, f64) {
        let best = combine(&self.best, values);
        (best, self.error_by(typical, |weights| (combine(weights, values) - best).abs()))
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
