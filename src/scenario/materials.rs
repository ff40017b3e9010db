//! The setters that declare materials.

use super::{Rules, Scenario};
use crate::error::{Result, require};
use crate::material::{Law, Material, Pole, Term, check_permittivity, susceptibility};

impl Scenario {
    /// Declares a material and returns its number, from 1. Number 0 is the background.
    ///
    /// `permittivity` is the value above all poles, and `conductivity` is in S/m.
    pub fn add_material(&mut self, permittivity: f64, conductivity: f64) -> Result<i32> {
        check_permittivity(permittivity, self.background, || "the material's permittivity".into())?;
        require!(
            conductivity == 0.0 || (1e-30..=1e30).contains(&conductivity),
            "the conductivity is {conductivity:e}; give 0, or 1e-30 to 1e30 S/m"
        );
        require!(
            self.materials.len() < 1 << 20,
            "there are already 2^20 materials; use the permittivity array instead"
        );
        self.materials.push(Material { name: None, laws: vec![Law::new(permittivity, conductivity, Vec::new())] });
        Ok(self.materials.len() as i32)
    }

    pub(super) fn check_material(&self, number: i32, least: i32) -> Result<()> {
        let count = self.materials.len();
        require!(
            (least..=count as i32).contains(&number),
            "material {number} is not declared; there are {count}, numbered from 1, and 0 is the background"
        );
        Ok(())
    }

    fn material_mut(&mut self, number: i32) -> Result<&mut Material> {
        self.check_material(number, 1)?;
        Ok(&mut self.materials[number as usize - 1])
    }

    /// Adds a pole to a material's permittivity.
    pub fn add_pole(&mut self, material: i32, pole: Pole) -> Result<()> {
        pole.check()?;
        self.material_mut(material)?.laws.iter_mut().for_each(|law| law.poles.push(pole));
        Ok(())
    }

    /// The name by which warnings call a material.
    pub fn set_material_name(&mut self, material: i32, name: &str) -> Result<()> {
        self.material_mut(material)?.name = Some(name.to_owned());
        Ok(())
    }

    /// Checks again what a later change of the background may have spoiled.
    pub(crate) fn check_against_background(&self) -> Result<()> {
        self.check_time_step(self.time_step())?;
        for (number, material) in (1..).zip(&self.materials) {
            check_permittivity(material.along(0).permittivity, self.background, || {
                format!("the permittivity of {}", self.material_name(number))
            })?;
        }
        self.permittivity.as_ref().map_or(Ok(()), |values| self.check_permittivities(values))
    }

    pub(crate) fn material(&self, number: i32) -> Option<&Material> {
        self.materials.get(usize::try_from(number - 1).ok()?)
    }

    /// The number that stands for the permittivity array.
    pub(crate) const ARRAY: i32 = -1;

    pub(crate) fn material_name(&self, number: i32) -> String {
        match self.material(number) {
            Some(Material { name: Some(name), .. }) => format!("material {name:?}"),
            Some(_) => format!("material {number}"),
            None => "the permittivity array".into(),
        }
    }

    /// The number of a material, or 0 if it does not differ from the background.
    pub(crate) fn responding(&self, number: i32) -> i32 {
        let responds = |law: &Law| law.is_dispersive() || susceptibility(law.permittivity, self.background) > 0.0;
        if self.material(number).is_some_and(|material| material.laws.iter().any(responds)) { number } else { 0 }
    }

    /// The recursions in time of a law's poles, at this scenario's step and under its rules.
    pub(crate) fn terms(&self, law: &Law) -> Vec<Term> {
        law.terms(self.time_step(), self.background, self.rules != Rules::First)
    }
}
