//! Spoils each argument of each call of the C API in turn. Each must be refused by name, and change nothing.

use std::fmt::Write;

use crate::build::{Folder, assert_passes};
use crate::host::api;
use crate::host::generator::header::{list, name_of};

fn ending_in(last: &str, array: &str) -> String {
    format!("ending_in({last}, {array}, sizeof {array})")
}

/// Bad values for a parameter, each with two texts that its message must hold. `is_free` is the mark `?`.
fn spoilt<'a>(parameter: &'a str, sound: &str, is_free: bool) -> Vec<(String, [&'a str; 2])> {
    let mut values = Vec::new();
    let mut add = |value: &str, words| values.push((value.to_owned(), words));
    let kind = parameter.trim_start_matches("const ").split(' ').next().unwrap();
    if parameter.contains(['*', '[']) {
        let is_handle = kind.starts_with("motjvie") && !kind.ends_with("table") && !parameter.contains("**");
        if !is_free {
            add("NULL", ["NULL", name_of(parameter)]);
        }
        if is_handle {
            add(if kind == "motjvie_fit" { "(void *)solver" } else { "(void *)fit" }, ["is not a", "handle"]);
        } else if parameter.starts_with("const double") {
            add(&ending_in("NAN", sound), ["NaN", ""]);
            add(&ending_in("INFINITY", sound), ["inf", ""]);
        }
        return values;
    }
    match kind {
        "double" => {
            add("NAN", ["NaN", ""]);
            add("-INFINITY", ["-inf", ""]);
            if !is_free {
                add("INFINITY", ["inf", ""]);
            }
        }
        "size_t" => {
            add(
                "SIZE_MAX",
                [if cfg!(target_pointer_width = "64") { "18446744073709551615" } else { "4294967295" }, ""],
            );
            if !is_free {
                add(&format!("{sound} - 1"), ["", ""]);
            }
        }
        "int32_t" | "int64_t" => {
            add("-77", ["-77", ""]);
            if !is_free {
                add("INT32_MAX", ["2147483647", ""]);
            }
        }
        "uint64_t" | "motjvie_progress_callback" => {}
        _ => panic!("there are no bad values for {parameter}"),
    }
    values
}

/// Finite values that a call may take or refuse, but not choke on.
fn extreme(parameter: &str, sound: &str) -> Vec<String> {
    let values = ["0", "-1", "1e300", "-1e300", "1e-300"].into_iter();
    match parameter.split(' ').collect::<Vec<_>>()[..] {
        ["double", name] if !name.contains(['*', '[']) => values.map(str::to_owned).collect(),
        ["const", "double", _] => values.map(|value| ending_in(value, sound)).collect(),
        _ => Vec::new(),
    }
}

/// C statements: all the sound calls, the spoilt ones and the extreme ones.
fn statements() -> [String; 3] {
    let [mut sound, mut bad, mut odd] = [const { String::new() }; 3];
    for function in api().functions.iter().filter(|function| function.returns == "motjvie_status") {
        let (name, declaration) = (&function.c_name, &function.declaration);
        let call = include_str!("sound_calls.txt").lines().find(|line| format!("motjvie_{}", name_of(line)) == *name);
        let call = call.unwrap_or_else(|| panic!("add a call of {name} to tests/hosts/sound_calls.txt"));
        let (marked, plain) = (list(call), call.replace(['?', '!'], ""));
        let arguments = list(&plain);
        writeln!(sound, "SOUND(motjvie_{plain});").unwrap();
        for (index, parameter) in
            list(declaration).into_iter().enumerate().filter(|(i, _)| !marked[*i].starts_with('!'))
        {
            let with = |value: &str| [&arguments[..index], &[value], &arguments[index + 1..]].concat().join(", ");
            for (value, [first, second]) in spoilt(parameter, arguments[index], marked[index].starts_with('?')) {
                writeln!(bad, "SPOILT({name}({}), {first:?}, {second:?});", with(&value)).unwrap();
            }
            for value in extreme(parameter, arguments[index]) {
                writeln!(odd, "EXTREME({name}({}));", with(&value)).unwrap();
            }
        }
    }
    [sound, bad, odd]
}

/// A .npy file of one value.
fn uniform(shape: [usize; 3], value: i8) -> Vec<u8> {
    let header = format!("{{'descr': '|i1', 'fortran_order': False, 'shape': {:?}, }}", <(_, _, _)>::from(shape));
    [b"\x93NUMPY\x01\x00\x76\x00", format!("{header:117}\n").as_bytes(), &vec![value as u8; shape.iter().product()]]
        .concat()
}

#[test]
fn every_spoilt_argument_is_refused_and_changes_nothing() {
    let (folder, statements) = (Folder::new("spoilt"), statements());
    let write = |name: &str, content: &[u8]| std::fs::write(folder.0.join(name), content).unwrap();
    for (kind, calls) in ["sound", "spoilt", "extreme"].into_iter().zip(statements) {
        println!("{} {kind} calls", calls.lines().count());
        write(&format!("{kind}.inc"), calls.as_bytes());
    }
    write("voxels.npy", &uniform([3, 4, 5], 1));
    write("corners.npy", &uniform([4, 5, 6], -1));
    write("measured.csv", b"wavelength (um),n,k\n0.4,1.5,0\n0.8,1.4,0\n");
    write("mesh.obj", b"v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nf 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\n");
    folder.c_plugin("tests/hosts/c/inert_plugin.c", "inert.so", &[]);
    assert_passes(&mut folder.host("spoilt"));
}
