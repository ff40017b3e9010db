//! Materials: a permittivity, a conductivity and poles.

use num_complex::Complex64;

use crate::EPSILON0;
use crate::error::{Result, require};

/// The largest relative permittivity. Beyond it the material term drowns in rounding.
const LARGEST_PERMITTIVITY: f64 = 1e12;

/// A term of a material's relative permittivity, written for `exp(−iωt)`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Pole {
    /// `strength / (1 − iωτ)`
    Debye {
        /// The rise of the permittivity at low frequencies.
        strength: f64,
        /// `τ`, in seconds.
        relaxation_time: f64,
    },
    /// `strength · f₀² / (f₀² − f² − i f γ)`
    Lorentz {
        /// The rise of the permittivity at low frequencies.
        strength: f64,
        /// `f₀`, in Hz.
        frequency: f64,
        /// `γ`, in Hz.
        damping: f64,
    },
    /// `−f_p² / (f² + i f γ)`
    Drude {
        /// `f_p`, in Hz.
        plasma_frequency: f64,
        /// `γ`, in Hz.
        damping: f64,
    },
}

/// The law `inertia · P̈ + friction · Ṗ + stiffness · P = drive · ε0 E`, in SI units, which every pole is a case of.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Oscillator {
    pub inertia: f64,
    pub friction: f64,
    pub stiffness: f64,
    pub drive: f64,
}

impl Oscillator {
    /// The susceptibility at an angular frequency.
    pub(crate) fn response(&self, omega: f64) -> Complex64 {
        self.drive / Complex64::new(self.stiffness - self.inertia * omega * omega, -self.friction * omega)
    }
}

impl Pole {
    pub(crate) fn check(&self) -> Result<()> {
        let (positive, damping): (&[_], _) = match *self {
            Self::Debye { strength, relaxation_time } => {
                (&[("strength", strength), ("relaxation_time", relaxation_time)], 0.0)
            }
            Self::Lorentz { strength, frequency, damping } => {
                (&[("strength", strength), ("frequency", frequency)], damping)
            }
            Self::Drude { plasma_frequency, damping } => (&[("plasma_frequency", plasma_frequency)], damping),
        };
        for (name, value) in positive {
            require!(
                (1e-30..=1e30).contains(value),
                "the pole's {name} is {value:e}; give a positive number from 1e-30 to 1e30"
            );
        }
        require!(
            (0.0..=1e30).contains(&damping),
            "the pole's damping is {damping:e}; give 0 to 1e30 Hz, since gain is not supported"
        );
        Ok(())
    }

    /// A number for the kind of pole, then all that defines it.
    pub(crate) fn parameters(&self) -> [f64; 4] {
        match *self {
            Self::Debye { strength, relaxation_time } => [0.0, strength, relaxation_time, 0.0],
            Self::Lorentz { strength, frequency, damping } => [1.0, strength, frequency, damping],
            Self::Drude { plasma_frequency, damping } => [2.0, plasma_frequency, damping, 0.0],
        }
    }

    fn oscillator(&self) -> Oscillator {
        let angular = |frequency: f64| std::f64::consts::TAU * frequency;
        match *self {
            Self::Debye { strength, relaxation_time } => {
                Oscillator { inertia: 0.0, friction: relaxation_time, stiffness: 1.0, drive: strength }
            }
            Self::Lorentz { strength, frequency, damping } => {
                let stiffness = angular(frequency).powi(2);
                Oscillator { inertia: 1.0, friction: angular(damping), stiffness, drive: strength * stiffness }
            }
            Self::Drude { plasma_frequency, damping } => Oscillator {
                inertia: 1.0,
                friction: angular(damping),
                stiffness: 0.0,
                drive: angular(plasma_frequency).powi(2),
            },
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Material {
    pub name: Option<String>,
    /// Relative to vacuum, above all poles.
    pub permittivity: f64,
    pub conductivity: f64,
    pub poles: Vec<Pole>,
}

impl Material {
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
        self.permittivity
            + self.oscillators().map(|term| term.response(std::f64::consts::TAU * frequency)).sum::<Complex64>()
    }
}

/// The susceptibility against the background, for a permittivity that has passed [`check_permittivity`].
pub(crate) fn susceptibility(permittivity: f64, background: f64) -> f64 {
    let contrast = (permittivity - background) / background;
    if is_background(permittivity, background) { 0.0 } else { contrast.max(0.0) }
}

/// To rounding, or as an array of single precision holds it.
fn is_background(permittivity: f64, background: f64) -> bool {
    (permittivity - background).abs() <= 1e-13 * background || permittivity == f64::from(background as f32)
}

/// `name` is only called to word an error.
pub(crate) fn check_permittivity(value: f64, background: f64, name: impl Fn() -> String) -> Result<()> {
    require!(value.is_finite(), "{} is {value}; give a finite number", name());
    require!(
        value >= background || is_background(value, background),
        "{} is {value}, below the background's {background}; the march is stable only at or above it (use a Drude \
         pole for a metal)",
        name()
    );
    require!(value <= LARGEST_PERMITTIVITY, "{} is {value:e}; the most is {LARGEST_PERMITTIVITY:e}", name());
    Ok(())
}
