//! The dense algebra of a study. Generic routines are slow to compile, so each is named once, here.

use faer::linalg::matmul::matmul;
use faer::linalg::solvers::{PartialPivLu, Solve};
use faer::{Accum, Mat, MatMut, MatRef, Par, Side};
use num_complex::Complex64;

use crate::machine::lanes::vectorised;

vectorised! {
    pub(super) fn dot<V>(a: &[f64], b: &[f64]) -> f64 {
        let ((a, rest), mut sums) = (a.as_chunks::<16>(), [V::zero(); 2]);
        for (a, b) in a.iter().zip(b.as_chunks::<16>().0) {
            sums = [V::at(a, 0).mul_add(V::at(b, 0), sums[0]), V::at(a, 8).mul_add(V::at(b, 8), sums[1])];
        }
        (sums[0] + sums[1]).sum() + rest.iter().zip(&b[16 * a.len()..]).map(|(a, b)| a * b).sum::<f64>()
    }
}

vectorised! {
    /// Adds `weight · values` to a real and an imaginary part.
    fn accumulate<V>(real: &mut [f64], imaginary: &mut [f64], weight: Complex64, values: &[f64]) {
        for ((real, imaginary), value) in real.iter_mut().zip(imaginary).zip(values) {
            (*real, *imaginary) = (*real + weight.re * value, *imaginary + weight.im * value);
        }
    }
}

/// `Σ weight · vector`, as a real and an imaginary part.
pub(super) fn weighted<'a>(
    len: usize,
    vectors: impl Iterator<Item = &'a [f64]>,
    weights: &[Complex64],
) -> [Vec<f64>; 2] {
    let [mut real, mut imaginary] = [vec![0.0; len], vec![0.0; len]];
    vectors.zip(weights).for_each(|(vector, weight)| accumulate(&mut real, &mut imaginary, *weight, vector));
    [real, imaginary]
}

/// The columns that lie one after another in `values`.
pub(super) fn columns(values: &[f64], rows: usize) -> MatRef<'_, f64> {
    MatRef::from_column_major_slice(values, rows, values.len().checked_div(rows).unwrap_or(0))
}

/// `out += factor · a b`
pub(super) fn add_product(out: MatMut<f64>, factor: f64, a: MatRef<f64>, b: MatRef<f64>) {
    matmul(out, Accum::Add, a, b, factor, Par::Seq);
}

pub(super) fn product(a: MatRef<f64>, b: MatRef<f64>) -> Mat<f64> {
    let mut out = Mat::zeros(a.nrows(), b.ncols());
    add_product(out.as_mut(), 1.0, a, b);
    out
}

/// Complex vectors as pairs of real columns.
pub(super) fn split<V: IntoIterator<Item = Complex64>>(
    rows: usize,
    vectors: impl ExactSizeIterator<Item = V>,
) -> Vec<f64> {
    let mut values = vec![0.0; 2 * rows * vectors.len()];
    for (pair, vector) in values.chunks_mut(2 * rows.max(1)).zip(vectors) {
        let (real, imaginary) = pair.split_at_mut(rows);
        real.iter_mut().zip(imaginary).zip(vector).for_each(|((re, im), value)| (*re, *im) = (value.re, value.im));
    }
    values
}

/// `aᵀ b`, without conjugation.
pub(super) fn bilinear(a: &[Complex64], b: &[Complex64]) -> Complex64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// `aᴴ b`
pub(crate) fn inner(a: &[Complex64], b: &[Complex64]) -> Complex64 {
    a.iter().zip(b).map(|(a, b)| a.conj() * b).sum()
}

pub(crate) fn length(a: &[Complex64]) -> f64 {
    a.iter().map(Complex64::norm_sqr).sum::<f64>().sqrt()
}

/// `a += factor · b`
pub(crate) fn add_scaled(a: &mut [Complex64], factor: Complex64, b: &[Complex64]) {
    a.iter_mut().zip(b).for_each(|(a, b)| *a += factor * b);
}

/// The eigenvalues of a symmetric matrix with their vectors, largest first. Empty if it is not finite.
pub(super) fn symmetric_eigen(matrix: MatRef<f64>) -> (Vec<f64>, Mat<f64>) {
    let Ok(eigen) = matrix.self_adjoint_eigen(Side::Lower) else { return (Vec::new(), Mat::zeros(matrix.nrows(), 0)) };
    (eigen.S().column_vector().iter().rev().copied().collect(), eigen.U().reverse_cols().to_owned())
}

/// The solutions of `a x = λ b x`, largest first and with `xᵀ b x = 1`, where `b` is not singular to rounding.
pub(super) fn definite_eigen(a: MatRef<f64>, b: MatRef<f64>) -> (Vec<f64>, Mat<f64>) {
    let (scales, axes) = symmetric_eigen(b);
    let rank = scales.iter().take_while(|scale| **scale > 1e-13 * scales[0]).count();
    let whitening = Mat::from_fn(b.nrows(), rank, |i, j| axes[(i, j)] / scales[j].sqrt());
    let (values, vectors) =
        symmetric_eigen(product(whitening.transpose(), product(a, whitening.as_ref()).as_ref()).as_ref());
    (values, product(whitening.as_ref(), vectors.as_ref()))
}

/// A complex symmetric matrix.
#[derive(Clone)]
pub(crate) struct Symmetric(pub Mat<Complex64>);

impl Symmetric {
    pub(super) fn apply(&self, vector: &[Complex64]) -> Vec<Complex64> {
        (0..vector.len()).map(|j| bilinear(self.0.col_as_slice(j), vector)).collect()
    }

    /// Solves `(A + Σ f v vᵀ) x = b` for each list of factors `f`. By Woodbury's identity they share one factorisation.
    pub(super) fn solve_with_outers(
        &self,
        b: Vec<Complex64>,
        vectors: &[&[Complex64]],
        lists: Vec<Vec<Complex64>>,
    ) -> Vec<Vec<Complex64>> {
        let count = vectors.len();
        let mut solved = Mat::from_fn(b.len(), count + 1, |i, j| vectors.get(j).map_or(b[i], |vector| vector[i]));
        self.factor().0.solve_in_place(solved.as_mut());
        let overlaps = Mat::from_fn(count, count + 1, |i, j| bilinear(vectors[i], solved.col_as_slice(j)));
        let solution = |factors: Vec<Complex64>| {
            let inner = Mat::from_fn(count, count, |i, j| f64::from(i == j) + factors[i] * overlaps[(i, j)]);
            let shares =
                Factors(inner.partial_piv_lu()).solve((0..count).map(|i| factors[i] * overlaps[(i, count)]).collect());
            let mut solution = solved.col_as_slice(count).to_vec();
            (0..).zip(shares).for_each(|(j, share)| add_scaled(&mut solution, -share, solved.col_as_slice(j)));
            solution
        };
        lists.into_iter().map(solution).collect()
    }

    pub(crate) fn factor(&self) -> Factors {
        Factors(self.0.partial_piv_lu())
    }
}

pub(crate) struct Factors(PartialPivLu<Complex64>);

impl Factors {
    pub(crate) fn solve(&self, mut vector: Vec<Complex64>) -> Vec<Complex64> {
        let len = vector.len();
        self.0.solve_in_place(MatMut::from_column_major_slice_mut(&mut vector, len, 1));
        vector
    }

    /// The eigenpairs of this matrix's inverse times `other`.
    pub(super) fn eigenpairs(&self, other: Symmetric) -> Vec<(Complex64, Vec<Complex64>)> {
        let mut quotient = other.0;
        self.0.solve_in_place(quotient.as_mut());
        let Some(Ok(eigen)) = quotient.is_all_finite().then(|| quotient.eigen()) else { return Vec::new() };
        let vectors = eigen.U().col_iter().map(|vector| vector.iter().copied().collect());
        eigen.S().column_vector().iter().copied().zip(vectors).collect()
    }
}

/// The matrix of the vectors' inner products, with `ridge` added to its diagonal.
pub(crate) fn gram(vectors: &[&[Complex64]], ridge: f64) -> Factors {
    let entry = |i: usize, j: usize| inner(vectors[i], vectors[j]) + if i == j { ridge } else { 0.0 };
    Factors(Mat::from_fn(vectors.len(), vectors.len(), entry).partial_piv_lu())
}
