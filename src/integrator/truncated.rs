//! Elements with a known error, for studying how that error destabilises the march.

use super::{Element, Exact, Integrator};
use crate::Result;
use crate::error::require;

/// The [`Exact`] elements, with every component truncated toward zero to a multiple of a given precision.
#[derive(Clone, Copy, Debug)]
pub struct Truncated {
    precision: f64,
}

impl Truncated {
    /// Truncates to multiples of `precision`, which must be positive and finite.
    pub fn new(precision: f64) -> Result<Self> {
        require!(
            precision.is_finite() && precision > 0.0,
            "the precision must be positive and finite, not {precision}"
        );
        Ok(Self { precision })
    }
}

impl Integrator for Truncated {
    fn elements(&self, voxel: [f64; 3], offsets: &[[usize; 3]], out: &mut [Element]) -> Result<()> {
        Exact.elements(voxel, offsets, out)?;
        for value in out.iter_mut().flat_map(|element| element.values.as_flattened_mut()) {
            // The remainder is exact, and unlike a quotient it cannot overflow.
            *value -= *value % self.precision;
        }
        Ok(())
    }
}
