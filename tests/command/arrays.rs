//! Bodies from `.npy` files.

use crate::host;
use crate::support::{Desk, assert_refused, block_with, edited};

type Point = [usize; 3];
type Encoder = fn(u8) -> Vec<u8>;

/// Every voxel has its own value.
fn permittivity([x, y, z]: Point) -> u8 {
    (2 + x + 3 * y + 12 * z) as u8
}

fn points([u, v, w]: Point, is_fortran: bool) -> Vec<Point> {
    let point = |n| if is_fortran { [n % u, n / u % v, n / (u * v)] } else { [n / (v * w), n / w % v, n % w] };
    (0..u * v * w).map(point).collect()
}

fn npy(descriptor: &str, is_fortran: bool, [u, v, w]: Point, data: &[u8]) -> Vec<u8> {
    let order = if is_fortran { "True" } else { "False" };
    let header = format!("{{'descr': '{descriptor}', 'fortran_order': {order}, 'shape': ({u}, {v}, {w}), }}");
    [b"\x93NUMPY\x01\x00\x76\x00", format!("{header:117}\n").as_bytes(), data].concat()
}

/// The block, with `body.npy` as this key of `[grid]` in place of its shape.
fn scenario(key: &str) -> String {
    let fields = block_with("[[shape]]", "[fields]\nquantities = \"permittivity\"");
    edited(&edited(&fields, "voxel_size", &format!("{key} = \"body.npy\"\nvoxel_size")), "steps = 50", "steps = 1")
}

#[track_caller]
fn assert_body(desk: &Desk, expected: impl Fn(Point) -> f64) {
    let found = desk.array("permittivity.npy");
    assert_eq!(found.shape(), [3, 4, 5]);
    for point in points([3, 4, 5], false) {
        assert!((found[point] - expected(point)).abs() < 1e-12, "{} at {point:?}", found[point]);
    }
}

#[test]
fn every_type_order_and_endianness_gives_the_same_body() {
    let desk = Desk::new("npy-types");
    let whole: Encoder = |value| u64::from(value).to_le_bytes().into();
    let floats: [(&str, Encoder); 3] = [
        ("f2", |value| half::f16::from(value).to_le_bytes().into()),
        ("f4", |value| f32::from(value).to_le_bytes().into()),
        ("f8", |value| f64::from(value).to_le_bytes().into()),
    ];
    for (kind, encode) in
        ["i1", "i2", "i4", "i8", "u1", "u2", "u4", "u8"].map(|kind| (kind, whole)).into_iter().chain(floats)
    {
        for (endianness, is_fortran) in [('<', false), ('<', true), ('>', false), ('>', true)] {
            let bytes = |point| {
                let bytes = encode(permittivity(point)).into_iter().take(kind[1..].parse().unwrap());
                if endianness == '>' { bytes.rev().collect::<Vec<_>>() } else { bytes.collect() }
            };
            let data: Vec<u8> = points([3, 4, 5], is_fortran).into_iter().flat_map(bytes).collect();
            desk.put("body.npy", npy(&format!("{endianness}{kind}"), is_fortran, [3, 4, 5], &data));
            desk.traces(scenario("permittivity"));
            assert_body(&desk, |point| permittivity(point).into());
        }
    }
}

#[test]
fn a_boolean_mask_is_found_beside_its_scenario() {
    let desk = Desk::new("npy-paths");
    let mask: Vec<u8> = points([3, 4, 5], false).into_iter().map(|[_, y, _]| u8::from(y > 0)).collect();
    desk.put("study/data/body.npy", npy("|b1", false, [3, 4, 5], &mask));
    desk.put("data/body.npy", "a file of the same name, as seen from the working directory");
    desk.put("study/a.toml", edited(&scenario("material_numbers"), "body.npy", "data/body.npy"));
    host::run(&mut desk.motjvie(&["run", "study/a.toml", "--out", "out"]));
    assert_body(&desk, |[_, y, _]| if y > 0 { 4.0 } else { 1.0 });
}

#[test]
fn a_distance_field_gives_the_body_within_it() {
    let desk = Desk::new("npy-distance");
    let distances = points([4, 5, 6], false).into_iter().flat_map(|[_, y, _]| (0.01 - 0.01 * y as f64).to_le_bytes());
    desk.put("body.npy", npy("<f8", false, [4, 5, 6], &distances.collect::<Vec<_>>()));
    let shape = "[[shape]]\ntype = \"distance_field\"\nfile = \"body.npy\"\nmaterial = \"glass\"";
    desk.traces(block_with("[[shape]]", shape) + "[fields]\nquantities = \"permittivity\"");
    assert_body(&desk, |[_, y, _]| if y > 0 { 4.0 } else { 1.0 });
}

#[test]
fn a_wrong_array_is_named() {
    let desk = Desk::new("npy-refusals");
    assert_refused(&mut desk.plan(scenario("permittivity")), &["line 3", "body.npy"]);
    for (key, file, phrase) in [
        ("permittivity", npy("<c16", false, [3, 4, 5], &[0; 960]), "complex"),
        ("permittivity", npy("|O", false, [3, 4, 5], &[0; 480]), "'|O'"),
        ("permittivity", npy("|u1", false, [5, 4, 3], &[2; 60]), "shape [5, 4, 3], but [3, 4, 5]"),
        ("permittivity", npy("<f8", false, [1 << 20; 3], &[2; 60]), "shape [1048576,"),
        ("permittivity", npy("<f8", false, [3, 4, 5], &[2; 60]), "60 bytes of data, but its header promises 480"),
        ("permittivity", b"\x93NUMPY\x02\x00\xff\xff\xff\xff{}".into(), "claims a header of 4294967295 bytes"),
        ("permittivity", npy("<f4", false, [3, 4, 5], &[0xff; 240]), "NaN"),
        ("permittivity", b"PK\x03\x04".into(), ".npz"),
        ("permittivity", Vec::new(), "not a .npy file"),
        ("material_numbers", npy("|u1", false, [3, 4, 5], &[7; 60]), "material number 7, which is not declared"),
    ] {
        desk.put("body.npy", file);
        assert_refused(&mut desk.plan(scenario(key)), &["line 3", phrase]);
    }
}

#[test]
fn an_input_is_never_replaced_by_a_result() {
    let desk = Desk::new("npy-input");
    desk.put("out/permittivity.npy", npy("|u1", false, [3, 4, 5], &[2; 60]));
    let (before, scenario) = (desk.results(), edited(&scenario("permittivity"), "body.npy", "out/permittivity.npy"));
    assert_refused(desk.run(scenario).arg("--overwrite"), &["permittivity.npy", "is an input"]);
    assert!(desk.results() == before);
}
