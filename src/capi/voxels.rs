//! Bodies of voxels that bring their own grid.

use std::ffi::c_char;

use super::boundary::*;
use super::constants::*;
use super::dataset::{Dataset, motjvie_dataset};
use super::scenario::motjvie_scenario;
use crate::Voxels;

/// A body of labelled voxels, or of voxels with permittivities, that can be added to scenarios.
pub struct motjvie_voxels;

impl Handle for motjvie_voxels {
    type Value = Voxels;
    const NAME: &str = "voxels";
}

/// Reads a .npy array, a MAT-file, a NIfTI volume, or a shape file of ADDA or DDSCAT. `variable` is empty, or names the
/// body's array in a MAT-file. The values are labels once a material has been set, and otherwise permittivities.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_voxels_load(
    path: *const c_char,
    variable: *const c_char,
    out: *mut *mut motjvie_voxels,
) -> motjvie_status {
    create(out, || Voxels::load(file_path(path)?, Some(text("variable", variable)?).filter(|name| !name.is_empty())))
}

/// Takes a label for each voxel, x fastest. Label 0 is empty, and each other one needs a material.
/// cbindgen:ptrs-as-arrays=[[shape;3]]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_voxels_from_labels(
    shape: *const i64,
    labels: *const i32,
    len: usize,
    out: *mut *mut motjvie_voxels,
) -> motjvie_status {
    create(out, || Voxels::from_labels(counts("shape", shape)?, array("labels", labels, len)?))
}

/// Takes a complex permittivity for each voxel, x fastest. The conductivities in S/m and the densities in kg/m^3 may
/// each have the length 0. A voxel without losses is empty if its permittivity is 0 or the background's.
/// cbindgen:ptrs-as-arrays=[[shape;3]]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_voxels_from_properties(
    shape: *const i64,
    permittivities: *const f64,
    permittivities_len: usize,
    conductivities: *const f64,
    conductivities_len: usize,
    densities: *const f64,
    densities_len: usize,
    out: *mut *mut motjvie_voxels,
) -> motjvie_status {
    create(out, || {
        let optional = [
            array("conductivities", conductivities, conductivities_len)?,
            array("densities", densities, densities_len)?,
        ];
        let [conductivities, densities] = optional.map(|values| Some(values).filter(|values| !values.is_empty()));
        let permittivities = complexes("permittivities", permittivities, permittivities_len)?;
        Voxels::from_properties(counts("shape", shape)?, permittivities, conductivities, densities)
    })
}

/// NULL is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_voxels_destroy(voxels: *mut motjvie_voxels) {
    destroy(voxels)
}

/// The sides of a voxel along the axes of the array. They are needed unless the file states them.
/// cbindgen:ptrs-as-arrays=[[sides;3]]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_voxels_set_voxel_size(
    voxels: *mut motjvie_voxels,
    sides: *const f64,
) -> motjvie_status {
    change(voxels, |voxels| voxels.set_voxel_size(triple("sides", sides)?))
}

/// Where the centre of the box around the filled voxels goes. By default the voxels lie where the file puts them, or
/// else around the origin.
/// cbindgen:ptrs-as-arrays=[[centre;3]]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_voxels_set_centre(voxels: *mut motjvie_voxels, centre: *const f64) -> motjvie_status {
    change(voxels, |voxels| voxels.set_centre(triple("centre", centre)?))
}

/// Gives the voxels of a label one of the scenario's materials, or 0 to leave them empty. The material is checked when
/// the voxels are added.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_voxels_set_material(
    voxels: *mut motjvie_voxels,
    label: i32,
    material: i32,
) -> motjvie_status {
    change(voxels, |voxels| {
        voxels.set_material(label, material);
        Ok(())
    })
}

/// The array's `shape`, and its `labels`, which are the whole numbers other than 0 among its values.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_voxels_describe(
    voxels: *const motjvie_voxels,
    out: *mut *mut motjvie_dataset,
) -> motjvie_status {
    create(out, || {
        borrow(voxels, |voxels| {
            let mut data = Dataset::default();
            data.column("shape", &voxels.shape(), |n| [*n as f64]);
            data.column("labels", &voxels.labels(), |label| [f64::from(*label)]);
            Ok(data)
        })
    })
}

/// Adds a copy of a body of voxels, which covers earlier ones and lies under all shapes. Permittivities declare
/// materials of their own, so set the background first.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_scenario_add_voxels(
    scenario: *mut motjvie_scenario,
    voxels: *const motjvie_voxels,
) -> motjvie_status {
    change(scenario, |scenario| borrow(voxels, |voxels| scenario.add_voxels(voxels)))
}
