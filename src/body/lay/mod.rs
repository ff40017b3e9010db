//! Lays a scenario on the staggered unknowns.

mod boundary;
mod fill;
mod rank;
mod split;
mod stack;
mod surface;
mod unresolved;

pub(crate) use surface::SHEET;
pub(super) use surface::{RIDGE, STIFFEST};
pub(crate) use unresolved::unresolved;

use super::network::{Content, Network, edges_at, quarters};
use super::{Layout, Region};
use crate::error::{Result, require};
use crate::grid::{axes, flat_index, point_at, points};
use crate::machine::zeroed;
use crate::progress::Stage;
use crate::scenario::{Rules, Scenario};
use rank::{Rank, least_fill};
use stack::{ARRAYS, Stack};
use surface::{Site, Surfaces, Term};

/// An edge that is less full than this carries no unknown.
pub(super) const LEAST_FILL: f64 = 1e-3;

/// Some of one part's matter on an edge.
#[derive(Clone, Copy)]
struct Piece {
    part: usize,
    matter: i32,
    fill: f64,
    shares: [f32; 4],
    /// The susceptibility that the permittivity array gives the edge.
    constant: f64,
}

/// A network whose edges are filled, but have no unknowns yet.
pub(super) struct Draft<'a> {
    scenario: &'a Scenario,
    region: Region,
    /// By material number.
    ranks: Vec<Rank>,
    /// By edge. Those of an edge begin at its `starts`, which ends with the edge that is being filled.
    pieces: Vec<Piece>,
    starts: Vec<u32>,
    terms: Vec<Term>,
    pub surface: Vec<f64>,
    /// Until they are weighed, only the matter at their centres.
    pub voxels: Vec<Content>,
}

impl<'a> Draft<'a> {
    fn new(scenario: &'a Scenario, region: Region, band: Option<[f64; 2]>) -> Result<Self> {
        let nodes: usize = region.grid.nodes().iter().product();
        require!(nodes <= 1 << 28, "the body's bounding box has {nodes} voxels; the most is 2^28");
        let ranks = (0..=scenario.materials.len() as i32).map(|matter| Rank::of_material(scenario, matter, band));
        let mut starts = zeroed(3 * nodes + 1)?;
        starts.truncate(1);
        let (surface, voxels) = (zeroed(nodes)?, zeroed(region.grid.count())?);
        Ok(Self {
            scenario,
            region,
            ranks: ranks.collect(),
            pieces: Vec::new(),
            starts,
            terms: Vec::new(),
            surface,
            voxels,
        })
    }

    /// Adds matter that fills `share` of the present edge, within one of its voxels.
    pub(super) fn add(&mut self, part: usize, matter: i32, quarter: usize, voxel: [usize; 3], share: f64) {
        let first = self.starts[self.starts.len() - 1] as usize;
        let known = self.pieces[first..].iter().position(|piece| (piece.part, piece.matter) == (part, matter));
        if known.is_none() {
            self.pieces.push(Piece { part, matter, fill: 0.0, shares: [0.0; 4], constant: 0.0 });
        }
        let index = known.map_or(self.pieces.len() - 1, |known| first + known);
        let piece = &mut self.pieces[index];
        piece.fill += share;
        piece.shares[quarter] += share as f32;
        if matter == Scenario::ARRAY {
            piece.constant += share * self.scenario.instant_susceptibility(matter, self.region.whole_index(voxel));
        }
    }

    /// Goes on to the next edge.
    pub(super) fn end_edge(&mut self) {
        let first = self.starts[self.starts.len() - 1] as usize;
        if self.pieces[first..].iter().map(|piece| piece.fill).sum::<f64>() < LEAST_FILL {
            self.pieces.truncate(first);
        }
        self.starts.push(self.pieces.len() as u32);
    }

    pub(super) fn report(&self, node: usize) -> Result<()> {
        let is_due = node.is_multiple_of(4096);
        if is_due {
            self.scenario.progress.report(Stage::Voxels, node as f64 / self.surface.len() as f64)
        } else {
            Ok(())
        }
    }

    fn pieces(&self, edge: usize) -> &[Piece] {
        &self.pieces[self.starts[edge] as usize..self.starts[edge + 1] as usize]
    }

    fn level(&self, piece: &Piece) -> f64 {
        usize::try_from(piece.matter).map_or(piece.constant / piece.fill, |matter| self.ranks[matter].level)
    }

    /// The matter and rank of each voxel around a node that the arrays fill.
    fn arrays_at(&self, node: [usize; 3]) -> impl Iterator<Item = (i32, Rank)> {
        let voxels = points([2; 3]).filter_map(move |back| self.region.voxel_before(node, back));
        voxels.map(|voxel| self.region.whole_index(voxel)).filter_map(|index| {
            match self.scenario.matter_of_voxel(index) {
                0 => None,
                Scenario::ARRAY => Some((
                    Scenario::ARRAY,
                    Rank::of_constant(self.scenario.instant_susceptibility(Scenario::ARRAY, index)),
                )),
                matter => Some((matter, self.ranks[matter as usize])),
            }
        })
    }

    /// A part's matter at a node, and its level. For the arrays, that is the densest there.
    fn matter_near(&self, part: usize, node: usize) -> (i32, f64) {
        if part != ARRAYS {
            return (self.scenario.solids[part - 1].1, 0.0);
        }
        let densest = self.arrays_at(point_at(self.region.grid.nodes(), node)).max_by(|a, b| a.1.order(&b.1));
        densest.map_or((Scenario::ARRAY, 0.0), |(matter, rank)| (matter, rank.level))
    }

    fn lay(&mut self, band: Option<[f64; 2]>) -> Result<()> {
        let (scenario, region) = (self.scenario, self.region);
        let (mut stack, mut surfaces) = (Stack::new(scenario, &region), Surfaces::new(band.is_some()));
        let least: Vec<f64> = stack.parts.iter().map(|part| least_fill(scenario, part.matter, band)).collect();
        let (mut near, mut tally, mut present) = (Vec::new(), Vec::new(), Vec::new());
        for (index, node) in points(region.grid.nodes()).enumerate() {
            self.report(index)?;
            let is_cut = stack.visit(node, &mut near);
            let matter =
                |part: usize, voxel| if part == ARRAYS { stack.array_matter(voxel) } else { stack.parts[part].matter };
            if let Some(voxel) = region.voxel_before(node, [0; 3]) {
                let mut solids = near.iter().rev().copied().filter(|part| *part != ARRAYS);
                let holds = |part: &usize| stack.clearance(*part, node.map(|i| i as f64 + 0.5)) <= 1e-7;
                let top = if is_cut { solids.find(holds).unwrap_or(ARRAYS) } else { stack.holder(&near) };
                self.voxels[flat_index(region.grid.shape, voxel)].matter = matter(top, voxel);
            }
            for axis in 0..3 {
                if !near.is_empty() && region.ground_under(node).is_none_or(|up| up == axis) {
                    stack.tally(&near, is_cut, node, axis, &mut tally);
                    let around = quarters(axis).map(|back| region.voxel_before(node, back));
                    // A sliver among other matter is too small to have a field of its own.
                    for (part, shares) in tally.iter().filter(|(part, of)| of.iter().sum::<f64>() >= least[*part]) {
                        for (quarter, share) in shares.iter().enumerate().filter(|(_, share)| **share > 1e-9) {
                            if let Some(voxel) = around[quarter].filter(|voxel| matter(*part, *voxel) != 0) {
                                self.add(*part, matter(*part, voxel), quarter, voxel, *share);
                            }
                        }
                    }
                }
                self.end_edge();
            }
            present.clear();
            if is_cut || near.first() == Some(&ARRAYS) {
                for (edge, _) in edges_at(region.grid.nodes(), index) {
                    present.extend(self.pieces(edge).iter().map(|piece| piece.part));
                }
            }
            self.surface[index] = if present.is_empty() {
                0.0
            } else if is_cut {
                let rank = |part: usize| match part {
                    ARRAYS => self.arrays_at(node).map(|(_, rank)| rank).reduce(Rank::with).unwrap_or(self.ranks[0]),
                    _ => self.ranks[stack.parts[part].matter as usize],
                };
                surfaces.add(&Site { stack: &stack, near: &near, node, present: &present }, index, rank)
            } else if region.ground_under(node).is_some() {
                0.0
            } else {
                SHEET + RIDGE * f64::from(present[0] == ARRAYS && stack.array_voxels(node).count() <= 2)
            };
        }
        self.terms = surfaces.terms;
        self.weigh_voxels();
        Ok(())
    }

    /// Gives each voxel its fill, and one whose centre is empty the matter that it has most of.
    pub(super) fn weigh_voxels(&mut self) {
        for (index, voxel) in points(self.region.grid.shape).enumerate() {
            let (mut fill, mut most) = (0.0, (0.0, 0));
            for (axis, quarter) in (0..3).flat_map(|axis| (0..4).map(move |quarter| (axis, quarter))) {
                let back = quarters(axis)[quarter];
                for piece in self.pieces(3 * flat_index(self.region.grid.nodes(), axes(|a| voxel[a] + back[a])) + axis)
                {
                    fill += f64::from(piece.shares[quarter]) / 3.0;
                    most = if piece.shares[quarter] > most.0 { (piece.shares[quarter], piece.matter) } else { most };
                }
            }
            let matter = Some(self.voxels[index].matter).filter(|matter| *matter != 0 && fill > 0.0);
            self.voxels[index] = Content { fill: fill.min(1.0), matter: matter.unwrap_or(most.1) };
        }
    }
}

impl Network {
    /// Without a `band` in Hz, every unknown is passive, as a march needs. With one, layers are more accurate there.
    pub(crate) fn new(scenario: &Scenario, band: Option<[f64; 2]>) -> Result<Self> {
        Self::on(scenario, Region::new(scenario, Layout::EDGES)?, band)
    }

    pub(super) fn on(scenario: &Scenario, region: Region, band: Option<[f64; 2]>) -> Result<Self> {
        let mut draft = Draft::new(scenario, region, band)?;
        let is_first = scenario.rules == Rules::First;
        if is_first { super::first::lay(scenario, region, &mut draft) } else { draft.lay(band) }?;
        let network = draft.finish(is_first || scenario.solids.is_empty());
        require!(
            !network.unknowns.is_empty(),
            "the grid is empty: the shapes are covered, or too small for its voxels; use smaller voxels"
        );
        Ok(network)
    }
}
