//! The processes that share one run: their messages, their sums, and their agreement on errors.
//!
//! A serial run is the case of one rank, for which every call here returns at once.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use bytemuck::{Pod, cast_slice, cast_slice_mut};

use super::threads::affinity;
use crate::error::{Error, ErrorKind, Result, copy_text, require};
use crate::grid::Share;

/// What carries bytes between ranks. It is called from one thread at a time.
pub trait Communicator: Send + Sync {
    /// This process's rank, and the number of ranks.
    fn place(&self) -> [usize; 2];

    /// A name that is the same for ranks that share their memory.
    fn host(&self) -> String;

    /// Whether it can still be used.
    fn is_open(&self) -> bool;

    /// Gives every rank the bytes of all, in the order of the ranks. All give equally many.
    fn gather(&self, own: &[u8], all: &mut [u8]);

    /// Sends to and receives from other ranks, all at once. The messages between two ranks keep their order.
    fn exchange(&self, sends: &[(usize, &[u8])], receives: &mut [(usize, &mut [u8])]);
}

/// The ranks of a run. By default there is one.
#[derive(Clone, Default)]
pub struct Ranks {
    share: Share,
    /// The other ranks on this machine, and those of them that run on the very same cores.
    others: [usize; 2],
    /// `None` for one rank, and for ranks that are only planned for.
    link: Option<Arc<Link>>,
}

struct Link {
    communicator: Box<dyn Communicator>,
    sent: AtomicU64,
    scopes: Mutex<Scopes>,
}

#[derive(Default)]
struct Scopes {
    depth: usize,
    /// An error that this rank has heard of, with the depth of the scope that it ends.
    heard: Option<(usize, Error)>,
}

/// Up to so many values are summed by every rank. Longer vectors are summed in shares, in rounds that bound the memory.
const FEW: usize = 64;
const ROUND: usize = 1 << 18;

const KINDS: [ErrorKind; 9] = {
    use ErrorKind::*;
    [InvalidArgument, InvalidState, OutOfMemory, NotConverged, NonFinite, Io, Format, Plugin, Cancelled]
};

impl Link {
    fn scopes(&self) -> MutexGuard<'_, Scopes> {
        self.scopes.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Ranks {
    /// Collective.
    pub fn new(communicator: Box<dyn Communicator>) -> Self {
        let [rank, count] = communicator.place();
        if count == 1 {
            return Self::default();
        }
        let own = [communicator.host(), affinity()].map(|text| crc32fast::hash(text.as_bytes()));
        let mut all = vec![own; count];
        communicator.gather(cast_slice(&own), cast_slice_mut(&mut all));
        let others = [1, 2].map(|len| all.iter().filter(|other| other[..len] == own[..len]).count() - 1);
        let link = Link { communicator, sent: 0.into(), scopes: Mutex::default() };
        Self { share: Share { rank, count }, others, link: Some(Arc::new(link)) }
    }

    /// Ranks that are not there, for an estimate.
    pub fn planned(count: usize) -> Self {
        Self { share: Share { rank: 0, count }, ..Self::default() }
    }

    /// This rank on its own. It still leaves its neighbours their memory and their cores.
    pub fn alone(&self) -> Self {
        Self { others: self.others, ..Self::default() }
    }

    pub(crate) fn is_planned(&self) -> bool {
        self.link.is_none() && self.count() > 1
    }

    pub(crate) fn share(&self) -> Share {
        self.share
    }

    /// From 0.
    pub fn rank(&self) -> usize {
        self.share.rank
    }

    /// The number of ranks.
    pub fn count(&self) -> usize {
        self.share.count
    }

    /// The ranks that share this machine's memory, and those that share this rank's cores. Both count this one.
    pub(crate) fn neighbours(&self) -> [usize; 2] {
        self.others.map(|others| others + 1)
    }

    /// The bytes that this rank has sent.
    pub(crate) fn sent(&self) -> u64 {
        self.link.as_ref().map_or(0, |link| link.sent.load(Relaxed))
    }

    /// Runs `work` on all ranks, and gives all the same error if it fails on any.
    ///
    /// A rank that fails goes straight to the end of the scope. The others hear of it there, or at their next
    /// [`Self::check`]. So within a scope, a check must come between anything that can fail and the next message.
    pub fn together<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        let Some(link) = &self.link else { return work() };
        require!(
            link.communicator.is_open(),
            InvalidState: "MPI has been finalised, so the ranks cannot reach each other; make this call before that"
        );
        link.scopes().depth += 1;
        let outcome = work();
        let heard = self.poll(link, outcome.as_ref().err());
        let mut scopes = link.scopes();
        let depth = scopes.depth;
        scopes.heard.take_if(|(ended, _)| *ended >= depth);
        scopes.depth -= 1;
        heard.and(outcome)
    }

    /// Fails if another rank has.
    pub(crate) fn check(&self) -> Result<()> {
        self.link.as_ref().map_or(Ok(()), |link| self.poll(link, None))
    }

    /// Finds the failure that ends the outermost scope, on the lowest rank.
    fn poll(&self, link: &Link, failure: Option<&Error>) -> Result<()> {
        let mut scopes = link.scopes();
        if scopes.heard.is_none() {
            let kind = failure.map(|cause| KINDS.iter().position(|kind| *kind == cause.kind()).unwrap_or(0));
            let states = self.each([kind.map_or(u32::MAX, |_| scopes.depth as u32), kind.unwrap_or(0) as u32]);
            let failed = states.iter().enumerate().filter(|(_, [depth, _])| *depth < u32::MAX);
            let Some((rank, [depth, kind])) = failed.clone().min_by_key(|(_, [depth, _])| *depth) else {
                return Ok(());
            };
            let mut text = vec![0; 4096];
            copy_text(&failure.map(Error::to_string).unwrap_or_default(), &mut text);
            self.broadcast(rank, &mut text);
            let text = String::from_utf8_lossy(&text[..text.iter().position(|byte| *byte == 0).unwrap_or(0)]);
            let is_singular = rank > 0 && failed.count() < self.count();
            let message = if is_singular { format!("on rank {rank}, {text}") } else { text.into_owned() };
            scopes.heard = Some((*depth as usize, Error::new(KINDS[*kind as usize], message)));
        }
        scopes.heard.as_ref().map_or(Ok(()), |(_, cause)| Err(cause.clone()))
    }

    /// Checks, and refuses values that differ between the ranks.
    pub(crate) fn require_same(&self, name: &str, values: &[f64]) -> Result<()> {
        if self.link.is_some() {
            self.check()?;
            let all = self.each(crc32fast::hash(cast_slice(values)));
            let odd = all.iter().position(|checksum| *checksum != all[0]);
            require!(odd.is_none(), "{name} differs between ranks 0 and {}; give all the same", odd.unwrap_or(0));
        }
        Ok(())
    }

    /// The value of every rank.
    pub fn each<T: Pod>(&self, own: T) -> Vec<T> {
        self.gather(&[own])
    }

    fn gather<T: Pod>(&self, own: &[T]) -> Vec<T> {
        let Some(link) = &self.link else { return own.to_vec() };
        let mut all = own.repeat(self.count());
        link.communicator.gather(cast_slice(own), cast_slice_mut(&mut all));
        link.sent.fetch_add((size_of_val(own) * (self.count() - 1)) as u64, Relaxed);
        all
    }

    pub(crate) fn any(&self, holds: bool) -> bool {
        self.most(f64::from(holds)) > 0.0
    }

    pub(crate) fn most(&self, own: f64) -> f64 {
        if self.link.is_none() { own } else { self.each(own).into_iter().fold(f64::MIN, f64::max) }
    }

    pub(crate) fn least(&self, own: f64) -> f64 {
        -self.most(-own)
    }

    pub(crate) fn total(&self, own: f64) -> f64 {
        let mut values = [own];
        self.sum(&mut values);
        values[0]
    }

    /// Sums in the order of the ranks, so that all have the same bits and take the same decisions.
    pub(crate) fn sum(&self, values: &mut [f64]) {
        let add = |parts: &[f64], out: &mut [f64]| {
            out.fill(0.0);
            for part in parts.chunks(out.len().max(1)) {
                out.iter_mut().zip(part).for_each(|(sum, value)| *sum += value);
            }
        };
        for values in values.chunks_mut(ROUND).filter(|_| self.link.is_some()) {
            if values.len() <= FEW {
                add(&self.gather(values), values);
                continue;
            }
            let ranges: Vec<_> = self.share.all().map(|share| share.of(values.len())).collect();
            let own = ranges[self.rank()].clone();
            let mut parts = vec![0.0; own.len() * self.count()];
            let sends = ranges.iter().map(|range| &values[range.clone()]).enumerate();
            self.exchange(sends, parts.chunks_mut(own.len().max(1)).enumerate());
            add(&parts, &mut values[own]);
            self.spread(values, ranges.into_iter(), |_| true);
        }
    }

    /// Each rank has its own of these ascending ranges, and gives it to the ranks that want all.
    pub(crate) fn spread<T: Pod>(
        &self,
        values: &mut [T],
        ranges: impl Iterator<Item = std::ops::Range<usize>>,
        wants: impl Fn(usize) -> bool,
    ) {
        let mut parts = cut(values, ranges.enumerate());
        let own = &*parts.remove(self.rank()).1;
        let others = (0..self.count()).filter(|rank| *rank != self.rank() && wants(*rank));
        self.exchange(others.map(|rank| (rank, own)), parts.into_iter().filter(|_| wants(self.rank())));
    }

    /// Gives all ranks the values of one, however many those are.
    pub(crate) fn broadcast<T: Pod>(&self, from: usize, values: &mut Vec<T>) {
        values.resize(self.each(values.len())[from], T::zeroed());
        let len = values.len();
        self.spread(
            values,
            (0..self.count()).map(|rank| {
                if rank < from {
                    0..0
                } else if rank > from {
                    len..len
                } else {
                    0..len
                }
            }),
            |_| true,
        );
    }

    /// Passes messages, each with the rank at its other end. That may be this rank.
    pub(crate) fn exchange<'a, T: Pod>(
        &self,
        sends: impl Iterator<Item = (usize, &'a [T])>,
        receives: impl Iterator<Item = (usize, &'a mut [T])>,
    ) {
        let sends = sends.filter(|(_, values)| !values.is_empty()).map(|(rank, values)| (rank, cast_slice(values)));
        let (kept, sends): (Vec<_>, Vec<(_, &[u8])>) = sends.partition(|(rank, _)| *rank == self.rank());
        let receives = receives.filter(|(_, room)| !room.is_empty()).map(|(rank, room)| (rank, cast_slice_mut(room)));
        let (own, mut receives): (Vec<_>, Vec<(_, &mut [u8])>) = receives.partition(|(rank, _)| *rank == self.rank());
        own.into_iter().zip(kept).for_each(|((_, room), (_, values))| room.copy_from_slice(values));
        if let Some(link) = &self.link {
            link.communicator.exchange(&sends, &mut receives);
            link.sent.fetch_add(sends.iter().map(|(_, bytes)| bytes.len() as u64).sum(), Relaxed);
        }
    }
}

/// The parts of `values` in ascending ranges that do not overlap, each with its label.
pub(crate) fn cut<L, T>(
    mut values: &mut [T],
    ranges: impl Iterator<Item = (L, std::ops::Range<usize>)>,
) -> Vec<(L, &mut [T])> {
    let mut taken = 0;
    let next = |(label, range): (L, std::ops::Range<usize>)| {
        let (part, rest) = std::mem::take(&mut values)[range.start - taken..].split_at_mut(range.len());
        (values, taken) = (rest, range.end);
        (label, part)
    };
    ranges.map(next).collect()
}
