//! `motjvie plan`: what a scenario will take, and whether its march is stable.

use motjvie::{Estimate, LevelKind, Stability};

use crate::Result;
use crate::arguments::Order;
use crate::console::{columns, quantity, say, wait};
use crate::job::{Job, count_traces};
use crate::progress::Bar;

/// The size and cost of a job, of which `taken` steps are already done.
pub fn overview(job: &Job, estimate: &Estimate, taken: u64) -> String {
    let ([u, v, w], step, steps) = (job.grid.shape, job.scenario.time_step(), job.run.steps);
    let mut sides = job.grid.voxel.map(|side| quantity(side, "m", 4)).to_vec();
    if sides.iter().all(|side| *side == sides[0]) {
        sides.truncate(1);
    }
    let bound = if job.run.until_decayed.is_some() { "at most " } else { "" };
    let traces = count_traces(&job.probes);
    let bytes = [estimate.bytes, 24 * traces * steps].map(|bytes| quantity(bytes as f64, "B", 3));
    let time = wait(estimate.seconds_per_step * (steps - taken) as f64);
    let threads = if estimate.threads == 1 { "1 thread".into() } else { format!("{} threads", estimate.threads) };
    [
        format!("grid    {u} x {v} x {w} voxels of {}", sides.join(" x ")),
        format!("steps   {bound}{steps} of {}, to {}", quantity(step, "s", 4), quantity(steps as f64 * step, "s", 4)),
        format!("memory  {}, and {bound}{} of traces", bytes[0], bytes[1]),
        format!("time    {bound}about {time} on {threads}, and the set-up"),
    ]
    .join("\n")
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

fn verdict(stability: &Stability) -> String {
    let Stability { order, last_order, eigenvalue, uncertainty, restoring_delta, .. } = *stability;
    let meaning = if eigenvalue > uncertainty {
        "it is positive definite"
    } else if eigenvalue >= 0.0 {
        "its sign is in doubt"
    } else if order == last_order {
        "it is not positive definite, so the march will grow"
    } else {
        "it is not positive definite"
    };
    let mut text = format!(
        "The least eigenvalue of D_{order} (the last is D_{last_order}) is {eigenvalue:.4e} within {uncertainty:.1e}: \
         {meaning}."
    );
    if restoring_delta > 0.0 {
        text += &format!("\nThe filter fir2 or fir3 makes it positive definite from delta = {restoring_delta:.3e}.");
    }
    text
}

pub fn plan(mut job: Job, stability: Option<Order>) -> Result<()> {
    let estimate = Estimate::new(&job.scenario)?;
    say(overview(&job, &estimate, 0));
    say(format_args!("\nThe history sum\n{}", levels(&estimate)));
    if let Some(order) = stability {
        let bar = Bar::new();
        let shown = bar.clone();
        job.scenario.set_progress(move |stage, fraction| {
            shown.show(stage, fraction);
            true
        });
        let order = if let Order::Given(order) = order { Some(order) } else { None };
        let stability = Stability::analyse(&job.scenario, order);
        bar.clear();
        say(format_args!("\n{}", verdict(&stability?)));
    }
    Ok(())
}
