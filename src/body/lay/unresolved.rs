//! Features that are too fine for the grid, found from the solids themselves.

use std::collections::{BTreeMap, BTreeSet};

use super::boundary::within_both;
use super::rank::Rank;
use super::stack::{ARRAYS, Point, Stack, TOUCH, along, moved, normal};
use crate::body::{Layout, Region};
use crate::error::Result;
use crate::grid::{axes, cross, dot, norm, points};
use crate::scenario::Scenario;
use crate::warning::{Warning, warning};

/// The least widths in voxels: of a slot within one solid, of a gap between two, and of a coat.
const SLOT: f64 = 1.98;
const GAP: f64 = 0.24;
const COAT: f64 = 0.495;
/// The least area of a contact, in voxel faces.
const NECK: f64 = 2.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Feature {
    Slot,
    Gap,
    Coat,
    Contact,
}

/// The finest feature of its kind. Lengths are in metres.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Unresolved {
    pub feature: Feature,
    pub place: [f64; 3],
    pub width: f64,
    /// A voxel size that resolves it, or 0 for a contact that has no area.
    pub cure: f64,
}

impl Unresolved {
    pub(crate) fn warning(&self) -> Warning {
        let Self { feature, place: [x, y, z], width, cure } = *self;
        let (what, effect) = match feature {
            Feature::Slot => ("a slot within one body", "charge crosses it, so the body may respond far too strongly"),
            Feature::Gap => ("a gap between two bodies", "they couple too weakly across it"),
            Feature::Coat => ("a coat", "its effect may be several per cent off"),
            Feature::Contact => ("a point contact", "the grid widens it, so the bodies may respond far too strongly"),
        };
        let place = format!("{what} at ({x:.3e}, {y:.3e}, {z:.3e}) m");
        if cure > 0.0 {
            warning!(ThinFeature, "{place} is only {width:.2e} m across; {effect}; use voxels of {cure:.2e} m or less")
        } else {
            warning!(
                ThinFeature,
                "{place} has no area; {effect}; no voxel size cures that, so overlap them by a neck two voxels wide, \
                 or part them by a quarter of a voxel"
            )
        }
    }
}

struct Survey<'a> {
    stack: Stack<'a>,
    /// By part.
    densities: Vec<f64>,
    /// The contacts that have been measured. A part is paired with itself for the ground plane.
    touching: BTreeSet<[usize; 2]>,
    found: BTreeMap<Feature, Unresolved>,
}

impl Survey<'_> {
    /// `width` and its `least` are in voxels.
    fn note(&mut self, feature: Feature, place: Point, width: f64, least: f64) {
        let (side, place) = (self.stack.region.grid.voxel[0], self.stack.metres(self.stack.above_ground(place)));
        let new = Unresolved { feature, place, width: width * side, cure: 0.9 * side * width / least };
        if width < least && self.found.get(&feature).is_none_or(|old| new.width < 0.999 * old.width) {
            self.found.insert(feature, new);
        }
    }

    /// The matter part at a point, if any.
    fn part_at(&self, near: &[usize], point: Point) -> Option<usize> {
        self.stack.top(near, point).filter(|part| self.stack.parts[*part].matter != 0)
    }

    /// Looks across the layer that begins at a point on a surface, in a direction along its normal.
    fn cross(&mut self, near: &[usize], start: Point, direction: Point) {
        let (stack, at) = (&self.stack, |length: f64| moved(start, direction, length));
        let matter = |part: Option<usize>| part.map_or(0, |part| stack.parts[part].matter);
        let density = |part: Option<usize>| part.map_or(1.0, |part| self.densities[part]);
        let [behind, layer] = [-3.0, 3.0].map(|side| self.part_at(near, at(side * TOUCH)));
        // Those samples step over a hairline gap.
        let dense = behind.zip(layer).filter(|(a, b)| a != b && density(behind).min(density(layer)) > 1.5);
        if dense.is_some_and(|(a, b)| stack.contact(near, [a, b], start, 3.0).is_none()) {
            return self.note(Feature::Gap, start, 3.0 * TOUCH, GAP);
        }
        let is_thinner = density(behind) > 1.5 * density(layer);
        if matter(behind) == matter(layer) || !(is_thinner || (layer.is_some() && near.len() > 1)) {
            return;
        }
        let nearest = |point| {
            near.iter().map(|part| (stack.distance(*part, point).abs(), *part)).min_by(|a, b| a.0.total_cmp(&b.0))
        };
        let (mut within, mut beyond) = (3.0 * TOUCH, 3.0 * TOUCH);
        while matter(self.part_at(near, at(beyond))) == matter(layer) {
            if beyond > if is_thinner { SLOT } else { COAT } {
                return;
            }
            (within, beyond) = (beyond, beyond + nearest(at(beyond)).map_or(0.0, |(free, _)| free).max(0.1));
        }
        for _ in 0..10 {
            let middle = 0.5 * (within + beyond);
            *if matter(self.part_at(near, at(middle))) == matter(layer) { &mut within } else { &mut beyond } = middle;
        }
        let (ahead, face) = (self.part_at(near, at(beyond)), nearest(at(beyond)).map_or(ARRAYS, |(_, part)| part));
        let alignment = dot(normal(|point| stack.distance(face, point), at(beyond)), direction).abs();
        let is_between = is_thinner && density(ahead) > 1.5 * density(layer);
        let (middle, width) = (at(0.5 * beyond), beyond);
        let are_joined = || behind.zip(ahead).and_then(|(a, b)| stack.contact(near, [a, b], middle, 3.0)).is_some();
        if is_between && alignment > 0.8 && behind == ahead {
            // The far side of the ground plane is the body's image, which is a body of its own.
            let is_image = stack.above_ground(at(beyond)) != at(beyond);
            self.note(
                if is_image { Feature::Gap } else { Feature::Slot },
                middle,
                width,
                if is_image { GAP } else { SLOT },
            );
        } else if is_between && alignment > 0.8 && width < GAP && !are_joined() {
            self.note(Feature::Gap, middle, width, GAP);
        } else if layer.is_some() && (behind.is_some() || ahead.is_some()) && alignment > 0.97 {
            self.note(Feature::Coat, middle, width, COAT);
        }
    }

    /// The area of one part's surface that lies in another, within two voxels of a point.
    fn overlap(&self, [own, other]: [usize; 2], point: Point) -> f64 {
        let distance = |at| self.stack.distance(own, at);
        let outward = normal(distance, point);
        let first = cross(outward, if outward[0].abs() < 0.8 { [1.0, 0.0, 0.0] } else { [0.0, 1.0, 0.0] });
        let first = first.map(|x| x / norm(first).max(1e-9));
        let steps = points([21, 21, 1]).map(|step| step.map(|i| 0.2 * (i as f64 - 10.0)));
        let samples = steps.map(|[u, v, _]| moved(moved(point, first, u), cross(outward, first), v));
        let covered =
            samples.filter(|at| self.stack.distance(other, moved(*at, normal(distance, *at), -distance(*at))) <= TOUCH);
        0.04 * covered.take(60).count() as f64
    }

    /// Measures the contact of two solids, the first time that it is met.
    fn meet(&mut self, near: &[usize], pair: [usize; 2], point: Point) {
        let Some(contact) = self.stack.contact(near, pair, point, 1.5) else { return };
        self.touching.insert(pair);
        let least = pair.map(|part| self.densities[part]).into_iter().fold(f64::MAX, f64::min);
        let is_bridge = |part: &usize| {
            2.0 * self.densities[*part] > least
                && self.stack.parts[*part].matter != 0
                && self.stack.bound(near, &[*part], contact) < 0.1
        };
        if !near.iter().filter(|part| !pair.contains(part)).any(is_bridge) {
            let area = self.overlap(pair, contact).max(self.overlap([pair[1], pair[0]], contact));
            self.note_contact(contact, area);
        }
    }

    /// The same for a solid and the ground plane, on which `point` lies and whose normal is the axis `up`.
    fn meet_ground(&mut self, near: &[usize], part: usize, up: usize, point: Point) {
        let own = |at: Point| self.stack.bound(near, &[part], at);
        let distance = |i: usize, at: Point| if i == 0 { own(at) } else { at[up] - point[up] };
        let Some(mut contact) = within_both(distance, along(point, up, 0.5), 1.5) else { return };
        contact[up] = point[up];
        let steps = points([21, 21, 1]).map(|step| step.map(|i| 0.2 * (i as f64 - 10.0)));
        let samples = steps.map(|[u, v, _]| along(along(contact, (up + 1) % 3, u), (up + 2) % 3, v));
        let is_as_dense = |other: usize| 2.0 * self.densities[other] > self.densities[part];
        let area = 0.04 * samples.filter(|at| self.part_at(near, *at).is_some_and(is_as_dense)).take(60).count() as f64;
        self.touching.insert([part; 2]);
        self.note_contact(contact, area);
    }

    fn note_contact(&mut self, place: Point, area: f64) {
        self.note(Feature::Contact, place, if area < 0.15 { 0.0 } else { area.sqrt() }, NECK.sqrt());
    }
}

/// The features of a scenario's solids that its grid does not resolve: at most one of each kind.
pub(crate) fn unresolved(scenario: &Scenario) -> Result<Vec<Unresolved>> {
    if scenario.solids.is_empty() {
        return Ok(Vec::new());
    }
    let region = Region::new(scenario, Layout::EDGES)?;
    let stack = Stack::new(scenario, &region);
    let densities = stack.parts.iter().map(|part| Rank::of_material(scenario, part.matter, None).density).collect();
    let (mut survey, mut near) =
        (Survey { stack, densities, touching: BTreeSet::new(), found: BTreeMap::new() }, Vec::new());
    for node in points(region.grid.nodes()) {
        if !survey.stack.visit(node, &mut near) {
            continue;
        }
        // In the middle of a slot, and on the ground plane, the distance has no gradient. Both are often on nodes.
        let (on_node, point) = (node.map(|i| i as f64), axes(|a| node[a] as f64 + [0.013, 0.007, 0.011][a]));
        let is_close = |part: &usize| survey.stack.is_solid(*part) && survey.stack.clearance(*part, point).abs() < 0.87;
        let close: Vec<usize> = near.iter().copied().filter(is_close).collect();
        for (index, part) in close.iter().enumerate() {
            let distance = |at| survey.stack.distance(*part, at);
            let (outward, height) = (normal(distance, point), distance(point));
            let foot = moved(point, outward, TOUCH - height);
            if height.abs() < 0.6 && (distance(foot) - TOUCH).abs() < 2.0 * TOUCH {
                [1.0, -1.0].into_iter().for_each(|side| survey.cross(&near, foot, axes(|a| side * outward[a])));
            }
            let is_new = survey.stack.parts[*part].matter != 0 && !survey.touching.contains(&[*part; 2]);
            if let Some(up) = region.ground_under(node).filter(|_| is_new) {
                survey.meet_ground(&near, *part, up, on_node);
            }
            for pair in close[..index].iter().map(|other| [*other, *part]) {
                if pair.iter().all(|part| survey.stack.parts[*part].matter != 0) && !survey.touching.contains(&pair) {
                    survey.meet(&near, pair, on_node);
                }
            }
        }
    }
    if survey.found.contains_key(&Feature::Contact) {
        // The wedge around a contact is a gap of every width.
        survey.found.remove(&Feature::Gap);
    }
    Ok(survey.found.into_values().collect())
}
