//! The surface term `η` of release 1.0: one rule for curved bodies, and one for boxes and voxel arrays.

use crate::body::lay::{RIDGE, SHEET, STIFFEST};
use crate::grid::{axes, flat_index, points};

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
    shape: [usize; 3],
    nodes: &[SurfaceNode],
    term: &mut [f64],
    filled: impl Fn([usize; 3]) -> (usize, f64),
) {
    let at = |node: [usize; 3]| (0..3).all(|a| node[a] < shape[a]).then(|| nodes[flat_index(shape, node)]);
    for (node, sketch) in points(shape).zip(nodes) {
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
        term[flat_index(shape, node)] = shift.min(STIFFEST) + if sketch.is_flat { flat() } else { 0.0 };
    }
}
