//! The scenario file: a scenario, how long to march it, and what to write. All of it is checked before any work.

mod bodies;
mod method;
mod requests;
mod sources;
mod text;
mod tree;
mod units;

use std::path::{Path, PathBuf};

use motjvie::Scenario;

pub use self::bodies::Grid;
pub use self::requests::{Array, Fields, Length, Resonances, Scattering, Slice, Spectrum};
pub use self::sources::{Probe, Wave, count_traces};
use self::tree::Document;
use crate::Result;
use crate::mie::Sphere;
use crate::plugins::Plugins;

/// The newest layout of the file that this version reads.
const FORMAT: u64 = 1;

#[rustfmt::skip]
const KEYS: [&str; 15] = [
    "format", "grid", "solver", "filter", "integrator", "material", "shape", "excitation", "probe", "run", "spectrum",
    "resonances", "scattering", "fields", "slice",
];

pub struct Job {
    pub scenario: Scenario,
    pub grid: Grid,
    /// The files that were read, which no result may replace.
    pub inputs: Vec<PathBuf>,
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

impl Job {
    pub fn read(path: &Path, plugins: &Plugins) -> Result<Self> {
        let text = text::read(path)?;
        let document = Document::parse(path, &text)?;
        let root = document.root();
        // First, since a newer format explains any unknown key.
        if let Some(format) = root.get("format")
            && format.count(1, u32::MAX.into())? > FORMAT
        {
            return Err(format.wrong(format_args!("this version reads format {FORMAT}, so update motjvie")));
        }
        root.allow(&KEYS)?;

        let mut inputs = vec![path.to_owned()];
        let (mut scenario, grid) = bodies::grid(root.need("grid")?.table()?)?;
        let scheme = method::read(root, &mut scenario, plugins)?;
        let sphere = bodies::read(root, &mut scenario, &grid, &mut inputs)?;
        let waves = sources::excitations(root, &mut scenario, plugins)?;
        let probes = sources::probes(root, &mut scenario)?;
        // They cost little, and give every run a trace to look at.
        scenario.set_record_moments(true);
        let run = Length::read(root.need("run")?.table()?, scenario.time_step(), count_traces(&probes))?;

        let mut job = Self {
            scenario,
            grid,
            inputs,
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
        job.spectrum = root.optional("spectrum", |value| Spectrum::read(value.table()?, &job))?;
        job.resonances = root.optional("resonances", |value| Resonances::read(value.table()?, &job))?;
        job.scattering = root.optional("scattering", |value| Scattering::read(value.table()?, &job))?;
        job.fields = root.optional("fields", |value| Fields::read(value.table()?, &job, scheme))?;
        job.slice = root.optional("slice", |value| Slice::read(value.table()?, &job))?;

        // Results name a running transform by its index: the scattering's come first, and the slice's is last.
        let scattered = job.scattering.iter().flat_map(|scattering| scattering.frequencies.iter().copied());
        let frequencies: Vec<f64> = scattered.chain(job.slice.as_ref().and_then(|slice| slice.frequency)).collect();
        root.check(job.scenario.set_frequencies(&frequencies))?;
        Ok(job)
    }
}
