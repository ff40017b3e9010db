//! The frequency-domain equation on one grid, projected on a basis that grows until the full operator is satisfied.

mod block;
pub(super) mod dense;
mod expansion;
mod model;
mod octant;
mod operator;
mod poles;
mod preconditioner;
mod problem;
mod sector;
mod seeds;
mod subspace;
mod symmetry;
mod task;
#[cfg(test)]
mod tests;
mod transform;

pub(super) use block::is_metallic;
pub(super) use model::{Aims, Model, Response, Root};
pub(super) use poles::Window;
pub(super) use problem::Media;
pub(super) use seeds::noise;
pub(super) use task::Task;
