//! Lays the scenario's bodies on the unknowns of its scheme.

use std::collections::BTreeMap;

use super::first::scene::{Scene, Tally};
use super::first::surface::surface_term;
use super::medium::{Dispersion, Medium};
use super::{Body, Region, Voxel, quarters};
use crate::error::{Result, require};
use crate::grid::{flat_index, points};
use crate::machine::{Buffer, zeroed};
use crate::progress::Stage;
use crate::scenario::{Scenario, Scheme};

/// An edge that is less full than this carries no unknown.
const LEAST_FILL: f64 = 1e-3;

/// Collects what each unknown and each voxel is made of.
struct Builder<'a> {
    scenario: &'a Scenario,
    region: &'a Region,
    /// The part of `a` that each material's poles give; the background's comes first.
    lagging: Vec<f64>,
    /// While building, `fill` is the total weight, and the susceptibilities are means with that weight.
    voxels: Vec<Voxel>,
    instant: Buffer,
    members: BTreeMap<i32, Vec<(u32, f64)>>,
}

impl Builder<'_> {
    /// Matter of a voxel takes a share of an unknown.
    fn add(&mut self, unknown: usize, voxel: [usize; 3], matter: i32, share: f64) {
        let instant = self.scenario.instant_susceptibility(matter, self.region.whole_index(voxel));
        let lagging = self.lagging[matter.max(0) as usize];
        self.instant[unknown] += share * instant;
        if lagging > 0.0 {
            let members = self.members.entry(matter).or_default();
            match members.last_mut() {
                Some((last, sum)) if *last == unknown as u32 => *sum += share,
                _ => members.push((unknown as u32, share)),
            }
        }
        let voxel = &mut self.voxels[flat_index(self.region.grid.shape, voxel)];
        voxel.fill += share;
        voxel.instant += share / voxel.fill * (instant - voxel.instant);
        voxel.lagging += share / voxel.fill * (lagging - voxel.lagging);
        if voxel.matter == 0 {
            voxel.matter = matter;
        }
    }
}

impl Body {
    pub(crate) fn new(scenario: &Scenario, region: Region) -> Result<Self> {
        let (lattice, is_staggered) = (region.lattice(), region.scheme == Scheme::Staggered);
        let terms = |number| scenario.material(number).map_or(Vec::new(), |material| scenario.terms(material.along(0)));
        let lagging: Vec<f64> = (0..=scenario.materials.len() as i32)
            .map(|number| terms(number).iter().map(|term| term.drive).sum::<f64>().abs())
            .collect();
        for (number, lagging) in
            (0..).zip(&lagging).filter(|(number, _)| scenario.material(*number).is_some_and(|m| m.is_dispersive()))
        {
            let response = lagging + scenario.instant_susceptibility(number, 0);
            require!(
                (1e-20..=1e20).contains(&response),
                "{} responds by {response:.1e} within one time step; give values that make this 1e-20 to 1e20, and \
                 check their units",
                scenario.material_name(number)
            );
        }
        let (voxels, instant) = (zeroed(region.grid.count())?, Buffer::new(3 * lattice.len)?);
        let mut builder = Builder { scenario, region: &region, lagging, voxels, instant, members: BTreeMap::new() };
        let mut shares = zeroed::<[f32; 4]>(if is_staggered { 3 * lattice.len } else { 0 })?;
        let mut nodes = Vec::with_capacity(if is_staggered { lattice.sites() } else { 0 });
        let (mut scene, mut tallies) = (Scene::new(scenario, &region), <[Tally; 4]>::default());

        for (index, site) in points(lattice.shape).enumerate() {
            if index % 16384 == 0 {
                scenario.progress.report(Stage::Voxels, index as f64 / lattice.sites() as f64)?;
            }
            scene.visit(site);
            let central = region.voxel_before(site, [0; 3]).map_or(0, |voxel| scene.matter_at_centre(voxel));
            if central != 0 {
                builder.voxels[flat_index(region.grid.shape, site)].matter = central;
            }
            for axis in 0..3 {
                let unknown = axis * lattice.len + lattice.index(site);
                if !is_staggered {
                    if central != 0 {
                        builder.add(unknown, site, central, 1.0);
                    }
                    continue;
                }
                let around = quarters(axis).map(|back| region.voxel_before(site, back));
                for (voxel, tally) in around.iter().zip(&mut tallies) {
                    match voxel {
                        Some(voxel) => scene.tally(site, axis, *voxel, tally),
                        None => tally.clear(),
                    }
                }
                let filled = tallies.each_ref().map(|tally| tally.iter().map(|(_, share)| 0.25 * share).sum::<f64>());
                if filled.iter().sum::<f64>() >= LEAST_FILL {
                    shares[unknown] = filled.map(|share| share as f32);
                    for (voxel, tally) in
                        around.iter().zip(&tallies).filter_map(|(voxel, tally)| Some(((*voxel)?, tally)))
                    {
                        tally.iter().for_each(|(matter, share)| builder.add(unknown, voxel, *matter, 0.25 * share));
                    }
                }
            }
            if is_staggered {
                nodes.push(scene.surface(site).into());
            }
        }

        let Builder { voxels, instant, members, .. } = builder;
        let dispersions = members
            .into_iter()
            .map(|(material, members)| Dispersion::new(material, terms(material), members))
            .collect::<Result<_>>()?;
        let medium = Medium::new(instant, dispersions)?;
        let mut body = Self { region, lattice, voxels, shares, surface: Buffer::default(), medium, created: None };
        for (index, voxel) in points(region.grid.shape).enumerate() {
            let fill =
                (0..3).flat_map(|channel| body.unknowns_of(voxel, channel)).fold(0.0, |sum, (_, share)| sum + share)
                    / 3.0;
            body.voxels[index] = if fill > 0.0 { Voxel { fill, ..body.voxels[index] } } else { Voxel::default() };
        }
        require!(
            body.unknowns() > 0,
            "the grid is empty: the shapes are covered, or too small for its voxels; use smaller voxels"
        );
        if is_staggered {
            let mut term = vec![0.0; lattice.sites()];
            surface_term(lattice.shape, &nodes, &mut term, |node| {
                points([2; 3])
                    .filter_map(|back| region.voxel_before(node, back))
                    .map(|voxel| body.voxel(voxel).fill)
                    .fold((0, 0.0), |(count, sum), fill| (count + usize::from(fill > 0.0), sum + fill))
            });
            body.surface = Buffer::new(lattice.len)?;
            points(lattice.shape).zip(term).for_each(|(node, term)| body.surface[lattice.index(node)] = term);
        }
        Ok(body)
    }
}
