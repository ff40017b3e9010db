//! What the user describes: a grid, the bodies on it, what lights them, and what to record.

mod bodies;
mod fits;
mod grids;
mod identity;
mod materials;
mod properties;
mod shapes;
#[cfg(test)]
mod tests;
mod voxels;

use std::sync::Arc;

pub(crate) use fits::FitFor;

pub(crate) use identity::Mark;

use crate::C0;
use crate::convolution::{Plan, Precision};
use crate::error::{Result, require};
use crate::excitation::{Excitation, Source, pulses};
use crate::filter::Filter;
use crate::geometry::{Solid, Volume};
use crate::grid::Grid;
use crate::integrator::Integrator;
use crate::machine::Ranks;
use crate::material::Material;
use crate::progress::{Progress, Stage};
use crate::warning::Warning;

pub use voxels::Voxels;

/// The discretisation in space.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Scheme {
    /// The paper's: a constant current in each voxel. It takes any voxel shape and any time step.
    #[default]
    Galerkin,
    /// Currents on voxel edges: far more accurate at high contrast. It needs cubic voxels and `cΔt ≥ h`.
    Staggered,
}

/// How a scenario is laid on unknowns and its materials are stepped. A checkpoint resumes under its own rules.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Rules {
    /// Those of release 1.0.
    First,
    #[default]
    Second,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Probe {
    pub point: [f64; 3],
    pub is_inside: bool,
}

/// Where the body that was added last begins, with its copies.
#[derive(Clone, Copy)]
enum Latest {
    Solids(usize),
    Volumes(usize),
}

/// The description of a simulation. Units are SI, permittivities are relative to vacuum, and arrays run with x fastest.
///
/// A setter that fails changes nothing. What depends on several settings is checked by
/// [`Solver::new`](crate::Solver::new).
#[derive(Clone)]
pub struct Scenario {
    /// A placeholder unless `has_grid`.
    pub(crate) grid: Grid,
    has_grid: bool,
    pub(crate) background: f64,
    /// A conducting plane: the axis of its normal, and its coordinate.
    pub(crate) ground: Option<(usize, f64)>,
    pub(crate) permittivity: Option<Arc<Vec<f64>>>,
    /// As the user set them, and with the volumes laid over them.
    given_numbers: Option<Arc<Vec<i32>>>,
    pub(crate) material_numbers: Option<Arc<Vec<i32>>>,
    /// Material `n` is at index `n − 1`.
    pub(crate) materials: Vec<Material>,
    material_band: Option<[f64; 2]>,
    pub(crate) solids: Vec<(Solid, i32)>,
    pub(crate) volumes: Vec<Volume>,
    latest: Latest,
    /// What the setters found doubtful about the bodies.
    pub(crate) doubts: Vec<Warning>,
    time_step: Option<f64>,
    pub(crate) scheme: Scheme,
    pub(crate) rules: Rules,
    pub(crate) filter: Option<Arc<dyn Filter>>,
    pub(crate) integrator: Option<Arc<dyn Integrator>>,
    pub(crate) excitations: Vec<Arc<dyn Excitation>>,
    pub(crate) tolerance: f64,
    pub(crate) max_iterations: usize,
    pub(crate) threads: usize,
    pub(crate) memory_limit: u64,
    pub(crate) plan: Plan,
    pub(crate) precision: Precision,
    pub(crate) progress: Progress,
    /// Set only in the copy that a solver or a run keeps.
    pub(crate) ranks: Ranks,
    pub(crate) probes: Vec<Probe>,
    pub(crate) frequencies: Vec<f64>,
    pub(crate) records_moments: bool,
}

impl std::fmt::Debug for Scenario {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.debug_struct("Scenario").field("shape", &self.shape()).field("scheme", &self.scheme).finish_non_exhaustive()
    }
}

impl Scenario {
    /// An empty grid of `shape` voxels, with its corner at the origin.
    pub fn new(shape: [usize; 3], voxel_size: [f64; 3]) -> Result<Self> {
        Ok(Self { grid: grids::checked(shape, voxel_size)?, has_grid: true, ..Self::without_grid() })
    }

    /// A scenario for a study, which chooses its own grids. It takes materials, shapes, meshes and voxel data, but
    /// nothing that is given on a grid, and it cannot be marched.
    pub fn without_grid() -> Self {
        Self {
            grid: Grid { shape: [1; 3], voxel: [1.0; 3], origin: [0.0; 3] },
            has_grid: false,
            volumes: Vec::new(),
            latest: Latest::Solids(0),
            doubts: Vec::new(),
            given_numbers: None,
            background: 1.0,
            ground: None,
            permittivity: None,
            material_numbers: None,
            materials: Vec::new(),
            material_band: None,
            solids: Vec::new(),
            time_step: None,
            scheme: Scheme::default(),
            rules: Rules::default(),
            filter: None,
            integrator: None,
            excitations: Vec::new(),
            tolerance: 1e-10,
            max_iterations: 2000,
            threads: 0,
            memory_limit: 0,
            plan: Plan::default(),
            precision: Precision::default(),
            progress: Progress::default(),
            ranks: Ranks::default(),
            probes: Vec::new(),
            frequencies: Vec::new(),
            records_moments: false,
        }
    }

    /// The voxels along x, y and z, or zeros without a grid.
    pub fn shape(&self) -> [usize; 3] {
        if self.has_grid { self.grid.shape } else { [0; 3] }
    }

    /// Moves the grid's corner.
    pub fn set_origin(&mut self, origin: [f64; 3]) -> Result<()> {
        self.require_grid("the origin")?;
        let near = origin.iter().all(|x| x.abs() <= 1e9 * self.grid.shortest_side());
        require!(near, "origin is {origin:?}; give finite metres, within 1e9 voxels of zero");
        self.material_numbers = self.numbers_on(&Grid { origin, ..self.grid }, &self.given_numbers)?;
        // Distance fields are given at the grid's nodes, and move with them.
        for (solid, _) in &mut self.solids {
            if let Solid::Sampled(sampled) = solid {
                sampled.grid.origin = origin;
            }
        }
        self.grid.origin = origin;
        Ok(())
    }

    /// The permittivity around the body; 1 by default. Set it before the permittivities that it lowers the floor of.
    pub fn set_background(&mut self, permittivity: f64) -> Result<()> {
        require!(
            (1e-6..=1e6).contains(&permittivity),
            "the background permittivity is {permittivity}; give a number from 1e-6 to 1e6"
        );
        self.background = permittivity;
        Ok(())
    }

    /// Adds a perfectly conducting plane, normal to axis 0, 1 or 2, at `position` metres along it. The body lies on its
    /// positive side, and what is beneath it is cut off. Every incident field comes with its reflection.
    ///
    /// A march needs the staggered scheme, and a grid that has a layer of nodes on the plane, or would if it went on.
    pub fn set_ground(&mut self, axis: usize, position: f64) -> Result<()> {
        require!(axis < 3, "the ground plane's normal is axis {axis}; give 0, 1 or 2 for x, y or z");
        require!(position.abs() <= 1e30, "the ground plane's position is {position}; give finite metres");
        self.ground = Some((axis, position));
        Ok(())
    }

    /// The speed of waves in the background, in m/s.
    pub(crate) fn wave_speed(&self) -> f64 {
        C0 / self.background.sqrt()
    }

    /// The step in seconds; by default, the time that a wave takes to cross a voxel's shortest side.
    pub fn time_step(&self) -> f64 {
        self.time_step.unwrap_or(self.grid.shortest_side() / self.wave_speed())
    }

    /// A wave must cross between 0.001 and 1000 voxels in one step.
    pub fn set_time_step(&mut self, seconds: f64) -> Result<()> {
        self.require_grid("a time step")?;
        self.check_time_step(seconds)?;
        self.time_step = Some(seconds);
        Ok(())
    }

    pub(crate) fn check_time_step(&self, seconds: f64) -> Result<()> {
        let [least, usual, most] =
            [1e-3 * self.grid.longest_side(), self.grid.shortest_side(), 1e3 * self.grid.shortest_side()]
                .map(|length| length / self.wave_speed());
        require!(
            seconds >= least * (1.0 - 1e-9) && seconds <= most * (1.0 + 1e-9),
            "the time step is {seconds:e} s; on this grid give {least:.3e} to {most:.3e} s (a wave crosses a voxel in \
             {usual:.3e} s)"
        );
        Ok(())
    }

    /// Chooses the discretisation.
    pub fn set_scheme(&mut self, scheme: Scheme) {
        self.scheme = scheme;
    }

    /// Replaces the filter. There is none by default, since exact elements need none.
    pub fn set_filter(&mut self, filter: impl Filter + 'static) {
        self.filter = Some(Arc::new(filter));
    }

    /// The paper's rule for a filter's strength: `δ = 1e-7` times the number of voxels.
    pub fn paper_delta(&self) -> f64 {
        1e-7 * self.grid.count() as f64
    }

    /// Replaces the exact elements of the `galerkin` scheme.
    pub fn set_integrator(&mut self, integrator: impl Integrator + 'static) {
        self.integrator = Some(Arc::new(integrator));
    }

    /// Restores the exact elements.
    pub fn clear_integrator(&mut self) {
        self.integrator = None;
    }

    /// Adds an incident field to those that there are.
    pub fn add_excitation(&mut self, excitation: impl Excitation) {
        self.excitations.push(Arc::new(excitation));
    }

    /// Adds one of a study's sources to a march. Its moment, its current, or its field at the focus or the origin goes
    /// as the real part of its phasor times `exp(−(4u/width)² − 2πi frequency u)`, with `u = t − delay`. Times are in
    /// seconds. The `frequency` in Hz may be 0 unless the phasor is complex.
    pub fn add_source(&mut self, source: &Source, width: f64, delay: f64, frequency: f64) -> Result<()> {
        self.excitations.extend(pulses(source, width, delay, frequency)?);
        Ok(())
    }

    /// Removes all incident fields.
    pub fn clear_excitations(&mut self) {
        self.excitations.clear();
    }

    /// The residual at which a step's solve stops, relative to its right-hand side; 1e-10 by default.
    pub fn set_tolerance(&mut self, relative: f64) -> Result<()> {
        require!((1e-16..=1e-2).contains(&relative), "the tolerance is {relative:e}; give 1e-16 to 1e-2");
        self.tolerance = relative;
        Ok(())
    }

    /// The tolerance in force. Single precision's rounding leaves nothing to gain under 1e-6.
    pub(crate) fn tolerance(&self) -> f64 {
        if self.precision == Precision::Single { self.tolerance.max(1e-6) } else { self.tolerance }
    }

    /// Chooses the precision of a march's history; double by default. Single precision takes about half the memory
    /// and time, and counts a tolerance under 1e-6 as 1e-6. A study chooses for itself.
    pub fn set_precision(&mut self, precision: Precision) {
        self.precision = precision;
    }

    /// The iterations after which a step's solve fails; 2000 by default.
    pub fn set_max_iterations(&mut self, count: usize) -> Result<()> {
        require!(count > 0, "the most iterations are 0; give at least 1");
        self.max_iterations = count;
        Ok(())
    }

    /// The most threads to use, or 0, the default, for those that `RAYON_NUM_THREADS`, `OMP_NUM_THREADS` or
    /// `SLURM_CPUS_PER_TASK` name, or else all cores. Small grids use fewer.
    pub fn set_threads(&mut self, count: usize) -> Result<()> {
        require!(count <= 4096, "the thread count is {count}; give 1 to 4096, or 0 for all available");
        self.threads = count;
        Ok(())
    }

    /// The most bytes that a solver may take, or 0, the default, for what the machine allows.
    pub fn set_memory_limit(&mut self, bytes: u64) {
        self.memory_limit = bytes;
    }

    /// Chooses how the history sum is computed.
    pub fn set_plan(&mut self, plan: Plan) -> Result<()> {
        if let Plan::Split(delays) = &plan {
            let ascending = delays.first().is_none_or(|first| *first >= 2) && delays.is_sorted_by(|a, b| a < b);
            require!(
                ascending && delays.len() <= 32,
                "the plan splits at {:?}; give at most 32 ascending delays of 2 or more",
                &delays[..delays.len().min(33)]
            );
        }
        self.plan = plan;
        Ok(())
    }

    /// Reports the stage and the fraction done of long calls, on the thread that made them. Returning `false` stops
    /// the call with [`ErrorKind::Cancelled`](crate::ErrorKind::Cancelled). Solvers inherit the callback.
    pub fn set_progress(&mut self, callback: impl Fn(Stage, f64) -> bool + Send + Sync + 'static) {
        self.progress = Progress::new(callback);
    }

    /// Records J and E at a point in the body at every step. Returns the probe's number, from 0.
    pub fn add_probe(&mut self, point: [f64; 3]) -> Result<usize> {
        self.push_probe(Probe { point, is_inside: true })
    }

    /// Records the scattered field at a point outside the body, on the grid or beyond it. Returns the probe's number.
    pub fn add_scattered_probe(&mut self, point: [f64; 3]) -> Result<usize> {
        self.push_probe(Probe { point, is_inside: false })
    }

    fn push_probe(&mut self, probe: Probe) -> Result<usize> {
        self.require_grid("a probe")?;
        let near = self.grid.coordinates(probe.point).iter().all(|x| x.abs() <= 1e10);
        require!(near, "the probe's point is {:?}; give finite metres, within 1e10 voxels of the grid", probe.point);
        self.probes.push(probe);
        Ok(self.probes.len() - 1)
    }

    /// Keeps a running Fourier transform of the whole current at these frequencies, in Hz, for far fields and cross
    /// sections. Each takes about 48 bytes per voxel.
    pub fn set_frequencies(&mut self, frequencies: &[f64]) -> Result<()> {
        require!(frequencies.len() <= 100_000, "there are {} frequencies; the most is 100000", frequencies.len());
        for (index, frequency) in frequencies.iter().enumerate() {
            require!(
                frequency.is_normal() && *frequency > 0.0,
                "frequency {index} is {frequency}; give a positive number of Hz"
            );
        }
        self.frequencies = frequencies.to_vec();
        Ok(())
    }

    /// Whether to record the body's electric and magnetic dipole moments at every step. They single out the dipole
    /// resonances, which a probe mixes with the others.
    pub fn set_record_moments(&mut self, record: bool) {
        self.records_moments = record;
    }
}
