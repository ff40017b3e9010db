//! Matrix-element integrators of the `galerkin` scheme.

mod corner;
mod elementary;
mod exact;
#[cfg(test)]
mod tests;
mod truncated;
mod wide;

pub use exact::Exact;
pub use truncated::Truncated;

use crate::Result;

/// The interaction `S_k(d)` of two voxels at one offset `d`, for consecutive delays `k`. Other delays are zero.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Element {
    /// The delay, in steps, of `values[0]`.
    pub first_delay: usize,
    /// One symmetric tensor per delay, in the order xx, yy, zz, xy, xz, yz.
    pub values: Vec<[f64; 6]>,
}

/// Computes the elements `S_k(d)`: the mean over one voxel of `∇×∇×∫ T(k − R)/(4πR) dV'` from another.
pub trait Integrator: Send + Sync {
    /// Fills `out[i]`, which arrives empty, for `offsets[i]`.
    ///
    /// `voxel` holds the voxel's sides in units of `cΔt`. Offsets count voxels and lie in the first octant. The solver
    /// mirrors them, and permutes them where voxel sides are equal.
    fn elements(&self, voxel: [f64; 3], offsets: &[[usize; 3]], out: &mut [Element]) -> Result<()>;

    /// Whether worker threads may call [`Self::elements`]. If not, only the thread that called the solver does.
    fn is_thread_safe(&self) -> bool {
        true
    }
}

impl Integrator for Box<dyn Integrator> {
    fn elements(&self, voxel: [f64; 3], offsets: &[[usize; 3]], out: &mut [Element]) -> Result<()> {
        (**self).elements(voxel, offsets, out)
    }

    fn is_thread_safe(&self) -> bool {
        (**self).is_thread_safe()
    }
}

/// The delays at which two voxels can interact: `R_min − 1 < k < R_max + 2`, the support of `T(k − R)`.
pub(crate) fn causal_delays(voxel: [f64; 3], offset: [usize; 3]) -> std::ops::Range<usize> {
    let distance =
        |shift: f64| (0..3).map(|a| ((offset[a] as f64 + shift).max(0.0) * voxel[a]).powi(2)).sum::<f64>().sqrt();
    distance(-1.0).floor() as usize..distance(1.0).ceil() as usize + 2
}

/// Refuses an element at a delay that is not causal, unless it is mere rounding.
pub(crate) fn check_silent(offset: [usize; 3], delay: usize, tensor: &[f64; 6]) -> Result<()> {
    crate::error::require!(
        tensor.iter().all(|value| value.abs() <= 1e-13),
        Plugin: "the integrator gave {tensor:?} at offset {offset:?} and delay {delay}, which is not causal: no wave \
            links these voxels at that delay"
    );
    Ok(())
}
