//! The exact answers for a scenario that is one homogeneous sphere.

use std::f64::consts::{PI, TAU};

use crate::analysis::{MieMode, MieSphere, mie_pole};
use crate::geometry::{Shape, Solid};
use crate::material::Material;
use crate::{C0, Scenario};

#[derive(Clone)]
pub struct Sphere {
    pub radius: f64,
    pub material: Material,
    pub background: f64,
}

/// An exact resonance.
pub struct ExactMode {
    /// Such as `TE1_2`: the multipole's order, then the count from the lowest.
    pub name: String,
    pub frequency: f64,
    pub q: f64,
}

impl Sphere {
    /// The scenario's body, if it is one sphere of an isotropic material that no grid cuts off.
    pub fn of(scenario: &Scenario) -> Option<Self> {
        let [(Solid::Shape(Shape::Sphere { centre, radius }), material)] = scenario.solids[..] else { return None };
        let [low, high] = [-radius, radius].map(|shift| scenario.grid.coordinates(centre.map(|x| x + shift)));
        let is_whole = (0..3).all(|a| low[a] > -1e-3 && high[a] < scenario.grid.shape[a] as f64 + 1e-3);
        let is_alone =
            scenario.native_grid().is_none() && scenario.ground.is_none() && (is_whole || !scenario.has_grid());
        let material = scenario.material(material).filter(|material| is_alone && material.laws.len() == 1)?.clone();
        Some(Self { radius, material, background: scenario.background })
    }

    pub fn is_lossless(&self) -> bool {
        !self.material.is_dispersive()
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
        MieSphere::new(self.material.at(frequency) / self.background, frequency * self.ka_per_hertz()).ok()
    }

    /// Extinction, scattering and absorption in m².
    pub fn cross_sections(&self, frequency: f64) -> Option<[f64; 3]> {
        let exact = self.series(frequency)?.efficiencies();
        Some([exact.extinction, exact.scattering, exact.absorption].map(|efficiency| efficiency * self.area()))
    }

    /// One family of a lossless sphere's resonances of one order, up to the first above `top` Hz.
    pub fn modes(&self, family: MieMode, order: usize, top: f64) -> Vec<ExactMode> {
        let letters = if family == MieMode::Magnetic { "TE" } else { "TM" };
        let mut modes = Vec::new();
        for index in 1..=100 {
            let permittivity = self.material.along(0).permittivity / self.background;
            let Ok(pole) = mie_pole(permittivity, family, order, index) else { break };
            let frequency = pole.ka / self.ka_per_hertz();
            modes.push(ExactMode { name: format!("{letters}{order}_{index}"), frequency, q: pole.q });
            if frequency > top {
                break;
            }
        }
        modes
    }
}
