//! Gathers the C and C++ headers where maturin takes them from.

use std::path::Path;
use std::{env, fs, io};

fn copy(from: &Path, to: &Path) -> io::Result<()> {
    fs::create_dir_all(to)?;
    for entry in fs::read_dir(from)? {
        let (source, target) = entry.map(|entry| (entry.path(), to.join(entry.file_name())))?;
        if source.is_dir() { copy(&source, &target)? } else { fs::write(target, fs::read(source)?)? }
    }
    Ok(())
}

fn main() -> io::Result<()> {
    let out = env::var_os("OUT_DIR").expect("cargo sets it");
    for folder in ["../../include", "../cpp"] {
        println!("cargo::rerun-if-changed={folder}");
        copy(Path::new(folder), &Path::new(&out).join("include"))?;
    }
    Ok(())
}
