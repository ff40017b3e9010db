//! The mirror planes of a discretised body.

use std::collections::HashMap;

use super::problem::{Local, Problem};
use crate::grid::{axes, flat_index, point_at};

/// The image of each edge, node and surface term in one plane through the lattice's centre.
pub(super) struct Mirror {
    pub axis: usize,
    pub edges: Vec<u32>,
    pub nodes: Vec<u32>,
    pub surfaces: Vec<u32>,
}

/// Smaller differences would move a frequency by less than any accuracy that can be asked.
fn are_close(a: f64, b: f64) -> bool {
    (a - b).abs() <= 1e-5 * (a.abs() + 1e-3)
}

fn are_alike(a: Local, b: Local) -> bool {
    a.response == b.response && are_close(a.scale.recip(), b.scale.recip())
}

/// Each part's image: one of the same size and make whose centroid mirrors its own.
fn mirror_parts(problem: &Problem, axis: usize) -> Vec<Option<u32>> {
    let count = problem.edges.iter().map(|edge| edge.part as usize + 1).max().unwrap_or(0);
    let (mut sums, mut weights) = (vec![[0i64; 4]; count], vec![0.0; count]);
    for edge in &problem.edges {
        let (sum, place) = (&mut sums[edge.part as usize], problem.centred(edge.node, Some(edge.axis)));
        *sum = [sum[0] + place[0], sum[1] + place[1], sum[2] + place[2], sum[3] + 1];
        weights[edge.part as usize] += (1.0 + f64::from(edge.local.response)) / edge.local.scale;
    }
    let mut alike: HashMap<[i64; 4], Vec<usize>> = HashMap::new();
    sums.iter().enumerate().for_each(|(part, sum)| alike.entry(*sum).or_default().push(part));
    let image = |(part, mut sum): (usize, [i64; 4])| {
        sum[axis] = -sum[axis];
        let distance = |other: usize| ((weights[other] - weights[part]).abs(), other != part);
        let nearest = alike.get(&sum)?.iter().min_by(|a, b| distance(**a).partial_cmp(&distance(**b)).expect("finite"));
        nearest.map(|other| *other as u32)
    };
    sums.iter().copied().enumerate().map(image).collect()
}

impl Mirror {
    /// `None` unless the whole problem is its own image.
    pub(super) fn new(problem: &Problem, axis: usize) -> Option<Self> {
        let (shape, parts) = (problem.nodes, mirror_parts(problem, axis));
        let image = |node: u32, back: usize| {
            let node = point_at(shape, node as usize);
            flat_index(shape, axes(|a| if a == axis { shape[a] - 1 - back - node[a] } else { node[a] })) as u32
        };
        let edges = problem.edges.iter().map(|edge| {
            let node = image(edge.node, usize::from(edge.axis == axis));
            let is_image = |other: &u32| {
                let other = &problem.edges[*other as usize];
                other.axis == edge.axis && are_alike(other.local, edge.local)
            };
            // Parts only decide between unknowns that are alike.
            let is_other_part = |other: &u32| Some(problem.edges[*other as usize].part) != parts[edge.part as usize];
            problem.edges_at.of(node).iter().copied().filter(is_image).min_by_key(is_other_part)
        });
        let edges: Vec<u32> = edges.collect::<Option<_>>()?;
        (0..).zip(&edges).all(|(own, image)| edges[*image as usize] == own).then_some(())?;
        let surfaces = problem.surfaces.iter().map(|surface| {
            let mirrored = surface.entries.iter().map(|(edge, entry)| {
                (edges[*edge as usize], if problem.edges[*edge as usize].axis == axis { -entry } else { *entry })
            });
            let is_image = |other: &u32| {
                let other = &problem.surfaces[*other as usize];
                let has = |(edge, entry): (u32, f64)| {
                    other.entries.iter().any(|own| own.0 == edge && are_close(own.1, entry))
                };
                other.entries.len() == surface.entries.len()
                    && are_close(other.weight, surface.weight)
                    && mirrored.clone().all(has)
            };
            problem.surfaces_at.of(image(surface.node, 0)).iter().copied().find(is_image)
        });
        let surfaces: Vec<u32> = surfaces.collect::<Option<_>>()?;
        (0..).zip(&surfaces).all(|(own, image)| surfaces[*image as usize] == own).then_some(())?;
        let nodes = (0..shape.iter().product::<usize>() as u32).map(|node| image(node, 0)).collect();
        Some(Self { axis, edges, nodes, surfaces })
    }
}

/// An orthonormal basis of the values that mirrors only multiply by given signs: one vector for each set of images.
pub(super) struct Orbits {
    /// The first item of each set.
    pub firsts: Vec<u32>,
    /// Each item's set, and its entry in that set's vector: 0 where the signs contradict each other.
    pub shares: Vec<(u32, f64)>,
}

impl Orbits {
    /// `image` gives an item's image in a mirror, with the sign. Only the items that are `used` count.
    pub(super) fn new(
        count: usize,
        mirrors: &[Mirror],
        used: impl Fn(usize) -> bool,
        image: impl Fn(&Mirror, usize) -> (u32, f64),
    ) -> Self {
        let (mut firsts, mut shares, mut members) = (Vec::new(), vec![(u32::MAX, 0.0); count], Vec::new());
        for first in 0..count {
            if shares[first].0 != u32::MAX {
                continue;
            }
            members.clear();
            members.push((first, 1.0));
            let mut is_allowed = used(first);
            for mirror in mirrors {
                for index in 0..members.len() {
                    let (item, sign) = image(mirror, members[index].0);
                    let (item, sign) = (item as usize, sign * members[index].1);
                    match members.iter().find(|(known, _)| *known == item) {
                        Some((_, known)) => is_allowed &= *known == sign,
                        None => members.push((item, sign)),
                    }
                }
            }
            let (set, size) =
                if is_allowed { (firsts.len() as u32, (members.len() as f64).sqrt().recip()) } else { (0, 0.0) };
            members.iter().for_each(|(item, sign)| shares[*item] = (set, sign * size));
            firsts.extend(is_allowed.then_some(first as u32));
        }
        Self { firsts, shares }
    }
}
