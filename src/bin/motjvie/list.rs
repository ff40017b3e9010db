//! `motjvie run` with several files. Ranks take them in turn, and each runs its own alone.

use std::path::Path;
use std::process::ExitCode;

use motjvie::ranks::Ranks;
use motjvie::{Error, ErrorKind, MessageKind, Start};

use super::arguments::Input;
use super::terminal::{Interrupt, note, say};
use super::{Result, default_folder, load};

/// How `--resume` starts one of several files, or `None` if that has finished.
fn resumed(folder: &Path) -> Option<Start> {
    if folder.join("checkpoint.bin").exists() {
        return Some(Start::Resume);
    }
    // The report is written last, but also by a run that failed and by a study that was stopped.
    let report = std::fs::read_to_string(folder.join("report.txt")).unwrap_or_default();
    let has_finished = report.contains("\nThe results are in ") && !report.contains("the study was stopped");
    (!has_finished).then_some(Start::Overwrite)
}

pub fn run(input: &Input, out: &Path, start: Start, ranks: &Ranks) -> Result<ExitCode> {
    let (files, interrupt) = (&input.scenarios, Interrupt::watch()?);
    // A mistake in any file is found before the first is solved.
    let jobs = ranks.together(|| {
        for (index, file) in files.iter().enumerate() {
            if let Some(twin) = files[..index].iter().find(|other| default_folder(other) == default_folder(file)) {
                let (twin, file) = (twin.display(), file.display());
                let message = format!("{twin} and {file} would share a folder of results; rename one");
                return Err(Error::new(ErrorKind::InvalidArgument, message));
            }
        }
        let own = files.iter().skip(ranks.rank()).step_by(ranks.count());
        own.map(|file| Ok((file, load(input, file)?))).collect::<motjvie::Result<Vec<_>>>()
    })?;
    let mut finished = 0;
    for (file, mut job) in jobs.into_iter().take_while(|_| !interrupt.has_come()) {
        let (name, folder, watched) = (file.display().to_string(), out.join(default_folder(file)), interrupt.clone());
        job.set_ranks(ranks.alone());
        job.set_progress(move |_, _| !watched.has_come());
        job.set_messages(move |kind, text| {
            if kind == MessageKind::Warning {
                note(format_args!("warning: {name}: {text}"));
            }
        });
        let start = if start == Start::Resume { resumed(&folder) } else { Some(start) };
        match start.map_or(Ok(()), |start| job.run(&folder, start)) {
            Ok(()) => {
                finished += 1;
                say(format_args!("{}: the results are in {}", file.display(), folder.display()));
            }
            Err(cause) => {
                cause.to_string().lines().for_each(|line| note(format_args!("error: {}: {line}", file.display())))
            }
        }
    }
    match (files.len() - ranks.each(finished).iter().sum::<usize>(), interrupt.exit_code(ranks)) {
        (0, _) => Ok(ExitCode::SUCCESS),
        (_, Some(code)) => Ok(code),
        (left, None) => Err(format!("{left} of the {} scenarios failed", files.len()).into()),
    }
}
