//! The `motjvie` command: reads a scenario file, marches it, and writes tables, arrays and plots.

mod arguments;
mod console;
mod folder;
mod job;
mod mie;
mod output;
mod plan;
mod plot;
mod plugins;
mod progress;
mod run;

use std::process::ExitCode;

use arguments::{Action, Arguments};

/// Every failure ends as a message for the user.
type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

fn execute(arguments: Arguments) -> Result<ExitCode> {
    let plugins = plugins::Plugins::load(&arguments.plugins)?;
    let job = job::Job::read(&arguments.scenario, &plugins)?;
    match arguments.action {
        Action::Run { out, start } => run::run(job, &out, start),
        Action::Plan { stability } => plan::plan(job, stability).map(|()| ExitCode::SUCCESS),
    }
}

fn main() -> ExitCode {
    execute(Arguments::parse()).unwrap_or_else(|cause| {
        console::note(format_args!("error: {cause}"));
        ExitCode::FAILURE
    })
}
