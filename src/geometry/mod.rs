//! Bodies as signed distances.

mod sampled;
mod shape;

pub(crate) use sampled::Sampled;
pub use shape::Shape;
pub(crate) use shape::Solid;
