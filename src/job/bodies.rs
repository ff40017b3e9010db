//! `[grid]` and `[[shape]]`.

use std::array::from_fn;

use super::materials::{self, Names};
use super::tree::{Table, Value};
use super::units::Dimension;
use crate::{Result, Scenario, Shape, Voxels};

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

const KINDS: [(&str, &[&str]); 10] = [
    ("sphere", &["centre", "radius"]),
    ("ellipsoid", &["centre", "semi_axes"]),
    ("box", &["centre", "size"]),
    ("cylinder", &["centre", "axis", "radius", "length"]),
    ("cone", &["centre", "axis", "radii", "length"]),
    ("torus", &["centre", "axis", "major_radius", "minor_radius"]),
    ("prism", &["centre", "corners", "height"]),
    ("mesh", &["file", "unit"]),
    ("voxels", &["file", "variable", "voxel_size", "centre", "materials"]),
    ("distance_field", &["file"]),
];

fn simple_shape(table: Table, kind: &str) -> Result<Shape> {
    let (length, lengths) = (|key| table.need(key)?.length(), |key| table.need(key)?.lengths());
    let (centre, axis) = (lengths("centre")?, || table.need("axis")?.direction());
    Ok(match kind {
        "sphere" => Shape::Sphere { centre, radius: length("radius")? },
        "ellipsoid" => Shape::Ellipsoid { centre, semi_axes: lengths("semi_axes")? },
        "box" => Shape::Box { centre, size: lengths("size")? },
        "cylinder" => Shape::Cylinder { centre, axis: axis()?, radius: length("radius")?, length: length("length")? },
        "cone" => {
            let radii = table.need("radii")?.array(Value::length)?;
            Shape::Cone { centre, axis: axis()?, radii, length: length("length")? }
        }
        _ => {
            let (major_radius, minor_radius) = (length("major_radius")?, length("minor_radius")?);
            Shape::Torus { centre, axis: axis()?, major_radius, minor_radius }
        }
    })
}

/// The material of each number in a file: by a table, or by a list that names 1, 2, 3 and so on, or else the numbers
/// that occur.
fn labelled(value: Value, labels: &[i32], names: &Names) -> Result<Vec<(i32, i32)>> {
    if value.is_table() {
        let pair = |name: Value| {
            let label =
                name.key.parse().map_err(|_| name.error("is no number; write a table like { 1 = \"skin\" }"))?;
            Ok((label, names.number(name)?))
        };
        return value.table()?.values().map(pair).collect();
    }
    let materials = value.list(|name| names.number(name))?;
    if labels.iter().all(|label| (1..=materials.len() as i32).contains(label)) {
        return Ok((1..).zip(materials).collect());
    }
    if labels.len() != materials.len() {
        let (count, some) = (labels.len(), &labels[..labels.len().min(20)]);
        let more = if count > some.len() { " and more" } else { "" };
        return Err(
            value.wrong(format_args!("the file has the {count} numbers {some:?}{more}, so give a name for each"))
        );
    }
    Ok(labels.iter().copied().zip(materials).collect())
}

fn voxels(table: Table, names: &Names) -> Result<Voxels> {
    let file = table.need("file")?;
    let mut voxels = file.check(Voxels::load(file.path()?, table.optional("variable", Value::text)?))?;
    table.optional("voxel_size", |size| size.check(voxels.set_voxel_size(size.lengths()?)))?;
    table.optional("centre", |centre| centre.check(voxels.set_centre(centre.lengths()?)))?;
    if table.get("materials").or(table.get("material")).is_some() {
        let (value, labels) = (table.one_of(&["materials", "material"])?, voxels.labels());
        let pairs = match value.key {
            // Label 0 marks the values as labels, even if the file has no others.
            "material" => labels.iter().map(|label| Ok((*label, names.number(value)?))).chain([Ok((0, 0))]).collect(),
            _ => labelled(value, &labels, names),
        };
        pairs?.into_iter().for_each(|(label, material)| voxels.set_material(label, material));
    }
    Ok(voxels)
}

/// Turns, moves and repeats the latest shape, in that order.
fn place(table: Table, scenario: &mut Scenario) -> Result<()> {
    let centre = table.optional("centre", Value::lengths)?.unwrap_or_default();
    match table.get("rotate") {
        Some(angles) if angles.items().is_some_and(|items| !items.iter().any(Value::is_table)) => {
            for (axis, angle) in angles.array::<_, 3>(Value::angle)?.into_iter().enumerate() {
                angles.check(scenario.rotate_shape(from_fn(|a| f64::from(a == axis)), angle, centre))?;
            }
        }
        Some(turns) if turns.is_table() || turns.items().is_some() => {
            for turn in turns.list(Value::table)? {
                let about = turn.allow(&["axis", "angle", "about"])?.optional("about", Value::lengths)?;
                let (axis, angle) = (turn.need("axis")?.direction()?, turn.need("angle")?.angle()?);
                turn.check(scenario.rotate_shape(axis, angle, about.unwrap_or(centre)))?;
            }
        }
        Some(other) => return Err(other.wrong("give { axis = \"z\", angle = \"30 deg\" }, or three angles")),
        None => {}
    }
    table.optional("translate", |offset| offset.check(scenario.translate_shape(offset.array(Value::length)?)))?;
    for row in table.optional("repeat", |rows| rows.list(Value::table))?.unwrap_or_default() {
        let step = row.allow(&["step", "count"])?.need("step")?.array(Value::length)?;
        row.check(scenario.repeat_shape(step, row.need("count")?.count(1, 1 << 20)? as usize))?;
    }
    Ok(())
}

fn shape(table: Table, scenario: &mut Scenario, names: &Names) -> Result<()> {
    let kind = table.kind(&["material", "rotate", "translate", "repeat"], &KINDS)?;
    let material = || names.number(table.need("material")?);
    match kind {
        "distance_field" => {
            let file = table.need("file")?;
            file.check(scenario.load_distance_field(file.path()?, material()?))?;
        }
        "mesh" => {
            let (file, missing) =
                (table.need("file")?, "lacks `unit`, which no mesh file states; give one like \"mm\"");
            let unit = table.get("unit").ok_or_else(|| table.error(missing))?;
            let named = unit.as_text().and_then(|name| Dimension::Length.parse(&format!("1 {name}")).ok());
            let metres =
                named.or(unit.length().ok()).ok_or_else(|| unit.wrong("give a unit like \"mm\" or \"10 nm\""))?;
            file.check(scenario.load_mesh(file.path()?, metres, material()?))?;
        }
        "voxels" => table.check(scenario.add_voxels(&voxels(table, names)?))?,
        "prism" => {
            let corners = table.need("corners")?.list(|corner| corner.array(Value::length))?;
            table.check(scenario.add_prism(&corners, table.need("height")?.length()?, material()?))?;
            table.optional("centre", |centre| centre.check(scenario.translate_shape(centre.lengths()?)))?;
        }
        _ => table.check(scenario.add_shape(simple_shape(table, kind)?, material()?))?,
    }
    place(table, scenario)
}

/// Declares the materials, and adds the ground and the matter.
pub fn read(root: Table, scenario: &mut Scenario) -> Result<()> {
    let (names, grid) = (materials::read(root, scenario)?, root.table("grid")?);
    if let Some(ground) = root.optional("ground", Value::table)? {
        let normal = ground.allow(&["normal", "position"])?.optional("normal", Value::axis)?.unwrap_or(2);
        ground.check(scenario.set_ground(normal, ground.optional("position", Value::length)?.unwrap_or(0.0)))?;
    }
    grid.optional("permittivity", |file| file.check(scenario.load_permittivity(file.path()?)))?;
    grid.optional("material_numbers", |file| file.check(scenario.load_material_numbers(file.path()?)))?;
    root.tables("shape")?.into_iter().try_for_each(|table| shape(table, scenario, &names))
}
