//! The fields of one parity under each of the body's mirrors. `Z` never mixes two sectors.

use num_complex::Complex64;

use super::Task;
use super::octant::Octant;
use super::operator::Operator;
use super::problem::{At, Local, Problem};
use super::symmetry::{Mirror, Orbits};
use super::transform::Spectrum;
use crate::Result;
use crate::grid::{axes, point_at};

/// The first edge of a current's images, and the square root of their number.
struct Place {
    node: [u32; 3],
    axis: u8,
    weight: f64,
}

/// Those of all sectors.
pub(super) fn parities(problem: &Problem, mirrors: &[Mirror]) -> Vec<[i32; 3]> {
    let mut parities = vec![[0; 3]];
    for Mirror { axis, .. } in mirrors {
        // A conductor's charges are odd.
        let signs: &[i32] = if problem.ground == Some(*axis) { &[-1] } else { &[1, -1] };
        let with = |parity: [i32; 3], sign: i32| axes(|a| if a == *axis { sign } else { parity[a] });
        parities = parities.iter().flat_map(|parity| signs.iter().map(|sign| with(*parity, *sign))).collect();
    }
    parities
}

pub(crate) struct Sector {
    /// Of the charges, under the mirror normal to each axis; 0 without one.
    pub parity: [i32; 3],
    pub(super) edges: Orbits,
    /// The currents, and then the charges.
    pub(super) octant: Octant,
    places: Vec<Place>,
    /// The node of each charge, and the surface terms, which are numbered after the charges.
    pub(super) nodes: Vec<u32>,
    pub(super) surfaces: Vec<u32>,
    /// For each current, up to its `ends`: the charges and surface terms that it feeds.
    links: Vec<(u32, f64)>,
    ends: Vec<u32>,
}

impl Sector {
    pub(super) fn new(problem: &Problem, mirrors: &[Mirror], parity: [i32; 3]) -> Self {
        let sign = |mirror: &Mirror| f64::from(parity[mirror.axis]);
        let edges = Orbits::new(
            problem.edges.len(),
            mirrors,
            |_| true,
            |mirror, edge| {
                (mirror.edges[edge], if problem.edges[edge].axis == mirror.axis { -sign(mirror) } else { sign(mirror) })
            },
        );
        let is_used = |node: usize| problem.degrees[node] > 0;
        let nodes =
            Orbits::new(problem.degrees.len(), mirrors, is_used, |mirror, node| (mirror.nodes[node], sign(mirror)));
        let surfaces = Orbits::new(
            problem.surfaces.len(),
            mirrors,
            |_| true,
            |mirror, term| (mirror.surfaces[term], sign(mirror)),
        );
        let (mut sites, mut places, mut links, mut ends) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for first in &edges.firsts {
            let (edge, share) = (&problem.edges[*first as usize], edges.shares[*first as usize].1);
            sites.push((edge.node, Some(edge.axis), share));
            let node = point_at(problem.nodes, edge.node as usize).map(|i| i as u32);
            places.push(Place { node, axis: edge.axis as u8, weight: share.recip() });
            let charges = [(edge.node, 1.0), (problem.next(edge.node, edge.axis), -1.0)];
            let charges = charges.map(|(node, sign)| (nodes.shares[node as usize], sign));
            let terms = problem.feeds.of(*first).iter().map(|(term, entry)| {
                let (set, own) = surfaces.shares[*term as usize];
                ((set + nodes.firsts.len() as u32, own), *entry)
            });
            let fed = charges.into_iter().chain(terms).filter(|((_, own), _)| *own != 0.0);
            links.extend(fed.map(|((set, own), entry)| (set, entry * own / share)));
            ends.push(links.len() as u32);
        }
        sites.extend(nodes.firsts.iter().map(|node| (*node, None, nodes.shares[*node as usize].1)));
        let octant = Octant::new(problem, parity, sites.into_iter());
        Self { parity, edges, octant, places, nodes: nodes.firsts, surfaces: surfaces.firsts, links, ends }
    }

    pub(crate) fn len(&self) -> usize {
        self.ends.len()
    }

    /// For each current, the charges and surface terms that it feeds.
    pub(super) fn links(&self) -> impl Iterator<Item = &[(u32, f64)]> {
        self.ends.iter().scan(0, |start, end| Some(&self.links[std::mem::replace(start, *end as usize)..*end as usize]))
    }

    /// The charges of a current, and then those on which the surface terms act.
    pub(super) fn charges(&self, current: &[Complex64]) -> Vec<Complex64> {
        let mut charges = vec![Complex64::ZERO; self.nodes.len() + self.surfaces.len()];
        for (links, value) in self.links().zip(current) {
            links.iter().for_each(|(index, entry)| charges[*index as usize] += entry * value);
        }
        charges
    }

    /// The transpose of [`Self::charges`]. Potentials that are left out are zero.
    pub(super) fn drops(&self, potentials: &[Complex64]) -> impl Iterator<Item = Complex64> {
        let term = |(index, entry): &(u32, f64)| Some(entry * potentials.get(*index as usize)?);
        self.links().map(move |links| links.iter().filter_map(term).sum())
    }

    pub(super) fn edge_locals<'a>(&self, problem: &'a Problem) -> impl Iterator<Item = Local> + use<'_, 'a> {
        self.edges.firsts.iter().map(|edge| problem.edges[*edge as usize].local)
    }

    /// The material and surface terms, with these values of the responses. `potentials` holds the current's charges,
    /// where the nodes' are replaced by the potentials to take in as well.
    pub(super) fn local_field<T: Copy + std::ops::Mul<Complex64, Output = Complex64>>(
        &self,
        problem: &Problem,
        responses: &[T],
        current: &[Complex64],
        mut potentials: Vec<Complex64>,
    ) -> Vec<Complex64> {
        let weigh = |local: Local, value: Complex64| responses[local.response as usize] * (local.scale * value);
        for (term, charge) in self.surfaces.iter().zip(&mut potentials[self.nodes.len()..]) {
            *charge = responses[0] * (problem.surfaces[*term as usize].weight * *charge);
        }
        let own = self.edge_locals(problem).zip(current).map(|(local, value)| weigh(local, *value));
        own.zip(self.drops(&potentials)).map(|(own, drop)| own + drop).collect()
    }

    /// `Z x`, with the Green function's expansion or with the function itself.
    pub(super) fn apply(
        &self,
        operator: &Operator,
        at: At,
        is_exact: bool,
        current: &[Complex64],
        task: &Task,
    ) -> Result<Vec<Complex64>> {
        let (problem, spectrum) = (&operator.problem, operator.spectrum(at.wavenumber, is_exact)?);
        let kernel = Spectrum { real: &spectrum[0], imaginary: &spectrum[1], ..operator.kernels()[0] };
        let mut potentials = self.charges(current);
        let fields = self.octant.convolve(operator, &[kernel], [current, &potentials], task)?;
        let scalar = fields.on(0, self.len()..self.len() + self.nodes.len());
        potentials.iter_mut().zip(scalar).for_each(|(potential, value)| *potential = value);
        let mut field =
            self.local_field(problem, &problem.responses(at, 0..problem.response_count()), current, potentials);
        let square = at.wavenumber * at.wavenumber;
        field.iter_mut().zip(fields.on(0, 0..self.len())).for_each(|(field, vector)| *field -= square * vector);
        Ok(field)
    }

    /// The sector's part of a field that is given on all edges.
    pub(crate) fn restrict(&self, field: &[Complex64]) -> Vec<Complex64> {
        let mut part = vec![Complex64::ZERO; self.len().max(1)];
        self.edges.shares.iter().zip(field).for_each(|((set, share), value)| part[*set as usize] += share * value);
        part.truncate(self.len());
        part
    }

    /// Adds a vector of the sector to a field on the first edges of the problem.
    pub(crate) fn extend(&self, part: &[Complex64], field: &mut [Complex64]) {
        let shares = self.edges.shares.iter().zip(field).filter(|((_, share), _)| *share != 0.0);
        shares.for_each(|((set, share), value)| *value += share * part[*set as usize]);
    }

    /// The sector's part of `polarization · e^{i q·r}`, with `r` in voxels from the lattice's centre.
    pub(crate) fn plane_wave(
        &self,
        problem: &Problem,
        wavevector: [f64; 3],
        polarization: [Complex64; 3],
    ) -> Vec<Complex64> {
        // Per axis, across it and along it: the factor at each node, less the part that has the other parity.
        let factors = axes(|a| {
            [0, 1].map(|along| -> Vec<Complex64> {
                let factor = |node: usize| {
                    let x = node as f64 + 0.5 * (along as f64 + 1.0 - problem.nodes[a] as f64);
                    let (wave, parity) = (Complex64::cis(wavevector[a] * x), self.parity[a] * (1 - 2 * along));
                    Complex64::new(wave.re * f64::from(parity >= 0), wave.im * f64::from(parity <= 0))
                };
                (0..problem.nodes[a]).map(factor).collect()
            })
        });
        let value = |Place { node, axis, weight }: &Place| {
            let factor = |a: usize| factors[a][usize::from(a == usize::from(*axis))][node[a] as usize];
            factor(0) * factor(1) * factor(2) * (polarization[usize::from(*axis)] * weight)
        };
        self.places.iter().map(value).collect()
    }
}
