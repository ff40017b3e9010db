//! The scenarios in `examples/scenarios`, and `motjvie plan`.

use std::f64::consts::TAU;
use std::fs;

use crate::host;
use crate::support::{BLOCK, Desk, assert_mentions, block_with};

#[test]
fn the_sphere_rings_where_mie_says() {
    let desk = Desk::new("sphere");
    let output = desk.run(include_str!("../../examples/scenarios/sphere.toml")).output().unwrap();
    assert_eq!(String::from_utf8_lossy(&output.stderr), "", "the first thing that users run must draw no warning");
    assert!(output.status.success());

    let poles = fs::read_to_string(host::root().join("tests/reference/mie_poles.csv")).unwrap();
    let row = poles.lines().find_map(|line| line.strip_prefix("100,TE1,")).unwrap();
    let [ka, q] = <[&str; 2]>::try_from(row.split(',').collect::<Vec<_>>()).unwrap().map(|x| x.parse::<f64>().unwrap());
    let exact = ka * motjvie::C0 / (TAU * 0.1);
    let first = |head| desk.numbers("resonances.csv", head)[0];
    assert!((first("frequency_hz") / exact - 1.0).abs() < 0.0025, "{} for {exact}", first("frequency_hz"));
    assert!((first("q") / q - 1.0).abs() < 0.03, "{} for {q}", first("q"));
    let printed = String::from_utf8_lossy(&output.stdout);
    assert_mentions(&printed, &["TE1_1", &format!("{:.3} MHz", exact / 1e6)]);
    assert!(printed.lines().filter(|line| line.contains("_moment")).all(|line| line.ends_with('%')), "{printed}");

    let (frequencies, response) = (desk.numbers("spectrum.csv", "frequency_hz"), desk.numbers("spectrum.csv", "h"));
    let low = frequencies.iter().zip(&response).filter(|(frequency, _)| **frequency < 1.2 * exact);
    let peak = low.max_by(|a, b| a.1.total_cmp(b.1)).unwrap().0;
    assert!((peak / exact - 1.0).abs() < 0.003, "the spectrum peaks at {peak}");
    for plot in ["traces.svg", "spectrum.svg", "slice.svg"] {
        assert!(desk.text(plot).ends_with("</svg>\n") && !desk.text(plot).contains("NaN"), "{plot}");
    }
}

#[test]
fn every_example_plans() {
    let desk = Desk::new("examples");
    let examples: Vec<_> = fs::read_dir(host::root().join("examples/scenarios")).unwrap().collect();
    assert!(examples.len() >= 4);
    for example in examples {
        let printed = host::run(desk.motjvie(&["plan"]).arg(example.unwrap().path()));
        assert_mentions(&printed, &["grid ", "steps ", "memory ", "time "]);
    }
    assert_eq!(fs::read_dir(&desk.0).unwrap().count(), 0, "planning writes nothing");
}

#[test]
fn the_manual_s_scenario_plans() {
    let manual = include_str!("../../docs/command.md");
    let scenario = manual.split_once("```toml").unwrap().1.split_once("```").unwrap().0;
    assert_mentions(&host::run(&mut Desk::new("manual").plan(scenario)), &["memory "]);
}

#[test]
fn a_plan_counts_steps_and_judges_stability() {
    let desk = Desk::new("plan");
    let printed = host::run(&mut desk.plan(block_with("[run]", "[run]\nduration = \"3 lm\"")));
    assert_mentions(&printed, &["3 x 4 x 5 voxels of 10.00 mm", "300 of 33.36 ps, to 10.01 ns"]);
    assert_mentions(&host::run(desk.plan(BLOCK).arg("--stability")), &["it is positive definite"]);
}
