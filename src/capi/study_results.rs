//! A study's results, as datasets. docs/c-api.md lists their entries.

use std::ffi::c_char;

use super::boundary::*;
use super::constants::*;
use super::dataset::{Dataset, motjvie_dataset};
use super::job::start_of;
use super::solver::deliver_warning;
use crate::{FieldMap, Mode, Pattern, Result, Spectrum, StudyFlags, StudyGrid, StudyPlan, StudyResults};

/// What a study found. It outlives the study.
pub struct motjvie_study_results;

impl Handle for motjvie_study_results {
    type Value = StudyResults;
    const NAME: &str = "results";
}

fn bits(flags: StudyFlags) -> f64 {
    let StudyFlags { inaccurate, uncertain_error, stopped } = flags;
    let bit = |is_set, bit| if is_set { f64::from(bit) } else { 0.0 };
    bit(inaccurate, MOTJVIE_STUDY_FLAG_INACCURATE)
        + bit(uncertain_error, MOTJVIE_STUDY_FLAG_UNCERTAIN_ERROR)
        + bit(stopped, MOTJVIE_STUDY_FLAG_STOPPED)
}

/// Adds a column for each of these fields of the rows, under the field's own name.
macro_rules! columns {
    ($data:ident, $rows:expr, $($field:ident)*) => { $($data.column(stringify!($field), $rows, |row| [row.$field]);)* };
}

fn add_flags(data: &mut Dataset, flags: StudyFlags) {
    data.number("flags", bits(flags));
    data.text("flag_names", flags.to_string());
}

fn add_row_flags<T>(data: &mut Dataset, rows: &[T], flags: impl Fn(&T) -> StudyFlags) {
    data.column("flags", rows, |row| [bits(flags(row))]);
    data.texts("flag_names", rows.iter().map(flags));
}

fn grid_data(grids: &[StudyGrid], seconds: f64, notes: &[String]) -> Dataset {
    let mut data = Dataset::default();
    data.number("seconds", seconds);
    data.texts("notes", notes);
    data.column("grid_shape", grids, |grid| grid.shape.map(|n| n as f64));
    data.column("grid_voxel_size", grids, |grid| [grid.voxel_size]);
    data.column("grid_origin", grids, |grid| grid.origin);
    data.column("grid_unknowns", grids, |grid| [grid.unknowns as f64]);
    data.column("grid_seconds", grids, |grid| [grid.seconds]);
    data.column("grid_bytes", grids, |grid| [grid.bytes as f64]);
    data
}

pub(super) fn plan_data(plan: &StudyPlan) -> Dataset {
    let (mut data, march) = (grid_data(&plan.grids, plan.seconds, &plan.notes), &plan.march);
    data.number("bytes", plan.bytes as f64);
    data.column("march_shape", &march.grid.shape, |n| [*n as f64]);
    data.column("march_origin", &march.grid.origin, |x| [*x]);
    data.number("march_voxel_size", march.grid.voxel_size);
    data.number("march_time_step", march.time_step);
    data.number("march_tolerance", march.tolerance);
    data.number("march_steps", march.steps as f64);
    data.number("march_width", march.width);
    data.number("march_delay", march.delay);
    data.number("march_carrier", march.carrier);
    data
}

/// Each mode's list of `N` numbers an item, filled up with zeros to the length of the longest.
fn add_padded<const N: usize>(data: &mut Dataset, name: &'static str, lists: Vec<Vec<[f64; N]>>) -> Result<()> {
    let (most, count) = (lists.iter().map(Vec::len).max().unwrap_or(0), lists.len());
    let padded = lists.into_iter().flat_map(|list| list.into_iter().chain(std::iter::repeat([0.0; N])).take(most));
    data.reals(name, &[N, most, count], &padded.flatten().collect::<Vec<_>>())
}

fn resonance_data(modes: &[Mode]) -> Result<Dataset> {
    let mut data = Dataset::default();
    columns!(data, modes, frequency q frequency_error q_error q_radiation q_absorption);
    data.column("multiplicity", modes, |mode| [mode.multiplicity as f64]);
    data.texts("character", modes.iter().map(Mode::character));
    add_padded(&mut data, "multipoles", modes.iter().map(|mode| mode.multipoles.clone()).collect())?;
    let parities = |mode: &Mode| mode.parities.iter().map(|parity| parity.map(f64::from)).collect();
    add_padded(&mut data, "parities", modes.iter().map(parities).collect())?;
    add_row_flags(&mut data, modes, |mode| mode.flags);
    Ok(data)
}

fn spectrum_data(spectrum: &Spectrum) -> Result<Dataset> {
    let (mut data, rows) = (Dataset::default(), &spectrum.rows[..]);
    columns!(data, rows, frequency extinction scattering absorption);
    columns!(data, rows, source_power radiated_power absorbed_power purcell_factor error);
    data.number("mean_error", spectrum.mean_error);
    data.column("multipoles", rows, |row| row.multipoles);
    let extents = [rows.first().map_or(0, |row| row.far_field.len()), rows.len()];
    data.phasors("far_field", &extents, &rows.iter().flat_map(|row| &row.far_field).copied().collect::<Vec<_>>())?;
    let errors: Vec<_> = rows.iter().flat_map(|row| &row.far_field_error).copied().collect();
    data.reals("far_field_error", &extents, &errors)?;
    add_row_flags(&mut data, rows, |row| row.flags);
    Ok(data)
}

fn map_data(map: &FieldMap) -> Result<Dataset> {
    let mut data = Dataset::default();
    let extents = if map.spacing == [0.0; 3] { &[map.points.len()][..] } else { &map.counts };
    data.number("frequency", map.frequency);
    data.reals("points", &[&[3], extents].concat(), map.points.as_flattened())?;
    data.column("spacing", &map.spacing, |step| [*step]);
    data.phasors("electric", extents, &map.electric)?;
    data.phasors("magnetic", extents, &map.magnetic)?;
    let sars = [("sar", &map.sar), ("sar_1g", &map.sar_1g), ("sar_10g", &map.sar_10g)];
    for (name, values) in [("b1_plus", &map.b1_plus), ("b1_minus", &map.b1_minus)].into_iter().chain(sars) {
        data.reals(name, if values.is_empty() { &[0] } else { extents }, values)?;
    }
    data.number("source_power", map.source_power);
    data.number("radiated_power", map.radiated_power);
    data.number("absorbed_power", map.absorbed_power);
    data.number("error", map.error);
    add_flags(&mut data, map.flags);
    Ok(data)
}

fn pattern_data(pattern: &Pattern) -> Result<Dataset> {
    let mut data = Dataset::default();
    data.number("voxel_size", pattern.voxel_size);
    data.column("origin", &pattern.origin, |x| [*x]);
    data.phasors("electric", &pattern.shape, &pattern.electric)?;
    data.phasors("magnetic", &pattern.shape, &pattern.magnetic)?;
    data.reals("fill", &pattern.shape, &pattern.fill)?;
    data.number("mode_volume", pattern.mode_volume);
    Ok(data)
}

/// NULL is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_study_results_destroy(results: *mut motjvie_study_results) {
    destroy(results)
}

/// The study's `flags`, its `seconds`, the `notes` that explain its choices, the grids that finished, and the
/// `spectrum_count` and `map_count`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_study_results_get_summary(
    results: *const motjvie_study_results,
    out: *mut *mut motjvie_dataset,
) -> motjvie_status {
    create(out, || {
        borrow(results, |results| {
            let mut data = grid_data(&results.grids, results.seconds, &results.notes);
            data.number("spectrum_count", results.spectra.len() as f64);
            data.number("map_count", results.maps.len() as f64);
            add_flags(&mut data, results.flags);
            Ok(data)
        })
    })
}

/// The resonances by rising `frequency`, with their `q`, `frequency_error`, `q_error`, `multiplicity`, `character` and
/// `flags`, among other entries.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_study_results_get_resonances(
    results: *const motjvie_study_results,
    out: *mut *mut motjvie_dataset,
) -> motjvie_status {
    create(out, || borrow(results, |results| resonance_data(&results.resonances)))
}

/// The `electric` and `magnetic` field of one member of a resonance, with the body's `fill` and the `mode_volume`. A
/// resonance has as many members as its multiplicity.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_study_results_get_pattern(
    results: *const motjvie_study_results,
    resonance: i32,
    member: i32,
    out: *mut *mut motjvie_dataset,
) -> motjvie_status {
    create(out, || {
        borrow(results, |results| {
            pattern_data(&results.pattern(natural("resonance", resonance)?, natural("member", member)?)?)
        })
    })
}

/// That pattern's `far_field` in V, towards directions of three numbers each.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_study_results_get_mode_far_field(
    results: *const motjvie_study_results,
    resonance: i32,
    member: i32,
    directions: *const f64,
    len: usize,
    out: *mut *mut motjvie_dataset,
) -> motjvie_status {
    create(out, || {
        borrow(results, |results| {
            let (mut data, directions) = (Dataset::default(), vectors("directions", directions, len)?);
            let field =
                results.mode_far_field(natural("resonance", resonance)?, natural("member", member)?, directions)?;
            data.phasors("far_field", &[field.len()], &field)?;
            Ok(data)
        })
    })
}

/// A source's cross sections, powers and far fields at each `frequency`, with their `error` and `flags`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_study_results_get_spectrum(
    results: *const motjvie_study_results,
    source: i32,
    out: *mut *mut motjvie_dataset,
) -> motjvie_status {
    create(out, || borrow(results, |results| spectrum_data(member("the spectrum's source", source, &results.spectra)?)))
}

/// A map's `points`, the `electric` and `magnetic` field there, B1 and the specific absorption rate, with their `error`
/// and `flags`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_study_results_get_map(
    results: *const motjvie_study_results,
    map: i32,
    out: *mut *mut motjvie_dataset,
) -> motjvie_status {
    create(out, || borrow(results, |results| map_data(member("map", map, &results.maps)?)))
}

/// The number of warnings.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_study_results_get_warning_count(
    results: *const motjvie_study_results,
    out: *mut i32,
) -> motjvie_status {
    get(results, out, |results| results.warnings.len() as i32)
}

/// Like `motjvie_solver_get_warning`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_study_results_get_warning(
    results: *const motjvie_study_results,
    index: i32,
    out_kind: *mut i32,
    out: *mut c_char,
    len: usize,
    out_needed: *mut usize,
) -> motjvie_status {
    read(results, |results| deliver_warning(&results.warnings, index, out_kind, out, len, out_needed))
}

/// Writes the tables, arrays and pictures to a folder, as the command does. A `MOTJVIE_START_` says what becomes of
/// earlier results there.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_study_results_write(
    results: *const motjvie_study_results,
    folder: *const c_char,
    start: i32,
) -> motjvie_status {
    read(results, |results| results.write(named_path("folder", folder)?, start_of(start)?))
}
