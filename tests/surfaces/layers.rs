//! Bodies of several materials, whose edges carry several unknowns.

use std::f64::consts::TAU;

use motjvie::{
    C0, Complex64, EPSILON0, GaussianPlaneWave, Pole, Quantity, Scenario, Shape, Solver, Trace, VoxelProperty,
    WarningKind,
};

use crate::common::coated_mie::coated_extinction;
use crate::common::{self, assert_within, current, frequency, largest, marched, misfit, pulse};
use crate::statics::*;

fn coated_ball(centre: [f64; 3], [core, inner]: [f64; 2], [coat, outer]: [f64; 2]) -> Scenario {
    filled(stage(10, 1), &[(ball(centre, outer), coat), (ball(centre, inner), core)])
}

#[test]
fn coated_spheres_match_the_closed_form() {
    let pairs = [[100.0, 2.0], [12.0, 2.1], [1000.0, 10.0], [2.0, 100.0], [1.0, 100.0]];
    for ([core, coat], centre) in pairs.into_iter().zip(shifts(6, 5)) {
        for inner in [5.6, 7.2] {
            let found = polarisability(&coated_ball(centre, [core, inner], [coat, 8.0]), X);
            assert_within(found, coated([core, inner], [coat, 8.0]), 0.005);
        }
    }
}

/// Each material is a permittivity, a conductivity, and a Debye strength whose relaxation lies in the band.
#[test]
fn lossy_and_dispersive_coats_match_mie_through_the_first_resonance() {
    let cases = [
        ([16.0, 0.0, 0.0], [2.0, 0.03, 0.0], 0.9),
        ([16.0, 0.0, 0.0], [2.0, 0.0, 6.0], 0.7),
        ([4.0, 0.02, 0.0], [16.0, 0.0, 4.0], 0.8),
    ];
    for (core, coat, share) in cases {
        let (mut scenario, sizes) = (common::stage(16), [0.4, 0.6, 0.7, 0.8, 0.9, 1.0, 1.1]);
        let relaxation_time = 1.0 / (TAU * frequency(0.8));
        for ([permittivity, conductivity, strength], radius) in [(coat, 0.1), (core, 0.1 * share)] {
            let material = scenario.add_material(permittivity, conductivity).unwrap();
            if strength > 0.0 {
                scenario.add_pole(material, Pole::Debye { strength, relaxation_time }).unwrap();
            }
            scenario.add_shape(Shape::Sphere { centre: [0.003, -0.005, 0.002], radius }, material).unwrap();
        }
        scenario.set_tolerance(1e-6).unwrap();
        scenario.set_threads(1).unwrap();
        // A pulse with a mean would leave a charge on the conductors, which drains slowly.
        scenario.add_excitation(pulse(2.4, 2.4).with_carrier(frequency(0.7), 0.25 * TAU).unwrap());
        let (_, found) = common::efficiencies(&mut scenario, &sizes, 3e-4);
        let (mut error, mut total) = (0.0, 0.0);
        for (ka, [extinction, scattering, absorption]) in sizes.into_iter().zip(found) {
            let omega = TAU * frequency(ka);
            let at = |[permittivity, conductivity, strength]: [f64; 3]| {
                Complex64::new(permittivity, conductivity / (omega * EPSILON0))
                    + strength / Complex64::new(1.0, -omega * relaxation_time)
            };
            let exact = coated_extinction(at(core), at(coat), share * ka, ka);
            (error, total) = (error + (extinction - exact).abs(), total + exact);
            assert_within(scattering + absorption, extinction, 0.01);
        }
        assert!(error / total < 0.015, "{core:?} in {coat:?} is off by {}", error / total);
    }
}

#[test]
fn probes_and_fields_are_right_beside_an_interface() {
    let ([core, coat], centre) = ([100.0, 2.0], [0.3, 0.2, 0.4]);
    let mut scenario = coated_ball(centre, [core, 5.0], [coat, 8.0]);
    scenario.add_probe(metres(plus(centre, X, 4.4))).unwrap();
    scenario.add_probe(metres(plus(centre, Z, 4.4))).unwrap();
    let mut solver = resting(&scenario);
    let moment = respond(&mut solver, X);
    let exact =
        9.0 * coat / ((core + 2.0 * coat) * (coat + 2.0) + 2.0 * 0.625f64.powi(3) * (core - coat) * (coat - 1.0));
    for probe in 0..2 {
        assert_within(solver.trace(Trace::Field(probe)).unwrap()[0][0], exact, 0.08);
        assert_within(solver.trace(Trace::Current(probe)).unwrap()[0][0], EPSILON0 * (core - 1.0) * exact, 0.08);
    }
    let (field, materials) = (read(&solver, Quantity::Field), voxels(&solver, VoxelProperty::Material));
    field
        .chunks(3)
        .zip(materials)
        .filter(|(_, material)| *material == 2.0)
        .for_each(|(e, _)| assert_within(e[0], exact, 0.1));
    let summed: f64 = read(&solver, Quantity::SampledCurrent).iter().step_by(3).sum();
    assert_within(summed / EPSILON0, moment, 1e-6);
}

#[test]
fn a_changed_permittivity_gives_the_body_that_was_made_with_it() {
    let centre = [0.3, 0.2, 0.4];
    for factor in [0.25, 5.0] {
        let mut solver = resting(&coated_ball(centre, [101.0, 5.6], [3.0, 8.0]));
        let scaled = voxels(&solver, VoxelProperty::Permittivity).into_iter().map(|value| 1.0 + factor * (value - 1.0));
        solver.set_permittivity(&scaled.collect::<Vec<_>>()).unwrap();
        let fresh = coated_ball(centre, [1.0 + 100.0 * factor, 5.6], [1.0 + 2.0 * factor, 8.0]);
        assert_within(respond(&mut solver, X), polarisability(&fresh, X), 1e-4);
        assert!(!doubts_an_interface(&solver));
        solver.reset(None).unwrap();
        assert_within(respond(&mut solver, X), coated([101.0, 5.6], [3.0, 8.0]), 0.005);
    }
}

fn doubts_an_interface(solver: &Solver) -> bool {
    solver.warnings().iter().any(|warning| warning.kind == WarningKind::RoughInterface)
}

#[test]
fn materials_that_meet_may_pass_each_other_in_mid_run() {
    let bar = |[left, right]: [f64; 2]| {
        filled(stage(5, 1), &[(block([-2.0, 0.0, 0.0], [4.0; 3]), left), (block([2.0, 0.0, 0.0], [4.0; 3]), right)])
    };
    let ball = |[core, coat]: [f64; 2]| coated_ball([0.13, 0.21, 0.07], [core, 3.0], [coat, 4.6]);
    let cases = [
        [[12.0, 10.0], [12.0, 12.0]].map(bar),
        [[12.0, 10.0], [10.0, 12.0]].map(bar),
        [[12.0, 10.0], [12.0, 16.0]].map(ball),
        [[38.0, 4.0], [30.0, 38.0]].map(ball),
        [[38.0, 4.0], [4.0, 8.0]].map(ball),
    ];
    for (case, scenarios) in cases.iter().enumerate() {
        let [mut solver, mut fresh] = scenarios.each_ref().map(resting);
        let [from, to] = [&solver, &fresh].map(|solver| voxels(solver, VoxelProperty::Permittivity));
        for step in 0..12 {
            let share = (f64::from(step - 3) / 5.0).clamp(0.0, 1.0);
            let between = from.iter().zip(&to).map(|(from, to)| from + share * (to - from));
            solver.set_permittivity(&between.collect::<Vec<_>>()).unwrap();
            let field = vec![[f64::from(step + 1), 0.0, 0.0]; solver.field_point_count()];
            [&mut solver, &mut fresh].into_iter().for_each(|solver| solver.step_with_field(&field).unwrap());
        }
        let [moments, fields] = [
            [&solver, &fresh].map(|own| own.trace(Trace::ElectricMoment).unwrap()[10..].iter().map(|m| m[0]).sum()),
            [&solver, &fresh].map(|own| largest(&read(own, Quantity::Field))),
        ];
        assert_within(moments[0], moments[1], if case < 3 { 0.01 } else { 0.1 });
        // A coat that grows tenfold has only the rough field that the warning speaks of.
        assert_within(fields[0], fields[1], if case < 3 { 0.1 } else { 1.0 });
        assert_eq!(doubts_an_interface(&solver), case > 0);
        solver.reset(None).unwrap();
        assert!(!doubts_an_interface(&solver));
    }
}

/// Four lossy and dispersive shapes that overlap, touch or nearly touch, under a pulse that rings every mode.
fn jumble(seed: u64) -> Scenario {
    let (mut random, mut scenario) = (fastrand::Rng::with_seed(seed), stage(2, 1));
    for number in 0..4 {
        let conductivity = if random.bool() { 10f64.powf(-4.0 + 4.0 * random.f64()) } else { 0.0 };
        let material = scenario.add_material(100f64.powf(random.f64()), conductivity).unwrap();
        let frequency = 1e9 * (0.5 + 5.0 * random.f64());
        let poles = [
            Pole::Lorentz { strength: 5.0, frequency, damping: 1e6 },
            Pole::Debye { strength: 20.0, relaxation_time: 1.0 / frequency },
            Pole::Drude { plasma_frequency: frequency, damping: 1e7 },
        ];
        poles.get(number).into_iter().for_each(|pole| scenario.add_pole(material, *pole).unwrap());
        let (centre, size) = ([(); 3].map(|_| 2.0 * random.f64() - 1.0), 0.8 + 0.6 * random.f64());
        scenario
            .add_shape(if random.bool() { ball(centre, size) } else { block(centre, [1.5 * size; 3]) }, material)
            .unwrap();
    }
    let wave = GaussianPlaneWave::new([2.0, -3.0, 6.0], [3.0, 6.0, 2.0], 1.0, 3.0 * UNIT / C0, 10.0 * UNIT / C0);
    scenario.add_excitation(wave.unwrap());
    scenario
}

#[test]
fn random_scenes_do_not_grow_in_fifty_thousand_steps() {
    for seed in 0..2 {
        let mut scenario = jumble(seed);
        scenario.set_tolerance(1e-8).unwrap();
        let mut solver = Solver::new(&scenario).unwrap();
        let mut size = |_| {
            solver.step(25).unwrap();
            largest(&current(&solver))
        };
        let envelope: Vec<f64> = (0..5).map(|_| (0..400).map(&mut size).fold(0.0, f64::max)).collect();
        assert!(
            envelope[1..].iter().all(|later| *later < envelope[0]) && envelope[4] < 1.05 * envelope[2],
            "{envelope:?}"
        );
    }
}

#[test]
fn a_run_with_several_unknowns_on_an_edge_resumes_bit_for_bit() {
    let (mut scenario, file) = (jumble(7), tempfile::NamedTempFile::new().unwrap());
    scenario.set_frequencies(&[2e9]).unwrap();
    let (mut first, mut second) = (marched(&scenario, 30), Solver::new(&scenario).unwrap());
    let halved = voxels(&first, VoxelProperty::Permittivity).into_iter().map(|value| 0.5 + 0.5 * value);
    first.set_permittivity(&halved.collect::<Vec<_>>()).unwrap();
    first.step(13).unwrap();
    first.save_checkpoint(&file).unwrap();
    second.load_checkpoint(&file).unwrap();
    [&mut first, &mut second].into_iter().for_each(|solver| solver.step(40).unwrap());
    assert_eq!(misfit(&current(&second), &current(&first)), 0.0);
    assert_eq!(second.cross_sections(0).unwrap().0, first.cross_sections(0).unwrap().0);
}

#[test]
fn a_checkpoint_of_another_material_band_names_that_band() {
    let (mut scenario, file) = (jumble(7), tempfile::NamedTempFile::new().unwrap());
    scenario.set_material_band([3e8, 9e8]).unwrap();
    marched(&scenario, 1).save_checkpoint(&file).unwrap();
    scenario.set_material_band([3e8, 8e8]).unwrap();
    let refusal = Solver::new(&scenario).unwrap().load_checkpoint(&file).unwrap_err().to_string();
    assert!(refusal.contains("set material_band to [3e8, 9e8] Hz"), "{refusal}");
}
