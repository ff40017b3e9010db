//! Spatial spectra of weighted sums of a kernel's delays. A rank keeps the orbits that reach its planes.

use std::sync::Arc;

use num_complex::Complex64;
use rustfft::FftPlanner;

use super::butterfly::phasor;
use super::helmholtz::laplacian;
use super::kernel::{Coupling, Kernel, Support};
use super::symmetry::{COMPONENT, Wedge, permuted, volume};
use crate::Result;
use crate::grid::{axes, flat_index, points};
use crate::machine::{Workers, zeroed};

/// The offsets that a level handles, and the wavevectors that it needs for them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Shell {
    /// The largest offset along each axis.
    pub reach: [usize; 3],
    /// The reach of an inner box that is left out.
    pub hole: Option<[usize; 3]>,
    /// Wavenumbers along each axis: half the padded size.
    pub size: [usize; 3],
}

impl Shell {
    fn holds(&self, offset: [usize; 3]) -> bool {
        let within = |reach: [usize; 3]| (0..3).all(|a| offset[a] <= reach[a]);
        within(self.reach) && !self.hole.is_some_and(within)
    }
}

/// The ranks whose planes meet the orbit of a wavevector, each once.
fn keepers(support: &Support, shell: Shell) -> impl Fn([usize; 3]) -> [Option<usize>; 3] + use<> {
    let (labels, slowest, share) = (support.symmetry().0, support.folded().order[2], support.share);
    move |point| {
        let ranks = axes(|a| (labels[a] == labels[slowest]).then(|| share.owner(point[a], shell.size[a])));
        axes(|a| ranks[a].filter(|_| !ranks[..a].contains(&ranks[a])))
    }
}

/// The orbits and the wavevectors that a rank keeps.
pub(super) fn kept(support: &Support, shell: Shell) -> [f64; 2] {
    let (symmetry, slowest) = (support.symmetry(), support.folded().order[2]);
    let planes = support.share.of(shell.size[slowest]).len();
    let rest = axes(|a| shell.size[a] - if symmetry.0[a] == symmetry.0[slowest] { planes } else { 0 });
    [
        symmetry.orbits(shell.size) - symmetry.orbits(rest),
        volume(shell.size) * planes as f64 / shell.size[slowest] as f64,
    ]
}

/// One axis of a kernel's transform: `Σ_d K_d exp(−iπ d (m + ½)/n)` over both signs of `d`.
struct Axis {
    fft: Arc<dyn rustfft::Fft<f64>>,
    twists: Vec<Complex64>,
}

/// One thread's buffers.
struct Scratch {
    sums: Vec<Complex64>,
    grid: Vec<Complex64>,
    /// The spectrum of `A`, until that of `G` is known.
    held: Vec<Complex64>,
    lines: Vec<Complex64>,
    spare: Vec<Complex64>,
}

/// A weighted sum of a kernel: its first delay, and the weights from there on.
pub(super) type Sum = (usize, Vec<Complex64>);

pub(super) struct Spectra<'a> {
    kernel: &'a Kernel,
    shell: Shell,
    /// The orbits of the wavevectors.
    wedge: Wedge,
    /// For each of their slots, the number of those before it that this rank keeps; and then the number of all.
    kept: Vec<u32>,
    /// The table's slots that lie in the shell.
    inside: Vec<u32>,
    axes: [Axis; 3],
    laplacian: [Vec<f64>; 3],
    /// The box that holds both the offsets and the wavevectors.
    shape: [usize; 3],
}

impl<'a> Spectra<'a> {
    /// Lines transformed together, so that strided axes use whole cache lines.
    const BATCH: usize = 8;

    pub(super) fn new(kernel: &'a Kernel, shell: Shell) -> Result<Self> {
        let mut planner = FftPlanner::new();
        let axis = |a: usize| Axis {
            fft: planner.plan_fft_forward(2 * shell.size[a]),
            twists: (0..=shell.reach[a])
                .map(|d| phasor(d as f64 / (2 * shell.size[a]) as f64))
                .map(|[re, im]| Complex64::new(re, im))
                .collect(),
        };
        let inside = (0..kernel.wedge.points.len() as u32)
            .filter(|slot| shell.holds(kernel.wedge.point(*slot as usize)))
            .collect();
        let wedge = Wedge::new(shell.size, kernel.support.symmetry())?;
        let (mut kept, keepers) = (zeroed::<u32>(wedge.points.len() + 1)?, keepers(&kernel.support, shell));
        for slot in 0..wedge.points.len() {
            kept[slot + 1] =
                kept[slot] + u32::from(keepers(wedge.point(slot)).contains(&Some(kernel.support.share.rank)));
        }
        Ok(Self {
            kernel,
            shell,
            wedge,
            kept,
            inside,
            axes: axes(axis),
            laplacian: laplacian(shell.size),
            shape: Self::shape(shell),
        })
    }

    fn shape(shell: Shell) -> [usize; 3] {
        axes(|a| shell.size[a].max(shell.reach[a] + 1))
    }

    /// The memory held while spectra are made.
    pub(super) fn bytes(support: &Support, shell: Shell, sums: usize, threads: usize) -> f64 {
        let (slots, symmetry) = (support.symmetry().orbits(support.extent()), support.symmetry());
        let scratch = 16.0
            * (slots * support.coupling.components() as f64 + volume(Self::shape(shell)) + symmetry.orbits(shell.size));
        let (threads, count) = (threads.min(sums.div_ceil(support.share.count)) as f64, support.share.count as f64);
        // Whole spectra, and one of them as it leaves and as it arrives.
        let passing = if count > 1.0 {
            threads * symmetry.orbits(shell.size) + 2.0 * count * kept(support, shell)[0]
        } else {
            0.0
        };
        Wedge::bytes(shell.size, symmetry)
            + 4.0 * (slots + symmetry.orbits(shell.size))
            + threads * scratch
            + 16.0 * support.coupling.components() as f64 * passing
    }

    /// The orbits that this rank keeps.
    pub(super) fn len(&self) -> usize {
        self.kept[self.wedge.points.len()] as usize
    }

    fn scratch(&self) -> Result<Scratch> {
        Ok(Scratch {
            sums: zeroed(self.kernel.wedge.points.len() * self.kernel.support.coupling.components())?,
            grid: zeroed(self.shape.iter().product())?,
            held: zeroed(if self.kernel.support.coupling == Coupling::Potentials {
                self.wedge.points.len()
            } else {
                0
            })?,
            lines: zeroed(Self::BATCH * 2 * self.shell.size.into_iter().max().unwrap_or(1))?,
            spare: zeroed(self.axes.iter().map(|axis| axis.fft.get_inplace_scratch_len()).max().unwrap_or(0))?,
        })
    }

    /// The place of each of this rank's wavevectors, in the order in which a transform visits them.
    pub(super) fn places(&self) -> Result<Vec<u32>> {
        let folded = self.kernel.support.folded();
        let [fastest, middle, slowest] = folded.order.map(|axis| self.shell.size[axis]);
        let planes = folded.share.of(slowest);
        let mut places = zeroed(fastest * middle * planes.len())?;
        for (out, mut visited) in places.iter_mut().zip(points([fastest, middle, planes.len()])) {
            let mut point = [0; 3];
            visited[2] += planes.start;
            (0..3).for_each(|n| point[folded.order[n]] = visited[n]);
            let place = self.wedge.place(point);
            *out = 8 * self.kept[place.slot()] + place.0 % 8;
        }
        Ok(places)
    }

    /// Computes the spectra of `count` sums. `store` gets the number of the sum, the slot among those that this rank
    /// keeps, the component and the value, once for each. `report` hears the fraction done.
    pub(super) fn compute_all(
        &self,
        count: usize,
        sum: &(dyn Fn(usize) -> Sum + Sync),
        workers: &Workers,
        report: &dyn Fn(f64) -> Result<()>,
        store: impl Fn(usize, usize, usize, Complex64) + Sync,
    ) -> Result<()> {
        let (ranks, components) = (&workers.ranks, self.kernel.support.coupling.components());
        ranks.check()?;
        let threads = ranks.least(workers.count() as f64).min(count.div_ceil(ranks.count()) as f64) as usize;
        let mut scratches = (0..threads).map(|_| self.scratch()).collect::<Result<Vec<_>>>()?;
        if ranks.count() == 1 {
            let round = threads * (50_000 / (self.len() * components)).max(1);
            for first in (0..count).step_by(round) {
                report(first as f64 / count as f64)?;
                workers.each_with(&mut scratches, first..count.min(first + round), |scratch, number| {
                    self.compute(scratch, sum(number), |slot, component, value| store(number, slot, component, value));
                });
            }
            return Ok(());
        }
        // Each thread of each rank computes a whole spectrum, and hands every rank its part.
        let whole = |_| zeroed::<Complex64>(self.wedge.points.len() * components);
        let mut wholes = (0..threads).map(whole).collect::<Result<Vec<_>>>()?;
        let (keepers, len) = (keepers(&self.kernel.support, self.shell), self.len() * components);
        let (mut leaving, mut arriving) = (vec![Vec::new(); ranks.count()], zeroed::<Complex64>(len * ranks.count())?);
        for first in (0..count).step_by(threads * ranks.count()) {
            report(first as f64 / count as f64)?;
            let numbers = (first + ranks.rank()..count).step_by(ranks.count());
            workers.each_with(&mut scratches, numbers.zip(&mut wholes), |scratch, (number, whole)| {
                self.compute(scratch, sum(number), |slot, component, value| {
                    whole[slot * components + component] = value
                });
            });
            for (first, whole) in (first..count).step_by(ranks.count()).zip(&wholes) {
                leaving.iter_mut().for_each(Vec::clear);
                for (slot, values) in whole.chunks(components).enumerate().filter(|_| first + ranks.rank() < count) {
                    keepers(self.wedge.point(slot))
                        .into_iter()
                        .flatten()
                        .for_each(|rank| leaving[rank].extend_from_slice(values));
                }
                ranks.check()?;
                let rooms = arriving.chunks_mut(len.max(1)).take(count - first);
                ranks.exchange(leaving.iter().map(Vec::as_slice).enumerate(), rooms.enumerate());
                workers.each((first..count).zip(arriving.chunks(len.max(1))), |(number, part)| {
                    for (slot, values) in part.chunks(components).enumerate() {
                        values.iter().enumerate().for_each(|(component, value)| store(number, slot, component, *value));
                    }
                });
            }
        }
        Ok(())
    }

    /// Gives `store` each slot and component of the spectrum of `Σ_k weights[k − first] K_k`, scaled to undo the gain
    /// of a transform and its inverse. Potentials come in the diagonal form of [`super::helmholtz`].
    fn compute(&self, scratch: &mut Scratch, (first, weights): Sum, mut store: impl FnMut(usize, usize, Complex64)) {
        let coupling = self.kernel.support.coupling;
        let (components, scale) = (coupling.components(), 1.0 / volume(self.shell.size));
        for slot in self.inside.iter().map(|slot| *slot as usize) {
            let sums = &mut scratch.sums[slot * components..][..components];
            sums.fill(Complex64::ZERO);
            for (delay, values) in self.kernel.entries(slot) {
                if let Some(weight) = weights.get(delay.wrapping_sub(first)) {
                    sums.iter_mut().zip(values).for_each(|(sum, value)| *sum += weight * value);
                }
            }
        }
        // A component that a permutation turns into an earlier one is read from that one's spectrum.
        let source = |component: usize| match coupling {
            Coupling::Tensor => self
                .kernel
                .support
                .symmetry()
                .permutations()
                .map(|g| (COMPONENT[g][component] as usize, g))
                .min()
                .expect("the identity"),
            Coupling::Potentials => (component, 0),
        };
        for distinct in (0..components).filter(|component| source(*component).0 == *component) {
            points(self.shell.reach.map(|d| d + 1)).for_each(|offset| {
                let place = self.kernel.wedge.place(offset);
                let component =
                    if coupling == Coupling::Tensor { place.components()[distinct] as usize } else { distinct };
                scratch.grid[flat_index(self.shape, offset)] = scratch.sums[place.slot() * components + component];
            });
            (0..3).for_each(|axis| self.transform(scratch, axis, coupling.is_odd(distinct, axis)));
            for component in (0..components).filter(|component| source(*component).0 == distinct) {
                let permutation = source(component).1;
                for slot in 0..self.wedge.points.len() {
                    let point = permuted(self.wedge.point(slot), permutation);
                    let mut value = scratch.grid[flat_index(self.shape, point)] * scale;
                    match scratch.held.get_mut(slot) {
                        Some(held) if component == 0 => *held = value,
                        Some(held) => value = *held + value * (0..3).map(|a| self.laplacian[a][point[a]]).sum::<f64>(),
                        None => {}
                    }
                    store(slot, component, value);
                }
            }
        }
    }

    /// Transforms one axis of the grid, after the axes before it.
    fn transform(&self, scratch: &mut Scratch, axis: usize, odd: bool) {
        let Axis { fft, twists } = &self.axes[axis];
        let (size, sign) = (self.shell.size[axis], if odd { -1.0 } else { 1.0 });
        let stride = [1, self.shape[0], self.shape[0] * self.shape[1]];
        let count = axes(|a| if a < axis { self.shell.size[a] } else { self.shell.reach[a] + 1 });
        let [across, outer] = [[1, 2], [0, 2], [0, 1]][axis];
        for layer in 0..count[outer] {
            for first in (0..count[across]).step_by(Self::BATCH) {
                let lines = &mut scratch.lines[..2 * size * Self::BATCH.min(count[across] - first)];
                let starts = (first..).map(|line| layer * stride[outer] + line * stride[across]);
                lines.fill(Complex64::ZERO);
                for (line, start) in lines.chunks_mut(2 * size).zip(starts.clone()) {
                    line[0] = if odd { Complex64::ZERO } else { scratch.grid[start] };
                    for (d, twist) in twists.iter().enumerate().skip(1) {
                        let value = scratch.grid[start + d * stride[axis]];
                        line[d] += value * twist;
                        line[2 * size - d] += value * twist.conj() * sign;
                    }
                }
                fft.process_with_scratch(lines, &mut scratch.spare);
                for (line, start) in lines.chunks(2 * size).zip(starts) {
                    line[..size]
                        .iter()
                        .enumerate()
                        .for_each(|(m, value)| scratch.grid[start + m * stride[axis]] = *value);
                }
            }
        }
    }
}
