//! The exact answers for a scenario that is one homogeneous sphere.

use std::f64::consts::{PI, TAU};

use motjvie::analysis::{MieMode, MieSphere, mie_pole};
use motjvie::{C0, Complex64, EPSILON0, Pole};

#[derive(Clone)]
pub struct Material {
    pub permittivity: f64,
    pub conductivity: f64,
    pub poles: Vec<Pole>,
}

impl Material {
    /// The relative permittivity at a frequency in Hz.
    fn at(&self, f: f64) -> Option<Complex64> {
        let term = |pole: &Pole| match *pole {
            Pole::Debye { strength, relaxation_time } => {
                Some(strength / Complex64::new(1.0, -TAU * f * relaxation_time))
            }
            Pole::Lorentz { strength, frequency, damping } => {
                Some(strength * frequency.powi(2) / Complex64::new(frequency.powi(2) - f * f, -f * damping))
            }
            Pole::Drude { plasma_frequency, damping } => {
                Some(-plasma_frequency.powi(2) / Complex64::new(f * f, f * damping))
            }
            _ => None,
        };
        let poles: Complex64 = self.poles.iter().map(term).sum::<Option<_>>()?;
        Some(Complex64::new(self.permittivity, self.conductivity / (TAU * f * EPSILON0)) + poles)
    }
}

pub struct Sphere {
    pub radius: f64,
    pub material: Material,
    pub background: f64,
}

/// An exact dipole resonance.
pub struct DipoleMode {
    /// Such as `TE1_2`: the multipole's order, then the count from the lowest.
    pub name: String,
    pub frequency: f64,
    pub q: f64,
}

impl Sphere {
    pub fn is_lossless(&self) -> bool {
        self.material.conductivity == 0.0 && self.material.poles.is_empty()
    }

    /// The geometric cross section, which turns Mie's efficiencies into m².
    pub fn area(&self) -> f64 {
        PI * self.radius.powi(2)
    }

    fn ka_per_hertz(&self) -> f64 {
        TAU * self.background.sqrt() * self.radius / C0
    }

    /// The series, if the sphere is within its range at this frequency.
    pub fn series(&self, frequency: f64) -> Option<MieSphere> {
        MieSphere::new(self.material.at(frequency)? / self.background, frequency * self.ka_per_hertz()).ok()
    }

    /// One family of a lossless sphere's dipole resonances, up to the first above `top` Hz.
    pub fn dipole_modes(&self, family: MieMode, top: f64) -> Vec<DipoleMode> {
        let letters = if family == MieMode::Magnetic { "TE" } else { "TM" };
        let mut modes = Vec::new();
        for index in 1..=100 {
            let Ok(pole) = mie_pole(self.material.permittivity / self.background, family, 1, index) else { break };
            let frequency = pole.ka / self.ka_per_hertz();
            modes.push(DipoleMode { name: format!("{letters}1_{index}"), frequency, q: pole.q });
            if frequency > top {
                break;
            }
        }
        modes
    }
}
