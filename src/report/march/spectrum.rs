//! `[spectrum]`: the frequency response at each probe.

use super::{Log, Results};
use crate::Result;
use crate::job::Spectrum;
use crate::report::norm;
use crate::report::plot::{self, Chart, Curve, Label};

pub(super) fn write(Results { march, solver, folder }: &Results, _: &mut Log) -> Result<()> {
    let Some(Spectrum { frequencies, tail }) = &march.spectrum else { return Ok(()) };
    let responses = (0..march.probes.len()).map(|probe| solver.response(probe, frequencies, *tail));
    let responses = responses.collect::<Result<Vec<_>>>()?;
    folder.write_table("spectrum.csv", &["frequency_hz", "h", "hx", "hy", "hz", "probe", "flags"], |table| {
        for (probe, responses) in march.probes.iter().zip(&responses) {
            for (frequency, response) in frequencies.iter().zip(responses) {
                table.numbers([*frequency, norm(&response.magnitude)].into_iter().chain(response.magnitude))?;
                table.text(&probe.name)?;
                table.text(&response.flags.to_string())?;
                table.end_row()?;
            }
        }
        Ok(())
    })?;

    let ((x, place), mut curves) = (plot::spectral_axis(march.in_wavelengths), Vec::new());
    for (colour, (probe, responses)) in march.probes.iter().zip(&responses).take(plot::COLOURS.len()).enumerate() {
        let points =
            frequencies.iter().zip(responses).map(|(f, at)| ([place(*f), norm(&at.magnitude)], at.flags.any()));
        curves.extend(Curve::flagged(&probe.name, colour, points.collect()));
    }
    let chart = Chart {
        title: "Frequency response".into(),
        x,
        y: Label { name: "|H| = |E| / |E incident|", unit: "" },
        is_logarithmic: true,
        curves,
    };
    folder.write_text("spectrum.svg", &plot::charts(&[chart]))
}
