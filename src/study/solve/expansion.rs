//! Functions of frequency as short sums, so that a basis is projected once for a whole band.

use std::f64::consts::PI;

use num_complex::Complex64;

use super::dense::dot;
use crate::scheme::LATTICE_GREEN;

/// Pivoted Gram-Schmidt. Returns the pivots and orthonormal vectors that leave each row under `tolerance` in length.
pub(super) fn span(mut rows: Vec<Vec<f64>>, tolerance: f64) -> (Vec<usize>, Vec<Vec<f64>>) {
    let remove = |row: &mut [f64], unit: &[f64]| {
        let share = dot(row, unit);
        row.iter_mut().zip(unit).for_each(|(value, unit)| *value -= share * unit);
    };
    let (mut pivots, mut units) = (Vec::new(), Vec::<Vec<f64>>::new());
    while let Some((pivot, square)) =
        rows.iter().map(|row| dot(row, row)).enumerate().max_by(|a, b| a.1.total_cmp(&b.1))
        && square > tolerance * tolerance
        && units.len() < rows[0].len()
    {
        let mut unit = rows[pivot].clone();
        units.iter().for_each(|earlier| remove(&mut unit, earlier));
        let length = dot(&unit, &unit).sqrt();
        unit.iter_mut().for_each(|value| *value /= length);
        rows.iter_mut().for_each(|row| remove(row, &unit));
        pivots.push(pivot);
        units.push(unit);
    }
    (pivots, units)
}

/// `(e^{ikR} − 1 − ikR)/R`, without cancellation.
fn retardation(wavenumber: Complex64, distance: f64) -> Complex64 {
    let z = Complex64::I * wavenumber * distance;
    if z.norm_sqr() > 0.25 {
        return (z.exp() - 1.0 - z) / distance;
    }
    let series = (3..16).rev().fold(Complex64::ONE, |sum, n| 1.0 + sum * z / f64::from(n));
    0.5 * z * Complex64::I * wavenumber * series
}

/// The lattice's static Green function.
fn static_part(square: usize) -> f64 {
    if square == 0 { LATTICE_GREEN } else { 1.0 / (4.0 * PI * (square as f64).sqrt()) }
}

/// `e^{ikR}/4πR = Σ w_t(k) φ_t(R)` with real `φ_t`: the static part, a constant, and a basis of the rest.
pub(super) struct Green {
    diameter: f64,
    /// Chebyshev points from 0 to the diameter, and the basis there.
    radii: Vec<f64>,
    basis: Vec<Vec<f64>>,
}

impl Green {
    /// The sum holds at these wavenumbers, and between them where they are close. Lengths are in voxels.
    pub(super) fn new(wavenumbers: &[Complex64], diameter: f64, tolerance: f64) -> Self {
        let size = wavenumbers.iter().map(|k| k.norm()).fold(0.0, f64::max) * diameter;
        let count = (0.7 * size) as usize + 14;
        let radii: Vec<f64> = (0..count).map(|i| 0.5 * diameter * (1.0 - Self::angle(i, count).cos())).collect();
        // The imaginary part is the radiation, and must be right on its own however small it is.
        let rows = wavenumbers.iter().flat_map(|k| {
            let values: Vec<_> = radii.iter().map(|radius| retardation(*k, *radius)).collect();
            [values.iter().map(|v| v.re).collect::<Vec<_>>(), values.iter().map(|v| v.im).collect()].map(|row| {
                let length = dot(&row, &row).sqrt().max(f64::MIN_POSITIVE);
                row.iter().map(|value| value / length).collect()
            })
        });
        Self { basis: span(rows.collect(), tolerance * size.clamp(1e-6, 1.0) / size.max(1.0)).1, diameter, radii }
    }

    fn angle(index: usize, count: usize) -> f64 {
        PI * (index as f64 + 0.5) / count as f64
    }

    fn squares(&self) -> std::ops::RangeInclusive<usize> {
        0..=(self.diameter * self.diameter) as usize + 1
    }

    /// Each `φ_t` at the squared distances 0, 1, 2 and so on.
    pub(super) fn tables(&self) -> Vec<Vec<f64>> {
        let count = self.radii.len();
        let weights: Vec<f64> = (0..count).map(|i| Self::angle(i, count).sin() * (-1f64).powi(i as i32)).collect();
        let mut tables = vec![Vec::new(); 2 + self.basis.len()];
        for square in self.squares() {
            let distance = (square as f64).sqrt() + 1e-13;
            let shares: Vec<f64> = weights.iter().zip(&self.radii).map(|(w, radius)| w / (distance - radius)).collect();
            let total = 4.0 * PI * shares.iter().sum::<f64>();
            let values = self.basis.iter().map(|function| dot(function, &shares) / total);
            let values = [static_part(square), 0.25 / PI].into_iter().chain(values);
            tables.iter_mut().zip(values).for_each(|(table, value)| table.push(value));
        }
        tables
    }

    /// The real and imaginary part of the function itself, as such tables.
    pub(super) fn exact_tables(&self, wavenumber: Complex64) -> Vec<Vec<f64>> {
        let value = |square: usize| {
            static_part(square)
                + (Complex64::I * wavenumber + retardation(wavenumber, (square as f64).sqrt())) / (4.0 * PI)
        };
        let (real, imaginary) = self.squares().map(value).map(|value| (value.re, value.im)).unzip();
        vec![real, imaginary]
    }

    /// Each `w_t`.
    pub(super) fn weights(&self, wavenumber: Complex64) -> Vec<Complex64> {
        let values: Vec<_> = self.radii.iter().map(|radius| retardation(wavenumber, *radius)).collect();
        let rest = self.basis.iter().map(|function| function.iter().zip(&values).map(|(a, b)| a * b).sum());
        [Complex64::ONE, Complex64::I * wavenumber].into_iter().chain(rest).collect()
    }
}
