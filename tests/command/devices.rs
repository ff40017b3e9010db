//! The keys for shapes, materials and waves.

use std::f64::consts::PI;

use ndarray::Array3;
use ndarray_npy::WriteNpyExt;

use crate::host;
use crate::support::{BLOCK, Desk, assert_mentions, assert_refused, block_with, edited};

/// A march with room for these shapes, of the materials `a` and `b`.
fn scene(shapes: &str) -> String {
    format!(
        r#"grid = {{ shape = 20, size = "40 mm", origin = "-20 mm" }}
material = [{{ name = "a", permittivity = 2 }}, {{ name = "b", permittivity = 3 }}]
excitation = [{{ direction = "z", polarization = "x", width = "1 ns" }}]
run = {{ steps = 1 }}
[[shape]]
{shapes}
"#
    )
}

/// The sides in mm and the volume in mm³ that a plan prints.
fn measures(desk: &Desk, scenario: &str) -> Vec<f64> {
    let printed = host::run(&mut desk.plan(scenario));
    let line = printed.split_once("The body measures ").unwrap().1.lines().next().unwrap();
    let words: Vec<_> = line.split([' ', ',']).collect();
    let value = |pair: &[&str]| Some(pair[0].parse::<f64>().ok()? * if pair[1].starts_with("cm³") { 1e3 } else { 1.0 });
    words.windows(2).filter_map(value).collect()
}

#[test]
fn a_plan_measures_each_kind_of_shape() {
    let desk = Desk::new("measures");
    desk.put("corner.obj", "v 0 0 0\nv 6 0 0\nv 0 9 0\nv 0 0 12\nf 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\n");
    let brick = r#"type = "box"; centre = ["2 mm", 0, 0]; size = ["2 mm", "4 mm", "8 mm"]"#;
    for (shape, expected) in [
        (
            r#"type = "cone"; centre = 0; axis = "x"; radii = ["6 mm", 0]; length = "9 mm""#,
            [9.0, 12.0, 12.0, 108.0 * PI],
        ),
        (
            r#"type = "torus"; centre = 0; axis = "y"; major_radius = "8 mm"; minor_radius = "2 mm""#,
            [20.0, 4.0, 20.0, 64.0 * PI * PI],
        ),
        (r#"type = "prism"; corners = [[0, 0], ["8 mm", 0], [0, "6 mm"]]; height = "5 mm""#, [8.0, 6.0, 5.0, 120.0]),
        (r#"type = "mesh"; file = "corner.obj"; unit = "mm""#, [6.0, 9.0, 12.0, 108.0]),
        (r#"type = "mesh"; file = "corner.obj"; unit = "500 um"; rotate = ["90 deg", 0, 0]"#, [3.0, 6.0, 4.5, 13.5]),
        (&format!(r#"{brick}; rotate = ["90 deg", "90 deg", 0]"#), [4.0, 8.0, 2.0, 64.0]),
        (
            &format!(
                r#"{brick}; repeat = [{{ step = ["5 mm", 0, 0], count = 3 }}, {{ step = [0, "6 mm", 0], count = 2 }}]"#
            ),
            [12.0, 10.0, 8.0, 384.0],
        ),
    ] {
        let found = measures(&desk, &scene(&format!("material = \"a\"\n{}", shape.replace("; ", "\n"))));
        assert!(
            found.len() == 4 && found.iter().zip(expected).all(|(a, b)| (a / b - 1.0).abs() < 0.01),
            "{shape}: {found:?}"
        );
    }
    assert_refused(
        &mut desk.plan(scene("type = \"mesh\"\nfile = \"corner.obj\"\nmaterial = \"a\"")),
        &["lacks `unit`"],
    );
    let metres = scene("type = \"mesh\"\nfile = \"corner.obj\"\nunit = \"m\"\nmaterial = \"a\"");
    assert_mentions(&host::run(&mut desk.plan(metres)), &["the grid cuts it from 6.000 m x 9.000 m x 12.00 m"]);
}

/// The voxels that hold each material after a run.
fn voxels_of(desk: &Desk, shapes: &str) -> [Vec<[usize; 3]>; 2] {
    desk.traces(scene(shapes) + "[fields]\nquantities = \"material\"\nformats = \"npy\"");
    let materials = desk.array("material.npy");
    let of = |number| materials.indexed_iter().filter(move |(_, x)| **x == number).map(|(i, _)| [i[0], i[1], i[2]]);
    [1.0, 2.0].map(|number| of(number).collect())
}

#[test]
fn a_shape_is_turned_and_then_moved() {
    let cube = "type = \"box\"\nmaterial = \"a\"\ncentre = [\"5 mm\", \"1 mm\", \"1 mm\"]\nsize = \"2 mm\"";
    let moves = "translate = [0, 0, \"4 mm\"]\nrotate = { axis = \"z\", angle = \"90 deg\", about = 0 }";
    assert_eq!(voxels_of(&Desk::new("moves"), &format!("{cube}\n{moves}"))[0], [[9, 12, 12]]);
}

#[test]
fn the_numbers_of_a_voxel_file_take_their_names() {
    let (desk, mut bytes) = (Desk::new("labels"), Vec::new());
    Array3::from_shape_vec([2, 1, 1], vec![7u8, 3]).unwrap().write_npy(&mut bytes).unwrap();
    desk.put("labels.npy", bytes);
    let voxels = "type = \"voxels\"\nfile = \"labels.npy\"\nvoxel_size = \"2 mm\"\ncentre = [0, \"1 mm\", \"1 mm\"]\n";
    for names in [r#"["a", "b"]"#, r#"{ 7 = "b", 3 = "a" }"#, r#"["b", "b", "a", "a", "a", "a", "b"]"#] {
        assert_eq!(
            voxels_of(&desk, &format!("{voxels}materials = {names}")),
            [[[10, 10, 10]], [[9, 10, 10]]],
            "{names}"
        );
    }
    assert_eq!(voxels_of(&desk, &format!("{voxels}material = \"b\""))[1].len(), 2);
    assert_refused(&mut desk.plan(scene(&format!("{voxels}materials = \"a\""))), &["`materials`", "[3, 7]"]);
}

#[test]
fn the_keys_of_a_material_give_its_permittivity() {
    let desk = Desk::new("materials");
    desk.put("data.csv", "frequency (GHz),n,k\n0.5,3,0.5\n1,3,0.5\n2,3,0.5\n");
    let at_one_gigahertz = |keys: &str| {
        let text = edited(BLOCK, "permittivity = 4", keys) + "[[material]]\nname = \"next\"\npermittivity = 7";
        let job = motjvie::Job::parse(&text, &desk.0, &[]).unwrap();
        assert_eq!(
            job.scenario().material_permittivity(2, 1e9).unwrap()[0].re,
            7.0,
            "materials count in the file's order"
        );
        job.scenario().material_permittivity(1, 1e9).unwrap().map(|value| [value.re, value.im])
    };
    // Where ωτ = 1, a Cole-Cole term is Δ/2 · (1 + i tan((1 − α) π/4)).
    let tau = 1e-9 / (2.0 * PI);
    let cole_cole = format!(
        "permittivity = 2\npoles = [{{ type = \"cole_cole\", strength = 8, relaxation_time = {tau:e}, alpha = 0.2 }}]"
    );
    for (keys, expected) in [
        ("index = 3", [[9.0, 0.0]; 3]),
        ("index = [3, 0.5]", [[8.75, 3.0]; 3]),
        ("file = \"data.csv\"", [[8.75, 3.0]; 3]),
        ("permittivity = [2, 3, 4]\nloss_tangent = 0.1\ndensity = \"1 g/cm3\"", [[2.0, 0.2], [3.0, 0.3], [4.0, 0.4]]),
        (&cole_cole, [[6.0, 4.0 * (0.2 * PI).tan()]; 3]),
    ] {
        let found = at_one_gigahertz(keys);
        assert!(
            found.as_flattened().iter().zip(expected.as_flattened()).all(|(a, b)| (a - b).abs() < 1e-9),
            "{keys}: {found:?}"
        );
    }
    assert_refused(
        &mut desk.plan(edited(BLOCK, "permittivity = 4", "index = 2\nloss_tangent = 0.1")),
        &["`loss_tangent`"],
    );

    desk.traces(
        edited(BLOCK, "= 4", "= 4\nloss_tangent = 0.01") + "[spectrum]\nfrequencies = [\"600 mm\", \"300 mm\"]",
    );
    assert_mentions(&desk.text("report.txt"), &["From 499.7 MHz to 999.3 MHz", "follows material \"glass\""]);
    assert_mentions(&desk.text("materials.svg"), &["Imaginary part", "Wavelength"]);
    assert_mentions(&desk.text("spectrum.svg"), &["Wavelength"]);
}

#[test]
fn a_circular_wave_turns_as_its_name_says_and_starts_from_rest() {
    let desk = Desk::new("circular");
    for (name, turn) in [("right", 1.0), ("left", -1.0)] {
        let wave = format!(
            "[[excitation]]\ndirection = [0, 0, -1]\npolarization = \"{name}\"\nwidth = \"2 ns\"\nfrequency = 2e9"
        );
        desk.traces(edited(&block_with("[[excitation]]", &wave), "steps = 50", "steps = 100"));
        let [x, y] = ["x", "y"].map(|axis| desk.numbers("traces.csv", &format!("incident_e{axis}_v_per_m")));
        let sizes: Vec<_> = x.iter().zip(&y).map(|(x, y)| x.hypot(*y)).collect();
        assert!(sizes[0] < 1e-6 && (sizes.iter().copied().fold(0.0, f64::max) - 0.5f64.sqrt()).abs() < 1e-3);
        // A right-handed screw that advances along −z turns from y towards x.
        assert!((1..100).all(|n| turn * (y[n - 1] * x[n] - x[n - 1] * y[n]) > 0.0), "{name}");
        assert_refused(&mut desk.plan(block_with("[[excitation]]", &edited(&wave, "2e9", "0"))), &["needs a carrier"]);
    }
}
