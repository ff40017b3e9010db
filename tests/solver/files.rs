//! `.npy` files, in and out.

use std::fs;

use motjvie::{ErrorKind, Quantity, Scenario, Scheme, Solver, VoxelProperty};
use ndarray::{Array3, Array4, ShapeBuilder};

use crate::common::*;

fn npy(descriptor: &str, shape: &str, data: &[u8]) -> Vec<u8> {
    let header = format!("{{'descr': {descriptor}, 'fortran_order': False, 'shape': {shape}, }}\n");
    [b"\x93NUMPY\x01\x00", &(header.len() as u16).to_le_bytes()[..], header.as_bytes(), data].concat()
}

#[test]
fn arrays_are_indexed_by_x_y_z_whatever_their_order() {
    let folder = tempfile::tempdir().unwrap();
    let (path, values) = (folder.path().join("array.npy"), block_permittivity());
    for fortran in [false, true] {
        let array = Array3::from_shape_fn((3, 4, 5).set_f(fortran), |(x, y, z)| values[x + 3 * y + 12 * z] as f32);
        ndarray_npy::write_npy(&path, &array).unwrap();
        let mut scenario = block(Scheme::Galerkin, [0.01; 3]);
        scenario.set_permittivity(&[2.0; 60]).unwrap();
        scenario.load_permittivity(&path).unwrap();
        marched(&scenario, 100).save_npy(Quantity::Current, &path).unwrap();
        let saved: Array4<f64> = ndarray_npy::read_npy(&path).unwrap();
        let reordered = per_voxel([3, 4, 5], |[x, y, z]| [0, 1, 2].map(|a| saved[[x, y, z, a]])).concat();
        assert!(misfit(&reordered, &block_reference("galerkin", 100)) < 1e-9);
    }
}

#[test]
fn odd_types_are_converted_and_bad_files_named() {
    let folder = tempfile::tempdir().unwrap();
    let load = |bytes: Vec<u8>| {
        let (path, mut scenario, mut value) =
            (folder.path().join("one.npy"), Scenario::new([1; 3], [1.0; 3]).unwrap(), [0.0]);
        fs::write(&path, bytes).unwrap();
        scenario.load_permittivity(&path)?;
        Solver::new(&scenario)?.read_voxels(VoxelProperty::Permittivity, &mut value).map(|()| value[0])
    };
    assert_eq!(load(npy("'>i2'", "(1, 1, 1)", &[1, 2])).unwrap(), 258.0);
    assert_eq!(load(npy("'<f2'", "(1, 1)", &[0, 0x41])).unwrap(), 2.5);
    if cfg!(target_arch = "x86_64") {
        assert_eq!(
            load(npy("'<f16'", "(1, 1, 1)", &[0, 0, 0, 0, 0, 0, 0, 0xa0, 0, 0x40, 7, 7, 7, 7, 7, 7])).unwrap(),
            2.5
        );
    }
    let cases = [
        (npy("'<c8'", "(1, 1, 1)", &[0; 8]), "complex"),
        (npy("'<U1'", "(1, 1, 1)", &[0; 4]), "<U1"),
        (npy("'<f8'", "(99999999999, 1, 1)", &[0; 8]), "shape"),
        (npy("'<f8'", "(1, 1, 1)", &[0; 7]), "promises 8"),
        (npy(&"[".repeat(5000), "(1, 1, 1)", &[]), "header"),
        (b"\x93NUMPY\x02\x00\xff\xff\xff\xff".to_vec(), "claims a header"),
        (b"12.0, 3.5".to_vec(), "not a .npy"),
    ];
    cases.into_iter().for_each(|(bytes, word)| assert_refused(load(bytes), ErrorKind::Format, &["one.npy", word]));
}
