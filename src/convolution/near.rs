//! The near level: a delay line of spatial spectra, which gives the next step's sum with one transform each way.
//!
//! Reading the whole line every step would be bound by memory. So each wavevector reads it once per block, and sums
//! at once what the line gives to all of the block's steps. Those partial sums wait in the slots of the oldest
//! spectra, which that pass has just used for the last time. Wavevectors take turns, which evens out the steps.

use std::mem::MaybeUninit;

use num_complex::Complex64;

use super::helmholtz::Line;
use super::kernel::{Coupling, Kernel};
use super::plan::Level;
use super::product::{Multiplier, gather, scatter};
use super::slices::Slices;
use super::spectrum::Spectra;
use super::transform::{Fields, Transform, Workspace};
use crate::Result;
use crate::machine::lanes::{Lanes, Octet, Real, prefetch, unrolled, vectorised};
use crate::machine::{Aligned, Shared, Workers};

/// Blocks are multiples of this: the steps that share one read of the line.
pub(super) const TILE: usize = 4;
pub(super) const LONGEST_BLOCK: usize = 32;
/// More spectra than this would leave the second-level cache before they were read.
const MOST_WANTED: usize = 1024;

pub(super) struct Near<T> {
    coupling: Coupling,
    transform: Transform<T>,
    taps: Taps<T>,
    /// `[wavevector][slot][channel]`; the spectrum of step `n` is in slot `−n` modulo the length.
    pub line: Aligned<T>,
    /// The slice that holds the sum for the next step.
    pub sum: usize,
}

struct Taps<T> {
    /// `[orbit][delay − 1][component]`, with zeros past the last delay.
    spectra: Aligned<T>,
    places: Vec<u32>,
    /// Slots in the line, and delays in the spectra.
    length: usize,
    depth: usize,
    block: usize,
}

/// The slots in a level's line.
pub(super) fn length(level: &Level) -> usize {
    level.last.max(level.block)
}

/// The delays in its spectra.
pub(super) fn depth(level: &Level) -> usize {
    length(level) + TILE
}

impl<T: Real> Near<T> {
    /// `report` hears the fraction done.
    pub(super) fn new(
        kernel: &Kernel,
        level: &Level,
        sum: usize,
        workers: &Workers,
        report: &dyn Fn(f64) -> Result<()>,
    ) -> Result<Self> {
        let coupling = kernel.support.coupling;
        let (components, depth) = (coupling.components(), depth(level));
        let source = Spectra::new(kernel, level.shell)?;
        let mut spectra = Aligned::new(source.len() * depth * components)?;
        spectra.clear(workers);
        let (len, out) = (spectra.len(), Shared::new(&mut spectra));
        // Two delays go through each complex transform.
        let delays = |pair: usize| 2.min(level.last - 2 * pair);
        let weighted = |pair: usize| (2 * pair + 1, [Complex64::ONE, Complex64::I][..delays(pair)].to_vec());
        source.compute_all(level.sums(), &weighted, workers, report, |pair, slot, component, value| {
            for (set, part) in (2 * pair..).zip(&[value.re, value.im][..delays(pair)]) {
                let index = (slot * depth + set) * components + component;
                assert!(index < len && component < components);
                // SAFETY: the index is within the spectra, and each delay belongs to one task.
                unsafe { *out.at(index) = T::of(*part) };
            }
        })?;
        let taps = Taps { spectra, places: source.places()?, length: length(level), depth, block: level.block };
        let transform = Transform::new(kernel.support.folded(), level.shell.size, coupling, 1);
        let line = Aligned::of_octets(taps.places.len() * taps.length * 3)?;
        Ok(Self { coupling, transform, taps, line, sum })
    }

    /// The steps after which a current no longer counts.
    pub(super) fn memory(&self) -> u64 {
        self.taps.length as u64
    }

    /// Takes the current of `step`, and leaves the sum for the step after.
    pub(super) fn advance(
        &mut self,
        step: u64,
        slices: &mut Slices<T>,
        workspace: &mut Workspace<T>,
        workers: &Workers,
    ) {
        let (taps, pitch, coupling) = (&self.taps, self.transform.line_pitch(), self.coupling);
        let multiply = |first: usize, waves: &mut [Octet<T>], line: &mut [Octet<T>]| {
            let delay = if coupling == Coupling::Tensor { delay::<T, 6> } else { delay::<T, 2> };
            delay(taps, step, first, self.transform.angles(first), waves, pitch, line.as_chunks_mut().0)
        };
        let (from, to) = (&[slices.past(step, 0)], &[slices.start(self.sum)]);
        let fields = Fields { octets: slices.values.octets_mut(), from, to };
        self.transform.convolve(fields, self.line.octets_mut(), workspace, workers, multiply);
    }
}

/// Spectra that will be read soon, each with its kernel. Fetching them during a block's sums keeps the memory and the
/// multipliers busy at once.
type Wanted<T> = [(*const [Octet<T>; 3], *const T)];

#[inline(always)]
fn fetch<T>((spectrum, kernel): (*const [Octet<T>; 3], *const T)) {
    unrolled!(line < size_of::<[Octet<T>; 3]>().div_ceil(64) => { prefetch(spectrum.wrapping_byte_add(64 * line)); });
    prefetch(kernel);
}

vectorised! {
    /// Passes one row of wavevectors through their delay lines.
    fn delay<V: Lanes<T>, T: Real; const C>(
        taps: &Taps<T>, step: u64, first: usize, angles: Line<'_, T>, waves: &mut [Octet<T>], pitch: usize,
        lines: &mut [[Octet<T>; 3]],
    ) {
        let Taps { length, depth, block, .. } = *taps;
        assert!(block <= length && length + TILE <= depth);
        let head = length - 1 - ((step - 1) % length as u64) as usize;
        let mut phase = ((step + first as u64) % block as u64) as usize;
        let mut wanted = [const { MaybeUninit::uninit() }; MOST_WANTED];
        for (index, line) in lines.chunks_exact_mut(length).enumerate() {
            let kernel = Multiplier::<T, C>::new(&taps.spectra, depth, taps.places[first + index]);
            let wavevector = angles.at(if C == 2 { index } else { 0 });
            let mirror = wavevector.mirror();
            let mut sum = gather::<V, T>(&line[head], 1);
            let field = gather::<V, T>(&waves[index..], pitch);
            scatter(&if C == 2 { wavevector.split::<V, 1>(mirror, field) } else { field }, &mut line[head], 1);
            if phase == 0 {
                // The wavevector `later` places on reads that many slots, and the last of the block reads them all.
                let mut count = 0;
                for later in 1..=block {
                    let place = taps.places[(first + index + later).min(taps.places.len() - 1)];
                    let line = line.as_ptr().wrapping_add(later * length);
                    let kernel = Multiplier::<T, C>::address(&taps.spectra, depth, place);
                    let ages = (if later == block { length } else { later }).min(MOST_WANTED - count);
                    for (age, entry) in wanted[count..count + ages].iter_mut().enumerate() {
                        let slot = if head + age < length { head + age } else { head + age - length };
                        entry.write((line.wrapping_add(slot), kernel.wrapping_add(age * C)));
                    }
                    count += ages;
                }
                // SAFETY: the first `count` entries have just been written.
                let wanted = unsafe { std::slice::from_raw_parts(wanted.as_ptr().cast(), count) };
                // SAFETY: the kernel has the taps' depth, which was checked.
                sum = unsafe {
                    match V::Register::WIDTH {
                        8.. => sum_block::<V, T, C, TILE>(taps, kernel, wanted, line, head),
                        _ => sum_block::<V, T, C, 1>(taps, kernel, wanted, line, head),
                    }
                };
            } else {
                for delay in 0..phase {
                    let slot = if head + delay < length { head + delay } else { head + delay - length };
                    // SAFETY: `phase < block ≤ depth`.
                    unsafe { kernel.accumulate(delay, &gather::<V, T>(&line[slot], 1), &mut sum) };
                }
            }
            scatter(&if C == 2 { wavevector.split::<V, 0>(mirror, sum) } else { sum }, &mut waves[index..], pitch);
            phase = if phase + 1 == block { 0 } else { phase + 1 };
        }
    }
}

/// Sums the whole line for each step of a block, `STEPS` steps at a time. Returns the first sum and parks the others.
///
/// # Safety
/// `kernel` has a depth of at least the taps' length and `STEPS` more.
#[inline(always)]
unsafe fn sum_block<V: Lanes<T>, T: Real, const C: usize, const STEPS: usize>(
    taps: &Taps<T>,
    kernel: Multiplier<T, C>,
    wanted: &Wanted<T>,
    line: &mut [[Octet<T>; 3]],
    head: usize,
) -> [V; 3] {
    let Taps { length, block, .. } = *taps;
    let mut first = [V::zero(); 3];
    // Fetches are spread evenly over the products: `debt` counts them in 65536ths.
    let (rate, mut debt) = ((wanted.len() << 16) / (block / STEPS * (length - (block - STEPS) / 2)) + 1, 0);
    let mut wanted = wanted.iter();
    // The sum for `t` steps ahead is parked at age `length − t`, which no later step of the block reads.
    for ahead in (0..block).step_by(STEPS) {
        let mut sums = [[V::zero(); 3]; STEPS];
        let ages = length - ahead;
        let (newer, older) = (&line[head..length.min(head + ages)], &line[..(head + ages).saturating_sub(length)]);
        let mut delay = ahead;
        for part in [newer, older] {
            for spectrum in part {
                debt += rate;
                if debt >= 1 << 16 {
                    debt -= 1 << 16;
                    wanted.next().copied().into_iter().for_each(fetch);
                }
                let field = gather::<V, T>(spectrum, 1);
                // SAFETY: `delay + t < length + STEPS`, which the caller vouches for.
                unrolled!(t < STEPS => { unsafe { kernel.accumulate(delay + t, &field, &mut sums[t]) }; });
                delay += 1;
            }
        }
        unrolled!(t < STEPS => {
            if ahead + t == 0 {
                first = sums[0];
            } else {
                let slot = if head >= ahead + t { head - ahead - t } else { head + length - ahead - t };
                scatter(&sums[t], &mut line[slot], 1);
            }
        });
    }
    wanted.copied().for_each(fetch);
    first
}
