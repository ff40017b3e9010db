//! The field of a circular loop with a uniform current. Lengths are in units of its radius.

use std::f64::consts::PI;

use num_complex::Complex64;

use crate::excitation::source::cylindrical;
use crate::grid::{axes, norm};
use crate::phasor::{self, Phasor, from_real};
use crate::quadrature::gauss_legendre;

/// Gauss points on each panel of the wire.
const ORDER: usize = 8;
/// A point that is nearer to the wire than about `2^−HALVINGS` lies on it.
const HALVINGS: usize = 32;

/// `1 − cos φ` and the weight of each point.
type Panel = [(f64, f64); ORDER];

/// A quadrature over the half of the wire from `φ = 0`, which is nearest to the field's point, to `π`.
#[derive(Clone, Default)]
pub(crate) struct Rule {
    ka: f64,
    /// All equal panels but the first.
    outer: Vec<Panel>,
    /// The first panel halved again and again: each time the whole of what is left, and its far half.
    inner: Vec<[Panel; 2]>,
}

impl Rule {
    pub(crate) fn new(ka: f64) -> Self {
        let nodes: Vec<_> = gauss_legendre(ORDER).collect();
        let panel = |from: f64, to: f64| -> Panel {
            let half = 0.5 * (to - from);
            std::array::from_fn(|i| (2.0 * (0.5 * (from + half * (1.0 + nodes[i].0))).sin().powi(2), half * nodes[i].1))
        };
        let count = 2 + ka as usize;
        let width = PI / count as f64;
        let ends = (0..=HALVINGS as i32).map(|level| width * 0.5f64.powi(level));
        Self {
            ka,
            outer: (1..count).map(|i| panel(i as f64 * width, (i + 1) as f64 * width)).collect(),
            inner: ends.map(|end| [panel(0.0, end), panel(0.5 * end, end)]).collect(),
        }
    }

    /// For a point `rho` from the axis and `gap` from the wire. There are none for a point on the wire.
    pub(crate) fn nodes(&self, rho: f64, gap: f64) -> impl Iterator<Item = &(f64, f64)> {
        // The integrand is singular near φ = ±i gap/√ρ, and no panel is longer than its distance from there.
        let width = PI / (self.outer.len() + 1) as f64;
        let halvings = (width * rho.sqrt() / gap).log2().ceil().max(0.0) as usize;
        let panels = self.inner.get(halvings).into_iter().flat_map(move |[nearest, _]| {
            self.inner[..halvings].iter().map(|[_, far]| far).chain([nearest]).chain(&self.outer)
        });
        panels.flatten()
    }

    /// `E/Z = ika ∮ g dl` and `H = ∮ ∇g × dl` of a unit current, with `g = e^{ikaR}/(4πR)`.
    pub(super) fn field(&self, offset: [f64; 3], normal: [f64; 3]) -> [Phasor; 2] {
        let (height, across) = cylindrical(offset, [0.0; 3], normal);
        let rho = norm(across);
        let gap = height.hypot(rho - 1.0);
        let [mut potential, mut outward, mut axial] = [Complex64::ZERO; 3];
        for (versine, weight) in self.nodes(rho, gap) {
            let distance = (gap * gap + 2.0 * rho * versine).sqrt();
            let g = Complex64::cis(self.ka * distance) * (weight / (2.0 * PI * distance));
            let pull = g * Complex64::new(1.0, -self.ka * distance) / (distance * distance);
            potential += g * (1.0 - versine);
            outward += pull * (height * (1.0 - versine));
            axial += pull * (1.0 - rho + rho * versine);
        }
        let radial = across.map(|x| if rho > 0.0 { x / rho } else { 0.0 });
        let around = phasor::cross(from_real(normal), from_real(radial));
        [phasor::scale(around, Complex64::I * self.ka * potential), axes(|a| outward * radial[a] + axial * normal[a])]
    }
}

/// The radiated power over `Z|I|²`: `(π/4) (ka)² ∫ J₁²(ka sin θ) d cos θ`.
pub(super) fn power(ka: f64) -> f64 {
    let count = 12 + (1.5 * ka) as usize;
    let bessel = |x: f64| {
        let angles = (1..count).map(|i| (PI * i as f64 / count as f64).sin_cos());
        x / count as f64 * angles.map(|(sin, cos)| sin * sin * (x * cos).cos()).sum::<f64>()
    };
    let terms = gauss_legendre(count).map(|(cos, weight)| weight * bessel(ka * (1.0 - cos * cos).sqrt()).powi(2));
    0.25 * PI * ka * ka * terms.sum::<f64>()
}
