//! MATLAB: for each handle a base class, with a property for each setter of one value and a method for the rest.

use super::api::{Api, Function, Parameter, Role, Value};
use super::text::{camel_case, comment, joined, pascal_case};
use super::{File, NOTICE, mex};

/// Constructors, calls that choose by an argument's type, and those that march in batches or keep state in MATLAB.
const BY_HAND: &str = "scenario_create scenario_set_time_step scenario_get_time_step scenario_get_shape \
    scenario_get_voxel_size \
    scenario_set_plan scenario_set_plan_splits scenario_set_filter scenario_set_filter_taps scenario_set_truncation \
    scenario_add_gaussian_plane_wave scenario_add_carrier_plane_wave scenario_clear_excitations \
    scenario_set_permittivity scenario_load_permittivity scenario_set_material_numbers scenario_load_material_numbers \
    scenario_add_distance_field scenario_load_distance_field scenario_add_plugin_excitation scenario_set_plugin_filter \
    scenario_set_plugin_integrator scenario_get_probe_count solver_create solver_step solver_run_until_decayed \
    solver_set_permittivity solver_get_shape solver_get_steps_taken solver_get_time solver_get_time_step \
    solver_load_checkpoint solver_get_probe_count plugin_load plugin_get_name study_create study_run job_run";

pub fn methods<'a>(api: &'a Api, handle: &str) -> Vec<&'a Function> {
    api.methods(handle, BY_HAND).into_iter().filter(|one| mex::has_command(one)).collect()
}

/// The property that a function sets.
pub fn property(function: &Function) -> Option<String> {
    let is_setting = function.inputs().count() == 1 && !function.inputs().any(|one| matches!(one.role, Role::Grid(..)));
    let name = function.verb.strip_prefix("set_").filter(|_| is_setting)?;
    Some(pascal_case(name.trim_end_matches("_splits"))).filter(|name| name != "Truncation")
}

/// What a refusal calls an input.
pub fn label(function: &Function, input: &Parameter) -> String {
    property(function).unwrap_or_else(|| format!("the {}", input.name.replace('_', " ")))
}

pub fn files(api: &Api) -> Vec<File> {
    let wrapped = api.handles.iter().filter(|handle| !methods(api, handle).is_empty());
    wrapped
        .map(|handle| (format!("bindings/matlab/+motjvie/{}Base.m", pascal_case(handle)), class(api, handle)))
        .collect()
}

fn class(api: &Api, handle: &str) -> String {
    let (all, name) = (methods(api, handle), pascal_case(handle));
    let mut text = format!("classdef (Hidden) {name}Base < motjvie.Handle\n    % {NOTICE}\n");
    let settings: Vec<_> = all.iter().filter_map(|one| Some((property(one)?, *one))).collect();
    if !settings.is_empty() {
        text += "\n    % The library cannot be asked for these, so each keeps the last value that was set here.\n";
        text += "    properties (Transient)\n";
        for (name, function) in &settings {
            text += &format!("{}        {name}\n", comment(&help(api, function), ["        %"; 2]));
        }
        let names = joined(settings.iter().map(|(name, _)| format!("'{name}'")));
        let names = continued(&format!("        Settings = {{{names}}}\n"), '{');
        text += &format!("    end\n\n    properties (Hidden, Transient)\n{names}    end\n");
    }
    for (heading, is_static) in [("methods", false), ("methods (Static)", true)] {
        let chosen = all.iter().filter(|one| one.receiver().is_none() == is_static);
        let block: String =
            chosen.map(|one| property(one).map_or_else(|| method(api, one), |name| setter(one, &name))).collect();
        if !block.is_empty() {
            text += &format!("\n    {heading}\n\n{block}    end\n");
        }
    }
    text + "end\n"
}

/// Continues a line that is too long under its first `bracket`, where the linter wants it.
fn continued(line: &str, bracket: char) -> String {
    let indent = " ".repeat(line.find(bracket).unwrap_or(0) + 1);
    let (mut out, mut rest) = (String::new(), line.to_owned());
    while rest.len() > 121 {
        let end = rest[..116].rfind(", ").unwrap() + 2;
        out += &format!("{}...\n", &rest[..end]);
        rest = format!("{indent}{}", &rest[end..]);
    }
    out + &rest
}

/// The description, with MATLAB's names for the inputs and for their choices.
fn help(api: &Api, function: &Function) -> String {
    let mut text = function.summary();
    for input in function.inputs() {
        text = text.replace(&format!("`{}`", input.name), &camel_case(&input.name));
        if let Role::One(Value::Choice(family)) = input.role {
            let names = api.members(family).into_iter().map(|(member, _)| format!("'{}'", camel_case(&member)));
            text =
                text.replace(&format!("`MOTJVIE_{}_`", family.prefix), &format!("{} ({})", input.name, joined(names)));
        }
    }
    text.replace('`', "")
}

fn setter(function: &Function, name: &str) -> String {
    let kept = match function.inputs().next().unwrap().role {
        Role::One(Value::Flag) => "logical(value)",
        Role::One(Value::Choice(_)) => "lower(char(value))",
        Role::Text | Role::Path => "char(value)",
        Role::Tuple(..) | Role::List(_, 1) => "double(value(:)')",
        _ => "double(value)",
    };
    format!(
        "        function set.{name}(obj, value)\n            obj.invoke('{}', value);\n            obj.{name} = {kept};\n        \
         end\n\n",
        function.name
    )
}

fn method(api: &Api, function: &Function) -> String {
    let (name, indent) = (camel_case(function.method()), "            ");
    let inputs: Vec<_> = function.inputs().map(|input| camel_case(&input.name)).collect();
    let mut body =
        comment(&help(api, function), [&format!("{indent}% {}", name.to_uppercase()), &format!("{indent}%  ")]);
    let has_receiver = function.receiver().is_some();
    let count = if has_receiver { "nargin - 1" } else { "nargin" };
    for (i, input) in function.inputs().enumerate().filter(|(_, input)| input.default.is_some()) {
        let value = input.default.filter(|value| !value.is_empty()).unwrap_or("''");
        body += &format!("{indent}if {count} < {}\n{indent}    {} = {value};\n{indent}end\n", i + 1, inputs[i]);
    }
    if !inputs.is_empty() {
        let names = function.inputs().zip(&inputs).filter(|(input, _)| input.default.is_none());
        let names = names.map(|(_, name)| format!("'{name}'"));
        body += &continued(&format!("{indent}motjvie.internal.given({count}, {});\n", joined(names)), '(');
    }
    for (input, name) in function.inputs().zip(&inputs) {
        let count = match input.role {
            Role::One(Value::Complex) => ", 1".into(),
            Role::Tuple(Value::Complex, count) => format!(", {count}"),
            Role::List(Value::Complex, _) => String::new(),
            _ => continue,
        };
        body += &format!("{indent}{name} = motjvie.internal.toPairs({name}, '{}'{count});\n", label(function, input));
    }
    let result = function.results().next();
    let (assign, finish) = match result.map(|result| &result.role) {
        Some(Role::Handle(handle)) if handle == "dataset" => {
            ("id = ", "result = motjvie.internal.toStruct(id);".into())
        }
        Some(Role::Handle(handle)) => {
            ("id = ", format!("result = motjvie.{}();\nresult.own(id);", pascal_case(handle)))
        }
        Some(_) => ("result = ", String::new()),
        None => ("", String::new()),
    };
    let caller = if has_receiver { "obj.invoke" } else { "motjvie.internal.call" };
    let arguments = joined([format!("'{}'", function.name)].iter().chain(&inputs));
    body += &continued(&format!("{indent}{assign}{caller}({arguments});\n"), '(');
    body.extend(finish.lines().map(|line| format!("{indent}{line}\n")));
    let assign = if result.is_some() { "result = " } else { "" };
    let parameters = joined(has_receiver.then(|| "obj".to_owned()).into_iter().chain(inputs));
    format!("        function {assign}{name}({parameters})\n{body}        end\n\n")
}
