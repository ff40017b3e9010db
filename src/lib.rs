//! A time-domain Maxwell solver for high-permittivity bodies: a volume integral equation on voxels, marched in time
//! with FFTs.
//!
//! Describe a [`Scenario`], make a [`Solver`] of it, step, and read the results. Units are SI. [`Complex64`] is that of
//! `num-complex` 0.4 in every release 1.x. With `default-features = false`, the command's dependencies are left out.
//!
//! ```
//! use motjvie::{C0, GaussianPlaneWave, Scenario, Scheme, Shape, Solver};
//!
//! let mut scenario = Scenario::new([8; 3], [0.025; 3])?;
//! scenario.set_scheme(Scheme::Staggered);
//! let ceramic = scenario.add_material(100.0, 0.0)?;
//! scenario.add_shape(Shape::Sphere { centre: [0.1; 3], radius: 0.1 }, ceramic)?;
//! scenario.add_excitation(GaussianPlaneWave::new([0.0, 0.0, 1.0], [1.0, 0.0, 0.0], 1.0, 4.0 / C0, 4.0 / C0)?);
//!
//! let mut solver = Solver::new(&scenario)?;
//! solver.step(200)?;
//! let mut current = vec![0.0; 3 * 8 * 8 * 8];
//! solver.current(&mut current)?;
//! assert!(current.iter().any(|value| *value != 0.0));
//! # Ok::<(), motjvie::Error>(())
//! ```

pub mod analysis;
mod body;
mod capi;
mod convolution;
mod error;
mod excitation;
mod fields;
mod filter;
mod flags;
mod formats;
mod geometry;
mod grid;
mod integrator;
mod job;
mod machine;
mod material;
mod observe;
mod phasor;
pub mod plugin;
mod progress;
mod quadrature;
mod report;
mod scenario;
mod scheme;
mod solver;
mod study;
mod units;
mod warning;

/// What the command and `libmotjvie_mpi` need of this crate. It may change in any release.
#[doc(hidden)]
pub mod ranks {
    pub use crate::capi::ranks::{create_solver, get_layers, get_part};
    pub use crate::machine::{Communicator, Ranks};
}

pub use convolution::{LevelInfo, LevelKind, Plan, Precision};
pub use error::{Error, ErrorKind, Result};
pub use excitation::{Excitation, GaussianPlaneWave, Source};
pub use fields::{FieldMap, Pattern, Places};
pub use filter::{Filter, Fir};
pub use flags::StudyFlags;
pub use geometry::Shape;
pub use integrator::{Element, Exact, Integrator, Truncated};
pub use job::{Job, MessageKind};
pub use material::{MaterialFit, Pole};
pub use num_complex::Complex64;
pub use observe::{CrossSections, Trace};
pub use progress::Stage;
pub use report::Start;
pub use scenario::{Scenario, Scheme, Voxels};
pub use solver::{Estimate, Quantity, Response, Solver, Stability, Statistics, Tail, VoxelProperty};
pub use study::{MarchSettings, Mode, Spectrum, SpectrumRow, Study, StudyGrid, StudyPlan, StudyResults};
pub use units::{C0, EPSILON0};
pub use warning::{Flags, Warning, WarningKind};
