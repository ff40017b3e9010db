//! The first guess of each step's solve: a linear prediction from the steps before.
//!
//! The coefficients are those that would have predicted the latest step best, on a sample of the unknowns. They amount
//! to a polynomial while the field is smooth, and follow ringing, the alternating mode and noise where one would not.

use crate::body::Body;
use crate::convolution::Precision;
use crate::grid::Lattice;
use crate::machine::{Buffer, Ranks};

const ORDER: usize = 12;
const SAMPLES: usize = 192;
/// Larger coefficients would amplify the rounding of earlier steps past any gain.
const LARGEST_GAIN: f64 = 2000.0;

pub(super) struct Predictor {
    samples: Vec<usize>,
}

impl Predictor {
    /// The past steps that a prediction reads.
    pub(super) fn steps(precision: Precision) -> usize {
        1 + if precision == Precision::Single { ORDER / 2 } else { ORDER }
    }

    pub(super) fn new(body: &Body) -> Self {
        let count = body.unknowns();
        // Steps of the golden ratio never fall in with the rows of the grid.
        let mut ranks: Vec<usize> =
            (0..SAMPLES).map(|i| ((i as f64 * 0.618_033_988_749_895).fract() * count as f64) as usize).collect();
        ranks.sort_unstable();
        ranks.dedup();
        let mut ranks = ranks.into_iter().peekable();
        let unknowns =
            body.medium.softness.iter().enumerate().filter(|(_, softness)| **softness > 0.0).map(|(index, _)| index);
        Self {
            samples: unknowns
                .enumerate()
                .filter(|(rank, _)| ranks.next_if_eq(rank).is_some())
                .map(|(_, index)| index)
                .collect(),
        }
    }

    /// The weights of the recent steps, newest first, by Gram-Schmidt least squares.
    pub(super) fn coefficients(&self, recent: &[Buffer], lattice: Lattice, ranks: &Ranks) -> Vec<f64> {
        let dot = |a: &[f64; SAMPLES], b: &[f64; SAMPLES]| {
            let lanes = a
                .as_chunks::<8>()
                .0
                .iter()
                .zip(b.as_chunks::<8>().0)
                .fold([0.0; 8], |sum, (a, b)| std::array::from_fn(|i| sum[i] + a[i] * b[i]));
            lanes.iter().sum::<f64>()
        };
        // The steps before the latest, and then the latest as the target.
        let mut columns = [[0.0; SAMPLES]; ORDER + 1];
        let most = ORDER.min(recent.len() - 1);
        for (column, age) in (0..most).map(|column| (column, column + 1)).chain([(ORDER, 0)]) {
            let column = &mut columns[column];
            column.iter_mut().zip(&self.samples).for_each(|(value, index)| *value = lattice.own(&recent[age], *index));
        }
        ranks.sum(columns.as_flattened_mut());
        let floor = 1e-28 * dot(&columns[0], &columns[0]);
        let (mut triangle, mut best) = ([[0.0; ORDER + 1]; ORDER], Vec::new());
        for order in 0..most.min(self.samples.len().div_ceil(3)) {
            let (pivot, rest) = columns[order..].split_first_mut().expect("a column");
            let square = dot(pivot, pivot);
            if square <= floor.max(f64::MIN_POSITIVE) {
                break;
            }
            for (entry, column) in triangle[order][order + 1..].iter_mut().zip(rest) {
                *entry = dot(pivot, column) / square;
                column.iter_mut().zip(pivot.iter()).for_each(|(value, pivot)| *value -= *entry * pivot);
            }
            let mut weights = vec![0.0; order + 1];
            for i in (0..=order).rev() {
                weights[i] = triangle[i][ORDER] - (i + 1..=order).map(|j| triangle[i][j] * weights[j]).sum::<f64>();
            }
            if weights.iter().map(|weight| weight.abs()).sum::<f64>() <= LARGEST_GAIN {
                best = weights;
            }
        }
        best
    }
}
