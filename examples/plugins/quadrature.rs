//! An integrator plugin: the galerkin elements by Gauss quadrature in the distance R. Its parameter is the order, the
//! number of points between two spheres R = integer; 48 by default.
//!
//! An element integrates `T(k − R)/(4πR)` against hat functions. These are sums of ramps that start at lattice
//! points, so an element is a sum over corner regions `{x' > x, y' > y, z' > z}`, where the angles integrate in closed
//! form. The corners cancel, so rounding grows with the offset.

use std::f64::consts::{FRAC_PI_2, PI};

use motjvie::{Element, Error, ErrorKind, Integrator, Result};

motjvie::export_plugin! { name: "quadrature", integrator: Quadrature::new }

struct Quadrature {
    /// Gauss–Legendre points and weights on [0, 1].
    rule: Vec<(f64, f64)>,
}

impl Quadrature {
    fn new(parameters: &str) -> Result<Self> {
        let order = if parameters.is_empty() { Some(48) } else { parameters.trim().parse().ok() };
        let order = order.filter(|order| (1..=200).contains(order)).ok_or_else(|| {
            Error::new(ErrorKind::InvalidArgument, format!("the order is {parameters:?}; give 1 to 200"))
        })?;
        Ok(Self { rule: (0..order).map(|index| gauss_point(order, index)).collect() })
    }

    fn element(&self, voxel: [f64; 3], offset: [usize; 3], out: &mut Element) {
        let [xs, ys, zs] = [0, 1, 2].map(|a| knots(voxel[a], offset[a]));
        let first = radius([xs[0], ys[0], zs[0]]).floor() as usize;
        let end = radius([&xs, &ys, &zs].map(|knots| knots[knots.len() - 1])).ceil() as usize;
        out.first_delay = first;
        out.values = vec![[0.0; 6]; end + 2 - first];
        for x in &xs {
            for y in &ys {
                for z in &zs {
                    self.add_corner([*x, *y, *z], end, out);
                }
            }
        }
    }

    /// Integrates one corner out to `R = end`, beyond which all corners cancel.
    fn add_corner(&self, corner: [Knot; 3], end: usize, out: &mut Element) {
        let start = radius(corner);
        for shell in start.floor() as usize..end {
            // R = start + u² takes away the square root with which the weights begin.
            let [low, high] = [shell, shell + 1].map(|r| (r as f64 - start).max(0.0).sqrt());
            for (point, weight) in &self.rule {
                let u = low + (high - low) * point;
                let (r, measure) = (start + u * u, weight * (high - low) * 2.0 * u / (4.0 * PI));
                let tensor = radial_weights(corner, r, u * u * (r + start));
                // The spline T(k − R) at the three delays that reach this shell.
                let f = r - shell as f64;
                let spline = [0.5 * (1.0 - f).powi(2), 0.5 + f - f * f, 0.5 * f * f];
                for (values, spline) in out.values[shell - out.first_delay..].iter_mut().zip(spline) {
                    values.iter_mut().zip(tensor).for_each(|(value, w)| *value += measure * spline * w);
                }
            }
        }
    }
}

impl Integrator for Quadrature {
    fn elements(&self, voxel: [f64; 3], offsets: &[[usize; 3]], out: &mut [Element]) -> Result<()> {
        offsets.iter().zip(out).for_each(|(offset, out)| self.element(voxel, *offset, out));
        Ok(())
    }
}

/// A place where a hat, folded onto x ≥ 0, bends.
#[derive(Clone, Copy)]
struct Knot {
    at: f64,
    /// Beyond the knot the hat gains `constant + bend · x`, and its second derivative has a spike of size `bend`.
    constant: f64,
    bend: f64,
    /// The jump of the first derivative, which is odd, so that folding cancels it for a hat centred on 0.
    jump: f64,
}

fn knots(side: f64, offset: usize) -> Vec<Knot> {
    if offset == 0 {
        let knot = |at, size: f64| Knot { at, constant: -size, bend: size / side, jump: 0.0 };
        return vec![knot(0.0, -2.0), knot(side, 2.0)];
    }
    let knot = |(index, size): (usize, f64)| {
        let index = index as f64;
        Knot { at: index * side, constant: -size * index, bend: size / side, jump: size / side }
    };
    (offset - 1..).zip([1.0, -2.0, 1.0]).map(knot).collect()
}

fn radius(corner: [Knot; 3]) -> f64 {
    corner.iter().map(|knot| knot.at * knot.at).sum::<f64>().sqrt()
}

/// A corner's weights on the sphere of radius `r`, as xx, yy, zz, xy, xz, yz. `excess` is r² less the corner's own.
fn radial_weights(corner: [Knot; 3], r: f64, excess: f64) -> [f64; 6] {
    let cyclic = [(0, 1, 2), (1, 2, 0), (2, 0, 1)];
    let x = corner.map(|knot| knot.at);
    // Where the sphere cuts the region's edges, how far along them that is, and the arcs that it cuts from the faces.
    let cut = x.map(|x| (x * x + excess).sqrt());
    let run = [0, 1, 2].map(|a| excess / (cut[a] + x[a]));
    let arc = cyclic.map(|(_, b, c)| cut[c].atan2(x[b]) + cut[b].atan2(x[c]) - FRAC_PI_2);
    let volume =
        cyclic.iter().map(|&(a, b, c)| r * (r * cut[a]).atan2(x[b] * x[c]) - x[a] * arc[a]).sum::<f64>() - r * PI;

    let second = cyclic.map(|(a, b, c)| {
        let (p, q) = (corner[b], corner[c]);
        let linear = p.bend * q.constant * run[c] + p.constant * q.bend * run[b];
        corner[a].bend * (p.constant * q.constant * arc[a] + linear + p.bend * q.bend * excess / 2.0)
    });
    let mixed = cyclic.map(|(a, b, c)| {
        let moment = ((r * r - x[a] * x[a]) * arc[a] - x[b] * run[c] - x[c] * run[b]) / 2.0;
        corner[b].jump * corner[c].jump * (corner[a].constant * volume + corner[a].bend * moment)
    });
    [-second[1] - second[2], -second[0] - second[2], -second[0] - second[1], mixed[2], mixed[1], mixed[0]]
}

/// Newton's method on the Legendre polynomial.
fn gauss_point(order: usize, index: usize) -> (f64, f64) {
    let n = order as f64;
    let (mut x, mut slope) = ((PI * (index as f64 + 0.75) / (n + 0.5)).cos(), 0.0);
    for _ in 0..8 {
        let (lower, value) = (1..order)
            .map(|k| k as f64)
            .fold((1.0, x), |(lower, value), k| (value, ((2.0 * k + 1.0) * x * value - k * lower) / (k + 1.0)));
        slope = n * (lower - x * value) / (1.0 - x * x);
        x -= value / slope;
    }
    (0.5 * (1.0 - x), 1.0 / ((1.0 - x * x) * slope * slope))
}
