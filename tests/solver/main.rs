//! The solver through its Rust API.

#[path = "../common/mod.rs"]
mod common;

mod accuracy;
mod bad_input;
mod bodies;
mod checkpoint;
mod doubts;
mod driving;
mod files;
mod interfaces;
mod materials;
mod optical;
mod precision;
mod reference;
mod results;
mod stability;
mod warnings;
