//! The nine dispersion formulas of refractiveindex.info.

/// `n²` at a wavelength in µm. Missing coefficients are 0, and a term whose own coefficient is 0 is left out.
pub(super) fn index_squared(number: u8, coefficients: &[f64], wavelength: f64) -> f64 {
    let c = |index: usize| coefficients.get(index - 1).copied().unwrap_or(0.0);
    let term = |index: usize, factor: f64| if c(index) == 0.0 { 0.0 } else { c(index) * factor };
    // Σ C_i · factor(C_{i+1}) over i = first, first + 2, …
    let pairs = |first: usize, factor: &dyn Fn(f64) -> f64| {
        (first..=coefficients.len()).step_by(2).map(|index| term(index, factor(c(index + 1)))).sum::<f64>()
    };
    let (square, power) = (wavelength * wavelength, |exponent: f64| wavelength.powf(exponent));
    match number {
        1 => 1.0 + c(1) + pairs(2, &|line| square / (square - line * line)),
        2 => 1.0 + c(1) + pairs(2, &|line| square / (square - line)),
        3 => c(1) + pairs(2, &power),
        4 => {
            let line = |index: usize| term(index, power(c(index + 1)) / (square - c(index + 2).powf(c(index + 3))));
            c(1) + line(2) + line(6) + pairs(10, &power)
        }
        5 => (c(1) + pairs(2, &power)).powi(2),
        6 => (1.0 + c(1) + pairs(2, &|line| 1.0 / (line - 1.0 / square))).powi(2),
        7 => {
            let near = 1.0 / (square - 0.028);
            (c(1) + term(2, near) + term(3, near * near) + square * (c(4) + square * (c(5) + square * c(6)))).powi(2)
        }
        8 => {
            let refraction = c(1) + term(2, square / (square - c(3))) + c(4) * square;
            (1.0 + 2.0 * refraction) / (1.0 - refraction)
        }
        _ => {
            let offset = wavelength - c(5);
            c(1) + term(2, 1.0 / (square - c(3))) + term(4, offset / (offset * offset + c(6)))
        }
    }
}
