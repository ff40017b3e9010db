//! How far the field in the body has died away.

use crate::body::Body;

/// Follows the envelope of `‖E‖` over the whole body. Modes are orthogonal in that norm, so their beats leave no nulls.
///
/// One standing wave does pass through zero, so the envelope is the largest value in a window. That window spans half
/// a period of the body's lowest resonance, and a tenth of the run in case a material rings more slowly still.
pub(crate) struct Decay {
    least_window: f64,
    /// The peak; the step that ends the present quarter of the window; the largest values of the last five quarters.
    pub state: [f64; 7],
}

impl Decay {
    pub(crate) fn new(body: &Body, step_length: f64) -> Self {
        let index = (1.0 + body.voxels.iter().map(|voxel| voxel.instant).fold(0.0, f64::max)).sqrt();
        Self { least_window: (2.0 * body.region.radius * (1.0 + index) / step_length).max(8.0), state: [0.0; 7] }
    }

    pub(crate) fn record(&mut self, step: u64, norm: f64) {
        let ([peak, end, quarters @ ..], step) = (&mut self.state, step as f64);
        if step > *end {
            *end = step + 0.25 * self.least_window.max(0.1 * step);
            quarters.rotate_right(1);
            quarters[0] = 0.0;
        }
        (*peak, quarters[0]) = (peak.max(norm), quarters[0].max(norm));
    }

    /// The largest `‖E‖` so far.
    pub(crate) fn peak(&self) -> f64 {
        self.state[0]
    }

    pub(crate) fn has_begun(&self) -> bool {
        self.state[0] > 0.0
    }

    /// The envelope over its peak; 1 until there is a field.
    pub(crate) fn level(&self) -> f64 {
        if self.has_begun() { self.state[2..].iter().copied().fold(0.0, f64::max) / self.state[0] } else { 1.0 }
    }
}
