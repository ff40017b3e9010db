//! Which of two materials is the denser, and how much of their susceptibility they can share.

use std::cmp::Ordering;

use super::LEAST_FILL;
use crate::grid::evenly;
use crate::material::{Law, Pole, susceptibility};
use crate::scenario::Scenario;

/// A sliver of metal on an edge has a plasmon of its own, far below those of the body. Smaller fills are left out.
const METAL_SLIVER: f64 = 0.03;

/// The least share of an edge that a material must fill to count there. It rises smoothly as the material becomes a
/// metal of low loss: in the `band`, or without one below a plasma frequency.
pub(super) fn least_fill(scenario: &Scenario, matter: i32, band: Option<[f64; 2]>) -> f64 {
    let Some(material) = scenario.material(matter) else { return LEAST_FILL };
    let metal = |law: &Law| {
        let plasmas = law.poles.iter().filter_map(|pole| match pole {
            Pole::Drude { plasma_frequency, .. } => Some(plasma_frequency / (3.0 * law.permittivity.abs().sqrt())),
            _ => None,
        });
        let frequencies: Vec<f64> = match band.or(material.band()) {
            Some(band) => evenly(band, 33).collect(),
            None => plasmas.collect(),
        };
        let values = frequencies.into_iter().map(|frequency| law.at(frequency));
        values.map(|value| -value.re / (2.0 * value.im + scenario.background)).fold(0.0, f64::max)
    };
    (METAL_SLIVER * material.laws.iter().map(metal).fold(0.0, f64::max)).clamp(LEAST_FILL, METAL_SLIVER)
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Rank {
    matter: i32,
    /// The size of the permittivity.
    pub density: f64,
    /// A constant that can be taken from the susceptibility. What is left is passive, or in a study has no zero.
    pub level: f64,
}

impl Rank {
    /// `band` is that of a study. A march ranks at a period of 100 steps.
    pub(super) fn of_material(scenario: &Scenario, matter: i32, band: Option<[f64; 2]>) -> Self {
        let Some(material) = scenario.material(matter) else { return Self::of_constant(0.0) };
        let level = |law: &Law| {
            let instant = susceptibility(law.permittivity, scenario.background);
            let Some(band) = band.filter(|_| law.is_dispersive()) else { return instant };
            let real = |frequency| law.at(frequency).re / scenario.background - 1.0;
            let least = evenly(band, 33).map(real).fold(f64::MAX, f64::min).max(0.0);
            if instant <= least + 1e-6 * (1.0 + instant) { instant.max(0.9 * least) } else { 0.9 * least }
        };
        let frequency = band.map_or_else(|| 0.01 / scenario.time_step(), |[low, high]| 0.5 * (low + high));
        let density = material.at(frequency).norm() / scenario.background;
        Self { matter, density, level: material.laws.iter().map(level).fold(f64::MAX, f64::min) }
    }

    pub(super) fn of_constant(susceptibility: f64) -> Self {
        Self { matter: Scenario::ARRAY, density: 1.0 + susceptibility, level: susceptibility }
    }

    /// For several voxels taken as one.
    pub(super) fn with(self, other: Self) -> Self {
        Self { level: self.level.min(other.level), ..if self.order(&other).is_ge() { self } else { other } }
    }

    pub(super) fn order(&self, other: &Self) -> Ordering {
        self.density.total_cmp(&other.density).then(self.matter.cmp(&other.matter))
    }
}
