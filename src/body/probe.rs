//! The unknowns that tell the field and the polarisation at a point in the body.

use super::field::{Weights, normalised};
use super::share::Polarisation;
use super::{Body, Voxel};
use crate::grid::{axes, difference, points};

/// A point this many voxels from a boundary is on it.
const ON_BOUNDARY: f64 = 1e-6;

/// Voxels give the one that holds the point, or on a boundary the mean of the filled ones that meet there. Edges give
/// each component from the eight nearest that carry an unknown, but never across a face at which that component jumps.
#[derive(Clone)]
pub(crate) struct Reading {
    /// The filled voxels that touch the point.
    voxels: Vec<[usize; 3]>,
    /// Per channel: sites, with weights that sum to 1; and the slots whose fields give that of the matter there.
    sites: [Vec<([usize; 3], f64)>; 3],
    fields: [Weights; 3],
}

/// Whether the normal field jumps between two voxels by more than a graded material would make it.
fn jumps(a: &Voxel, b: &Voxel) -> bool {
    let differ = |a: f64, b: f64| a.max(b) > 1.25 * a.min(b);
    differ(1.0 + a.instant, 1.0 + b.instant) || differ(a.lagging, b.lagging)
}

impl Body {
    /// The voxels that hold matter within `margin` voxels of a point, along each axis.
    pub(crate) fn voxels_near(&self, point: [f64; 3], margin: [f64; 3]) -> impl Iterator<Item = [usize; 3]> {
        let (grid, place) = (&self.region.grid, self.region.grid.coordinates(point));
        let low = axes(|a| (place[a] - margin[a]) as usize);
        let span =
            axes(|a| (((place[a] + margin[a]).floor() + 1.0) as usize).min(grid.shape[a]).saturating_sub(low[a]));
        points(span).map(move |offset| axes(|a| low[a] + offset[a])).filter(|voxel| self.voxel(*voxel).fill > 0.0)
    }

    /// The edges along an axis around a point, with their trilinear weights.
    fn edges_around(&self, point: [f64; 3], axis: usize, voxels: &[[usize; 3]]) -> Vec<([usize; 3], f64)> {
        let place = difference(self.region.grid.coordinates(point), self.region.shift(axis));
        let corner = |corner: [usize; 3]| {
            let site = axes(|a| place[a].floor() + corner[a] as f64);
            let is_site = (0..3).all(|a| site[a] >= 0.0 && site[a] < self.lattice.shape[a] as f64);
            let weight = (0..3).map(|a| (1.0 - (place[a] - site[a]).abs()).max(ON_BOUNDARY * ON_BOUNDARY)).product();
            let is_own_matter = |own: &[usize; 3]| {
                let beside = axes(|a| if a == axis { site[a] as usize } else { own[a] });
                let beside = self.region.voxel_before(beside, [0; 3]).map(|beside| self.voxel(beside));
                beside.is_some_and(|beside| beside.fill == 0.0 || !jumps(self.voxel(*own), beside))
            };
            (is_site && voxels.iter().any(is_own_matter)).then(|| (site.map(|x| x as usize), weight))
        };
        let edges = points([2; 3]).filter_map(corner);
        edges.filter(|(site, _)| self.medium.softness[self.slot(*site, axis)] > 0.0).collect()
    }

    /// `None` for a point that is not in the body.
    pub(crate) fn reading(&self, point: [f64; 3]) -> Option<Reading> {
        let voxels: Vec<_> = self.voxels_near(point, [ON_BOUNDARY; 3]).collect();
        let matter = self.voxel(*voxels.first()?).matter;
        let (mut sites, mut fields) = (axes(|_| Vec::new()), axes(|_| Weights::new()));
        for axis in 0..3 {
            let Some(network) = &self.network else {
                sites[axis] = normalised(voxels.iter().map(|voxel| (*voxel, 1.0)).collect());
                fields[axis] = sites[axis].iter().map(|(site, weight)| (self.slot(*site, axis), *weight)).collect();
                continue;
            };
            let mut edges = self.edges_around(point, axis, &voxels);
            let is_one_matter = !network.is_blocky && voxels.iter().all(|voxel| self.voxel(*voxel).matter == matter);
            let trust = |site| network.trust(network.edge(site, axis), matter);
            let matter = (is_one_matter && edges.iter().any(|(site, _)| trust(*site) > 0.0)).then_some(matter);
            edges.iter_mut().filter(|_| matter.is_some()).for_each(|(site, weight)| *weight *= trust(*site));
            sites[axis] = normalised(edges);
            for (site, weight) in &sites[axis] {
                network.add_field(network.edge(*site, axis), matter, *weight, &mut fields[axis]);
            }
            fields[axis].iter_mut().for_each(|(index, _)| *index = self.slots[*index] as usize);
        }
        // A diagonal material may not respond along some axis.
        let responds = |axis: usize| matter <= 0 || self.responses[matter as usize][axis] != [0.0; 2];
        (0..3).all(|axis| !sites[axis].is_empty() || !responds(axis)).then_some(Reading { voxels, sites, fields })
    }
}

impl Reading {
    /// Whether the point is within half a voxel of a surface that blurs what is read.
    pub(crate) fn is_near_surface(&self, body: &Body, point: [f64; 3]) -> bool {
        let is_cut =
            |voxel: &Voxel| voxel.fill < 0.99 || (body.network.is_some() && jumps(body.voxel(self.voxels[0]), voxel));
        body.voxels_near(point, [0.5; 3]).any(|voxel| is_cut(body.voxel(voxel)))
    }

    pub(crate) fn field(&self, body: &Body) -> [f64; 3] {
        axes(|axis| self.fields[axis].iter().map(|(slot, weight)| weight * body.medium.own_field(*slot)).sum())
    }

    /// Edges mix materials, so each gives the polarisation of the matter at the point.
    pub(crate) fn polarisation(&self, body: &Body, of: &impl Polarisation<Value = f64>) -> [f64; 3] {
        axes(|axis| {
            let each = |site: [usize; 3]| {
                self.voxels.iter().map(move |voxel| body.in_matter(body.voxel(*voxel), site, axis, of))
            };
            let sum: f64 = self.sites[axis].iter().map(|(site, weight)| weight * each(*site).sum::<f64>()).sum();
            sum / self.voxels.len() as f64
        })
    }
}
