use fastrand::Rng;

use super::*;
use crate::grid::{axes, points};

/// Random values wherever the support allows, with the symmetry that the engine may assume.
struct Noise(Support);

impl Elements for Noise {
    fn fill(&self, offsets: &[[usize; 3]], rows: &mut [f64]) -> Result<()> {
        let (coupling, width) = (self.0.coupling, rows.len() / offsets.len());
        for (offset, row) in offsets.iter().zip(rows.chunks_mut(width)) {
            for (delay, values) in self.0.delays(*offset).zip(row.chunks_mut(coupling.components())) {
                values.copy_from_slice(&self.value(offset.map(|d| d as isize), delay)[..coupling.components()]);
            }
        }
        Ok(())
    }
}

impl Noise {
    /// `α I + β d dᵀ`, or the two scalars `α` and `β`, which are random functions of the distance and the delay.
    fn value(&self, offset: [isize; 3], delay: usize) -> [f64; 6] {
        let d = axes(|a| offset[a] as f64 * self.0.voxel[a]);
        let square = crate::grid::dot(d, d);
        let mut random = Rng::with_seed((square * 64.0).round() as u64 * 1000 + delay as u64);
        let (alpha, beta) = (random.f64() - 0.5, random.f64() - 0.5);
        match self.0.coupling {
            Coupling::Potentials => [alpha, beta, 0.0, 0.0, 0.0, 0.0],
            Coupling::Tensor => {
                symmetry::TENSOR.map(|[a, b]| f64::from(a == b) * alpha + beta * d[a] * d[b] / (1.0 + square))
            }
        }
    }

    /// One delay's convolution, straight from [`Self::value`].
    fn convolve(&self, delay: usize, field: &[f64]) -> Vec<f64> {
        let lattice = Lattice::new(self.0.shape);
        let mut out = vec![0.0; field.len()];
        for (to, from) in points(lattice.shape).flat_map(|to| points(lattice.shape).map(move |from| (to, from))) {
            let offset = axes(|a| to[a] as isize - from[a] as isize);
            if self.0.delays(offset.map(isize::unsigned_abs)).contains(&delay) {
                let value = self.value(offset, delay);
                let channels = self.0.coupling.channels();
                for (row, column) in (0..channels * channels).map(|i| (i / channels, i % channels)) {
                    let weight = match self.0.coupling {
                        Coupling::Tensor => value[if row == column { row } else { 2 + row + column }],
                        Coupling::Potentials => f64::from(row == column) * value[row / 3],
                    };
                    out[row * lattice.len + lattice.index(to)] +=
                        weight * field[column * lattice.len + lattice.index(from)];
                }
            }
        }
        out
    }
}

fn support(coupling: Coupling, shape: [usize; 3], voxel: [f64; 3]) -> Support {
    let (spread, lead, lag) = if coupling == Coupling::Tensor { (1.0, 0, 2) } else { (0.0, 1, 3) };
    Support { coupling, shape, voxel, spread, lead, lag, diameter: 1e6 }
}

fn random_field(support: &Support, random: &mut Rng) -> Vec<f64> {
    let lattice = Lattice::new(support.shape);
    let mut field = vec![0.0; support.coupling.channels() * lattice.len];
    for channel in field.chunks_mut(lattice.len) {
        points(lattice.shape).for_each(|site| channel[lattice.index(site)] = random.f64() - 0.5);
    }
    field
}

fn history(support: Support, plan: &Plan, workers: &Workers) -> History {
    let kernel = Kernel::tabulate(support, &Noise(support), workers, &Progress::default()).unwrap();
    History::new(kernel, &Schedule::new(support, plan, 1, workers.count(), 1e12), workers, &Progress::default())
        .unwrap()
}

fn assert_close(support: &Support, found: &[f64], expected: &[f64], what: &str) {
    let lattice = Lattice::new(support.shape);
    let scale = expected.iter().fold(1e-2, |largest, value| value.abs().max(largest));
    for (found, expected) in found.chunks(lattice.len).zip(expected.chunks(lattice.len)) {
        for index in points(lattice.shape).map(|site| lattice.index(site)) {
            assert!(
                (found[index] - expected[index]).abs() < 1e-12 * scale,
                "{what} on {support:?}: {} for {}",
                found[index],
                expected[index]
            );
        }
    }
}

fn cases() -> Vec<Support> {
    let mut random = Rng::with_seed(7);
    let mut grids = vec![
        ([1, 1, 1], [1.0; 3]),
        ([29, 1, 1], [1.0; 3]),
        ([1, 2, 23], [1.0, 0.5, 1.5]),
        ([7, 1, 7], [1.0; 3]),
        ([9, 8, 1], [1.0; 3]),
        ([5, 5, 5], [1.0; 3]),
        ([3, 7, 5], [0.25; 3]),
        ([2, 3, 2], [3.5; 3]),
    ];
    grids.extend((0..4).map(|_| (axes(|_| random.usize(1..=6)), axes(|_| [0.375, 1.0, 1.0, 1.75][random.usize(..4)]))));
    grids
        .into_iter()
        .flat_map(|(shape, voxel)| {
            [Coupling::Tensor, Coupling::Potentials].map(|coupling| support(coupling, shape, voxel))
        })
        .collect()
}

#[test]
fn the_direct_sum_follows_its_definition() {
    let (mut random, workers) = (Rng::with_seed(1), Workers::new(1));
    for support in cases() {
        let (mut history, field) = (history(support, &Plan::Direct, &workers), random_field(&support, &mut random));
        let (zero, mut sum) = (vec![0.0; field.len()], vec![0.0; field.len()]);
        let len = Lattice::new(support.shape).len;
        for step in 1..support.last_delay() + 3 {
            history.push(
                step as u64,
                step as u64,
                &if step == 1 { &field } else { &zero }.chunks(len).collect::<Vec<_>>(),
                &workers,
            );
            history.sum(step as u64, &mut sum, &workers);
            assert_close(&support, &sum, &Noise(support).convolve(step, &field), "direct");
        }
    }
}

#[test]
fn every_plan_equals_the_direct_sum_over_several_cycles() {
    let plans = [
        Plan::Direct,
        Plan::Auto,
        Plan::Spatial,
        Plan::TimeHierarchy,
        Plan::SpaceHierarchy,
        Plan::Split(vec![2, 5]),
        Plan::Split(vec![7]),
    ];
    let mut random = Rng::with_seed(2);
    for (case, support) in cases().into_iter().enumerate() {
        let workers = Workers::new(1 + case % 3);
        let mut histories = plans.each_ref().map(|plan| history(support, plan, &workers));
        for step in 1..=3 * support.last_delay() as u64 + 8 {
            let field = random_field(&support, &mut random);
            let channels: Vec<_> = field.chunks(Lattice::new(support.shape).len).collect();
            let sums = histories.each_mut().map(|history| {
                let mut sum = vec![0.0; field.len()];
                history.push(step, step, &channels, &workers);
                history.sum(step, &mut sum, &workers);
                sum
            });
            (1..plans.len())
                .for_each(|i| assert_close(&support, &sums[i], &sums[0], &format!("{:?} at step {step}", plans[i])));
        }
    }
}

#[test]
fn the_instant_operator_follows_its_definition() {
    let (mut random, workers) = (Rng::with_seed(3), Workers::new(2));
    for support in cases() {
        let kernel = Kernel::tabulate_instant(support, &Noise(support), &workers).unwrap();
        let (mut instant, field) = (Instant::new(&kernel, &workers).unwrap(), random_field(&support, &mut random));
        let (lattice, mut out) = (Lattice::new(support.shape), vec![0.0; field.len()]);
        let channels: Vec<_> = field.chunks(lattice.len).collect();
        instant.prepare(&channels, &workers);
        if support.coupling == Coupling::Tensor {
            lattice.vector_pieces(&mut out).for_each(|(start, mut out)| instant.read_vector(&field, start, &mut out));
        } else {
            for (start, out) in lattice.pieces(&mut out) {
                instant.read_scalar(start / lattice.len, channels[start / lattice.len], start % lattice.len, out);
            }
        }
        assert_close(&support, &out, &Noise(support).convolve(0, &field), "instant");
    }
}

#[test]
fn auto_gives_up_speed_to_fit_a_budget() {
    let support = support(Coupling::Tensor, [40; 3], [1.0; 3]);
    let schedule = |budget| Schedule::new(support, &Plan::Auto, 1, 2, budget);
    let (fastest, smallest) = (schedule(1e12), schedule(0.0));
    let budget = 0.5 * (fastest.bytes(2) + smallest.bytes(2));
    assert!(smallest.bytes(2) < fastest.bytes(2) && schedule(budget).bytes(2) <= budget);
    assert!(fastest.seconds() <= schedule(budget).seconds() && schedule(budget).seconds() <= smallest.seconds());
}
