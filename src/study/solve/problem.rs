//! A body on one grid, as the frequency domain sees it. Over a ground plane it includes its image.

use std::collections::HashMap;
use std::f64::consts::TAU;
use std::sync::Arc;

use num_complex::Complex64;

use crate::body::Network;
use crate::grid::{axes, flat_index, norm, point_at};
use crate::scenario::Scenario;

/// The device twice: with the materials as given, and with laws that continue to complex frequencies.
pub(crate) struct Media {
    pub measured: Scenario,
    pub fitted: Scenario,
}

impl Media {
    /// The susceptibility against the background at a frequency in Hz.
    pub(crate) fn susceptibility(
        &self,
        matter: i32,
        axis: usize,
        frequency: Complex64,
        is_measured: bool,
    ) -> Complex64 {
        let device = if is_measured { &self.measured } else { &self.fitted };
        device.material(matter).map_or(Complex64::ZERO, |material| {
            let law = material.along(axis);
            (if is_measured { law.at(frequency.re) } else { law.continued(frequency) }) / device.background - 1.0
        })
    }
}

/// Where the operator is taken.
#[derive(Clone, Copy, Debug)]
pub(crate) struct At {
    /// The background's, in radians per voxel.
    pub wavenumber: Complex64,
    /// Whether materials follow their data, which needs a real frequency, and not their fits.
    pub is_measured: bool,
}

impl At {
    pub(crate) fn fitted(wavenumber: Complex64) -> Self {
        Self { wavenumber, is_measured: false }
    }
}

/// `1/χ` of an edge: `scale` times one of the problem's responses.
#[derive(Clone, Copy)]
pub(super) struct Local {
    pub response: u32,
    pub scale: f64,
}

#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub node: u32,
    pub axis: usize,
    pub part: u32,
    pub local: Local,
}

/// `weight · (Σ entry · current)²`, a charge at a node.
pub(super) struct Surface {
    pub node: u32,
    pub weight: f64,
    pub entries: Vec<(u32, f64)>,
}

/// Values by a small whole key.
pub(super) struct Groups<T> {
    starts: Vec<u32>,
    values: Vec<T>,
}

impl<T> Groups<T> {
    fn new(keys: usize, pairs: impl Iterator<Item = (u32, T)>) -> Self {
        let (mut pairs, mut starts): (Vec<_>, _) = (pairs.collect(), vec![0; keys + 1]);
        pairs.sort_by_key(|(key, _)| *key);
        pairs.iter().for_each(|(key, _)| starts[*key as usize + 1] += 1);
        (0..keys).for_each(|key| starts[key + 1] += starts[key]);
        Self { starts, values: pairs.into_iter().map(|(_, value)| value).collect() }
    }

    pub(super) fn of(&self, key: u32) -> &[T] {
        &self.values[self.starts[key as usize] as usize..self.starts[key as usize + 1] as usize]
    }
}

/// A susceptibility, as a constant and shares of the laws of a matter along an axis.
struct Mixture {
    constant: f64,
    shares: Vec<(usize, f64)>,
}

pub(crate) struct Problem {
    pub nodes: [usize; 3],
    /// The voxel's side and the lattice's centre, in metres.
    pub voxel: f64,
    pub centre: [f64; 3],
    /// The axis normal to the ground plane, which passes through the centre.
    pub ground: Option<usize>,
    /// The network's unknowns in their order, and then their images.
    pub(super) edges: Vec<Edge>,
    pub(super) surfaces: Vec<Surface>,
    pub(super) edges_at: Groups<u32>,
    pub(super) surfaces_at: Groups<u32>,
    /// The surface terms of each edge.
    pub(super) feeds: Groups<(u32, f64)>,
    /// At each node: how many of its six edges hold matter, and how many unknowns they have.
    pub(super) degrees: Vec<u8>,
    pub(super) edge_counts: Vec<u32>,
    diameter: f64,
    pub(super) media: Arc<Media>,
    laws: Vec<(i32, usize)>,
    /// A response is 1 over one of these. The first is 1.
    mixtures: Vec<Mixture>,
}

/// Each unknown's `1/χ`, with the mixtures and the laws that they refer to.
fn classify(network: &Network, media: &Media) -> (Vec<Local>, Vec<Mixture>, Vec<(i32, usize)>) {
    let mut all: Vec<_> =
        network.unknowns.iter().map(|unknown| Mixture { constant: unknown.constant, shares: Vec::new() }).collect();
    let (mut laws, mut numbers) = (Vec::new(), HashMap::new());
    for (unknown, matter, fill) in network.laws() {
        let Some(material) = media.measured.material(matter) else { continue };
        let (mixture, axis) = (&mut all[unknown], usize::from(network.unknowns[unknown].axis) % material.laws.len());
        if !material.along(axis).is_dispersive() {
            mixture.constant += fill * media.susceptibility(matter, axis, Complex64::ONE, true).re;
            continue;
        }
        let law = *numbers.entry((matter, axis)).or_insert(laws.len());
        laws.extend((law == laws.len()).then_some((matter, axis)));
        match mixture.shares.iter_mut().find(|(known, _)| *known == law) {
            Some((_, share)) => *share += fill,
            None => mixture.shares.push((law, fill)),
        }
    }
    let (mut mixtures, mut known) = (vec![Mixture { constant: 1.0, shares: Vec::new() }], HashMap::new());
    let local = |Mixture { constant, mut shares }: Mixture| {
        shares.retain(|(_, share)| share.abs() > 1e-12);
        shares.sort_by_key(|(law, _)| *law);
        let size: f64 = shares.iter().map(|(_, share)| share.abs()).sum();
        if shares.is_empty() {
            return Local { response: 0, scale: 1.0 / if constant == 0.0 { 1e-12 } else { constant } };
        }
        shares.iter_mut().for_each(|(_, share)| *share /= size);
        // Mixtures that differ by rounding are one, or mirror images would not be alike.
        let rounded = |value: f64| (value * 1e5 + 0.3137).floor() as i64;
        let key: Vec<_> = shares.iter().map(|(law, share)| (*law, rounded(*share))).collect();
        let response = *known.entry((key, rounded((constant / size).asinh()))).or_insert(mixtures.len());
        mixtures.extend((response == mixtures.len()).then_some(Mixture { constant: constant / size, shares }));
        Local { response: response as u32, scale: 1.0 / size }
    };
    (all.into_iter().map(local).collect(), mixtures, laws)
}

impl Problem {
    /// `ground` is a plane's axis and position, which must be that of a layer of nodes.
    pub(crate) fn new(network: &Network, media: Arc<Media>, ground: Option<(usize, f64)>) -> Self {
        let grid = network.region.grid;
        let (own, mut nodes, mut shift, mut centre) = (grid.nodes(), grid.nodes(), [0; 3], grid.centre());
        if let Some((axis, position)) = ground {
            let gap = ((grid.origin[axis] - position) / grid.voxel[axis]).round() as isize;
            let height = (gap + grid.shape[axis] as isize) as usize;
            (nodes[axis], shift[axis], centre[axis]) = (2 * height + 1, height.saturating_add_signed(gap), position);
        }
        let moved = |node: u32| flat_index(nodes, axes(|a| point_at(own, node as usize)[a] + shift[a])) as u32;
        let (locals, mixtures, laws) = classify(network, &media);
        let edges = network.unknowns.iter().zip(locals);
        let mut edges: Vec<_> = edges
            .map(|(unknown, local)| Edge {
                node: moved(unknown.node),
                axis: unknown.axis.into(),
                part: unknown.part,
                local,
            })
            .collect();
        let terms = network.surface_terms().filter(|(_, weight, entries)| *weight > 1e-7 && !entries.is_empty());
        let mut surfaces: Vec<_> =
            terms.map(|(node, weight, entries)| Surface { node: moved(node as u32), weight, entries }).collect();
        if let Some((axis, _)) = ground {
            add_images(nodes, axis, &mut edges, &mut surfaces);
        }

        let count = nodes.iter().product();
        let feeds = (0..)
            .zip(&surfaces)
            .flat_map(|(term, surface)| surface.entries.iter().map(move |(edge, entry)| (*edge, (term, *entry))));
        let mut problem = Self {
            nodes,
            voxel: grid.voxel[0],
            centre,
            ground: ground.map(|(axis, _)| axis),
            edges_at: Groups::new(count, edges.iter().map(|edge| edge.node).zip(0..)),
            surfaces_at: Groups::new(count, surfaces.iter().map(|surface| surface.node).zip(0..)),
            feeds: Groups::new(edges.len(), feeds),
            edges,
            surfaces,
            degrees: vec![0; count],
            edge_counts: vec![0; count],
            diameter: 0.0,
            media,
            laws,
            mixtures,
        };
        for edge in &problem.edges {
            for (side, node) in [edge.node, problem.next(edge.node, edge.axis)].into_iter().enumerate() {
                problem.degrees[node as usize] |= 1 << (2 * edge.axis + side);
                problem.edge_counts[node as usize] += 1;
            }
        }
        problem.degrees.iter_mut().for_each(|bits| *bits = bits.count_ones() as u8);
        let used = (0..count as u32).filter(|node| problem.degrees[*node as usize] > 0);
        problem.diameter = used.map(|node| norm(problem.centred(node, None).map(|c| c as f64))).fold(1.0, f64::max);
        problem
    }

    /// Twice the place of a node, or of the middle of the edge that leaves it, in voxels from the centre.
    pub(super) fn centred(&self, node: u32, axis: Option<usize>) -> [i64; 3] {
        let node = point_at(self.nodes, node as usize);
        axes(|a| 2 * node[a] as i64 + i64::from(Some(a) == axis) + 1 - self.nodes[a] as i64)
    }

    pub(super) fn next(&self, node: u32, axis: usize) -> u32 {
        node + self.nodes[..axis].iter().product::<usize>() as u32
    }

    /// No two nodes with matter are more voxels apart.
    pub(crate) fn diameter(&self) -> f64 {
        self.diameter
    }

    /// The radians per voxel of a wave of 1 Hz in the background.
    pub(crate) fn wavenumber_per_hertz(&self) -> f64 {
        TAU * self.voxel / self.media.measured.wave_speed()
    }

    pub(crate) fn at(&self, frequency: f64) -> At {
        At { wavenumber: (frequency * self.wavenumber_per_hertz()).into(), is_measured: true }
    }

    pub(super) fn response_count(&self) -> usize {
        self.mixtures.len()
    }

    /// The susceptibility of each dispersive law in the body.
    pub(super) fn susceptibilities(&self, at: At) -> Vec<Complex64> {
        let frequency = at.wavenumber / self.wavenumber_per_hertz();
        self.laws
            .iter()
            .map(|(matter, axis)| self.media.susceptibility(*matter, *axis, frequency, at.is_measured))
            .collect()
    }

    pub(super) fn responses(&self, at: At, which: impl Iterator<Item = usize>) -> Vec<Complex64> {
        let laws = self.susceptibilities(at);
        let response = |Mixture { constant, shares }: &Mixture| {
            (constant + shares.iter().map(|(law, share)| share * laws[*law]).sum::<Complex64>() + 1e-30).inv()
        };
        which.map(|index| response(&self.mixtures[index])).collect()
    }
}

/// Adds the mirror image in the middle layer of nodes. What lies in that layer is its own image.
fn add_images(nodes: [usize; 3], axis: usize, edges: &mut Vec<Edge>, surfaces: &mut Vec<Surface>) {
    let image = |node: u32, back: usize| {
        let node = point_at(nodes, node as usize);
        flat_index(nodes, axes(|a| if a == axis { nodes[a] - 1 - back - node[a] } else { node[a] })) as u32
    };
    let mut images = Vec::new();
    for (index, edge) in edges.clone().into_iter().enumerate() {
        let node = image(edge.node, usize::from(edge.axis == axis));
        images.push((
            if node == edge.node { index } else { edges.len() } as u32,
            if edge.axis == axis { -1.0 } else { 1.0 },
        ));
        edges.extend((node != edge.node).then_some(Edge { node, ..edge }));
    }
    for index in 0..surfaces.len() {
        let Surface { node, weight, ref entries } = surfaces[index];
        let entries =
            entries.iter().map(|(edge, entry)| (images[*edge as usize].0, images[*edge as usize].1 * entry)).collect();
        surfaces.push(Surface { node: image(node, 0), weight, entries });
    }
}
