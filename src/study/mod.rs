//! Studies: a device, a band and an accuracy go in, and answers come out with their errors.

mod aims;
mod answers;
mod data;
mod extrapolate;
mod grids;
mod maps;
mod modes;
mod plan;
mod results;
mod run;
mod solve;
mod spectra;

pub use plan::{MarchSettings, StudyGrid, StudyPlan};
pub use results::{Mode, Spectrum, SpectrumRow, StudyResults};

use crate::error::{Result, require};
use crate::excitation::Source;
use crate::fields::Places;
use crate::grid::unit;
use crate::machine::Ranks;
use crate::progress::{Progress, Stage};
use crate::scenario::Scenario;

/// Of frequencies, of directions, and of sources.
const MOST_VALUES: usize = 100_000;

#[derive(Clone, Debug)]
pub(crate) struct MapRequest {
    pub source: usize,
    pub frequency: f64,
    pub places: Places,
}

/// A question about a device over a band. The study chooses its own grids, and refines them until the accuracy is met.
///
/// ```
/// use motjvie::{Scenario, Shape, Study};
///
/// let mut device = Scenario::without_grid();
/// let ceramic = device.add_material(100.0, 0.0)?;
/// device.add_shape(Shape::Sphere { centre: [0.0; 3], radius: 0.1 }, ceramic)?;
/// let results = Study::new(&device, [100e6, 170e6])?.run()?;
/// let mode = &results.resonances[0];
/// assert!((mode.frequency / 148.4e6 - 1.0).abs() < 0.01 && mode.multiplicity == 3);
/// # Ok::<(), motjvie::Error>(())
/// ```
#[derive(Clone)]
pub struct Study {
    pub(crate) device: Scenario,
    pub(crate) band: [f64; 2],
    pub(crate) accuracy: f64,
    pub(crate) time_limit: f64,
    resonances: Option<bool>,
    spectra: Option<bool>,
    pub(crate) least_q: f64,
    pub(crate) uses_symmetry: bool,
    pub(crate) sources: Vec<Source>,
    pub(crate) frequencies: Vec<f64>,
    pub(crate) directions: Vec<[f64; 3]>,
    pub(crate) multipoles: bool,
    pub(crate) maps: Vec<MapRequest>,
    progress: Progress,
    /// They share the symmetry sectors of each grid.
    ranks: Ranks,
}

impl std::fmt::Debug for Study {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.debug_struct("Study").field("band", &self.band).field("accuracy", &self.accuracy).finish_non_exhaustive()
    }
}

impl Study {
    /// Takes the materials, bodies, background, ground plane, threads and memory limit from a scenario, which needs no
    /// grid. `band` is in Hz, in either order; equal ends stand for one frequency.
    pub fn new(device: &Scenario, band: [f64; 2]) -> Result<Self> {
        require!(
            band.iter().all(|end| (1e-6..=1e24).contains(end)),
            "band is [{:e}, {:e}]; give two positive frequencies in Hz",
            band[0],
            band[1]
        );
        Ok(Self {
            device: device.clone(),
            band: [band[0].min(band[1]), band[0].max(band[1])],
            accuracy: 0.01,
            time_limit: 0.0,
            resonances: None,
            spectra: None,
            least_q: 3.0,
            uses_symmetry: true,
            sources: Vec::new(),
            frequencies: Vec::new(),
            directions: Vec::new(),
            multipoles: false,
            maps: Vec::new(),
            progress: Progress::default(),
            ranks: Ranks::default(),
        })
    }

    /// In Hz, the lower end first.
    pub fn band(&self) -> [f64; 2] {
        self.band
    }

    /// The scenario that describes the device.
    pub fn device(&self) -> &Scenario {
        &self.device
    }

    /// The relative error that each resonance's frequency, a spectrum's mean and a map may have; 0.01 by default.
    pub fn set_accuracy(&mut self, relative: f64) -> Result<()> {
        require!(
            (1e-5..=0.5).contains(&relative),
            "accuracy is {relative:e}, which no grid {}; give a fraction from 1e-5 to 0.5, such as 0.01 for 1 %",
            if relative < 1e-5 { "can reach" } else { "needs" }
        );
        self.accuracy = relative;
        Ok(())
    }

    /// Ends the refinement after about this many seconds, with the best answer so far. 0, the default, is no limit.
    pub fn set_time_limit(&mut self, seconds: f64) -> Result<()> {
        require!((0.0..=1e9).contains(&seconds), "time_limit is {seconds:e}; give up to 1e9 seconds, or 0 for none");
        self.time_limit = seconds;
        Ok(())
    }

    /// See [`Scenario::set_threads`]. Results do not depend on it.
    pub fn set_threads(&mut self, count: usize) -> Result<()> {
        self.device.set_threads(count)
    }

    /// Each rank lays the whole body, so the device's own ranks only tell of its neighbours.
    pub(crate) fn set_ranks(&mut self, ranks: &Ranks) {
        (self.ranks, self.device.ranks) = (ranks.clone(), ranks.alone());
    }

    /// Whether to report resonances. By default they are reported if there is no source.
    pub fn set_resonances(&mut self, wanted: bool) {
        self.resonances = Some(wanted);
    }

    pub(crate) fn wants_resonances(&self) -> bool {
        self.resonances.unwrap_or(self.sources.is_empty())
    }

    /// Resonances of a lower Q are left out; 3 by default.
    pub fn set_least_q(&mut self, q: f64) -> Result<()> {
        require!((1.5..=1e12).contains(&q), "least_q is {q}; give 1.5 to 1e12");
        self.least_q = q;
        Ok(())
    }

    /// Whether to look for the body's mirror planes, which save time and label the modes; true by default.
    pub fn set_symmetry(&mut self, used: bool) {
        self.uses_symmetry = used;
    }

    /// Adds a source, which is solved for on its own. Returns its number, from 0.
    pub fn add_source(&mut self, source: Source) -> Result<usize> {
        require!(self.sources.len() < MOST_VALUES, "there are already {MOST_VALUES} sources");
        self.sources.push(source.checked()?);
        Ok(self.sources.len() - 1)
    }

    /// Whether to give a spectrum for each source. By default they are given if there is no map, or if frequencies,
    /// directions or multipoles were asked for.
    pub fn set_spectra(&mut self, wanted: bool) {
        self.spectra = Some(wanted);
    }

    pub(crate) fn wants_spectra(&self) -> bool {
        let is_implied = self.maps.is_empty() || self.multipoles || self.frequencies.len() + self.directions.len() > 0;
        !self.sources.is_empty() && self.spectra.unwrap_or(is_implied)
    }

    fn check_frequency(&self, frequency: f64) -> Result<()> {
        let [low, high] = self.band;
        require!(
            (low * (1.0 - 1e-9)..=high * (1.0 + 1e-9)).contains(&frequency),
            "the frequency {frequency:e} Hz lies outside the band, {low:e} to {high:e} Hz; change it or widen the band"
        );
        Ok(())
    }

    /// The spectra's frequencies, in Hz. With none, the default, the band is sampled finely enough to draw every line.
    pub fn set_frequencies(&mut self, frequencies: &[f64]) -> Result<()> {
        require!(
            frequencies.len() <= MOST_VALUES,
            "there are {} frequencies; the most is {MOST_VALUES}",
            frequencies.len()
        );
        frequencies.iter().try_for_each(|frequency| self.check_frequency(*frequency))?;
        self.frequencies = frequencies.to_vec();
        Ok(())
    }

    /// The directions of the spectra's far fields, of any length.
    pub fn set_directions(&mut self, directions: &[[f64; 3]]) -> Result<()> {
        require!(
            directions.len() <= MOST_VALUES,
            "there are {} directions; the most is {MOST_VALUES}",
            directions.len()
        );
        self.directions = directions.iter().map(|direction| unit("a direction", *direction)).collect::<Result<_>>()?;
        Ok(())
    }

    /// Whether spectra include the scattering by each dipole and quadrupole.
    pub fn set_multipoles(&mut self, wanted: bool) {
        self.multipoles = wanted;
    }

    /// Asks for the total fields of one source at a frequency in Hz. Returns the map's number, from 0.
    pub fn add_map(&mut self, source: usize, frequency: f64, places: Places) -> Result<usize> {
        let count = self.sources.len();
        require!(source < count, "the map's source is {source}, but there are {count}, counted from 0; add it first");
        self.check_frequency(frequency)?;
        places.check()?;
        self.maps.push(MapRequest { source, frequency, places });
        Ok(self.maps.len() - 1)
    }

    /// Reports [`Stage::Study`] and the fraction done, several times a second and on the thread that called
    /// [`Self::run`]. Returning `false` stops the study, which then gives the results of the grids that finished.
    pub fn set_progress(&mut self, callback: impl Fn(Stage, f64) -> bool + Send + Sync + 'static) {
        self.progress = Progress::new(callback);
    }
}
