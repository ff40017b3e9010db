//! Small files with the quirks that real ones have.

use std::io::Write;

use flate2::Compression;
use flate2::write::{GzEncoder, ZlibEncoder};
use hdf5_pure::{AttrValue, FileBuilder};

use super::meshes::block;
use super::voxels::permittivities;
use super::*;
use crate::formats::mat::{self, Values};
use crate::{Complex64, Voxels};

/// Loads a mesh in mm, or voxels whose labels 1 and 2 are those materials if `are_labels`.
fn load(name: &str, bytes: &[u8], are_labels: bool, voxel_size: Option<f64>) -> Result<Scenario> {
    let (folder, mut scenario) = (tempfile::tempdir().unwrap(), stage());
    let path = folder.path().join(name);
    std::fs::write(&path, bytes).unwrap();
    if name.to_lowercase().ends_with("stl") || name.ends_with("obj") {
        scenario.load_mesh(path, 1e-3, 1)?;
    } else {
        let mut voxels = Voxels::load(path, None)?;
        [1, 2].into_iter().filter(|_| are_labels).for_each(|label| voxels.set_material(label, label));
        voxel_size.map_or(Ok(()), |size| voxels.set_voxel_size([size; 3]))?;
        scenario.add_voxels(&voxels)?;
    }
    Ok(scenario)
}

fn binary_stl(count: u32) -> Vec<u8> {
    let record = |corners: [[f64; 3]; 3]| {
        let numbers = [0.0; 3].into_iter().chain(corners.into_iter().flatten());
        numbers.flat_map(|x| (x as f32).to_le_bytes()).chain([7, 7])
    };
    let header = format!("{:80}", "solid cube\n").into_bytes().into_iter().chain(count.to_le_bytes());
    header.chain(block([0.0; 3], [0.5; 3], 1).into_iter().flat_map(record)).collect()
}

fn text_stl() -> String {
    let solid = |(name, x): (&str, f64)| {
        let facet = |corners: [[f64; 3]; 3]| {
            let lines = corners.map(|[x, y, z]| format!("\tvertex {x:e} {y} {z:+}\r\n")).concat();
            format!("facet normal nan 0 0\r\nouter loop\r\n{lines}endloop\r\nendfacet\r\n")
        };
        let facets: String = block([x, 0.0, 0.0], [0.5; 3], 1).into_iter().map(facet).collect();
        format!("solid{name}\r\n{facets}endsolid{name}\r\n")
    };
    solid((" vertex 1", 0.0)) + &solid(("", 2.0)).to_uppercase()
}

/// An L of the volume 3, with concave ends.
const OBJ: &str = "# an L\nmtllib C:\\parts\\\nv 2 1 0 0.5 0.5 0.5\nv 1 1 0\nv 1 2 0\nv 0 2 0\nv 0 0 0\nv 2 0 0\n\
    f -1 -2 -3 -4 -5 -6\nv 2 1 1\nv 1 1 1\nv 1 2 1\nv 0 2 1\nv 0 0 1\nv 2 0 1\ng top\nusemtl\n\
    f 7/1/1 8/1/1 9/1/1 \\\n10/1/1 11/1/1 12/1/1\ng walls\nf 1//1 2//1 8//1 7//1\nf 2/1 3/1 9/1 8/1 # inner\n\
    f 3/1/ 4/1/ 10/1/ 9/1/\nf 4 5 11 10\nf 5 6 12 11\nf 6 1 7 12";

#[test]
fn meshes_are_read_in_all_their_spellings() {
    let wide: Vec<u8> = "\u{feff}".encode_utf16().chain(text_stl().encode_utf16()).flat_map(u16::to_le_bytes).collect();
    let cases = [
        ("a.stl", binary_stl(12), 1, 1.0),
        ("a.STL", binary_stl(0), 1, 1.0),
        ("a.stl", [binary_stl(12), vec![0; 70]].concat(), 1, 1.0),
        ("a.stl", [&binary_stl(12)[..80], &binary_stl(12)[84..]].concat(), 1, 1.0),
        ("a.stl", text_stl().into_bytes(), 2, 2.0),
        ("a.stl", text_stl().replace('.', ",").into_bytes(), 2, 2.0),
        ("a.stl", wide, 2, 2.0),
        ("a.obj", [b"# Gr\xf6\xdfe\n", OBJ.as_bytes()].concat(), 1, 3.0),
    ];
    for (name, bytes, solids, expected) in cases {
        let scenario = load(name, &bytes, false, None).unwrap();
        assert_near(&[scenario.solids.len() as f64, 1e9 * volume(&scenario, 12)], &[f64::from(solids), expected], 1e-9);
        assert_doubts(&scenario, &[]);
    }
    let notch = load("a.obj", OBJ.as_bytes(), false, None).unwrap().solids[0].0.distance([1.4e-3, 1.4e-3, 0.0]);
    assert_near(&[notch], &[0.4e-3], 1e-12);
    assert_refused(load("a.stl", &binary_stl(u32::MAX), false, None), "claims 4294967295 triangles");
    assert_refused(load("a.stl", &text_stl().as_bytes()[..800], false, None), "a.stl");
    assert_refused(load("a.obj", b"v 0 0 0\nf 1 2 3", false, None), "line 2: the face has the vertex 3");
    assert_refused(load("a.obj", b"v 0 0 0\nv 1 O 0", false, None), "line 2");
}

const ADDA: &str = "#generated\n#box size: 2x1x2\nNmat=2\n-1 5 0 1\n0 5 0 2\n\n0 5 1 1\n";
const DDSCAT: &str = " >TARGET 2 1 2\n 3 = NAT\n1 0 0 = A_1\n0 1 0 = A_2\n1.0 1.0 2.0E+00 = spacings\n0.5 0 0 = offset\n\
    JA IX IY IZ ICOMP(x,y,z)\n1 -1 5 0 1 1 1\n2 0 5 0 2 2 2\n3 0 5 1 1 1 1\n";

#[test]
fn dipole_files_are_read() {
    let sixth = DDSCAT.replace("0.5 0 0 = offset\n", "");
    for (text, height) in [(ADDA, 3.0), (DDSCAT, 6.0), (&sixth, 6.0)] {
        let volume = &load("shape.dat", text.as_bytes(), true, Some(3.0)).unwrap().volumes[0];
        assert_eq!((&volume.numbers[..], volume.grid.corners()[1]), (&[1, 2, 0, 1][..], [3.0, 1.5, height]));
    }
    assert_eq!(*load("a.geom", b"0 0 0\n2 0 0", true, Some(1.0)).unwrap().volumes[0].numbers, [1, 0, 1]);
    let refused = |text: &str, words| assert_refused(load("shape.dat", text.as_bytes(), true, Some(1.0)), words);
    refused(&DDSCAT.replace("3 = NAT", "4 = NAT"), "promises 4 dipoles");
    refused(&DDSCAT.replace("2 2 2", "2 2 1"), "line 9: the dipole has different materials");
    refused("0 0 0\n99999 99999 99999", "the most is 2^27");
    refused("0 0 0\n1 0 0.5", "line 2");
}

/// Labels 1, 2, 0, 0, 2, 2 on 2 × 3 × 1 voxels of 2 × 1 × 4 mm, whose first axis runs along −y and second along x.
fn nifti(is_second: bool, is_big_endian: bool, has_sform: bool) -> Vec<u8> {
    let mut bytes = vec![0; 612];
    let mut put = |offsets: [usize; 2], kinds: [&str; 2], values: &[f64]| {
        let encode = |value: &f64| {
            let mut own = match kinds[usize::from(is_second)] {
                "f4" => (*value as f32).to_le_bytes().to_vec(),
                "f8" => value.to_le_bytes().to_vec(),
                width => (*value as i64).to_le_bytes()[..width.parse().unwrap()].to_vec(),
            };
            if is_big_endian {
                own.reverse();
            }
            own
        };
        let all: Vec<u8> = values.iter().flat_map(encode).collect();
        bytes[offsets[usize::from(is_second)]..][..all.len()].copy_from_slice(&all);
    };
    put([0, 0], ["4"; 2], &[if is_second { 540.0 } else { 348.0 }]);
    put([344, 4], ["1"; 2], &[110.0, 43.0, if is_second { 50.0 } else { 49.0 }]);
    put([40, 16], ["2", "8"], &[4.0, 2.0, 3.0, 1.0, 1.0]);
    put([70, 12], ["2"; 2], &[4.0, 16.0]);
    // The spacings, then the data's offset, slope and intercept.
    put([76, 104], ["f4", "f8"], &[-1.0, 2.0, 1.0, 4.0]);
    put([108, 168], ["f4", "8"], &[600.0]);
    put([112, 176], ["f4", "f8"], &[0.5, -1.0]);
    put([123, 500], ["1", "4"], &[10.0]);
    put([252, 344], ["2", "4"], &[1.0, f64::from(has_sform)]);
    put([256, 352], ["f4", "f8"], &[0.0, 0.0, if has_sform { 0.0 } else { -(0.5f64.sqrt()) }, 10.0, 20.0, 30.0]);
    put([280, 400], ["f4", "f8"], &[0.0, 1.0, 0.0, 10.0, -2.0, 0.0, 0.0, 20.0, 0.0, 0.0, -4.0, 30.0]);
    put([600, 600], ["2"; 2], &[4.0, 6.0, 2.0, 2.0, 6.0, 6.0]);
    bytes
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn nifti_volumes_lie_where_their_headers_say() {
    for [is_second, is_big_endian, has_sform] in points([2; 3]).map(|case| case.map(|bit| bit == 1)) {
        let plain = nifti(is_second, is_big_endian, has_sform);
        for bytes in [gzip(&plain), plain] {
            let volume = &load("a.nii", &bytes, true, None).unwrap().volumes[0];
            assert_eq!((volume.grid.shape, &volume.numbers[..]), ([3, 2, 1], &[2, 0, 2, 1, 0, 2][..]));
            assert_near(
                volume.grid.corners().as_flattened(),
                &[9.5, 17.0, 28.0, 12.5, 21.0, 32.0].map(|x| 1e-3 * x),
                1e-9,
            );
        }
    }
    let mut bytes = nifti(false, false, true);
    assert_doubts(&load("a.nii", &bytes, true, Some(1.0)).unwrap(), &["states voxels"]);
    assert_refused(load("a.nii", &bytes, false, None), "labels and no permittivities");
    bytes[42..48].fill(0x7f);
    assert_refused(load("a.nii", &gzip(&bytes), true, None), "the most is 2^27");
    bytes[48] = 2;
    assert_refused(load("a.nii", &bytes, true, None), "series in time");
}

/// A body as MARIE keeps it, with each variable compressed.
fn marie() -> Vec<u8> {
    let places: Vec<f64> = (0..3).flat_map(|a| points([2; 3]).map(move |voxel| 1.0 + 0.5 * voxel[a] as f64)).collect();
    let [permittivity, conductivity, density] = [[1.0, 50.0], [0.0, 0.5], [0.0, 1e3]].map(|pair| pair.repeat(4));
    let variables: [(&str, &[usize], Values); 5] = [
        ("note", &[], Values::Text("5 µm")),
        ("r", &[2, 2, 2, 3], Values::Real(&places)),
        ("epsilon_r", &[2; 3], Values::Real(&permittivity)),
        ("sigma_e", &[2; 3], Values::Real(&conductivity)),
        ("rho", &[2; 3], Values::Real(&density)),
    ];
    let mut bytes = level5(&[]);
    for variable in variables {
        let mut encoder = ZlibEncoder::new(Vec::new(), Compression::fast());
        encoder.write_all(&level5(&[variable])[128..]).unwrap();
        let packed = encoder.finish().unwrap();
        bytes.extend([15, packed.len() as u32].into_iter().flat_map(u32::to_le_bytes).chain(packed));
    }
    bytes
}

fn level5(variables: &[(&str, &[usize], Values)]) -> Vec<u8> {
    let mut bytes = Vec::new();
    mat::write(&mut bytes, variables).unwrap();
    bytes
}

/// A big-endian struct whose one field holds the doubles 1, 2, 0, 1 as bytes, in elements of the short form.
fn big_endian_struct() -> Vec<u8> {
    let field = [14, 48, 6, 8, 6, 0, 5, 8, 2, 2, 1, 0, 4 << 16 | 2, 0x0102_0001];
    let head = [14, 112, 6, 8, 2, 0, 5, 8, 1, 1, 1 << 16 | 1, 0x7300_0000, 4 << 16 | 5, 4, 4 << 16 | 1, 0x6c61_6200];
    let words = head.into_iter().chain(field).flat_map(u32::to_be_bytes);
    format!("{:124}\x01\0MI", "MATLAB 5.0").into_bytes().into_iter().chain(words).collect()
}

fn level73(values: &[Complex64]) -> Vec<u8> {
    let mut builder = FileBuilder::new();
    builder.with_userblock(512);
    let parts: Vec<_> = values.iter().map(|value| (value.re, value.im)).collect();
    let dataset = builder.create_dataset("body").with_complex64_data(&parts).with_shape(&[3, 1, 2]);
    dataset.with_chunks(&[2, 1, 2]).with_deflate(3).set_attr("MATLAB_class", AttrValue::String("double".into()));
    let mut bytes = builder.finish().unwrap();
    bytes[..128].copy_from_slice(format!("{:124}\0\x02IM", "MATLAB 7.3").as_bytes());
    bytes
}

fn complex_npy(values: &[Complex64]) -> Vec<u8> {
    let header = format!("{:117}\n", "{'descr': '>c8', 'fortran_order': False, 'shape': (2, 1, 3), }");
    let data = [0, 2, 4, 1, 3, 5].map(|index| [values[index].re, values[index].im].map(|x| (x as f32).to_be_bytes()));
    [b"\x93NUMPY\x01\0\x76\0", header.as_bytes(), data.as_flattened().as_flattened()].concat()
}

fn lossy() -> Vec<Complex64> {
    (2..8).map(|n| Complex64::new(n.into(), 0.5)).collect()
}

#[test]
fn mat_files_and_npy_arrays_are_read() {
    let head = load("a.mat", &marie(), false, None).unwrap();
    assert_near(head.matter_bounds().unwrap().as_flattened(), &[1.25, 0.75, 0.75, 1.75, 1.75, 1.75], 1e-15);
    assert_eq!((head.materials.len(), head.materials[2].density), (3, Some(1e3)));
    assert_near(&[permittivities(&head)[0].im], &[8.98755], 1e-5);
    assert_eq!(*load("a.mat", &big_endian_struct(), true, Some(1.0)).unwrap().volumes[0].numbers, [1, 2, 0, 1]);
    let (values, shape) = (lossy(), &[2, 1, 3][..]);
    let plain = level5(&[("scale", &[], Values::Real(&[2.0])), ("body", shape, Values::Complex(&values))]);
    for (name, bytes) in [("a.mat", plain), ("a.mat", level73(&values)), ("a.npy", complex_npy(&values))] {
        let scenario = load(name, &bytes, false, Some(1.0)).unwrap();
        assert_eq!(scenario.volumes[0].grid.shape, shape);
        assert!(permittivities(&scenario).iter().zip(&values).all(|(found, given)| (found - given).norm() < 1e-12));
    }
    let misnamed = level5(&[("eps", &[2], Values::Real(&[4.0; 2])), ("sig", &[2], Values::Real(&[0.5; 2]))]);
    assert_doubts(&load("a.mat", &misnamed, false, Some(1.0)).unwrap(), &["\"sig\" is not used"]);
    let two = level5(&[("p", shape, Values::Complex(&values)), ("q", shape, Values::Complex(&values))]);
    assert_refused(load("a.mat", &two, false, None), "name one of p [2, 1, 3], q [2, 1, 3]");
    assert_refused(load("a.mat", b"# Created by Octave", false, None), "-v7");
}

#[test]
fn losses_that_are_named_but_missing_are_refused() {
    let folder = tempfile::tempdir().unwrap();
    for text in ["wl,n,k\n0.5,2,\n0.6,2,\n", "wl,n\n0.5,2\n0.6,2\n\nwl,k\n"] {
        std::fs::write(folder.path().join("a.csv"), text).unwrap();
        assert_refused(stage().load_material(folder.path().join("a.csv")), "has no values under it");
    }
}

fn specimens() -> Vec<(&'static str, Vec<u8>, bool)> {
    vec![
        ("a.stl", binary_stl(12), false),
        ("a.stl", text_stl().into_bytes(), false),
        ("a.obj", OBJ.into(), false),
        ("a.geom", ADDA.into(), true),
        ("a.dat", DDSCAT.into(), true),
        ("a.nii", nifti(false, false, false), true),
        ("a.nii", nifti(true, true, true), true),
        ("a.nii.gz", gzip(&nifti(false, true, true)), true),
        ("a.mat", marie(), false),
        ("a.mat", big_endian_struct(), true),
        ("a.mat", level73(&lossy()), false),
        ("a.npy", complex_npy(&lossy()), false),
    ]
}

/// Cuts a file short, or overwrites a few of its bytes.
fn spoiled(bytes: &[u8], random: &mut fastrand::Rng) -> Vec<u8> {
    let mut bytes = bytes.to_vec();
    for _ in 0..random.usize(1..4) {
        let at = random.usize(..bytes.len());
        match random.u8(..8) {
            0 => bytes.truncate(at + 1),
            1 => bytes.iter_mut().skip(at).take(4).for_each(|byte| *byte = 0xff),
            2 => bytes[at] = random.choice(*b"\0\x01\x7f\x80-9e \n").unwrap(),
            3 => bytes[at] ^= 1 << random.u8(..8),
            4 => bytes[at] = bytes[random.usize(..bytes.len())],
            _ => bytes[at] = random.u8(..),
        }
    }
    bytes
}

#[test]
fn spoiled_files_give_a_body_or_a_refusal() {
    let mut random = fastrand::Rng::with_seed(11);
    for (name, bytes, are_labels) in specimens() {
        let outcomes = (0..150).map(|_| load(name, &spoiled(&bytes, &mut random), are_labels, Some(1.0)));
        let refusals = outcomes.filter_map(Result::err).filter(|refusal| refusal.to_string().contains(name));
        assert!(refusals.count() > 15, "{name}");
    }
}
