//! Sorts loose triangles into connected shells that are wound one way, and finds the rims of their holes.

use std::collections::BTreeMap;

use super::tree::Triangle;
use crate::geometry::around;
use crate::grid::{difference, dot, norm};

/// The cosine of the bend from which an edge is sharp: 35°.
const SHARP: f64 = 0.82;
/// More rims than this are not compared in pairs, but taken as the seams of one shell.
const MOST_RIMS: usize = 4000;

/// Connected edges that have a triangle on one side only, each directed as that triangle runs.
pub(super) type Rim = Vec<[[f64; 3]; 2]>;

#[derive(Default)]
pub(super) struct Shell {
    pub triangles: Vec<Triangle>,
    pub rims: Vec<Rim>,
    /// Its triangles were wound both ways, so their direction says nothing.
    pub was_mixed: bool,
    /// More than two triangles meet at some edge, so it may have inner walls.
    pub branches: bool,
    pub has_edges: bool,
}

/// Disjoint sets whose members know whether they are turned over against their root.
struct Sets(Vec<(u32, bool)>);

impl Sets {
    fn new(count: usize) -> Self {
        Self((0..count as u32).map(|member| (member, false)).collect())
    }

    fn find(&mut self, mut member: u32) -> (u32, bool) {
        let mut is_turned = false;
        while self.0[member as usize].0 != member {
            let (parent, own) = self.0[member as usize];
            let (above, parents) = self.0[parent as usize];
            self.0[member as usize] = (above, own ^ parents);
            (member, is_turned) = (above, is_turned ^ own ^ parents);
        }
        (member, is_turned)
    }

    fn join(&mut self, first: u32, second: u32, are_opposed: bool) {
        let ((p, p_turned), (q, q_turned)) = (self.find(first), self.find(second));
        if p != q {
            self.0[p.max(q) as usize] = (p.min(q), p_turned ^ q_turned ^ are_opposed);
        }
    }
}

/// Gives one number to all corners that agree to 2⁻²¹ of the mesh's size, which is about single precision, and drops
/// the triangles that collapse.
fn weld(vertices: &[[f64; 3]], triangles: &[[u32; 3]], low: [f64; 3], size: f64) -> Vec<[u32; 3]> {
    let key = |vertex: u32| {
        let cell = difference(vertices[vertex as usize], low).map(|x| (x / size * 2097151.0 + 0.5) as u64);
        cell[0] << 42 | cell[1] << 21 | cell[2]
    };
    let mut keys: Vec<_> = triangles.as_flattened().iter().map(|vertex| (key(*vertex), *vertex)).collect();
    keys.sort_unstable();
    let mut welded = vec![0; vertices.len()];
    for same in keys.chunk_by(|p, q| p.0 == q.0) {
        same.iter().for_each(|(_, vertex)| welded[*vertex as usize] = same[0].1);
    }
    let triangles = triangles.iter().map(|corners| corners.map(|vertex| welded[vertex as usize]));
    triangles.filter(|[a, b, c]| a != b && b != c && c != a).collect()
}

/// The indices must be valid, and the corners must lie within `size` of `low`.
pub(super) fn shells(vertices: &[[f64; 3]], triangles: &[[u32; 3]], low: [f64; 3], size: f64) -> Vec<Shell> {
    let triangles = weld(vertices, triangles, low, size);
    let triangle = |index: u32| Triangle::new(triangles[index as usize].map(|vertex| vertices[vertex as usize]));
    // Each side: its two vertices, the lesser first; its triangle; and whether that runs from the lesser.
    let sides = (0..).zip(&triangles).flat_map(|(index, [a, b, c])| {
        [(a, b), (b, c), (c, a)].map(|(p, q)| (u64::from(*p.min(q)) << 32 | u64::from(*p.max(q)), index, p < q))
    });
    let mut sides: Vec<(u64, u32, bool)> = sides.collect();
    sides.sort_unstable_by_key(|side| side.0);
    let edges = || sides.chunk_by(|p, q| p.0 == q.0);

    // A patch is joined across edges of two triangles, and is wound as most of its area was.
    let mut patches = Sets::new(triangles.len());
    for edge in edges() {
        if let [p, q] = edge {
            patches.join(p.1, q.1, p.2 == q.2);
        }
    }
    let mut places: Vec<(u32, bool)> = (0..triangles.len() as u32).map(|index| patches.find(index)).collect();
    let mut votes = vec![0.0; triangles.len()];
    for (index, (patch, is_turned)) in (0..).zip(&places) {
        votes[*patch as usize] += triangle(index).area() * if *is_turned { -1.0 } else { 1.0 };
    }
    places.iter_mut().for_each(|(patch, is_turned)| *is_turned ^= votes[*patch as usize] < 0.0);

    // Patches that are not closed by themselves join those that they meet. What is still open is a rim.
    let (mut groups, mut loops) = (Sets::new(triangles.len()), Sets::new(vertices.len()));
    let (mut open, mut flows, mut marks) = (Vec::new(), Vec::new(), vec![[false; 2]; triangles.len()]);
    for edge in edges() {
        flows.clear();
        flows.extend(edge.iter().map(|(_, index, rises)| {
            let (patch, is_turned) = places[*index as usize];
            (patch, if *rises == is_turned { -1 } else { 1 })
        }));
        let is_sharp = edge.len() != 2 || {
            let [p, q] = [0, 1].map(|side| triangle(edge[side].1).normal());
            (if edge[0].2 == edge[1].2 { -dot(p, q) } else { dot(p, q) }) < SHARP * norm(p) * norm(q)
        };
        for (patch, _) in &flows {
            let [branches, has_edges] = &mut marks[*patch as usize];
            *branches |= edge.len() > 2;
            *has_edges |= is_sharp && edge.len() > 1;
        }
        flows.sort_unstable();
        let net = |flows: &[(u32, i32)]| flows.iter().map(|flow| flow.1).sum::<i32>();
        let mut unclosed = flows.chunk_by(|p, q| p.0 == q.0).filter(|same| net(same) != 0).map(|same| same[0].0);
        let Some(first) = unclosed.next() else { continue };
        unclosed.for_each(|patch| groups.join(first, patch, false));
        let (lesser, greater) = ((edge[0].0 >> 32) as u32, edge[0].0 as u32);
        for _ in 0..net(&flows).abs() {
            loops.join(lesser, greater, false);
            open.push((first, if net(&flows) > 0 { [lesser, greater] } else { [greater, lesser] }));
        }
    }
    let mut rims: BTreeMap<(u32, u32), Rim> = BTreeMap::new();
    for (patch, ends) in open {
        let rim = rims.entry((groups.find(patch).0, loops.find(ends[0]).0)).or_default();
        rim.push(ends.map(|vertex| vertices[vertex as usize]));
    }

    // Surfaces that were meshed one by one share no vertices, but their rims touch.
    let boxes: Vec<_> = rims.iter().map(|((group, _), rim)| (*group, around(rim.iter().flatten().copied()))).collect();
    for (later, (group, p)) in boxes.iter().enumerate() {
        if boxes.len() > MOST_RIMS {
            groups.join(*group, boxes[0].0, false);
            continue;
        }
        let touches = |q: &[[f64; 3]; 2]| (0..3).all(|a| p[0][a].max(q[0][a]) - p[1][a].min(q[1][a]) <= 1e-3 * size);
        boxes[..later].iter().filter(|(_, q)| touches(q)).for_each(|(other, _)| groups.join(*group, *other, false));
    }

    let mut shells: BTreeMap<u32, Shell> = BTreeMap::new();
    for (index, (patch, is_turned)) in (0..).zip(places) {
        let (shell, mut triangle) = (shells.entry(groups.find(patch).0).or_default(), triangle(index));
        if is_turned {
            triangle.corners.reverse();
        }
        shell.triangles.push(triangle);
        shell.was_mixed |= is_turned;
        shell.branches |= marks[patch as usize][0];
        shell.has_edges |= marks[patch as usize][1];
    }
    for ((group, _), rim) in rims {
        shells.entry(groups.find(group).0).or_default().rims.push(rim);
    }
    shells.into_values().collect()
}
