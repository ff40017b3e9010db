//! The C API as plain data. A parameter's type and name together say what it means, by the vocabulary below.

use std::path::Path;

use super::header::{self, Item, name_of};

/// The constants that share a prefix.
#[derive(Debug, PartialEq)]
pub struct Family {
    pub prefix: &'static str,
    pub type_name: &'static str,
    /// What an `int32_t` that takes one is called.
    parameter: &'static str,
}

const fn family(prefix: &'static str, type_name: &'static str, parameter: &'static str) -> Family {
    Family { prefix, type_name, parameter }
}

pub const FAMILIES: &[Family] = &[
    family("ERROR", "Status", ""),
    family("SCHEME", "Scheme", "scheme"),
    family("PLAN", "Plan", "plan"),
    family("LEVEL", "LevelKind", ""),
    family("STAGE", "Stage", ""),
    family("QUANTITY", "Quantity", "quantity"),
    family("VOXEL", "VoxelProperty", "property"),
    family("STATISTIC", "Statistic", "statistic"),
    family("WARNING", "WarningKind", ""),
    family("TRACE", "Trace", "trace"),
    family("TAIL", "Tail", "tail"),
    family("FLAG", "Flag", ""),
    family("MIE_MODE", "MieMode", "mode"),
    family("PRECISION", "Precision", "precision"),
    family("AXIS", "Axis", "normal"),
    family("START", "Start", "start"),
    family("CONTENT", "Content", "content"),
    family("STUDY_FLAG", "StudyFlag", ""),
];

/// Integers that are 0 or 1.
const FLAGS: &str = "record decayed wanted used finished";
/// Integers that count from 0 in C, and from 1 in Fortran and MATLAB.
const INDICES: &str = "source map resonance member triangles";
/// Arrays of doubles that hold complex numbers. `double name[6]` always does.
const COMPLEX: &str = "permittivity current permittivities indices";
/// Texts that name a file or a folder.
const PATHS: &str = "path folder";
/// Arrays whose entries have several numbers each.
const WIDTHS: &[(&str, usize)] =
    &[("directions", 3), ("points", 3), ("field", 3), ("vertices", 3), ("triangles", 3), ("corners", 2)];
/// Arrays with a value for each voxel (0) or for each corner of the voxels (1).
const MARGINS: &[(&str, usize)] = &[("relative", 0), ("numbers", 0), ("distances", 1)];
/// The parameters that may be left out, where a language allows it.
const DEFAULTS: &[(&str, &str, &str)] = &[
    ("scenario_add_material", "conductivity", "0"),
    ("scenario_add_carrier_plane_wave", "phase", "0"),
    ("solver_step", "count", "1"),
    ("voxels_load", "variable", ""),
    ("", "parameters", ""),
];
/// Plain functions that every binding builds into a larger call, such as a list of all warnings.
const PARTS: &str = "solver_reset solver_get_field_point_count solver_step_with_field solver_get_warning_count \
    solver_get_frequency_count solver_get_incident_spectrum solver_get_cross_sections solver_fit_resonances fit_create \
    fit_get_count fit_get_flags fit_get_transform study_results_get_warning_count voxels_from_labels voxels_from_properties";

pub fn is_in(words: &str, word: &str) -> bool {
    words.split_whitespace().any(|one| one == word)
}

/// What each value of a parameter is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Value {
    Real,
    /// Two doubles in C.
    Complex,
    Int32,
    Int64,
    Bytes,
    Flag,
    Choice(&'static Family),
    Material,
    Probe,
    Index,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Role {
    One(Value),
    /// A fixed number of values.
    Tuple(Value, usize),
    /// Any number of entries of this width.
    List(Value, usize),
    /// The values on the handle's grid, with this margin along each axis.
    Grid(Value, usize),
    Text,
    Path,
    Handle(String),
    /// The length of the array or text before it, which a binding supplies.
    Length,
    /// A callback, a table or a `void *`.
    Other,
}

pub struct Parameter {
    pub declaration: String,
    /// For a result, without `out_`, and empty for `out`.
    pub name: String,
    pub c_name: String,
    /// Without `const` and stars.
    pub c_type: String,
    pub is_const: bool,
    pub stars: usize,
    /// Of `name[extent]`.
    pub extent: Option<usize>,
    pub is_result: bool,
    pub role: Role,
    pub default: Option<&'static str>,
}

pub struct Function {
    pub declaration: String,
    pub doc: String,
    /// Such as `motjvie_solver_get_time`.
    pub c_name: String,
    /// `solver_get_time`.
    pub name: String,
    /// `solver`, or empty if it belongs to no handle.
    pub owner: String,
    /// `get_time`.
    pub verb: String,
    pub returns: String,
    pub parameters: Vec<Parameter>,
}

pub struct Constant {
    pub name: String,
    /// As written.
    pub value: String,
}

pub struct Api {
    /// Those of `motjvie.h`, in its order.
    pub functions: Vec<Function>,
    /// Such as `solver`.
    pub handles: Vec<String>,
    /// Of both headers, like the next two.
    pub constants: Vec<Constant>,
    /// The definitions of structs.
    pub tables: Vec<String>,
    /// All other declarations.
    pub declarations: Vec<String>,
}

impl Api {
    pub fn read(root: &Path) -> Self {
        let [host, plugin] =
            ["motjvie.h", "motjvie_plugin.h"].map(|name| header::items(&super::read(root.join("include").join(name))));
        let handle = |item: &Item| {
            let (tag, name) = item.code.strip_prefix("typedef motjvie_")?.split_once(" motjvie_")?;
            (tag == name).then(|| name.to_owned())
        };
        let handles: Vec<String> = host.iter().filter_map(handle).collect();
        let is_function = |item: &&Item| !item.code.starts_with('#') && !item.code.starts_with("typedef");
        let functions = host.iter().filter(is_function).map(|item| Function::new(item, &handles)).collect();
        let (defines, declared): (Vec<_>, Vec<_>) =
            host.into_iter().chain(plugin).map(|item| item.code).partition(|code| code.starts_with('#'));
        let constant = |code: &String| {
            let (name, value) = code.strip_prefix("#define ")?.split_once(' ')?;
            value.parse::<f64>().is_ok().then(|| Constant { name: name.into(), value: value.into() })
        };
        let (tables, declarations) = declared.into_iter().partition(|code| code.contains('{'));
        Self { functions, handles, constants: defines.iter().filter_map(constant).collect(), tables, declarations }
    }

    /// The constants of a family, each with the rest of its name in lower case.
    pub fn members(&self, family: &Family) -> Vec<(String, &Constant)> {
        let prefix = format!("MOTJVIE_{}_", family.prefix);
        self.constants.iter().filter_map(|one| Some((one.name.strip_prefix(&prefix)?.to_lowercase(), one))).collect()
    }

    /// The functions of a handle that a back end wraps, which are the plain ones that it does not leave to the hand.
    pub fn methods(&self, handle: &str, by_hand: &str) -> Vec<&Function> {
        let is_wrapped = |one: &&Function| {
            one.is_plain() && one.results().count() < 2 && !is_in(PARTS, &one.name) && !is_in(by_hand, &one.name)
        };
        self.functions.iter().filter(|one| one.owner == handle).filter(is_wrapped).collect()
    }
}

impl Function {
    fn new(item: &Item, handles: &[String]) -> Self {
        let c_name = name_of(&item.code);
        let name = c_name.strip_prefix("motjvie_").unwrap();
        let owners = handles.iter().filter(|handle| name.starts_with(&format!("{handle}_")));
        let owner = owners.max_by_key(|handle| handle.len()).cloned().unwrap_or_default();
        let listed = header::list(&item.code);
        let is_length = |i: usize| listed.get(i).is_some_and(|one| one.starts_with("size_t ") && !one.contains('*'));
        Self {
            declaration: item.code.clone(),
            doc: item.doc.clone(),
            c_name: c_name.into(),
            name: name.into(),
            verb: name[owner.len()..].trim_start_matches('_').into(),
            owner,
            returns: item.code.split_once(c_name).unwrap().0.trim().into(),
            parameters: (0..listed.len()).map(|i| Parameter::new(name, listed[i], is_length(i + 1), handles)).collect(),
        }
    }

    /// Whether the header says all that a wrapper must know. The length of a result, for one, it does not.
    pub fn is_plain(&self) -> bool {
        let is_odd = |one: &Parameter| one.role == Role::Other || (one.is_result && matches!(one.role, Role::List(..)));
        self.returns == "motjvie_status" && !self.parameters.iter().any(is_odd)
    }

    /// The handle that it works on, unless it makes one.
    pub fn receiver(&self) -> Option<&Parameter> {
        self.parameters.first().filter(|first| !first.is_result && first.role == Role::Handle(self.owner.clone()))
    }

    /// What a caller passes beside the receiver.
    pub fn inputs(&self) -> impl Iterator<Item = &Parameter> {
        let rest = self.parameters.iter().skip(self.receiver().is_some().into());
        rest.filter(|one| !one.is_result && one.role != Role::Length)
    }

    pub fn results(&self) -> impl Iterator<Item = &Parameter> {
        self.parameters.iter().filter(|one| one.is_result && one.role != Role::Length)
    }

    /// The name of its method: `time` for `solver_get_time`.
    pub fn method(&self) -> &str {
        self.verb.strip_prefix("get_").unwrap_or(&self.verb)
    }

    /// Its description, without the sentences that hold for C alone.
    pub fn summary(&self) -> String {
        let is_general = |sentence: &&str| !["NULL", "`out", "`*out"].iter().any(|word| sentence.contains(word));
        self.doc.split_inclusive(". ").filter(is_general).collect::<String>().trim_end().into()
    }
}

impl Parameter {
    fn new(function: &str, declaration: &str, has_length: bool, handles: &[String]) -> Self {
        let c_type = declaration.trim_start_matches("const ").split(' ').next().unwrap();
        let c_name = name_of(declaration);
        let extent = declaration.split_once('[').map(|(_, rest)| rest.trim_end_matches(']').parse().unwrap());
        let is_result = c_name == "out" || c_name.starts_with("out_");
        let name = if is_result { c_name[3..].trim_start_matches('_') } else { c_name };
        let found = |table: &[(&str, usize)]| table.iter().find(|entry| entry.0 == name).map(|entry| entry.1);
        let value = match c_type {
            "double" if extent == Some(6) || (is_in(COMPLEX, name) && (has_length || extent == Some(2))) => {
                Some(Value::Complex)
            }
            "double" => Some(Value::Real),
            "int32_t" if is_in(FLAGS, name) => Some(Value::Flag),
            "int32_t" if is_in(INDICES, name) => Some(Value::Index),
            "int32_t" if is_in("material materials id", name) => Some(Value::Material),
            "int32_t" if name == "probe" => Some(Value::Probe),
            "int32_t" => {
                let family = FAMILIES.iter().find(|family| family.parameter == name && !name.is_empty());
                Some(family.map_or(Value::Int32, Value::Choice))
            }
            "int64_t" => Some(Value::Int64),
            "uint64_t" => Some(Value::Bytes),
            _ => None,
        };
        let role = match (value, extent) {
            (Some(Value::Complex), Some(2)) => Role::One(Value::Complex),
            (Some(value), Some(extent)) => Role::Tuple(value, extent / value.parts()),
            (Some(value), None) if has_length && declaration.contains('*') => match found(MARGINS) {
                Some(margin) => Role::Grid(value, margin),
                None => Role::List(value, found(WIDTHS).unwrap_or(1)),
            },
            (Some(value), None) => Role::One(value),
            (None, _) => match handles.iter().find(|handle| c_type.strip_prefix("motjvie_") == Some(handle)) {
                Some(handle) => Role::Handle(handle.clone()),
                None if c_type == "size_t" => Role::Length,
                None if c_type == "char" && is_in(PATHS, name) => Role::Path,
                None if c_type == "char" => Role::Text,
                None => Role::Other,
            },
        };
        let default = DEFAULTS.iter().find(|entry| ["", function].contains(&entry.0) && entry.1 == name);
        Self {
            declaration: declaration.into(),
            name: name.into(),
            c_name: c_name.into(),
            c_type: c_type.into(),
            is_const: declaration.starts_with("const "),
            stars: declaration.matches('*').count(),
            extent,
            is_result,
            role,
            default: default.map(|entry| entry.2),
        }
    }
}

impl Value {
    /// How many of C's numbers make one.
    pub fn parts(self) -> usize {
        if self == Self::Complex { 2 } else { 1 }
    }
}
