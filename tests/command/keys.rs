//! The keys that describe a simulation reach the library as the manual says.

use motjvie::{Fir, GaussianPlaneWave, Plan, Pole, Scenario, Shape, Solver, Trace, Truncated};

use crate::support::Desk;

const EVERYTHING: &str = r#"
grid = { shape = [6, 5, 4], size = [0.06, 0.075, 0.08], origin = [-0.03, -0.04, -0.04], background = 1.5 }
solver = { time_step = "50 ps", tolerance = 1e-12, max_iterations = 500, threads = 1, plan = "spatial" }
filter = { taps = [0.25, -0.5, 0.25], delta = 0.1 }
integrator = { truncate = 1e-4 }
shape = [
    { type = "ellipsoid", centre = 0, semi_axes = [0.03, 0.035, 0.04], material = "a" },
    { type = "cylinder", centre = [0.01, 0, 0], axis = [0, 1, 1], radius = 0.015, length = 0.04, material = "b" },
    { type = "sphere", centre = [-0.02, 0, 0.01], radius = 0.012, material = "background" },
]
probe = [{ type = "scattered", point = [0.1, 0.02, 0.03] }]
run = { steps = 60 }

[[material]]
name = "a"
permittivity = 3
conductivity = 0.02
poles = [
    { type = "debye", strength = 2, relaxation_time = "1 ns" },
    { type = "lorentz", strength = 4, frequency = "900 MHz", damping = "100 MHz" },
]

[[material]]
name = "b"
permittivity = 5
poles = [{ type = "drude", plasma_frequency = "700 MHz", damping = "200 MHz" }]

[[excitation]]
direction = [2, -3, 6]
polarization = [3, 6, 2]
amplitude = 7
width = "1 ns"
delay = "1.2 ns"
frequency = "500 MHz"
phase = 0.5
"#;

fn the_same_by_the_library() -> motjvie::Result<Vec<[f64; 3]>> {
    let mut scenario = Scenario::new([6, 5, 4], [0.01, 0.015, 0.02])?;
    scenario.set_origin([-0.03, -0.04, -0.04])?;
    scenario.set_background(1.5)?;
    scenario.set_time_step(50e-12)?;
    scenario.set_tolerance(1e-12)?;
    scenario.set_plan(Plan::Spatial)?;
    scenario.set_filter(Fir::named("fir3", 0.1)?);
    scenario.set_integrator(Truncated::new(1e-4)?);
    let (a, b) = (scenario.add_material(3.0, 0.02)?, scenario.add_material(5.0, 0.0)?);
    scenario.add_pole(a, Pole::Debye { strength: 2.0, relaxation_time: 1e-9 })?;
    scenario.add_pole(a, Pole::Lorentz { strength: 4.0, frequency: 9e8, damping: 1e8 })?;
    scenario.add_pole(b, Pole::Drude { plasma_frequency: 7e8, damping: 2e8 })?;
    scenario.add_shape(Shape::Ellipsoid { centre: [0.0; 3], semi_axes: [0.03, 0.035, 0.04] }, a)?;
    let (centre, axis) = ([0.01, 0.0, 0.0], [0.0, 1.0, 1.0]);
    scenario.add_shape(Shape::Cylinder { centre, axis, radius: 0.015, length: 0.04 }, b)?;
    scenario.add_shape(Shape::Sphere { centre: [-0.02, 0.0, 0.01], radius: 0.012 }, 0)?;
    let wave = GaussianPlaneWave::new([2.0, -3.0, 6.0], [3.0, 6.0, 2.0], 7.0, 1e-9, 1.2e-9)?;
    scenario.add_excitation(wave.with_carrier(5e8, 0.5)?);
    let probe = scenario.add_scattered_probe([0.1, 0.02, 0.03])?;
    let mut solver = Solver::new(&scenario)?;
    solver.step(60)?;
    solver.trace(Trace::Field(probe))
}

#[test]
fn a_scenario_with_a_bit_of_everything_marches_as_in_the_library() {
    let (desk, expected) = (Desk::new("everything"), the_same_by_the_library().unwrap());
    desk.traces(EVERYTHING);
    let peak = expected.as_flattened().iter().copied().fold(0.0, f64::max);
    for (axis, name) in ["x", "y", "z"].into_iter().enumerate() {
        let found = desk.numbers("traces.csv", &format!("probe0_e{name}_v_per_m"));
        assert_eq!(found.len(), expected.len());
        assert!(found.iter().zip(&expected).all(|(a, b)| (a - b[axis]).abs() < 1e-9 * peak), "{name}");
    }
}
