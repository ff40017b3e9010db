//! Saving and resuming the march. The state is stored in physical form, whatever the plan; the manual has the format.

use std::ops::Range;
use std::path::Path;

use super::Solver;
use super::pulse::Witness;
use crate::body::{Dispersion, Voxel};
use crate::error::{Error, Result, error, require};
use crate::formats::sections::{Reader, Writer};
use crate::formats::write_atomically;
use crate::grid::{Lattice, flat_index, points};
use crate::machine::Buffer;
use crate::scenario::Mark;

/// The rows of sites in `len` values on a lattice, channel by channel.
fn rows(lattice: Lattice, len: usize) -> impl Iterator<Item = Range<usize>> {
    let starts = (0..len).step_by(lattice.len).flat_map(move |channel| {
        points([1, lattice.shape[1], lattice.shape[2]]).map(move |row| channel + lattice.index(row))
    });
    starts.map(move |start| start..start + lattice.shape[0])
}

/// A dispersive material's number, then the place in a stored field of each unknown that holds some of it.
/// A release that voxelises differently needs these to carry the poles' state over.
fn members(lattice: Lattice, dispersion: &Dispersion) -> impl Iterator<Item = f64> {
    let places = dispersion.members.iter().map(move |(index, _)| {
        let index = *index as usize;
        index / lattice.len * lattice.sites() + flat_index(lattice.shape, lattice.site(index))
    });
    std::iter::once(f64::from(dispersion.material)).chain(places.map(|place| place as f64))
}

/// The small parts of a file's state, once all of it is known to fit.
struct Checked {
    counters: Vec<f64>,
    changed: Vec<f64>,
    witness: Witness,
    /// The steps of history.
    kept: usize,
}

impl Solver {
    /// The scenario's identity, and what only a solver knows of it.
    fn identity(&self) -> Vec<Mark> {
        let region = [self.body.region.corner, self.body.region.grid.shape].concat();
        let mut marks = self.scenario.identity();
        marks.extend([
            ("region", "body", region.into_iter().map(|count| count as f64).collect()),
            ("filter", "filter", self.taps.clone()),
            ("kernel", "integrator", vec![self.self_term]),
        ]);
        marks
    }

    /// Writes all state to a file. An earlier file of that name stays whole until the new one is complete.
    pub fn save_checkpoint(&self, path: impl AsRef<Path>) -> Result<()> {
        let (lattice, medium) = (self.body.lattice, &self.body.medium);
        let mut slice = Buffer::new(3 * lattice.len)?;
        let kept = self.history.depth(self.step).min(self.step as usize);
        write_atomically(path.as_ref(), |out| {
            let mut writer = Writer::new(out)?;
            self.identity().iter().try_for_each(|(name, _, values)| writer.section(name, values))?;
            self.save_choices(&mut writer)?;
            let statistics = &self.statistics;
            let counters = [
                self.step as f64,
                self.peak,
                f64::from(self.was_supplied),
                statistics.total_iterations as f64,
                statistics.iterations as f64,
                statistics.residual,
            ];
            writer.section("counters", &counters)?;
            writer.section("decay", &self.decay.state)?;
            writer.section(
                "changed",
                &self
                    .body
                    .voxels
                    .iter()
                    .filter(|_| self.body.is_modulated())
                    .map(|voxel| voxel.instant)
                    .collect::<Vec<_>>(),
            )?;
            for (name, values) in [
                ("field", &medium.field[..]),
                ("carry", self.operator.state()),
                ("fourier", &self.recorder.fourier.sums),
            ] {
                writer.begin(name, values.len() / lattice.len * lattice.sites())?;
                rows(lattice, values.len()).try_for_each(|row| writer.values(&values[row]))?;
            }
            for dispersion in &medium.dispersions {
                writer.begin("members", 1 + dispersion.members.len())?;
                members(lattice, dispersion).try_for_each(|value| writer.values(&[value]))?;
                writer.section("poles", dispersion.state.as_flattened())?;
            }
            self.recorder.stored().try_for_each(|values| writer.section("trace", values))?;
            writer.section("witness", &self.sampler.witness.stored(self.step, lattice))?;
            if self.body.channels() > 3 {
                writer.section("splits", &self.split_state())?;
            }
            writer.begin("history", kept * 3 * lattice.sites())?;
            for age in (0..kept).rev() {
                // The history may have rounded what the local terms and the first guess read in full.
                let values = if let Some(recent) = self.recent.get(age) {
                    self.body.splits.summed(recent, &mut slice)
                } else {
                    self.history.recall(self.step, age, &mut slice, &self.workers);
                    &slice
                };
                rows(lattice, 3 * lattice.len).try_for_each(|row| writer.values(&values[row]))?;
            }
            writer.finish()
        })
    }

    /// Goes on from a checkpoint of the same scenario. The plan, precision, threads, memory limit and tolerance may differ.
    ///
    /// With the same plan, precision, tolerance and kind of CPU, the run is bit for bit the one that was saved. Excitations other
    /// than the built-in plane wave are not compared, and their own state is not stored. A file that is refused changes
    /// nothing. A file of an earlier release goes on with that release's discretisation, which the solver then keeps.
    pub fn load_checkpoint(&mut self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        let mut reader = Reader::open(path)?;
        for (name, meaning, expected) in self.identity() {
            let stored = reader.section(name, 0)?;
            let matches = stored.len() == expected.len()
                && stored.iter().zip(&expected).all(|(a, b)| (a - b).abs() <= 1e-11 * b.abs());
            require!(
                matches,
                Format: "the checkpoint {} does not match this scenario: it has a different {meaning}; resume with \
                    the scenario that wrote it",
                path.display()
            );
        }
        let corrupt =
            || error!(Format, "the checkpoint {} is corrupt: its state does not fit its own scenario", path.display());
        let mut other = self.under(&self.stored_choices(&mut reader)?.ok_or_else(corrupt)?)?;
        let state = other.as_mut().unwrap_or(self).check_state(&mut reader)?.ok_or_else(corrupt)?;
        if let Some(mut other) = other {
            std::mem::swap(&mut other.history, &mut self.history);
            other.statistics.setup_seconds += self.statistics.setup_seconds;
            *self = other;
        }
        self.reset(None)?;
        self.restore(&mut reader, state).or_else(|cause| {
            self.reset(None)?;
            let message = format!("{cause}; this came after the file was checked, so the solver is back at t = 0");
            Err(Error::new(cause.kind(), message))
        })
    }

    /// Makes room for the file's state, or returns `None` if that does not fit this solver.
    fn check_state(&mut self, reader: &mut Reader) -> Result<Option<Checked>> {
        let lattice = self.body.lattice;
        let (counters, changed) = (reader.section("counters", 0)?, reader.section("changed", 0)?);
        let step = counters
            .first()
            .copied()
            .filter(|step| step.fract() == 0.0 && (0.0..9e15).contains(step))
            .map(|step| step as u64);
        let dense = |len: usize| vec![len / lattice.len * lattice.sites()];
        let history = reader.counts("history");
        let kept = history.first().map_or(0, |count| count / (3 * lattice.sites()));
        // The precision decides how many steps the first guess reads, but the local terms need their own.
        let slots = self.body.splits.slots().count();
        let split_steps = reader.counts("splits").first().map_or(0, |count| count / slots.max(1));
        let split_steps = split_steps.max(self.taps.len()).max(2);
        let expected = [
            ("counters", vec![6]),
            ("decay", vec![self.decay.state.len()]),
            ("field", dense(self.body.medium.field.len())),
            ("splits", if self.body.channels() > 3 { vec![split_steps * slots] } else { Vec::new() }),
            ("carry", dense(self.operator.state().len())),
            ("fourier", dense(self.recorder.fourier.sums.len())),
            ("members", self.body.medium.dispersions.iter().map(|dispersion| 1 + dispersion.members.len()).collect()),
            ("poles", self.body.medium.dispersions.iter().map(|dispersion| 2 * dispersion.state.len()).collect()),
            ("trace", self.recorder.stored_lengths(step.unwrap_or(0)).collect()),
            ("history", vec![kept * 3 * lattice.sites()]),
        ];
        let keeps_geometry =
            |(voxel, value): (&Voxel, &f64)| *value >= 0.0 && (voxel.fill > 0.0) == (value + voxel.lagging > 0.0);
        let is_sound = expected.iter().all(|(name, counts)| reader.counts(name) == *counts)
            && step.is_some_and(|step| step >= kept as u64)
            && (changed.is_empty()
                || (changed.len() == self.body.voxels.len()
                    && self.body.voxels.iter().zip(&changed).all(keeps_geometry)));
        let witness = match reader.version {
            1 => Some(Witness::lost()),
            _ => Witness::restored(&reader.section("witness", 0)?, lattice),
        };
        let Some(witness) = witness.filter(|_| is_sound) else { return Ok(None) };
        self.recorder.reserve(step.unwrap_or(0))?;
        Ok(Some(Checked { counters, changed, witness, kept }))
    }

    fn restore(&mut self, reader: &mut Reader, Checked { counters, changed, witness, kept }: Checked) -> Result<()> {
        self.sampler.witness = witness;
        let (lattice, step) = (self.body.lattice, counters[0] as u64);
        if !changed.is_empty() {
            self.body.keep_created()?;
            self.body.set_susceptibility(changed.iter().copied());
            self.operator.refresh(&self.body);
        }
        self.recorder.restart(step)?;
        let medium = &mut self.body.medium;
        for (name, values) in [
            ("field", &mut medium.field[..]),
            ("carry", self.operator.state_mut()),
            ("fourier", &mut self.recorder.fourier.sums),
        ] {
            reader.seek(name, 0)?;
            rows(lattice, values.len()).try_for_each(|row| reader.values(&mut values[row]))?;
        }
        let poles = medium
            .dispersions
            .iter_mut()
            .map(|dispersion| dispersion.state.as_flattened_mut())
            .enumerate()
            .map(|section| ("poles", section));
        let traces = self.recorder.stored_mut().enumerate().map(|section| ("trace", section));
        for (name, (nth, values)) in poles.chain(traces).chain([("decay", (0, &mut self.decay.state[..]))]) {
            reader.seek(name, nth)?;
            reader.values(values)?;
        }
        medium.update_known(&self.workers);
        reader.seek("history", 0)?;
        for past in step + 1 - kept as u64..=step {
            self.recent.rotate_right(1);
            rows(lattice, 3 * lattice.len).try_for_each(|row| reader.values(&mut self.recent[0][row]))?;
            self.history.push(past, step, &self.recent[0][..3 * lattice.len], &self.workers);
        }
        self.restore_splits(&reader.section("splits", 0)?);
        (self.step, self.peak, self.was_supplied) = (step, counters[1], counters[2] != 0.0);
        (self.statistics.total_iterations, self.statistics.iterations, self.statistics.residual) =
            (counters[3] as u64, counters[4] as usize, counters[5]);
        Ok(())
    }
}
