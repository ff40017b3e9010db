//! A scenario's matter as arrays on its grid.

use std::ffi::c_char;

use super::boundary::*;
use super::constants::*;
use super::scenario::motjvie_scenario;

/// One permittivity per voxel, x fastest. Voxels that equal the background are empty.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_scenario_set_permittivity(
    scenario: *mut motjvie_scenario,
    relative: *const f64,
    len: usize,
) -> motjvie_status {
    change(scenario, |scenario| scenario.set_permittivity(array("relative", relative, len)?))
}

/// Reads the permittivity of each voxel from a .npy array indexed [x, y, z].
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_scenario_load_permittivity(
    scenario: *mut motjvie_scenario,
    path: *const c_char,
) -> motjvie_status {
    change(scenario, |scenario| scenario.load_permittivity(file_path(path)?))
}

/// One declared material per voxel, x fastest. They cover the permittivity array, except where they are 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_scenario_set_material_numbers(
    scenario: *mut motjvie_scenario,
    numbers: *const i32,
    len: usize,
) -> motjvie_status {
    change(scenario, |scenario| scenario.set_material_numbers(array("numbers", numbers, len)?))
}

/// Reads the material of each voxel from a .npy array indexed [x, y, z].
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_scenario_load_material_numbers(
    scenario: *mut motjvie_scenario,
    path: *const c_char,
) -> motjvie_status {
    change(scenario, |scenario| scenario.load_material_numbers(file_path(path)?))
}

/// Fills any body, given by its signed distance in metres, negative inside, at the (U+1)(V+1)(W+1) corners of the
/// voxels, x fastest. Values in another unit are scaled by their gradient at the surface.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_scenario_add_distance_field(
    scenario: *mut motjvie_scenario,
    distances: *const f64,
    len: usize,
    material: i32,
) -> motjvie_status {
    change(scenario, |scenario| scenario.add_distance_field(array("distances", distances, len)?, material))
}

/// Fills a body whose signed distances at the voxels' corners are in a .npy array indexed [x, y, z].
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_scenario_load_distance_field(
    scenario: *mut motjvie_scenario,
    path: *const c_char,
    material: i32,
) -> motjvie_status {
    change(scenario, |scenario| scenario.load_distance_field(file_path(path)?, material))
}
