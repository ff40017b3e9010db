//! What a scheme tells the engine: where its kernel can be non-zero, and the table of its values.

use std::ops::Range;

use super::fold::Folded;
use super::symmetry::{Symmetry, TENSOR, Wedge};
use crate::Result;
use crate::grid::{Lattice, Share, axes, norm};
use crate::machine::{Workers, zeroed};
use crate::progress::{Progress, Stage};

/// How a kernel's components act on a field's three channels.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Coupling {
    /// A symmetric tensor. The diagonal is even; `xy` is odd in x and in y, and so on.
    Tensor,
    /// `A + Dᵀ G D` for two even scalars `A` and `G`, where `D` is the divergence by backward differences. Each channel
    /// must be zero on the last sites along its axis, and the result there means nothing.
    Potentials,
}

impl Coupling {
    pub(crate) const fn components(self) -> usize {
        match self {
            Self::Tensor => 6,
            Self::Potentials => 2,
        }
    }

    pub(super) fn is_odd(self, component: usize, axis: usize) -> bool {
        self == Self::Tensor && component >= 3 && TENSOR[component].contains(&axis)
    }
}

/// Where a kernel can be non-zero. Lengths are in units of `cΔt`.
///
/// An offset `d` acts at the delays from `⌊(|d| − spread) · voxel⌋ − lead` to before `⌈(|d| + spread) · voxel⌉ + lag`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Support {
    pub coupling: Coupling,
    /// The sites of the lattice.
    pub shape: [usize; 3],
    pub voxel: [f64; 3],
    pub spread: f64,
    pub lead: usize,
    pub lag: usize,
    /// No two sites that carry an unknown are further apart.
    pub diameter: f64,
    /// This rank's part of the fields, the history and the spectra.
    pub share: Share,
}

impl Support {
    pub(crate) fn lattice(&self) -> Lattice {
        Lattice::new(self.shape, self.share)
    }

    pub(super) fn folded(&self) -> Folded {
        Folded::new(self.shape, self.share)
    }

    /// That of the busiest rank, which all plan for.
    pub(crate) fn busiest(self) -> Self {
        Self { share: self.share.largest(), ..self }
    }

    fn distance(&self, offset: [usize; 3], shift: f64) -> f64 {
        norm(axes(|a| (offset[a] as f64 + shift).max(0.0) * self.voxel[a]))
    }

    pub(crate) fn delays(&self, offset: [usize; 3]) -> Range<usize> {
        let first = (self.distance(offset, -self.spread) as usize).saturating_sub(self.lead);
        first..self.distance(offset, self.spread).ceil() as usize + self.lag
    }

    /// The most delays that one offset has.
    pub(super) fn width(&self) -> usize {
        (2.0 * self.distance([0; 3], self.spread)).ceil() as usize + self.lead + self.lag + 1
    }

    /// The offsets in the table. Nearly equal axes are evened out, since interchangeable ones share their storage.
    pub(super) fn extent(&self) -> [usize; 3] {
        let mut extent = self.shape;
        let mut order = [0, 1, 2];
        order.sort_by_key(|a| std::cmp::Reverse(self.shape[*a]));
        for (longer, shorter) in [(order[0], order[1]), (order[0], order[2]), (order[1], order[2])] {
            if self.voxel[longer] == self.voxel[shorter] && 9 * extent[shorter] >= 8 * extent[longer] {
                extent[shorter] = extent[shorter].max(extent[longer]);
            }
        }
        extent
    }

    pub(super) fn symmetry(&self) -> Symmetry {
        let key = |a: usize| (self.extent()[a], self.voxel[a]);
        Symmetry(axes(|a| (0..=a).find(|b| key(*b) == key(a)).unwrap_or(a)))
    }

    pub(crate) fn last_delay(&self) -> usize {
        let across = (self.diameter + self.distance([0; 3], self.spread)).ceil() as usize + self.lag;
        self.delays(self.shape.map(|n| n - 1)).end.min(across) - 1
    }

    /// The largest offset along each axis that acts at any delay up to `delay`.
    pub(super) fn reach(&self, delay: usize) -> [usize; 3] {
        let extent = self.extent();
        axes(|a| {
            let acts = |d: usize| self.delays(axes(|b| if a == b { d } else { 0 })).start <= delay;
            let beyond = ((delay + self.lead + 1) as f64 / self.voxel[a] + self.spread) as usize + 1;
            (0..=beyond.min(extent[a] - 1)).rev().find(|d| acts(*d)).unwrap_or(0)
        })
    }

    pub(crate) fn table_bytes(&self) -> f64 {
        let (extent, symmetry) = (self.extent(), self.symmetry());
        Wedge::bytes(extent, symmetry)
            + symmetry.orbits(extent) * (8 * self.width() * self.coupling.components() + 4) as f64
    }
}

/// Computes a kernel. Each offset's row holds its components for consecutive delays, from the first that it can have.
pub(crate) trait Elements: Sync {
    /// `rows` arrives zeroed, with an equal share for each offset.
    fn fill(&self, offsets: &[[usize; 3]], rows: &mut [f64]) -> Result<()>;

    fn is_thread_safe(&self) -> bool {
        true
    }
}

/// A kernel's values for one offset of each orbit in the first octant.
pub(crate) struct Kernel {
    pub(super) support: Support,
    pub(super) wedge: Wedge,
    first_delays: Vec<u32>,
    row: usize,
    values: Vec<f64>,
}

impl Kernel {
    pub(crate) fn tabulate(
        support: Support,
        elements: &dyn Elements,
        workers: &Workers,
        progress: &Progress,
    ) -> Result<Self> {
        Self::tabulate_within(support, support.extent(), elements, workers, progress)
    }

    /// Only the offsets that can act without delay.
    pub(crate) fn tabulate_instant(support: Support, elements: &dyn Elements, workers: &Workers) -> Result<Self> {
        Self::tabulate_within(support, support.reach(0).map(|d| d + 1), elements, workers, &Progress::default())
    }

    fn tabulate_within(
        support: Support,
        extent: [usize; 3],
        elements: &dyn Elements,
        workers: &Workers,
        progress: &Progress,
    ) -> Result<Self> {
        let wedge = Wedge::new(extent, support.symmetry())?;
        let (slots, row) = (wedge.points.len(), support.width() * support.coupling.components());
        let mut values = zeroed(slots * row)?;
        let mut first_delays = zeroed(slots)?;
        for (slot, first) in first_delays.iter_mut().enumerate() {
            *first = support.delays(wedge.point(slot)).start as u32;
        }
        let batch = (40_000 / row).clamp(1, 1024);
        let fill = |(first, rows): (usize, &mut [f64])| -> Result<()> {
            let is_needed = |slot: &usize| support.distance(wedge.point(*slot), 0.0) <= support.diameter;
            let needed: Vec<usize> = (first..first + rows.len() / row).filter(is_needed).collect();
            if !needed.is_empty() {
                let offsets: Vec<_> = needed.iter().map(|slot| wedge.point(*slot)).collect();
                let mut packed = vec![0.0; needed.len() * row];
                elements.fill(&offsets, &mut packed)?;
                for (slot, values) in needed.iter().zip(packed.chunks(row)) {
                    rows[(slot - first) * row..][..row].copy_from_slice(values);
                }
            }
            Ok(())
        };
        let ranks = &workers.ranks;
        let round = batch * 4 * workers.count() * ranks.count();
        for (start, rows) in (0..).step_by(round).zip(values.chunks_mut(round * row)) {
            progress.report(Stage::Elements, start as f64 / slots as f64)?;
            let batches = (start..).step_by(batch).zip(rows.chunks_mut(batch * row));
            let mut batches = batches.filter(|(first, _)| first / batch % ranks.count() == ranks.rank());
            if elements.is_thread_safe() {
                workers.map(batches, fill).into_iter().collect::<Result<()>>()?;
            } else {
                batches.try_for_each(fill)?;
            }
        }
        ranks.check()?;
        ranks.sum(&mut values);
        Ok(Self { support, wedge, first_delays, row, values })
    }

    /// The delays of a slot, each with its components.
    #[inline]
    pub(super) fn entries(&self, slot: usize) -> impl Iterator<Item = (usize, &[f64])> {
        let row = &self.values[slot * self.row..][..self.row];
        (self.first_delays[slot] as usize..).zip(row.chunks_exact(self.support.coupling.components()))
    }

    /// The non-zero delays of an offset in the first octant, each with its components.
    pub(super) fn at(&self, offset: [usize; 3]) -> impl Iterator<Item = (usize, [f64; 6])> {
        let place = self.wedge.place(offset);
        self.entries(place.slot()).filter(|(_, values)| values.iter().any(|value| *value != 0.0)).map(
            move |(delay, values)| {
                let tensor = self.support.coupling == Coupling::Tensor;
                let value = |c: usize| {
                    if tensor { values[place.components()[c] as usize] } else { values.get(c).copied().unwrap_or(0.0) }
                };
                (delay, std::array::from_fn(value))
            },
        )
    }

    /// The components at no offset and no delay.
    pub(crate) fn self_term(&self) -> [f64; 6] {
        self.at([0; 3]).find(|(delay, _)| *delay == 0).map_or([0.0; 6], |(_, values)| values)
    }
}
