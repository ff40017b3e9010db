//! `[[material]]`.

use std::collections::BTreeMap;

use super::tree::{Table, Value};
use super::units::Dimension;
use crate::{Pole, Result, Scenario};

/// The number for each material's name.
pub struct Names<'a>(BTreeMap<&'a str, i32>);

impl Names<'_> {
    pub fn number(&self, name: Value) -> Result<i32> {
        let unknown = || name.unknown(&self.0.keys().copied().collect::<Vec<_>>());
        self.0.get(name.text()?).copied().ok_or_else(unknown)
    }
}

fn add_pole(table: Table, scenario: &mut Scenario, material: i32) -> Result<()> {
    let kinds: [(_, &[_]); 4] = [
        ("debye", &["strength", "relaxation_time"]),
        ("cole_cole", &["strength", "relaxation_time", "alpha"]),
        ("lorentz", &["strength", "frequency", "damping"]),
        ("drude", &["plasma_frequency", "damping"]),
    ];
    let (number, hertz) = (|key| table.need(key)?.number(), |key| table.need(key)?.frequency());
    let time = || table.need("relaxation_time")?.time();
    let pole = match table.kind(&[], &kinds)? {
        "cole_cole" => {
            return table.check(scenario.add_cole_cole(material, number("strength")?, time()?, number("alpha")?));
        }
        "debye" => Pole::Debye { strength: number("strength")?, relaxation_time: time()? },
        "lorentz" => {
            Pole::Lorentz { strength: number("strength")?, frequency: hertz("frequency")?, damping: hertz("damping")? }
        }
        _ => Pole::Drude { plasma_frequency: hertz("plasma_frequency")?, damping: hertz("damping")? },
    };
    table.check(scenario.add_pole(material, pole))
}

/// A permittivity for each axis. The materials that it is made of must not take numbers from those of the file.
fn diagonal(table: Table, scenario: &mut Scenario, permittivities: [f64; 3], conductivities: [f64; 3]) -> Result<i32> {
    let count = scenario.materials.len();
    let mut parts = [0; 3];
    for (axis, part) in parts.iter_mut().enumerate() {
        *part = table.check(scenario.add_material(permittivities[axis], conductivities[axis]))?;
    }
    table.check(scenario.add_diagonal_material(parts))?;
    scenario.materials.drain(count..count + 3);
    Ok(count as i32 + 1)
}

fn declare(table: Table, scenario: &mut Scenario, names: &Names) -> Result<i32> {
    let kind = table.one_of(&["permittivity", "index", "file", "axes"])?;
    if kind.key != "permittivity"
        && let Some(loss) = table.get("conductivity").or(table.get("loss_tangent"))
    {
        return Err(loss.error(format_args!("goes with `permittivity`, since `{}` has its own losses", kind.key)));
    }
    match kind.key {
        "file" => kind.check(scenario.load_material(kind.path()?)),
        "index" => kind.complex().and_then(|index| kind.check(scenario.add_index_material(index.re, index.im))),
        "axes" => kind.check(scenario.add_diagonal_material(kind.array(|name| names.number(name))?)),
        _ => {
            let siemens = |value: Value| value.per_axis(|value| value.quantity(Dimension::Conductivity));
            let conductivities = table.optional("conductivity", siemens)?.unwrap_or_default();
            diagonal(table, scenario, kind.per_axis(Value::number)?, conductivities)
        }
    }
}

/// Declares the materials, which are numbered from 1 in the file's order.
pub fn read<'a>(root: Table<'a>, scenario: &mut Scenario) -> Result<Names<'a>> {
    let mut names = Names(BTreeMap::from([("background", 0)]));
    for table in root.tables("material")? {
        #[rustfmt::skip]
        table.allow(&[
            "name", "permittivity", "index", "file", "axes", "conductivity", "loss_tangent", "poles", "density",
        ])?;
        let (number, name) = (declare(table, scenario, &names)?, table.need("name")?);
        if names.0.insert(name.name()?, number).is_some() {
            return Err(name.wrong("that name is taken, so choose another"));
        }
        scenario.set_material_name(number, name.name()?)?;
        table.optional("loss_tangent", |value| value.check(scenario.set_loss_tangent(number, value.number()?)))?;
        table.optional("density", |value| {
            value.check(scenario.set_density(number, value.quantity(Dimension::Density)?))
        })?;
        table.tables("poles")?.into_iter().try_for_each(|pole| add_pole(pole, scenario, number))?;
    }
    Ok(names)
}
