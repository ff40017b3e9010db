//! What a study gives. Errors are relative, as plain fractions.

use std::sync::Arc;

use num_complex::Complex64;

use super::solve::Model;
use super::{Study, StudyGrid};
use crate::error::{Result, error};
use crate::fields::{Currents, FieldMap, Pattern};
use crate::flags::StudyFlags;
use crate::grid::unit;
use crate::machine::Workers;
use crate::phasor::{self, Phasor};
use crate::warning::Warning;

/// A resonance, or several that agree within their errors.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Mode {
    /// In Hz.
    pub frequency: f64,
    /// The quality factor.
    pub q: f64,
    /// The relative error of the frequency.
    pub frequency_error: f64,
    /// The relative error of the quality factor.
    pub q_error: f64,
    /// How many independent patterns ring at it.
    pub multiplicity: usize,
    /// Reasons not to rely on it.
    pub flags: StudyFlags,
    /// The quality factor of radiation alone: `1/q = 1/q_radiation + 1/q_absorption`.
    pub q_radiation: f64,
    /// The quality factor of absorption alone, which is infinite without loss.
    pub q_absorption: f64,
    /// The `[electric, magnetic]` shares of the radiated power for the orders 1, 2 and so on, about the body's centre.
    pub multipoles: Vec<[f64; 2]>,
    /// For each pattern, under the mirrors normal to x, y and z: 1 if E is even, −1 if odd, 0 without that mirror.
    pub parities: Vec<[i32; 3]>,
}

impl Mode {
    /// The leading multipole, such as "magnetic dipole".
    pub fn character(&self) -> String {
        let shares = self.multipoles.as_flattened().iter().enumerate();
        let index = shares.max_by(|a, b| a.1.total_cmp(b.1)).map_or(0, |(index, _)| index);
        let (kind, order) = (["electric", "magnetic"][index % 2], index / 2 + 1);
        match ["dipole", "quadrupole", "octupole"].get(order - 1) {
            Some(name) => format!("{kind} {name}"),
            None => format!("{kind} multipole of order {order}"),
        }
    }
}

/// What one source gives over the band.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Spectrum {
    /// The source's number.
    pub source: usize,
    /// One for each frequency.
    pub rows: Vec<SpectrumRow>,
    /// `Σ |error| / Σ |value|`. Where the study chose the frequencies, each counts by the stretch of band around it,
    /// and those on a line with a Q above 100 do not count.
    pub mean_error: f64,
}

/// What one source gives at one frequency. What has no meaning for the source, or was not asked for, is NaN.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SpectrumRow {
    /// In Hz.
    pub frequency: f64,
    /// For a wave, in m²: scattering plus absorption.
    pub extinction: f64,
    /// For a wave, in m²: the scattered power over the intensity of 1 V/m.
    pub scattering: f64,
    /// For a wave, in m²: the absorbed power over that intensity.
    pub absorption: f64,
    /// For a dipole or a loop, in W: what it gives.
    pub source_power: f64,
    /// For a dipole or a loop, in W: what goes to infinity.
    pub radiated_power: f64,
    /// For a dipole or a loop, in W: what the body absorbs.
    pub absorbed_power: f64,
    /// The source's power over that which it gives in the background alone.
    pub purcell_factor: f64,
    /// The scattering cross sections of the electric dipole, magnetic dipole, electric quadrupole and magnetic
    /// quadrupole, in m².
    pub multipoles: [f64; 4],
    /// For each direction: `F` in V, where the scattered field is `F e^{ikr}/r`.
    pub far_field: Vec<[Complex64; 3]>,
    /// For each direction: the relative error of `|F|²`.
    pub far_field_error: Vec<f64>,
    /// The error of each cross section over the extinction, or of each power over the source's.
    pub error: f64,
    /// Reasons not to rely on it.
    pub flags: StudyFlags,
}

/// The answers of a study, each with its error.
#[derive(Clone)]
#[non_exhaustive]
pub struct StudyResults {
    /// Ascending in frequency.
    pub resonances: Vec<Mode>,
    /// One for each source, if spectra were wanted.
    pub spectra: Vec<Spectrum>,
    /// In the order in which they were asked for.
    pub maps: Vec<FieldMap>,
    /// The grids that finished, coarsest first, with their measured times.
    pub grids: Vec<StudyGrid>,
    /// Sentences that explain the study's choices.
    pub notes: Vec<String>,
    /// Doubts, with their remedies.
    pub warnings: Vec<Warning>,
    /// Every flag that any result has.
    pub flags: StudyFlags,
    /// The time that the study took.
    pub seconds: f64,
    pub(crate) study: Study,
    /// The finest grid, and each resonance's roots on it.
    pub(super) finest: Arc<Model>,
    pub(super) members: Vec<Vec<usize>>,
}

impl std::fmt::Debug for StudyResults {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        let mut out = out.debug_struct("StudyResults");
        out.field("resonances", &self.resonances).field("grids", &self.grids).field("flags", &self.flags);
        out.finish_non_exhaustive()
    }
}

/// A pattern with its far field.
type Radiating = (Pattern, Vec<Phasor>);

impl StudyResults {
    /// One member's pattern, and its far field towards some unit directions.
    fn pattern_and_far_field(&self, [resonance, member]: [usize; 2], directions: &[[f64; 3]]) -> Result<Radiating> {
        let count = self.members.len();
        let members = self.members.get(resonance);
        let members = members.ok_or_else(|| {
            error!(InvalidArgument, "the resonance is {resonance}, but there are {count}, counted from 0")
        })?;
        let root = members.get(member).map(|root| &self.finest.roots[*root]).ok_or_else(|| {
            error!(
                InvalidArgument,
                "the member is {member}, but the multiplicity is {}, and members count from 0",
                members.len()
            )
        })?;
        let (polarisation, slope) = self.finest.mode(root);
        let currents = Currents::new(self.finest.fitted(), &self.finest.network, root.frequency, &polarisation)?;
        let (pattern, scale) = currents.pattern(slope, &Workers::new(1))?;
        Ok((pattern, currents.far_fields(directions).into_iter().map(|field| phasor::scale(field, scale)).collect()))
    }

    /// Those of many members, as many at a time as there are threads.
    pub(crate) fn patterns<'a>(
        &'a self,
        members: &'a [[usize; 2]],
        directions: &'a [[f64; 3]],
    ) -> impl Iterator<Item = Result<Radiating>> + 'a {
        let workers = Workers::new(self.study.threads().min(members.len()).min(4));
        let one = |member: &[usize; 2]| self.pattern_and_far_field(*member, directions);
        members.chunks(workers.count()).flat_map(move |members| workers.map(members.iter(), one))
    }

    /// Computes the fields of one member of a resonance, on the finest grid and a margin around it. Both count from 0.
    pub fn pattern(&self, resonance: usize, member: usize) -> Result<Pattern> {
        Ok(self.pattern_and_far_field([resonance, member], &[])?.0)
    }

    /// The far field of that pattern towards each direction: `F` in V, where the field is `F e^{ikr}/r`.
    pub fn mode_far_field(
        &self,
        resonance: usize,
        member: usize,
        directions: &[[f64; 3]],
    ) -> Result<Vec<[Complex64; 3]>> {
        let directions = directions.iter().map(|direction| unit("a direction", *direction));
        Ok(self.pattern_and_far_field([resonance, member], &directions.collect::<Result<Vec<_>>>()?)?.1)
    }
}
