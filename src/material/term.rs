//! A pole's recursion in time, by the trapezoidal rule, which keeps it passive.
//!
//! The polarisation `P` and the field `e` are both in V/m, and `V = Δt Ṗ`. A term's state is `[P, V]`.

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::Oscillator;

/// One oscillator's step: `P_n = drive · (e_n + e_{n−1}) + keep · P_{n−1} + coast · V_{n−1}`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Term {
    /// In units of the step, and relative to the background.
    law: Oscillator,
    /// The polarisation that a unit field gives within one step.
    pub drive: f64,
    keep: f64,
    coast: f64,
}

/// The rule answers at `θ` radians per step as the law does at `2 tan(θ/2)`, which moves a narrow line off its place.
/// Returns the factor on the step that puts the line back. It costs `θ²/6` of the pole's susceptibility above, so
/// it fades out for lines that have under ten steps to a period, which lie above any result.
fn stretch(law: &Oscillator, step: f64) -> f64 {
    const RESOLVED: f64 = TAU / 10.0;
    if law.inertia == 0.0 {
        return 1.0;
    }
    let ringing = step * (law.stiffness / law.inertia - (0.5 * law.friction / law.inertia).powi(2)).max(0.0).sqrt();
    let half = 0.5 * ringing.min(3.0 * RESOLVED - 2.0 * ringing);
    if half > 0.0 { half.tan() / half } else { 1.0 }
}

impl Term {
    pub(super) fn new(law: Oscillator, step: f64, background: f64, prewarp: bool) -> Self {
        // The friction keeps the true step, so that the losses below a line stay right.
        let stretched = if prewarp { step * stretch(&law, step) } else { step };
        let law = Oscillator {
            inertia: law.inertia / (stretched * stretched),
            friction: law.friction / step,
            drive: law.drive / background,
            ..law
        };
        let scale = 1.0 / (2.0 * law.inertia + law.friction + 0.5 * law.stiffness);
        Self {
            law,
            drive: 0.5 * law.drive * scale,
            keep: 1.0 - law.stiffness * scale,
            coast: 2.0 * law.inertia * scale,
        }
    }

    /// The part of the next step's `P` that the latest field and state give.
    #[inline]
    pub(crate) fn known(&self, field: f64, [polarisation, velocity]: [f64; 2]) -> f64 {
        self.drive * field + self.keep * polarisation + self.coast * velocity
    }

    /// The state one step on, in which the field goes from `before` to `now`.
    #[inline]
    pub(crate) fn advance(&self, before: f64, now: f64, state: [f64; 2]) -> [f64; 2] {
        let polarisation = self.known(before + now, state);
        [polarisation, if self.coast > 0.0 { 2.0 * (polarisation - state[0]) - state[1] } else { 0.0 }]
    }

    /// `P + ahead · V`. With `ahead` ½, that is the spline's coefficient.
    pub(crate) fn held(&self, field: f64, [polarisation, velocity]: [f64; 2], ahead: f64) -> f64 {
        let law = &self.law;
        // Without inertia the law itself gives `V`, unless it relaxes so fast that only rounding is left.
        let relaxing = || (law.drive * field - law.stiffness * polarisation) / law.friction.max(1e-8 * law.stiffness);
        polarisation + ahead * if self.coast > 0.0 { velocity } else { relaxing() }
    }

    /// The susceptibility that the march gives, at `theta` radians per step.
    pub(crate) fn susceptibility(&self, theta: f64) -> Complex64 {
        self.law.response((2.0 * (0.5 * theta).tan()).into())
    }
}
