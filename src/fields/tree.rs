//! The scattered field some voxels or more from the body, by a tree of clusters. Lengths are in voxels.
//!
//! Currents and charges are summed apart, as the lattice has them. Point dipoles would lend a circulating current a
//! false charge, whose field grows with the contrast. From afar, a cluster acts through sources on Chebyshev points.

use std::f64::consts::PI;

use num_complex::Complex64;

use super::edges::{Edges, midway};
use crate::grid::{axes, difference, norm, points};
use crate::phasor::{self, Phasor};

/// Chebyshev points along each axis.
const ORDER: usize = 5;
/// A cluster is far beyond this many of its radii, where its stand-ins are right to about 1e-4.
const FAR: f64 = 1.8;

#[derive(Clone, Copy)]
struct Emitter {
    place: [f64; 3],
    /// The polarisation along each axis, and the charge.
    strengths: [Complex64; 4],
}

pub(super) struct Cluster {
    centre: [f64; 3],
    radius: f64,
    /// A leaf's own emitters, or else their stand-ins, or none if the cluster is too many wavelengths wide.
    emitters: Vec<Emitter>,
    children: Vec<Cluster>,
}

/// Hands the emitters to the Chebyshev points of a box by their Lagrange weights.
fn stand_ins(emitters: &[Emitter], centre: [f64; 3], half: [f64; 3]) -> Vec<Emitter> {
    let knots: [f64; ORDER] = std::array::from_fn(|i| (PI * (i as f64 + 0.5) / ORDER as f64).cos());
    let weights = |x: f64| -> [f64; ORDER] {
        std::array::from_fn(|i| {
            (0..ORDER).filter(|j| *j != i).map(|j| (x - knots[j]) / (knots[i] - knots[j])).product()
        })
    };
    let place = |knot: [usize; 3]| axes(|a| centre[a] + half[a] * knots[knot[a]]);
    let mut few: Vec<_> =
        points([ORDER; 3]).map(|knot| Emitter { place: place(knot), strengths: [Complex64::ZERO; 4] }).collect();
    for Emitter { place, strengths } in emitters {
        let [x, y, z] = axes(|a| weights((place[a] - centre[a]) / half[a]));
        for (row, sums) in few.chunks_mut(ORDER).enumerate() {
            for (sum, x) in sums.iter_mut().zip(x) {
                let weight = x * y[row % ORDER] * z[row / ORDER];
                sum.strengths.iter_mut().zip(strengths).for_each(|(sum, strength)| *sum += weight * strength);
            }
        }
    }
    few
}

impl Cluster {
    pub(super) fn new(polarisation: &Edges, k: Complex64) -> Self {
        let mut emitters = Vec::new();
        for (index, node) in points(polarisation.grid.nodes()).enumerate() {
            let currents = (0..3).map(|axis| polarisation.values[axis][index]);
            for (kind, strength) in currents.chain([-polarisation.divergence(node)]).enumerate() {
                if strength != Complex64::ZERO {
                    let strengths = std::array::from_fn(|i| if i == kind { strength } else { Complex64::ZERO });
                    emitters.push(Emitter { place: axes(|a| node[a] as f64 + midway(kind)[a]), strengths });
                }
            }
        }
        Self::of(emitters, k.norm())
    }

    fn of(emitters: Vec<Emitter>, k: f64) -> Self {
        let places = |a: usize| emitters.iter().map(move |emitter| emitter.place[a]);
        let [low, high] = [f64::min, f64::max].map(|pick| axes(|a| places(a).reduce(pick).unwrap_or(0.0)));
        let (centre, half) = (axes(|a| 0.5 * (low[a] + high[a])), axes(|a| (0.5 * (high[a] - low[a])).max(0.25)));
        let (radius, longest) = (norm(half), half.into_iter().fold(0.0, f64::max));
        if emitters.len() <= ORDER.pow(3) {
            return Self { centre, radius, emitters, children: Vec::new() };
        }
        let mut parts: [Vec<Emitter>; 8] = Default::default();
        for emitter in emitters {
            let is_beyond = |a: usize| half[a] > 0.7 * longest && emitter.place[a] > centre[a];
            parts[(0..3).map(|a| usize::from(is_beyond(a)) << a).sum::<usize>()].push(emitter);
        }
        let children: Vec<_> =
            parts.into_iter().filter(|part| !part.is_empty()).map(|part| Self::of(part, k)).collect();
        let theirs = || children.iter().flat_map(|child| child.emitters.iter().copied()).collect::<Vec<_>>();
        let emitters = if k * longest <= 0.7 { stand_ins(&theirs(), centre, half) } else { Vec::new() };
        Self { centre, radius, emitters, children }
    }

    /// `E = k² g p − q ∇g` and `ZH = −ik ∇g × p`.
    pub(super) fn field(&self, point: [f64; 3], k: Complex64) -> [Phasor; 2] {
        let is_far = !self.emitters.is_empty() && norm(difference(point, self.centre)) > FAR * self.radius;
        let add = |sum: [Phasor; 2], part: [Phasor; 2]| [0, 1].map(|i| phasor::add(sum[i], part[i]));
        if !is_far && !self.children.is_empty() {
            return self.children.iter().map(|child| child.field(point, k)).fold([phasor::ZERO; 2], add);
        }
        let wave = Complex64::I * k;
        let [mut potential, mut gradient, mut curl] = [phasor::ZERO; 3];
        for Emitter { place, strengths: [x, y, z, charge] } in &self.emitters {
            let (offset, p) = (difference(point, *place), [*x, *y, *z]);
            let distance = norm(offset);
            let inverse = distance.recip();
            let g = (wave * distance).exp() * inverse;
            let slope = g * (wave - inverse) * inverse;
            let pull = slope * charge;
            for a in 0..3 {
                potential[a] += g * p[a];
                gradient[a] += pull * offset[a];
                curl[a] += slope * (offset[(a + 1) % 3] * p[(a + 2) % 3] - offset[(a + 2) % 3] * p[(a + 1) % 3]);
            }
        }
        [axes(|a| (k * k * potential[a] - gradient[a]) / (4.0 * PI)), phasor::scale(curl, -wave / (4.0 * PI))]
    }
}
