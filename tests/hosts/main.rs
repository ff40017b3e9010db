//! Real C programs as hosts of the shared library, and the examples in C, Fortran and Rust.
#![cfg(target_os = "linux")]

#[path = "../common/host.rs"]
mod host;

mod bad_input;
mod build;
mod calls;
mod examples;
mod manual;
mod plugins;
mod survival;
mod threads;
