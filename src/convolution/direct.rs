//! The history sum by its definition, pair by pair: the yardstick of every fast plan.

use super::fold::Folding;
use super::kernel::{Coupling, Kernel};
use super::past::Past;
use super::symmetry::TENSOR;
use crate::grid::axes;
use crate::machine::Workers;

/// Writes the sum for the step after `step` to the sites of `out`.
pub(super) fn sum(kernel: &Kernel, folding: &Folding, past: &Past, step: u64, out: &mut [f64], workers: &Workers) {
    let Folding { lattice, folded, sites } = folding;
    let sources: Vec<(usize, usize, [usize; 3])> = (0..8 * sites.len())
        .filter(|i| sites[i / 8][i % 8] != 0)
        .map(|i| (i / 8, i % 8, lattice.site(sites[i / 8][i % 8] as usize)))
        .collect();
    let last = kernel.support.last_delay();
    let slices: Vec<_> = (0..last).map(|age| past.slice(step, age)).collect();
    let sums = workers.map(sources.iter(), |(_, _, target)| {
        let mut sum = [0.0; 4];
        for (octet, lane, source) in &sources {
            let sign = axes(|a| if target[a] < source[a] { -1.0 } else { 1.0 });
            for (delay, values) in
                kernel.at(axes(|a| target[a].abs_diff(source[a]))).filter(|(delay, _)| (1..=last).contains(delay))
            {
                let current = |channel: usize| slices[delay - 1][channel * folded.len + octet][*lane];
                match kernel.support.coupling {
                    Coupling::Potentials => {
                        (0..4).for_each(|channel| sum[channel] += values[channel / 3] * current(channel))
                    }
                    Coupling::Tensor => {
                        for ([a, b], value) in TENSOR.into_iter().zip(values) {
                            sum[a] += sign[a] * sign[b] * value * current(b);
                            if a != b {
                                sum[b] += sign[a] * sign[b] * value * current(a);
                            }
                        }
                    }
                }
            }
        }
        sum
    });
    for ((_, _, site), sum) in sources.iter().zip(sums) {
        out.chunks_mut(lattice.len).zip(sum).for_each(|(channel, value)| channel[lattice.index(*site)] = value);
    }
}
