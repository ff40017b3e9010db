//! The present state, on the user's grid.

use std::ops::Range;
use std::path::Path;

use super::Solver;
use crate::error::{Result, require};
use crate::formats::npy;
use crate::grid::{check_length, flat_index, overlap, points};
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
        let (ranks, [u, v, _]) = (&self.workers.ranks, self.shape());
        let values = |layers: Range<usize>| 3 * u * v * layers.start..3 * u * v * layers.end;
        ranks.together(|| {
            check_length("the output", out.len(), 3, self.shape())?;
            self.read_part(quantity, &mut out[values(self.layers())])?;
            ranks.spread(out, (0..ranks.count()).map(|rank| values(self.layers_of(rank))), |_| true);
            Ok(())
        })
    }

    /// The layers of the user's grid that are this rank's part.
    pub(crate) fn layers(&self) -> Range<usize> {
        self.layers_of(self.workers.ranks.rank())
    }

    /// The first and the last rank also take the empty layers around the body.
    fn layers_of(&self, rank: usize) -> Range<usize> {
        let Range { start, end } = self.body.region.layers_in_whole(self.body.lattice.of_rank(rank).layers());
        let is_last = rank + 1 == self.workers.ranks.count();
        (if rank == 0 { 0 } else { start })..if is_last { self.shape()[2] } else { end }
    }

    /// Writes a quantity on [`Self::layers`]. The caller opens the ranks' scope.
    pub(crate) fn read_part(&self, quantity: Quantity, out: &mut [f64]) -> Result<()> {
        let (ranks, [u, v, _], own, present) =
            (&self.workers.ranks, self.shape(), self.layers(), self.present(quantity));
        check_length("the output", out.len(), 3, [u, v, own.len()])?;
        let value = |voxel, channel| match quantity {
            Quantity::Field => self.body.field_of(voxel, channel),
            _ => self.absolute_permittivity() * self.body.polarisation_of(voxel, channel, &present),
        };
        if ranks.count() == 1 {
            self.per_voxel(own, out, value);
            return Ok(());
        }
        // A voxel reads the unknowns from one layer below it to two above, and each rank adds what its own give.
        let reach = |rank| self.body.region.layers_in_whole(self.body.lattice.of_rank(rank).widened([2, 1]).layers());
        let (reached, layer) = (reach(ranks.rank()), 3 * u * v);
        let within = |layers: Range<usize>, of: &Range<usize>| {
            let Range { start, end } = overlap(layers, of);
            (start - of.start) * layer..(end - of.start) * layer
        };
        let mut given = zeroed(reached.len() * layer)?;
        self.per_voxel(reached.clone(), &mut given, value);
        let parts = (0..ranks.count()).map(|rank| zeroed(within(reach(rank), &own).len()));
        let mut parts = parts.collect::<Result<Vec<Vec<f64>>>>()?;
        ranks.require_same("the quantity", &[quantity as u8 as f64])?;
        let sends = (0..ranks.count()).map(|rank| (rank, &given[within(self.layers_of(rank), &reached)]));
        ranks.exchange(sends, parts.iter_mut().map(Vec::as_mut_slice).enumerate());
        out.fill(0.0);
        for (rank, part) in parts.into_iter().enumerate() {
            out[within(reach(rank), &own)].iter_mut().zip(part).for_each(|(sum, value)| *sum += value);
        }
        Ok(())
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

    /// Fills three values per voxel in some layers of the user's grid from those of the body's box.
    pub(super) fn per_voxel<T: Copy + Default>(
        &self,
        layers: Range<usize>,
        out: &mut [T],
        value: impl Fn([usize; 3], usize) -> T,
    ) {
        let [u, v, _] = self.shape();
        for ([x, y, z], out) in points([u, v, layers.len()]).zip(out.as_chunks_mut::<3>().0) {
            let voxel = self.body.region.voxel_of_whole([x, y, layers.start + z]);
            let filled = voxel.filter(|voxel| self.body.voxel(*voxel).fill > 0.0);
            *out = filled.map_or([T::default(); 3], |voxel| [0, 1, 2].map(|channel| value(voxel, channel)));
        }
    }

    /// Writes a quantity of the `staggered` scheme on its edges: three values for each of the `(U+1)(V+1)(W+1)`
    /// nodes, on the edges that leave it along +x, +y and +z.
    pub fn read_edges(&self, quantity: Quantity, out: &mut [f64]) -> Result<()> {
        let (region, lattice) = (&self.body.region, &self.body.lattice);
        require!(
            region.layout.on_edges,
            InvalidState: "only the staggered scheme has values on edges; read the values per voxel"
        );
        self.workers.ranks.together(|| check_length("the output", out.len(), 3, region.whole.nodes()))?;
        out.fill(0.0);
        for (node, channel) in points(lattice.shape)
            .filter(|node| region.is_own(*node) && lattice.layers().contains(&node[2]))
            .flat_map(|node| (0..3).map(move |channel| (node, channel)))
        {
            out[3 * flat_index(region.whole.nodes(), region.in_whole(node)) + channel] =
                self.on_edge(quantity, node, channel);
        }
        self.workers.ranks.sum(out);
        Ok(())
    }

    /// Saves a quantity as a `.npy` array indexed `[x, y, z, component]`. The file is replaced in one move.
    pub fn save_npy(&self, quantity: Quantity, path: impl AsRef<Path>) -> Result<()> {
        self.workers.ranks.together(|| {
            let mut values = zeroed(3 * self.scenario.grid.count())?;
            self.read(quantity, &mut values)?;
            if self.workers.ranks.rank() > 0 {
                Ok(())
            } else {
                npy::write_vectors(path.as_ref(), self.shape(), &values)
            }
        })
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
