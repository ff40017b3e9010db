//! The scenarios in `examples/scenarios`, and `motjvie plan`.

use std::f64::consts::TAU;
use std::fs;

use crate::host;
use crate::support::{BLOCK, Desk, assert_mentions, assert_refused, block_with};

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
    for example in examples.into_iter().map(|entry| entry.unwrap().path()) {
        if example.extension().is_some_and(|ending| ending == "toml") {
            assert_mentions(&host::run(desk.motjvie(&["plan"]).arg(example)), &["volume", "memory ", "time "]);
        }
    }
    assert_eq!(fs::read_dir(&desk.0).unwrap().count(), 0, "planning writes nothing");
}

#[test]
fn the_manual_s_scenarios_plan() {
    let blocks: Vec<_> = include_str!("../../docs/scenario-file.md").split("```toml").skip(1).collect();
    assert_eq!(blocks.len(), 2);
    for block in blocks {
        assert_mentions(&host::run(&mut Desk::new("manual").plan(block.split_once("```").unwrap().0)), &["memory "]);
    }
}

#[test]
fn the_worked_examples_are_their_files() {
    let page = include_str!("../../docs/examples.md");
    for name in ["pillar_pair", "resonator_antenna", "loop_and_pad"] {
        let file = fs::read_to_string(host::root().join(format!("examples/scenarios/{name}.toml"))).unwrap();
        assert!(page.contains(file.split_once('\n').unwrap().1), "docs/examples.md differs from {name}.toml");
    }
}

#[test]
fn the_starter_files_plan_and_replace_nothing() {
    let desk = Desk::new("new");
    host::run(&mut desk.motjvie(&["new", "study.toml"]));
    let study = fs::read_to_string(desk.0.join("study.toml")).unwrap();
    assert_refused(&mut desk.motjvie(&["new", "study.toml", "--march"]), &["already there"]);
    assert_eq!(fs::read_to_string(desk.0.join("study.toml")).unwrap(), study);

    let march = host::run(&mut desk.motjvie(&["new", "--march"]));
    for (text, phrase) in [(study, "accuracy"), (march, "steps")] {
        let is_key = |line: &&str| line.starts_with('[') || line.split(' ').nth(1) == Some("=");
        let lines = text.lines().map(|line| line.strip_prefix("# ").filter(is_key).unwrap_or(line));
        for text in [lines.collect::<Vec<_>>().join("\n"), text.clone()] {
            assert_mentions(&host::run(desk.plan(text).args(["--picture", "body.svg"])), &[phrase, "398 mm³"]);
        }
    }
    assert_mentions(
        &fs::read_to_string(desk.0.join("body.svg")).unwrap(),
        &["10.50 mm x 10.50 mm x 4.600 mm", "ceramic"],
    );
}

#[test]
fn a_plan_counts_steps_and_judges_stability() {
    let desk = Desk::new("plan");
    let printed = host::run(&mut desk.plan(block_with("[run]", "[run]\nduration = \"3 lm\"")));
    assert_mentions(&printed, &["3 x 4 x 5 voxels of 10.00 mm", "300 of 33.36 ps, to 10.01 ns"]);
    assert_mentions(&host::run(desk.plan(BLOCK).arg("--stability")), &["it is positive definite"]);
}
