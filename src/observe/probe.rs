//! Probes of J and E inside the body.

use super::{Present, StepState};
use crate::body::{Body, Voxel};
use crate::error::{Result, require};
use crate::grid::{axes, points};
use crate::scenario::Scheme;
use crate::warning::{Warning, warning};

/// A point this many voxels from a boundary is on it.
const ON_BOUNDARY: f64 = 1e-6;

/// The unknowns that a probe reads.
///
/// `galerkin` reads the voxel that holds the point, or on a boundary the mean of the filled voxels that meet there.
/// `staggered` interpolates each component between the eight nearest edges that carry an unknown, but never
/// across a face at which that component jumps.
#[derive(Clone)]
pub(super) struct Stencil {
    /// The filled voxels that touch the point.
    voxels: Vec<[usize; 3]>,
    /// Per channel: indices, with weights that sum to 1.
    weights: [Vec<(usize, f64)>; 3],
}

/// The voxels that hold matter within `margin` voxels of a point, along each axis.
pub(super) fn voxels_near(body: &Body, point: [f64; 3], margin: [f64; 3]) -> impl Iterator<Item = [usize; 3]> {
    let (grid, place) = (&body.region.grid, body.region.grid.coordinates(point));
    let low = axes(|a| (place[a] - margin[a]) as usize);
    let span = axes(|a| (((place[a] + margin[a]).floor() + 1.0) as usize).min(grid.shape[a]).saturating_sub(low[a]));
    points(span).map(move |offset| axes(|a| low[a] + offset[a])).filter(|voxel| body.voxel(*voxel).fill > 0.0)
}

/// Whether the normal field jumps between two voxels by more than a graded material would make it.
fn jumps(a: &Voxel, b: &Voxel) -> bool {
    let differ = |a: f64, b: f64| a.max(b) > 1.25 * a.min(b);
    differ(1.0 + a.instant, 1.0 + b.instant) || differ(a.lagging, b.lagging)
}

impl Stencil {
    pub(super) fn new(body: &Body, point: [f64; 3], warnings: &mut Vec<Warning>) -> Result<Self> {
        let voxels: Vec<_> = voxels_near(body, point, [ON_BOUNDARY; 3]).collect();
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
                let is_own_matter = |own: &[usize; 3]| {
                    let beside = axes(|a| if a == channel { site[a] as usize } else { own[a] });
                    region.voxel_before(beside, [0; 3]).is_some_and(|beside| {
                        body.voxel(beside).fill == 0.0 || !jumps(body.voxel(*own), body.voxel(beside))
                    })
                };
                (is_site && voxels.iter().any(is_own_matter))
                    .then(|| (channel * lattice.len + lattice.index(site.map(|x| x as usize)), weight))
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
        let own = body.voxel(voxels[0]);
        let is_cut = |voxel: &Voxel| voxel.fill < 0.99 || (region.scheme == Scheme::Staggered && jumps(own, voxel));
        if voxels_near(body, point, [0.5; 3]).any(|voxel| is_cut(body.voxel(voxel))) {
            warnings.push(warning!(
                ProbeNearSurface,
                "the probe at {point:?} is within half a voxel of a surface, where the normal field is inaccurate; \
                 move it one voxel further from there"
            ));
        }
        Ok(Self { voxels, weights })
    }

    pub(super) fn field(&self, body: &Body) -> [f64; 3] {
        axes(|channel| self.weights[channel].iter().map(|(index, weight)| weight * body.medium.field[*index]).sum())
    }

    /// Edges mix materials, so each gives the polarisation of the matter at the point.
    pub(super) fn polarisation(&self, state: &StepState) -> [f64; 3] {
        let (body, present) = (state.body, Present { state: *state, is_spline: false });
        let mean = |index: usize| {
            let each = self.voxels.iter().map(|voxel| body.in_matter(body.voxel(*voxel), index, &present));
            each.sum::<f64>() / self.voxels.len() as f64
        };
        axes(|channel| self.weights[channel].iter().map(|(index, weight)| weight * mean(*index)).sum())
    }
}
