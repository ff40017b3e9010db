//! The solver through its Rust API.

#[path = "../common/mod.rs"]
mod common;

mod reference;
