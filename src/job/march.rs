//! A file that describes a march: a scenario, how long to step it, and what to write.

use super::requests::{Fields, Length, Resonances, Scattering, Slice, Spectrum};
use super::sources::{self, Probe, Wave, count_traces};
use super::sphere::Sphere;
use super::sweep::first_of;
use super::tree::{Table, Value};
use super::{Plugins, bodies, method};
use crate::material::Law;
use crate::{Result, Scenario};

#[rustfmt::skip]
const KEYS: [&str; 18] = [
    "format", "grid", "solver", "filter", "integrator", "material", "shape", "excitation", "probe", "run", "spectrum",
    "resonances", "scattering", "fields", "slice", "ground", "output", "study",
];

#[derive(Clone)]
pub struct March {
    pub scenario: Scenario,
    /// The body, if it is one homogeneous sphere.
    pub sphere: Option<Sphere>,
    /// The excitations, if all are plane waves of one direction; otherwise empty.
    pub waves: Vec<Wave>,
    pub probes: Vec<Probe>,
    pub run: Length,
    /// Whether results were asked for at wavelengths, which plots then show.
    pub in_wavelengths: bool,
    pub spectrum: Option<Spectrum>,
    pub resonances: Option<Resonances>,
    pub scattering: Option<Scattering>,
    pub fields: Option<Fields>,
    pub slice: Option<Slice>,
}

impl March {
    pub(super) fn read(root: Table, plugins: Plugins) -> Result<Self> {
        if let Some(map) = root.get("map") {
            return Err(map.error("is a result of a study; a march gives fields by [fields], [slice] and [[probe]]"));
        }
        if root.allow(&KEYS)?.get("grid").is_none() {
            return Err(root.error("lacks `grid` for a march, or `study` for a study; `motjvie new` writes an example"));
        }
        let mut scenario = bodies::grid(root.need("grid")?.table()?)?;
        let scheme = method::read(root, &mut scenario, plugins)?;
        bodies::read(root, &mut scenario)?;
        let sphere = Sphere::of(&scenario);
        let waves = sources::excitations(root, &mut scenario, plugins)?;
        let probes = sources::probes(root, &mut scenario)?;
        // They cost little, and give every run a trace to look at.
        scenario.set_record_moments(true);
        let run = Length::read(root.need("run")?.table()?, scenario.time_step(), count_traces(&probes))?;

        let first = |table| root.table(table).ok()?.get("frequencies").and_then(first_of);
        let in_wavelengths = first("scattering").or(first("spectrum")).is_some_and(Value::is_wavelength);

        let mut march = Self {
            scenario,
            sphere,
            waves,
            probes,
            run,
            in_wavelengths,
            spectrum: None,
            resonances: None,
            scattering: None,
            fields: None,
            slice: None,
        };
        march.spectrum = root.optional("spectrum", |value| Spectrum::read(value.table()?, &march))?;
        march.resonances = root.optional("resonances", |value| Resonances::read(value.table()?, &march))?;
        march.scattering = root.optional("scattering", |value| Scattering::read(value.table()?, &march))?;
        march.fields = root.optional("fields", |value| Fields::read(value.table()?, &march, scheme))?;
        march.slice = root.optional("slice", |value| Slice::read(value.table()?, &march))?;

        // Results name a running transform by its index: the scattering's come first, and the slice's is last.
        let scattered = march.scattering.iter().flat_map(|scattering| scattering.frequencies.iter().copied());
        let frequencies: Vec<f64> = scattered.chain(march.slice.as_ref().and_then(|slice| slice.frequency)).collect();
        root.check(march.scenario.set_frequencies(&frequencies))?;
        let is_fitted = |law: &Law| !law.can_be_marched(march.scenario.background);
        if march.scenario.materials.iter().flat_map(|material| &material.laws).any(is_fitted)
            && root.table("solver")?.get("material_band").is_none()
            && let Some(band) = march.band_of_results()
        {
            root.check(march.scenario.set_material_band(band))?;
        }
        Ok(march)
    }

    /// The span of the frequencies at which results are wanted.
    fn band_of_results(&self) -> Option<[f64; 2]> {
        let spectrum = self.spectrum.iter().flat_map(|spectrum| &spectrum.frequencies);
        let all =
            spectrum.chain(self.resonances.iter().flat_map(|asked| &asked.band)).chain(&self.scenario.frequencies);
        let ends = all.filter(|frequency| frequency.is_normal()).map(|frequency| [*frequency; 2]);
        ends.reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])
    }
}
