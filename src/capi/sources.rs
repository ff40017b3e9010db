//! Waves, dipoles and loops: at each frequency of a study, and as pulses in a march.

use num_complex::Complex64;

use super::boundary::*;
use super::constants::*;
use super::scenario::motjvie_scenario;
use super::study::motjvie_study;
use crate::{Result, Source};

unsafe fn phasor(name: &str, pointer: *const f64) -> Result<[Complex64; 3]> {
    Ok(bytemuck::cast(tuple::<_, 6>(name, pointer)?))
}

unsafe fn plane_wave(direction: *const f64, polarization: *const f64) -> Result<Source> {
    Ok(Source::PlaneWave {
        direction: triple("direction", direction)?,
        polarization: phasor("polarization", polarization)?,
    })
}

unsafe fn gaussian_beam(
    focus: *const f64,
    direction: *const f64,
    polarization: *const f64,
    waist: f64,
) -> Result<Source> {
    Ok(Source::GaussianBeam {
        focus: triple("focus", focus)?,
        direction: triple("direction", direction)?,
        polarization: phasor("polarization", polarization)?,
        waist,
    })
}

unsafe fn electric_dipole(position: *const f64, moment: *const f64) -> Result<Source> {
    Ok(Source::ElectricDipole { position: triple("position", position)?, moment: phasor("moment", moment)? })
}

unsafe fn magnetic_dipole(position: *const f64, moment: *const f64) -> Result<Source> {
    Ok(Source::MagneticDipole { position: triple("position", position)?, moment: phasor("moment", moment)? })
}

unsafe fn current_loop(centre: *const f64, normal: *const f64, radius: f64, current: *const f64) -> Result<Source> {
    Ok(Source::CurrentLoop {
        centre: triple("centre", centre)?,
        normal: triple("normal", normal)?,
        radius,
        current: bytemuck::cast(tuple::<_, 2>("current", current)?),
    })
}

/// Adds a plane wave of 1 V/m. The polarization is complex, so that the wave may be circular or elliptical. It gives
/// the number of this source. Sources count from 0, and every `out_source` may be NULL.
/// cbindgen:ptrs-as-arrays=[[direction;3], [polarization;6]]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_study_add_plane_wave(
    study: *mut motjvie_study,
    direction: *const f64,
    polarization: *const f64,
    out_source: *mut i32,
) -> motjvie_status {
    change(study, |study| {
        offer(out_source, study.add_source(plane_wave(direction, polarization)?)? as i32);
        Ok(())
    })
}

/// Adds a Gaussian beam with 1 V/m at its focus and a complex polarization. The waist is the radius at which the field
/// falls to 1/e. It gives the number of this source.
/// cbindgen:ptrs-as-arrays=[[focus;3], [direction;3], [polarization;6]]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_study_add_gaussian_beam(
    study: *mut motjvie_study,
    focus: *const f64,
    direction: *const f64,
    polarization: *const f64,
    waist: f64,
    out_source: *mut i32,
) -> motjvie_status {
    change(study, |study| {
        offer(out_source, study.add_source(gaussian_beam(focus, direction, polarization, waist)?)? as i32);
        Ok(())
    })
}

/// Adds an electric dipole with a complex moment in C m. It gives the number of this source.
/// cbindgen:ptrs-as-arrays=[[position;3], [moment;6]]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_study_add_electric_dipole(
    study: *mut motjvie_study,
    position: *const f64,
    moment: *const f64,
    out_source: *mut i32,
) -> motjvie_status {
    change(study, |study| {
        offer(out_source, study.add_source(electric_dipole(position, moment)?)? as i32);
        Ok(())
    })
}

/// Adds a magnetic dipole with a complex moment in A m^2. It gives the number of this source.
/// cbindgen:ptrs-as-arrays=[[position;3], [moment;6]]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_study_add_magnetic_dipole(
    study: *mut motjvie_study,
    position: *const f64,
    moment: *const f64,
    out_source: *mut i32,
) -> motjvie_status {
    change(study, |study| {
        offer(out_source, study.add_source(magnetic_dipole(position, moment)?)? as i32);
        Ok(())
    })
}

/// Adds a thin circular loop with a uniform complex current in A. It gives the number of this source.
/// cbindgen:ptrs-as-arrays=[[centre;3], [normal;3], [current;2]]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_study_add_current_loop(
    study: *mut motjvie_study,
    centre: *const f64,
    normal: *const f64,
    radius: f64,
    current: *const f64,
    out_source: *mut i32,
) -> motjvie_status {
    change(study, |study| {
        offer(out_source, study.add_source(current_loop(centre, normal, radius, current)?)? as i32);
        Ok(())
    })
}

/// Adds a plane wave of 1 V/m. The polarization is complex, so that the wave may be circular or elliptical. It is a
/// pulse exp(-(4 u / width)^2) around the time `delay`, on a carrier of this frequency.
/// cbindgen:ptrs-as-arrays=[[direction;3], [polarization;6]]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_scenario_add_pulsed_plane_wave(
    scenario: *mut motjvie_scenario,
    direction: *const f64,
    polarization: *const f64,
    width: f64,
    delay: f64,
    frequency: f64,
) -> motjvie_status {
    change(scenario, |scenario| scenario.add_source(&plane_wave(direction, polarization)?, width, delay, frequency))
}

/// Adds a Gaussian beam with 1 V/m at its focus and a complex polarization. The waist is the radius at which the field
/// falls to 1/e. It is a pulse exp(-(4 u / width)^2) around the time `delay`, on a carrier of this frequency.
/// cbindgen:ptrs-as-arrays=[[focus;3], [direction;3], [polarization;6]]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_scenario_add_pulsed_gaussian_beam(
    scenario: *mut motjvie_scenario,
    focus: *const f64,
    direction: *const f64,
    polarization: *const f64,
    waist: f64,
    width: f64,
    delay: f64,
    frequency: f64,
) -> motjvie_status {
    change(scenario, |scenario| {
        scenario.add_source(&gaussian_beam(focus, direction, polarization, waist)?, width, delay, frequency)
    })
}

/// Adds an electric dipole with a complex moment in C m. It is a pulse exp(-(4 u / width)^2) around the time `delay`,
/// on a carrier of this frequency.
/// cbindgen:ptrs-as-arrays=[[position;3], [moment;6]]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_scenario_add_pulsed_electric_dipole(
    scenario: *mut motjvie_scenario,
    position: *const f64,
    moment: *const f64,
    width: f64,
    delay: f64,
    frequency: f64,
) -> motjvie_status {
    change(scenario, |scenario| scenario.add_source(&electric_dipole(position, moment)?, width, delay, frequency))
}

/// Adds a magnetic dipole with a complex moment in A m^2. It is a pulse exp(-(4 u / width)^2) around the time `delay`,
/// on a carrier of this frequency.
/// cbindgen:ptrs-as-arrays=[[position;3], [moment;6]]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_scenario_add_pulsed_magnetic_dipole(
    scenario: *mut motjvie_scenario,
    position: *const f64,
    moment: *const f64,
    width: f64,
    delay: f64,
    frequency: f64,
) -> motjvie_status {
    change(scenario, |scenario| scenario.add_source(&magnetic_dipole(position, moment)?, width, delay, frequency))
}

/// Adds a thin circular loop with a uniform complex current in A. It is a pulse exp(-(4 u / width)^2) around the time
/// `delay`, on a carrier of this frequency.
/// cbindgen:ptrs-as-arrays=[[centre;3], [normal;3], [current;2]]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_scenario_add_pulsed_current_loop(
    scenario: *mut motjvie_scenario,
    centre: *const f64,
    normal: *const f64,
    radius: f64,
    current: *const f64,
    width: f64,
    delay: f64,
    frequency: f64,
) -> motjvie_status {
    change(scenario, |scenario| {
        scenario.add_source(&current_loop(centre, normal, radius, current)?, width, delay, frequency)
    })
}
