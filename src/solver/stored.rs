//! The order in which a checkpoint holds the values of unknowns, which does not depend on the ranks.
//!
//! A vector is three channels of sites, then the further unknowns of edges, then zeros up to a whole channel. The first
//! rank writes the file, and each reads its own layers.

use std::io::{self, Write};
use std::ops::Range;

use crate::Result;
use crate::body::{Body, Dispersion};
use crate::formats::sections::{Reader, Writer};
use crate::grid::{Lattice, flat_index};
use crate::machine::Ranks;

pub(super) struct Stored<'a> {
    lattice: Lattice,
    /// The slots of the further unknowns.
    extras: Vec<usize>,
    ranks: &'a Ranks,
}

impl<'a> Stored<'a> {
    pub(super) fn new(body: &Body, ranks: &'a Ranks) -> Self {
        Self { lattice: body.lattice, extras: body.splits.extras.iter().map(|pair| pair[1] as usize).collect(), ranks }
    }

    /// The stored values of a vector that has `len` in memory.
    pub(super) fn count(&self, len: usize) -> usize {
        let (channels, sites) = (len / self.lattice.len, self.lattice.sites());
        channels.min(3) * sites + if channels > 3 { self.extras.len().next_multiple_of(sites) } else { 0 }
    }

    fn rows(&self, channel: usize, layers: Range<usize>) -> impl Iterator<Item = Range<usize>> {
        let lattice = self.lattice;
        let starts = layers.flat_map(move |z| (0..lattice.shape[1]).map(move |y| lattice.index([0, y, z])));
        starts.map(move |start| channel * lattice.len + start).map(move |start| start..start + lattice.shape[0])
    }

    /// Fails if another rank has.
    pub(super) fn check(&self) -> io::Result<()> {
        self.ranks.check().map_err(io::Error::other)
    }

    /// Among ranks, the vector is put together in `room`.
    pub(super) fn write(&self, writer: &mut Writer<impl Write>, vector: &[f64], room: &mut [f64]) -> io::Result<()> {
        let (lattice, mut vector) = (self.lattice, vector);
        if self.ranks.count() > 1 {
            let room = &mut room[..vector.len()];
            lattice.spans(vector.len()).for_each(|span| room[span.clone()].copy_from_slice(&vector[span]));
            self.check()?;
            self.ranks.complete(lattice, room, |rank| rank == 0);
            vector = room;
        }
        if self.ranks.rank() > 0 {
            return Ok(());
        }
        let mut rows = (0..3).flat_map(|channel| self.rows(channel, 0..lattice.shape[2]));
        rows.try_for_each(|row| writer.values(&vector[row]))?;
        let further = self.extras.iter().map(|slot| vector[*slot]).chain(std::iter::repeat(0.0));
        writer.values(&further.take(self.count(vector.len()) - 3 * lattice.sites()).collect::<Vec<_>>())
    }

    pub(super) fn read(&self, reader: &mut Reader, vector: &mut [f64]) -> Result<()> {
        let (lattice, layers) = (self.lattice, self.lattice.layers());
        let layer = lattice.shape[0] * lattice.shape[1];
        for channel in 0..3 {
            reader.skip(layers.start * layer)?;
            self.rows(channel, layers.clone()).try_for_each(|row| reader.values(&mut vector[row]))?;
            reader.skip((lattice.shape[2] - layers.end) * layer)?;
        }
        let mut further = vec![0.0; self.count(vector.len()) - 3 * lattice.sites()];
        reader.values(&mut further)?;
        let own = self.extras.iter().zip(further).filter(|(slot, _)| lattice.owns(**slot));
        own.for_each(|(slot, value)| vector[*slot] = value);
        Ok(())
    }

    /// Each member of a dispersive material with its place in a stored vector, by rising place.
    fn members(&self, dispersion: &Dispersion) -> impl Iterator<Item = [usize; 2]> {
        let lattice = self.lattice;
        let first = dispersion
            .members
            .iter()
            .map(|(index, _)| *index as usize)
            .take_while(move |index| *index < 3 * lattice.len);
        let place =
            move |index: usize| index / lattice.len * lattice.sites() + flat_index(lattice.shape, lattice.site(index));
        let further = (3 * lattice.sites()..).zip(&self.extras);
        let further = further.filter_map(|(place, slot)| Some([dispersion.member(*slot)?, place]));
        first.enumerate().map(move |(member, index)| [member, place(index)]).chain(further)
    }

    /// A release that voxelises differently needs the members to carry the poles' state over.
    pub(super) fn write_poles(&self, writer: &mut Writer<impl Write>, dispersion: &Dispersion) -> io::Result<()> {
        writer.begin("members", 1 + dispersion.members.len())?;
        writer.values(&[dispersion.material.into()])?;
        self.members(dispersion).try_for_each(|[_, place]| writer.values(&[place as f64]))?;
        writer.begin("poles", 2 * dispersion.state.len())?;
        let (terms, mut members) = (dispersion.terms.len(), self.members(dispersion).peekable());
        while members.peek().is_some() {
            // The state of another rank's member is zero.
            let states =
                members.by_ref().take(1 << 14).flat_map(|[member, _]| &dispersion.state[member * terms..][..terms]);
            let mut values: Vec<f64> = states.flatten().copied().collect();
            self.check()?;
            self.ranks.sum(&mut values);
            writer.values(&values)?;
        }
        Ok(())
    }

    pub(super) fn read_poles(&self, reader: &mut Reader, dispersion: &mut Dispersion) -> Result<()> {
        let (terms, mut state) = (dispersion.terms.len(), std::mem::take(&mut dispersion.state));
        let outcome = self.members(dispersion).try_for_each(|[member, _]| {
            match self.lattice.owns(dispersion.members[member].0 as usize) {
                true => reader.values(state[member * terms..][..terms].as_flattened_mut()),
                false => reader.skip(2 * terms),
            }
        });
        dispersion.state = state;
        outcome
    }
}
