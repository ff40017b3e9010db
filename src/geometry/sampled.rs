//! A body given by its signed distance at the grid's nodes.

use std::sync::Arc;

use super::shape::beyond_faces;
use super::solid::Features;
use crate::error::{Result, error, require};
use crate::grid::{Grid, axes, difference, dot, flat_index, norm, point_at, points};

const FOR_A_MASK: &str =
    "give a mask as voxels or material numbers, with one value for each voxel, or give the body as a mesh";

#[derive(Clone, Debug)]
pub(crate) struct Sampled {
    /// The grid that the distances were given on.
    pub grid: Grid,
    /// As the user gave them.
    pub values: Arc<Vec<f64>>,
    /// What turned them into metres in release 1.0, and the factor that makes up for the surface's curvature.
    scale: f64,
    correction: f64,
    /// A bound on the gradient of [`Self::distance`].
    pub slope: f64,
    /// The first and last node of the voxels that the solid enters.
    pub nodes: [[usize; 3]; 2],
}

impl Sampled {
    pub(crate) fn new(values: Vec<f64>, grid: &Grid) -> Result<Self> {
        let shape = grid.nodes();
        if let Some(index) = values.iter().position(|value| value.is_nan() || value.abs() > 1e100) {
            let (node, value) = (point_at(shape, index), values[index]);
            return Err(error!(InvalidArgument, "the distance at node {node:?} is {value}; give finite metres"));
        }
        let (mut slopes, mut nodes) = ([0.0f64; 3], [shape, [0; 3]]);
        for (node, value) in points(shape).zip(&values) {
            for a in 0..3 {
                let next = values[flat_index(shape, beside(node, a, 1, grid))];
                slopes[a] = slopes[a].max((next - value).abs() / grid.voxel[a]);
                if *value < 0.0 {
                    nodes[0][a] = nodes[0][a].min(node[a].saturating_sub(1));
                    nodes[1][a] = nodes[1][a].max((node[a] + 1).min(grid.shape[a]));
                }
            }
        }
        let other = values.iter().find(|value| **value != values[0]);
        require!(
            nodes[0] != shape
                || other.is_none_or(|other| values.iter().any(|value| value != other && *value != values[0])),
            "the distance field takes only two values, so it is a mask, and distances are negative inside; {FOR_A_MASK}"
        );
        require!(nodes[0] != shape, "no distance is negative, so the body is empty; distances are negative inside");
        // The surface term needs true distances, so another unit or a level set is scaled to them.
        let is_near_one = |ratio: &f64| (0.8..=1.25).contains(ratio);
        let gradients = surface_gradients(&values, grid).filter(|[steeper, _]| !is_near_one(steeper));
        let scale = gradients.map_or(1.0, |[steeper, _]| steeper.recip());
        let correction = gradients.map(|[steeper, central]| steeper / central).filter(is_near_one).unwrap_or(1.0);
        let slope = 1.5 * (scale * norm(slopes)).max(1.0);
        Ok(Self { grid: *grid, values: Arc::new(values), scale, correction, slope, nodes })
    }

    /// Why the values are no distance, if they are not. A distance rises at the rate 1 within two voxels of the surface.
    pub(crate) fn fault(&self) -> Option<String> {
        let (grid, at) = (&self.grid, |node: [usize; 3]| self.values[flat_index(self.grid.nodes(), node)]);
        let (mut inward, mut steepest) = (Vec::new(), Vec::new());
        for node in points(grid.nodes()) {
            let is_across = |a: usize, step: isize| (at(beside(node, a, step, grid)) < 0.0) != (at(node) < 0.0);
            if (0..3).any(|a| [-2, -1, 1, 2].into_iter().any(|step| is_across(a, step))) {
                // At the ridges and round the curves of a true distance, the differences toward the surface are too
                // small and the larger ones too large. So the first prove a steep place, and the second a flat one.
                let side = if at(node) < 0.0 { -1.0 } else { 1.0 };
                let fall = |a: usize, step: isize| side * (at(node) - at(beside(node, a, step, grid))) / grid.voxel[a];
                inward.push(norm(axes(|a| fall(a, -1).max(fall(a, 1)).max(0.0))));
                steepest.push(norm(axes(|a| fall(a, -1).abs().max(fall(a, 1).abs()))));
            }
        }
        let [low, high] = [decile(steepest, 1)?, decile(inward, 9)?];
        if low < 0.2 * high {
            Some(format!(
                "it jumps at the surface and is nearly flat beside it, as a mask is, so results may be far off; {FOR_A_MASK}"
            ))
        } else {
            (low < 0.7 * high).then(|| format!(
                "its slope near the surface varies by a factor of {:.1}, where a distance's is constant, so results may \
                 be several per cent off; divide a smooth level set by the length of its gradient; {FOR_A_MASK}",
                high / low
            ))
        }
    }

    /// As release 1.0 took it, for a point on the grid.
    pub(super) fn first_distance(&self, point: [f64; 3]) -> f64 {
        self.scale * interpolate(&self.values, point, &self.grid)
    }

    /// The distance anywhere. The solid ends at the faces of its own grid.
    pub(super) fn distance(&self, point: [f64; 3]) -> f64 {
        let [low, high] = self.grid.corners();
        let within = |point: [f64; 3]| axes(|a| point[a].clamp(low[a], high[a]));
        let (nearest, beyond) = (within(point), beyond_faces(axes(|a| (low[a] - point[a]).max(point[a] - high[a]))));
        let distance = self.correction * self.first_distance(nearest);
        if beyond <= 0.0 || distance <= 0.0 {
            return distance.max(beyond);
        }
        // Beyond the grid, measure to the part of the surface that is nearest to the grid's face.
        let gradient = axes(|a| {
            let at = |side: f64| within(axes(|b| nearest[b] + f64::from(a == b) * side * self.grid.voxel[a]));
            (self.first_distance(at(0.1)) - self.first_distance(at(-0.1))) / (at(0.1)[a] - at(-0.1)[a])
        });
        let foot = within(axes(|a| nearest[a] - distance * gradient[a] / norm(gradient).max(1e-300)));
        norm(difference(point, foot)).max(distance.hypot(beyond))
    }

    /// Has the sign of the distance, and is never larger.
    pub(super) fn clearance(&self, point: [f64; 3]) -> f64 {
        let place = self.grid.coordinates(point);
        let is_on_grid = (0..3).all(|a| (-1e-6..=self.grid.shape[a] as f64 + 1e-6).contains(&place[a]));
        (if is_on_grid { self.first_distance(point) } else { self.distance(point) }) / self.slope
    }

    /// How many voxels the solid reaches beyond its grid.
    pub(super) fn overhang(&self) -> f64 {
        let grid = &self.grid;
        let on_faces = points(grid.nodes())
            .zip(self.values.iter())
            .filter(|(node, _)| (0..3).any(|a| node[a] == 0 || node[a] == grid.shape[a]));
        on_faces.map(|(_, value)| -value * self.scale / grid.longest_side()).fold(0.0, f64::max)
    }

    /// A bound on how far the solid reaches from a point.
    pub(super) fn farthest(&self, from: [f64; 3]) -> f64 {
        let inside = points(self.grid.nodes()).zip(self.values.iter()).filter(|(_, value)| **value < 0.0);
        let distances = inside.map(|(node, _)| norm(difference(self.grid.position(node, [0.0; 3]), from)));
        distances.fold(0.0, f64::max) + norm(self.grid.voxel)
    }

    /// A bound on the greatest coordinate of the solid along a unit vector.
    pub(super) fn extent(&self, direction: [f64; 3]) -> f64 {
        dot(self.grid.position(axes(|a| self.nodes[usize::from(direction[a] > 0.0)][a]), [0.0; 3]), direction)
    }

    /// Samples do not tell whether there are edges, so they are taken to be there.
    pub(super) fn features(&self) -> Features {
        let depth = -self.scale * self.values.iter().copied().fold(0.0, f64::min);
        let thickness = (2.0 * depth).max(self.grid.shortest_side());
        Features { thickness, radius: f64::INFINITY, has_edges: true, faces: Vec::new() }
    }
}

/// The next or the previous node along an axis, or the same one at the grid's face.
fn beside(node: [usize; 3], axis: usize, step: isize, grid: &Grid) -> [usize; 3] {
    axes(|a| if a == axis { node[a].saturating_add_signed(step).min(grid.shape[a]) } else { node[a] })
}

fn decile(mut values: Vec<f64>, tenths: usize) -> Option<f64> {
    values.sort_by(f64::total_cmp);
    values.get(values.len() * tenths / 10).copied()
}

/// The median gradient at the nodes just outside: from the steeper side along each axis, so that kinks do not count,
/// and from central differences, so that curvature does not.
fn surface_gradients(values: &[f64], grid: &Grid) -> Option<[f64; 2]> {
    let gradient = |(node, value): ([usize; 3], &f64)| {
        let nodes = axes(|a| [-1, 1].map(|step| beside(node, a, step, grid)));
        let pairs = nodes.map(|pair| pair.map(|node| values[flat_index(grid.nodes(), node)]));
        let steeper = axes(|a| (value - pairs[a][0].min(pairs[a][1])).max(0.0) / grid.voxel[a]);
        let span = |a: usize| (nodes[a][1][a] - nodes[a][0][a]) as f64 * grid.voxel[a];
        let central = axes(|a| (pairs[a][1] - pairs[a][0]) / span(a));
        pairs.as_flattened().iter().any(|value| *value < 0.0).then(|| (norm(steeper), norm(central)))
    };
    let outside = points(grid.nodes()).zip(values).filter(|(_, value)| **value >= 0.0);
    let (steeper, central) = outside.filter_map(gradient).filter(|(steeper, _)| steeper.is_normal()).unzip();
    Some([decile(steeper, 5)?, decile(central, 5)?])
}

/// Trilinear interpolation between the nodes, less its error from curvature, which would shrink every convex body.
fn interpolate(values: &[f64], point: [f64; 3], grid: &Grid) -> f64 {
    let (place, at) = (grid.coordinates(point), |node: [usize; 3]| values[flat_index(grid.nodes(), node)]);
    let voxel = axes(|a| (place[a].max(0.0) as usize).min(grid.shape[a] - 1));
    let inside = axes(|a| place[a] - voxel[a] as f64);
    let corner = |corner: [usize; 3]| {
        (0..3).map(|a| if corner[a] == 1 { inside[a] } else { 1.0 - inside[a] }).product::<f64>()
            * at(axes(|a| voxel[a] + corner[a]))
    };
    let sag = |axis: usize| {
        let [near, far] = [0, 1].map(|side| {
            let along = |shift: usize| {
                at(axes(|a| {
                    if a == axis { (voxel[a] + side).clamp(1, grid.shape[a] - 1) + shift - 1 } else { voxel[a] + side }
                }))
            };
            along(0) - 2.0 * along(1) + along(2)
        });
        // The smaller of two second differences, so that the kink at a corner of the body does not count.
        0.5 * inside[axis] * (1.0 - inside[axis]) * (near.min(far).max(0.0) + near.max(far).min(0.0))
    };
    points([2; 3]).map(corner).sum::<f64>() - (0..3).filter(|a| grid.shape[*a] > 1).map(sag).sum::<f64>()
}
