//! Fields folded about the lattice's three mid-planes, so that the eight mirror images of a site share an octet.
//!
//! Kernels are even or odd along each axis. They therefore act on the eight symmetry classes of a field separately,
//! and alike: each class takes a lane, every transform is a real cosine or sine transform, and one octant of the
//! kernel's spectrum serves all lanes. Ranks divide the columns along the slowest axis.

use std::ops::Range;

use super::deal::Deal;
use crate::Result;
use crate::grid::{Lattice, Share, axes, points};
use crate::machine::lanes::{Octet, Real, unrolled, vectorised};
use crate::machine::{Shared, Workers, zeroed};

/// The shape of a folded field.
#[derive(Clone, Copy, Debug)]
pub(super) struct Folded {
    /// The axes from fastest to slowest. The slowest is the longest, since tasks divide it.
    pub order: [usize; 3],
    /// Octets along each of those.
    pub half: [usize; 3],
    /// Octets from this rank's part of one plane to the next. It is odd, so that a strided line spreads over all cache sets.
    pub plane: usize,
    /// Octets per channel.
    pub len: usize,
    pub share: Share,
}

impl Folded {
    pub(super) fn new(shape: [usize; 3], share: Share) -> Self {
        let mut order = [0, 1, 2];
        order.sort_by_key(|axis| shape[*axis]);
        // Of the other two the longer runs fastest, for longer inner loops.
        if shape[order[1]] > shape[order[0]] {
            order.swap(0, 1);
        }
        let half = order.map(|axis| shape[axis].div_ceil(2));
        let plane = share.of(half[0] * half[1]).len() | 1;
        Self { order, half, plane, len: plane * half[2], share }
    }

    /// This rank's octets in a plane.
    pub(super) fn columns(&self) -> Range<usize> {
        self.share.of(self.half[0] * self.half[1])
    }

    /// The column, the plane and the lane of a site in a lattice of this shape.
    pub(super) fn place(&self, shape: [usize; 3], site: [usize; 3]) -> [usize; 3] {
        let lower = axes(|a| site[a] < shape[a].div_ceil(2));
        let [i, j, k] = axes(|n| {
            let (axis, half) = (self.order[n], self.half[n]);
            if lower[axis] { half - 1 - site[axis] } else { site[axis] - half }
        });
        [i + j * self.half[0], k, (0..3).map(|a| usize::from(lower[a]) << a).sum()]
    }

    /// Octets from one time slice to the next; odd for the same reason as `plane`.
    pub(super) fn slice(&self) -> usize {
        (3 * self.len) | 1
    }
}

/// Moves fields between a [`Lattice`] and the folded form. Bit `a` of a lane is set in the lower half of axis `a`.
pub(super) struct Folding {
    pub folded: Folded,
    lattice: Lattice,
    /// The lattice index of each lane, or 0, which is a margin, where there is no site.
    sites: Vec<[u32; 8]>,
    /// Among ranks, the indices are those of the sites as they were dealt.
    deal: Option<Deal>,
}

impl Folding {
    const TASK: usize = 1024;

    pub(super) fn new(lattice: Lattice) -> Result<Self> {
        let folded = Folded::new(lattice.shape, lattice.share);
        let (mut sites, columns, mut dealt) = (zeroed::<[u32; 8]>(folded.len)?, folded.columns(), 0);
        let deal = (!lattice.share.is_whole()).then(|| Deal::new(lattice, folded)).transpose()?;
        for site in points(lattice.shape) {
            let [column, plane, lane] = folded.place(lattice.shape, site);
            if columns.contains(&column) {
                dealt += 1;
                sites[column - columns.start + plane * folded.plane][lane] =
                    if deal.is_some() { dealt } else { lattice.index(site) as u32 };
            }
        }
        Ok(Self { folded, lattice, sites, deal })
    }

    /// The memory of a rank.
    pub(super) fn bytes(lattice: Lattice) -> f64 {
        32.0 * Folded::new(lattice.shape, lattice.share).len as f64 + Deal::bytes(lattice)
    }

    pub(super) fn lattice(&self) -> &Lattice {
        &self.lattice
    }

    pub(super) fn sites(&self) -> &[[u32; 8]] {
        &self.sites
    }

    /// Single precision takes the field times `scale`, and returns the largest magnitude before that.
    pub(super) fn fold<T: Real>(&self, field: &[f64], scale: f64, out: &mut [Octet<T>], workers: &Workers) -> f64 {
        let dealt = self.deal.as_ref().map(|deal| deal.to_columns(field, workers));
        let field = dealt.as_ref().map_or(field, |dealt| &dealt.columns);
        let tasks = field.chunks(field.len() / 3).zip(out.chunks_mut(self.folded.len)).flat_map(|(channel, out)| {
            self.sites.chunks(Self::TASK).zip(out.chunks_mut(Self::TASK)).map(move |(sites, out)| (channel, sites, out))
        });
        let largest = workers.map(tasks, |(channel, sites, out)| gather(channel, sites, scale, out));
        let largest = largest.into_iter().fold(0.0, f64::max);
        if T::IS_SINGLE { workers.ranks.most(largest) } else { largest }
    }

    /// Writes the sum of folded fields, over `scale`, to the sites of `out`.
    pub(super) fn unfold<T: Real>(&self, parts: &[&[Octet<T>]], scale: f64, out: &mut [f64], workers: &Workers) {
        assert!(out.len() == 3 * self.lattice.len);
        match &self.deal {
            Some(deal) => deal.to_layers(|dealt| self.scatter(parts, scale, dealt, workers), out, workers),
            None => self.scatter(parts, scale, out, workers),
        }
    }

    /// `out` has three channels, each of which holds all indices of the sites.
    fn scatter<T: Real>(&self, parts: &[&[Octet<T>]], scale: f64, out: &mut [f64], workers: &Workers) {
        let (len, out, factor) = (out.len() / 3, Shared::new(out), 1.0 / scale);
        let tasks = (0..3).flat_map(|channel| {
            (0..).step_by(Self::TASK).zip(self.sites.chunks(Self::TASK)).map(move |task| (channel, task))
        });
        workers.each(tasks, |(channel, (start, sites))| {
            let out = out.at(channel * len);
            // SAFETY: a site lies within its channel and belongs to one lane of one octet.
            unsafe { scatter(parts, channel * self.folded.len + start, sites, factor, out) };
        });
    }
}

/// Single precision drops what is smaller than this, whose products would be subnormal and slow.
pub(super) const LEAST_SINGLE: f64 = 1e-18;

vectorised! {
    /// One task of [`Folding::fold`].
    fn gather<V, T: Real>(channel: &[f64], sites: &[[u32; 8]], scale: f64, out: &mut [Octet<T>]) -> f64 {
        let mut largest = V::zero();
        for (sites, out) in sites.iter().zip(out) {
            let mut values = [0.0; 8];
            unrolled!(lane < 8 => { values[lane] = channel[sites[lane] as usize]; });
            if T::IS_SINGLE {
                let (value, scale) = (V::load(&values), V::splat(scale));
                let size = value.if_positive(value, V::zero() - value);
                largest = (size - largest).if_positive(size, largest);
                values = size.mul_add(scale, V::splat(-LEAST_SINGLE)).if_positive(value * scale, V::zero()).octet();
            }
            unrolled!(lane < 8 => { out[lane] = T::of(values[lane]); });
        }
        largest.octet().into_iter().fold(0.0, f64::max)
    }
}

vectorised! {
    /// One task of [`Folding::unfold`], from octet `first` of the parts on.
    ///
    /// # Safety
    /// Each site but 0 can be written at `out`.
    unsafe fn scatter<V: Lanes<T>, T: Real>(
        parts: &[&[Octet<T>]], first: usize, sites: &[[u32; 8]], factor: f64, out: *mut f64,
    ) {
        for (index, sites) in (first..).zip(sites) {
            let mut sum = V::zero();
            for part in parts {
                sum = sum + V::load(&part[index]);
            }
            let sum = sum.octet();
            unrolled!(lane < 8 => {
                if sites[lane] != 0 {
                    // SAFETY: the caller's promise.
                    unsafe { *out.add(sites[lane] as usize) = sum[lane].into() * factor };
                }
            });
        }
    }
}
