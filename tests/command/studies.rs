//! Files with a `[study]`.

use std::f64::consts::{PI, TAU};
use std::fs;
use std::sync::atomic::{AtomicUsize, Ordering};

use motjvie::{C0, ErrorKind, Job, Start};

use crate::host;
use crate::support::{Desk, assert_mentions, assert_refused, edited};

const SPHERE: &str = r#"[study]
band = ["170 MHz", "120 MHz"]
accuracy = "1 %"

[solver]
threads = 1

[[material]]
name = "ceramic"
permittivity = 100

[[shape]]
type = "sphere"
centre = [0.3, 0, 0]
radius = "100 mm"
material = "ceramic"

"#;
const WAVE: &str = "[[excitation]]\ndirection = \"z\"\npolarization = \"x\"\n";

/// The frequency and Q of the sphere's magnetic dipole.
fn lowest_mode() -> [f64; 2] {
    let poles = fs::read_to_string(host::root().join("tests/reference/mie_poles.csv")).unwrap();
    let (ka, q) = poles.lines().find_map(|line| line.strip_prefix("100,TE1,")).unwrap().split_once(',').unwrap();
    [ka.parse::<f64>().unwrap() * C0 / (TAU * 0.1), q.parse().unwrap()]
}

/// The magnitudes of the vectors in a complex `.npy` array, in the file's order.
fn magnitudes(desk: &Desk, name: &str) -> Vec<f64> {
    let bytes = fs::read(desk.result(name)).unwrap();
    let values: Vec<_> = bytes[128..].as_chunks().0.iter().map(|bytes| f64::from_le_bytes(*bytes)).collect();
    values.chunks(6).map(|parts| parts.iter().map(|x| x * x).sum::<f64>().sqrt()).collect()
}

#[test]
fn a_sphere_s_mode_comes_with_its_error_and_its_pattern() {
    let (desk, [frequency, q]) = (Desk::new("study-modes"), lowest_mode());
    let printed = host::run(&mut desk.run(format!("{SPHERE}[resonances]\npatterns = \"all\"")));
    assert_mentions(&printed, &["magnetic dipole", "4190 cm³", "The first grid"]);
    let only = |head| <[f64; 1]>::try_from(desk.numbers("resonances.csv", head)).unwrap()[0];
    assert!((only("frequency_hz") / frequency - 1.0).abs() < only("frequency_error") && only("frequency_error") < 0.01);
    assert!((only("q") / q - 1.0).abs() < only("q_error") && only("magnetic_1_share") > 0.99);
    assert_eq!(desk.column("resonances.csv", "multiplicity"), ["3"]);
    assert_eq!(desk.column("resonances.csv", "flags"), [""]);
    assert_eq!(desk.column("modes.csv", "files"), ["mode_01", "mode_01-2", "mode_01-3"]);

    // A magnetic dipole's H is largest at the centre, where its E vanishes.
    let (electric, magnetic) = (magnitudes(&desk, "mode_01_e.npy"), magnitudes(&desk, "mode_01_h.npy"));
    let peak = (0..magnetic.len()).max_by(|a, b| magnetic[*a].total_cmp(&magnetic[*b])).unwrap();
    assert!(electric[peak] < 0.4 && (electric.iter().copied().fold(0.0, f64::max) - 1.0).abs() < 1e-9);
    // Over all directions, a dipole radiates two thirds of its greatest power.
    let far = |head| desk.numbers("mode_01_far_field.csv", head);
    let weights: Vec<_> =
        far("theta_deg").iter().zip(far("phi_deg")).map(|(t, p)| t.to_radians().sin() * f64::from(p < 360.0)).collect();
    let mean = weights.iter().zip(far("relative_power")).map(|(a, b)| a * b).sum::<f64>() / weights.iter().sum::<f64>();
    assert!((mean - 2.0 / 3.0).abs() < 0.02, "{mean}");
    for plot in ["mode_01.svg", "body.svg"] {
        assert!(desk.text(plot).ends_with("</svg>\n") && !desk.text(plot).contains("NaN"), "{plot}");
    }

    assert_refused(desk.run(SPHERE).arg("--resume"), &["no checkpoint"]);
    host::run(desk.run(format!("{SPHERE}[resonances]\npatterns = \"none\"")).arg("--overwrite"));
    assert_eq!(Vec::from_iter(desk.results().keys()), ["body.svg", "report.txt", "resonances.csv"]);
}

#[test]
fn spectra_and_maps_keep_their_excitations_apart() {
    let desk = Desk::new("study-spectra");
    let sphere = edited(
        &edited(SPHERE, "[\"170 MHz\", \"120 MHz\"]", "[\"2 m\", \"3 m\"]"),
        "= 100",
        "= 4\nconductivity = 0.01\ndensity = 1000",
    );
    let rest = r#"
[[excitation]]
name = "=strong"
direction = "z"
polarization = "x"
amplitude = "3 V/m"
[[excitation]]
type = "electric_dipole"
position = [0, 0, 9]
moment = [1e-9, 0, 0]
[scattering]
frequencies = { from = "2 m", to = "3 m", count = 3 }
theta = "180 deg"
phi = 0
multipoles = true
[[map]]
name = "weak"
excitation = "excitation0"
frequency = "2.5 m"
points = [[0.3, 0, 0], [0.3, 40, 0]]
[[map]]
name = "strong"
excitation = "=strong"
frequency = "2.5 m"
normal = "y"
count = 3
"#;
    host::run(&mut desk.run(format!("{}{WAVE}{rest}", edited(&sphere, "1 %", "3 %"))));
    let areas = |head| desk.numbers("cross_sections.csv", head);
    assert_eq!(desk.column("cross_sections.csv", "excitation")[2..4], ["excitation0", "'=strong"]);
    assert!((areas("wavelength_m")[1] - 2.5).abs() < 1e-12);
    for row in 0..6 {
        let (miss, sum) = (
            areas("extinction_m2")[row] / areas("mie_extinction_m2")[row] - 1.0,
            areas("ed_m2")[row] + areas("md_m2")[row],
        );
        assert!(
            miss.abs() < areas("error")[row] && (sum / areas("scattering_m2")[row] - 1.0).abs() < 0.01,
            "{row}: {miss}"
        );
    }
    assert_mentions(&desk.text("cross_sections.svg"), &["Wavelength", "fill-opacity", "magnetic dipole"]);
    // A small sphere scatters like a dipole, whose directivity is 1.5. The dipole is too far to feel the sphere.
    let echo: f64 = desk.column("far_field.csv", "rcs_m2")[2].parse().unwrap();
    assert!((echo / areas("scattering_m2")[2] / 1.5 - 1.0).abs() < 0.1, "{echo}");
    assert!(desk.numbers("powers.csv", "purcell_factor").iter().all(|factor| (factor - 1.0).abs() < 0.01));

    let (weak, strong) = (|head| desk.numbers("map_weak.csv", head), |head| desk.numbers("map_strong.csv", head));
    assert!((weak("e_v_per_m")[1] - 1.0).abs() < 1e-3 && (weak("h_a_per_m")[1] * 120.0 * PI - 1.0).abs() < 3e-3);
    assert_eq!(
        [strong("x_m")[4], strong("y_m")[4], strong("z_m")[4]].map(|x| (x * 1e9).round() / 1e9),
        [0.3, 0.0, 0.0]
    );
    assert!((strong("e_v_per_m")[4] / weak("e_v_per_m")[0] - 3.0).abs() < 0.01);
    let heating = 0.01 * strong("e_v_per_m")[4].powi(2) / 2000.0;
    assert!((strong("sar_w_per_kg")[4] / heating - 1.0).abs() < 0.01);
    assert!((magnitudes(&desk, "map_strong_e.npy")[4] / strong("e_v_per_m")[4] - 1.0).abs() < 1e-12);
}

#[test]
fn mistakes_name_their_key() {
    let desk = Desk::new("study-mistakes");
    let band = "[\"170 MHz\", \"120 MHz\"]";
    for (old, new, phrases) in [
        (band, "[]", &["line 2", "`band`", "two frequencies"][..]),
        (band, "[\"1 GHz\", \"1000 MHz\"]", &["`band`", "empty"]),
        (band, "[\"1 GHz\", \"2 m\"]", &["`band`", "mixes"]),
        (band, "[5e-7, 7e-7]", &["`band`", "with its unit"]),
        (band, "[\"1 ns\", \"2 ns\"]", &["`band`", "is a time"]),
        (band, "[-1e8, 2e8]", &["line 2", "band", "positive"]),
        (band, "[\"500 nm\", \"700 nm\"]", &["band", "wavelengths"]),
        ("\"1 %\"", "1", &["`accuracy`", "0.2 %"]),
        ("\"1 %\"", "1e-9", &["line 3", "accuracy", "reach"]),
        ("accuracy", "acuracy", &["did you mean `accuracy`"]),
        ("threads = 1", "time_step = 1e-9", &["line 6", "`time_step`", "contradicts [study]"]),
        ("threads = 1", "memory_limit = \"1 kB\"", &["memory_limit"]),
        ("[solver]", "[grid]\nshape = 8\n[solver]", &["line 5", "`grid`", "contradicts [study]"]),
        ("[solver]", "[run]\nsteps = 8\n[solver]", &["`run`", "contradicts [study]"]),
        ("[solver]", "[scattering]\n[solver]", &["[scattering] needs an [[excitation]]"]),
        (
            "[solver]",
            &format!("{WAVE}[scattering]\nfrequencies = 2e8\n[solver]"),
            &["`frequencies`", "outside the `band`"],
        ),
        ("[solver]", &format!("{WAVE}[[map]]\nname = \"../up\"\n[solver]"), &["`name`", "letters"]),
        (
            "[solver]",
            &format!("{WAVE}[[map]]\nname = \"a\"\nfrequency = 1.5e8\nspacing = 1e-9\n[solver]"),
            &["`spacing`"],
        ),
    ] {
        assert_refused(&mut desk.run(edited(SPHERE, old, new)), phrases);
    }
    assert!(!desk.result("").exists());
}

#[test]
fn the_march_that_a_plan_writes_rings_at_the_study_s_mode() {
    let desk = Desk::new("study-march");
    desk.put("in 'a' folder/data.csv", "frequency (MHz),n,k\n10,10,0\n100,10,0\n900,10,0\n");
    desk.put("in 'a' folder/study.toml", edited(SPHERE, "permittivity = 100", "file = \"data.csv\""));
    host::run(&mut desk.motjvie(&["plan", "in 'a' folder/study.toml", "--march", "march.toml"]));
    host::run(&mut desk.motjvie(&["run", "march.toml", "-o", "out", "--threads", "1"]));
    let found = desk.numbers("resonances.csv", "frequency_hz");
    assert!(found.iter().any(|found| (found / lowest_mode()[0] - 1.0).abs() < 0.01), "{found:?}");
}

#[test]
fn a_stopped_study_keeps_the_grids_that_finished() {
    let desk = Desk::new("study-stop");
    let mut job = Job::parse(&edited(SPHERE, "\"1 %\"", "1e-5"), "", &[]).unwrap();
    job.set_progress(|_, _| false);
    assert_eq!(job.run(desk.result(""), Start::Fresh).unwrap_err().kind(), ErrorKind::Cancelled);
    assert!(desk.results().is_empty());

    // Progress is heard before each grid and every tenth of a second, and this accuracy needs many of both.
    let calls = AtomicUsize::new(0);
    job.set_progress(move |_, _| calls.fetch_add(1, Ordering::Relaxed) < 4);
    assert_eq!(job.run(desk.result(""), Start::Fresh).unwrap_err().kind(), ErrorKind::Cancelled);
    assert_mentions(&desk.column("resonances.csv", "flags")[0], &["stopped"]);
    assert!((desk.numbers("resonances.csv", "frequency_hz")[0] / lowest_mode()[0] - 1.0).abs() < 0.02);
    assert!(desk.result("mode_01.svg").exists());
}

#[test]
fn a_stop_among_the_patterns_is_no_success() {
    let (desk, mut job) = (Desk::new("study-late-stop"), Job::parse(SPHERE, "", &[]).unwrap());
    job.set_progress(|_, fraction| fraction < 1.0);
    assert_eq!(job.run(desk.result(""), Start::Fresh).unwrap_err().kind(), ErrorKind::Cancelled);
    assert!(desk.result("resonances.csv").exists() && !desk.result("mode_01.svg").exists());
}

#[test]
fn a_plan_tells_what_is_doubtful_about_a_mesh() {
    let desk = Desk::new("study-open-mesh");
    desk.put("open.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nf 1 2 4\nf 1 4 3\nf 2 3 4\n");
    let mesh = "[[shape]]\ntype = \"mesh\"\nfile = \"open.obj\"\nunit = \"10 cm\"\nmaterial = \"ceramic\"";
    assert_mentions(
        &host::run(&mut desk.plan(format!("{SPHERE}{mesh}"))),
        &["about 43", "warning: ", "holes are covered"],
    );
}

#[test]
fn the_library_writes_what_the_command_does() {
    let (by_command, by_library) = (Desk::new("study-command"), Desk::new("study-library"));
    host::run(&mut by_command.run(SPHERE));
    let results = Job::parse(SPHERE, "", &[]).unwrap().study().unwrap().run().unwrap();
    results.write(by_library.result(""), Start::Fresh).unwrap();
    let [mut found, mut expected] = [by_library.results(), by_command.results()];
    assert!(found.remove("report.txt").is_some() && expected.remove("report.txt").is_some() && found == expected);
    assert_eq!(results.write(by_library.result(""), Start::Fresh).unwrap_err().kind(), ErrorKind::Io);
}
