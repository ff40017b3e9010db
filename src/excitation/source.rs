//! The sources of a study, as the user describes them.

use std::f64::consts::TAU;

use num_complex::Complex64;

use crate::error::{Result, require};
use crate::grid::{axes, difference, dot, norm, unit};
use crate::phasor::{self, Phasor};

/// An incident field at one frequency. Phasors are peak values, and time goes as `exp(−iωt)`.
///
/// Directions, normals and polarizations are normalised for you.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Source {
    /// A plane wave of 1 V/m, with the phase 0 at the origin.
    PlaneWave {
        /// Where it travels.
        direction: [f64; 3],
        /// The direction of E. A complex one gives a circular or elliptical wave.
        polarization: [Complex64; 3],
    },
    /// A point electric dipole.
    ElectricDipole {
        /// In m.
        position: [f64; 3],
        /// In C·m.
        moment: [Complex64; 3],
    },
    /// A point magnetic dipole.
    MagneticDipole {
        /// In m.
        position: [f64; 3],
        /// In A·m².
        moment: [Complex64; 3],
    },
    /// A thin circular loop with a uniform current.
    CurrentLoop {
        /// In m.
        centre: [f64; 3],
        /// The current circles it by the right-hand rule.
        normal: [f64; 3],
        /// In m.
        radius: f64,
        /// In A.
        current: Complex64,
    },
    /// An exact solution of Maxwell's equations that becomes the paraxial Gaussian beam as the waist grows. It has
    /// 1 V/m and the phase 0 at the focus.
    GaussianBeam {
        /// In m.
        focus: [f64; 3],
        /// Where it travels.
        direction: [f64; 3],
        /// The direction of E at the focus.
        polarization: [Complex64; 3],
        /// The radius in m at which the paraxial beam's field falls to 1/e in the focal plane.
        waist: f64,
    },
}

fn place(name: &str, point: [f64; 3]) -> Result<[f64; 3]> {
    require!(point.iter().all(|x| x.abs() <= 1e30), "{name} is {point:?}; give three finite lengths in metres");
    Ok(point)
}

fn length(name: &str, value: f64) -> Result<f64> {
    require!((1e-30..=1e30).contains(&value), "{name} is {value:e}; give a positive length in metres");
    Ok(value)
}

/// The size of a vector that is far enough from overflow and underflow to be squared.
fn size(name: &str, vector: Phasor) -> Result<f64> {
    let size = phasor::norm_sqr(vector).sqrt();
    require!((1e-60..=1e60).contains(&size), "{name} has the size {size:e}; give one from 1e-60 to 1e60");
    Ok(size)
}

/// The unit direction and the unit polarization of a wave.
fn transverse(direction: [f64; 3], polarization: Phasor) -> Result<([f64; 3], Phasor)> {
    let direction = unit("direction", direction)?;
    let polarization = phasor::scale(polarization, size("polarization", polarization)?.recip());
    let cosine = phasor::dot(polarization, phasor::from_real(direction));
    require!(
        cosine.norm() <= 1e-6,
        "polarization is not normal to direction {direction:?}: their cosine is {:.2e}; make it under 1e-6",
        cosine.norm()
    );
    Ok((direction, axes(|a| polarization[a] - cosine * direction[a])))
}

/// Two unit vectors that make a right-handed frame with a unit normal.
fn frame(normal: [f64; 3]) -> [[f64; 3]; 2] {
    let [x, y, z] = normal;
    let sign = 1f64.copysign(z);
    let a = -1.0 / (sign + z);
    [[1.0 + sign * x * x * a, sign * x * y * a, -sign * x], [x * y * a, sign + y * y * a, -y]]
}

/// A point's height along a unit axis through `centre`, and its offset from that axis.
pub(super) fn cylindrical(point: [f64; 3], centre: [f64; 3], axis: [f64; 3]) -> (f64, [f64; 3]) {
    let offset = difference(point, centre);
    let height = dot(offset, axis);
    (height, axes(|a| offset[a] - height * axis[a]))
}

impl Source {
    /// The same source with unit directions and polarization, or what is wrong with it.
    pub(crate) fn checked(&self) -> Result<Self> {
        Ok(match *self {
            Self::PlaneWave { direction, polarization } => {
                let (direction, polarization) = transverse(direction, polarization)?;
                Self::PlaneWave { direction, polarization }
            }
            Self::ElectricDipole { position, moment } | Self::MagneticDipole { position, moment } => {
                place("position", position)?;
                size("moment", moment)?;
                self.clone()
            }
            Self::CurrentLoop { centre, normal, radius, current } => {
                size("current", [current, Complex64::ZERO, Complex64::ZERO])?;
                let (centre, normal) = (place("centre", centre)?, unit("normal", normal)?);
                Self::CurrentLoop { centre, normal, radius: length("radius", radius)?, current }
            }
            Self::GaussianBeam { focus, direction, polarization, waist } => {
                let (direction, polarization) = transverse(direction, polarization)?;
                let (focus, waist) = (place("focus", focus)?, length("waist", waist)?);
                Self::GaussianBeam { focus, direction, polarization, waist }
            }
        })
    }

    /// Whether it is a dipole or a loop, which gives power, rather than a wave, which has cross sections.
    pub(crate) fn is_local(&self) -> bool {
        !matches!(self, Self::PlaneWave { .. } | Self::GaussianBeam { .. })
    }

    /// From a point to the dipole or the wire. It is infinite for a wave.
    pub(crate) fn distance(&self, point: [f64; 3]) -> f64 {
        match *self {
            Self::ElectricDipole { position, .. } | Self::MagneticDipole { position, .. } => {
                norm(difference(point, position))
            }
            Self::CurrentLoop { centre, normal, radius, .. } => {
                let (height, across) = cylindrical(point, centre, normal);
                height.hypot(norm(across) - radius)
            }
            _ => f64::INFINITY,
        }
    }

    /// The place of a dipole, or `count` evenly spread points on a wire. A wave has none.
    pub(crate) fn points(&self, count: usize) -> Vec<[f64; 3]> {
        match *self {
            Self::ElectricDipole { position, .. } | Self::MagneticDipole { position, .. } => vec![position],
            Self::CurrentLoop { centre, normal, radius, .. } => {
                let [u, v] = frame(normal);
                let angles = (0..count).map(|i| (TAU * i as f64 / count as f64).sin_cos());
                angles.map(|(sin, cos)| axes(|a| centre[a] + radius * (cos * u[a] + sin * v[a]))).collect()
            }
            _ => Vec::new(),
        }
    }

    /// Refuses what makes no sense up to the background's `wavenumber`, or over a ground plane `(axis, position)`.
    pub(crate) fn check_setting(&self, wavenumber: f64, ground: Option<(usize, f64)>) -> Result<()> {
        if let Self::CurrentLoop { radius, .. } = *self {
            require!(
                wavenumber * radius <= 100.0,
                "the loop's radius of {radius:e} m makes it {:.3e} wavelengths round; check its unit, or keep it under \
                 100 wavelengths",
                wavenumber * radius
            );
        }
        let Some((axis, level)) = ground else { return Ok(()) };
        let lowest = match *self {
            Self::PlaneWave { direction, .. } | Self::GaussianBeam { direction, .. } => {
                require!(
                    direction[axis] <= 1e-12,
                    "direction {direction:?} comes from beneath the ground plane; point the wave at the plane or \
                     along it, and its reflection is added for you"
                );
                return Ok(());
            }
            Self::ElectricDipole { position, .. } | Self::MagneticDipole { position, .. } => position[axis],
            Self::CurrentLoop { centre, normal, radius, .. } => {
                centre[axis] - radius * (1.0 - normal[axis].powi(2)).max(0.0).sqrt()
            }
        };
        require!(
            lowest > level,
            "the source reaches down to {lowest:e} m, but the ground plane lies at {level:e} m; move it above the plane"
        );
        Ok(())
    }

    /// The same source with its fields multiplied by a factor of the size 1.
    pub(crate) fn turned(mut self, factor: Complex64) -> Self {
        match &mut self {
            Self::PlaneWave { polarization: vector, .. }
            | Self::GaussianBeam { polarization: vector, .. }
            | Self::ElectricDipole { moment: vector, .. }
            | Self::MagneticDipole { moment: vector, .. } => *vector = phasor::scale(*vector, factor),
            Self::CurrentLoop { current, .. } => *current *= factor,
        }
        self
    }

    /// The factor that makes a local source its [`Self::conjugate`], if all its parts are in phase.
    pub(crate) fn conjugating_factor(&self) -> Option<Complex64> {
        let (vector, sign) = match *self {
            Self::ElectricDipole { moment, .. } => (moment, -1.0),
            Self::MagneticDipole { moment, .. } => (moment, 1.0),
            Self::CurrentLoop { current, .. } => ([current; 3], 1.0),
            _ => return None,
        };
        let (factor, conjugate) =
            (phasor::dot(vector, vector).conj() / phasor::norm_sqr(vector), phasor::conjugate(vector));
        let misfit = phasor::norm_sqr(axes(|a| factor * vector[a] - conjugate[a]));
        (misfit < 1e-28 * phasor::norm_sqr(vector)).then_some(sign * factor)
    }

    /// The local source whose current density is the complex conjugate of this one's.
    pub(crate) fn conjugate(&self) -> Self {
        let mut source = self.clone();
        match &mut source {
            // The current is −iω times the moment.
            Self::ElectricDipole { moment, .. } => *moment = moment.map(|value| -value.conj()),
            Self::MagneticDipole { moment, .. } => *moment = phasor::conjugate(*moment),
            Self::CurrentLoop { current, .. } => *current = current.conj(),
            _ => {}
        }
        source
    }
}
