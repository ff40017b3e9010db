//! A study's maps of the total fields, B1 and SAR.

use num_complex::Complex64;

use super::volume::{Values, write_arrays, write_image};
use super::{Results, colour};
use crate::error::Result;
use crate::formats::wording::{columns, percent, quantity};
use crate::grid::{Grid, axes};
use crate::job::{MapOutput, Shown};
use crate::report::cut::{AXES, Cut};
use crate::report::log::Log;
use crate::report::phasors::{part_heads, parts};
use crate::report::plot::{self, Chart, Curve, Key, Label, Strip, Stroke};
use crate::{FieldMap, phasor};

/// A quantity's values, its label, and the unit in its column's head.
fn describe(map: &FieldMap, shown: Shown) -> (Values<'_>, Label, &'static str) {
    let (values, name, unit, head) = match shown {
        Shown::Electric => (Values::Phasors(&map.electric), "|E|", "V/m", "v_per_m"),
        Shown::Magnetic => (Values::Phasors(&map.magnetic), "|H|", "A/m", "a_per_m"),
        Shown::B1Plus => (Values::Real(&map.b1_plus), "|B1+|", "T", "t"),
        Shown::B1Minus => (Values::Real(&map.b1_minus), "|B1−|", "T", "t"),
        Shown::Sar => (Values::Real(&map.sar), "SAR", "W/kg", "w_per_kg"),
        Shown::Sar1g => (Values::Real(&map.sar_1g), "SAR over 1 g", "W/kg", "w_per_kg"),
        Shown::Sar10g => (Values::Real(&map.sar_10g), "SAR over 10 g", "W/kg", "w_per_kg"),
    };
    (values, Label { name, unit }, head)
}

/// The quantities that a map holds.
fn held(map: &FieldMap) -> impl Iterator<Item = (&'static str, Shown)> {
    Shown::NAMED.into_iter().filter(|(_, shown)| !describe(map, *shown).0.is_empty())
}

/// The map for a source that is `factor` times as strong.
fn scaled(map: &FieldMap, factor: Complex64) -> FieldMap {
    let mut map = map.clone();
    map.electric.iter_mut().chain(&mut map.magnetic).for_each(|field| *field = phasor::scale(*field, factor));
    map.b1_plus.iter_mut().chain(&mut map.b1_minus).for_each(|value| *value *= factor.norm());
    let powers = [&mut map.source_power, &mut map.radiated_power, &mut map.absorbed_power];
    let powers = map.sar.iter_mut().chain(&mut map.sar_1g).chain(&mut map.sar_10g).chain(powers);
    powers.for_each(|value| *value *= factor.norm_sqr());
    map
}

/// Cells around the points of a line, plane or box.
fn cells(map: &FieldMap) -> Option<Grid> {
    let least =
        (0..3).filter(|a| map.counts[*a] > 1 && map.spacing[*a] > 0.0).map(|a| map.spacing[a]).reduce(f64::min)?;
    let voxel = map.spacing.map(|step| if step > 0.0 { step } else { least });
    Some(Grid { shape: map.counts, voxel, origin: axes(|a| map.points[0][a] - 0.5 * voxel[a]) })
}

fn table(all: &Results, stem: &str, map: &FieldMap) -> Result<()> {
    let mut heads = ["x_m", "y_m", "z_m"].map(String::from).to_vec();
    heads.extend(held(map).map(|(name, shown)| format!("{name}_{}", describe(map, shown).2)));
    heads.extend(
        [part_heads('e', "v_per_m"), part_heads('h', "a_per_m"), vec!["error".into(), "flags".into()]].concat(),
    );
    let (columns, flags): (Vec<_>, _) =
        (held(map).map(|(_, shown)| describe(map, shown).0).collect(), map.flags.to_string());
    all.folder.write_table(&format!("{stem}.csv"), &heads, |table| {
        for (index, point) in map.points.iter().enumerate() {
            table.numbers(point.iter().copied().chain(columns.iter().map(|values| values.magnitude(index))))?;
            table.numbers(parts(map.electric[index]).chain(parts(map.magnetic[index])).chain([map.error]))?;
            table.text(&flags)?;
            table.end_row()?;
        }
        Ok(())
    })
}

/// Ends the colours at the 99th centile where a few cells, as those beside a wire, would leave all others dark.
fn clip(strip: &mut Strip) {
    let cells = strip.panels.iter().flat_map(|panel| panel.cells.iter().flatten().copied());
    let mut values: Vec<f64> = cells.filter(|value| *value > 0.0 && value.is_finite()).collect();
    values.sort_by(f64::total_cmp);
    let (Some(&top), Some(&peak)) = (values.get(values.len() * 99 / 100), values.last()) else { return };
    for panel in strip.panels.iter_mut().filter(|_| peak > 2.0 * top) {
        panel.cells.iter_mut().flatten().for_each(|value| *value = value.min(top));
        panel.title += ", peak cut off";
    }
}

fn picture(all: &Results, heading: &str, map: &FieldMap, shown: &[Shown]) -> String {
    let long: Vec<_> = (0..3).filter(|a| map.counts[*a] > 1).collect();
    let described = shown.iter().map(|shown| describe(map, *shown)).filter(|(values, ..)| !values.is_empty());
    let grid = cells(map);
    let Some(grid) = grid.filter(|_| long.len() > 1) else {
        let along = long.first().copied().filter(|_| grid.is_some());
        let x = along.map_or(Label { name: "Point, counted from 0", unit: "" }, |a| Label { name: AXES[a], unit: "m" });
        let chart = |(values, y, _): (Values, Label, _)| {
            let point = |n: usize| [along.map_or(n as f64, |a| map.points[n][a]), values.magnitude(n)];
            let stroke = if along.is_none() && map.points.len() <= 100 { Stroke::Rings } else { Stroke::Solid };
            let curves = vec![Curve::new(y.name, 0, stroke, (0..map.points.len()).map(point).collect())];
            Chart { title: heading.into(), x, y, is_logarithmic: false, curves }
        };
        return plot::charts(&described.map(chart).collect::<Vec<_>>());
    };
    let normals = (0..3).filter(|a| long.len() == 3 || !long.contains(a));
    let cuts = normals.map(|normal| Cut::new(normal, grid.centre()[normal], grid.corners()));
    let cuts: Vec<_> = cuts.map(|cut| (cut, cut.outline(all.results.study.device(), 120))).collect();
    let strip = |(values, label, _): (Values, Label, _)| {
        let panels = cuts.iter().map(|(cut, outline)| values.panel(&grid, *cut, outline)).collect();
        let mut strip = Strip { panels, key: Key::Scale(label) };
        clip(&mut strip);
        strip
    };
    plot::sheet(heading, &described.map(strip).collect::<Vec<_>>())
}

fn summary(heading: &str, map: &FieldMap, shown: &[Shown]) -> String {
    let mut rows = Vec::new();
    for (values, label, _) in shown.iter().map(|shown| describe(map, *shown)).filter(|(values, ..)| !values.is_empty())
    {
        let finite = (0..map.points.len()).filter(|n| values.magnitude(*n).is_finite());
        if let Some(peak) = finite.max_by(|a, b| values.magnitude(*a).total_cmp(&values.magnitude(*b))) {
            // A coordinate of zero must not be shown as what rounding left.
            let tiny = 1e-6 * map.spacing.into_iter().fold(0.0, f64::max);
            let place = map.points[peak].map(|x| quantity(if x.abs() < tiny { 0.0 } else { x }, "m", 4)).join(", ");
            let value = quantity(values.magnitude(peak), label.unit, 4);
            rows.push(vec![format!("largest {}", label.name), value, format!("at {place}")]);
        }
    }
    let powers = [("source", map.source_power), ("radiated", map.radiated_power), ("absorbed", map.absorbed_power)];
    let known = powers.into_iter().filter(|(_, power)| power.is_finite());
    rows.extend(known.map(|(name, power)| vec![format!("{name} power"), quantity(power, "W", 4)]));
    let flags = if map.flags.any() { format!(" ({})", map.flags) } else { String::new() };
    format!("\n{heading}; its error is {}{flags}\n{}", percent(map.error), columns(&rows))
}

pub(super) fn write(all: &Results, log: &mut Log) -> Result<()> {
    for (number, map) in all.results.maps.iter().enumerate() {
        let output = all.presentation.maps.get(number).cloned().unwrap_or_else(|| MapOutput::new(number.to_string()));
        let (stem, map) = (format!("map_{}", output.name), &scaled(map, all.source(map.source).1));
        // B1 matters to those who gave densities, for MRI.
        let usual = held(map).take(if map.sar.is_empty() { 2 } else { usize::MAX }).map(|(_, shown)| shown);
        let shown = output.shown.unwrap_or_else(|| usual.collect());
        if shown.iter().any(|shown| describe(map, *shown).0.is_empty()) {
            log.warn(format_args!("the map “{}” has no SAR to show, since no material has a `density`", output.name));
        }
        let heading = format!("Map “{}” at {}", output.name, colour(all.presentation, map.frequency, 5));
        log.say(summary(&heading, map, &shown));
        if output.csv {
            table(all, &stem, map)?;
        }
        let quantities: Vec<_> = held(map).map(|(name, shown)| (name, describe(map, shown).0)).collect();
        if output.npy {
            write_arrays(all.folder, &stem, map.counts, &quantities)?;
        }
        if let Some(grid) = cells(map).filter(|_| output.vti) {
            write_image(all.folder, &stem, &grid, map.frequency, &quantities)?;
        }
        all.folder.write_text(&format!("{stem}.svg"), &picture(all, &heading, map, &shown))?;
    }
    Ok(())
}
