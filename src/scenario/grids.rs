//! A scenario's grid, or its lack of one, and the same matter on another grid.

use std::sync::Arc;

use bytemuck::Zeroable;

use super::Scenario;
use crate::error::{Result, require};
use crate::geometry::{Solid, resample, union};
use crate::grid::{Grid, points};
use crate::machine::zeroed;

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

    fn has_arrays(&self) -> bool {
        self.permittivity.is_some() || self.material_numbers.is_some()
    }

    /// The grid of the voxel data, if there are any. On it and on its subdivisions they are exact.
    #[allow(dead_code)]
    pub(crate) fn native_grid(&self) -> Option<Grid> {
        self.has_arrays().then_some(self.grid)
    }

    /// The lower and upper corner of a box around all that differs from the background. Holes do not shrink it.
    #[allow(dead_code)]
    pub(crate) fn matter_bounds(&self) -> Option<[[f64; 3]; 2]> {
        let voxels = points(if self.has_arrays() { self.grid.shape } else { [0; 3] }).enumerate();
        let filled = voxels.filter(|(index, _)| self.matter_of_voxel(*index) != 0);
        let solids = self.solids.iter().filter(|(_, material)| self.responding(*material) != 0);
        filled
            .map(|(_, voxel)| [0.0, 1.0].map(|side| self.grid.position(voxel, [side; 3])))
            .chain(solids.map(|(solid, _)| solid.bounds()))
            .reduce(union)
    }

    /// What is at a point: a responding material, [`Self::ARRAY`] or 0.
    #[allow(dead_code)]
    pub(crate) fn material_at(&self, point: [f64; 3]) -> i32 {
        let holds = |solid: &Solid| {
            let [low, high] = solid.bounds();
            (0..3).all(|a| (low[a]..=high[a]).contains(&point[a])) && solid.clearance(point) <= 0.0
        };
        match self.solids.iter().rev().find(|(solid, _)| holds(solid)) {
            Some((_, material)) => self.responding(*material),
            None => self.grid.index_at(point).map_or(0, |index| self.matter_of_voxel(index)),
        }
    }

    /// The same scenario on another grid, with the default time step. Distance fields keep their own grids. Each
    /// voxel takes what fills most of it in the arrays.
    #[allow(dead_code)]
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
        if let Some(old) = &self.material_numbers {
            let mut new = filled(grid.count(), 0)?;
            resample(&self.grid, &grid, |from| self.matter_of_voxel(from), |to, from| new[to] = old[from]);
            other.material_numbers = Some(Arc::new(new));
        }
        Ok(other)
    }
}
