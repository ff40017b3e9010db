//! `[scattering]`: what follows from the running transforms of the current.

use crate::Complex64;

use super::{Log, Results};
use crate::Result;
use crate::formats::npy::Element;
use crate::formats::wording::{columns, quantity};
use crate::job::Wave;
use crate::machine::zeroed;
use crate::report::folder::numbered;
use crate::report::phasors::{part_heads, parts};
use crate::report::plot::{self, Chart, Curve, Label, Stroke};

const KINDS: [&str; 3] = ["extinction", "scattering", "absorption"];
const MOST_PRINTED: usize = 12;

struct Row {
    frequency: f64,
    /// In the order of [`KINDS`].
    found: [f64; 3],
    exact: Option<[f64; 3]>,
    flags: crate::Flags,
}

fn printed(rows: &[Row]) -> String {
    let mut lines = vec![["frequency"].into_iter().chain(KINDS).map(String::from).collect::<Vec<_>>()];
    if rows.iter().any(|row| row.exact.is_some()) {
        lines[0].extend(["Mie extinction", "off by"].map(String::from));
    }
    let stride = rows.len().div_ceil(MOST_PRINTED);
    for Row { frequency, found, exact, flags } in rows.iter().step_by(stride) {
        let mut line = vec![quantity(*frequency, "Hz", 5)];
        line.extend(found.map(|area| format!("{area:.3e}")));
        if let Some([exact, ..]) = exact {
            line.extend([format!("{exact:.3e}"), format!("{:+.2} %", 100.0 * (found[0] / exact - 1.0))]);
        }
        line.resize(lines[0].len(), String::new());
        line.push(flags.to_string());
        lines.push(line);
    }
    let some =
        if stride > 1 { format!(", at {} of the {} frequencies", lines.len() - 1, rows.len()) } else { "".into() };
    format!("\nCross sections in m2{some}\n{}", columns(&lines))
}

fn chart(rows: &[Row], in_wavelengths: bool) -> Chart {
    let ((x, place), mut curves) = (plot::spectral_axis(in_wavelengths), Vec::new());
    for (kind, name) in KINDS.into_iter().enumerate() {
        let found = rows.iter().map(|row| ([place(row.frequency), row.found[kind]], row.flags.any()));
        curves.extend(Curve::flagged(name, kind, found.collect()));
        let exact = rows.iter().filter_map(|row| Some([place(row.frequency), row.exact?[kind]]));
        curves.push(Curve::new(&format!("Mie {name}"), kind, Stroke::Rings, exact.collect()));
    }
    let y = Label { name: "Cross section", unit: "m²" };
    Chart { title: "Cross sections".into(), x, y, is_logarithmic: false, curves }
}

pub(super) fn cross_sections(Results { march, solver, folder }: &Results, log: &mut Log) -> Result<()> {
    let Some(asked) = march.scattering.as_ref().filter(|_| !march.waves.is_empty()) else { return Ok(()) };
    let mut rows = Vec::new();
    for (index, &frequency) in asked.frequencies.iter().enumerate() {
        let (found, flags) = solver.cross_sections(index)?;
        let exact = march.sphere.as_ref().and_then(|sphere| sphere.cross_sections(frequency));
        rows.push(Row { frequency, found: [found.extinction, found.scattering, found.absorption], exact, flags });
    }
    log.say(printed(&rows));
    let areas = ["", "mie_"].into_iter().flat_map(|source| KINDS.map(|kind| format!("{source}{kind}_m2")));
    let heads: Vec<String> = ["frequency_hz".into()].into_iter().chain(areas).chain(["flags".into()]).collect();
    folder.write_table("cross_sections.csv", &heads, |table| {
        rows.iter().try_for_each(|row| {
            table.numbers([row.frequency].into_iter().chain(row.found))?;
            table.optional(row.exact)?;
            table.text(&row.flags.to_string())?;
            Ok(table.end_row()?)
        })
    })?;
    folder.write_text("cross_sections.svg", &plot::charts(&[chart(&rows, march.in_wavelengths)]))
}

/// A direction in the frame of the Mie series, whose wave travels along z with its field along x.
fn in_frame_of(wave: &Wave, towards: [f64; 3]) -> [f64; 3] {
    let (x, z) = (wave.polarization, wave.direction);
    let y = std::array::from_fn(|a| z[(a + 1) % 3] * x[(a + 2) % 3] - z[(a + 2) % 3] * x[(a + 1) % 3]);
    [x, y, z].map(|axis| (0..3).map(|a| axis[a] * towards[a]).sum())
}

pub(super) fn far_field(Results { march, solver, folder }: &Results, _: &mut Log) -> Result<()> {
    let Some(asked) = march.scattering.as_ref().filter(|asked| !asked.angles.0.is_empty()) else { return Ok(()) };
    let directions = asked.angles.directions();
    let mut heads = ["frequency_hz", "theta_deg", "phi_deg", "rcs_m2", "mie_rcs_m2"].map(String::from).to_vec();
    heads.extend(part_heads('f', "v_s").into_iter().chain(["flags".into()]));
    folder.write_table("far_field.csv", &heads, |table| {
        for (index, &frequency) in asked.frequencies.iter().enumerate() {
            let (fields, flags) = solver.far_field(index, &directions)?;
            let (areas, _) = solver.radar_cross_section(index, &directions)?;
            let series = march.sphere.as_ref().and_then(|sphere| Some((sphere.series(frequency)?, sphere.area())));
            for (n, [theta, phi]) in asked.angles.degrees().enumerate() {
                table.numbers([frequency, theta, phi, areas[n]])?;
                table.optional(match (&series, &march.waves[..]) {
                    (Some((series, area)), [wave]) => Some([area * series.bistatic(in_frame_of(wave, directions[n]))?]),
                    _ => None,
                })?;
                table.numbers(parts(fields[n]))?;
                table.text(&flags.to_string())?;
                table.end_row()?;
            }
        }
        Ok(())
    })
}

/// The current's transforms, and the incident field's, by which they and the far field are normalised.
pub(super) fn current(Results { march, solver, folder }: &Results, _: &mut Log) -> Result<()> {
    let Some(asked) = &march.scattering else { return Ok(()) };
    let heads = [vec!["frequency_hz".into()], part_heads('e', "v_s_per_m"), vec!["flags".into()]].concat();
    folder.write_table("incident_spectrum.csv", &heads, |table| {
        asked.frequencies.iter().enumerate().try_for_each(|(index, frequency)| {
            let (field, flags) = solver.incident_spectrum(index)?;
            table.numbers([*frequency].into_iter().chain(parts(field)))?;
            table.text(&flags.to_string())?;
            Ok(table.end_row()?)
        })
    })?;
    if asked.current {
        let mut values = zeroed::<Complex64>(3 * march.scenario.grid.count())?;
        for index in 0..asked.frequencies.len() {
            solver.current_spectrum(index, &mut values)?;
            let name = format!("current_spectrum{}.npy", numbered(index as u64));
            folder.write_array(
                &name,
                march.scenario.grid.shape,
                Element::ComplexVector,
                bytemuck::cast_slice(&values),
            )?;
        }
    }
    Ok(())
}
