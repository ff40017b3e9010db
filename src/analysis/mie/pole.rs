//! The resonances of a lossless sphere: complex roots of the Mie denominators.

use num_complex::Complex64;

use super::bessel::{psi_ratios, xi_log_derivative};
use crate::error::{Result, error, require};

/// The steps in `1/m` along which a root is followed.
const CONTINUATION_STEPS: usize = 256;

/// The two families of a sphere's modes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum MieMode {
    /// Transverse electric (TE): the mode radiates as a magnetic multipole.
    Magnetic,
    /// Transverse magnetic (TM): the mode radiates as an electric multipole.
    Electric,
}

/// A resonance of a sphere.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct MiePole {
    /// The real part of the background's wavenumber times the radius.
    pub ka: f64,
    /// The quality factor, `Re ka / (−2 Im ka)`.
    pub q: f64,
}

/// Finds a resonance of a lossless sphere whose `permittivity` is relative to the background.
///
/// `order` is 1 for a dipole, 2 for a quadrupole, and so on. `index` counts the internal resonances of that order from
/// 1, as they lie at infinite permittivity; each is followed from there to the permittivity given.
///
/// # Errors
/// Unless `permittivity` is above 1 and at most 10¹², and `order` and `index` are from 1 to 100; if the root is lost,
/// which can happen at low contrast; or if its Q overflows.
pub fn mie_pole(permittivity: f64, mode: MieMode, order: usize, index: usize) -> Result<MiePole> {
    require!(
        permittivity > 1.0 && permittivity <= 1e12,
        "permittivity is {permittivity:?}; give a value relative to the background, above 1 and at most 1e12"
    );
    require!((1..=100).contains(&order), "order is {order}; give 1 (a dipole) to 100");
    require!((1..=100).contains(&index), "index is {index}; give 1 (the lowest resonance) to 100");
    let name = format!("the {mode:?} mode of order {order} and index {index} at permittivity {permittivity}");

    // As m → ∞, z = m ka tends to a zero of ψₙ₋₁ (magnetic) or ψₙ (electric).
    let mut z = Complex64::from(near_psi_zero(if mode == MieMode::Magnetic { order - 1 } else { order }, index));
    let m = permittivity.sqrt();
    for step in 1..=CONTINUATION_STEPS {
        z = nearby_root(z, m * CONTINUATION_STEPS as f64 / step as f64, mode, order)
            .ok_or_else(|| error!(NotConverged, "no root was found for {name}; it needs a higher permittivity"))?;
    }
    let q = z.re / (-2.0 * z.im);
    require!(q > 0.0 && q < 1e290, NonFinite: "the Q of {name} overflows; lower the order or the permittivity");
    Ok(MiePole { ka: z.re / m, q })
}

/// The positive zero number `index` of `ψₙ`, to within 0.1.
fn near_psi_zero(order: usize, index: usize) -> f64 {
    // ψₙ₊₁/ψₙ turns negative at each zero of ψₙ. The first lies above n + 1, and sign changes are over 1 apart.
    let (mut z, mut was_positive, mut found) = (order as f64 + 1.0, true, 0);
    while found < index {
        z += 0.2;
        let positive = psi_ratios(z.into(), order)[order].re > 0.0;
        found += usize::from(was_positive && !positive);
        was_positive = positive;
    }
    z - 0.1
}

/// Newton's method on `D(z) = G(z/m)/m` (magnetic) or `1/D(z) = 1/(m G(z/m))` (electric), with `D = ψₙ′/ψₙ` and
/// `G = ξₙ′/ξₙ`. Neither form has a pole near its root.
fn nearby_root(start: Complex64, m: f64, mode: MieMode, order: usize) -> Option<Complex64> {
    let n = order as f64;
    // Both logarithmic derivatives obey this Riccati equation.
    let slope = |value: Complex64, at: Complex64| n * (n + 1.0) / (at * at) - 1.0 - value * value;
    let mut z = start;
    for _ in 0..50 {
        let x = z / m;
        let (d, g) = ((n + 1.0) / z - psi_ratios(z, order)[order], xi_log_derivative(x, order));
        let change = match mode {
            MieMode::Magnetic => (d - g / m) / (slope(d, z) - slope(g, x) / (m * m)),
            MieMode::Electric => (d.inv() - (m * g).inv()) / (slope(g, x) / (m * g).powi(2) - slope(d, z) / (d * d)),
        };
        z -= change;
        if !z.is_finite() || (z - start).norm() > 1.0 {
            return None;
        }
        // The imaginary part may be smaller by many orders, so it has its own test.
        if change.re.abs() <= 1e-12 * z.re && change.im.abs() <= 1e-10 * z.im.abs() + 1e-300 {
            return Some(z);
        }
    }
    None
}
