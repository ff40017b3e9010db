//! Shapes, each known by its signed distance: negative inside, positive outside.

use super::sampled::Sampled;
use crate::error::{Result, require};
use crate::grid::{Grid, axes, difference, dot, norm, unit};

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
    Sampled(Sampled),
}

/// The distance from a box, given how far a point lies beyond each pair of its faces.
fn beyond_faces(beyond: [f64; 3]) -> f64 {
    norm(beyond.map(|d| d.max(0.0))) + beyond.into_iter().fold(f64::MIN, f64::max).min(0.0)
}

impl Solid {
    pub(crate) fn new(mut shape: Shape) -> Result<Self> {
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

    /// The lower and upper corner of a box around the solid.
    pub(crate) fn bounds(&self, grid: &Grid) -> [[f64; 3]; 2] {
        let (centre, half) = match *self {
            Self::Sampled(ref sampled) => return sampled.nodes.map(|node| grid.position(node, [0.0; 3])),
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
        if let Self::Sampled(sampled) = self {
            return sampled.overhang(grid);
        }
        let [low, high] = self.bounds(grid).map(|corner| grid.coordinates(corner));
        (0..3).map(|a| (-low[a]).max(high[a] - grid.shape[a] as f64)).fold(0.0, f64::max)
    }

    /// A bound on how far the solid reaches from a point.
    pub(crate) fn farthest(&self, from: [f64; 3], grid: &Grid) -> f64 {
        let (centre, reach) = match self {
            Self::Sampled(sampled) => return sampled.farthest(from, grid),
            Self::Shape(Shape::Sphere { centre, radius }) => (centre, *radius),
            Self::Shape(Shape::Ellipsoid { centre, semi_axes }) => {
                (centre, semi_axes.iter().copied().fold(0.0, f64::max))
            }
            Self::Shape(Shape::Box { centre, size }) => (centre, 0.5 * norm(*size)),
            Self::Shape(Shape::Cylinder { centre, radius, length, .. }) => (centre, radius.hypot(0.5 * length)),
        };
        norm(difference(*centre, from)) + reach
    }

    /// The least width in voxels, where it is known.
    pub(crate) fn thickness(&self, grid: &Grid) -> Option<f64> {
        let Self::Shape(shape) = *self else { return None };
        let least = |sizes: [f64; 3]| (0..3).map(|a| sizes[a] / grid.voxel[a]).fold(f64::MAX, f64::min);
        Some(match shape {
            Shape::Sphere { radius, .. } => least([2.0 * radius; 3]),
            Shape::Ellipsoid { semi_axes, .. } => 2.0 * least(semi_axes),
            Shape::Box { size, .. } => least(size),
            Shape::Cylinder { axis, radius, length, .. } => {
                let across = least(axis.map(|n| if n.abs() > 0.999 { f64::INFINITY } else { 2.0 * radius }));
                across.min(length / norm(axes(|a| axis[a] * grid.voxel[a])))
            }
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
            Self::Sampled(ref sampled) => sampled.distance(point, grid),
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
            Self::Sampled(ref sampled) => sampled.distance(point, grid) / sampled.slope,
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
            Self::Sampled(sampled) => [&[4.0], &sampled.values[..]].concat(),
        }
    }
}
