//! Hands the polarisation of an unknown to the voxels whose matter it holds.

use std::ops::{Add, Mul, Sub};

use super::medium::Dispersion;
use super::network::{Network, Portion, quarters};
use super::voxelise::strongest;
use super::{Body, Voxel};
use crate::grid::axes;
use crate::scenario::Scenario;

/// A polarisation at one time, or its transform at one frequency.
pub(crate) trait Amount:
    Copy + Default + Add<Output = Self> + Sub<Output = Self> + Mul<f64, Output = Self>
{
}

impl<T: Copy + Default + Add<Output = T> + Sub<Output = T> + Mul<f64, Output = T>> Amount for T {}

/// A polarisation on the unknowns.
pub(crate) trait Polarisation {
    type Value: Amount;

    fn total(&self, index: usize) -> Self::Value;

    /// What a material's poles would hold in one of its members, if it filled that unknown.
    fn in_poles(&self, dispersion: &Dispersion, member: usize) -> Self::Value;
}

impl Body {
    /// The mean polarisation of a voxel along one axis.
    pub(crate) fn polarisation_of<P: Polarisation>(&self, voxel: [usize; 3], axis: usize, of: &P) -> P::Value {
        let Some(network) = &self.network else { return of.total(self.slot(voxel, axis)) };
        let portions = |axis: usize| {
            let all = quarters(axis).into_iter().enumerate().flat_map(move |(quarter, step)| {
                let site = axes(|a| voxel[a] + step[a]);
                let portions = network.portions(network.edge(site, axis)).iter();
                portions.map(move |portion| (site, portion, f64::from(portion.shares[quarter])))
            });
            all.filter(|(.., share)| *share > 0.0)
        };
        // The voxel's own response is a mean over its edges along all three axes.
        let voxel = self.voxel(voxel);
        let is_pure = network.is_blocky || (0..3).flat_map(portions).all(|(_, own, _)| own.matter == voxel.matter);
        portions(axis).fold(P::Value::default(), |sum, (site, portion, share)| {
            sum + self.in_portion(network, site, axis, portion, is_pure.then_some(voxel), of) * share
        })
    }

    /// The polarisation that the field at a site gives to the matter of a voxel, at its centre if it holds several.
    pub(super) fn in_matter<P: Polarisation>(&self, voxel: &Voxel, site: [usize; 3], axis: usize, of: &P) -> P::Value {
        let Some(network) = &self.network else { return of.total(self.slot(site, axis)) };
        let key = |portion: &Portion| portion.volume() * if portion.matter == voxel.matter { 1e6 } else { 1.0 };
        let own = network.portions(network.edge(site, axis)).iter().max_by(|a, b| key(a).total_cmp(&key(b)));
        let whole = (network.is_blocky || voxel.matter == Scenario::ARRAY).then_some(voxel);
        own.map_or_else(P::Value::default, |portion| self.in_portion(network, site, axis, portion, whole, of))
    }

    /// The polarisation in one portion of an edge. A `whole` voxel of that matter knows its response best.
    fn in_portion<P: Polarisation>(
        &self,
        network: &Network,
        site: [usize; 3],
        axis: usize,
        portion: &Portion,
        whole: Option<&Voxel>,
        of: &P,
    ) -> P::Value {
        let (edge, slot) = (network.edge(site, axis), self.slot(site, axis));
        let unknowns = network.unknowns_on(edge);
        if unknowns.len() == 1 {
            let own = || {
                let [instant, lagging] = match usize::try_from(portion.matter) {
                    Ok(matter) => self.responses[matter][axis],
                    Err(_) => [network.unknowns[unknowns.start].constant / portion.fill, 0.0],
                };
                let created = self.created.as_ref().map(|created| created[self.voxels.len() + slot]);
                let scale = created.filter(|value| *value > 0.0).map_or(1.0, |value| self.medium.instant[slot] / value);
                Voxel { fill: 1.0, instant: instant * scale, lagging, matter: portion.matter }
            };
            let matter = whole.map_or_else(own, |voxel| self.along(voxel, axis));
            return self.by_response(&matter, slot, || network.fill(edge), of);
        }
        // The shared unknown, and a trace that takes no room, belong to all the matter on the edge.
        let holders = unknowns.filter_map(|unknown| match network.volume_of(unknown) {
            volume if volume == 0.0 || network.unknowns[unknown].is_shared => Some((unknown, network.fill(edge))),
            volume => (portion.unknown as usize == unknown).then_some((unknown, volume)),
        });
        holders.fold(P::Value::default(), |sum, (unknown, fill)| {
            sum + of.total(self.slots[unknown] as usize) * fill.recip()
        })
    }

    /// A voxel as a field along one axis finds it.
    fn along(&self, voxel: &Voxel, axis: usize) -> Voxel {
        let responses = &self.responses[voxel.matter.max(0) as usize];
        let [instant, lagging] = [0, 1].map(|part| {
            Some(strongest(responses)[part]).filter(|most| *most > 0.0).map_or(1.0, |most| responses[axis][part] / most)
        });
        Voxel { instant: voxel.instant * instant, lagging: voxel.lagging * lagging, ..*voxel }
    }

    /// The polarisation that the field of an edge's only unknown gives to some matter. `fill` is the edge's.
    fn by_response<P: Polarisation>(&self, voxel: &Voxel, index: usize, fill: impl Fn() -> f64, of: &P) -> P::Value {
        let (instant, weight) = (self.medium.instant[index], voxel.response() * self.medium.softness[index]);
        let is_unmixed = || (weight * fill() - 1.0).abs() + (weight * instant - voxel.instant).abs() < 1e-6;
        if self.medium.dispersions.is_empty() || is_unmixed() {
            return of.total(index) * weight;
        }
        // What poles remember belongs to their own material. Only the rest goes by the susceptibility.
        let (mut held, mut drive, mut own) = (P::Value::default(), 0.0, None);
        for dispersion in &self.medium.dispersions {
            let Some(member) = dispersion.member(index) else { continue };
            let (full, share) = (of.in_poles(dispersion, member), dispersion.members[member].1);
            (held, drive) = (held + full * share, drive + dispersion.drive() * share);
            if dispersion.material == voxel.matter {
                own = Some(full * (voxel.lagging / dispersion.drive()));
            }
        }
        let ratio = |part: f64, whole: f64| if whole > 0.0 { part / whole } else { 0.0 };
        (of.total(index) - held) * ratio(voxel.instant, instant) + own.unwrap_or(held * ratio(voxel.lagging, drive))
    }
}
