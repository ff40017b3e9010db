//! An incomplete `LDLᵀ` factorisation that never falls below its matrix.
//!
//! Each dropped entry moves to the two diagonals that it joins. The preconditioner subtracts this inverse from
//! another, and stays positive definite only because of that.

/// Entries under this share of their diagonals' geometric mean are dropped.
const DROP: f64 = 2e-3;

#[derive(Default)]
pub(super) struct Factor {
    inverse_pivots: Vec<f64>,
    /// The columns of `L` below the diagonal, each ending at its `ends`.
    rows: Vec<u32>,
    values: Vec<f64>,
    ends: Vec<usize>,
}

impl Factor {
    /// `below[i]` lists the entries of column `i` under the diagonal.
    pub(super) fn new(mut diagonal: Vec<f64>, mut below: Vec<Vec<(u32, f64)>>) -> Self {
        let mut factor = Self::default();
        for i in 0..diagonal.len() {
            let mut column = std::mem::take(&mut below[i]);
            column.retain(|&(j, value)| {
                let keep = value * value > DROP * DROP * diagonal[i] * diagonal[j as usize];
                if !keep {
                    let ratio = (diagonal[i] / diagonal[j as usize]).sqrt();
                    diagonal[i] += value.abs() * ratio;
                    diagonal[j as usize] += value.abs() / ratio;
                }
                keep
            });
            column.sort_unstable_by_key(|(j, _)| *j);
            let inverse = 1.0 / diagonal[i];
            for (n, &(j, value)) in column.iter().enumerate() {
                diagonal[j as usize] -= value * value * inverse;
                for &(k, other) in &column[n + 1..] {
                    match below[j as usize].iter_mut().find(|(row, _)| *row == k) {
                        Some((_, entry)) => *entry -= value * other * inverse,
                        None => below[j as usize].push((k, -value * other * inverse)),
                    }
                }
                factor.rows.push(j);
                factor.values.push(value * inverse);
            }
            factor.inverse_pivots.push(inverse);
            factor.ends.push(factor.rows.len());
        }
        factor
    }

    fn column(&self, i: usize) -> impl Iterator<Item = (usize, f64)> {
        let range = if i == 0 { 0 } else { self.ends[i - 1] }..self.ends[i];
        self.rows[range.clone()].iter().map(|row| *row as usize).zip(self.values[range].iter().copied())
    }

    /// Replaces `b` by `A⁻¹ b`, and returns their product.
    pub(super) fn solve(&self, b: &mut [f64]) -> f64 {
        let mut product = 0.0;
        for (i, inverse) in self.inverse_pivots.iter().enumerate() {
            let value = b[i];
            self.column(i).for_each(|(j, entry)| b[j] -= entry * value);
            b[i] = value * inverse;
            product += value * b[i];
        }
        for i in (0..b.len()).rev() {
            b[i] = self.column(i).fold(b[i], |sum, (j, entry)| sum - entry * b[j]);
        }
        product
    }
}
