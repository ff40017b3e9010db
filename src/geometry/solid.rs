//! What the solver asks of any solid, whatever describes it.

use std::sync::Arc;

use super::shape::{least, meridian};
use super::{Mesh, Pose, Prism, Sampled, Shape};
use crate::error::Result;
use crate::grid::{Grid, axes, difference, dot, norm};

/// A checked solid.
#[derive(Clone, Debug)]
pub(crate) enum Solid {
    Shape(Shape),
    Sampled(Sampled),
    Prism(Arc<Prism>),
    Mesh(Arc<Mesh>),
    /// A solid whose own description cannot take up a motion.
    Moved(Arc<Moved>),
}

#[derive(Debug)]
pub(crate) struct Moved {
    solid: Solid,
    pose: Pose,
    bounds: [[f64; 3]; 2],
}

/// What the choice of a grid depends on. Lengths are in metres.
#[derive(Clone, Debug)]
pub(crate) struct Features {
    /// The least width. For a cone, prism, mesh or distance field it is a typical one.
    pub thickness: f64,
    /// The least radius of curvature away from edges, or infinity if there is none or it is not known.
    pub radius: f64,
    pub has_edges: bool,
    pub faces: Vec<Face>,
}

/// A flat face that is normal to an axis of the grid.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Face {
    pub axis: usize,
    pub position: f64,
    pub area: f64,
}

impl Face {
    /// The face in the plane `normal·x = offset`, if that lies along the grid and the face has an area.
    pub(super) fn along_grid(normal: [f64; 3], offset: f64, area: f64) -> Option<Self> {
        let axis = (0..3).find(|a| normal[*a].abs() > 1.0 - 1e-12 && area > 0.0)?;
        Some(Self { axis, position: offset * normal[axis].signum(), area })
    }
}

/// The box around a solid, from its greatest coordinate along any unit vector.
fn box_of(extent: impl Fn([f64; 3]) -> f64) -> [[f64; 3]; 2] {
    [-1.0, 1.0].map(|side| axes(|a| side * extent(axes(|b| if a == b { side } else { 0.0 }))))
}

impl Solid {
    pub(crate) fn new(shape: Shape) -> Result<Self> {
        shape.checked().map(Self::Shape)
    }

    pub(crate) fn moved(&self, pose: &Pose) -> Self {
        let (solid, pose) = match self {
            Self::Moved(moved) => (&moved.solid, pose.after(&moved.pose)),
            _ => (self, *pose),
        };
        if let Self::Shape(shape) = solid
            && let Some(shape) = shape.moved(&pose)
        {
            return Self::Shape(shape);
        }
        let bounds = box_of(|direction| solid.extent(pose.turn_back(direction)) + dot(pose.apply([0.0; 3]), direction));
        Self::Moved(Arc::new(Moved { solid: solid.clone(), pose, bounds }))
    }

    /// The greatest coordinate along a unit vector.
    fn extent(&self, direction: [f64; 3]) -> f64 {
        match self {
            Self::Shape(shape) => shape.extent(direction),
            Self::Sampled(sampled) => sampled.extent(direction),
            Self::Prism(prism) => prism.vertices().map(|vertex| dot(vertex, direction)).fold(f64::MIN, f64::max),
            Self::Mesh(mesh) => mesh.extent(direction),
            Self::Moved(_) => unreachable!("motions are merged, and their bounds are kept"),
        }
    }

    /// The lower and upper corner of a box around the solid.
    pub(crate) fn bounds(&self) -> [[f64; 3]; 2] {
        match self {
            Self::Mesh(mesh) => mesh.bounds(),
            Self::Moved(moved) => moved.bounds,
            _ => box_of(|direction| self.extent(direction)),
        }
    }

    /// How many voxels the solid reaches beyond a grid.
    pub(crate) fn overhang(&self, grid: &Grid) -> f64 {
        match self {
            Self::Sampled(sampled) if sampled.grid == *grid => sampled.overhang(),
            _ => {
                let [low, high] = self.bounds().map(|corner| grid.coordinates(corner));
                (0..3).map(|a| (-low[a]).max(high[a] - grid.shape[a] as f64)).fold(0.0, f64::max)
            }
        }
    }

    /// A bound on how far the solid reaches from a point.
    pub(crate) fn farthest(&self, from: [f64; 3]) -> f64 {
        match self {
            Self::Shape(shape) => norm(difference(shape.centre(), from)) + shape.reach(),
            Self::Sampled(sampled) => sampled.farthest(from),
            Self::Prism(prism) => prism.vertices().map(|vertex| norm(difference(vertex, from))).fold(0.0, f64::max),
            Self::Mesh(mesh) => mesh.farthest(from),
            Self::Moved(moved) => moved.solid.farthest(moved.pose.undo(from)),
        }
    }

    pub(crate) fn features(&self) -> Features {
        match self {
            Self::Shape(shape) => shape.features(),
            Self::Sampled(sampled) => sampled.features(),
            Self::Prism(prism) => prism.features(),
            Self::Mesh(mesh) => mesh.features(),
            Self::Moved(moved) => {
                let features = moved.solid.features();
                let faces = features.faces.iter().filter_map(|face| {
                    let normal = moved.pose.turn(axes(|a| f64::from(a == face.axis)));
                    Face::along_grid(normal, face.position + dot(normal, moved.pose.apply([0.0; 3])), face.area)
                });
                Features { faces: faces.collect(), ..features }
            }
        }
    }

    /// The least width in voxels, where it is known.
    pub(crate) fn thickness(&self, grid: &Grid) -> Option<f64> {
        let in_voxels = |sizes: [f64; 3]| least(axes(|a| sizes[a] / grid.voxel[a]));
        Some(match *self {
            Self::Sampled(_) => return None,
            Self::Shape(Shape::Ellipsoid { semi_axes, .. }) => 2.0 * in_voxels(semi_axes),
            Self::Shape(Shape::Box { size, .. }) => in_voxels(size),
            Self::Shape(Shape::Cylinder { axis, radius, length, .. }) => {
                let across = in_voxels(axis.map(|n| if n.abs() > 0.999 { f64::INFINITY } else { 2.0 * radius }));
                across.min(length / norm(axes(|a| axis[a] * grid.voxel[a])))
            }
            _ => in_voxels([self.features().thickness; 3]),
        })
    }

    /// The Euclidean distance from the surface, negative inside.
    pub(crate) fn distance(&self, point: [f64; 3]) -> f64 {
        match self {
            Self::Shape(shape) => shape.distance(point),
            Self::Sampled(sampled) => sampled.distance(point),
            Self::Prism(prism) => prism.distance(point),
            Self::Mesh(mesh) => mesh.distance(point),
            Self::Moved(moved) => moved.solid.distance(moved.pose.undo(point)),
        }
    }

    /// The distance as release 1.0 took it, which is exact near the surface to first order or better.
    pub(crate) fn first_distance(&self, point: [f64; 3]) -> f64 {
        match *self {
            Self::Shape(Shape::Ellipsoid { centre, semi_axes }) => {
                // The level `|r/a| − 1` over the length of its gradient.
                let scaled = axes(|a| (point[a] - centre[a]) / semi_axes[a]);
                let (level, gradient) = (norm(scaled), norm(axes(|a| scaled[a] / semi_axes[a])));
                if gradient > 0.0 { (level - 1.0) * level / gradient } else { self.clearance(point) }
            }
            Self::Sampled(ref sampled) => sampled.first_distance(point),
            _ => self.distance(point),
        }
    }

    /// Has the sign of the distance, and is never larger. It may cost less.
    pub(crate) fn clearance(&self, point: [f64; 3]) -> f64 {
        match self {
            Self::Shape(Shape::Ellipsoid { centre, semi_axes }) => {
                (norm(axes(|a| (point[a] - centre[a]) / semi_axes[a])) - 1.0) * least(*semi_axes)
            }
            Self::Sampled(sampled) => sampled.clearance(point),
            Self::Moved(moved) => moved.solid.clearance(moved.pose.undo(point)),
            _ => self.distance(point),
        }
    }

    /// The coordinates of the two flat faces of a box or cylinder that are normal to an axis, if it has them.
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

    /// For a box along the grid, for each axis: how far a point lies beyond its faces, and its thickness.
    pub(crate) fn slabs(&self, point: [f64; 3]) -> Option<[[f64; 2]; 3]> {
        let Self::Shape(Shape::Box { centre, size }) = *self else { return None };
        Some(axes(|a| [(point[a] - centre[a]).abs() - 0.5 * size[a], size[a]]))
    }

    /// Whether the nearest part of the surface is one of [`Self::flat_faces`].
    pub(crate) fn is_flat_near(&self, point: [f64; 3]) -> bool {
        match *self {
            Self::Shape(Shape::Box { .. }) => true,
            Self::Shape(Shape::Cylinder { centre, axis, radius, length }) => {
                let [across, along] = meridian(difference(point, centre), axis);
                (0..3).any(|a| self.flat_faces(a).is_some()) && along.abs() - 0.5 * length >= across - radius
            }
            _ => false,
        }
    }

    /// A number for the kind of solid, then all that defines it.
    pub(crate) fn parameters(&self) -> Vec<f64> {
        match self {
            Self::Shape(shape) => shape.parameters(),
            Self::Sampled(sampled) => [&[4.0], &sampled.values[..]].concat(),
            Self::Prism(prism) => prism.parameters(),
            Self::Mesh(mesh) => mesh.parameters(),
            Self::Moved(moved) => [vec![8.0], moved.pose.parameters(), moved.solid.parameters()].concat(),
        }
    }
}
