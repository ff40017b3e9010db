//! Where the surfaces of shapes and meshes pass through a box of nodes. Lengths are in voxels.

use super::Currents;
use crate::Result;
use crate::grid::{Grid, axes, flat_index, points};
use crate::machine::zeroed;

/// Is no one matter: a place that a surface cuts, or one beneath the ground.
pub(super) const MIXED: i32 = i32::MIN;
/// No surface further than this matters.
const REACH: f64 = 3.0;

#[derive(Clone, Copy, bytemuck::Zeroable)]
pub(super) struct Node {
    pub matter: i32,
    /// The signed distances from the nearest surface and from the union of all solids, up to [`REACH`].
    pub nearest: f32,
    pub union: f32,
}

pub(super) struct Surfaces<'a> {
    currents: &'a Currents<'a>,
    pub grid: Grid,
    pub nodes: Vec<Node>,
    /// Whether the device has voxel data.
    pub has_voxels: bool,
}

impl<'a> Surfaces<'a> {
    pub(super) fn new(currents: &'a Currents<'a>, grid: Grid) -> Result<Self> {
        let (shape, mut surfaces) = (
            grid.nodes(),
            Self { currents, grid, nodes: Vec::new(), has_voxels: currents.device.native_grid().is_some() },
        );
        let mut nodes = zeroed(shape.iter().product())?;
        for (node, own) in points(shape).zip(&mut nodes) {
            *own = Node { matter: surfaces.matter(node, [0.0; 3]), nearest: REACH as f32, union: REACH as f32 };
        }
        for (solid, _) in &currents.device.solids {
            let [low, high] = solid.bounds().map(|corner| grid.coordinates(corner));
            let (first, end) =
                (low.map(|x| (x - REACH) as usize), axes(|a| ((high[a] + REACH + 1.0) as usize).min(shape[a])));
            for step in points(axes(|a| end[a].saturating_sub(first[a]))) {
                let node = axes(|a| first[a] + step[a]);
                let (point, own) = (grid.position(node, [0.0; 3]), &mut nodes[flat_index(shape, node)]);
                let clearance = solid.clearance(point) / grid.voxel[0];
                let distance =
                    if clearance.abs() < REACH { solid.distance(point) / grid.voxel[0] } else { clearance } as f32;
                own.union = own.union.min(distance);
                if distance.abs() < own.nearest.abs() {
                    own.nearest = distance;
                }
            }
        }
        surfaces.nodes = nodes;
        Ok(surfaces)
    }

    /// What lies at a shift from a node.
    pub(super) fn matter(&self, node: [usize; 3], shift: [f64; 3]) -> i32 {
        let point = self.grid.position(node, shift);
        if self.currents.is_beneath_ground(point) { MIXED } else { self.currents.device.material_at(point) }
    }

    /// The length of an edge that lies in the background, and how far along the edge its middle is.
    pub(super) fn open_part(&self, node: [usize; 3], axis: usize) -> (f64, f64) {
        const STEPS: u32 = 8;
        let is_open = |x: f64| self.matter(node, axes(|a| if a == axis { x } else { 0.0 })) == 0;
        let (mut length, mut moment, mut was_open) = (0.0, 0.0, is_open(0.0));
        for step in 0..STEPS {
            let [mut from, mut to] = [step, step + 1].map(|i| f64::from(i) / f64::from(STEPS));
            let ends_open = is_open(to);
            if was_open != ends_open {
                let halve = |[low, high]: [f64; 2], _| {
                    let middle = 0.5 * (low + high);
                    if is_open(middle) == was_open { [middle, high] } else { [low, middle] }
                };
                *(if was_open { &mut to } else { &mut from }) = (0..9).fold([from, to], halve)[0];
            }
            if was_open || ends_open {
                (length, moment) = (length + to - from, moment + 0.5 * (to * to - from * from));
            }
            was_open = ends_open;
        }
        (length, moment / length)
    }

    /// What the kernel at no distance lacks for the lattice's differences to be exact at an inner node.
    ///
    /// That is `Σ nᵢ⁴/12` at a surface with the normal `n`, such as any voxel's face, and `1/24` where all is smooth.
    pub(super) fn excess(&self, index: usize, strides: [usize; 3]) -> f64 {
        if self.nodes[index].nearest.abs() > 2.0 {
            return if self.has_voxels { 1.0 / 12.0 } else { 1.0 / 24.0 };
        }
        let squares =
            strides.map(|step| f64::from(self.nodes[index + step].nearest - self.nodes[index - step].nearest).powi(2));
        (squares.iter().map(|x| x * x).sum::<f64>() / squares.iter().sum::<f64>().powi(2)).max(1.0 / 3.0) / 12.0
    }
}
