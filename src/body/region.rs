//! The part of the grid that holds matter, found without laying the bodies on it.

use std::ops::Range;

use super::Layout;
use crate::error::{Result, require};
use crate::geometry::Solid;
use crate::grid::{Grid, Lattice, Share, axes, difference, flat_index, norm, points};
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
    pub ground: Option<Ground>,
    /// The layers of voxels by which the box has been extended downwards, to hold the body's image.
    pub image: usize,
    /// No site with an unknown is further from the box's centre.
    pub radius: f64,
    pub share: Share,
}

/// A conducting plane on a layer of nodes. Edges in it have no unknown.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ground {
    pub axis: usize,
    /// The layers from the plane up to the body's own box.
    pub below: usize,
}

/// The ground plane's axis, and its layer of nodes in the user's grid.
fn ground_layer(scenario: &Scenario) -> Result<Option<(usize, f64)>> {
    let Some((axis, position)) = scenario.ground else { return Ok(None) };
    let (grid, layer) = (&scenario.grid, scenario.grid.coordinates([position; 3])[axis]);
    require!(
        (layer - layer.round()).abs() < 1e-4,
        "the ground plane at {position:e} m lies between two layers of the grid's nodes; move the grid's origin by \
         {:e} m along its normal",
        (layer - layer.round()) * grid.voxel[axis]
    );
    require!(layer > -1e6, "the ground plane lies {:.1e} voxels beneath the grid; check its position's unit", -layer);
    Ok(Some((axis, layer.round())))
}

/// How many voxels a solid reaches beyond the user's grid. What the ground plane cuts off does not count.
pub(crate) fn overhang(scenario: &Scenario, solid: &Solid) -> f64 {
    solid.overhang(&open_grid(scenario))
}

/// The user's grid, without the face that the ground plane covers.
pub(super) fn open_grid(scenario: &Scenario) -> Grid {
    let mut grid = scenario.grid;
    if let Ok(Some((axis, 0.0..))) = ground_layer(scenario) {
        grid.shape[axis] += 1 << 20;
        grid.origin[axis] -= f64::from(1 << 20) * grid.voxel[axis];
    }
    grid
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
        let plane = ground_layer(scenario)?;
        let floor = axes(|a| plane.filter(|(axis, _)| *axis == a).map_or(0, |(_, layer)| layer as usize));
        let bounds = boxes
            .map(|[low, high]| [axes(|a| low[a].max(floor[a])), high])
            .filter(|[low, high]| (0..3).all(|a| low[a] < high[a]))
            .reduce(|p, q| [axes(|a| p[0][a].min(q[0][a])), axes(|a| p[1][a].max(q[1][a]))]);
        require!(
            bounds.is_some(),
            "the grid is empty: no voxel differs from the background; set a permittivity, or add a shape that lies on \
             the grid{}",
            if plane.is_some() { " above the ground plane" } else { "" }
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
        let ground = plane.map(|(axis, layer)| Ground { axis, below: (corner[axis] as f64 - layer) as usize });
        Ok(Self {
            whole,
            grid,
            corner,
            layout,
            ground,
            image: 0,
            radius: radius + layout.margin * whole.longest_side(),
            share: scenario.ranks.share(),
        })
    }

    /// The box of the body and its image in the ground plane, if there is one.
    pub(crate) fn with_image(self) -> Self {
        self.with_layers(self.ground.map_or(0, |Ground { axis, below }| 2 * below + self.grid.shape[axis]))
    }

    pub(super) fn without_image(self) -> Self {
        self.with_layers(0)
    }

    fn with_layers(mut self, image: usize) -> Self {
        if let Some(Ground { axis, .. }) = self.ground {
            let length = (image as f64 - self.image as f64) * self.grid.voxel[axis];
            self.grid.shape[axis] = self.grid.shape[axis] + image - self.image;
            self.grid.origin[axis] -= length;
            (self.image, self.radius) = (image, self.radius + 0.5 * length);
        }
        self
    }

    /// The ground plane's axis, if a node of the box lies on it.
    pub(super) fn ground_under(&self, node: [usize; 3]) -> Option<usize> {
        self.ground.filter(|Ground { axis, below }| node[*axis] + below == self.image).map(|ground| ground.axis)
    }

    /// Whether a voxel or node lies in the body's own box, and not in its image's or between the two.
    pub(crate) fn is_own(&self, point: [usize; 3]) -> bool {
        self.ground.is_none_or(|ground| point[ground.axis] >= self.image)
    }

    /// The layers that hold the image, along each axis.
    fn lift(&self) -> [usize; 3] {
        axes(|a| self.ground.filter(|ground| ground.axis == a).map_or(0, |_| self.image))
    }

    /// A voxel of the user's grid in the box, if it is there.
    pub(crate) fn voxel_of_whole(&self, place: [usize; 3]) -> Option<[usize; 3]> {
        self.voxel_before(axes(|a| place[a] + self.lift()[a]), self.corner).filter(|voxel| self.is_own(*voxel))
    }

    pub(crate) fn lattice(&self) -> Lattice {
        Lattice::new(self.layout.sites(&self.grid), self.share)
    }

    /// The layers of the user's grid that some layers of the box hold, without the image.
    pub(crate) fn layers_in_whole(&self, Range { start, end }: Range<usize>) -> Range<usize> {
        let lift = self.lift()[2];
        let [start, end] = [start, end].map(|layer| self.corner[2] + layer.clamp(lift, self.grid.shape[2]) - lift);
        start..end
    }

    /// Where a channel's unknown sits, in voxels from the lowest corner of its site.
    pub(crate) fn shift(&self, channel: usize) -> [f64; 3] {
        self.layout.shift(channel)
    }

    /// A voxel or node of the box, in the user's grid. A voxel of the image gives its original.
    pub(crate) fn in_whole(&self, point: [usize; 3]) -> [usize; 3] {
        let (lift, shape) = (self.lift(), self.grid.shape);
        let own = |a: usize| if point[a] < lift[a] { (shape[a] - 1 - point[a]).max(lift[a]) } else { point[a] };
        axes(|a| self.corner[a] + own(a) - lift[a])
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
