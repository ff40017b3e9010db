//! Scenario files, read and run by the library.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};

use motjvie::{ErrorKind, Job, MessageKind, Solver, Stage, Start, Trace};

use crate::support::{BLOCK, Desk, assert_mentions, edited};

#[test]
fn a_text_steps_and_runs_as_the_command_does() {
    let (by_command, by_library) = (Desk::new("job-command"), Desk::new("job-library"));
    let expected = by_command.traces(BLOCK);
    let (mut job, heard) = (Job::parse(BLOCK, "", &[]).unwrap(), Arc::new(Mutex::new(String::new())));
    let text = Arc::clone(&heard);
    job.set_messages(move |kind, line| {
        *text.lock().unwrap() += &format!("{}{line}\n", if kind == MessageKind::Warning { "warning: " } else { "" });
    });
    job.run(by_library.result(""), Start::Fresh).unwrap();
    assert_eq!(by_library.text("traces.csv"), expected);
    assert_eq!(by_library.text("report.txt"), *heard.lock().unwrap());

    let mut solver = Solver::new(job.scenario()).unwrap();
    solver.step(job.steps()).unwrap();
    assert_eq!(
        solver.trace(Trace::Field(0)).unwrap()[49][0],
        by_command.numbers("traces.csv", "inside_ex_v_per_m")[49]
    );
    let iterations = format!("took {} iterations", solver.statistics().total_iterations);
    assert_mentions(&by_library.text("report.txt"), &[&iterations]);
}

#[test]
fn a_callback_that_says_stop_once_leaves_a_checkpoint() {
    let (desk, mut job, calls) = (Desk::new("job-stop"), Job::parse(BLOCK, "", &[]).unwrap(), AtomicUsize::new(0));
    job.set_progress(move |stage, _| stage != Stage::March || calls.fetch_add(1, Ordering::Relaxed) != 20);
    let stop = job.run(desk.result(""), Start::Fresh).unwrap_err();
    assert_eq!(stop.kind(), ErrorKind::Cancelled);
    assert_mentions(&stop.to_string(), &["after step 20"]);
    job.run(desk.result(""), Start::Resume).unwrap();
    assert_eq!(desk.text("traces.csv"), Desk::new("job-whole").traces(BLOCK));
}

#[test]
fn errors_have_their_kinds() {
    let kind = |text: &str| Job::parse(text, "", &[]).unwrap_err().kind();
    assert_eq!(kind(&edited(BLOCK, "steps", "stesp")), ErrorKind::Format);
    assert_eq!(kind(&edited(BLOCK, "permittivity = 4", "permittivity = -4")), ErrorKind::Format);
    assert_eq!(kind(&edited(BLOCK, "permittivity = 4", "file = \"absent.yml\"")), ErrorKind::Io);
    assert_eq!(kind(&format!("{BLOCK}[filter]\nplugin = \"absent\"")), ErrorKind::Plugin);
}
