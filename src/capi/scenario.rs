//! A scenario's grid and settings.

use std::ffi::{c_char, c_void};

use super::boundary::*;
use super::constants::*;
use crate::{
    Estimate, Fir, GaussianPlaneWave, LevelKind, Plan, Precision, Result, Scenario, Scheme, Stability, Stage, Truncated,
};

/// The description of a simulation.
pub struct motjvie_scenario;

impl Handle for motjvie_scenario {
    type Value = Scenario;
    const NAME: &str = "scenario";
}

/// Hears the `MOTJVIE_STAGE_` of a long call and the fraction of it that is done, on the thread that made the call.
/// Return 0 to go on. Anything else ends the call with `MOTJVIE_ERROR_CANCELLED`, after the step that is under way.
/// After a march's last step there is nothing left to stop, and the call succeeds.
pub type motjvie_progress_callback = Option<unsafe extern "C" fn(user: *mut c_void, stage: i32, fraction: f64) -> i32>;

pub(super) fn progress(
    callback: motjvie_progress_callback,
    user: *mut c_void,
) -> impl Fn(Stage, f64) -> bool + Send + Sync {
    // The pointer only ever returns to the host, on the host's own thread.
    let user = user.expose_provenance();
    move |stage, fraction| {
        let stage = match stage {
            Stage::Voxels => MOTJVIE_STAGE_VOXELS,
            Stage::Elements => MOTJVIE_STAGE_ELEMENTS,
            Stage::Spectra => MOTJVIE_STAGE_SPECTRA,
            Stage::March => MOTJVIE_STAGE_MARCH,
            Stage::Analysis => MOTJVIE_STAGE_ANALYSIS,
            Stage::Study => MOTJVIE_STAGE_STUDY,
        };
        // SAFETY: the host keeps its callback and pointer valid while a handle has them.
        callback.is_none_or(
            |callback| unsafe { callback(std::ptr::with_exposed_provenance_mut(user), stage, fraction) } == 0,
        )
    }
}

/// An empty grid of `shape` voxels with these sides, and its corner at the origin.
/// cbindgen:ptrs-as-arrays=[[shape;3], [voxel_size;3]]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_scenario_create(
    shape: *const i64,
    voxel_size: *const f64,
    out: *mut *mut motjvie_scenario,
) -> motjvie_status {
    create(out, || Scenario::new(counts("shape", shape)?, triple("voxel_size", voxel_size)?))
}

/// A device for a study, which chooses its own grids. It takes materials, shapes, meshes and voxel data, but cannot be
/// marched.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_scenario_create_without_grid(out: *mut *mut motjvie_scenario) -> motjvie_status {
    create(out, || Ok(Scenario::without_grid()))
}

/// NULL is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_scenario_destroy(scenario: *mut motjvie_scenario) {
    destroy(scenario)
}

/// The voxels along x, y and z, which are 0 without a grid.
/// cbindgen:ptrs-as-arrays=[[out;3]]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_scenario_get_shape(
    scenario: *const motjvie_scenario,
    out: *mut i64,
) -> motjvie_status {
    get(scenario, out.cast(), |scenario| scenario.shape().map(|n| n as i64))
}

/// The sides of a voxel.
/// cbindgen:ptrs-as-arrays=[[out;3]]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_scenario_get_voxel_size(
    scenario: *const motjvie_scenario,
    out: *mut f64,
) -> motjvie_status {
    get(scenario, out.cast(), |scenario| scenario.grid.voxel)
}

/// Moves the grid's corner.
/// cbindgen:ptrs-as-arrays=[[origin;3]]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_scenario_set_origin(
    scenario: *mut motjvie_scenario,
    origin: *const f64,
) -> motjvie_status {
    change(scenario, |scenario| scenario.set_origin(triple("origin", origin)?))
}

/// The permittivity around the body; 1 by default. No other may lie below it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_scenario_set_background(
    scenario: *mut motjvie_scenario,
    permittivity: f64,
) -> motjvie_status {
    change(scenario, |scenario| scenario.set_background(permittivity))
}

/// By default, the time that a wave takes to cross a voxel's shortest side. It must cross 0.001 to 1000 voxels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_scenario_set_time_step(
    scenario: *mut motjvie_scenario,
    seconds: f64,
) -> motjvie_status {
    change(scenario, |scenario| scenario.set_time_step(seconds))
}

/// The step in seconds, as set or by default.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_scenario_get_time_step(
    scenario: *const motjvie_scenario,
    out: *mut f64,
) -> motjvie_status {
    get(scenario, out, |scenario| scenario.time_step())
}

/// Chooses a `MOTJVIE_SCHEME_`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_scenario_set_scheme(scenario: *mut motjvie_scenario, scheme: i32) -> motjvie_status {
    change(scenario, |scenario| {
        scenario.set_scheme(choice("scheme", scheme, &[Scheme::Galerkin, Scheme::Staggered])?);
        Ok(())
    })
}

/// Chooses a `MOTJVIE_PRECISION_` for the march.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_scenario_set_precision(
    scenario: *mut motjvie_scenario,
    precision: i32,
) -> motjvie_status {
    change(scenario, |scenario| {
        scenario.set_precision(choice("precision", precision, &[Precision::Double, Precision::Single])?);
        Ok(())
    })
}

/// "none" (the default), "fir2", "fir3" or "fir4", of strength `delta`. Exact elements need no filter.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_scenario_set_filter(
    scenario: *mut motjvie_scenario,
    name: *const c_char,
    delta: f64,
) -> motjvie_status {
    change(scenario, |scenario| {
        scenario.set_filter(Fir::named(text("name", name)?, delta)?);
        Ok(())
    })
}

/// A filter of your own: `delta` times at most 64 taps.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_scenario_set_filter_taps(
    scenario: *mut motjvie_scenario,
    taps: *const f64,
    len: usize,
    delta: f64,
) -> motjvie_status {
    change(scenario, |scenario| {
        scenario.set_filter(Fir::new(array("taps", taps, len)?, delta)?);
        Ok(())
    })
}

/// The paper's rule for a filter's strength: 1e-7 times the number of voxels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_scenario_get_paper_delta(
    scenario: *const motjvie_scenario,
    out: *mut f64,
) -> motjvie_status {
    get(scenario, out, |scenario| scenario.paper_delta())
}

/// Truncates the galerkin scheme's elements toward zero at this precision, as the paper does, in place of any other
/// integrator. 0 restores the default, exact elements.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_scenario_set_truncation(
    scenario: *mut motjvie_scenario,
    precision: f64,
) -> motjvie_status {
    change(scenario, |scenario| {
        if precision == 0.0 {
            scenario.clear_integrator();
        } else {
            scenario.set_integrator(Truncated::new(precision)?);
        }
        Ok(())
    })
}

/// The residual at which a step's solve stops, relative to its right-hand side, or to 1e-6 of the largest one so
/// far if that is more; 1e-10 by default.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_scenario_set_tolerance(
    scenario: *mut motjvie_scenario,
    relative: f64,
) -> motjvie_status {
    change(scenario, |scenario| scenario.set_tolerance(relative))
}

/// The iterations after which a step's solve fails; 2000 by default.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_scenario_set_max_iterations(
    scenario: *mut motjvie_scenario,
    count: i64,
) -> motjvie_status {
    change(scenario, |scenario| scenario.set_max_iterations(natural("the most iterations", count)?))
}

/// The most threads to use, or 0, the default, for all that are available. Small grids use fewer.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_scenario_set_threads(scenario: *mut motjvie_scenario, count: i32) -> motjvie_status {
    change(scenario, |scenario| scenario.set_threads(natural("the thread count", count)?))
}

/// The most bytes that a solver may take, or 0, the default, for what the machine allows.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_scenario_set_memory_limit(
    scenario: *mut motjvie_scenario,
    bytes: u64,
) -> motjvie_status {
    change(scenario, |scenario| {
        scenario.set_memory_limit(bytes);
        Ok(())
    })
}

/// A `MOTJVIE_PLAN_`. All plans give the same result to rounding.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_scenario_set_plan(scenario: *mut motjvie_scenario, plan: i32) -> motjvie_status {
    change(scenario, |scenario| {
        scenario.set_plan(choice(
            "plan",
            plan,
            &[Plan::Auto, Plan::Direct, Plan::Spatial, Plan::TimeHierarchy, Plan::SpaceHierarchy],
        )?)
    })
}

/// A plan of your own: a near level, then far levels that begin at these ascending delays.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_scenario_set_plan_splits(
    scenario: *mut motjvie_scenario,
    delays: *const i64,
    len: usize,
) -> motjvie_status {
    change(scenario, |scenario| {
        let delays = array("delays", delays, len)?.iter().take(33).map(|delay| natural("a delay", *delay));
        scenario.set_plan(Plan::Split(delays.collect::<Result<_>>()?))
    })
}

/// Solvers made from the scenario inherit the callback, so `user` must outlive them. NULL removes it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_scenario_set_progress(
    scenario: *mut motjvie_scenario,
    callback: motjvie_progress_callback,
    user: *mut c_void,
) -> motjvie_status {
    change(scenario, |scenario| {
        scenario.set_progress(progress(callback, user));
        Ok(())
    })
}

/// Adds E = amplitude * polarization * exp(-(4 u / width)^2), with u = t - delay - direction . r / c. Both vectors
/// are normalised for you.
/// cbindgen:ptrs-as-arrays=[[direction;3], [polarization;3]]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_scenario_add_gaussian_plane_wave(
    scenario: *mut motjvie_scenario,
    direction: *const f64,
    polarization: *const f64,
    amplitude: f64,
    width: f64,
    delay: f64,
) -> motjvie_status {
    motjvie_scenario_add_carrier_plane_wave(scenario, direction, polarization, amplitude, width, delay, 0.0, 0.0)
}

/// Adds a Gaussian plane wave times the carrier cos(2 pi frequency u + phase).
/// cbindgen:ptrs-as-arrays=[[direction;3], [polarization;3]]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_scenario_add_carrier_plane_wave(
    scenario: *mut motjvie_scenario,
    direction: *const f64,
    polarization: *const f64,
    amplitude: f64,
    width: f64,
    delay: f64,
    frequency: f64,
    phase: f64,
) -> motjvie_status {
    change(scenario, |scenario| {
        let wave = GaussianPlaneWave::new(
            triple("direction", direction)?,
            triple("polarization", polarization)?,
            amplitude,
            width,
            delay,
        )?;
        scenario.add_excitation(wave.with_carrier(frequency, phase)?);
        Ok(())
    })
}

/// Removes all incident fields.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_scenario_clear_excitations(scenario: *mut motjvie_scenario) -> motjvie_status {
    change(scenario, |scenario| {
        scenario.clear_excitations();
        Ok(())
    })
}

/// Records J and E at a point in the body at every step. `out_probe`, which may be NULL, gets its number, from 0.
/// cbindgen:ptrs-as-arrays=[[point;3]]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_scenario_add_probe(
    scenario: *mut motjvie_scenario,
    point: *const f64,
    out_probe: *mut i32,
) -> motjvie_status {
    change(scenario, |scenario| {
        offer(out_probe, scenario.add_probe(triple("point", point)?)? as i32);
        Ok(())
    })
}

/// Records the scattered field at a point outside the body, on the grid or beyond it. It is numbered with the other
/// probes.
/// cbindgen:ptrs-as-arrays=[[point;3]]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_scenario_add_scattered_probe(
    scenario: *mut motjvie_scenario,
    point: *const f64,
    out_probe: *mut i32,
) -> motjvie_status {
    change(scenario, |scenario| {
        offer(out_probe, scenario.add_scattered_probe(triple("point", point)?)? as i32);
        Ok(())
    })
}

/// The number of probes of both kinds.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_scenario_get_probe_count(
    scenario: *const motjvie_scenario,
    out: *mut i32,
) -> motjvie_status {
    get(scenario, out, |scenario| scenario.probes.len() as i32)
}

/// Keeps a running Fourier transform of the whole current at these frequencies, for far fields and cross sections.
/// Each takes about 48 bytes per voxel.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_scenario_set_frequencies(
    scenario: *mut motjvie_scenario,
    frequencies: *const f64,
    len: usize,
) -> motjvie_status {
    change(scenario, |scenario| scenario.set_frequencies(array("frequencies", frequencies, len)?))
}

/// Whether to record the body's dipole moments at every step. By default they are not recorded.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_scenario_set_record_moments(
    scenario: *mut motjvie_scenario,
    record: i32,
) -> motjvie_status {
    change(scenario, |scenario| {
        scenario.set_record_moments(truth("record", record)?);
        Ok(())
    })
}

/// What a solver would take, found before anything large is allocated: its peak memory, a guess at the time of a
/// step, its threads and its number of levels. Any result may be declined with NULL. The call fails as
/// `motjvie_solver_create` would for a scenario that is inconsistent or too large. It does not build the body, so it
/// misses what only that shows, such as a probe outside it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_scenario_estimate(
    scenario: *const motjvie_scenario,
    out_bytes: *mut u64,
    out_seconds_per_step: *mut f64,
    out_threads: *mut i32,
    out_levels: *mut i32,
) -> motjvie_status {
    read(scenario, |scenario| {
        offer_estimate(&Estimate::new(scenario)?, out_bytes, out_seconds_per_step, out_threads, out_levels);
        Ok(())
    })
}

/// One level of that plan, from 0: its `MOTJVIE_LEVEL_`, its first and last delay, the steps in one of its cycles
/// and the size of its spatial FFTs. Any result may be declined with NULL.
/// cbindgen:ptrs-as-arrays=[[out_delays;2], [out_padded_shape;3]]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_scenario_estimate_level(
    scenario: *const motjvie_scenario,
    level: i32,
    out_kind: *mut i32,
    out_delays: *mut i64,
    out_block: *mut i64,
    out_padded_shape: *mut i64,
) -> motjvie_status {
    read(scenario, |scenario| {
        offer_level(&Estimate::new(scenario)?, level, out_kind, out_delays, out_block, out_padded_shape)
    })
}

/// The paper's stability analysis of the galerkin scheme, for the scenario's own integrator and filter. It gives the
/// least eigenvalue of D_order and its uncertainty, for an order from 0 to `*out_last_order`, or -1 for the last.
/// For the last, a negative eigenvalue means that the march will grow, and `*out_restoring_delta` is a strength of
/// fir3 that prevents it, or 0 if none is needed. Any result may be declined with NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_scenario_analyse_stability(
    scenario: *const motjvie_scenario,
    order: i64,
    out_eigenvalue: *mut f64,
    out_uncertainty: *mut f64,
    out_restoring_delta: *mut f64,
    out_last_order: *mut i64,
) -> motjvie_status {
    read(scenario, |scenario| {
        let found = Stability::analyse(scenario, if order == -1 { None } else { Some(natural("order", order)?) })?;
        offer(out_eigenvalue, found.eigenvalue);
        offer(out_uncertainty, found.uncertainty);
        offer(out_restoring_delta, found.restoring_delta);
        offer(out_last_order, found.last_order as i64);
        Ok(())
    })
}

pub(super) unsafe fn offer_estimate(
    estimate: &Estimate,
    bytes: *mut u64,
    seconds_per_step: *mut f64,
    threads: *mut i32,
    levels: *mut i32,
) {
    offer(bytes, estimate.bytes);
    offer(seconds_per_step, estimate.seconds_per_step);
    offer(threads, estimate.threads as i32);
    offer(levels, estimate.levels.len() as i32);
}

pub(super) unsafe fn offer_level(
    estimate: &Estimate,
    level: i32,
    kind: *mut i32,
    delays: *mut i64,
    block: *mut i64,
    padded_shape: *mut i64,
) -> Result<()> {
    let level = member("level", level, &estimate.levels)?;
    offer(
        kind,
        match level.kind {
            LevelKind::Direct => MOTJVIE_LEVEL_DIRECT,
            LevelKind::Near => MOTJVIE_LEVEL_NEAR,
            LevelKind::Far => MOTJVIE_LEVEL_FAR,
        },
    );
    offer(delays.cast(), level.delays.map(|delay| delay as i64));
    offer(block, level.block as i64);
    offer(padded_shape.cast(), level.padded_shape.map(|n| n as i64));
    Ok(())
}
