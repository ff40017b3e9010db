//! A private thread pool that is joined when dropped and survives `fork`.

use std::sync::{Arc, Mutex, PoisonError};
use std::thread::JoinHandle;

use rayon::{ThreadPool, ThreadPoolBuilder};

use super::Ranks;
use super::threads::{Cores, stack_bytes};

/// A way into the pool that borrows nothing from the pool's owner.
pub(crate) struct Entrance(Option<Arc<ThreadPool>>);

impl Entrance {
    /// Runs `work` inside the pool, where each parallel loop starts without waking a thread.
    pub(crate) fn enter<T: Send>(self, work: impl FnOnce() -> T + Send) -> T {
        match self.0 {
            Some(pool) => pool.install(work),
            None => work(),
        }
    }
}

pub(crate) struct Workers {
    count: usize,
    pool: Option<Arc<ThreadPool>>,
    threads: Vec<JoinHandle<()>>,
    /// The process that owns the threads. A forked child has none of them.
    process: u32,
    pub ranks: Ranks,
}

impl Workers {
    pub(crate) fn new(count: usize) -> Self {
        Self::among(count, Ranks::default())
    }

    /// Where the system refuses threads, the caller's thread does all the work.
    pub(crate) fn among(count: usize, ranks: Ranks) -> Self {
        let (mut threads, cores) = (Vec::new(), (count > 1).then(Cores::of_bound_host).flatten());
        let builder = ThreadPoolBuilder::new().num_threads(count).spawn_handler(|worker| {
            let run = move || {
                cores.iter().for_each(Cores::adopt);
                worker.run()
            };
            threads.push(std::thread::Builder::new().name("motjvie".into()).stack_size(stack_bytes()).spawn(run)?);
            Ok(())
        });
        let pool = if count > 1 { builder.build().ok().map(Arc::new) } else { None };
        Self { count: count.max(1), pool, threads, process: std::process::id(), ranks }
    }

    pub(crate) fn count(&self) -> usize {
        self.count
    }

    /// Starts new threads in a forked child.
    pub(crate) fn revive(&mut self) {
        if self.process != std::process::id() {
            *self = Self::among(self.count, self.ranks.clone());
        }
    }

    fn pool(&self) -> Option<&Arc<ThreadPool>> {
        self.pool.as_ref().filter(|pool| pool.current_thread_index().is_some() || self.process == std::process::id())
    }

    /// Ranks stay outside, since a host's MPI may take calls from the host's thread only.
    pub(crate) fn entrance(&self) -> Entrance {
        Entrance(self.pool().filter(|_| self.ranks.count() == 1).cloned())
    }

    /// Hands the items out in order, to as many threads as there are pieces of scratch.
    pub(crate) fn each_with<S: Send, I: Iterator + Send>(
        &self,
        scratch: &mut [S],
        items: I,
        work: impl Fn(&mut S, I::Item) + Sync,
    ) {
        let jobs = scratch.len().min(self.count).min(items.size_hint().1.unwrap_or(usize::MAX));
        let (items, scratch) = (Mutex::new(items), Mutex::new(scratch.iter_mut()));
        self.spread(jobs, &|| {
            let scratch = take(&scratch).expect("one piece of scratch per job");
            while let Some(item) = take(&items) {
                work(scratch, item);
            }
        });
    }

    pub(crate) fn each<I: Iterator<Item: Send>>(&self, items: I, work: impl Fn(I::Item) + Sync) {
        self.map(items, work);
    }

    /// The results in the order of the items, so that sums of them do not depend on the thread count.
    ///
    /// Each thread starts on its own run of the items, and then helps the others from their far ends. So a loop
    /// finds in each core's cache what the loop before left there.
    pub(crate) fn map<T: Send, I: Iterator<Item: Send>>(&self, items: I, work: impl Fn(I::Item) -> T + Sync) -> Vec<T> {
        if self.pool().is_none() {
            return items.map(work).collect();
        }
        let mut slots: Vec<(Option<I::Item>, Option<T>)> = items.map(|item| (Some(item), None)).collect();
        let (jobs, share) = (self.count.min(slots.len()), slots.len().div_ceil(self.count).max(1));
        let runs: Vec<_> = slots.chunks_mut(share).map(|run| Apart(Mutex::new(run.iter_mut()))).collect();
        self.spread(jobs, &|| {
            let own = rayon::current_thread_index().unwrap_or(0);
            for offset in 0..runs.len() {
                let next = || {
                    let mut run = runs[(own + offset) % runs.len()].0.lock().unwrap_or_else(PoisonError::into_inner);
                    if offset == 0 { run.next() } else { run.next_back() }
                };
                while let Some((item, result)) = next() {
                    *result = item.take().map(&work);
                }
            }
        });
        slots.into_iter().filter_map(|(_, result)| result).collect()
    }

    pub(crate) fn sum<I: Iterator<Item: Send>>(&self, items: I, work: impl Fn(I::Item) -> f64 + Sync) -> f64 {
        self.map(items, work).iter().sum()
    }

    fn spread(&self, jobs: usize, job: &(dyn Fn() + Sync)) {
        fn fork(jobs: usize, job: &(dyn Fn() + Sync)) {
            if jobs == 1 {
                job();
            } else {
                rayon::join(|| fork(jobs / 2, job), || fork(jobs - jobs / 2, job));
            }
        }
        match self.pool().filter(|_| jobs > 1) {
            Some(pool) => pool.install(|| fork(jobs, job)),
            None => job(),
        }
    }
}

/// Has cache lines to itself.
#[repr(align(128))]
struct Apart<T>(T);

fn take<I: Iterator>(items: &Mutex<I>) -> Option<I::Item> {
    items.lock().unwrap_or_else(PoisonError::into_inner).next()
}

impl Drop for Workers {
    fn drop(&mut self) {
        let (pool, threads) = (self.pool.take(), std::mem::take(&mut self.threads));
        if self.process == std::process::id() {
            drop(pool);
            threads.into_iter().for_each(|thread| drop(thread.join()));
        } else {
            // Their locks may have been held at the fork, and their threads do not exist here.
            std::mem::forget((pool, threads));
        }
    }
}

/// A pointer into a buffer whose interleaved parts belong to different tasks.
pub(crate) struct Shared<T>(*mut T);

// SAFETY: dereferencing is unsafe anyway, and each such place says why its tasks touch disjoint parts.
unsafe impl<T: Send> Sync for Shared<T> {}

impl<T> Shared<T> {
    pub(crate) fn new(values: &mut [T]) -> Self {
        Self(values.as_mut_ptr())
    }

    #[inline(always)]
    pub(crate) fn at(&self, index: usize) -> *mut T {
        self.0.wrapping_add(index)
    }
}
