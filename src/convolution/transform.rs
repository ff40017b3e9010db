//! One 3-D convolution of a folded field: transform, multiply, transform back.
//!
//! Only the slowest axis passes through memory. Each of its planes then goes through the other two axes, the
//! multiplication and back while it is in cache, and lines that are all padding are never touched.

use super::fft::{Line, TypeFour};
use super::fold::Folded;
use super::kernel::Coupling;
use crate::Result;
use crate::grid::axes;
use crate::machine::lanes::{Octet, vectorised};
use crate::machine::{Buffer, Shared, Workers};

/// Which symmetry class each lane of a channel holds.
///
/// A scalar's lane is odd along the axes of its set bits. A vector's component is like the gradient of such a scalar,
/// which makes a tensor kernel real and the same in every lane.
struct Parity {
    /// Per axis: +1 in the odd lanes, −1 in the even ones.
    sine: [Octet; 3],
    /// Per axis: the sign with which a lane's own value joins that of its mirror image.
    own: [Octet; 3],
}

impl Parity {
    fn new(component: Option<usize>) -> Self {
        let table = |rule: fn(bool, bool) -> bool| {
            axes(|axis| {
                std::array::from_fn(
                    |lane| if rule(lane >> axis & 1 == 1, component == Some(axis)) { -1.0 } else { 1.0 },
                )
            })
        };
        Self { sine: table(|set, along| set == along), own: table(|set, along| set != along) }
    }
}

vectorised! {
    /// Turns mirror images into symmetry classes. Each axis's matrix is symmetric and squares to 2, so this also
    /// turns them back. The lines must be valid and equally long, and `to` must be this thread's alone.
    fn classify<V>(from: Line, to: Line, parity: &Parity) {
        let own = [V::load(&parity.own[0]), V::load(&parity.own[1]), V::load(&parity.own[2])];
        for index in 0..from.len {
            // SAFETY: the contract above, which `convolve` keeps.
            unsafe {
                let value: V = from.read(index);
                let value = value.mul_add(own[0], value.exchange::<0>());
                let value = value.mul_add(own[1], value.exchange::<1>());
                to.write(index, value.mul_add(own[2], value.exchange::<2>()));
            }
        }
    }
}

/// Memory that the convolutions of all levels share, since they run one after another.
pub(super) struct Workspace {
    /// The field, transformed along its slowest axis.
    pub planes: Buffer,
    /// Per thread.
    pub scratch: Vec<Buffer>,
}

/// The sizes of a [`Workspace`], in octets.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Room {
    pub planes: usize,
    pub scratch: usize,
}

impl Room {
    pub(super) fn max(self, other: Self) -> Self {
        Self { planes: self.planes.max(other.planes), scratch: self.scratch.max(other.scratch) }
    }

    pub(super) fn bytes(self, threads: usize) -> f64 {
        64.0 * (self.planes as f64 + self.scratch as f64 * threads as f64)
    }

    pub(super) fn allocate(self, workers: &Workers) -> Result<Workspace> {
        let scratch = (0..workers.count()).map(|_| Buffer::of_octets(self.scratch)).collect::<Result<_>>()?;
        Ok(Workspace { planes: Buffer::of_octets(self.planes)?, scratch })
    }
}

pub(super) struct Transform {
    folded: Folded,
    /// Wavenumbers along each axis, in the folded order: half the padded size.
    size: [usize; 3],
    lines: [TypeFour; 3],
    /// Per channel.
    parities: Vec<Parity>,
}

impl Transform {
    /// `size` is in the order x, y, z. The channels hold `fields` fields of the coupling, one after the other.
    pub(super) fn new(folded: Folded, size: [usize; 3], coupling: Coupling, fields: usize) -> Self {
        let size = folded.order.map(|axis| size[axis]);
        let parity = |channel| Parity::new((coupling == Coupling::Tensor).then_some(channel % 3));
        Self {
            folded,
            size,
            lines: size.map(TypeFour::new),
            parities: (0..fields * coupling.channels()).map(parity).collect(),
        }
    }

    pub(super) fn room(folded: Folded, size: [usize; 3], channels: usize) -> Room {
        let longest = size.into_iter().max().unwrap_or(1);
        let size = folded.order.map(|axis| size[axis]);
        let scratch = channels * (size[1] * (folded.half[0] | 1) + (size[0] | 1)) + 3 * longest;
        Room { planes: channels * size[2] * folded.plane, scratch }
    }

    /// The wavevectors in each line that `multiply` gets.
    pub(super) fn line_len(&self) -> usize {
        self.size[0]
    }

    /// The octets from one channel to the next in the lines that `multiply` gets.
    pub(super) fn line_pitch(&self) -> usize {
        self.size[0] | 1
    }

    /// Convolves `input`, or else `field` itself, into `field`. `multiply` gets each line of wavevectors, with the
    /// index of its first one and with that line's share of `state`.
    pub(super) fn convolve(
        &self,
        input: Option<&[Octet]>,
        field: &mut [Octet],
        state: &mut [Octet],
        workspace: &mut Workspace,
        workers: &Workers,
        multiply: impl Fn(usize, &mut [Octet], &mut [Octet]) + Sync,
    ) {
        let Self { folded, size, lines, parities } = self;
        let Folded { order, half, plane, len } = *folded;
        let channels = parities.len();
        let unordered = axes(|axis| size[order.iter().position(|a| *a == axis).unwrap_or(0)]);
        let room = Self::room(*folded, unordered, channels);
        assert!(input.is_none_or(|input| input.len() >= channels * len));
        assert!(field.len() >= channels * len && workspace.planes.octets().len() >= room.planes);
        assert!(workspace.scratch.iter().all(|scratch| scratch.octets().len() >= room.scratch));
        let (field, planes) = (Shared::new(field), Shared::new(workspace.planes.octets_mut()));

        let slowest_axis = |scratch: &mut [Buffer], forward: bool| {
            let run = (4096 / size[2]).clamp(1, half[0] * half[1]);
            let tasks = (0..channels)
                .flat_map(|channel| (0..half[0] * half[1]).step_by(run).map(move |first| (channel, first)));
            workers.each_with(scratch, tasks, |scratch, (channel, first)| {
                let (parity, scratch) = (&parities[channel], scratch.octets_mut().as_mut_ptr());
                let (classes, spare) =
                    (Line { start: scratch, stride: 1, len: half[2] }, scratch.wrapping_add(size[2]));
                for column in first..(first + run).min(half[0] * half[1]) {
                    let images = Line { start: field.at(channel * len + column), stride: plane, len: half[2] };
                    let waves =
                        Line { start: planes.at(channel * size[2] * plane + column), stride: plane, len: size[2] };
                    if forward {
                        let start = input.map_or(images.start, |input| {
                            input.as_ptr().cast_mut().wrapping_add(channel * len + column)
                        });
                        classify(Line { start, ..images }, classes, parity);
                    }
                    let (from, to) = if forward { (classes, waves) } else { (waves, classes) };
                    // SAFETY: the assertions above bound the lines and the scratch, and a column belongs to one task.
                    unsafe { lines[2].apply(from, to, &parity.sine[order[2]], spare) };
                    if !forward {
                        classify(classes, images, parity);
                    }
                }
            });
        };

        slowest_axis(&mut workspace.scratch, true);
        let (pitch, line_pitch) = (half[0] | 1, self.line_pitch());
        let line_state = state.len() / (size[1] * size[2]);
        let batch = (256 / (size[0] * size[1])).max(1);
        let shares =
            state.chunks_mut((line_state * size[1] * batch).max(1)).chain(std::iter::repeat_with(Default::default));
        workers.each_with(
            &mut workspace.scratch,
            (0..size[2]).step_by(batch).zip(shares),
            |scratch, (first, state)| {
                let (waves, rest) = scratch.octets_mut().split_at_mut(channels * line_pitch);
                let (rows, spare) = rest.split_at_mut(channels * size[1] * pitch);
                let (rows, spare) = (rows.as_mut_ptr(), spare.as_mut_ptr());
                let apply = |axis: usize, channel: usize, near: Line, far: Line, forward: bool| {
                    let (from, to) = if forward { (near, far) } else { (far, near) };
                    // SAFETY: the assertions above bound the lines and the scratch, and a plane belongs to one task.
                    unsafe { lines[axis].apply(from, to, &parities[channel].sine[order[axis]], spare) };
                };
                let middle_axis = |k2: usize, forward: bool| {
                    for channel in 0..channels {
                        for column in 0..half[0] {
                            let near = Line {
                                start: planes.at((channel * size[2] + k2) * plane + column),
                                stride: half[0],
                                len: half[1],
                            };
                            let far = Line {
                                start: rows.wrapping_add(channel * size[1] * pitch + column),
                                stride: pitch,
                                len: size[1],
                            };
                            apply(1, channel, near, far, forward);
                        }
                    }
                };
                let fastest_axis = |k1: usize, waves: *mut Octet, forward: bool| {
                    for channel in 0..channels {
                        let near = Line {
                            start: rows.wrapping_add((channel * size[1] + k1) * pitch),
                            stride: 1,
                            len: half[0],
                        };
                        apply(
                            0,
                            channel,
                            near,
                            Line { start: waves.wrapping_add(channel * line_pitch), stride: 1, len: size[0] },
                            forward,
                        );
                    }
                };
                for k2 in first..(first + batch).min(size[2]) {
                    middle_axis(k2, true);
                    for k1 in 0..size[1] {
                        fastest_axis(k1, waves.as_mut_ptr(), true);
                        let state = &mut state[((k2 - first) * size[1] + k1) * line_state..][..line_state];
                        multiply((k2 * size[1] + k1) * size[0], waves, state);
                        fastest_axis(k1, waves.as_mut_ptr(), false);
                    }
                    middle_axis(k2, false);
                }
            },
        );
        slowest_axis(&mut workspace.scratch, false);
    }
}
