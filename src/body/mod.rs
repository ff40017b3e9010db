//! The scenario's matter as the march sees it: which unknowns there are, and what each is made of.

#[allow(dead_code)]
mod field;
mod first;
mod lay;
mod medium;
#[allow(dead_code)]
mod network;
mod region;
mod share;
mod voxelise;

use bytemuck::Zeroable;
pub(crate) use lay::SHEET;
pub(crate) use medium::{Dispersion, FLUSH, Medium};
#[allow(unused_imports)]
pub(crate) use network::{Network, Unknown};
pub(crate) use region::Region;
pub(crate) use share::Polarisation;

use crate::error::{Result, require};
use crate::grid::{Lattice, axes, flat_index, points};
use crate::machine::{Buffer, zeroed};
use crate::material::susceptibility;
use crate::scenario::{Scenario, Scheme};

#[derive(Clone, Copy, Default, Zeroable)]
pub(crate) struct Voxel {
    /// The share of the voxel that holds matter.
    pub fill: f64,
    /// That matter's susceptibility above all poles, and what its poles add within a step.
    pub instant: f64,
    pub lagging: f64,
    /// The material at the centre, or else one that is elsewhere in the voxel.
    pub matter: i32,
}

impl Voxel {
    /// `a`: the polarisation that a unit field gives its matter within one step.
    pub(crate) fn response(&self) -> f64 {
        self.instant + self.lagging
    }
}

pub(crate) struct Body {
    pub region: Region,
    pub lattice: Lattice,
    /// Over the region's box.
    pub voxels: Vec<Voxel>,
    /// For `staggered`: the share of each edge that each of its four voxels fills, in the order of [`quarters`].
    shares: Vec<[f32; 4]>,
    /// For `staggered`: the surface term at each node.
    pub surface: Buffer,
    pub medium: Medium,
    /// The susceptibilities of the voxels and then of the unknowns as they were created, once they have been changed.
    created: Option<Vec<f64>>,
}

/// How far each of the four voxels around an edge lies before the edge's node.
fn quarters(axis: usize) -> [[usize; 3]; 4] {
    std::array::from_fn(|quarter| axes(|a| [0, quarter % 2, quarter / 2][(a + 3 - axis) % 3]))
}

impl Body {
    /// A bound on the memory, at the peak of building.
    pub(crate) fn bytes(scenario: &Scenario, region: &Region) -> f64 {
        let (sites, voxels) = (region.lattice().len as f64, region.grid.count() as f64);
        let per_site = if region.scheme == Scheme::Staggered { 8.0 * (12.0 + 7.0) } else { 8.0 * 12.0 };
        let mut occupied = vec![0.0; scenario.materials.len() + 1];
        scenario
            .material_numbers
            .iter()
            .flat_map(|numbers| numbers.iter())
            .for_each(|number| occupied[*number as usize] += 1.0);
        for (solid, material) in &scenario.solids {
            let [low, high] = region::voxels_of(solid, &region.whole, 1.0);
            occupied[*material as usize] += (0..3).map(|a| high[a].saturating_sub(low[a]) as f64).product::<f64>();
        }
        let terms = scenario.materials.iter().map(|material| material.along(0).oscillators().count() as f64);
        let poles: f64 = terms
            .zip(&occupied[1..])
            .filter(|(terms, _)| *terms > 0.0)
            .map(|(terms, occupied)| 48.0 * (1.0 + terms) * occupied.min(sites))
            .sum();
        40.0 * voxels + per_site * sites + if poles > 0.0 { 24.0 * sites + poles } else { 0.0 }
    }

    pub(crate) fn voxel(&self, voxel: [usize; 3]) -> &Voxel {
        &self.voxels[flat_index(self.region.grid.shape, voxel)]
    }

    /// A voxel of the user's grid, which is empty beyond the region.
    pub(crate) fn voxel_in_whole(&self, place: [usize; 3]) -> Voxel {
        self.region.voxel_before(place, self.region.corner).map(|voxel| *self.voxel(voxel)).unwrap_or_default()
    }

    pub(crate) fn unknowns(&self) -> usize {
        self.medium.softness.iter().filter(|softness| **softness > 0.0).count()
    }

    /// The unknowns that hold a voxel's matter along one axis, each with the share of it that this matter fills.
    pub(crate) fn unknowns_of(&self, voxel: [usize; 3], channel: usize) -> impl Iterator<Item = (usize, f64)> {
        let is_staggered = self.region.scheme == Scheme::Staggered;
        let shares = quarters(channel).into_iter().take(if is_staggered { 4 } else { 1 }).enumerate().map(
            move |(quarter, back)| {
                let index = channel * self.lattice.len + self.lattice.index(axes(|a| voxel[a] + back[a]));
                let share = if is_staggered {
                    f64::from(self.shares[index][quarter])
                } else {
                    f64::from(self.voxel(voxel).fill > 0.0)
                };
                (index, share)
            },
        );
        shares.filter(|(_, share)| *share > 0.0)
    }

    /// The share of an edge that holds matter.
    fn edge_fill(&self, edge: usize) -> f64 {
        f64::from(self.shares[edge].iter().sum::<f32>())
    }

    /// The mean field in a voxel's matter, or 0 without any. A sliver that has no share in the edges along some axis
    /// takes that component from those of them that its neighbours fill.
    pub(crate) fn field_of(&self, voxel: [usize; 3], channel: usize) -> f64 {
        let mean = |weights: &mut dyn Iterator<Item = (usize, f64)>| {
            let add =
                |(sum, total), (index, share): (usize, f64)| (sum + share * self.medium.field[index], total + share);
            Some(weights.fold((0.0, 0.0), add)).filter(|(_, total)| *total > 0.0).map(|(sum, total)| sum / total)
        };
        let of_neighbours = || {
            let edge = |step: [usize; 3]| channel * self.lattice.len + self.lattice.index(axes(|a| voxel[a] + step[a]));
            let edges = quarters(channel).map(edge).into_iter();
            mean(&mut edges.map(|edge| (edge, self.edge_fill(edge))))
        };
        match self.voxel(voxel).fill {
            0.0 => 0.0,
            _ => mean(&mut self.unknowns_of(voxel, channel)).or_else(of_neighbours).unwrap_or(0.0),
        }
    }

    /// Whether the permittivity differs from the one that the body was created with, or ever did since a reset.
    pub(crate) fn is_modulated(&self) -> bool {
        self.created.is_some()
    }

    /// Replaces the permittivity above all poles, given for each voxel of the user's grid.
    pub(crate) fn set_permittivity(&mut self, scenario: &Scenario, relative: &[f64]) -> Result<()> {
        crate::grid::check_length("the permittivity", relative.len(), 1, self.region.whole.shape)?;
        scenario.check_permittivities(relative)?;
        let (region, background) = (self.region, scenario.background);
        for (place, value) in points(region.whole.shape).zip(relative) {
            let voxel = self.voxel_in_whole(place);
            let responds = susceptibility(*value, background) > 0.0;
            require!(
                voxel.fill > 0.0 || !responds,
                "the permittivity of voxel {place:?} (counted from 0) is {value}, but that voxel was created empty \
                 and must keep the background's {background}"
            );
            require!(
                voxel.fill == 0.0 || responds || voxel.lagging > 0.0,
                "the permittivity of voxel {place:?} (counted from 0) is the background's, but that voxel holds \
                 matter and cannot lose its response; start from the solver's own permittivity"
            );
        }
        self.keep_created()?;
        self.set_susceptibility(
            points(region.grid.shape).map(|voxel| susceptibility(relative[region.whole_index(voxel)], background)),
        );
        Ok(())
    }

    /// Makes room to undo [`Self::set_susceptibility`].
    pub(crate) fn keep_created(&mut self) -> Result<()> {
        if self.created.is_none() {
            let mut created = zeroed(self.voxels.len() + self.medium.instant.len())?;
            let values = self.voxels.iter().map(|voxel| voxel.instant).chain(self.medium.instant.iter().copied());
            created.iter_mut().zip(values).for_each(|(kept, value)| *kept = value);
            self.created = Some(created);
        }
        Ok(())
    }

    /// Takes a checked value for each voxel of the region, after [`Self::keep_created`].
    ///
    /// An unknown is scaled from its created value, which knows how materials lie within a voxel.
    pub(crate) fn set_susceptibility(&mut self, values: impl Iterator<Item = f64>) {
        let (voxels, unknowns) = self.created.as_deref().expect("kept before").split_at(self.voxels.len());
        let [mut now, mut before] = [&mut self.medium.instant, &mut self.medium.softness].map(std::mem::take);
        now.fill(0.0);
        before.fill(0.0);
        for ((index, voxel), value) in points(self.region.grid.shape).enumerate().zip(values) {
            self.voxels[index].instant = value;
            for (unknown, share) in (0..3).flat_map(|channel| self.unknowns_of(voxel, channel)) {
                now[unknown] += share * value;
                before[unknown] += share * voxels[index];
            }
        }
        for ((now, before), created) in now.iter_mut().zip(before.iter()).zip(unknowns) {
            if *before > 0.0 {
                *now *= created / before;
            }
        }
        (self.medium.instant, self.medium.softness) = (now, before);
        self.medium.update_softness();
    }

    /// Back to rest, and to the permittivity as created.
    pub(crate) fn reset(&mut self) {
        if let Some(created) = self.created.take() {
            let (voxels, unknowns) = created.split_at(self.voxels.len());
            self.voxels.iter_mut().zip(voxels).for_each(|(voxel, value)| voxel.instant = *value);
            self.medium.instant.copy_from_slice(unknowns);
            self.medium.update_softness();
        }
        self.medium.clear();
    }
}
