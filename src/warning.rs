//! Doubts about a result, which the solver collects for its host.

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
    /// A result is wanted at a frequency whose period has under ten steps.
    LongStep,
}

/// A reason to doubt the results, with figures and a remedy.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Warning {
    /// What it is about.
    pub kind: WarningKind,
    /// The text for the user.
    pub message: String,
}

/// Builds a [`Warning`] of the named kind from a format string.
macro_rules! warning {
    ($kind:ident, $($message:tt)+) => {
        $crate::warning::Warning { kind: $crate::warning::WarningKind::$kind, message: format!($($message)+) }
    };
}

pub(crate) use warning;
