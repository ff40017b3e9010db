//! Where a scheme's unknowns sit, and how they sample a field.

use crate::grid::{Grid, axes, points};

/// Each site has three channels, one for each axis.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Layout {
    /// Whether the sites are nodes, each with the three edges that leave it. If not, they are voxels.
    pub on_edges: bool,
    /// The side of an unknown's basis function, in voxels.
    pub width: f64,
    /// How many voxels from matter an unknown can end.
    pub margin: f64,
}

/// One place in every site at which the incident field is sampled.
pub(crate) struct Sample {
    /// In voxels from the site's lowest corner.
    pub shift: [f64; 3],
    /// The share that each component of the field there has in the site's unknowns.
    pub weights: [f64; 3],
    /// The channel whose unknown must exist.
    pub channel: usize,
}

impl Layout {
    /// A constant current in each voxel.
    pub(crate) const VOXELS: Self = Self { on_edges: false, width: 1.0, margin: 1e-3 };
    /// A point current on each edge. One that touches matter can end √(1 + ¼ + ¼) voxels from it.
    pub(crate) const EDGES: Self = Self { on_edges: true, width: 0.0, margin: 1.25 };

    pub(crate) fn sites(&self, grid: &Grid) -> [usize; 3] {
        if self.on_edges { grid.nodes() } else { grid.shape }
    }

    /// Where a channel's unknown sits, in voxels from the lowest corner of its site.
    pub(crate) fn shift(&self, channel: usize) -> [f64; 3] {
        axes(|a| if self.on_edges && a != channel { 0.0 } else { 0.5 })
    }

    /// The channels that share a place, as masks. The place of each group is the shift of its number.
    pub(crate) fn groups(&self) -> &'static [[f64; 3]] {
        if self.on_edges { &[[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]] } else { &[[1.0; 3]] }
    }

    /// A point for each group of channels, or the two-point Gauss rule over a basis function that has a width.
    pub(crate) fn samples(&self) -> Vec<Sample> {
        let count = 1 + usize::from(self.width > 0.0);
        let of_group = |(channel, mask): (usize, &[f64; 3])| {
            let (middle, weights) = (self.shift(channel), mask.map(|on| on / count.pow(3) as f64));
            let shift = move |side: [usize; 3]| axes(|a| middle[a] + self.width * (side[a] as f64 - 0.5) / 3f64.sqrt());
            points([count; 3]).map(move |side| Sample { shift: shift(side), weights, channel })
        };
        self.groups().iter().enumerate().flat_map(of_group).collect()
    }
}
