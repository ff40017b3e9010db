//! A study's `[[excitation]]`: each is solved for on its own.

use num_complex::Complex64;

use super::StudyFile;
use crate::job::sources::{KINDS, MOST_EXCITATIONS, PULSE, at_most, source};
use crate::job::tree::{Table, Value};
use crate::job::units::Dimension;
use crate::{Result, Source};

/// The source, and the factor on its fields.
fn scaled_source(table: Table) -> Result<(Source, Complex64)> {
    if let Some(plugin) = table.get("plugin") {
        return Err(plugin.error("belongs to a march and contradicts [study]: a study has only its built-in sources"));
    }
    let common = [&["name", "phase"][..], &PULSE].concat();
    let kind = match table.get("type") {
        Some(_) => table.kind(&common, &KINDS)?,
        None => table.allow(&[&["type"], KINDS[0].1, &common].concat()).map(|_| KINDS[0].0)?,
    };
    let source = source(table, kind)?;
    let amplitude = table.optional("amplitude", |value| match value.quantity(Dimension::Field)? {
        size if (1e-50..=1e50).contains(&size.abs()) => Ok(size),
        _ => Err(value.wrong("give a size from 1e-50 to 1e50 V/m")),
    })?;
    // A march's phase is that of cos(ωt + phase), whose phasor for exp(−iωt) is exp(−i phase).
    let phase = table.optional("phase", Value::angle)?.unwrap_or(0.0);
    Ok((source, Complex64::from_polar(amplitude.unwrap_or(1.0), -phase)))
}

impl StudyFile {
    pub(super) fn read_sources(&mut self, root: Table) -> Result<()> {
        for table in at_most(root.tables("excitation")?, MOST_EXCITATIONS)? {
            let (source, factor) = scaled_source(table)?;
            let number = table.check(self.study.add_source(source))?;
            let name = table.optional("name", Value::name)?.map_or_else(|| format!("excitation{number}"), String::from);
            if self.presentation.sources.iter().any(|(other, _)| *other == name) {
                return Err(table.error(format_args!("has the name {name:?}, which is taken; choose another")));
            }
            // A pulse changes no result at a given frequency, so a file that was a march may keep it.
            let unused: Vec<_> = PULSE.into_iter().filter(|key| table.get(key).is_some()).collect();
            if !unused.is_empty() {
                let problem =
                    format!("has no use for `{}`: a study solves each frequency of its band", unused.join("`, `"));
                self.presentation.warnings.push(table.error(problem).to_string());
            }
            self.presentation.sources.push((name, factor));
        }
        Ok(())
    }
}
