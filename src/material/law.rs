//! The permittivity along one axis, for `exp(−iωt)`.

use std::f64::consts::{FRAC_PI_2, TAU};
use std::sync::Arc;

use num_complex::Complex64;

use super::{Measured, Oscillator, Pole, Term, is_below};
use crate::EPSILON0;
use crate::error::Result;

/// A term of a permittivity that has no recursion in time, so that a march needs a fit of it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Spectral {
    /// A constant imaginary part.
    Loss(f64),
    /// `strength / (1 + (−iωτ)^(1 − alpha))`
    ColeCole {
        strength: f64,
        relaxation_time: f64,
        alpha: f64,
    },
    Measured(Arc<Measured>),
}

impl Spectral {
    fn at(&self, frequency: f64) -> Complex64 {
        match *self {
            Self::Loss(loss) => Complex64::new(0.0, loss),
            Self::ColeCole { strength, relaxation_time, alpha } => {
                let size = (TAU * frequency * relaxation_time).powf(1.0 - alpha);
                strength / (1.0 + Complex64::from_polar(size, -FRAC_PI_2 * (1.0 - alpha)))
            }
            Self::Measured(ref data) => data.at(frequency),
        }
    }

    fn parameters(&self) -> Vec<f64> {
        match *self {
            Self::Loss(loss) => vec![-1.0, loss],
            Self::ColeCole { strength, relaxation_time, alpha } => vec![-2.0, strength, relaxation_time, alpha],
            Self::Measured(ref data) => std::iter::once(-3.0).chain(data.parameters()).collect(),
        }
    }
}

/// What a fitted law stands for.
#[derive(Debug, PartialEq)]
pub(crate) struct Origin {
    pub law: Law,
    /// In Hz.
    pub band: [f64; 2],
}

/// The sum of a constant, a conductivity, poles and other terms.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Law {
    /// Relative to vacuum, above all poles.
    pub permittivity: f64,
    /// In S/m.
    pub conductivity: f64,
    pub poles: Vec<Pole>,
    pub spectral: Vec<Spectral>,
    /// Set if this is a fit.
    pub origin: Option<Arc<Origin>>,
}

impl Law {
    pub(crate) fn new(permittivity: f64, conductivity: f64, poles: Vec<Pole>) -> Self {
        Self { permittivity, conductivity, poles, spectral: Vec::new(), origin: None }
    }

    /// The law as the user gave it, even if this is its fit.
    pub(crate) fn exact(&self) -> &Self {
        self.origin.as_ref().map_or(self, |origin| &origin.law)
    }

    /// The conductivity, if any, and then the poles.
    pub(crate) fn oscillators(&self) -> impl Iterator<Item = Oscillator> {
        let conduction =
            Oscillator { inertia: 0.0, friction: 1.0, stiffness: 0.0, drive: self.conductivity / EPSILON0 };
        (self.conductivity > 0.0).then_some(conduction).into_iter().chain(self.poles.iter().map(Pole::oscillator))
    }

    pub(crate) fn is_dispersive(&self) -> bool {
        self.conductivity > 0.0 || !self.poles.is_empty() || !self.spectral.is_empty()
    }

    /// Whether a march in this background can step it as it is, and stay passive.
    pub(crate) fn can_be_marched(&self, background: f64) -> bool {
        self.spectral.is_empty() && !is_below(self.permittivity, background)
    }

    pub(super) fn data(&self) -> impl Iterator<Item = &Measured> {
        self.spectral.iter().filter_map(|term| if let Spectral::Measured(data) = term { Some(&**data) } else { None })
    }

    /// Refuses a band beyond the data. The message continues a sentence that begins with the material's name.
    pub(crate) fn check_band(&self, band: [f64; 2]) -> Result<()> {
        self.data().try_for_each(|data| data.check_band(band))
    }

    /// Whether its data reach a frequency.
    pub(crate) fn covers(&self, frequency: f64) -> bool {
        self.data().all(|data| data.covers(frequency))
    }

    /// The frequency and half the width of each Lorentz line, in Hz.
    pub(crate) fn lines(&self) -> impl Iterator<Item = [f64; 2]> {
        self.poles.iter().filter_map(|pole| match *pole {
            Pole::Lorentz { frequency, damping, .. } => Some([frequency, 0.5 * damping]),
            _ => None,
        })
    }

    /// The relative permittivity at a frequency in Hz. Data keep their last value beyond their ends.
    pub(crate) fn at(&self, frequency: f64) -> Complex64 {
        self.continued(frequency.into())
    }

    /// The same at a complex frequency, whose imaginary part is negative for a decaying mode. Only poles continue
    /// there, so a law with other terms must be fitted first.
    pub(crate) fn continued(&self, frequency: Complex64) -> Complex64 {
        let poles = self.oscillators().map(|term| term.response(TAU * frequency));
        self.permittivity + poles.chain(self.spectral.iter().map(|term| term.at(frequency.re))).sum::<Complex64>()
    }

    /// The recursions of the oscillators, relative to the background. `prewarp` keeps narrow lines in their place.
    pub(crate) fn terms(&self, step: f64, background: f64, prewarp: bool) -> Vec<Term> {
        self.oscillators().map(|law| Term::new(law, step, background, prewarp)).collect()
    }

    /// All that defines it, in an order on which checkpoints depend.
    pub(crate) fn parameters(&self) -> Vec<f64> {
        let Self { permittivity, conductivity, poles, spectral, origin: _ } = self;
        let terms = poles.iter().flat_map(Pole::parameters).chain(spectral.iter().flat_map(Spectral::parameters));
        [*permittivity, *conductivity].into_iter().chain(terms).collect()
    }

    /// Reads what [`Self::parameters`] gives for a law of poles alone.
    pub(crate) fn from_parameters(values: &[f64]) -> Option<Self> {
        let [permittivity, conductivity, poles @ ..] = values else { return None };
        let (poles, []) = poles.as_chunks() else { return None };
        let poles = poles.iter().map(|values| Pole::from_parameters(*values)).collect::<Option<_>>()?;
        (*conductivity >= 0.0).then(|| Self::new(*permittivity, *conductivity, poles))
    }
}
