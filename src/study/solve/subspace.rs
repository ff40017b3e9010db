//! A real orthonormal basis `B` in one sector, with the terms of `Bᵀ Z B`. Being real, it keeps the body passive.

use faer::{Mat, MatMut};
use num_complex::Complex64;

use super::Task;
use super::dense::{Symmetric, add_product, columns, dot, product, split, weighted};
use super::operator::Operator;
use super::sector::Sector;
use crate::error::{Result, error};
use crate::machine::Ranks;

pub(crate) struct Subspace {
    rows: usize,
    basis: Vec<f64>,
    /// Its charges on the nodes, while it grows.
    charges: Vec<f64>,
    /// In the order of [`Operator::weights`]; each is its upper triangle, column by column.
    terms: Vec<Vec<f64>>,
}

impl Subspace {
    pub(super) fn new(operator: &Operator, sector: &Sector) -> Self {
        Self {
            rows: sector.len(),
            basis: Vec::new(),
            charges: Vec::new(),
            terms: vec![Vec::new(); operator.field_terms() + operator.shares.len()],
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.basis.len().checked_div(self.rows).unwrap_or(0)
    }

    pub(super) fn bytes(&self) -> f64 {
        8.0 * (self.basis.len() + self.terms.iter().map(Vec::len).sum::<usize>()) as f64
    }

    /// Takes the basis that another rank has grown.
    pub(super) fn broadcast(&mut self, from: usize, ranks: &Ranks) {
        self.terms.iter_mut().chain([&mut self.basis]).for_each(|values| ranks.broadcast(from, values));
    }

    /// `B c`. Coefficients from when the basis was shorter still hold.
    pub(crate) fn expand(&self, coefficients: &[Complex64]) -> Vec<Complex64> {
        let [real, imaginary] = weighted(self.rows, self.basis.chunks(self.rows), coefficients);
        real.into_iter().zip(imaginary).map(|(re, im)| Complex64::new(re, im)).collect()
    }

    /// `Bᵀ x`
    pub(crate) fn project(&self, field: &[Complex64]) -> Vec<Complex64> {
        let parts = split(self.rows, [field.iter().copied()].into_iter());
        let (real, imaginary) = parts.split_at(self.rows);
        self.basis.chunks(self.rows).map(|column| Complex64::new(dot(column, real), dot(column, imaginary))).collect()
    }

    /// `Bᵀ x` for several fields, which read the basis only once.
    pub(super) fn project_all(&self, fields: impl ExactSizeIterator<Item = Vec<Complex64>>) -> Vec<Vec<Complex64>> {
        let shares =
            product(columns(&self.basis, self.rows).transpose(), columns(&split(self.rows, fields), self.rows));
        let pair = |j: usize| (0..self.len()).map(|i| Complex64::new(shares[(i, j)], shares[(i, j + 1)])).collect();
        (0..shares.ncols()).step_by(2).map(pair).collect()
    }

    /// Frees what only growth needs, and returns its bytes.
    pub(super) fn close(&mut self) -> f64 {
        8.0 * std::mem::take(&mut self.charges).len() as f64
    }

    /// `Σ weight · term`
    pub(super) fn matrix(&self, weights: &[Complex64]) -> Symmetric {
        let [real, imaginary] = weighted(self.terms[0].len(), self.terms.iter().map(Vec::as_slice), weights);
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
        task.hold(8.0 * ((self.len() - first) * (rows + sector.nodes.len())) as f64)?;
        let (starts, nodes) = ((first..self.len()).step_by(2), sector.nodes.len());
        let charges = task.workers.map(starts.clone(), |start| sector.charges(&self.pair(start)));
        for charges in &charges {
            self.charges.extend(split(nodes, [charges.iter().copied()].into_iter()));
        }
        self.charges.truncate(self.len() * nodes);
        let project = |(start, charges)| self.project_pair(operator, sector, start, charges, task);
        for columns in task.workers.map(starts.zip(charges), project) {
            self.terms.iter_mut().zip(columns?).for_each(|(term, columns)| term.extend(columns));
        }
        Ok(self.len() > first)
    }

    /// Removes from each column of `block` what lies in the basis from its column `first` on.
    fn orthogonalise(&self, first: usize, block: &mut [f64]) {
        let (basis, count) = (columns(&self.basis[first * self.rows..], self.rows), block.len() / self.rows.max(1));
        let shares = product(basis.transpose(), columns(block, self.rows));
        add_product(MatMut::from_column_major_slice_mut(block, self.rows, count), -1.0, basis, shares.as_ref());
    }

    /// Two columns as one complex vector, which is how they pass through the convolution.
    fn pair(&self, first: usize) -> Vec<Complex64> {
        let (real, imaginary) = self.basis[first * self.rows..].split_at(self.rows);
        (0..self.rows).map(|i| Complex64::new(real[i], imaginary.get(i).copied().unwrap_or(0.0))).collect()
    }

    /// What a pair with these `charges` adds to each term.
    fn project_pair(
        &self,
        operator: &Operator,
        sector: &Sector,
        first: usize,
        mut charges: Vec<Complex64>,
        task: &Task,
    ) -> Result<Vec<Vec<f64>>> {
        let (rows, end, pair) = (self.rows, self.len().min(first + 2), self.pair(first));
        let (nodes, kernels) = (sector.nodes.len(), operator.kernels());
        let potentials = sector.octant.convolve(operator, &kernels, [&pair, &charges], task)?;
        let on = |sites: std::ops::Range<usize>| {
            split(sites.len(), (0..kernels.len()).map(|kernel| potentials.on(kernel, sites.clone())))
        };
        charges[..nodes].fill(Complex64::ZERO);
        let local = |shares: &Vec<f64>| sector.local_field(&operator.problem, shares, &pair, charges.clone());
        let (basis, own) = (columns(&self.basis[..end * rows], rows), columns(&self.charges[..end * nodes], nodes));
        let scalar = product(own.transpose(), columns(&on(rows..rows + nodes), nodes));
        let mut fields = on(0..rows);
        fields.extend(split(rows, operator.shares.iter().map(local)));
        let vector = product(basis.transpose(), columns(&fields, rows));
        let added = |number: usize| {
            let (entries, pair) = match number < operator.field_terms() {
                true => ([&scalar, &vector][number % 2], number / 2),
                false => (&vector, number - kernels.len()),
            };
            (first..end)
                .flat_map(|column| &entries.col_as_slice(2 * pair + column - first)[..=column])
                .copied()
                .collect()
        };
        Ok((0..self.terms.len()).map(added).collect())
    }
}
