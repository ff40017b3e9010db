//! `[grid]`, `[[material]]` and `[[shape]]`.

use std::array::from_fn;
use std::collections::BTreeMap;
use std::path::PathBuf;

use crate::{Pole, Scenario, Shape};

use super::sphere::Sphere;
use super::tree::{Table, Value};
use super::units::Dimension;
use crate::Result;

/// The name of material 0, which cuts holes.
const BACKGROUND: &str = "background";

pub fn grid(table: Table) -> Result<Scenario> {
    table.allow(&["shape", "size", "voxel_size", "origin", "background", "permittivity", "material_numbers"])?;
    let shape = table.need("shape")?.per_axis(|count| Ok(count.count(1, 1 << 20)? as usize))?;
    let size = table.one_of(&["size", "voxel_size"])?;
    let lengths = size.per_axis(Value::length)?;
    let voxel = if size.key == "size" { from_fn(|a| lengths[a] / shape[a] as f64) } else { lengths };
    let mut scenario = table.check(Scenario::new(shape, voxel))?;
    table.optional("origin", |value| value.check(scenario.set_origin(value.per_axis(Value::length)?)))?;
    table.optional("background", |value| value.check(scenario.set_background(value.number()?)))?;
    Ok(scenario)
}

/// The `type` of a table, whose other keys must be those of that type or `common`.
fn kind<'a>(table: Table<'a>, common: &[&str], kinds: &[(&'a str, &[&str])]) -> Result<&'a str> {
    let with = |keys: &[&str]| table.allow(&[&["type"], common, keys].concat());
    // Against the keys of all types first, so that a misspelt `type` is not reported as missing.
    let mut all: Vec<_> = kinds.iter().flat_map(|(_, keys)| keys.iter().copied()).collect();
    all.sort_unstable();
    all.dedup();
    if table.get("type").is_none() {
        with(&all)?;
    }
    let (name, keys) = table.need("type")?.choice(&kinds.iter().map(|kind| (kind.0, *kind)).collect::<Vec<_>>())?;
    with(keys)?;
    Ok(name)
}

fn pole(table: Table) -> Result<Pole> {
    let kinds: [(_, &[_]); 3] = [
        ("debye", &["strength", "relaxation_time"]),
        ("lorentz", &["strength", "frequency", "damping"]),
        ("drude", &["plasma_frequency", "damping"]),
    ];
    let (strength, hertz) = (|| table.need("strength")?.number(), |key| table.need(key)?.frequency());
    Ok(match kind(table, &[], &kinds)? {
        "debye" => Pole::Debye { strength: strength()?, relaxation_time: table.need("relaxation_time")?.time()? },
        "lorentz" => {
            Pole::Lorentz { strength: strength()?, frequency: hertz("frequency")?, damping: hertz("damping")? }
        }
        _ => Pole::Drude { plasma_frequency: hertz("plasma_frequency")?, damping: hertz("damping")? },
    })
}

/// Declares the materials, and gives the number for each name.
fn materials<'a>(root: Table<'a>, scenario: &mut Scenario) -> Result<BTreeMap<&'a str, i32>> {
    let mut numbers = BTreeMap::from([(BACKGROUND, 0)]);
    for table in root.tables("material")? {
        table.allow(&["name", "permittivity", "conductivity", "poles"])?;
        let permittivity = table.need("permittivity")?.number()?;
        let conductivity =
            table.optional("conductivity", |value| value.quantity(Dimension::Conductivity))?.unwrap_or(0.0);
        let number = table.check(scenario.add_material(permittivity, conductivity))?;
        let name = table.need("name")?;
        if numbers.insert(name.name()?, number).is_some() {
            return Err(name.wrong("that name is taken, so choose another"));
        }
        scenario.set_material_name(number, name.name()?)?;
        for table in table.tables("poles")? {
            table.check(scenario.add_pole(number, pole(table)?))?;
        }
    }
    Ok(numbers)
}

/// `None` for a distance field.
fn shape(table: Table) -> Result<Option<Shape>> {
    let kinds: [(_, &[_]); 5] = [
        ("sphere", &["centre", "radius"]),
        ("ellipsoid", &["centre", "semi_axes"]),
        ("box", &["centre", "size"]),
        ("cylinder", &["centre", "axis", "radius", "length"]),
        ("distance_field", &["file"]),
    ];
    let (length, lengths) = (|key| table.need(key)?.length(), |key| table.need(key)?.per_axis(Value::length));
    Ok(Some(match kind(table, &["material"], &kinds)? {
        "sphere" => Shape::Sphere { centre: lengths("centre")?, radius: length("radius")? },
        "ellipsoid" => Shape::Ellipsoid { centre: lengths("centre")?, semi_axes: lengths("semi_axes")? },
        "box" => Shape::Box { centre: lengths("centre")?, size: lengths("size")? },
        "cylinder" => Shape::Cylinder {
            centre: lengths("centre")?,
            axis: table.need("axis")?.array(Value::number)?,
            radius: length("radius")?,
            length: length("length")?,
        },
        _ => return Ok(None),
    }))
}

/// Puts the matter on the grid, and adds the files that it reads to `inputs`. Returns the body if it is one sphere.
pub fn read(root: Table, scenario: &mut Scenario, inputs: &mut Vec<PathBuf>) -> Result<Option<Sphere>> {
    let numbers = materials(root, scenario)?;
    let mut input = |value: Value| value.path().inspect(|path| inputs.push(path.clone()));
    let arrays = ["permittivity", "material_numbers"].map(|key| root.table("grid").ok()?.get(key));
    if let Some(file) = arrays[0] {
        file.check(scenario.load_permittivity(input(file)?))?;
    }
    if let Some(file) = arrays[1] {
        file.check(scenario.load_material_numbers(input(file)?))?;
    }
    let mut shapes = Vec::new();
    for table in root.tables("shape")? {
        let (shape, name) = (shape(table)?, table.need("material")?);
        let unknown = || name.unknown(&numbers.keys().copied().collect::<Vec<_>>());
        let number = *numbers.get(name.text()?).ok_or_else(unknown)?;
        if let Some(shape) = shape {
            table.check(scenario.add_shape(shape, number))?;
        } else {
            let file = table.need("file")?;
            file.check(scenario.load_distance_field(input(file)?, number))?;
        }
        shapes.push((shape, number));
    }
    Ok(match (&shapes[..], arrays) {
        (&[(Some(Shape::Sphere { centre, radius }), number)], [None, None]) => {
            Sphere::new(scenario, centre, radius, number)
        }
        _ => None,
    })
}
