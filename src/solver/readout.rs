//! The present state, on the user's grid.

use std::path::Path;

use super::Solver;
use crate::error::{Result, require};
use crate::formats::npy;
use crate::grid::{check_length, flat_index, points};
use crate::machine::zeroed;
use crate::observe::Present;

/// A vector field in the body.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Quantity {
    /// `J_n`, the latest coefficient of the spline in time, in C/m². It lies half a step ahead of the present time.
    Current,
    /// J at the present time, `(J_n + J_{n−1})/2`, in C/m².
    SampledCurrent,
    /// E at the present time, in V/m. It is zero where there is no matter.
    Field,
}

/// What the solver made of a voxel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum VoxelProperty {
    /// The permittivity of its matter above all poles, or the background's if it is empty.
    Permittivity,
    /// The share of it that holds matter: 0 or 1 for `galerkin`.
    Fill,
    /// The number of its material; 0 if it is empty, and −1 if it comes from the permittivity array.
    Material,
}

impl Solver {
    /// Writes `J_n`: three values per voxel, component first and then x.
    pub fn current(&self, out: &mut [f64]) -> Result<()> {
        self.read(Quantity::Current, out)
    }

    /// Writes a quantity in the order of [`Self::current`].
    pub fn read(&self, quantity: Quantity, out: &mut [f64]) -> Result<()> {
        let present = self.present(quantity);
        self.per_voxel(out, |voxel, channel| match quantity {
            Quantity::Field => self.body.field_of(voxel, channel),
            _ => self.absolute_permittivity() * self.body.polarisation_of(voxel, channel, &present),
        })
    }

    fn on_edge(&self, quantity: Quantity, node: [usize; 3], axis: usize) -> f64 {
        let (slot, [latest, previous]) = (self.body.slot(node, axis), self.state().sums);
        match quantity {
            Quantity::Field => self.body.field_on_edge(node, axis),
            Quantity::Current => self.absolute_permittivity() * latest[slot],
            Quantity::SampledCurrent => self.absolute_permittivity() * (0.5 * (latest[slot] + previous[slot])),
        }
    }

    /// The polarisation behind either kind of current.
    fn present(&self, quantity: Quantity) -> Present<'_> {
        Present { state: self.state(), is_spline: quantity == Quantity::Current }
    }

    /// Fills three values per voxel of the user's grid from those of the body's box.
    pub(super) fn per_voxel<T: Copy + Default>(
        &self,
        out: &mut [T],
        value: impl Fn([usize; 3], usize) -> T,
    ) -> Result<()> {
        let region = &self.body.region;
        check_length("the output", out.len(), 3, region.whole.shape)?;
        out.fill(T::default());
        for voxel in
            points(region.grid.shape).filter(|voxel| region.is_own(*voxel) && self.body.voxel(*voxel).fill > 0.0)
        {
            (0..3).for_each(|channel| out[3 * region.whole_index(voxel) + channel] = value(voxel, channel));
        }
        Ok(())
    }

    /// Writes a quantity of the `staggered` scheme on its edges: three values for each of the `(U+1)(V+1)(W+1)`
    /// nodes, on the edges that leave it along +x, +y and +z.
    pub fn read_edges(&self, quantity: Quantity, out: &mut [f64]) -> Result<()> {
        let (region, lattice) = (&self.body.region, &self.body.lattice);
        require!(
            region.layout.on_edges,
            InvalidState: "only the staggered scheme has values on edges; read the values per voxel"
        );
        check_length("the output", out.len(), 3, region.whole.nodes())?;
        out.fill(0.0);
        for (node, channel) in points(lattice.shape)
            .filter(|node| region.is_own(*node))
            .flat_map(|node| (0..3).map(move |channel| (node, channel)))
        {
            out[3 * flat_index(region.whole.nodes(), region.in_whole(node)) + channel] =
                self.on_edge(quantity, node, channel);
        }
        Ok(())
    }

    /// Saves a quantity as a `.npy` array indexed `[x, y, z, component]`. The file is replaced in one move.
    pub fn save_npy(&self, quantity: Quantity, path: impl AsRef<Path>) -> Result<()> {
        let mut values = zeroed(3 * self.scenario.grid.count())?;
        self.read(quantity, &mut values)?;
        npy::write_vectors(path.as_ref(), self.shape(), &values)
    }

    /// Writes one value per voxel, x fastest.
    pub fn read_voxels(&self, property: VoxelProperty, out: &mut [f64]) -> Result<()> {
        let region = &self.body.region;
        check_length("the output", out.len(), 1, region.whole.shape)?;
        for (place, out) in points(region.whole.shape).zip(out) {
            let voxel = self.body.voxel_in_whole(place);
            *out = match property {
                VoxelProperty::Permittivity => self.scenario.background * (1.0 + voxel.instant),
                VoxelProperty::Fill => voxel.fill,
                VoxelProperty::Material => f64::from(voxel.matter),
            };
        }
        Ok(())
    }
}
