//! A scenario laid on the staggered unknowns, as plain data that knows no time step.
//!
//! With `x` the polarisation of each unknown, the local part of the equation is `x/χ + Σ weight · c (c·x)`, summed over
//! the surface terms. Their weights are real and positive, so the whole is passive if each `χ` is.

use std::ops::Range;

use num_complex::Complex64;

use super::Region;
use crate::grid::{axes, flat_index, point_at};
use crate::scenario::Scenario;

/// Stands for the unknown of matter that does not respond along its edge.
pub(super) const NONE: u32 = u32::MAX;

/// A polarisation along the edge that leaves a node. Where an edge has several, their sum radiates.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Unknown {
    /// The flat index among the nodes of the region's grid.
    pub node: u32,
    pub axis: u8,
    /// Whether it holds what the materials on its edge have in common. The others then hold what each has beyond that.
    pub is_shared: bool,
    /// Tells the unknowns of an edge apart: 0 if shared, 1 for the voxel arrays, or 2 more than a solid's index.
    pub part: u32,
    /// The part of its susceptibility that [`Network::laws`] does not list.
    pub constant: f64,
}

impl Unknown {
    /// `3 · node + axis`
    pub(crate) fn edge(&self) -> usize {
        3 * self.node as usize + usize::from(self.axis)
    }
}

/// Some of one matter on an edge.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Portion {
    pub matter: i32,
    pub unknown: u32,
    /// The share of the edge that it fills, and how much of that lies in each voxel of [`quarters`].
    pub fill: f64,
    pub shares: [f32; 4],
}

/// A surface term that tells the unknowns of an edge apart.
#[derive(Clone, Debug)]
pub(crate) struct Coupling {
    pub node: usize,
    /// What the geometry gives. The weight is that over `1 + level`.
    pub shift: f64,
    /// Between two materials, the susceptibility that they share; else 0.
    pub level: f64,
    pub entries: Vec<(u32, f64)>,
}

impl Coupling {
    pub(crate) fn weight(&self) -> f64 {
        self.shift / (1.0 + self.level)
    }
}

/// The matter in a voxel.
#[derive(Clone, Copy, Debug, Default, bytemuck::Zeroable)]
pub(crate) struct Content {
    pub fill: f64,
    /// The material at the centre, or else one that is elsewhere in the voxel.
    pub matter: i32,
}

pub(crate) struct Network {
    pub region: Region,
    /// By node, and then by axis.
    pub unknowns: Vec<Unknown>,
    /// Over the region's box.
    pub voxels: Vec<Content>,
    /// At each node, the weight of a surface term on its whole charge.
    pub surface: Vec<f64>,
    pub couplings: Vec<Coupling>,
    /// By edge, which is `3 · node + axis`. Those of an edge begin at its `starts`.
    pub(super) portions: Vec<Portion>,
    pub(super) starts: Vec<u32>,
    /// Whether fields are read as release 1.0 read them, which suits whole voxels.
    pub(super) is_blocky: bool,
}

/// How far each of the four voxels around an edge lies before the edge's node.
pub(super) fn quarters(axis: usize) -> [[usize; 3]; 4] {
    std::array::from_fn(|quarter| axes(|a| [0, quarter % 2, quarter / 2][(a + 3 - axis) % 3]))
}

/// The six edges at a node, as far as they leave a node of the box, with their signs in its charge.
pub(super) fn edges_at(nodes: [usize; 3], node: usize) -> impl Iterator<Item = (usize, f64)> + Clone {
    let (place, stride) = (point_at(nodes, node), [1, nodes[0], nodes[0] * nodes[1]]);
    let arriving = (0..3).filter(move |a| place[*a] > 0).map(move |a| (3 * (node - stride[a]) + a, -1.0));
    (0..3).map(move |axis| (3 * node + axis, 1.0)).chain(arriving)
}

impl Network {
    pub(crate) fn edge(&self, node: [usize; 3], axis: usize) -> usize {
        3 * flat_index(self.region.grid.nodes(), node) + axis
    }

    pub(crate) fn portions(&self, edge: usize) -> &[Portion] {
        &self.portions[self.starts[edge] as usize..self.starts[edge + 1] as usize]
    }

    /// The unknowns of an edge. The shared one, if any, comes first.
    pub(crate) fn unknowns_on(&self, edge: usize) -> Range<usize> {
        let held = || self.portions(edge).iter().filter(|own| own.unknown != NONE).map(|own| own.unknown as usize);
        let (Some(first), Some(last)) = (held().min(), held().max()) else { return 0..0 };
        let before = first.checked_sub(1).map(|before| self.unknowns[before]);
        first - usize::from(before.is_some_and(|other| other.edge() == edge))..last + 1
    }

    /// The middle of an unknown's edge, in metres.
    pub(crate) fn position(&self, unknown: usize) -> [f64; 3] {
        let (Unknown { node, axis, .. }, grid) = (self.unknowns[unknown], &self.region.grid);
        grid.position(point_at(grid.nodes(), node as usize), axes(|a| 0.5 * f64::from(a == usize::from(axis))))
    }

    /// Each `(unknown, material, weight)` adds that much of the material's susceptibility along the unknown's axis.
    pub(crate) fn laws(&self) -> impl Iterator<Item = (usize, i32, f64)> {
        let declared = self.portions.iter().filter(|own| own.unknown != NONE && own.matter != Scenario::ARRAY);
        declared.map(|own| (own.unknown as usize, own.matter, own.fill))
    }

    /// Each unknown's susceptibility, given that of each material along each axis, against the background.
    pub(crate) fn susceptibilities(&self, law: impl Fn(i32, usize) -> Complex64) -> Vec<Complex64> {
        let mut values: Vec<Complex64> = self.unknowns.iter().map(|unknown| unknown.constant.into()).collect();
        let mut known = std::collections::BTreeMap::new();
        for (unknown, matter, weight) in self.laws() {
            let axis = usize::from(self.unknowns[unknown].axis);
            values[unknown] += weight * *known.entry((matter, axis)).or_insert_with(|| law(matter, axis));
        }
        values
    }

    /// Every surface term's node, its weight, and its coefficient for each unknown.
    pub(crate) fn surface_terms(&self) -> impl Iterator<Item = (usize, f64, Vec<(u32, f64)>)> {
        let charge = |node: usize| {
            let edges = edges_at(self.region.grid.nodes(), node);
            edges.flat_map(|(edge, sign)| self.unknowns_on(edge).map(move |unknown| (unknown as u32, sign))).collect()
        };
        let nodes = self.surface.iter().enumerate().filter(|(_, weight)| **weight > 0.0);
        let couplings =
            self.couplings.iter().map(|coupling| (coupling.node, coupling.weight(), coupling.entries.clone()));
        nodes
            .map(move |(node, weight)| (node, *weight, charge(node)))
            .chain(couplings)
            .filter(|(.., c)| !Vec::is_empty(c))
    }

    /// The edges along an axis that hold a voxel's matter, each with the share of it that this voxel fills.
    pub(crate) fn edges_of(&self, voxel: [usize; 3], axis: usize) -> impl Iterator<Item = (usize, f64)> {
        let shares = quarters(axis).into_iter().enumerate().map(move |(quarter, back)| {
            let edge = self.edge(axes(|a| voxel[a] + back[a]), axis);
            (edge, f64::from(self.portions(edge).iter().map(|portion| portion.shares[quarter]).sum::<f32>()))
        });
        shares.filter(|(_, share)| *share > 0.0)
    }

    /// The share of its edge that the portions of an unknown fill.
    pub(super) fn volume_of(&self, unknown: usize) -> f64 {
        let portions = self.portions(self.unknowns[unknown].edge()).iter();
        portions.filter(|portion| portion.unknown as usize == unknown).map(Portion::volume).sum()
    }

    /// The share of an edge that holds matter.
    pub(crate) fn fill(&self, edge: usize) -> f64 {
        self.portions(edge).iter().map(Portion::volume).sum()
    }
}

impl Portion {
    /// Its fill, or 0 for a trace that only lends an interface the field of the matter beyond it.
    pub(super) fn volume(&self) -> f64 {
        if self.shares == [0.0; 4] { 0.0 } else { self.fill }
    }
}
