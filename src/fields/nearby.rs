//! The fields in and around the body, from their values on the lattice: E on edges and H on faces.
//!
//! In matter, E is the polarisation over the susceptibility. Elsewhere `E = (k² + ∇∇·) A` and everywhere
//! `ZH = −ik ∇×A` are added to the incident field, with `A = g ∗ p` and the lattice's own differences.

use std::collections::HashMap;

use num_complex::Complex64;

use super::Currents;
use super::edges::{Edges, midway};
use super::interpolation::{Component, Degree, Piece, RADIUS};
use super::potential::add_potential;
use super::surfaces::{MIXED, Surfaces};
use crate::Result;
use crate::excitation::harmonic::{IncidentField, impedance};
use crate::grid::{Grid, axes, flat_index, points};
use crate::machine::{Workers, zeroed};
use crate::phasor::{Phasor, ZERO};

/// The nodes that a point needs around it: those of its fit, and one more for the differences.
pub(super) const BORDER: f64 = RADIUS + 1.0;

/// What the two sides of a cut edge count for in a fit, times their shares squared, against a whole edge. They were
/// chosen on spheres, and matter little.
const WITHIN: f64 = 0.3;
const OUTSIDE: f64 = 2.0;

pub(super) struct Nearby<'a> {
    currents: &'a Currents<'a>,
    incident: Option<&'a IncidentField>,
    surfaces: Surfaces<'a>,
    /// E on each unknown.
    inner: Vec<Complex64>,
    /// On each edge, the mean field in all its matter, or NaN where it has none.
    within: Edges,
    /// The total field in matter, and the scattered one elsewhere.
    electric: Vec<Component>,
    /// The scattered field, in A/m.
    magnetic: Vec<Component>,
}

/// The nodes of a box that have all their neighbours, with their indices.
fn inner_nodes(grid: &Grid) -> impl Iterator<Item = ([usize; 3], usize)> {
    points(grid.shape.map(|n| n - 1)).map(|node| node.map(|i| i + 1)).map(|node| (node, flat_index(grid.nodes(), node)))
}

/// The node of the box `to` that lies where a node of the box `from` does.
fn same_node(from: &Grid, node: [usize; 3], to: &Grid) -> Option<[usize; 3]> {
    let place = to.coordinates(from.position(node, [0.0; 3])).map(|x| x + 0.5);
    (0..3).all(|a| place[a] >= 0.0 && place[a] < to.nodes()[a] as f64).then(|| place.map(|x| x as usize))
}

impl<'a> Nearby<'a> {
    /// For the points between two corners, given in voxels of the body's grid.
    pub(super) fn new(
        currents: &'a Currents<'a>,
        incident: Option<&'a IncidentField>,
        [low, high]: [[f64; 3]; 2],
        workers: &Workers,
    ) -> Result<Self> {
        let body = &currents.polarisation.grid;
        let first = low.map(|x| (x - BORDER).floor());
        let shape = axes(|a| ((high[a] + BORDER).ceil() - first[a]) as usize);
        let grid = Grid { shape, voxel: body.voxel, origin: body.position([0; 3], first) };
        let (surfaces, inner, within) = (Surfaces::new(currents, grid)?, currents.inner_fields(), Edges::zero(grid)?);
        let mut nearby =
            Self { currents, incident, surfaces, inner, within, electric: Vec::new(), magnetic: Vec::new() };
        for (index, node) in points(grid.nodes()).enumerate() {
            for a in 0..3 {
                nearby.within.values[a][index] = nearby.in_matter(node, a, None).unwrap_or(f64::NAN.into());
            }
        }

        let k = currents.wavenumber() * grid.voxel[0];
        let image = currents.ground().map(|ground| currents.polarisation.image(ground)).transpose()?;
        let sources = || image.iter().chain([&currents.polarisation]);
        let mut potential = Edges::zero(grid)?;
        sources().try_for_each(|source| add_potential(source, k, &mut potential, workers))?;
        let mut polarisation = Edges::zero(grid)?;
        for source in sources() {
            for (index, node) in points(source.grid.nodes()).enumerate() {
                let Some(own) = same_node(&source.grid, node, &grid).map(|own| flat_index(grid.nodes(), own)) else {
                    continue;
                };
                (0..3).for_each(|a| polarisation.values[a][own] += source.values[a][index]);
            }
        }
        // A kernel that is larger at no distance makes the differences exact across a sheet of charge or current.
        let (strides, mut scalar) = (potential.strides(), zeroed::<Complex64>(potential.values[0].len())?);
        let excess = |index: usize| nearby.surfaces.excess(index, strides);
        points(grid.nodes()).zip(&mut scalar).for_each(|(node, value)| *value = potential.divergence(node));
        inner_nodes(&grid).for_each(|(node, index)| scalar[index] += excess(index) * polarisation.divergence(node));
        let to_magnetic = -Complex64::I * k / impedance(currents.device.background);
        let (mut electric, mut magnetic) = (Vec::new(), Vec::new());
        for a in 0..3 {
            let along = |i: usize| k * k * potential.values[a][i] + scalar[i + strides[a]] - scalar[i];
            let through = |i: usize| to_magnetic * (potential.curl(a, i) + excess(i) * polarisation.curl(a, i));
            electric.push(nearby.on_edges(a, strides[a], along)?);
            magnetic.push(nearby.on_faces(a, through)?);
        }
        (nearby.electric, nearby.magnetic) = (electric, magnetic);
        Ok(nearby)
    }

    fn component(&self, shift: [f64; 3], value: impl Fn(usize) -> Complex64) -> Result<Component> {
        let (grid, len) = (&self.surfaces.grid, self.surfaces.nodes.len());
        let (mut values, mut matters) = (zeroed(len)?, zeroed(len)?);
        matters.fill(MIXED);
        inner_nodes(grid).for_each(|(_, index)| values[index] = value(index));
        Ok(Component { nodes: grid.nodes(), shift, values, matters, pieces: HashMap::new() })
    }

    fn on_faces(&self, axis: usize, scattered: impl Fn(usize) -> Complex64) -> Result<Component> {
        let mut component = self.component(midway(axis).map(|x| 0.5 - x), scattered)?;
        for (node, index) in inner_nodes(&self.surfaces.grid) {
            let own = self.surfaces.nodes[index];
            component.matters[index] =
                if own.nearest.abs() < 0.75 { self.surfaces.matter(node, component.shift) } else { own.matter };
        }
        Ok(component)
    }

    fn on_edges(&self, axis: usize, stride: usize, scattered: impl Fn(usize) -> Complex64) -> Result<Component> {
        let mut component = self.component(midway(axis), scattered)?;
        for (node, index) in inner_nodes(&self.surfaces.grid) {
            let [from, to] = [index, index + stride].map(|index| self.surfaces.nodes[index]);
            let (open, middle) = match from.nearest.abs() + to.nearest.abs() < 1.001 {
                true => self.surfaces.open_part(node, axis),
                false => (f64::from(from.matter == 0 && to.matter == 0), 0.5),
            };
            if open == 1.0 {
                component.matters[index] = 0;
                continue;
            }
            let whole = (open == 0.0 && from.matter == to.matter).then_some(from.matter);
            if let Some((matter, value)) =
                whole.and_then(|matter| Some((matter, self.in_matter(node, axis, Some(matter))?)))
            {
                (component.matters[index], component.values[index]) = (matter, value);
                continue;
            }
            let piece = |matter: i32| {
                let fill = self.currents.network.fill_of(self.edge(node, axis)?, matter);
                let value = self.in_matter(node, axis, Some(matter))?;
                Some(Piece { matter, shift: [0.0; 3], weight: WITHIN * fill * fill, value })
            };
            let portions = self.edge(node, axis).map_or(&[][..], |edge| self.currents.network.portions(edge));
            let mut pieces: Vec<_> = portions.iter().filter_map(|portion| piece(portion.matter)).collect();
            if open > 0.0 {
                // The lattice has the voltage along the whole edge. What the matter does not take falls across the rest.
                let incident = self.incident_on(node, axis);
                let within = self.in_matter(node, axis, None).map_or(Complex64::ZERO, |value| value - incident);
                let (shift, value) = (
                    midway(axis).map(|x| x * (2.0 * middle - 1.0)),
                    (component.values[index] - (1.0 - open) * within) / open,
                );
                pieces.push(Piece { matter: 0, shift, weight: OUTSIDE * open * open, value });
            }
            component.pieces.insert(index, pieces);
        }
        Ok(component)
    }

    /// The body's number for an edge, if it lies in the body's box.
    fn edge(&self, node: [usize; 3], axis: usize) -> Option<usize> {
        let network = self.currents.network;
        Some(network.edge(same_node(&self.surfaces.grid, node, &network.region.grid)?, axis))
    }

    /// The mean field on an edge in one matter, or in all.
    fn in_matter(&self, node: [usize; 3], axis: usize, matter: Option<i32>) -> Option<Complex64> {
        let mut weights = Vec::new();
        self.currents.network.add_field(self.edge(node, axis)?, matter, 1.0, &mut weights);
        weights.iter().map(|(unknown, weight)| weight * self.inner[*unknown]).reduce(|sum, field| sum + field)
    }

    fn incident_on(&self, node: [usize; 3], axis: usize) -> Complex64 {
        self.incident
            .map_or(Complex64::ZERO, |field| field.electric(self.surfaces.grid.position(node, midway(axis)))[axis])
    }

    /// An edge lies along the faces of its four voxels, so its field holds in each of them, whatever fills it.
    fn among_voxels(&self, place: [f64; 3], axis: usize, matter: i32, incident: Complex64) -> Complex64 {
        let (component, mut place) = (&self.electric[axis], place);
        let shifted = |step: f64| axes(|a| place[a] + if a == axis { step } else { 0.0 });
        if self.surfaces.matter([0; 3], shifted(0.5f64.copysign(place[axis].fract() - 0.5))) != matter {
            place[axis] = place[axis].floor() + 0.5;
        }
        let (mut total, mut is_touched) = (Complex64::ZERO, false);
        for (node, weight) in component.corners(place) {
            let index = flat_index(component.nodes, node);
            let within = self.within.values[axis][index];
            is_touched |= !within.is_nan();
            total += weight * if within.is_nan() { component.values[index] } else { within };
        }
        if !is_touched {
            return total + incident;
        }
        let is_open =
            |(node, _): &([usize; 3], f64)| self.within.values[axis][flat_index(component.nodes, *node)].is_nan();
        component
            .corners(place)
            .filter(is_open)
            .fold(total, |sum, (node, weight)| sum + weight * self.incident_on(node, axis))
    }

    /// `None` among voxels, whose surfaces are steps, and where the matter is too thin to have samples.
    fn smooth(&self, component: &Component, place: [f64; 3], matter: i32, degree: Degree) -> Option<Complex64> {
        let clearance = self.surfaces.nodes[flat_index(component.nodes, place.map(|x| (x + 0.5) as usize))].union;
        let is_voxels = self.surfaces.has_voxels && clearance > if matter == 0 { 2.0 } else { 0.0 };
        if is_voxels { None } else { component.at(place, matter, degree) }
    }

    /// The total E that a matter has at a point, or would have if it reached there. Only the background needs `incident`.
    pub(super) fn electric(&self, point: [f64; 3], matter: i32, degree: Degree, incident: Phasor) -> Phasor {
        let place = self.surfaces.grid.coordinates(point);
        axes(|a| match self.smooth(&self.electric[a], place, matter, degree) {
            Some(scattered) if matter == 0 => scattered + incident[a],
            Some(total) => total,
            None => self.among_voxels(place, a, matter, incident[a]),
        })
    }

    /// The total E and H at a point.
    pub(super) fn at(&self, point: [f64; 3], degree: Degree) -> [Phasor; 2] {
        let (place, matter) = (self.surfaces.grid.coordinates(point), self.currents.device.material_at(point));
        let [e, h] = self.incident.map_or([ZERO; 2], |field| field.at(point));
        let scattered =
            |own: &Component| self.smooth(own, place, matter, degree).unwrap_or_else(|| own.trilinear(place));
        [self.electric(point, matter, degree, e), axes(|a| h[a] + scattered(&self.magnetic[a]))]
    }
}
