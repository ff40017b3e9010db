//! A solver's traces, spectra and scattering.

use bytemuck::cast_slice;

use super::analysis::motjvie_fit;
use super::boundary::*;
use super::constants::*;
use super::ranks::read_together;
use super::solver::motjvie_solver;
use crate::error::{Result, error, require};
use crate::{Flags, Tail, Trace};

fn trace_of(trace: i32, probe: i32) -> Result<Trace> {
    Ok(match trace {
        MOTJVIE_TRACE_CURRENT => Trace::Current(natural("probe", probe)?),
        MOTJVIE_TRACE_FIELD => Trace::Field(natural("probe", probe)?),
        MOTJVIE_TRACE_ELECTRIC_MOMENT => Trace::ElectricMoment,
        MOTJVIE_TRACE_MAGNETIC_MOMENT => Trace::MagneticMoment,
        MOTJVIE_TRACE_INCIDENT => Trace::Incident,
        _ => return Err(error!(InvalidArgument, "trace is {trace}; give a MOTJVIE_TRACE_ constant")),
    })
}

fn bits(flags: Flags) -> i32 {
    flags.bits()
}

/// A `MOTJVIE_TRACE_` at steps 1 to the present one, as [steps][3]. `probe` is ignored by traces that have none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_solver_get_trace(
    solver: *const motjvie_solver,
    trace: i32,
    probe: i32,
    out: *mut f64,
    len: usize,
) -> motjvie_status {
    read(solver, |solver| deliver(solver.trace(trace_of(trace, probe)?)?.as_flattened(), out, len))
}

/// The frequency response |H| = |E(f)| / |E_incident(f)| of each component at a probe, as [count][3]. `tail` is a
/// `MOTJVIE_TAIL_`, and `taper` the last share of the run over which its window falls; the paper uses 0.2.
/// `out_flags` is NULL or gets `count` sets of `MOTJVIE_FLAG_` bits.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_solver_get_response(
    solver: *const motjvie_solver,
    probe: i32,
    frequencies: *const f64,
    count: usize,
    tail: i32,
    taper: f64,
    out: *mut f64,
    len: usize,
    out_flags: *mut i32,
) -> motjvie_status {
    read_together(solver, |solver| {
        let tail = match tail {
            MOTJVIE_TAIL_TAPER => Tail::Taper(taper),
            MOTJVIE_TAIL_FIT => Tail::Fit,
            _ => return Err(error!(InvalidArgument, "tail is {tail}; give a MOTJVIE_TAIL_ constant")),
        };
        let responses = solver.response(natural("probe", probe)?, array("frequencies", frequencies, count)?, tail)?;
        deliver(&responses.iter().flat_map(|response| response.magnitude).collect::<Vec<_>>(), out, len)?;
        if !out_flags.is_null() {
            responses
                .iter()
                .enumerate()
                .for_each(|(index, response)| offer(out_flags.add(index), bits(response.flags)));
        }
        Ok(())
    })
}

/// Fits the resonances that ring in a trace once the pulse has passed, between two frequencies. An infinite
/// `highest` stands for where the pulse's spectrum falls to 1e-3 of its peak.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_solver_fit_resonances(
    solver: *const motjvie_solver,
    trace: i32,
    probe: i32,
    lowest: f64,
    highest: f64,
    out: *mut *mut motjvie_fit,
) -> motjvie_status {
    create(out, || borrow(solver, |solver| solver.fit_resonances(trace_of(trace, probe)?, [lowest, highest])))
}

/// The number of running transforms. The calls below name one by its `index`, from 0, and offer its `MOTJVIE_FLAG_`
/// bits in `out_flags`, which may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_solver_get_frequency_count(
    solver: *const motjvie_solver,
    out: *mut i32,
) -> motjvie_status {
    get(solver, out, |solver| solver.frequencies().len() as i32)
}

/// Their frequencies, in Hz.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_solver_get_frequencies(
    solver: *const motjvie_solver,
    out: *mut f64,
    len: usize,
) -> motjvie_status {
    read(solver, |solver| deliver(solver.frequencies(), out, len))
}

/// The incident field's transform in V s/m, as complex [3]: at the origin for plane waves of one direction, and
/// otherwise at the field point nearest the body's centre. Divide by it to normalise the other transforms.
/// cbindgen:ptrs-as-arrays=[[out;6]]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_solver_get_incident_spectrum(
    solver: *const motjvie_solver,
    index: i32,
    out: *mut f64,
    out_flags: *mut i32,
) -> motjvie_status {
    read_together(solver, |solver| {
        let (field, flags) = solver.incident_spectrum(natural("index", index)?)?;
        deliver(cast_slice(&field), out, 6)?;
        offer(out_flags, bits(flags));
        Ok(())
    })
}

/// The transform of J in C s/m^2, as complex [W][V][U][3].
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_solver_get_current_spectrum(
    solver: *const motjvie_solver,
    index: i32,
    out: *mut f64,
    len: usize,
    out_flags: *mut i32,
) -> motjvie_status {
    read_together(solver, |solver| {
        let needed = 6 * solver.shape().iter().product::<usize>();
        require!(len == needed, "out has the length {len}, but {needed} values are needed: 3 complex ones per voxel");
        offer(
            out_flags,
            bits(
                solver.current_spectrum(
                    natural("index", index)?,
                    bytemuck::cast_slice_mut(array_mut("out", out, len)?),
                )?,
            ),
        );
        Ok(())
    })
}

/// F in V s towards each of `directions[n][3]`, as complex [n][3], where the scattered field's transform is F
/// exp(ikr)/r far from the origin.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_solver_get_far_field(
    solver: *const motjvie_solver,
    index: i32,
    directions: *const f64,
    directions_len: usize,
    out: *mut f64,
    len: usize,
    out_flags: *mut i32,
) -> motjvie_status {
    read_together(solver, |solver| {
        let (fields, flags) =
            solver.far_field(natural("index", index)?, vectors("directions", directions, directions_len)?)?;
        deliver(cast_slice(fields.as_flattened()), out, len)?;
        offer(out_flags, bits(flags));
        Ok(())
    })
}

/// The bistatic radar cross section in m^2 towards each of `directions[n][3]`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_solver_get_radar_cross_section(
    solver: *const motjvie_solver,
    index: i32,
    directions: *const f64,
    directions_len: usize,
    out: *mut f64,
    len: usize,
    out_flags: *mut i32,
) -> motjvie_status {
    read_together(solver, |solver| {
        let (areas, flags) =
            solver.radar_cross_section(natural("index", index)?, vectors("directions", directions, directions_len)?)?;
        deliver(&areas, out, len)?;
        offer(out_flags, bits(flags));
        Ok(())
    })
}

/// Cross sections in m^2, for a body lit by Gaussian plane waves of one direction. Any result may be declined with
/// NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_solver_get_cross_sections(
    solver: *const motjvie_solver,
    index: i32,
    out_extinction: *mut f64,
    out_scattering: *mut f64,
    out_absorption: *mut f64,
    out_flags: *mut i32,
) -> motjvie_status {
    read_together(solver, |solver| {
        let (areas, flags) = solver.cross_sections(natural("index", index)?)?;
        offer(out_extinction, areas.extinction);
        offer(out_scattering, areas.scattering);
        offer(out_absorption, areas.absorption);
        offer(out_flags, bits(flags));
        Ok(())
    })
}
