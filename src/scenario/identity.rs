//! What a checkpoint must share with the scenario that resumes it, and one rank with another.

use super::{Probe, Scenario, Scheme};
use crate::grid::Grid;
use crate::machine::Ranks;
use crate::material::Material;

/// A section's name, what a mismatch means, and its values.
pub(crate) type Mark = (&'static str, &'static str, Vec<f64>);

/// Of lists of values, each followed by its length.
#[derive(Default)]
struct Checksum(crc32fast::Hasher);

impl Checksum {
    fn add(&mut self, values: impl IntoIterator<Item = f64>) {
        let count = values.into_iter().map(|value| self.0.update(&(value + 0.0).to_le_bytes())).count();
        self.0.update(&(count as u64).to_le_bytes());
    }
}

impl Scenario {
    /// A copy for these ranks to run.
    pub(crate) fn among(&self, ranks: &Ranks) -> Self {
        Self { ranks: ranks.clone(), ..self.clone() }
    }

    /// Refuses ranks whose scenarios differ, for which neither the messages nor the answer would make sense.
    pub(crate) fn require_same_on_ranks(&self, taps: &[f64]) -> crate::Result<()> {
        if self.ranks.count() == 1 {
            return Ok(());
        }
        let plan = crc32fast::hash(format!("{:?}", self.plan).as_bytes());
        let settings = [
            self.tolerance,
            self.max_iterations as f64,
            self.precision.bytes(),
            plan.into(),
            self.excitations.len() as f64,
        ];
        let mut marks = self.identity();
        marks.push((
            "",
            "filter, tolerance, iteration limit, precision, plan or number of excitations",
            [taps, &settings].concat(),
        ));
        marks
            .iter()
            .try_for_each(|(_, meaning, values)| self.ranks.require_same(&format!("the scenario's {meaning}"), values))
    }

    /// The scenario as the user described it, which no later voxelisation or fit can change.
    ///
    /// Every field is named below, so a new one does not compile until it has a place. Give it a section of its own
    /// that is empty by default: a file that lacks a section counts as having it empty.
    pub(crate) fn identity(&self) -> Vec<Mark> {
        let Self {
            grid: Grid { shape, voxel, origin },
            background,
            ground,
            permittivity,
            material_numbers,
            materials,
            material_band,
            solids,
            scheme,
            excitations,
            probes,
            frequencies,
            records_moments,
            // Compared by their effect: the step, the taps and the kernel.
            time_step: _,
            filter: _,
            integrator: _,
            // Both are in the material numbers.
            given_numbers: _,
            volumes: _,
            // A checkpoint brings its own.
            rules: _,
            // These leave the result alone.
            has_grid: _,
            latest: _,
            doubts: _,
            tolerance: _,
            max_iterations: _,
            threads: _,
            memory_limit: _,
            plan: _,
            precision: _,
            progress: _,
            ranks: _,
        } = self;
        let mut matter = Checksum::default();
        matter.add(permittivity.iter().flat_map(|values| values.iter().copied()));
        matter.add(material_numbers.iter().flat_map(|numbers| numbers.iter().map(|number| f64::from(*number))));
        for Material { laws, name: _, density: _ } in materials {
            // No law's first value is infinite, so that marks the next axis.
            matter.add(laws.iter().map(|law| law.exact().parameters()).collect::<Vec<_>>().join(&f64::INFINITY));
        }
        for (solid, material) in solids {
            matter.add(solid.parameters().into_iter().chain([f64::from(*material)]));
        }
        let scheme = match scheme {
            Scheme::Galerkin => 0.0,
            Scheme::Staggered => 1.0,
        };
        let waves = excitations.iter().filter_map(|excitation| excitation.plane_wave());
        let sources = excitations.iter().filter_map(|excitation| excitation.pulsed_source());
        let probes =
            probes.iter().flat_map(|Probe { point, is_inside }| [&point[..], &[f64::from(*is_inside)]].concat());
        vec![
            ("grid", "grid (shape, voxel size or origin)", [shape.map(|count| count as f64), *voxel, *origin].concat()),
            ("scheme", "scheme", vec![scheme]),
            ("step", "time step or background", vec![self.time_step(), *background]),
            ("matter", "body (permittivity, materials or shapes)", vec![f64::from(matter.0.finalize())]),
            ("ground", "ground plane", ground.iter().flat_map(|(axis, position)| [*axis as f64, *position]).collect()),
            ("band", "material band", material_band.iter().flatten().copied().collect()),
            ("waves", "set of plane waves", waves.flat_map(|wave| wave.parameters()).collect()),
            ("sources", "set of dipoles, loops and beams", sources.flat_map(|source| source.parameters()).collect()),
            ("probes", "set of probes or recorded moments", probes.chain([f64::from(*records_moments)]).collect()),
            ("freqs", "list of frequencies", frequencies.clone()),
        ]
    }
}
