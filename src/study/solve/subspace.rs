//! A real orthonormal basis `B` in one sector, with the terms of `Bᵀ Z B`. Being real, it keeps the body passive.

use faer::{Mat, MatMut};
use num_complex::Complex64;

use super::Task;
use super::dense::{Symmetric, add_product, columns, parts, product, transform};
use super::expansion::dot;
use super::operator::Operator;
use super::sector::Sector;
use crate::error::{Result, error};

pub(crate) struct Subspace {
    rows: usize,
    basis: Vec<f64>,
    /// In the order of [`Operator::weights`]; each is its upper triangle, column by column.
    terms: Vec<Vec<f64>>,
}

impl Subspace {
    pub(super) fn new(operator: &Operator, sector: &Sector) -> Self {
        Self {
            rows: sector.len(),
            basis: Vec::new(),
            terms: vec![Vec::new(); operator.field_terms() + operator.shares.len()],
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.basis.len().checked_div(self.rows).unwrap_or(0)
    }

    pub(super) fn bytes(&self) -> f64 {
        8.0 * (self.basis.len() + self.terms.iter().map(Vec::len).sum::<usize>()) as f64
    }

    /// `B c`. Coefficients from when the basis was shorter still hold.
    pub(crate) fn expand(&self, coefficients: &[Complex64]) -> Vec<Complex64> {
        if coefficients.is_empty() {
            return vec![Complex64::ZERO; self.rows];
        }
        transform(columns(&self.basis[..coefficients.len() * self.rows], self.rows), coefficients)
    }

    /// `Bᵀ x`
    pub(crate) fn project(&self, field: &[Complex64]) -> Vec<Complex64> {
        transform(columns(&self.basis, self.rows).transpose(), field)
    }

    /// `Σ weight · term`
    pub(super) fn matrix(&self, weights: &[Complex64]) -> Symmetric {
        let [mut real, mut imaginary] = [(); 2].map(|()| vec![0.0; self.terms[0].len()]);
        for (term, weight) in self.terms.iter().zip(weights).filter(|(_, weight)| **weight != Complex64::ZERO) {
            real.iter_mut().zip(term).for_each(|(sum, value)| *sum += weight.re * value);
            imaginary.iter_mut().zip(term).for_each(|(sum, value)| *sum += weight.im * value);
        }
        Symmetric(Mat::from_fn(self.len(), self.len(), |i, j| {
            let index = i.max(j) * (i.max(j) + 1) / 2 + i.min(j);
            Complex64::new(real[index], imaginary[index])
        }))
    }

    /// `cᴴ term c` for each term.
    pub(super) fn energies(&self, coefficients: &[Complex64]) -> Vec<f64> {
        let pairs = coefficients.iter().enumerate().flat_map(|(j, later)| {
            (0..=j).map(move |i| (coefficients[i].conj() * later).re * if i == j { 1.0 } else { 2.0 })
        });
        let pairs: Vec<f64> = pairs.collect();
        self.terms.iter().map(|term| dot(term, &pairs)).collect()
    }

    /// Takes in what is new in the real and imaginary parts of these vectors, and returns whether there was any.
    pub(super) fn grow(
        &mut self,
        operator: &Operator,
        sector: &Sector,
        vectors: &[Vec<Complex64>],
        task: &Task,
    ) -> Result<bool> {
        let (first, rows) = (self.len(), self.rows);
        let mut block = Vec::new();
        for vector in vectors {
            // This phase makes the two parts orthogonal, and the real one the longer.
            let square: Complex64 = vector.iter().map(|value| value * value).sum();
            let scale = Complex64::cis(-0.5 * square.arg()) / super::dense::length(vector);
            if scale.is_finite() {
                block.extend(vector.iter().map(|value| (scale * value).re));
                block.extend(vector.iter().map(|value| (scale * value).im));
            }
        }
        self.orthogonalise(0, &mut block);
        for pair in block.chunks_mut(2 * rows) {
            // A much shorter part will come back with a later residual if it matters.
            let least = (0.01 * dot(pair, pair)).max(1e-20);
            for column in pair.chunks_mut(rows) {
                let before = dot(column, column);
                self.orthogonalise(first, column);
                let square = dot(column, column);
                if square > least.max(1e-6 * before) || (square > 1e-20 && before > least) {
                    if square < 1e-6 {
                        self.orthogonalise(0, column);
                    }
                    let length = dot(column, column).sqrt();
                    self.basis
                        .try_reserve(rows)
                        .map_err(|_| error!(OutOfMemory, "there is no memory left for the study's basis"))?;
                    self.basis.extend(column.iter().map(|value| value / length));
                }
            }
        }
        task.hold(8.0 * (self.basis.len() - first * rows) as f64)?;
        (first..self.len()).step_by(2).try_for_each(|column| self.project_pair(operator, sector, column, task))?;
        Ok(self.len() > first)
    }

    /// Removes from each column of `block` what lies in the basis from its column `first` on.
    fn orthogonalise(&self, first: usize, block: &mut [f64]) {
        let (basis, count) = (columns(&self.basis[first * self.rows..], self.rows), block.len() / self.rows.max(1));
        let shares = product(basis.transpose(), columns(block, self.rows));
        add_product(MatMut::from_column_major_slice_mut(block, self.rows, count), -1.0, basis, shares.as_ref());
    }

    /// Extends the terms by two columns, which pass through the convolution as one complex vector.
    fn project_pair(&mut self, operator: &Operator, sector: &Sector, first: usize, task: &Task) -> Result<()> {
        let (rows, end) = (self.rows, self.len().min(first + 2));
        let (real, imaginary) = self.basis[first * rows..end * rows].split_at(rows);
        let pair: Vec<_> =
            (0..rows).map(|i| Complex64::new(real[i], imaginary.get(i).copied().unwrap_or(0.0))).collect();
        let mut charges = sector.charges(&pair);
        let mut fields = Mat::zeros(rows, 2 * self.terms.len());
        let mut next = 0;
        let mut keep = |field: &[Complex64]| {
            fields.subcols_mut(next, 2).copy_from(parts(field));
            next += 2;
        };
        for potentials in sector.convolve(operator, &operator.kernels(), [&pair, &charges], task)? {
            keep(&sector.drops(&potentials[rows..]).collect::<Vec<_>>());
            keep(&potentials[..rows]);
        }
        charges[..sector.nodes.len()].fill(Complex64::ZERO);
        for shares in &operator.shares {
            keep(&sector.local_field(&operator.problem, shares, &pair, charges.clone()));
        }
        let entries = product(columns(&self.basis[..end * rows], rows).transpose(), fields.as_ref());
        for (number, term) in self.terms.iter_mut().enumerate() {
            (first..end).for_each(|column| term.extend(&entries.col_as_slice(2 * number + column - first)[..=column]));
        }
        Ok(())
    }
}
