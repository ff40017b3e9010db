//! The one owner of a material's law: its permittivity at real and complex frequencies, and its recursion in time.

mod fit;
mod formula;
mod law;
mod measured;
mod pole;
mod term;

pub use fit::MaterialFit;
pub(crate) use fit::scale_of;
pub(crate) use law::{Law, Spectral};
pub(crate) use measured::Measured;
pub(crate) use pole::Oscillator;
pub use pole::Pole;
pub(crate) use term::Term;

use crate::error::{Result, require};

/// The largest relative permittivity. Beyond it the material term drowns in rounding.
pub(crate) const LARGEST_PERMITTIVITY: f64 = 1e12;

/// What a body is made of.
#[derive(Clone, Debug)]
pub(crate) struct Material {
    pub name: Option<String>,
    /// In kg/m³.
    pub density: Option<f64>,
    /// One law, or those for fields along x, y and z.
    pub laws: Vec<Law>,
}

impl Material {
    /// The law for a field along an axis.
    pub(crate) fn along(&self, axis: usize) -> &Law {
        &self.laws[axis % self.laws.len()]
    }

    /// The band of its fit, if it is one.
    pub(crate) fn band(&self) -> Option<[f64; 2]> {
        self.laws.iter().find_map(|law| Some(law.origin.as_ref()?.band))
    }

    pub(crate) fn is_dispersive(&self) -> bool {
        self.laws.iter().any(Law::is_dispersive)
    }

    /// The relative permittivity at a frequency in Hz, along the axis where it is largest.
    pub(crate) fn at(&self, frequency: f64) -> crate::Complex64 {
        self.laws.iter().map(|law| law.at(frequency)).max_by(|a, b| a.norm().total_cmp(&b.norm())).unwrap_or_default()
    }
}

/// The susceptibility against the background, for a permittivity that has passed [`check_permittivity`].
pub(crate) fn susceptibility(permittivity: f64, background: f64) -> f64 {
    let contrast = (permittivity - background) / background;
    if is_background(permittivity, background) { 0.0 } else { contrast.max(0.0) }
}

/// To rounding, or as an array of single precision holds it.
pub(crate) fn is_background(permittivity: f64, background: f64) -> bool {
    (permittivity - background).abs() <= 1e-13 * background || permittivity == f64::from(background as f32)
}

fn is_below(permittivity: f64, background: f64) -> bool {
    permittivity < background && !is_background(permittivity, background)
}

/// For a value of an array. `name` is only called to word an error.
pub(crate) fn check_permittivity(value: f64, background: f64, name: impl Fn() -> String) -> Result<()> {
    require!(value.is_finite(), "{} is {value}; give a finite number", name());
    require!(
        !is_below(value, background),
        "{} is {value}, below the background's {background}; an array may not go below it, so declare a material \
         for this part",
        name()
    );
    require!(value <= LARGEST_PERMITTIVITY, "{} is {value:e}; the most is {LARGEST_PERMITTIVITY:e}", name());
    Ok(())
}
