//! Probes of J and E inside the body.

use super::Moment;
use crate::body::Body;
use crate::error::{Result, require};
use crate::grid::{axes, points};
use crate::scenario::Scheme;
use crate::warning::{Warning, warning};

/// A point this many voxels from a boundary is on it.
const ON_BOUNDARY: f64 = 1e-6;

/// The unknowns that a probe reads.
///
/// `galerkin` reads the voxel that holds the point, or on a boundary the mean of the filled voxels that meet there.
/// `staggered` interpolates each component between the eight nearest edges that carry an unknown.
#[derive(Clone)]
pub(super) struct Stencil {
    /// The filled voxels that touch the point.
    voxels: Vec<[usize; 3]>,
    /// Per channel: indices, with weights that sum to 1.
    weights: [Vec<(usize, f64)>; 3],
}

/// The voxels of the body's box within `margin` voxels of a point that hold matter.
pub(super) fn voxels_near(body: &Body, point: [f64; 3], margin: f64) -> Vec<[usize; 3]> {
    let grid = &body.region.grid;
    let [low, high] = [-margin, margin].map(|shift| grid.coordinates(point).map(|x| (x + shift).floor() as i64));
    let span = axes(|a| (high[a] - low[a] + 1) as usize);
    let inside = points(span)
        .map(|offset| axes(|a| (low[a] + offset[a] as i64) as usize))
        .filter_map(|voxel| body.region.voxel_before(voxel, [0; 3]));
    inside.filter(|voxel| body.voxel(*voxel).fill > 0.0).collect()
}

impl Stencil {
    pub(super) fn new(body: &Body, point: [f64; 3], warnings: &mut Vec<Warning>) -> Result<Self> {
        let voxels = voxels_near(body, point, ON_BOUNDARY);
        let (region, lattice) = (&body.region, &body.lattice);
        let mut weights = axes(|channel| -> Vec<(usize, f64)> {
            if region.scheme == Scheme::Galerkin {
                return voxels.iter().flat_map(|voxel| body.unknowns_of(*voxel, channel)).collect();
            }
            let place = crate::grid::difference(region.grid.coordinates(point), region.shift(channel));
            let corner = |corner: [usize; 3]| {
                let site = axes(|a| place[a].floor() + corner[a] as f64);
                let is_site = (0..3).all(|a| site[a] >= 0.0 && site[a] < lattice.shape[a] as f64);
                let weight: f64 =
                    (0..3).map(|a| (1.0 - (place[a] - site[a]).abs()).max(ON_BOUNDARY * ON_BOUNDARY)).product();
                is_site.then(|| (channel * lattice.len + lattice.index(site.map(|x| x as usize)), weight))
            };
            points([2; 3]).filter_map(corner).filter(|(index, _)| body.medium.softness[*index] > 0.0).collect()
        });
        require!(
            !voxels.is_empty() && weights.iter().all(|weights| !weights.is_empty()),
            "the probe at {point:?} is not in the body; move it inside, or make it a probe of the scattered field"
        );
        for weights in &mut weights {
            let total: f64 = weights.iter().map(|(_, weight)| weight).sum();
            weights.iter_mut().for_each(|(_, weight)| *weight /= total);
        }
        if voxels_near(body, point, 0.5).iter().any(|voxel| body.voxel(*voxel).fill < 0.99) {
            warnings.push(warning!(
                ProbeNearSurface,
                "the probe at {point:?} reads edges that the body's surface cuts, where the normal field is too weak; \
                 move it one voxel inwards"
            ));
        }
        Ok(Self { voxels, weights })
    }

    pub(super) fn field(&self, body: &Body) -> [f64; 3] {
        axes(|channel| self.weights[channel].iter().map(|(index, weight)| weight * body.medium.field[*index]).sum())
    }

    /// Edges mix materials, so their values are scaled to the response of the matter at the point.
    pub(super) fn polarisation(&self, moment: &Moment) -> [f64; 3] {
        let body = moment.body;
        let response =
            self.voxels.iter().map(|voxel| body.voxel(*voxel).response()).sum::<f64>() / self.voxels.len() as f64;
        let scale = |index: usize| {
            if body.region.scheme == Scheme::Galerkin { 1.0 } else { response * body.medium.softness[index] }
        };
        axes(|channel| {
            self.weights[channel].iter().map(|(index, weight)| weight * scale(*index) * moment.sampled(*index)).sum()
        })
    }
}
