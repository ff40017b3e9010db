//! Earlier results, interruptions and checkpoints.

use crate::host;
use crate::support::{BLOCK, Desk, assert_mentions, assert_refused, edited};

#[test]
fn earlier_results_are_replaced_only_when_asked() {
    let desk = Desk::new("overwrite");
    desk.put("out/field_2.npy", "the user's own");
    host::run(&mut desk.run(format!("{BLOCK}[fields]\nevery = 25")));
    let before = desk.results();
    assert!(before.contains_key("fields_00000025.vti"));

    assert_refused(&mut desk.run(BLOCK), &["earlier results", "--overwrite"]);
    assert_refused(desk.run(BLOCK).arg("--resume"), &["no checkpoint.bin"]);
    // This mistake shows only once the body has been made.
    assert_refused(desk.run(edited(BLOCK, "\"35 mm\"", "\"1 m\"")).arg("--overwrite"), &["probe"]);
    assert!(desk.results() == before);

    desk.put("out/material.npy", "the user's own, under a result's name");
    desk.traces(BLOCK);
    let kept = ["field_2.npy", "material.npy", "report.txt", "traces.csv", "traces.svg"];
    assert_eq!(Vec::from_iter(desk.results().keys()), kept);
    assert_eq!(desk.text("field_2.npy"), "the user's own");
}

#[test]
fn a_checkpoint_serves_only_its_own_scenario() {
    let (desk, kept) = (Desk::new("resume-other"), format!("{BLOCK}keep_checkpoint = true"));
    desk.traces(&kept);
    let before = desk.results();
    assert_refused(desk.run(edited(&kept, "permittivity = 4", "permittivity = 5")).arg("--resume"), &["checkpoint"]);
    assert_refused(desk.run(edited(&kept, "steps = 50", "steps = 40")).arg("--resume"), &["step 50"]);
    assert!(desk.results() == before);
}

#[test]
fn a_result_that_fails_costs_no_second_march() {
    let (desk, scenario) = (Desk::new("resume-failed"), format!("{BLOCK}[resonances]"));
    assert_refused(&mut desk.run(&scenario), &["the pulse has not yet passed", "--resume"]);
    assert_eq!(desk.column("traces.csv", "step").len(), 50);
    let printed = host::run(desk.run(edited(&scenario, "steps = 50", "steps = 200")).arg("--resume"));
    assert_mentions(&printed, &["Resuming after step 50"]);
    assert!(desk.result("resonances.csv").exists() && !desk.result("checkpoint.bin").exists());
}

#[test]
fn a_run_that_has_not_decayed_can_be_lengthened() {
    let (desk, scenario) = (Desk::new("resume-ringing"), format!("{BLOCK}until_decayed = 1e-3"));
    host::run(&mut desk.run(&scenario));
    let printed = host::run(desk.run(edited(&scenario, "steps = 50", "steps = 60")).arg("--resume"));
    assert_mentions(&printed, &["Resuming after step 50"]);
}

#[cfg(unix)]
#[test]
fn ctrl_c_and_resume_give_what_one_run_does() {
    use std::process::Stdio;
    use std::time::{Duration, Instant};

    let scenario = |steps: u64| {
        let requests = "[fields]\nevery = 40\n[scattering]\nfrequencies = [4e8, 9e8]\n[spectrum]\nfrequencies = 5e8";
        edited(BLOCK, "steps = 50", &format!("steps = {steps}\n{requests}"))
    };
    // The first run is far too long to end by itself, so the signal cannot come late.
    let (broken, whole) = (Desk::new("interrupted"), Desk::new("uninterrupted"));
    let mut child = broken.run(scenario(1_000_000)).stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();
    let started = Instant::now();
    while !broken.result("fields_00000040.vti").exists() && started.elapsed() < Duration::from_secs(60) {
        assert!(child.try_wait().unwrap().is_none());
        std::thread::sleep(Duration::from_millis(1));
    }
    let rival = broken.motjvie(&["run", "scenario.toml", "--out", "out"]).output().unwrap();
    // SAFETY: the process is our child, and has not been waited for.
    assert_eq!(unsafe { libc::kill(child.id() as libc::pid_t, libc::SIGINT) }, 0);
    let output = child.wait_with_output().unwrap();
    assert_mentions(&String::from_utf8_lossy(&rival.stderr), &["another run is writing"]);
    assert_eq!(output.status.code(), Some(130));
    let message = String::from_utf8(output.stderr).unwrap();
    let taken: u64 = message.split_once("Stopped after step ").unwrap().1.split_once('.').unwrap().0.parse().unwrap();

    let scenario = scenario(taken + 100);
    assert_refused(&mut broken.run(&scenario), &["--resume"]);
    assert_mentions(&host::run(broken.run(&scenario).arg("--resume")), &[&format!("Resuming after step {taken}.")]);
    host::run(&mut whole.run(&scenario));
    let (found, expected) = (broken.results(), whole.results());
    assert!(found.keys().eq(expected.keys()));
    for name in expected.keys().filter(|name| *name != "report.txt") {
        assert!(found[name] == expected[name], "{name} differs");
    }
}

#[test]
fn results_go_beside_the_user_by_default() {
    let desk = Desk::new("default-folder");
    desk.put("devices/block.toml", BLOCK);
    assert_mentions(&host::run(&mut desk.motjvie(&["run", "devices/block.toml", "--threads", "1"])), &["on 1 thread"]);
    host::run(&mut desk.motjvie(&["run", "devices/block.toml", "-o", "out"]));
    assert_eq!(std::fs::read_to_string(desk.0.join("block_results/traces.csv")).unwrap(), desk.text("traces.csv"));
}

#[cfg(unix)]
#[test]
fn replacing_keeps_modes_and_links() {
    use std::fs::{Permissions, metadata, set_permissions};
    use std::os::unix::fs::{PermissionsExt, symlink};

    let (desk, scenario) = (Desk::new("modes-and-links"), format!("{BLOCK}keep_checkpoint = true"));
    desk.put("out/notes", "");
    symlink("../elsewhere.csv", desk.result("traces.csv")).unwrap();
    host::run(&mut desk.run(&scenario));
    let private = ["traces.svg", "traces.csv", "checkpoint.bin"];
    private.iter().for_each(|name| set_permissions(desk.result(name), Permissions::from_mode(0o640)).unwrap());
    let longer = edited(&scenario, "steps = 50", "steps = 60");
    for option in ["--resume", "--overwrite"] {
        host::run(desk.run(&longer).arg(option));
        assert!(desk.result("traces.csv").is_symlink() && desk.column("../elsewhere.csv", "step").len() == 60);
        for name in private {
            assert_eq!(
                metadata(desk.result(name)).unwrap().permissions().mode() & 0o777,
                0o640,
                "{name} after {option}"
            );
        }
    }
}

#[cfg(unix)]
#[test]
fn a_closed_terminal_leaves_a_checkpoint() {
    use std::io::{BufRead, BufReader};
    use std::os::unix::process::CommandExt;
    use std::process::Stdio;

    let desk = Desk::new("hang-up");
    let mut command = desk.run(edited(BLOCK, "steps = 50", "steps = 1e7"));
    let heed = || {
        // SAFETY: `signal` may be called between `fork` and `exec`. The tests themselves may run under `nohup`.
        unsafe { libc::signal(libc::SIGHUP, libc::SIG_DFL) };
        Ok(())
    };
    // SAFETY: the closure only calls `signal`.
    let mut child = unsafe { command.pre_exec(heed) }.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    // The first line follows the set-up. Dropping the pipe then closes the terminal.
    BufReader::new(child.stdout.take().unwrap()).read_line(&mut String::new()).unwrap();
    // SAFETY: the process is our child, and has not been waited for.
    assert_eq!(unsafe { libc::kill(child.id() as libc::pid_t, libc::SIGHUP) }, 0);
    assert_eq!(child.wait().unwrap().code(), Some(129));
    assert!(desk.result("checkpoint.bin").exists());
}

#[test]
fn a_list_resumes_what_is_left_to_do() {
    let (desk, study) = (Desk::new("resume-list"), include_str!("../common/study.toml"));
    desk.put("done.toml", BLOCK);
    desk.put("begun.toml", edited(BLOCK, "steps = 50", "steps = 20\nkeep_checkpoint = true"));
    desk.put("study.toml", study);
    host::run(&mut desk.motjvie(&["run", "done.toml", "begun.toml", "study.toml", "--out", "out"]));
    let traces = desk.text("done_results/traces.csv");
    desk.put("out/done_results/traces.csv", "untouched");
    desk.put("out/study_results/modes.csv", "untouched");
    ["begun.toml", "new.toml"].into_iter().for_each(|name| desk.put(name, BLOCK));

    desk.put("stopped.toml", study);
    let mut job = motjvie::Job::load(desk.0.join("stopped.toml"), &[]).unwrap();
    job.set_progress(|_, fraction| fraction < 0.5);
    assert!(job.run(desk.result("stopped_results"), motjvie::Start::Fresh).is_err());

    let files = ["done.toml", "begun.toml", "new.toml", "study.toml", "stopped.toml"];
    host::run(desk.motjvie(&["run", "--out", "out", "--resume"]).args(files));
    assert_eq!([desk.text("done_results/traces.csv"), desk.text("study_results/modes.csv")], ["untouched"; 2]);
    assert_eq!([desk.text("begun_results/traces.csv"), desk.text("new_results/traces.csv")], [traces.as_str(); 2]);
    assert_mentions(&desk.text("begun_results/report.txt"), &["Resuming after step 20"]);
    assert!(!desk.text("stopped_results/report.txt").contains("was stopped"));
}
