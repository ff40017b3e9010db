//! Doubts about a result, which the solver collects for its host.

use std::fmt;

/// What a warning is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum WarningKind {
    /// A pulse is already on the body at `t = 0`.
    PulseUnderWay,
    /// A pulse has frequencies that the time step cannot follow.
    PulseTooShort,
    /// The filter can feed energy into the march.
    UnstableFilter,
    /// A shape reaches beyond the grid.
    ShapeCutOff,
    /// A material has too few voxels per wavelength.
    CoarseGrid,
    /// Part of the body is thinner than two voxels.
    ThinFeature,
    /// The `galerkin` scheme will misplace this body's resonances.
    ShiftedResonances,
    /// Memory is short at present, so `auto` took a slower plan than usual.
    SlowerPlan,
    /// The march has no source.
    NoExcitation,
    /// A probe lies where its field is inaccurate.
    ProbeNearSurface,
    /// A spectrum was read with a flag set, or cross sections do not balance.
    DoubtfulSpectrum,
    /// A resonance fit is empty or doubtful.
    DoubtfulFit,
    /// The grid follows a metal's surface, or a curved face between very different materials, only roughly.
    RoughInterface,
    /// A result is wanted at a frequency whose period has under ten steps, or too few for a pole.
    LongStep,
    /// The poles that stand for a material's data are off at the frequency of a result.
    MaterialFit,
    /// A mesh, a distance field or a body of voxels may not be the body that was meant.
    DoubtfulShape,
    /// A study's stated errors cannot be trusted.
    DoubtfulStudy,
    /// A study ended above the accuracy that was asked for.
    AccuracyNotReached,
}

/// A reason to doubt the results, with figures and a remedy.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Warning {
    /// What it is about.
    pub kind: WarningKind,
    /// The text for the user.
    pub message: String,
    /// The same for warnings that differ in their figures alone.
    pub(crate) topic: String,
}

impl Warning {
    /// Tells this warning from those with the same words about another subject.
    pub(crate) fn about(self, subject: impl fmt::Display) -> Self {
        Self { topic: format!("{} {subject}", self.topic), ..self }
    }
}

/// Reasons not to trust a result at one frequency. Each also draws a warning, the first time that it is set.
///
/// As text, it is the names of the flags that are set, with spaces between them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Flags {
    /// The pulse has under 1e-6 of its greatest possible strength here, so dividing by it magnifies noise.
    pub weak_pulse: bool,
    /// The run was stopped before the field had decayed enough for this frequency.
    pub stopped_early: bool,
    /// The permittivity was changed during the run, so the body has no frequency response.
    pub time_varying: bool,
    /// The extinction is over 5 % off the sum of scattering and absorption.
    pub unbalanced: bool,
    /// A material has under 8 voxels per wavelength here.
    pub coarse_grid: bool,
    /// A period has under ten steps, or too few for a material's poles.
    pub long_step: bool,
    /// The poles that stand for a material's data are off here.
    pub material_fit: bool,
    /// A warning about the scenario bears on this result, as do those of a thin feature or a pulse under way.
    pub doubtful_setup: bool,
}

impl Flags {
    /// Whether any flag is set.
    pub fn any(self) -> bool {
        self != Self::default()
    }

    /// In the order of the C API's bits.
    fn named(self) -> [(bool, &'static str); 8] {
        let Self {
            weak_pulse,
            stopped_early,
            time_varying,
            unbalanced,
            coarse_grid,
            long_step,
            material_fit,
            doubtful_setup,
        } = self;
        [
            (weak_pulse, "weak_pulse"),
            (stopped_early, "stopped_early"),
            (time_varying, "time_varying"),
            (unbalanced, "unbalanced"),
            (coarse_grid, "coarse_grid"),
            (long_step, "long_step"),
            (material_fit, "material_fit"),
            (doubtful_setup, "doubtful_setup"),
        ]
    }

    pub(crate) fn bits(self) -> i32 {
        (0..).zip(self.named()).map(|(bit, (is_set, _))| i32::from(is_set) << bit).sum()
    }
}

impl fmt::Display for Flags {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let names: Vec<_> = self.named().into_iter().filter_map(|(is_set, name)| is_set.then_some(name)).collect();
        out.write_str(&names.join(" "))
    }
}

/// Builds a [`Warning`] of the named kind from a format string.
macro_rules! warning {
    ($kind:ident, $($message:tt)+) => {
        $crate::warning::Warning {
            kind: $crate::warning::WarningKind::$kind,
            message: format!($($message)+),
            topic: concat!(module_path!(), ":", line!()).to_owned(),
        }
    };
}

pub(crate) use warning;
