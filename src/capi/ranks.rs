//! The bodies of the exports that `libmotjvie_mpi` adds. Handles are passed as untyped pointers, and checked as ever.

use std::ffi::c_void;

use super::boundary::*;
use super::scenario::motjvie_scenario;
use super::solver::{motjvie_solver, quantity_of};
use crate::machine::Ranks;
use crate::{Result, Solver};

/// [`read`] for a collective call, which fails on all ranks if one passes a bad argument.
///
/// # Safety
/// `handle` is NULL or a live handle.
pub(super) unsafe fn read_together(handle: *const motjvie_solver, work: impl FnOnce(&Solver) -> Result<()>) -> i32 {
    read(handle, |solver| solver.scenario.ranks.together(|| work(solver)))
}

/// The same for [`change`].
///
/// # Safety
/// `handle` is NULL or a live handle.
pub(super) unsafe fn change_together(handle: *mut motjvie_solver, work: impl FnOnce(&mut Solver) -> Result<()>) -> i32 {
    change(handle, |solver| solver.scenario.ranks.clone().together(|| work(solver)))
}

/// `motjvie_mpi_solver_create_f`, among the ranks that `connect` gives.
///
/// # Safety
/// As the header says.
pub unsafe fn create_solver(
    scenario: *const c_void,
    connect: &dyn Fn() -> Result<Ranks>,
    out: *mut *mut c_void,
) -> i32 {
    create(out.cast::<*mut motjvie_solver>(), || {
        let ranks = connect()?;
        // A rank that could not make its scenario passes NULL, and so fails on all.
        ranks.together(|| borrow(scenario.cast::<motjvie_scenario>(), |scenario| Solver::among(scenario, &ranks)))
    })
}

/// `motjvie_mpi_solver_get_layers`
///
/// # Safety
/// As the header says.
pub unsafe fn get_layers(solver: *const c_void, out_first: *mut i64, out_count: *mut i64) -> i32 {
    read(solver.cast::<motjvie_solver>(), |solver| {
        let (layers, first, count) =
            (solver.layers(), output("out_first", out_first)?, output("out_count", out_count)?);
        (*first, *count) = (layers.start as i64, layers.len() as i64);
        Ok(())
    })
}

/// `motjvie_mpi_solver_get_part`
///
/// # Safety
/// As the header says.
pub unsafe fn get_part(solver: *const c_void, quantity: i32, out: *mut f64, len: usize) -> i32 {
    read_together(solver.cast(), |solver| solver.read_part(quantity_of(quantity)?, array_mut("out", out, len)?))
}
