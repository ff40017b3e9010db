//! Pulses and frequencies that the grid or the step cannot follow.

use std::collections::BTreeMap;
use std::f64::consts::TAU;

use num_complex::Complex64;

use super::densest;
use crate::C0;
use crate::body::Body;
use crate::grid::{axes, points};
use crate::material::scale_of;
use crate::scenario::Scenario;
use crate::warning::{Warning, warning};

pub(super) fn on_pulses(scenario: &Scenario, body: &Body) -> Vec<Warning> {
    let (grid, step) = (&body.region.grid, scenario.time_step());
    let mut warnings = Vec::new();
    for (number, excitation) in (1..).zip(&scenario.excitations) {
        let interval = excitation.interval(grid, scenario.wave_speed(), 1e-5);
        let (Some(wave), Some([start, _])) = (excitation.pulse(), interval) else { continue };
        let near = |place: &[f64; 3]| {
            let mut around = points([5; 3]).map(|step| axes(|a| place[a] + (step[a] as f64 - 2.0) * grid.voxel[a]));
            around.any(|point| scenario.material_at(point) != 0)
        };
        if let Some(place) = excitation.pulsed_source().and_then(|own| own.source.points(256).into_iter().find(near)) {
            let warning = warning!(
                CoarseGrid,
                "source {number} lies in the body or within two voxels of it at {place:?}, where the grid cannot \
                 follow its field, so results may be far off; move it clear of the body, or use smaller voxels"
            );
            warnings.push(warning.about("source"));
        }
        if start < 0.0 {
            warnings.push(warning!(
                PulseUnderWay,
                "pulse {number} is already under way at t = 0: it reached 1e-5 of its peak on the body {:.3e} s \
                 earlier, and the abrupt start excites spurious ringing; raise its delay to {:.3e} s or more",
                -start,
                wave.delay - 1.01 * start
            ));
        }
        let steps = 1.0 / (wave.highest_frequency(0.1) * step);
        if steps < 6.0 {
            warnings.push(warning!(
                PulseTooShort,
                "pulse {number} is too short for the time step: its spectrum is still at a tenth where a period has \
                 {steps:.1} steps; widen it, lower its carrier, or shorten the step to {:.3e} s",
                step * steps / 6.0
            ));
        }
    }
    warnings
}

/// Voxels per wavelength, and steps per period, under which results are doubted.
const LEAST_VOXELS: f64 = 8.0;
const LEAST_STEPS: f64 = 10.0;

/// How well the grid, the step and the poles serve a frequency.
pub(crate) struct Resolution<'a> {
    scenario: &'a Scenario,
    side: f64,
    /// Each matter in the body, with its largest permittivity above all poles.
    matters: BTreeMap<i32, Complex64>,
}

/// How far a permittivity is off, if it is off by more than `most`, or its losses by a tenth.
fn deviation(found: Complex64, exact: Complex64, most: f64) -> Option<String> {
    let scale = scale_of(exact);
    let is_off = (found - exact).norm() > most * scale || (found - exact).im.abs() > 0.1 * (exact.im + 1e-3 * scale);
    is_off.then(|| format!("{found:.4} in place of {exact:.4}"))
}

impl<'a> Resolution<'a> {
    pub(crate) fn new(scenario: &'a Scenario, body: &Body) -> Self {
        Self { scenario, side: body.region.grid.longest_side(), matters: densest(scenario, body, 0.0) }
    }

    /// For the frequencies at which results are wanted.
    pub(crate) fn at(&self, frequencies: &[f64]) -> Vec<Warning> {
        let (top, step) = (frequencies.iter().copied().fold(0.0, f64::max), self.scenario.time_step());
        let long_step = (top * step * LEAST_STEPS > 1.0).then(|| {
            warning!(
                LongStep,
                "a period at {top:.3e} Hz has {:.1} steps, so results there are off by several per cent or more; use \
                 a step of {:.3e} s for 20, or half that for full accuracy",
                1.0 / (top * step),
                0.05 / top
            )
        });
        let positive = || frequencies.iter().copied().filter(|frequency| *frequency > 0.0);
        let resolved = || positive().filter(|frequency| frequency * step * LEAST_STEPS <= 1.0);
        let misfits = self.matters.keys().filter_map(|matter| positive().find_map(|at| self.misfit(*matter, at)));
        let warped = self.matters.keys().filter_map(|matter| resolved().find_map(|at| self.warped(*matter, at)));
        self.coarse_grid(frequencies)
            .into_iter()
            .chain(long_step)
            .chain(misfits.take(8))
            .chain(warped.take(8))
            .collect()
    }

    fn permittivity(&self, matter: i32, frequency: f64) -> Complex64 {
        self.scenario.material(matter).map_or(self.matters[&matter], |material| material.at(frequency))
    }

    pub(crate) fn largest_susceptibility(&self, frequency: f64) -> f64 {
        let contrast = |matter: &i32| (self.permittivity(*matter, frequency) / self.scenario.background - 1.0).norm();
        self.matters.keys().map(contrast).fold(0.0, f64::max)
    }

    fn misfit(&self, matter: i32, frequency: f64) -> Option<Warning> {
        let mut laws = self.scenario.material(matter)?.laws.iter();
        let (fault, [low, high]) = laws.find_map(|law| {
            let origin = law.origin.as_ref()?;
            let fault = match origin.law.covers(frequency) {
                true => {
                    format!("gives the permittivity {}", deviation(law.at(frequency), origin.law.at(frequency), 0.01)?)
                }
                false => "is beyond the material's data".to_owned(),
            };
            Some((fault, origin.band))
        })?;
        let warning = warning!(
            MaterialFit,
            "at {frequency:.3e} Hz the fit of poles to {} {fault}; it was made from {low:.3e} to {high:.3e} Hz, so \
             set a narrow material band round this frequency, or use a study, whose spectra need no fit",
            self.scenario.material_name(matter)
        );
        Some(warning.about(matter))
    }

    /// A pole may need far shorter steps than the wave does.
    fn warped(&self, matter: i32, frequency: f64) -> Option<Warning> {
        let scenario = self.scenario;
        let fault = scenario.material(matter)?.laws.iter().find_map(|law| {
            let theta = TAU * frequency * scenario.time_step();
            let poles: Complex64 = scenario.terms(law).iter().map(|term| term.susceptibility(theta)).sum();
            deviation(law.permittivity + scenario.background * poles, law.at(frequency), 0.035)
        })?;
        let warning = warning!(
            LongStep,
            "at {frequency:.3e} Hz the step is too long for the poles of {}, which give the permittivity {fault}; \
             halve the step, which quarters that error",
            scenario.material_name(matter)
        );
        Some(warning.about(matter))
    }

    pub(super) fn coarse_grid(&self, frequencies: &[f64]) -> Vec<Warning> {
        let coarse = self.matters.keys().filter_map(|matter| {
            // In a conductor or a metal, the length that counts is 2π skin depths.
            let voxels_at = |at: f64| C0 / (at * self.permittivity(*matter, at).norm().sqrt() * self.side);
            let voxels = frequencies.iter().filter(|frequency| **frequency > 0.0).map(|at| (voxels_at(*at), *at));
            let (voxels, frequency) =
                voxels.min_by(|a, b| a.0.total_cmp(&b.0)).filter(|least| least.0 < LEAST_VOXELS)?;
            // A dispersive material may be too dense near one line alone, so the ends of that band are searched for.
            let end = |sign: f64| {
                let strides = std::iter::successors(Some(1e-6_f64), |x| Some(x + (0.1 * x).min(0.01))).take(2000);
                strides.map(|x| frequency * (sign * x).exp()).find(|at| voxels_at(*at) >= LEAST_VOXELS)
            };
            let band = match [end(-1.0), end(1.0)] {
                [Some(low), Some(high)] => format!("from about {low:.3e} to {high:.3e} Hz"),
                [Some(low), None] => format!("above about {low:.3e} Hz"),
                [None, _] => "there and at lower frequencies".to_owned(),
            };
            let warning = warning!(
                CoarseGrid,
                "{} has {voxels:.1} voxels per wavelength at {frequency:.3e} Hz, so results {band} are unreliable; \
                 use voxels of {:.3e} m for 8 per wavelength there",
                self.scenario.material_name(*matter),
                self.side * voxels / LEAST_VOXELS
            );
            Some(warning.about(matter))
        });
        coarse.take(8).collect()
    }
}
