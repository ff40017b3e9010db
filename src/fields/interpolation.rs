//! One component of a field between the places where the lattice has it. Lengths are in voxels.
//!
//! Fields jump or kink at surfaces, so a value is made only of samples in the same matter.

use std::collections::HashMap;

use nalgebra::{SMatrix, SVector};
use num_complex::Complex64;

use super::surfaces::MIXED;
use crate::grid::{axes, dot, flat_index, points};

/// What an edge that a surface cuts tells of the field in one matter.
pub(super) struct Piece {
    pub matter: i32,
    /// From the edge's middle.
    pub shift: [f64; 3],
    pub weight: f64,
    pub value: Complex64,
}

/// How a value near a surface is fitted.
#[derive(Clone, Copy)]
pub(super) enum Degree {
    Linear,
    Quadratic,
}

pub(super) struct Component {
    pub nodes: [usize; 3],
    /// From each node to its sample.
    pub shift: [f64; 3],
    pub values: Vec<Complex64>,
    /// The matter that each sample lies in.
    pub matters: Vec<i32>,
    /// Stand in for the samples that are [`MIXED`].
    pub pieces: HashMap<usize, Vec<Piece>>,
}

/// No sample further than this is used.
pub(super) const RADIUS: f64 = 3.0;

impl Component {
    /// The sample at or before a point along each axis, and how far the point lies beyond it.
    pub(super) fn cell(&self, point: [f64; 3]) -> ([usize; 3], [f64; 3]) {
        let first = axes(|a| (point[a] - self.shift[a] + 1e-6) as usize);
        (first, axes(|a| point[a] - self.shift[a] - first[a] as f64).map(|x| if x < 1e-6 { 0.0 } else { x }))
    }

    /// The samples around a point that have a weight in trilinear interpolation.
    pub(super) fn corners(&self, point: [f64; 3]) -> impl Iterator<Item = ([usize; 3], f64)> {
        let (first, beyond) = self.cell(point);
        let weight = move |step: [usize; 3]| (0..3).map(|a| [1.0 - beyond[a], beyond[a]][step[a]]).product::<f64>();
        points([2; 3]).map(move |step| (axes(|a| first[a] + step[a]), weight(step))).filter(|(_, weight)| *weight > 0.0)
    }

    pub(super) fn trilinear(&self, point: [f64; 3]) -> Complex64 {
        self.corners(point).map(|(node, weight)| weight * self.values[flat_index(self.nodes, node)]).sum()
    }

    /// `None` if no sample nearby lies in the matter.
    pub(super) fn at(&self, point: [f64; 3], matter: i32, degree: Degree) -> Option<Complex64> {
        self.tricubic(point, matter).or_else(|| match degree {
            Degree::Linear => self.fit(point, matter, 1.9, |[x, y, z]| [1.0, x, y, z]),
            Degree::Quadratic => {
                self.fit(point, matter, RADIUS, |[x, y, z]| [1.0, x, y, z, x * x, y * y, z * z, x * y, y * z, z * x])
            }
        })
    }

    fn tricubic(&self, point: [f64; 3], matter: i32) -> Option<Complex64> {
        let (cell, beyond) = self.cell(point);
        let weights = beyond.map(|x| {
            let (a, b, c) = (x + 1.0, x - 1.0, x - 2.0);
            [-x * b * c / 6.0, a * b * c / 2.0, -a * x * c / 2.0, a * x * b / 6.0]
        });
        let used = |a: usize| (0..4).zip(weights[a]).filter(|(_, weight)| *weight != 0.0);
        let mut sum = Complex64::ZERO;
        for ((z, wz), (y, wy)) in used(2).flat_map(|z| used(1).map(move |y| (z, y))) {
            let row = flat_index(self.nodes, [cell[0] - 1, cell[1] + y - 1, cell[2] + z - 1]);
            for (x, wx) in used(0) {
                (self.matters[row + x] == matter).then_some(())?;
                sum += wx * wy * wz * self.values[row + x];
            }
        }
        Some(sum)
    }

    /// Weighted least squares. Slight penalties, larger on the squares, lower the degree where samples are few.
    fn fit<const N: usize>(
        &self,
        point: [f64; 3],
        matter: i32,
        radius: f64,
        terms: impl Fn([f64; 3]) -> [f64; N],
    ) -> Option<Complex64> {
        let (mut normal, mut sums) = (SMatrix::<f64, N, N>::zeros(), [Complex64::ZERO; N]);
        let mut add = |offset: [f64; 3], weight: f64, value: Complex64| {
            let nearness = 1.0 - dot(offset, offset) / (radius * radius);
            if nearness > 0.0 {
                let (terms, weight) = (terms(offset), weight * nearness * nearness);
                for i in 0..N {
                    let share = weight * terms[i];
                    sums[i] += share * value;
                    // The factorisation reads only the lower triangle.
                    (i..N).for_each(|j| normal.data.0[i][j] += share * terms[j]);
                }
            }
        };
        let place = axes(|a| point[a] - self.shift[a]);
        let span = |a: usize| (place[a] - radius) as usize + 1..=(place[a] + radius) as usize;
        for (z, y) in span(2).flat_map(|z| span(1).map(move |y| (z, y))) {
            for x in span(0) {
                let (index, offset) = (flat_index(self.nodes, [x, y, z]), axes(|a| [x, y, z][a] as f64 - place[a]));
                if self.matters[index] == matter {
                    add(offset, 1.0, self.values[index]);
                } else if self.matters[index] == MIXED && dot(offset, offset) < radius * radius {
                    for piece in self.pieces.get(&index).into_iter().flatten().filter(|piece| piece.matter == matter) {
                        add(axes(|a| offset[a] + piece.shift[a]), piece.weight, piece.value);
                    }
                }
            }
        }
        let total = normal[(0, 0)];
        (1..N).for_each(|i| normal[(i, i)] += total * if i < 4 { 1e-6 } else { 1e-3 });
        let shares = normal.cholesky()?.solve(&SVector::<f64, N>::from_fn(|i, _| f64::from(i == 0)));
        Some(sums.iter().zip(&shares).map(|(sum, share)| sum * share).sum())
    }
}
