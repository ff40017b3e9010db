//! Studies through the Rust API.

#[path = "../common/mod.rs"]
mod common;

mod data;
mod devices;
mod fields;
mod limits;
mod resonances;
mod series;
mod spectra;
