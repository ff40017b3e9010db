//! The field of a [`Source`] at one frequency, with its image in a ground plane.
//!
//! Inside this module the magnetic field is `ZH`, with the background's impedance `Z`, so both fields are in V/m.

mod point;
#[cfg(test)]
mod tests;
mod wire;

use std::f64::consts::{PI, TAU};

use num_complex::Complex64;

pub(super) use wire::Rule;

use super::Source;
use crate::grid::{axes, difference, dot};
use crate::phasor::{self, Phasor, ZERO, from_real, scale};
use crate::units::{C0, EPSILON0};

/// The impedance in ohms of a background with this relative permittivity.
pub(crate) fn impedance(background: f64) -> f64 {
    1.0 / (EPSILON0 * C0 * background.sqrt())
}

/// The mirror image of a point in the plane `(axis, position)`.
pub(crate) fn mirrored(mut point: [f64; 3], (axis, position): (usize, f64)) -> [f64; 3] {
    point[axis] = 2.0 * position - point[axis];
    point
}

/// The E and H of a field's image in a conducting plane, from the field at the mirrored point.
pub(crate) fn image([electric, magnetic]: [Phasor; 2], axis: usize) -> [Phasor; 2] {
    let sign = |a: usize| if a == axis { 1.0 } else { -1.0 };
    [axes(|a| electric[a] * sign(a)), axes(|a| magnetic[a] * -sign(a))]
}

/// A source, ready to be evaluated at many points.
#[derive(Clone)]
pub(crate) struct IncidentField {
    source: Source,
    wavenumber: f64,
    background: f64,
    ground: Option<(usize, f64)>,
    /// Makes a beam 1 V/m at its focus.
    gain: Complex64,
    /// For a loop.
    rule: wire::Rule,
}

impl IncidentField {
    /// For a checked source, the background's wavenumber in rad/m and its relative permittivity, and a conducting plane
    /// `(axis, position)`.
    pub(crate) fn new(source: &Source, wavenumber: f64, background: f64, ground: Option<(usize, f64)>) -> Self {
        let rule = match *source {
            Source::CurrentLoop { radius, .. } => wire::Rule::new(wavenumber * radius),
            _ => wire::Rule::default(),
        };
        let mut field = Self { source: source.clone(), wavenumber, background, ground, gain: Complex64::ONE, rule };
        if let Source::GaussianBeam { focus, polarization, .. } = *source {
            field.gain = phasor::dot(field.direct(focus)[0], phasor::conjugate(polarization)).inv();
        }
        field
    }

    pub(crate) fn source(&self) -> &Source {
        &self.source
    }

    /// The field of [`Source::conjugate`]. By reciprocity it tells what work another current's field does on the source.
    pub(crate) fn conjugate(&self) -> Self {
        Self { source: self.source.conjugate(), ..self.clone() }
    }

    /// E in V/m.
    pub(crate) fn electric(&self, point: [f64; 3]) -> Phasor {
        self.at(point)[0]
    }

    /// One component of E. A spectrum needs an electric dipole's thrice on each edge, so that has a short way.
    pub(crate) fn electric_along(&self, point: [f64; 3], axis: usize) -> Complex64 {
        let Source::ElectricDipole { position, moment } = self.source else { return self.electric(point)[axis] };
        let k = self.wavenumber;
        let direct = |[x, y, z]: [f64; 3]| {
            let [u, v, w] = position;
            point::electric_along([k * (x - u), k * (y - v), k * (z - w)], moment, axis)
        };
        let reflected = self.ground.map_or(Complex64::ZERO, |ground| {
            direct(mirrored(point, ground)) * if ground.0 == axis { 1.0 } else { -1.0 }
        });
        (direct(point) + reflected) * (k.powi(3) / (EPSILON0 * self.background))
    }

    /// E in V/m and H in A/m. A point on the dipole or the wire, where they are infinite, gets the image's field alone.
    pub(crate) fn at(&self, point: [f64; 3]) -> [Phasor; 2] {
        let [mut electric, mut magnetic] = self.direct(point);
        if let Some([e, h]) = self.reflected(point) {
            (electric, magnetic) = (phasor::add(electric, e), phasor::add(magnetic, h));
        }
        let admittance = impedance(self.background).recip();
        [electric, magnetic.map(|value| value * admittance)]
    }

    /// The power in W that a dipole or loop gives in the background alone. It is NaN for a wave.
    pub(crate) fn free_power(&self) -> f64 {
        let (k, z) = (self.wavenumber, impedance(self.background));
        match self.source {
            Source::CurrentLoop { radius, current, .. } => z * current.norm_sqr() * wire::power(k * radius),
            _ => self.moments().map_or(f64::NAN, |(_, [p, m])| {
                k.powi(4) * (phasor::norm_sqr(p) + phasor::norm_sqr(m)) / (12.0 * PI * z)
            }),
        }
    }

    /// The same with the ground plane, if there is one, but without the body.
    pub(crate) fn power(&self) -> f64 {
        let (k, z) = (self.wavenumber, impedance(self.background));
        let reflected = |point| self.reflected(point).unwrap_or([ZERO; 2]);
        // −½ Re ∫ J*·E of the image's field, whose part in phase with J is smooth however near the image is.
        let work = if let Source::CurrentLoop { centre, normal, radius, current } = self.source {
            let points = self.source.points(24 + (3.0 * k * radius) as usize);
            let tangent = |point| phasor::cross(from_real(normal), from_real(difference(point, centre)));
            let sum: Complex64 = points.iter().map(|point| phasor::dot(reflected(*point)[0], tangent(*point))).sum();
            -0.5 * (current.conj() * sum).re * TAU / points.len() as f64
        } else {
            self.moments().map_or(0.0, |(position, moments)| {
                let pairs = moments.into_iter().zip(reflected(position));
                0.5 * k / z * pairs.map(|(moment, field)| phasor::dot(phasor::conjugate(moment), field).im).sum::<f64>()
            })
        };
        self.free_power() + work
    }

    /// The place of a dipole, with `p/ε` and `Zm` in V·m².
    fn moments(&self) -> Option<([f64; 3], [Phasor; 2])> {
        match self.source {
            Source::ElectricDipole { position, moment } => {
                Some((position, [scale(moment, 1.0 / (EPSILON0 * self.background)), ZERO]))
            }
            Source::MagneticDipole { position, moment } => {
                Some((position, [ZERO, scale(moment, impedance(self.background))]))
            }
            _ => None,
        }
    }

    fn reflected(&self, point: [f64; 3]) -> Option<[Phasor; 2]> {
        self.ground.map(|ground| image(self.direct(mirrored(point, ground)), ground.0))
    }

    /// E and ZH without the image.
    fn direct(&self, point: [f64; 3]) -> [Phasor; 2] {
        let k = self.wavenumber;
        match self.source {
            Source::PlaneWave { direction, polarization } => {
                let electric = scale(polarization, Complex64::cis(k * dot(direction, point)));
                [electric, phasor::cross(from_real(direction), electric)]
            }
            Source::GaussianBeam { focus, direction, polarization, waist } => {
                let offset = difference(point, focus).map(|x| k * x);
                point::beam(offset, direction, scale(polarization, self.gain), 0.5 * (k * waist).powi(2))
            }
            Source::CurrentLoop { centre, normal, radius, current } => {
                let (offset, size) =
                    (difference(point, centre).map(|x| x / radius), impedance(self.background) / radius);
                self.rule.field(offset, normal).map(|field| scale(field, size * current))
            }
            _ => self.moments().map_or([ZERO; 2], |(position, moments)| {
                let fields = point::dipole(difference(point, position).map(|x| k * x), moments);
                fields.map(|field| field.map(|value| value * k.powi(3)))
            }),
        }
    }
}
