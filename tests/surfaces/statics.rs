//! Scenes in units of one coarse voxel, and their response to a static field.

use motjvie::{EPSILON0, Quantity, Scenario, Scheme, Shape, Solver, Trace, VoxelProperty};

pub const UNIT: f64 = 0.01;

/// A staggered grid about the origin, which is a node. It reaches `half` units each way, with `fine` voxels to a unit.
pub fn stage(half: usize, fine: usize) -> Scenario {
    let mut scenario = Scenario::new([2 * half * fine; 3], [UNIT / fine as f64; 3]).unwrap();
    scenario.set_origin([-UNIT * half as f64; 3]).unwrap();
    scenario.set_scheme(Scheme::Staggered);
    scenario.set_threads(1).unwrap();
    scenario
}

pub fn metres(lengths: [f64; 3]) -> [f64; 3] {
    lengths.map(|length| length * UNIT)
}

pub fn ball(centre: [f64; 3], radius: f64) -> Shape {
    Shape::Sphere { centre: metres(centre), radius: radius * UNIT }
}

pub fn block(centre: [f64; 3], size: [f64; 3]) -> Shape {
    Shape::Box { centre: metres(centre), size: metres(size) }
}

pub fn disc(centre: [f64; 3], radius: f64, length: f64) -> Shape {
    Shape::Cylinder { centre: metres(centre), axis: [0.0, 0.0, 1.0], radius: radius * UNIT, length: length * UNIT }
}

/// Shapes of plain dielectrics, in order. Equal permittivities share a material.
pub fn filled(mut scenario: Scenario, shapes: &[(Shape, f64)]) -> Scenario {
    let mut numbers = vec![(1.0, 0)];
    for (shape, permittivity) in shapes {
        if numbers.iter().all(|(known, _)| known != permittivity) {
            numbers.push((*permittivity, scenario.add_material(*permittivity, 0.0).unwrap()));
        }
        scenario.add_shape(*shape, numbers.iter().find(|(known, _)| known == permittivity).unwrap().1).unwrap();
    }
    scenario
}

/// A solver whose steps are so long that light crosses the body at once. Each step is then a static solution.
pub fn resting(scenario: &Scenario) -> Solver {
    let mut scenario = scenario.clone();
    scenario.set_time_step(1000.0 * scenario.time_step()).unwrap();
    scenario.set_tolerance(1e-6).unwrap();
    scenario.set_record_moments(true);
    Solver::new(&scenario).unwrap()
}

/// Takes one step in a uniform field of 1 V/m along a unit vector. Gives the polarisability along it, in cubic units.
pub fn respond(solver: &mut Solver, direction: [f64; 3]) -> f64 {
    solver.step_with_field(&vec![direction; solver.field_point_count()]).unwrap();
    let moment = solver.trace(Trace::ElectricMoment).unwrap()[0];
    (0..3).map(|a| moment[a] * direction[a]).sum::<f64>() / (EPSILON0 * UNIT.powi(3))
}

pub fn polarisability(scenario: &Scenario, direction: [f64; 3]) -> f64 {
    respond(&mut resting(scenario), direction)
}

pub const X: [f64; 3] = [1.0, 0.0, 0.0];
pub const Z: [f64; 3] = [0.0, 0.0, 1.0];

/// The exact polarisability of a coated sphere, from the permittivity and radius of its core and of its coat.
pub fn coated([core, inner]: [f64; 2], [coat, outer]: [f64; 2]) -> f64 {
    let contrast = (inner / outer).powi(3) * (core - coat) / (core + 2.0 * coat);
    let mean = coat * (1.0 + 2.0 * contrast) / (1.0 - contrast);
    4.0 * std::f64::consts::PI * outer.powi(3) * (mean - 1.0) / (mean + 2.0)
}

/// The exact polarisability of an ellipsoid along one of its axes.
pub fn ellipsoid(semi_axes: [f64; 3], axis: usize, permittivity: f64) -> f64 {
    let (product, count) = (semi_axes.iter().product::<f64>(), 4000);
    // The depolarising integral over s, with s = exp(u).
    let integrand =
        |s: f64| s / ((s + semi_axes[axis].powi(2)) * semi_axes.iter().map(|a| s + a * a).product::<f64>().sqrt());
    let integral: f64 = (0..count).map(|i| integrand((-25.0 + 50.0 * f64::from(i) / f64::from(count)).exp())).sum();
    let factor = 0.5 * product * integral * 50.0 / f64::from(count);
    4.0 / 3.0 * std::f64::consts::PI * product * (permittivity - 1.0) / (1.0 + factor * (permittivity - 1.0))
}

/// The exact polarisability of two equal spheres along the line that joins them, by the multipole series.
pub fn dimer(radius: f64, gap: f64, permittivity: f64) -> f64 {
    let (ratio, mut moments) = (radius / (2.0 * radius + gap), vec![0.0; 120]);
    for _ in 0..400 {
        for l in 1..moments.len() {
            let (mut field, mut weight) = (f64::from(l == 1), ratio.powi(l as i32 + 1));
            for (n, moment) in moments.iter().enumerate().skip(1) {
                weight *= ratio * (l + n) as f64 / n as f64;
                field += weight * moment;
            }
            moments[l] = field * l as f64 * (permittivity - 1.0) / (l as f64 * (permittivity + 1.0) + 1.0);
        }
    }
    8.0 * std::f64::consts::PI * radius.powi(3) * moments[1]
}

/// Seeded places within a voxel.
pub fn shifts(seed: u64, count: usize) -> Vec<[f64; 3]> {
    let mut random = fastrand::Rng::with_seed(seed);
    (0..count).map(|_| [(); 3].map(|_| random.f64())).collect()
}

pub fn plus(point: [f64; 3], direction: [f64; 3], length: f64) -> [f64; 3] {
    [0, 1, 2].map(|a| point[a] + length * direction[a])
}

pub fn voxels(solver: &Solver, property: VoxelProperty) -> Vec<f64> {
    let mut values = vec![0.0; solver.shape().iter().product()];
    solver.read_voxels(property, &mut values).unwrap();
    values
}

pub fn read(solver: &Solver, quantity: Quantity) -> Vec<f64> {
    let mut values = vec![0.0; 3 * solver.shape().iter().product::<usize>()];
    solver.read(quantity, &mut values).unwrap();
    values
}
