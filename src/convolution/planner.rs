//! Turns the user's choice of plan into levels. `auto` searches with a cost model, never with a clock.

use super::fold::Folded;
use super::kernel::{Coupling, Support};
use super::lengths::good_length;
use super::near::{self, LONGEST_BLOCK, TILE};
use super::plan::{Level, LevelKind, Plan, Precision, Schedule, shell};
use super::slices::Allotment;
use super::spectrum::Shell;
use super::symmetry::volume;
use crate::grid::{Share, axes};

// Nanoseconds on one core, fitted to the benchmarks.
/// One vector operation of an FFT.
const FFT_OPERATION: f64 = 0.24;
/// Starting the transform of one line.
const LINE: f64 = 14.0;
/// One vector multiply-add.
const MULTIPLY_ADD: f64 = 0.38;
/// Taking the divergence of a field at one wavevector, and the gradient back.
const DIVERGENCE: f64 = 5.0;
/// Moving one octet to or from main memory.
const TRAFFIC: f64 = 3.7;
/// The same in a delay line, whose short runs the hardware cannot fetch ahead.
const LINE_TRAFFIC: f64 = 4.8;
/// Starting the three parallel loops of one convolution.
const CONVOLUTION: f64 = 3000.0;
/// One byte that is held: it must be committed during set-up, and it crowds the cache.
const HOLDING: f64 = 3e-3;

/// Costs are those of all ranks together, so that all choose the same plan.
fn whole(support: &Support) -> Folded {
    Folded::new(support.shape, Share::default())
}

/// The least cost of transforming `lines` lines of `len` octets each.
fn lines_cost(lines: f64, len: usize) -> f64 {
    lines * (LINE + len as f64 * FFT_OPERATION * (0.5 * good_length(len / 2, 1e9).1 + 7.0))
}

/// One channel there and back.
fn transform_cost(folded: Folded, size: [usize; 3]) -> f64 {
    let (size, half) = (folded.order.map(|axis| size[axis]), folded.half.map(|n| n as f64));
    let [_, middle, slowest] = size.map(|n| n as f64);
    let arithmetic = lines_cost(half[0] * half[1], size[2])
        + lines_cost(half[0] * slowest, size[1])
        + lines_cost(middle * slowest, size[0]);
    2.0 * arithmetic + 0.5 * TRAFFIC * half[0] * half[1] * (2.0 * half[2] + 3.0 * slowest)
}

/// A level's mean time per step, given the [`transform_cost`] of its shell.
fn level_cost(support: &Support, level: &Level, transform: f64) -> f64 {
    let (channels, octets) = (3.0, whole(support).len as f64);
    let products = if support.coupling == Coupling::Tensor { 9.0 } else { 3.0 };
    let (wavevectors, block) = (volume(level.shell.size), level.block as f64);
    let kernel = support.coupling.components() as f64 / 8.0;
    let field =
        channels * transform + if support.coupling == Coupling::Tensor { 0.0 } else { DIVERGENCE * wavevectors };
    match level.kind {
        LevelKind::Direct => volume(support.shape).powi(2) * 10.0 * support.width() as f64,
        LevelKind::Near => {
            let length = near::length(level) as f64;
            let traffic = LINE_TRAFFIC * ((channels + kernel) * (length / block + 0.5 * block) + 2.0 * channels);
            let arithmetic = MULTIPLY_ADD * products * (length + 0.25 * block);
            CONVOLUTION + field + wavevectors * (traffic.max(arithmetic) + 0.5 * traffic.min(arithmetic))
        }
        LevelKind::Far => {
            let period = level.period as f64;
            let frequency =
                CONVOLUTION + 2.0 * field + wavevectors * (5.0 * MULTIPLY_ADD * products + kernel * TRAFFIC);
            let in_time =
                channels * octets * (2.0 * lines_cost(1.0, level.period) + TRAFFIC * (3.0 * period + 2.0 * block));
            (0.5 * period * frequency + in_time) / block
        }
    }
}

/// A shell, with the cost of transforming one channel on it.
#[derive(Clone, Copy)]
struct Window {
    last: usize,
    shell: Shell,
    transform: f64,
}

impl Window {
    fn up_to(support: &Support, last: usize) -> Self {
        let shell = shell(support, support.reach(last), None);
        Self { last, shell, transform: transform_cost(whole(support), shell.size) }
    }

    fn near(&self, support: &Support) -> Level {
        let blocks = (TILE..=LONGEST_BLOCK).step_by(TILE).map(|block| Level::near(self.shell, self.last, block));
        blocks
            .min_by(|a, b| level_cost(support, a, self.transform).total_cmp(&level_cost(support, b, self.transform)))
            .expect("some block")
    }
}

impl Schedule {
    /// If no `auto` plan fits in `budget` bytes, the result is the smallest.
    pub(crate) fn new(
        support: Support,
        plan: &Plan,
        precision: Precision,
        least_depth: usize,
        threads: usize,
        budget: f64,
    ) -> Self {
        let last = support.last_delay();
        let schedule = |levels| Self { support, levels, precision, least_depth };
        let far_levels = |mut starts: Vec<usize>| -> Vec<Level> {
            starts.retain(|start| *start <= last);
            let ends = starts.iter().skip(1).map(|next| next - 1).chain([last]);
            starts
                .iter()
                .zip(ends)
                .map(|(first, last)| Level::far(Window::up_to(&support, last).shell, *first, last, *first))
                .collect()
        };
        let split = |starts: &[usize]| {
            let near = Window::up_to(&support, starts.first().map_or(last, |first| last.min(first - 1))).near(&support);
            schedule([near].into_iter().chain(far_levels(starts.to_vec())).collect())
        };
        match plan {
            Plan::Direct => {
                let shell = Shell { reach: support.reach(last), hole: None, size: [0; 3] };
                schedule(vec![Level { kind: LevelKind::Direct, ..Level::near(shell, last, 1) }])
            }
            Plan::Spatial => split(&[]),
            Plan::Split(starts) => split(starts),
            Plan::TimeHierarchy => schedule(far_levels((0..usize::BITS - 1).map(|power| 1 << power).collect())),
            Plan::SpaceHierarchy => schedule(shells(&support)),
            Plan::Auto => {
                // Raising the price of memory step by step walks from the fastest plan to the smallest.
                let search = Search::new(&Support { share: Share::default(), ..support });
                // Single precision is chosen to save memory, so it gives a twentieth of its speed for a sixth of that.
                let raises = if precision == Precision::Single { 5..24 } else { 0..24 };
                let priced = raises.map(|raise| schedule(search.cheapest(HOLDING * 1.5f64.powi(raise))));
                // The search prices each level alone, and can miss that one early far level takes the least memory.
                let mut candidates = priced.chain([8, 4, 2].into_iter().map(|first| split(&[first])));
                let mut smallest = candidates.next().expect("a first price");
                for candidate in candidates {
                    if smallest.bytes(threads) <= budget {
                        break;
                    } else if candidate.bytes(threads) < smallest.bytes(threads) {
                        smallest = candidate;
                    }
                }
                smallest
            }
        }
    }

    /// The model's time for one step's history sum on one core, in seconds.
    pub(crate) fn seconds(&self) -> f64 {
        let cost =
            |level: &Level| level_cost(&self.support, level, transform_cost(whole(&self.support), level.shell.size));
        1e-9 * self.precision.bytes() / 8.0 * self.levels.iter().map(cost).sum::<f64>()
    }
}

/// The paper's hierarchy in space: the smallest box that holds delay 1, then shells of twice the reach.
fn shells(support: &Support) -> Vec<Level> {
    let (whole, last) = (support.reach(support.last_delay()), support.last_delay());
    let (mut reach, mut hole, mut first) = (support.reach(1), None, 1);
    let mut levels = Vec::new();
    loop {
        levels.push(Level::far(shell(support, reach, hole), first, last.min(support.delays(reach).end - 1), first));
        let open = (0..3).filter(|a| reach[*a] < whole[*a]);
        let nearest = open.map(|a| support.delays(axes(|b| if a == b { reach[a] + 1 } else { 0 })).start).min();
        let Some(nearest) = nearest else { return levels };
        (hole, first) = (Some(reach), nearest);
        reach = axes(|a| (2 * reach[a]).max(1).min(whole[a]));
    }
}

/// Every level that `auto` may use, with its time and memory.
struct Search {
    /// Per window: the levels that end with it.
    options: Vec<Vec<Candidate>>,
}

struct Candidate {
    /// The window with which the level before it ends.
    before: Option<usize>,
    level: Level,
    time: f64,
    bytes: f64,
}

impl Search {
    fn new(support: &Support) -> Self {
        let last = support.last_delay();
        let ends = std::iter::successors(Some(1), |end| (*end < last).then(|| (end + 1 + end / 24).min(last)));
        let windows: Vec<Window> = ends.map(|end| Window::up_to(support, end)).collect();
        let slice = 64.0 * whole(support).slice() as f64;
        let options = windows.iter().enumerate().map(|(index, window)| {
            let price = |before, level: Level| {
                // The last level decides how much history is kept, and lends its spare slices to the others.
                let slices = match level.kind {
                    _ if level.last == last => Allotment::new(&[level], 1).spare.end,
                    LevelKind::Far => level.block,
                    _ => 1,
                };
                let bytes = level.bytes(support, Precision::Double).iter().sum::<f64>() + slice * slices as f64;
                Candidate { before, level, time: level_cost(support, &level, window.transform), bytes }
            };
            let far =
                windows[..index].iter().enumerate().filter(|(_, before)| 64 * before.last >= window.last).flat_map(
                    |(before, earlier)| {
                        let first = earlier.last + 1;
                        [6, 5, 4, 2]
                            .map(|sixths| (first * sixths).div_ceil(6))
                            .map(|block| price(Some(before), Level::far(window.shell, first, window.last, block)))
                    },
                );
            far.chain([price(None, window.near(support))]).collect()
        });
        Self { options: options.collect() }
    }

    /// The levels with the least `time + price · bytes`, by dynamic programming over the windows.
    fn cheapest(&self, price: f64) -> Vec<Level> {
        let mut best: Vec<(f64, Option<usize>, Level)> = Vec::new();
        for options in &self.options {
            let totals = options.iter().map(|Candidate { before, level, time, bytes }| {
                (before.map_or(0.0, |i| best[i].0) + time + price * bytes, *before, *level)
            });
            best.push(totals.min_by(|a, b| a.0.total_cmp(&b.0)).expect("a near level"));
        }
        let mut levels: Vec<Level> =
            std::iter::successors(Some(best.len() - 1), |i| best[*i].1).map(|i| best[i].2).collect();
        levels.reverse();
        levels
    }
}
