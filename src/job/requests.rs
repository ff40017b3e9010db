//! `[run]`, and the tables that ask for results. What would fail after the march is refused here.

use crate::{Quantity, Scheme, Tail, Trace, VoxelProperty};

use super::March;
use super::sweep::{Angles, check_rows, sweep};
use super::tree::{Table, Value};
use crate::Result;
use crate::formats::wording::quantity;

/// The longest trace that the resonance fit takes.
const MOST_STEPS: u64 = 10_000_000;
/// Steps times traces, which stay in memory at 24 bytes each.
const MOST_SAMPLES: u64 = 300_000_000;
/// Steps times frequencies, which is what a spectrum costs.
const MOST_TERMS: f64 = 3e10;
/// Arrays cover the whole grid, although the solver keeps only the body's box.
const MOST_VOXELS: usize = 1 << 28;

#[derive(Clone)]
pub struct Length {
    pub steps: u64,
    pub until_decayed: Option<f64>,
    pub checkpoint_every: Option<u64>,
    pub keep_checkpoint: bool,
}

impl Length {
    pub(super) fn read(table: Table, time_step: f64, traces: u64) -> Result<Self> {
        table.allow(&["steps", "duration", "until_decayed", "checkpoint_every", "keep_checkpoint"])?;
        let length = table.one_of(&["steps", "duration"])?;
        let steps = if length.key == "steps" {
            length.count(1, MOST_STEPS)?
        } else {
            // A duration that misses a step only by rounding ends there.
            let steps = (length.time()? / time_step * (1.0 - 1e-12)).ceil();
            if !(1.0..=MOST_STEPS as f64).contains(&steps) {
                let step = quantity(time_step, "s", 4);
                return Err(length.wrong(format_args!("that is {steps:e} steps of {step}, so give 1 to {MOST_STEPS}")));
            }
            steps as u64
        };
        if steps * traces > MOST_SAMPLES {
            let limit = format!("the limit for steps times traces is {MOST_SAMPLES:e}");
            return Err(length.wrong(format_args!("{limit}, and there are {traces} traces, so use fewer probes")));
        }
        let level = |value: Value| match value.number() {
            Ok(level) if (1e-9..1.0).contains(&level) => Ok(level),
            _ => Err(value.wrong("give a share of the field's peak, from 1e-9 to under 1")),
        };
        Ok(Self {
            steps,
            until_decayed: table.optional("until_decayed", level)?,
            checkpoint_every: table.optional("checkpoint_every", |value| value.count(1, MOST_STEPS))?,
            keep_checkpoint: table.flag("keep_checkpoint")?,
        })
    }
}

impl March {
    /// A frequency that the time step can represent.
    fn frequency(&self, value: Value, may_be_zero: bool) -> Result<f64> {
        let (frequency, nyquist) = (value.frequency_or_wavelength()?, 0.5 / self.scenario.time_step());
        if frequency < nyquist && (frequency >= f64::MIN_POSITIVE || (may_be_zero && frequency == 0.0)) {
            return Ok(frequency);
        }
        let limit = quantity(nyquist, "Hz", 4);
        Err(value.wrong(format_args!("give a positive frequency under the time step's Nyquist limit, {limit}")))
    }

    fn check_array_size(&self, table: Table) -> Result<()> {
        let count = self.scenario.grid.count();
        if count > MOST_VOXELS {
            return Err(table.error(format_args!("would read out {count} voxels; the limit is 2^28, so trim the grid")));
        }
        Ok(())
    }

    /// The field at each probe and then the dipole moments, by name.
    pub fn named_traces(&self) -> Vec<(&str, Trace)> {
        let probes = self.probes.iter().enumerate().map(|(number, probe)| (probe.name.as_str(), Trace::Field(number)));
        probes.chain([("electric_moment", Trace::ElectricMoment), ("magnetic_moment", Trace::MagneticMoment)]).collect()
    }
}

#[derive(Clone)]
pub struct Spectrum {
    pub frequencies: Vec<f64>,
    pub tail: Tail,
}

impl Spectrum {
    pub(super) fn read(table: Table, march: &March) -> Result<Self> {
        table.allow(&["frequencies", "taper", "fit"])?;
        if march.probes.is_empty() {
            return Err(table.error("is the response at the probes, but there is none; add a [[probe]]"));
        }
        let frequencies = sweep(table.need("frequencies")?, |value| march.frequency(value, true))?;
        check_rows(table, &[frequencies.len(), march.probes.len()])?;
        if frequencies.len() as f64 * march.run.steps as f64 > MOST_TERMS {
            return Err(table.error(format_args!("is over the limit of {MOST_TERMS:e} for frequencies times steps")));
        }
        let tail = match (table.flag("fit")?, table.get("taper")) {
            (true, Some(taper)) => return Err(taper.error("excludes `fit`; give one")),
            (true, None) => Tail::Fit,
            (false, None) => Tail::Taper(0.2),
            (false, Some(taper)) if (0.0..=1.0).contains(&taper.number()?) => Tail::Taper(taper.number()?),
            (false, Some(taper)) => return Err(taper.wrong("give a share of the run, from 0 to 1")),
        };
        Ok(Self { frequencies, tail })
    }
}

#[derive(Clone)]
pub struct Resonances {
    pub band: [f64; 2],
    pub traces: Vec<Trace>,
}

impl Resonances {
    pub(super) fn read(table: Table, march: &March) -> Result<Self> {
        table.allow(&["band", "traces"])?;
        let band = table.optional("band", |value| match value.array(|end| march.frequency(end, true))? {
            [low, high] if low < high => Ok([low, high]),
            [high, low] if low < high && value.list(|end| Ok(end.is_wavelength()))? == [true; 2] => Ok([low, high]),
            _ => Err(value.wrong("give the lower frequency first")),
        })?;
        let named = march.named_traces();
        let (probes, moments) = named.split_at(march.probes.len());
        // A probe mixes a sphere's dipole modes with close neighbours, which the moments do not see.
        let usual = if probes.is_empty() || march.sphere.is_some() { moments } else { probes };
        let traces = table.optional("traces", |value| value.list(|name| name.choice(&named)))?;
        Ok(Self {
            band: band.unwrap_or([0.0, f64::INFINITY]),
            traces: traces.unwrap_or_else(|| usual.iter().map(|(_, trace)| *trace).collect()),
        })
    }
}

#[derive(Clone)]
pub struct Scattering {
    pub frequencies: Vec<f64>,
    pub angles: Angles,
    pub current: bool,
}

impl Scattering {
    pub(super) fn read(table: Table, march: &March) -> Result<Self> {
        if let Some(value) = table.get("multipoles") {
            return Err(value.error("is a result of a study; replace [grid] and [run] by a [study] with a `band`"));
        }
        table.allow(&["frequencies", "theta", "phi", "current"])?;
        let frequencies = sweep(table.need("frequencies")?, |value| march.frequency(value, false))?;
        let angles = Angles::read(table)?;
        check_rows(table, &[frequencies.len(), angles.0.len()])?;
        let current = table.flag("current")?;
        if current {
            march.check_array_size(table)?;
        } else if march.waves.is_empty() && angles.0.is_empty() {
            return Err(table.error(
                "has cross sections only for plane waves of one direction; give `theta` and `phi` for the far field",
            ));
        }
        Ok(Self { frequencies, angles, current })
    }
}

/// Something that has a value in each voxel.
#[derive(Clone, Copy, PartialEq)]
pub enum Array {
    Vector(Quantity),
    Scalar(VoxelProperty),
}

impl Array {
    const NAMED: [(&str, Self); 6] = [
        ("field", Self::Vector(Quantity::Field)),
        ("current", Self::Vector(Quantity::Current)),
        ("sampled_current", Self::Vector(Quantity::SampledCurrent)),
        ("permittivity", Self::Scalar(VoxelProperty::Permittivity)),
        ("fill", Self::Scalar(VoxelProperty::Fill)),
        ("material", Self::Scalar(VoxelProperty::Material)),
    ];

    pub fn name(self) -> &'static str {
        Self::NAMED.iter().find(|(_, array)| *array == self).expect("arrays are made from their names").0
    }
}

#[derive(Clone)]
pub struct Fields {
    pub arrays: Vec<Array>,
    pub npy: bool,
    pub vti: bool,
    pub edges: bool,
    pub every: Option<u64>,
}

impl Fields {
    pub(super) fn read(table: Table, march: &March, scheme: Scheme) -> Result<Self> {
        march.check_array_size(table.allow(&["quantities", "formats", "edges", "every"])?)?;
        let asked = table.optional("quantities", |value| value.list(|name| name.choice(&Array::NAMED)))?;
        let asked = asked.unwrap_or_else(|| vec![Array::Vector(Quantity::Field), Array::Vector(Quantity::Current)]);
        let arrays = Array::NAMED.iter().map(|(_, array)| *array).filter(|array| asked.contains(array)).collect();
        let known = [("npy", "npy"), ("vti", "vti")];
        let formats = table.optional("formats", |value| value.list(|name| name.choice(&known)))?;
        let [npy, vti] = ["npy", "vti"].map(|format| formats.as_ref().is_none_or(|asked| asked.contains(&format)));
        let edges = table.flag("edges")?;
        if edges && scheme != Scheme::Staggered {
            return Err(table.need("edges")?.wrong("only the staggered scheme has values on edges"));
        }
        Ok(Self { arrays, npy, vti, edges, every: table.optional("every", |value| value.count(1, MOST_STEPS))? })
    }
}

#[derive(Clone)]
pub struct Slice {
    pub normal: usize,
    /// The layer of voxels along the normal.
    pub layer: usize,
    pub array: Array,
    /// With a frequency, the slice is of the current's running transform.
    pub frequency: Option<f64>,
}

impl Slice {
    pub(super) fn read(table: Table, march: &March) -> Result<Self> {
        march.check_array_size(table.allow(&["normal", "position", "quantity", "frequency"])?)?;
        let normal = table.optional("normal", Value::axis)?.unwrap_or(1);
        let (grid, layers) = (&march.scenario.grid, march.scenario.grid.shape[normal]);
        let layer = table.optional("position", |value| {
            let place = grid.coordinates([value.length()?; 3])[normal] + 1e-6;
            if !(0.0..=layers as f64 + 2e-6).contains(&place) {
                let [low, high] =
                    [0, layers].map(|n| quantity(grid.origin[normal] + n as f64 * grid.voxel[normal], "m", 4));
                return Err(value.wrong(format_args!("give a position on the grid, from {low} to {high}")));
            }
            Ok((place as usize).min(layers - 1))
        })?;
        let frequency = table.optional("frequency", |value| march.frequency(value, false))?;
        let usual = Array::Vector(if frequency.is_some() { Quantity::Current } else { Quantity::Field });
        let array = table.optional("quantity", |value| value.choice(&Array::NAMED))?.unwrap_or(usual);
        if frequency.is_some() && array != usual {
            return Err(table.need("quantity")?.wrong("at a frequency there is only \"current\""));
        }
        Ok(Self { normal, layer: layer.unwrap_or(layers / 2), array, frequency })
    }
}
