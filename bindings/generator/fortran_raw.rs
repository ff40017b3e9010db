//! Fortran: the C API as it stands, for the module `motjvie_c`.

use super::api::{Api, Function, Parameter, Role};
use super::header::{fields, name_of};
use super::text::joined;

pub fn constants(api: &Api) -> String {
    let declared = api.constants.iter().map(|one| match one.value.parse::<i32>() {
        Ok(_) => format!("integer, parameter, public :: {} = {}\n", one.name, one.value),
        Err(_) => format!("real(dp), parameter, public :: {} = {}_dp\n", one.name, one.value),
    });
    format!("! motjvie.h explains each constant.\n{}", declared.collect::<String>())
}

pub fn tables(api: &Api) -> String {
    let component = |field: &str| match field.split_once(' ').unwrap() {
        (c_type, name) if c_type.ends_with("int32_t") && !name.starts_with('(') => {
            format!("    {} :: {name} = 0\n", fortran_type(c_type))
        }
        _ => format!("    type(c_funptr) :: {} = c_null_funptr\n", name_of(field)),
    };
    let tables = api.tables.iter().map(|table| fields(table)).filter(|(name, _)| *name != "motjvie_plugin_table");
    let declared = tables.map(|(name, fields)| {
        let (name, components) = (raw_name(name), fields.into_iter().map(component).collect::<String>());
        format!("type, bind(c) :: {name}\n{components}end type {name}\n")
    });
    declared.collect::<Vec<_>>().join("\n")
}

pub fn interfaces(api: &Api) -> String {
    api.functions.iter().map(interface).collect::<Vec<_>>().join("\n")
}

/// Fortran ignores case, so the C names would clash with the constants.
pub fn raw_name(name: &str) -> String {
    name.replacen("motjvie_", "c_", 1)
}

pub fn fortran_type(c_type: &str) -> String {
    match c_type {
        "double" => "real(c_double)".into(),
        "char" => "character(kind=c_char)".into(),
        "size_t" => "integer(c_size_t)".into(),
        "int32_t" | "uint32_t" | "motjvie_status" => "integer(c_int32_t)".into(),
        "int64_t" | "uint64_t" => "integer(c_int64_t)".into(),
        _ if c_type.ends_with("_callback") => "type(c_funptr)".into(),
        _ if c_type.ends_with("_table") => format!("type({})", raw_name(c_type)),
        _ if c_type == "void" || c_type.starts_with("motjvie_") => "type(c_ptr)".into(),
        _ => panic!("the C type {c_type} has no Fortran type yet"),
    }
}

fn declaration(function: &Function, parameter: &Parameter) -> String {
    let kind = fortran_type(&parameter.c_type);
    let is_array = matches!(parameter.role, Role::List(..) | Role::Grid(..) | Role::Text | Role::Path)
        || (function.name == "solver_get_response" && parameter.name == "flags");
    let bounds = match parameter.extent {
        Some(extent) => format!("({extent})"),
        None if is_array => "(*)".into(),
        None => String::new(),
    };
    let attributes = if bounds.is_empty() && parameter.stars == usize::from(kind == "type(c_ptr)") {
        "value, intent(in)"
    } else if parameter.is_const {
        "intent(in)"
    } else if parameter.c_name.starts_with("out_") {
        "intent(out), optional"
    } else if is_array {
        // A refused call leaves a buffer as it was.
        "intent(inout)"
    } else {
        "intent(out)"
    };
    format!("    {kind}, {attributes} :: {}{bounds}\n", parameter.c_name)
}

fn interface(function: &Function) -> String {
    let returned = match function.returns.as_str() {
        "void" => None,
        pointer if pointer.ends_with('*') => Some(fortran_type("void")),
        other => Some(fortran_type(other)),
    };
    let types = function.parameters.iter().map(|one| fortran_type(&one.c_type)).chain(returned.clone());
    let imports: std::collections::BTreeSet<String> =
        types.map(|text| text.trim_end_matches(')').rsplit(['(', '=']).next().unwrap().into()).collect();
    let declarations: String = function.parameters.iter().map(|one| declaration(function, one)).collect();
    let (name, c_name) = (raw_name(&function.c_name), &function.c_name);
    let (unit, result) =
        returned.map_or(("subroutine", String::new()), |text| ("function", format!("    {text} :: {name}\n")));
    let (names, imports) = (joined(function.parameters.iter().map(|one| &one.c_name)), joined(imports));
    format!(
        "{unit} {name}({names}) bind(c, name=\"{c_name}\")\n    import :: {imports}\n    implicit none(type, \
         external)\n{declarations}{result}end {unit} {name}\n"
    )
}
