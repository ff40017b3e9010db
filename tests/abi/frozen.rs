//! `frozen.txt` lists the binary interface. Its lines never change, and whatever is added gets a new one.
#![cfg(all(target_os = "linux", target_pointer_width = "64"))]

use std::collections::BTreeSet;
use std::process::Command;

use crate::host::generator::header::{self, name_of};
use crate::host::{api, api_functions, compiler, has_tools, library_folder, root, run, scratch};

const FROZEN: &str = "tests/abi/frozen.txt";

/// The place and type of each field of a table, as a C compiler lays it out. A table's size is left free to grow.
fn fields(tables: &[String]) -> Vec<String> {
    let mut source = String::from("#include <stdio.h>\n#include \"motjvie.h\"\nint main(void) {\n");
    for table in tables {
        let (name, fields) = header::fields(table);
        for field in fields {
            source += &format!("printf(\"field {name} %zu {field}\\n\", offsetof({name}, {}));\n", name_of(field));
        }
    }
    let folder = scratch("abi-fields");
    std::fs::write(folder.join("fields.c"), source + "}\n").unwrap();
    run(compiler("cc", "c99").current_dir(&folder).args(["fields.c", "-o", "fields"]));
    run(&mut Command::new(folder.join("fields"))).lines().map(str::to_owned).collect()
}

/// The declarations of what `libmotjvie_mpi` adds, which leave out the header's inline function.
fn mpi_functions() -> Vec<String> {
    let items = header::items(include_str!("../../bindings/mpi/include/motjvie_mpi.h"));
    items.into_iter().map(|item| item.code).filter(|code| code.starts_with("motjvie_status ")).collect()
}

fn present_interface() -> Vec<String> {
    let api = api();
    let constants = api.constants.iter().map(|one| format!("constant {} {}", one.name, one.value));
    let others = api
        .declarations
        .into_iter()
        .chain(mpi_functions())
        .map(|line| if line.starts_with("typedef") { line } else { format!("function {line}") });
    constants.chain(fields(&api.tables)).chain(others).collect()
}

/// Adds the lines of what is new.
pub fn extend() {
    let frozen = std::fs::read_to_string(root().join(FROZEN)).unwrap();
    let added = present_interface().into_iter().filter(|line| !frozen.lines().any(|old| old == line));
    std::fs::write(root().join(FROZEN), format!("{frozen}{}", added.map(|line| line + "\n").collect::<String>()))
        .unwrap();
}

#[test]
fn the_interface_is_the_frozen_one() {
    let present = present_interface();
    let present: Vec<&str> = present.iter().map(String::as_str).collect();
    let frozen = std::fs::read_to_string(root().join(FROZEN)).unwrap();
    let frozen: Vec<&str> = frozen.lines().filter(|line| !line.starts_with('#')).collect();
    let lacking = |all: &[&str], some: &[&str]| -> String {
        all.iter().filter(|line| !some.contains(line)).flat_map(|line| [*line, "\n"]).collect()
    };
    let (lost, added) = (lacking(&frozen, &present), lacking(&present, &frozen));
    assert!(lost.is_empty(), "the ABI is broken, since programs rely on\n{lost}\nand the headers now have\n{added}");
    assert!(added.is_empty(), "run `make headers`, which adds these lines to {FROZEN}:\n{added}");
}

#[test]
fn the_mpi_library_lists_its_declared_functions() {
    let listed = include_str!("../../bindings/mpi/exports.txt").lines();
    assert!(mpi_functions().iter().map(|function| name_of(function)).eq(listed));
}

#[test]
fn the_library_exports_the_declared_functions_and_nothing_else() {
    if has_tools("the check of exported symbols", &["nm"]) {
        let listed = run(Command::new("nm").args(["-D", "--defined-only"]).arg(library_folder().join("libmotjvie.so")));
        let exported: BTreeSet<_> =
            listed.lines().filter_map(|line| line.rsplit(' ').next().map(str::to_owned)).collect();
        let functions = api_functions();
        let declared = BTreeSet::from_iter(functions.iter().cloned());
        assert_eq!(functions.len(), declared.len(), "the header declares a function twice");
        let odd: Vec<_> = exported.symmetric_difference(&declared).collect();
        assert!(odd.is_empty(), "these are either exported or declared, but not both: {odd:?}");
    }
}
