use fastrand::Rng;

use super::*;
use crate::Result;
use crate::grid::{Lattice, axes, points};
use crate::machine::Workers;
use crate::progress::Progress;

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
        let lattice = self.0.lattice();
        let (mut out, mut potential) = (vec![0.0; field.len()], vec![0.0; lattice.len]);
        let divergence = divergence(lattice, field);
        for (to, from) in points(lattice.shape).flat_map(|to| points(lattice.shape).map(move |from| (to, from))) {
            let offset = axes(|a| to[a] as isize - from[a] as isize);
            if self.0.delays(offset.map(isize::unsigned_abs)).contains(&delay) {
                let (value, to, from) = (self.value(offset, delay), lattice.index(to), lattice.index(from));
                for [row, column, _] in points([3, 3, 1]) {
                    let weight = match self.0.coupling {
                        Coupling::Tensor => value[if row == column { row } else { 2 + row + column }],
                        Coupling::Potentials => f64::from(row == column) * value[0],
                    };
                    out[row * lattice.len + to] += weight * field[column * lattice.len + from];
                }
                potential[to] += f64::from(self.0.coupling == Coupling::Potentials) * value[1] * divergence[from];
            }
        }
        add_drop(lattice, &potential, &mut out);
        out
    }
}

/// Each edge between two sites: its index in a field, and those of its two ends in a channel.
fn edges(lattice: Lattice) -> impl Iterator<Item = [usize; 3]> {
    (0..3).flat_map(move |axis| {
        let starts = points(lattice.shape).filter(move |site| site[axis] + 1 < lattice.shape[axis]);
        starts.map(move |site| lattice.index(site)).map(move |i| [axis * lattice.len + i, i, i + lattice.stride[axis]])
    })
}

fn divergence(lattice: Lattice, field: &[f64]) -> Vec<f64> {
    let mut out = vec![0.0; lattice.len];
    for [edge, start, end] in edges(lattice) {
        out[start] += field[edge];
        out[end] -= field[edge];
    }
    out
}

fn add_drop(lattice: Lattice, potential: &[f64], field: &mut [f64]) {
    edges(lattice).for_each(|[edge, start, end]| field[edge] += potential[start] - potential[end]);
}

/// The indices of a field that a coupling reads and writes.
fn places(support: &Support) -> Vec<usize> {
    let lattice = support.lattice();
    match support.coupling {
        Coupling::Potentials => edges(lattice).map(|[edge, ..]| edge).collect(),
        Coupling::Tensor => {
            points(lattice.shape).flat_map(|site| axes(|channel| channel * lattice.len + lattice.index(site))).collect()
        }
    }
}

fn support(coupling: Coupling, shape: [usize; 3], voxel: [f64; 3]) -> Support {
    let (spread, lead, lag) = if coupling == Coupling::Tensor { (1.0, 0, 2) } else { (0.0, 1, 3) };
    Support { coupling, shape, voxel, spread, lead, lag, diameter: 1e6, share: Default::default() }
}

fn random_field(support: &Support, random: &mut Rng) -> Vec<f64> {
    let mut field = vec![0.0; 3 * support.lattice().len];
    places(support).into_iter().for_each(|index| field[index] = random.f64() - 0.5);
    field
}

fn history(support: Support, plan: &Plan, precision: Precision, workers: &Workers) -> History {
    let kernel = Kernel::tabulate(support, &Noise(support), workers, &Progress::default()).unwrap();
    History::new(
        kernel,
        &Schedule::new(support, plan, precision, 1, workers.count(), 1e12),
        workers,
        &Progress::default(),
    )
    .unwrap()
}

fn assert_close(support: &Support, found: &[f64], expected: &[f64], what: &str) {
    let scale = expected.iter().fold(1e-2, |largest, value| value.abs().max(largest));
    for (found, expected) in places(support).into_iter().map(|index| (found[index], expected[index])) {
        assert!((found - expected).abs() < 1e-12 * scale, "{what} on {support:?}: {found} for {expected}");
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
        let (mut history, field) =
            (history(support, &Plan::Direct, Precision::Double, &workers), random_field(&support, &mut random));
        let (zero, mut sum) = (vec![0.0; field.len()], vec![0.0; field.len()]);

        for step in 1..support.last_delay() + 3 {
            history.push(step as u64, step as u64, if step == 1 { &field } else { &zero }, &workers);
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
        let mut histories = plans.each_ref().map(|plan| history(support, plan, Precision::Double, &workers));
        for step in 1..=3 * support.last_delay() as u64 + 8 {
            let field = random_field(&support, &mut random);

            let sums = histories.each_mut().map(|history| {
                let mut sum = vec![0.0; field.len()];
                history.push(step, step, &field, &workers);
                history.sum(step, &mut sum, &workers);
                sum
            });
            (1..plans.len())
                .for_each(|i| assert_close(&support, &sums[i], &sums[0], &format!("{:?} at step {step}", plans[i])));
        }
    }
}

#[test]
fn single_precision_follows_double_through_two_hundred_decades_and_replays_bit_for_bit() {
    let (mut random, workers) = (Rng::with_seed(4), Workers::new(2));
    let plans = [Plan::Auto, Plan::Split(vec![2, 5]), Plan::Split(vec![7]), Plan::SpaceHierarchy, Plan::Direct];
    for (support, plan) in cases().into_iter().zip(plans.iter().cycle()) {
        let [mut double, mut single, mut replayed] = [Precision::Double, Precision::Single, Precision::Single]
            .map(|each| history(support, plan, each, &workers));
        let (steps, len) = (2 * support.last_delay() as u64 + 30, 3 * support.lattice().len);
        let [mut expected, mut found, mut again] = axes(|_| vec![0.0; len]);
        for step in 1..=steps {
            let size = 1e10f64.powi(step.min(21) as i32 - 11);
            let field: Vec<_> = random_field(&support, &mut random).iter().map(|value| value * size).collect();
            for (history, sum) in [(&mut double, &mut expected), (&mut single, &mut found)] {
                history.push(step, step, &field, &workers);
                history.sum(step, sum, &workers);
            }
            let scale = expected.iter().fold(size, |largest, value| value.abs().max(largest));
            let is_close = |index: usize| (found[index] - expected[index]).abs() < 3e-6 * scale;
            assert!(places(&support).into_iter().all(is_close), "{plan:?} on {support:?} at step {step}");
        }
        for age in (0..single.depth(steps)).rev() {
            single.recall(steps, age, &mut again, &workers);
            replayed.push(steps - age as u64, steps, &again, &workers);
        }
        replayed.sum(steps, &mut again, &workers);
        assert!(again == found, "{plan:?} on {support:?}");
    }
}

#[test]
fn the_instant_operator_follows_its_definition() {
    let (mut random, workers) = (Rng::with_seed(3), Workers::new(2));
    for support in cases() {
        let kernel = Kernel::tabulate_instant(support, &Noise(support), &workers).unwrap();
        let (mut instant, field) =
            (SpatialConvolution::new(&kernel, &workers).unwrap(), random_field(&support, &mut random));
        let (lattice, mut out) = (support.lattice(), vec![0.0; field.len()]);
        let channels: Vec<_> = field.chunks(lattice.len).collect();
        instant.prepare(&field, &workers);
        if support.coupling == Coupling::Tensor {
            lattice.vector_pieces(&mut out).for_each(|(start, mut out)| instant.read_vector(&field, start, &mut out));
        } else {
            for (start, out) in lattice.pieces(&mut out) {
                instant.read_scalar(start / lattice.len, channels[start / lattice.len], start % lattice.len, out);
            }
            let (divergence, mut potential) = (divergence(lattice, &field), vec![0.0; lattice.len]);
            lattice.pieces(&mut potential).for_each(|(start, out)| instant.read_potential(&divergence, start, out));
            add_drop(lattice, &potential, &mut out);
        }
        assert_close(&support, &out, &Noise(support).convolve(0, &field), "instant");
    }
}

#[test]
fn auto_gives_up_speed_to_fit_a_budget() {
    let support = support(Coupling::Tensor, [40; 3], [1.0; 3]);
    let schedule = |budget| Schedule::new(support, &Plan::Auto, Precision::Double, 1, 2, budget);
    let (fastest, smallest) = (schedule(1e12), schedule(0.0));
    let budget = 0.5 * (fastest.bytes(2) + smallest.bytes(2));
    assert!(smallest.bytes(2) < fastest.bytes(2) && schedule(budget).bytes(2) <= budget);
    assert!(fastest.seconds() <= schedule(budget).seconds() && schedule(budget).seconds() <= smallest.seconds());
    let split = Schedule::new(support, &Plan::Split(vec![2]), Precision::Double, 1, 2, 0.0);
    assert!(smallest.bytes(2) <= split.bytes(2));
}
