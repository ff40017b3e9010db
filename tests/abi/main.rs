//! The headers, and the binary interface that every release keeps.

#[path = "../common/host.rs"]
mod host;

mod declarations;
mod frozen;
mod headers;
