//! The surface term `η` of the staggered scheme, which moves charge from the nodes to the body's true surface.

use crate::Result;
use crate::grid::{Lattice, axes, points};
use crate::machine::Buffer;

/// Makes the potential of a sheet of charge on a lattice plane exact.
pub(crate) const SHEET: f64 = 0.0564;
/// The extra on convex edges, fitted on a cube.
const RIDGE: f64 = 0.15;
/// A node this stiff holds next to no charge.
const STIFFEST: f64 = 20.0;

/// What the scene says about a node.
#[derive(Clone, Copy)]
pub(super) struct Node {
    /// The signed distance from the body, in voxels.
    pub distance: f64,
    /// Whether the nearest surface is a flat face along the grid.
    pub is_flat: bool,
}

/// `filled` counts those of a node's eight voxels that hold matter.
pub(super) fn surface_term(lattice: Lattice, nodes: &[Node], filled: impl Fn([usize; 3]) -> usize) -> Result<Buffer> {
    let mut term = Buffer::new(lattice.len)?;
    let at = |node: [usize; 3]| {
        (0..3).all(|a| node[a] < lattice.shape[a]).then(|| nodes[crate::grid::flat_index(lattice.shape, node)])
    };
    for (node, Node { distance, is_flat }) in points(lattice.shape).zip(nodes) {
        let neighbours = (0..6)
            .filter_map(|i| at(axes(|a| if a == i / 2 { (node[a] + 2 * (i % 2)).wrapping_sub(1) } else { node[a] })));
        // With this ratio the node and its inner neighbours share a charge so that its centre lies on the surface.
        let shift = || (distance / neighbours.map(|node| (-node.distance).max(0.0)).sum::<f64>().abs()).min(STIFFEST);
        let ridge = || if filled(node) <= 2 { RIDGE } else { 0.0 };
        term[lattice.index(node)] =
            if *distance > 1e-6 { shift() } else { 0.0 } + if *is_flat { SHEET + ridge() } else { 0.0 };
    }
    Ok(term)
}
