//! The scenario's matter as the march sees it: which unknowns there are, and what each is made of.

mod field;
mod first;
mod image;
mod lay;
mod layout;
mod medium;
mod modulate;
mod network;
mod probe;
mod region;
mod share;
mod split;
mod voxelise;

use bytemuck::Zeroable;
pub(crate) use lay::{SHEET, unresolved};
pub(crate) use layout::{Layout, Sample};
pub(crate) use medium::{Dispersion, FLUSH, Medium};
pub(crate) use network::Network;
pub(crate) use probe::Reading;
pub(crate) use region::{Ground, Region, overhang};
pub(crate) use share::Polarisation;
pub(crate) use split::Splits;

use crate::grid::{Lattice, flat_index};
use crate::machine::Buffer;
use crate::scenario::Scenario;

#[derive(Clone, Copy, Default, Zeroable)]
pub(crate) struct Voxel {
    /// The share of the voxel that holds matter.
    pub fill: f64,
    /// That matter's susceptibility above all poles, and what its poles add within a step. For a diagonal
    /// material, each is the largest of the three.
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
    /// For unknowns on edges: what they are made of, and the slot of each in a vector.
    network: Option<Network>,
    slots: Vec<u32>,
    pub splits: Splits,
    /// By material and axis.
    responses: Vec<[voxelise::Response; 3]>,
    /// For unknowns on edges: the weight of the surface term on each node's whole charge.
    pub surface: Buffer,
    pub medium: Medium,
    /// The susceptibilities of the voxels and then of the unknowns as they were created, once they have been changed.
    created: Option<Vec<f64>>,
}

impl Body {
    /// A bound on the memory, at the peak of building.
    pub(crate) fn bytes(scenario: &Scenario, region: &Region) -> f64 {
        let (sites, voxels) = (region.lattice().len as f64, region.grid.count() as f64);
        let held = region.lattice().held();
        let per_site = (24.0 + 8.0 * held) * Self::likely_channels(scenario, region) as f64
            + if region.layout.on_edges { 220.0 } else { 0.0 };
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
            .map(|(terms, occupied)| 48.0 * (1.0 + terms * held) * occupied.min(sites))
            .sum();
        40.0 * voxels + per_site * sites + if poles > 0.0 { 24.0 * sites * held + poles } else { 0.0 }
    }

    pub(crate) fn voxel(&self, voxel: [usize; 3]) -> &Voxel {
        &self.voxels[flat_index(self.region.grid.shape, voxel)]
    }

    /// A voxel of the user's grid, which is empty beyond the region.
    pub(crate) fn voxel_in_whole(&self, place: [usize; 3]) -> Voxel {
        self.region.voxel_of_whole(place).map(|voxel| *self.voxel(voxel)).unwrap_or_default()
    }

    pub(crate) fn unknowns(&self) -> usize {
        self.medium.softness.iter().filter(|softness| **softness > 0.0).count()
    }

    /// The channels of a vector.
    pub(crate) fn channels(&self) -> usize {
        3 + self.splits.channels
    }

    /// What [`Self::channels`] will be, unless most edges lie on interfaces.
    pub(crate) fn likely_channels(scenario: &Scenario, region: &Region) -> usize {
        let has_arrays = scenario.permittivity.is_some() || scenario.material_numbers.is_some();
        3 + usize::from(region.layout.on_edges && scenario.solids.len() + usize::from(has_arrays) > 1)
    }

    /// The slot of a site's first unknown along an axis.
    pub(crate) fn slot(&self, site: [usize; 3], axis: usize) -> usize {
        axis * self.lattice.len + self.lattice.index(site)
    }

    /// The mean field in a voxel's matter, or 0 without any.
    pub(crate) fn field_of(&self, voxel: [usize; 3], axis: usize) -> f64 {
        let Some(network) = &self.network else { return self.medium.own_field(self.slot(voxel, axis)) };
        self.field_from(&network.field_stencil(voxel, axis))
    }

    /// The mean field in the matter on an edge.
    pub(crate) fn field_on_edge(&self, node: [usize; 3], axis: usize) -> f64 {
        let mut weights = Vec::new();
        self.network.iter().for_each(|network| network.add_field(network.edge(node, axis), None, 1.0, &mut weights));
        self.field_from(&weights)
    }

    fn field_from(&self, weights: &[(usize, f64)]) -> f64 {
        weights.iter().map(|(unknown, weight)| weight * self.medium.own_field(self.slots[*unknown] as usize)).sum()
    }
}
