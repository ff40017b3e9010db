//! Resonance fits, spectra of any series, and the Mie series.

use std::ffi::c_char;

use bytemuck::cast_slice;

use super::boundary::*;
use super::constants::*;
use crate::analysis::{MieMode, MieSphere, ResonanceFit, fit_resonances, mie_pole, windowed_spectrum};
use crate::{Complex64, Result};

/// The damped oscillations in a time series.
pub struct motjvie_fit;

impl Handle for motjvie_fit {
    type Value = ResonanceFit;
    const NAME: &str = "fit";
}

unsafe fn sphere(permittivity: *const f64, ka: f64) -> Result<MieSphere> {
    let parts = array("permittivity", permittivity, 2)?;
    MieSphere::new(Complex64::new(parts[0], parts[1]), ka)
}

/// Fits the free ringing `series[samples][channels]`, whose channels share their poles, between two frequencies.
/// `highest` may be infinite.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_fit_create(
    series: *const f64,
    series_len: usize,
    channels: i32,
    time_step: f64,
    lowest: f64,
    highest: f64,
    out: *mut *mut motjvie_fit,
) -> motjvie_status {
    create(out, || {
        fit_resonances(
            array("series", series, series_len)?,
            natural("channels", channels)?,
            time_step,
            [lowest, highest],
        )
    })
}

/// NULL is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_fit_destroy(fit: *mut motjvie_fit) {
    destroy(fit)
}

/// The number of resonances.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_fit_get_count(fit: *const motjvie_fit, out: *mut i32) -> motjvie_status {
    get(fit, out, |fit| fit.resonances.len() as i32)
}

/// One resonance, from 0 and by rising frequency: in Hz, its Q, its amplitude over all channels at the first fitted
/// sample, and the estimated relative error of its complex frequency. Any result may be declined with NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_fit_get_resonance(
    fit: *const motjvie_fit,
    index: i32,
    out_frequency: *mut f64,
    out_q: *mut f64,
    out_amplitude: *mut f64,
    out_error: *mut f64,
) -> motjvie_status {
    read(fit, |fit| {
        let resonance = member("index", index, &fit.resonances)?;
        offer(out_frequency, resonance.frequency);
        offer(out_q, resonance.q);
        offer(out_amplitude, resonance.amplitude);
        offer(out_error, resonance.relative_error);
        Ok(())
    })
}

/// The `MOTJVIE_FLAG_` bits of one resonance. A fit of a plain series has none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_fit_get_flags(fit: *const motjvie_fit, index: i32, out: *mut i32) -> motjvie_status {
    read(fit, |fit| {
        *output("out", out)? = member("index", index, &fit.resonances)?.flags.bits();
        Ok(())
    })
}

/// A resonance's amplitudes a as complex [channels], where x(t) = Re(a exp(-i omega t)) and t counts from the fit's start.
/// A solver's traces have 3 channels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_fit_get_amplitudes(
    fit: *const motjvie_fit,
    index: i32,
    out: *mut f64,
    len: usize,
) -> motjvie_status {
    read(fit, |fit| {
        let resonance = member("index", index, &fit.resonances)?;
        deliver(cast_slice(&resonance.amplitudes), out, len)
    })
}

/// The time of the first fitted sample, in seconds: on the solver's clock, or 0 for a series.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_fit_get_start(fit: *const motjvie_fit, out: *mut f64) -> motjvie_status {
    get(fit, out, |fit| fit.start)
}

/// The relative misfit of the model; 1 if nothing was fitted.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_fit_get_residual(fit: *const motjvie_fit, out: *mut f64) -> motjvie_status {
    get(fit, out, |fit| fit.residual)
}

/// Why the fit is empty or doubtful, or an empty text.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_fit_get_note(
    fit: *const motjvie_fit,
    out: *mut c_char,
    len: usize,
    out_needed: *mut usize,
) -> motjvie_status {
    read(fit, |fit| deliver_text(&fit.note, out, len, out_needed))
}

/// The model's Fourier sum in one channel, as one complex value, over the samples from `start` seconds after the
/// first one to infinity. It completes the spectrum of a series that was cut short.
/// cbindgen:ptrs-as-arrays=[[out;2]]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_fit_get_transform(
    fit: *const motjvie_fit,
    channel: i32,
    start: f64,
    frequency: f64,
    out: *mut f64,
) -> motjvie_status {
    read(fit, |fit| deliver(cast_slice(&[fit.transform_from(natural("channel", channel)?, start, frequency)?]), out, 2))
}

/// The Fourier transform of `series[samples][channels]` as complex [count][channels], with the first sample at t = 0
/// and a cosine window over the last share `taper` of the samples.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_windowed_spectrum(
    series: *const f64,
    series_len: usize,
    channels: i32,
    time_step: f64,
    taper: f64,
    frequencies: *const f64,
    count: usize,
    out: *mut f64,
    len: usize,
) -> motjvie_status {
    guard(|| {
        deliver(
            cast_slice(&windowed_spectrum(
                array("series", series, series_len)?,
                natural("channels", channels)?,
                time_step,
                taper,
                array("frequencies", frequencies, count)?,
            )?),
            out,
            len,
        )
    })
}

/// A sphere's cross sections over pi a^2, by the Mie series. `permittivity` is complex, and relative to the
/// background; `ka` is the background's wavenumber times the radius. Any result may be declined with NULL.
/// cbindgen:ptrs-as-arrays=[[permittivity;2]]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_mie_efficiencies(
    permittivity: *const f64,
    ka: f64,
    out_extinction: *mut f64,
    out_scattering: *mut f64,
    out_absorption: *mut f64,
    out_backscatter: *mut f64,
) -> motjvie_status {
    guard(|| {
        let found = sphere(permittivity, ka)?.efficiencies();
        offer(out_extinction, found.extinction);
        offer(out_scattering, found.scattering);
        offer(out_absorption, found.absorption);
        offer(out_backscatter, found.backscatter);
        Ok(())
    })
}

/// Its radar cross section over pi a^2 towards each of `directions[n][3]`, when lit by E = x exp(ikz).
/// cbindgen:ptrs-as-arrays=[[permittivity;2]]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_mie_bistatic(
    permittivity: *const f64,
    ka: f64,
    directions: *const f64,
    directions_len: usize,
    out: *mut f64,
    len: usize,
) -> motjvie_status {
    guard(|| {
        let sphere = sphere(permittivity, ka)?;
        let areas =
            vectors("directions", directions, directions_len)?.iter().map(|direction| sphere.bistatic(*direction));
        deliver(&areas.collect::<Result<Vec<_>>>()?, out, len)
    })
}

/// Its field at `points[n][3]` inside it, in radii from its centre, as complex [n][3].
/// cbindgen:ptrs-as-arrays=[[permittivity;2]]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_mie_internal_field(
    permittivity: *const f64,
    ka: f64,
    points: *const f64,
    points_len: usize,
    out: *mut f64,
    len: usize,
) -> motjvie_status {
    guard(|| {
        let sphere = sphere(permittivity, ka)?;
        let fields = vectors("points", points, points_len)?.iter().map(|point| sphere.internal_field(*point));
        deliver(cast_slice(fields.collect::<Result<Vec<_>>>()?.as_flattened()), out, len)
    })
}

/// A resonance of a lossless sphere, whose `permittivity` is relative to the background: a `MOTJVIE_MIE_MODE_` of
/// `order` 1 for a dipole, and `index` 1 for the lowest. Either result may be declined with NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_mie_pole(
    permittivity: f64,
    mode: i32,
    order: i32,
    index: i32,
    out_ka: *mut f64,
    out_q: *mut f64,
) -> motjvie_status {
    guard(|| {
        let mode = choice("mode", mode, &[MieMode::Magnetic, MieMode::Electric])?;
        let pole = mie_pole(permittivity, mode, natural("order", order)?, natural("index", index)?)?;
        offer(out_ka, pole.ka);
        offer(out_q, pole.q);
        Ok(())
    })
}
