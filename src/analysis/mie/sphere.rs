//! Scattering of a plane wave by a sphere.

use num_complex::Complex64;

use super::bessel::{psi_ratios, scaled_psi1, xi};
use crate::error::{Result, require};

/// The Mie series of a homogeneous sphere centred on the origin and lit by `E = x̂ exp(ikz)`.
///
/// ```
/// use motjvie::{Complex64, analysis::MieSphere};
///
/// let efficiencies = MieSphere::new(Complex64::new(12.0, 0.5), 0.8)?.efficiencies();
/// assert!(efficiencies.extinction > efficiencies.scattering);
/// # Ok::<(), motjvie::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct MieSphere {
    ka: f64,
    /// `m ka`.
    inner_ka: Complex64,
    /// `ψₙ₊₁/ψₙ` at `m ka`, from order 0.
    surface_ratios: Vec<Complex64>,
    /// From order 1.
    multipoles: Vec<Multipole>,
}

/// Cross sections divided by `πa²`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Efficiencies {
    /// The power taken from the incident wave: scattering plus absorption.
    pub extinction: f64,
    /// The power scattered in all directions.
    pub scattering: f64,
    /// The power lost in the sphere.
    pub absorption: f64,
    /// The monostatic radar cross section.
    pub backscatter: f64,
}

#[derive(Clone, Debug)]
struct Multipole {
    order: f64,
    electric: Response,
    magnetic: Response,
}

#[derive(Clone, Debug)]
struct Response {
    /// `aₙ` or `bₙ`.
    scattered: Complex64,
    /// `dₙ ψₙ(mx)` or `cₙ ψₙ(mx)/m`.
    internal: Complex64,
    /// `Re aₙ − |aₙ|²`, or the same of `bₙ`, free of cancellation.
    absorbed: f64,
}

impl Response {
    /// Both kinds of coefficient have the form `(gψₙ + ψₙ₊₁)/(gξₙ + ξₙ₊₁)`.
    fn new(g: Complex64, xi: Complex64, next_xi: Complex64) -> Self {
        let inverse = (g * xi + next_xi).inv();
        Self {
            scattered: (g * xi.re + next_xi.re) * inverse,
            internal: -Complex64::I * inverse,
            absorbed: -g.im * inverse.norm_sqr(),
        }
    }
}

impl MieSphere {
    /// Prepares the series, for a `permittivity` relative to the background and the product `ka` of the background's
    /// wavenumber and the radius.
    ///
    /// # Errors
    /// Unless `ka` is from 10⁻⁹ to 10⁴, `|permittivity|` is from 10⁻¹² to 10¹⁸ with no negative imaginary part, and
    /// `|√permittivity ka|` is at most 10⁶.
    pub fn new(permittivity: Complex64, ka: f64) -> Result<Self> {
        require!((1e-9..=1e4).contains(&ka), "ka is {ka:?}; give wavenumber times radius, from 1e-9 to 1e4");
        require!(
            (1e-12..=1e18).contains(&permittivity.norm()),
            "permittivity is {permittivity:e}; give a relative permittivity of magnitude 1e-12 to 1e18"
        );
        require!(
            permittivity.im >= 0.0,
            "permittivity is {permittivity}, which has gain; with exp(-iωt), give loss a positive imaginary part"
        );
        // A negative zero would select the other root for a lossless metal.
        let m = Complex64::new(permittivity.re, permittivity.im.abs()).sqrt();
        let inner_ka = m * ka;
        require!(
            inner_ka.norm() <= 1e6,
            "permittivity {permittivity:e} and ka {ka} give |√permittivity ka| over 1e6; reduce either"
        );
        // Longer than cross sections need, because the field at the surface converges half as fast.
        let last = (ka + 11.0 * ka.cbrt()) as usize + 4;
        let surface_ratios = psi_ratios(inner_ka, last);
        let xi = xi(ka, last + 1);
        let multipoles = (1..=last)
            .map(|n| {
                let electric = (n + 1) as f64 / ka * (1.0 - permittivity) / permittivity - surface_ratios[n] / m;
                Multipole {
                    order: n as f64,
                    electric: Response::new(electric, xi[n], xi[n + 1]),
                    magnetic: Response::new(-m * surface_ratios[n], xi[n], xi[n + 1]),
                }
            })
            .collect();
        Ok(Self { ka, inner_ka, surface_ratios, multipoles })
    }

    /// The cross sections divided by `πa²`.
    pub fn efficiencies(&self) -> Efficiencies {
        let (mut scattering, mut absorption) = (0.0, 0.0);
        for Multipole { order, electric, magnetic } in &self.multipoles {
            let weight = 2.0 * (2.0 * order + 1.0) / self.ka.powi(2);
            scattering += weight * (electric.scattered.norm_sqr() + magnetic.scattered.norm_sqr());
            absorption += weight * (electric.absorbed + magnetic.absorbed);
        }
        let backscatter = self.radar_cross_section(&Bearing::of([0.0, 0.0, -1.0]));
        Efficiencies { extinction: scattering + absorption, scattering, absorption, backscatter }
    }

    /// The radar cross section divided by `πa²`, of both polarisations together, towards a `direction` of any length.
    ///
    /// # Errors
    /// If `direction` is zero or not finite.
    pub fn bistatic(&self, direction: [f64; 3]) -> Result<f64> {
        require!(
            direction.iter().all(|part| part.is_finite()) && direction != [0.0; 3],
            "direction is {direction:?}; give a finite vector that is not zero"
        );
        let largest = direction.iter().fold(0.0, |largest, part| part.abs().max(largest));
        Ok(self.radar_cross_section(&Bearing::of(direction.map(|part| part / largest))))
    }

    /// The electric field at a `point` given in radii. On the surface it is the limit from inside.
    ///
    /// # Errors
    /// If `point` is outside the sphere or not finite.
    pub fn internal_field(&self, point: [f64; 3]) -> Result<[Complex64; 3]> {
        let radius = point.iter().map(|part| part * part).sum::<f64>().sqrt();
        require!(radius <= 1.0 + 1e-12, "point is {point:?}; give a point inside the sphere, in units of its radius");
        // The terms are 0/0 at the centre, and equal their limit to rounding this close to it.
        let rho = self.inner_ka * radius.clamp(1e-30, 1.0);
        let ratios = psi_ratios(rho, self.multipoles.len());
        let bearing = Bearing::of(point);
        let m = self.inner_ka / self.ka;

        // E = Σ iⁿ (2n+1)/(n(n+1)) (cₙ M_o1n − i dₙ N_e1n), with radial = iⁿ ψₙ(ρ)/(ρ ψₙ(mx)).
        let mut radial = Complex64::I * scaled_psi1(rho, ratios[0]) / rho * (rho.im - self.inner_ka.im).exp()
            / scaled_psi1(self.inner_ka, self.surface_ratios[0]);
        let [mut outward, mut polar, mut azimuthal] = [Complex64::ZERO; 3];
        for (index, (multipole, (pi, tau))) in self.multipoles.iter().zip(bearing.angular_functions()).enumerate() {
            let (n, ratio) = (multipole.order, ratios[index + 1]);
            let weight = radial * (2.0 * n + 1.0) / (n * (n + 1.0));
            let magnetic = weight * m * multipole.magnetic.internal;
            let electric = -Complex64::I * weight * multipole.electric.internal;
            let log_derivative = (n + 1.0) / rho - ratio;
            outward += electric * n * (n + 1.0) * pi / rho;
            polar += magnetic * pi + electric * log_derivative * tau;
            azimuthal += magnetic * tau + electric * log_derivative * pi;
            radial *= Complex64::I * ratio / self.surface_ratios[index + 1];
        }
        let Bearing { sin_theta, cos_theta, sin_phi, cos_phi } = bearing;
        let (outward, polar, azimuthal) = (outward * cos_phi * sin_theta, polar * cos_phi, -azimuthal * sin_phi);
        let off_axis = outward * sin_theta + polar * cos_theta;
        Ok([
            off_axis * cos_phi - azimuthal * sin_phi,
            off_axis * sin_phi + azimuthal * cos_phi,
            outward * cos_theta - polar * sin_theta,
        ])
    }

    /// `4 (|S₂ cos φ|² + |S₁ sin φ|²)/x²`.
    fn radar_cross_section(&self, bearing: &Bearing) -> f64 {
        let [mut s1, mut s2] = [Complex64::ZERO; 2];
        for (multipole, (pi, tau)) in self.multipoles.iter().zip(bearing.angular_functions()) {
            let (n, a, b) = (multipole.order, multipole.electric.scattered, multipole.magnetic.scattered);
            let weight = (2.0 * n + 1.0) / (n * (n + 1.0));
            s1 += weight * (a * pi + b * tau);
            s2 += weight * (a * tau + b * pi);
        }
        4.0 * ((s2 * bearing.cos_phi).norm_sqr() + (s1 * bearing.sin_phi).norm_sqr()) / self.ka.powi(2)
    }
}

/// The spherical angles of a vector; on the axis, where they are not unique, any consistent choice.
struct Bearing {
    sin_theta: f64,
    cos_theta: f64,
    sin_phi: f64,
    cos_phi: f64,
}

impl Bearing {
    fn of([x, y, z]: [f64; 3]) -> Self {
        let (sin_theta, cos_theta) = x.hypot(y).atan2(z).sin_cos();
        let (sin_phi, cos_phi) = y.atan2(x).sin_cos();
        Self { sin_theta, cos_theta, sin_phi, cos_phi }
    }

    /// `πₙ = Pₙ¹/sin θ` and `τₙ = dPₙ¹/dθ`, from order 1.
    fn angular_functions(&self) -> impl Iterator<Item = (f64, f64)> {
        (1..).map(f64::from).scan((0.0, 1.0), |state, n| {
            let (previous, pi) = *state;
            *state = (pi, ((2.0 * n + 1.0) * self.cos_theta * pi - (n + 1.0) * previous) / n);
            Some((pi, n * self.cos_theta * pi - (n + 1.0) * previous))
        })
    }
}
