//! Edges, small parts, gaps, layers and the ground plane in the staggered scheme.

#[path = "../common/mod.rs"]
mod common;

mod faults;
mod ground;
mod layers;
mod shapes;
mod statics;
mod unresolved;
