//! Spatial spectra of weighted sums of a kernel's delays.

use std::sync::Arc;

use num_complex::Complex64;
use rustfft::FftPlanner;

use super::butterfly::phasor;
use super::fold::Folded;
use super::helmholtz::laplacian;
use super::kernel::{Coupling, Kernel, Support};
use super::symmetry::{COMPONENT, Place, Wedge, permuted, volume};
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

/// One axis of a kernel's transform: `Σ_d K_d exp(−iπ d (m + ½)/n)` over both signs of `d`.
struct Axis {
    fft: Arc<dyn rustfft::Fft<f64>>,
    twists: Vec<Complex64>,
}

/// One thread's buffers.
pub(super) struct Scratch {
    sums: Vec<Complex64>,
    grid: Vec<Complex64>,
    /// The spectrum of `A`, until that of `G` is known.
    held: Vec<Complex64>,
    lines: Vec<Complex64>,
    spare: Vec<Complex64>,
}

pub(super) struct Spectra<'a> {
    kernel: &'a Kernel,
    shell: Shell,
    /// The orbits of the wavevectors.
    pub wedge: Wedge,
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
        Ok(Self {
            kernel,
            shell,
            wedge,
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
    pub(super) fn bytes(support: &Support, shell: Shell, threads: usize) -> f64 {
        let (slots, symmetry) = (support.symmetry().orbits(support.extent()), support.symmetry());
        let scratch = 16.0
            * (slots * support.coupling.components() as f64 + volume(Self::shape(shell)) + symmetry.orbits(shell.size));
        Wedge::bytes(shell.size, symmetry) + 4.0 * slots + threads as f64 * scratch
    }

    pub(super) fn scratch(&self) -> Result<Scratch> {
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

    pub(super) fn scratches(&self, workers: &Workers) -> Result<Vec<Scratch>> {
        (0..workers.count()).map(|_| self.scratch()).collect()
    }

    /// The place of every wavevector, in the order in which a transform visits them.
    pub(super) fn places(&self, folded: Folded) -> Result<Vec<u32>> {
        let size = self.shell.size;
        let mut places = zeroed(size.iter().product())?;
        for (place, visited) in places.iter_mut().zip(points(folded.order.map(|axis| size[axis]))) {
            let mut point = [0; 3];
            (0..3).for_each(|n| point[folded.order[n]] = visited[n]);
            Place(*place) = self.wedge.place(point);
        }
        Ok(places)
    }

    /// Gives `store` each slot and component of the spectrum of `Σ_k weights[k − first] K_k`, scaled to undo the gain
    /// of a transform and its inverse. Potentials come in the diagonal form of [`super::helmholtz`].
    pub(super) fn compute(
        &self,
        scratch: &mut Scratch,
        first: usize,
        weights: &[Complex64],
        mut store: impl FnMut(usize, usize, Complex64),
    ) {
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
