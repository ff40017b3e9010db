//! The paper's positive-definite stability analysis.
//!
//! The march has no growing alternating mode if all `D_n = Σ_{k≤n} (−1)^k C(ℓ−k, ℓ−n) Z_k` are positive definite.
//! Here `Z_k` is the symmetric form, the paper's over `χ`, and `D_n` is divided by `C(ℓ, n)`.

use super::estimate::Setup;
use super::solve::subtract;
use crate::body::Body;
use crate::convolution::SpatialConvolution;
use crate::error::{Result, require};
use crate::grid::{axes, norm};
use crate::machine::{Buffer, Workers};
use crate::progress::Stage;
use crate::scenario::Scenario;
use crate::scheme;

const MOST_ITERATIONS: usize = 30_000;

/// The least eigenvalue of one `D_n`, for a scenario's own integrator and filter.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Stability {
    /// `n`.
    pub order: usize,
    /// `ℓ`, the last order. `D_ℓ` is the one that inexact elements spoil first.
    pub last_order: usize,
    /// The estimate, which is never below the true value. If it is negative for `D_ℓ`, the march will grow.
    pub eigenvalue: f64,
    /// An eigenvalue lies within this distance of the estimate.
    pub uncertainty: f64,
    /// For `D_ℓ`: a strength of fir2 or fir3, in place of the present filter, that makes it positive definite.
    /// It is 0 if no filter is needed, and for other orders.
    pub restoring_delta: f64,
}

impl Stability {
    /// Analyses `D_order`, or without an order `D_ℓ`, by Lanczos iterations of one FFT convolution each.
    pub fn analyse(scenario: &Scenario, order: Option<usize>) -> Result<Self> {
        scheme::require_elements(scenario)?;
        let scenario = &*scenario.for_march()?;
        let setup = Setup::new(scenario)?;
        let Setup { region, support, taps, threads } = &setup;
        let last_order =
            (norm(axes(|a| support.shape[a] as f64 * support.voxel[a])) as usize + 2).max(taps.len().saturating_sub(1));
        let order = order.unwrap_or(last_order);
        require!(order <= last_order, "the order is {order}; give 0 to {last_order}");
        let bytes = Body::bytes(scenario, region) + support.table_bytes() + 1000.0 * region.lattice().len as f64;
        setup.afford(scenario, bytes, setup.allowances(scenario)[1])?;

        // C(ℓ−k, ℓ−n) / C(ℓ, n) is the product of (n−i)/(ℓ−i) over i < k.
        let ratios = (0..order).scan(1.0, |weight, k| {
            *weight *= -((order - k) as f64) / (last_order - k) as f64;
            Some(*weight)
        });
        let weights: Vec<f64> = [1.0].into_iter().chain(ratios).collect();
        let weigh = |taps: &[f64]| taps.iter().zip(&weights).map(|(tap, weight)| tap * weight).sum::<f64>();
        let (workers, body) = (Workers::new(*threads), Body::new(scenario, *region)?);
        let field = SpatialConvolution::weighted(&scheme::kernel(scenario, *support, &workers)?, &weights, &workers)?;
        let mut matrix = Matrix { field, body: &body, workers: &workers, local: weigh(&[0.5, 0.5]) + weigh(taps) };
        let (eigenvalue, uncertainty) = matrix.least_eigenvalue(scenario)?;

        let mut restoring_delta = 0.0;
        if order == last_order {
            // A filter adds δ (1 + 1/a) to the diagonal.
            let (bare, doubt) = if std::mem::take(&mut matrix.local) == 0.0 {
                (eigenvalue, uncertainty)
            } else {
                matrix.least_eigenvalue(scenario)?
            };
            let least_weight =
                1.0 + body.medium.softness.iter().copied().filter(|softness| *softness > 0.0).fold(f64::MAX, f64::min);
            restoring_delta = if bare < 0.0 { (doubt - bare) / least_weight } else { 0.0 };
        }
        Ok(Self { order, last_order, eigenvalue, uncertainty, restoring_delta })
    }
}

struct Matrix<'a> {
    field: SpatialConvolution,
    body: &'a Body,
    workers: &'a Workers,
    /// The factor of `1 + 1/a` on the diagonal.
    local: f64,
}

impl Matrix<'_> {
    /// Writes the product with `x`, and returns their inner product.
    fn apply(&mut self, x: &[f64], out: &mut [f64]) -> f64 {
        scheme::apply_tensor(
            &mut self.field,
            scheme::Local { offset: 1.0, scale: self.local },
            self.body,
            x,
            out,
            self.workers,
        )
    }

    /// The least Ritz value, and its residual.
    fn least_eigenvalue(&mut self, scenario: &Scenario) -> Result<(f64, f64)> {
        let softness = &self.body.medium.softness;
        let (mut vector, mut previous, mut next) =
            (Buffer::new(softness.len())?, Buffer::new(softness.len())?, Buffer::new(softness.len())?);
        // A fixed chirp, which has a share of every eigenvector.
        for (index, value) in next.iter_mut().enumerate().filter(|(index, _)| softness[*index] > 0.0) {
            *value = ((index * index % 1_000_003) as f64 + 0.5).sin();
        }
        let mut length = subtract(&mut next, 0.0, &vector).sqrt();
        let (mut diagonal, mut beside, mut best) = (Vec::new(), Vec::new(), (0.0, f64::INFINITY));
        let mut check = 8;
        for iteration in 1..=MOST_ITERATIONS {
            (previous, vector, next) = (vector, next, previous);
            vector.iter_mut().for_each(|value| *value /= length);
            let workers = self.workers;
            diagonal.push(workers.entrance().enter(|| self.apply(&vector, &mut next)));
            subtract(&mut next, length, &previous);
            length = subtract(&mut next, diagonal[iteration - 1], &vector).sqrt();
            beside.push(length);
            let is_exhausted = length < 1e-14 || iteration == MOST_ITERATIONS;
            if iteration == check || is_exhausted {
                let (value, residual) = least_ritz_pair(&diagonal, &beside);
                best = if residual < best.1 || value < best.0 - best.1 { (value, residual) } else { (value, best.1) };
                if is_exhausted || best.1 <= 1e-3 * best.0.abs() + 1e-14 {
                    break;
                }
                check += 4 + check / 32;
            }
            scenario.progress.report(Stage::Analysis, iteration as f64 / MOST_ITERATIONS as f64)?;
        }
        Ok((best.0, best.1 + 1e-15))
    }
}

/// The least eigenvalue of a Lanczos tridiagonal matrix by bisection, and the residual of its Ritz vector.
fn least_ritz_pair(diagonal: &[f64], beside: &[f64]) -> (f64, f64) {
    let count = diagonal.len();
    let pivots = |shift: f64| {
        (0..count).scan(f64::INFINITY, move |pivot, i| {
            *pivot = diagonal[i] - shift - if i > 0 { beside[i - 1].powi(2) / *pivot } else { 0.0 };
            Some(*pivot)
        })
    };
    let bound = diagonal.iter().chain(beside).fold(1e-300, |bound, value| value.abs().max(bound));
    let (mut low, mut high) = (-4.0 * bound, 2.0 * bound);
    for _ in 0..60 {
        let middle = 0.5 * (low + high);
        *if pivots(middle).all(|pivot| pivot > 0.0) { &mut low } else { &mut high } = middle;
    }
    // Just below the eigenvalue the pivots are positive, and inverse iteration finds its vector.
    let (pivots, mut vector): (Vec<f64>, _) = (pivots(low - 1e-15 * bound).collect(), vec![0.0; count]);
    vector[0] = 1.0;
    for _ in 0..3 {
        (1..count).for_each(|i| vector[i] -= beside[i - 1] / pivots[i - 1] * vector[i - 1]);
        for i in (0..count).rev() {
            vector[i] = (vector[i] - vector.get(i + 1).map_or(0.0, |after| beside[i] * after)) / pivots[i];
        }
        let length = vector.iter().map(|value| value * value).sum::<f64>().sqrt();
        vector.iter_mut().for_each(|value| *value /= length);
    }
    (high, (beside[count - 1] * vector[count - 1]).abs())
}
