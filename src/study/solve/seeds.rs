//! The first basis of a search for resonances: the body's lowest magnetostatic modes, whatever could excite them.
//!
//! They solve `P g x = λ x`, with `P` the preconditioner and `g` the static Green function, and resonate near
//! `k² = 1/λ`. Subspace iteration from random fields finds them all, with their multiplicities.

use faer::Mat;
use num_complex::Complex64;

use super::Task;
use super::dense::{columns, definite_eigen, product, split};
use super::operator::Operator;
use super::preconditioner::Preconditioner;
use super::sector::Sector;
use crate::Result;

/// The numbers from −1 to 1 of a fixed sequence.
pub(crate) fn noise(seed: u64) -> impl FnMut() -> f64 {
    let mut generator = fastrand::Rng::with_seed(seed);
    move || 2.0 * generator.f64() - 1.0
}

/// Pairs of real columns as complex vectors, which is how they pass through the convolution.
fn paired(matrix: &Mat<f64>, count: usize) -> Vec<Vec<Complex64>> {
    let entry = |i: usize, j: usize| if j < count { matrix[(i, j)] } else { 0.0 };
    let pair = |j: usize| (0..matrix.nrows()).map(|i| Complex64::new(entry(i, j), entry(i, j + 1))).collect();
    (0..count).step_by(2).map(pair).collect()
}

/// The modes with `λ` above `least`, two to a complex vector. `expected` is a guess at their number.
pub(super) fn seeds(
    operator: &Operator,
    sector: &Sector,
    preconditioner: &Preconditioner,
    least: f64,
    expected: usize,
    task: &Task,
) -> Result<Vec<Vec<Complex64>>> {
    let (rows, kernel, mut random) = (sector.len(), &operator.kernels()[..1], noise(1));
    let (mut size, mut potentials, mut rounds) = ((expected * 3 / 2 + 2).next_multiple_of(2), Vec::<Vec<_>>::new(), 0);
    loop {
        potentials.resize_with(size / 2, || (0..rows).map(|_| Complex64::new(random(), random())).collect());
        let currents = preconditioner.apply(sector, &potentials, task);
        let convolve = |current: &Vec<Complex64>| {
            Ok(sector.octant.convolve(operator, kernel, [current, &[]], task)?.on(0, 0..rows).collect())
        };
        let fields = task.workers.map(currents.iter(), convolve).into_iter().collect::<Result<Vec<_>>>()?;
        let all = [fields, currents, potentials].map(|vectors| split(rows, vectors.into_iter()));
        let [fields, currents, before] = all.each_ref().map(|values| columns(values, rows));
        let [a, b] = [fields, before].map(|other| product(currents.transpose(), other));
        let (values, vectors) = definite_eigen(a.as_ref(), b.as_ref());
        let count = values.iter().take_while(|value| **value > least).count();
        rounds += 1;
        // The block must reach well below the last mode that is wanted, or that one converges slowly.
        if values.len() == size && size < rows && values[size - 2] > 0.8 * least {
            (size, rounds) = ((size * 3 / 2).next_multiple_of(2), rounds.min(1));
        } else if rounds == 4 || (rounds == 3 && values.first().is_none_or(|first| *first < 0.3 * least)) {
            return Ok(paired(&product(currents, vectors.as_ref()), count.next_multiple_of(2).min(values.len())));
        }
        potentials = paired(&product(fields, vectors.as_ref()), values.len());
        // Random fields that join them are of the size 1.
        for potential in &mut potentials {
            let scale = (rows as f64).sqrt() / super::dense::length(potential);
            potential.iter_mut().for_each(|value| *value *= scale);
        }
    }
}
