//! Changes of the permittivity during a march.

use super::Body;
use super::network::{NONE, quarters};
use super::split::Splits;
use crate::error::{Result, require};
use crate::grid::{axes, check_length, flat_index, point_at, points};
use crate::machine::{Ranks, zeroed};
use crate::material::susceptibility;
use crate::scenario::Scenario;
use crate::warning::{Warning, warning};

/// The least share of its material's response that an unknown keeps. It still holds the polarisation of the steps before,
/// which the right-hand side divides by that response.
const KEPT: f64 = 0.01;
/// Materials that meet may be scaled by factors this far apart without a warning.
const UNEQUAL: f64 = 1.25;

impl Body {
    /// Whether the permittivity differs from the one that the body was created with, or ever did since a reset.
    pub(crate) fn is_modulated(&self) -> bool {
        self.created.is_some()
    }

    /// Replaces the permittivity above all poles, given for each voxel of the user's grid.
    pub(crate) fn set_permittivity(&mut self, scenario: &Scenario, relative: &[f64], ranks: &Ranks) -> Result<()> {
        check_length("the permittivity", relative.len(), 1, self.region.whole.shape)?;
        scenario.check_permittivities(relative)?;
        let (region, background) = (self.region, scenario.background);
        for (place, value) in points(region.whole.shape).zip(relative) {
            let voxel = self.voxel_in_whole(place);
            let responds = susceptibility(*value, background) > 0.0;
            require!(
                voxel.fill > 0.0 || !responds,
                "the permittivity of voxel {place:?} (counted from 0) is {value}, but that voxel was created empty \
                 and must keep the background's {background}"
            );
            require!(
                voxel.fill == 0.0 || responds || voxel.lagging > 0.0,
                "the permittivity of voxel {place:?} (counted from 0) is the background's, but that voxel holds \
                 matter and cannot lose its response; start from the solver's own permittivity"
            );
        }
        self.keep_created()?;
        ranks.check()?;
        self.set_susceptibility(
            points(region.grid.shape).map(|voxel| susceptibility(relative[region.whole_index(voxel)], background)),
        );
        Ok(())
    }

    /// Makes room to undo [`Self::set_susceptibility`].
    pub(crate) fn keep_created(&mut self) -> Result<()> {
        if self.created.is_none() {
            let mut created = zeroed(self.voxels.len() + self.medium.instant.len())?;
            let values = self.voxels.iter().map(|voxel| voxel.instant).chain(self.medium.instant.iter().copied());
            created.iter_mut().zip(values).for_each(|(kept, value)| *kept = value);
            self.created = Some(created);
        }
        Ok(())
    }

    /// Takes a checked value for each voxel of the region, after [`Self::keep_created`].
    ///
    /// An unknown is scaled from its created value, which knows how materials lie within a voxel.
    pub(crate) fn set_susceptibility(&mut self, values: impl Iterator<Item = f64>) {
        let (voxels, unknowns) = self.created.as_deref().expect("kept before").split_at(self.voxels.len());
        let [mut now, mut before] = [&mut self.medium.instant, &mut self.medium.softness].map(std::mem::take);
        now.fill(0.0);
        before.fill(0.0);
        for ((index, voxel), value) in points(self.region.grid.shape).enumerate().zip(values) {
            self.voxels[index].instant = if self.voxels[index].fill > 0.0 { value } else { 0.0 };
            let mut add = |slot: usize, share: f64| {
                now[slot] += share * value;
                before[slot] += share * voxels[index];
            };
            for axis in (0..3).filter(|_| self.voxels[index].fill > 0.0) {
                let Some(network) = &self.network else {
                    add(self.slot(voxel, axis), 1.0);
                    continue;
                };
                for (quarter, step) in quarters(axis).into_iter().enumerate() {
                    let portions = network.portions(network.edge(axes(|a| voxel[a] + step[a]), axis));
                    for portion in portions.iter().filter(|portion| portion.unknown != NONE) {
                        add(self.slots[portion.unknown as usize] as usize, portion.shares[quarter].into());
                    }
                }
            }
        }
        let levelled = self.levelled(unknowns, &now, &before);
        for ((now, before), created) in now.iter_mut().zip(before.iter()).zip(unknowns) {
            *now = if *before > 0.0 { *now * (created / before) } else { now.max(*created) };
        }
        levelled.into_iter().for_each(|(slot, value)| now[slot] = value);
        self.splits.slots().for_each(|slot| now[slot] = now[slot].max(Splits::LEAST));
        (self.medium.instant, self.medium.softness) = (now, before);
        self.follow_instant();
    }

    /// The slots and new susceptibilities on the edges where materials share one. Each material is scaled as a whole,
    /// by `now/before`, and they then share what the thinnest has, as far as that leaves each unknown its [`KEPT`].
    fn levelled(&self, created: &[f64], now: &[f64], before: &[f64]) -> Vec<(usize, f64)> {
        let (Some(network), mut values) = (&self.network, Vec::new()) else { return Vec::new() };
        for (shared, unknown) in network.unknowns.iter().enumerate().filter(|(_, unknown)| unknown.is_shared) {
            let (edge, slot) = (unknown.edge(), |unknown: usize| self.slots[unknown] as usize);
            let (whole, level) = (network.fill(edge), created[slot(shared)] / network.fill(edge));
            let held = network.unknowns_on(edge).map(|unknown| (unknown, network.volume_of(unknown)));
            let scaled = held.filter(|(_, fill)| *fill > 0.0).map(|(unknown, fill)| {
                let (slot, own) = (slot(unknown), if unknown == shared { 0.0 } else { created[slot(unknown)] });
                (slot, fill, (level + own / fill) * if before[slot] > 0.0 { now[slot] / before[slot] } else { 1.0 })
            });
            let (mut least, mut weakest) = (f64::MAX, level);
            for (own, fill, value) in scaled.clone() {
                let lagging = self.medium.lagging(own) / fill;
                let kept = if own == slot(shared) { 0.0 } else { (KEPT * value - lagging).max(0.0) };
                (least, weakest) = (least.min(value - kept), weakest.min(value + lagging));
            }
            // Without a portion of its own, the thinnest material follows the others.
            let follows = scaled.clone().map(|(slot, ..)| level * now[slot] / before[slot]).fold(f64::MAX, f64::min);
            let level = if network.volume_of(shared) > 0.0 { least } else { least.min(follows) }.max(KEPT * weakest);
            values.push((slot(shared), whole * level));
            let base = |own: usize| if own == slot(shared) { whole * level } else { 0.0 };
            values.extend(scaled.map(|(own, fill, value)| (own, base(own) + fill * (value - level))));
        }
        values
    }

    /// A voxel has one value, which cannot tell how each of its materials has changed.
    pub(crate) fn unequal_change(&self) -> Option<Warning> {
        let (network, created, grid) = (self.network.as_ref()?, self.created.as_ref()?, &self.region.grid);
        let mut edges = network.unknowns.chunk_by(|a, b| a.edge() == b.edge());
        edges.find_map(|unknowns| {
            let first = unknowns.first().filter(|first| first.is_shared || unknowns.len() > 1)?;
            let node = point_at(grid.nodes(), first.node as usize);
            let around =
                quarters(first.axis.into()).into_iter().filter_map(|back| self.region.voxel_before(node, back));
            // An empty voxel gives 0/0, which `min` and `max` pass over.
            let factors = around.map(|voxel| self.voxel(voxel).instant / created[flat_index(grid.shape, voxel)]);
            let (low, high) = factors.fold((f64::MAX, 0.0), |(low, high), factor| (factor.min(low), factor.max(high)));
            (high > UNEQUAL * low).then(|| {
                warning!(
                    RoughInterface,
                    "the susceptibilities of materials that meet near voxel {:?} (counted from 0) were changed \
                     unequally, by factors of {low:.3} and {high:.3}; the interface follows that only roughly, and \
                     fields beside it may be 20 to 50 % off or more, so create the body near the middle of its range, and \
                     compare two voxel sizes",
                    self.region.in_whole(node)
                )
            })
        })
    }

    /// Brings the softness, and the surface terms between materials, in line with the susceptibilities.
    fn follow_instant(&mut self) {
        self.medium.update_softness();
        let Some(network) = &self.network else { return };
        let created = self.created.as_deref().map_or(&self.medium.instant[..], |created| &created[self.voxels.len()..]);
        for (term, coupling) in self.splits.terms.iter_mut().zip(&network.couplings).filter(|(_, c)| c.level > 0.0) {
            let ratios = coupling.entries.iter().map(|(unknown, _)| {
                let first = self.slots[network.unknowns_on(network.unknowns[*unknown as usize].edge()).start] as usize;
                if created[first] > 0.0 { self.medium.instant[first] / created[first] } else { 1.0 }
            });
            term.weight =
                coupling.shift / (1.0 + coupling.level * (ratios.sum::<f64>() / coupling.entries.len() as f64));
        }
    }

    /// Back to rest, and to the permittivity as created.
    pub(crate) fn reset(&mut self) {
        if let Some(created) = self.created.take() {
            let (voxels, unknowns) = created.split_at(self.voxels.len());
            self.voxels.iter_mut().zip(voxels).for_each(|(voxel, value)| voxel.instant = *value);
            self.medium.instant.copy_from_slice(unknowns);
            self.follow_instant();
        }
        self.medium.clear();
    }
}
