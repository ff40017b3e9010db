//! Checks a scenario and chooses its plan, before anything large is allocated.

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::{Solver, advice};
use crate::body::{Body, Region};
use crate::convolution::{LevelInfo, Plan, Precision, Schedule, Support};
use crate::error::{Error, ErrorKind, Result, error, require};
use crate::machine::{Allowance, UNLIMITED, default_threads, format_bytes};
use crate::observe::Fourier;
use crate::scenario::Scenario;
use crate::warning::{Warning, warning};
use crate::{filter, scheme};

/// What a scenario will take.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Estimate {
    /// The levels of the history sum.
    pub levels: Vec<LevelInfo>,
    /// The solver's peak memory in bytes. Traces add 24 bytes each per step.
    pub bytes: u64,
    /// A model's guess at the mean time of a step on a current server core, good to a factor of about two.
    pub seconds_per_step: f64,
    /// The threads that will be used.
    pub threads: usize,
    /// The bytes that the mean rank sends in a step, and then in each iteration of its solve.
    pub(crate) traffic: [f64; 2],
}

impl Estimate {
    /// Fails as [`Solver::new`] would for a scenario that is inconsistent or too large. It does not build the body,
    /// so it misses what only that shows, such as a probe outside it.
    pub fn new(scenario: &Scenario) -> Result<Self> {
        Ok(Design::new(&*scenario.for_march()?)?.estimate)
    }
}

pub(super) struct Design {
    pub region: Region,
    pub support: Support,
    /// `None` for a solver that takes over the history of another.
    pub schedule: Option<Schedule>,
    pub taps: Vec<f64>,
    pub estimate: Estimate,
    pub warnings: Vec<Warning>,
}

/// The checks and choices that the march and the stability analysis share.
pub(super) struct Setup {
    pub region: Region,
    pub support: Support,
    pub taps: Vec<f64>,
    pub threads: usize,
}

/// Fewer sites than this per thread cost more to hand out than to compute.
const SITES_PER_THREAD: usize = 1500;
/// Indices of unknowns are 32 bits wide.
const MOST_SITES: usize = 1 << 28;

/// Single precision's rounding acts like a small `1/χ` of either sign. A loop current grows at the rate at which its
/// own `1/χ` cancels that, so a material may not exceed this susceptibility at the rate `SLOW_GROWTH` per step.
const MOST_SINGLE_SUSCEPTIBILITY: f64 = 1e7;
const SLOW_GROWTH: f64 = 1e-5;

fn check_precision(scenario: &Scenario) -> Result<()> {
    let frequency = Complex64::I * SLOW_GROWTH / (TAU * scenario.time_step());
    for (number, material) in (1..).zip(&scenario.materials).filter(|_| scenario.precision == Precision::Single) {
        let most = MOST_SINGLE_SUSCEPTIBILITY * scenario.background;
        require!(
            material.laws.iter().all(|law| law.continued(frequency).re <= most),
            "{} conducts too well for single precision, whose rounding could make its eddy currents grow; use double \
             precision",
            scenario.material_name(number)
        );
    }
    Ok(())
}

impl Setup {
    pub(super) fn new(scenario: &Scenario) -> Result<Self> {
        scenario.require_grid("a march")?;
        scenario.check_against_background()?;
        check_precision(scenario)?;
        let region = Region::new(scenario, scheme::layout(scenario))?.with_image();
        let support = scheme::support(scenario, &region)?;
        let taps = match &scenario.filter {
            Some(filter) => filter.taps(scenario.grid.shape, scenario.grid.voxel, scenario.time_step())?,
            None => Vec::new(),
        };
        filter::check(&taps).map_err(|cause| Error::new(ErrorKind::Plugin, cause.to_string()))?;
        let ranks = &scenario.ranks;
        scenario.require_same_on_ranks(&taps)?;
        require!(
            ranks.count() == 1 || scenario.plan != Plan::Direct,
            "the direct plan cannot be divided among ranks; choose another plan, or run on one rank"
        );
        let wanted = if scenario.threads > 0 { scenario.threads } else { default_threads(ranks.neighbours()[1]) };
        let threads = wanted.min(1 + region.lattice().sites() / ranks.count() / SITES_PER_THREAD);
        Ok(Self { region, support, taps, threads })
    }

    /// What may be had at best, and what may be had now.
    pub(super) fn allowances(&self, scenario: &Scenario) -> [Allowance; 2] {
        let limit = (scenario.memory_limit > 0).then_some(scenario.memory_limit as f64);
        let ([neighbours, _], source) = (scenario.ranks.neighbours(), "the scenario's memory limit");
        if scenario.ranks.is_planned() {
            // Those ranks will run on other machines.
            return [UNLIMITED.or_less(limit, source); 2];
        }
        let capacity = Allowance::capacity(self.threads, neighbours).or_less(limit, source);
        [capacity, Allowance::available(self.threads, neighbours).or_less(Some(capacity.bytes), capacity.source)]
    }

    /// Refuses a need for memory that cannot be met.
    pub(super) fn afford(&self, scenario: &Scenario, bytes: f64, allowance: Allowance) -> Result<()> {
        if bytes > allowance.bytes {
            let plan = if scenario.plan == Plan::Auto { "" } else { "the auto plan, " };
            let each = if scenario.ranks.count() > 1 { " on each rank" } else { "" };
            let frequencies = if scenario.frequencies.is_empty() { "" } else { "fewer frequencies, " };
            return Err(error!(
                OutOfMemory,
                "the scenario needs at least {} of memory{each}, but {} allows {}; try {plan}{frequencies}a longer \
                 time step, more memory, or voxels {:.2} times as large (memory grows as the fourth power of the \
                 voxels across)",
                format_bytes(bytes),
                allowance.source,
                format_bytes(allowance.bytes),
                (bytes / allowance.bytes.max(1.0)).powf(0.25) + 0.05
            ));
        }
        let sites = self.region.lattice().sites();
        require!(sites <= MOST_SITES, "the body's bounding box has {sites} voxels; the most is 2^28");
        Ok(())
    }
}

impl Design {
    pub(super) fn new(scenario: &Scenario) -> Result<Self> {
        let setup = Setup::new(scenario)?;
        let (Setup { region, support, .. }, ranks) = (&setup, &scenario.ranks);
        // All ranks must choose one plan, so all reckon with the most threads and the least memory.
        let (region, support, threads) = (*region, *support, ranks.most(setup.threads as f64) as usize);
        for frequency in &scenario.frequencies {
            Fourier::cycles(*frequency, scenario.time_step())?;
        }
        let (lattice, recent) = (region.lattice(), Solver::recent_steps(scenario, &setup.taps));
        let channels = Body::likely_channels(scenario, &region);
        let vectors = 8.0 * lattice.len as f64 * lattice.held() * (channels * (recent + 5) + 6 * (channels - 3)) as f64;
        // Stacks, batches of points, small tables, and what the allocator keeps of the set-up's scratch.
        let sundries = (1.0 + 0.5 * threads as f64) * 1048576.0 + (450.0 * lattice.sites() as f64).min(2.5e7);
        let fixed = vectors
            + sundries
            + Body::bytes(scenario, &region)
            + Fourier::bytes(scenario, channels * lattice.len) * lattice.held();
        let [capacity, available] = setup.allowances(scenario);
        // Planning takes long for absurd sizes, so the bare history is looked at first.
        let bare = fixed + 24.0 * lattice.sites() as f64 * support.last_delay() as f64 / ranks.count() as f64;
        setup.afford(scenario, if bare > 100.0 * available.bytes { bare } else { 0.0 }, available)?;

        ranks.check()?;
        let own = available;
        let [capacity, available] =
            [capacity, own].map(|own| own.or_less(Some(ranks.least(own.bytes)), "another rank's memory"));
        let fixed = fixed + scheme::operator_bytes(scenario, &support.busiest(), threads);
        let plan = |allowance: Allowance| {
            Schedule::new(support, &scenario.plan, scenario.precision, recent, threads, allowance.bytes - fixed)
        };
        let mut schedule = plan(capacity);
        let mut warnings: Vec<Warning> =
            filter::passivity_warning(&setup.taps).into_iter().chain(advice::on_shapes(scenario)).collect();
        let usual = fixed + schedule.bytes(threads);
        if usual > available.bytes && usual <= capacity.bytes {
            schedule = plan(available);
            warnings.push(warning!(
                SlowerPlan,
                "the usual plan needs {}, but {} is {}, so a slower one is used; results agree to rounding",
                format_bytes(usual),
                available.source,
                format_bytes(available.bytes)
            ));
        }
        let bytes = fixed + schedule.bytes(threads);
        setup.afford(scenario, bytes, own)?;
        ranks.check()?;
        let seconds_per_step = (schedule.seconds() + solve_seconds(scenario, &support))
            / (threads as f64).powf(0.85)
            / ranks.count() as f64;
        let [step, iteration] = scheme::traffic(scenario, &support, channels);
        let (traffic, threads) = ([schedule.traffic() + step, iteration], setup.threads);
        let estimate = Estimate { levels: schedule.levels(), bytes: bytes as u64, seconds_per_step, threads, traffic };
        Ok(Self { region, support, schedule: Some(schedule), taps: setup.taps, estimate, warnings })
    }
}

/// The rest of a step on one core, from the benchmarks' mean cost per site.
fn solve_seconds(scenario: &Scenario, support: &Support) -> f64 {
    let nanoseconds = scheme::solve_nanoseconds(scenario, support);
    let sites: f64 = support.shape.iter().map(|n| *n as f64).product();
    1e-9 * sites
        * (nanoseconds
            + 3.0 * scenario.frequencies.len() as f64
            + 50.0 * scenario.probes.iter().filter(|probe| !probe.is_inside).count() as f64)
}
