//! Matter that is given voxel by voxel, and its transfer to another grid.

use std::sync::Arc;

use super::shape::least;
use super::{Pose, around};
use crate::error::{Result, require};
use crate::formats::bodies::{afford, volume_shape};
use crate::grid::{Grid, axes, cross, difference, dot, flat_index, norm, point_at, points};
use crate::machine::zeroed;

/// The material of each voxel on a grid of its own, which has no empty layer at any side.
#[derive(Clone, Debug)]
pub(crate) struct Volume {
    pub grid: Grid,
    pub numbers: Arc<Vec<i32>>,
    /// Whether the data lay at an angle to these voxels, and were sampled on them.
    pub is_oblique: bool,
}

impl Volume {
    /// Takes voxels whose centres lie at `first + Σ index[a] steps[a]`. If their axes are the grid's in any order or
    /// direction they stay as they are. Otherwise they are sampled on cubes of their shortest side.
    pub(crate) fn new(
        name: &str,
        shape: [usize; 3],
        numbers: &[i32],
        steps: [[f64; 3]; 3],
        first: [f64; 3],
    ) -> Result<Self> {
        let (sides, duals) = (steps.map(norm), axes(|a| cross(steps[(a + 1) % 3], steps[(a + 2) % 3])));
        let volume = dot(steps[0], duals[0]);
        require!(
            volume.abs() > 0.1 * sides.iter().product::<f64>(),
            Format: "{name} has voxels whose axes {steps:?} lie nearly in one plane; mend its header"
        );
        let along = axes(|a| (0..3).find(|own| steps[*own][a].abs() > (1.0 - 1e-9) * sides[*own]));
        let shortest = least(sides);
        // Headers hold sides in single precision.
        let voxel = match along {
            [Some(x), Some(y), Some(z)] if sides.iter().any(|side| *side > 1.00001 * shortest) => {
                [x, y, z].map(|own| sides[own])
            }
            _ => [shortest; 3],
        };
        let [start, end] = filled_range(name, shape, numbers)?;
        let place = |index: [f64; 3]| axes(|a| first[a] + dot(index, steps.map(|step| step[a])));
        let [low, high] = around(points([2; 3]).map(|far| place(axes(|a| [start, end][far[a]][a] as f64 - 0.5))));
        let counts = volume_shape(name, &axes(|a| ((high[a] - low[a]) / voxel[a]).round().max(1.0) as usize))?;
        let grid =
            Grid { shape: counts, voxel, origin: axes(|a| 0.5 * (low[a] + high[a] - counts[a] as f64 * voxel[a])) };
        afford(name, 8.0 * grid.count() as f64)?;
        let (own, mut laid) = (Grid { shape, voxel: [1.0; 3], origin: [-0.5; 3] }, zeroed(grid.count())?);
        for (number, voxel) in laid.iter_mut().zip(points(counts)) {
            let offset = difference(grid.position(voxel, [0.5; 3]), first);
            *number = own.index_at(duals.map(|dual| dot(dual, offset) / volume)).map_or(0, |index| numbers[index]);
        }
        let [start, end] = filled_range(name, counts, &laid)?;
        let shape = axes(|a| end[a] - start[a]);
        let numbers = points(shape).map(|voxel| laid[flat_index(counts, axes(|a| start[a] + voxel[a]))]).collect();
        Ok(Self {
            grid: Grid { shape, voxel, origin: grid.position(start, [0.0; 3]) },
            numbers: Arc::new(numbers),
            is_oblique: along.contains(&None),
        })
    }

    pub(crate) fn moved(&self, pose: &Pose) -> Result<Self> {
        let sides = axes(|a| axes(|b| f64::from(a == b) * self.grid.voxel[a]));
        let (steps, first) = (sides.map(|side| pose.turn(side)), pose.apply(self.grid.position([0; 3], [0.5; 3])));
        if steps == sides {
            return Ok(Self { grid: Grid { origin: pose.apply(self.grid.origin), ..self.grid }, ..self.clone() });
        }
        let turned = Self::new("the turned body of voxels", self.grid.shape, &self.numbers, steps, first)?;
        Ok(Self { is_oblique: self.is_oblique || turned.is_oblique, ..turned })
    }

    pub(crate) fn material_at(&self, point: [f64; 3]) -> i32 {
        self.grid.index_at(point).map_or(0, |index| self.numbers[index])
    }
}

/// The voxels that hold all matter, from the first to before the last.
fn filled_range(name: &str, shape: [usize; 3], numbers: &[i32]) -> Result<[[usize; 3]; 2]> {
    let filled = (0..numbers.len()).filter(|index| numbers[*index] != 0).map(|index| point_at(shape, index));
    let widen = |[start, end]: [[usize; 3]; 2], voxel: [usize; 3]| {
        [axes(|a| start[a].min(voxel[a])), axes(|a| end[a].max(voxel[a] + 1))]
    };
    let range = filled.fold([shape, [0; 3]], widen);
    require!(range[1] != [0; 3], "{name} is empty: no voxel differs from the background");
    Ok(range)
}

/// Gives each voxel of the grid `to` that is more than half full the label that takes most of it: calls `put` with its
/// index and that of a voxel of `from` which has the label. Label 0 is empty.
///
/// A tie goes to the label at the voxel's centre, so that coarsening by two neither grows nor shrinks a body.
pub(crate) fn resample(from: &Grid, to: &Grid, label: impl Fn(usize) -> i32, mut put: impl FnMut(usize, usize)) {
    // Along each axis, for each new voxel: the old ones that it overlaps with their shares, the central one first.
    let overlaps = axes(|a| {
        let width = to.voxel[a] / from.voxel[a];
        let of_voxel = |index: usize| {
            let low = (to.origin[a] - from.origin[a]) / from.voxel[a] + index as f64 * width;
            let share = |old: usize| ((low + width).min(old as f64 + 1.0) - low.max(old as f64)) / width;
            let olds = low as usize..((low + width).ceil() as usize).min(from.shape[a]);
            let mut shares: Vec<_> = olds.map(|old| (old, share(old))).filter(|(_, share)| *share > 1e-9).collect();
            let off_centre = |old: usize| (old as f64 + 0.5 - (low + 0.500001 * width)).abs();
            shares.sort_by(|p, q| off_centre(p.0).total_cmp(&off_centre(q.0)));
            shares
        };
        (0..to.shape[a]).map(of_voxel).collect::<Vec<_>>()
    });
    let mut tally: Vec<(i32, f64, usize)> = Vec::new();
    // Only the voxels that overlap are visited, so that many small bodies cost no more than one large.
    let reached = axes(|a| (0..to.shape[a]).filter(|index| !overlaps[a][*index].is_empty()).collect::<Vec<_>>());
    for voxel in points(axes(|a| reached[a].len())).map(|nth| axes(|a| reached[a][nth[a]])) {
        let shares = axes(|a| &overlaps[a][voxel[a]]);
        tally.clear();
        for part in points(shares.map(Vec::len)) {
            let old = flat_index(from.shape, axes(|a| shares[a][part[a]].0));
            let (label, share) = (label(old), (0..3).map(|a| shares[a][part[a]].1).product::<f64>());
            match tally.iter_mut().find(|entry| entry.0 == label) {
                Some(entry) => entry.1 += share,
                None => tally.push((label, share + if tally.is_empty() { 1e-6 } else { 0.0 }, old)),
            }
        }
        let filled = || tally.iter().filter(|entry| entry.0 != 0);
        if filled().map(|entry| entry.1).sum::<f64>() > 0.5 + 5e-7
            && let Some(most) = filled().max_by(|p, q| p.1.total_cmp(&q.1))
        {
            put(flat_index(to.shape, voxel), most.2);
        }
    }
}
