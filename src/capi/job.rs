//! Scenario files.

use std::ffi::{c_char, c_void};
use std::path::Path;
use std::sync::{Arc, Mutex};

use super::boundary::*;
use super::constants::*;
use super::dataset::{Dataset, motjvie_dataset};
use super::scenario::{motjvie_progress_callback, motjvie_scenario, progress};
use super::study::motjvie_study;
use super::task::{Task, motjvie_task};
use crate::error::error;
use crate::{Job, MessageKind, Result, Start, Study};

/// A scenario file that was read and checked.
pub struct motjvie_job;

impl Handle for motjvie_job {
    type Value = Job;
    const NAME: &str = "job";
}

pub(super) fn start_of(start: i32) -> Result<Start> {
    choice("start", start, &[Start::Fresh, Start::Overwrite, Start::Resume])
}

pub(super) fn study_of(job: &Job) -> Result<Study> {
    let march = || error!(InvalidState, "the file describes a march; add [study] to it, or load it as a job");
    let mut study = job.study().ok_or_else(march)?.clone();
    study.set_progress(|_, _| true);
    Ok(study)
}

fn run(mut job: Job, folder: &Path, start: Start) -> Result<Dataset> {
    let messages = Arc::new(Mutex::new(Vec::new()));
    let heard = messages.clone();
    job.set_messages(move |kind, text| heard.lock().unwrap().push((kind, text.to_owned())));
    job.run(folder, start)?;
    let (messages, mut data) = (messages.lock().unwrap(), Dataset::default());
    let of_kind = |wanted| messages.iter().filter(move |(kind, _)| *kind == wanted).map(|(_, text)| text);
    data.text("report", of_kind(MessageKind::Report).flat_map(|text| [text, "\n"]).collect());
    data.texts("warnings", of_kind(MessageKind::Warning));
    Ok(data)
}

/// Reads a scenario file that uses no plugin.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_job_load(path: *const c_char, out: *mut *mut motjvie_job) -> motjvie_status {
    create(out, || Job::load(file_path(path)?, &[]))
}

/// Reads the text of a scenario file. The paths in it count from `folder`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_job_parse(
    toml: *const c_char,
    folder: *const c_char,
    out: *mut *mut motjvie_job,
) -> motjvie_status {
    create(out, || Job::parse(text("toml", toml)?, named_path("folder", folder)?, &[]))
}

/// NULL is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_job_destroy(job: *mut motjvie_job) {
    destroy(job)
}

/// A copy of the file's scenario, for a solver that you step yourself. For a study it is the device.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_job_get_scenario(
    job: *const motjvie_job,
    out: *mut *mut motjvie_scenario,
) -> motjvie_status {
    create(out, || borrow(job, |job| Ok(job.scenario().clone())))
}

/// A copy of the file's study, if it describes one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_job_get_study(
    job: *const motjvie_job,
    out: *mut *mut motjvie_study,
) -> motjvie_status {
    create(out, || borrow(job, study_of))
}

/// The most steps that the file asks for, or 0 for a study.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_job_get_steps(job: *const motjvie_job, out: *mut i64) -> motjvie_status {
    get(job, out, |job| job.steps() as i64)
}

/// Replaces the file's number of threads. 0 stands for all that are available.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_job_set_threads(job: *mut motjvie_job, count: i32) -> motjvie_status {
    change(job, |job| job.set_threads(natural("the thread count", count)?))
}

/// The callback of `motjvie_job_run`. NULL removes it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_job_set_progress(
    job: *mut motjvie_job,
    callback: motjvie_progress_callback,
    user: *mut c_void,
) -> motjvie_status {
    change(job, |job| {
        job.set_progress(progress(callback, user));
        Ok(())
    })
}

/// Checks what it can without solving. The `report` describes the body and the run's memory and time, and the `picture`
/// is an SVG file's text with three cuts through the body.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_job_plan(job: *const motjvie_job, out: *mut *mut motjvie_dataset) -> motjvie_status {
    create(out, || {
        borrow(job, |job| {
            let mut data = Dataset::default();
            data.text("report", job.plan()?);
            data.text("picture", job.picture()?);
            Ok(data)
        })
    })
}

/// Solves, and writes the results to a folder as the command does. A `MOTJVIE_START_` says what becomes of earlier
/// results there. It gives the `report` and the list of `warnings`. A march that is stopped leaves its checkpoint.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_job_run(
    job: *const motjvie_job,
    folder: *const c_char,
    start: i32,
    out: *mut *mut motjvie_dataset,
) -> motjvie_status {
    create(out, || borrow(job, |job| run(job.clone(), &named_path("folder", folder)?, start_of(start)?)))
}

/// Starts such a run on a thread of its own, and returns at once. The task takes the place of the progress callback.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_job_run_in_background(
    job: *const motjvie_job,
    folder: *const c_char,
    start: i32,
    out: *mut *mut motjvie_task,
) -> motjvie_status {
    create(out, || {
        borrow(job, |job| {
            let (mut job, folder, start) = (job.clone(), named_path("folder", folder)?, start_of(start)?);
            Task::spawn(move |watch| {
                job.set_progress(watch);
                run(job, &folder, start)
            })
        })
    })
}

/// The file's tables as JSON, for programs that rebuild the scenario from them. Its layout mirrors the tables and keys
/// that the file has, without defaults. Text that reads as a quantity becomes an object with that `text`, its value in
/// `si` units, and whether it `is_length`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_job_get_json(
    job: *const motjvie_job,
    out: *mut c_char,
    len: usize,
    out_needed: *mut usize,
) -> motjvie_status {
    read(job, |job| deliver_text(job.json(), out, len, out_needed))
}
