//! A scenario's materials.

use std::ffi::c_char;

use super::boundary::*;
use super::constants::*;
use super::dataset::{Dataset, motjvie_dataset};
use super::scenario::motjvie_scenario;
use crate::error::error;
use crate::{Pole, Result};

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

/// Adds strength / (1 + (-i omega relaxation_time)^(1 - alpha)) to a material's permittivity.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_scenario_add_cole_cole(
    scenario: *mut motjvie_scenario,
    material: i32,
    strength: f64,
    relaxation_time: f64,
    alpha: f64,
) -> motjvie_status {
    change(scenario, |scenario| scenario.add_cole_cole(material, strength, relaxation_time, alpha))
}

/// Gives a material's constant permittivity an imaginary part of `tangent` times itself, at all frequencies.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_scenario_set_loss_tangent(
    scenario: *mut motjvie_scenario,
    material: i32,
    tangent: f64,
) -> motjvie_status {
    change(scenario, |scenario| scenario.set_loss_tangent(material, tangent))
}

/// A material's mass density in kg/m^3, which the specific absorption rate needs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_scenario_set_density(
    scenario: *mut motjvie_scenario,
    material: i32,
    density: f64,
) -> motjvie_status {
    change(scenario, |scenario| scenario.set_density(material, density))
}

/// Declares a material whose refractive index is n + ik at all frequencies.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_scenario_add_index_material(
    scenario: *mut motjvie_scenario,
    n: f64,
    k: f64,
    out_id: *mut i32,
) -> motjvie_status {
    change(scenario, |scenario| {
        let out = output("out_id", out_id)?;
        *out = scenario.add_index_material(n, k)?;
        Ok(())
    })
}

/// Declares a material by its complex refractive index n + ik at these frequencies, which may come in any order.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_scenario_add_index_table(
    scenario: *mut motjvie_scenario,
    frequencies: *const f64,
    count: usize,
    indices: *const f64,
    len: usize,
    out_id: *mut i32,
) -> motjvie_status {
    change(scenario, |scenario| {
        let out = output("out_id", out_id)?;
        *out =
            scenario.add_index_table(array("frequencies", frequencies, count)?, complexes("indices", indices, len)?)?;
        Ok(())
    })
}

/// Declares a material by its complex permittivity at these frequencies. Losses are a positive imaginary part.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_scenario_add_permittivity_table(
    scenario: *mut motjvie_scenario,
    frequencies: *const f64,
    count: usize,
    permittivities: *const f64,
    len: usize,
    out_id: *mut i32,
) -> motjvie_status {
    change(scenario, |scenario| {
        let out = output("out_id", out_id)?;
        *out = scenario.add_permittivity_table(
            array("frequencies", frequencies, count)?,
            complexes("permittivities", permittivities, len)?,
        )?;
        Ok(())
    })
}

/// Declares a material from a YAML or CSV file of refractiveindex.info, or from a table whose headings name its columns
/// and their units.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_scenario_load_material(
    scenario: *mut motjvie_scenario,
    path: *const c_char,
    out_id: *mut i32,
) -> motjvie_status {
    change(scenario, |scenario| {
        let out = output("out_id", out_id)?;
        *out = scenario.load_material(file_path(path)?)?;
        Ok(())
    })
}

/// Declares an anisotropic material. Fields along x, y and z meet the permittivities that these three materials have
/// now.
/// cbindgen:ptrs-as-arrays=[[materials;3]]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_scenario_add_diagonal_material(
    scenario: *mut motjvie_scenario,
    materials: *const i32,
    out_id: *mut i32,
) -> motjvie_status {
    change(scenario, |scenario| {
        let out = output("out_id", out_id)?;
        *out = scenario.add_diagonal_material(triple("materials", materials)?)?;
        Ok(())
    })
}

/// The band in Hz over which a march fits poles to the materials that need them. By default it is the span of the
/// frequencies, or else the band of the plane waves.
/// cbindgen:ptrs-as-arrays=[[band;2]]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_scenario_set_material_band(
    scenario: *mut motjvie_scenario,
    band: *const f64,
) -> motjvie_status {
    change(scenario, |scenario| scenario.set_material_band(tuple("band", band)?))
}

/// A material's own `permittivity` for fields along x, y and z at each of these frequencies.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_scenario_evaluate_material(
    scenario: *const motjvie_scenario,
    material: i32,
    frequencies: *const f64,
    len: usize,
    out: *mut *mut motjvie_dataset,
) -> motjvie_status {
    create(out, || {
        borrow(scenario, |scenario| {
            let frequencies = array("frequencies", frequencies, len)?.iter();
            let values: Result<Vec<_>> =
                frequencies.map(|hertz| scenario.material_permittivity(material, *hertz)).collect();
            let mut data = Dataset::default();
            data.phasors("permittivity", &[len], &values?)?;
            Ok(data)
        })
    })
}

/// The fit that a march would use for a material over a band: its `pole_count`, its largest relative `error`, and its
/// `permittivity` for fields along x, y and z at each of these frequencies.
/// cbindgen:ptrs-as-arrays=[[band;2]]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_scenario_fit_material(
    scenario: *const motjvie_scenario,
    material: i32,
    band: *const f64,
    frequencies: *const f64,
    len: usize,
    out: *mut *mut motjvie_dataset,
) -> motjvie_status {
    create(out, || {
        borrow(scenario, |scenario| {
            let frequencies = array("frequencies", frequencies, len)?;
            if let Some(odd) = frequencies.iter().find(|hertz| !(1e-30..=1e30).contains(*hertz)) {
                return Err(error!(InvalidArgument, "a frequency is {odd:e}; give positive ones in Hz"));
            }
            let (fit, mut data) = (scenario.fit_material(material, tuple("band", band)?)?, Dataset::default());
            data.number("pole_count", fit.pole_count as f64);
            data.number("error", fit.error);
            data.phasors("permittivity", &[len], &frequencies.iter().map(|hertz| fit.at(*hertz)).collect::<Vec<_>>())?;
            Ok(data)
        })
    })
}
