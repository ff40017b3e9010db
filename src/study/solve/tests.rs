use std::f64::consts::PI;
use std::sync::Arc;

use num_complex::Complex64;

use super::dense::{add_scaled, length};
use super::operator::Operator;
use super::problem::{At, Media, Problem};
use super::sector::Sector;
use super::symmetry::Mirror;
use super::{Task, noise};
use crate::body::Network;
use crate::grid::{norm, point_at};
use crate::scheme::{LATTICE_GREEN, MADELUNG};
use crate::{Scenario, Scheme, Shape};

/// `Z x` on all edges, term by term.
fn direct_sum(problem: &Problem, at: At, current: &[Complex64]) -> Vec<Complex64> {
    let green = |a: u32, b: u32, own: f64| {
        let [a, b] = [a, b].map(|node| point_at(problem.nodes, node as usize));
        let distance = norm([0, 1, 2].map(|i| a[i] as f64 - b[i] as f64));
        let phase = Complex64::I * at.wavenumber;
        if distance == 0.0 { own + phase / (4.0 * PI) } else { (phase * distance).exp() / (4.0 * PI * distance) }
    };
    let responses = problem.responses(at, 0..problem.response_count());
    let field = |(edge, own): (&super::problem::Edge, &Complex64)| {
        let others = problem.edges.iter().zip(current).map(|(other, value)| {
            let [from, to] = [edge, other].map(|edge| [(edge.node, 1.0), (problem.next(edge.node, edge.axis), -1.0)]);
            let pairs = from.iter().flat_map(|a| to.map(|b| a.1 * b.1 * green(a.0, b.0, LATTICE_GREEN)));
            let induced =
                f64::from(edge.axis == other.axis) * at.wavenumber.powi(2) * green(edge.node, other.node, MADELUNG);
            (pairs.sum::<Complex64>() - induced) * value
        });
        others.sum::<Complex64>() + edge.local.scale * responses[edge.local.response as usize] * own
    };
    let mut field: Vec<Complex64> = problem.edges.iter().zip(current).map(field).collect();
    for surface in &problem.surfaces {
        let charge: Complex64 = surface.entries.iter().map(|(edge, entry)| entry * current[*edge as usize]).sum();
        surface.entries.iter().for_each(|(edge, entry)| field[*edge as usize] += surface.weight * entry * charge);
    }
    field
}

#[test]
fn the_sectors_add_up_to_the_direct_sum() {
    // A coated ellipsoid on and off the lattice's mirror planes, and two spheres that share edges.
    for (case, mirror_count) in [(0, 3), (1, 1), (2, 3)] {
        let mut scenario = Scenario::new([8, 5, 4], [1.0; 3]).unwrap();
        scenario.set_scheme(Scheme::Staggered);
        let (coat, core) = (scenario.add_material(3.0, 1e-4).unwrap(), scenario.add_material(30.0, 0.0).unwrap());
        let centre = [4.0 + 0.3 * f64::from(case == 1), 2.5 + 0.2 * f64::from(case == 1), 2.0];
        let shapes = match case {
            2 => [-1.9, 1.9].map(|x| (Shape::Sphere { centre: [4.0 + x, 2.5, 2.0], radius: 1.7 }, core)),
            _ => [
                (Shape::Ellipsoid { centre, semi_axes: [3.4, 2.2, 1.9] }, coat),
                (Shape::Sphere { centre, radius: 1.2 }, core),
            ],
        };
        shapes.into_iter().for_each(|(shape, material)| scenario.add_shape(shape, material).unwrap());
        let network = Network::new(&scenario, Some([1e7; 2])).unwrap();
        let problem = Problem::new(&network, Arc::new(Media { measured: scenario.clone(), fitted: scenario }), None);
        let mirrors: Vec<_> = (0..3).filter_map(|axis| Mirror::new(&problem, axis)).collect();
        assert_eq!(mirrors.len(), mirror_count, "case {case}");

        let (at, mut random, task) =
            (At::fitted(Complex64::new(0.4, -0.03)), noise(5), Task::new(crate::machine::Workers::new(1), 1e9));
        let current: Vec<_> = problem.edges.iter().map(|_| Complex64::new(random(), random())).collect();
        let expected = direct_sum(&problem, at, &current);
        let sectors: Vec<_> = super::sector::parities(&problem, &mirrors)
            .into_iter()
            .map(|parity| Sector::new(&problem, &mirrors, parity))
            .collect();
        let operator = Operator::new(problem, &[at], 1e-9).unwrap();
        for is_exact in [true, false] {
            let mut field = vec![Complex64::ZERO; current.len()];
            for sector in &sectors {
                sector.extend(
                    &sector.apply(&operator, at, is_exact, &sector.restrict(&current), &task).unwrap(),
                    &mut field,
                );
            }
            add_scaled(&mut field, -Complex64::ONE, &expected);
            assert!(length(&field) < 1e-8 * length(&expected), "case {case}: {}", length(&field) / length(&expected));
        }
    }
}
