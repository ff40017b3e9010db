//! One 3-D convolution of a folded field: transform, multiply, transform back.
//!
//! Only the slowest axis passes through memory. Each of its planes then goes through the other two axes, the
//! multiplication and back while it is in cache, and lines that are all padding are never touched. Ranks divide the
//! planes.

use super::cosine::{Layout, TypeFour};
use super::fft::{self, RUN, run};
use super::fold::Folded;
use super::helmholtz::{Helmholtz, Line};
use super::kernel::Coupling;
use super::transpose::Transpose;
use crate::Result;
use crate::grid::axes;
use crate::machine::lanes::{Octet, Real, Vector, prefetch, unrolled, vectorised};
use crate::machine::{Aligned, Shared, Workers};

/// Which symmetry class each lane of a channel holds.
///
/// A scalar's lane is odd along the axes of its set bits. A vector's component is like the gradient of such a scalar,
/// which makes a tensor kernel real and the same in every lane.
struct Parity<T> {
    /// Per axis: +1 in the odd lanes, −1 in the even ones.
    sine: [Octet<T>; 3],
    /// Per axis: the sign with which a lane's own value joins that of its mirror image.
    own: [Octet<T>; 3],
}

impl<T: Real> Parity<T> {
    fn new(component: Option<usize>) -> Self {
        let table = |rule: fn(bool, bool) -> bool| {
            axes(|axis| {
                std::array::from_fn(|lane| {
                    T::of(if rule(lane >> axis & 1 == 1, component == Some(axis)) { -1.0 } else { 1.0 })
                })
            })
        };
        Self { sine: table(|set, along| set == along), own: table(|set, along| set != along) }
    }
}

vectorised! {
    /// Turns mirror images into symmetry classes. Each axis's matrix is symmetric and squares to 2, so this also
    /// turns them back. Each side is a start and a stride.
    ///
    /// # Safety
    /// Both sides hold `len` runs of `width` octets, and `to` is this thread's alone.
    unsafe fn classify<V: Lanes<T>, T: Real>(
        from: (*mut Octet<T>, usize), to: (*mut Octet<T>, usize), len: usize, width: usize, parity: &Parity<T>,
    ) {
        // SAFETY: the caller's promise.
        unsafe {
            if V::Register::WIDTH > 8 {
                classify_by::<V::Register>(from, to, len, width, parity)
            } else {
                classify_by::<V>(from, to, len, width, parity)
            }
        }
    }
}

/// # Safety
/// As for [`classify`], and `V` holds one octet or two.
#[inline(always)]
unsafe fn classify_by<V: Vector>(
    (from, from_stride): (*mut Octet<V::Real>, usize),
    (to, to_stride): (*mut Octet<V::Real>, usize),
    len: usize,
    width: usize,
    parity: &Parity<V::Real>,
) {
    let mut own = [V::zero(); 3];
    // SAFETY: each is an octet.
    unrolled!(a < 3 => { own[a] = unsafe { V::read_octets(parity.own[a].as_ptr(), parity.own[a].as_ptr()) }; });
    for index in 0..len {
        let (from, to) = (from.wrapping_add(index * from_stride), to.wrapping_add(index * to_stride));
        let mut column = 0;
        while column < width {
            let next = (column + 1).min(width - 1);
            prefetch(from.wrapping_add(column + run::<V::Real>()));
            prefetch(to.wrapping_add(column + run::<V::Real>()));
            // SAFETY: the caller's promise.
            unsafe {
                let value = V::read_octets(from.add(column).cast(), from.add(next).cast());
                let value = value.mul_add(own[0], value.exchange::<0>());
                let value = value.mul_add(own[1], value.exchange::<1>());
                let value = value.mul_add(own[2], value.exchange::<2>());
                value.write_octets(to.add(column).cast(), to.add(next).cast());
            }
            column += V::WIDTH / 8;
        }
    }
}

/// Memory that the convolutions of all levels share, since they run one after another.
#[derive(Default)]
pub(super) struct Workspace<T> {
    /// The field, transformed along its slowest axis.
    pub planes: Aligned<T>,
    /// Per thread.
    pub scratch: Vec<Aligned<T>>,
}

/// The sizes of a [`Workspace`], in octets.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct WorkspaceSize {
    pub planes: usize,
    pub scratch: usize,
}

impl WorkspaceSize {
    /// What a [`Transform`] with these arguments needs.
    pub(super) fn new(folded: Folded, size: [usize; 3], fields: usize) -> Self {
        let (longest, channels) = (size.into_iter().max().unwrap_or(1), 3 * fields);
        let (size, pitch) = (folded.order.map(|axis| size[axis]), row_pitch(folded));
        let staged = (size[1] * channels * pitch + MOST_LINES * (size[0] | 1)).max(RUN * folded.half[2]);
        let transpose = Transpose { folded, channels, planes: size[2] };
        Self { planes: transpose.len(), scratch: transpose.plane_len() + staged + fft::scratch(longest / 2, pitch) }
    }

    pub(super) fn max(self, other: Self) -> Self {
        Self { planes: self.planes.max(other.planes), scratch: self.scratch.max(other.scratch) }
    }

    pub(super) fn octets(self, threads: usize) -> f64 {
        self.planes as f64 + self.scratch as f64 * threads as f64
    }

    pub(super) fn allocate<T: Real>(self, workers: &Workers) -> Result<Workspace<T>> {
        let scratch = (0..workers.count()).map(|_| Aligned::of_octets(self.scratch)).collect::<Result<_>>()?;
        Ok(Workspace { planes: Aligned::of_octets(self.planes)?, scratch })
    }
}

/// The fields of a convolution: the first octet of each before and after, which may be the same.
pub(super) struct Fields<'a, T> {
    pub octets: &'a mut [Octet<T>],
    pub from: &'a [usize],
    pub to: &'a [usize],
}

/// The lines along the fastest axis that may go through `multiply` together.
const MOST_LINES: usize = 6;

/// The octets from one line of a plane's rows to the next. It is odd, so that columns spread over all cache sets.
fn row_pitch(folded: Folded) -> usize {
    folded.half[0] | 1
}

pub(super) struct Transform<T> {
    folded: Folded,
    /// Wavenumbers along each axis, in the folded order: half the padded size.
    size: [usize; 3],
    workspace_size: WorkspaceSize,
    transpose: Transpose,
    /// The wavevectors before this rank's.
    first: usize,
    lines: [TypeFour<T>; 3],
    /// Per channel.
    parities: Vec<Parity<T>>,
    helmholtz: Helmholtz<T>,
}

impl<T: Real> Transform<T> {
    /// The lines in a run along the fastest axis: whole fields, and in single precision whole registers too.
    const LINES: usize = if T::IS_SINGLE { MOST_LINES } else { 3 };

    /// `size` is in the order x, y, z. The channels hold `fields` fields, one after the other.
    pub(super) fn new(folded: Folded, size: [usize; 3], coupling: Coupling, fields: usize) -> Self {
        let (half, channels, workspace_size) = (folded.half, 3 * fields, WorkspaceSize::new(folded, size, fields));
        let helmholtz = Helmholtz::new(size, folded.order);
        let size = folded.order.map(|axis| size[axis]);
        assert!(
            (1..=2).contains(&fields) && folded.plane >= folded.columns().len() && folded.len >= folded.plane * half[2]
        );
        assert!((0..3).all(|a| (1..=size[a]).contains(&half[a]) && (size[a] == 1 || size[a].is_multiple_of(2))));
        let parity = |channel| Parity::new((coupling == Coupling::Tensor).then_some(channel % 3));
        // A plane's rows are `[k1][channel][site]`, so the fastest axis takes channels as its run.
        let (pitch, run) = (row_pitch(folded), run::<T>());
        let columns = |len, stride| Layout { len, stride, across: 1, ahead: run };
        let lines = [
            TypeFour::new(
                Layout { len: half[0], stride: 1, across: pitch, ahead: Self::LINES * pitch },
                Layout { len: size[0], stride: 1, across: size[0] | 1, ahead: 0 },
            ),
            TypeFour::new(columns(half[1], half[0]), columns(size[1], channels * pitch)),
            TypeFour::new(Layout { ahead: 0, ..columns(half[2], run) }, columns(size[2], folded.plane)),
        ];
        let transpose = Transpose { folded, channels, planes: size[2] };
        let first = transpose.own_planes().start * size[0] * size[1];
        Self {
            folded,
            size,
            workspace_size,
            transpose,
            first,
            lines,
            parities: (0..channels).map(parity).collect(),
            helmholtz,
        }
    }

    /// The wavevectors in each line that `multiply` gets.
    pub(super) fn line_len(&self) -> usize {
        self.size[0]
    }

    /// Their angles, for the line that starts at `first`.
    pub(super) fn angles(&self, first: usize) -> Line<'_, T> {
        self.helmholtz.line(self.first + first)
    }

    /// The octets from one channel to the next in the lines that `multiply` gets.
    pub(super) fn line_pitch(&self) -> usize {
        self.size[0] | 1
    }

    /// `multiply` gets each line of wavevectors, with the index of its first one among this rank's, and with that line's
    /// share of `state`.
    pub(super) fn convolve(
        &self,
        Fields { octets, from, to }: Fields<T>,
        state: &mut [Octet<T>],
        workspace: &mut Workspace<T>,
        workers: &Workers,
        multiply: impl Fn(usize, &mut [Octet<T>], &mut [Octet<T>]) + Sync,
    ) {
        let (size, len) = (self.size, 3 * self.folded.len);
        assert!(from.iter().chain(to).all(|start| start + len <= octets.len()));
        assert!(to.iter().enumerate().all(|(i, start)| to[..i].iter().all(|other| other.abs_diff(*start) >= len)));
        assert!(workspace.planes.octets().len() >= self.workspace_size.planes);
        assert!(workspace.scratch.iter().all(|scratch| scratch.octets().len() >= self.workspace_size.scratch));
        let (octets, Workspace { planes, scratch }) = (Shared::new(octets), workspace);
        // SAFETY: the sizes have just been checked.
        unsafe { self.slowest_axis(true, (&octets, from), &Shared::new(planes.octets_mut()), scratch, workers) };
        self.transpose.exchange(true, planes.octets_mut(), &workers.ranks);

        let (count, own) = (self.transpose.own_planes().len(), Shared::new(planes.octets_mut()));
        let (line_state, batch) = (state.len() / (size[1] * count).max(1), (256 / (size[0] * size[1])).max(1));
        let shares =
            state.chunks_mut((line_state * size[1] * batch).max(1)).chain(std::iter::repeat_with(Default::default));
        workers.each_with(scratch, (0..count).step_by(batch).zip(shares), |scratch, (first, state)| {
            let (joined, scratch) = scratch.octets_mut().split_at_mut(self.transpose.plane_len());
            for k2 in first..(first + batch).min(count) {
                let mut line = |k1: usize, waves: &mut [Octet<T>]| {
                    let state = &mut state[((k2 - first) * size[1] + k1) * line_state..][..line_state];
                    multiply((k2 * size[1] + k1) * size[0], waves, state);
                };
                // SAFETY: the sizes are checked, and a plane belongs to one task.
                unsafe {
                    self.transpose.join(true, k2, &own, joined);
                    let plane = match joined.len() {
                        0 => (own.at(k2 * self.folded.plane), size[2] * self.folded.plane),
                        len => (joined.as_mut_ptr(), len / self.parities.len()),
                    };
                    self.plane(plane, scratch, &mut line);
                    self.transpose.join(false, k2, &own, joined);
                }
            }
        });
        self.transpose.exchange(false, planes.octets_mut(), &workers.ranks);
        // SAFETY: as on the way in, and the fields that are written lie apart.
        unsafe { self.slowest_axis(false, (&octets, to), &Shared::new(planes.octets_mut()), scratch, workers) };
    }

    /// Transforms between fields and `planes`.
    ///
    /// # Safety
    /// All buffers and fields have passed the checks of [`Self::convolve`], and nothing else uses them.
    unsafe fn slowest_axis(
        &self,
        forward: bool,
        (octets, starts): (&Shared<Octet<T>>, &[usize]),
        planes: &Shared<Octet<T>>,
        scratch: &mut [Aligned<T>],
        workers: &Workers,
    ) {
        let Folded { order, half, plane, len, .. } = self.folded;
        let (columns, run) = (self.folded.columns().len(), run::<T>());
        let task = (1024 * run / self.size[2]).max(1).next_multiple_of(run);
        let tasks =
            (0..self.parities.len()).flat_map(|channel| (0..columns).step_by(task).map(move |first| (channel, first)));
        workers.each_with(scratch, tasks, |scratch, (channel, first)| {
            let (parity, classes) = (&self.parities[channel], scratch.octets_mut().as_mut_ptr());
            let (sine, spare) = ([parity.sine[order[2]]; RUN], classes.wrapping_add(run * half[2]));
            let start = starts[channel / 3] + channel % 3 * len;
            for column in (first..(first + task).min(columns)).step_by(run) {
                let (images, width) = ((octets.at(start + column), plane), run.min(columns - column));
                let waves = planes.at(channel * self.size[2] * plane + column);
                // SAFETY: the caller's promise, and a column belongs to one task.
                unsafe {
                    if forward {
                        classify(images, (classes, run), half[2], width, parity);
                    }
                    self.lines[2].apply(forward, classes, waves, &sine[..width], spare);
                    if !forward {
                        classify((classes, run), images, half[2], width, parity);
                    }
                }
            }
        });
    }

    /// Takes one plane through the other two axes, `multiply` and back. It is given by its start and the octets from
    /// one channel to the next.
    ///
    /// # Safety
    /// The scratch has the size that [`Self::convolve`] checks, and the plane exists and is this thread's alone.
    unsafe fn plane(
        &self,
        (plane, apart): (*mut Octet<T>, usize),
        scratch: &mut [Octet<T>],
        multiply: &mut dyn FnMut(usize, &mut [Octet<T>]),
    ) {
        let (Folded { order, half, .. }, size, channels) = (self.folded, self.size, self.parities.len());
        let (pitch, run) = (row_pitch(self.folded), run::<T>());
        let (waves, rest) = scratch.split_at_mut(MOST_LINES * self.line_pitch());
        let (rows, spare) = rest.split_at_mut(size[1] * channels * pitch);
        let (rows, spare) = (rows.as_mut_ptr(), spare.as_mut_ptr());
        let middle_axis = |forward: bool| {
            for (channel, parity) in self.parities.iter().enumerate() {
                let sine = [parity.sine[order[1]]; RUN];
                for column in (0..half[0]).step_by(run) {
                    let sites = plane.wrapping_add(channel * apart + column);
                    let (waves, width) = (rows.wrapping_add(channel * pitch + column), run.min(half[0] - column));
                    // SAFETY: the caller's promise.
                    unsafe { self.lines[1].apply(forward, sites, waves, &sine[..width], spare) };
                }
            }
        };
        let sine: [_; MOST_LINES] = std::array::from_fn(|line| self.parities[line % 3].sine[order[0]]);
        let fastest_axis = |forward: bool, k1: usize, waves: &mut [Octet<T>]| {
            for (index, waves) in waves.chunks_mut(Self::LINES * self.line_pitch()).enumerate() {
                let sites = rows.wrapping_add((k1 * channels + index * Self::LINES) * pitch);
                let sine = &sine[..waves.len() / self.line_pitch()];
                // SAFETY: the lines lie in this thread's scratch, whose size the caller vouches for.
                unsafe { self.lines[0].apply(forward, sites, waves.as_mut_ptr(), sine, spare) };
            }
        };
        middle_axis(true);
        let (together, row) = (Self::LINES.div_ceil(channels), channels * self.line_pitch());
        for k1 in (0..size[1]).step_by(together) {
            let waves = &mut waves[..together.min(size[1] - k1) * row];
            fastest_axis(true, k1, waves);
            (k1..).zip(waves.chunks_mut(row)).for_each(|(k1, waves)| multiply(k1, waves));
            fastest_axis(false, k1, waves);
        }
        middle_axis(false);
    }
}
