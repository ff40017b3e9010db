//! What follows from a body's polarisation at one frequency: powers, far fields, multipoles, maps and patterns.

mod edges;
mod interpolation;
mod map;
mod nearby;
mod pattern;
mod places;
mod potential;
mod radiation;
mod sar;
mod surfaces;
mod tree;

use std::f64::consts::TAU;

pub use map::FieldMap;
pub(crate) use map::Samples;
use num_complex::Complex64;
pub use pattern::Pattern;
pub use places::Places;
pub(crate) use places::Sites;
pub(crate) use radiation::Radiation;

use self::edges::Edges;
use self::radiation::Radiator;
use crate::body::Network;
use crate::excitation::harmonic::{IncidentField, impedance};
use crate::phasor::Phasor;
use crate::scenario::Scenario;
use crate::{Result, Source};

/// In W. Each is computed on its own, so their balance checks the solution.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Powers {
    /// What a dipole or loop gives.
    pub source: f64,
    /// What the source and the body together send to infinity.
    pub radiated: f64,
    pub absorbed: f64,
}

/// The incident field along each unknown's edge, which is the right-hand side of the equation.
///
/// An electric dipole's is a mean over the edge. Its values at the midpoints would have a false curl, which drives eddy
/// currents in proportion to the contrast.
pub(crate) fn drive(network: &Network, incident: &IncidentField) -> Vec<Complex64> {
    let reach = 0.15f64.sqrt() * network.region.grid.voxel[0];
    let rule: &[(f64, f64)] = match incident.source() {
        Source::ElectricDipole { .. } => &[(-reach, 5.0 / 18.0), (0.0, 8.0 / 18.0), (reach, 5.0 / 18.0)],
        _ => &[(0.0, 1.0)],
    };
    let along = |unknown: usize| {
        let axis = usize::from(network.unknowns[unknown].axis);
        let sample = |(shift, weight): &(f64, f64)| {
            let mut point = network.position(unknown);
            point[axis] += shift;
            weight * incident.electric_along(point, axis)
        };
        rule.iter().map(sample).sum()
    };
    (0..network.unknowns.len()).map(along).collect()
}

/// The polarisation `χE` in V/m of a body on one grid, with `χ` relative to the background.
pub(crate) struct Currents<'a> {
    device: &'a Scenario,
    network: &'a Network,
    frequency: Complex64,
    /// For each unknown.
    values: &'a [Complex64],
    /// Their sum on each edge.
    polarisation: Edges,
}

impl<'a> Currents<'a> {
    /// `device` is the scenario that the network was made of. At a complex frequency in Hz, its laws must be fitted.
    pub(crate) fn new(
        device: &'a Scenario,
        network: &'a Network,
        frequency: Complex64,
        values: &'a [Complex64],
    ) -> Result<Self> {
        let mut polarisation = Edges::zero(network.region.grid)?;
        for (unknown, value) in network.unknowns.iter().zip(values) {
            polarisation.values[usize::from(unknown.axis)][unknown.node as usize] += value;
        }
        Ok(Self { device, network, frequency, values, polarisation })
    }

    /// The background's, in rad/m.
    fn wavenumber(&self) -> Complex64 {
        TAU * self.frequency / self.device.wave_speed()
    }

    fn ground(&self) -> Option<(usize, f64)> {
        self.device.ground
    }

    fn is_beneath_ground(&self, point: [f64; 3]) -> bool {
        self.ground().is_some_and(|(axis, position)| point[axis] < position - 1e-6 * self.polarisation.grid.voxel[axis])
    }

    fn susceptibilities(&self) -> Vec<Complex64> {
        let law = |matter, axis| permittivity(self.device, matter, axis, self.frequency) / self.device.background - 1.0;
        self.network.susceptibilities(law)
    }

    /// E on each unknown.
    fn inner_fields(&self) -> Vec<Complex64> {
        let field = |(p, chi): (&Complex64, Complex64)| if chi == Complex64::ZERO { chi } else { p / chi };
        self.values.iter().zip(self.susceptibilities()).map(field).collect()
    }

    fn radiator(&self, centre: [f64; 3]) -> Radiator<'_> {
        Radiator { polarisation: &self.polarisation, wavenumber: self.wavenumber(), centre, ground: self.ground() }
    }

    /// `F` in V, where the body's field is `F e^{ikr}/r` at the distance `r` from the origin along unit directions.
    pub(crate) fn far_fields(&self, directions: &[[f64; 3]]) -> Vec<Phasor> {
        self.radiator([0.0; 3]).far_fields(directions)
    }

    /// What the body alone radiates, with the multipoles up to `order` about a centre, or about its foot on the ground.
    pub(crate) fn radiation(&self, mut centre: [f64; 3], order: usize) -> Radiation {
        if let Some((axis, position)) = self.ground() {
            centre[axis] = position;
        }
        self.radiator(centre).radiation(order, impedance(self.device.background))
    }

    /// `ωε/2` times a voxel's volume, which turns `Im Σ p E*` into W.
    fn work_scale(&self) -> f64 {
        0.5 * self.wavenumber().re * self.polarisation.grid.voxel_volume() / impedance(self.device.background)
    }

    /// In W.
    pub(crate) fn absorbed(&self) -> f64 {
        let losses = self.values.iter().zip(self.susceptibilities()).filter(|(_, chi)| chi.im != 0.0);
        self.work_scale() * losses.fold(0.0, |sum, (p, chi)| sum + chi.im * p.norm_sqr() / chi.norm_sqr())
    }

    /// For a wave, all but the absorbed power are NaN. `direct` is the field's [`drive`].
    pub(crate) fn powers(&self, incident: &IncidentField, direct: &[Complex64]) -> Powers {
        let absorbed = self.absorbed();
        if !incident.source().is_local() {
            return Powers { source: f64::NAN, radiated: f64::NAN, absorbed };
        }
        // By reciprocity, the body's work on the source is that of the conjugate source's field on the body.
        let conjugate = match incident.source().conjugating_factor() {
            Some(factor) => direct.iter().map(|field| factor * field).collect(),
            None => drive(self.network, &incident.conjugate()),
        };
        let (mut reaction, mut interference) = (0.0, 0.0);
        for ((p, direct), conjugate) in self.values.iter().zip(direct).zip(conjugate) {
            reaction -= (p * conjugate).im;
            // The two far fields interfere through the part of the source's field that is regular at the source.
            interference -= (p * (conjugate + direct.conj())).im;
        }
        let (alone, scattered) = (incident.power(), self.radiation(self.polarisation.grid.centre(), 0).power);
        let scale = self.work_scale();
        Powers { source: alone + scale * reaction, radiated: alone + scale * interference + scattered, absorbed }
    }
}

/// A matter's permittivity along an axis, relative to vacuum. It is the background's unless the matter is a material.
fn permittivity(device: &Scenario, matter: i32, axis: usize, frequency: Complex64) -> Complex64 {
    device.material(matter).map_or(device.background.into(), |material| {
        let law = material.along(axis);
        if frequency.im == 0.0 { law.at(frequency.re) } else { law.continued(frequency) }
    })
}
