//! The closed form of the integrals over the region beyond one lattice corner.
//!
//! For the corner (x, y, z) at distance R₀, with ramps that vanish at the anchors (X, Y, Z), and `g = (τ − R)₊²/R`:
//!
//! ```text
//! f_z = ∬ (x' − X)(y' − Y) g dx' dy'   over x' > x, y' > y in the plane z
//! Φ^xx = −f_y − f_z,      Φ^xy = ∭ (z' − Z) g dV'   over x' > x, y' > y, z' > z
//! ```
//!
//! Each is `∫ (τ − R)² w(R) dR` from R₀ to τ. The radial weight `w` is a quadratic in R plus one term for each of the
//! three lattice lines through the corner. So for τ > R₀, Φ is a quintic in τ ([`corner_polynomials`]) plus the line
//! terms' antiderivatives at R = τ ([`line_terms`]), which are at most linear in the anchor along their line.

use super::elementary::Elementary;
use super::wide::{LANES, Lanes, Wide, lanes};

/// Positions along one axis, one per lane.
#[derive(Clone, Copy)]
pub(super) struct Position<const N: usize> {
    /// Where the region begins.
    pub start: Wide<N>,
    /// Where the ramp vanishes.
    pub anchor: Wide<N>,
}

/// The coefficients of τ⁰ to τ⁵, each a tensor in the first six lanes.
pub(super) type Quintic<const N: usize> = [Wide<N>; 6];

/// For a line along r, with p and q the next axes in cyclic order: the tensor indices of pp, qq, rr, pq, pr and qr.
pub(super) const COMPONENTS: [[usize; 6]; 3] = [[1, 2, 0, 5, 3, 4], [2, 0, 1, 4, 5, 3], [0, 1, 2, 3, 4, 5]];

/// The antiderivatives `∫ Rⁿ w dR`, n = 0, 1, 2, of a line's share of `w`, in the order of [`COMPONENTS`].
///
/// The line lies at (p, q), and `s = √(R² − p² − q²)`. The first four components still lack the anchor as a factor.
#[inline(always)]
fn line_moments<const N: usize>(
    math: &Elementary<N>,
    across: [Position<N>; 2],
    r: Wide<N>,
    s: Wide<N>,
) -> [[Wide<N>; 6]; 3] {
    let inverse = &math.reciprocal;
    let squares = [across[0].start * across[0].start, across[1].start * across[1].start];
    let rho2 = squares[0] + squares[1];
    let mut power = [r; 6];
    for n in 2..6 {
        power[n] = power[n - 1] * r;
    }

    // m[n] = ∫ Rⁿ/s dR. At the origin the logarithm is only ever multiplied by zero.
    let radius = r.value();
    let mut m = [s; 5];
    m[0] = math.ln(r + s + Wide::new(lanes!(i => f64::from(radius[i] == 0.0))));
    m[2] = (r * s + rho2 * m[0]).scale(0.5);
    m[3] = (power[2] + rho2.scale(2.0)) * s * inverse[3];
    m[4] = (power[3] * s + rho2 * m[2] * [3.0; LANES]).scale(0.25);

    // With p and q in either order: b[n] = ∫ Rⁿ atan(s/p) dR, and c[n] sums ∫ Rⁿ⁺¹ atan(qs/(pR)) dR over both.
    let mut b = [[Wide::ZERO; 5]; 2];
    let mut c = [Wide::ZERO; 3];
    for side in 0..2 {
        let (p, q, q2) = (across[side].start, across[1 - side].start, squares[1 - side]);
        // At p = 0 the angles take their limits: π/2, except that the second is π/4 if q = 0 too.
        let (p_value, q_value) = (p.value(), q.value());
        let on_plane = lanes!(i => f64::from(p_value[i] == 0.0));
        let on_axis = lanes!(i => on_plane[i] * f64::from(q_value[i] == 0.0));
        let first = math.atan2(s + Wide::new(on_plane), p);
        let second = math.atan2(q * s + Wide::new(on_plane), p * r + Wide::new(on_axis));

        // k[n] = p ∫ Rⁿ/((R² − q²) s) dR, for n ≥ 1.
        let mut k = [first; 7];
        k[2] = p * m[0] + q * second;
        for n in 3..7 {
            k[n] = p * m[n - 2] + q2 * k[n - 2];
        }
        for n in 0..5 {
            b[side][n] = (power[n + 1] * first - k[n + 2]) * inverse[n + 1];
        }
        for n in 0..3 {
            c[n] = c[n] + power[n + 2] * second - q * k[n + 2];
        }
    }

    let mut moments = [[Wide::ZERO; 6]; 3];
    for (n, moment) in moments.iter_mut().enumerate() {
        let chord = m[n + 2] - rho2 * m[n];
        let volume = c[n] * inverse[n + 2] - across[0].start * b[1][n] - across[1].start * b[0][n];
        for side in 0..2 {
            let (p, b) = (across[side], &b[side]);
            moment[side] = chord - p.anchor * b[n];
            moment[4 + side] =
                (b[n + 2] - squares[1 - side] * b[n] - p.start * chord).scale(0.5) - across[1 - side].anchor * volume;
        }
        moment[2] = moment[0] + moment[1];
        moment[3] = -volume;
    }
    moments
}

/// The share of Φ of one line per lane, at the τ given for it. Lines run along `axis`, and τ must reach them.
///
/// Returns a tensor per line, whose first four [`COMPONENTS`] still lack the anchor as a factor.
#[inline(always)]
pub(super) fn line_terms<const N: usize>(
    math: &Elementary<N>,
    axis: [usize; LANES],
    across: [Position<N>; 2],
    tau: Lanes,
) -> [Wide<N>; LANES] {
    let [p, q] = [across[0].start, across[1].start];
    let r = Wide::new(tau);
    let moments = line_moments(math, across, r, (r * tau - p * p - q * q).sqrt());
    let mut tensors = [Wide::ZERO; LANES];
    for component in 0..6 {
        let term = (moments[0][component] * tau - moments[1][component].scale(2.0)) * tau + moments[2][component];
        for (lane, tensor) in tensors.iter_mut().enumerate() {
            tensor.set_lane(COMPONENTS[axis[lane]][component], &term.lane(lane));
        }
    }
    tensors
}

/// The polynomial part of Φ, for one corner per lane.
#[inline(always)]
pub(super) fn corner_polynomials<const N: usize>(math: &Elementary<N>, at: [Position<N>; 3]) -> [Quintic<N>; LANES] {
    let (inverse, half_pi) = (&math.reciprocal, math.pi.scale(0.5));
    let r2 = at[0].start * at[0].start + at[1].start * at[1].start + at[2].start * at[2].start;
    let r = r2.sqrt();
    // powers[n] = ∫ Rⁿ dR at R₀.
    let (mut powers, mut power) = ([r; 5], r);
    for n in 1..5 {
        power = power * r;
        powers[n] = power * inverse[n + 1];
    }

    // Per component: the moments of w at R₀, and the coefficients of 1, R and R² in its quadratic part.
    let mut moments = [[Wide::ZERO; 3]; 6];
    let mut quadratic = [[Wide::ZERO, Wide::ZERO, Wide::splat(-1.0)]; 6];
    for (axis, components) in COMPONENTS.iter().enumerate() {
        let (p, q, along) = (at[(axis + 1) % 3], at[(axis + 2) % 3], at[axis]);
        let line = line_moments(math, [p, q], r, along.start);
        for (slot, &component) in components.iter().enumerate() {
            for (moment, line) in moments[component].iter_mut().zip(&line) {
                *moment = *moment + if slot < 4 { line[slot] * along.anchor } else { line[slot] };
            }
        }
        let plane = p.anchor * p.start + q.anchor * q.start - p.anchor * q.anchor * half_pi - r2.scale(0.5);
        for &component in &components[..2] {
            quadratic[component][0] = quadratic[component][0] - plane;
        }
        let wedge = (along.start * along.start).scale(0.5) - along.anchor * (p.start + q.start + along.start);
        quadratic[components[3]] = [p.start * q.start + wedge * half_pi, along.anchor * math.pi, half_pi.scale(-0.5)];
    }

    let mut quintics = [[Wide::ZERO; 6]; LANES];
    for (component, (m, w)) in moments.iter_mut().zip(&quadratic).enumerate() {
        for n in 0..3 {
            m[n] = m[n] + w[0] * powers[n] + w[1] * powers[n + 1] + w[2] * powers[n + 2];
        }
        let coefficients = [-m[2], m[1].scale(2.0), -m[0], w[0] * inverse[3], w[1] * inverse[12], w[2] * inverse[30]];
        for (lane, quintic) in quintics.iter_mut().enumerate() {
            for (target, coefficient) in quintic.iter_mut().zip(&coefficients) {
                target.set_lane(component, &coefficient.lane(lane));
            }
        }
    }
    quintics
}
