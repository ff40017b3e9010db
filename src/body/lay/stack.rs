//! The scenario's solids, each over those before it. Lengths are in voxels from the region's corner.

use crate::body::region::{Ground, Region, open_grid, overhang, voxels_of};
use crate::geometry::Solid;
use crate::grid::{Grid, axes, norm, points};
use crate::scenario::Scenario;

pub(super) type Point = [f64; 3];

/// Surfaces further than this from a node do not concern it.
pub(super) const REACH: f64 = 3.0;
/// Solids that come this near to each other touch.
pub(super) const TOUCH: f64 = 1e-3;
/// The part that stands for the voxel arrays, which lie beneath all solids.
pub(super) const ARRAYS: usize = 0;

enum Source<'a> {
    Arrays,
    Solid(&'a Solid),
    /// What lies beyond the user's grid, which cuts solids off.
    Beyond(Grid),
}

pub(super) struct Part<'a> {
    source: Source<'a>,
    /// 0 for a hole.
    pub matter: i32,
    /// The first and last node of the user's grid within reach.
    nodes: [[usize; 3]; 2],
    /// The voxels that it may enter, from the first to before the last.
    voxels: [[usize; 3]; 2],
}

pub(super) struct Stack<'a> {
    pub scenario: &'a Scenario,
    pub region: &'a Region,
    pub parts: Vec<Part<'a>>,
    /// The parts along the present row, highest first, each with its last clearance and where that was taken.
    in_row: Vec<(usize, f64, usize)>,
}

pub(super) fn moved(point: Point, direction: Point, length: f64) -> Point {
    axes(|a| point[a] + length * direction[a])
}

pub(super) fn along(point: Point, axis: usize, length: f64) -> Point {
    axes(|a| if a == axis { point[a] + length } else { point[a] })
}

/// The unit gradient, or zeros where there is none.
pub(super) fn normal(distance: impl Fn(Point) -> f64, point: Point) -> Point {
    let rise = axes(|a| distance(along(point, a, 1e-3)) - distance(along(point, a, -1e-3)));
    let length = norm(rise);
    rise.map(|rise| if length > 1e-9 { rise / length } else { 0.0 })
}

/// The signed distance from a box, given how far a point lies beyond each pair of its faces.
fn beyond_faces(beyond: Point) -> f64 {
    norm(beyond.map(|d| d.max(0.0))) + beyond.into_iter().fold(f64::MIN, f64::max).min(0.0)
}

impl<'a> Stack<'a> {
    pub(super) fn new(scenario: &'a Scenario, region: &'a Region) -> Self {
        let (whole, everywhere) = (&region.whole, [[0; 3], region.whole.shape]);
        let mut parts =
            vec![Part { source: Source::Arrays, matter: Scenario::ARRAY, nodes: everywhere, voxels: everywhere }];
        parts.extend(scenario.solids.iter().map(|(solid, material)| Part {
            source: Source::Solid(solid),
            matter: scenario.responding(*material),
            nodes: voxels_of(solid, whole, REACH),
            voxels: voxels_of(solid, whole, 0.0),
        }));
        if scenario.solids.iter().any(|(solid, material)| *material != 0 && overhang(scenario, solid) > TOUCH) {
            parts.push(Part {
                source: Source::Beyond(open_grid(scenario)),
                matter: 0,
                nodes: everywhere,
                voxels: everywhere,
            });
        }
        Self { scenario, region, parts, in_row: Vec::new() }
    }

    /// Lists the parts within reach of a node, lowest first. Returns whether a solid's surface is near enough to
    /// matter there. Nodes must come in order, x fastest; many small solids then cost no more than few.
    pub(super) fn visit(&mut self, node: [usize; 3], near: &mut Vec<usize>) -> bool {
        let (whole, mut in_row) = (self.region.in_whole(node), std::mem::take(&mut self.in_row));
        let is_near =
            |part: usize, a: usize| (self.parts[part].nodes[0][a]..=self.parts[part].nodes[1][a]).contains(&whole[a]);
        if node[0] == 0 {
            in_row.clear();
            let parts = (1..self.parts.len()).rev().filter(|part| is_near(*part, 1) && is_near(*part, 2));
            in_row.extend(parts.map(|part| (part, 0.0, 0)));
        }
        near.clear();
        let (mut is_covered, mut is_cut) = (false, false);
        for (part, clearance, at) in in_row.iter_mut().filter(|(part, ..)| is_near(*part, 0)) {
            if clearance.abs() - (node[0] - *at) as f64 <= REACH {
                (*clearance, *at) = (self.clearance(*part, node.map(|i| i as f64)), node[0]);
            }
            if *clearance <= REACH {
                near.push(*part);
                is_cut |= clearance.abs() < 2.0;
            }
            is_covered = *clearance < -REACH;
            if is_covered {
                break;
            }
        }
        if !is_covered && self.array_voxels(node).next().is_some() {
            near.push(ARRAYS);
        }
        near.reverse();
        self.in_row = in_row;
        is_cut
    }

    /// The highest part that holds the node last visited, and so all near it unless that node was cut.
    pub(super) fn holder(&self, near: &[usize]) -> usize {
        let holds = |(part, clearance, _): &&(usize, f64, usize)| *clearance < 0.0 && near.contains(part);
        self.in_row.iter().find(holds).map_or(ARRAYS, |(part, ..)| *part)
    }

    pub(super) fn array_matter(&self, voxel: [usize; 3]) -> i32 {
        self.scenario.matter_of_voxel(self.region.whole_index(voxel))
    }

    /// Those of a node's eight voxels that the arrays fill.
    pub(super) fn array_voxels(&self, node: [usize; 3]) -> impl Iterator<Item = [usize; 3]> {
        let has_arrays = self.scenario.permittivity.is_some() || self.scenario.material_numbers.is_some();
        let voxels =
            (0..8 * usize::from(has_arrays)).filter_map(move |i| self.region.voxel_before(node, axes(|a| i >> a & 1)));
        voxels.filter(|voxel| self.array_matter(*voxel) != 0)
    }

    /// Whether a part may enter a voxel of the region. Its tangent planes reach further.
    pub(super) fn enters(&self, part: usize, voxel: [usize; 3]) -> bool {
        let ([low, high], voxel) = (self.parts[part].voxels, self.region.in_whole(voxel));
        (0..3).all(|a| (low[a]..high[a]).contains(&voxel[a]))
    }

    pub(super) fn is_solid(&self, part: usize) -> bool {
        matches!(self.parts[part].source, Source::Solid(_))
    }

    /// A point, or its mirror image if it lies beneath the ground plane.
    pub(super) fn above_ground(&self, mut point: Point) -> Point {
        if let Some(Ground { axis, below }) = self.region.ground {
            point[axis] = point[axis].max(-2.0 * below as f64 - point[axis]);
        }
        point
    }

    pub(super) fn metres(&self, point: Point) -> [f64; 3] {
        self.region.grid.position([0; 3], point)
    }

    /// Has the sign of the distance, and is never larger.
    pub(super) fn clearance(&self, part: usize, point: Point) -> f64 {
        match self.parts[part].source {
            Source::Solid(solid) => solid.clearance(self.metres(self.above_ground(point))) / self.region.grid.voxel[0],
            _ => self.distance(part, point),
        }
    }

    pub(super) fn distance(&self, part: usize, point: Point) -> f64 {
        let (grid, point) = (&self.region.grid, self.above_ground(point));
        match self.parts[part].source {
            Source::Solid(solid) => solid.distance(self.metres(point)) / grid.voxel[0],
            Source::Beyond(open) => {
                let [low, high] =
                    [[0; 3], open.shape].map(|node| grid.coordinates(open.position(node, [0.0; 3])).map(f64::round));
                -beyond_faces(axes(|a| (low[a] - point[a]).max(point[a] - high[a])))
            }
            Source::Arrays => {
                // From the nearest filled and the nearest empty voxel, as far as one voxel.
                let (mut squares, own) = ([1.0f64; 2], axes(|a| point[a].floor()));
                let gaps = axes(|a| [(point[a] - own[a]).powi(2), 0.0, (own[a] + 1.0 - point[a]).powi(2)]);
                for step in points([3; 3]) {
                    let square = gaps[0][step[0]] + gaps[1][step[1]] + gaps[2][step[2]];
                    if square < squares[0].max(squares[1]) {
                        let voxel = axes(|a| own[a] + step[a] as f64 - 1.0);
                        let is_filled = (0..3).all(|a| voxel[a] >= 0.0 && voxel[a] < grid.shape[a] as f64)
                            && self.array_matter(axes(|a| voxel[a] as usize)) != 0;
                        squares[usize::from(is_filled)] = squares[usize::from(is_filled)].min(square);
                    }
                }
                squares[1].sqrt() - squares[0].sqrt()
            }
        }
    }

    /// The highest of some parts that holds a point. All are grown alike, which closes seams and opens flush holes.
    pub(super) fn top(&self, near: &[usize], point: Point) -> Option<usize> {
        near.iter().rev().copied().find(|part| self.distance(*part, point) <= TOUCH)
    }

    /// Has the sign of the distance from what shows of `members`, and is never larger.
    pub(super) fn bound(&self, near: &[usize], members: &[usize], point: Point) -> f64 {
        near.iter().skip_while(|part| !members.contains(part)).fold(f64::MAX, |bound, part| {
            let distance = self.distance(*part, point);
            if members.contains(part) { bound.min(distance) } else { bound.max(-distance) }
        })
    }
}
