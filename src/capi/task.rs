//! A run on a thread of its own, for hosts such as MATLAB that cannot be called back.

use std::any::{Any, TypeId};
use std::panic::resume_unwind;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};
use std::sync::{Arc, Mutex, mpsc};
use std::thread::{Builder, JoinHandle};
use std::time::Duration;

use super::boundary::*;
use super::constants::*;
use super::dataset::motjvie_dataset;
use super::study_results::motjvie_study_results;
use crate::Stage;
use crate::error::{Result, error, require};

/// As much as a program's main thread usually has.
const STACK_BYTES: usize = 8 << 20;

#[derive(Default)]
struct State {
    /// The bits of a double.
    fraction: AtomicU64,
    is_stopped: AtomicBool,
}

pub(super) struct Task {
    state: Arc<State>,
    /// Nothing is sent. It disconnects when the run ends, in whatever way.
    ended: Mutex<mpsc::Receiver<()>>,
    thread: Option<JoinHandle<Result<Box<dyn Any + Send>>>>,
    /// The type that the thread gives.
    outcome: TypeId,
    /// A forked child has no such thread.
    process: u32,
}

type Watch = Box<dyn Fn(Stage, f64) -> bool + Send + Sync>;

impl Task {
    /// `work` gets the progress callback that it must use.
    pub(super) fn spawn<T: Any + Send>(work: impl FnOnce(Watch) -> Result<T> + Send + 'static) -> Result<Self> {
        let (state, (alive, ended)) = (Arc::new(State::default()), mpsc::channel::<()>());
        let shared = state.clone();
        let watch = Box::new(move |_, fraction: f64| {
            shared.fraction.store(fraction.to_bits(), Relaxed);
            !shared.is_stopped.load(Relaxed)
        });
        let thread = Builder::new().stack_size(STACK_BYTES).spawn(move || {
            let _alive = alive;
            Ok(Box::new(work(watch)?) as _)
        });
        let thread = thread.map_err(|cause| error!(OutOfMemory, "the system gave no thread for the task: {cause}"))?;
        Ok(Self {
            state,
            ended: Mutex::new(ended),
            thread: Some(thread),
            outcome: TypeId::of::<T>(),
            process: std::process::id(),
        })
    }

    fn check_process(&self) -> Result<()> {
        let is_ours = self.process == std::process::id();
        require!(is_ours, InvalidState: "the task runs in the parent process; start another one in this child");
        Ok(())
    }

    fn finish<T: Any>(&mut self, kind: &str) -> Result<T> {
        self.check_process()?;
        require!(self.outcome == TypeId::of::<T>(), "the task does not run a {kind}; finish it as what it runs");
        let spent = || error!(InvalidState, "the task has given its outcome already; start another one");
        let outcome = self.thread.take().ok_or_else(spent)?.join().unwrap_or_else(|panic| resume_unwind(panic))?;
        Ok(*outcome.downcast().expect("its type was checked"))
    }
}

impl Drop for Task {
    fn drop(&mut self) {
        self.state.is_stopped.store(true, Relaxed);
        match self.thread.take() {
            Some(thread) if self.check_process().is_ok() => drop(thread.join()),
            other => std::mem::forget(other),
        }
    }
}

/// A run that goes on in the background.
pub struct motjvie_task;

impl Handle for motjvie_task {
    type Value = Task;
    const NAME: &str = "task";
}

/// Stops the run, waits for its thread and frees the task. NULL is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_task_destroy(task: *mut motjvie_task) {
    destroy(task)
}

/// Waits for the run to end, but for no longer than this, and tells whether it has ended.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_task_wait(
    task: *const motjvie_task,
    seconds: f64,
    out_finished: *mut i32,
) -> motjvie_status {
    read(task, |task| {
        let out = output("out_finished", out_finished)?;
        require!((0.0..=1e9).contains(&seconds), "seconds is {seconds:e}; give a time from 0 to 1e9");
        task.check_process()?;
        let waited = task.ended.lock().unwrap().recv_timeout(Duration::from_secs_f64(seconds));
        *out = (waited == Err(mpsc::RecvTimeoutError::Disconnected)).into();
        Ok(())
    })
}

/// The fraction of the present stage that is done.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_task_get_fraction(task: *const motjvie_task, out: *mut f64) -> motjvie_status {
    get(task, out, |task| f64::from_bits(task.state.fraction.load(Relaxed)))
}

/// Asks the run to stop, as a progress callback would, and returns at once.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_task_stop(task: *const motjvie_task) -> motjvie_status {
    read(task, |task| {
        task.state.is_stopped.store(true, Relaxed);
        Ok(())
    })
}

/// Waits for a job's run to end, and gives its outcome or its error, once.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_task_finish_job(
    task: *mut motjvie_task,
    out: *mut *mut motjvie_dataset,
) -> motjvie_status {
    create(out, || borrow_mut(task, |task| task.finish("job")))
}

/// Waits for a study's run to end, and gives its results or its error, once.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_task_finish_study(
    task: *mut motjvie_task,
    out: *mut *mut motjvie_study_results,
) -> motjvie_status {
    create(out, || borrow_mut(task, |task| task.finish("study")))
}
