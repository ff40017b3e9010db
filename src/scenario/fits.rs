//! Materials as sums of poles, for marches and resonances.

use std::borrow::Cow;

use super::Scenario;
use crate::error::{Result, error, require};
use crate::material::{Law, Material, MaterialFit};

/// A march is refused if a fit's error is larger.
const WORST_FIT: f64 = 0.1;

/// What a fit must allow.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum FitFor {
    /// Passive steps in time, which need a permittivity above all poles of at least the background's.
    March,
    /// Complex frequencies.
    Resonances,
}

fn ordered([a, b]: [f64; 2]) -> Result<[f64; 2]> {
    let is_sound = [a, b].iter().all(|end| (1e-6..=1e24).contains(end));
    require!(is_sound, "the band is {a:e} to {b:e} Hz; give two frequencies from 1e-6 to 1e24 Hz");
    Ok([a.min(b), a.max(b)])
}

impl Scenario {
    /// The band, in Hz, over which a march fits poles to the materials that need it. By default that is the span of
    /// the frequencies, or without any the band of the plane waves.
    pub fn set_material_band(&mut self, band: [f64; 2]) -> Result<()> {
        self.material_band = Some(ordered(band)?);
        Ok(())
    }

    /// The poles that a march would use for a material over a band in Hz, and their error.
    pub fn fit_material(&self, material: i32, band: [f64; 2]) -> Result<MaterialFit> {
        let band = ordered(band)?;
        self.check_material_band(material, band)?;
        Ok(MaterialFit::new(material, &self.fitted_material(material, band, FitFor::March), band))
    }

    pub(super) fn check_material_band(&self, number: i32, band: [f64; 2]) -> Result<()> {
        self.check_material(number, 1)?;
        let checked = self.materials[number as usize - 1].laws.iter().try_for_each(|law| law.check_band(band));
        checked.map_err(|cause| error!(InvalidArgument, "{} {cause}", self.material_name(number)))
    }

    /// Refuses a band, ascending and in Hz, that reaches beyond a material's data.
    pub(crate) fn check_band(&self, band: [f64; 2]) -> Result<()> {
        (1..=self.materials.len() as i32).try_for_each(|number| self.check_material_band(number, band))
    }

    fn fitted_material(&self, number: i32, band: [f64; 2], purpose: FitFor) -> Material {
        let material = &self.materials[number as usize - 1];
        let floor = if purpose == FitFor::March { self.background } else { 0.0 };
        let fit = |law: &Law| if law.can_be_marched(floor) { law.clone() } else { law.fitted(band, floor) };
        Material { laws: material.laws.iter().map(fit).collect(), ..material.clone() }
    }

    /// The same scenario with fits in place of the materials that need one, and those fits.
    pub(crate) fn fitted(&self, band: [f64; 2], purpose: FitFor) -> Result<(Self, Vec<MaterialFit>)> {
        let band = ordered(band)?;
        self.check_band(band)?;
        let numbers = 1..=self.materials.len() as i32;
        let materials = numbers.map(|number| self.fitted_material(number, band, purpose)).collect();
        let fitted = Self { materials, ..self.clone() };
        let fits = fitted.material_fits();
        Ok((fitted, fits))
    }

    /// The materials that are fits.
    pub(crate) fn material_fits(&self) -> Vec<MaterialFit> {
        let fit = |(number, material): (i32, &Material)| Some(MaterialFit::new(number, material, material.band()?));
        (1..).zip(&self.materials).filter_map(fit).collect()
    }

    fn band_of_march(&self) -> Option<[f64; 2]> {
        let span = |a: [f64; 2], b: [f64; 2]| [a[0].min(b[0]), a[1].max(b[1])];
        let waves = self.excitations.iter().filter_map(|excitation| Some(excitation.pulse()?.band()));
        let frequencies = self.frequencies.iter().map(|frequency| [*frequency; 2]);
        self.material_band.or(frequencies.reduce(span)).or(waves.reduce(span))
    }

    /// The scenario that a march steps.
    pub(crate) fn for_march(&self) -> Result<Cow<'_, Self>> {
        self.require_grid("a march")?;
        let background = self.background;
        let laws = (1..)
            .zip(&self.materials)
            .flat_map(|(number, material)| material.laws.iter().map(move |law| (number, law)));
        let unfit: Vec<_> = laws.filter(|(_, law)| !law.can_be_marched(background)).collect();
        let Some((first, _)) = unfit.first() else { return Ok(Cow::Borrowed(self)) };
        if let Some((number, law)) = unfit.iter().find(|(_, law)| !law.is_dispersive()) {
            return Err(error!(
                InvalidArgument,
                "the permittivity of {} is {}, below the background's {background}, where a march is not stable; use \
                 a study, which takes any permittivity, or a Drude pole for a metal",
                self.material_name(*number),
                law.permittivity
            ));
        }
        let band = self.band_of_march().ok_or_else(|| {
            error!(
                InvalidArgument,
                "a march needs a fit of poles to {}, and so a band; set the material band, or frequencies",
                self.material_name(*first)
            )
        })?;
        let (fitted, fits) = self.fitted(band, FitFor::March).map_err(|cause| {
            error!(
                InvalidArgument,
                "{cause} (a march takes the material band, or else that of its frequencies or pulses)"
            )
        })?;
        for fit in fits {
            require!(
                fit.error <= WORST_FIT,
                "no passive poles follow {} from {:.4e} to {:.4e} Hz in a background of {background}: the best fit is \
                 {:.0} % off; set a narrower material band, or use a study, whose spectra need no fit",
                self.material_name(fit.material),
                band[0],
                band[1],
                100.0 * fit.error
            );
        }
        Ok(Cow::Owned(fitted))
    }
}
