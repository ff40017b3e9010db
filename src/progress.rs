//! Progress reports, through which a host can also stop a long call.

use std::sync::Arc;

use crate::error::{Result, require};

/// The part of the work that a progress report is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stage {
    /// Laying the bodies on the grid.
    Voxels,
    /// Computing matrix elements.
    Elements,
    /// Transforming the kernel.
    Spectra,
    /// Stepping.
    March,
    /// Iterating for the stability analysis.
    Analysis,
    /// Solving a study's grids.
    Study,
}

/// A callback, or none.
#[derive(Clone, Default)]
pub(crate) struct Progress(Option<Arc<dyn Fn(Stage, f64) -> bool + Send + Sync>>);

impl Progress {
    pub(crate) fn new(callback: impl Fn(Stage, f64) -> bool + Send + Sync + 'static) -> Self {
        Self(Some(Arc::new(callback)))
    }

    /// Call this on the host's thread only.
    pub(crate) fn report(&self, stage: Stage, fraction: f64) -> Result<()> {
        let proceed = self.0.as_ref().is_none_or(|callback| callback(stage, fraction));
        require!(proceed, Cancelled: "the progress callback stopped the call");
        Ok(())
    }
}
