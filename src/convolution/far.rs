//! A far level: once per block, a 4-D FFT gives the level's sums for all of the block's steps.
//!
//! The unpadded history is transformed in time first, and each frequency is then one 3-D convolution. With a period
//! of `L` steps the frequencies are `2π(2f + ½)/L`. They make the time convolution antiperiodic, which padding hides,
//! and let one complex FFT of length `L/2` transform `L` real values.

use num_complex::Complex64;

use super::butterfly::phasor;
use super::fft::{Fft, Lines, PADDING, RUN};
use super::fold::Folded;
use super::kernel::{Coupling, Kernel};
use super::plan::Level;
use super::product::multiply;
use super::ring::Ring;
use super::spectrum::Spectra;
use super::transform::{Transform, Workspace};
use crate::Result;
use crate::machine::lanes::Octet;
use crate::machine::{Buffer, Shared, Workers};

pub(super) struct Far {
    level: Level,
    coupling: Coupling,
    transform: Transform,
    /// From steps to frequencies, and back.
    in_time: [Fft; 2],
    /// `[frequency][orbit][real, imaginary][component]`
    spectra: Buffer,
    places: Vec<u32>,
    /// Octets in a field, and from one frequency to the next.
    field: usize,
    pitch: usize,
    /// `[frequency][real, imaginary]` fields. Between runs, the first of these fields hold the block's sums.
    work: Buffer,
}

impl Far {
    /// Scratch for the time transforms, in octets.
    pub(super) fn scratch(level: &Level) -> usize {
        Fft::scratch(level.period / 2, 1)
    }

    /// `report` hears the fraction done.
    pub(super) fn new(
        kernel: &Kernel,
        level: &Level,
        folded: Folded,
        workers: &Workers,
        report: &dyn Fn(f64) -> Result<()>,
    ) -> Result<Self> {
        let coupling = kernel.support.coupling;
        let (components, frequencies) = (coupling.components(), level.period / 2);
        let source = Spectra::new(kernel, level.shell)?;
        let each = source.wedge.points.len() * 2 * components;
        let mut spectra = Buffer::new(each * frequencies)?;
        let mut scratches = source.scratches(workers)?;
        let round = scratches.len() * (100_000 / each).max(1);
        for (first, spectra) in (0..).step_by(round).zip(spectra.chunks_mut(round * each)) {
            report(first as f64 / frequencies as f64)?;
            workers.each_with(&mut scratches, (first..).zip(spectra.chunks_mut(each)), |scratch, (frequency, out)| {
                // Counting delays from the last one makes the block's first step the inverse transform's first value.
                let weight = |delay: usize| {
                    let [re, im] = phasor(
                        ((4 * frequency + 1) * (level.last - delay) % (2 * level.period)) as f64 / level.period as f64,
                    );
                    Complex64::new(re, -im) / frequencies as f64
                };
                let weights: Vec<_> = (level.first..=level.last).map(weight).collect();
                source.compute(scratch, level.first, &weights, |slot, component, value| {
                    out[2 * slot * components + component] = value.re;
                    out[(2 * slot + 1) * components + component] = value.im;
                });
            });
        }
        // Points enter as `b + ia`. A quarter turn makes that `a − ib`, and on the way back the exchange of parts makes
        // a forward FFT an inverse one.
        let twist = |j: f64| j / level.period as f64 + 0.5;
        let field = 3 * folded.len;
        let pitch = folded.slice(2);
        Ok(Self {
            level: *level,
            coupling,
            transform: Transform::new(folded, level.shell.size, coupling, 2),
            in_time: [Fft::new(frequencies, 1, |j| [twist(j), 0.0]), Fft::new(frequencies, 1, |j| [0.0, twist(j)])],
            spectra,
            places: source.places(folded)?,
            field,
            pitch,
            work: Buffer::of_octets(pitch * frequencies)?,
        })
    }

    pub(super) fn buffer(&mut self) -> &mut Buffer {
        &mut self.work
    }

    pub(super) fn block(&self) -> u64 {
        self.level.block as u64
    }

    fn start(&self, field: usize) -> usize {
        field / 2 * self.pitch + field % 2 * self.field
    }

    /// The sum for the step after `step`.
    pub(super) fn sum(&self, step: u64) -> &[Octet] {
        &self.work.octets()[self.start((step % self.block()) as usize)..][..self.field]
    }

    /// Computes the sums for the block after `step`, a multiple of the block.
    pub(super) fn run(&mut self, step: u64, past: &Ring, workspace: &mut Workspace, workers: &Workers) {
        let Level { first, last, block, period, .. } = self.level;
        let frequencies = period / 2;
        let pairs = |count: usize, place: &dyn Fn(usize) -> usize| -> Vec<[usize; 2]> {
            (0..frequencies).map(|j| [j, j + frequencies].map(|j| if j < count { place(j) } else { PADDING })).collect()
        };
        let steps = pairs(last + block - first, &|j| past.start(step, last - 1 - j));
        let sums = pairs(block, &|j| self.start(j));
        let parts: Vec<_> = (0..frequencies).map(|j| [self.start(2 * j), self.start(2 * j + 1)]).collect();
        let fit = |places: &[[usize; 2]], buffer: &Buffer| {
            places.as_flattened().iter().all(|place| *place == PADDING || place + self.field <= buffer.octets().len())
        };
        assert!(fit(&steps, &past.ring) && fit(&sums, &self.work) && fit(&parts, &self.work));
        let mut work = std::mem::take(&mut self.work);
        let (ring, fields) = (Shared::to_read(past.ring.octets()), Shared::new(work.octets_mut()));
        // SAFETY: the places are checked, and the fields of `work` lie apart.
        unsafe { self.along_time(&self.in_time[0], (&ring, &steps), (&fields, &parts), workspace, workers) };
        let each = self.spectra.len() / frequencies;
        for (fields, spectrum) in work.octets_mut().chunks_mut(self.pitch).zip(self.spectra.chunks(each)) {
            self.transform.convolve(None, fields, &mut [], workspace, workers, |first, waves, _| {
                multiply::<2>(self.coupling, &self.transform, spectrum, &self.places, first, waves)
            });
        }
        let fields = Shared::new(work.octets_mut());
        // SAFETY: as above.
        unsafe { self.along_time(&self.in_time[1], (&fields, &parts), (&fields, &sums), workspace, workers) };
        self.work = work;
    }

    /// Transforms every octet of a field in time. Each side is a buffer, with the places of whole fields in it.
    ///
    /// # Safety
    /// Those fields lie within their buffers, which nothing else uses. Those of `to` lie apart, and may be written.
    unsafe fn along_time(
        &self,
        fft: &Fft,
        from: (&Shared<Octet>, &[[usize; 2]]),
        to: (&Shared<Octet>, &[[usize; 2]]),
        workspace: &mut Workspace,
        workers: &Workers,
    ) {
        let task = RUN * (2048 / self.level.period).max(16);
        workers.each_with(&mut workspace.scratch, (0..self.field).step_by(task), |scratch, first| {
            let scratch = scratch.octets_mut()[..Self::scratch(&self.level)].as_mut_ptr();
            for column in (first..self.field.min(first + task)).step_by(RUN) {
                let [from, to] = [from, to].map(|(buffer, places)| Lines {
                    start: buffer.at(column),
                    places,
                    across: 1,
                    ahead: RUN,
                });
                // SAFETY: the caller's promise; the columns lie within a field, and each belongs to one task.
                unsafe { fft.apply(from, to, &[[1.0; 8]; RUN][..RUN.min(self.field - column)], scratch) };
            }
        });
    }
}
