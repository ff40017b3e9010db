//! The fills and surface terms of release 1.0, under which its checkpoints resume.

mod scene;
mod surface;

use super::Region;
use super::lay::{Draft, LEAST_FILL};
use super::network::quarters;
use crate::error::Result;
use crate::grid::{flat_index, points};
use crate::scenario::Scenario;
pub(super) use scene::Scene;
use scene::Tally;

pub(super) fn lay(scenario: &Scenario, region: Region, draft: &mut Draft) -> Result<()> {
    let (mut scene, mut tally, mut nodes) = (Scene::new(scenario, &region), Tally::new(), Vec::new());
    for (index, node) in points(region.grid.nodes()).enumerate() {
        draft.report(index)?;
        scene.visit(node);
        if let Some(voxel) = region.voxel_before(node, [0; 3]) {
            draft.voxels[flat_index(region.grid.shape, voxel)].matter = scene.matter_at_centre(voxel);
        }
        for axis in 0..3 {
            let (mut fill, mut firsts) = (0.0, [None; 4]);
            for (quarter, back) in quarters(axis).into_iter().enumerate() {
                let Some(voxel) = region.voxel_before(node, back) else { continue };
                scene.tally(node, axis, voxel, &mut tally);
                tally.iter().for_each(|(matter, share)| draft.add(0, *matter, quarter, voxel, 0.25 * share));
                fill += tally.iter().map(|(_, share)| 0.25 * share).sum::<f64>();
                firsts[quarter] = tally.first().map(|(matter, _)| (flat_index(region.grid.shape, voxel), *matter));
            }
            // A voxel whose centre is empty counts as the first matter that is found in it.
            for (voxel, matter) in firsts.into_iter().flatten().filter(|_| fill >= LEAST_FILL) {
                if draft.voxels[voxel].matter == 0 {
                    draft.voxels[voxel].matter = matter;
                }
            }
            draft.end_edge();
        }
        nodes.push(scene.surface(node).into());
    }
    draft.weigh_voxels();
    surface::surface_term(region.grid.nodes(), &nodes, &mut draft.surface, |node| {
        let voxels = points([2; 3]).filter_map(|back| region.voxel_before(node, back));
        let fills = voxels.map(|voxel| draft.voxels[flat_index(region.grid.shape, voxel)].fill);
        fills.fold((0, 0.0), |(count, sum), fill| (count + usize::from(fill > 0.0), sum + fill))
    });
    Ok(())
}
