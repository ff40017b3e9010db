//! A file that describes a study: a device, a band, an accuracy, and what to report.

mod maps;
mod sources;

use num_complex::Complex64;

use super::sweep::{Angles, check_rows, sweep};
use super::tree::{Table, Value};
use super::units::Dimension;
use super::{bodies, method};
use crate::formats::wording::quantity;
use crate::{Result, Scenario, Study};

pub use self::maps::{MapOutput, Shown};

#[rustfmt::skip]
const KEYS: [&str; 11] = [
    "format", "study", "solver", "ground", "material", "shape", "excitation", "resonances", "scattering", "map", "output",
];

/// Keys of a march: their table, and why a study has no use for them.
const MARCH_KEYS: [(&str, &[&str], &str); 10] = [
    ("", &["grid"], "a study chooses its own grids, and takes `background` in [study]"),
    ("", &["run"], "a study chooses how long to run, within the `time_limit` in [study]"),
    ("", &["filter", "integrator"], "a study always uses exact elements"),
    ("", &["probe", "spectrum"], "a study records nothing in time, and gives the field at points in a [[map]]"),
    ("", &["fields", "slice"], "a study gives fields in a [[map]], and in the patterns of its resonances"),
    ("solver", &["scheme", "time_step", "plan"], "a study chooses that itself"),
    ("solver", &["tolerance", "max_iterations"], "a study follows the `accuracy` in [study]"),
    ("solver", &["material_band"], "a study fits materials over the `band` in [study]"),
    ("resonances", &["band", "traces"], "a study finds every resonance within the `band` in [study]"),
    ("scattering", &["current"], "a study gives fields in a [[map]]"),
];

/// The modes whose patterns are written.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Patterns {
    None,
    /// One member of each resonance.
    #[default]
    First,
    All,
}

/// How a study's results are written. The default suits a study that came from no file.
#[derive(Clone, Default)]
pub struct Presentation {
    pub in_wavelengths: bool,
    /// Each source's name, and the factor on its fields.
    pub sources: Vec<(String, Complex64)>,
    pub angles: Angles,
    pub maps: Vec<MapOutput>,
    pub patterns: Patterns,
    /// About keys that were given and have no effect.
    pub warnings: Vec<String>,
}

#[derive(Clone)]
pub struct StudyFile {
    pub study: Study,
    pub presentation: Presentation,
    /// The tables of the materials, shapes and ground, to be repeated in a march's file.
    pub device_text: String,
}

fn refuse_march_keys(root: Table) -> Result<()> {
    for (name, keys, reason) in MARCH_KEYS {
        let table = if name.is_empty() { root } else { root.table(name)? };
        if let Some(value) = keys.iter().find_map(|key| table.get(key)) {
            return Err(value.error(format_args!("belongs to a march and contradicts [study]: {reason}; remove it")));
        }
    }
    Ok(())
}

/// The ends in Hz, and whether they were wavelengths.
fn band(value: Value, needs_width: bool) -> Result<([f64; 2], bool)> {
    const REMEDY: &str = "give two frequencies or two wavelengths, like [\"4 GHz\", \"8 GHz\"]";
    let ends = match value.items().unwrap_or_else(|| vec![value])[..] {
        [only] => [only; 2],
        [first, second] => [first, second],
        _ => return Err(value.wrong(REMEDY)),
    };
    let band = [ends[0].frequency_or_wavelength()?, ends[1].frequency_or_wavelength()?];
    if ends[0].is_wavelength() != ends[1].is_wavelength() {
        return Err(value.wrong(format_args!("that mixes a frequency and a wavelength, so {REMEDY}")));
    }
    if ends.iter().zip(band).any(|(end, hertz)| end.as_text().is_none() && 0.0 < hertz && hertz < 1.0) {
        return Err(value.wrong("a plain number is in Hz, so write a wavelength with its unit, like \"500 nm\""));
    }
    if needs_width && band[0] == band[1] {
        return Err(value.wrong(format_args!("that is empty and can hold no resonance, so {REMEDY} that differ")));
    }
    Ok((band, ends[0].is_wavelength()))
}

/// A frequency of a result, which may miss the band only by rounding.
fn in_band(value: Value, study: &Study) -> Result<f64> {
    let (frequency, [low, high]) = (value.frequency_or_wavelength()?, study.band());
    if !(low * (1.0 - 1e-9)..=high * (1.0 + 1e-9)).contains(&frequency) {
        let [low, high] = [low, high].map(|end| quantity(end, "Hz", 6));
        return Err(value.wrong(format_args!("that lies outside the `band` of {low} to {high}, so widen the band")));
    }
    Ok(frequency.clamp(low, high))
}

impl StudyFile {
    pub(super) fn read(root: Table) -> Result<Self> {
        refuse_march_keys(root)?;
        let table = root.allow(&KEYS)?.table("study")?;
        table.allow(&["band", "accuracy", "background", "time_limit", "symmetry"])?;
        let has_sources = !root.tables("excitation")?.is_empty();
        let wants_resonances = root.get("resonances").is_some() || !has_sources;
        let (ends, in_wavelengths) = band(table.need("band")?, wants_resonances)?;

        let mut device = Scenario::without_grid();
        table.optional("background", |value| value.check(device.set_background(value.number()?)))?;
        method::resources(root.table("solver")?.allow(&["threads", "memory_limit", "precision"])?, &mut device)?;
        bodies::read(root, &mut device)?;
        if root.tables("shape")?.is_empty() {
            return Err(root.error("lacks a [[shape]], so there is nothing to study"));
        }
        let mut study = table.need("band")?.check(Study::new(&device, ends))?;
        table.optional("accuracy", |value| match value.quantity(Dimension::Share)? {
            share if share >= 1.0 => Err(value.wrong(Dimension::Share.remedy())),
            share => value.check(study.set_accuracy(share)),
        })?;
        table.optional("time_limit", |value| value.check(study.set_time_limit(value.time()?)))?;
        table.optional("symmetry", |value| value.flag().map(|used| study.set_symmetry(used)))?;
        study.set_resonances(wants_resonances);

        let mut presentation = Presentation { in_wavelengths, ..Presentation::default() };
        if let Some(value) = root.table("solver")?.get("precision") {
            method::precision(value)?;
            presentation.warnings.push(value.error("has no effect, since a study chooses its own").to_string());
        }
        let device_text = ["material", "shape", "ground"].map(|key| root.get(key).map(Value::rewritten));
        let mut file = Self { study, presentation, device_text: device_text.into_iter().flatten().collect() };
        file.read_sources(root)?;
        file.read_resonances(root.table("resonances")?)?;
        root.optional("scattering", |value| file.read_scattering(value.table()?))?;
        file.read_maps(root)?;
        Ok(file)
    }

    fn read_resonances(&mut self, table: Table) -> Result<()> {
        table.allow(&["least_q", "patterns"])?;
        table.optional("least_q", |value| value.check(self.study.set_least_q(value.number()?)))?;
        let choices = [("none", Patterns::None), ("first", Patterns::First), ("all", Patterns::All)];
        self.presentation.patterns = table.optional("patterns", |value| value.choice(&choices))?.unwrap_or_default();
        Ok(())
    }

    fn read_scattering(&mut self, table: Table) -> Result<()> {
        table.allow(&["frequencies", "theta", "phi", "multipoles"])?;
        if self.presentation.sources.is_empty() {
            return Err(table.error("needs an [[excitation]], such as a plane wave's `direction` and `polarization`"));
        }
        let asked = table.optional("frequencies", |value| sweep(value, |value| in_band(value, &self.study)))?;
        let (asked, angles) = (asked.unwrap_or_default(), Angles::read(table)?);
        // A study that chooses its frequencies takes some hundreds.
        let count = if asked.is_empty() { 500 } else { asked.len() };
        check_rows(table, &[count, angles.0.len().max(1), self.presentation.sources.len()])?;
        table.check(self.study.set_frequencies(&asked))?;
        table.check(self.study.set_directions(&angles.directions()))?;
        self.study.set_multipoles(table.flag("multipoles")?);
        self.study.set_spectra(true);
        self.presentation.angles = angles;
        Ok(())
    }
}
