//! Warnings about a scenario that will run, but not give the answer that its user expects.

use std::collections::{BTreeMap, BTreeSet};

use crate::C0;
use crate::body::Body;
use crate::excitation::as_plane_wave;
use crate::grid::{axes, flat_index, points};
use crate::scenario::{Scenario, Scheme, Shape, Solid};
use crate::warning::{Warning, WarningKind, warning};

/// Whether a warning still holds after a reset, whatever the new excitations are.
pub(super) fn outlasts_a_run(kind: WarningKind) -> bool {
    use WarningKind::*;
    matches!(
        kind,
        UnstableFilter | ShapeCutOff | ThinFeature | ShiftedResonances | SlowerPlan | ProbeNearSurface | RoughInterface
    )
}

/// At most one warning of each kind, for the first shape that draws it, since a scene can have thousands.
pub(super) fn on_shapes(scenario: &Scenario) -> impl Iterator<Item = Warning> {
    let grid = &scenario.grid;
    let solids = || {
        scenario
            .solids
            .iter()
            .enumerate()
            .map(|(number, (solid, material))| (number + 1, solid, scenario.responding(*material)))
    };
    let cut: Vec<_> = solids()
        .filter(|(_, _, matter)| *matter != 0)
        .map(|(number, solid, _)| (number, solid.overhang(grid)))
        .filter(|(_, beyond)| *beyond > 1e-3)
        .collect();
    let thin: Vec<_> = solids()
        .filter_map(|(number, solid, _)| Some((number, solid.thickness()? / grid.shortest_side())))
        .filter(|(_, voxels)| *voxels < 2.0 - 1e-6)
        .collect();
    let others = |count: usize| if count > 1 { format!(" (and so are {} more)", count - 1) } else { String::new() };
    let cut = cut.first().map(|(number, beyond)| {
        warning!(
            ShapeCutOff,
            "shape {number} (counted from 1) is cut off by the grid{}: it reaches {beyond:.2} voxels beyond; enlarge \
             the grid or move its origin",
            others(cut.len())
        )
    });
    let thin = thin.first().map(|(number, voxels)| {
        warning!(
            ThinFeature,
            "shape {number} (counted from 1) is thinner than two voxels{}: at {voxels:.2}, its response may be far \
             off; use voxels of half its thickness",
            others(thin.len())
        )
    });
    cut.into_iter().chain(thin)
}

pub(super) fn on_body(scenario: &Scenario, body: &Body) -> impl Iterator<Item = Warning> {
    let has_thin_shape = on_shapes(scenario).any(|warning| warning.kind == WarningKind::ThinFeature);
    let thin = if has_thin_shape { None } else { thin_voxels(scenario, body) };
    thin.into_iter()
        .chain(shifted_resonances(scenario, body))
        .chain(metal(scenario, body))
        .chain(curved_interface(scenario, body))
}

/// Finds matter that neither lies in a block of 2 × 2 × 2 voxels of itself, nor touches one.
fn thin_voxels(scenario: &Scenario, body: &Body) -> Option<Warning> {
    let shape = body.region.grid.shape;
    let matter: Vec<i32> = body.voxels.iter().map(|voxel| if voxel.fill >= 0.5 { voxel.matter } else { 0 }).collect();
    let is_block = |corner: [usize; 3], kind: i32| {
        (0..3).all(|a| corner[a] < shape[a] - 1)
            && points([2; 3]).all(|step| matter[flat_index(shape, axes(|a| corner[a] + step[a]))] == kind)
    };
    let near_block = |voxel: [usize; 3], kind: i32| {
        is_block(voxel, kind)
            || points([4; 3]).any(|step| is_block(axes(|a| (voxel[a] + step[a]).wrapping_sub(2)), kind))
    };
    let mut thin = points(shape).zip(&matter).filter(|(voxel, kind)| **kind != 0 && !near_block(*voxel, **kind));
    let (voxel, kind) = thin.next()?;
    Some(warning!(
        ThinFeature,
        "{} voxels lie in features thinner than two voxels, the first of {} at {:?} (counted from 0); their response \
         may be far off, so use smaller voxels",
        1 + thin.count(),
        scenario.material_name(*kind),
        body.region.in_whole(voxel)
    ))
}

/// A piecewise-constant current cannot circulate without leaving charge, which raises a resonance's squared frequency
/// by about `0.37 χ N^−1.45`. That fits spheres of N = 8 to 105 voxels across.
fn shifted_resonances(scenario: &Scenario, body: &Body) -> Option<Warning> {
    let grid = &body.region.grid;
    let across = (0..3).map(|a| grid.shape[a] as f64 * grid.voxel[a]).fold(f64::MAX, f64::min) / grid.longest_side();
    let top = highest_frequency(scenario);
    let contrast = densest(scenario, body, top.unwrap_or(0.0))
        .into_values()
        .map(|permittivity| permittivity.re / scenario.background - 1.0)
        .fold(0.0, f64::max);
    let shift = (1.0 + 0.37 * contrast * across.max(1.0).powf(-1.45)).sqrt() - 1.0;
    (scenario.scheme == Scheme::Galerkin && shift > 0.02).then(|| {
        warning!(
            ShiftedResonances,
            "at a contrast of {:.3} and {across:.0} voxels across, the galerkin scheme puts resonances about {:.0} % \
             too high; use the staggered scheme, or {:.0} voxels across for 2 %",
            contrast + 1.0,
            100.0 * shift,
            (0.37 * contrast / 0.0404).powf(1.0 / 1.45).ceil()
        )
    })
}

/// Cut edges and corners of a metal have plasmons of their own, unless its losses smear them out.
fn metal(scenario: &Scenario, body: &Body) -> Option<Warning> {
    let top = highest_frequency(scenario).unwrap_or(0.1 / scenario.time_step());
    let (matter, frequency, permittivity) = densest(scenario, body, 0.0).into_keys().find_map(|matter| {
        let material = scenario.material(matter)?;
        let samples = (1..=400).rev().map(|i| top * f64::from(i) / 400.0).map(|at| (matter, at, material.at(at)));
        samples.into_iter().find(|(_, _, permittivity)| -permittivity.re > 2.0 * permittivity.im)
    })?;
    Some(warning!(
        RoughInterface,
        "{} is a metal at {frequency:.3e} Hz, with a permittivity of {:.3}; the grid adds false surface plasmons \
         there, which can move cross sections by 5 to 40 % away from the main peak; compare two voxel sizes",
        scenario.material_name(matter),
        permittivity.re
    ))
}

/// The surface term acts on the body's outer surface only, so the error at inner ones is of first order.
fn curved_interface(scenario: &Scenario, body: &Body) -> Option<Warning> {
    let is_curved = |solid: &Solid| !matches!(solid, Solid::Shape(Shape::Box { .. }));
    let curved: BTreeSet<i32> =
        scenario.solids.iter().filter(|(solid, _)| is_curved(solid)).map(|(_, material)| *material).collect();
    let matters = densest(scenario, body, highest_frequency(scenario).unwrap_or(0.0));
    if scenario.scheme != Scheme::Staggered || curved.is_empty() || matters.len() < 2 {
        return None;
    }
    let shape = body.region.grid.shape;
    let pairs = points(shape).flat_map(|voxel| {
        let axes_within = (0..3).filter(move |axis| voxel[*axis] + 1 < shape[*axis]);
        axes_within.map(move |axis| [voxel, axes(|a| voxel[a] + usize::from(a == axis))].map(|v| body.voxel(v).matter))
    });
    let pairs = pairs.filter(|[a, b]| a != b && *a != 0 && *b != 0 && (curved.contains(a) || curved.contains(b)));
    let ratio = |[a, b]: [i32; 2]| (matters[&a].norm() / matters[&b].norm()).ln().abs().exp();
    let (ratio, [a, b]) = pairs.map(|pair| (ratio(pair), pair)).find(|(ratio, _)| *ratio >= 10.0)?;
    Some(warning!(
        RoughInterface,
        "{} meets {} at a curved face, and their permittivities differ {ratio:.0}-fold; a dense core 11 voxels across \
         can respond 6 % too strongly, and that only halves with the voxels' size; compare two sizes",
        scenario.material_name(a),
        scenario.material_name(b)
    ))
}

/// The highest frequency that the user asked for, or else where the known pulses fall to a tenth.
fn highest_frequency(scenario: &Scenario) -> Option<f64> {
    let pulses =
        scenario.excitations.iter().filter_map(|excitation| Some(as_plane_wave(&**excitation)?.highest_frequency(0.1)));
    scenario.frequencies.iter().copied().reduce(f64::max).or_else(|| pulses.reduce(f64::max))
}

/// Each matter in the body, with its permittivity at a frequency; for the array, its largest.
fn densest(scenario: &Scenario, body: &Body, frequency: f64) -> BTreeMap<i32, crate::Complex64> {
    let mut largest = BTreeMap::new();
    for run in body.voxels.chunk_by(|a, b| a.matter == b.matter).filter(|run| run[0].matter != 0) {
        let entry = largest.entry(run[0].matter).or_insert(0.0);
        *entry = run.iter().map(|voxel| voxel.instant).fold(*entry, f64::max);
    }
    let permittivity = |matter: i32, instant: f64| match scenario.material(matter) {
        Some(material) if frequency > 0.0 => material.at(frequency),
        _ => ((1.0 + instant) * scenario.background).into(),
    };
    largest.into_iter().map(|(matter, instant)| (matter, permittivity(matter, instant))).collect()
}

pub(super) fn on_excitations(scenario: &Scenario, body: &Body) -> Vec<Warning> {
    let (grid, step) = (&body.region.grid, scenario.time_step());
    let mut warnings = Vec::new();
    for (number, wave) in (1..)
        .zip(&scenario.excitations)
        .filter_map(|(number, excitation)| Some((number, as_plane_wave(&**excitation)?)))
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
    if let Some(frequency) = highest_frequency(scenario) {
        // In a conductor or a metal, the length that counts is 2π skin depths.
        let voxels =
            |permittivity: crate::Complex64| C0 / (frequency * permittivity.norm().sqrt() * grid.longest_side());
        let coarse = densest(scenario, body, frequency)
            .into_iter()
            .map(|(matter, permittivity)| (matter, voxels(permittivity)))
            .filter(|(_, voxels)| *voxels < 8.0);
        warnings.extend(coarse.take(8).map(|(matter, voxels)| {
            warning!(
                CoarseGrid,
                "{} has {voxels:.1} voxels per wavelength at {frequency:.3e} Hz, so results above {:.3e} Hz are \
                 unreliable; use voxels of {:.3e} m for 8 per wavelength",
                scenario.material_name(matter),
                frequency * voxels / 8.0,
                grid.longest_side() * voxels / 8.0
            )
        }));
    }
    warnings
}
