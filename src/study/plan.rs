//! What a study is expected to take.

use std::f64::consts::PI;

use super::Study;
use super::aims::Survey;
use super::extrapolate::Convergence;
use crate::error::{Result, require};
use crate::formats::wording::quantity;
use crate::grid::Grid;
use crate::machine::{Allowance, default_threads, format_bytes};

/// One grid of a study, with what it takes.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct StudyGrid {
    /// The voxels along x, y and z.
    pub shape: [usize; 3],
    /// In metres.
    pub voxel_size: f64,
    /// The grid's corner, in metres.
    pub origin: [f64; 3],
    /// The edges that hold matter.
    pub unknowns: usize,
    /// The time to solve it.
    pub seconds: f64,
    /// The study's peak memory up to this grid.
    pub bytes: u64,
}

/// A `staggered` march whose pulse covers a study's band, for those who want to step it themselves.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct MarchSettings {
    /// The finest grid that the study expects to need.
    pub grid: StudyGrid,
    /// In seconds.
    pub time_step: f64,
    /// Of each step's solve.
    pub tolerance: f64,
    /// Enough for the pulse and 40 periods of ringing.
    pub steps: u64,
    /// The width of a [`GaussianPlaneWave`](crate::GaussianPlaneWave), in seconds.
    pub width: f64,
    /// Its delay, in seconds.
    pub delay: f64,
    /// Its carrier's frequency, in Hz.
    pub carrier: f64,
}

/// A prediction. The study itself decides from the errors that it finds, so it may take a grid more or less.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct StudyPlan {
    /// Coarsest first.
    pub grids: Vec<StudyGrid>,
    /// The time for all of them.
    pub seconds: f64,
    /// The peak memory.
    pub bytes: u64,
    /// Sentences that explain the choices.
    pub notes: Vec<String>,
    /// A march of the same device.
    pub march: MarchSettings,
}

impl Study {
    pub(super) fn threads(&self) -> usize {
        if self.device.threads > 0 { self.device.threads } else { default_threads(self.ranks.neighbours()[1]) }
    }

    pub(super) fn allowance(&self) -> Allowance {
        let limit = (self.device.memory_limit > 0).then_some(self.device.memory_limit as f64);
        Allowance::available(self.threads(), self.ranks.neighbours()[0]).or_less(limit, "memory_limit")
    }

    /// Checks the study, and predicts its grids, time and memory.
    pub fn plan(&self) -> Result<StudyPlan> {
        Survey::new(self)?.plan(self)
    }
}

impl Survey {
    /// A grid's cost if the body has so many mirror planes, from measurements on spheres, discs and a head.
    pub(super) fn cost(&self, study: &Study, grid: Grid, mirrors: usize) -> StudyGrid {
        let (voxel, aims, sectors) = (grid.voxel[0], &self.aims, f64::from(1 << mirrors));
        let voxels = self.outline.volume / voxel.powi(3);
        let nodes = voxels + 4.0 * voxels.powf(2.0 / 3.0);
        let sides = grid.shape.map(|n| n as f64);
        let (sites, size) = (
            sides.iter().product::<f64>(),
            4.0 * PI * aims.band[1] * self.outline.radius() / study.device.wave_speed(),
        );
        let driven = (aims.sources.len() as f64).powf(0.7)
            * (8.0 + 3.0 * size)
            * (aims.frequencies.len() as f64).clamp(1.0, 6.0).sqrt();
        let vectors = driven + if aims.window.is_some() { (14.0 * self.modes + 30.0) / sectors + 2.0 } else { 0.0 };
        let terms = if aims.window.is_none() && aims.frequencies.len() < 3 { 4.0 } else { 7.0 + 0.6 * size };
        let (factor, elimination) =
            (11.0 * (nodes / sectors).powf(4.0 / 3.0) * sectors, 25.0 * nodes * nodes / sectors);
        let seconds = 4e-6 * nodes
            + 3e-11 * elimination
            + vectors
                * (terms + 6.0)
                * (1.5e-10 * sites * sides.iter().sum::<f64>() + 6e-8 * nodes + 5e-10 * nodes * vectors)
            + 2e-9 * factor * vectors
            + 4e-8 * sectors * vectors.powi(3);
        let bytes = 8e6
            + 8.0 * factor
            + 1.7 * 24.0 * nodes * vectors
            + (2500.0 + 200.0 * terms) * nodes
            + (250.0 + 8.0 * terms) * sites;
        let threads = (study.threads() as f64).min(8.0).powf(0.7);
        StudyGrid {
            shape: grid.shape,
            voxel_size: voxel,
            origin: grid.origin,
            unknowns: (3.0 * nodes) as usize,
            seconds: seconds / threads,
            bytes: (bytes + study.map_bytes(&grid)) as u64,
        }
    }

    /// Whether a grid is large and splits the voxels of data, which seldom describe their object well enough for that.
    /// A time limit says that it is wanted all the same.
    pub(super) fn is_beyond_data(&self, study: &Study, voxel: f64, bytes: f64) -> bool {
        let splits = self.outline.native.is_some_and(|native| voxel < 0.999 * native.shortest_side());
        splits && bytes > 2e9 && study.time_limit == 0.0
    }

    /// The error that is usual after a grid, with two or more before it.
    fn usual_error(&self, voxel: f64) -> f64 {
        let edges = if self.outline.convergence(&[]) == Convergence::Smooth { 1.0 } else { 2.5 };
        edges
            * self.outline.coarseness(voxel, None)[1].powf(2.5)
            * if self.aims.sources.is_empty() { 0.005 } else { 0.04 }
    }

    pub(super) fn plan(&self, study: &Study) -> Result<StudyPlan> {
        let (outline, allowance) = (&self.outline, study.allowance());
        let mirrors = if study.uses_symmetry { outline.likely_mirrors(&study.device) } else { 0 };
        let (mut voxels, mut grids) = (Vec::new(), Vec::<StudyGrid>::new());
        let mut notes = vec![match (outline.native, outline.is_bound_by_waves()) {
            (Some(native), _) => format!(
                "The grids are whole multiples or parts of the data's voxels of {}. The error covers the solution for \
                 these voxels as cubes. It does not cover how well they and their materials describe the real object.",
                quantity(native.shortest_side(), "m", 4)
            ),
            (_, true) => format!(
                "The first grid follows the shortest wavelength in the body, {}.",
                quantity(outline.wavelength, "m", 4)
            ),
            (_, false) => "The first grid follows the body's thinnest and most curved parts.".into(),
        }];
        while grids.len() < self.least_grids() || self.usual_error(voxels[voxels.len() - 1]) > study.accuracy {
            let grid = self.cost(study, outline.next(&voxels, 0.0), mirrors);
            if grids.len() >= 2 && self.is_beyond_data(study, grid.voxel_size, grid.bytes as f64) {
                notes.push(
                    "The accuracy may not be reached: only a time_limit lets a large grid split the data.".into(),
                );
                break;
            } else if grid.bytes as f64 > allowance.bytes {
                let (needed, allowed) = (format_bytes(grid.bytes as f64), format_bytes(allowance.bytes));
                require!(
                    !grids.is_empty(),
                    OutOfMemory: "the study's coarsest grid, of {:?} voxels, needs {needed} of memory, but {} allows \
                     {allowed}; check the units, lower the top of the band, or allow more memory",
                    grid.shape,
                    allowance.source
                );
                notes.push(format!(
                    "The accuracy may not be reached: the next grid needs {needed}, but {} allows {allowed}.",
                    allowance.source
                ));
                break;
            }
            voxels.push(grid.voxel_size);
            grids.push(grid);
        }
        let finest = grids[grids.len() - 1];
        Ok(StudyPlan {
            seconds: grids.iter().map(|grid| grid.seconds).sum(),
            bytes: finest.bytes,
            march: self.march(study, finest),
            grids,
            notes,
        })
    }

    /// Two grids can agree by chance, which a third shows. A frequency's error is regular enough to be bounded without.
    pub(super) fn least_grids(&self) -> usize {
        let is_regular = self.aims.sources.is_empty() && self.outline.convergence(&[]) == Convergence::Smooth;
        if is_regular || self.outline.native.is_some() { 2 } else { 3 }
    }

    fn march(&self, study: &Study, grid: StudyGrid) -> MarchSettings {
        let ([low, high], speed) = (study.band, study.device.wave_speed());
        // The spectrum falls to a tenth at the band's ends, or over a quarter of the carrier if that is wider.
        let (carrier, time_step) =
            (0.5 * (low + high), (0.025 / high).clamp(grid.voxel_size / speed, 900.0 * grid.voxel_size / speed));
        let width = 4.0 * 10f64.ln().sqrt() / (PI * (0.5 * (high - low)).max(0.25 * carrier));
        let delay =
            width + (crate::grid::norm(self.outline.centre()) + self.outline.radius() + 3.0 * grid.voxel_size) / speed;
        let steps = ((2.0 * delay + 40.0 / carrier) / time_step).ceil() as u64;
        MarchSettings { grid, time_step, tolerance: 1e-7, steps, width, delay, carrier }
    }
}
