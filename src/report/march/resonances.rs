//! `[resonances]`: the fitted frequencies and quality factors, beside Mie's for a lossless sphere.

use crate::Trace;
use crate::analysis::{MieMode, Resonance};

use super::{Log, Results};
use crate::Result;
use crate::formats::wording::{columns, quantity, rounded};
use crate::job::sphere::{DipoleMode, Sphere};

const MOST_PRINTED: usize = 30;
/// A resonance under this share of its trace's strongest is not printed: it is mostly what the grid lets leak in.
const FAINT: f64 = 1e-6;

struct Row<'a> {
    resonance: Resonance,
    trace: Trace,
    name: &'a str,
    exact: Option<DipoleMode>,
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

/// Gives each exact dipole mode to the strongest of its moment's resonances that lie nearer to it than to another.
fn pair_with_mie(rows: &mut [Row], sphere: &Sphere) {
    let top = rows.iter().map(|row| row.resonance.frequency).fold(0.0, f64::max);
    for (trace, family) in [(Trace::MagneticMoment, MieMode::Magnetic), (Trace::ElectricMoment, MieMode::Electric)] {
        let modes = sphere.dipole_modes(family, top);
        let frequencies: Vec<f64> = modes.iter().map(|mode| mode.frequency).collect();
        for mode in modes {
            let is_near = |found: f64| {
                let distance = (found - mode.frequency).abs();
                distance < 0.5 * mode.frequency && frequencies.iter().all(|other| distance <= (found - other).abs())
            };
            let near = rows.iter_mut().filter(|row| row.trace == trace && is_near(row.resonance.frequency));
            if let Some(row) = near.max_by(|a, b| a.resonance.amplitude.total_cmp(&b.resonance.amplitude)) {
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
        pair_with_mie(&mut rows, sphere);
    }
    let rows = merged(rows);
    log.say(if rows.is_empty() { "\nNo resonance was found.".into() } else { printed(&rows) });

    #[rustfmt::skip]
    let heads = [
        "frequency_hz", "q", "q_at_least", "relative_error", "amplitude", "amplitude_unit", "trace", "mie_mode",
        "mie_frequency_hz", "mie_q",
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
            Ok(table.end_row()?)
        })
    })
}
