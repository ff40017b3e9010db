//! The `motjvie` command, run as its users run it.

mod arrays;
mod examples;
mod folder;
#[path = "../common/host.rs"]
mod host;
mod keys;
mod outputs;
mod plugins;
mod scenario_file;
mod support;
