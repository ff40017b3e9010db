//! The setters that put matter on the grid. Shapes cover material numbers, which cover the permittivity array.

use std::path::Path;
use std::sync::Arc;

use bytemuck::Zeroable;

use super::Scenario;
use crate::error::{Result, require};
use crate::formats::npy;
use crate::geometry::{Sampled, Solid};
use crate::grid::{check_length, point_at};
use crate::machine::zeroed;
use crate::material::{check_permittivity, susceptibility};

fn copied<T: Zeroable + Copy>(values: &[T]) -> Result<Vec<T>> {
    let mut copy = zeroed(values.len())?;
    copy.copy_from_slice(values);
    Ok(copy)
}

impl Scenario {
    /// Gives each voxel a permittivity. Those that equal the background are empty.
    pub fn set_permittivity(&mut self, relative: &[f64]) -> Result<()> {
        self.require_grid("a permittivity array")?;
        check_length("the permittivity", relative.len(), 1, self.grid.shape)?;
        self.keep_permittivity(copied(relative)?)
    }

    /// Like [`Self::set_permittivity`], from a `.npy` array indexed `[x, y, z]`.
    pub fn load_permittivity(&mut self, path: impl AsRef<Path>) -> Result<()> {
        self.require_grid("a permittivity array")?;
        self.keep_permittivity(npy::read(path.as_ref(), self.grid.shape)?)
    }

    fn keep_permittivity(&mut self, values: Vec<f64>) -> Result<()> {
        self.check_permittivities(&values)?;
        self.permittivity = Some(Arc::new(values));
        Ok(())
    }

    pub(crate) fn check_permittivities(&self, values: &[f64]) -> Result<()> {
        let name = |index| format!("the permittivity of voxel {:?} (counted from 0)", point_at(self.grid.shape, index));
        values
            .iter()
            .enumerate()
            .try_for_each(|(index, value)| check_permittivity(*value, self.background, || name(index)))
    }

    /// Gives each voxel a declared material, or 0 to leave it to the permittivity array.
    pub fn set_material_numbers(&mut self, numbers: &[i32]) -> Result<()> {
        self.require_grid("an array of material numbers")?;
        check_length("the array of material numbers", numbers.len(), 1, self.grid.shape)?;
        self.keep_material_numbers(numbers.iter().map(|number| f64::from(*number)))
    }

    /// Like [`Self::set_material_numbers`], from a `.npy` array indexed `[x, y, z]`.
    pub fn load_material_numbers(&mut self, path: impl AsRef<Path>) -> Result<()> {
        self.require_grid("an array of material numbers")?;
        self.keep_material_numbers(npy::read(path.as_ref(), self.grid.shape)?.into_iter())
    }

    fn keep_material_numbers(&mut self, values: impl Iterator<Item = f64>) -> Result<()> {
        let (mut numbers, count) = (zeroed(self.grid.count())?, self.materials.len());
        for (index, value) in values.enumerate() {
            require!(
                value.fract() == 0.0 && (0.0..=count as f64).contains(&value),
                "voxel {:?} (counted from 0) has the material number {value}, which is not declared; there are \
                 {count}, numbered from 1, and 0 is the background",
                point_at(self.grid.shape, index)
            );
            numbers[index] = value as i32;
        }
        let given = Some(Arc::new(numbers));
        self.material_numbers = self.numbers_on(&self.grid, &given)?;
        self.given_numbers = given;
        Ok(())
    }

    /// Like [`Self::add_shape`], for any body: its signed distance in metres, negative inside, at each of the
    /// `(U+1)(V+1)(W+1)` corners of the voxels. Values in another unit are scaled by their gradient at the surface.
    pub fn add_distance_field(&mut self, distances: &[f64], material: i32) -> Result<()> {
        self.require_grid("a distance field")?;
        check_length("the distance field", distances.len(), 1, self.grid.nodes())?;
        self.keep_distance_field(copied(distances)?, material)
    }

    /// Like [`Self::add_distance_field`], from a `.npy` array indexed `[x, y, z]`.
    pub fn load_distance_field(&mut self, path: impl AsRef<Path>, material: i32) -> Result<()> {
        self.require_grid("a distance field")?;
        self.keep_distance_field(npy::read(path.as_ref(), self.grid.nodes())?, material)
    }

    fn keep_distance_field(&mut self, distances: Vec<f64>, material: i32) -> Result<()> {
        let sampled = Sampled::new(distances, &self.grid)?;
        let fault = sampled.fault();
        self.add_solids([Solid::Sampled(sampled)], material)?;
        if let Some(fault) = fault {
            self.doubt(format!(
                "shape {} (counted from 1) is given as a distance field, but {fault}",
                self.solids.len()
            ));
        }
        Ok(())
    }

    /// What the arrays put in a voxel: a responding material, [`Self::ARRAY`] or 0.
    pub(crate) fn matter_of_voxel(&self, index: usize) -> i32 {
        match (&self.material_numbers, &self.permittivity) {
            (Some(numbers), _) if numbers[index] != 0 => self.responding(numbers[index]),
            (_, Some(values)) if susceptibility(values[index], self.background) > 0.0 => Self::ARRAY,
            _ => 0,
        }
    }

    /// The susceptibility above all poles of the matter in a voxel.
    pub(crate) fn instant_susceptibility(&self, matter: i32, index: usize) -> f64 {
        let permittivity = match (self.material(matter), &self.permittivity) {
            (Some(material), _) => material.along(0).permittivity,
            (None, Some(values)) if matter == Self::ARRAY => values[index],
            _ => self.background,
        };
        susceptibility(permittivity, self.background)
    }
}
