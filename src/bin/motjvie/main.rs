//! The `motjvie` command: arguments, the terminal and signals. The library reads the file and writes the results.

mod arguments;
mod list;
mod stability;
mod terminal;

use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use arguments::{Action, Input};
use motjvie::plugin::Plugin;
use motjvie::ranks::Ranks;
use motjvie::{ErrorKind, Job, MessageKind, Start};
use terminal::{Bar, Interrupt, note, say};

/// Every failure ends as a message for the user.
type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

fn load(input: &Input, file: &Path) -> motjvie::Result<Job> {
    // SAFETY: the user vouches for each library by naming it on the command line.
    let loaded = input.plugins.iter().map(|(_, path)| unsafe { Plugin::load(path) });
    let loaded = loaded.collect::<motjvie::Result<Vec<_>>>()?;
    let named: Vec<_> = input.plugins.iter().map(|(name, _)| name.as_str()).zip(&loaded).collect();
    let mut job = Job::load(file, &named)?;
    if let Some(count) = input.threads {
        job.set_threads(count)?;
    }
    Ok(job)
}

/// `puck_results` in the working directory, for `devices/puck.toml`.
fn default_folder(scenario: &Path) -> PathBuf {
    let mut name = scenario.file_stem().unwrap_or_default().to_owned();
    name.push("_results");
    name.into()
}

fn run(input: &Input, out: &Path, start: Start, ranks: &Ranks) -> Result<ExitCode> {
    let mut job = ranks.together(|| load(input, &input.scenarios[0]))?;
    let (interrupt, bar, is_first) = (Interrupt::watch()?, Bar::new(), ranks.rank() == 0);
    let (watched, shown, hidden) = (interrupt.clone(), bar.clone(), bar.clone());
    job.set_ranks(ranks.clone());
    job.set_progress(move |stage, fraction| {
        if is_first {
            shown.show(stage, fraction);
        }
        !watched.has_come()
    });
    if is_first {
        job.set_messages(move |kind, text| {
            hidden
                .aside(|| if kind == MessageKind::Warning { note(format_args!("warning: {text}")) } else { say(text) });
        });
    }
    let outcome = job.run(out, start);
    bar.clear();
    match (outcome, interrupt.exit_code(ranks)) {
        (Err(cause), Some(code)) if cause.kind() == ErrorKind::Cancelled => {
            is_first.then(|| note(cause));
            Ok(code)
        }
        (outcome, _) => Ok(outcome.map(|()| ExitCode::SUCCESS)?),
    }
}

/// Writes a scenario file, but never over one that is there.
fn create(path: &Path, text: &str) -> Result<()> {
    let name = path.display();
    let written =
        File::create_new(path).and_then(|mut file| file.write_all(text.as_bytes()).and_then(|()| file.sync_all()));
    written.map_err(|cause| match cause.kind() {
        io::ErrorKind::AlreadyExists => format!("{name} is already there; delete it, or choose another name"),
        _ => format!("cannot write {name}: {cause}"),
    })?;
    say(format_args!("Wrote {name}. Edit it, and then try `motjvie plan {name}` and `motjvie run {name}`."));
    Ok(())
}

fn execute(action: Action, ranks: &Ranks) -> Result<ExitCode> {
    match action {
        Action::Run { input, out, start } => {
            return match &input.scenarios[..] {
                [file] => run(&input, &out.unwrap_or_else(|| default_folder(file)), start, ranks),
                _ => list::run(&input, &out.unwrap_or_default(), start, ranks),
            };
        }
        _ if ranks.rank() > 0 => {}
        Action::New { path, is_march } => {
            let text = if is_march { include_str!("march.toml") } else { include_str!("study.toml") };
            match path {
                Some(path) => create(&path, text)?,
                None => say(text.trim_end()),
            }
        }
        Action::Plan { input, ranks: planned, stability, order, picture, march } => {
            let mut job = load(&input, &input.scenarios[0])?;
            job.set_ranks(Ranks::planned(planned.unwrap_or(ranks.count())));
            // First, since the picture explains a body that the plan refuses.
            if let Some(path) = picture {
                fs::write(&path, job.picture()?)
                    .map_err(|cause| format!("cannot write {}: {cause}", path.display()))?;
            }
            say(job.plan()?);
            if let Some(path) = march {
                create(&path, &job.march_file()?)?;
            }
            if stability {
                say(format_args!("\n{}", stability::analyse(job.scenario(), order, Bar::new())?));
            }
        }
    }
    Ok(ExitCode::SUCCESS)
}

/// The Python wheel and `motjvie-mpi` call this too, with these files as a module of their libraries. Only the first
/// rank speaks for all.
pub fn run_with(arguments: impl Iterator<Item = OsString>, ranks: &Ranks) -> ExitCode {
    let is_first = ranks.rank() == 0;
    match Action::parse(arguments).map(|action| execute(action, ranks)) {
        Ok(Ok(code)) => code,
        Ok(Err(cause)) => {
            cause.to_string().lines().filter(|_| is_first).for_each(|line| note(format_args!("error: {line}")));
            ExitCode::FAILURE
        }
        Err(usage) => {
            is_first.then(|| usage.print());
            ExitCode::from(usage.exit_code() as u8)
        }
    }
}

fn main() -> ExitCode {
    run_with(std::env::args_os(), &Ranks::default())
}
