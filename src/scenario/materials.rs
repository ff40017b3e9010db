//! The setters that declare materials.

use std::path::Path;
use std::sync::Arc;

use num_complex::Complex64;

use super::{Rules, Scenario};
use crate::error::{Result, error, require};
use crate::formats::optical::{self, Abscissa, Curve, Quantity, Values};
use crate::material::{LARGEST_PERMITTIVITY, Law, Material, Measured, Pole, Spectral, Term, is_background};

const MOST_ROWS: usize = 1 << 22;

impl Scenario {
    /// Declares a material and returns its number, from 1. Number 0 is the background.
    ///
    /// `permittivity` is the value above all poles, and `conductivity` is in S/m. A march takes a permittivity below
    /// the background's only if the material has poles or losses, to which it then fits poles of its own.
    pub fn add_material(&mut self, permittivity: f64, conductivity: f64) -> Result<i32> {
        require!(
            permittivity > 0.0 && permittivity <= LARGEST_PERMITTIVITY,
            "the material's permittivity is {permittivity}; give a finite, positive number of at most \
             {LARGEST_PERMITTIVITY:e} (for a metal, use a Drude pole, a complex index or measured data)"
        );
        require!(
            conductivity == 0.0 || (1e-30..=1e30).contains(&conductivity),
            "the conductivity is {conductivity:e}; give 0, or 1e-30 to 1e30 S/m"
        );
        self.declare(vec![Law::new(permittivity, conductivity, Vec::new())])
    }

    /// Declares a material whose refractive index is `n + ik` at all frequencies, and returns its number.
    pub fn add_index_material(&mut self, n: f64, k: f64) -> Result<i32> {
        require!(n > 0.0 && n <= 1e6, "the refractive index n is {n}; give a positive number of at most 1e6");
        require!(
            (0.0..=1e6).contains(&k),
            "the extinction coefficient k is {k}; give 0 to 1e6, since gain is not supported"
        );
        let spectral = (k > 0.0).then_some(Spectral::Loss(2.0 * n * k)).into_iter().collect();
        self.declare(vec![Law { spectral, ..Law::new(n * n - k * k, 0.0, Vec::new()) }])
    }

    /// Declares a material by its refractive index `n + ik` at frequencies in Hz, and returns its number. The rows may
    /// come in any order, and are interpolated linearly in frequency.
    pub fn add_index_table(&mut self, frequencies: &[f64], index: &[Complex64]) -> Result<i32> {
        self.declare_table(frequencies, index, [Quantity::Index, Quantity::Extinction])
    }

    /// Like [`Self::add_index_table`], for the relative permittivity. Losses are a positive imaginary part.
    pub fn add_permittivity_table(&mut self, frequencies: &[f64], permittivity: &[Complex64]) -> Result<i32> {
        self.declare_table(frequencies, permittivity, [Quantity::RealPermittivity, Quantity::ImaginaryPermittivity])
    }

    /// Declares a material from a YAML or CSV file of refractiveindex.info, or from a table whose headings name its
    /// columns and units. Returns its number.
    pub fn load_material(&mut self, path: impl AsRef<Path>) -> Result<i32> {
        let path = path.as_ref();
        let data =
            Measured::new(optical::read(path)?).map_err(|cause| error!(Format, "{}: {cause}", path.display()))?;
        self.declare_measured(data)
    }

    /// Declares a material with a diagonal permittivity, and returns its number. Fields along x, y and z meet the
    /// permittivities that these three materials have now.
    pub fn add_diagonal_material(&mut self, materials: [i32; 3]) -> Result<i32> {
        materials.iter().try_for_each(|number| self.check_material(*number, 1))?;
        let along = |axis: usize| self.materials[materials[axis] as usize - 1].along(axis).clone();
        let mut laws: Vec<Law> = (0..3).map(along).collect();
        if laws.iter().all(|law| *law == laws[0]) {
            laws.truncate(1);
        }
        self.declare(laws)
    }

    fn declare_table(&mut self, frequencies: &[f64], values: &[Complex64], quantities: [Quantity; 2]) -> Result<i32> {
        require!(
            frequencies.len() == values.len() && (1..=MOST_ROWS).contains(&values.len()),
            "the table has {} frequencies and {} values; give as many of each, from 1 to {MOST_ROWS}",
            frequencies.len(),
            values.len()
        );
        let curve = |part: usize| {
            let rows =
                frequencies.iter().zip(values).map(|(frequency, value)| [*frequency, [value.re, value.im][part]]);
            Curve { quantity: quantities[part], abscissa: Abscissa::Frequency, values: Values::Rows(rows.collect()) }
        };
        self.declare_measured(Measured::new(vec![curve(0), curve(1)])?)
    }

    fn declare_measured(&mut self, data: Measured) -> Result<i32> {
        self.declare(vec![Law { spectral: vec![Spectral::Measured(Arc::new(data))], ..Law::new(0.0, 0.0, Vec::new()) }])
    }

    fn declare(&mut self, laws: Vec<Law>) -> Result<i32> {
        require!(
            self.materials.len() < 1 << 20,
            "there are already 2^20 materials; use the permittivity array instead"
        );
        self.materials.push(Material { name: None, density: None, laws });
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

    /// Adds `strength / (1 + (−iωτ)^(1 − alpha))` to a material's permittivity, with `τ` the relaxation time in seconds.
    pub fn add_cole_cole(&mut self, material: i32, strength: f64, relaxation_time: f64, alpha: f64) -> Result<()> {
        require!((0.0..1.0).contains(&alpha), "the Cole-Cole term's alpha is {alpha}; give 0 to under 1");
        // Tables of tissues fill their unused terms with zeros.
        if strength == 0.0 {
            return self.check_material(material, 1);
        }
        let debye = Pole::Debye { strength, relaxation_time };
        if alpha == 0.0 {
            return self.add_pole(material, debye);
        }
        debye.check()?;
        let term = Spectral::ColeCole { strength, relaxation_time, alpha };
        self.material_mut(material)?.laws.iter_mut().for_each(|law| law.spectral.push(term.clone()));
        Ok(())
    }

    /// Gives a material's constant permittivity `ε` the imaginary part `tangent · ε`, at all frequencies.
    pub fn set_loss_tangent(&mut self, material: i32, tangent: f64) -> Result<()> {
        require!(
            (0.0..=1e6).contains(&tangent),
            "the loss tangent is {tangent}; give 0 to 1e6, since gain is not supported"
        );
        let laws = &mut self.material_mut(material)?.laws;
        require!(
            laws.iter().all(|law| law.permittivity > 0.0),
            "a loss tangent needs a constant, positive permittivity, which material {material} lacks; put the losses \
             in its data"
        );
        for law in laws {
            law.spectral.retain(|term| !matches!(term, Spectral::Loss(_)));
            law.spectral.extend((tangent > 0.0).then_some(Spectral::Loss(tangent * law.permittivity)));
        }
        Ok(())
    }

    /// A material's mass density in kg/m³, which the specific absorption rate needs.
    pub fn set_density(&mut self, material: i32, density: f64) -> Result<()> {
        require!((1e-6..=1e6).contains(&density), "the density is {density}; give 1e-6 to 1e6 kg/m³");
        self.material_mut(material)?.density = Some(density);
        Ok(())
    }

    /// A material's relative permittivity for fields along x, y and z, at a frequency in Hz that its data cover.
    pub fn material_permittivity(&self, material: i32, frequency: f64) -> Result<[Complex64; 3]> {
        require!(
            frequency.is_normal() && frequency > 0.0,
            "the frequency is {frequency}; give a positive number of Hz"
        );
        self.check_material_band(material, [frequency; 2])?;
        let values = std::array::from_fn(|axis| self.materials[material as usize - 1].along(axis).at(frequency));
        require!(
            values.iter().all(|value| value.is_finite()),
            NonFinite: "{} has an undamped pole at {frequency:e} Hz; choose another frequency, or damp the pole",
            self.material_name(material)
        );
        Ok(values)
    }

    /// The name by which warnings call a material.
    pub fn set_material_name(&mut self, material: i32, name: &str) -> Result<()> {
        self.material_mut(material)?.name = Some(name.to_owned());
        Ok(())
    }

    /// Checks again what a later change of the background may have spoiled.
    pub(crate) fn check_against_background(&self) -> Result<()> {
        self.check_time_step(self.time_step())?;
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
        let responds = |law: &Law| law.is_dispersive() || !is_background(law.permittivity, self.background);
        if self.material(number).is_some_and(|material| material.laws.iter().any(responds)) { number } else { 0 }
    }

    /// The recursions in time of a law's poles, at this scenario's step and under its rules.
    pub(crate) fn terms(&self, law: &Law) -> Vec<Term> {
        law.terms(self.time_step(), self.background, self.rules != Rules::First)
    }
}
