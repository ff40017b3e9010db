//! Physical constants in SI units.

/// The speed of light in vacuum, in m/s.
pub const C0: f64 = 299_792_458.0;

/// The permittivity of vacuum, in F/m.
pub const EPSILON0: f64 = 8.854_187_818_8e-12;
