//! The MEX gateway: its lists of constants and handles, and a command for each plain function.

use super::api::{Api, Function, Parameter, Role, Value, is_in};
use super::matlab::label;
use super::text::{joined, pascal_case, wrapped};
use super::{File, NOTICE};

/// The gateway runs these in loops or groups, or gives their results as structures.
const BY_HAND: &str = "scenario_estimate scenario_estimate_level scenario_add_material \
    solver_reset solver_get_field_point_count solver_get_statistic solver_get_estimate solver_get_level \
    solver_get_warning solver_fit_resonances solver_get_frequency_count solver_get_incident_spectrum \
    solver_get_cross_sections study_results_get_warning";

pub fn has_command(function: &Function) -> bool {
    function.is_plain() && !is_in(BY_HAND, &function.name) && !["", "fit"].contains(&function.owner.as_str())
}

pub fn files(api: &Api) -> Vec<File> {
    let constants = api.constants.iter().map(|one| format!("CONSTANT({})\n", &one.name["MOTJVIE_".len()..]));
    let handles = api.handles.iter().map(|one| format!("KIND({}, {one}, {})\n", one.to_uppercase(), pascal_case(one)));
    let plain = || api.functions.iter().filter(|one| has_command(one));
    let commands: String = plain().map(command).collect();
    let table: String = plain().map(|one| format!("    {{\"{0}\", {0}}},\n", one.name)).collect();
    let commands =
        format!("#include \"gateway.h\"\n\n{commands}const command COMMANDS[] = {{\n{table}    {{NULL, NULL}},\n}};\n");
    [("constants.h", constants.collect()), ("kinds.h", handles.collect()), ("commands.c", commands)]
        .map(|(name, text): (_, String)| {
            (format!("bindings/matlab/+motjvie/src/{name}"), format!("/* {NOTICE} */\n\n{}", wrapped(&text, "")))
        })
        .into()
}

/// The declaration that reads input `i`, and the arguments that pass it on.
fn input(function: &Function, i: usize, parameter: &Parameter) -> (String, String) {
    let (name, kind) = (&parameter.c_name, &parameter.c_type);
    if let Role::Handle(handle) = &parameter.role {
        return (format!("{kind} *{name} = get_handle(c, {i}, KIND_{})", handle.to_uppercase()), name.clone());
    }
    let label = label(function, parameter);
    let get = |what: &str, rest: String| format!("get_{what}(c, {i}, \"{label}\"{rest})");
    let array = |value, read: String| {
        let converter = if value == Value::Index { "indices" } else { &format!("{}s", kind.trim_end_matches("_t")) };
        let values =
            if kind == "double" { format!("{name}.values") } else { format!("to_{converter}({name}, \"{label}\")") };
        let length = if parameter.extent.is_some() { String::new() } else { format!(", {name}.len") };
        (format!("const reals {name} = {read}"), values + &length)
    };
    let one = |read: String| (format!("const {kind} {name} = {read}"), name.clone());
    match (&parameter.role, parameter.extent) {
        (Role::One(value) | Role::Tuple(value, _), Some(extent)) => {
            array(*value, format!("{{{}, {extent}}}", get("tuple", format!(", {extent}"))))
        }
        (Role::One(Value::Real), _) => one(get("real", String::new())),
        (Role::One(Value::Int64), _) => one(get("int64", String::new())),
        (Role::One(Value::Bytes), _) => one(get("bytes", String::new())),
        (Role::One(Value::Choice(family)), _) => one(get("choice", format!(", \"{}_\"", family.prefix))),
        (Role::One(Value::Index | Value::Probe), _) => one(get("int32", String::new()) + " - 1"),
        (Role::One(_), _) => one(get("int32", String::new())),
        (Role::Grid(value, _) | Role::List(value @ Value::Complex, _), _) => array(*value, get("reals", String::new())),
        (Role::List(value, 1), _) => array(*value, get("list", String::new())),
        (Role::List(value, width), _) => array(*value, get("columns", format!(", {width}"))),
        (Role::Path, _) => (format!("const char *{name} = {}", get("path", String::new())), name.clone()),
        _ => (format!("const char *{name} = {}", get("text", String::new())), name.clone()),
    }
}

/// The declaration of output `i`, its arguments, and the statement that hands it to MATLAB after `call`.
fn output(i: usize, parameter: &Parameter, call: &str) -> (String, String, String) {
    let (name, kind) = (&parameter.c_name, &parameter.c_type);
    let one = |put: String| (format!("{kind} {name}"), format!("&{name}"), put);
    match (&parameter.role, parameter.extent) {
        (Role::Handle(handle), _) => {
            let put = format!("put_handle(c, KIND_{}, {name})", handle.to_uppercase());
            (format!("{kind} *{name}"), format!("&{name}"), put)
        }
        (Role::Text, _) => {
            let put = format!("check({call}, put_text(c, {i}, needed), needed, NULL))");
            ("size_t needed".into(), "NULL, 0, &needed".into(), put)
        }
        (_, Some(extent)) => (
            format!("{kind} {name}[{extent}]"),
            name.clone(),
            format!(
                "double *row{i} = put_matrix(c, {i}, 1, {extent});\n    for (int k = 0; k < {extent}; k++) row{i}[k] = \
                 (double){name}[k]"
            ),
        ),
        (Role::One(Value::Choice(family)), _) => one(format!("put_choice(c, {i}, \"{}_\", {name})", family.prefix)),
        (Role::One(Value::Flag), _) => one(format!("put(c, {i}, mxCreateLogicalScalar({name} != 0))")),
        (Role::One(Value::Index | Value::Probe), _) => one(format!("*put_scalar(c, {i}) = {name} + 1")),
        _ => one(format!("*put_scalar(c, {i}) = (double){name}")),
    }
}

fn command(function: &Function) -> String {
    let inputs = function.receiver().into_iter().chain(function.inputs()).enumerate();
    let (mut statements, mut arguments): (Vec<_>, Vec<_>) = inputs.map(|(i, one)| input(function, i, one)).unzip();
    let (call, mut puts) = (format!("{}({}", function.c_name, joined(&arguments)), Vec::new());
    for (declaration, argument, put) in function.results().enumerate().map(|(i, one)| output(i, one, &call)) {
        statements.push(declaration);
        arguments.push(argument);
        puts.push(put);
    }
    statements.push(format!("check({}({}))", function.c_name, joined(arguments)));
    let body: String = statements.iter().chain(&puts).map(|statement| format!("    {statement};\n")).collect();
    format!("static void {}(call *c) {{\n{body}}}\n\n", function.name)
}
