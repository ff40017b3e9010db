//! The user's grid of voxels, and the padded layout in which the solver keeps fields.

use std::ops::Range;

/// A box of equal voxels. Arrays over it run with x fastest.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Grid {
    pub shape: [usize; 3],
    pub voxel: [f64; 3],
    pub origin: [f64; 3],
}

impl Grid {
    pub(crate) fn count(&self) -> usize {
        self.shape.iter().product()
    }

    pub(crate) fn nodes(&self) -> [usize; 3] {
        self.shape.map(|n| n + 1)
    }

    pub(crate) fn voxel_volume(&self) -> f64 {
        self.voxel.iter().product()
    }

    pub(crate) fn shortest_side(&self) -> f64 {
        self.voxel.into_iter().fold(f64::INFINITY, f64::min)
    }

    pub(crate) fn longest_side(&self) -> f64 {
        self.voxel.into_iter().fold(0.0, f64::max)
    }

    /// The place of a node, moved by `shift` voxels.
    pub(crate) fn position(&self, node: [usize; 3], shift: [f64; 3]) -> [f64; 3] {
        axes(|a| self.origin[a] + (node[a] as f64 + shift[a]) * self.voxel[a])
    }

    /// A point in units of voxels from the corner.
    pub(crate) fn coordinates(&self, point: [f64; 3]) -> [f64; 3] {
        axes(|a| (point[a] - self.origin[a]) / self.voxel[a])
    }

    /// The index of the voxel that holds a point.
    pub(crate) fn index_at(&self, point: [f64; 3]) -> Option<usize> {
        let place = self.coordinates(point);
        let is_within = (0..3).all(|a| (0.0..self.shape[a] as f64).contains(&place[a]));
        is_within.then(|| flat_index(self.shape, place.map(|x| x as usize)))
    }

    /// The lowest and the highest corner.
    pub(crate) fn corners(&self) -> [[f64; 3]; 2] {
        [self.origin, self.position(self.shape, [0.0; 3])]
    }

    pub(crate) fn centre(&self) -> [f64; 3] {
        self.position([0; 3], self.shape.map(|n| 0.5 * n as f64))
    }
}

/// `std::array::from_fn` would leave a call for each axis in inner loops.
#[inline]
pub(crate) fn axes<T>(mut value: impl FnMut(usize) -> T) -> [T; 3] {
    [value(0), value(1), value(2)]
}

/// `count` values across a range with both its ends, or just one if it is empty.
pub(crate) fn evenly([low, high]: [f64; 2], count: usize) -> impl Iterator<Item = f64> {
    let last = if low < high { count - 1 } else { 0 };
    (0..last).map(move |i| low + (high - low) * i as f64 / last as f64).chain([high])
}

#[inline]
pub(crate) fn dot(a: [f64; 3], b: [f64; 3]) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

#[inline]
pub(crate) fn cross(a: [f64; 3], b: [f64; 3]) -> [f64; 3] {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

#[inline]
pub(crate) fn norm(a: [f64; 3]) -> f64 {
    dot(a, a).sqrt()
}

#[inline]
pub(crate) fn difference(a: [f64; 3], b: [f64; 3]) -> [f64; 3] {
    axes(|i| a[i] - b[i])
}

/// The unit vector along a user's vector of any length.
pub(crate) fn unit(name: &str, vector: [f64; 3]) -> crate::Result<[f64; 3]> {
    let largest = vector.into_iter().fold(0.0, |largest, value| value.abs().max(largest));
    let usable = largest > 0.0 && vector.iter().all(|value| value.is_finite());
    crate::error::require!(usable, "{name} is {vector:?}; give a finite vector that is not zero");
    let scaled = vector.map(|value| value / largest);
    Ok(scaled.map(|value| value / norm(scaled)))
}

/// Refuses an array that does not have `per_point` values for each point of a box.
pub(crate) fn check_length(name: &str, len: usize, per_point: usize, shape: [usize; 3]) -> crate::Result<()> {
    let (needed, [u, v, w]) = (per_point * shape.iter().product::<usize>(), shape);
    let factor = if per_point > 1 { format!("{per_point} x ") } else { String::new() };
    crate::error::require!(
        len == needed,
        "{name} has the length {len}, but {factor}{u} x {v} x {w} = {needed} values are needed"
    );
    Ok(())
}

/// Every index of a box, x fastest.
pub(crate) fn points(shape: [usize; 3]) -> impl Iterator<Item = [usize; 3]> + Send {
    (0..shape[2]).flat_map(move |z| (0..shape[1]).flat_map(move |y| (0..shape[0]).map(move |x| [x, y, z])))
}

pub(crate) fn flat_index(shape: [usize; 3], point: [usize; 3]) -> usize {
    point[0] + shape[0] * (point[1] + shape[1] * point[2])
}

/// The inverse of [`flat_index`].
pub(crate) fn point_at(shape: [usize; 3], index: usize) -> [usize; 3] {
    [index % shape[0], index / shape[0] % shape[1], index / (shape[0] * shape[1])]
}

/// What two ranges have in common. If that is nothing, it lies within the second.
pub(crate) fn overlap(range: Range<usize>, within: &Range<usize>) -> Range<usize> {
    range.start.clamp(within.start, within.end)..range.end.clamp(within.start, within.end)
}

/// One rank's part of what is divided evenly among several.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Share {
    pub rank: usize,
    pub count: usize,
}

impl Default for Share {
    fn default() -> Self {
        Self { rank: 0, count: 1 }
    }
}

impl Share {
    pub(crate) fn is_whole(self) -> bool {
        self.count == 1
    }

    /// Its part of `len` things.
    pub(crate) fn of(self, len: usize) -> Range<usize> {
        len * self.rank / self.count..len * (self.rank + 1) / self.count
    }

    /// The rank that has one of `len` things.
    pub(crate) fn owner(self, index: usize, len: usize) -> usize {
        ((index + 1) * self.count - 1) / len
    }

    pub(crate) fn all(self) -> impl Iterator<Item = Self> + Clone {
        (0..self.count).map(move |rank| Self { rank, ..self })
    }

    /// No share is larger than the last.
    pub(crate) fn largest(self) -> Self {
        Self { rank: self.count - 1, ..self }
    }
}

/// The layout of one channel of a field: x fastest, with a zero after every row and a row of zeros after every plane.
///
/// A stencil can then run over the flat array without looking for boundaries. Channels follow each other. Ranks
/// divide the layers along z, and loops over pieces keep to a rank's own.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Lattice {
    pub shape: [usize; 3],
    pub stride: [usize; 3],
    /// Zeros before and after the sites.
    pub margin: usize,
    /// Values per channel, a multiple of eight.
    pub len: usize,
    pub share: Share,
    /// The first layer that loops visit, and the one after the last.
    visited: [usize; 2],
}

impl Lattice {
    /// Values that one task handles at a time: small enough for the second-level cache.
    pub(crate) const CHUNK: usize = 4096;

    pub(crate) fn new(shape: [usize; 3], share: Share) -> Self {
        let pitch = shape.map(|n| if n > 1 { n + 1 } else { 1 });
        // A rank's layers must begin and end with a whole vector.
        let layer = (pitch[0] * pitch[1]).next_multiple_of(if share.is_whole() { 1 } else { 8 });
        let visited = [share.of(shape[2]).start, share.of(shape[2]).end];
        let mut lattice = Self { shape, stride: [1, pitch[0], layer], margin: 0, len: 0, share, visited };
        lattice.margin = (lattice.neighbour(1) + lattice.neighbour(2) + 8).next_multiple_of(8);
        lattice.len = (lattice.stride[2] * shape[2]).next_multiple_of(8) + 2 * lattice.margin;
        lattice
    }

    /// The distance to the next site along an axis, or 0 where the lattice is one site thick.
    pub(crate) fn neighbour(&self, axis: usize) -> usize {
        if self.shape[axis] > 1 { self.stride[axis] } else { 0 }
    }

    pub(crate) fn sites(&self) -> usize {
        self.shape.iter().product()
    }

    #[inline]
    pub(crate) fn index(&self, site: [usize; 3]) -> usize {
        self.margin + site[0] + site[1] * self.stride[1] + site[2] * self.stride[2]
    }

    /// The inverse of [`Self::index`].
    pub(crate) fn site(&self, index: usize) -> [usize; 3] {
        let rest = index % self.len - self.margin;
        [rest % self.stride[2] % self.stride[1], rest % self.stride[2] / self.stride[1], rest / self.stride[2]]
    }

    pub(crate) fn of_rank(&self, rank: usize) -> Self {
        Self::new(self.shape, Share { rank, ..self.share })
    }

    /// The rank that has a layer.
    pub(crate) fn owner(&self, layer: usize) -> usize {
        self.share.owner(layer, self.shape[2])
    }

    /// This rank's layers.
    pub(crate) fn layers(&self) -> Range<usize> {
        self.visited[0]..self.visited[1]
    }

    /// With so many more layers below and above, unless it has none.
    pub(crate) fn widened(self, [below, above]: [usize; 2]) -> Self {
        let [start, end] = self.visited;
        if start == end {
            self
        } else {
            Self { visited: [start.saturating_sub(below), self.shape[2].min(end + above)], ..self }
        }
    }

    /// The indices of some layers in a channel.
    pub(crate) fn span_of(&self, layers: Range<usize>) -> Range<usize> {
        let start = |layer: usize| self.margin + (layer * self.stride[2]).next_multiple_of(8);
        start(layers.start)..start(layers.end)
    }

    /// The indices of this rank's layers in a channel.
    pub(crate) fn span(&self) -> Range<usize> {
        self.span_of(self.layers())
    }

    /// The same in each channel of `len` values.
    pub(crate) fn spans(&self, len: usize) -> impl Iterator<Item = Range<usize>> + use<> {
        let span = self.span();
        (0..len).step_by(self.len).map(move |channel| channel + span.start..channel + span.end)
    }

    /// Whether an index of a field lies in this rank's layers.
    #[inline]
    pub(crate) fn owns(&self, index: usize) -> bool {
        self.share.is_whole() || self.span().contains(&(index % self.len))
    }

    /// The value at an index, or zero on another rank's layers. What is linear in such values adds up over the ranks.
    #[inline]
    pub(crate) fn own(&self, field: &[f64], index: usize) -> f64 {
        if self.owns(index) { field[index] } else { 0.0 }
    }

    /// The channels of a field.
    pub(crate) fn channels<'a, const N: usize>(&self, field: &'a [f64]) -> [&'a [f64]; N] {
        std::array::from_fn(|channel| &field[channel * self.len..][..self.len])
    }

    /// Cuts a field into tasks, margins left out: each piece with its start in the field. They come site by site, so
    /// that a thread meets the same part of the body in every channel.
    pub(crate) fn pieces(self, field: &mut [f64]) -> impl Iterator<Item = (usize, &mut [f64])> + Send {
        let channels = field.chunks_mut(self.len).enumerate().map(|(channel, values)| {
            let first = channel * self.len + self.span().start;
            (first..).step_by(Self::CHUNK).zip(values[self.span()].chunks_mut(Self::CHUNK))
        });
        let mut channels: Vec<_> = channels.collect();
        (0..channels.len()).cycle().map_while(move |channel| channels[channel].next())
    }

    /// Cuts a vector field into tasks that hold all three channels of their sites, with their start in a channel.
    pub(crate) fn vector_pieces(self, field: &mut [f64]) -> impl Iterator<Item = (usize, [&mut [f64]; 3])> + Send {
        let mut channels = field.chunks_mut(self.len).map(|channel| self.pieces(channel));
        let [x, y, z] = axes(|_| channels.next().expect("three channels"));
        x.zip(y).zip(z).map(|(((start, x), (_, y)), (_, z))| (start, [x, y, z]))
    }
}
