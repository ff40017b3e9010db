//! The far field of a polarisation, its power, and the split of that power into spherical multipoles.
//!
//! The multipoles are the far field's projections on the vector spherical harmonics, so they hold at any size.

use std::f64::consts::{PI, TAU};

use num_complex::Complex64;

use super::edges::{Edges, midway};
use crate::excitation::harmonic::{image, mirrored};
use crate::grid::{axes, difference, norm};
use crate::phasor::{self, Phasor, from_real};
use crate::quadrature::gauss_legendre;

/// Powers in W.
#[derive(Clone, Debug)]
pub(crate) struct Radiation {
    pub power: f64,
    /// `[electric, magnetic]` for each order from 1.
    pub multipoles: Vec<[f64; 2]>,
}

/// A polarisation as it is seen from afar, with phases that refer to `centre`.
pub(super) struct Radiator<'a> {
    pub polarisation: &'a Edges,
    pub wavenumber: Complex64,
    pub centre: [f64; 3],
    pub ground: Option<(usize, f64)>,
}

/// The far field on the circle of one polar angle.
struct Ring {
    cosine: f64,
    /// The solid angle of each direction.
    weight: f64,
    fields: Vec<Phasor>,
}

impl Radiator<'_> {
    /// `e^{−ik n x}` on the nodes along one axis, and the factor for half a voxel more.
    fn phases(&self, axis: usize, cosine: f64) -> (Vec<Complex64>, Complex64) {
        let (grid, rate) = (&self.polarisation.grid, -Complex64::I * self.wavenumber * cosine);
        let half = (rate * 0.5 * grid.voxel[axis]).exp();
        let (first, step) = ((rate * (grid.origin[axis] - self.centre[axis])).exp(), half * half);
        (std::iter::successors(Some(first), |phase| Some(phase * step)).take(grid.nodes()[axis]).collect(), half)
    }

    /// Sums away the slowest axis of each component, which all directions with this cosine to it share.
    fn collapse(&self, values: &[Vec<Complex64>; 3], axis: usize, cosine: f64) -> [Vec<Complex64>; 3] {
        let (phases, half) = self.phases(axis, cosine);
        axes(|component| {
            let mut sums = vec![Complex64::ZERO; values[component].len() / phases.len()];
            let shift = if midway(component)[axis] > 0.0 { half } else { Complex64::ONE };
            for (layer, phase) in values[component].chunks(sums.len()).zip(&phases) {
                let phase = phase * shift;
                sums.iter_mut().zip(layer).for_each(|(sum, value)| *sum += phase * value);
            }
            sums
        })
    }

    /// From the sums over z and y.
    fn towards(&self, rows: &[Vec<Complex64>; 3], direction: [f64; 3]) -> Phasor {
        let moment = self.collapse(rows, 0, direction[0]).map(|sum| sum[0]);
        let radial = phasor::dot(moment, from_real(direction));
        let scale = self.wavenumber.powi(2) * self.polarisation.grid.voxel_volume() / (4.0 * PI);
        axes(|a| scale * (moment[a] - radial * direction[a]))
    }

    /// Adds the image's field, given the direct field towards the mirrored direction.
    fn with_image(&self, direct: Phasor, opposite: Phasor, direction: [f64; 3], ground: (usize, f64)) -> Phasor {
        let (axis, position) = ground;
        let phase = (Complex64::I * self.wavenumber * 2.0 * (self.centre[axis] - position) * direction[axis]).exp();
        phasor::add(direct, phasor::scale(image([opposite; 2], axis)[0], phase))
    }

    /// `F` in `E = F e^{ikr}/r`, for unit directions. It is zero beneath a ground plane.
    pub(super) fn far_fields(&self, directions: &[[f64; 3]]) -> Vec<Phasor> {
        let direct = |directions: &[[f64; 3]]| -> Vec<Phasor> {
            let ring = |ring: &[[f64; 3]]| -> Vec<Phasor> {
                let planes = self.collapse(&self.polarisation.values, 2, ring[0][2]);
                ring.iter().map(|n| self.towards(&self.collapse(&planes, 1, n[1]), *n)).collect()
            };
            directions.chunk_by(|a, b| a[2] == b[2]).flat_map(ring).collect()
        };
        let Some(ground) = self.ground else { return direct(directions) };
        let opposite = direct(&directions.iter().map(|n| mirrored(*n, (ground.0, 0.0))).collect::<Vec<_>>());
        let whole = |((own, opposite), n): ((Phasor, Phasor), &[f64; 3])| {
            if n[ground.0] < -1e-12 { phasor::ZERO } else { self.with_image(own, opposite, *n, ground) }
        };
        direct(directions).into_iter().zip(opposite).zip(directions).map(whole).collect()
    }

    /// The pattern has no harmonics much beyond `k` times the radius, so this rule integrates its square exactly.
    fn rings(&self, order: usize) -> Vec<Ring> {
        let grid = &self.polarisation.grid;
        let reach = difference(grid.centre(), self.centre);
        let size = self.wavenumber.norm() * norm(axes(|a| reach[a].abs() + 0.5 * grid.shape[a] as f64 * grid.voxel[a]));
        let count = ((size + 2.5 * size.cbrt()) as usize + 4).max(order + 2).next_multiple_of(2);
        let direction = |cosine: f64, i: usize| {
            let ((y, x), sine) = ((PI * (i as f64 + 0.5) / count as f64).sin_cos(), (1.0 - cosine * cosine).sqrt());
            [sine * x, sine * y, cosine]
        };
        // The directions are symmetric under each mirror. These are the partners under those normal to x and y.
        let partners = |i: usize| [(3 * count - 1 - i) % (2 * count), 2 * count - 1 - i, i];
        let ring = |(cosine, weight): (f64, f64)| {
            let (planes, mut fields) =
                (self.collapse(&self.polarisation.values, 2, cosine), vec![phasor::ZERO; 2 * count]);
            for i in count / 2..3 * count / 2 {
                let rows = self.collapse(&planes, 1, direction(cosine, i)[1]);
                for i in [i, partners(i)[0]] {
                    fields[i] = self.towards(&rows, direction(cosine, i));
                }
            }
            Ring { cosine, weight: weight * PI / count as f64, fields }
        };
        let rings: Vec<Ring> = gauss_legendre(count).map(ring).collect();
        let Some(ground) = self.ground else { return rings };
        let opposites = |j: usize| &rings[if ground.0 == 2 { count - 1 - j } else { j }].fields;
        let reflect = |(j, ring): (usize, &Ring)| {
            let fields = ring.fields.iter().enumerate().map(|(i, field)| {
                self.with_image(*field, opposites(j)[partners(i)[ground.0]], direction(ring.cosine, i), ground)
            });
            Ring { fields: fields.collect(), ..*ring }
        };
        rings.iter().enumerate().map(reflect).collect()
    }

    /// With a ground plane, the centre must lie on it, and the powers are those above it.
    pub(super) fn radiation(&self, order: usize, impedance: f64) -> Radiation {
        let rings = self.rings(order);
        let scale = if self.ground.is_some() { 0.25 } else { 0.5 } / impedance;
        let power = |ring: &Ring| ring.weight * ring.fields.iter().copied().map(phasor::norm_sqr).sum::<f64>();
        let mut multipoles = vec![[0.0; 2]; order];
        for m in -(order as i32)..=order as i32 {
            for (sums, amplitudes) in multipoles.iter_mut().zip(amplitudes(&rings, m, order)) {
                sums.iter_mut().zip(amplitudes).for_each(|(sum, amplitude)| *sum += scale * amplitude.norm_sqr());
            }
        }
        Radiation { power: scale * rings.iter().map(power).sum::<f64>(), multipoles }
    }
}

/// The projections on `∇Yₗₘ/√(l(l+1))` and on its cross product with the direction, for each `l` from 1.
fn amplitudes(rings: &[Ring], m: i32, order: usize) -> Vec<[Complex64; 2]> {
    let (mut sums, mu, i) = (vec![[Complex64::ZERO; 2]; order], f64::from(m), Complex64::I);
    let angles = (0..2 * rings.len()).map(|i| PI * (i as f64 + 0.5) / rings.len() as f64);
    let azimuths: Vec<_> = angles.map(|angle| (angle.sin_cos(), Complex64::cis(-mu * angle))).collect();
    for Ring { cosine, weight, fields } in rings {
        let sine = (1.0 - cosine * cosine).sqrt();
        let [mut polar, mut around] = [Complex64::ZERO; 2];
        for ([x, y, z], ((sin, cos), phase)) in fields.iter().zip(&azimuths) {
            polar += ((x * cos + y * sin) * cosine - z * sine) * phase;
            around += (y * cos - x * sin) * phase;
        }
        // The normalised associated Legendre functions, upwards from l = |m|.
        let lowest = m.unsigned_abs() as usize;
        let start = (1..=lowest).map(|j| sine * (1.0 + 0.5 / j as f64).sqrt()).product::<f64>() / (2.0 * TAU).sqrt();
        let (mut below, mut value) = (0.0, start);
        let link = |l: f64| ((l * l - mu * mu) / (4.0 * l * l - 1.0)).abs().sqrt();
        for degree in lowest..=order {
            let l = degree as f64;
            if degree > 0 {
                let scale = weight / (sine * (l * (l + 1.0)).sqrt());
                let (pi, tau) = (scale * mu * value, scale * (l * cosine * value - (2.0 * l + 1.0) * link(l) * below));
                sums[degree - 1][0] += tau * polar - i * pi * around;
                sums[degree - 1][1] += tau * around + i * pi * polar;
            }
            (below, value) = (value, (cosine * value - link(l) * below) / link(l + 1.0));
        }
    }
    sums
}
