//! Optical data: the YAML files of refractiveindex.info, and tables.

#[cfg(feature = "formats")]
mod columns;
#[cfg(feature = "formats")]
mod table;
#[cfg(feature = "formats")]
mod yaml;

use std::path::Path;

use crate::error::{Result, error};

/// What a curve's values are given against, and are interpolated in.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(not(feature = "formats"), allow(dead_code))]
pub(crate) enum Abscissa {
    /// In metres, in vacuum.
    Wavelength,
    /// In Hz.
    Frequency,
}

/// What a curve's values are. Checkpoints depend on the order, here and in [`Abscissa`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(not(feature = "formats"), allow(dead_code))]
pub(crate) enum Quantity {
    Index,
    Extinction,
    RealPermittivity,
    ImaginaryPermittivity,
    LossTangent,
    /// In S/m.
    Conductivity,
}

impl Quantity {
    pub(crate) fn is_loss(self) -> bool {
        !matches!(self, Self::Index | Self::RealPermittivity)
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Index => "n",
            Self::Extinction => "k",
            Self::RealPermittivity => "the permittivity's real part",
            Self::ImaginaryPermittivity => "the permittivity's imaginary part",
            Self::LossTangent => "the loss tangent",
            Self::Conductivity => "the conductivity",
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(not(feature = "formats"), allow(dead_code))]
pub(crate) enum Values {
    /// Pairs of abscissa and value.
    Rows(Vec<[f64; 2]>),
    /// One of refractiveindex.info's formulas for n, which holds between two wavelengths.
    Formula { number: u8, coefficients: Vec<f64>, range: [f64; 2] },
}

/// One quantity over a band.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Curve {
    pub quantity: Quantity,
    pub abscissa: Abscissa,
    pub values: Values,
}

/// The curves of a file, whose kind is told by its content.
#[cfg(feature = "formats")]
pub(crate) fn read(path: &Path) -> Result<Vec<Curve>> {
    const MOST_BYTES: u64 = 16 << 20;
    let ((file, size), name, mut bytes) = (super::open(path)?, path.display(), Vec::new());
    crate::error::require!(size <= MOST_BYTES, Format: "{name} is over the limit of 16 MiB for optical data; thin it out");
    std::io::Read::read_to_end(&mut std::io::Read::take(file, size), &mut bytes)
        .map_err(|cause| super::io_error("read", path, cause))?;
    // The µ of a heading is the same byte in the common legacy code pages, and other letters are only in comments.
    let latin: fn(&[u8]) -> String = |bytes| bytes.iter().copied().map(char::from).collect();
    let text = super::text::decode(&name, &bytes).or_else(|_| super::text::decode(&name, latin(&bytes).as_bytes()))?;
    let is_yaml = text.lines().any(|line| line.trim_start().starts_with("DATA:"));
    let curves = if is_yaml { yaml::parse(&text) } else { table::parse(&text) };
    curves.map_err(|cause| error!(Format, "{name}: {cause}"))
}

#[cfg(not(feature = "formats"))]
pub(crate) fn read(path: &Path) -> Result<Vec<Curve>> {
    Err(error!(Format, "cannot read {}: this build has no file readers; enable the feature `formats`", path.display()))
}

/// The start of a user's text, for a message.
#[cfg(feature = "formats")]
fn excerpt(text: &str) -> String {
    format!("{:?}", text.trim().chars().take(60).collect::<String>())
}
