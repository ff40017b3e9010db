//! What the solver needs of the computer: memory, threads, ranks and vector instructions.

mod buffer;
mod files;
pub(crate) mod lanes;
mod layers;
mod limits;
mod ranks;
mod threads;
mod workers;

pub(crate) use buffer::{Aligned, Buffer, zeroed};
pub(crate) use files::close;
pub(crate) use limits::{Allowance, UNLIMITED, format_bytes};
pub(crate) use ranks::cut;
pub use ranks::{Communicator, Ranks};
pub(crate) use threads::default_threads;
pub(crate) use workers::{Shared, Workers};
