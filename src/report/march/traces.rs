//! The recorded vectors against time.

use crate::Trace;

use super::{Log, Results};
use crate::Result;
use crate::report::plot::{self, Chart, Curve, Label, Stroke};

const MOST_PLOTTED_PROBES: usize = 4;

pub(super) fn write(Results { march, solver, folder }: &Results, _: &mut Log) -> Result<()> {
    let mut columns = vec![(Trace::Incident, "incident_e".to_owned(), "v_per_m")];
    for (number, probe) in march.probes.iter().enumerate() {
        columns.push((Trace::Field(number), format!("{}_e", probe.name), "v_per_m"));
        columns.extend(probe.is_inside.then(|| (Trace::Current(number), format!("{}_j", probe.name), "c_per_m2")));
    }
    columns.push((Trace::ElectricMoment, "electric_moment_".into(), "c_m"));
    columns.push((Trace::MagneticMoment, "magnetic_moment_".into(), "c_m2"));
    let mut heads = vec!["step".to_owned(), "time_s".to_owned()];
    heads.extend(columns.iter().flat_map(|(_, stem, unit)| ["x", "y", "z"].map(|axis| format!("{stem}{axis}_{unit}"))));

    let time = |index: usize| (index + 1) as f64 * solver.time_step();
    folder.write_table("traces.csv", &heads, |table| {
        let traces = columns.iter().map(|(trace, ..)| solver.trace(*trace)).collect::<Result<Vec<_>>>()?;
        (0..solver.steps_taken() as usize).try_for_each(|index| {
            table.integers([index as i64 + 1])?;
            table.numbers([time(index)].into_iter().chain(traces.iter().flat_map(|trace| trace[index])))?;
            Ok(table.end_row()?)
        })
    })?;

    let field = Label { name: "E", unit: "V/m" };
    let mut panels = vec![(Trace::Incident, "Incident field".to_owned(), field)];
    for (number, probe) in march.probes.iter().enumerate().take(MOST_PLOTTED_PROBES) {
        let kind = if probe.is_inside { "Field" } else { "Scattered field" };
        panels.push((Trace::Field(number), format!("{kind} at the probe “{}”", probe.name), field));
    }
    if march.probes.is_empty() {
        panels.push((Trace::ElectricMoment, "Electric moment".into(), Label { name: "∫ J dV", unit: "C·m" }));
        panels.push((Trace::MagneticMoment, "Magnetic moment".into(), Label { name: "½ ∫ r × J dV", unit: "C·m²" }));
    }
    let chart = |(trace, title, y)| -> Result<Chart> {
        let samples = solver.trace(trace)?;
        let curve = |(axis, name): (usize, &str)| {
            let points = samples.iter().enumerate().map(|(index, sample)| [time(index), sample[axis]]);
            Curve::new(name, axis, Stroke::Solid, points.collect())
        };
        let curves = ["x", "y", "z"].into_iter().enumerate().map(curve).collect();
        Ok(Chart { title, x: Label { name: "Time", unit: "s" }, y, is_logarithmic: false, curves })
    };
    folder.write_text("traces.svg", &plot::charts(&panels.into_iter().map(chart).collect::<Result<Vec<_>>>()?))
}
