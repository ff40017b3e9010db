//! Least squares with weights that may not be negative, by Lawson and Hanson's active sets.

use nalgebra::{DMatrix, DVector};

/// Minimises `‖columns · x − target‖² + Σ (ridge · ‖column‖ · x)²` over the chosen columns.
pub(super) fn least_squares(columns: &[&DVector<f64>], target: &DVector<f64>, ridge: f64) -> Vec<f64> {
    let (height, width) = (target.len(), columns.len());
    let norms: Vec<f64> = columns.iter().map(|column| column.norm().max(f64::MIN_POSITIVE)).collect();
    // With the target as a last column, the triangular factor holds its projection too.
    let entry = |row: usize, column: usize| match (row < height, column < width) {
        (true, true) => columns[column][row] / norms[column],
        (true, false) => target[row],
        (false, _) => ridge * f64::from(row - height == column),
    };
    let factor = DMatrix::from_fn(height + width, width + 1, entry).qr().unpack_r();
    let solution = factor.view((0, 0), (width, width)).solve_upper_triangular(&factor.view((0, width), (width, 1)));
    solution.map_or(vec![0.0; width], |solution| solution.iter().zip(norms).map(|(x, norm)| x / norm).collect())
}

/// The weights, starting from those in `weights`, and what they leave of the target.
pub(super) fn solve(columns: &[DVector<f64>], target: &DVector<f64>, weights: &mut [f64]) -> DVector<f64> {
    let residual = |weights: &[f64]| {
        let mut rest = target.clone();
        columns.iter().zip(weights).for_each(|(column, weight)| rest.axpy(-weight, column, 1.0));
        rest
    };
    let mut free: Vec<usize> = (0..columns.len()).filter(|index| weights[*index] > 0.0).collect();
    for _ in 0..4 * columns.len() {
        let wanted = least_squares(&free.iter().map(|index| &columns[*index]).collect::<Vec<_>>(), target, 1e-10);
        let blocked = free.iter().zip(&wanted).filter(|(_, wanted)| **wanted <= 0.0);
        let shares = blocked.map(|(index, wanted)| (weights[*index] / (weights[*index] - wanted).max(1e-300), *index));
        let first = shares.min_by(|a, b| a.0.total_cmp(&b.0));
        for (index, wanted) in free.iter().zip(wanted) {
            weights[*index] += first.map_or(1.0, |(share, _)| share) * (wanted - weights[*index]);
        }
        if let Some((_, index)) = first {
            weights[index] = 0.0;
            free.retain(|other| *other != index);
            continue;
        }
        let rest = residual(weights);
        let slopes = (0..columns.len()).filter(|index| !free.contains(index));
        let slopes = slopes.map(|index| (columns[index].dot(&rest) / columns[index].norm(), index));
        let floor = 1e-6 * rest.norm() + 1e-13 * target.norm();
        match slopes.filter(|(slope, _)| *slope > floor).max_by(|a, b| a.0.total_cmp(&b.0)) {
            Some((_, index)) => free.push(index),
            None => return rest,
        }
    }
    weights.iter_mut().for_each(|weight| *weight = weight.max(0.0));
    residual(weights)
}
