//! `Z(k) = 1/χ + Dᵀ η D + Dᵀ (g ∗) D − k² (g ∗)` on one grid: what all its symmetry sectors share.

use std::sync::{Mutex, PoisonError};

use num_complex::Complex64;

use super::dense::{dot, weighted};
use super::expansion::{Green, span};
use super::problem::{At, Problem};
use super::transform::{Scratch, Spectrum, Transform};
use crate::Result;
use crate::scheme::{LATTICE_GREEN, MADELUNG};

/// Up to this many responses, each has a projected matrix of its own.
const FEW: usize = 8;

pub(crate) struct Operator {
    pub problem: Problem,
    pub(super) transform: Transform,
    green: Green,
    spectra: Vec<Vec<f64>>,
    /// The responses in terms of which all are written, and for each of them its share in every response.
    pivots: Vec<usize>,
    pub(super) shares: Vec<Vec<f64>>,
    scratch: Mutex<Vec<Scratch>>,
}

impl Operator {
    /// Its expansion in frequency holds at `samples`, and between them where they are close.
    pub(crate) fn new(problem: Problem, samples: &[At], tolerance: f64) -> Result<Self> {
        let green =
            Green::new(&samples.iter().map(|at| at.wavenumber).collect::<Vec<_>>(), problem.diameter(), tolerance);
        let transform = Transform::new(problem.nodes)?;
        let (pivots, shares) = Self::decompose(&problem, samples);
        let spectra = transform.spectra(&green.tables())?;
        Ok(Self { problem, transform, green, spectra, pivots, shares, scratch: Mutex::default() })
    }

    /// Edges between materials mix them in endless ways, but a few mixtures span them all over a band.
    fn decompose(problem: &Problem, samples: &[At]) -> (Vec<usize>, Vec<Vec<f64>>) {
        let count = problem.response_count();
        if count <= FEW {
            return (
                (0..count).collect(),
                (0..count).map(|i| (0..count).map(|j| f64::from(i == j)).collect()).collect(),
            );
        }
        let mut rows = vec![Vec::new(); count];
        for at in samples {
            rows.iter_mut()
                .zip(problem.responses(*at, 0..count))
                .for_each(|(row, value)| row.extend([value.re, value.im]));
        }
        let unit = |row: &Vec<f64>| {
            let length = dot(row, row).sqrt();
            row.iter().map(|value| value / length).collect()
        };
        let (pivots, units) = span(rows.iter().map(unit).collect(), 1e-7);
        // In the orthonormal vectors the pivots' rows are triangular, so the last share comes first.
        let mut shares = vec![Vec::new(); pivots.len()];
        for (j, unit) in units.iter().enumerate().rev() {
            let overlaps: Vec<f64> = pivots.iter().map(|pivot| dot(&rows[*pivot], unit)).collect();
            let later = |i: usize| (j + 1..pivots.len()).map(|l| shares[l][i] * overlaps[l]).sum::<f64>();
            let column: Vec<f64> = (0..count).map(|i| (dot(&rows[i], unit) - later(i)) / overlaps[j]).collect();
            shares[j] = column;
        }
        (pivots, shares)
    }

    /// The Green function's terms, the static one first.
    pub(super) fn kernels(&self) -> Vec<Spectrum<'_>> {
        let offset = |term: usize| if term == 0 { MADELUNG - LATTICE_GREEN } else { 0.0 };
        (0..).zip(&self.spectra).map(|(term, real)| Spectrum { real, imaginary: &[], offset: offset(term) }).collect()
    }

    /// The real and imaginary part of the Green function's spectrum: the expansion's, or with `is_exact` its own.
    pub(super) fn spectrum(&self, wavenumber: Complex64, is_exact: bool) -> Result<Vec<Vec<f64>>> {
        if is_exact {
            return self.transform.spectra(&self.green.exact_tables(wavenumber));
        }
        Ok(weighted(self.spectra[0].len(), self.spectra.iter().map(Vec::as_slice), &self.green.weights(wavenumber))
            .into())
    }

    /// The weights of the projected matrices: for each kernel those of its charges and its currents, and then the
    /// local ones.
    pub(super) fn weights(&self, at: At) -> Vec<Complex64> {
        let square = at.wavenumber * at.wavenumber;
        let fields = self.green.weights(at.wavenumber).into_iter().flat_map(|weight| [weight, -square * weight]);
        fields.chain(self.problem.responses(at, self.pivots.iter().copied())).collect()
    }

    /// Their derivatives by the wavenumber.
    pub(super) fn slopes(&self, at: At) -> Vec<Complex64> {
        let step = 1e-6 * at.wavenumber.norm();
        let [before, after] = [-step, step].map(|step| self.weights(At { wavenumber: at.wavenumber + step, ..at }));
        after.iter().zip(before).map(|(after, before)| (after - before) / (2.0 * step)).collect()
    }

    /// How many of the weights are the kernels'.
    pub(super) fn field_terms(&self) -> usize {
        2 * self.spectra.len()
    }

    pub(super) fn with_scratch<T>(&self, work: impl FnOnce(&mut Scratch) -> T) -> Result<T> {
        let pool = || self.scratch.lock().unwrap_or_else(PoisonError::into_inner);
        let spare = pool().pop();
        let mut scratch = spare.map_or_else(|| self.transform.scratch(), Ok)?;
        let result = work(&mut scratch);
        pool().push(scratch);
        Ok(result)
    }

    /// Frees what only convolutions need.
    pub(crate) fn shrink(&mut self) {
        self.spectra.iter_mut().for_each(|spectrum| *spectrum = Vec::new());
        self.scratch = Mutex::default();
    }
}
