//! Vectors of complex amplitudes, with time as `exp(−iωt)`.

use num_complex::Complex64;

use crate::grid::axes;

pub(crate) type Phasor = [Complex64; 3];

pub(crate) const ZERO: Phasor = [Complex64::ZERO; 3];

pub(crate) fn from_real(vector: [f64; 3]) -> Phasor {
    vector.map(Complex64::from)
}

/// Conjugates neither vector.
pub(crate) fn dot(a: Phasor, b: Phasor) -> Complex64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

pub(crate) fn cross(a: Phasor, b: Phasor) -> Phasor {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

pub(crate) fn add(a: Phasor, b: Phasor) -> Phasor {
    axes(|i| a[i] + b[i])
}

pub(crate) fn scale(a: Phasor, factor: impl Into<Complex64>) -> Phasor {
    let factor = factor.into();
    a.map(|value| value * factor)
}

pub(crate) fn conjugate(a: Phasor) -> Phasor {
    a.map(|value| value.conj())
}

pub(crate) fn norm_sqr(a: Phasor) -> f64 {
    a.iter().map(Complex64::norm_sqr).sum()
}
