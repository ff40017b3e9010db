//! Answers what matter is at a place, for one row of the grid at a time.

use super::surface::Node;
use crate::body::region::{Region, voxels_of};
use crate::geometry::Solid;
use crate::grid::{axes, norm};
use crate::scenario::Scenario;

/// Halvings of a quarter of an edge's square where a surface cuts it.
const DEPTH: u32 = 5;
/// Slices along an edge that crosses from one dielectric to another.
const SLICES: u32 = 16;

/// Matter, and the share of a quarter that it takes.
pub(super) type Tally = Vec<(i32, f64)>;

fn count(tally: &mut Tally, matter: i32, share: f64) {
    match tally.iter_mut().find(|(known, _)| *known == matter) {
        Some((_, sum)) => *sum += share,
        None if matter != 0 && share > 0.0 => tally.push((matter, share)),
        None => {}
    }
}

fn total(tally: &Tally) -> f64 {
    tally.iter().map(|(_, share)| share).sum()
}

struct Layer<'a> {
    solid: &'a Solid,
    matter: i32,
    /// The voxels of the user's grid within two of the solid.
    voxels: [[usize; 3]; 2],
}

pub(in crate::body) struct Scene<'a> {
    scenario: &'a Scenario,
    region: &'a Region,
    layers: Vec<Layer<'a>>,
    /// The layers near the present row and near the present site, lowest first.
    in_row: Vec<usize>,
    at_site: Vec<usize>,
}

impl<'a> Scene<'a> {
    pub(in crate::body) fn new(scenario: &'a Scenario, region: &'a Region) -> Self {
        let layer = |(solid, material): &'a (Solid, i32)| Layer {
            solid,
            matter: scenario.responding(*material),
            voxels: voxels_of(solid, &region.whole, 2.0),
        };
        Self {
            scenario,
            region,
            layers: scenario.solids.iter().map(layer).collect(),
            in_row: Vec::new(),
            at_site: Vec::new(),
        }
    }

    /// Sites must come in order, x fastest. Scenes of many small shapes then cost no more than those of few.
    pub(in crate::body) fn visit(&mut self, site: [usize; 3]) {
        let whole = self.region.in_whole(site);
        let is_near = |layer: &Layer, a: usize| (layer.voxels[0][a]..=layer.voxels[1][a]).contains(&whole[a]);
        if site[0] == 0 {
            self.in_row.clear();
            self.in_row.extend(
                (0..self.layers.len()).filter(|i| is_near(&self.layers[*i], 1) && is_near(&self.layers[*i], 2)),
            );
        }
        self.at_site.clear();
        self.at_site.extend(self.in_row.iter().filter(|i| is_near(&self.layers[**i], 0)));
    }

    fn near(&self) -> impl DoubleEndedIterator<Item = &Layer<'a>> {
        self.at_site.iter().map(|i| &self.layers[*i])
    }

    fn array_matter(&self, voxel: [usize; 3]) -> i32 {
        self.scenario.matter_of_voxel(self.region.whole_index(voxel))
    }

    /// A point on a surface, to rounding, is inside.
    fn tie(&self) -> f64 {
        1e-7 * self.region.grid.shortest_side()
    }

    pub(in crate::body) fn matter_at_centre(&self, voxel: [usize; 3]) -> i32 {
        let point = self.region.grid.position(voxel, [0.5; 3]);
        let top = self.near().rev().find(|layer| layer.solid.clearance(point) <= self.tie());
        top.map_or_else(|| self.array_matter(voxel), |layer| layer.matter)
    }

    /// What fills one voxel's quarter of the square through the middle of the edge that leaves `node` along `axis`.
    ///
    /// An edge that leaves the body through a flat face holds only the length that is inside. With the surface term,
    /// that makes a slab exact wherever its faces lie.
    pub(super) fn tally(&self, node: [usize; 3], axis: usize, voxel: [usize; 3], tally: &mut Tally) {
        let (grid, beneath) = (&self.region.grid, self.array_matter(voxel));
        let across = axes(|a| if voxel[a] == node[a] { 0.25 } else { -0.25 });
        let at = |along: f64| grid.position(node, axes(|a| if a == axis { along } else { across[a] }));
        let faces = self.near().filter_map(|layer| layer.solid.flat_faces(axis)).flatten();
        let mut cuts: Vec<f64> = faces
            .map(|face| (face - at(0.0)[axis]) / grid.voxel[axis])
            .filter(|cut| (1e-6..1.0 - 1e-6).contains(cut))
            .collect();
        tally.clear();
        if !cuts.is_empty() {
            cuts.extend([0.0, 1.0]);
            cuts.sort_by(f64::total_cmp);
            let pieces = || cuts.windows(2).map(|ends| (at(0.5 * (ends[0] + ends[1])), ends[1] - ends[0]));
            if pieces().any(|(middle, _)| self.uniform_matter(middle, [0.0; 3], beneath) == Some(0)) {
                return pieces().for_each(|(middle, length)| self.cover(middle, axis, 0, beneath, length, tally));
            }
        }
        if !self.tally_in_series(&at, axis, voxel, tally) {
            self.cover(at(0.5), axis, 0, beneath, 1.0, tally);
        }
    }

    /// Between two plain dielectrics there is no surface term, so the slices along an edge add in series: each counts
    /// by the field that it takes, `1/ε`. Returns false, with an empty tally, anywhere else.
    fn tally_in_series(&self, at: &dyn Fn(f64) -> [f64; 3], axis: usize, voxel: [usize; 3], tally: &mut Tally) -> bool {
        let (beneath, side) = (self.array_matter(voxel), self.region.grid.voxel[0]);
        let mut matters = self.near().map(|layer| layer.matter).chain([beneath]).filter(|matter| *matter != 0);
        let (first, extent) = (matters.next(), axes(|a| if a == axis { 0.5 * side } else { 0.25 * side }));
        if matters.all(|matter| Some(matter) == first) || self.uniform_matter(at(0.5), extent, beneath).is_some() {
            return false;
        }
        let is_plain = |matter: i32| self.scenario.material(matter).is_none_or(|material| !material.is_dispersive());
        let permittivity = |matter| 1.0 + self.scenario.instant_susceptibility(matter, self.region.whole_index(voxel));
        let mut slice = Tally::new();
        for along in (0..SLICES).map(|index| (f64::from(index) + 0.5) / f64::from(SLICES)) {
            slice.clear();
            self.cover(at(along), axis, 0, beneath, 1.0, &mut slice);
            if total(&slice) < 1.0 - 1e-9 || !slice.iter().all(|(matter, _)| is_plain(*matter)) {
                tally.clear();
                return false;
            }
            let mean: f64 = slice.iter().map(|(matter, share)| share * permittivity(*matter)).sum();
            slice.iter().for_each(|(matter, share)| count(tally, *matter, share / mean));
        }
        let whole = total(tally);
        tally.iter_mut().for_each(|(_, share)| *share /= whole);
        true
    }

    /// Adds a square that takes `share` of the quarter, and is halved `level` times.
    fn cover(&self, centre: [f64; 3], axis: usize, level: u32, beneath: i32, share: f64, tally: &mut Tally) {
        let half = 0.25 * self.region.grid.voxel[0] / f64::from(1 << level);
        let extent = axes(|a| if level == DEPTH || a == axis { 0.0 } else { half });
        let Some(matter) = self.uniform_matter(centre, extent, beneath) else {
            for corner in 0..4 {
                let mut child = centre;
                child[(axis + 1) % 3] += half * (f64::from(corner % 2) - 0.5);
                child[(axis + 2) % 3] += half * (f64::from(corner / 2) - 0.5);
                self.cover(child, axis, level + 1, beneath, 0.25 * share, tally);
            }
            return;
        };
        count(tally, matter, share);
    }

    /// The matter within `extent` of a point along each axis, or `None` if a surface may pass there.
    fn uniform_matter(&self, point: [f64; 3], extent: [f64; 3], beneath: i32) -> Option<i32> {
        for layer in self.near().rev() {
            // How far outside the solid the furthest and the nearest place can be. For a box that is known exactly,
            // which spares the halving of every square that only touches a face.
            let [furthest, nearest] = match layer.solid.slabs(point) {
                Some(slabs) => [1.0, -1.0].map(|side| {
                    let beyond = |a: usize| slabs[a][0] + side * (extent[a] - 2.0 * self.tie()).max(0.0);
                    beyond(0).max(beyond(1)).max(beyond(2))
                }),
                None => {
                    let clearance = layer.solid.clearance(point);
                    [clearance + norm(extent), clearance - norm(extent)]
                }
            };
            if furthest <= self.tie() {
                return Some(layer.matter);
            } else if nearest < self.tie() {
                return None;
            }
        }
        Some(beneath)
    }

    /// Where a node lies against the union of all bodies.
    pub(super) fn surface(&self, node: [usize; 3]) -> Node {
        let Region { grid, .. } = self.region;
        let voxels = crate::grid::points([2; 3]).filter_map(|back| self.region.voxel_before(node, back));
        let filled = voxels.filter(|voxel| self.array_matter(*voxel) != 0).count();
        let flat = |distance| Node { distance, is_flat: true, slabs: None };
        let mut nearest = flat(if filled == 0 { 2.0 } else { -f64::from(filled == 8) });
        let (point, side) = (grid.position(node, [0.0; 3]), grid.voxel[0]);
        for Layer { solid, matter, .. } in self.near() {
            let distance = solid.first_distance(point) / side;
            if *matter != 0 && distance < nearest.distance {
                let slabs = solid.slabs(point).map(|slabs| slabs.map(|slab| slab.map(|length| length / side)));
                nearest = Node { distance, is_flat: solid.is_flat_near(point), slabs };
            } else if *matter == 0 && -distance > nearest.distance {
                nearest = Node { distance: -distance.max(-2.0), is_flat: solid.is_flat_near(point), slabs: None };
            }
        }
        // The grid's own faces cut off what reaches beyond them.
        let depth = (0..3).map(|a| node[a].min(grid.shape[a] - node[a]) as f64).fold(f64::MAX, f64::min);
        if nearest.distance < -depth - 1e-6 { flat(-depth) } else { nearest }
    }
}
