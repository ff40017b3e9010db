//! The specific absorption rate, at points and as a mean over cubes of a given mass.

use std::collections::HashMap;
use std::f64::consts::TAU;

use crate::Result;
use crate::grid::{Grid, axes, flat_index, points};
use crate::machine::zeroed;
use crate::phasor::Phasor;
use crate::scenario::Scenario;
use crate::units::EPSILON0;

/// The materials that have a density, at one frequency.
pub(super) struct Tissues(HashMap<i32, Tissue>);

pub(super) struct Tissue {
    /// In kg/m³.
    pub density: f64,
    /// In S/m along each axis, with all of the loss.
    conductivity: [f64; 3],
}

impl Tissues {
    /// `None` if there are none.
    pub(super) fn new(device: &Scenario, frequency: f64) -> Option<Self> {
        let tissues = (1..).zip(&device.materials).filter_map(|(number, material)| {
            let density = material.density.filter(|density| *density > 0.0)?;
            let conductivity = axes(|a| TAU * frequency * EPSILON0 * material.along(a).at(frequency).im);
            Some((number, Tissue { density, conductivity }))
        });
        Some(Self(tissues.collect())).filter(|tissues| !tissues.0.is_empty())
    }

    pub(super) fn of(&self, matter: i32) -> Option<&Tissue> {
        self.0.get(&matter)
    }
}

impl Tissue {
    /// In W/m³.
    pub(super) fn loss(&self, electric: Phasor) -> f64 {
        (0..3).map(|a| 0.5 * self.conductivity[a] * electric[a].norm_sqr()).sum()
    }
}

/// At each node, the mass and the absorbed power of all tissue that lies below it along every axis.
pub(super) struct Cubes {
    grid: Grid,
    sums: Vec<[f64; 2]>,
}

impl Cubes {
    /// From the kg and the W in each voxel.
    pub(super) fn new(grid: Grid, voxels: impl Iterator<Item = [f64; 2]>) -> Result<Self> {
        let nodes = grid.nodes();
        let mut sums = zeroed::<[f64; 2]>(nodes.iter().product())?;
        points(grid.shape).zip(voxels).for_each(|(voxel, own)| sums[flat_index(nodes, voxel.map(|i| i + 1))] = own);
        for (axis, stride) in [1, nodes[0], nodes[0] * nodes[1]].into_iter().enumerate() {
            for (index, _) in points(nodes).enumerate().filter(|(_, node)| node[axis] > 0) {
                sums[index] = [0, 1].map(|i| sums[index][i] + sums[index - stride][i]);
            }
        }
        Ok(Self { grid, sums })
    }

    /// What lies within `half` voxels of a place along each axis. The sums are trilinear between nodes, so it is exact.
    fn within(&self, place: [f64; 3], half: f64) -> [f64; 2] {
        let [x, y, z] = axes(|a| {
            let [(i, u), (j, v)] = [-half, half].map(|side| {
                let end = (place[a] + side).clamp(0.0, self.grid.shape[a] as f64);
                let node = (end as usize).min(self.grid.shape[a] - 1);
                (node, end - node as f64)
            });
            [(i, u - 1.0), (i + 1, -u), (j, 1.0 - v), (j + 1, v)]
        });
        let mut total = [0.0; 2];
        for ((k, w), (j, v)) in z.into_iter().flat_map(|z| y.map(|y| (z, y))) {
            for (i, u) in x {
                let sums = self.sums[flat_index(self.grid.nodes(), [i, j, k])];
                total = [0, 1].map(|n| total[n] + u * v * w * sums[n]);
            }
        }
        total
    }

    /// The W/kg in the cube around a point that holds a mass in kg, or in all the tissue if there is less.
    pub(super) fn mean(&self, point: [f64; 3], mass: f64) -> f64 {
        let (place, [all, power]) = (self.grid.coordinates(point), self.sums[self.sums.len() - 1]);
        if all <= mass {
            return if all > 0.0 { power / all } else { 0.0 };
        }
        // The cube root of the mass grows about as the side does, which leads to the size in a few steps.
        let (mut low, mut high, mut half) = (0.0, self.grid.shape.iter().sum::<usize>() as f64 + 1.0, 1.0);
        for step in 0.. {
            let [held, power] = self.within(place, half);
            if (held / mass - 1.0).abs() < 1e-4 || step == 50 {
                return (power / held).max(0.0);
            }
            (low, high) = if held < mass { (half, high) } else { (low, half) };
            let guess = half * (mass / held).cbrt();
            half = if step < 12 && low < guess && guess < high { guess } else { 0.5 * (low + high) };
        }
        unreachable!("the last step returns")
    }
}
