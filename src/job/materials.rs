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

fn pole(table: Table) -> Result<Pole> {
    let kinds: [(_, &[_]); 3] = [
        ("debye", &["strength", "relaxation_time"]),
        ("lorentz", &["strength", "frequency", "damping"]),
        ("drude", &["plasma_frequency", "damping"]),
    ];
    let (strength, hertz) = (|| table.need("strength")?.number(), |key| table.need(key)?.frequency());
    Ok(match table.kind(&[], &kinds)? {
        "debye" => Pole::Debye { strength: strength()?, relaxation_time: table.need("relaxation_time")?.time()? },
        "lorentz" => {
            Pole::Lorentz { strength: strength()?, frequency: hertz("frequency")?, damping: hertz("damping")? }
        }
        _ => Pole::Drude { plasma_frequency: hertz("plasma_frequency")?, damping: hertz("damping")? },
    })
}

/// Declares the materials, and gives the number for each name.
pub fn read<'a>(root: Table<'a>, scenario: &mut Scenario) -> Result<Names<'a>> {
    let mut numbers = BTreeMap::from([("background", 0)]);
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
    Ok(Names(numbers))
}
