//! Riccati–Bessel functions, in forms that neither overflow nor cancel.

use num_complex::Complex64;

/// `ψₙ₊₁(z)/ψₙ(z)` for `n` from 0 to `last`.
pub(super) fn psi_ratios(z: Complex64, last: usize) -> Vec<Complex64> {
    // The downward recurrence forgets its start only beyond the turning point n = |z|, of width |z|^⅓.
    let start = last.max(z.norm() as usize) + (8.0 * z.norm().cbrt()) as usize + 16;
    let inverse = z.inv();
    let mut ratios = vec![Complex64::ZERO; last + 1];
    let mut ratio = Complex64::ZERO;
    for n in (0..=start).rev() {
        let divisor = (2 * n + 3) as f64 * inverse - ratio;
        ratio = if divisor == Complex64::ZERO { f64::EPSILON.recip().into() } else { divisor.inv() };
        if n <= last {
            ratios[n] = ratio;
        }
    }
    ratios
}

/// `ψ₁(z) exp(−Im z)` for `Im z ≥ 0`, given `ratio = ψ₁/ψ₀`.
pub(super) fn scaled_psi1(z: Complex64, ratio: Complex64) -> Complex64 {
    let sinh = -0.5 * (-2.0 * z.im).exp_m1();
    let cosh = 1.0 - sinh;
    let sin = Complex64::new(z.re.sin() * cosh, z.re.cos() * sinh);
    let cos = Complex64::new(z.re.cos() * cosh, -z.re.sin() * sinh);
    // The closed form cancels where ψ₁ is small, and the ratio is inexact where ψ₀ is.
    if ratio.norm() < 1.0 { sin * ratio } else { sin / z - cos }
}

/// `ξₙ(x)` for real `x` and `n` from 0 to `last`, each part to its own relative precision.
pub(super) fn xi(x: f64, last: usize) -> Vec<Complex64> {
    let (mut chi, mut next) = (x.cos(), x.cos() / x + x.sin());
    let mut values = Vec::with_capacity(last + 1);
    for (n, ratio) in psi_ratios(x.into(), last).iter().enumerate() {
        // The Wronskian ψₙχₙ₊₁ − ψₙ₊₁χₙ = 1 gives ψₙ.
        values.push(Complex64::new(1.0 / (next - ratio.re * chi), -chi));
        (chi, next) = (next, (2 * n + 3) as f64 / x * next - chi);
    }
    values
}

/// `ξₙ′(z)/ξₙ(z)`.
pub(super) fn xi_log_derivative(z: Complex64, order: usize) -> Complex64 {
    // The recurrence is on ξₙ₋₁/ξₙ.
    (0..order).fold(Complex64::I, |ratio, n| ((2 * n + 1) as f64 / z - ratio).inv()) - order as f64 / z
}
