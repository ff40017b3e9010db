//! The history sum `Σ_{k≥1} K_k ∗ J_{n−k}`, and convolutions in space alone. Nothing here knows any physics.

mod butterfly;
mod cosine;
mod deal;
mod direct;
mod far;
mod fft;
mod fold;
mod helmholtz;
mod history;
mod kernel;
mod lengths;
mod near;
mod plan;
mod planner;
mod product;
mod slices;
mod spatial;
mod spectrum;
mod stencil;
mod symmetry;
#[cfg(test)]
mod tests;
mod transform;
mod transpose;

pub(crate) use history::History;
pub(crate) use kernel::{Coupling, Elements, Kernel, Support};
pub(crate) use plan::Schedule;
pub use plan::{LevelInfo, LevelKind, Plan, Precision};
pub(crate) use spatial::SpatialConvolution;
