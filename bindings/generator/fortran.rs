//! Fortran: the type-bound procedures, and the one `motjvie.f90` that joins them with the parts written by hand.

use std::path::Path;

use super::api::{Api, Function, Parameter, Role, Value};
use super::fortran_raw::{self as raw, fortran_type, raw_name};
use super::text::{comment, joined, wrapped};
use super::{File, NOTICE};

/// It gives 1 after a failure.
pub const BY_HAND: &str = "fit_get_residual";

/// The procedures that share a generic name.
const GENERICS: &[(&str, &str)] = &[
    ("set_filter", "set_filter"),
    ("set_filter_taps", "set_filter"),
    ("set_plugin_filter", "set_filter"),
    ("add_plugin_excitation", "add_excitation"),
    ("set_plugin_integrator", "set_integrator"),
];

const STATUS: &str =
    "    integer, intent(out), optional :: stat\n    character(len=*), intent(inout), optional :: errmsg\n";

/// Avoids the names of intrinsic functions, and of a procedure's own result.
fn local(name: &str) -> &str {
    match name {
        "shape" => "grid_shape",
        "size" => "lengths",
        "statistic" => "which",
        "id" => "material",
        _ => name,
    }
}

fn generic(function: &Function) -> Option<&'static str> {
    GENERICS.iter().find(|entry| entry.0 == function.verb).map(|entry| entry.1)
}

/// Whether it is a function, and not a subroutine. Handles are never a function's result.
pub fn is_function(function: &Function) -> bool {
    function.verb.starts_with("get_") && function.results().all(|result| !matches!(result.role, Role::Handle(_)))
}

/// What follows the `%`.
pub fn bound_name(function: &Function) -> &str {
    match function.method() {
        "shape" => local("shape"),
        method if is_function(function) => method,
        _ => generic(function).unwrap_or(&function.verb),
    }
}

/// `modules.f90`, with each `include` line replaced by the part or the generated text that it names.
pub fn file(api: &Api, root: &Path) -> File {
    let text = format!("! {NOTICE}\n!\n{}", expanded(api, &root.join("bindings/fortran/parts"), "modules.f90"));
    ("bindings/fortran/motjvie.f90".into(), wrapped(&text, " &"))
}

fn expanded(api: &Api, parts: &Path, name: &str) -> String {
    let mut source = String::new();
    for line in super::read(parts.join(name)).lines() {
        let (indent, text) = match line.strip_suffix('"').and_then(|line| line.split_once("include \"")) {
            Some((indent, "<constants>")) => (indent, raw::constants(api)),
            Some((indent, "<tables>")) => (indent, raw::tables(api)),
            Some((indent, "<functions>")) => (indent, raw::interfaces(api)),
            Some((_, "<procedures>")) => ("", api.handles.iter().map(|handle| procedures(api, handle)).collect()),
            Some((indent, name)) => match name.strip_suffix(" bindings>") {
                Some(handle) => (indent, bindings(api, &handle[1..])),
                // The parts keep their own margin, and with it their 120 columns.
                None => ("", expanded(api, parts, name)),
            },
            None => ("", format!("{line}\n")),
        };
        text.lines().for_each(|line| source += &format!("{indent}{line}\n"));
    }
    source
}

fn has_progress(api: &Api, handle: &str) -> bool {
    api.functions.iter().any(|one| one.owner == handle && one.verb == "set_progress")
}

fn bindings(api: &Api, handle: &str) -> String {
    let private = |specific: &str, name| format!("procedure, private :: {specific}\ngeneric :: {name} => {specific}\n");
    let bound = api.methods(handle, BY_HAND).into_iter().map(|one| match generic(one) {
        Some(name) => private(&one.name, name),
        None => format!("procedure :: {} => {}\n", bound_name(one), one.name),
    });
    let progress = has_progress(api, handle).then(|| format!("procedure :: set_progress => {handle}_set_progress\n"));
    bound.chain(progress).collect::<String>() + &private(&format!("assign_{handle}"), "assignment(=)")
}

fn procedures(api: &Api, handle: &str) -> String {
    let assignment = format!(
        "impure elemental subroutine assign_{handle}(self, other)
    class(motjvie_{handle}), intent(inout) :: self
    type(motjvie_{handle}), intent(in) :: other

    call take_share(self, looked_up(other))
end subroutine assign_{handle}\n\n"
    );
    let progress = format!(
        "!> Replaces the progress procedure. Without one, it is removed.
subroutine {handle}_set_progress(self, progress, stat, errmsg)
    class(motjvie_{handle}), intent(inout) :: self
    procedure(motjvie_progress_procedure), optional :: progress
{STATUS}
    call check(register_progress(c_{handle}_set_progress, raw(self), progress), stat, errmsg)
end subroutine {handle}_set_progress\n\n"
    );
    let plain = api.methods(handle, BY_HAND).into_iter().map(procedure);
    plain.chain(has_progress(api, handle).then_some(progress)).chain([assignment]).collect()
}

/// The type of an input or a result, and its bounds.
pub fn type_of(parameter: &Parameter) -> (String, String) {
    let (value, bounds) = match &parameter.role {
        Role::One(Value::Int64) if parameter.is_result => (Value::Bytes, String::new()),
        Role::One(value) => (*value, String::new()),
        Role::Tuple(value, count) if parameter.is_result => (*value, format!("({count})")),
        Role::Tuple(value, _) | Role::List(value, 1) => (*value, "(:)".into()),
        Role::List(value, _) => (*value, "(:, :)".into()),
        Role::Grid(value, _) => (*value, "(:, :, :)".into()),
        Role::Handle(handle) => return (format!("type(motjvie_{handle})"), String::new()),
        _ if parameter.is_result => return ("character(len=:), allocatable".into(), String::new()),
        _ => return ("character(len=*)".into(), String::new()),
    };
    let kind = match value {
        Value::Real => "real(dp)",
        Value::Complex => "complex(dp)",
        Value::Bytes => "integer(int64)",
        Value::Flag => "logical",
        Value::Probe => "type(motjvie_probe)",
        _ => "integer",
    };
    (kind.into(), bounds)
}

/// The call that refuses a bad input before the library could misread it.
fn refusal(input: &Parameter) -> Option<String> {
    let name = local(&input.name);
    let (check, rest) = match input.role {
        Role::One(Value::Bytes) => ("is_negative", name.into()),
        Role::Tuple(_, count) => ("misshapen", format!("shape({name}), [{count}]")),
        Role::List(_, width) if width > 1 => ("misshapen", format!("shape({name}), [{width}, size({name}, 2)]")),
        Role::Grid(_, margin) => ("off_grid", format!("shape({name}), {margin}")),
        Role::Text | Role::Path => ("holds_nul", given(input)),
        _ => return None,
    };
    let receiver = if check == "off_grid" { "self, " } else { "" };
    Some(format!("    if ({check}({receiver}\"{name}\", {rest}, stat, errmsg)) return\n"))
}

fn given(input: &Parameter) -> String {
    let name = local(&input.name);
    match (input.default, &input.role) {
        (None, _) => name.into(),
        (Some(_), Role::Text) => format!("given_text({name})"),
        (Some(value), Role::One(Value::Real)) => format!("given({name}, {value}.0_dp)"),
        (Some(value), _) => format!("given({name}, {value})"),
    }
}

fn argument(input: &Parameter) -> String {
    let name = given(input);
    let numbers = |value| match value {
        Value::Real | Value::Bytes => name.clone(),
        Value::Complex => format!("transfer([{name}], [0.0_dp])"),
        Value::Int64 => format!("int({name}, c_int64_t)"),
        Value::Flag => format!("narrow(merge(1, 0, {name}))"),
        Value::Index => format!("narrow({name} - 1)"),
        Value::Probe => format!("narrow({name}%number)"),
        Value::Int32 | Value::Choice(_) | Value::Material => format!("narrow({name})"),
    };
    match input.role {
        Role::One(value) | Role::Tuple(value, _) => numbers(value),
        Role::List(Value::Complex, _) => format!("{}, 2*size({name}, kind=c_size_t)", numbers(Value::Complex)),
        Role::List(value, _) | Role::Grid(value, _) => format!("{}, size({name}, kind=c_size_t)", numbers(value)),
        Role::Text | Role::Path => format!("c_string({name})"),
        Role::Handle(_) => format!("raw({name})"),
        Role::Length | Role::Other => unreachable!(),
    }
}

/// The local variables, what `name` holds after a failure, and the statements that make `call` and set `name`.
fn reception(result: &Parameter, name: &str, call: &str) -> [String; 3] {
    let unless_failed = |rest: &str| format!("    if (failed({call}, {rest}), stat, errmsg)) return\n");
    match &result.role {
        Role::Handle(handle) => [
            "    type(c_ptr) :: made\n".into(),
            String::new(),
            format!("{}    call adopt({name}, made, c_{handle}_destroy)\n", unless_failed("made")),
        ],
        Role::Text => [
            "    character(kind=c_char, len=:), allocatable :: buffer\n    integer(c_size_t) :: needed\n".into(),
            format!("    {name} = \"\"\n"),
            format!(
                "{}    allocate (character(kind=c_char, len=needed) :: buffer)\n{}    {name} = buffer(:needed - 1)\n",
                unless_failed(&format!("{name}, 0_c_size_t, needed")),
                unless_failed("buffer, needed")
            ),
        ],
        Role::One(value) | Role::Tuple(value, _) => {
            let (unset, set) = match value {
                Value::Real | Value::Bytes => ("0", "found"),
                Value::Int64 if result.extent.is_none() => ("0", "found"),
                Value::Flag => (".false.", "found /= 0"),
                Value::Material => ("-1", "found"),
                Value::Index => ("0", "found + 1"),
                Value::Probe => ("motjvie_probe()", "motjvie_probe(found)"),
                _ => ("0", "int(found)"),
            };
            [
                format!("    {} :: found{}\n", fortran_type(&result.c_type), type_of(result).1),
                format!("    {name} = {unset}\n"),
                format!("{}    {name} = {set}\n", unless_failed("found")),
            ]
        }
        _ => unreachable!(),
    }
}

fn procedure(function: &Function) -> String {
    let (receiver, result, name) = (function.receiver(), function.results().next(), &function.name);
    let result_name = result.map_or("", |result| match &result.role {
        _ if receiver.is_none() => "self",
        _ if is_function(function) => "answer",
        Role::Handle(handle) => handle.rsplit('_').next().unwrap(),
        _ => local(&result.name),
    });
    // A result stands before the optional inputs, so that a call need not name it.
    let mut dummies: Vec<_> = function.inputs().map(|input| (input, local(&input.name))).collect();
    dummies.extend(result.map(|result| (result, result_name)).filter(|_| receiver.is_some() && !is_function(function)));
    dummies.sort_by_key(|(dummy, _)| dummy.default.is_some());
    let declare = |(dummy, name): &(&Parameter, &str)| {
        let attributes = match dummy.role {
            Role::Handle(_) if dummy.is_result => "intent(inout)",
            _ if dummy.is_result => "intent(out)",
            _ if dummy.default.is_some() => "intent(in), optional",
            _ => "intent(in)",
        };
        let (kind, bounds) = type_of(dummy);
        format!("    {kind}, {attributes} :: {name}{bounds}\n")
    };
    let intent = if receiver.is_some_and(|receiver| receiver.is_const) { "in" } else { "inout" };
    let mut declarations = format!("    class(motjvie_{}), intent({intent}) :: self\n", function.owner);
    declarations.extend(dummies.iter().map(declare));
    declarations += STATUS;
    let (mut unit, mut suffix) = ("subroutine", "");
    if let Some((kind, bounds)) = result.filter(|_| is_function(function)).map(type_of) {
        declarations += &format!("    {kind} :: answer{bounds}\n");
        (unit, suffix) = ("function", " result(answer)");
    }

    let arguments = receiver.map(|_| "raw(self)".into()).into_iter().chain(function.inputs().map(argument));
    let call = format!("{}({}", raw_name(&function.c_name), joined(arguments));
    let [locals, unset, body] = match result {
        Some(result) => reception(result, result_name, &call).map(|text| text.replace("(, ", "(")),
        None => [String::new(), String::new(), format!("    call check({call}), stat, errmsg)\n")],
    };
    let version = receiver.is_none().then(|| "    if (has_other_abi(stat, errmsg)) return\n".into());
    let refusals: String = version.into_iter().chain(function.inputs().filter_map(refusal)).collect();
    let names = joined(["self"].into_iter().chain(dummies.iter().map(|dummy| dummy.1)).chain(["stat", "errmsg"]));
    let (doc, gap) = (comment(&function.summary(), ["!>"; 2]), if locals.is_empty() { "" } else { "\n" });
    // Recursive, since a callback may drive another object.
    format!(
        "{doc}recursive {unit} {name}({names}){suffix}\n{declarations}\n{locals}{gap}{unset}{refusals}{body}end {unit} \
         {name}\n\n"
    )
}
