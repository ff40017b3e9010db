//! The surface terms at a node, which move charge from there to the true surfaces.
//!
//! A node at the distance `s` outside shares a charge with its inner neighbours. With `η = s/t`, where `t` is the
//! length of the edges between them that is inside, the centre of that charge lies on the surface.
//!
//! Near the node, the parts are joined into clusters, densest first. A cluster that goes on to join thinner matter has
//! the term `η_cluster − η_joined` against that matter, and one that does not has its own `η` against the background.

use std::collections::HashMap;

use super::boundary::FAR;
use super::rank::Rank;
use super::stack::{Point, REACH, Stack, along, moved, normal};
use crate::grid::{axes, difference, dot, norm};

/// Makes the potential of a sheet of charge on a lattice plane exact.
pub(crate) const SHEET: f64 = 0.0564;
/// The extra on the convex edges of voxel arrays, fitted on a cube.
pub(in crate::body) const RIDGE: f64 = 0.15;
/// A node this stiff holds next to no charge.
pub(in crate::body) const STIFFEST: f64 = 20.0;

/// A surface term on some of the parts at a node.
pub(super) struct Term {
    pub node: usize,
    pub shift: f64,
    pub members: Vec<usize>,
    /// The thinner parts beyond the surface, if it is not the background that lies there.
    pub partners: Vec<usize>,
    /// The susceptibility that all the materials which meet at the node share.
    pub level: f64,
}

/// `η` at a node, from its distance, those of its six neighbours, the depth of its edges `inside`, the bend of the
/// distance at its `foot` on the surface, and the `alignment` of the normal with the grid.
///
/// Charge gathers where the surface bends. The constants were fitted to the static response of boxes, prisms, discs,
/// rings and spheres in many places on the grid.
fn shift(own: f64, neighbours: [f64; 6], inside: f64, foot: f64, alignment: f64) -> f64 {
    let outside = own.max(0.0);
    let bend = Some(neighbours.iter().sum::<f64>() - 6.0 * own).filter(|bend| *bend > 1e-9).unwrap_or(0.0);
    let mut bends = axes(|a| (neighbours[2 * a] + neighbours[2 * a + 1] - 2.0 * own).max(0.0));
    bends.sort_by(f64::total_cmp);
    // Beside a rim that runs along the grid, the distance bends more at the foot than at the node. There it bends by
    // over 2 only if the rim is acute. Only at a corner does it bend along all three axes.
    let (rim, apart) = ((foot - bend).max(0.0) * (1.5 * alignment - 0.5).max(0.0), 1.0 / (1.0 + 40.0 * bends[0]));
    let gathered = (bends[2] * (3.99 - 5.28 * outside).max(0.0) + apart * rim * (1.49 - 1.63 * outside).max(0.0))
        / (1.0 + 2.0 * apart * (foot - 2.0).max(0.0));
    let above = outside + 0.014 * bend * (1.0 - (20.0 * own).max(-2.0 * own)).max(0.0);
    let below = inside + 0.071 * bend * (1.0 - outside).max(0.0) + outside * gathered / (1.0 + 0.3 * bend);
    // A face along the grid that has just passed a layer of nodes leaves a sliver on all its edges at once.
    let stiffest = STIFFEST * (1.0 + 9.0 * alignment.powi(32));
    if above > 0.0 { (above / below).min(stiffest) } else { 0.0 }
}

/// Works out the terms of one node after another.
pub(super) struct Surfaces {
    /// True distances that took a search, by node and cluster.
    distances: HashMap<([isize; 3], Vec<usize>), f64>,
    pub terms: Vec<Term>,
    /// How fast the term of a sheet falls as its normal leaves the axes.
    falloff: f64,
}

/// A node, with the parts around it.
pub(super) struct Site<'a> {
    pub stack: &'a Stack<'a>,
    pub near: &'a [usize],
    pub node: [usize; 3],
    /// The parts that fill some of its edges.
    pub present: &'a [usize],
}

impl Site<'_> {
    /// Distances are mirrored in the ground plane. For a node on it, this continues them beneath the plane instead, as
    /// from the point of the surface that is nearest above.
    fn without_image(&self, distance: impl Fn(Point) -> f64, point: Point) -> f64 {
        let depth = |up: usize| self.node[up] as f64 - point[up];
        let Some(up) = self.stack.region.ground_under(self.node).filter(|up| depth(*up) > 0.0) else {
            return distance(point);
        };
        let [height, higher] = [0.0, 1e-3].map(|rise| distance(along(point, up, depth(up) + rise)));
        let slope = ((height - higher) / 1e-3).clamp(0.0, 1.0);
        if height > 0.0 { (height * height + (2.0 * height * slope + depth(up)) * depth(up)).sqrt() } else { height }
    }
}

impl Surfaces {
    /// A march wants the least error on one grid, where those of first and second order partly cancel. A study, which
    /// `extrapolates`, wants none of first order.
    pub(super) fn new(extrapolates: bool) -> Self {
        Self { distances: HashMap::new(), terms: Vec::new(), falloff: if extrapolates { 0.16 } else { 1.0 / 12.0 } }
    }

    fn distance(&mut self, site: &Site, members: &[usize], node: [isize; 3]) -> f64 {
        let find = || site.stack.true_distance(site.near, members, node.map(|i| i as f64));
        let distance = match site.near.len() {
            1 => find(),
            _ => *self.distances.entry((node, members.to_vec())).or_insert_with(find),
        };
        if distance.abs() < 1e-9 { 0.0 } else { distance }
    }

    /// A cluster's `η`, and the weight that its surface asks of the node's whole charge.
    fn weights(&mut self, site: &Site, members: &[usize]) -> [f64; 2] {
        let (node, point) = (site.node.map(|i| i as isize), site.node.map(|i| i as f64));
        let own = self.distance(site, members, node);
        let Some(up) = site.stack.region.ground_under(site.node) else { return self.rule(site, members, own) };
        if own <= 0.0 {
            return [0.0; 2];
        }
        // Only across a gap does the plane hold any charge of the body's, and not at the foot of an upright wall.
        let slope = (own - site.stack.true_distance(site.near, members, along(point, up, 0.01))) / 0.01;
        [self.rule(site, members, own)[0] * (2.0 * slope).clamp(0.0, 1.0).powi(2), 0.0]
    }

    /// The same away from the ground plane, for a node at the distance `own`.
    fn rule(&mut self, site: &Site, members: &[usize], own: f64) -> [f64; 2] {
        let point = site.node.map(|i| i as f64);
        let bound = |at| site.without_image(|at| site.stack.bound(site.near, members, at), at);
        if own.abs() >= FAR {
            return [if own > 0.0 { STIFFEST } else { 0.0 }, 0.0];
        }
        // The normal jumps within a sharp edge, so this is its mean over half a voxel.
        let at = |at| site.without_image(|at| site.stack.true_distance(site.near, members, at), at);
        let rises = axes(|a| at(along(point, a, 0.25)) - at(along(point, a, -0.25)));
        let alignment = rises.iter().map(|rise| rise.powi(4)).sum::<f64>() / (dot(rises, rises).powi(2) + 1e-16);
        let sheet = SHEET - self.falloff * (1.0 - alignment);
        let sheet = sheet.max(0.0) * ((FAR - own.abs()) / 0.75).min(1.0);
        if own <= -0.5 {
            return [0.0, sheet];
        }
        let outward = normal(bound, point);
        // A neighbour beyond the middle of a thin wall or an acute wedge measures from the other face. This gives its
        // distance, which in a wall is from the near face, and how deep the edge to it goes before it comes out again.
        let across = |from: Point, height: f64, (axis, side): (usize, f64), distance: f64| {
            let (straight, inside) = (height + side * outward[axis], (-distance).max(0.0));
            let excess = distance - straight;
            if excess <= 0.05 {
                return [distance, inside];
            }
            let other = normal(bound, along(from, axis, side));
            let share = |least: f64, most: f64| {
                ((-dot(outward, other) - least) / (most - least)).clamp(0.0, 1.0) * (excess / 0.05 - 1.0).min(1.0)
            };
            let depth = -straight - distance.max(0.0) * outward[axis].abs() / (side * other[axis]).max(0.01);
            [distance - share(0.75, 0.9) * excess, inside + share(0.1, 0.5) * (depth - inside).max(0.0)]
        };
        let steps: [(usize, f64); 6] = std::array::from_fn(|i| (i / 2, [-1.0, 1.0][i % 2]));
        let is_on_ground = site.stack.region.ground_under(site.node).is_some();
        let neighbours = steps.map(|step| {
            let next = along(point, step.0, step.1);
            let distance = if is_on_ground { at(next) } else { self.distance(site, members, next.map(|x| x as isize)) };
            across(point, own, step, distance)
        });
        let mut bend = 0.0;
        if (1e-9..0.92).contains(&own) {
            let foot = moved(point, outward, -own);
            let height = at(foot);
            let rises = steps.map(|step| across(foot, height, step, at(along(foot, step.0, step.1)))[0] - height);
            bend = rises.iter().sum();
        }
        let inside = neighbours.iter().map(|[_, inside]| inside).sum();
        [shift(own, neighbours.map(|[distance, _]| distance), inside, bend, alignment), sheet]
    }

    /// Keeps the terms that act on some of a node's charge, and returns the weight on all of it.
    pub(super) fn add(&mut self, site: &Site, index: usize, rank: impl Fn(usize) -> Rank) -> f64 {
        let (Site { stack, near, present, .. }, point) = (site, site.node.map(|i| i as f64));
        if let [_] = near {
            return self.weights(site, near).iter().sum();
        }
        let shows = |part: &usize| stack.parts[*part].matter != 0 && stack.bound(near, &[*part], point) < FAR;
        let mut parts: Vec<_> = near.iter().copied().filter(shows).map(|part| (part, rank(part))).collect();
        parts.sort_by(|a, b| b.1.order(&a.1));
        // Two parts count as joined near a place where they touch, and as separate bodies far from it.
        let mut links = Vec::new();
        for (b, a) in (0..parts.len()).flat_map(|b| (0..b).map(move |a| (b, a))) {
            if let Some(contact) = stack.contact(near, [parts[a].0, parts[b].0], point, REACH) {
                links.push((a, b, (REACH - norm(difference(contact, point))).min(1.0)));
            }
        }
        let mut strengths: Vec<f64> = links.iter().map(|link| link.2).chain([1.0, 0.0]).collect();
        strengths.sort_by(|a, b| b.total_cmp(a));
        strengths.dedup();

        let (first, mut whole, mut sheet) = (self.terms.len(), 0.0, 0.0f64);
        for (strength, share) in strengths.windows(2).map(|pair| (pair[0], pair[0] - pair[1])) {
            let joined = links.iter().filter(|link| link.2 >= strength).map(|link| (link.0, link.1));
            for (members, partners, grown) in clusters(&parts, joined.collect()) {
                if !members.iter().any(|part| present.contains(part)) {
                    continue;
                }
                let [mut shift, own_sheet] = self.weights(site, &members);
                sheet = sheet.max(own_sheet);
                if shift > 0.0 && !partners.is_empty() {
                    shift -= self.weights(site, &grown)[0];
                }
                if partners.is_empty() && present.iter().all(|part| members.contains(part)) {
                    whole += share * shift;
                } else if share * shift > 1e-7 {
                    match self.terms[first..].iter_mut().find(|t| t.members == members && t.partners == partners) {
                        Some(term) => term.shift += share * shift,
                        None => {
                            self.terms.push(Term { node: index, shift: share * shift, members, partners, level: 0.0 })
                        }
                    }
                }
            }
        }
        let terms = &mut self.terms[first..];
        let meeting = terms.iter().filter(|t| !t.partners.is_empty()).flat_map(|t| t.members.iter().chain(&t.partners));
        let level = meeting.map(|part| rank(*part).level).fold(f64::MAX, f64::min);
        terms.iter_mut().filter(|term| !term.partners.is_empty()).for_each(|term| term.level = level);
        whole + sheet
    }
}

/// Joins parts, which come densest first, along links between their places in that list. Gives each cluster that there
/// ever is, the thinner parts that it joins next, and what it grows into; the last two are empty for a whole body.
fn clusters(parts: &[(usize, Rank)], links: Vec<(usize, usize)>) -> Vec<(Vec<usize>, Vec<usize>, Vec<usize>)> {
    let (mut labels, mut found, mut done): (Vec<usize>, _, _) = ((0..parts.len()).collect(), Vec::new(), 0);
    let with_label = |labels: &[usize], label: usize, places: std::ops::Range<usize>| {
        let mut members: Vec<usize> = places.filter(|i| labels[*i] == label).map(|i| parts[i].0).collect();
        members.sort_unstable();
        members
    };
    for alike in parts.chunk_by(|a, b| a.1.order(&b.1).is_eq()) {
        let (before, end) = (labels.clone(), done + alike.len());
        for (a, b) in links.iter().filter(|(_, b)| (done..end).contains(b)) {
            let (kept, lost) = (labels[*a].min(labels[*b]), labels[*a].max(labels[*b]));
            labels.iter_mut().filter(|label| **label == lost).for_each(|label| *label = kept);
        }
        for old in (0..done).filter(|i| before[*i] == *i) {
            let partners = with_label(&labels, labels[old], done..end);
            if !partners.is_empty() {
                found.push((with_label(&before, old, 0..done), partners, with_label(&labels, labels[old], 0..end)));
            }
        }
        done = end;
    }
    let bodies = (0..done).filter(|i| labels[*i] == *i);
    found.extend(bodies.map(|label| (with_label(&labels, label, 0..done), Vec::new(), Vec::new())));
    found
}
