//! Answers what matter is at a place, for one row of the grid at a time.

use super::region::{Region, voxels_of};
use crate::grid::axes;
use crate::scenario::{Scenario, Solid};

/// Halvings of a quarter of an edge's square where a surface cuts it.
const DEPTH: u32 = 5;
/// The count of a quarter that is full.
pub(crate) const FULL: u16 = 1 << (2 * DEPTH);

/// Matter, and how many of [`FULL`] parts it takes.
pub(super) type Tally = Vec<(i32, u16)>;

struct Layer<'a> {
    solid: &'a Solid,
    matter: i32,
    /// The voxels of the user's grid within two of the solid.
    voxels: [[usize; 3]; 2],
}

pub(super) struct Scene<'a> {
    scenario: &'a Scenario,
    region: &'a Region,
    layers: Vec<Layer<'a>>,
    /// The layers near the present row and near the present site, lowest first.
    in_row: Vec<usize>,
    at_site: Vec<usize>,
}

impl<'a> Scene<'a> {
    pub(super) fn new(scenario: &'a Scenario, region: &'a Region) -> Self {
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
    pub(super) fn visit(&mut self, site: [usize; 3]) {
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

    pub(super) fn matter_at_centre(&self, voxel: [usize; 3]) -> i32 {
        let point = self.region.grid.position(voxel, [0.5; 3]);
        let top = self.near().rev().find(|layer| layer.solid.clearance(point, &self.region.whole) <= self.tie());
        top.map_or_else(|| self.array_matter(voxel), |layer| layer.matter)
    }

    /// What fills one voxel's quarter of the square through the middle of the edge that leaves `node` along `axis`.
    pub(super) fn tally(&self, node: [usize; 3], axis: usize, voxel: [usize; 3], tally: &mut Tally) {
        let shift = axes(|a| match (a == axis, voxel[a] == node[a]) {
            (true, _) => 0.5,
            (false, ahead) => {
                if ahead {
                    0.25
                } else {
                    -0.25
                }
            }
        });
        tally.clear();
        self.cover(self.region.grid.position(node, shift), axis, 0, self.array_matter(voxel), tally);
    }

    fn cover(&self, centre: [f64; 3], axis: usize, level: u32, beneath: i32, tally: &mut Tally) {
        let half = 0.25 * self.region.grid.voxel[0] / f64::from(1 << level);
        let radius = if level == DEPTH { 0.0 } else { std::f64::consts::SQRT_2 * half };
        let Some(matter) = self.uniform_matter(centre, axis, radius, beneath) else {
            for corner in 0..4 {
                let mut child = centre;
                child[(axis + 1) % 3] += half * (f64::from(corner % 2) - 0.5);
                child[(axis + 2) % 3] += half * (f64::from(corner / 2) - 0.5);
                self.cover(child, axis, level + 1, beneath, tally);
            }
            return;
        };
        match tally.iter_mut().find(|(known, _)| *known == matter) {
            Some((_, count)) => *count += FULL >> (2 * level),
            None if matter != 0 => tally.push((matter, FULL >> (2 * level))),
            None => {}
        }
    }

    /// The matter within `radius` of a point on an edge's square, or `None` if a surface may pass there.
    fn uniform_matter(&self, point: [f64; 3], axis: usize, radius: f64, beneath: i32) -> Option<i32> {
        let top = |grown: bool| {
            for layer in self.near().rev() {
                let mut point = point;
                if let Some(middle) = layer.solid.flat_middle(axis).filter(|_| grown) {
                    // Solids are tried at the edge's innermost end, and holes at its outermost.
                    let (towards, most) = (middle - point[axis], 0.499 * self.region.grid.voxel[0]);
                    point[axis] += if layer.matter == 0 { -most.copysign(towards) } else { towards.clamp(-most, most) };
                }
                let clearance = layer.solid.clearance(point, &self.region.whole) - self.tie();
                if clearance <= -radius {
                    return Some(layer.matter);
                } else if clearance < radius {
                    return None;
                }
            }
            Some(beneath)
        };
        // An edge that pierces a flat face carries that face's charge however little of it is inside.
        match top(false)? {
            0 if self.near().any(|layer| layer.solid.flat_middle(axis).is_some()) => top(true),
            matter => Some(matter),
        }
    }

    /// A node's signed distance from the union of all bodies, in voxels and up to 2, and whether the nearest surface
    /// is a flat face along the grid.
    pub(super) fn surface(&self, node: [usize; 3]) -> (f64, bool) {
        let Region { grid, whole, .. } = self.region;
        let filled = crate::grid::points([2; 3])
            .filter_map(|back| self.region.voxel_before(node, back))
            .filter(|voxel| self.array_matter(*voxel) != 0)
            .count();
        let mut nearest = (if filled == 0 { 2.0 } else { -f64::from(filled == 8) }, true);
        let point = grid.position(node, [0.0; 3]);
        for layer in self.near() {
            let distance = layer.solid.distance(point, whole) / grid.voxel[0];
            if layer.matter != 0 && distance < nearest.0 {
                nearest = (distance, layer.solid.is_flat_near(point));
            } else if layer.matter == 0 && -distance > nearest.0 {
                nearest = (-distance.max(-2.0), layer.solid.is_flat_near(point));
            }
        }
        // The grid's own faces cut off what reaches beyond them.
        let on_boundary = (0..3).any(|a| node[a] == 0 || node[a] == grid.shape[a]);
        if on_boundary && nearest.0 < -1e-6 { (0.0, true) } else { nearest }
    }
}
