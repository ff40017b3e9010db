//! The generated files, and the binary interface that every release keeps.

#[path = "../common/host.rs"]
mod host;

mod frozen;
mod headers;
