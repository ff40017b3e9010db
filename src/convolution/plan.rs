//! Plans: how the kernel is split into levels, and what that takes. They are plain data.

use super::deal::Deal;
use super::fold::Folding;
use super::kernel::Support;
use super::lengths::good_length;
use super::slices::Allotment;
use super::spectrum::{Shell, Spectra, kept};
use super::symmetry::volume;
use super::transform::WorkspaceSize;
use super::transpose::Transpose;
use super::{far, near};
use crate::grid::axes;

/// How the history sum is computed. All plans give the same result to rounding.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Plan {
    /// The mix that a cost model finds fastest within the memory limit.
    #[default]
    Auto,
    /// Pair by pair, in O(M²) a step.
    Direct,
    /// FFTs in space only.
    Spatial,
    /// The paper's doubling windows of delays.
    TimeHierarchy,
    /// The paper's doubling shells of offsets.
    SpaceHierarchy,
    /// A near level, then far levels that begin at these ascending delays. Delays beyond the kernel's are ignored.
    Split(Vec<usize>),
}

/// The floating-point numbers in which a march keeps and sums its history. Each step is solved in double precision.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Precision {
    /// 64 bits, with 16 digits.
    #[default]
    Double,
    /// 32 bits, with 7 digits. It takes about half the memory and time.
    Single,
}

impl Precision {
    /// The size of one value.
    pub(crate) fn bytes(self) -> f64 {
        if self == Self::Single { 4.0 } else { 8.0 }
    }
}

/// How a level computes its share.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LevelKind {
    /// Pair by pair.
    Direct,
    /// A delay line of spatial spectra, with one 3-D FFT each way per step.
    Near,
    /// A 4-D FFT once per block of steps.
    Far,
}

/// One level of a plan.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LevelInfo {
    /// How the level computes its share.
    pub kind: LevelKind,
    /// Its first and last delay, in steps.
    pub delays: [usize; 2],
    /// The steps in one of its cycles.
    pub block: usize,
    /// The size of its spatial FFTs; zero for the direct sum.
    pub padded_shape: [usize; 3],
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Level {
    pub kind: LevelKind,
    pub first: usize,
    pub last: usize,
    pub block: usize,
    /// A far level's FFT length in time.
    pub period: usize,
    pub shell: Shell,
}

/// Pads each axis by the reach, to a length that transforms well.
pub(super) fn shell(support: &Support, reach: [usize; 3], hole: Option<[usize; 3]>) -> Shell {
    let extent = support.extent();
    let size = axes(|a| match (extent[a] + reach[a]).div_ceil(2) {
        1 => 1,
        least => 2 * good_length(least.div_ceil(2), 150.0).0,
    });
    Shell { reach, hole, size }
}

impl Level {
    pub(super) fn near(shell: Shell, last: usize, block: usize) -> Self {
        Self { kind: LevelKind::Near, first: 1, last, block, period: 0, shell }
    }

    pub(super) fn far(shell: Shell, first: usize, last: usize, block: usize) -> Self {
        let period = 2 * good_length((last - first + block).div_ceil(2), 600.0).0;
        Self { kind: LevelKind::Far, first, last, block, period, shell }
    }

    /// Ring steps that the level reads, or needs to be rebuilt bit for bit in the middle of a block.
    pub(super) fn depth(&self) -> usize {
        if self.kind == LevelKind::Far { self.last + self.block - 1 } else { self.last }
    }

    /// The weighted sums of the kernel whose spectra it needs.
    pub(super) fn sums(&self) -> usize {
        if self.kind == LevelKind::Far { self.period / 2 } else { self.last.div_ceil(2) }
    }

    pub(super) fn workspace_size(&self, support: &Support) -> WorkspaceSize {
        let folded = support.folded();
        match self.kind {
            LevelKind::Direct => WorkspaceSize::default(),
            LevelKind::Near => WorkspaceSize::new(folded, self.shell.size, 1),
            LevelKind::Far => WorkspaceSize::new(folded, self.shell.size, 2)
                .max(WorkspaceSize { planes: 0, scratch: far::scratch(self) }),
        }
    }

    /// The memory of the kernel, and of the state that the march fills, apart from whole slices.
    pub(super) fn bytes(&self, support: &Support, precision: Precision) -> [f64; 2] {
        if self.kind == LevelKind::Direct {
            return [support.table_bytes(), 180.0 * volume(support.shape)];
        }
        let ([orbits, wavevectors], value) = (kept(support, self.shell), precision.bytes());
        let spectrum = orbits * value * support.coupling.components() as f64;
        match self.kind {
            LevelKind::Near => [
                spectrum * near::depth(self) as f64 + 4.0 * wavevectors,
                wavevectors * value * (8 * 3 * near::length(self)) as f64,
            ],
            _ => [spectrum * self.period as f64 + 4.0 * wavevectors, 0.0],
        }
    }
}

/// A plan worked out for one kernel.
#[derive(Clone, Debug)]
pub(crate) struct Schedule {
    pub(super) support: Support,
    pub(super) levels: Vec<Level>,
    pub(super) precision: Precision,
    /// Ring steps that the caller wants to be able to read back.
    pub(super) least_depth: usize,
}

impl Schedule {
    pub(crate) fn levels(&self) -> Vec<LevelInfo> {
        let info = |level: &Level| LevelInfo {
            kind: level.kind,
            delays: [level.first, level.last],
            block: level.block,
            padded_shape: level.shell.size.map(|n| 2 * n),
        };
        self.levels.iter().map(info).collect()
    }

    pub(super) fn allotment(&self) -> Allotment {
        Allotment::new(&self.levels, self.least_depth)
    }

    pub(super) fn workspace_size(&self) -> WorkspaceSize {
        self.levels
            .iter()
            .map(|level| level.workspace_size(&self.support))
            .fold(WorkspaceSize::default(), WorkspaceSize::max)
    }

    /// The bytes that the mean rank sends in the mean step.
    pub(crate) fn traffic(&self) -> f64 {
        let folded = self.support.folded();
        let octets = self.levels.iter().map(|level| {
            let planes = level.shell.size[folded.order[2]];
            let fields = if level.kind == LevelKind::Far { level.period as f64 / level.block as f64 } else { 1.0 };
            fields * Transpose { folded, channels: 3, planes }.traffic()
        });
        Deal::traffic(self.support.lattice()) + 8.0 * self.precision.bytes() * octets.sum::<f64>()
    }

    /// The busiest rank's peak of memory: while the spectra are made from the table, or later, when the state has taken its place.
    pub(crate) fn bytes(&self, threads: usize) -> f64 {
        let busiest = Self { support: self.support.busiest(), ..self.clone() };
        let (support, folded) = (&busiest.support, busiest.support.folded());
        let [kernels, states] =
            [0, 1].map(|part| self.levels.iter().map(|level| level.bytes(support, self.precision)[part]).sum::<f64>());
        let making = self
            .levels
            .iter()
            .filter(|level| level.kind != LevelKind::Direct)
            .map(|level| support.table_bytes() + Spectra::bytes(support, level.shell, level.sums(), threads));
        let octets =
            folded.slice() as f64 * self.allotment().spare.end as f64 + busiest.workspace_size().octets(threads);
        kernels
            + Folding::bytes(support.lattice())
            + making.fold(states + 8.0 * self.precision.bytes() * octets, f64::max)
    }
}
