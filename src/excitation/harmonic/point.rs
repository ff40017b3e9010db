//! The fields of point dipoles, at a real place or, for a beam, at a complex one. Lengths are in units of `1/k`.

use std::f64::consts::PI;

use num_complex::Complex64;

use crate::excitation::source::cylindrical;
use crate::grid::{axes, dot, norm};
use crate::phasor::{self, Phasor, ZERO, from_real};

/// `zₙ(x)/xⁿ` for n = 0, 1, 2, from `x z₀` and its derivative, for any kind `z` of spherical Bessel function.
fn radial(x: Complex64, wave: Complex64, slope: Complex64) -> [Complex64; 3] {
    let inverse = x.inv();
    let (first, square) = (wave * inverse, inverse * inverse);
    let second = (first - slope) * square;
    [first, second, (3.0 * second - first) * square]
}

/// `jₙ(x)/xⁿ` for `|x| < 1`, where the closed forms cancel.
fn series(square: Complex64) -> [Complex64; 3] {
    axes(|n| {
        let factor = |m: usize| (2 * m * (2 * (m + n) + 1)) as f64;
        (1..10).rev().fold(Complex64::ONE, |sum, m| 1.0 - sum * square / factor(m)) / [1.0, 3.0, 15.0][n]
    })
}

/// `E = (1 + ∇∇)ψ p + i∇ψ × m` and `ZH = (1 + ∇∇)ψ m − i∇ψ × p`, for `ψ = z₀(|r|)`.
fn fields(r: Phasor, [z0, z1, z2]: [Complex64; 3], [p, m]: [Phasor; 2]) -> [Phasor; 2] {
    [(p, m, -Complex64::I), (m, p, Complex64::I)].map(|(own, other, unit)| {
        let (along, curl, turn) = (z2 * phasor::dot(r, own), phasor::cross(r, other), unit * z1);
        axes(|a| (z0 - z1) * own[a] + along * r[a] + turn * curl[a])
    })
}

/// [`radial`] for `ψ = e^{ix}/(4πx)`, and 0 at the dipole itself.
#[inline]
fn outgoing(x: f64) -> [Complex64; 3] {
    if x < 1e-12 {
        return ZERO;
    }
    let wave = Complex64::cis(x) / (4.0 * PI);
    let mut values = radial(x.into(), wave, Complex64::I * wave);
    if x < 0.1 {
        // The imaginary part carries the power, and is far smaller than the real one.
        values.iter_mut().zip(series((x * x).into())).for_each(|(value, regular)| value.im = regular.re / (4.0 * PI));
    }
    values
}

/// Of the moments `[p/ε, Zm]`.
pub(super) fn dipole(offset: [f64; 3], moments: [Phasor; 2]) -> [Phasor; 2] {
    fields(from_real(offset), outgoing(norm(offset)), moments)
}

/// One component of the E of `p/ε` alone.
pub(super) fn electric_along(r: [f64; 3], p: Phasor, axis: usize) -> Complex64 {
    let [z0, z1, z2] = outgoing(norm(r));
    (z0 - z1) * p[axis] + z2 * r[axis] * (r[0] * p[0] + r[1] * p[1] + r[2] * p[2])
}

/// Crossed electric and magnetic dipoles at the imaginary distance `range`, the Rayleigh range, along the beam.
///
/// `ψ = j₀` has no singularity. The field is a sum of plane waves with the weights `(1 + cos θ) exp(range · cos θ)`.
pub(super) fn beam(offset: [f64; 3], direction: [f64; 3], polarization: Phasor, range: f64) -> [Phasor; 2] {
    let (height, across) = cylindrical(offset, [0.0; 3], direction);
    let (along, across_squared) = (Complex64::new(height, -range), dot(across, across));
    let root = (along * along + across_squared).sqrt();
    let x = if (root * along.conj()).re < 0.0 { -root } else { root };
    let values = if x.norm_sqr() < 1.0 {
        series(x * x).map(|value| value * (-range).exp())
    } else {
        // ix − range, without the cancellation that a wide beam would suffer.
        let exponent = Complex64::I * (height + across_squared / (x + along));
        let (forward, backward) = (exponent.exp(), (-exponent - 2.0 * range).exp());
        radial(x, (forward - backward) * Complex64::new(0.0, -0.5), 0.5 * (forward + backward))
    };
    let moments = [polarization, phasor::cross(from_real(direction), polarization)];
    fields(axes(|a| across[a] + along * direction[a]), values, moments)
}
