//! Ordinary use from C: the march, and callbacks into the host.

use crate::build::{Folder, assert_case, cc, run_quietly};
use crate::host::{assert_block_current, library_folder};

#[test]
fn the_block_matches_its_reference_on_every_vector_unit() {
    let mut block = Folder::new("block").host("block");
    assert_block_current(&run_quietly(&mut block));
    for unit in ["avx2", "portable"] {
        assert_block_current(&run_quietly(block.env("MOTJVIE_VECTOR_UNIT", unit)));
    }
}

#[test]
fn the_static_library_gives_the_same_block() {
    let (folder, mut compiler) = (Folder::new("static"), cc("tests/hosts/c/block.c"));
    compiler.arg(library_folder().join("libmotjvie.a")).args(["-lm", "-pthread", "-ldl"]);
    assert_block_current(&run_quietly(&mut folder.command(folder.compile(&mut compiler, "block"))));
}

#[test]
fn a_progress_callback_stops_set_up_and_march() {
    assert_case("callbacks", "progress");
}

#[test]
fn a_callback_may_use_other_handles_but_not_its_own() {
    assert_case("callbacks", "reentry");
}

#[test]
fn callbacks_stay_on_the_calling_thread_unless_they_are_thread_safe() {
    assert_case("callbacks", "threads");
}

#[test]
fn tables_in_the_host_match_the_built_ins_and_are_destroyed_once() {
    assert_case("callbacks", "tables");
}

#[test]
fn a_host_can_supply_the_field_itself() {
    assert_case("callbacks", "supplied");
}

#[test]
fn unsound_scenarios_are_refused_or_warned_of() {
    assert_case("unsound", "refused");
    assert_case("unsound", "warned");
    assert_case("unsound", "diverging");
}
