//! The terms of a permittivity that a march can step.

use num_complex::Complex64;

use crate::error::{Result, require};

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
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Oscillator {
    pub inertia: f64,
    pub friction: f64,
    pub stiffness: f64,
    pub drive: f64,
}

impl Oscillator {
    /// The susceptibility at an angular frequency.
    pub(crate) fn response(&self, omega: Complex64) -> Complex64 {
        self.drive / (self.stiffness - omega * (self.inertia * omega + Complex64::I * self.friction))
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

    pub(super) fn from_parameters([kind, first, second, third]: [f64; 4]) -> Option<Self> {
        let pole = match kind {
            0.0 => Self::Debye { strength: first, relaxation_time: second },
            1.0 => Self::Lorentz { strength: first, frequency: second, damping: third },
            2.0 => Self::Drude { plasma_frequency: first, damping: second },
            _ => return None,
        };
        pole.check().ok().map(|()| pole)
    }

    /// The same pole, `factor` times as strong.
    pub(super) fn scaled(mut self, factor: f64) -> Self {
        match &mut self {
            Self::Debye { strength, .. } | Self::Lorentz { strength, .. } => *strength *= factor,
            Self::Drude { plasma_frequency, .. } => *plasma_frequency *= factor.sqrt(),
        }
        self
    }

    pub(super) fn oscillator(&self) -> Oscillator {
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
