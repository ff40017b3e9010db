//! The search for the poles of a fit.

use std::f64::consts::TAU;

use nalgebra::DVector;
use num_complex::Complex64;

use super::nonnegative::{least_squares, solve};
use super::scale_of;
use crate::EPSILON0;
use crate::material::{Law, Pole};

const MOST_POLES: usize = 16;
/// The weighted error at which no more poles are added.
const GOAL: f64 = 5e-5;
/// A share of the losses counts this much of the same share of the permittivity, since Q depends on the losses.
const LOSS_WEIGHT: f64 = 0.05;
/// Loss tangents far below this are not told apart.
const LEAST_LOSS: f64 = 2e-5;

/// A term of unit strength. Rates are logarithms of Hz.
#[derive(Clone, Copy)]
enum Shape {
    Constant,
    Conduction,
    /// One of the law's own poles, which keeps its place.
    Given(Pole),
    Debye([f64; 1]),
    Drude([f64; 1]),
    /// The line's frequency, and its damping beyond the least that is allowed.
    Lorentz([f64; 2]),
}

impl Shape {
    fn rates(&mut self) -> &mut [f64] {
        match self {
            Self::Debye(rates) | Self::Drude(rates) => rates,
            Self::Lorentz(rates) => rates,
            _ => &mut [],
        }
    }
}

#[derive(Clone)]
struct Model {
    shapes: Vec<Shape>,
    strengths: Vec<f64>,
    columns: Vec<DVector<f64>>,
    residual: DVector<f64>,
}

pub(super) struct Problem<'a> {
    law: &'a Law,
    frequencies: Vec<f64>,
    floor: f64,
    /// Of the real and the imaginary part at each frequency.
    weights: Vec<[f64; 2]>,
    target: DVector<f64>,
}

/// A problem, with the distance that its poles keep from the band, and their least damping over their frequency.
struct Search<'a> {
    problem: &'a Problem<'a>,
    band: [f64; 2],
    clearance: f64,
    damping: f64,
    /// Whether it may use conduction, and poles so far below the band that they act like it.
    conducts: bool,
}

impl<'a> Problem<'a> {
    /// `frequencies` ascend.
    pub(super) fn new(law: &'a Law, frequencies: Vec<f64>, floor: f64) -> Self {
        let values: Vec<Complex64> = frequencies.iter().map(|frequency| law.at(*frequency)).collect();
        // Against the mean loss, so that the noise of data in a clear window cannot outweigh all else.
        let mean = values.iter().map(|value| value.im / scale_of(*value)).sum::<f64>() / values.len() as f64;
        let weigh = |value: &Complex64| {
            let (scale, tangent) = (scale_of(*value), value.im / scale_of(*value));
            [1.0, (LOSS_WEIGHT / (tangent + 0.3 * mean + LEAST_LOSS)).max(1.0)].map(|weight| weight / scale)
        };
        let weights: Vec<_> = values.iter().map(weigh).collect();
        let target = values.iter().zip(&weights).flat_map(|(value, [re, im])| [re * (value.re - floor), im * value.im]);
        Self { target: DVector::from_iterator(2 * values.len(), target), law, frequencies, floor, weights }
    }

    pub(super) fn solve(&self, clearance: f64, damping: f64, conducts: bool) -> Law {
        let band = [self.frequencies[0], self.frequencies[self.frequencies.len() - 1]];
        Search { problem: self, band, clearance, damping, conducts }.run()
    }
}

impl Search<'_> {
    fn pole(&self, shape: Shape, strength: f64) -> Option<Pole> {
        Some(match shape {
            Shape::Constant | Shape::Conduction => return None,
            Shape::Given(pole) => pole.scaled(strength),
            Shape::Debye([rate]) => Pole::Debye { strength, relaxation_time: 1.0 / (TAU * rate.exp()) },
            Shape::Drude([rate]) => {
                let damping = self.damping * self.band[0] + rate.exp();
                Pole::Drude { plasma_frequency: self.band[1] * strength.sqrt(), damping }
            }
            Shape::Lorentz(rates) => {
                let [frequency, excess] = rates.map(f64::exp);
                let beyond = (self.band[0] - frequency).max(frequency - self.band[1]).max(0.0);
                let least = 2.0 * ((self.clearance * frequency).powi(2) - beyond * beyond).max(0.0).sqrt();
                Pole::Lorentz {
                    strength,
                    frequency,
                    damping: least.max(self.damping * frequency.max(self.band[0])) + excess,
                }
            }
        })
    }

    fn law(&self, floor: f64, terms: impl Iterator<Item = (Shape, f64)>) -> Law {
        let mut law = Law::new(floor, 0.0, Vec::new());
        for (shape, strength) in terms {
            match shape {
                Shape::Constant => law.permittivity += strength,
                Shape::Conduction => law.conductivity += strength * TAU * self.band[0] * EPSILON0,
                _ => law.poles.extend(self.pole(shape, strength)),
            }
        }
        law
    }

    fn column(&self, shape: Shape) -> DVector<f64> {
        let (Problem { frequencies, weights, .. }, law) = (self.problem, self.law(0.0, [(shape, 1.0)].into_iter()));
        let parts = frequencies.iter().zip(weights).flat_map(|(frequency, [re, im])| {
            let value = law.at(*frequency);
            [re * value.re, im * value.im]
        });
        DVector::from_iterator(2 * frequencies.len(), parts)
    }

    /// The best strengths for these shapes, starting from `strengths`.
    fn model(&self, shapes: Vec<Shape>, mut strengths: Vec<f64>) -> Model {
        let columns: Vec<_> = shapes.iter().map(|shape| self.column(*shape)).collect();
        strengths.resize(shapes.len(), 0.0);
        let residual = solve(&columns, &self.problem.target, &mut strengths);
        Model { shapes, strengths, columns, residual }
    }

    /// Poles in and around the band, narrow and broad.
    fn candidates(&self) -> Vec<Shape> {
        let [low, high] = self.band.map(f64::ln);
        let within = |count: u32| (0..=count).map(move |step| low + (high - low) * f64::from(step) / f64::from(count));
        let around = || [0.03, 0.1, 0.3, 0.7, 1.5, 3.0].into_iter().flat_map(|beyond| [low - beyond, high + beyond]);
        let lines = within(40).chain(around()).flat_map(|rate| [-12.0, -3.0, -1.0].map(|width| [rate, rate + width]));
        let relaxations = within(8).chain(around()).map(|rate| Shape::Debye([rate]));
        let plasmas = [-12.0, -4.0, -2.0].map(|width| Shape::Drude([low + width]));
        let plasmas = plasmas.into_iter().filter(|_| self.conducts);
        relaxations.chain(plasmas).chain(lines.map(Shape::Lorentz)).collect()
    }

    /// Moves the poles downhill. The strengths follow, as in Kaufman's variable projection.
    fn refine(&self, mut model: Model, rounds: usize) -> Model {
        let (limits, mut ridge) = ([self.band[0].ln() - 16.0, self.band[1].ln() + 8.0], 1e-2_f64);
        for _ in 0..rounds {
            let (mut slopes, mut owners, mut used) = (Vec::new(), Vec::new(), Vec::new());
            for index in (0..model.shapes.len()).filter(|index| model.strengths[*index] > 0.0) {
                used.push(&model.columns[index]);
                for rate in 0..model.shapes[index].rates().len() {
                    let mut moved = model.shapes[index];
                    moved.rates()[rate] += 1e-6;
                    slopes.push((self.column(moved) - &model.columns[index]) * (1e6 * model.strengths[index]));
                    owners.push((index, rate));
                }
            }
            let basis = orthonormal(&used);
            slopes.iter_mut().for_each(|slope| remove(&basis, slope));
            let size = model.residual.norm();
            let better = (0..8).find_map(|_| {
                let steps = least_squares(&slopes.iter().collect::<Vec<_>>(), &model.residual, ridge);
                let mut shapes = model.shapes.clone();
                for ((index, rate), step) in owners.iter().zip(steps) {
                    let least = if self.conducts || *rate > 0 { limits[0] } else { self.band[0].ln() - 3.0 };
                    let rate = &mut shapes[*index].rates()[*rate];
                    *rate = (*rate + step.clamp(-1.5, 1.5)).clamp(least, limits[1]);
                }
                let trial = self.model(shapes, model.strengths.clone());
                let is_better = trial.residual.norm() < size;
                ridge = (ridge * if is_better { 0.4 } else { 4.0 }).max(1e-8);
                is_better.then_some(trial)
            });
            let Some(better) = better else { break };
            model = better;
            if model.residual.norm() > 0.998 * size {
                break;
            }
        }
        model
    }

    /// The model with the most promising further pole, refined.
    fn grown(&self, model: &Model, candidates: &[(Shape, DVector<f64>)]) -> Option<Model> {
        let used = model.columns.iter().zip(&model.strengths).filter(|(_, strength)| **strength > 0.0);
        let basis = orthonormal(&used.map(|(column, _)| column).collect::<Vec<_>>());
        let gain = |(shape, column): &(Shape, DVector<f64>)| {
            let mut new = column.clone();
            remove(&basis, &mut new);
            let slope = column.dot(&model.residual);
            (*shape, [slope / (new.norm() + 1e-6 * column.norm()), slope / column.norm()])
        };
        let gains: Vec<_> = candidates.iter().map(gain).collect();
        // The first measure lets the other strengths give way, which they cannot do below zero; the second does not.
        let trials = [0, 1].into_iter().filter_map(|measure| {
            let useful = gains.iter().filter(|(_, gain)| gain[measure] > 0.0);
            let (shape, _) = useful.max_by(|a, b| a.1[measure].total_cmp(&b.1[measure]))?;
            let kept = model.shapes.iter().zip(&model.strengths).map(|(shape, strength)| (*shape, *strength));
            let kept = kept.filter(|(shape, strength)| *strength > 0.0 || shape.clone().rates().is_empty());
            let (shapes, strengths) = kept.chain([(*shape, 0.0)]).unzip();
            Some(self.refine(self.model(shapes, strengths), 4))
        });
        trials.min_by(|a, b| a.residual.norm().total_cmp(&b.residual.norm())).map(|model| self.refine(model, 25))
    }

    fn run(&self) -> Law {
        let given = self.problem.law.poles.iter().map(|pole| Shape::Given(*pole));
        let fixed = std::iter::once(Shape::Constant).chain(self.conducts.then_some(Shape::Conduction));
        let mut model = self.model(fixed.chain(given).collect(), Vec::new());
        let candidates: Vec<_> = self.candidates().into_iter().map(|shape| (shape, self.column(shape))).collect();
        let (mut best, mut misses) = (model.clone(), 0);
        for _ in 0..MOST_POLES {
            if best.residual.amax() < GOAL || misses == 3 {
                break;
            }
            let Some(grown) = self.grown(&model, &candidates) else { break };
            model = grown;
            // More poles must pay for themselves.
            if model.residual.norm() < 0.9 * best.residual.norm() {
                (best, misses) = (model.clone(), 0);
            } else {
                misses += 1;
            }
        }
        let Model { shapes, strengths, columns, .. } = best;
        let counts = |((_, strength), column): &((Shape, f64), DVector<f64>)| strength * column.amax() > 1e-10;
        self.law(
            self.problem.floor,
            shapes.into_iter().zip(strengths).zip(columns).filter(counts).map(|(term, _)| term),
        )
    }
}

/// Takes from a vector its part along each of these orthonormal ones.
fn remove(basis: &[DVector<f64>], vector: &mut DVector<f64>) {
    basis.iter().for_each(|unit| vector.axpy(-unit.dot(vector), unit, 1.0));
}

fn orthonormal(columns: &[&DVector<f64>]) -> Vec<DVector<f64>> {
    let mut basis = Vec::new();
    for column in columns {
        let mut new = (*column).clone();
        (0..2).for_each(|_| remove(&basis, &mut new));
        basis.extend(new.try_normalize(1e-12 * column.norm()));
    }
    basis
}
