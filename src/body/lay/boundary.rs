//! True distances from unions and differences of solids, and the places where two solids touch.

use super::stack::{Point, Stack, TOUCH, along, moved, normal};
use crate::grid::{axes, difference, dot, norm, points};

/// Distances are true up to this one.
pub(super) const FAR: f64 = 2.0;
/// How far beyond a surface its other side is looked for.
const ACROSS: f64 = 10.0 * TOUCH;

/// A distance near a point, to first order.
#[derive(Clone, Copy)]
struct Plane {
    height: f64,
    normal: Point,
}

/// The shortest move onto two planes, unless they are parallel.
fn onto_both([a, b]: [Plane; 2]) -> Option<Point> {
    let cosine = dot(a.normal, b.normal);
    let scale = 1.0 - cosine * cosine;
    let lengths = [cosine * b.height - a.height, cosine * a.height - b.height];
    (scale > 1e-6).then(|| axes(|i| (lengths[0] * a.normal[i] + lengths[1] * b.normal[i]) / scale))
}

impl Stack<'_> {
    /// A part's distance at `point`, from its tangent plane at `from`.
    fn plane(&self, part: usize, from: Point, point: Point) -> Plane {
        let normal = normal(|at| self.distance(part, at), from);
        Plane { height: self.distance(part, from) + dot(normal, difference(point, from)), normal }
    }

    /// The signed distance from what shows of `members`.
    ///
    /// The least and greatest of the solids' own distances fall short near the edges where they meet, and vanish on
    /// seams and flush faces. There the nearest point is sought on each surface and on each crossing of two.
    pub(super) fn true_distance(&self, near: &[usize], members: &[usize], point: Point) -> f64 {
        let near = &near[near.iter().position(|part| members.contains(part)).unwrap_or(0)..];
        let bound = self.bound(near, members, point);
        // A solid that stands on the ground plane has a seam with its image.
        let is_grounded = self.region.ground.is_some_and(|ground| point[ground.axis] + (ground.below as f64) < FAR);
        if (near.len() == 1 && !is_grounded) || bound.abs() >= FAR {
            return bound;
        }
        let holds = |at: Point| self.top(near, at).is_some_and(|part| members.contains(&part));
        let is_inside = holds(point);
        let borders = |at: Point, a: Point, b: Point| {
            let sides = [1.0, -1.0].map(|sign| moved(a, b, sign)).into_iter().filter(|side| norm(*side) > 1e-6);
            let mut beside =
                sides.flat_map(|side| [ACROSS, -ACROSS].map(|length| moved(at, side, length / norm(side))));
            beside.any(|at| holds(at) != is_inside)
        };
        let heights = near.iter().map(|part| (*part, self.distance(*part, point).abs()));
        let close: Vec<_> = heights.filter(|(_, height)| *height < FAR).collect();
        let mut nearest = close.iter().filter(|(_, height)| (height - bound.abs()).abs() < 1e-9);
        if nearest.any(|(part, _)| {
            let Plane { height, normal } = self.plane(*part, point, point);
            borders(moved(point, normal, -height), normal, [0.0; 3])
        }) {
            return bound;
        }
        // Starts on all sides, since a solid's nearest face may be hidden while its next one shows.
        let starts = points([3; 3]).map(|step| step.map(|i| i as f64 - 1.0)).filter(|step| dot(*step, *step) != 2.0);
        let mut least = FAR;
        for start in starts.map(|step| moved(point, step, if dot(step, step) > 1.0 { 0.61 } else { 0.83 })) {
            for (a, b) in (0..close.len()).flat_map(|a| (a..close.len()).map(move |b| (a, b))) {
                let mut at = start;
                for _ in 0..3 {
                    let first = self.plane(close[a].0, at, point);
                    let second = (a != b).then(|| self.plane(close[b].0, at, point));
                    let step = second.map_or(Some(first.normal.map(|n| -n * first.height)), |b| onto_both([first, b]));
                    let Some(step) = step.filter(|step| norm(*step) < 2.0 * FAR) else { break };
                    let before = std::mem::replace(&mut at, moved(point, step, 1.0));
                    if norm(step) < least && borders(at, first.normal, second.map_or([0.0; 3], |b| b.normal)) {
                        least = norm(step);
                    }
                    if norm(difference(at, before)) < 1e-10 {
                        break;
                    }
                }
            }
        }
        least.max(bound.abs()) * if is_inside { -1.0 } else { 1.0 }
    }

    /// A place within `reach` of a point where what shows of two parts touches.
    pub(super) fn contact(&self, near: &[usize], pair: [usize; 2], point: Point, reach: f64) -> Option<Point> {
        // On the ground plane, the mirrored distances have no slope to follow.
        let start = self.region.ground.map_or(point, |ground| along(point, ground.axis, 0.01));
        within_both(|i, at| self.bound(near, &[pair[i]], at), start, reach)
    }
}

/// A place within `reach` of a point where the distances numbered 0 and 1 both vanish or are negative, by Newton's
/// method.
pub(super) fn within_both(distance: impl Fn(usize, Point) -> f64, point: Point, reach: f64) -> Option<Point> {
    let mut at = point;
    for _ in 0..10 {
        let heights = [0, 1].map(|i| distance(i, at));
        if heights[0].max(heights[1]) <= TOUCH {
            return Some(at);
        }
        let plane = |i: usize| Plane { height: heights[i], normal: normal(|at| distance(i, at), at) };
        let [far, close] = if heights[0] > heights[1] { [0, 1] } else { [1, 0] }.map(plane);
        let step = far.normal.map(|n| -n * far.height);
        let suffices = close.height + dot(close.normal, step) <= TOUCH;
        at = moved(at, if suffices { step } else { onto_both([far, close])? }, 1.0);
        if norm(difference(at, point)) > reach {
            break;
        }
    }
    None
}
