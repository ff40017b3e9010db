//! Bodies as signed distances and as voxels.

mod mesh;
mod polygon;
mod pose;
mod sampled;
mod shape;
mod solid;
mod voxels;

pub(crate) use mesh::Mesh;
pub(crate) use polygon::Prism;
pub(crate) use pose::Pose;
pub(crate) use sampled::Sampled;
pub use shape::Shape;
pub(crate) use shape::check_point;
pub(crate) use solid::{Face, Solid};
pub(crate) use voxels::{Volume, resample};

use crate::grid::axes;

/// The box around two boxes, each given by its lower and upper corner.
pub(crate) fn union(p: [[f64; 3]; 2], q: [[f64; 3]; 2]) -> [[f64; 3]; 2] {
    [axes(|a| p[0][a].min(q[0][a])), axes(|a| p[1][a].max(q[1][a]))]
}

/// The box around some points.
fn around(points: impl IntoIterator<Item = [f64; 3]>) -> [[f64; 3]; 2] {
    points.into_iter().fold([[f64::MAX; 3], [f64::MIN; 3]], |bounds, point| union(bounds, [point; 2]))
}
