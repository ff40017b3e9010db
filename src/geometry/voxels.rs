//! Matter that is given voxel by voxel, and its transfer to another grid.

use crate::grid::{Grid, axes, flat_index, points};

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
    for (index, voxel) in points(to.shape).enumerate() {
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
            put(index, most.2);
        }
    }
}
