//! The Fourier transform of a record whose end is tapered.

use std::f64::consts::{PI, TAU};

use num_complex::Complex64;

use super::series::count_samples;
use crate::error::{Result, error, require};

/// The phasor is recomputed this often, so that rounding does not build up along the record.
const PHASOR_RUN: usize = 64;
/// The most terms summed in one call: minutes of work.
const MAX_TERMS: f64 = 1e11;

/// Returns `Δt Σ wₙ xₙ exp(+i2πf nΔt)`, with `n` counted from 0, at each of `frequencies` (in Hz).
///
/// The channel runs fastest, in `series` and in the result. The window `w` is 1, except for a half cosine that falls
/// over the last `taper` fraction of the record and reaches zero at the last sample. A `taper` of 0 gives the plain
/// sum; 0.2 is a usual choice.
///
/// # Errors
/// If the series is empty, ragged or not finite, `time_step` is not positive, `taper` is outside 0 to 1, there is no
/// frequency or one is negative or not finite, or values times frequencies exceed 10¹¹.
pub fn windowed_spectrum(
    series: &[f64],
    channels: usize,
    time_step: f64,
    taper: f64,
    frequencies: &[f64],
) -> Result<Vec<Complex64>> {
    let samples = count_samples(series, channels, time_step)?;
    require!((0.0..=1.0).contains(&taper), "taper is {taper:?}; give a fraction from 0 to 1, such as 0.2");
    require!(!frequencies.is_empty(), "frequencies is empty; give at least one, in Hz");
    for (index, &frequency) in frequencies.iter().enumerate() {
        require!(
            frequency >= 0.0 && (frequency * time_step).is_finite(),
            "frequencies[{index}] is {frequency:?}; give a finite frequency in Hz, zero or more"
        );
    }
    let count = frequencies.len();
    require!(
        series.len() as f64 * count as f64 <= MAX_TERMS,
        "{count} frequencies of a series of {} values are over {MAX_TERMS:e} terms; ask for fewer at a time",
        series.len()
    );
    let mut spectrum = Vec::new();
    spectrum
        .try_reserve_exact(count * channels)
        .map_err(|_| error!(OutOfMemory, "{count} frequencies of {channels} channels do not fit; ask for fewer"))?;
    spectrum.resize(count * channels, Complex64::ZERO);

    let fall = taper * (samples - 1) as f64;
    let weights: Vec<f64> = (0..samples)
        .rev()
        .map(|left| if (left as f64) < fall { 0.5 - 0.5 * (PI * left as f64 / fall).cos() } else { 1.0 })
        .collect();
    for (sums, frequency) in spectrum.chunks_exact_mut(channels).zip(frequencies) {
        let cycles = (frequency * time_step).fract();
        let turn = Complex64::cis(TAU * cycles);
        let mut phasor = Complex64::ZERO;
        for (n, (sample, weight)) in series.chunks_exact(channels).zip(&weights).enumerate() {
            if n.is_multiple_of(PHASOR_RUN) {
                phasor = Complex64::from_polar(time_step, TAU * (cycles * n as f64).fract());
            }
            let factor = phasor * weight;
            sums.iter_mut().zip(sample).for_each(|(sum, value)| *sum += factor * value);
            phasor *= turn;
        }
    }
    require!(spectrum.iter().all(|sum| sum.is_finite()), NonFinite: "the spectrum overflows; scale series down");
    Ok(spectrum)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn delayed_gaussian_has_its_analytic_transform() {
        let (step, width, delay) = (1e-11, 2e-10, 3e-9);
        let pulse = |n: usize| (-((n as f64 * step - delay) / width).powi(2)).exp();
        let series: Vec<f64> = (0..1000).flat_map(|n| [pulse(n), -2.0 * pulse(n)]).collect();
        let frequencies = [0.0, 4e8, 1.7e9];
        let spectrum = windowed_spectrum(&series, 2, step, 0.2, &frequencies).unwrap();
        for (found, f) in spectrum.chunks(2).zip(frequencies) {
            let exact = Complex64::from_polar(width * PI.sqrt() * (-(PI * f * width).powi(2)).exp(), TAU * f * delay);
            assert!((found[0] / exact - 1.0).norm() < 1e-13 && (found[1] / exact + 2.0).norm() < 1e-13);
        }
    }

    #[test]
    fn taper_halves_the_area_it_covers() {
        for (taper, area) in [(0.0, 101.0), (0.2, 90.5), (1.0, 50.5)] {
            assert!((windowed_spectrum(&[1.0; 101], 1, 1.0, taper, &[0.0]).unwrap()[0] - area).norm() < 1e-12);
        }
    }

    #[test]
    fn bad_input_is_named() {
        for (result, name) in [
            (windowed_spectrum(&[], 1, 1.0, 0.2, &[1.0]), "series"),
            (windowed_spectrum(&[f64::NAN], 1, 1.0, 0.2, &[1.0]), "series"),
            (windowed_spectrum(&[1.0], 0, 1.0, 0.2, &[1.0]), "channels"),
            (windowed_spectrum(&[1.0], usize::MAX, 1.0, 0.2, &[1.0]), "channels"),
            (windowed_spectrum(&[1.0], 1, -1.0, 0.2, &[1.0]), "time_step"),
            (windowed_spectrum(&[1.0], 1, 1.0, f64::NAN, &[1.0]), "taper"),
            (windowed_spectrum(&[1.0], 1, 1.0, 0.2, &[]), "frequencies"),
            (windowed_spectrum(&[1.0], 1, 1.0, 0.2, &[f64::INFINITY]), "frequencies[0]"),
        ] {
            assert!(result.unwrap_err().to_string().contains(name), "{name}");
        }
    }
}
