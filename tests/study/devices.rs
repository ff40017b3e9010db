//! What the tests of studies share.

use motjvie::{Complex64, Scenario, Shape, Source, Study};

use crate::common::frequency;

pub const RADIUS: f64 = 0.1;

pub fn body(shapes: &[(Shape, f64)]) -> Scenario {
    let mut device = Scenario::without_grid();
    device.set_threads(1).unwrap();
    for (shape, permittivity) in shapes {
        let material = device.add_material(*permittivity, 0.0).unwrap();
        device.add_shape(*shape, material).unwrap();
    }
    device
}

pub fn ball(permittivity: f64) -> Scenario {
    body(&[(Shape::Sphere { centre: [0.31, -7.2, 0.013], radius: RADIUS }, permittivity)])
}

pub fn puck() -> Scenario {
    body(&[(Shape::Cylinder { centre: [0.0; 3], axis: [0.0, 0.0, 1.0], radius: 5.25e-3, length: 4.6e-3 }, 38.0)])
}

/// `sizes` are values of `ka`.
pub fn study(device: &Scenario, sizes: [f64; 2], accuracy: f64) -> Study {
    let mut study = Study::new(device, sizes.map(frequency)).unwrap();
    study.set_accuracy(accuracy).unwrap();
    study
}

pub fn lit(device: &Scenario, frequencies: &[f64], accuracy: f64) -> Study {
    let mut study = Study::new(device, [frequencies[0], frequencies[frequencies.len() - 1]]).unwrap();
    study.set_accuracy(accuracy).unwrap();
    study.set_frequencies(frequencies).unwrap();
    study.add_source(wave()).unwrap();
    study
}

pub fn wave() -> Source {
    Source::PlaneWave { direction: [0.0, 0.0, 1.0], polarization: [1.0, 0.0, 0.0].map(Complex64::from) }
}
