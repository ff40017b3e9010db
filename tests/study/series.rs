//! The Mie series with all its fields, after Bohren and Huffman, written apart from the library's series.

use num_complex::Complex64;

/// Enough for a dipole a fifth of a radius from the surface.
const ORDERS: usize = 40;

/// A spherical Bessel function `z(ρ)`, and `(ρ z)′/ρ`.
type Wave = [Complex64; 2];

/// By its power series, which serves up to `|ρ|` of about 12.
fn regular(n: usize, rho: Complex64) -> Wave {
    let mut term: Complex64 = (1..=n).map(|k| rho / (2 * k + 1) as f64).product();
    let mut sums = [Complex64::ZERO; 2];
    for m in 0..50 {
        sums = [sums[0] + term, sums[1] + term * (n + 2 * m + 1) as f64 / rho];
        term *= -rho * rho / ((2 * m + 2) * (2 * (n + m) + 3)) as f64;
    }
    sums
}

fn outgoing(n: usize, rho: Complex64) -> Wave {
    let first = (Complex64::I * rho).exp() / rho;
    let step = |(below, value), k| (value, (2 * k + 1) as f64 / rho * value - below);
    let (below, value) = (0..n).fold((first, -Complex64::I * first), step);
    [value, below - n as f64 / rho * value]
}

/// A sphere at the origin. Lengths are in units of one over the background's wavenumber.
pub struct Series {
    index: Complex64,
    radius: f64,
    /// `[a, b, c, d]` from order 1.
    orders: Vec<[Complex64; 4]>,
}

impl Series {
    pub fn new(permittivity: Complex64, radius: f64) -> Self {
        let m = permittivity.sqrt();
        let coefficients = |n: usize| {
            let ([j, dj], [h, dh], [i, di]) =
                (regular(n, radius.into()), outgoing(n, radius.into()), regular(n, m * radius));
            let (electric, magnetic, wronskian) = (m * i * dh - h * di, i * dh - m * h * di, j * dh - h * dj);
            [
                (m * i * dj - j * di) / electric,
                (i * dj - m * j * di) / magnetic,
                wronskian / magnetic,
                wronskian / electric,
            ]
        };
        Self { index: m, radius, orders: (1..=ORDERS).map(coefficients).collect() }
    }

    /// The scattering cross sections of the electric and the magnetic multipole of an order.
    pub fn multipoles(&self, n: usize) -> [f64; 2] {
        [0, 1].map(|kind| std::f64::consts::TAU * (2 * n + 1) as f64 * self.orders[n - 1][kind].norm_sqr())
    }

    /// The Purcell factors of a radial and of a tangential dipole at a distance from the centre.
    pub fn purcell_factors(&self, distance: f64, is_electric: bool) -> [f64; 2] {
        (1..).zip(&self.orders).fold([1.0; 2], |[radial, tangential], (n, &[a, b, ..])| {
            let ((own, other), [h, dh]) = (if is_electric { (a, b) } else { (b, a) }, outgoing(n, distance.into()));
            [
                radial - 1.5 * ((2 * n + 1) * n * (n + 1)) as f64 * (own * h * h).re / distance.powi(2),
                tangential - 0.75 * (2 * n + 1) as f64 * (own * dh * dh + other * h * h).re,
            ]
        })
    }

    /// The total E and ZH in the wave `E = x̂ exp(iz)`, anywhere but at the centre.
    pub fn fields(&self, [x, y, z]: [f64; 3]) -> [[Complex64; 3]; 2] {
        let (r, i) = (x.hypot(y).hypot(z), Complex64::I);
        let ((sine, cosine), (sin, cos)) = (x.hypot(y).atan2(z).sin_cos(), y.atan2(x).sin_cos());
        let is_inside = r <= self.radius;
        let m = if is_inside { self.index } else { Complex64::ONE };
        let (mut sums, mut below, mut pi) = ([[Complex64::ZERO; 3]; 2], 0.0, 1.0);
        for (order, &[a, b, c, d]) in (1..).zip(&self.orders) {
            let (n, rho) = (order as f64, m * r);
            let tau = n * cosine * pi - (n + 1.0) * below;
            let ([value, slope], te, tm) =
                if is_inside { (regular(order, rho), c, d) } else { (outgoing(order, rho), -b, -a) };
            let weight = i.powi(order as i32) * (2.0 * n + 1.0) / (n * (n + 1.0));
            for (sum, (curling, bending)) in sums.iter_mut().zip([(te, -i * tm), (m * tm, -i * m * te)]) {
                sum[0] += weight * bending * n * (n + 1.0) * sine * pi * value / rho;
                sum[1] += weight * (curling * pi * value + bending * tau * slope);
                sum[2] += weight * (curling * tau * value + bending * pi * slope);
            }
            (below, pi) = (pi, ((2.0 * n + 1.0) * cosine * pi - (n + 1.0) * below) / n);
        }
        [0, 1].map(|kind| {
            let ([outward, polar, around], [even, odd]) = (sums[kind], [[cos, -sin], [sin, cos]][kind]);
            let (off_axis, around) = (even * (outward * sine + polar * cosine), odd * around);
            let mut field = [
                off_axis * cos - around * sin,
                off_axis * sin + around * cos,
                even * (outward * cosine - polar * sine),
            ];
            field[kind] += if is_inside { Complex64::ZERO } else { Complex64::cis(z) };
            field
        })
    }
}
