//! A study's settings and maps.

use std::ffi::{c_char, c_void};

use super::boundary::*;
use super::constants::*;
use super::dataset::motjvie_dataset;
use super::job::study_of;
use super::scenario::{motjvie_progress_callback, motjvie_scenario, progress};
use super::study_results::{motjvie_study_results, plan_data};
use super::task::{Task, motjvie_task};
use crate::error::require;
use crate::{Job, Places, Study};

/// A device, a band and an accuracy, for which the library chooses the grids itself.
pub struct motjvie_study;

impl Handle for motjvie_study {
    type Value = Study;
    const NAME: &str = "study";
}

/// A study of a scenario's materials, bodies, background and ground plane, over a band in Hz. It takes the threads and
/// the memory limit too. The scenario may then be changed or destroyed.
/// cbindgen:ptrs-as-arrays=[[band;2]]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_study_create(
    device: *const motjvie_scenario,
    band: *const f64,
    out: *mut *mut motjvie_study,
) -> motjvie_status {
    create(out, || {
        require!(!device.is_null(), "device is a NULL pointer; pass a scenario that has been created");
        let mut device = borrow(device, |device| Ok(device.clone()))?;
        // The host's callback need not outlive the scenario and its solvers.
        device.set_progress(|_, _| true);
        Study::new(&device, tuple("band", band)?)
    })
}

/// Reads a scenario file that describes a study.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_study_load(path: *const c_char, out: *mut *mut motjvie_study) -> motjvie_status {
    create(out, || study_of(&Job::load(file_path(path)?, &[])?))
}

/// NULL is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_study_destroy(study: *mut motjvie_study) {
    destroy(study)
}

/// The relative error that is allowed in each resonance's frequency, and in the mean of a spectrum; 0.01 by default.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_study_set_accuracy(study: *mut motjvie_study, relative: f64) -> motjvie_status {
    change(study, |study| study.set_accuracy(relative))
}

/// The seconds within which the study gives its best answer, or 0, the default, for no limit.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_study_set_time_limit(study: *mut motjvie_study, seconds: f64) -> motjvie_status {
    change(study, |study| study.set_time_limit(seconds))
}

/// The most threads to use, or 0 for all that are available.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_study_set_threads(study: *mut motjvie_study, count: i32) -> motjvie_status {
    change(study, |study| study.set_threads(natural("the thread count", count)?))
}

/// Whether to use the body's mirror planes, as is the default.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_study_set_symmetry(study: *mut motjvie_study, used: i32) -> motjvie_status {
    change(study, |study| {
        study.set_symmetry(truth("used", used)?);
        Ok(())
    })
}

/// Whether to find resonances. By default they are found if there is no source.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_study_set_resonances(study: *mut motjvie_study, wanted: i32) -> motjvie_status {
    change(study, |study| {
        study.set_resonances(truth("wanted", wanted)?);
        Ok(())
    })
}

/// The lowest Q of a resonance that is reported; 3 by default.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_study_set_least_q(study: *mut motjvie_study, q: f64) -> motjvie_status {
    change(study, |study| study.set_least_q(q))
}

/// Whether to give a spectrum for each source. By default they are given if there is no map.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_study_set_spectra(study: *mut motjvie_study, wanted: i32) -> motjvie_status {
    change(study, |study| {
        study.set_spectra(truth("wanted", wanted)?);
        Ok(())
    })
}

/// The frequencies of the spectra, within the band. By default the band is sampled finely enough to draw every line.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_study_set_frequencies(
    study: *mut motjvie_study,
    frequencies: *const f64,
    len: usize,
) -> motjvie_status {
    change(study, |study| study.set_frequencies(array("frequencies", frequencies, len)?))
}

/// The directions in which the spectra give far fields, each as three numbers.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_study_set_directions(
    study: *mut motjvie_study,
    directions: *const f64,
    len: usize,
) -> motjvie_status {
    change(study, |study| study.set_directions(vectors("directions", directions, len)?))
}

/// Whether the spectra give the cross sections of the dipoles and quadrupoles. By default they do not.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_study_set_multipoles(study: *mut motjvie_study, wanted: i32) -> motjvie_status {
    change(study, |study| {
        study.set_multipoles(truth("wanted", wanted)?);
        Ok(())
    })
}

/// Asks for a source's total fields at a list of points, and gives the map's number. Maps count from 0, and every
/// `out_map` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_study_add_point_map(
    study: *mut motjvie_study,
    source: i32,
    frequency: f64,
    points: *const f64,
    len: usize,
    out_map: *mut i32,
) -> motjvie_status {
    change(study, |study| {
        let places = Places::Points(vectors("points", points, len)?.into());
        offer(out_map, study.add_map(natural("source", source)?, frequency, places)? as i32);
        Ok(())
    })
}

/// Asks for a source's total fields on a regular grid of points that begins at `corner`, and gives the map's number. A
/// plane has a count of 1 along its normal.
/// cbindgen:ptrs-as-arrays=[[corner;3], [spacing;3], [counts;3]]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_study_add_box_map(
    study: *mut motjvie_study,
    source: i32,
    frequency: f64,
    corner: *const f64,
    spacing: *const f64,
    counts: *const i64,
    out_map: *mut i32,
) -> motjvie_status {
    change(study, |study| {
        let places = Places::Box {
            corner: triple("corner", corner)?,
            spacing: triple("spacing", spacing)?,
            counts: super::arguments::counts("counts", counts)?,
        };
        offer(out_map, study.add_map(natural("source", source)?, frequency, places)? as i32);
        Ok(())
    })
}

/// Asks for a source's total fields on the body's own voxels, and gives the map's number.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_study_add_body_map(
    study: *mut motjvie_study,
    source: i32,
    frequency: f64,
    out_map: *mut i32,
) -> motjvie_status {
    change(study, |study| {
        let places = Places::Body;
        offer(out_map, study.add_map(natural("source", source)?, frequency, places)? as i32);
        Ok(())
    })
}

/// The callback of `motjvie_study_run`. When it stops the study, the run still succeeds with
/// `MOTJVIE_STUDY_FLAG_STOPPED` if a grid has finished. NULL removes it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_study_set_progress(
    study: *mut motjvie_study,
    callback: motjvie_progress_callback,
    user: *mut c_void,
) -> motjvie_status {
    change(study, |study| {
        study.set_progress(progress(callback, user));
        Ok(())
    })
}

/// Checks the study, and predicts its `seconds`, its `bytes` and its grids. The entries that begin with march_ describe
/// a march of about the same accuracy.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_study_plan(
    study: *const motjvie_study,
    out: *mut *mut motjvie_dataset,
) -> motjvie_status {
    create(out, || borrow(study, |study| Ok(plan_data(&study.plan()?))))
}

/// Solves on finer and finer grids until the accuracy is met.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_study_run(
    study: *const motjvie_study,
    out: *mut *mut motjvie_study_results,
) -> motjvie_status {
    create(out, || borrow(study, |study| study.run()))
}

/// Starts such a run on a thread of its own, and returns at once. The task takes the place of the progress callback.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_study_run_in_background(
    study: *const motjvie_study,
    out: *mut *mut motjvie_task,
) -> motjvie_status {
    create(out, || {
        borrow(study, |study| {
            let mut study = study.clone();
            Task::spawn(move |watch| {
                study.set_progress(watch);
                study.run()
            })
        })
    })
}
