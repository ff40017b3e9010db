//! The history sum by its definition, pair by pair: the yardstick of every fast plan.

use super::fold::Folding;
use super::kernel::{Coupling, Kernel};
use super::symmetry::TENSOR;
use crate::grid::axes;
use crate::machine::Workers;
use crate::machine::lanes::{Octet, Real};

/// Writes the sum for the next step, over `scale`, to the sites of `out`. `slices` has the currents by age.
pub(super) fn sum<T: Real>(
    kernel: &Kernel,
    folding: &Folding,
    slices: &[&[Octet<T>]],
    scale: f64,
    out: &mut [f64],
    workers: &Workers,
) {
    let (folded, lattice, sites) = (&folding.folded, folding.lattice(), folding.sites());
    let sources: Vec<(usize, usize, [usize; 3])> = (0..8 * sites.len())
        .filter(|i| sites[i / 8][i % 8] != 0)
        .map(|i| (i / 8, i % 8, lattice.site(sites[i / 8][i % 8] as usize)))
        .collect();
    let last = kernel.support.last_delay();
    let mut addresses = vec![None; lattice.len];
    sources.iter().for_each(|(octet, lane, site)| addresses[lattice.index(*site)] = Some((*octet, *lane)));
    let value = |age: usize, channel: usize, index: usize| {
        addresses[index].map_or(0.0, |(octet, lane)| slices[age][channel * folded.len + octet][lane].into() / scale)
    };
    // Three channels, and the potential `G ∗ DJ`.
    let sums = workers.map(sources.iter(), |(_, _, target)| {
        let mut sum = [0.0; 4];
        for (_, _, source) in &sources {
            let (sign, index) = (axes(|a| if target[a] < source[a] { -1.0 } else { 1.0 }), lattice.index(*source));
            let entries = kernel.at(axes(|a| target[a].abs_diff(source[a])));
            for (delay, values) in entries.filter(|(delay, _)| (1..=last).contains(delay)) {
                let current = axes(|channel| value(delay - 1, channel, index));
                match kernel.support.coupling {
                    Coupling::Potentials => {
                        for a in 0..3 {
                            let arriving =
                                if source[a] > 0 { value(delay - 1, a, index - lattice.stride[a]) } else { 0.0 };
                            sum[a] += values[0] * current[a];
                            sum[3] += values[1] * (current[a] - arriving);
                        }
                    }
                    Coupling::Tensor => {
                        for ([a, b], value) in TENSOR.into_iter().zip(values) {
                            sum[a] += sign[a] * sign[b] * value * current[b];
                            if a != b {
                                sum[b] += sign[a] * sign[b] * value * current[a];
                            }
                        }
                    }
                }
            }
        }
        sum
    });
    let mut potential = vec![0.0; lattice.len + lattice.stride[2]];
    sources.iter().zip(&sums).for_each(|((_, _, site), sum)| potential[lattice.index(*site)] = sum[3]);
    for (index, sum) in sources.iter().map(|(_, _, site)| lattice.index(*site)).zip(sums) {
        (0..3).for_each(|a| {
            out[a * lattice.len + index] = sum[a] + potential[index] - potential[index + lattice.stride[a]]
        });
    }
}
