//! The code in the manual.

use crate::build::{Folder, run_quietly};
use crate::examples::assert_static_sphere;
use crate::plugins::assert_same_current;

const PLUGINS: &str = include_str!("../../docs/plugins.md");

fn block(language: &str, index: usize) -> &'static str {
    PLUGINS.split("```").filter_map(|part| part.strip_prefix(language)?.strip_prefix('\n')).nth(index).unwrap()
}

#[test]
fn the_first_plugin_polarises_the_minimal_sphere() {
    let (folder, minimal) = (Folder::new("manual-c"), include_str!("../../examples/c/minimal.c"));
    let wave = minimal.lines().find(|line| line.contains("plane_wave")).unwrap();
    std::fs::write(folder.0.join("ramp.c"), block("c", 0)).unwrap();
    std::fs::write(folder.0.join("minimal.c"), minimal.replace(wave, block("c", 1))).unwrap();
    folder.c_plugin(folder.0.join("ramp.c"), "ramp.so", &[]);
    assert_static_sphere(&run_quietly(&mut folder.program(folder.0.join("minimal.c"))));
}

#[test]
fn the_rust_filter_matches_fir3() {
    let folder = Folder::new("manual-rust");
    let source = folder.0.join("smoothing.rs");
    std::fs::write(&source, block("rust", 0)).unwrap();
    assert_same_current(&folder, "filter", &folder.rust_plugin(source, "smoothing.so"), "0.1", "0.1");
}

#[test]
fn the_first_c_program_writes_the_pucks_resonances() {
    let folder = Folder::new("manual-study");
    let page = include_str!("../../docs/c-api.md");
    std::fs::write(folder.0.join("main.c"), page.split("```").nth(1).unwrap().strip_prefix("c\n").unwrap()).unwrap();
    run_quietly(&mut folder.program(folder.0.join("main.c")));
    assert!(std::fs::read_to_string(folder.0.join("puck/resonances.csv")).unwrap().lines().count() > 4);
}
