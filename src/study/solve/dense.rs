//! The dense algebra of a study. Generic routines are slow to compile, so each is named once, here.

use faer::linalg::matmul::matmul;
use faer::linalg::solvers::{PartialPivLu, Solve};
use faer::{Accum, Mat, MatMut, MatRef, Par, Side};
use num_complex::Complex64;

/// The columns that lie one after another in `values`.
pub(super) fn columns(values: &[f64], rows: usize) -> MatRef<'_, f64> {
    MatRef::from_column_major_slice(values, rows, values.len().checked_div(rows).unwrap_or(0))
}

/// A complex vector as two real columns.
pub(super) fn parts(values: &[Complex64]) -> MatRef<'_, f64> {
    MatRef::from_row_major_slice(bytemuck::cast_slice(values), values.len(), 2)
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

/// A real matrix times a complex vector.
pub(super) fn transform(matrix: MatRef<f64>, vector: &[Complex64]) -> Vec<Complex64> {
    let split = Mat::from_fn(vector.len(), 2, |i, part| parts(vector)[(i, part)]);
    let out = product(matrix, split.as_ref());
    out.col_as_slice(0).iter().zip(out.col_as_slice(1)).map(|(re, im)| Complex64::new(*re, *im)).collect()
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

    /// Adds `factor · v vᵀ`.
    pub(super) fn add_outer(&mut self, factor: Complex64, vector: &[Complex64]) {
        for (j, value) in vector.iter().enumerate() {
            add_scaled(self.0.col_as_slice_mut(j), factor * value, vector);
        }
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
