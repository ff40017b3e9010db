//! Saving and resuming the march. The state is stored in physical form, whatever the plan; the manual has the format.

use std::io::{self, Write};
use std::path::Path;

use super::Solver;
use super::pulse::Witness;
use super::stored::Stored;
use crate::body::Voxel;
use crate::error::{Error, Result, error, require};
use crate::formats::sections::{Reader, Writer};
use crate::formats::{io_error, write_atomically};
use crate::scenario::Mark;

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
        let (path, lattice, ranks) = (path.as_ref(), self.body.lattice, &self.workers.ranks);
        ranks.together(|| {
            let mut slice = lattice.field(3)?;
            let mut room = lattice.field(if ranks.count() > 1 { self.body.channels() } else { 0 })?;
            match ranks.rank() {
                0 => write_atomically(path, |out| self.write_state(out, &mut slice, &mut room)),
                _ => self
                    .write_state(&mut io::sink(), &mut slice, &mut room)
                    .map_err(|cause| io_error("write", path, cause)),
            }
        })
    }

    fn write_state(&self, out: &mut dyn Write, slice: &mut [f64], room: &mut [f64]) -> io::Result<()> {
        let (lattice, medium, stored) =
            (self.body.lattice, &self.body.medium, Stored::new(&self.body, &self.workers.ranks));
        let kept = self.history.depth(self.step).min(self.step as usize);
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
        for (name, values) in
            [("field", &medium.field[..]), ("carry", self.operator.state()), ("fourier", &self.recorder.fourier.sums)]
        {
            let vectors = values.chunks(medium.field.len());
            writer.begin(name, vectors.clone().map(|vector| stored.count(vector.len())).sum())?;
            vectors.into_iter().try_for_each(|vector| stored.write(&mut writer, vector, room))?;
        }
        medium.dispersions.iter().try_for_each(|dispersion| stored.write_poles(&mut writer, dispersion))?;
        self.recorder.stored().try_for_each(|values| writer.section("trace", values))?;
        writer.section("witness", &self.sampler.witness.stored(self.step, lattice))?;
        if self.body.channels() > 3 {
            stored.check()?;
            writer.section("splits", &self.split_state())?;
        }
        writer.begin("history", kept * 3 * lattice.sites())?;
        for age in (0..kept).rev() {
            // The history may have rounded what the local terms and the first guess read in full.
            let values = if let Some(recent) = self.recent.get(age) {
                self.body.splits.summed(recent, slice)
            } else {
                stored.check()?;
                self.history.recall(self.step, age, slice, &self.workers);
                &*slice
            };
            stored.write(&mut writer, values, room)?;
        }
        writer.finish()
    }

    /// Goes on from a checkpoint of the same scenario. The plan, precision, threads, memory limit and tolerance may differ.
    ///
    /// With the same plan, precision, tolerance and kind of CPU, the run is bit for bit the one that was saved. Your own
    /// excitations and those of plugins are not compared, and their state is not stored. A file that is refused changes
    /// nothing. A file of an earlier release goes on with that release's discretisation, which the solver then keeps.
    pub fn load_checkpoint(&mut self, path: impl AsRef<Path>) -> Result<()> {
        let ranks = self.workers.ranks.clone();
        let (mut reader, other, state) = ranks.together(|| self.check_file(path.as_ref()))?;
        if let Some(mut other) = other {
            std::mem::swap(&mut other.history, &mut self.history);
            other.statistics.setup_seconds += self.statistics.setup_seconds;
            *self = other;
        }
        let restored = ranks.together(|| self.reset(None).and_then(|()| self.restore(&mut reader, state)));
        restored.or_else(|cause| {
            self.reset(None)?;
            let message = format!("{cause}; this came after the file was checked, so the solver is back at t = 0");
            Err(Error::new(cause.kind(), message))
        })
    }

    /// Also gives the solver that takes this one's place, if the file made other choices.
    fn check_file<'a>(&mut self, path: &'a Path) -> Result<(Reader<'a>, Option<Self>, Checked)> {
        let mut reader = Reader::open(path, self.workers.ranks.rank() == 0)?;
        self.workers.ranks.require_same("the checkpoint's file", &[reader.checksum.into()])?;
        for (name, meaning, expected) in self.identity() {
            let stored = reader.section(name, 0)?;
            let matches = stored.len() == expected.len()
                && stored.iter().zip(&expected).all(|(a, b)| (a - b).abs() <= 1e-11 * b.abs());
            let remedy = match (name, &stored[..]) {
                ("band", [low, high]) => format!(", or set material_band to [{low:e}, {high:e}] Hz"),
                ("band", _) => ", which has no material_band".into(),
                _ => String::new(),
            };
            require!(
                matches,
                Format: "the checkpoint {} does not match this scenario: it has a different {meaning}; resume with \
                    the scenario that wrote it{remedy}",
                path.display()
            );
        }
        let corrupt =
            || error!(Format, "the checkpoint {} is corrupt: its state does not fit its own scenario", path.display());
        let mut other = self.under(&self.stored_choices(&mut reader)?.ok_or_else(corrupt)?)?;
        let state = other.as_mut().unwrap_or(self).check_state(&mut reader)?.ok_or_else(corrupt)?;
        Ok((reader, other, state))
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
        let (stored, vector) = (Stored::new(&self.body, &self.workers.ranks), self.body.medium.field.len());
        let dense = |len: usize| vec![len / vector * stored.count(vector) + stored.count(len % vector)];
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
            self.follow_permittivity();
        }
        self.recorder.restart(step)?;
        let (stored, medium) = (Stored::new(&self.body, &self.workers.ranks), &mut self.body.medium);
        let len = medium.field.len();
        for (name, values) in [
            ("field", &mut medium.field[..]),
            ("carry", self.operator.state_mut()),
            ("fourier", &mut self.recorder.fourier.sums),
        ] {
            reader.seek(name, 0)?;
            values.chunks_mut(len).try_for_each(|vector| stored.read(reader, vector))?;
        }
        for (nth, dispersion) in medium.dispersions.iter_mut().enumerate() {
            reader.seek("poles", nth)?;
            stored.read_poles(reader, dispersion)?;
        }
        let traces = self.recorder.stored_mut().enumerate().map(|section| ("trace", section));
        for (name, (nth, values)) in traces.chain([("decay", (0, &mut self.decay.state[..]))]) {
            reader.seek(name, nth)?;
            reader.values(values)?;
        }
        medium.update_known(&self.workers);
        reader.seek("history", 0)?;
        for past in step + 1 - kept as u64..=step {
            self.recent.rotate_right(1);
            stored.read(reader, &mut self.recent[0][..3 * lattice.len])?;
            self.workers.ranks.check()?;
            self.history.push(past, step, &self.recent[0][..3 * lattice.len], &self.workers);
        }
        let splits = reader.section("splits", 0)?;
        self.workers.ranks.check()?;
        self.restore_splits(&splits);
        (self.step, self.peak, self.was_supplied) = (step, counters[1], counters[2] != 0.0);
        (self.statistics.total_iterations, self.statistics.iterations, self.statistics.residual) =
            (counters[3] as u64, counters[4] as usize, counters[5]);
        Ok(())
    }
}
