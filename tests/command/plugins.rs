//! A scenario file alone never makes code run.

use crate::host;
use crate::support::{Desk, assert_refused, block_with};

#[test]
fn a_plugin_loads_only_when_the_command_line_names_it() {
    if !host::has_tools("the command's plugins", &["cc"]) {
        return;
    }
    let desk = Desk::new("plugins");
    let (source, library) = (host::root().join("tests/command/uniform_field.c"), desk.0.join("ramp.so"));
    host::run(host::compiler("cc", "c99").args(["-shared", "-fPIC", "-o"]).arg(&library).arg(source));
    let scenario = |name: &str, parameters: &str| {
        block_with("[[excitation]]", &format!("[[excitation]]\nplugin = '{name}'\nparameters = '{parameters}'"))
    };
    for name in ["ramp", "./ramp.so", library.to_str().unwrap()] {
        assert_refused(&mut desk.run(scenario(name, "1")), &["line 16", "is not loaded", "--plugin"]);
    }
    assert!(!desk.0.join("loaded").exists());

    let named = ["--plugin", "ramp=./ramp.so"];
    assert_refused(desk.run(scenario("ramp", "1")).args(["--plugin", "ramp=./absent.so"]), &["absent.so"]);
    assert_refused(desk.run(scenario("ramp", "steep")).args(named), &["line 15", "give the slope"]);
    host::run(desk.run(scenario("ramp", "3e9")).args(named));
    assert!(desk.0.join("loaded").exists());
    let last = |head| desk.numbers("traces.csv", head)[49];
    assert!((last("incident_ex_v_per_m") / (3e9 * last("time_s")) - 1.0).abs() < 1e-9);
}
