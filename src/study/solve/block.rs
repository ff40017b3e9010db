//! One sector's basis, and the ways in which it grows: towards resonances, and towards a driven field.

use std::f64::consts::PI;

use num_complex::Complex64;

use super::Task;
use super::dense::{add_scaled, bilinear, inner};
use super::operator::Operator;
use super::poles::{Pole, Projected, Window};
use super::preconditioner::Preconditioner;
use super::problem::At;
use super::sector::Sector;
use super::seeds::{noise, seeds};
use super::subspace::Subspace;
use crate::Result;
use crate::machine::Ranks;

/// Corrections after which a field counts as not converging.
const MOST_ROUNDS: usize = 60;
/// The most basis vectors. Dense algebra beyond this takes longer than anyone would wait.
const MOST_VECTORS: usize = 1500;

/// What the materials are like over the band.
pub(super) struct Contrast {
    /// A typical size of each response.
    pub softness: Vec<f64>,
    /// The largest `k² χ` in the band, over the `χ` of that softness.
    pub gain: f64,
    /// Each law's largest `|χ|`.
    largest: Vec<f64>,
    pub has_metal: bool,
}

impl Contrast {
    pub(super) fn new(operator: &Operator, samples: &[At], window: Option<Window>) -> Self {
        let problem = &operator.problem;
        let real: Vec<At> = samples.iter().copied().filter(|at| at.wavenumber.im == 0.0).collect();
        // Beyond the band a fit follows nothing, and may have a sharp pole.
        let held = |at: &At| match window.filter(|_| !at.is_measured) {
            Some(Window { band, .. }) => At::fitted(at.wavenumber.re.clamp(band[0], band[1]).into()),
            None => *at,
        };
        let responses = |at: &At| problem.responses(held(at), 0..problem.response_count());
        let mut softness = vec![1.0; problem.response_count()];
        for at in &real {
            let each = softness.iter_mut().zip(responses(at));
            each.for_each(|(mean, value)| *mean *= value.norm().powf(1.0 / real.len() as f64));
        }
        let gain = |at: &At| {
            let ratios = softness.iter().zip(responses(at)).map(|(mean, value)| mean * value.inv().re.abs());
            at.wavenumber.re.powi(2) * ratios.fold(0.0, f64::max)
        };
        let (mut largest, mut has_metal) = (Vec::new(), false);
        for laws in real.iter().map(|at| problem.susceptibilities(held(at))) {
            largest.resize(laws.len(), 0.0);
            largest.iter_mut().zip(&laws).for_each(|(largest, chi)| *largest = chi.norm().max(*largest));
            has_metal |= laws.iter().any(|chi| is_metallic(*chi));
        }
        Self { gain: real.iter().map(gain).fold(0.0, f64::max), softness, largest, has_metal }
    }
}

/// Whether the permittivity is negative enough, against its loss, for surface plasmons.
pub(crate) fn is_metallic(susceptibility: Complex64) -> bool {
    -(susceptibility.re + 1.0) > susceptibility.im.abs()
}

pub(super) struct Block {
    pub sector: Sector,
    pub subspace: Subspace,
    preconditioner: Option<Preconditioner>,
    pub poles: Vec<Pole>,
    /// Whether every pole and field that was sought has converged.
    pub has_converged: bool,
}

impl Block {
    pub(super) fn new(operator: &Operator, sector: Sector, contrast: &Contrast, task: &Task) -> Result<Self> {
        task.proceed()?;
        let preconditioner = Some(Preconditioner::new(&operator.problem, &sector, &contrast.softness, task)?);
        Ok(Self { preconditioner, ..Self::closed(operator, sector) })
    }

    /// An empty one, for a sector that another rank solves.
    pub(super) fn closed(operator: &Operator, sector: Sector) -> Self {
        Self {
            subspace: Subspace::new(operator, &sector),
            sector,
            preconditioner: None,
            poles: Vec::new(),
            has_converged: true,
        }
    }

    pub(super) fn is_open(&self) -> bool {
        self.preconditioner.is_some()
    }

    /// Takes all that another rank has found.
    pub(super) fn broadcast(&mut self, from: usize, ranks: &Ranks) {
        self.subspace.broadcast(from, ranks);
        self.poles.resize(ranks.each(self.poles.len())[from], Pole::default());
        self.poles.iter_mut().for_each(|pole| pole.broadcast(from, ranks));
        self.has_converged = !ranks.any(!self.has_converged);
    }

    /// Each residual's correction, with its energy.
    fn corrections(&self, residuals: &[Vec<Complex64>], task: &Task) -> Vec<(Vec<Complex64>, f64)> {
        let corrections =
            self.preconditioner.as_ref().expect("the basis still grows").apply(&self.sector, residuals, task);
        corrections
            .into_iter()
            .zip(residuals)
            .map(|(correction, residual)| {
                let energy = inner(residual, &correction).norm();
                (correction, energy)
            })
            .collect()
    }

    fn grow(&mut self, operator: &Operator, vectors: &[Vec<Complex64>], task: &Task) -> Result<bool> {
        Ok(self.subspace.len() < MOST_VECTORS && self.subspace.grow(operator, &self.sector, vectors, task)?)
    }

    fn seed(&mut self, operator: &Operator, contrast: &Contrast, task: &Task) -> Result<()> {
        let (problem, preconditioner) =
            (&operator.problem, self.preconditioner.as_ref().expect("the basis still grows"));
        let sizes = || {
            self.sector
                .edge_locals(problem)
                .map(|local| (local.scale * contrast.softness[local.response as usize]).abs().recip())
        };
        // Retardation and a low contrast both put a mode below its magnetostatic frequency.
        let densest = sizes().fold(0.0, f64::max);
        let least = 0.6 * densest / (1.0 + densest) / contrast.gain;
        let expected: f64 = sizes().map(|chi| (chi / least).powf(1.5)).sum::<f64>() / (9.0 * PI * PI);
        let expected = (expected as usize).min(self.sector.len());
        let mut vectors = seeds(operator, &self.sector, preconditioner, least, expected, task)?;
        if contrast.has_metal {
            // Plasmons carry charge, which no magnetostatic mode does.
            let (mut random, wavenumber) = (noise(2), 4.0 / problem.diameter());
            let mut wave = || {
                self.sector.plane_wave(
                    problem,
                    [(); 3].map(|()| wavenumber * random()),
                    [(); 3].map(|()| random().into()),
                )
            };
            let count = 16 >> self.sector.parity.iter().filter(|parity| **parity != 0).count();
            vectors.extend(preconditioner.apply(
                &self.sector,
                &(0..count + 1).map(|_| wave()).collect::<Vec<_>>(),
                task,
            ));
        }
        self.grow(operator, &vectors, task).map(drop)
    }

    /// Poles pile up without end at a material's own resonances, and a metal has some on every cut edge.
    fn is_of_the_body(&self, operator: &Operator, contrast: &Contrast, pole: &Pole) -> bool {
        let laws = operator.problem.susceptibilities(At::fitted(pole.wavenumber));
        let is_smooth = || {
            // `xᴴ g x / xᴴ x` is 0.4 of the squared radius for a uniform field in a ball.
            let radius = (operator.problem.edges.len() as f64 / (4.0 * PI)).cbrt();
            self.subspace.energies(&pole.vector)[1] > 0.05 * radius * radius * inner(&pole.vector, &pole.vector).re
        };
        laws.iter().zip(&contrast.largest).all(|(chi, largest)| chi.norm() <= 1.5 * largest)
            && (!laws.iter().any(|chi| chi.re < -0.7 && -chi.re > chi.im.abs()) || is_smooth())
    }

    /// Grows the basis until it holds every pole in the window, each with a relative error of about `goal`.
    pub(super) fn find_poles(
        &mut self,
        operator: &Operator,
        contrast: &Contrast,
        window: &Window,
        goal: f64,
        task: &Task,
    ) -> Result<()> {
        self.seed(operator, contrast, task)?;
        let (wide, mut is_settled) = (window.widened(), false);
        for round in 0..MOST_ROUNDS {
            let projected = Projected { operator, subspace: &self.subspace };
            let mut poles = projected.follow(std::mem::take(&mut self.poles), &wide);
            let (followed, searches) = (poles.len(), is_settled || round < 3);
            if searches {
                projected.search(&mut poles, &wide);
            }
            poles.retain(|pole| self.is_of_the_body(operator, contrast, pole));
            self.poles = poles;
            if is_settled && self.poles.len() <= followed {
                return Ok(());
            }
            let residual = |pole: &Pole| {
                self.sector.apply(
                    operator,
                    At::fitted(pole.wavenumber),
                    false,
                    &self.subspace.expand(&pole.vector),
                    task,
                )
            };
            let residuals = task.workers.map(self.poles.iter(), residual).into_iter().collect::<Result<Vec<_>>>()?;
            let corrections = self.corrections(&residuals, task);
            let wanted =
                corrections.into_iter().zip(&self.poles).filter(|((_, energy), Pole { wavenumber: k, .. })| {
                    // One outside need only show that it stays there. A narrow line must be known to within its width.
                    let outside = 0.1 * (window.distance(*k) - Window::MARGIN);
                    energy / k.norm() > goal.min(0.01 * (k.im / k.re).abs() + 1e-11).max(outside)
                });
            let wanted: Vec<_> = wanted.map(|((correction, _), _)| correction).collect();
            is_settled = wanted.is_empty();
            if is_settled && searches {
                return Ok(());
            } else if !is_settled && !self.grow(operator, &wanted, task)? {
                break;
            }
        }
        self.has_converged = false;
        self.refresh_poles(operator, window);
        Ok(())
    }

    pub(super) fn refresh_poles(&mut self, operator: &Operator, window: &Window) {
        if self.poles.first().is_some_and(|pole| pole.vector.len() < self.subspace.len()) {
            self.poles = Projected { operator, subspace: &self.subspace }
                .follow(std::mem::take(&mut self.poles), &window.widened());
        }
    }

    /// The energy of the first correction for an incident field, by which residuals are judged.
    pub(super) fn strength(&self, incident: &[Complex64], task: &Task) -> f64 {
        self.corrections(&[incident.to_vec()], task)[0].1
    }

    /// Grows the basis until the residual's energy is under `goal` of `strength`, or of the field's own. Returns
    /// whether it had to.
    pub(super) fn drive(
        &mut self,
        operator: &Operator,
        at: At,
        incident: &[Complex64],
        [goal, strength]: [f64; 2],
        task: &Task,
    ) -> Result<bool> {
        let weights = operator.weights(at);
        for round in 0..4 * MOST_ROUNDS {
            let (mut residual, mut scale) = (incident.to_vec(), strength);
            if self.subspace.len() > 0 {
                let projection = self.subspace.project(incident);
                let solution = self.subspace.matrix(&weights).factor().solve(projection.clone());
                let field = self.sector.apply(operator, at, false, &self.subspace.expand(&solution), task)?;
                add_scaled(&mut residual, -Complex64::ONE, &field);
                let local = weights.iter().zip(self.subspace.energies(&solution)).skip(operator.field_terms());
                scale = scale.max(local.map(|(weight, energy)| weight * energy).sum::<Complex64>().norm());
            }
            let (correction, energy) = self.corrections(&[residual], task).remove(0);
            if energy <= goal * scale {
                return Ok(round > 0);
            } else if !self.grow(operator, &[correction], task)? {
                break;
            }
        }
        self.has_converged = false;
        Ok(true)
    }

    /// One step of Newton's method with the Green function itself, whose expansion is too rough for a very high Q.
    /// Also returns the share of the loss that is absorption.
    pub(super) fn finish_pole(&self, operator: &Operator, pole: &Pole, task: &Task) -> Result<(Complex64, f64)> {
        let current = self.subspace.expand(&pole.vector);
        let apply = |k: Complex64| self.sector.apply(operator, At::fitted(k), true, &current, task);
        let wavenumber = pole.wavenumber - bilinear(&current, &apply(pole.wavenumber)?);
        let terms =
            operator.weights(At::fitted(wavenumber.re.into())).into_iter().zip(self.subspace.energies(&pole.vector));
        let absorbed: f64 = terms.skip(operator.field_terms()).map(|(weight, energy)| weight.im * energy).sum();
        let share = if absorbed < 0.0 { absorbed / inner(&current, &apply(wavenumber.re.into())?).im } else { 0.0 };
        Ok((wavenumber, share.clamp(0.0, 1.0)))
    }

    /// Frees the preconditioner, after which the basis cannot grow.
    pub(super) fn close(&mut self, task: &Task) -> Result<()> {
        task.hold(-self.preconditioner.take().map_or(0.0, |factor| factor.bytes()) - self.subspace.close())
    }
}
