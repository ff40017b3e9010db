//! Compiles the one piece of C, and keeps the shared library from being unloaded.

fn main() {
    println!("cargo::rerun-if-changed=src/capi/environment.c");
    cc::Build::new().file("src/capi/environment.c").compile("motjvie_environment");
    // Unloading would pull the code from under threads and thread-local destructors. This flag also reaches Rust
    // plugins, where it does no harm; a SONAME would, so only `make install` sets one.
    if std::env::var("CARGO_CFG_TARGET_OS").is_ok_and(|system| system == "linux") {
        println!("cargo::rustc-cdylib-link-arg=-Wl,-z,nodelete");
    }
}
