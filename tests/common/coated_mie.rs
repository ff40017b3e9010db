//! The Mie series of a small coated sphere, written apart from the library's series.

use num_complex::Complex64;

/// Enough for size parameters up to about 2.
const ORDERS: usize = 12;

/// The value and the derivative of a Riccati–Bessel function.
type Wave = [Complex64; 2];

/// The extinction cross section over `πa²`, where `a` is the outer radius. `core` and `shell` are permittivities, and
/// `core_ka` and `ka` are the two radii times the background's wavenumber. A lossy shell must be no more than a few
/// skin depths in radius, or its two standing waves cancel.
pub fn coated_extinction(core: Complex64, shell: Complex64, core_ka: f64, ka: f64) -> f64 {
    let (core, shell) = (core.sqrt(), shell.sqrt());
    let mut sum = 0.0;
    for n in 1..=ORDERS {
        // Across a surface, u′/u is continuous once divided (electric) or multiplied (magnetic) by the index.
        for (inner_jump, outer_jump) in [(shell / core, shell.inv()), (core / shell, shell)] {
            let inside = psi(n, core * core_ka);
            let slope = inner_jump * inside[1] / inside[0];
            let mix = share(slope, psi(n, shell * core_ka), chi(n, shell * core_ka));
            let (regular, singular) = (psi(n, shell * ka), chi(n, shell * ka));
            let slope = outer_jump * (regular[1] - mix * singular[1]) / (regular[0] - mix * singular[0]);
            let (regular, singular) = (psi(n, ka.into()), chi(n, ka.into()));
            let outgoing = [0, 1].map(|k| regular[k] - Complex64::I * singular[k]);
            sum += (2 * n + 1) as f64 * share(slope, regular, outgoing).re;
        }
    }
    2.0 * sum / (ka * ka)
}

/// The `c` for which `first − c second` has the logarithmic derivative `slope`.
fn share(slope: Complex64, first: Wave, second: Wave) -> Complex64 {
    (slope * first[0] - first[1]) / (slope * second[0] - second[1])
}

/// `z jₙ(z)`, from its downward ratio and the Wronskian with `χₙ`.
fn psi(n: usize, z: Complex64) -> Wave {
    let start = n + 2 * z.norm() as usize + 30;
    let slope = (n + 1..=start).rev().fold(Complex64::ZERO, |slope, k| k as f64 / z - (slope + k as f64 / z).inv());
    let singular = chi(n, z);
    let value = (slope * singular[0] - singular[1]).inv();
    [value, slope * value]
}

/// `−z yₙ(z)`, by upward recurrence.
fn chi(n: usize, z: Complex64) -> Wave {
    let (below, value) =
        (0..n).fold((-z.sin(), z.cos()), |(below, value), k| (value, (2 * k + 1) as f64 / z * value - below));
    [value, below - n as f64 / z * value]
}
