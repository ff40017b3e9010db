//! Spectra at no voxel size. Each grid's lines are first moved to where the poles converge, since values on the flank
//! of a moving line follow no power of the voxel size.

use std::sync::Arc;

use num_complex::Complex64;

use super::aims::{SHARP, Survey, across_line, material_lines};
use super::extrapolate::{Extrapolation, FIELD, combine};
use super::modes::{Track, limits};
use super::solve::{Model, Response, Task};
use super::{Spectrum, SpectrumRow, Study};
use crate::Result;
use crate::excitation::{Source, harmonic::impedance};
use crate::fields::Currents;
use crate::flags::StudyFlags;
use crate::grid::evenly;

/// The last grids, with their lines in one place.
pub(super) struct Aligned<'a> {
    pub study: &'a Study,
    pub survey: &'a Survey,
    pub models: &'a [Arc<Model>],
    tracks: &'a [Track],
    /// For each grid and root, in Hz.
    shifts: Vec<Vec<Complex64>>,
    pub rule: Extrapolation,
}

/// The Q above which a line stays out of the mean error, where the study chose the frequencies.
const VERY_SHARP: f64 = 100.0;

/// What is extrapolated: two cross sections or three powers, four multipoles, and the parts of the far fields.
const MULTIPOLES: usize = 3;
const FAR_FIELDS: usize = 7;

impl<'a> Aligned<'a> {
    pub(super) fn new(study: &'a Study, survey: &'a Survey, models: &'a [Arc<Model>], tracks: &'a [Track]) -> Self {
        let sharp: Vec<&Track> =
            tracks.iter().filter(|track| track.q > SHARP && track.history.len() == models.len()).collect();
        let shifts = |(age, model): (usize, &Arc<Model>)| {
            let limits = limits(model, age, &sharp).into_iter().zip(&model.roots);
            limits.map(|(limit, root)| limit.map_or(Complex64::ZERO, |limit| model.shift_to(root, limit))).collect()
        };
        Self {
            shifts: (0..models.len()).rev().zip(models).map(shifts).collect(),
            rule: Extrapolation::new(models, &survey.outline, &FIELD, None),
            study,
            survey,
            models,
            tracks,
        }
    }

    /// The response on each grid, and then on the finest with its lines moved by their errors in several ways.
    pub(super) fn responses(&self, source: &Source, frequency: f64) -> Result<Vec<(&'a Model, Response)>> {
        let mut responses = Vec::new();
        for (number, (model, shifts)) in self.models.iter().zip(&self.shifts).enumerate() {
            let mut variants = vec![shifts.clone()];
            if number + 1 == self.models.len() && self.tracks.iter().any(|track| track.q > SHARP) {
                let error = |track: &Track| track.frequency * track.frequency_error;
                let moves: [&dyn Fn(&Track) -> Complex64; 4] = [
                    &|track| error(track).into(),
                    &|track| (-error(track)).into(),
                    // A line that is narrower than its error may lie on this very frequency.
                    &|track| (frequency - track.frequency).clamp(-error(track), error(track)).into(),
                    &|track| Complex64::new(0.0, track.pole().im * track.q_error),
                ];
                let moved = |by: &dyn Fn(&Track) -> Complex64| {
                    self.tracks
                        .iter()
                        .zip(shifts)
                        .map(|(track, shift)| shift + by(track) * f64::from(track.q > SHARP))
                        .collect()
                };
                variants.extend(moves.map(moved));
            }
            responses
                .extend(model.respond(source, frequency, &variants)?.into_iter().map(|response| (&**model, response)));
        }
        Ok(responses)
    }

    /// The error that the lines' own errors add, given how far each moved response lies from the finest grid's.
    pub(super) fn line_error(&self, count: usize, distance: impl Fn(usize) -> f64) -> f64 {
        let moved: Vec<f64> = (self.models.len()..count).map(distance).collect();
        moved.split_last().map_or(0.0, |(width, places)| width.hypot(places.iter().copied().fold(0.0, f64::max)))
    }

    fn values(
        &self,
        source: &Source,
        frequency: f64,
        model: &Model,
        response: &Response,
        is_whole: bool,
    ) -> Result<Vec<f64>> {
        let (study, [scattering, absorption]) = (self.study, response.areas);
        let mut values = vec![scattering + absorption, scattering, absorption, f64::NAN, f64::NAN, f64::NAN, f64::NAN];
        if source.is_local() || (is_whole && (study.multipoles || !study.directions.is_empty())) {
            let polarisation = model.polarisation(response);
            let currents = Currents::new(&study.device, &model.network, frequency.into(), &polarisation)?;
            if source.is_local() {
                let powers = currents.powers(&model.incident_field(source, frequency), &response.drive);
                values[..MULTIPOLES].copy_from_slice(&[powers.source, powers.radiated, powers.absorbed]);
            } else if study.multipoles {
                let powers = currents.radiation(self.survey.outline.centre(), 2).multipoles;
                let areas = powers.as_flattened().iter().map(|power| 2.0 * impedance(study.device.background) * power);
                values[MULTIPOLES..].iter_mut().zip(areas).for_each(|(value, area)| *value = area);
            }
            let far = currents.far_fields(if is_whole { &study.directions } else { &[] });
            values.extend(far.as_flattened().iter().flat_map(|part| [part.re, part.im]));
        }
        Ok(values)
    }

    /// Without `is_whole` it has only what decides the refinement.
    fn row(&self, source: &Source, frequency: f64, is_whole: bool) -> Result<SpectrumRow> {
        let values = |(model, response): &(&Model, Response)| self.values(source, frequency, model, response, is_whole);
        let all: Vec<Vec<f64>> = self.responses(source, frequency)?.iter().map(values).collect::<Result<_>>()?;
        let finest = &all[self.models.len() - 1];
        let estimate = |weights: &[f64], index: usize| {
            combine(weights, &all.iter().map(|values| values[index]).collect::<Vec<_>>())
        };
        let best: Vec<f64> = (0..finest.len()).map(|index| estimate(&self.rule.best, index)).collect();
        // Of the length of the vector of these values.
        let error = |part: std::ops::Range<usize>, size: f64| {
            let length = |of: &dyn Fn(usize) -> f64| part.clone().map(|index| of(index).powi(2)).sum::<f64>().sqrt();
            self.rule.error_by(size, |weights| length(&|index| estimate(weights, index) - best[index]))
                + self.line_error(all.len(), |moved| length(&|index| all[moved][index] - finest[index]))
        };
        // No power is negative, and where extrapolation says so it has failed.
        let power = |index: usize| if best[index] < 0.0 { finest[index].max(0.0) } else { best[index] };
        let total = if source.is_local() { power(0) } else { power(1) + power(2) };
        let errors =
            (0..MULTIPOLES).map(|index| error(index..index + 1, power(index)) + (power(index) - best[index]).abs());
        let far = best[FAR_FIELDS..].as_chunks::<6>().0.iter().zip((FAR_FIELDS..).step_by(6)).map(|(parts, start)| {
            let size = parts.iter().map(|part| part * part).sum::<f64>().sqrt();
            let relative = error(start..start + 6, 0.5 * size) / size.max(f64::MIN_POSITIVE);
            (
                crate::grid::axes(|a| Complex64::new(parts[2 * a], parts[2 * a + 1])),
                (relative * (2.0 + relative)).min(1e9),
            )
        });
        let (far_field, far_field_error) = far.unzip();
        let [areas, powers] = [false, true]
            .map(|is_local| if is_local == source.is_local() { [total, power(1), power(2)] } else { [f64::NAN; 3] });
        Ok(SpectrumRow {
            frequency,
            extinction: areas[0],
            scattering: areas[1],
            absorption: areas[2],
            source_power: powers[0],
            radiated_power: powers[1],
            absorbed_power: powers[2],
            purcell_factor: if source.is_local() {
                total / self.models[0].incident_field(source, frequency).free_power()
            } else {
                f64::NAN
            },
            multipoles: std::array::from_fn(|index| power(MULTIPOLES + index)),
            far_field,
            far_field_error,
            error: errors.fold(0.0, f64::max) / total.max(f64::MIN_POSITIVE),
            flags: StudyFlags::default(),
        })
    }

    /// The frequencies that were asked for, or enough to draw every line.
    fn frequencies(&self) -> Vec<f64> {
        let (band, mut frequencies) = (self.study.band, self.study.frequencies.clone());
        if frequencies.is_empty() {
            let step = (band[1] - band[0]) / 200.0;
            let mut narrow: Vec<&Track> = self.tracks.iter().filter(|track| -track.pole().im < 3.0 * step).collect();
            narrow.sort_by(|a, b| a.frequency.total_cmp(&b.frequency));
            narrow.dedup_by(|a, b| (a.pole() - b.pole()).norm() < -0.3 * b.pole().im);
            let lines = narrow.iter().flat_map(|track| across_line(track.frequency, -track.pole().im));
            frequencies.extend(evenly(band, 201).chain(lines).chain(material_lines(&self.study.device, band)));
            frequencies.retain(|frequency| (band[0]..=band[1]).contains(frequency));
            frequencies.sort_by(f64::total_cmp);
            frequencies.dedup();
        }
        frequencies
    }

    pub(super) fn spectra(&self, is_whole: bool, task: &Task) -> Result<Vec<Spectrum>> {
        let frequencies = self.frequencies();
        // No affordable grid places a very sharp line within a small part of its width.
        let is_on = |frequency: f64, track: &Track| {
            track.q > VERY_SHARP
                && (frequency / track.frequency - 1.0).abs()
                    < 5.0 / track.q + 3.0 * track.frequency_error.min(self.study.accuracy)
        };
        let is_counted = |frequency: &f64| !self.tracks.iter().any(|track| is_on(*frequency, track));
        let skips_lines = frequencies.iter().filter(|frequency| is_counted(frequency)).count() > 20;
        let weight = |index: usize| match self.survey.aims.is_dense {
            true if skips_lines && !is_counted(&frequencies[index]) => 0.0,
            true => frequencies[(index + 1).min(frequencies.len() - 1)] - frequencies[index.saturating_sub(1)],
            false => 1.0,
        };
        let spectrum = |(number, source): (usize, &Source)| {
            let row = |frequency: &f64| task.proceed().and_then(|()| self.row(source, *frequency, is_whole));
            let rows: Vec<_> = task.workers.map(frequencies.iter(), row).into_iter().collect::<Result<_>>()?;
            let sizes = rows
                .iter()
                .enumerate()
                .map(|(index, row)| (weight(index) * row.extinction.max(row.source_power), row.error));
            let (errors, total) =
                sizes.fold((0.0, f64::MIN_POSITIVE), |sum, (size, error)| (sum.0 + size * error, sum.1 + size));
            Ok(Spectrum { source: number, rows, mean_error: errors / total })
        };
        self.study.sources.iter().enumerate().filter(|_| self.study.wants_spectra()).map(spectrum).collect()
    }
}
