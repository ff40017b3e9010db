//! The headers, and the binary interface that every release keeps.

#[path = "../common/mod.rs"]
mod common;

mod headers;
