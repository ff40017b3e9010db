//! Python: the declarations for cffi, a type for each family of constants, and a class for each handle with a typed
//! method for each function. The package's objects are written by hand over these.

use super::api::{Api, FAMILIES, Function, Parameter, Role, Value, is_in};
use super::text::{joined, pascal_case};
use super::{File, NOTICE};

/// The header does not show that its `out_flags` is an array.
const BY_HAND: &str = "solver_get_response";

const IMPORTS: &str = "from __future__ import annotations

from typing import Any, Literal

from numpy.typing import ArrayLike

from . import _c
from ._c import FilePath, Floats, Handle, check, ffi, lib
";

pub fn files(api: &Api) -> Vec<File> {
    let mut text = format!("\"\"\"{NOTICE}\"\"\"\n\n# fmt: off\n# ruff: noqa: E501\n{IMPORTS}\n");
    for family in FAMILIES.iter().filter(|family| !api.members(family).is_empty()) {
        let names = api.members(family).into_iter().map(|(name, _)| format!("\"{name}\""));
        text += &format!("{} = Literal[{}]\n", family.type_name, joined(names));
    }
    let functions = |owner: &str, indent: &str| -> String {
        let is_wrapped = |one: &&Function| one.returns == "motjvie_status" && !is_in(BY_HAND, &one.name);
        let all = api.functions.iter().filter(is_wrapped).filter(|one| one.owner == owner).map(method);
        all.map(|code| code.lines().fold("\n".to_owned(), |all, line| all + indent + line + "\n")).collect()
    };
    for handle in &api.handles {
        text += &format!("\n\nclass {}(Handle):\n    kind = \"{handle}\"\n", pascal_case(handle));
        text += &functions(handle, "    ");
    }
    text += &functions("", "");
    vec![("bindings/python/motjvie/_api.py".into(), text), declarations(api)]
}

/// cffi reads neither `#include` nor constants that are not whole, so it cannot take the headers themselves.
fn declarations(api: &Api) -> File {
    let mut text = format!("\"\"\"{NOTICE}\"\"\"\n\n# fmt: off\n# ruff: noqa: E501\n");
    for constant in api.constants.iter().filter(|one| one.value.parse::<i64>().is_err()) {
        text += &format!("{} = {}\n", constant.name.trim_start_matches("MOTJVIE_"), constant.value);
    }
    text += "\nCONSTANTS = {\n";
    for family in FAMILIES {
        let members = api.members(family).into_iter().map(|(name, one)| format!("\"{name}\": {}", one.value));
        text += &format!("    \"{}\": {{{}}},\n", family.type_name, joined(members));
    }
    text += "}\n\nDECLARATIONS = \"\"\"\n";
    let types = api.declarations.iter().filter(|code| code.starts_with("typedef")).chain(&api.tables);
    for code in types.chain(api.functions.iter().map(|one| &one.declaration)) {
        text += &format!("{};\n", code.replacen("typedef motjvie_", "typedef struct motjvie_", 1));
    }
    ("bindings/python/motjvie/_header.py".into(), text + "\"\"\"\n")
}

fn annotation(value: Value) -> &'static str {
    match value {
        Value::Real => "float",
        Value::Complex => "complex",
        Value::Flag => "bool",
        Value::Choice(family) => family.type_name,
        _ => "int",
    }
}

/// An input's type, and the expression that makes C's value of it.
fn input(one: &Parameter) -> (String, String) {
    let (name, c_type) = (&one.name, &one.c_type);
    let array = |value: Value, shape: String| {
        let element = if value == Value::Complex { "complex" } else { c_type };
        ("ArrayLike", format!("_c.array(\"{name}\", {name}, \"{element}\", {shape})"))
    };
    let (kind, code) = match &one.role {
        Role::One(Value::Real) => ("float", format!("_c.real(\"{name}\", {name})")),
        Role::One(Value::Complex) => ("complex", array(Value::Complex, "()".into()).1),
        Role::One(Value::Flag) => ("bool", format!("bool({name})")),
        Role::One(Value::Choice(family)) => {
            (family.type_name, format!("_c.choice(\"{name}\", {name}, \"{}\")", family.type_name))
        }
        Role::One(_) => ("int", format!("_c.whole(\"{name}\", {name}, \"{c_type}\")")),
        Role::Tuple(value, count) => array(*value, format!("({count},)")),
        Role::List(value, 1) | Role::Grid(value, _) => array(*value, "(None,)".into()),
        Role::List(value, width) => array(*value, format!("(None, {width})")),
        Role::Text => ("str", format!("_c.text(\"{name}\", {name})")),
        Role::Path => ("FilePath", format!("_c.path({name})")),
        Role::Handle(handle) => return (format!("{} | None", pascal_case(handle)), format!("_c.pointer({name})")),
        Role::Length | Role::Other => ("Any", name.clone()),
    };
    (kind.into(), code)
}

/// A result's type, the expression that makes room for it, and the one that reads it.
fn result(one: &Parameter) -> (String, String, String) {
    let (name, c_type) = (&one.c_name, &one.c_type);
    let (kind, room, code) = match &one.role {
        Role::Handle(handle) => (pascal_case(handle), "**".into(), format!("{}({name}[0])", pascal_case(handle))),
        Role::Tuple(value, _) => {
            let kind = if *value == Value::Complex { "float" } else { annotation(*value) };
            (format!("tuple[{kind}, ...]"), format!("[{}]", one.extent.unwrap()), format!("tuple({name})"))
        }
        Role::One(Value::Complex) => ("complex".into(), "[2]".into(), format!("complex(*{name})")),
        Role::One(Value::Flag) => ("bool".into(), "*".into(), format!("bool({name}[0])")),
        Role::One(Value::Real) => ("float".into(), "*".into(), format!("float({name}[0])")),
        _ => ("int".into(), "*".into(), format!("int({name}[0])")),
    };
    (kind, format!("ffi.new(\"{c_type} {room}\")"), code)
}

fn method(function: &Function) -> String {
    let has_receiver = function.receiver().is_some();
    let (mut parameters, mut arguments) = (Vec::new(), Vec::<String>::new());
    let (mut body, mut kinds, mut results, mut has_text) = (String::new(), Vec::new(), Vec::new(), false);
    if has_receiver {
        parameters.push("self".to_owned());
        arguments.push("self.pointer".into());
    }
    for one in function.parameters.iter().skip(has_receiver.into()) {
        let name = &one.c_name;
        let argument = match (&one.role, one.is_result) {
            (Role::Length, _) if has_text => continue,
            (Role::Length, _) => format!("len({})", arguments.last().unwrap()),
            (Role::Text, true) => {
                has_text = true;
                kinds.push("str".into());
                results.push("text".into());
                "*room".into()
            }
            // The caller knows its size, and so makes it.
            (Role::List(..) | Role::Grid(..), true) => {
                parameters.push(format!("{name}: Floats"));
                body += &format!("    c_{name} = _c.room({name})\n");
                format!("c_{name}")
            }
            (_, true) => {
                let (kind, room, code) = result(one);
                body += &format!("    {name} = {room}\n");
                kinds.push(kind);
                results.push(code);
                name.clone()
            }
            (Role::List(..) | Role::Grid(..), false) => {
                let (kind, code) = input(one);
                parameters.push(format!("{name}: {kind}"));
                body += &format!("    c_{name} = {code}\n");
                format!("c_{name}")
            }
            (_, false) => {
                let (kind, code) = input(one);
                parameters.push(format!("{name}: {kind}"));
                code
            }
        };
        arguments.push(argument);
    }
    let call = format!("lib.{}({})", function.c_name, joined(arguments));
    body += &if has_text {
        format!("    text = _c.read_text(lambda *room: {call})\n")
    } else {
        format!("    check({call})\n")
    };
    if !results.is_empty() {
        body += &format!("    return {}\n", joined(results));
    }
    let returns = match &kinds[..] {
        [] => "None".into(),
        [only] => only.clone(),
        _ => format!("tuple[{}]", joined(kinds)),
    };
    let decorator = if has_receiver || function.owner.is_empty() { "" } else { "@staticmethod\n" };
    format!("{decorator}def {}({}) -> {returns}:\n{body}", function.verb, joined(parameters))
}
