//! The C tables of a plugin. `include/motjvie_plugin.h` is generated from this file.
#![allow(non_camel_case_types)]

use std::ffi::{c_char, c_void};

/// The version of these tables. It changes only if they ever change other than by growing at their ends.
pub const MOTJVIE_PLUGIN_ABI_VERSION: u32 = 1;

/// A flag: worker threads may call the table's main callback, several at once. Without it the calls come one at a
/// time, on the thread that called the library.
pub const MOTJVIE_THREAD_SAFE: u32 = 1;

/// Makes one instance's `*state` from a parameter string, which is UTF-8 and never NULL. `user` is the host's pointer,
/// or NULL in a shared library. Called once per instance, on the thread that adds it to a scenario. If the callback
/// is NULL, the state is `user`.
pub type motjvie_create_callback = Option<
    unsafe extern "C" fn(
        user: *mut c_void,
        parameters: *const c_char,
        state: *mut *mut c_void,
        error: *mut c_char,
        error_len: usize,
    ) -> i32,
>;

/// Frees an instance. Called once, on the thread that destroys or changes the last scenario or solver that holds it.
/// It may be NULL.
pub type motjvie_destroy_callback = Option<unsafe extern "C" fn(state: *mut c_void)>;

/// An incident field.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct motjvie_excitation_table {
    /// `sizeof` this table, as you compiled it.
    pub size: u32,
    /// 0 or `MOTJVIE_THREAD_SAFE`.
    pub flags: u32,
    pub create: motjvie_create_callback,
    pub destroy: motjvie_destroy_callback,
    /// Writes `out[count][3]`: the electric field in V/m that there would be without the body, at `points[count][3]`
    /// in metres and at `time` in seconds. `wave_speed` is the background's. Called several times in each step, on
    /// the threads that `flags` allows; a step that failed may ask for the same time again.
    pub field: Option<
        unsafe extern "C" fn(
            state: *mut c_void,
            time: f64,
            wave_speed: f64,
            points: *const f64,
            count: usize,
            out: *mut f64,
            error: *mut c_char,
            error_len: usize,
        ) -> i32,
    >,
    /// A time before which a run must not be taken for decayed. Called once, just after `create` and on its thread.
    /// It may be NULL, or lie beyond `size`.
    pub end_time: Option<unsafe extern "C" fn(state: *mut c_void) -> f64>,
}

/// A regularisation filter.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct motjvie_filter_table {
    /// `sizeof` this table, as you compiled it.
    pub size: u32,
    /// 0 or `MOTJVIE_THREAD_SAFE`.
    pub flags: u32,
    pub create: motjvie_create_callback,
    pub destroy: motjvie_destroy_callback,
    /// Writes at most `capacity` taps, which include the strength delta, and their `*count`, for a grid of `shape[3]`
    /// voxels with sides `voxel_size[3]` in metres and a `time_step` in seconds. Called on the thread that creates a
    /// solver, or estimates or analyses a scenario.
    pub taps: Option<
        unsafe extern "C" fn(
            state: *mut c_void,
            shape: *const i64,
            voxel_size: *const f64,
            time_step: f64,
            out: *mut f64,
            capacity: usize,
            count: *mut usize,
            error: *mut c_char,
            error_len: usize,
        ) -> i32,
    >,
}

/// The matrix elements of the galerkin scheme.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct motjvie_integrator_table {
    /// `sizeof` this table, as you compiled it.
    pub size: u32,
    /// 0 or `MOTJVIE_THREAD_SAFE`.
    pub flags: u32,
    pub create: motjvie_create_callback,
    pub destroy: motjvie_destroy_callback,
    /// Writes `out[count][delays][6]`: the components xx, yy, zz, xy, xz, yz of `S_k(d)` for each of
    /// `offsets[count][3]`, at the delays `k = first_delays[i] + j`. Offsets count voxels and are never negative, and
    /// `voxel[3]` holds the voxel's sides in units of the distance that a wave travels in one step. `out` arrives
    /// zeroed and `first_delays` set to the first causal delays, which you may change; `delays` covers all causal
    /// ones. Called many times while a solver is created or a scenario analysed, on the threads that `flags` allows.
    pub elements: Option<
        unsafe extern "C" fn(
            state: *mut c_void,
            voxel: *const f64,
            offsets: *const i64,
            count: usize,
            delays: usize,
            first_delays: *mut i64,
            out: *mut f64,
            error: *mut c_char,
            error_len: usize,
        ) -> i32,
    >,
}

/// What a shared library offers. Kinds that it lacks are NULL, or lie beyond `size`.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct motjvie_plugin_table {
    /// `MOTJVIE_PLUGIN_ABI_VERSION`, as you compiled it.
    pub abi_version: u32,
    /// `sizeof` this table, as you compiled it.
    pub size: u32,
    /// The name in messages; it may be NULL.
    pub name: *const c_char,
    /// Its excitation.
    pub excitation: *const motjvie_excitation_table,
    /// Its filter.
    pub filter: *const motjvie_filter_table,
    /// Its integrator.
    pub integrator: *const motjvie_integrator_table,
}
