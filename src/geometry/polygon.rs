//! Polygons, and the prisms that are extruded from them.

use super::shape::{beyond_faces, check_lengths};
use super::solid::{Face, Features};
use crate::error::{Result, require};
use crate::grid::{dot, norm};

const MOST_CORNERS: usize = 10_000;

fn sides(corners: &[[f64; 2]]) -> impl Iterator<Item = [[f64; 2]; 2]> {
    corners.iter().zip(corners[1..].iter().chain(corners)).map(|(from, to)| [*from, *to])
}

/// Twice the area of a triangle, positive if it runs anticlockwise.
pub(super) fn turn(a: [f64; 2], b: [f64; 2], c: [f64; 2]) -> f64 {
    (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])
}

/// The signed distance from a polygon. Its sign is that of the even-odd rule.
pub(super) fn distance(corners: &[[f64; 2]], point: [f64; 2]) -> f64 {
    let (mut least, mut is_inside) = (f64::INFINITY, false);
    for [from, to] in sides(corners) {
        let [side, offset] = [to, point].map(|end| [end[0] - from[0], end[1] - from[1], 0.0]);
        let along = (dot(offset, side) / dot(side, side).max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
        least = least.min((offset[0] - along * side[0]).powi(2) + (offset[1] - along * side[1]).powi(2));
        is_inside ^= (from[1] > point[1]) != (to[1] > point[1]) && (turn(from, to, point) > 0.0) == (side[1] > 0.0);
    }
    if is_inside { -least.sqrt() } else { least.sqrt() }
}

/// A polygon in the plane z = 0, extruded equally to both sides.
#[derive(Debug)]
pub(crate) struct Prism {
    corners: Vec<[f64; 2]>,
    height: f64,
    area: f64,
}

impl Prism {
    pub(crate) fn new(corners: &[[f64; 2]], height: f64) -> Result<Self> {
        check_lengths("height", &[height])?;
        let count = corners.len();
        require!((3..=MOST_CORNERS).contains(&count), "the polygon has {count} corners; give 3 to {MOST_CORNERS}");
        for (index, corner) in corners.iter().enumerate() {
            let is_finite = corner.iter().all(|x| x.abs() <= 1e30);
            require!(is_finite, "corner {index} (counted from 0) is {corner:?}; give two finite lengths in metres");
        }
        let all: Vec<_> = sides(corners).collect();
        let straddles = |[a, b]: [[f64; 2]; 2], [c, d]: [[f64; 2]; 2]| {
            // Sides on one line must not cross by rounding.
            let ([p, q], tie) = ([c, d].map(|end| turn(a, b, end)), 1e-10 * (b[0] - a[0]).hypot(b[1] - a[1]).powi(2));
            p.min(q) < -tie && p.max(q) > tie
        };
        for (later, side) in all.iter().enumerate() {
            let crossed = all[..later].iter().position(|other| straddles(*side, *other) && straddles(*other, *side));
            require!(
                crossed.is_none(),
                "the polygon's sides from corners {} and {later} (counted from 0) cross; list the corners in order \
                 round its outline",
                crossed.unwrap_or(0)
            );
        }
        let area = 0.5 * all.iter().map(|[from, to]| turn(corners[0], *from, *to)).sum::<f64>().abs();
        let prism = Self { corners: corners.to_vec(), height, area };
        require!(
            area > 1e-12 * prism.perimeter().powi(2),
            "the polygon has no area; list the corners in order round its outline, and not all on one line"
        );
        Ok(prism)
    }

    fn perimeter(&self) -> f64 {
        sides(&self.corners).map(|[from, to]| (to[0] - from[0]).hypot(to[1] - from[1])).sum()
    }

    pub(super) fn distance(&self, [x, y, z]: [f64; 3]) -> f64 {
        beyond_faces([distance(&self.corners, [x, y]), z.abs() - 0.5 * self.height, f64::MIN])
    }

    pub(super) fn vertices(&self) -> impl Iterator<Item = [f64; 3]> {
        self.corners.iter().flat_map(|[x, y]| [-0.5, 0.5].map(|side| [*x, *y, side * self.height]))
    }

    pub(super) fn features(&self) -> Features {
        // The width of the rectangle with the same area and perimeter, or else the diameter of such a disc.
        let quarter = 0.25 * self.perimeter();
        let width = self.area / (quarter + (quarter * quarter - self.area).max(0.0).sqrt());
        let walls = sides(&self.corners).filter_map(|[from, to]| {
            let across = [to[1] - from[1], from[0] - to[0], 0.0];
            let normal = across.map(|x| x / norm(across));
            Face::along_grid(normal, dot(normal, [from[0], from[1], 0.0]), norm(across) * self.height)
        });
        let ends = [-0.5, 0.5].map(|side| Face { axis: 2, position: side * self.height, area: self.area });
        let faces = walls.chain(ends).collect();
        Features { thickness: width.min(self.height), radius: f64::INFINITY, has_edges: true, faces }
    }

    pub(super) fn parameters(&self) -> Vec<f64> {
        [&[7.0, self.height], self.corners.as_flattened()].concat()
    }
}
