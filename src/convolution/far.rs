//! A far level: once per block, a 4-D FFT gives the level's sums for all of the block's steps.
//!
//! The unpadded history is transformed in time first, and each frequency is then one 3-D convolution. With a period
//! of `L` steps the frequencies are `2π(2f + ½)/L`. They make the time convolution antiperiodic, which padding hides,
//! and let one complex FFT of length `L/2` transform `L` real values.

use num_complex::Complex64;

use super::butterfly::phasor;
use super::fft::{self, Fft, Lines, PADDING, RUN, run};
use super::kernel::{Coupling, Kernel};
use super::plan::Level;
use super::product::multiply;
use super::slices::Slices;
use super::spectrum::Spectra;
use super::transform::{Fields, Transform, Workspace};
use crate::Result;
use crate::machine::lanes::{Octet, Real};
use crate::machine::{Aligned, Shared, Workers};

pub(super) struct Far<T> {
    level: Level,
    /// Its place among the levels.
    index: usize,
    coupling: Coupling,
    transform: Transform<T>,
    /// From steps to frequencies, and back.
    in_time: [Fft<T>; 2],
    /// `[frequency][orbit][real, imaginary][component]`
    spectra: Aligned<T>,
    places: Vec<u32>,
    /// Octets in a field.
    field: usize,
}

/// Scratch for the time transforms, in octets.
pub(super) fn scratch(level: &Level) -> usize {
    fft::scratch(level.period / 2, 1)
}

impl<T: Real> Far<T> {
    /// `report` hears the fraction done.
    pub(super) fn new(
        kernel: &Kernel,
        level: &Level,
        index: usize,
        workers: &Workers,
        report: &dyn Fn(f64) -> Result<()>,
    ) -> Result<Self> {
        let (coupling, folded) = (kernel.support.coupling, kernel.support.folded());
        let (components, frequencies) = (coupling.components(), level.period / 2);
        let source = Spectra::new(kernel, level.shell)?;
        let each = source.len() * 2 * components;
        let mut spectra = Aligned::new(each * frequencies)?;
        // Counting delays from the last one makes the block's first step the inverse transform's first value.
        let weight = |frequency: usize, delay: usize| {
            let [re, im] =
                phasor(((4 * frequency + 1) * (level.last - delay) % (2 * level.period)) as f64 / level.period as f64);
            Complex64::new(re, -im) / frequencies as f64
        };
        let weighted =
            |frequency| (level.first, (level.first..=level.last).map(|delay| weight(frequency, delay)).collect());
        let (len, out) = (spectra.len(), Shared::new(&mut spectra));
        source.compute_all(frequencies, &weighted, workers, report, |frequency, slot, component, value| {
            let index = frequency * each + 2 * slot * components + component;
            assert!(index + components < len);
            // SAFETY: both are within the spectra, and each frequency belongs to one task.
            unsafe { (*out.at(index), *out.at(index + components)) = (T::of(value.re), T::of(value.im)) };
        })?;
        // Points enter as `b + ia`. A quarter turn makes that `a − ib`, and on the way back the exchange of parts makes
        // a forward FFT an inverse one.
        let twist = |j: f64| j / level.period as f64 + 0.5;
        Ok(Self {
            level: *level,
            index,
            coupling,
            transform: Transform::new(folded, level.shell.size, coupling, 2),
            in_time: [Fft::new(frequencies, 1, |j| [twist(j), 0.0]), Fft::new(frequencies, 1, |j| [0.0, twist(j)])],
            spectra,
            places: source.places()?,
            field: 3 * folded.len,
        })
    }

    pub(super) fn block(&self) -> u64 {
        self.level.block as u64
    }

    /// The steps of the ring that this level has left whole after `step`.
    pub(super) fn spared(&self, step: u64, slices: &Slices<T>) -> usize {
        slices.allotment.levels[self.index].1.start + (step % self.block()) as usize
    }

    /// The slice that holds the sum for the step after `step`.
    pub(super) fn sum(&self, step: u64, slices: &Slices<T>) -> usize {
        slices.allotment.levels[self.index].0.start + (step % self.block()) as usize
    }

    /// Computes the sums for the block after `step`, a multiple of the block.
    pub(super) fn run(&self, step: u64, slices: &mut Slices<T>, workspace: &mut Workspace<T>, workers: &Workers) {
        let Level { first, last, block, period, .. } = self.level;
        let frequencies = period / 2;
        let pairs = |count: usize, place: &dyn Fn(usize) -> usize| -> Vec<[usize; 2]> {
            (0..frequencies).map(|j| [j, j + frequencies].map(|j| if j < count { place(j) } else { PADDING })).collect()
        };
        let work: Vec<usize> = slices.work(self.index, step).collect();
        let steps = pairs(last + block - first, &|j| slices.past(step, last - 1 - j));
        // The real and imaginary parts of each frequency.
        let (parts, sums) = (work[..period].as_chunks().0, pairs(block, &|j| work[j]));
        let octets = slices.values.octets_mut();
        // SAFETY: each place is the start of a slice.
        unsafe { self.along_time(&self.in_time[0], octets, [&steps, parts], workspace, workers) };
        let each = self.spectra.len() / frequencies;
        for (frequency, parts) in parts.iter().enumerate() {
            let spectrum = &self.spectra[frequency * each..][..each];
            let fields = Fields { octets, from: parts, to: parts };
            self.transform.convolve(fields, &mut [], workspace, workers, |first, waves, _| {
                multiply::<T, 2>(self.coupling, &self.transform, spectrum, &self.places, first, waves)
            });
        }
        // SAFETY: as above.
        unsafe { self.along_time(&self.in_time[1], octets, [parts, &sums], workspace, workers) };
    }

    /// Transforms every octet of a field in time. Each side has the places of whole slices among the octets.
    ///
    /// # Safety
    /// Any two places are equal, or a field or more apart.
    unsafe fn along_time(
        &self,
        fft: &Fft<T>,
        octets: &mut [Octet<T>],
        sides: [&[[usize; 2]]; 2],
        workspace: &mut Workspace<T>,
        workers: &Workers,
    ) {
        let mut places = sides.iter().flat_map(|side| side.as_flattened());
        assert!(places.all(|place| *place == PADDING || place + self.field <= octets.len()));
        let (octets, run, sine) = (Shared::new(octets), run::<T>(), [[T::of(1.0); 8]; RUN]);
        let task = run * (2048 / self.level.period).max(16);
        workers.each_with(&mut workspace.scratch, (0..self.field).step_by(task), |spare, first| {
            let spare = spare.octets_mut()[..scratch(&self.level)].as_mut_ptr();
            for column in (first..self.field.min(first + task)).step_by(run) {
                let lines = |places| Lines { start: octets.at(column), places, across: 1, ahead: run };
                // SAFETY: the columns lie within a slice, and each belongs to one task.
                unsafe { fft.apply(lines(sides[0]), lines(sides[1]), &sine[..run.min(self.field - column)], spare) };
            }
        });
    }
}
