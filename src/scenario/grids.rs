//! A scenario's grid, or its lack of one, and the same matter on another grid.

use std::sync::Arc;

use bytemuck::Zeroable;

use super::Scenario;
use crate::error::{Result, require};
use crate::geometry::{Solid, Volume, resample, union};
use crate::grid::{Grid, points};
use crate::machine::zeroed;
use crate::warning::{Warning, warning};

/// A grid with its corner at the origin.
pub(super) fn checked(shape: [usize; 3], voxel_size: [f64; 3]) -> Result<Grid> {
    require!(!shape.contains(&0), "shape is {shape:?}; give at least one voxel along each axis");
    let count: f64 = shape.iter().map(|n| *n as f64).product();
    require!(
        shape.iter().all(|n| *n <= 1 << 20) && count <= 2f64.powi(40).min(isize::MAX as f64 / 64.0),
        "shape {shape:?} is too large and would overflow; the most is 2^20 voxels along an axis and 2^40 in all"
    );
    require!(
        voxel_size.iter().all(|side| (1e-18..=1e12).contains(side)),
        "voxel_size is {voxel_size:?}; give three positive lengths from 1e-18 to 1e12 m"
    );
    let grid = Grid { shape, voxel: voxel_size, origin: [0.0; 3] };
    require!(
        grid.longest_side() <= 1e3 * grid.shortest_side(),
        "voxel_size is {voxel_size:?}; its sides may differ by a factor of 1000 at most"
    );
    Ok(grid)
}

impl Scenario {
    /// Whether the scenario has a grid of its own, which a march needs.
    pub fn has_grid(&self) -> bool {
        self.has_grid
    }

    pub(crate) fn require_grid(&self, what: &str) -> Result<()> {
        require!(
            self.has_grid,
            "{what} needs a grid, and this scenario has none; make the scenario with a grid's shape and voxel size, or \
             describe the body by shapes, meshes and voxel data and give it to a study"
        );
        Ok(())
    }

    pub(crate) fn has_arrays(&self) -> bool {
        self.permittivity.is_some() || self.given_numbers.is_some()
    }

    /// The grid of the voxel data, or the finest of several. On it and on its subdivisions they are exact.
    pub(crate) fn native_grid(&self) -> Option<Grid> {
        let grids = self.has_arrays().then_some(self.grid).into_iter().chain(self.volumes.iter().map(|own| own.grid));
        grids.min_by(|p, q| p.shortest_side().total_cmp(&q.shortest_side()))
    }

    /// The lower and upper corner of a box around all that differs from the background. Holes do not shrink it.
    pub(crate) fn matter_bounds(&self) -> Option<[[f64; 3]; 2]> {
        let voxels = points(if self.has_arrays() { self.grid.shape } else { [0; 3] }).enumerate();
        let filled = voxels.filter(|(index, _)| self.matter_of_voxel(*index) != 0);
        let solids = self.solids.iter().filter(|(_, material)| self.responding(*material) != 0);
        filled
            .map(|(_, voxel)| [0.0, 1.0].map(|side| self.grid.position(voxel, [side; 3])))
            .chain(self.volumes.iter().map(|volume| volume.grid.corners()))
            .chain(solids.map(|(solid, _)| solid.bounds()))
            .reduce(union)
    }

    /// What is at a point: a responding material, [`Self::ARRAY`] or 0.
    pub(crate) fn material_at(&self, point: [f64; 3]) -> i32 {
        let holds = |solid: &Solid| {
            // A plain shape's distance costs less than its box.
            let in_box = |[low, high]: [[f64; 3]; 2]| (0..3).all(|a| (low[a]..=high[a]).contains(&point[a]));
            (matches!(solid, Solid::Shape(_)) || in_box(solid.bounds())) && solid.clearance(point) <= 0.0
        };
        match self.solids.iter().rev().find(|(solid, _)| holds(solid)) {
            Some((_, material)) => self.responding(*material),
            None if !self.has_grid => {
                let mut numbers = self.volumes.iter().rev().map(|volume| volume.material_at(point));
                self.responding(numbers.find(|number| *number != 0).unwrap_or(0))
            }
            None => self.grid.index_at(point).map_or(0, |index| self.matter_of_voxel(index)),
        }
    }

    /// The same scenario on another grid, with the default time step. Distance fields keep their own grids. Each
    /// voxel takes what fills most of it in the arrays.
    pub(crate) fn on_grid(&self, grid: Grid) -> Result<Self> {
        fn filled<T: Zeroable + Copy>(count: usize, value: T) -> Result<Vec<T>> {
            let mut values = zeroed(count)?;
            values.fill(value);
            Ok(values)
        }
        checked(grid.shape, grid.voxel)?;
        let mut other = Self { grid, has_grid: true, time_step: None, ..self.clone() };
        if let Some(old) = &self.permittivity {
            let mut new = filled(grid.count(), self.background)?;
            resample(&self.grid, &grid, |from| self.matter_of_voxel(from), |to, from| new[to] = old[from]);
            other.permittivity = Some(Arc::new(new));
        }
        if let Some(old) = &self.given_numbers {
            let mut new = filled(grid.count(), 0)?;
            resample(
                &self.grid,
                &grid,
                |from| if old[from] == 0 { self.matter_of_voxel(from).min(0) } else { old[from] },
                |to, from| new[to] = old[from],
            );
            other.given_numbers = Some(Arc::new(new));
        }
        other.material_numbers = other.numbers_on(&grid, &other.given_numbers)?;
        Ok(other)
    }

    /// The volumes, laid on a grid over the numbers that were given for it.
    pub(super) fn numbers_on(&self, grid: &Grid, given: &Option<Arc<Vec<i32>>>) -> Result<Option<Arc<Vec<i32>>>> {
        if self.volumes.is_empty() || !self.has_grid {
            return Ok(given.clone());
        }
        let mut laid = zeroed(grid.count())?;
        given.iter().for_each(|given| laid.copy_from_slice(given));
        for Volume { grid: own, numbers, .. } in &self.volumes {
            resample(own, grid, |from| numbers[from], |to, from| laid[to] = numbers[from]);
        }
        Ok(Some(Arc::new(laid)))
    }

    /// The setters' doubts, and the first volume that the grid cuts off or cannot follow.
    pub(crate) fn doubts_on_grid(&self) -> impl Iterator<Item = Warning> {
        let on_volume = |Volume { grid, numbers, .. }: &Volume| {
            let [low, high] = grid.corners().map(|corner| self.grid.coordinates(corner));
            let beyond = (0..3).map(|a| (-low[a]).max(high[a] - self.grid.shape[a] as f64)).fold(0.0, f64::max);
            if beyond > 0.501 {
                return Some(warning!(
                    ShapeCutOff,
                    "a body of voxels is cut off by the grid: it reaches {beyond:.2} voxels beyond; enlarge the grid, \
                     move its origin or give the body a centre"
                ));
            }
            let mut laid = 0.0;
            resample(grid, &self.grid, |from| numbers[from].min(1), |_, _| laid += self.grid.voxel_volume());
            let change =
                laid / (numbers.iter().filter(|number| **number != 0).count() as f64 * grid.voxel_volume()) - 1.0;
            (change.abs() > 0.02).then(|| {
                warning!(
                    DoubtfulShape,
                    "a body of voxels changes its volume by {:+.1} % on this grid; use voxels of {:e} m, as its own are, \
                     or a whole fraction of that",
                    100.0 * change,
                    grid.shortest_side() as f32
                )
            })
        };
        self.doubts.clone().into_iter().chain(self.volumes.iter().find_map(on_volume))
    }
}
