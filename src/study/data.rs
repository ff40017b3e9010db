//! How well a grid keeps a body that was given as voxel data.

use super::solve::noise;
use crate::grid::{axes, points};
use crate::scenario::Scenario;
use crate::warning::{Warning, warning};

const SAMPLES: usize = 100_000;

/// What laying the data on a grid has changed. It is nothing on their own voxels, and on whole parts of those.
#[derive(Clone, Copy, Default)]
pub(crate) struct Distortion {
    /// The relative change of the body's volume, weighted by its contrast.
    pub swelling: f64,
    /// A place in a layer or a gap that has vanished.
    pub lost: Option<[f64; 3]>,
}

/// The logarithm of the size of the permittivity at a point, against the background.
fn density(device: &Scenario, point: [f64; 3], frequency: f64) -> f64 {
    let permittivity = match (device.material_at(point), &device.permittivity) {
        (Scenario::ARRAY, Some(values)) => device.grid.index_at(point).map(|index| values[index]),
        (matter, _) => device.material(matter).map(|material| material.at(frequency).norm()),
    };
    permittivity.map_or(0.0, |permittivity| (permittivity / device.background).ln())
}

impl Distortion {
    /// Compares a device with the same on a grid, at random places of that grid.
    pub(crate) fn new(given: &Scenario, laid: &Scenario, frequency: f64) -> Self {
        let ([low, high], voxel, mut random) = (laid.grid.corners(), laid.grid.voxel[0], noise(5));
        let above_ground = |mut point: [f64; 3]| {
            given.ground.iter().for_each(|(axis, position)| point[*axis] = point[*axis].max(position + 1e-6 * voxel));
            point
        };
        let (mut change, mut total, mut lost) = (0.0, f64::MIN_POSITIVE, Vec::new());
        for _ in 0..SAMPLES * usize::from(given.native_grid().is_some()) {
            let point = above_ground(axes(|a| low[a] + 0.5 * (high[a] - low[a]) * (1.0 + random())));
            let [own, here] = [given, laid].map(|device| density(device, point, frequency));
            (change, total) = (change + here - own, total + own.abs());
            // A surface that has only moved still has its matter nearby, within a factor of 1.5.
            let around = || {
                let places = points([3; 3]).map(|step| axes(|a| point[a] + (step[a] as f64 - 1.0) * voxel));
                places.map(|place| density(laid, above_ground(place), frequency) - own)
            };
            if (here - own).abs() > 0.4 && around().all(|excess| excess * (here - own).signum() > 0.4) {
                lost.push(point);
            }
        }
        Self { swelling: change / total, lost: lost.first().copied().filter(|_| lost.len() > SAMPLES / 10_000) }
    }

    pub(super) fn warning(&self) -> Option<Warning> {
        self.lost.map(|[x, y, z]| {
            warning!(
                ThinFeature,
                "a layer or a gap of the voxel data at ({x:.3e}, {y:.3e}, {z:.3e}) m is lost on the finest grid, so the \
                 results may be those of another body; allow more time and memory, and place the data whole voxels \
                 from each other and from a ground plane"
            )
        })
    }
}
