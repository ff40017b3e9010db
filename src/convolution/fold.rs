//! Fields folded about the lattice's three mid-planes, so that the eight mirror images of a site share an octet.
//!
//! Kernels are even or odd along each axis. They therefore act on the eight symmetry classes of a field separately,
//! and alike: each class takes a lane, every transform is a real cosine or sine transform, and one octant of the
//! kernel's spectrum serves all lanes.

use crate::Result;
use crate::grid::{Lattice, axes, points};
use crate::machine::lanes::{Octet, Real, unrolled, vectorised};
use crate::machine::{Shared, Workers, zeroed};

/// The shape of a folded field.
#[derive(Clone, Copy, Debug)]
pub(super) struct Folded {
    /// The axes from fastest to slowest. The slowest is the longest, since tasks divide it.
    pub order: [usize; 3],
    /// Octets along each of those.
    pub half: [usize; 3],
    /// Octets from one plane to the next. It is odd, so that a strided line spreads over all cache sets.
    pub plane: usize,
    /// Octets per channel.
    pub len: usize,
}

impl Folded {
    pub(super) fn new(shape: [usize; 3]) -> Self {
        let mut order = [0, 1, 2];
        order.sort_by_key(|axis| shape[*axis]);
        // Of the other two the longer runs fastest, for longer inner loops.
        if shape[order[1]] > shape[order[0]] {
            order.swap(0, 1);
        }
        let half = order.map(|axis| shape[axis].div_ceil(2));
        let plane = (half[0] * half[1]) | 1;
        Self { order, half, plane, len: plane * half[2] }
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
}

impl Folding {
    const TASK: usize = 1024;

    pub(super) fn new(lattice: Lattice) -> Result<Self> {
        let folded = Folded::new(lattice.shape);
        let mut sites = zeroed::<[u32; 8]>(folded.len)?;
        for site in points(lattice.shape) {
            let lower = axes(|a| site[a] < lattice.shape[a].div_ceil(2));
            let [i, j, k] = axes(|n| {
                let (axis, half) = (folded.order[n], folded.half[n]);
                if lower[axis] { half - 1 - site[axis] } else { site[axis] - half }
            });
            let lane: usize = (0..3).map(|a| usize::from(lower[a]) << a).sum();
            sites[i + j * folded.half[0] + k * folded.plane][lane] = lattice.index(site) as u32;
        }
        Ok(Self { folded, lattice, sites })
    }

    pub(super) fn lattice(&self) -> &Lattice {
        &self.lattice
    }

    pub(super) fn sites(&self) -> &[[u32; 8]] {
        &self.sites
    }

    /// Single precision takes the field times `scale`, and returns the largest magnitude before that.
    pub(super) fn fold<T: Real>(&self, field: &[f64], scale: f64, out: &mut [Octet<T>], workers: &Workers) -> f64 {
        let tasks = field.chunks(self.lattice.len).zip(out.chunks_mut(self.folded.len)).flat_map(|(channel, out)| {
            self.sites.chunks(Self::TASK).zip(out.chunks_mut(Self::TASK)).map(move |(sites, out)| (channel, sites, out))
        });
        let largest = workers.map(tasks, |(channel, sites, out)| gather(channel, sites, scale, out));
        largest.into_iter().fold(0.0, f64::max)
    }

    /// Writes the sum of folded fields, over `scale`, to the sites of `out`.
    pub(super) fn unfold<T: Real>(&self, parts: &[&[Octet<T>]], scale: f64, out: &mut [f64], workers: &Workers) {
        assert!(out.len() == 3 * self.lattice.len);
        let (out, factor) = (Shared::new(out), 1.0 / scale);
        let tasks = (0..3).flat_map(|channel| {
            (0..).step_by(Self::TASK).zip(self.sites.chunks(Self::TASK)).map(move |task| (channel, task))
        });
        workers.each(tasks, |(channel, (start, sites))| {
            let out = out.at(channel * self.lattice.len);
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
