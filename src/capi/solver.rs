//! A solver's march and state.

use std::ffi::{c_char, c_void};

use super::boundary::*;
use super::constants::*;
use super::ranks::{change_together, read_together};
use super::scenario::{motjvie_progress_callback, motjvie_scenario, offer_estimate, offer_level, progress};
use crate::error::{Result, error};
use crate::{Quantity, Solver, VoxelProperty, Warning, WarningKind};

/// A scenario on its way through time.
pub struct motjvie_solver;

impl Handle for motjvie_solver {
    type Value = Solver;
    const NAME: &str = "solver";
}

pub(super) fn quantity_of(number: i32) -> Result<Quantity> {
    choice("quantity", number, &[Quantity::Current, Quantity::SampledCurrent, Quantity::Field])
}

/// Lays the bodies on the grid and builds the kernels. The scenario may then be changed or destroyed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_solver_create(
    scenario: *const motjvie_scenario,
    out: *mut *mut motjvie_solver,
) -> motjvie_status {
    create(out, || borrow(scenario, Solver::new))
}

/// Joins the solver's threads and frees it. NULL is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_solver_destroy(solver: *mut motjvie_solver) {
    destroy(solver)
}

/// Takes `count` steps. The first step gives J_1, tested at t = dt. After a failure the solver stands at its last
/// whole step, and can go on from there.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_solver_step(solver: *mut motjvie_solver, count: i64) -> motjvie_status {
    change_together(solver, |solver| {
        // Lets the tests show that a panic stays inside. Release builds do not have it.
        debug_assert!(count != i64::MIN, "a forced panic");
        solver.step(natural("the step count", count)? as u64)
    })
}

/// Steps until the envelope of the field is under `level` of its peak, no known pulse is yet to come, and distant
/// probes have heard it all. `*out_decayed` is 1 if that happened within `max_steps`, and else 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_solver_run_until_decayed(
    solver: *mut motjvie_solver,
    level: f64,
    max_steps: i64,
    out_decayed: *mut i32,
) -> motjvie_status {
    change_together(solver, |solver| {
        let out = output("out_decayed", out_decayed)?;
        *out = solver.run_until_decayed(level, natural("max_steps", max_steps)? as u64)?.into();
        Ok(())
    })
}

/// The number of places at which the incident field is needed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_solver_get_field_point_count(
    solver: *const motjvie_solver,
    out: *mut i64,
) -> motjvie_status {
    get(solver, out, |solver| solver.field_point_count() as i64)
}

/// Those places, as [count][3], in no promised order.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_solver_get_field_points(
    solver: *const motjvie_solver,
    out: *mut f64,
    len: usize,
) -> motjvie_status {
    read(solver, |solver| deliver(solver.field_points()?.as_flattened(), out, len))
}

/// Takes one step with this incident field, as [count][3] in V/m, at the field points and at the time of that step.
/// It adds to the scenario's excitations.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_solver_step_with_field(
    solver: *mut motjvie_solver,
    field: *const f64,
    len: usize,
) -> motjvie_status {
    change_together(solver, |solver| solver.step_with_field(vectors("field", field, len)?))
}

/// Replaces the permittivity above all poles, one value per voxel, from the next step on. The geometry stays: empty
/// voxels must keep the background's value, and filled ones their response. Start from `MOTJVIE_VOXEL_PERMITTIVITY`,
/// which also covers the voxels that a shape only grazes. Materials that share a voxel are scaled together.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_solver_set_permittivity(
    solver: *mut motjvie_solver,
    relative: *const f64,
    len: usize,
) -> motjvie_status {
    change_together(solver, |solver| solver.set_permittivity(array("relative", relative, len)?))
}

/// Returns to t = 0 and to the permittivity as created, keeping the kernels. The excitations of `excitations`
/// replace the solver's, and nothing else is taken from it; NULL keeps them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_solver_reset(
    solver: *mut motjvie_solver,
    excitations: *const motjvie_scenario,
) -> motjvie_status {
    change(solver, |solver| {
        let scenario =
            if excitations.is_null() { None } else { Some(borrow(excitations, |scenario| Ok(scenario.clone()))?) };
        solver.reset(scenario.as_ref())
    })
}

/// Replaces the progress callback. NULL removes it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_solver_set_progress(
    solver: *mut motjvie_solver,
    callback: motjvie_progress_callback,
    user: *mut c_void,
) -> motjvie_status {
    change(solver, |solver| {
        solver.set_progress(progress(callback, user));
        Ok(())
    })
}

/// J_n per voxel in C/m^2, as [W][V][U][3]. It is the latest coefficient of the spline in time, and lies half a step
/// ahead of the present.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_solver_get_current(
    solver: *const motjvie_solver,
    out: *mut f64,
    len: usize,
) -> motjvie_status {
    read_together(solver, |solver| solver.current(array_mut("out", out, len)?))
}

/// J at the present time, (J_n + J_{n-1})/2, in the same order.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_solver_get_sampled_current(
    solver: *const motjvie_solver,
    out: *mut f64,
    len: usize,
) -> motjvie_status {
    read_together(solver, |solver| solver.read(Quantity::SampledCurrent, array_mut("out", out, len)?))
}

/// E at the present time in V/m, in the same order. It is zero where there is no matter.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_solver_get_field(
    solver: *const motjvie_solver,
    out: *mut f64,
    len: usize,
) -> motjvie_status {
    read_together(solver, |solver| solver.read(Quantity::Field, array_mut("out", out, len)?))
}

/// A `MOTJVIE_QUANTITY_` of the staggered scheme as [W+1][V+1][U+1][3]: on the edges that leave each node along +x,
/// +y and +z.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_solver_get_edges(
    solver: *const motjvie_solver,
    quantity: i32,
    out: *mut f64,
    len: usize,
) -> motjvie_status {
    read_together(solver, |solver| solver.read_edges(quantity_of(quantity)?, array_mut("out", out, len)?))
}

/// Saves a `MOTJVIE_QUANTITY_` as a .npy array indexed [x, y, z, component].
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_solver_save_npy(
    solver: *const motjvie_solver,
    quantity: i32,
    path: *const c_char,
) -> motjvie_status {
    read_together(solver, |solver| solver.save_npy(quantity_of(quantity)?, file_path(path)?))
}

/// A `MOTJVIE_VOXEL_` property as [W][V][U]: what the solver made of the bodies.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_solver_get_voxels(
    solver: *const motjvie_solver,
    property: i32,
    out: *mut f64,
    len: usize,
) -> motjvie_status {
    read(solver, |solver| {
        solver.read_voxels(
            choice("property", property, &[VoxelProperty::Permittivity, VoxelProperty::Fill, VoxelProperty::Material])?,
            array_mut("out", out, len)?,
        )
    })
}

/// The voxels along x, y and z.
/// cbindgen:ptrs-as-arrays=[[out;3]]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_solver_get_shape(solver: *const motjvie_solver, out: *mut i64) -> motjvie_status {
    read(solver, |solver| deliver(&solver.shape().map(|n| n as i64), out, 3))
}

/// The number of probes of both kinds.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_solver_get_probe_count(
    solver: *const motjvie_solver,
    out: *mut i32,
) -> motjvie_status {
    get(solver, out, |solver| solver.scenario.probes.len() as i32)
}

/// The steps taken.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_solver_get_steps_taken(
    solver: *const motjvie_solver,
    out: *mut i64,
) -> motjvie_status {
    get(solver, out, |solver| solver.steps_taken() as i64)
}

/// The time of the latest step, in seconds.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_solver_get_time(solver: *const motjvie_solver, out: *mut f64) -> motjvie_status {
    get(solver, out, |solver| solver.time())
}

/// The step, in seconds.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_solver_get_time_step(solver: *const motjvie_solver, out: *mut f64) -> motjvie_status {
    get(solver, out, |solver| solver.time_step())
}

/// A `MOTJVIE_STATISTIC_`, counted since the solver was created or reset.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_solver_get_statistic(
    solver: *const motjvie_solver,
    statistic: i32,
    out: *mut f64,
) -> motjvie_status {
    read(solver, |solver| {
        let all = solver.statistics();
        *output("out", out)? = match statistic {
            MOTJVIE_STATISTIC_UNKNOWNS => all.unknowns as f64,
            MOTJVIE_STATISTIC_THREADS => all.threads as f64,
            MOTJVIE_STATISTIC_ITERATIONS => all.iterations as f64,
            MOTJVIE_STATISTIC_TOTAL_ITERATIONS => all.total_iterations as f64,
            MOTJVIE_STATISTIC_RESIDUAL => all.residual,
            MOTJVIE_STATISTIC_DECAY => all.decay,
            MOTJVIE_STATISTIC_SETUP_SECONDS => all.setup_seconds,
            MOTJVIE_STATISTIC_EXCITATION_SECONDS => all.excitation_seconds,
            MOTJVIE_STATISTIC_HISTORY_SECONDS => all.history_seconds,
            MOTJVIE_STATISTIC_SOLVE_SECONDS => all.solve_seconds,
            MOTJVIE_STATISTIC_RECORDING_SECONDS => all.recording_seconds,
            _ => return Err(error!(InvalidArgument, "statistic is {statistic}; give a MOTJVIE_STATISTIC_ constant")),
        };
        Ok(())
    })
}

/// Like `motjvie_scenario_estimate`, for the plan in use.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_solver_get_estimate(
    solver: *const motjvie_solver,
    out_bytes: *mut u64,
    out_seconds_per_step: *mut f64,
    out_threads: *mut i32,
    out_levels: *mut i32,
) -> motjvie_status {
    read(solver, |solver| {
        offer_estimate(solver.estimate(), out_bytes, out_seconds_per_step, out_threads, out_levels);
        Ok(())
    })
}

/// Like `motjvie_scenario_estimate_level`, for the plan in use.
/// cbindgen:ptrs-as-arrays=[[out_delays;2], [out_padded_shape;3]]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_solver_get_level(
    solver: *const motjvie_solver,
    level: i32,
    out_kind: *mut i32,
    out_delays: *mut i64,
    out_block: *mut i64,
    out_padded_shape: *mut i64,
) -> motjvie_status {
    read(solver, |solver| offer_level(solver.estimate(), level, out_kind, out_delays, out_block, out_padded_shape))
}

/// The warnings so far. Read them after creating a solver and after reading results. New ones are added at the end,
/// and a reset or a loaded checkpoint drops those about results and judges the excitations anew.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_solver_get_warning_count(
    solver: *const motjvie_solver,
    out: *mut i32,
) -> motjvie_status {
    get(solver, out, |solver| solver.warnings().len() as i32)
}

/// One warning, from 0: its `MOTJVIE_WARNING_`, which may be declined with NULL, and its text.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_solver_get_warning(
    solver: *const motjvie_solver,
    index: i32,
    out_kind: *mut i32,
    out: *mut c_char,
    len: usize,
    out_needed: *mut usize,
) -> motjvie_status {
    read(solver, |solver| deliver_warning(&solver.warnings(), index, out_kind, out, len, out_needed))
}

pub(super) unsafe fn deliver_warning(
    warnings: &[Warning],
    index: i32,
    out_kind: *mut i32,
    out: *mut c_char,
    len: usize,
    out_needed: *mut usize,
) -> Result<()> {
    let warning = member("the warning's index", index, warnings)?;
    deliver_text(&warning.message, out, len, out_needed)?;
    offer(
        out_kind,
        match warning.kind {
            WarningKind::PulseUnderWay => MOTJVIE_WARNING_PULSE_UNDER_WAY,
            WarningKind::PulseTooShort => MOTJVIE_WARNING_PULSE_TOO_SHORT,
            WarningKind::UnstableFilter => MOTJVIE_WARNING_UNSTABLE_FILTER,
            WarningKind::ShapeCutOff => MOTJVIE_WARNING_SHAPE_CUT_OFF,
            WarningKind::CoarseGrid => MOTJVIE_WARNING_COARSE_GRID,
            WarningKind::ThinFeature => MOTJVIE_WARNING_THIN_FEATURE,
            WarningKind::ShiftedResonances => MOTJVIE_WARNING_SHIFTED_RESONANCES,
            WarningKind::SlowerPlan => MOTJVIE_WARNING_SLOWER_PLAN,
            WarningKind::NoExcitation => MOTJVIE_WARNING_NO_EXCITATION,
            WarningKind::ProbeNearSurface => MOTJVIE_WARNING_PROBE_NEAR_SURFACE,
            WarningKind::DoubtfulSpectrum => MOTJVIE_WARNING_DOUBTFUL_SPECTRUM,
            WarningKind::DoubtfulFit => MOTJVIE_WARNING_DOUBTFUL_FIT,
            WarningKind::RoughInterface => MOTJVIE_WARNING_ROUGH_INTERFACE,
            WarningKind::DoubtfulStudy => MOTJVIE_WARNING_DOUBTFUL_STUDY,
            WarningKind::AccuracyNotReached => MOTJVIE_WARNING_ACCURACY_NOT_REACHED,
            WarningKind::LongStep => MOTJVIE_WARNING_LONG_STEP,
            WarningKind::MaterialFit => MOTJVIE_WARNING_MATERIAL_FIT,
            WarningKind::DoubtfulShape => MOTJVIE_WARNING_DOUBTFUL_SHAPE,
        },
    );
    Ok(())
}

/// Writes all state to a file. An earlier file of that name stays whole until the new one is complete.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_solver_save_checkpoint(
    solver: *const motjvie_solver,
    path: *const c_char,
) -> motjvie_status {
    read_together(solver, |solver| solver.save_checkpoint(file_path(path)?))
}

/// Goes on from a checkpoint of the same scenario. The plan, threads, memory limit and tolerance may differ; with
/// the same plan, tolerance and kind of CPU, the run is bit for bit the one that was saved. Callbacks are neither
/// compared nor stored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_solver_load_checkpoint(
    solver: *mut motjvie_solver,
    path: *const c_char,
) -> motjvie_status {
    change_together(solver, |solver| solver.load_checkpoint(file_path(path)?))
}
