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

/// The relative error that is left when the estimates agree by chance, on a grid as coarse as a first one.
#[derive(Clone, Copy)]
struct Floor {
    least: f64,
    /// The part that comes from the wavelength alone.
    waves: f64,
}

/// What the error of one kind of result is made of. These were fitted on the first seed of the accuracy suite, and
/// on hollow spheres and the higher modes of solid ones.
pub(super) struct Factors {
    one_grid: Floor,
    resampled: Floor,
    /// With the factor on the distance from the finest grid's value.
    two_grids: (Floor, f64),
    /// For three grids, with that factor and the one on the distance from the extrapolation with a cubic term.
    smooth: (Floor, [f64; 2]),
    edged: (Floor, [f64; 2]),
    /// On how far flat faces lie off the grids, which makes the values jump.
    misfit: f64,
    /// On the change in the volume of voxel data that the extrapolation keeps.
    swelling: f64,
}

pub(super) const FREQUENCY: Factors = Factors {
    one_grid: Floor { least: 0.012, waves: 0.0 },
    resampled: Floor { least: 0.0036, waves: 0.0 },
    two_grids: (Floor { least: 0.003, waves: 0.004 }, 0.25),
    smooth: (Floor { least: 3e-4, waves: 0.0085 }, [0.06, 0.5]),
    edged: (Floor { least: 6e-4, waves: 0.011 }, [0.1, 0.9]),
    misfit: 0.02,
    swelling: 0.8,
};
pub(super) const QUALITY: Factors = Factors {
    one_grid: Floor { least: 0.1, waves: 0.0 },
    resampled: Floor { least: 0.004, waves: 0.07 },
    two_grids: (Floor { least: 0.003, waves: 0.07 }, 0.6),
    smooth: (Floor { least: 3e-4, waves: 0.05 }, [0.3, 0.9]),
    edged: (Floor { least: 0.002, waves: 0.025 }, [0.4, 1.0]),
    misfit: 0.02,
    swelling: 2.0,
};
pub(super) const FIELD: Factors = Factors {
    one_grid: Floor { least: 0.08, waves: 0.0 },
    resampled: Floor { least: 0.012, waves: 0.0 },
    two_grids: (Floor { least: 0.012, waves: 0.0 }, 0.7),
    smooth: (Floor { least: 0.0033, waves: 0.0 }, [0.3, 1.0]),
    edged: (Floor { least: 0.007, waves: 0.0 }, [0.3, 1.0]),
    misfit: 0.22,
    swelling: 2.5,
};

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
    /// For a result at one `frequency`, or at all.
    pub(super) fn new(models: &[Arc<Model>], outline: &Outline, factors: &Factors, frequency: Option<f64>) -> Self {
        let (voxels, swellings): (Vec<f64>, Vec<f64>) =
            models.iter().map(|model| (model.voxel(), model.distortion.swelling)).unzip();
        let voxels = &voxels[..];
        let finest = weights(voxels, &[]);
        let (best, rivals, floor) = match (voxels.len(), outline.convergence(voxels)) {
            (1, _) => (finest, Vec::new(), factors.one_grid),
            (_, Convergence::Rough) => (finest, vec![(1.25, weights(voxels, &[1]))], factors.resampled),
            (2, _) => {
                let (floor, on_finest) = factors.two_grids;
                (weights(voxels, &[2]), vec![(on_finest, finest)], floor)
            }
            (_, convergence) => {
                let (floor, [on_finest, on_cubic]) =
                    if convergence == Convergence::Smooth { factors.smooth } else { factors.edged };
                (weights(voxels, &[2]), vec![(on_finest, finest), (on_cubic, weights(voxels, &[2, 3]))], floor)
            }
        };
        // What extrapolation leaves falls about as h^1.5, and as (kh)³ where the wave is short.
        let [waves, coarseness] = outline.coarseness(voxels[voxels.len() - 1], frequency);
        let floor = floor.least * coarseness.powf(1.5)
            + floor.waves * waves.powi(3)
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
