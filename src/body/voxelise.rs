//! Gives the unknowns their materials, and their places in the march's vectors.

use std::collections::BTreeMap;

use super::first::Scene;
use super::medium::{Dispersion, Medium};
use super::network::{Network, quarters};
use super::split::Splits;
use super::{Body, Region, Voxel};
use crate::error::{Result, require};
use crate::grid::{axes, flat_index, point_at, points};
use crate::machine::{Buffer, zeroed};
use crate::material::susceptibility;
use crate::progress::Stage;
use crate::scenario::Scenario;

/// The susceptibility above all poles, and what the poles add within a step.
pub(super) type Response = [f64; 2];

/// The response of each material along each axis; the background's comes first.
fn responses(scenario: &Scenario) -> Result<Vec<[Response; 3]>> {
    let mut responses = vec![[[0.0; 2]; 3]];
    for (number, material) in (1..).zip(&scenario.materials) {
        let along = axes(|axis| {
            let law = material.along(axis);
            let lagging = scenario.terms(law).iter().map(|term| term.drive).sum::<f64>().abs();
            [susceptibility(law.permittivity, scenario.background), lagging]
        });
        for axis in (0..3).filter(|axis| material.along(*axis).is_dispersive()) {
            let response = along[axis][0] + along[axis][1];
            require!(
                (1e-20..=1e20).contains(&response),
                "{} responds by {response:.1e} within one time step; give values that make this 1e-20 to 1e20, and \
                 check their units",
                scenario.material_name(number)
            );
        }
        responses.push(along);
    }
    Ok(responses)
}

/// Along the axis where each part is largest.
pub(super) fn strongest(along: &[Response; 3]) -> Response {
    [0, 1].map(|part| along.iter().map(|response| response[part]).fold(0.0, f64::max))
}

/// Collects what each unknown is made of.
struct Builder<'a> {
    scenario: &'a Scenario,
    region: &'a Region,
    responses: &'a [[Response; 3]],
    instant: Buffer,
    /// By material, and by the number of its law.
    members: BTreeMap<(i32, usize), Vec<(u32, f64)>>,
}

impl Builder<'_> {
    /// A declared material takes a share of an unknown.
    fn add(&mut self, slot: usize, axis: usize, matter: i32, share: f64) {
        let [instant, lagging] = self.responses[matter as usize][axis];
        self.instant[slot] += share * instant;
        if lagging > 0.0 {
            let law = axis % self.scenario.materials[matter as usize - 1].laws.len();
            let members = self.members.entry((matter, law)).or_default();
            match members.iter_mut().rev().take(8).find(|(known, _)| *known == slot as u32) {
                Some((_, sum)) => *sum += share,
                None => members.push((slot as u32, share)),
            }
        }
    }

    fn response(&self, matter: i32, voxel: [usize; 3]) -> Response {
        match usize::try_from(matter) {
            Ok(matter) => strongest(&self.responses[matter]),
            Err(_) => [self.scenario.instant_susceptibility(matter, self.region.whole_index(voxel)), 0.0],
        }
    }

    /// Each voxel takes the matter at its centre.
    fn fill_voxels(&mut self, voxels: &mut [Voxel]) -> Result<()> {
        let (mut scene, lattice) = (Scene::new(self.scenario, self.region), self.region.lattice());
        for (index, site) in points(lattice.shape).enumerate() {
            if index % 16384 == 0 {
                self.scenario.progress.report(Stage::Voxels, index as f64 / lattice.sites() as f64)?;
            }
            scene.visit(site);
            let matter = scene.matter_at_centre(site);
            if matter != 0 {
                let [instant, lagging] = self.response(matter, site);
                voxels[index] = Voxel { fill: 1.0, instant, lagging, matter };
                for (axis, slot) in (lattice.index(site)..).step_by(lattice.len).take(3).enumerate() {
                    match matter {
                        Scenario::ARRAY => self.instant[slot] = instant,
                        _ => self.add(slot, axis, matter, 1.0),
                    }
                }
            }
        }
        require!(
            voxels.iter().any(|voxel| voxel.fill > 0.0),
            "the grid is empty: the shapes are covered, or too small for its voxels; use smaller voxels"
        );
        Ok(())
    }

    /// Each voxel takes the mean of the matter that it gives to its edges.
    fn fill_edges(&mut self, network: &Network, slots: &[u32], voxels: &mut [Voxel]) {
        for (unknown, slot) in network.unknowns.iter().zip(slots) {
            self.instant[*slot as usize] = unknown.constant;
        }
        for (unknown, matter, share) in network.laws() {
            self.add(slots[unknown] as usize, network.unknowns[unknown].axis.into(), matter, share);
        }
        let grid = &self.region.grid;
        voxels.iter_mut().zip(&network.voxels).for_each(|(voxel, content)| voxel.matter = content.matter);
        for edge in (0..network.starts.len() - 1).filter(|edge| !network.portions(*edge).is_empty()) {
            let node = point_at(grid.nodes(), edge / 3);
            for (quarter, back) in quarters(edge % 3).into_iter().enumerate() {
                for portion in network.portions(edge).iter().filter(|portion| portion.shares[quarter] > 0.0) {
                    let place = axes(|a| node[a] - back[a]);
                    let ([instant, lagging], share) =
                        (self.response(portion.matter, place), f64::from(portion.shares[quarter]));
                    let voxel = &mut voxels[flat_index(grid.shape, place)];
                    voxel.fill += share;
                    voxel.instant += share / voxel.fill * (instant - voxel.instant);
                    voxel.lagging += share / voxel.fill * (lagging - voxel.lagging);
                }
            }
        }
        voxels.iter_mut().zip(&network.voxels).for_each(|(voxel, content)| voxel.fill = content.fill);
    }
}

impl Body {
    pub(crate) fn new(scenario: &Scenario, region: Region) -> Result<Self> {
        let (lattice, responses) = (region.lattice(), responses(scenario)?);
        let network =
            region.layout.on_edges.then(|| Network::on(scenario, region.without_image(), None)).transpose()?;
        let network = network.map(|network| network.with_image(region));
        let (slots, splits) = match &network {
            Some(network) => Splits::new(network, lattice, &responses)?,
            None => (Vec::new(), Splits::of(lattice, Vec::new(), Vec::new())),
        };
        let (mut voxels, instant) = (zeroed(region.grid.count())?, Buffer::new((3 + splits.channels) * lattice.len)?);
        let mut builder =
            Builder { scenario, region: &region, responses: &responses, instant, members: BTreeMap::new() };
        let mut surface = Buffer::default();
        if let Some(network) = &network {
            builder.fill_edges(network, &slots, &mut voxels);
            surface = Buffer::new(lattice.len)?;
            points(lattice.shape).zip(&network.surface).for_each(|(node, term)| surface[lattice.index(node)] = *term);
        } else {
            builder.fill_voxels(&mut voxels)?;
        }
        let Builder { mut instant, members, .. } = builder;
        splits.slots().for_each(|slot| instant[slot] = instant[slot].max(Splits::LEAST));
        let dispersions = members.into_iter().map(|((material, law), members)| {
            Dispersion::new(material, scenario.terms(&scenario.materials[material as usize - 1].laws[law]), members)
        });
        let medium = Medium::new(lattice, instant, dispersions.collect::<Result<_>>()?)?;
        Ok(Self { region, lattice, voxels, network, slots, splits, responses, surface, medium, created: None })
    }
}
