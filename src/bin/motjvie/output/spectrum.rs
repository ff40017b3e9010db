//! `[spectrum]`: the frequency response at each probe.

use super::table::Table;
use super::{Report, Results, norm};
use crate::Result;
use crate::job::Spectrum;
use crate::plot::{self, Chart, Curve, Label};

pub fn write(Results { job, solver, folder }: &Results, _: &mut Report) -> Result<()> {
    let Some(Spectrum { frequencies, tail }) = &job.spectrum else { return Ok(()) };
    let responses = (0..job.probes.len()).map(|probe| solver.response(probe, frequencies, *tail));
    let responses = responses.collect::<motjvie::Result<Vec<_>>>()?;
    Table::write(folder, "spectrum.csv", &["frequency_hz", "h", "hx", "hy", "hz", "probe", "flags"], |table| {
        for (probe, responses) in job.probes.iter().zip(&responses) {
            for (frequency, response) in frequencies.iter().zip(responses) {
                table.numbers([*frequency, norm(&response.magnitude)].into_iter().chain(response.magnitude))?;
                table.text(&probe.name)?;
                table.flags(response.flags)?;
                table.end_row()?;
            }
        }
        Ok(())
    })?;

    let mut curves = Vec::new();
    for (colour, (probe, responses)) in job.probes.iter().zip(&responses).take(plot::COLOURS.len()).enumerate() {
        let points = frequencies.iter().zip(responses).map(|(f, at)| ([*f, norm(&at.magnitude)], at.flags.any()));
        curves.extend(Curve::flagged(&probe.name, colour, points.collect()));
    }
    let chart = Chart {
        title: "Frequency response".into(),
        x: Label { name: "Frequency", unit: "Hz" },
        y: Label { name: "|H| = |E| / |E incident|", unit: "" },
        is_logarithmic: true,
        curves,
    };
    folder.write_text("spectrum.svg", &plot::charts(&[chart]))
}
