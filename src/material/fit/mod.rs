//! A law as a sum of passive poles, over a band.
//!
//! Poles are added one at a time, each the best of a fixed set, and then all are moved by Levenberg and Marquardt's
//! method. Their strengths come from non-negative least squares, so every term is passive at all frequencies.

mod nonnegative;
mod search;

use std::sync::Arc;

use num_complex::Complex64;

use super::law::Origin;
use super::{Law, Material, Pole};
use search::Problem;

/// How far poles keep from the band, over their frequency, in the order of trial. Modes crowd round a pole of the
/// permittivity, so one that the data do not call for should lie where it gives them no Q.
const CLEARANCES: [f64; 3] = [0.25, 0.04, 0.002];
/// A pulse also rings the poles outside the band, and a march must wait for them. So it first tries poles whose damping
/// is at least this share of their frequency, and of the band's.
const QUICK_DAMPING: f64 = 0.2;

/// A material as a sum of passive poles, which marches and resonances use in its place.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct MaterialFit {
    /// The material's number.
    pub material: i32,
    /// The band of the fit, in Hz.
    pub band: [f64; 2],
    /// The largest difference between the fit and the material's permittivity `ε` in the band, over `max(|ε|, 1)`.
    pub error: f64,
    /// The number of poles, along the axis that has most.
    pub pole_count: usize,
    fitted: Material,
}

impl MaterialFit {
    pub(crate) fn new(number: i32, fitted: &Material, band: [f64; 2]) -> Self {
        Self {
            material: number,
            band,
            error: fitted.laws.iter().map(|law| law.largest_error(law.exact(), band)).fold(0.0, f64::max),
            pole_count: fitted.laws.iter().map(|law| law.poles.len()).max().unwrap_or(0),
            fitted: fitted.clone(),
        }
    }

    /// The fit's relative permittivity for fields along x, y and z, at a frequency in Hz.
    pub fn at(&self, frequency: f64) -> [Complex64; 3] {
        std::array::from_fn(|axis| self.fitted.along(axis).at(frequency))
    }
}

/// The size against which an error of the permittivity counts.
pub(crate) fn scale_of(permittivity: Complex64) -> f64 {
    permittivity.norm().max(1.0)
}

impl Law {
    /// Frequencies in the band that show all of the law's features: `even` spread out, and up to `rows` from data.
    fn samples(&self, [low, high]: [f64; 2], even: u32, rows: usize) -> Vec<f64> {
        let in_band = |frequency: &f64| (low..=high).contains(frequency);
        let knots: Vec<f64> = self.data().flat_map(|data| data.knots()).filter(in_band).collect();
        let lines = self.poles.iter().flat_map(|pole| match *pole {
            Pole::Lorentz { frequency, damping, .. } => {
                [-1.0, -0.3, 0.3, 1.0].map(|side| frequency + side * damping.max(1e-6 * frequency))
            }
            _ => [0.0; 4],
        });
        // Crowded toward the ends, where a fit strays most.
        let share = |step: u32| {
            let share = f64::from(step) / f64::from(even);
            share - 0.1 * (std::f64::consts::TAU * share).sin()
        };
        let spread = (0..=even).map(|step| low * (high / low).powf(share(step)));
        let thinned = knots.iter().copied().step_by(knots.len().div_ceil(rows).max(1));
        let mut samples: Vec<f64> = spread.chain(thinned).chain(lines.filter(in_band)).collect();
        samples.sort_by(f64::total_cmp);
        samples.dedup();
        samples
    }

    fn largest_error(&self, exact: &Self, band: [f64; 2]) -> f64 {
        let mut samples = exact.samples(band, 1000, usize::MAX);
        samples.extend(self.samples(band, 1, 1));
        let errors = samples.into_iter().map(|at| (self.at(at) - exact.at(at)).norm() / scale_of(exact.at(at)));
        errors.fold(0.0, f64::max)
    }

    /// Makes this the fit of `exact`.
    pub(crate) fn standing_for(self, exact: &Self, band: [f64; 2]) -> Self {
        Self { origin: Some(Arc::new(Origin { law: exact.clone(), band })), ..self }
    }

    /// A passive fit whose permittivity above all poles is at least `floor`, which is positive for a march. The band
    /// must have been checked.
    pub(crate) fn fitted(&self, band: [f64; 2], floor: f64) -> Self {
        let problem = Problem::new(self, self.samples(band, 80, 160), floor);
        let mut best: Option<(f64, Self)> = None;
        // A trace of conduction would hold a charge long after the pulse, so an insulator first tries to do without.
        let insulates = self.data().next().is_none() && self.oscillators().all(|term| term.stiffness > 0.0);
        let quick = [false, true].into_iter().filter(|conducts| floor > 0.0 && (insulates || *conducts));
        let quick = quick.map(|conducts| (CLEARANCES[0], QUICK_DAMPING, conducts, if conducts { 2e-3 } else { 1e-3 }));
        for (clearance, damping, conducts, goal) in quick.chain(CLEARANCES.map(|least| (least, 0.0, true, 1e-3))) {
            let fit = problem.solve(clearance, damping, conducts);
            let error = fit.largest_error(self, band);
            if best.as_ref().is_none_or(|(least, _)| error < 0.6 * least) {
                best = Some((error, fit));
            }
            if error < goal {
                break;
            }
        }
        best.map_or_else(|| self.clone(), |(_, fit)| fit).standing_for(self, band)
    }
}
