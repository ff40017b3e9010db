//! A file that describes a march: a scenario, how long to step it, and what to write.

use super::requests::{Fields, Length, Resonances, Scattering, Slice, Spectrum};
use super::sources::{self, Probe, Wave, count_traces};
use super::sphere::Sphere;
use super::tree::Table;
use super::{Plugins, bodies, method};
use crate::{Result, Scenario};

#[rustfmt::skip]
const KEYS: [&str; 15] = [
    "format", "grid", "solver", "filter", "integrator", "material", "shape", "excitation", "probe", "run", "spectrum",
    "resonances", "scattering", "fields", "slice",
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
    pub spectrum: Option<Spectrum>,
    pub resonances: Option<Resonances>,
    pub scattering: Option<Scattering>,
    pub fields: Option<Fields>,
    pub slice: Option<Slice>,
}

impl March {
    pub(super) fn read(root: Table, plugins: Plugins) -> Result<Self> {
        root.allow(&KEYS)?;
        let mut scenario = bodies::grid(root.need("grid")?.table()?)?;
        let scheme = method::read(root, &mut scenario, plugins)?;
        bodies::read(root, &mut scenario)?;
        let sphere = Sphere::of(&scenario);
        let waves = sources::excitations(root, &mut scenario, plugins)?;
        let probes = sources::probes(root, &mut scenario)?;
        // They cost little, and give every run a trace to look at.
        scenario.set_record_moments(true);
        let run = Length::read(root.need("run")?.table()?, scenario.time_step(), count_traces(&probes))?;

        let mut march = Self {
            scenario,
            sphere,
            waves,
            probes,
            run,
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
        Ok(march)
    }
}
