//! The C boundary, from which `include/motjvie.h` is generated. It holds no numerics.
//!
//! An export has one reason for all of its unsafe operations, the header's contract: each pointer is NULL or as
//! described. So exports use no `unsafe` blocks, and touch pointers only through [`boundary`], which checks the rest.
#![allow(non_camel_case_types, unsafe_op_in_unsafe_fn)]

mod analysis;
mod arguments;
mod boundary;
// Some numbers are positions in a list of choices, and named for the header alone.
#[allow(dead_code)]
mod constants;
mod dataset;
mod job;
mod library;
mod materials;
mod matter;
mod plugin;
pub(crate) mod ranks;
mod results;
mod scenario;
mod shapes;
mod solver;
mod sources;
mod study;
mod study_results;
mod task;
mod voxels;
