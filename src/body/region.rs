//! The part of the grid that holds matter, found without laying the bodies on it.

use super::Layout;
use crate::error::{Result, require};
use crate::geometry::Solid;
use crate::grid::{Grid, Lattice, axes, difference, flat_index, norm, points};
use crate::scenario::Scenario;

/// The solver works on this box alone, so empty padding costs nothing and changes nothing.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Region {
    /// The user's grid, and the box within it.
    pub whole: Grid,
    pub grid: Grid,
    /// The box's first voxel in the user's grid.
    pub corner: [usize; 3],
    pub layout: Layout,
    /// No site with an unknown is further from the box's centre.
    pub radius: f64,
}

/// The voxels that a solid may enter, from the first to before the last, after growing it by `margin` voxels.
pub(super) fn voxels_of(solid: &Solid, whole: &Grid, margin: f64) -> [[usize; 3]; 2] {
    let [low, high] = solid.bounds().map(|corner| whole.coordinates(corner));
    [
        axes(|a| ((low[a] - margin + 1e-6) as usize).min(whole.shape[a])),
        axes(|a| ((high[a] + margin - 1e-6).ceil() as usize).min(whole.shape[a])),
    ]
}

impl Region {
    pub(crate) fn new(scenario: &Scenario, layout: Layout) -> Result<Self> {
        let whole = scenario.grid;
        let has_arrays = scenario.permittivity.is_some() || scenario.material_numbers.is_some();
        let filled = || {
            points(if has_arrays { whole.shape } else { [0; 3] })
                .filter(|voxel| scenario.matter_of_voxel(flat_index(whole.shape, *voxel)) != 0)
        };
        let solids = || {
            scenario.solids.iter().filter(|(_, material)| scenario.responding(*material) != 0).map(|(solid, _)| solid)
        };
        let boxes = filled()
            .map(|voxel| [voxel, voxel.map(|i| i + 1)])
            .chain(solids().map(|solid| voxels_of(solid, &whole, 0.0)));
        let bounds = boxes
            .filter(|[low, high]| (0..3).all(|a| low[a] < high[a]))
            .reduce(|p, q| [axes(|a| p[0][a].min(q[0][a])), axes(|a| p[1][a].max(q[1][a]))]);
        require!(
            bounds.is_some(),
            "the grid is empty: no voxel differs from the background; set a permittivity, or add a shape that lies on \
             the grid"
        );
        let [corner, end] = bounds.unwrap_or_default();
        let grid =
            Grid { shape: axes(|a| end[a] - corner[a]), voxel: whole.voxel, origin: whole.position(corner, [0.0; 3]) };

        let centre = grid.centre();
        let radii = filled()
            .map(|voxel| norm(difference(whole.position(voxel, [0.5; 3]), centre)))
            .chain(solids().map(|solid| solid.farthest(centre)));
        // A shape may reach far beyond the grid, which cuts it off.
        let radius = radii.fold(0.0, f64::max).min(norm(difference(centre, grid.origin)));
        Ok(Self { whole, grid, corner, layout, radius: radius + layout.margin * whole.longest_side() })
    }

    pub(crate) fn lattice(&self) -> Lattice {
        Lattice::new(self.layout.sites(&self.grid))
    }

    /// Where a channel's unknown sits, in voxels from the lowest corner of its site.
    pub(crate) fn shift(&self, channel: usize) -> [f64; 3] {
        self.layout.shift(channel)
    }

    /// A voxel or node of the box, in the user's grid.
    pub(crate) fn in_whole(&self, point: [usize; 3]) -> [usize; 3] {
        axes(|a| self.corner[a] + point[a])
    }

    /// A voxel's index in the user's arrays.
    pub(crate) fn whole_index(&self, voxel: [usize; 3]) -> usize {
        flat_index(self.whole.shape, self.in_whole(voxel))
    }

    /// The voxel of the box that lies `back` before a node, if there is one.
    pub(crate) fn voxel_before(&self, node: [usize; 3], back: [usize; 3]) -> Option<[usize; 3]> {
        let voxel = axes(|a| node[a].wrapping_sub(back[a]));
        (0..3).all(|a| voxel[a] < self.grid.shape[a]).then_some(voxel)
    }
}
