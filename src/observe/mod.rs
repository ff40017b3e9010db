//! What is recorded during the march, and the results that follow from it.

mod decay;
mod far_field;
mod fourier;
mod scattered;

pub(crate) use decay::Decay;
pub use far_field::CrossSections;
pub(crate) use far_field::{Radiator, power};
pub(crate) use fourier::Fourier;

use crate::body::{Body, Dispersion, Polarisation, Reading};
use crate::error::{Result, error, require};
use crate::grid::{axes, difference, norm};
use crate::machine::Workers;
use crate::scenario::Scenario;
use crate::warning::{Warning, warning};
use scattered::Listener;

/// A vector that is recorded at every step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Trace {
    /// J at the probe of this number, in C/m².
    Current(usize),
    /// E at the probe of this number, in V/m: the total field inside the body, the scattered field outside.
    Field(usize),
    /// `∫ J dV`, in C·m.
    ElectricMoment,
    /// `½ ∫ r × J dV` about the centre of the body's bounding box, in C·m². Its rate of change is the magnetic moment.
    MagneticMoment,
    /// The incident field, in V/m, at the field point nearest that centre. Spectra are normalised by it.
    Incident,
}

impl std::fmt::Display for Trace {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Self::Current(probe) => write!(out, "the current at probe {probe} (counted from 0)"),
            Self::Field(probe) => write!(out, "the field at probe {probe} (counted from 0)"),
            Self::ElectricMoment => out.write_str("the electric moment"),
            Self::MagneticMoment => out.write_str("the magnetic moment"),
            Self::Incident => out.write_str("the incident field"),
        }
    }
}

/// The march just after a step. Polarisations are in V/m.
#[derive(Clone, Copy)]
pub(crate) struct StepState<'a> {
    pub body: &'a Body,
    pub step: u64,
    pub latest: &'a [f64],
    pub previous: &'a [f64],
    /// The same two, summed over the unknowns of each edge.
    pub sums: [&'a [f64]; 2],
    pub incident: [f64; 3],
}

impl StepState<'_> {
    /// The polarisation at the step's own time, on this rank's layers.
    #[inline]
    pub(crate) fn sampled(&self, index: usize) -> f64 {
        if self.body.lattice.owns(index) { 0.5 * (self.latest[index] + self.previous[index]) } else { 0.0 }
    }
}

/// The polarisation at a step's own time, or with `is_spline` the spline's latest coefficient.
pub(crate) struct Present<'a> {
    pub state: StepState<'a>,
    pub is_spline: bool,
}

impl Polarisation for Present<'_> {
    type Value = f64;

    fn total(&self, index: usize) -> f64 {
        if self.is_spline { self.state.body.lattice.own(self.state.latest, index) } else { self.state.sampled(index) }
    }

    fn in_poles(&self, dispersion: &Dispersion, member: usize) -> f64 {
        let field = self.state.body.medium.own_field(dispersion.members[member].0 as usize);
        dispersion.held(member, field, if self.is_spline { 0.5 } else { 0.0 })
    }
}

enum Source {
    Current(Reading),
    Field(Reading),
    Scattered(Listener),
    /// Both moments come from one pass, which the electric one makes.
    ElectricMoment,
    MagneticMoment,
    Incident,
}

struct Recording {
    trace: Trace,
    source: Source,
    /// Three per step, and then what a listener has heard of the steps to come.
    values: Vec<f64>,
}

impl Recording {
    fn len_after(&self, step: u64) -> usize {
        3 * (step as usize + if let Source::Scattered(listener) = &self.source { listener.span } else { 0 })
    }
}

pub(crate) struct Recorder {
    recordings: Vec<Recording>,
    /// The background's absolute permittivity, which turns V/m into C/m².
    permittivity: f64,
    pub fourier: Fourier,
}

impl Recorder {
    pub(crate) fn new(scenario: &Scenario, body: &Body, warnings: &mut Vec<Warning>) -> Result<Self> {
        let mut sources = Vec::new();
        for (number, probe) in scenario.probes.iter().enumerate() {
            require!(
                scenario
                    .ground
                    .is_none_or(|(axis, level)| probe.point[axis] >= level - 1e-6 * scenario.grid.voxel[axis]),
                "the probe at {:?} lies beneath the ground plane; move it above",
                probe.point
            );
            if probe.is_inside {
                let reading = inner_probe(body, probe.point, warnings)?;
                sources.extend([
                    (Trace::Current(number), Source::Current(reading.clone())),
                    (Trace::Field(number), Source::Field(reading)),
                ]);
            } else {
                sources.push((
                    Trace::Field(number),
                    Source::Scattered(Listener::new(scenario, body, probe.point, warnings)?),
                ));
            }
        }
        if scenario.records_moments {
            sources.extend([
                (Trace::ElectricMoment, Source::ElectricMoment),
                (Trace::MagneticMoment, Source::MagneticMoment),
            ]);
        }
        if !sources.is_empty() || !scenario.frequencies.is_empty() {
            sources.push((Trace::Incident, Source::Incident));
        }
        let recordings =
            sources.into_iter().map(|(trace, source)| Recording { trace, source, values: Vec::new() }).collect();
        let mut recorder = Self {
            recordings,
            permittivity: crate::EPSILON0 * scenario.background,
            fourier: Fourier::new(scenario, body)?,
        };
        recorder.restart(0)?;
        Ok(recorder)
    }

    /// Makes room for the traces up to `step`, so that recording cannot fail.
    pub(crate) fn reserve(&mut self, step: u64) -> Result<()> {
        self.recordings.iter_mut().try_for_each(|recording| {
            let more = recording.len_after(step).saturating_sub(recording.values.len());
            recording.values.try_reserve(more).map_err(|_| {
                error!(OutOfMemory, "there is no memory left for the traces of step {step}; use fewer probes")
            })
        })
    }

    /// Zeros all records, and gives the traces the length that they have after `step`.
    pub(crate) fn restart(&mut self, step: u64) -> Result<()> {
        self.reserve(step)?;
        for recording in &mut self.recordings {
            let len = recording.len_after(step);
            recording.values.clear();
            recording.values.resize(len, 0.0);
        }
        self.fourier.clear();
        Ok(())
    }

    /// Each rank records what its own layers give, and the sum of that is kept on all.
    pub(crate) fn record(&mut self, state: &StepState, workers: &Workers) {
        let (mut magnetic, first) = ([0.0; 3], 3 * (state.step as usize - 1));
        for Recording { source, values, .. } in &mut self.recordings {
            let sample = match source {
                Source::Current(reading) => reading
                    .polarisation(state.body, &Present { state: *state, is_spline: false })
                    .map(|value| value * self.permittivity),
                Source::Field(reading) => reading.field(state.body),
                Source::ElectricMoment => {
                    let electric;
                    [electric, magnetic] =
                        dipole_moments(state, workers).map(|vector| vector.map(|value| value * self.permittivity));
                    electric
                }
                Source::MagneticMoment => magnetic,
                Source::Incident => state.incident,
                Source::Scattered(listener) => {
                    values.extend([0.0; 3]);
                    if workers.ranks.rank() > 0 {
                        values[first..].fill(0.0);
                    }
                    listener.hear(state, &mut values[first..], workers);
                    continue;
                }
            };
            values.extend(sample);
        }
        if workers.ranks.count() > 1 {
            let mut sums: Vec<f64> = self.stored().flat_map(|values| &values[first..]).copied().collect();
            workers.ranks.sum(&mut sums);
            self.stored_mut().flat_map(|values| &mut values[first..]).zip(sums).for_each(|(value, sum)| *value = sum);
        }
        self.fourier.accumulate(state, workers);
    }

    /// The samples of steps 1 to `step`, the present one.
    pub(crate) fn trace(&self, trace: Trace, step: u64) -> Result<Vec<[f64; 3]>> {
        let recording = self.recordings.iter().find(|recording| recording.trace == trace);
        let remedy = match trace {
            Trace::Current(_) => "add a probe in the body to the scenario",
            Trace::Field(_) => "add a probe to the scenario",
            Trace::ElectricMoment | Trace::MagneticMoment => "ask the scenario to record moments",
            Trace::Incident => "it is kept when the scenario has probes, moments or frequencies",
        };
        let Recording { source, values, .. } =
            recording.ok_or_else(|| error!(InvalidArgument, "{trace} is not recorded; {remedy}"))?;
        let silence = if let Source::Scattered(listener) = source { listener.lag.min(step as usize) } else { 0 };
        let mut samples = crate::machine::zeroed::<[f64; 3]>(step as usize)?;
        samples[silence..].copy_from_slice(&values.as_chunks().0[..step as usize - silence]);
        Ok(samples)
    }

    /// The steps that a trace may lag behind the body.
    pub(crate) fn lag(&self, trace: Trace) -> usize {
        let lag = |recording: &Recording| {
            if let Source::Scattered(listener) = &recording.source { listener.lag + listener.span } else { 0 }
        };
        self.recordings.iter().find(|recording| recording.trace == trace).map_or(0, lag)
    }

    /// Whether a scattered probe has yet to hear a change of over `level` of its peak, after `step`.
    pub(crate) fn has_more_to_hear(&self, step: u64, level: f64) -> bool {
        self.recordings.iter().any(|Recording { source, values, .. }| {
            let Source::Scattered(listener) = source else { return false };
            let sent = &values.as_chunks::<3>().0[..step as usize];
            let floor = level * sent.as_flattened().iter().fold(0.0, |peak, value| value.abs().max(peak));
            let on_the_way = &sent[sent.len().saturating_sub(listener.lag)..];
            on_the_way.iter().any(|field| norm(difference(*field, sent[sent.len() - 1])) > floor)
        })
    }

    /// The raw traces, for checkpoints.
    pub(crate) fn stored(&self) -> impl Iterator<Item = &[f64]> {
        self.recordings.iter().map(|recording| &recording.values[..])
    }

    pub(crate) fn stored_mut(&mut self) -> impl Iterator<Item = &mut [f64]> {
        self.recordings.iter_mut().map(|recording| &mut recording.values[..])
    }

    pub(crate) fn stored_lengths(&self, step: u64) -> impl Iterator<Item = usize> {
        self.recordings.iter().map(move |recording| recording.len_after(step))
    }
}

fn inner_probe(body: &Body, point: [f64; 3], warnings: &mut Vec<Warning>) -> Result<Reading> {
    let reading = body.reading(point).ok_or_else(|| {
        error!(
            InvalidArgument,
            "the probe at {point:?} is not in the body; move it inside, or make it a probe of the scattered field"
        )
    })?;
    if reading.is_near_surface(body, point) {
        warnings.push(warning!(
            ProbeNearSurface,
            "the probe at {point:?} is within half a voxel of a surface, where the normal field is inaccurate; move \
             it one voxel further from there"
        ));
    }
    Ok(reading)
}

/// `Σ p V` and `½ Σ r × p V`.
fn dipole_moments(state: &StepState, workers: &Workers) -> [[f64; 3]; 2] {
    let Body { region, lattice, .. } = state.body;
    let grid = &region.grid;
    // Per channel: Σ p, then Σ p · (x, y, z).
    let sums = workers.map(0..3, |channel| {
        let mut sums = [0.0; 4];
        for row in lattice.layers().flat_map(|z| (0..lattice.shape[1]).map(move |y| [0, y, z])) {
            let (start, place) = (
                channel * lattice.len + lattice.index(row),
                difference(grid.position(row, region.shift(channel)), grid.centre()),
            );
            let (total, lever) = (0..lattice.shape[0]).fold((0.0, 0.0), |(total, lever), x| {
                let sampled = 0.5 * (state.sums[0][start + x] + state.sums[1][start + x]);
                (total + sampled, lever + x as f64 * sampled)
            });
            sums = [
                sums[0] + total,
                sums[1] + total * place[0] + lever * grid.voxel[0],
                sums[2] + total * place[1],
                sums[3] + total * place[2],
            ];
        }
        sums.map(|sum| sum * grid.voxel_volume())
    });
    [axes(|a| sums[a][0]), axes(|a| 0.5 * (sums[(a + 2) % 3][1 + (a + 1) % 3] - sums[(a + 1) % 3][1 + (a + 2) % 3]))]
}
