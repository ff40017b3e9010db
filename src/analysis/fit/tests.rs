use super::*;
use crate::analysis::windowed_spectrum;

const STEP: f64 = 2e-12;
const ALL: f64 = f64::INFINITY;

/// A synthetic record. Frequencies are in cycles per sample.
struct Ringing {
    channels: usize,
    modes: Vec<(Complex64, Vec<Complex64>)>,
    series: Vec<f64>,
}

impl Ringing {
    /// `modes` holds frequency and Q.
    fn new(modes: &[(f64, f64)], samples: usize, channels: usize, noise: f64, seed: u64) -> Self {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut amplitude = || Complex64::from_polar(0.2 + rng.f64(), TAU * rng.f64());
        let modes: Vec<(Complex64, Vec<Complex64>)> = modes
            .iter()
            .map(|&(f, q)| (TAU * f * Complex64::new(-0.5 / q, -1.0), (0..channels).map(|_| amplitude()).collect()))
            .collect();
        let mut series: Vec<f64> = (0..samples * channels).map(|_| noise * 12f64.sqrt() * (rng.f64() - 0.5)).collect();
        for (n, sample) in series.chunks_mut(channels).enumerate() {
            for (exponent, amplitudes) in &modes {
                let wave = (exponent * n as f64).exp();
                sample.iter_mut().zip(amplitudes).for_each(|(value, amplitude)| *value += (amplitude * wave).re);
            }
        }
        Self { channels, modes, series }
    }

    fn add(&mut self, extra: impl Fn(f64) -> f64) {
        self.series.iter_mut().enumerate().for_each(|(index, value)| *value += extra((index / self.channels) as f64));
    }

    fn fit(&self, top: f64) -> ResonanceFit {
        fit_resonances(&self.series, self.channels, STEP, [0.0, top / STEP]).unwrap()
    }

    /// The relative error of a resonance, and the amplitudes of the true mode nearest to it.
    fn compare(&self, found: &Resonance) -> (f64, &[Complex64]) {
        let exponent = TAU * found.frequency * STEP * Complex64::new(-0.5 / found.q, -1.0);
        let errors = self.modes.iter().map(|mode| ((exponent / mode.0 - 1.0).norm(), &mode.1[..]));
        errors.min_by(|a, b| a.0.total_cmp(&b.0)).unwrap()
    }

    /// Exactly the modes below `top` are found, within the tolerance and within their own error estimates.
    #[track_caller]
    fn check(&self, top: f64, tolerance: f64) -> ResonanceFit {
        let fit = self.fit(top);
        let expected = self.modes.iter().filter(|mode| -mode.0.im < TAU * top).count();
        assert_eq!(fit.resonances.len(), expected, "{}", fit.note);
        for found in &fit.resonances {
            let (error, amplitudes) = self.compare(found);
            assert!(error < tolerance && error < found.relative_error, "{error:e} for {found:?}");
            assert!(found.amplitudes.iter().zip(amplitudes).all(|(a, b)| (a - b).norm() < 1e3 * tolerance));
        }
        fit
    }
}

#[test]
fn low_and_high_q_share_a_series() {
    for (samples, period, top) in
        [(300, 50.0, ALL), (2000, 200.0, 0.01), (2000, 200.0, ALL), (100_000, 50.0, 0.04), (100_000, 1e3, ALL)]
    {
        let modes = [(1.0 / period, 1e4), (1.3 / period, 10.0), (1.7 / period, 300.0)];
        let fit = Ringing::new(&modes, samples, 1, 1e-9, 1).check(top, 1e-8);
        assert!(fit.note.is_empty() && fit.residual < 1e-8, "{fit:?}");
    }
}

#[test]
fn twenty_periods_give_a_very_high_q() {
    let fit = Ringing::new(&[(0.007, 5e3), (0.01, 1.7e5), (0.0101, 1e5)], 2000, 6, 1e-9, 2).check(0.02, 1e-9);
    assert!((fit.resonances[1].q / 1.7e5 - 1.0).abs() < 1e-4);
}

#[test]
fn three_periods_resolve_a_close_pair_among_artefacts() {
    for top in [0.004, ALL] {
        let mut ringing = Ringing::new(&[(0.001, 170.0), (0.00143, 490.0), (0.001444, 1e3)], 3000, 6, 1e-9, 3);
        ringing.add(|n| 0.3 + 0.1 * (-n / 900.0).exp() + 1e-4 * (PI * n).cos() * (-n * 1e-7).exp());
        assert_eq!(ringing.check(top, 1e-6).note, "");
    }
}

#[test]
fn forty_modes_are_found_among_more() {
    let modes: Vec<_> = (0..120).map(|k| (0.005 + 2.5e-4 * f64::from(k), 30.0 * f64::from(1 + k * k % 37))).collect();
    for (samples, channels) in [(20_000, 1), (8000, 30)] {
        Ringing::new(&modes, samples, channels, 1e-9, 4).check(0.0149, 1e-6);
    }
}

#[test]
fn silent_channels_do_no_harm() {
    let mut ringing = Ringing::new(&[(0.01, 50.0), (0.014, 900.0)], 1000, 1, 1e-9, 5);
    let mut rng = fastrand::Rng::with_seed(5);
    ringing.series = ringing.series.iter().flat_map(|&value| [value, 0.0, 1e-17 * rng.f64()]).collect();
    ringing.channels = 3;
    ringing.check(0.03, 1e-9);
}

#[test]
fn noise_gives_honest_errors_and_no_false_poles() {
    for seed in 0..12 {
        let modes = [(0.005, 10.0), (0.008, 200.0), (0.011, 1e3), (0.03, 50.0)];
        let top = if seed % 3 == 0 { ALL } else { 0.015 };
        Ringing::new(&modes, 2000, if seed % 2 == 0 { 1 } else { 6 }, 1e-3, seed).check(top, 3e-4);
    }
}

#[test]
fn model_completes_a_spectrum() {
    // The last mode lies where decimation folds it.
    let mut whole = Ringing::new(&[(0.01, 40.0), (0.017, 100.0), (0.07, 300.0)], 60_000, 2, 0.0, 6);
    whole.add(|n| 0.2 * (-n / 1500.0).exp());
    let cut = &whole.series[..2 * 2500];
    let fit = fit_resonances(cut, 2, STEP, [0.015 / STEP, 0.02 / STEP]).unwrap();
    assert_eq!(fit.resonances.len(), 1);
    for frequency in [0.0, 0.01 / STEP, 0.0171 / STEP] {
        let spectrum = |series| windowed_spectrum(series, 2, STEP, 0.0, &[frequency]).unwrap()[1];
        let completed = spectrum(cut) + fit.transform_from(1, 2500.0 * STEP, frequency).unwrap();
        assert!((completed / spectrum(&whole.series) - 1.0).norm() < 1e-9);
        assert!((fit.transform_from(1, 0.0, frequency).unwrap() / completed - 1.0).norm() < 1e-9);
    }
}

#[test]
fn empty_and_doubtful_results_are_explained() {
    for (ringing, reason) in [
        (Ringing::new(&[], 500, 2, 0.0, 7), "all zero"),
        (Ringing::new(&[(0.01, 50.0)], 5, 1, 0.0, 7), "too short"),
        (Ringing::new(&[(0.001, 50.0)], 200, 1, 0.0, 7), "too short"),
        (Ringing::new(&[(0.03, 50.0)], 1000, 1, 1e-9, 7), "no decaying oscillation"),
        (Ringing::new(&[], 3000, 6, 1.0, 7), "only noise"),
        (Ringing::new(&[(0.01, -500.0)], 1000, 1, 1e-9, 7), "growing"),
    ] {
        let fit = ringing.fit(0.02);
        assert!(fit.resonances.is_empty() && fit.note.contains(reason), "{reason}: {fit:?}");
    }
}

#[test]
fn degenerate_records_give_no_resonance() {
    let shapes: [fn(f64) -> f64; 6] = [
        |_| 1e300,
        |n| n * 1e-300,
        |n| f64::from(n == 0.0),
        |n| f64::from(n == 11.0),
        |n| (PI * n).cos(),
        |n| (-n).exp(),
    ];
    for (index, shape) in shapes.into_iter().enumerate() {
        for (samples, top) in [(12, ALL), (100, ALL), (700, 0.01), (700, ALL)] {
            let mut ringing = Ringing::new(&[], samples, 1, 0.0, 0);
            ringing.add(shape);
            let fit = ringing.fit(top);
            assert!(fit.resonances.is_empty() && !fit.note.is_empty(), "{index} {samples} {top} {:?}", fit.resonances);
        }
    }
}

#[test]
fn bad_input_is_named() {
    let fit = fit_resonances(&[1.0; 20], 1, 1.0, [0.0, ALL]).unwrap();
    for (error, name) in [
        (fit_resonances(&[], 1, 1.0, [0.0, 1.0]).err(), "series"),
        (fit_resonances(&vec![0.0; 20_000], 20_000, 1.0, [0.0, 1.0]).err(), "channels"),
        (fit_resonances(&[1.0], 1, 1.0, [0.0, f64::NAN]).err(), "band"),
        (fit_resonances(&[1.0], 1, 1.0, [0.6, 0.7]).err(), "Nyquist"),
        (fit.transform_from(1, 0.0, 0.1).err(), "channel"),
        (fit.transform_from(0, -1.0, 0.1).err(), "start"),
        (fit.transform_from(0, 0.0, f64::NAN).err(), "frequency"),
    ] {
        assert!(error.unwrap().to_string().contains(name), "{name}");
    }
}
