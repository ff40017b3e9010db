//! What the solver needs of the computer: memory, threads and vector instructions.

mod buffer;
mod files;
pub(crate) mod lanes;
mod limits;
mod threads;
mod workers;

pub(crate) use buffer::{Aligned, Buffer, zeroed};
pub(crate) use files::close;
pub(crate) use limits::{Allowance, format_bytes};
pub(crate) use threads::default_threads;
pub(crate) use workers::{Shared, Workers};
