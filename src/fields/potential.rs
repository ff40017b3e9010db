//! The vector potential of a polarisation on another box of the same lattice, by FFT.

use std::f64::consts::PI;
use std::sync::Arc;

use num_complex::Complex64;
use rustfft::{Fft, FftDirection, FftPlanner};

use super::edges::Edges;
use crate::Result;
use crate::grid::{axes, flat_index, norm, points};
use crate::machine::{Workers, zeroed};
use crate::scheme::MADELUNG;

/// The least length from `least` on that has no prime factor above 5.
fn smooth(least: usize) -> usize {
    let strip = |rest: usize, prime: usize| {
        std::iter::successors(Some(rest), |rest| rest.is_multiple_of(prime).then(|| rest / prime)).last().unwrap_or(1)
    };
    (least..).find(|len| [2, 3, 5].into_iter().fold(*len, strip) == 1).expect("smooth lengths never end")
}

struct Transform {
    shape: [usize; 3],
    plans: [Arc<dyn Fft<f64>>; 3],
}

impl Transform {
    fn new(shape: [usize; 3], direction: FftDirection, planner: &mut FftPlanner<f64>) -> Self {
        Self { shape, plans: shape.map(|len| planner.plan_fft(len, direction)) }
    }

    /// Along the slower of the two axes of a table whose rows start `pitch` apart.
    fn columns(&self, axis: usize, values: &mut [Complex64], pitch: usize, lines: &mut Vec<Complex64>) {
        let (width, len) = (self.shape[0], self.shape[axis]);
        lines.resize(width * len, Complex64::ZERO);
        for (j, row) in values.chunks(pitch).enumerate() {
            row[..width].iter().enumerate().for_each(|(x, value)| lines[x * len + j] = *value);
        }
        self.plans[axis].process(lines);
        for (j, row) in values.chunks_mut(pitch).enumerate() {
            row[..width].iter_mut().enumerate().for_each(|(x, value)| *value = lines[x * len + j]);
        }
    }

    /// Along x and y, in the first `count` planes: the others are zero or not wanted.
    fn planes(&self, values: &mut [Complex64], count: usize, workers: &Workers) {
        workers.each(values.chunks_mut(self.shape[0] * self.shape[1]).take(count), |plane| {
            self.plans[0].process(plane);
            self.columns(1, plane, self.shape[0], &mut Vec::new());
        });
    }

    fn depth(&self, values: &mut [Complex64]) {
        let ([u, v, _], mut lines) = (self.shape, Vec::new());
        (0..v).for_each(|y| self.columns(2, &mut values[y * u..], u * v, &mut lines));
    }
}

/// Adds `g ∗ p` to `target`, with `g = e^{ikR}/(4πR)` and lengths in voxels.
pub(super) fn add_potential(source: &Edges, k: Complex64, target: &mut Edges, workers: &Workers) -> Result<()> {
    let (from, to) = (source.grid.nodes(), target.grid.nodes());
    let (shape, offset) = (axes(|a| smooth(from[a] + to[a] - 1)), source.grid.coordinates(target.grid.origin));
    let (len, mut planner) = (shape.iter().product::<usize>(), FftPlanner::new());
    let [forward, inverse] =
        [FftDirection::Forward, FftDirection::Inverse].map(|to| Transform::new(shape, to, &mut planner));
    let (mut kernel, mut work) = (zeroed::<Complex64>(len)?, zeroed::<Complex64>(len)?);
    workers.each(kernel.chunks_mut(shape[0] * shape[1]).enumerate(), |(z, plane)| {
        for ([x, y, _], value) in points([shape[0], shape[1], 1]).zip(plane) {
            let site = [x, y, z];
            let distance =
                norm(axes(|a| offset[a] + site[a] as f64 - if site[a] < to[a] { 0.0 } else { shape[a] as f64 }));
            let wave = Complex64::I * k;
            let g = if distance < 0.5 {
                MADELUNG + wave / (4.0 * PI)
            } else {
                (wave * distance).exp() / (4.0 * PI * distance)
            };
            *value = g / len as f64;
        }
    });
    forward.planes(&mut kernel, shape[2], workers);
    forward.depth(&mut kernel);
    for (values, sums) in source.values.iter().zip(&mut target.values) {
        work.fill(Complex64::ZERO);
        points(from).zip(values).for_each(|(node, value)| work[flat_index(shape, node)] = *value);
        forward.planes(&mut work, from[2], workers);
        forward.depth(&mut work);
        work.iter_mut().zip(&kernel).for_each(|(value, g)| *value *= g);
        inverse.depth(&mut work);
        inverse.planes(&mut work, to[2], workers);
        points(to).zip(sums).for_each(|(node, sum)| *sum += work[flat_index(shape, node)]);
    }
    Ok(())
}
