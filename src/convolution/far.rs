//! A far level: once per block, a 4-D FFT gives the level's sums for all of the block's steps.
//!
//! The unpadded history is transformed in time first, and each frequency is then one 3-D convolution. With a period
//! of `L` steps the frequencies are `2π(2f + ½)/L`. They make the time convolution antiperiodic, which padding hides,
//! and let one complex FFT of length `L/2` transform `L` real values.

use num_complex::Complex64;

use super::fft::{Fft, Wave, phasor};
use super::fold::Folded;
use super::kernel::{Coupling, Kernel};
use super::past::Past;
use super::plan::Level;
use super::product::{Multiplier, gather, scatter};
use super::spectrum::Spectra;
use super::transform::{Transform, Workspace};
use crate::Result;
use crate::machine::lanes::{Octet, prefetch, unrolled, vectorised};
use crate::machine::{Buffer, Shared, Workers};

/// Neighbouring octets that are transformed in time together, so that memory is read in runs.
const RUN: usize = 8;

pub(super) struct Far {
    level: Level,
    coupling: Coupling,
    transform: Transform,
    fft: Fft,
    twists: Vec<[f64; 2]>,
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
        (RUN + 1) * (level.period + 2)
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
        let mut desks = source.desks(workers)?;
        let round = desks.len() * (100_000 / each).max(1);
        for (first, spectra) in (0..).step_by(round).zip(spectra.chunks_mut(round * each)) {
            report(first as f64 / frequencies as f64)?;
            workers.each_with(&mut desks, (first..).zip(spectra.chunks_mut(each)), |desk, (frequency, out)| {
                // Counting delays from the last one makes the block's first step the inverse transform's first value.
                let weight = |delay: usize| {
                    let [re, im] = phasor(
                        ((4 * frequency + 1) * (level.last - delay) % (2 * level.period)) as f64 / level.period as f64,
                    );
                    Complex64::new(re, -im) / frequencies as f64
                };
                let weights: Vec<_> = (level.first..=level.last).map(weight).collect();
                source.compute(desk, level.first, &weights, |slot, component, value| {
                    out[2 * slot * components + component] = value.re;
                    out[(2 * slot + 1) * components + component] = value.im;
                });
            });
        }
        let field = folded.len * coupling.channels();
        let pitch = folded.slice(2 * coupling.channels());
        Ok(Self {
            level: *level,
            coupling,
            transform: Transform::new(folded, level.shell.size, coupling, 2),
            fft: Fft::new(frequencies),
            twists: (0..frequencies).map(|j| phasor(j as f64 / level.period as f64)).collect(),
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
    pub(super) fn run(&mut self, step: u64, past: &Past, workspace: &mut Workspace, workers: &Workers) {
        let Level { first, last, block, .. } = self.level;
        let slices: Vec<_> = (first - block..last).rev().map(|age| past.slice(step, age)).collect();
        let mut work = std::mem::take(&mut self.work);
        self.in_time(Some(&slices), &mut work, workspace, workers);
        let (pitch, each) = (self.transform.line_pitch(), self.spectra.len() / self.twists.len());
        for (fields, spectrum) in work.octets_mut().chunks_mut(self.pitch).zip(self.spectra.chunks(each)) {
            let count = self.transform.line_len();
            let multiply = |first: usize, waves: &mut [Octet], _: &mut [Octet]| match self.coupling {
                Coupling::Tensor => multiply::<3>(spectrum, &self.places[first..], count, waves, pitch),
                Coupling::Potentials => multiply::<4>(spectrum, &self.places[first..], count, waves, pitch),
            };
            self.transform.convolve(None, fields, &mut [], workspace, workers, multiply);
        }
        self.in_time(None, &mut work, workspace, workers);
        self.work = work;
    }

    /// Transforms `slices` into the work buffer, or without them the work buffer back into sums.
    fn in_time(&self, slices: Option<&[&[Octet]]>, work: &mut Buffer, workspace: &mut Workspace, workers: &Workers) {
        let work = Shared::new(work.octets_mut());
        let task = RUN * (1024 / self.level.period).max(4);
        workers.each_with(&mut workspace.scratch, (0..self.field).step_by(task), |scratch, first| {
            let scratch = scratch.octets_mut().as_chunks_mut().0;
            for column in (first..self.field.min(first + task)).step_by(RUN) {
                let width = RUN.min(self.field - column);
                match slices {
                    Some(slices) => to_frequencies(self, slices, &work, column, width, scratch),
                    None => to_sums(self, &work, column, width, scratch),
                }
            }
        });
    }

    /// Transforms the first `width` lines of the scratch. Their pitch is odd, to spread over the cache sets.
    #[inline(always)]
    fn transform_lines(&self, width: usize, scratch: &mut [[Octet; 2]]) {
        let len = self.twists.len();
        let (lines, spare) = scratch.split_at_mut(RUN * (len | 1));
        for line in lines.chunks_mut(len | 1).take(width) {
            self.fft.transform(&mut line[..len], &mut spare[..len]);
        }
    }
}

vectorised! {
    /// `work` must be the level's work buffer, and these columns this thread's alone.
    fn to_frequencies<V>(far: &Far, slices: &[&[Octet]], work: &Shared<Octet>, column: usize, width: usize, scratch: &mut [[Octet; 2]]) {
        let len = far.twists.len();
        for (j, twist) in far.twists.iter().enumerate() {
            for c in 0..width {
                let mut parts = [V::zero(); 2];
                unrolled!(part < 2 => {
                    if let Some(slice) = slices.get(j + part * len) {
                        parts[part] = V::load(&slice[column + c]);
                        prefetch(slice.as_ptr().wrapping_add(column + c + RUN));
                    }
                });
                let value = Wave(parts[0], V::zero() - parts[1]).times(*twist);
                scratch[c * (len | 1) + j] = [value.0.octet(), value.1.octet()];
            }
        }
        far.transform_lines(width, scratch);
        for frequency in 0..len {
            for c in 0..width {
                unrolled!(part < 2 => {
                    let place = work.at(far.start(2 * frequency + part) + column + c);
                    prefetch(place.wrapping_add(RUN));
                    // SAFETY: the contract above, which `in_time` keeps.
                    unsafe { *place = V::load(&scratch[c * (len | 1) + frequency][part]).octet() };
                });
            }
        }
    }
}

vectorised! {
    /// The inverse of [`to_frequencies`], under the same contract, for the block's steps only.
    fn to_sums<V>(far: &Far, work: &Shared<Octet>, column: usize, width: usize, scratch: &mut [[Octet; 2]]) {
        let len = far.twists.len();
        // Exchanging real and imaginary parts before and after turns a forward FFT into an inverse one.
        for frequency in 0..len {
            for c in 0..width {
                unrolled!(part < 2 => {
                    let place = work.at(far.start(2 * frequency + part) + column + c);
                    prefetch(place.wrapping_add(RUN));
                    // SAFETY: the contract above, which `in_time` keeps.
                    scratch[c * (len | 1) + frequency][1 - part] = V::load(unsafe { &*place }).octet();
                });
            }
        }
        far.transform_lines(width, scratch);
        for step in 0..far.level.block {
            let j = if step < len { step } else { step - len };
            for c in 0..width {
                let [im, re] = &scratch[c * (len | 1) + j];
                let value = Wave(V::load(im), V::load(re)).times(far.twists[j]);
                let sum = if step < len { value.1 } else { V::zero() - value.0 };
                // SAFETY: the contract above, which `in_time` keeps.
                unsafe { *work.at(far.start(step) + column + c) = sum.octet() };
            }
        }
    }
}

vectorised! {
    /// Multiplies `count` complex wavevectors, whose imaginary channels follow the real ones.
    fn multiply<V; const C>(spectrum: &[f64], places: &[u32], count: usize, waves: &mut [Octet], pitch: usize) {
        for index in 0..count {
            let ahead = Multiplier::<C>::address(spectrum, 2, places[(index + 12).min(places.len() - 1)]);
            prefetch(ahead);
            prefetch(ahead.wrapping_byte_add(16 * Multiplier::<C>::COMPONENTS - 8));
            let kernel = Multiplier::<C>::new(spectrum, 2, places[index]);
            let (re, mut im) = (gather::<V, C>(&waves[index..], pitch), gather::<V, C>(&waves[index + C * pitch..], pitch));
            let (mut out_re, mut out_im) = ([V::zero(); 4], [V::zero(); 4]);
            // SAFETY: each slot holds two sets.
            unsafe {
                kernel.accumulate(0, &re, &mut out_re);
                kernel.accumulate(0, &im, &mut out_im);
                kernel.accumulate(1, &re, &mut out_im);
                unrolled!(channel < C => { im[channel] = V::zero() - im[channel]; });
                kernel.accumulate(1, &im, &mut out_re);
            }
            scatter::<V, C>(&out_re, &mut waves[index..], pitch);
            scatter::<V, C>(&out_im, &mut waves[index + C * pitch..], pitch);
        }
    }
}
