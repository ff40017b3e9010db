//! A sector's currents and charges on one octant of the lattice, where they are convolved class by class.
//!
//! Along an axis without a mirror, a field has an even and an odd class: the sum and the difference of its two sides.

use std::f64::consts::FRAC_1_SQRT_2;

use num_complex::Complex64;

use super::Task;
use super::operator::Operator;
use super::problem::Problem;
use super::transform::{CHARGE, Spectrum};
use crate::Result;
use crate::grid::flat_index;

/// Where a current or a charge lies: on which side of the axes without a mirror, and in which slot.
struct Site {
    side: u8,
    slot: u32,
    weight: f64,
}

pub(super) struct Octant {
    /// The axes along which each class's charge is odd, as bits.
    classes: Vec<usize>,
    /// The places in the transform's field that are used, four to a node.
    slots: Vec<u32>,
    sites: Vec<Site>,
}

/// From sides to classes, or back.
fn butterflies(parts: &mut [Vec<Complex64>]) {
    for step in (0..parts.len().ilog2()).map(|bit| 1 << bit) {
        for pairs in parts.chunks_mut(2 * step) {
            let (even, odd) = pairs.split_at_mut(step);
            for (even, odd) in even.iter_mut().zip(odd) {
                even.iter_mut().zip(odd).for_each(|(a, b)| (*a, *b) = (*a + *b, *a - *b));
            }
        }
    }
}

impl Octant {
    /// Each site is a node, the axis of a current or `None` for a charge, and its share of its images.
    pub(super) fn new(
        problem: &Problem,
        parity: [i32; 3],
        sites: impl Iterator<Item = (u32, Option<usize>, f64)>,
    ) -> Self {
        let fits = |class: &usize| (0..3).all(|a| parity[a] != if class >> a & 1 == 1 { 1 } else { -1 });
        let site = |(node, axis, share): (u32, Option<usize>, f64)| {
            let (place, mut side, mut weight) = (problem.centred(node, axis), 0, share.recip());
            for a in (0..3).rev() {
                side = if parity[a] == 0 { 2 * side + u8::from(place[a] < 0) } else { side };
                weight *= if place[a] == 0 { 1.0 } else { FRAC_1_SQRT_2 };
                // A current along an axis has the opposite parity to its charge.
                weight *= if place[a] < 0 && (parity[a] < 0) != (axis == Some(a)) { -1.0 } else { 1.0 };
            }
            let node = flat_index(problem.nodes.map(|n| n.div_ceil(2)), place.map(|c| c.unsigned_abs() as usize / 2));
            Site { side, slot: (4 * node + axis.unwrap_or(CHARGE)) as u32, weight }
        };
        let mut sites: Vec<Site> = sites.map(site).collect();
        let mut slots: Vec<u32> = sites.iter().map(|site| site.slot).collect();
        slots.sort_unstable();
        slots.dedup();
        sites.iter_mut().for_each(|site| site.slot = slots.partition_point(|slot| *slot < site.slot) as u32);
        Self { classes: (0..8).filter(fits).collect(), slots, sites }
    }

    /// Each kernel's convolution with values on the first sites.
    pub(super) fn convolve(
        &self,
        operator: &Operator,
        kernels: &[Spectrum],
        values: [&[Complex64]; 2],
        task: &Task,
    ) -> Result<Potentials<'_>> {
        task.proceed()?;
        let mut parts = vec![vec![Complex64::ZERO; self.slots.len()]; self.classes.len()];
        for (sites, values) in [&self.sites[..], &self.sites[values[0].len()..]].into_iter().zip(values) {
            for (site, value) in sites.iter().zip(values) {
                parts[usize::from(site.side)][site.slot as usize] += site.weight * value;
            }
        }
        butterflies(&mut parts);
        let of_class = |(class, part): (&usize, Vec<Complex64>)| {
            operator.with_scratch(|scratch| {
                scratch.field.fill(0.0);
                let field: &mut [Complex64] = bytemuck::cast_slice_mut(&mut scratch.field);
                self.slots.iter().zip(&part).for_each(|(slot, value)| field[*slot as usize] = *value);
                let mut results = Vec::with_capacity(kernels.len() * part.len());
                operator.transform.convolve(*class, scratch, kernels, |field| {
                    let field: &[Complex64] = bytemuck::cast_slice(field);
                    results.extend(self.slots.iter().map(|slot| field[*slot as usize]));
                });
                results
            })
        };
        let parts = task.workers.map(self.classes.iter().zip(parts), of_class);
        let mut sides = parts.into_iter().collect::<Result<Vec<_>>>()?;
        butterflies(&mut sides);
        Ok(Potentials { octant: self, sides })
    }
}

pub(super) struct Potentials<'a> {
    octant: &'a Octant,
    /// Kernel by kernel.
    sides: Vec<Vec<Complex64>>,
}

impl Potentials<'_> {
    /// One kernel's, on some of the sites.
    pub(super) fn on(&self, kernel: usize, sites: std::ops::Range<usize>) -> impl Iterator<Item = Complex64> {
        let first = kernel * self.octant.slots.len();
        let value = move |site: &Site| site.weight * self.sides[usize::from(site.side)][first + site.slot as usize];
        self.octant.sites[sites].iter().map(value)
    }
}
