//! Marches against independent marches, and the plans against each other.

use motjvie::{C0, EPSILON0, Fir, GaussianPlaneWave, Plan, Scenario, Scheme, Solver};

use crate::common::*;

pub const PLANS: [Plan; 5] = [Plan::Direct, Plan::Auto, Plan::Spatial, Plan::TimeHierarchy, Plan::SpaceHierarchy];

#[test]
fn the_block_matches_its_reference_on_every_plan() {
    let cases = [
        ("galerkin", Scheme::Galerkin, [0.01; 3], "none"),
        ("galerkin_fir3", Scheme::Galerkin, [0.01; 3], "fir3"),
        ("galerkin_beam", Scheme::Galerkin, [0.005, 0.0075, 0.0125], "none"),
        ("staggered", Scheme::Staggered, [0.01; 3], "none"),
        ("staggered_long_step", Scheme::Staggered, [0.004; 3], "none"),
    ];
    for (case, scheme, voxel, filter) in cases {
        let expected = [block_reference(case, 100), block_reference(case, 300)].concat();
        for plan in PLANS {
            let mut scenario = block(scheme, voxel);
            scenario.set_filter(Fir::named(filter, 0.1).unwrap());
            scenario.set_plan(plan.clone()).unwrap();
            let mut solver = marched(&scenario, 100);
            let early = current(&solver);
            solver.step(200).unwrap();
            let error = misfit(&[early, current(&solver)].concat(), &expected);
            println!("{case} on {plan:?}: {error:.1e}");
            assert!(error < 1e-9, "{case} on {plan:?} is off by {error:e}");
        }
    }
}

#[test]
fn the_papers_cube_matches_its_probe_traces() {
    let rows: Vec<Vec<f64>> = table("cube20_probe").iter().map(|row| numbers(row)).collect();
    for (filter, column) in [("none", 1), ("fir3", 4)] {
        let mut scenario = cube(Scheme::Galerkin, 20, 12.0);
        let amplitude = 4.0 / (2.0 * std::f64::consts::PI.sqrt());
        scenario.add_excitation(
            GaussianPlaneWave::new([0.0, 0.0, -1.0], [1.0, 0.0, 0.0], amplitude, 2.0 / C0, 3.42 / C0).unwrap(),
        );
        scenario.set_filter(Fir::named(filter, 0.1).unwrap());
        scenario.set_tolerance(1e-13).unwrap();
        let mut solver = Solver::new(&scenario).unwrap();
        let (mut found, mut expected) = (Vec::new(), Vec::new());
        for row in &rows {
            solver.step(row[0] as u64 - solver.steps_taken()).unwrap();
            found.extend(current(&solver)[3 * (2 + 20 * 7 + 400 * 2)..][..3].iter().map(|value| value / EPSILON0));
            expected.extend(&row[column..column + 3]);
        }
        let error = misfit(&found, &expected);
        println!("{filter}: {error:.1e}");
        assert!(error < 1e-8, "{filter} is off by {error:e}");
    }
}

#[test]
fn plans_agree_on_a_round_body_whose_kernel_is_cut_at_its_diameter() {
    for scheme in [Scheme::Galerkin, Scheme::Staggered] {
        let mut scenario = sphere(7, 12.0, 0.02);
        scenario.set_scheme(scheme);
        scenario.set_tolerance(1e-14).unwrap();
        scenario.add_excitation(oblique_pulse(0.4, 0.6));
        // Specks in two corners make the body as wide as the grid, and are too faint to scatter.
        let mut uncut = scenario.clone();
        uncut
            .set_permittivity(&per_voxel(
                [9; 3],
                |voxel| if voxel == [0; 3] || voxel == [8; 3] { 1.0 + 1e-12 } else { 1.0 },
            ))
            .unwrap();
        let expected = current(&marched(&uncut, 60));
        for plan in PLANS {
            scenario.set_plan(plan.clone()).unwrap();
            assert!(misfit(&current(&marched(&scenario, 60)), &expected) < 1e-11, "{scheme:?} on {plan:?}");
        }
    }
}

#[test]
fn the_thread_count_changes_nothing() {
    for scheme in [Scheme::Galerkin, Scheme::Staggered] {
        let run = |threads| {
            let mut scenario = Scenario::new([19, 14, 23], [0.01; 3]).unwrap();
            let mut random = fastrand::Rng::with_seed(3);
            scenario.set_scheme(scheme);
            scenario.set_permittivity(&per_voxel([19, 14, 23], |_| [1.0, 4.0, 40.0][random.usize(..3)])).unwrap();
            scenario.add_excitation(oblique_pulse(0.2, 0.3));
            scenario.set_threads(threads).unwrap();
            let solver = marched(&scenario, 70);
            assert_eq!(solver.statistics().threads, threads);
            current(&solver)
        };
        assert_eq!(run(1), run(3));
    }
}

#[test]
fn a_background_only_rescales_the_problem() {
    for (case, scheme) in [("galerkin", Scheme::Galerkin), ("staggered", Scheme::Staggered)] {
        let mut scenario = Scenario::new([3, 4, 5], [0.01; 3]).unwrap();
        scenario.set_scheme(scheme);
        scenario.set_background(4.0).unwrap();
        scenario.set_permittivity(&block_permittivity().iter().map(|value| 4.0 * value).collect::<Vec<_>>()).unwrap();
        scenario.set_tolerance(1e-13).unwrap();
        // Two halves of the pulse, which also shows that excitations add up.
        (0..2).for_each(|_| scenario.add_excitation(oblique_pulse(1.0, 2.0)));
        let found: Vec<f64> = current(&marched(&scenario, 100)).iter().map(|value| value / 8.0).collect();
        assert!(misfit(&found, &block_reference(case, 100)) < 1e-9);
    }
}
