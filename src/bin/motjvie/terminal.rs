//! Text for people, the progress bar, and the signals that ask a run to stop.

use std::fmt::Display;
use std::io::{self, Write};
use std::process::ExitCode;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressFinish, ProgressStyle};
use motjvie::Stage;
use motjvie::ranks::Ranks;
use signal_hook::consts::{SIGINT, SIGTERM};

/// Writes a line to standard output. Unlike `println!`, it does not fail when the reader has gone.
pub fn say(line: impl Display) {
    let _ = writeln!(io::stdout(), "{line}");
}

/// Writes a line to standard error.
pub fn note(line: impl Display) {
    // In one piece, since other ranks may write too.
    let _ = io::stderr().write_all(format!("{line}\n").as_bytes());
}

/// The signal of a closed terminal, unless `nohup` has told the process to ignore it.
fn hang_up() -> Option<i32> {
    #[cfg(unix)]
    {
        // SAFETY: without a new action, `sigaction` only fills the plain structure that it is given.
        let is_ignored = unsafe {
            let mut action: libc::sigaction = std::mem::zeroed();
            libc::sigaction(libc::SIGHUP, std::ptr::null(), &mut action) == 0 && action.sa_sigaction == libc::SIG_IGN
        };
        (!is_ignored).then_some(libc::SIGHUP)
    }
    #[cfg(not(unix))]
    None
}

/// Holds the number of the signal that came, or 0.
#[derive(Clone)]
pub struct Interrupt(Arc<AtomicUsize>);

impl Interrupt {
    /// A repeated signal does not kill, since tools such as `timeout` send theirs twice.
    pub fn watch() -> io::Result<Self> {
        let received = Arc::new(AtomicUsize::new(0));
        for signal in [SIGINT, SIGTERM].into_iter().chain(hang_up()) {
            signal_hook::flag::register_usize(signal, Arc::clone(&received), signal as usize)?;
        }
        Ok(Self(received))
    }

    pub fn has_come(&self) -> bool {
        self.0.load(Ordering::Relaxed) != 0
    }

    /// The status by which shells know a command that a signal stopped, if one came to any rank.
    pub fn exit_code(&self, ranks: &Ranks) -> Option<ExitCode> {
        let signal = ranks.each(self.0.load(Ordering::Relaxed)).into_iter().find(|signal| *signal != 0);
        signal.map(|signal| ExitCode::from(128 + signal as u8))
    }
}

/// A bar on standard error, drawn only if that is a terminal.
#[derive(Clone)]
pub struct Bar(ProgressBar);

impl Bar {
    const LENGTH: u64 = 1 << 30;

    pub fn new() -> Self {
        let style = ProgressStyle::with_template("{msg:12} [{wide_bar}] {percent:>3} %  {eta:>3} left");
        let bar = ProgressBar::with_draw_target(Some(Self::LENGTH), ProgressDrawTarget::stderr_with_hz(5));
        let style = style.expect("the template is sound").progress_chars("=> ");
        Self(bar.with_style(style).with_finish(ProgressFinish::AndClear))
    }

    pub fn show(&self, stage: Stage, fraction: f64) {
        let label = match stage {
            Stage::Voxels => "voxels",
            Stage::Elements => "elements",
            Stage::Spectra => "transforms",
            Stage::March => "marching",
            Stage::Analysis => "analysing",
            Stage::Study => "studying",
            _ => "preparing",
        };
        self.0.set_position((fraction * Self::LENGTH as f64) as u64);
        if self.0.message() != label {
            // The time left is judged from this stage alone, and not from the steps that a checkpoint brought.
            self.0.reset_eta();
            self.0.set_message(label);
        }
    }

    /// Takes the bar off the screen while something is printed.
    pub fn aside(&self, print: impl FnOnce()) {
        self.0.suspend(print);
    }

    pub fn clear(&self) {
        self.0.finish_and_clear();
    }
}
