//! The surface term `η` of the staggered scheme, which moves charge from the nodes to the body's true surface.
//!
//! A node at the distance `s` outside shares a charge with its inner neighbours. With `η = s/t`, where `t` is the
//! length of the edges between them that is inside, the centre of that charge lies on the surface.

use crate::Result;
use crate::grid::{Lattice, axes, flat_index, points};
use crate::machine::Buffer;

/// Makes the potential of a sheet of charge on a lattice plane exact.
pub(crate) const SHEET: f64 = 0.0564;
/// The extra on convex edges, fitted on a cube.
const RIDGE: f64 = 0.15;
/// A node this stiff holds next to no charge.
const STIFFEST: f64 = 20.0;

/// What the scene says about a node. Lengths are in voxels.
#[derive(Clone, Copy)]
pub(super) struct Node {
    /// The signed distance from the body.
    pub distance: f64,
    /// Whether the nearest surface is a flat face along the grid.
    pub is_flat: bool,
    /// If the nearest body is a box: for each axis, how far the node lies beyond its faces, and its thickness.
    pub slabs: Option<[[f64; 2]; 3]>,
}

/// What is kept of a [`Node`] until its neighbours are known.
#[derive(Clone, Copy)]
pub(super) struct SurfaceNode {
    distance: f64,
    /// `s/t` for a box, where the three axes multiply as the shares of the charge do; else NaN.
    shift: f32,
    /// How nearly a box's edge passes through the node.
    ridge: f32,
    is_flat: bool,
}

impl From<Node> for SurfaceNode {
    fn from(Node { distance, is_flat, slabs }: Node) -> Self {
        let (shift, ridge) = slabs.map_or((f64::NAN, 0.0), |slabs| {
            let outside = slabs.map(|[beyond, thickness]| beyond.max(0.0) / (1.0 - beyond).min(thickness).max(1e-9));
            let mut nearness = slabs.map(|[beyond, _]| (1.0 - beyond.abs()).max(0.0));
            nearness.sort_by(f64::total_cmp);
            (outside.iter().map(|shift| 1.0 + shift).product::<f64>() - 1.0, nearness[1] * nearness[2])
        });
        Self { distance, shift: shift as f32, ridge: ridge as f32, is_flat }
    }
}

/// `filled` counts those of a node's eight voxels that hold matter, and sums how full they are.
pub(super) fn surface_term(
    lattice: Lattice,
    nodes: &[SurfaceNode],
    filled: impl Fn([usize; 3]) -> (usize, f64),
) -> Result<Buffer> {
    let mut term = Buffer::new(lattice.len)?;
    let at =
        |node: [usize; 3]| (0..3).all(|a| node[a] < lattice.shape[a]).then(|| nodes[flat_index(lattice.shape, node)]);
    for (node, sketch) in points(lattice.shape).zip(nodes) {
        let neighbours = (0..6)
            .filter_map(|i| at(axes(|a| if a == i / 2 { (node[a] + 2 * (i % 2)).wrapping_sub(1) } else { node[a] })));
        let shift = match sketch.shift {
            _ if sketch.distance <= 1e-6 => 0.0,
            shift if shift.is_nan() => {
                sketch.distance / neighbours.map(|node| (-node.distance).max(0.0)).sum::<f64>().abs()
            }
            shift => f64::from(shift),
        };
        let flat = || {
            // Where two boxes meet, the edge of one is no edge of their union.
            let (count, fill) = filled(node);
            let is_off_the_grid = fill < count as f64 - 1e-6;
            SHEET
                + RIDGE
                    * if is_off_the_grid && !sketch.shift.is_nan() {
                        f64::from(sketch.ridge) * f64::from(fill < 4.0)
                    } else {
                        f64::from(count <= 2)
                    }
        };
        term[lattice.index(node)] = shift.min(STIFFEST) + if sketch.is_flat { flat() } else { 0.0 };
    }
    Ok(term)
}
