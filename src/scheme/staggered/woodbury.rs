//! Takes stiff terms `w u uᵀ` into an inverse `B`: `(B⁻¹ + U w Uᵀ)⁻¹ = B − B U S⁻¹ Uᵀ B`, with `S = 1/w + Uᵀ B U`.
//!
//! `B` is a sum of two parts, one on the edges and one among the unknowns of an edge.

use super::sparse::Factor;
use crate::grid::Lattice;
use crate::machine::Ranks;

/// Indices with values, which add up where an index repeats.
pub(super) type Sparse = Vec<(usize, f64)>;

/// A term that adds less than this to `B⁻¹`, as a share, is left out.
const SLIGHT: f64 = 0.02;

/// A term's `u` and `B u`, for each part.
pub(super) struct Term {
    pub weight: f64,
    pub rows: [Sparse; 2],
    pub images: [Sparse; 2],
}

fn merged(values: &mut Sparse) {
    values.sort_by_key(|(index, _)| *index);
    values.dedup_by(|later, kept| {
        kept.1 += if later.0 == kept.0 { later.1 } else { 0.0 };
        later.0 == kept.0
    });
}

/// This rank's rows of `B U` for each part, as `(term, index, value)`, with the factors of `S`.
#[derive(Default)]
pub(super) struct Columns {
    entries: [Vec<(u32, u32, f64)>; 2],
    factor: Factor,
    potentials: Vec<f64>,
}

impl Columns {
    pub(super) fn new(mut terms: Vec<Term>, lattice: Lattice) -> Self {
        terms.retain_mut(|Term { weight, rows, images }| {
            images.iter_mut().for_each(merged);
            let pairs = rows.iter().zip(&*images).flat_map(|(row, image)| row.iter().map(move |entry| (entry, image)));
            let at =
                |image: &Sparse, index| image.binary_search_by_key(index, |entry| entry.0).map_or(0.0, |i| image[i].1);
            *weight * pairs.map(|((index, value), image)| value * at(image, index)).sum::<f64>() > SLIGHT
        });
        let listed = |of: &dyn Fn(&Term) -> &Sparse| -> Vec<(u32, u32, f64)> {
            let each =
                terms.iter().zip(0..).flat_map(|(term, number)| of(term).iter().map(move |entry| (number, entry)));
            each.map(|(number, (index, value))| (number, *index as u32, *value)).collect()
        };
        let mut rows = [0, 1].map(|part| listed(&|term| &term.rows[part]));
        rows.iter_mut().for_each(|rows| rows.sort_by_key(|(_, index, _)| *index));
        let (mut diagonal, mut below) = (Vec::new(), Vec::new());
        for (number, term) in terms.iter().enumerate() {
            let mut column = vec![(number, 1.0 / term.weight)];
            for (image, rows) in term.images.iter().zip(&rows) {
                for (index, value) in image {
                    let first = rows.partition_point(|row| (row.1 as usize) < *index);
                    let meeting = rows[first..].iter().take_while(|row| row.1 as usize == *index);
                    column.extend(
                        meeting.filter(|row| row.0 as usize >= number).map(|row| (row.0 as usize, row.2 * value)),
                    );
                }
            }
            merged(&mut column);
            diagonal.push(column[0].1);
            below.push(column[1..].iter().map(|(row, value)| (*row as u32, *value)).collect());
        }
        let mut entries = [0, 1].map(|part| listed(&|term| &term.images[part]));
        entries.iter_mut().for_each(|entries| entries.retain(|(_, index, _)| lattice.owns(*index as usize)));
        Self { entries, factor: Factor::new(diagonal, below), potentials: vec![0.0; terms.len()] }
    }

    /// Finds `S⁻¹ Uᵀ B r`, given `r` for each part. Returns the product of the correction with `r`, on the
    /// first rank.
    pub(super) fn solve(&mut self, residuals: [&[f64]; 2], ranks: &Ranks) -> f64 {
        self.potentials.fill(0.0);
        for (entries, residual) in self.entries.iter().zip(residuals) {
            entries
                .iter()
                .for_each(|(term, index, value)| self.potentials[*term as usize] += value * residual[*index as usize]);
        }
        ranks.sum(&mut self.potentials);
        self.factor.solve(&mut self.potentials) * f64::from(ranks.rank() == 0)
    }

    /// Subtracts one part of the correction.
    pub(super) fn subtract(&self, part: usize, out: &mut [f64]) {
        self.entries[part]
            .iter()
            .for_each(|(term, index, value)| out[*index as usize] -= value * self.potentials[*term as usize]);
    }
}
