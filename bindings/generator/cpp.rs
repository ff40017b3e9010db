//! C++: the enumerations, and for each handle the methods that its class includes.

use super::api::{Api, FAMILIES, Function, Parameter, Role, Value};
use super::text::{comment, joined, pascal_case, wrapped};
use super::{File, NOTICE};

/// Constructors, and the calls that take a `PlaneWave`.
pub const BY_HAND: &str = "scenario_create scenario_add_gaussian_plane_wave scenario_add_carrier_plane_wave \
    solver_create plugin_load study_create";

pub fn files(api: &Api) -> Vec<File> {
    let class = |handle: &String| {
        let methods: String = api.methods(handle, BY_HAND).into_iter().map(method).collect();
        let text = format!("// {NOTICE}\n\nexplicit {}(detail::Empty) {{}}\n{methods}", pascal_case(handle));
        (format!("bindings/cpp/motjvie/generated/{handle}.inc"), wrapped(&text, ""))
    };
    api.handles.iter().map(class).chain([("bindings/cpp/motjvie/constants.hpp".into(), constants(api))]).collect()
}

fn constants(api: &Api) -> String {
    let mut text = format!(
        "// The constants of motjvie.h, which describes each of them.
// {NOTICE}

#ifndef MOTJVIE_CONSTANTS_HPP
#define MOTJVIE_CONSTANTS_HPP

#include <cstdint>

#include <motjvie.h>

namespace motjvie {{

inline constexpr std::uint32_t abi_version = MOTJVIE_ABI_VERSION;
inline constexpr std::uint32_t plugin_abi_version = MOTJVIE_PLUGIN_ABI_VERSION;
inline constexpr double c0 = MOTJVIE_C0;
inline constexpr double epsilon0 = MOTJVIE_EPSILON0;
"
    );
    for family in FAMILIES {
        text += &format!("\nenum class {} : std::int32_t {{\n", family.type_name);
        for (member, constant) in api.members(family) {
            // `auto` and `double` are keywords, and <windows.h> defines `near` and `far` as macros.
            let member = match member.as_str() {
                "auto" => "automatic".into(),
                "near" | "far" | "single" | "double" => format!("{member}_{}", family.prefix.to_lowercase()),
                _ => member,
            };
            text += &format!("    {member} = {},\n", constant.name);
        }
        text += "};\n";
    }
    text + "\n} // namespace motjvie\n\n#endif\n"
}

fn value_type(value: Value, count: usize) -> String {
    let one = match value {
        Value::Real => "double",
        Value::Complex => "Complex",
        Value::Int32 | Value::Index => "std::int32_t",
        Value::Int64 => "std::int64_t",
        Value::Bytes => "std::uint64_t",
        Value::Flag => "bool",
        Value::Choice(family) => family.type_name,
        Value::Material => "Material",
        Value::Probe => "Probe",
    };
    match (value, count) {
        (_, 1) => one.into(),
        (Value::Real, 3) => "Vector".into(),
        (Value::Complex, 3) => "ComplexVector".into(),
        (Value::Int64, 3) => "Shape".into(),
        _ => format!("std::array<{one}, {count}>"),
    }
}

/// The type of an input or a result.
pub fn type_of(parameter: &Parameter) -> String {
    match &parameter.role {
        Role::One(value) => value_type(*value, 1),
        Role::Tuple(value, count) => value_type(*value, *count),
        Role::List(value, width) => format!("Span<const {}>", value_type(*value, *width)),
        Role::Grid(value, _) => format!("detail::Samples<{}>", value_type(*value, 1)),
        Role::Text => "std::string".into(),
        Role::Path => "std::filesystem::path".into(),
        Role::Handle(handle) => pascal_case(handle),
        Role::Length | Role::Other => unreachable!(),
    }
}

fn declaration(input: &Parameter) -> String {
    let (kind, name) = (type_of(input), &input.name);
    let default = input.default.map(|value| if value.is_empty() { " = \"\"".into() } else { format!(" = {value}") });
    match input.role {
        Role::One(_) | Role::List(..) | Role::Grid(..) => format!("{kind} {name}{}", default.unwrap_or_default()),
        _ => format!("const {kind} &{name}{}", default.unwrap_or_default()),
    }
}

fn argument(input: &Parameter) -> String {
    let name = &input.name;
    let plain = |pointer: String| format!("reinterpret_cast<const {} *>({pointer})", input.c_type);
    match input.role {
        Role::One(Value::Complex) => plain(format!("&{name}")),
        Role::One(Value::Flag | Value::Choice(_) | Value::Material | Value::Probe) => format!("detail::number({name})"),
        Role::One(_) => name.clone(),
        Role::Tuple(Value::Complex | Value::Material, _) => plain(format!("{name}.data()")),
        Role::Tuple(..) => format!("{name}.data()"),
        Role::List(value, width) => match width * value.parts() {
            1 => format!("{name}.data(), {name}.size()"),
            each => format!("{}, {each} * {name}.size()", plain(format!("{name}.data()"))),
        },
        Role::Grid(_, margin) => format!("{name}.data(shape(), {margin}), {name}.size()"),
        Role::Text => format!("detail::text(\"{name}\", {name})"),
        Role::Path => format!("detail::Path({name}).c_str()"),
        Role::Handle(_) => format!("{name}.get()"),
        Role::Length | Role::Other => unreachable!(),
    }
}

fn method(function: &Function) -> String {
    let call = joined([function.c_name.clone()].into_iter().chain(function.inputs().map(argument)));
    let result = function.results().next();
    let kind = result.map_or("void".into(), type_of);
    let body = match result.map(|result| &result.role) {
        None => format!("call({call});"),
        Some(_) if function.receiver().is_none() => {
            format!("{kind} out{{detail::Empty{{}}}};\n    out.create({call});\n    return out;")
        }
        Some(Role::Handle(_)) => format!("return make<{kind}>({call});"),
        Some(Role::Text) => format!("return detail::read_text([&](auto... out) {{ call({call}, out...); }});"),
        Some(Role::Tuple(..)) => format!("{kind} out{{}};\n    call({call}, out.data());\n    return out;"),
        Some(Role::One(Value::Flag | Value::Choice(_) | Value::Material | Value::Probe)) => {
            format!("return static_cast<{kind}>(fetch<std::int32_t>({call}));")
        }
        Some(_) => format!("return fetch<{kind}>({call});"),
    };
    let (before, after) = match function.receiver() {
        None => ("static ", ""),
        Some(receiver) => {
            (if kind == "bool" { "[[nodiscard]] " } else { "" }, if receiver.is_const { " const" } else { "" })
        }
    };
    let (doc, inputs) = (comment(&function.summary(), ["///"; 2]), joined(function.inputs().map(declaration)));
    format!("\n{doc}{before}{kind} {}({inputs}){after} {{\n    {body}\n}}\n", function.method())
}
