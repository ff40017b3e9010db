//! Shapes, each known by its signed distance: negative inside, positive outside.

use std::sync::Arc;

use crate::error::{Result, require};
use crate::grid::{Grid, axes, difference, dot, flat_index, norm, point_at, points, unit};

/// A solid. Lengths are in metres.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Shape {
    /// A ball.
    Sphere {
        /// Its centre.
        centre: [f64; 3],
        /// Its radius.
        radius: f64,
    },
    /// An ellipsoid with its axes along the grid's.
    Ellipsoid {
        /// Its centre.
        centre: [f64; 3],
        /// Its half-lengths along x, y and z.
        semi_axes: [f64; 3],
    },
    /// A box with its edges along the grid's.
    Box {
        /// Its centre.
        centre: [f64; 3],
        /// Its full lengths along x, y and z.
        size: [f64; 3],
    },
    /// A circular cylinder with flat ends.
    Cylinder {
        /// Its centre.
        centre: [f64; 3],
        /// The direction of its axis, of any length.
        axis: [f64; 3],
        /// Its radius.
        radius: f64,
        /// Its full length.
        length: f64,
    },
}

/// A checked shape, or a user's distances at the grid's nodes.
#[derive(Clone, Debug)]
pub(crate) enum Solid {
    Shape(Shape),
    Sampled {
        values: Arc<Vec<f64>>,
        /// A bound on the gradient of their interpolation, which is about 1 for true distances.
        slope: f64,
        /// The first and last node of the voxels that the solid enters.
        nodes: [[usize; 3]; 2],
    },
}

/// The distance from a box, given how far a point lies beyond each pair of its faces.
fn beyond_faces(beyond: [f64; 3]) -> f64 {
    norm(beyond.map(|d| d.max(0.0))) + beyond.into_iter().fold(f64::MIN, f64::max).min(0.0)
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

impl Solid {
    pub(super) fn new(mut shape: Shape) -> Result<Self> {
        let (centre, lengths): (_, &[(&str, &[f64])]) = match &mut shape {
            Shape::Sphere { centre, radius } => (*centre, &[("radius", &[*radius])]),
            Shape::Ellipsoid { centre, semi_axes } => (*centre, &[("semi_axes", semi_axes)]),
            Shape::Box { centre, size } => (*centre, &[("size", size)]),
            Shape::Cylinder { centre, axis, radius, length } => {
                *axis = unit("axis", *axis)?;
                (*centre, &[("radius", &[*radius]), ("length", &[*length])])
            }
        };
        require!(centre.iter().all(|x| x.abs() <= 1e30), "centre is {centre:?}; give three finite lengths in metres");
        for (name, values) in lengths {
            let bad = values.iter().find(|value| !(1e-30..=1e30).contains(*value));
            require!(bad.is_none(), "{name} holds {:e}; give a positive, finite length in metres", bad.unwrap_or(&0.0));
        }
        Ok(Self::Shape(shape))
    }

    pub(super) fn sampled(values: Vec<f64>, grid: &Grid) -> Result<Self> {
        let shape = grid.nodes();
        let (mut slopes, mut nodes) = ([0.0f64; 3], [shape, [0; 3]]);
        let bad = values.iter().position(|value| value.is_nan() || value.abs() > 1e100);
        if let Some(index) = bad {
            return Err(crate::error::error!(
                InvalidArgument,
                "the distance at node {:?} is {}; give finite metres",
                point_at(shape, index),
                values[index]
            ));
        }
        for (node, value) in points(shape).zip(&values) {
            for a in 0..3 {
                let next = values[flat_index(shape, axes(|b| (node[b] + usize::from(a == b)).min(grid.shape[b])))];
                slopes[a] = slopes[a].max((next - value).abs() / grid.voxel[a]);
                if *value < 0.0 {
                    nodes[0][a] = nodes[0][a].min(node[a].saturating_sub(1));
                    nodes[1][a] = nodes[1][a].max((node[a] + 1).min(grid.shape[a]));
                }
            }
        }
        require!(nodes[0] != shape, "no distance is negative, so the body is empty; distances are negative inside");
        Ok(Self::Sampled { values: Arc::new(values), slope: 1.5 * norm(slopes).max(1.0), nodes })
    }

    /// The lower and upper corner of a box around the solid.
    pub(crate) fn bounds(&self, grid: &Grid) -> [[f64; 3]; 2] {
        let (centre, half) = match *self {
            Self::Sampled { nodes, .. } => return nodes.map(|node| grid.position(node, [0.0; 3])),
            Self::Shape(Shape::Sphere { centre, radius }) => (centre, [radius; 3]),
            Self::Shape(Shape::Ellipsoid { centre, semi_axes }) => (centre, semi_axes),
            Self::Shape(Shape::Box { centre, size }) => (centre, size.map(|side| 0.5 * side)),
            Self::Shape(Shape::Cylinder { centre, axis, radius, length }) => {
                (centre, axis.map(|n| 0.5 * length * n.abs() + radius * (1.0 - n * n).max(0.0).sqrt()))
            }
        };
        [-1.0, 1.0].map(|side| axes(|a| centre[a] + side * half[a]))
    }

    /// How many voxels the solid reaches beyond the grid.
    pub(crate) fn overhang(&self, grid: &Grid) -> f64 {
        if let Self::Sampled { values, .. } = self {
            let on_faces = points(grid.nodes())
                .zip(values.iter())
                .filter(|(node, _)| (0..3).any(|a| node[a] == 0 || node[a] == grid.shape[a]));
            return on_faces.map(|(_, value)| -value / grid.longest_side()).fold(0.0, f64::max);
        }
        let [low, high] = self.bounds(grid).map(|corner| grid.coordinates(corner));
        (0..3).map(|a| (-low[a]).max(high[a] - grid.shape[a] as f64)).fold(0.0, f64::max)
    }

    /// A bound on how far the solid reaches from a point.
    pub(crate) fn farthest(&self, from: [f64; 3], grid: &Grid) -> f64 {
        let (centre, reach) = match self {
            Self::Sampled { values, .. } => {
                let inside = points(grid.nodes()).zip(values.iter()).filter(|(_, value)| **value < 0.0);
                return inside
                    .map(|(node, _)| norm(difference(grid.position(node, [0.0; 3]), from)))
                    .fold(0.0, f64::max)
                    + norm(grid.voxel);
            }
            Self::Shape(Shape::Sphere { centre, radius }) => (centre, *radius),
            Self::Shape(Shape::Ellipsoid { centre, semi_axes }) => {
                (centre, semi_axes.iter().copied().fold(0.0, f64::max))
            }
            Self::Shape(Shape::Box { centre, size }) => (centre, 0.5 * norm(*size)),
            Self::Shape(Shape::Cylinder { centre, radius, length, .. }) => (centre, radius.hypot(0.5 * length)),
        };
        norm(difference(*centre, from)) + reach
    }

    /// The least width, where it is known.
    pub(crate) fn thickness(&self) -> Option<f64> {
        let Self::Shape(shape) = *self else { return None };
        Some(match shape {
            Shape::Sphere { radius, .. } => 2.0 * radius,
            Shape::Ellipsoid { semi_axes, .. } => 2.0 * semi_axes.into_iter().fold(f64::MAX, f64::min),
            Shape::Box { size, .. } => size.into_iter().fold(f64::MAX, f64::min),
            Shape::Cylinder { radius, length, .. } => length.min(2.0 * radius),
        })
    }

    /// The signed distance, exact near the surface to first order or better.
    pub(crate) fn distance(&self, point: [f64; 3], grid: &Grid) -> f64 {
        match *self {
            Self::Shape(Shape::Sphere { centre, radius }) => norm(difference(point, centre)) - radius,
            Self::Shape(Shape::Ellipsoid { centre, semi_axes }) => {
                // The level `|r/a| − 1` over the length of its gradient.
                let scaled = axes(|a| (point[a] - centre[a]) / semi_axes[a]);
                let (level, gradient) = (norm(scaled), norm(axes(|a| scaled[a] / semi_axes[a])));
                if gradient > 0.0 { (level - 1.0) * level / gradient } else { self.clearance(point, grid) }
            }
            Self::Shape(Shape::Box { centre, size }) => {
                beyond_faces(axes(|a| (point[a] - centre[a]).abs() - 0.5 * size[a]))
            }
            Self::Shape(Shape::Cylinder { .. }) => {
                let [side, end] = self.beyond_cylinder(point);
                beyond_faces([side, end, f64::MIN])
            }
            Self::Sampled { ref values, .. } => interpolate(values, point, grid),
        }
    }

    /// How far a point lies beyond a cylinder's side, and beyond its ends.
    fn beyond_cylinder(&self, point: [f64; 3]) -> [f64; 2] {
        let Self::Shape(Shape::Cylinder { centre, axis, radius, length }) = *self else {
            unreachable!("not a cylinder")
        };
        let offset = difference(point, centre);
        let along = dot(offset, axis);
        [norm(axes(|a| offset[a] - along * axis[a])) - radius, along.abs() - 0.5 * length]
    }

    /// Has the sign of the distance, and is never larger.
    pub(crate) fn clearance(&self, point: [f64; 3], grid: &Grid) -> f64 {
        match *self {
            Self::Shape(Shape::Ellipsoid { centre, semi_axes }) => {
                (norm(axes(|a| (point[a] - centre[a]) / semi_axes[a])) - 1.0)
                    * semi_axes.into_iter().fold(f64::MAX, f64::min)
            }
            Self::Sampled { slope, .. } => self.distance(point, grid) / slope,
            Self::Shape(_) => self.distance(point, grid),
        }
    }

    /// The coordinates of the solid's two flat faces normal to an axis, if it has them.
    pub(crate) fn flat_faces(&self, normal: usize) -> Option<[f64; 2]> {
        let (middle, length) = match *self {
            Self::Shape(Shape::Box { centre, size }) => (centre[normal], size[normal]),
            Self::Shape(Shape::Cylinder { centre, axis, length, .. }) if axis[normal].abs() > 1.0 - 1e-12 => {
                (centre[normal], length)
            }
            _ => return None,
        };
        Some([middle - 0.5 * length, middle + 0.5 * length])
    }

    /// For a box, along each axis: how far a point lies beyond its faces, and its thickness.
    pub(crate) fn slabs(&self, point: [f64; 3]) -> Option<[[f64; 2]; 3]> {
        let Self::Shape(Shape::Box { centre, size }) = *self else { return None };
        Some(axes(|a| [(point[a] - centre[a]).abs() - 0.5 * size[a], size[a]]))
    }

    /// Whether the nearest part of the surface is a flat face that lies along the grid.
    pub(crate) fn is_flat_near(&self, point: [f64; 3]) -> bool {
        let nearer_the_end = || matches!(self.beyond_cylinder(point), [side, end] if end >= side);
        (0..3).any(|a| self.flat_faces(a).is_some())
            && (matches!(self, Self::Shape(Shape::Box { .. })) || nearer_the_end())
    }

    /// A number for the kind of solid, then all that defines it.
    pub(crate) fn parameters(&self) -> Vec<f64> {
        match self {
            Self::Shape(Shape::Sphere { centre, radius }) => [&[0.0], &centre[..], &[*radius]].concat(),
            Self::Shape(Shape::Ellipsoid { centre, semi_axes }) => [&[1.0], &centre[..], semi_axes].concat(),
            Self::Shape(Shape::Box { centre, size }) => [&[2.0], &centre[..], size].concat(),
            Self::Shape(Shape::Cylinder { centre, axis, radius, length }) => {
                [&[3.0], &centre[..], axis, &[*radius, *length]].concat()
            }
            Self::Sampled { values, .. } => [&[4.0], &values[..]].concat(),
        }
    }
}
