//! The poles of a sum of exponentials, by a matrix pencil.
//!
//! For any lags `sᵢ` and `tⱼ`, the matrix `H(d) = [x(sᵢ + tⱼ + d)]` factors as `A diag(zᵈ) B`. With `H(0) = UΣVᵀ`
//! cut off at the noise, the matrices `Σ^−½ Uᵀ H(d) V Σ^−½` share their eigenvectors and have the eigenvalues `zᵈ`.

use std::f64::consts::{PI, TAU};

use nalgebra::{DMatrix, Schur};
use num_complex::Complex64;

use super::sampling::Jitter;

/// The share of the singular values that may be signal. The next one measures the noise.
const SIGNAL_SHARE: f64 = 0.88;
/// The bound on the iterations of a decomposition, for each row.
const ITERATIONS: usize = 100;

/// The dimensions of a pencil.
#[derive(Clone, Copy)]
pub(super) struct Shape {
    /// The most lags `sᵢ`, which bounds the number of poles.
    pub size: usize,
    /// The share of the record that they span, which bounds the density of poles. The lags `tⱼ` span the rest, and
    /// need less because they are repeated for each channel.
    pub share: f64,
}

/// What a pencil found.
pub(super) struct Poles {
    /// `ln z` for each real pole, and for that member of each pair whose imaginary part is negative.
    pub exponents: Vec<Complex64>,
    /// The root mean square of what was left out as noise.
    pub noise: f64,
    /// Whether the signal left hardly any room for noise, so that poles may be missing.
    pub crowded: bool,
}

/// Finds the poles common to the columns of `data`, which has at least 12 rows. Returns `None` if a decomposition does
/// not converge.
pub(super) fn find_poles(data: &DMatrix<f64>, shape: Shape, jitter: &mut Jitter) -> Option<Poles> {
    let samples = data.nrows();
    // Consecutive lags average the noise out of a shift of one sample. Sparse lags need longer shifts for that.
    let (longest, count) = if shape.size >= samples {
        (1, samples)
    } else {
        (samples / 8, if data.ncols() > 2 { shape.size * 3 / 2 } else { shape.size * 3 })
    };
    let mut shifts: Vec<usize> = std::iter::successors(Some(longest), |&d| (d > 1).then(|| d.div_ceil(4))).collect();
    shifts.reverse();
    let reach = samples + 1 - longest;
    let span = (shape.share * reach as f64) as usize;
    let (rows, columns) = (jitter.lags(shape.size, span), jitter.lags(count, reach - span));
    let (height, width) = (columns.len() * data.ncols(), rows.len());
    let hankel = |shift: usize| {
        let mut values = Vec::with_capacity(height * width);
        for row in &rows {
            for channel in data.as_slice().chunks_exact(samples) {
                values.extend(columns.iter().map(|column| channel[row + column + shift]));
            }
        }
        DMatrix::from_vec(height, width, values)
    };

    let (q, r) = hankel(0).qr().unpack();
    let svd = r.try_svd(true, true, f64::EPSILON, ITERATIONS * width)?;
    let values = &svd.singular_values;
    let room = (SIGNAL_SHARE * values.len() as f64) as usize;
    // The singular values of pure noise spread from 1 − a to 1 + a, where a² is the aspect ratio.
    let a = (width as f64 / height as f64).sqrt().min(1.0);
    let margin = (1.25 * (1.0 + a) / (1.0 - 0.81 * a)).max(3.0);
    let threshold = (margin * values[room]).max(1e-13 * values[0]).max(1e-100);
    let rank = values.iter().take_while(|&&value| value > threshold).count();
    let noise = values[rank] / ((height as f64).sqrt() + (width as f64).sqrt());
    if rank == 0 {
        return Some(Poles { exponents: Vec::new(), noise, crowded: false });
    }
    let weights = DMatrix::from_diagonal(&values.rows(0, rank).map(|value| value.sqrt().recip()));
    let left = (q * (svd.u?.columns(0, rank) * &weights)).transpose();
    let right = svd.v_t?.rows(0, rank).transpose() * weights;
    let advances: Vec<DMatrix<f64>> = shifts.iter().map(|&shift| &left * (hankel(shift) * &right)).collect();

    // Poles too close for one shift to tell apart are well separated in the sum over all shifts.
    let basis = Eigenbasis::of(advances.iter().fold(DMatrix::zeros(rank, rank), |sum, advance| sum + advance))?;
    let powers: Vec<Vec<Complex64>> = advances.iter().map(|advance| basis.diagonal(advance)).collect();
    let exponents = basis
        .distinct
        .iter()
        .map(|&(index, real)| exponent(shifts.iter().zip(&powers).map(|(&d, power)| (d as f64, power[index])), real))
        .filter(|exponent| exponent.is_finite())
        .collect();
    Some(Poles { exponents, noise, crowded: 4 * rank > 3 * width })
}

/// `ln z` from `(d, zᵈ)` at rising shifts, the first being 1. Each estimate unwraps the phase of the next.
fn exponent(powers: impl Iterator<Item = (f64, Complex64)>, real: bool) -> Complex64 {
    let mut exponent = Complex64::ZERO;
    for (shift, power) in powers {
        // Beyond about one lifetime a longer shift loses more in amplitude than it gains in leverage.
        if exponent.re.abs() * shift > 1.5 {
            break;
        }
        let turns = ((exponent.im * shift - power.arg()) / TAU).round();
        exponent = Complex64::new(power.norm().ln(), power.arg() + TAU * turns) / shift;
    }
    let angle = exponent.im.abs().min(TAU - exponent.im.abs());
    Complex64::new(exponent.re, -if real { PI * (angle / PI).round() } else { angle })
}

/// The eigenvectors of a real matrix.
struct Eigenbasis {
    vectors: DMatrix<Complex64>,
    inverse: DMatrix<Complex64>,
    /// The index of each real eigenvector (`true`), and of one of each conjugate pair (`false`).
    distinct: Vec<(usize, bool)>,
}

impl Eigenbasis {
    fn of(matrix: DMatrix<f64>) -> Option<Self> {
        let size = matrix.nrows();
        // A tight cluster of eigenvalues can stall the QR iteration at the strictest tolerance.
        let schur = |ulps: f64| Schur::try_new(matrix.clone(), ulps * f64::EPSILON, ITERATIONS * size / 4 + ITERATIONS);
        let (q, t) = schur(2.0).or_else(|| schur(1e3))?.unpack();
        let (mut q, mut t) = (q.map(Complex64::from), t.map(Complex64::from));

        // A rotation onto one eigenvector makes each 2 × 2 block triangular.
        let mut distinct = Vec::new();
        let mut k = 0;
        while k < size {
            if k + 1 == size || t[(k + 1, k)] == Complex64::ZERO {
                distinct.push((k, true));
                k += 1;
                continue;
            }
            let half_gap = 0.5 * (t[(k, k)] - t[(k + 1, k + 1)]);
            let discriminant = half_gap * half_gap + t[(k, k + 1)] * t[(k + 1, k)];
            let (c, s) = (half_gap + discriminant.sqrt(), t[(k + 1, k)]);
            let rotation =
                DMatrix::from_row_slice(2, 2, &[c, -s.conj(), s, c.conj()]).unscale(c.norm().hypot(s.norm()));
            for matrix in [&mut t, &mut q] {
                let turned = matrix.columns(k, 2) * &rotation;
                matrix.columns_mut(k, 2).copy_from(&turned);
            }
            let turned = rotation.adjoint() * t.rows(k, 2);
            t.rows_mut(k, 2).copy_from(&turned);
            distinct.extend(if discriminant.re < 0.0 { vec![(k, false)] } else { vec![(k, true), (k + 1, true)] });
            k += 2;
        }

        let mut triangle = DMatrix::<Complex64>::identity(size, size);
        for column in 1..size {
            for row in (0..column).rev() {
                let sum: Complex64 = (row + 1..=column).map(|k| t[(row, k)] * triangle[(k, column)]).sum();
                let gap = t[(column, column)] - t[(row, row)];
                triangle[(row, column)] = sum / if gap == Complex64::ZERO { f64::EPSILON.into() } else { gap };
            }
        }
        let inverse = triangle.solve_upper_triangular(&q.adjoint())?;
        Some(Self { vectors: q * triangle, inverse, distinct })
    }

    /// The diagonal of `matrix` in this basis.
    fn diagonal(&self, matrix: &DMatrix<f64>) -> Vec<Complex64> {
        let (re, im) = (matrix * self.vectors.map(|value| value.re), matrix * self.vectors.map(|value| value.im));
        let size = matrix.nrows();
        (0..size)
            .map(|j| (0..size).map(|k| self.inverse[(j, k)] * Complex64::new(re[(k, j)], im[(k, j)])).sum())
            .collect()
    }
}
