//! Writes all that is mechanical in the bindings, from one description of the C API. `make headers` runs it, and
//! README.md in this folder says how to add a function. It uses the standard library alone.

pub mod api;
pub mod calls;
mod cpp;
mod fortran;
mod fortran_raw;
pub mod header;
mod manual;
mod matlab;
mod mex;
mod python;
mod text;

use std::path::Path;

/// The path from the repository's root, and the text.
pub type File = (String, String);

const NOTICE: &str = "Generated from the C headers by bindings/generator; `make headers` rewrites it.";

pub fn files(root: &Path) -> Vec<File> {
    let api = api::Api::read(root);
    let mut files = [cpp::files(&api), mex::files(&api), matlab::files(&api), python::files(&api)].concat();
    files.extend([fortran::file(&api, root), manual::file(&api, root)]);
    files.push(("bindings/exports.txt".into(), api.functions.iter().map(|one| format!("{}\n", one.c_name)).collect()));
    files
}

fn read(path: impl AsRef<Path>) -> String {
    std::fs::read_to_string(path).unwrap().replace('\r', "")
}
