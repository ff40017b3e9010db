//! Values on all edges of a box of voxels.

use num_complex::Complex64;

use crate::Result;
use crate::grid::{Grid, axes, flat_index, points};
use crate::machine::zeroed;

/// From a node to the middle of the edge that leaves it along an axis, in voxels.
pub(super) fn midway(axis: usize) -> [f64; 3] {
    axes(|a| if a == axis { 0.5 } else { 0.0 })
}

/// For each axis, the value on the edge that leaves each node along it. Voxels are cubes.
pub(super) struct Edges {
    pub grid: Grid,
    pub values: [Vec<Complex64>; 3],
}

impl Edges {
    pub(super) fn zero(grid: Grid) -> Result<Self> {
        let len = grid.nodes().iter().product();
        Ok(Self { grid, values: [zeroed(len)?, zeroed(len)?, zeroed(len)?] })
    }

    /// From a node's index to that of the next node along each axis.
    pub(super) fn strides(&self) -> [usize; 3] {
        let [u, v, _] = self.grid.nodes();
        [1, u, u * v]
    }

    /// What leaves a node less what enters it.
    pub(super) fn divergence(&self, node: [usize; 3]) -> Complex64 {
        let (index, strides) = (flat_index(self.grid.nodes(), node), self.strides());
        let entering = |a: usize| if node[a] > 0 { self.values[a][index - strides[a]] } else { Complex64::ZERO };
        (0..3).map(|a| self.values[a][index] - entering(a)).sum()
    }

    /// The circulation round the face that is normal to an axis and has the node of this index as its lowest corner.
    pub(super) fn curl(&self, axis: usize, index: usize) -> Complex64 {
        let slope = |of: usize, along: usize| self.values[of][index + self.strides()[along]] - self.values[of][index];
        slope((axis + 2) % 3, (axis + 1) % 3) - slope((axis + 1) % 3, (axis + 2) % 3)
    }

    /// The image of these currents in the conducting plane `(axis, position)`.
    pub(super) fn image(&self, (axis, position): (usize, f64)) -> Result<Self> {
        let (mut grid, nodes, last) = (self.grid, self.grid.nodes(), self.grid.shape[axis]);
        grid.origin[axis] = 2.0 * position - self.grid.position([last; 3], [0.0; 3])[axis];
        let mut image = Self::zero(grid)?;
        for (along, (values, mirrored)) in self.values.iter().zip(&mut image.values).enumerate() {
            let (sign, end) = if along == axis { (1.0, last - 1) } else { (-1.0, last) };
            for (mut node, value) in points(nodes).zip(values).filter(|(node, _)| node[axis] <= end) {
                node[axis] = end - node[axis];
                mirrored[flat_index(nodes, node)] = sign * value;
            }
        }
        Ok(image)
    }
}
