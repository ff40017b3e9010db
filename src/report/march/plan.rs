//! What a march will take.

use crate::{Estimate, LevelKind};

use crate::Result;
use crate::formats::wording::{columns, quantity, wait};
use crate::job::{March, count_traces};
use crate::machine::Ranks;

/// The size and cost of a march, of which `taken` steps are already done.
pub fn overview(march: &March, estimate: &Estimate, ranks: usize, taken: u64) -> String {
    let ([u, v, w], step, steps) = (march.scenario.grid.shape, march.scenario.time_step(), march.run.steps);
    let mut sides = march.scenario.grid.voxel.map(|side| quantity(side, "m", 4)).to_vec();
    if sides.iter().all(|side| *side == sides[0]) {
        sides.truncate(1);
    }
    let bound = if march.run.until_decayed.is_some() { "at most " } else { "" };
    let traces = count_traces(&march.probes);
    let bytes = [estimate.bytes, 24 * traces * steps].map(|bytes| quantity(bytes as f64, "B", 3));
    let time = wait(estimate.seconds_per_step * (steps - taken) as f64);
    let threads = if estimate.threads == 1 { "1 thread".into() } else { format!("{} threads", estimate.threads) };
    let (each, team) = if ranks > 1 { (" on each rank", format!("{ranks} ranks of {threads}")) } else { ("", threads) };
    let mut lines = vec![
        format!("grid    {u} x {v} x {w} voxels of {}", sides.join(" x ")),
        format!("steps   {bound}{steps} of {}, to {}", quantity(step, "s", 4), quantity(steps as f64 * step, "s", 4)),
        format!("memory  {}{each}, and {bound}{} of traces", bytes[0], bytes[1]),
        format!("time    {bound}about {time} on {team}, and the set-up"),
    ];
    if ranks > 1 {
        let [step, iteration] = estimate.traffic.map(|bytes| quantity(bytes, "B", 3));
        lines.push(format!("traffic {step} from each rank in a step, and {iteration} more for each iteration"));
    }
    lines.join("\n")
}

fn levels(estimate: &Estimate) -> String {
    let mut rows = vec![["level", "delays", "block", "FFT"].map(String::from).to_vec()];
    for level in &estimate.levels {
        let ([first, last], [u, v, w]) = (level.delays, level.padded_shape);
        let (kind, fft) = match level.kind {
            LevelKind::Direct => ("direct", String::new()),
            LevelKind::Near => ("near", format!("{u} x {v} x {w}")),
            _ => ("far", format!("{u} x {v} x {w}")),
        };
        rows.push(vec![kind.into(), format!("{first} to {last}"), level.block.to_string(), fft]);
    }
    columns(&rows)
}

pub fn plan(march: &March, ranks: &Ranks) -> Result<String> {
    let estimate = Estimate::new(&march.scenario.among(ranks))?;
    Ok(format!("{}\n\nThe history sum\n{}", overview(march, &estimate, ranks.count(), 0), levels(&estimate)))
}
