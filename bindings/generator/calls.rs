//! The means by which the tests check that a binding has each function: a tracer that is loaded in front of the
//! library, and for each language a program that calls every generated method with telling values.

use super::api::{Api, Function, Parameter, Role, Value};
use super::text::{camel_case, joined, pascal_case, wrapped};
use super::{cpp, fortran, matlab};

/// A program, and the lines that the tracer must print for it.
pub struct Calls {
    pub source: String,
    pub expected: Vec<String>,
}

/// C source that adds the name of each call to the file `$MOTJVIE_TRACE`. With `PRETEND` defined, it adds the inputs
/// too and stands in for the library, with every result 1.
pub fn tracer(api: &Api) -> String {
    let mut source = String::from(include_str!("tracer.c"));
    for function in &api.functions {
        let (name, mut pretence) = (&function.c_name, String::new());
        for (i, one) in function.parameters.iter().enumerate() {
            let it = &one.c_name;
            let count = one.extent.map(|extent| extent.to_string());
            let length = || function.parameters[i + 1].c_name.clone();
            pretence += "\n    ";
            pretence += &match (&one.role, one.is_result) {
                (Role::Handle(_), true) => format!("*{it} = (void *)&noted;"),
                (Role::Text, true) => format!("if ({}) *{it} = 0;", length()),
                (Role::List(..), true) => format!("FILL({it}, {});", length()),
                (_, true) => format!("FILL({it}, {});", count.unwrap_or("1".into())),
                (Role::Text | Role::Path, _) => format!("fprintf(trace_file(), \" %s\", {it});"),
                (Role::List(..) | Role::Grid(..), _) => format!("NOTE({it}, {});", length()),
                (Role::One(_) | Role::Tuple(..), _) => match count {
                    Some(count) => format!("NOTE({it}, {count});"),
                    None => format!("NOTE(&{it}, 1);"),
                },
                _ => String::new(),
            };
        }
        let (pretended, give) = match function.returns.as_str() {
            "void" => ("", ""),
            "uint32_t" => ("MOTJVIE_ABI_VERSION", "return"),
            "motjvie_status" => ("MOTJVIE_OK", "return"),
            _ => ("\"\"", "return"),
        };
        let (declaration, arguments) =
            (&function.declaration, joined(function.parameters.iter().map(|one| &one.c_name)));
        source += &format!(
            "{declaration} {{\n#ifdef PRETEND\n    fputs(\"\\n{name}\", trace_file());\n    {pretence}\n    return \
             {pretended};\n#else\n    {give} NEXT({name})({arguments});\n#endif\n}}\n"
        );
    }
    source
}

/// The numbers that C must get for input `i`.
fn sample(api: &Api, i: usize, input: &Parameter) -> Vec<f64> {
    let (value, count) = match input.role {
        Role::One(value) => (value, 1),
        Role::Tuple(value, count) => (value, count),
        Role::List(value, width) => (value, 2 * width),
        Role::Grid(value, margin) => (value, (1 + margin).pow(3)),
        _ => return Vec::new(),
    };
    let number = |k: usize| match value {
        Value::Flag => 1.0,
        Value::Choice(family) => api.members(family).last().unwrap().1.value.parse().unwrap(),
        Value::Real | Value::Complex => (10 * i + k) as f64 + 0.5,
        _ => (10 * i + k + 2) as f64,
    };
    (0..count * value.parts()).map(number).collect()
}

fn expected(api: &Api, functions: &[&Function]) -> Vec<String> {
    let shown = |(i, input): (usize, &Parameter)| match input.role {
        Role::Text | Role::Path => format!(" text{i}"),
        _ => sample(api, i, input).iter().map(|number| format!(" {number}")).collect(),
    };
    functions.iter().map(|one| one.c_name.clone() + &one.inputs().enumerate().map(shown).collect::<String>()).collect()
}

/// A function's inputs in some language: `one` writes a value from its numbers, and `array` a list of values.
fn arguments(
    api: &Api,
    function: &Function,
    quote: char,
    one: impl Fn(Value, &[f64]) -> String,
    array: impl Fn(&Parameter, Vec<String>) -> String,
) -> Vec<String> {
    let written = |(i, input): (usize, &Parameter)| match &input.role {
        Role::One(value) => one(*value, &sample(api, i, input)),
        Role::Tuple(value, _) | Role::List(value, _) | Role::Grid(value, _) => {
            array(input, sample(api, i, input).chunks(value.parts()).map(|parts| one(*value, parts)).collect())
        }
        Role::Handle(handle) => format!("a_{handle}"),
        _ => format!("{quote}text{i}{quote}"),
    };
    function.inputs().enumerate().map(written).collect()
}

fn wrapped_by<'a>(api: &'a Api, methods: impl Fn(&str) -> Vec<&'a Function>) -> Vec<&'a Function> {
    api.handles.iter().flat_map(|handle| methods(handle)).collect()
}

pub fn cpp(api: &Api) -> Calls {
    let functions = wrapped_by(api, |handle| api.methods(handle, cpp::BY_HAND));
    let mut source = String::from("#include <motjvie.hpp>\nusing namespace motjvie;\nint main() {\n");
    source.extend(api.handles.iter().map(|one| format!("{} a_{one}{{detail::Empty{{}}}};\n", pascal_case(one))));
    let one = |value, parts: &[f64]| match value {
        Value::Complex => format!("Complex({}, {})", parts[0], parts[1]),
        Value::Flag => "true".into(),
        Value::Choice(family) => format!("{}{{{}}}", family.type_name, parts[0]),
        Value::Material | Value::Probe => format!("{value:?}{{{}}}", parts[0]),
        _ => parts[0].to_string(),
    };
    let array = |input: &Parameter, values: Vec<String>| match input.role {
        Role::Grid(..) => format!("std::vector<{}>{{{}}}", input.c_type, joined(values)),
        Role::List(_, width) if width > 1 => {
            format!("{{{}}}", joined(values.chunks(width).map(|entry| format!("{{{}}}", joined(entry)))))
        }
        _ => format!("{{{}}}", joined(values)),
    };
    for function in &functions {
        let inputs = joined(arguments(api, function, '"', one, array));
        source += &format!("static_cast<void>(a_{}.{}({inputs}));\n", function.owner, function.method());
    }
    Calls { source: source + "}\n", expected: expected(api, &functions) }
}

pub fn fortran(api: &Api) -> Calls {
    let functions = wrapped_by(api, |handle| api.methods(handle, fortran::BY_HAND));
    let mut source = String::from("program calls\nuse iso_fortran_env, only: dp => real64, int64\nuse motjvie\n");
    source.extend(api.handles.iter().map(|one| format!("type(motjvie_{one}) :: a_{one}\n")));
    let one = |value, parts: &[f64]| match value {
        Value::Real => format!("{}_dp", parts[0]),
        Value::Complex => format!("({}_dp, {}_dp)", parts[0], parts[1]),
        Value::Bytes => format!("{}_int64", parts[0]),
        Value::Flag => ".true.".into(),
        Value::Probe => format!("motjvie_probe({})", parts[0]),
        Value::Index => (parts[0] + 1.0).to_string(),
        _ => parts[0].to_string(),
    };
    let array = |input: &Parameter, values: Vec<String>| match input.role {
        Role::Grid(_, margin) => format!("reshape([{}], [{1}, {1}, {1}])", joined(values), margin + 1),
        Role::List(_, width) if width > 1 => format!("reshape([{}], [{width}, 2])", joined(values)),
        _ => format!("[{}]", joined(values)),
    };
    for function in &functions {
        let mut inputs = arguments(api, function, '"', one, array);
        let result = function.results().next().filter(|_| function.receiver().is_some());
        let declared = result.map(fortran::type_of).map(|(kind, bounds)| format!("{kind} :: out{bounds}\n"));
        if result.is_some() && !fortran::is_function(function) {
            inputs.insert(function.inputs().filter(|input| input.default.is_none()).count(), "out".into());
        }
        let verb = if fortran::is_function(function) { "out =" } else { "call" };
        let call = format!("{verb} a_{}%{}({})", function.owner, fortran::bound_name(function), joined(inputs));
        source += &format!("block\n{}{call}\nend block\n", declared.unwrap_or_default());
    }
    Calls { source: wrapped(&(source + "end program calls\n"), " &"), expected: expected(api, &functions) }
}

/// A script. It makes each object of an id, as the package does.
pub fn matlab(api: &Api) -> Calls {
    let functions = wrapped_by(api, |handle| matlab::methods(api, handle));
    let (mut source, mut made) = (String::new(), Vec::new());
    let one = |value, parts: &[f64]| match value {
        Value::Complex => format!("{}+{}i", parts[0], parts[1]),
        Value::Choice(family) => format!("'{}'", camel_case(&api.members(family).last().unwrap().0)),
        Value::Index | Value::Probe => (parts[0] + 1.0).to_string(),
        _ => parts[0].to_string(),
    };
    let array = |input: &Parameter, values: Vec<String>| match input.role {
        Role::List(_, width) => format!("reshape([{}], {width}, 2)", joined(values)),
        _ => format!("[{}]", joined(values)),
    };
    // Each handle comes from the first command that makes one out of handles made before.
    for function in (0..api.handles.len()).flat_map(|_| &api.functions).filter(|one| super::mex::has_command(one)) {
        let needs =
            |one: &Parameter| matches!(&one.role, Role::Handle(handle) if !one.is_result && !made.contains(&handle));
        if let Some(Role::Handle(handle)) = function.results().next().map(|result| &result.role)
            && !made.contains(&handle)
            && !function.parameters.iter().any(needs)
        {
            let receiver = function.receiver().map(|_| format!("a_{}", function.owner));
            let inputs = receiver.into_iter().chain(arguments(api, function, '\'', one, array));
            let inputs = joined([format!("'{}'", function.name)].into_iter().chain(inputs));
            let class = pascal_case(handle);
            source += &format!("a_{handle} = motjvie.{class}();\na_{handle}.own(motjvie.internal.call({inputs}));\n");
            made.push(handle);
        }
    }
    for function in &functions {
        let (owner, inputs) = (&function.owner, joined(arguments(api, function, '\'', one, array)));
        let method = camel_case(function.method());
        source += &match matlab::property(function) {
            Some(name) => format!("a_{owner}.{name} = {inputs};\n"),
            None if function.receiver().is_some() => format!("a_{owner}.{method}({inputs});\n"),
            None => format!("motjvie.{}.{method}({inputs});\n", pascal_case(owner)),
        };
    }
    Calls { source, expected: expected(api, &functions) }
}
