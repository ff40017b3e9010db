//! A time-domain Maxwell solver for high-permittivity bodies.

mod convolution;
mod error;
mod grid;
mod machine;
mod progress;
mod units;

pub mod analysis;
pub mod integrator;

pub use error::{Error, ErrorKind, Result};
pub use num_complex::Complex64;
pub use units::{C0, EPSILON0};
