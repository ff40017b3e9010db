//! The material law at each unknown: `p_n = a · e_n + (known past)`.
//!
//! `p` is the polarisation and `e` the electric field, both in V/m.

use std::ops::Range;

use num_complex::Complex64;

use crate::Result;
use crate::grid::Lattice;
use crate::machine::{Buffer, Workers, cut, zeroed};
use crate::material::Term;

/// Values under this many V/m are set to zero, since arithmetic on subnormal numbers is slow.
pub(crate) const FLUSH: f64 = 1e-120;

/// The unknowns that hold some of one dispersive material.
pub(crate) struct Dispersion {
    pub material: i32,
    pub terms: Vec<Term>,
    /// Ascending indices, each with the share of the unknown that the material fills.
    pub members: Vec<(u32, f64)>,
    /// `P` and `V` of a full unknown, per member and term.
    pub state: Vec<[f64; 2]>,
}

impl Dispersion {
    pub(super) fn new(material: i32, terms: Vec<Term>, mut members: Vec<(u32, f64)>) -> Result<Self> {
        members.sort_unstable_by_key(|(index, _)| *index);
        members.shrink_to_fit();
        Ok(Self { state: zeroed(members.len() * terms.len())?, material, terms, members })
    }

    /// The place of an unknown among the members.
    pub(crate) fn member(&self, index: usize) -> Option<usize> {
        self.members.binary_search_by_key(&(index as u32), |(index, _)| *index).ok()
    }

    /// The members whose indices lie in a range.
    fn within(&self, indices: Range<usize>) -> Range<usize> {
        let count = |bound: usize| self.members.partition_point(|(index, _)| (*index as usize) < bound);
        count(indices.start)..count(indices.end)
    }

    /// The poles' part of `a`.
    pub(crate) fn drive(&self) -> f64 {
        self.terms.iter().map(|term| term.drive).sum()
    }

    /// `Σ P + ahead · V` in a member whose field is `field`. With `ahead` ½, that is the spline's coefficient.
    pub(crate) fn held(&self, member: usize, field: f64, ahead: f64) -> f64 {
        let terms = self.terms.iter().zip(&self.state[member * self.terms.len()..]);
        terms.map(|(term, state)| term.held(field, *state, ahead)).sum()
    }

    /// The susceptibility that the march gives a full unknown, at `theta` radians per step.
    pub(crate) fn susceptibility(&self, theta: f64) -> Complex64 {
        self.terms.iter().map(|term| term.susceptibility(theta)).sum()
    }
}

/// A rank has the laws of all unknowns, and the state of its own.
pub(crate) struct Medium {
    lattice: Lattice,
    /// The susceptibility above all poles.
    pub instant: Buffer,
    /// `1/a`, or 0 where there is no unknown.
    pub softness: Buffer,
    /// `e` at the latest step.
    pub field: Buffer,
    /// The known part of the next step's `p`. Empty if nothing is dispersive.
    pub known: Buffer,
    pub dispersions: Vec<Dispersion>,
}

impl Medium {
    pub(super) fn new(lattice: Lattice, instant: Buffer, dispersions: Vec<Dispersion>) -> Result<Self> {
        let (softness, channels) = (Buffer::new(instant.len())?, instant.len() / lattice.len);
        let known = lattice.field(if dispersions.is_empty() { 0 } else { channels })?;
        let mut medium = Self { lattice, instant, softness, field: lattice.field(channels)?, known, dispersions };
        medium.update_softness();
        Ok(medium)
    }

    /// The poles' part of an unknown's `a`.
    pub(super) fn lagging(&self, index: usize) -> f64 {
        self.dispersions.iter().filter_map(|own| Some(own.members[own.member(index)?].1 * own.drive())).sum()
    }

    /// Call after a change to `instant`.
    pub(super) fn update_softness(&mut self) {
        self.softness.copy_from_slice(&self.instant);
        for dispersion in &self.dispersions {
            let drive = dispersion.drive();
            dispersion.members.iter().for_each(|(index, share)| self.softness[*index as usize] += share * drive);
        }
        self.softness.iter_mut().for_each(|a| *a = if *a > 0.0 { 1.0 / *a } else { 0.0 });
    }

    /// Moves the poles to the step whose field is `next`, which then becomes [`Self::field`].
    pub(crate) fn advance(&mut self, next: &mut Buffer, workers: &Workers) {
        const TASK: usize = 8192;
        let (before, now) = (&self.field, &*next);
        for dispersion in &mut self.dispersions {
            let own: Vec<_> = self.lattice.spans(now.len()).map(|span| dispersion.within(span)).collect();
            let Dispersion { terms, members, state, .. } = dispersion;
            let runs =
                own.into_iter().map(|own| (&members[own.clone()], own.start * terms.len()..own.end * terms.len()));
            let tasks = cut(state, runs)
                .into_iter()
                .flat_map(|(members, state)| members.chunks(TASK).zip(state.chunks_mut(TASK * terms.len())));
            workers.each(tasks, |(members, state)| {
                for ((index, _), state) in members.iter().zip(state.chunks_mut(terms.len())) {
                    for (term, state) in terms.iter().zip(state) {
                        let next = term.advance(before[*index as usize], now[*index as usize], *state);
                        *state = next.map(|value| if value.abs() < FLUSH { 0.0 } else { value });
                    }
                }
            });
        }
        std::mem::swap(&mut self.field, next);
        self.update_known(workers);
    }

    /// Call after a change to the field or to the poles' state.
    pub(crate) fn update_known(&mut self, workers: &Workers) {
        let (field, dispersions) = (&self.field, &self.dispersions);
        workers.each(self.lattice.pieces(&mut self.known), |(start, known)| {
            known.fill(0.0);
            for dispersion @ Dispersion { terms, members, state, .. } in dispersions {
                let Range { start: first, end } = dispersion.within(start..start + known.len());
                for ((index, share), state) in
                    members[first..end].iter().zip(state[first * terms.len()..].chunks(terms.len()))
                {
                    let index = *index as usize;
                    known[index - start] += share
                        * terms.iter().zip(state).map(|(term, state)| term.known(field[index], *state)).sum::<f64>();
                }
            }
        });
    }

    /// Each unknown's susceptibility in the march, at `theta` radians per step. Empty if nothing is dispersive.
    pub(crate) fn susceptibilities(&self, theta: f64) -> Result<Vec<Complex64>> {
        let mut values = zeroed::<Complex64>(self.known.len())?;
        values.iter_mut().zip(self.instant.iter()).for_each(|(value, instant)| value.re = *instant);
        for dispersion in &self.dispersions {
            let full = dispersion.susceptibility(theta);
            dispersion.members.iter().for_each(|(index, share)| values[*index as usize] += share * full);
        }
        Ok(values)
    }

    pub(crate) fn clear(&mut self) {
        for span in self.lattice.spans(self.field.len()) {
            self.field[span.clone()].fill(0.0);
            self.known.get_mut(span.clone()).into_iter().for_each(|known| known.fill(0.0));
            for dispersion in &mut self.dispersions {
                let (own, terms) = (dispersion.within(span.clone()), dispersion.terms.len());
                dispersion.state[own.start * terms..own.end * terms].fill([0.0; 2]);
            }
        }
    }

    /// `e` at one of this rank's unknowns, and zero at the others.
    pub(crate) fn own_field(&self, index: usize) -> f64 {
        self.lattice.own(&self.field, index)
    }
}
