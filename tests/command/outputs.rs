//! What the command writes.

use std::collections::BTreeMap;
use std::process::Command;

use motjvie::{C0, GaussianPlaneWave, Scenario, Solver};

use crate::host;
use crate::support::{BLOCK, Desk, assert_mentions, assert_refused, block_with, edited};

/// An array's values with the component fastest and then x, as the library and VTK order them.
fn x_fastest(desk: &Desk, name: &str) -> Vec<f64> {
    let mut array = desk.array(name);
    array.swap_axes(0, 2);
    array.iter().copied().collect()
}

#[test]
fn arrays_and_traces_hold_what_the_library_gives() {
    let desk = Desk::new("library");
    desk.traces(format!("{BLOCK}[fields]\nquantities = [\"current\", \"sampled_current\"]"));
    let mut scenario = Scenario::new([3, 4, 5], [0.01; 3]).unwrap();
    scenario.set_permittivity(&[4.0; 60]).unwrap();
    scenario.add_excitation(GaussianPlaneWave::new([0.0, 0.0, 1.0], [1.0, 0.0, 0.0], 1.0, 0.4 / C0, 0.4 / C0).unwrap());
    let (mut solver, mut expected) = (Solver::new(&scenario).unwrap(), [0.0; 180]);
    solver.step(50).unwrap();
    solver.current(&mut expected).unwrap();

    let (current, tolerance) = (desk.array("current.npy"), 1e-8 * expected[0].abs());
    assert_eq!(current.shape(), [3, 4, 5, 3]);
    assert!(x_fastest(&desk, "current.npy").iter().zip(expected).all(|(a, b)| (a - b).abs() < tolerance));
    let at_probe = desk.array("sampled_current.npy")[[1, 2, 3, 0]];
    assert!((desk.numbers("traces.csv", "inside_jx_c_per_m2")[49] - at_probe).abs() < tolerance);
    assert!((desk.numbers("traces.csv", "time_s")[49] / solver.time() - 1.0).abs() < 1e-12);
}

#[test]
fn only_the_staggered_scheme_has_edges() {
    let (desk, scenario) = (Desk::new("edges"), format!("{BLOCK}[fields]\nedges = true\nformats = \"npy\"\n"));
    assert_refused(&mut desk.plan(&scenario), &["line 28", "staggered"]);
    desk.traces(scenario + "[solver]\nscheme = \"staggered\"");
    let edges = desk.array("field_edges.npy");
    assert_eq!(edges.shape(), [4, 5, 6, 3]);
    assert!(edges[[2, 2, 2, 0]] != 0.0 && edges[[3, 2, 2, 0]] == 0.0, "no edge leaves the last corner along x");
    assert!(!desk.result("fields.vti").exists());
}

#[test]
fn a_lossy_sphere_scatters_as_mie_says_and_stops_when_it_is_quiet() {
    let desk = Desk::new("scattering");
    let example = edited(include_str!("../../examples/scenarios/lossy_sphere.toml"), "[16, 16, 16]", "10");
    let scenario =
        edited(&example, "{ from = \"100 MHz\", to = \"600 MHz\", count = 26 }", "[1e8, 2e8]\ncurrent = true");
    // Lit from the side, so that Mie's directions have to be turned.
    desk.traces(edited(&scenario, "direction = [0, 0, 1]", "direction = [0, 1, 0]"));
    assert!(desk.column("traces.csv", "step").len() < 2500, "the limit is 5000 steps");
    assert_eq!(desk.column("cross_sections.csv", "flags"), ["", ""]);
    for (file, head, rows) in [
        ("cross_sections.csv", "extinction_m2", 2),
        ("cross_sections.csv", "scattering_m2", 2),
        ("cross_sections.csv", "absorption_m2", 2),
        ("far_field.csv", "rcs_m2", 2 * 19 * 2),
    ] {
        let (found, exact) = (desk.numbers(file, head), desk.numbers(file, &format!("mie_{head}")));
        assert_eq!(found.len(), rows);
        for (found, exact) in found.chunks(rows / 2).zip(exact.chunks(rows / 2)) {
            let peak = exact.iter().copied().fold(0.0, f64::max);
            assert!(found.iter().zip(exact).all(|(a, b)| (a - b).abs() < 0.05 * peak), "{found:?} for {exact:?}");
        }
    }
    assert!(desk.result("current_spectrum_00000001.npy").exists());
}

#[test]
fn doubtful_frequencies_are_flagged() {
    let desk = Desk::new("flags");
    let requests = "[spectrum]\nfrequencies = [\"500 MHz\", \"8 GHz\"]";
    desk.traces(format!("{BLOCK}{requests}"));
    assert_eq!(desk.column("spectrum.csv", "flags")[0], "stopped_early");
    assert_mentions(&desk.text("report.txt"), &["warning: ", "stopped early"]);
    desk.traces(block_with("[run]", &format!("[run]\nsteps = 300\n{requests}")));
    let flags = desk.column("spectrum.csv", "flags");
    assert!(flags[0].is_empty() && flags[1].contains("weak_pulse"), "{flags:?}");
}

#[test]
fn names_stay_text() {
    let (desk, name) = (Desk::new("names"), r#"=1+1,"a" </text><b/> &amp; ../x"#);
    let scenario = BLOCK.replace("\"inside\"", &format!("'{name}'")).replace("\"glass\"", &format!("'{name}'"));
    desk.traces(format!("{scenario}[spectrum]\nfrequencies = 5e8\n[slice]\n[fields]\nquantities = \"material\""));
    assert_eq!(desk.column("spectrum.csv", "probe"), [format!("'{name}")]);
    assert_eq!(desk.numbers("traces.csv", &format!("'{name}_ex_v_per_m")).len(), 50);
    for plot in ["traces.svg", "spectrum.svg"] {
        assert_mentions(&desk.text(plot), &["&lt;/text&gt;&lt;b/&gt; &amp;amp; ../x"]);
    }
    for file in ["traces.svg", "spectrum.svg", "slice.svg", "fields.vti"] {
        assert!(!desk.text(file).contains("<b/>"), "{file}");
    }
    assert_eq!(std::fs::read_dir(&desk.0).unwrap().count(), 2, "only the scenario and its folder");
    assert_refused(&mut desk.plan(edited(BLOCK, "inside", r"a\u001b[2J")), &["line 22", "printable"]);
}

#[test]
fn vtk_reads_the_fields_in_millimetres_and_nanometres() {
    let python = std::env::var("MOTJVIE_VTK_PYTHON").unwrap_or("python3".into());
    let has_vtk = Command::new(&python).args(["-c", "import vtkmodules.vtkIOXML"]).output();
    if !has_vtk.is_ok_and(|output| output.status.success()) {
        return host::skip("VTK's reading of .vti files", &format!("{python} cannot import vtk"));
    }
    let desk = Desk::new("vtk");
    let requests = "[fields]\nquantities = [\"field\", \"current\", \"fill\"]";
    let moved = edited(BLOCK, "voxel_size", "origin = [\"1.23456789 mm\", \"-2 mm\", 0]\nvoxel_size") + requests;
    for (scenario, unit) in [(moved.replace(" mm", " nm").replace(" lm", " µlm"), 1e-9), (moved, 1e-3)] {
        desk.traces(scenario);
        let script = host::root().join("tests/command/read_vti.py");
        let printed = host::run(Command::new(&python).arg(script).arg(desk.result("fields.vti")));
        let lines = printed.lines().map(|line| line.split_once(' ').unwrap());
        let found: BTreeMap<_, Vec<f64>> =
            lines.map(|(name, rest)| (name, rest.split(' ').map(|word| word.parse().unwrap()).collect())).collect();
        for (n, expected) in [1.23456789, 31.23456789, -2.0, 38.0, 0.0, 50.0].into_iter().enumerate() {
            assert!((found["bounds"][n] / unit - expected).abs() < 1e-12, "{:?}", found["bounds"]);
        }
        assert_eq!(found["time"], desk.numbers("traces.csv", "time_s")[49..]);
        for name in ["field", "current", "fill"] {
            assert!(found[name].iter().any(|value| *value != 0.0));
            assert_eq!(found[name], x_fastest(&desk, &format!("{name}.npy")), "{name}");
        }
    }
}

/// The frequency and the Mie label of each resonance of a sphere on eight voxels.
fn labels(desk: &Desk, permittivity: f64, scheme: &str, width: f64, band: &str) -> Vec<(f64, String)> {
    desk.traces(format!(
        r#"grid = {{ shape = 8, size = 0.2 }}
solver = {{ scheme = "{scheme}", threads = 1 }}
material = [{{ name = "a", permittivity = {permittivity} }}]
shape = [{{ type = "sphere", centre = 0.1, radius = 0.1, material = "a" }}]
excitation = [{{ direction = "z", polarization = "x", width = "{width} lm" }}]
run = {{ duration = "{} lm" }}
resonances = {{ {band} }}"#,
        8.0 * width
    ));
    let rows =
        desk.numbers("resonances.csv", "frequency_hz").into_iter().zip(desk.column("resonances.csv", "mie_mode"));
    rows.filter(|(_, name)| !name.is_empty()).collect()
}

#[test]
fn a_resonance_gets_its_own_mie_label_or_none() {
    let desk = Desk::new("labels-of-modes");
    let names = |rows: Vec<(f64, String)>| rows.into_iter().map(|(_, name)| name).collect::<Vec<_>>();
    // The band leaves out TE1_2, and holds an octupole that leaks into the magnetic moment.
    assert_eq!(names(labels(&desk, 100.0, "staggered", 3.0, "band = [1.7e8, 2.9e8]")), ["TM1_1"]);
    // The lowest mode lies 70 % too high, nearer to the second.
    assert_eq!(names(labels(&desk, 100.0, "galerkin", 3.0, "")), ["TE1_1"]);
    // At low contrast the modes overlap, and TM1_2 is out of the pulse's reach.
    let found = labels(&desk, 4.0, "staggered", 0.6, "");
    let exact =
        desk.column("resonances.csv", "mie_frequency_hz").into_iter().filter_map(|cell| cell.parse::<f64>().ok());
    assert!(found.len() >= 2 && found.iter().zip(exact).all(|((a, _), b)| (a / b - 1.0).abs() < 0.03), "{found:?}");
    let flags = desk.column("resonances.csv", "flags");
    assert!(flags.iter().any(|flags| flags.contains("coarse_grid")), "{flags:?}");
}

#[test]
fn the_mat_file_holds_the_arrays() {
    let desk = Desk::new("mat");
    desk.traces(format!("{BLOCK}[fields]\nquantities = \"material\"\n[output]\nmat = true"));
    let voxels = motjvie::Voxels::load(desk.result("results.mat"), Some("material")).unwrap();
    assert_eq!((voxels.shape(), voxels.labels()), ([3, 4, 5], vec![1]));
    let steps = motjvie::Voxels::load(desk.result("results.mat"), Some("traces_step")).unwrap();
    assert_eq!(steps.labels(), Vec::from_iter(1..=50));
}
