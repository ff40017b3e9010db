//! The singular points of the projected equation, `Bᵀ Z(k) B c = 0`.

use num_complex::Complex64;

use super::dense::{Symmetric, add_scaled, bilinear, length};
use super::operator::Operator;
use super::problem::At;
use super::subspace::Subspace;
use crate::machine::Ranks;

#[derive(Clone, Default)]
pub(crate) struct Pole {
    /// In radians per voxel.
    pub wavenumber: Complex64,
    /// `c`, with `cᵀ Z′ c = 1`, and `Z′ c`.
    pub vector: Vec<Complex64>,
    pub slope: Vec<Complex64>,
    /// `Z c`, which is nearly zero.
    rest: Vec<Complex64>,
}

impl Pole {
    /// Takes the pole that another rank has found.
    pub(super) fn broadcast(&mut self, from: usize, ranks: &Ranks) {
        self.wavenumber = ranks.each(self.wavenumber)[from];
        [&mut self.vector, &mut self.slope, &mut self.rest]
            .into_iter()
            .for_each(|values| ranks.broadcast(from, values));
    }
}

/// A part of the complex plane: wavenumbers from the first to the second, with a Q above the least.
#[derive(Clone, Copy)]
pub(crate) struct Window {
    pub band: [f64; 2],
    pub least_q: f64,
}

impl Window {
    /// A coarser grid may have this far outside what a finer one has inside.
    pub(super) const MARGIN: f64 = 0.05;

    /// Poles of a poor basis or a coarse grid come from this far outside.
    pub(crate) fn widened(self) -> Self {
        Self { band: [self.band[0] / 1.08, self.band[1] * 1.18], least_q: self.least_q / 1.5 }
    }

    /// How far a point lies outside, relative to its size.
    pub(crate) fn distance(&self, k: Complex64) -> f64 {
        let beyond = (self.band[0] - k.re).max(k.re - self.band[1]).max(-k.im - 0.5 * k.re / self.least_q);
        beyond.max(k.im - 0.01 * k.re).max(0.0) / k.norm()
    }

    /// Points around the window.
    pub(crate) fn outline(self, count: usize) -> impl Iterator<Item = Complex64> {
        let ([low, high], depth) = (self.band, 0.5 / self.least_q);
        let along = (0..=count).map(move |i| low * (high / low).powf(i as f64 / count as f64));
        along.flat_map(move |k| [0.0, 0.5, 1.0].map(|share| Complex64::new(k, -share * depth * k)))
    }
}

pub(super) struct Projected<'a> {
    pub operator: &'a Operator,
    pub subspace: &'a Subspace,
}

impl Projected<'_> {
    /// `Z` and `Z′`.
    fn matrices(&self, wavenumber: Complex64) -> [Symmetric; 2] {
        let at = At::fitted(wavenumber);
        [self.operator.weights(at), self.operator.slopes(at)].map(|weights| self.subspace.matrix(&weights))
    }

    /// Newton's method with inverse iteration. The poles that are `known` repel it, so it finds all of a family.
    pub(super) fn polish(
        &self,
        mut k: Complex64,
        mut vector: Vec<Complex64>,
        known: &[Pole],
        window: &Window,
    ) -> Option<Pole> {
        vector.resize(self.subspace.len(), Complex64::ZERO);
        let mut change = f64::INFINITY;
        for round in 0..14 {
            let [value, slope] = self.matrices(k);
            // Modes at two frequencies are orthogonal in the divided difference of Z between them.
            let near = known.iter().filter(|pole| (pole.wavenumber - k).norm() < 0.03 * k.norm());
            let duals: Vec<_> = near
                .map(|pole| {
                    let mut dual = pole.slope.clone();
                    if (k - pole.wavenumber).norm() > 1e-7 * k.norm() {
                        dual = value.apply(&pole.vector);
                        add_scaled(&mut dual, -Complex64::ONE, &pole.rest);
                    }
                    (pole, dual)
                })
                .collect();
            let deflate = |vector: &mut Vec<Complex64>| {
                let before = length(vector);
                for (pole, dual) in &duals {
                    let share = bilinear(dual, vector) / bilinear(dual, &pole.vector);
                    add_scaled(vector, -share, &pole.vector);
                }
                length(vector) / before
            };
            if deflate(&mut vector) < 0.1 {
                return None;
            }
            let mut turned = slope.apply(&vector);
            if change < 1e-7 {
                let scale = bilinear(&vector, &turned).sqrt().inv();
                vector.iter_mut().chain(&mut turned).for_each(|value| *value *= scale);
                return scale.is_finite().then(|| Pole {
                    wavenumber: k,
                    rest: value.apply(&vector),
                    vector,
                    slope: turned,
                });
            }
            // A start that is already exact would make the matrix singular.
            let mut nudged = value.clone();
            nudged.0.col_iter_mut().zip(slope.0.col_iter()).for_each(|(column, slope)| {
                column.iter_mut().zip(slope.iter()).for_each(|(value, slope)| *value += 1e-11 * k * slope);
            });
            vector = nudged.factor().solve(turned);
            if deflate(&mut vector) < if round < 3 { 1e-6 } else { 1e-3 } {
                return None;
            }
            let size = length(&vector);
            vector.iter_mut().for_each(|value| *value /= size);
            // The step is taken in k², in which Z is nearly linear.
            let step = bilinear(&vector, &value.apply(&vector)) / bilinear(&vector, &slope.apply(&vector));
            let next = (k * (k - 2.0 * step)).sqrt();
            (change, k) = ((next - k).norm() / k.norm(), next);
            if !k.is_finite() || window.distance(k) > 0.15 {
                return None;
            }
        }
        None
    }

    /// Finds each pole again after the basis has grown.
    pub(super) fn follow(&self, poles: Vec<Pole>, window: &Window) -> Vec<Pole> {
        let mut found = Vec::new();
        for pole in poles {
            found.extend(self.polish(pole.wavenumber, pole.vector, &found, window));
        }
        found
    }

    /// Adds the poles in the window that are not yet among `poles`. They start from the eigenvalues of `Z`, made linear
    /// in `k²` about points that are close enough for that.
    pub(super) fn search(&self, poles: &mut Vec<Pole>, window: &Window) {
        if self.subspace.len() == 0 {
            return;
        }
        let ([low, high], problem) = (window.band, &self.operator.problem);
        let ratio: f64 = if problem.response_count() > 1 { 1.25 } else { 1.6 };
        let cells = ((high / low).ln() / ratio.ln()).max((high - low) * problem.diameter()).ceil().max(1.0);
        let (depth, width) = (0.5 / window.least_q, (high / low).powf(1.0 / cells));
        let rows = (depth * high * problem.diameter()).ceil().max(1.0);
        for (cell, row) in
            (0..cells as usize).flat_map(|cell| (0..rows as usize).map(move |row| (cell as f64, row as f64)))
        {
            let centre = low * width.powf(cell + 0.5) * Complex64::new(1.0, -depth * (row + 0.3) / rows);
            let reach = 0.9 * (width - 1.0).hypot(depth / rows) * centre.re;
            let [value, slope] = self.matrices(centre);
            let pairs = value.factor().eigenpairs(slope).into_iter();
            let mut starts: Vec<_> =
                pairs.map(|(mu, vector)| ((centre * (centre - 2.0 / mu)).sqrt(), vector)).collect();
            starts.retain(|(k, _)| (k - centre).norm() < reach && window.distance(*k) < 0.08);
            starts.sort_by(|a, b| (a.0 - centre).norm().total_cmp(&(b.0 - centre).norm()));
            for (k, vector) in starts {
                // What the known poles nearby leave of it tells whether it is one of them.
                let mut rest = vector.clone();
                for pole in poles.iter().filter(|pole| (pole.wavenumber - k).norm() < 0.1 * k.norm()) {
                    let share = bilinear(&pole.slope, &rest);
                    add_scaled(&mut rest, -share, &pole.vector);
                }
                if length(&rest) > 0.2 * length(&vector) {
                    poles.extend(
                        self.polish(k, vector, poles, window).filter(|pole| window.distance(pole.wavenumber) == 0.0),
                    );
                }
            }
        }
    }
}
