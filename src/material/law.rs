//! The permittivity along one axis, for `exp(−iωt)`.

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::{Oscillator, Pole, Term};
use crate::EPSILON0;

/// A constant, a conductivity and poles.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Law {
    /// Relative to vacuum, above all poles.
    pub permittivity: f64,
    /// In S/m.
    pub conductivity: f64,
    pub poles: Vec<Pole>,
}

impl Law {
    pub(crate) fn new(permittivity: f64, conductivity: f64, poles: Vec<Pole>) -> Self {
        Self { permittivity, conductivity, poles }
    }

    /// The conductivity, if any, and then the poles.
    pub(crate) fn oscillators(&self) -> impl Iterator<Item = Oscillator> {
        let conduction =
            Oscillator { inertia: 0.0, friction: 1.0, stiffness: 0.0, drive: self.conductivity / EPSILON0 };
        (self.conductivity > 0.0).then_some(conduction).into_iter().chain(self.poles.iter().map(Pole::oscillator))
    }

    pub(crate) fn is_dispersive(&self) -> bool {
        self.conductivity > 0.0 || !self.poles.is_empty()
    }

    /// The relative permittivity at a frequency in Hz.
    pub(crate) fn at(&self, frequency: f64) -> Complex64 {
        self.continued(frequency.into())
    }

    /// The relative permittivity at a complex frequency in Hz. A decaying mode has a negative imaginary part.
    pub(crate) fn continued(&self, frequency: Complex64) -> Complex64 {
        self.permittivity + self.oscillators().map(|term| term.response(TAU * frequency)).sum::<Complex64>()
    }

    /// The recursions of the oscillators, relative to the background. `prewarp` keeps narrow lines in their place.
    pub(crate) fn terms(&self, step: f64, background: f64, prewarp: bool) -> Vec<Term> {
        self.oscillators().map(|law| Term::new(law, step, background, prewarp)).collect()
    }
}
