//! What long-lived hosts do to a library.

use crate::build::{Folder, assert_case, assert_passes, cc};
use crate::host::{has_tools, library_folder, run, skip};

#[test]
fn a_panic_poisons_one_handle_and_the_host_lives_on() {
    if !cfg!(debug_assertions) {
        return skip("the forced panic", "only a build with debug assertions has it");
    }
    // Rust's own message for a panic may reach stderr.
    assert_eq!(run(Folder::new("panic").host("survival").arg("panic")), "");
}

#[test]
fn the_library_can_be_opened_and_closed_in_a_loop() {
    let folder = Folder::new("reload");
    let program = folder.compile(cc("tests/hosts/c/reload.c").args(["-ldl", "-lm", "-pthread"]), "reload");
    assert_passes(folder.command(program).arg(library_folder().join("libmotjvie.so")));
}

#[test]
fn a_forked_child_goes_on_with_a_threaded_solver() {
    assert_case("survival", "forked");
}

#[test]
fn floating_point_traps_and_rounding_stay_outside() {
    assert_case("survival", "traps");
}

#[test]
fn two_solvers_run_on_two_threads() {
    assert_case("survival", "two_threads");
}

#[test]
fn an_address_space_limit_gives_an_error() {
    assert_case("survival", "address_limit");
}

#[test]
fn a_kill_during_a_checkpoint_leaves_the_earlier_one() {
    assert_case("survival", "killed");
}

#[test]
fn valgrind_finds_no_error_and_no_leak() {
    if has_tools("the memory check", &["valgrind"]) {
        let folder = Folder::new("valgrind");
        folder.c_plugin("examples/plugins/dipole.c", "dipole.so", &[]);
        let mut valgrind = folder.command("valgrind");
        valgrind.args(["-q", "--error-exitcode=1", "--leak-check=full"]);
        valgrind.args(["--show-leak-kinds=definite", "--errors-for-leak-kinds=definite"]);
        assert_passes(valgrind.arg(folder.host("survival").get_program()).arg("tour"));
    }
}
