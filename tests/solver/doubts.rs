//! Results that would be wrong are right, or else flagged and warned of.

use std::f64::consts::{PI, TAU};

use motjvie::analysis::{MieMode, MieSphere, mie_pole};
use motjvie::{C0, Excitation, Fir, GaussianPlaneWave, Pole, Response, Scenario, Solver, Tail, Trace, WarningKind};

use crate::common::*;

fn messages(solver: &Solver, kind: WarningKind) -> Vec<String> {
    solver.warnings().into_iter().filter(|warning| warning.kind == kind).map(|warning| warning.message).collect()
}

/// A sphere of permittivity 4 with a line at 300 MHz.
fn with_line(across: usize, strength: f64, damping: f64) -> Scenario {
    let mut scenario = sphere(across, 4.0, 0.0);
    scenario.add_pole(1, Pole::Lorentz { strength, frequency: 3e8, damping }).unwrap();
    scenario.add_excitation(pulse(3.0, 3.0));
    scenario
}

#[test]
fn every_doubt_has_its_own_warning_and_flag_and_none_piles_up() {
    let mut scenario = sphere(4, 4.0, 0.0);
    scenario.set_filter(Fir::named("fir2", 0.1).unwrap());
    scenario.add_excitation(pulse(3.0, 3.5));
    scenario.set_frequencies(&[frequency(1.5), frequency(0.2), frequency(0.25)]).unwrap();
    let mut solver = Solver::new(&scenario).unwrap();
    assert!(solver.run_until_decayed(1e-6, 9000).unwrap());
    let read = || [0, 1, 2].map(|index| solver.cross_sections(index).unwrap().1);
    let (flags, first) = (read(), solver.warnings());
    assert!(flags[0].weak_pulse && flags[0].coarse_grid && flags[0].long_step, "{}", flags[0]);
    assert_eq!([flags[1].to_string(), flags[2].to_string()], ["unbalanced"; 2]);
    for words in ["no energy", "scattering plus absorption"] {
        assert_eq!(first.iter().filter(|warning| warning.message.contains(words)).count(), 1, "{first:?}");
    }
    assert_eq!((read(), solver.warnings()), (flags, first));

    scenario.add_excitation(pulse(3.0, 1.0));
    assert!(marched(&scenario, 200).cross_sections(1).unwrap().1.doubtful_setup);
}

#[test]
fn a_weak_line_that_outlasts_the_run_is_flagged() {
    let mut scenario = with_line(8, 1e-5, 3e4);
    scenario.set_frequencies(&[3e8, 2.5e8]).unwrap();
    scenario.add_probe([0.0; 3]).unwrap();
    let mut solver = Solver::new(&scenario).unwrap();
    assert!(solver.run_until_decayed(1e-5, 9000).unwrap());
    let flags = [0, 1].map(|index| solver.cross_sections(index).unwrap().1.to_string());
    assert_eq!(flags, ["stopped_early unbalanced", ""]);
    assert!(messages(&solver, WarningKind::DoubtfulSpectrum)[0].contains("narrow line"));
    let responses = solver.response(0, &[3e8, 2.5e8], Tail::Taper(0.2)).unwrap();
    assert!(responses[0].flags.stopped_early && !responses[1].flags.any(), "{responses:?}");
}

#[test]
fn a_narrow_line_keeps_its_place() {
    let mut scenario = with_line(8, 1e-3, 1.5e6);
    scenario.set_tolerance(1e-7).unwrap();
    let sizes = [299.25e6, 300e6, 300.75e6].map(|frequency| 0.1 * TAU * frequency / C0);
    for (ka, [extinction, ..]) in sizes.into_iter().zip(efficiencies(&mut scenario, &sizes, 1e-6).1) {
        let permittivity = scenario.material_permittivity(1, frequency(ka)).unwrap()[0];
        assert_within(extinction, MieSphere::new(permittivity, ka).unwrap().efficiencies().extinction, 0.03);
    }
}

#[test]
fn a_pole_that_needs_shorter_steps_than_the_wave_is_flagged() {
    // Just below a line of 9 steps to a period, which is not put back in its place.
    let (mut scenario, line) = (sphere(8, 2.0, 0.0), C0 / (9.0 * 0.05));
    scenario.set_time_step(0.05 / C0).unwrap();
    scenario.add_pole(1, Pole::Lorentz { strength: 1.0, frequency: line, damping: 0.01 * line }).unwrap();
    scenario.set_frequencies(&[0.88 * line]).unwrap();
    let warnings = messages(&Solver::new(&scenario).unwrap(), WarningKind::LongStep);
    assert!(warnings.len() == 1 && warnings[0].contains("too long for the poles"), "{warnings:?}");
}

#[test]
fn a_coarse_grid_near_a_line_is_blamed_for_that_band_alone() {
    let mut scenario = with_line(8, 1.0, 3e6);
    scenario.set_frequencies(&[3e8]).unwrap();
    let message = messages(&Solver::new(&scenario).unwrap(), WarningKind::CoarseGrid).remove(0);
    let band = message.split("from about").nth(1).unwrap().split(' ').filter_map(|word| word.parse::<f64>().ok());
    let voxels = |at: f64| C0 / (at * 0.025 * scenario.material_permittivity(1, at).unwrap()[0].norm().sqrt());
    let ends: Vec<f64> = band.take(2).collect();
    assert!(ends[0] < 3e8 && ends[1] > 3e8, "{message}");
    ends.into_iter().for_each(|end| assert_within(voxels(end), 8.0, 0.08));
}

/// The field of a uniform magnetic pulse along y, cut off near the centre: `E ∝ (z, 0, −x)`.
struct Eddy;

impl Excitation for Eddy {
    fn field(&self, time: f64, _: f64, points: &[[f64; 3]], out: &mut [[f64; 3]]) -> motjvie::Result<()> {
        let pulse = (-(time * C0 - 5.0).powi(2)).exp();
        for ([x, _, z], out) in points.iter().zip(out) {
            *out = [*z, 0.0, -x].map(|part| if x.hypot(*z) > 0.03 { pulse * part } else { 0.0 });
        }
        Ok(())
    }
}

fn first_magnetic_pole() -> f64 {
    frequency(mie_pole(100.0, MieMode::Magnetic, 1, 1).unwrap().ka)
}

#[test]
fn a_source_with_no_field_at_the_centre_still_gives_fits_and_spectra() {
    let wave = |sign: f64| GaussianPlaneWave::new([0.0, 0.0, sign], [sign, 0.0, 0.0], 1.0, 4.0 / C0, 5.0 / C0).unwrap();
    let sources: [Vec<Box<dyn Excitation>>; 2] =
        [vec![Box::new(Eddy)], vec![Box::new(wave(1.0)), Box::new(wave(-1.0))]];
    let folder = tempfile::tempdir().unwrap();
    for (sources, expected) in sources.into_iter().zip([0.5, 0.25]) {
        let mut scenario = sphere(8, 100.0, 0.0);
        scenario.set_time_step(0.05 / C0).unwrap();
        scenario.set_record_moments(true);
        scenario.add_probe([0.0, 0.0, 0.05]).unwrap();
        sources.into_iter().for_each(|source| scenario.add_excitation(source));
        marched(&scenario, 90).save_checkpoint(folder.path().join("state")).unwrap();
        let mut solver = Solver::new(&scenario).unwrap();
        solver.load_checkpoint(folder.path().join("state")).unwrap();
        solver.step(600).unwrap();
        let fit = solver.fit_resonances(Trace::MagneticMoment, [0.0, f64::INFINITY]).unwrap();
        assert_within(fit.resonances[0].frequency, first_magnetic_pole(), 0.01);
        // Far below resonance, the part of the incident field that circulates is all that enters, and it grows with the
        // radius. That is all of the eddy, and half of the standing wave.
        let response = solver.response(0, &[0.1 * first_magnetic_pole()], Tail::Fit).unwrap()[0];
        assert_within(response.magnitude[0], expected, 0.2);
        assert!(!response.flags.any(), "{response:?}");
        assert!(messages(&solver, WarningKind::DoubtfulSpectrum)[0].contains("vanishes"));
    }
}

#[test]
fn a_fit_that_cannot_yet_tell_two_lines_apart_is_flagged() {
    let mut scenario = sphere(8, 100.0, 0.0);
    scenario.set_time_step(0.05 / C0).unwrap();
    scenario.add_excitation(pulse(4.0, 4.0));
    scenario.add_probe([0.025, 0.015, 0.04]).unwrap();
    let frequencies: Vec<f64> = (0..400).map(|i| 2.6e8 + 5e4 * f64::from(i)).collect();
    let mut solver = marched(&scenario, 400);
    let early = solver.response(0, &frequencies, Tail::Fit).unwrap();
    solver.step(1600).unwrap();
    let size = |response: &Response| response.magnitude.iter().map(|x| x * x).sum::<f64>().sqrt();
    let pairs = early.iter().zip(solver.response(0, &frequencies, Tail::Fit).unwrap());
    let wrong: Vec<_> = pairs.filter(|(early, late)| (size(early) / size(late) - 1.0).abs() > 0.2).collect();
    assert!(!wrong.is_empty() && wrong.iter().all(|(early, _)| early.flags.stopped_early), "{wrong:?}");
}

#[test]
fn a_loose_tolerance_adds_no_resonances() {
    let fits = |tolerance: f64| {
        let mut scenario = sphere(8, 100.0, 0.0);
        scenario.set_tolerance(tolerance).unwrap();
        scenario.add_excitation(pulse(4.0, 4.0));
        scenario.set_record_moments(true);
        scenario.add_probe([0.02, 0.03, 0.04]).unwrap();
        let solver = marched(&scenario, 1500);
        let traces = [Trace::Field(0), Trace::ElectricMoment, Trace::MagneticMoment];
        traces.map(|trace| solver.fit_resonances(trace, [0.0, frequency(0.35 * PI)]).unwrap().resonances)
    };
    for (loose, tight) in fits(1e-6).iter().zip(fits(1e-12)) {
        assert!(!loose.is_empty());
        for found in loose {
            let same = |real: &&motjvie::analysis::Resonance| (real.frequency / found.frequency - 1.0).abs() < 2e-3;
            let amplitude: f64 = tight.iter().filter(same).map(|real| real.amplitude).sum();
            assert!(amplitude > 0.5 * found.amplitude, "{found:?}");
        }
    }
}
