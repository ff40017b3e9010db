//! A hierarchy of triangles that finds distances and winding numbers in logarithmic time.

use std::f64::consts::PI;
use std::ops::Range;

use crate::geometry::{around, union};
use crate::grid::{axes, cross, difference, dot, norm, points};

const LEAF: usize = 4;
/// A node counts as one dipole from this many of its radii away, which leaves about 0.01 in a winding number.
const FAR: f64 = 2.5;

/// Its corners run anticlockwise when seen from outside.
#[derive(Clone, Copy, Debug)]
pub(super) struct Triangle {
    pub corners: [[f64; 3]; 3],
    /// It has matter on both sides or on neither, so it counts for the winding number but is no surface.
    pub is_hidden: bool,
}

impl Triangle {
    pub(super) fn new(corners: [[f64; 3]; 3]) -> Self {
        Self { corners, is_hidden: false }
    }

    /// The outward normal, times the area.
    pub(super) fn normal(&self) -> [f64; 3] {
        let [a, b, c] = self.corners;
        cross(difference(b, a), difference(c, a)).map(|x| 0.5 * x)
    }

    pub(super) fn area(&self) -> f64 {
        norm(self.normal())
    }

    pub(super) fn at(&self, weights: [f64; 3]) -> [f64; 3] {
        axes(|a| dot(self.corners.map(|corner| corner[a]), weights))
    }

    fn seen_from(&self, point: [f64; 3]) -> [[f64; 3]; 3] {
        axes(|i| difference(self.corners[i], point))
    }

    fn squared_distance(&self, point: [f64; 3]) -> f64 {
        let corners = self.seen_from(point);
        let sides = axes(|i| difference(corners[(i + 1) % 3], corners[i]));
        let normal = cross(sides[0], sides[1]);
        // The nearest point is on a side that the point lies beyond, or else on the face.
        let beyond = (0..3).filter(|i| dot(cross(corners[*i], sides[*i]), normal) <= 0.0);
        let from_side = |i: usize| {
            let along = (-dot(corners[i], sides[i]) / dot(sides[i], sides[i]).max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
            let offset = axes(|a| corners[i][a] + along * sides[i][a]);
            dot(offset, offset)
        };
        beyond.map(from_side).reduce(f64::min).unwrap_or_else(|| dot(corners[0], normal).powi(2) / dot(normal, normal))
    }

    /// By Van Oosterom and Strackee's formula.
    fn solid_angle(&self, point: [f64; 3]) -> f64 {
        let [a, b, c] = self.seen_from(point);
        let [p, q, r] = [a, b, c].map(norm);
        2.0 * dot(a, cross(b, c)).atan2(p * q * r + dot(a, b) * r + dot(b, c) * p + dot(c, a) * q)
    }

    /// 1 if the ray from a point along +x leaves through the triangle, −1 if it enters, and else 0.
    fn crossing(&self, point: [f64; 3]) -> f64 {
        // The signs are exact, and ties go as for a ray that is moved a little, so none slips between two triangles.
        let side = |p: [f64; 3], q: [f64; 3]| {
            let (left, right) = (p[1] * q[2], p[2] * q[1]);
            if left != right {
                return left - right;
            }
            let rounding = p[1].mul_add(q[2], -left) - p[2].mul_add(q[1], -right);
            [rounding, p[2] - q[2], q[1] - p[1]].into_iter().find(|x| *x != 0.0).unwrap_or(0.0)
        };
        let [a, b, c] = self.seen_from(point);
        if (a[1] > 0.0 && b[1] > 0.0 && c[1] > 0.0) || (a[1] < 0.0 && b[1] < 0.0 && c[1] < 0.0) {
            return 0.0;
        }
        let sides = [side(b, c), side(c, a), side(a, b)];
        let sign = sides[0].signum();
        if sides.iter().all(|side| side * sign > 0.0) && dot(a, cross(b, c)) * sign > 0.0 { sign } else { 0.0 }
    }
}

/// Triangles within a box, and within a disc. The disc fits a smooth patch to second order, which the box does not.
#[derive(Debug)]
struct Node {
    bounds: [[f64; 3]; 2],
    centre: [f64; 3],
    /// The direction and the length of the triangles' summed normals.
    normal: [f64; 3],
    area: f64,
    radius: f64,
    /// The least and the greatest height over the centre.
    heights: [f64; 2],
    triangles: Range<usize>,
    /// The second child, or 0 in a leaf. The first follows its parent.
    second: usize,
}

impl Node {
    /// A lower bound on the squared distance of the triangles, which is rough if it is above `enough`.
    #[inline(always)]
    fn squared_distance(&self, point: [f64; 3], enough: f64) -> f64 {
        // One instruction, unlike `f64::max`, which must handle NaN.
        let max = |a: f64, b: f64| if a > b { a } else { b };
        let beyond = axes(|a| max(max(self.bounds[0][a] - point[a], point[a] - self.bounds[1][a]), 0.0));
        if dot(beyond, beyond) > enough {
            return dot(beyond, beyond);
        }
        let offset = difference(point, self.centre);
        let height = dot(offset, self.normal);
        let across = max(max(dot(offset, offset) - height * height, 0.0).sqrt() - self.radius, 0.0);
        let along = max(max(self.heights[0] - height, height - self.heights[1]), 0.0);
        max(dot(beyond, beyond), across * across + along * along)
    }
}

#[derive(Debug)]
pub(super) struct Tree {
    /// Only their flags may change.
    pub triangles: Vec<Triangle>,
    nodes: Vec<Node>,
}

impl Tree {
    /// There must be at least one triangle.
    pub(super) fn new(triangles: Vec<Triangle>) -> Self {
        let mut tree = Self { triangles, nodes: Vec::new() };
        tree.build(0..tree.triangles.len());
        tree
    }

    fn build(&mut self, range: Range<usize>) {
        let (index, triangles) = (self.nodes.len(), &mut self.triangles[range.clone()]);
        let (mut bounds, mut normal, mut sum) = (around(triangles[0].corners), [0.0; 3], [0.0; 3]);
        let mut weight = 0.0;
        for triangle in triangles.iter() {
            let (own, centroid) = (triangle.normal(), triangle.at([1.0 / 3.0; 3]));
            let area = norm(own).max(1e-150);
            bounds = union(bounds, around(triangle.corners));
            (normal, sum) = (axes(|a| normal[a] + own[a]), axes(|a| sum[a] + area * centroid[a]));
            weight += area;
        }
        let (centre, area) = (sum.map(|x| x / weight), norm(normal));
        let normal = if area > 0.0 { normal.map(|x| x / area) } else { [1.0, 0.0, 0.0] };
        let (mut squared, mut heights) = (0.0f64, [f64::MAX, f64::MIN]);
        for offset in triangles.iter().flat_map(|triangle| triangle.seen_from(centre)) {
            let height = dot(offset, normal);
            squared = squared.max(dot(offset, offset));
            heights = [heights[0].min(height), heights[1].max(height)];
        }
        let radius = squared.sqrt();
        self.nodes.push(Node { bounds, centre, normal, area, radius, heights, triangles: range.clone(), second: 0 });
        if triangles.len() > LEAF {
            // Along the axis on which the centroids of a sample spread most, since slivers may all span the longest.
            let sample = triangles.iter().step_by((triangles.len() / 32) | 1);
            let [low, high] = around(sample.map(|triangle| triangle.at([1.0; 3])));
            let axis = (0..3).max_by(|a, b| (high[*a] - low[*a]).total_cmp(&(high[*b] - low[*b]))).unwrap_or(0);
            let key = |triangle: &Triangle| triangle.corners.iter().map(|corner| corner[axis]).sum::<f64>();
            let half = triangles.len() / 2;
            triangles.select_nth_unstable_by(half, |p, q| key(p).total_cmp(&key(q)));
            self.build(range.start..range.start + half);
            self.nodes[index].second = self.nodes.len();
            self.build(range.start + half..range.end);
        }
    }

    pub(super) fn bounds(&self) -> [[f64; 3]; 2] {
        self.nodes[0].bounds
    }

    /// The lesser of `best` and the squared distance of the triangles that are not hidden.
    pub(super) fn squared_distance(&self, point: [f64; 3], best: f64) -> f64 {
        self.nearest(0, point, best)
    }

    fn nearest(&self, index: usize, point: [f64; 3], mut best: f64) -> f64 {
        let node = &self.nodes[index];
        if node.second == 0 {
            let shown = self.triangles[node.triangles.clone()].iter().filter(|triangle| !triangle.is_hidden);
            return shown.map(|triangle| triangle.squared_distance(point)).fold(best, f64::min);
        }
        let first = (self.nodes[index + 1].squared_distance(point, best), index + 1);
        let second = (self.nodes[node.second].squared_distance(point, best), node.second);
        for (bound, child) in if first.0 <= second.0 { [first, second] } else { [second, first] } {
            // The slack spares a visit to every triangle from the middle of a fine sphere.
            if bound < best * (1.0 - 1e-5) {
                best = self.nearest(child, point, best);
            }
        }
        best
    }

    /// The greatest value that a convex function takes on the triangles.
    pub(super) fn greatest(&self, value: &impl Fn([f64; 3]) -> f64) -> f64 {
        let bound = |index: usize| {
            let corners = points([2; 3]).map(|corner| axes(|a| self.nodes[index].bounds[corner[a]][a]));
            (corners.map(value).fold(f64::MIN, f64::max), index)
        };
        let (mut best, mut pending) = (f64::MIN, vec![bound(0)]);
        while let Some((most, index)) = pending.pop() {
            let node = &self.nodes[index];
            if most > best && node.second == 0 {
                let corners = self.triangles[node.triangles.clone()].iter().flat_map(|triangle| triangle.corners);
                best = corners.map(value).fold(best, f64::max);
            } else if most > best {
                let [first, second] = [index + 1, node.second].map(bound);
                pending.extend(if first.0 < second.0 { [first, second] } else { [second, first] });
            }
        }
        best
    }

    /// Sums `near` over the triangles, except in nodes for which `far` answers.
    fn sum(&self, index: usize, far: &impl Fn(&Node) -> Option<f64>, near: &impl Fn(&Triangle) -> f64) -> f64 {
        let node = &self.nodes[index];
        far(node).unwrap_or_else(|| match node.second {
            0 => self.triangles[node.triangles.clone()].iter().map(near).sum(),
            second => self.sum(index + 1, far, near) + self.sum(second, far, near),
        })
    }

    /// The solid angle of the triangles over 4π: 1 within a closed surface, 0 outside, and between them near a hole.
    pub(super) fn winding(&self, point: [f64; 3]) -> f64 {
        let dipole = |node: &Node| {
            let (offset, distance) = (difference(node.centre, point), norm(difference(node.centre, point)));
            (distance > FAR * node.radius).then(|| node.area * dot(node.normal, offset) / distance.powi(3))
        };
        self.sum(0, &dipole, &|triangle| triangle.solid_angle(point)) / (4.0 * PI)
    }

    /// The signed crossings of one ray. Over a closed surface they add up to its winding number, at far less cost.
    pub(super) fn crossings(&self, point: [f64; 3]) -> f64 {
        let missed = |Node { bounds: [low, high], .. }: &Node| {
            let misses = |a: usize| (point[a] < low[a]) | (point[a] > high[a]);
            ((point[0] > high[0]) | misses(1) | misses(2)).then_some(0.0)
        };
        self.sum(0, &missed, &|triangle| triangle.crossing(point))
    }
}
