//! Far fields and cross sections, from the polarisation at one frequency.

use std::f64::consts::{PI, TAU};

use num_complex::Complex64;

use crate::body::{Body, Dispersion, Polarisation};
use crate::grid::axes;
use crate::quadrature::gauss_legendre;

/// Cross sections in m². Each is computed on its own, so their balance is a check of the run.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct CrossSections {
    /// From the forward far field, by the optical theorem.
    pub extinction: f64,
    /// From the far field over all directions.
    pub scattering: f64,
    /// From the loss in the materials.
    pub absorption: f64,
}

pub(crate) struct Radiator<'a> {
    pub body: &'a Body,
    /// The polarisation's Fourier transform at each unknown, in V·s/m.
    pub spectrum: Vec<Complex64>,
    /// The susceptibility of each, if anything is dispersive.
    pub susceptibility: Vec<Complex64>,
    /// The background's wavenumber, and the radians per step.
    pub wavenumber: f64,
    pub theta: f64,
}

impl Polarisation for Radiator<'_> {
    type Value = Complex64;

    fn total(&self, index: usize) -> Complex64 {
        self.spectrum[index]
    }

    fn in_poles(&self, dispersion: &Dispersion, member: usize) -> Complex64 {
        let index = dispersion.members[member].0 as usize;
        dispersion.susceptibility(self.theta) * self.spectrum[index] / self.susceptibility[index]
    }
}

pub(crate) fn power(vector: [Complex64; 3]) -> f64 {
    vector.iter().map(Complex64::norm_sqr).sum()
}

impl Radiator<'_> {
    /// `e^{−ik n x}` along one axis of a channel, as a mean over the unknown's basis function.
    fn phases(&self, channel: usize, axis: usize, cosine: f64) -> Vec<Complex64> {
        let (region, rate) = (&self.body.region, self.wavenumber * cosine);
        let half = 0.5 * rate * region.layout.width * region.grid.voxel[axis];
        let mean = if half != 0.0 { half.sin() / half } else { 1.0 };
        (0..self.body.lattice.shape[axis])
            .map(|i| mean * Complex64::cis(-rate * region.grid.position([i; 3], region.shift(channel))[axis]))
            .collect()
    }

    /// Sums each channel along z. All directions of one polar angle share this.
    fn flattened(&self, cosine: f64) -> [Vec<Complex64>; 3] {
        let lattice = &self.body.lattice;
        axes(|channel| {
            let mut plane = vec![Complex64::ZERO; lattice.stride[2]];
            let phases = self.phases(channel, 2, cosine);
            for [edge, extra] in
                self.body.splits.extras.iter().filter(|[edge, _]| *edge as usize / lattice.len == channel)
            {
                let [x, y, z] = lattice.site(*edge as usize);
                plane[x + y * lattice.stride[1]] += phases[z] * self.spectrum[*extra as usize];
            }
            for (z, phase) in phases.into_iter().enumerate() {
                let layer = &self.spectrum[channel * lattice.len + lattice.index([0, 0, z])..];
                plane.iter_mut().zip(layer).for_each(|(sum, value)| *sum += phase * value);
            }
            plane
        })
    }

    fn towards(&self, planes: &[Vec<Complex64>; 3], direction: [f64; 3]) -> [Complex64; 3] {
        let moment = axes(|channel| -> Complex64 {
            let along_x = self.phases(channel, 0, direction[0]);
            let rows = planes[channel]
                .chunks(self.body.lattice.stride[1])
                .map(|row| row.iter().zip(&along_x).map(|(value, phase)| value * phase).sum::<Complex64>());
            rows.zip(self.phases(channel, 1, direction[1])).map(|(row, phase)| row * phase).sum()
        });
        let radial: Complex64 = (0..3).map(|a| moment[a] * direction[a]).sum();
        let scale = self.wavenumber.powi(2) * self.body.region.grid.voxel_volume() / (4.0 * PI);
        axes(|a| scale * (moment[a] - radial * direction[a]))
    }

    /// `F` in `E = F e^{ikr}/r`, for a unit direction.
    pub(crate) fn far_field(&self, direction: [f64; 3]) -> [Complex64; 3] {
        let is_seen = self.body.region.ground.is_none_or(|ground| direction[ground.axis] >= -1e-12);
        if is_seen { self.towards(&self.flattened(direction[2]), direction) } else { [Complex64::ZERO; 3] }
    }

    /// The likely error of the power in the weakest of some far fields, if that is under the mean, and else 0.
    ///
    /// What cancels there leaves the errors of the whole pattern, which grow with the squares of the radians per voxel
    /// and per step. The factors are fitted to the backscatter of spheres. `contrast` is the largest susceptibility.
    pub(crate) fn likely_error(&self, fields: &[[Complex64; 3]], contrast: f64) -> f64 {
        let (region, mean) = (&self.body.region, self.radiated() / (4.0 * PI));
        let weakest = fields.iter().map(|field| power(*field)).filter(|power| *power > 0.0).fold(mean, f64::min);
        let squares = (1.0 + contrast) * (self.wavenumber * region.grid.voxel[0]).powi(2) + 0.3 * self.theta.powi(2);
        if region.layout.on_edges && weakest < mean { 0.13 * squares * (mean / weakest).min(30.0).sqrt() } else { 0.0 }
    }

    /// For a plane wave along `direction` whose transform at the origin is `incident`.
    pub(crate) fn cross_sections(&self, direction: [f64; 3], incident: [Complex64; 3]) -> CrossSections {
        // Over a ground plane, that lies among the image's directions, and half of all power is the image's.
        let (ahead, share) = (
            self.towards(&self.flattened(direction[2]), direction),
            if self.body.region.ground.is_some() { 0.5 } else { 1.0 },
        );
        let forward: Complex64 = ahead.iter().zip(incident).map(|(far, incident)| far * incident.conj()).sum();
        let intensity = power(incident);
        CrossSections {
            extinction: 4.0 * PI / self.wavenumber * forward.im / intensity,
            scattering: share * self.radiated() / intensity,
            absorption: share * self.absorbed() / intensity,
        }
    }

    /// `∮ |F|² dΩ`. The pattern has no harmonics much beyond `k` times the body's radius, so this rule is exact.
    fn radiated(&self) -> f64 {
        let size = self.wavenumber * self.body.region.radius;
        let rings = (size + 3.0 * size.cbrt()) as usize + 5;
        let ring = |(cosine, weight): (f64, f64)| {
            let (planes, sine) = (self.flattened(cosine), (1.0 - cosine * cosine).sqrt());
            let azimuths = (0..2 * rings).map(|i| (PI * i as f64 / rings as f64).sin_cos());
            weight * azimuths.map(|(y, x)| power(self.towards(&planes, [sine * x, sine * y, cosine]))).sum::<f64>()
        };
        gauss_legendre(rings).map(ring).sum::<f64>() * TAU / (2 * rings) as f64
    }

    /// `k Σ Im χ |E|² V`, with `E = p/χ`.
    fn absorbed(&self) -> f64 {
        let losses = self
            .susceptibility
            .iter()
            .zip(&self.spectrum)
            .filter(|(chi, _)| chi.im > 0.0)
            .map(|(chi, p)| chi.im * p.norm_sqr() / chi.norm_sqr());
        self.wavenumber * self.body.region.grid.voxel_volume() * losses.fold(0.0, |sum, loss| sum + loss)
    }
}
