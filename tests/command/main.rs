//! The `motjvie` command, run as its users run it.

mod arrays;
mod devices;
mod examples;
mod folder;
#[path = "../common/host.rs"]
mod host;
mod keys;
mod library;
mod outputs;
mod plugins;
mod scenario_file;
mod studies;
mod support;
