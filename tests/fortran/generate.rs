//! Assembles `motjvie.f90` from its parts and from what the headers declare.

use crate::host;

const WIDTH: usize = 120;

fn part(name: &str) -> String {
    std::fs::read_to_string(host::root().join("bindings/fortran/parts").join(name)).unwrap().replace('\r', "")
}

/// `modules.f90`, with each `include` line replaced by the part or the generated text that it names.
pub fn source() -> String {
    let mut source =
        "! Generated from the C headers and bindings/fortran/parts; `make headers` rewrites it.\n!\n".to_owned();
    for line in part("modules.f90").lines() {
        let (indent, text) = match line.strip_suffix('"').and_then(|line| line.split_once("include \"")) {
            Some((indent, "<constants>")) => (indent, constants()),
            Some((indent, "<tables>")) => (indent, ["excitation", "filter", "integrator"].map(table).join("\n")),
            Some((indent, "<functions>")) => (indent, functions()),
            // The parts keep their own margin, and with it their 120 columns.
            Some((_, name)) => ("", part(name)),
            None => ("", format!("{line}\n")),
        };
        text.lines().for_each(|line| source += &wrapped(format!("{indent}{line}").trim_end()));
    }
    source
}

/// Continues a line that is too long before its binding or after a comma.
fn wrapped(line: &str) -> String {
    if line.len() <= WIDTH {
        return format!("{line}\n");
    }
    assert!(!line.contains('!'), "this line is too long: {line}");
    let fitting = &line[..WIDTH - 1];
    let end = fitting.rfind(") bind").or(fitting.rfind(", ")).unwrap() + 2;
    let indent = &line[..line.len() - line.trim_start().len()];
    format!("{}&\n{}", &line[..end], wrapped(&format!("{indent}    {}", &line[end..])))
}

/// The name in `motjvie_c`. Fortran ignores case, so the C names would clash with the constants.
pub fn raw_name(name: &str) -> String {
    name.replacen("motjvie_", "c_", 1)
}

fn header_without_comments(name: &str) -> String {
    let text = std::fs::read_to_string(host::root().join("include").join(name)).unwrap();
    let code = text.lines().filter(|line| !line.trim_start().starts_with("/*") && !line.trim_start().starts_with('*'));
    code.collect::<Vec<_>>().join("\n")
}

fn constants() -> String {
    let declare = |(name, value): (String, String)| match value.parse::<i32>() {
        Ok(_) => format!("integer, parameter, public :: {name} = {value}\n"),
        Err(_) => format!("real(dp), parameter, public :: {name} = {value}_dp\n"),
    };
    "! motjvie.h explains each constant.\n".to_owned()
        + &host::api_constants().into_iter().map(declare).collect::<String>()
}

fn table(kind: &str) -> String {
    let header = header_without_comments("motjvie_plugin.h");
    let body = header.split_once(&format!("struct motjvie_{kind}_table {{")).unwrap().1.split_once('}').unwrap().0;
    let component = |field: &str| {
        let (c_type, name) = match field.split_once("(*") {
            Some((_, rest)) => ("_callback", rest.split_once(')').unwrap().0),
            None => field.split_once(' ').unwrap(),
        };
        let unset = if c_type.ends_with("_callback") { "c_null_funptr" } else { "0" };
        format!("    {} :: {name} = {unset}\n", fortran_type(c_type))
    };
    let components: String = body.trim().split_terminator(';').map(str::trim).map(component).collect();
    format!("type, bind(c) :: c_{kind}_table\n{components}end type c_{kind}_table\n")
}

fn fortran_type(c_type: &str) -> String {
    match c_type {
        "double" => "real(c_double)".into(),
        "char" => "character(kind=c_char)".into(),
        "size_t" => "integer(c_size_t)".into(),
        "int32_t" | "uint32_t" | "motjvie_status" => "integer(c_int32_t)".into(),
        "int64_t" | "uint64_t" => "integer(c_int64_t)".into(),
        "void" => "type(c_ptr)".into(),
        _ if c_type.ends_with("_callback") => "type(c_funptr)".into(),
        _ if c_type.ends_with("_table") => format!("type({})", raw_name(c_type)),
        _ if c_type.starts_with("struct motjvie_") => "type(c_ptr)".into(),
        _ => panic!("the C type {c_type} has no Fortran type yet"),
    }
}

struct Argument {
    name: String,
    fortran_type: String,
    declaration: String,
}

/// `next` is the parameter that follows, since a length marks a pointer as an array.
fn argument(function: &str, parameter: &str, next: &str) -> Argument {
    let (c_type, declarator) = parameter.trim_start_matches("const ").rsplit_once(' ').unwrap();
    let (stars, bare) = (declarator.matches('*').count(), declarator.trim_start_matches('*'));
    let (name, extent) = bare.trim_end_matches(']').split_once('[').unwrap_or((bare, ""));
    let (fortran_type, is_const) = (fortran_type(c_type), parameter.starts_with("const "));
    let is_array = c_type == "char"
        || next.starts_with("size_t ") && !next.contains('*')
        || (function, name) == ("motjvie_solver_get_response", "out_flags");
    let bounds = match extent {
        "" if stars == 1 && is_array => "(*)".into(),
        "" => String::new(),
        _ => format!("({extent})"),
    };
    let attributes = if bounds.is_empty() && stars == usize::from(fortran_type == "type(c_ptr)") {
        "value, intent(in)"
    } else if is_const {
        "intent(in)"
    } else if name.starts_with("out_") {
        "intent(out), optional"
    } else if bounds == "(*)" {
        // A refused call leaves a buffer as it was.
        "intent(inout)"
    } else {
        "intent(out)"
    };
    Argument {
        name: name.into(),
        declaration: format!("    {fortran_type}, {attributes} :: {name}{bounds}\n"),
        fortran_type,
    }
}

fn interface(header: &str, function: &str) -> String {
    let (before, after) = header.split_once(&format!("{function}(")).unwrap();
    let returned = match before.rsplit('\n').next().unwrap().trim() {
        "void" => None,
        pointer if pointer.ends_with('*') => Some(fortran_type("void")),
        other => Some(fortran_type(other)),
    };
    let list = after.split_once(')').unwrap().0;
    let parameters: Vec<&str> = list.split(',').map(str::trim).filter(|parameter| *parameter != "void").collect();
    let arguments: Vec<Argument> = (0..parameters.len())
        .map(|i| argument(function, parameters[i], parameters.get(i + 1).unwrap_or(&"")))
        .collect();

    let types = arguments.iter().map(|argument| &argument.fortran_type).chain(&returned);
    let mut imports: Vec<&str> =
        types.map(|text| text.trim_end_matches(')').rsplit(['(', '=']).next().unwrap()).collect();
    imports.sort_unstable();
    imports.dedup();
    let names: Vec<&str> = arguments.iter().map(|argument| argument.name.as_str()).collect();
    let declarations: String = arguments.iter().map(|argument| argument.declaration.as_str()).collect();
    let name = raw_name(function);
    let (unit, result) =
        returned.as_ref().map_or(("subroutine", String::new()), |text| ("function", format!("    {text} :: {name}\n")));
    let (names, imports) = (names.join(", "), imports.join(", "));
    format!(
        "{unit} {name}({names}) bind(c, name=\"{function}\")\n    import :: {imports}\n    implicit none(type, \
         external)\n{declarations}{result}end {unit} {name}\n"
    )
}

fn functions() -> String {
    let header = header_without_comments("motjvie.h");
    let names: std::collections::BTreeSet<String> = host::api_functions().into_iter().collect();
    names.iter().map(|name| interface(&header, name)).collect::<Vec<_>>().join("\n")
}
