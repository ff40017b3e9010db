//! A study's resonances, and the pattern of each.

use super::volume::{Values, write_arrays, write_image};
use super::{Results, colour};
use crate::error::{Result, error};
use crate::formats::wording::{columns, percent, rounded};
use crate::grid::Grid;
use crate::job::{Angles, Patterns};
use crate::phasor::Phasor;
use crate::progress::Stage;
use crate::report::body::volume_text;
use crate::report::log::Log;
use crate::report::phasors::{part_heads, parts};
use crate::report::plot::{self, Key, Label, Panel, Strip};
use crate::{C0, Mode, Pattern, phasor};

const MOST_PRINTED: usize = 40;
/// The degrees between the directions of a mode's far field.
const STEP: usize = 10;

fn printed(all: &Results) -> String {
    let modes = &all.results.resonances;
    let is_lossy = modes.iter().any(|mode| mode.q_absorption.is_finite());
    let losses = ["Q radiation", "Q absorption"].into_iter().filter(|_| is_lossy);
    let heads = ["mode", all.colour_head(), "error", "Q", "error"].into_iter().chain(losses);
    let mut rows: Vec<Vec<_>> = vec![heads.chain(["multiplicity", "radiates as"]).map(String::from).collect()];
    for (number, mode) in (1..).zip(modes).take(MOST_PRINTED) {
        let mut row = vec![format!("{number}"), colour(all.presentation, mode.frequency, 6)];
        row.extend([percent(mode.frequency_error), rounded(mode.q, 4), percent(mode.q_error)]);
        row.extend([mode.q_radiation, mode.q_absorption].iter().filter(|_| is_lossy).map(|q| rounded(*q, 4)));
        row.extend([mode.multiplicity.to_string(), mode.character(), mode.flags.to_string()]);
        rows.push(row);
    }
    let more = modes.len().saturating_sub(MOST_PRINTED);
    let rest = if more > 0 { format!("\n  and {more} more in resonances.csv") } else { String::new() };
    format!("\nResonances\n{}{rest}", columns(&rows))
}

pub(super) fn resonances(all: &Results, log: &mut Log) -> Result<()> {
    let (modes, study) = (&all.results.resonances, &all.results.study);
    if !study.wants_resonances() {
        return Ok(());
    }
    let none = || format!("\nThe band holds no resonance with a Q above {}.", study.least_q);
    log.say(if modes.is_empty() { none() } else { printed(all) });
    #[rustfmt::skip]
    let heads = [
        "frequency_hz", "q", "frequency_error", "q_error", "multiplicity", "flags", "wavelength_m", "q_radiation",
        "q_absorption", "character", "mode",
    ].map(String::from);
    let orders = modes.iter().map(|mode| mode.multipoles.len()).max().unwrap_or(0);
    let shares = (1..=orders).flat_map(|order| ["electric", "magnetic"].map(|kind| format!("{kind}_{order}_share")));
    all.folder.write_table("resonances.csv", &heads.into_iter().chain(shares).collect::<Vec<_>>(), |table| {
        for (number, mode) in (1..).zip(modes) {
            table.numbers([mode.frequency, mode.q, mode.frequency_error, mode.q_error])?;
            table.integers([mode.multiplicity as i64])?;
            table.text(&mode.flags.to_string())?;
            table.numbers([C0 / mode.frequency, mode.q_radiation, mode.q_absorption])?;
            table.text(&mode.character())?;
            table.integers([number])?;
            (0..orders).try_for_each(|order| table.optional(mode.multipoles.get(order).copied()))?;
            table.end_row()?;
        }
        Ok(())
    })
}

const SHAPE: [usize; 2] = [360 / STEP + 1, 180 / STEP + 1];

fn angles() -> Angles {
    let angle = |n: usize| [n / SHAPE[0], n % SHAPE[0]].map(|steps| ((steps * STEP) as f64).to_radians());
    Angles((0..SHAPE[0] * SHAPE[1]).map(angle).collect())
}

/// Writes the far field's table, and returns its picture.
fn far_field(all: &Results, stem: &str, fields: &[Phasor]) -> Result<Strip> {
    let peak = fields.iter().map(|field| phasor::norm_sqr(*field)).fold(f64::MIN_POSITIVE, f64::max);
    let powers: Vec<_> = fields.iter().map(|field| phasor::norm_sqr(*field) / peak).collect();

    let heads = [["theta_deg", "phi_deg", "relative_power"].map(String::from).to_vec(), part_heads('f', "v")].concat();
    all.folder.write_table(&format!("{stem}_far_field.csv"), &heads, |table| {
        for ((degrees, power), field) in angles().degrees().zip(&powers).zip(fields) {
            table.numbers(degrees.into_iter().chain([*power]).chain(parts(*field)))?;
            table.end_row()?;
        }
        Ok(())
    })?;
    let half = STEP as f64 / 2.0;
    let panel = Panel {
        title: "Far field".into(),
        axes: [Label { name: "φ, from +x towards +y (°)", unit: "" }, Label { name: "θ, from +z (°)", unit: "" }],
        spans: [[-half, 360.0 + half], [-half, 180.0 + half]],
        shape: SHAPE,
        cells: powers.into_iter().map(Some).collect(),
        outline: Vec::new(),
    };
    Ok(Strip { panels: vec![panel], key: Key::Scale(Label { name: "Relative power", unit: "" }) })
}

fn heading(all: &Results, mode: &Mode, number: usize, pattern: &Pattern) -> String {
    let (place, q) = (colour(all.presentation, mode.frequency, 5), rounded(mode.q, 3));
    format!("Mode {number} at {place}, Q = {q}, {}, mode volume {}", mode.character(), volume_text(pattern.mode_volume))
}

/// One member's files. Returns the numbers of its row in `modes.csv`.
fn pattern(all: &Results, stem: &str, resonance: usize, (pattern, far): (Pattern, Vec<Phasor>)) -> Result<(Grid, f64)> {
    let mode = &all.results.resonances[resonance];
    let grid = Grid { shape: pattern.shape, voxel: [pattern.voxel_size; 3], origin: pattern.origin };
    let (electric, magnetic) = (Values::Phasors(&pattern.electric), Values::Phasors(&pattern.magnetic));
    let quantities = [("e", electric), ("h", magnetic), ("fill", Values::Real(&pattern.fill))];
    write_arrays(all.folder, stem, grid.shape, &quantities[..2])?;
    write_image(all.folder, stem, &grid, mode.frequency, &quantities)?;

    let strip = |values: Values, name, unit| Strip {
        panels: all.body.outlines().map(|(cut, outline)| values.panel(&grid, cut, outline)).collect(),
        key: Key::Scale(Label { name, unit }),
    };
    let strips = [strip(electric, "|E|", "V/m"), strip(magnetic, "|H|", "A/m"), far_field(all, stem, &far)?];
    all.folder
        .write_text(&format!("{stem}.svg"), &plot::sheet(&heading(all, mode, resonance + 1, &pattern), &strips))?;
    Ok((grid, pattern.mode_volume))
}

pub(super) fn patterns(all: &Results, log: &mut Log) -> Result<()> {
    let (modes, mut rows) = (&all.results.resonances, Vec::new());
    let members = |mode: &Mode| match all.presentation.patterns {
        Patterns::None => 0,
        Patterns::First => 1,
        Patterns::All => mode.multiplicity,
    };
    let wanted =
        modes.iter().enumerate().flat_map(|(index, mode)| (0..members(mode)).map(move |member| [index, member]));
    let (wanted, directions): (Vec<_>, _) = (wanted.collect(), angles().directions());
    for (&[resonance, member], found) in wanted.iter().zip(all.results.patterns(&wanted, &directions)) {
        // A study that was stopped earlier is still written whole.
        if !all.results.flags.stopped && all.progress.report(Stage::Study, 1.0).is_err() {
            log.fail("the modes' patterns", error!(Cancelled, "stopped before that of mode {}", resonance + 1));
            break;
        }
        let ending = if member == 0 { String::new() } else { format!("-{}", member + 1) };
        let stem = format!("mode_{:02}{ending}", resonance + 1);
        rows.push((resonance, member, pattern(all, &stem, resonance, found?)?, stem));
    }
    if rows.is_empty() {
        return Ok(());
    }
    #[rustfmt::skip]
    let heads = [
        "mode", "member", "parity_x", "parity_y", "parity_z", "frequency_hz", "mode_volume_m3", "voxel_size_m",
        "origin_x_m", "origin_y_m", "origin_z_m", "files",
    ];
    all.folder.write_table("modes.csv", &heads, |table| {
        for (resonance, member, (grid, volume), stem) in rows {
            table.integers([resonance as i64 + 1, member as i64 + 1])?;
            table.integers(modes[resonance].parities.get(member).copied().unwrap_or_default().map(i64::from))?;
            table.numbers([modes[resonance].frequency, volume, grid.voxel[0]].into_iter().chain(grid.origin))?;
            table.text(&stem)?;
            table.end_row()?;
        }
        Ok(())
    })
}
