//! A study's cross sections, powers and far fields.

use std::f64::consts::PI;

use super::{Results, colour};
use crate::error::Result;
use crate::formats::wording::{columns, percent, rounded};
use crate::job::Angles;
use crate::job::sphere::Sphere;
use crate::report::log::Log;
use crate::report::phasors::{part_heads, parts};
use crate::report::plot::{self, Chart, Curve, Label, Stroke};
use crate::{C0, Source, Spectrum, SpectrumRow, phasor};

const MOST_PRINTED: usize = 12;
/// Of the sources, in the report and in a plot.
const MOST_SHOWN: usize = 8;
const AREAS: [&str; 3] = ["extinction", "scattering", "absorption"];
const POWERS: [&str; 3] = ["source", "radiated", "absorbed"];
const MULTIPOLES: [&str; 4] = ["electric dipole", "magnetic dipole", "electric quadrupole", "magnetic quadrupole"];

fn areas(row: &SpectrumRow) -> [f64; 3] {
    [row.extinction, row.scattering, row.absorption]
}

fn watts(row: &SpectrumRow) -> [f64; 3] {
    [row.source_power, row.radiated_power, row.absorbed_power]
}

impl Results<'_> {
    /// The spectra of dipoles and loops, or else those of waves.
    fn spectra(&self, is_local: bool) -> Vec<&Spectrum> {
        let sources = &self.results.study.sources;
        self.results.spectra.iter().filter(|spectrum| sources[spectrum.source].is_local() == is_local).collect()
    }

    /// Names the source, unless it is the only one.
    fn title(&self, what: &str, spectrum: &Spectrum) -> String {
        if self.results.spectra.len() > 1 {
            format!("{what} for “{}”", self.source(spectrum.source).0)
        } else {
            what.into()
        }
    }

    fn printed(
        &self,
        what: &str,
        spectrum: &Spectrum,
        heads: &[&str],
        values: impl Fn(&SpectrumRow) -> Vec<f64>,
    ) -> String {
        let mut rows: Vec<Vec<_>> =
            vec![[&[self.colour_head()], heads, &["error"]].concat().into_iter().map(String::from).collect()];
        for row in spectrum.rows.iter().step_by(spectrum.rows.len().div_ceil(MOST_PRINTED).max(1)) {
            let cells = [colour(self.presentation, row.frequency, 5)].into_iter();
            let cells = cells.chain(values(row).into_iter().map(|value| rounded(value, 4)));
            rows.push(cells.chain([percent(row.error), row.flags.to_string()]).collect());
        }
        let (shown, count) = (rows.len() - 1, spectrum.rows.len());
        let some = if shown < count { format!(", at {shown} of the {count} frequencies") } else { String::new() };
        let (title, error) = (self.title(what, spectrum), percent(spectrum.mean_error));
        format!("\n{title}{some}; the mean error is {error}\n{}", columns(&rows))
    }

    /// `at` gives a row's value for each name, and the value that its error is relative to.
    fn chart(
        &self,
        what: &str,
        spectrum: &Spectrum,
        y: Label,
        names: &[&str],
        at: impl Fn(&SpectrumRow, usize) -> [f64; 2],
    ) -> Chart {
        let (x, place) = plot::spectral_axis(self.presentation.in_wavelengths);
        let mut curves = Vec::new();
        for (index, name) in names.iter().enumerate() {
            let points = || spectrum.rows.iter().map(|row| (place(row.frequency), at(row, index), row));
            // A curve that is zero throughout, as the absorption of a lossless body, has no error to show.
            if points().any(|(_, [value, _], _)| value != 0.0) {
                let spread = points().map(|(x, [value, scale], row)| [x, value, (row.error * scale).abs()]);
                curves.push(Curve::band(index, spread.collect()));
            }
            let flagged = points().map(|(x, [value, _], row)| ([x, value], row.flags.any()));
            curves.extend(Curve::flagged(name, index, flagged.collect()));
        }
        Chart {
            title: self.title(what, spectrum) + ", with the stated errors as bands",
            x,
            y,
            is_logarithmic: false,
            curves,
        }
    }

    /// Mie's cross sections, for a plane wave on one sphere.
    fn exact(&self, sphere: Option<&Sphere>, spectrum: &Spectrum, row: &SpectrumRow) -> Option<[f64; 3]> {
        let is_plane = matches!(self.results.study.sources[spectrum.source], Source::PlaneWave { .. });
        sphere.filter(|_| is_plane)?.cross_sections(row.frequency)
    }
}

pub(super) fn cross_sections(all: &Results, log: &mut Log) -> Result<()> {
    let (spectra, study) = (all.spectra(false), &all.results.study);
    if spectra.is_empty() {
        return Ok(());
    }
    let sphere = Sphere::of(study.device());
    let mut heads = vec!["frequency_hz", "extinction_m2", "scattering_m2", "absorption_m2"];
    heads.extend(["mie_extinction_m2", "mie_scattering_m2", "mie_absorption_m2", "flags", "error"]);
    heads.extend(["ed_m2", "md_m2", "eq_m2", "mq_m2"].iter().filter(|_| study.multipoles));
    heads.extend(["wavelength_m", "excitation"]);
    all.folder.write_table("cross_sections.csv", &heads, |table| {
        for (spectrum, row) in spectra.iter().flat_map(|spectrum| spectrum.rows.iter().map(move |row| (spectrum, row)))
        {
            table.numbers([row.frequency].into_iter().chain(areas(row)))?;
            table.optional(all.exact(sphere.as_ref(), spectrum, row))?;
            table.text(&row.flags.to_string())?;
            let multipoles = row.multipoles.into_iter().filter(|_| study.multipoles);
            table.numbers([row.error].into_iter().chain(multipoles).chain([C0 / row.frequency]))?;
            table.text(&all.source(spectrum.source).0)?;
            table.end_row()?;
        }
        Ok(())
    })?;

    let (y, mut charts) = (Label { name: "Cross section", unit: "m²" }, Vec::new());
    for spectrum in spectra.into_iter().take(MOST_SHOWN) {
        log.say(all.printed("Cross sections in m2", spectrum, &AREAS, |row| areas(row).into()));
        let mut chart =
            all.chart("Cross sections", spectrum, y, &AREAS, |row, kind| [areas(row)[kind], row.extinction]);
        let place = plot::spectral_axis(all.presentation.in_wavelengths).1;
        let exact = |row: &SpectrumRow| Some([place(row.frequency), all.exact(sphere.as_ref(), spectrum, row)?[0]]);
        chart.curves.push(Curve::new(
            "Mie extinction",
            0,
            Stroke::Rings,
            spectrum.rows.iter().filter_map(exact).collect(),
        ));
        charts.push(chart);
        if study.multipoles {
            let at = |row: &SpectrumRow, kind: usize| [row.multipoles[kind], row.extinction];
            charts.push(all.chart("Scattering by multipole", spectrum, y, &MULTIPOLES, at));
        }
    }
    all.folder.write_text("cross_sections.svg", &plot::charts(&charts))
}

pub(super) fn powers(all: &Results, log: &mut Log) -> Result<()> {
    let spectra = all.spectra(true);
    if spectra.is_empty() {
        return Ok(());
    }
    #[rustfmt::skip]
    let heads = [
        "frequency_hz", "source_power_w", "radiated_power_w", "absorbed_power_w", "purcell_factor", "error",
        "wavelength_m", "flags", "excitation",
    ];
    all.folder.write_table("powers.csv", &heads, |table| {
        for (spectrum, row) in spectra.iter().flat_map(|spectrum| spectrum.rows.iter().map(move |row| (spectrum, row)))
        {
            table.numbers([row.frequency].into_iter().chain(watts(row)))?;
            table.numbers([row.purcell_factor, row.error, C0 / row.frequency])?;
            table.text(&row.flags.to_string())?;
            table.text(&all.source(spectrum.source).0)?;
            table.end_row()?;
        }
        Ok(())
    })?;

    let mut charts = Vec::new();
    for spectrum in spectra.into_iter().take(MOST_SHOWN) {
        let heads = [&POWERS[..], &["Purcell factor"]].concat();
        log.say(all.printed("Powers in W", spectrum, &heads, |row| [&watts(row)[..], &[row.purcell_factor]].concat()));
        let (power, ratio) = (Label { name: "Power", unit: "W" }, Label { name: "Purcell factor", unit: "" });
        charts.push(all.chart("Powers", spectrum, power, &POWERS, |row, kind| [watts(row)[kind], row.source_power]));
        charts
            .push(all.chart("Purcell factor", spectrum, ratio, &["Purcell factor"], |row, _| [row.purcell_factor; 2]));
    }
    all.folder.write_text("powers.svg", &plot::charts(&charts))
}

pub(super) fn far_field(all: &Results, _: &mut Log) -> Result<()> {
    let study = &all.results.study;
    if study.directions.is_empty() || all.results.spectra.is_empty() {
        return Ok(());
    }
    let given = &all.presentation.angles;
    let angles = if given.0.len() == study.directions.len() { given.clone() } else { Angles::of(&study.directions) };
    let mut heads = ["frequency_hz", "theta_deg", "phi_deg", "rcs_m2"].map(String::from).to_vec();
    heads.extend(part_heads('f', "v").into_iter().chain(["error", "flags", "excitation"].map(String::from)));
    all.folder.write_table("far_field.csv", &heads, |table| {
        for spectrum in &all.results.spectra {
            let ((name, factor), is_wave) = (all.source(spectrum.source), !study.sources[spectrum.source].is_local());
            for row in &spectrum.rows {
                for ((degrees, field), error) in angles.degrees().zip(&row.far_field).zip(&row.far_field_error) {
                    table.numbers([row.frequency].into_iter().chain(degrees))?;
                    table.optional(is_wave.then(|| [4.0 * PI * phasor::norm_sqr(*field)]))?;
                    table.numbers(parts(phasor::scale(*field, factor)).chain([*error]))?;
                    table.text(&row.flags.to_string())?;
                    table.text(&name)?;
                    table.end_row()?;
                }
            }
        }
        Ok(())
    })
}
