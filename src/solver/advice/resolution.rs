//! Pulses and frequencies that the grid or the step cannot follow.

use super::densest;
use crate::C0;
use crate::body::Body;
use crate::scenario::Scenario;
use crate::warning::{Warning, warning};

pub(super) fn on_pulses(scenario: &Scenario, body: &Body) -> Vec<Warning> {
    let (grid, step) = (&body.region.grid, scenario.time_step());
    let mut warnings = Vec::new();
    for (number, wave) in
        (1..).zip(&scenario.excitations).filter_map(|(number, excitation)| Some((number, excitation.plane_wave()?)))
    {
        let start = wave.interval(grid, scenario.wave_speed(), 1e-5)[0];
        if start < 0.0 {
            warnings.push(warning!(
                PulseUnderWay,
                "pulse {number} is already under way at t = 0: it reached 1e-5 of its peak on the body {:.3e} s \
                 earlier, and the abrupt start excites spurious ringing; raise its delay to {:.3e} s or more",
                -start,
                wave.delay - 1.01 * start
            ));
        }
        let steps = 1.0 / (wave.highest_frequency(0.1) * step);
        if steps < 6.0 {
            warnings.push(warning!(
                PulseTooShort,
                "pulse {number} is too short for the time step: its spectrum is still at a tenth where a period has \
                 {steps:.1} steps; widen it, lower its carrier, or shorten the step to {:.3e} s",
                step * steps / 6.0
            ));
        }
    }
    warnings
}

/// For the frequencies at which results are wanted.
pub(crate) fn on_frequencies(scenario: &Scenario, body: &Body, frequencies: &[f64]) -> Vec<Warning> {
    let (top, step) = (frequencies.iter().copied().fold(0.0, f64::max), scenario.time_step());
    let long_step = (top * step > 0.1).then(|| {
        warning!(
            LongStep,
            "a period at {top:.3e} Hz has {:.1} steps, so results there are off by several per cent or more; use a \
             step of {:.3e} s for 20, or half that for full accuracy",
            1.0 / (top * step),
            0.05 / top
        )
    });
    coarse_grid(scenario, body, frequencies).into_iter().chain(long_step).collect()
}

pub(super) fn coarse_grid(scenario: &Scenario, body: &Body, frequencies: &[f64]) -> Vec<Warning> {
    let side = body.region.grid.longest_side();
    let coarse = densest(scenario, body, 0.0).into_iter().filter_map(|(matter, instant)| {
        let voxels = frequencies.iter().filter(|frequency| **frequency > 0.0).map(|frequency| {
            // In a conductor or a metal, the length that counts is 2π skin depths.
            let permittivity = scenario.material(matter).map_or(instant, |material| material.at(*frequency));
            (C0 / (frequency * permittivity.norm().sqrt() * side), frequency)
        });
        let (voxels, frequency) = voxels.min_by(|a, b| a.0.total_cmp(&b.0)).filter(|(voxels, _)| *voxels < 8.0)?;
        Some(warning!(
            CoarseGrid,
            "{} has {voxels:.1} voxels per wavelength at {frequency:.3e} Hz, so results above about {:.3e} Hz are \
             unreliable; use voxels of {:.3e} m for 8 per wavelength",
            scenario.material_name(matter),
            frequency * voxels / 8.0,
            side * voxels / 8.0
        ))
    });
    coarse.take(8).collect()
}
