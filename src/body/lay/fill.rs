//! What fills an edge: the shares of a `w × 1 × 1` box around its middle, cut by the tangent planes of the solids.

use super::stack::{ARRAYS, Point, Stack, along};
use crate::body::network::quarters;
use crate::grid::{axes, dot, norm, points};

/// No surface further than this from an edge's middle cuts its box.
const CLEAR: f64 = 0.95;
/// Half the side of the smallest cell.
const FINEST: f64 = 0.07;
/// A cell is halved if its distances bend by more than this share of half its side.
const BENT: f64 = 0.131;

/// Each part on an edge, with the share of each quarter that it fills.
pub(super) type Tally = Vec<(usize, [f64; 4])>;

/// The share of a box where `height + Σ rise · u < 0`, for each `u` from −½ to ½.
fn below_plane(height: f64, rises: Point) -> f64 {
    let mut widths = rises.map(f64::abs);
    widths.sort_by(f64::total_cmp);
    let [a, b, c] = widths;
    let depth = 0.5 * (a + b + c) - height.abs();
    let corner = |from: f64| if depth > from { (depth - from).powi(3) / (6.0 * a * b * c) } else { 0.0 };
    let lesser = match depth {
        _ if depth <= 0.0 => 0.0,
        _ if depth >= a + b => (depth - 0.5 * (a + b)) / c,
        _ if depth < a => corner(0.0),
        _ => (depth * (depth - a) + a * a / 3.0) / (2.0 * b * c) - corner(b) - corner(c),
    };
    if height > 0.0 { lesser } else { 1.0 - lesser }
}

/// A distance across a cell, from its values at the centre and on the faces.
#[derive(Clone, Copy)]
struct Cut {
    part: usize,
    height: f64,
    rises: Point,
    /// The second differences.
    bends: Point,
}

impl Cut {
    fn new(stack: &Stack, part: usize, height: f64, centre: Point, half: Point) -> Self {
        let ends = axes(|a| {
            [-half[a], half[a]].map(|x| if x == 0.0 { height } else { stack.distance(part, along(centre, a, x)) })
        });
        Self {
            part,
            height,
            rises: ends.map(|[low, high]| high - low),
            bends: ends.map(|[low, high]| low + high - 2.0 * height),
        }
    }

    fn bend(&self) -> f64 {
        self.bends.iter().map(|bend| bend.abs()).sum()
    }

    /// The cosine between two cuts, if they are nearly parallel.
    fn alignment(&self, other: &Self) -> Option<f64> {
        Some(dot(self.rises, other.rises) / (norm(self.rises) * norm(other.rises))).filter(|cosine| cosine.abs() > 0.97)
    }
}

struct Quarter<'a> {
    stack: &'a Stack<'a>,
    index: usize,
    voxel: [usize; 3],
    tally: &'a mut Tally,
    /// Scratch: the cuts of the cells that are being halved, highest first.
    cuts: &'a mut Vec<Cut>,
}

impl Quarter<'_> {
    fn count(&mut self, part: usize, share: f64) {
        let known = self.tally.iter().position(|(known, _)| *known == part).unwrap_or_else(|| {
            self.tally.push((part, [0.0; 4]));
            self.tally.len() - 1
        });
        self.tally[known].1[self.index] += share;
    }

    /// Adds a cell that takes `share` of the edge. The parts of the cuts from `first` on may cut it, over `beneath`.
    fn cover(&mut self, centre: Point, half: Point, first: usize, mut beneath: usize, share: f64) {
        let (end, size) = (self.cuts.len(), half.into_iter().fold(0.0, f64::max));
        for index in first..end {
            let part = self.cuts[index].part;
            if !self.stack.enters(part, self.voxel) {
                continue;
            }
            let height = self.stack.distance(part, centre);
            if height < -1.1 * norm(half) {
                beneath = part;
                break;
            } else if height < 1.1 * norm(half) {
                self.cuts.push(Cut::new(self.stack, part, height, centre, half));
            }
        }
        let (cuts, is_smooth) = (&self.cuts[end..], |cut: &Cut| cut.bend() < BENT * size.min(0.25));
        if size > FINEST
            && !cuts.iter().all(|cut| is_smooth(cut) && (cuts.len() == 1 || cut.alignment(&cuts[0]).is_some()))
        {
            let counts = half.map(|half| 1 + usize::from(half > 0.61 * size));
            let (half, share) = (axes(|a| half[a] / counts[a] as f64), share / counts.iter().product::<usize>() as f64);
            for child in points(counts) {
                let centre = axes(|a| centre[a] + half[a] * ((2 * child[a] + 1) as f64 - counts[a] as f64));
                self.cover(centre, half, end, beneath, share);
            }
        } else {
            // What is still uncovered, as a range of shares along each direction. Parallel cuts nest or abut, and
            // others count as independent.
            let (mut open, mut leaders) = ([[0.0f64, 1.0]; 3], [None::<Cut>; 3]);
            let volume = |open: &[[f64; 2]; 3]| share * open.iter().map(|[low, high]| high - low).product::<f64>();
            for index in end..self.cuts.len() {
                let cut = self.cuts[index];
                let mean = cut.height + if is_smooth(&cut) { cut.bends.iter().sum::<f64>() / 6.0 } else { 0.0 };
                let mut inside = below_plane(mean, cut.rises);
                // A plane nicks a cell that only fits into a corner of the solid.
                let (whole, side) = (inside.round(), 1.0 - 2.0 * inside.round());
                let corners = points([2; 3]).map(|end| axes(|a| centre[a] + half[a] * (2.0 * end[a] as f64 - 1.0)));
                let mut heights = corners.map(|corner| side * self.stack.distance(cut.part, corner));
                if !is_smooth(&cut) && (1e-12..0.1).contains(&(inside - whole).abs()) && heights.all(|h| h > -1e-9) {
                    inside = whole;
                }
                let way = leaders
                    .iter()
                    .position(|leader| leader.is_none_or(|leader| cut.alignment(&leader).is_some()))
                    .unwrap_or(2);
                let (before, [low, high]) = (volume(&open), open[way]);
                open[way] = if dot(leaders[way].get_or_insert(cut).rises, cut.rises) >= 0.0 {
                    [inside.max(low).min(high), high]
                } else {
                    [low, (1.0 - inside).max(low).min(high)]
                };
                self.count(cut.part, before - volume(&open));
            }
            self.count(beneath, volume(&open));
        }
        self.cuts.truncate(end);
    }
}

impl Stack<'_> {
    /// Tallies the edge that leaves a node along an axis. Holes count too, and the arrays for what no solid covers.
    pub(super) fn tally(&self, near: &[usize], is_cut: bool, node: [usize; 3], axis: usize, tally: &mut Tally) {
        let (middle, mut cuts) = (along(node.map(|i| i as f64), axis, 0.5), Vec::new());
        let (cutting, mut beneath) = if is_cut { (near, ARRAYS) } else { (&[][..], self.holder(near)) };
        for part in cutting.iter().rev().copied().filter(|part| *part != ARRAYS) {
            let mut height = self.clearance(part, middle);
            if height.abs() < CLEAR {
                height = self.distance(part, middle);
            }
            if height <= -CLEAR {
                beneath = part;
                break;
            } else if height < CLEAR {
                cuts.push(Cut::new(self, part, height, middle, [0.5; 3]));
            }
        }
        // A surface that is nearly normal to the edge fills it gradually. So does one near a rim, which has no normal.
        let width = |cut: &Cut| {
            let [a, b, c] = axes(|i| cut.rises[(axis + i) % 3].abs());
            let width = (a - b - c).max(0.0) / a.max(1e-6) + 2.0 * (cut.bend() - 0.2).max(0.0);
            width.min(1.0) * ((CLEAR - cut.height.abs()) / 0.2).min(1.0)
        };
        let width = cuts.iter().map(width).fold(0.0, f64::max);
        let half = axes(|a| if a != axis { 0.25 } else { 0.5 * width * f64::from(width > 1e-6) });
        tally.clear();
        for (index, back) in quarters(axis).into_iter().enumerate() {
            if let Some(voxel) = self.region.voxel_before(node, back) {
                let centre = axes(|a| middle[a] + if a == axis { 0.0 } else { 0.25 - 0.5 * back[a] as f64 });
                Quarter { stack: self, index, voxel, tally, cuts: &mut cuts }.cover(centre, half, 0, beneath, 0.25);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_plane_cuts_off_what_counting_points_finds() {
        let mut random = fastrand::Rng::with_seed(1);
        for case in 0..60 {
            let rises = axes(|a| (random.f64() - 0.5) * if a < case % 3 { 1e-13 } else { 1.0 });
            let height = 0.6 * (random.f64() - 0.5);
            let is_below = |_: &i32| height + dot(rises, axes(|_| random.f64() - 0.5)) < 0.0;
            let counted = (0..100_000).filter(is_below).count() as f64 / 1e5;
            assert!((below_plane(height, rises) - counted).abs() < 6e-3, "{height}, {rises:?}");
        }
    }
}
