//! Gives each edge its unknowns: one, unless a surface term at one of its ends tells its parts apart.
//!
//! At an interface, one unknown holds the susceptibility that the materials share, and others what each has beyond it.
//! All of them are passive. The term there acts on the jump of the polarisation, which makes a flat interface exact
//! for any two materials, and vanishes between equal ones.

use super::surface::Term;
use super::{Draft, Piece};
use crate::body::network::{Coupling, NONE, Network, Portion, Unknown};
use crate::material::susceptibility;
use crate::scenario::Scenario;

/// The thinner material's least fill, as a share of the denser one's, on an edge where a term needs its field.
const TRACE: f64 = 0.03;

/// A term at one end of an edge: its number, and the edge's sign in that node's charge.
type End<'a> = (usize, &'a Term, f64);

impl Draft<'_> {
    /// Whether a piece has any susceptibility along an axis beyond `level`.
    fn exceeds(&self, piece: &Piece, axis: usize, level: f64) -> bool {
        match self.scenario.material(piece.matter).map(|material| material.along(axis)) {
            Some(law) => {
                let (permittivity, background) = (law.permittivity, self.scenario.background);
                law.is_dispersive()
                    || permittivity < background * (1.0 - 1e-6)
                    || susceptibility(permittivity, background) != level
            }
            None => piece.constant > level * piece.fill * (1.0 + 1e-12),
        }
    }

    pub(in crate::body) fn finish(self, is_blocky: bool) -> Network {
        let (nodes, terms) = (self.region.grid.nodes(), &self.terms);
        let couplings = terms.iter().map(|term| Coupling {
            node: term.node,
            shift: term.shift,
            level: term.level,
            entries: Vec::new(),
        });
        let mut network = Network {
            region: self.region,
            unknowns: Vec::with_capacity(self.pieces.len()),
            voxels: Vec::new(),
            surface: Vec::new(),
            couplings: couplings.collect(),
            portions: Vec::with_capacity(self.pieces.len()),
            starts: Vec::with_capacity(self.starts.len()),
            is_blocky,
        };
        let at = |node: usize, sign: f64| {
            let first = terms.partition_point(|term| term.node < node);
            (first..)
                .zip(terms[first..].iter().take_while(move |t| t.node == node))
                .map(move |(i, term)| (i, term, sign))
        };
        let (mut pieces, mut ends) = (Vec::new(), Vec::new());
        for edge in 0..self.starts.len() - 1 {
            network.starts.push(network.portions.len() as u32);
            if !self.pieces(edge).is_empty() {
                pieces.clear();
                pieces.extend_from_slice(self.pieces(edge));
                let both = at(edge / 3, 1.0).chain(at(edge / 3 + [1, nodes[0], nodes[0] * nodes[1]][edge % 3], -1.0));
                ends.clear();
                ends.extend(both.filter(|(_, term, _)| pieces.iter().any(|piece| term.members.contains(&piece.part))));
                self.split(edge, &mut pieces, &ends, &mut network);
            }
        }
        network.starts.push(network.portions.len() as u32);
        network.couplings.retain(|coupling| !coupling.entries.is_empty());
        network.surface = self.surface;
        network.voxels = self.voxels;
        network
    }

    fn split(&self, edge: usize, pieces: &mut Vec<Piece>, ends: &[End], network: &mut Network) {
        let (axis, interfaces) = (edge % 3, || ends.iter().map(|end| end.1).filter(|term| !term.partners.is_empty()));
        let levels = interfaces().map(|term| term.level).reduce(f64::min);
        let level = levels.map_or(0.0, |level| pieces.iter().map(|piece| self.level(piece)).fold(level, f64::min));
        let fill_of = |pieces: &[Piece], parts: &[usize]| -> f64 {
            pieces.iter().filter(|piece| parts.contains(&piece.part)).map(|piece| piece.fill).sum()
        };
        let whole: f64 = pieces.iter().map(|piece| piece.fill).sum();
        for term in interfaces() {
            let lack = TRACE * fill_of(pieces, &term.members) - fill_of(pieces, &term.partners);
            let trace = self.trace(term, lack);
            if lack > 0.0 && self.exceeds(&trace, axis, level) {
                pieces.push(trace);
            }
        }

        let (first, held) = (network.unknowns.len(), network.portions.len());
        let fresh = Unknown { node: (edge / 3) as u32, axis: axis as u8, is_shared: false, part: 0, constant: 0.0 };
        network.unknowns.extend((level > 0.0).then_some(Unknown { is_shared: true, ..fresh }));
        let are_alike = |a: &Piece, b: &Piece| {
            let lists = ends.iter().flat_map(|(_, term, _)| [&term.members, &term.partners]);
            lists.into_iter().all(|parts| parts.contains(&a.part) == parts.contains(&b.part))
        };
        for (index, piece) in pieces.iter().enumerate() {
            let is_trace = piece.shares == [0.0; 4];
            let unknown = if self.exceeds(piece, axis, level) {
                let earlier = pieces[..index].iter().zip(&network.portions[held..]);
                let alike = earlier.filter(|(other, _)| are_alike(piece, other)).map(|(_, portion)| portion.unknown);
                let known = alike.into_iter().find(|own| *own != NONE && !network.unknowns[*own as usize].is_shared);
                let unknown = known.unwrap_or_else(|| {
                    network.unknowns.push(Unknown { part: 1 + piece.part as u32, ..fresh });
                    network.unknowns.len() as u32 - 1
                });
                network.unknowns[unknown as usize].constant -= piece.fill * level;
                if level > 0.0 && !is_trace {
                    network.unknowns[first].constant += piece.fill * level;
                }
                unknown
            } else if level > 0.0 {
                first as u32
            } else {
                NONE
            };
            if unknown != NONE {
                network.unknowns[unknown as usize].constant += piece.constant;
            }
            network.portions.push(Portion { matter: piece.matter, unknown, fill: piece.fill, shares: piece.shares });
        }

        for (number, term, sign) in ends {
            let (members, partners) = (fill_of(pieces, &term.members), fill_of(pieces, &term.partners));
            let entries = &mut network.couplings[*number].entries;
            for (piece, portion) in pieces.iter().zip(&network.portions[held..]) {
                let is_own = portion.unknown != NONE && !network.unknowns[portion.unknown as usize].is_shared;
                if is_own && entries.iter().all(|(unknown, _)| *unknown != portion.unknown) {
                    if term.members.contains(&piece.part) {
                        entries.push((portion.unknown, *sign));
                    } else if term.partners.contains(&piece.part) {
                        entries.push((portion.unknown, -sign * members / partners));
                    }
                }
            }
            if level > 0.0 && term.partners.is_empty() {
                entries.push((first as u32, sign * (members / whole).min(1.0)));
            }
        }
    }

    /// A piece of the matter beyond a term's surface, which takes no room.
    fn trace(&self, term: &Term, fill: f64) -> Piece {
        let part = term.partners[0];
        let (matter, instant) = self.matter_near(part, term.node);
        Piece { part, matter, fill, shares: [0.0; 4], constant: f64::from(matter == Scenario::ARRAY) * instant * fill }
    }
}
