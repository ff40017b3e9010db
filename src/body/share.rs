//! Hands the polarisation of an unknown to the voxels whose matter it holds.

use std::ops::{Add, Mul, Sub};

use super::medium::Dispersion;
use super::{Body, Voxel};
use crate::scenario::Scheme;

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
    pub(crate) fn polarisation_of<P: Polarisation>(&self, voxel: [usize; 3], channel: usize, of: &P) -> P::Value {
        let add = |sum, (index, share)| sum + self.in_matter(self.voxel(voxel), index, of) * share;
        self.unknowns_of(voxel, channel).fold(P::Value::default(), add)
    }

    /// The polarisation that an unknown's field gives to the matter of a voxel.
    pub(crate) fn in_matter<P: Polarisation>(&self, voxel: &Voxel, index: usize, of: &P) -> P::Value {
        if self.region.scheme == Scheme::Galerkin {
            return of.total(index);
        }
        let (instant, weight) = (self.medium.instant[index], voxel.response() * self.medium.softness[index]);
        let is_unmixed =
            || (weight * self.edge_fill(index) - 1.0).abs() + (weight * instant - voxel.instant).abs() < 1e-6;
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
