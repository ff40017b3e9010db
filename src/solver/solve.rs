//! Preconditioned conjugate gradients for one step.

use crate::body::Body;
use crate::error::{Result, require};
use crate::machine::lanes::vectorised;
use crate::machine::{Buffer, Workers};
use crate::scheme::Operator;

pub(super) struct Vectors {
    pub solution: Buffer,
    pub residual: Buffer,
    pub direction: Buffer,
    /// The operator's or the preconditioner's latest result.
    pub product: Buffer,
}

impl Vectors {
    /// Improves the guess in `solution`, for the right-hand side in `residual`, until the residual's norm is at most
    /// `goal` or the iterations run out. Returns both. The norm may have overflowed.
    pub(super) fn solve(
        &mut self,
        operator: &mut dyn Operator,
        body: &Body,
        goal: f64,
        most: usize,
        workers: &Workers,
    ) -> Result<(usize, f64)> {
        let Self { solution, residual, direction, product } = self;
        let (lattice, ranks) = (body.lattice, &workers.ranks);
        let reduce = |residual: &mut [f64], product: &[f64], length: f64| {
            let pieces = lattice.pieces(residual);
            ranks.total(workers.sum(pieces, |(start, residual)| subtract(residual, length, &product[start..]))).sqrt()
        };
        operator.apply(body, solution, product, workers);
        let mut norm = reduce(residual, product, 1.0);
        let (mut iterations, mut length, mut energy) = (0, 0.0, f64::INFINITY);
        while norm > goal && norm.is_finite() && iterations < most {
            let previous =
                std::mem::replace(&mut energy, ranks.total(operator.precondition(body, residual, product, workers)));
            // The solution takes each move one iteration late, in the pass that reads the direction anyway.
            workers.each(
                lattice.pieces(direction).zip(lattice.pieces(solution)),
                |((start, direction), (_, solution))| {
                    if iterations == 0 {
                        direction.copy_from_slice(&product[start..][..direction.len()]);
                    } else {
                        turn(solution, length, direction, energy / previous, &product[start..]);
                    }
                },
            );
            let curvature = ranks.total(operator.apply(body, direction, product, workers));
            require!(
                curvature > 0.0 || curvature.is_nan(),
                NotConverged: "the operator of a step is not positive definite, so it cannot be solved; check the \
                    integrator's elements at delay 0, and the filter's first tap"
            );
            length = energy / curvature;
            norm = reduce(residual, product, length);
            iterations += 1;
        }
        if iterations > 0 {
            workers.each(lattice.pieces(solution), |(start, solution)| {
                subtract(solution, -length, &direction[start..]);
            });
        }
        Ok((iterations, norm))
    }
}

vectorised! {
    /// `values −= factor · other`; returns the sum of their squares.
    pub(super) fn subtract<V>(values: &mut [f64], factor: f64, other: &[f64]) -> f64 {
        let mut square = V::zero();
        for i in (0..values.len()).step_by(8) {
            let value = V::at(other, i).mul_sub_from(V::splat(factor), V::at(values, i));
            value.put(values, i);
            square = value.mul_add(value, square);
        }
        square.sum()
    }
}

vectorised! {
    /// `solution += length · direction`, then `direction = search + keep · direction`.
    fn turn<V>(solution: &mut [f64], length: f64, direction: &mut [f64], keep: f64, search: &[f64]) {
        for i in (0..solution.len()).step_by(8) {
            let old = V::at(direction, i);
            old.mul_add(V::splat(length), V::at(solution, i)).put(solution, i);
            old.mul_add(V::splat(keep), V::at(search, i)).put(direction, i);
        }
    }
}
