//! A scenario's matter.

use std::ffi::c_char;

use super::boundary::*;
use super::constants::*;
use super::scenario::motjvie_scenario;
use crate::{Pole, Shape};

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

/// Declares a material by its permittivity above all poles and its conductivity in S/m. Materials count from 1; 0 is
/// the background.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_scenario_add_material(
    scenario: *mut motjvie_scenario,
    permittivity: f64,
    conductivity: f64,
    out_id: *mut i32,
) -> motjvie_status {
    change(scenario, |scenario| {
        let out = output("out_id", out_id)?;
        *out = scenario.add_material(permittivity, conductivity)?;
        Ok(())
    })
}

/// The name by which warnings call a material.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_scenario_set_material_name(
    scenario: *mut motjvie_scenario,
    material: i32,
    name: *const c_char,
) -> motjvie_status {
    change(scenario, |scenario| scenario.set_material_name(material, text("name", name)?))
}

/// Adds strength / (1 - i omega relaxation_time) to a material's permittivity.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_scenario_add_debye_pole(
    scenario: *mut motjvie_scenario,
    material: i32,
    strength: f64,
    relaxation_time: f64,
) -> motjvie_status {
    change(scenario, |scenario| scenario.add_pole(material, Pole::Debye { strength, relaxation_time }))
}

/// Adds strength * frequency^2 / (frequency^2 - f^2 - i f damping), all in Hz.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_scenario_add_lorentz_pole(
    scenario: *mut motjvie_scenario,
    material: i32,
    strength: f64,
    frequency: f64,
    damping: f64,
) -> motjvie_status {
    change(scenario, |scenario| scenario.add_pole(material, Pole::Lorentz { strength, frequency, damping }))
}

/// Adds -plasma_frequency^2 / (f^2 + i f damping), all in Hz.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_scenario_add_drude_pole(
    scenario: *mut motjvie_scenario,
    material: i32,
    plasma_frequency: f64,
    damping: f64,
) -> motjvie_status {
    change(scenario, |scenario| scenario.add_pole(material, Pole::Drude { plasma_frequency, damping }))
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

/// Fills a sphere with a material. Every shape covers both arrays and all earlier shapes, and material 0 cuts a
/// hole.
/// cbindgen:ptrs-as-arrays=[[centre;3]]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_scenario_add_sphere(
    scenario: *mut motjvie_scenario,
    centre: *const f64,
    radius: f64,
    material: i32,
) -> motjvie_status {
    change(scenario, |scenario| {
        scenario.add_shape(Shape::Sphere { centre: triple("centre", centre)?, radius }, material)
    })
}

/// Fills an ellipsoid whose axes lie along the grid's.
/// cbindgen:ptrs-as-arrays=[[centre;3], [semi_axes;3]]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_scenario_add_ellipsoid(
    scenario: *mut motjvie_scenario,
    centre: *const f64,
    semi_axes: *const f64,
    material: i32,
) -> motjvie_status {
    change(scenario, |scenario| {
        scenario.add_shape(
            Shape::Ellipsoid { centre: triple("centre", centre)?, semi_axes: triple("semi_axes", semi_axes)? },
            material,
        )
    })
}

/// Fills a box with these full lengths along the grid's axes.
/// cbindgen:ptrs-as-arrays=[[centre;3], [size;3]]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_scenario_add_box(
    scenario: *mut motjvie_scenario,
    centre: *const f64,
    size: *const f64,
    material: i32,
) -> motjvie_status {
    change(scenario, |scenario| {
        scenario.add_shape(Shape::Box { centre: triple("centre", centre)?, size: triple("size", size)? }, material)
    })
}

/// Fills a cylinder with this full length along an axis of any direction.
/// cbindgen:ptrs-as-arrays=[[centre;3], [axis;3]]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_scenario_add_cylinder(
    scenario: *mut motjvie_scenario,
    centre: *const f64,
    axis: *const f64,
    radius: f64,
    length: f64,
    material: i32,
) -> motjvie_status {
    change(scenario, |scenario| {
        scenario.add_shape(
            Shape::Cylinder { centre: triple("centre", centre)?, axis: triple("axis", axis)?, radius, length },
            material,
        )
    })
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
