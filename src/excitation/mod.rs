//! Incident fields.

mod gaussian;
pub(crate) mod harmonic;
mod pulsed;
mod rows;
mod source;

use std::any::Any;

pub use gaussian::GaussianPlaneWave;
pub(crate) use pulsed::pulses;
pub(crate) use rows::Rows;
pub use source::Source;

use crate::Result;

/// The electric field that there would be without the body. It should be zero on the body until `t = 0`.
pub trait Excitation: Any + Send + Sync {
    /// Writes the field in V/m at `points`, in metres, and `time`, in seconds. `wave_speed` is the background's.
    ///
    /// A step makes several calls, and a step that failed may ask for the same time again.
    fn field(&self, time: f64, wave_speed: f64, points: &[[f64; 3]], out: &mut [[f64; 3]]) -> Result<()>;

    /// Whether worker threads may call [`Self::field`]. If not, only the thread that called the solver does.
    fn is_thread_safe(&self) -> bool {
        true
    }

    /// A time before which a run must not be taken for decayed, such as the end of a train of pulses.
    fn end_time(&self) -> Option<f64> {
        None
    }

    /// The Gaussian plane wave that this field is, if it is one. The solver then knows its timing, band and
    /// direction, gives cross sections, and samples that wave in place of calling [`Self::field`].
    fn plane_wave(&self) -> Option<&GaussianPlaneWave> {
        None
    }
}

impl Excitation for Box<dyn Excitation> {
    fn field(&self, time: f64, wave_speed: f64, points: &[[f64; 3]], out: &mut [[f64; 3]]) -> Result<()> {
        (**self).field(time, wave_speed, points, out)
    }

    fn is_thread_safe(&self) -> bool {
        (**self).is_thread_safe()
    }

    fn end_time(&self) -> Option<f64> {
        (**self).end_time()
    }

    fn plane_wave(&self) -> Option<&GaussianPlaneWave> {
        (**self).plane_wave()
    }
}
