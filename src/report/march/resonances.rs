//! `[resonances]`: the fitted frequencies and quality factors, beside Mie's for a lossless sphere.

use crate::analysis::{MieMode, Resonance};
use crate::{Trace, WarningKind};

use super::{Log, Results};
use crate::Result;
use crate::formats::wording::{columns, quantity, rounded};
use crate::job::sphere::{ExactMode, Sphere};

const MOST_PRINTED: usize = 30;
/// A resonance under this share of its trace's strongest is not printed: it is mostly what the grid lets leak in.
const FAINT: f64 = 1e-6;

struct Row<'a> {
    resonance: Resonance,
    trace: Trace,
    name: &'a str,
    exact: Option<ExactMode>,
}

/// The least Q that the fit's error allows.
fn least_q(resonance: &Resonance) -> f64 {
    1.0 / (1.0 / resonance.q + 2.0 * resonance.relative_error)
}

/// Whether two fits have found one pole, as far as their errors can tell.
fn is_same(a: &Resonance, b: &Resonance) -> bool {
    let distance = (a.frequency / b.frequency - 1.0).hypot(0.5 / a.q - 0.5 / b.q);
    distance <= a.relative_error + b.relative_error + 1e-6
}

/// How unlike an exact mode a resonance is, in units of what a coarse grid may do to its frequency and its Q.
fn mismatch(found: &Resonance, exact: &ExactMode) -> f64 {
    let width = ((1.0 / found.q - 1.0 / exact.q).abs() - 2.0 * found.relative_error).max(0.0) * exact.q.min(found.q);
    ((found.frequency / exact.frequency).ln() / 0.08).hypot(width / 0.35)
}

/// Gives a dipole mode to the strongest of its moment's resonances that are like it, and more so than like any other
/// mode. A grid lets the higher multipoles of the same parity leak into a moment.
fn pair_with_mie(rows: &mut [Row], sphere: &Sphere, is_shifted: bool) {
    let top = rows.iter().map(|row| row.resonance.frequency).fold(0.0, f64::max);
    let families = [MieMode::Magnetic, MieMode::Electric];
    for (parity, trace) in [Trace::MagneticMoment, Trace::ElectricMoment].into_iter().enumerate() {
        let of_order = |order: usize| sphere.modes(families[(parity + order - 1) % 2], order, top);
        let rivals: Vec<_> = (1..=5).flat_map(of_order).collect();
        for (index, mode) in of_order(1).into_iter().enumerate() {
            let is_like = |found: &Resonance| {
                let (own, shift) = (mismatch(found, &mode), found.frequency / mode.frequency);
                if is_shifted {
                    // Only the lowest mode can still be told: it rises, and its Q falls as a dipole's, with f⁻³.
                    let fall = found.q * shift.powi(3) / mode.q;
                    return (parity, index) == (0, 0) && (0.98..1.9).contains(&shift) && (0.67..1.5).contains(&fall);
                }
                own < 1.0 && rivals.iter().all(|rival| own <= mismatch(found, rival))
            };
            let like = rows.iter_mut().filter(|row| row.trace == trace && is_like(&row.resonance));
            if let Some(row) = like.max_by(|a, b| a.resonance.amplitude.total_cmp(&b.resonance.amplitude)) {
                row.exact = Some(mode);
            }
        }
    }
}

/// Keeps one row for a pole that rings in several traces: the one beside Mie's, or else the most accurate.
fn merged(mut rows: Vec<Row>) -> Vec<Row> {
    rows.sort_by(|a, b| {
        a.exact
            .is_none()
            .cmp(&b.exact.is_none())
            .then(a.resonance.relative_error.total_cmp(&b.resonance.relative_error))
    });
    let mut kept: Vec<Row> = Vec::new();
    for row in rows {
        let is_repeat = |other: &Row| other.trace != row.trace && is_same(&other.resonance, &row.resonance);
        if row.exact.is_some() || !kept.iter().any(is_repeat) {
            kept.push(row);
        }
    }
    kept.sort_by(|a, b| a.resonance.frequency.total_cmp(&b.resonance.frequency));
    kept
}

fn printed(rows: &[Row]) -> String {
    let mut lines = vec![["frequency", "Q", "fit error", "trace"].map(String::from).to_vec()];
    if rows.iter().any(|row| row.exact.is_some()) {
        lines[0].extend(["Mie mode", "Mie frequency", "Mie Q", "off by"].map(String::from));
    }
    let is_shown = |row: &&Row| {
        let drowns =
            |other: &Row| other.trace == row.trace && FAINT * other.resonance.amplitude > row.resonance.amplitude;
        row.exact.is_some() || !rows.iter().any(drowns)
    };
    for Row { resonance, name, exact, .. } in rows.iter().filter(is_shown).take(MOST_PRINTED) {
        let (Resonance { frequency, q, relative_error: error, .. }, least) = (resonance, least_q(resonance));
        let q = if least > 0.5 * q { rounded(*q, 4) } else { format!("> {}", rounded(least, 2)) };
        let mut line = vec![quantity(*frequency, "Hz", 6), q, format!("{error:.0e}"), (*name).to_owned()];
        if let Some(exact) = exact {
            let miss = format!("{:+.3} %", 100.0 * (frequency / exact.frequency - 1.0));
            line.extend([exact.name.clone(), quantity(exact.frequency, "Hz", 6), rounded(exact.q, 4), miss]);
        }
        line.resize(lines[0].len(), String::new());
        line.push(resonance.flags.to_string());
        lines.push(line);
    }
    let more = rows.len() + 1 - lines.len();
    let rest =
        if more > 0 { format!("\n  and {more} more, faint or higher, in resonances.csv") } else { String::new() };
    let has_probe = rows.iter().any(|row| matches!(row.trace, Trace::Field(_)));
    format!("\nResonances{}\n{}{rest}", if has_probe { "" } else { " of the dipole moments" }, columns(&lines))
}

pub(super) fn write(Results { march, solver, folder }: &Results, log: &mut Log) -> Result<()> {
    let Some(asked) = &march.resonances else { return Ok(()) };
    let (mut rows, mut is_fitted) = (Vec::new(), false);
    for (name, trace) in march.named_traces().into_iter().filter(|(_, trace)| asked.traces.contains(trace)) {
        match solver.fit_resonances(trace, asked.band) {
            Ok(fit) => {
                if !fit.note.is_empty() {
                    log.warn(format!("the fit of {name}: {}", fit.note));
                }
                rows.extend(fit.resonances.into_iter().map(|resonance| Row { resonance, trace, name, exact: None }));
                is_fitted = true;
            }
            Err(cause) => log.fail(&format!("the resonances of {name}"), cause),
        }
    }
    if !is_fitted {
        return Ok(());
    }
    if let Some(sphere) = march.sphere.as_ref().filter(|sphere| sphere.is_lossless()) {
        let is_shifted = solver.warnings().iter().any(|warning| warning.kind == WarningKind::ShiftedResonances);
        pair_with_mie(&mut rows, sphere, is_shifted);
    }
    let rows = merged(rows);
    log.say(if rows.is_empty() { "\nNo resonance was found.".into() } else { printed(&rows) });

    #[rustfmt::skip]
    let heads = [
        "frequency_hz", "q", "q_at_least", "relative_error", "amplitude", "amplitude_unit", "trace", "mie_mode",
        "mie_frequency_hz", "mie_q", "flags",
    ];
    folder.write_table("resonances.csv", &heads, |table| {
        rows.iter().try_for_each(|Row { resonance, trace, name, exact }| {
            table.numbers([
                resonance.frequency,
                resonance.q,
                least_q(resonance),
                resonance.relative_error,
                resonance.amplitude,
            ])?;
            table.text(match trace {
                Trace::ElectricMoment => "C m",
                Trace::MagneticMoment => "C m2",
                _ => "V/m",
            })?;
            table.text(name)?;
            table.text(exact.as_ref().map_or("", |exact| &exact.name))?;
            table.optional(exact.as_ref().map(|exact| [exact.frequency, exact.q]))?;
            table.text(&resonance.flags.to_string())?;
            Ok(table.end_row()?)
        })
    })
}
