//! The exact solution for a homogeneous sphere, in the usual notation: `m = √ε`, `x = ka`, and the Riccati–Bessel
//! functions `ψₙ = z jₙ`, `χₙ = −z yₙ` and `ξₙ = ψₙ − iχₙ`.

mod bessel;
mod pole;
mod sphere;
#[cfg(test)]
mod tests;

pub use pole::{MieMode, MiePole, mie_pole};
pub use sphere::{Efficiencies, MieSphere};
