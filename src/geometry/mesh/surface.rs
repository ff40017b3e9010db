//! One shell, turned outward and with its holes covered, as the boundary of what it winds round.

use super::shells::{Rim, Shell};
use super::tree::{Tree, Triangle};
use crate::geometry::around;
use crate::grid::{axes, difference, dot, norm};

/// Triangles that are tried, to judge a whole surface.
const SAMPLES: usize = 200;
/// Up to this many triangles, each is tried for lying within the solid, as where a surface runs through itself.
const FEW_TRIANGLES: usize = 20_000;
const MOST_HOLES: usize = 10_000;
const CENTROID: [f64; 3] = [1.0 / 3.0; 3];

#[derive(Debug)]
pub(super) struct Surface {
    /// The shell's own triangles, and then the covers of its holes if it has any.
    pub trees: Vec<Tree>,
    is_closed: bool,
    /// How far from a triangle its two sides are probed.
    skin: f64,
    pub volume: f64,
    pub area: f64,
    /// The share of the area that is missing, or that has no clear inside and outside.
    pub openness: f64,
    /// Whether it faced outward as it was given, unless it was wound both ways.
    pub faced_outward: Option<bool>,
    pub has_edges: bool,
}

pub(super) fn area_of(triangles: &[Triangle]) -> f64 {
    triangles.iter().map(Triangle::area).sum()
}

/// Triangles at even steps of the summed area.
fn sample(triangles: &[Triangle], count: usize) -> impl Iterator<Item = &Triangle> {
    let (step, mut sum) = (area_of(triangles) / count as f64, 0.5);
    triangles.iter().flat_map(move |triangle| {
        let before = sum as usize;
        sum += triangle.area() / step;
        std::iter::repeat_n(triangle, (sum as usize).saturating_sub(before))
    })
}

/// The fan from a rim to its middle.
fn cover(rim: &Rim) -> Vec<Triangle> {
    let middle = axes(|a| rim.iter().map(|[from, _]| from[a]).sum::<f64>() / rim.len() as f64);
    rim.iter().map(|[from, to]| Triangle::new([*to, *from, middle])).collect()
}

impl Surface {
    pub(super) fn new(mut shell: Shell) -> Self {
        let [low, high] = around(shell.triangles.iter().flat_map(|triangle| triangle.corners));
        let volume_of = |triangles: &[Triangle]| -> f64 {
            let centre = axes(|a| 0.5 * (low[a] + high[a]));
            triangles.iter().map(|triangle| dot(difference(triangle.corners[0], centre), triangle.normal()) / 3.0).sum()
        };
        let volume = volume_of(&shell.triangles);
        if volume < 0.0 {
            shell.triangles.iter_mut().for_each(|triangle| triangle.corners.reverse());
            shell.rims.iter_mut().flatten().for_each(|edge| edge.reverse());
        }
        let (size, area) = (norm(difference(high, low)), area_of(&shell.triangles));
        let mut surface = Self {
            trees: vec![Tree::new(shell.triangles)],
            is_closed: shell.rims.is_empty(),
            skin: 1e-5 * size,
            volume: volume.abs(),
            area,
            openness: 1.0,
            faced_outward: (!shell.was_mixed).then_some(volume > 0.0),
            has_edges: shell.has_edges,
        };
        // Triangles that criss-cross the whole box would defeat the tree, and are no body's surface.
        if area > 300.0 * size * size {
            return surface;
        }

        // Across a hole the winding number is about ½. A seam needs no cover: there it is already whole.
        let is_hole = |fan: &Vec<Triangle>| {
            let sides = sample(fan, 9).map(|triangle| surface.sides(triangle, CENTROID));
            sides.filter(|sides| sides.iter().all(|winding| (0.1..0.9).contains(winding))).count() > 4
        };
        let covers: Vec<_> = shell.rims.iter().take(MOST_HOLES).map(cover).filter(is_hole).collect();
        surface.is_closed = covers.len() == shell.rims.len();
        let covers = covers.concat();
        let missing = area_of(&covers);
        surface.volume += volume_of(&covers);
        surface.area += missing;
        surface.trees.extend((!covers.is_empty()).then(|| Tree::new(covers)));

        // A wall within the solid has matter on both sides, and a fin on neither.
        let sides = sample(&surface.trees[0].triangles, SAMPLES).map(|triangle| surface.sides(triangle, CENTROID));
        let is_clear = |[inner, outer]: &[f64; 2]| *inner > 0.8 && !(0.2..0.8).contains(outer) && *outer > -0.2;
        let clear = sides.filter(is_clear).count() as f64 / SAMPLES as f64;
        surface.openness = 1.0 - clear * area / surface.area;
        if surface.is_solid(size) {
            for tree in 0..surface.trees.len() {
                if surface.trees[tree].triangles.len() <= FEW_TRIANGLES || (shell.branches && surface.is_closed) {
                    surface.hide_walls(tree);
                }
            }
        } else {
            surface.openness = surface.openness.max(Self::MOST_OPENNESS);
        }
        surface
    }

    /// A box that lacks a face is below this, and a bowl is above it.
    pub(super) const MOST_OPENNESS: f64 = 0.3;

    fn is_solid(&self, size: f64) -> bool {
        self.openness < Self::MOST_OPENNESS && self.volume > 1e-7 * size * self.area
    }

    fn hide_walls(&mut self, tree: usize) {
        for index in 0..self.trees[tree].triangles.len() {
            let triangle = &self.trees[tree].triangles[index];
            let places = [CENTROID, [0.9, 0.05, 0.05], [0.05, 0.9, 0.05], [0.05, 0.05, 0.9]];
            let is_shown = |place| matches!(self.sides(triangle, place), [inner, outer] if inner > 0.5 && outer <= 0.5);
            self.trees[tree].triangles[index].is_hidden = !places.into_iter().any(is_shown);
        }
    }

    /// The winding numbers just behind a place on a triangle, and just in front of it.
    fn sides(&self, triangle: &Triangle, weights: [f64; 3]) -> [f64; 2] {
        let (point, normal) = (triangle.at(weights), triangle.normal());
        let step = self.skin / norm(normal).max(1e-150);
        [-step, step].map(|step| self.winding(axes(|a| point[a] + step * normal[a])))
    }

    fn winding(&self, point: [f64; 3]) -> f64 {
        self.trees.iter().map(|tree| if self.is_closed { tree.crossings(point) } else { tree.winding(point) }).sum()
    }

    pub(super) fn contains(&self, point: [f64; 3]) -> bool {
        let [low, high] = self.trees[0].bounds();
        (0..3).all(|a| (low[a]..=high[a]).contains(&point[a])) && self.winding(point) > 0.5
    }

    /// Whether another surface lies wholly within this one, and clear of it.
    pub(super) fn surrounds(&self, other: &Self) -> bool {
        let (p, q) = (self.trees[0].bounds(), other.trees[0].bounds());
        let is_within = |triangle: &Triangle| {
            let (point, limit) = (triangle.at(CENTROID), self.skin.powi(2));
            self.contains(point) && self.trees[0].squared_distance(point, limit) >= limit
        };
        (0..3).all(|a| p[0][a] < q[0][a] && q[1][a] < p[1][a])
            && sample(&other.trees[0].triangles, SAMPLES).all(is_within)
    }
}
