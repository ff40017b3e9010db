//! `[grid]`, `[[material]]` and `[[shape]]`.

use std::array::from_fn;
use std::collections::BTreeMap;
use std::path::PathBuf;

use motjvie::{Pole, Scenario, Shape};

use super::tree::{Table, Value};
use super::units::Dimension;
use crate::Result;
use crate::mie::{Material, Sphere};

/// The name of material 0, which cuts holes.
const BACKGROUND: &str = "background";

pub struct Grid {
    pub shape: [usize; 3],
    pub voxel: [f64; 3],
    pub origin: [f64; 3],
    pub background: f64,
}

impl Grid {
    pub fn count(&self) -> usize {
        self.shape.iter().product()
    }

    /// A coordinate in voxels from the corner.
    pub fn place(&self, axis: usize, coordinate: f64) -> f64 {
        (coordinate - self.origin[axis]) / self.voxel[axis]
    }

    fn holds_sphere(&self, centre: [f64; 3], radius: f64) -> bool {
        (0..3).all(|a| {
            self.place(a, centre[a] - radius) > -1e-3 && self.place(a, centre[a] + radius) < self.shape[a] as f64 + 1e-3
        })
    }
}

pub fn grid(table: Table) -> Result<(Scenario, Grid)> {
    table.allow(&["shape", "size", "voxel_size", "origin", "background", "permittivity", "material_numbers"])?;
    let shape = table.need("shape")?.per_axis(|count| Ok(count.count(1, 1 << 20)? as usize))?;
    let size = table.one_of(&["size", "voxel_size"])?;
    let lengths = size.per_axis(Value::length)?;
    let voxel = if size.key == "size" { from_fn(|a| lengths[a] / shape[a] as f64) } else { lengths };
    let mut scenario = table.check(Scenario::new(shape, voxel))?;
    let mut grid = Grid { shape, voxel, origin: [0.0; 3], background: 1.0 };
    if let Some(origin) = table.get("origin") {
        grid.origin = origin.per_axis(Value::length)?;
        origin.check(scenario.set_origin(grid.origin))?;
    }
    if let Some(background) = table.get("background") {
        grid.background = background.number()?;
        background.check(scenario.set_background(grid.background))?;
    }
    Ok((scenario, grid))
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

/// The declared materials, and the number for each name.
fn materials<'a>(root: Table<'a>, scenario: &mut Scenario) -> Result<(Vec<Material>, BTreeMap<&'a str, i32>)> {
    let (mut materials, mut numbers) = (Vec::new(), BTreeMap::from([(BACKGROUND, 0)]));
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
        let mut poles = Vec::new();
        for table in table.tables("poles")? {
            let pole = pole(table)?;
            table.check(scenario.add_pole(number, pole))?;
            poles.push(pole);
        }
        materials.push(Material { permittivity, conductivity, poles });
    }
    Ok((materials, numbers))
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
pub fn read(root: Table, scenario: &mut Scenario, grid: &Grid, inputs: &mut Vec<PathBuf>) -> Result<Option<Sphere>> {
    let (materials, numbers) = materials(root, scenario)?;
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
        shapes.push((shape, number as usize));
    }
    Ok(match (&shapes[..], arrays) {
        (&[(Some(Shape::Sphere { centre, radius }), number @ 1..)], [None, None])
            if grid.holds_sphere(centre, radius) =>
        {
            Some(Sphere { radius, material: materials[number - 1].clone(), background: grid.background })
        }
        _ => None,
    })
}
