//! Hands the polarisation of an unknown to the voxels whose matter it holds.

use std::ops::{Add, Mul, Sub};

use super::medium::Dispersion;
use super::network::{NONE, Network, Portion, quarters};
use super::voxelise::strongest;
use super::{Body, Voxel};
use crate::grid::axes;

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
        let mut sum = P::Value::default();
        for (quarter, step) in quarters(axis).into_iter().enumerate() {
            let site = axes(|a| voxel[a] + step[a]);
            let edge = network.edge(site, axis);
            for portion in network.portions(edge).iter().filter(|portion| portion.shares[quarter] > 0.0) {
                let density = match network.unknowns_on(edge).len() {
                    1 => self.in_matter(self.voxel(voxel), site, axis, of),
                    _ => self.in_portion(network, edge, portion, of),
                };
                sum = sum + density * f64::from(portion.shares[quarter]);
            }
        }
        sum
    }

    /// The polarisation in one portion of an edge that has several unknowns.
    fn in_portion<P: Polarisation>(&self, network: &Network, edge: usize, portion: &Portion, of: &P) -> P::Value {
        let holders = network.unknowns_on(edge).filter_map(|unknown| match network.unknowns[unknown].is_shared {
            true => Some((unknown, network.fill(edge))),
            false => (portion.unknown != NONE && portion.unknown as usize == unknown)
                .then(|| (unknown, network.volume_of(unknown))),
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

    /// The polarisation that the field at a site gives to the matter of a voxel.
    pub(super) fn in_matter<P: Polarisation>(&self, voxel: &Voxel, site: [usize; 3], axis: usize, of: &P) -> P::Value {
        let index = self.slot(site, axis);
        let Some(network) = &self.network else { return of.total(index) };
        let (edge, voxel) = (network.edge(site, axis), &self.along(voxel, axis));
        if network.unknowns_on(edge).len() > 1 {
            let key = |portion: &Portion| portion.volume() * if portion.matter == voxel.matter { 1e6 } else { 1.0 };
            let own = network.portions(edge).iter().max_by(|a, b| key(a).total_cmp(&key(b)));
            return own.map_or_else(P::Value::default, |portion| self.in_portion(network, edge, portion, of));
        }
        let (instant, weight) = (self.medium.instant[index], voxel.response() * self.medium.softness[index]);
        let is_unmixed = || (weight * network.fill(edge) - 1.0).abs() + (weight * instant - voxel.instant).abs() < 1e-6;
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
