//! What is worked out from results, or to check them against.
//!
//! Time dependence is `exp(−iωt)`: a lossy permittivity has a positive imaginary part, and the Fourier transform is
//! `X(f) = ∫ x(t) exp(+i2πft) dt`.

mod fit;
mod mie;
mod series;
mod spectrum;

pub(crate) use fit::fit_above_noise;
pub use fit::{Resonance, ResonanceFit, fit_resonances};
pub use mie::{Efficiencies, MieMode, MiePole, MieSphere, mie_pole};
pub use spectrum::windowed_spectrum;
