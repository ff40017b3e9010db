//! What the heading of a table's column means.

use super::{Abscissa, Quantity, excerpt};
use crate::C0;
use crate::error::{Result, error};

/// The frequency of a photon of 1 eV, in Hz.
const ELECTRONVOLT: f64 = 1.602_176_634e-19 / 6.626_070_15e-34;

type Units = &'static [(&'static str, f64)];
const LENGTHS: Units = &[
    ("m", 1.0),
    ("cm", 1e-2),
    ("mm", 1e-3),
    ("um", 1e-6),
    ("micron", 1e-6),
    ("microns", 1e-6),
    ("nm", 1e-9),
    ("å", 1e-10),
    ("angstrom", 1e-10),
];
const FREQUENCIES: Units = &[("hz", 1.0), ("khz", 1e3), ("mhz", 1e6), ("ghz", 1e9), ("thz", 1e12), ("phz", 1e15)];
const ENERGIES: Units = &[("ev", ELECTRONVOLT), ("mev", 1e-3 * ELECTRONVOLT), ("kev", 1e3 * ELECTRONVOLT)];
const WAVENUMBERS: Units = &[("cm1", 100.0 * C0), ("1cm", 100.0 * C0)];

/// The names of an abscissa, its kind, its units and an example of its heading. A unit alone names it too.
const ABSCISSAE: [(&[&str], Abscissa, Units, &str); 4] = [
    (&["wavelength", "lambda", "wvl", "wl", "λ"], Abscissa::Wavelength, LENGTHS, "wavelength_nm"),
    (&["frequency", "freq", "f"], Abscissa::Frequency, FREQUENCIES, "frequency_GHz"),
    (&["photonenergy", "energy", "e"], Abscissa::Frequency, ENERGIES, "energy_eV"),
    (&["wavenumber"], Abscissa::Frequency, WAVENUMBERS, "wavenumber_cm-1"),
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Column {
    /// With its unit in metres or Hz.
    Abscissa(Abscissa, f64),
    /// The `wl` of refractiveindex.info, in µm.
    Microns,
    /// With an example of the heading that it should have.
    WithoutUnit(&'static str),
    Value(Quantity),
    Unknown,
}

/// The letters, digits and primes of a heading, in one spelling.
fn plain(heading: &str) -> String {
    let spellings = [
        ("µ", "u"),
        ("μ", "u"),
        ("epsilon", "eps"),
        ("permittivity", "eps"),
        ("ε", "eps"),
        ("δ", "delta"),
        ("σ", "sigma"),
        ("imaginary", "im"),
        ("imag", "im"),
        ("real", "re"),
        ("′", "'"),
        ("’", "'"),
        ("″", "''"),
        ("\"", "''"),
        ("¹", "1"),
    ];
    let text = spellings.iter().fold(heading.to_lowercase(), |text, (from, to)| text.replace(from, to));
    text.chars().filter(|letter| letter.is_alphanumeric() || *letter == '\'').collect()
}

impl Column {
    pub(super) fn new(heading: &str) -> Self {
        let name = if heading.len() > 100 { return Self::Unknown } else { plain(heading) };
        let quantity = match name.as_str() {
            "n" | "index" | "refractiveindex" | "refractiveindexn" | "ren" | "nre" | "n'" => Quantity::Index,
            "k" | "κ" | "kappa" | "extinctioncoefficient" | "extinctioncoefficientk" | "imn" | "nim" | "n''" => {
                Quantity::Extinction
            }
            "eps" | "epsr" | "epsre" | "reeps" | "eps1" | "e1" | "eps'" | "e'" | "epsr'" | "relativeeps" => {
                Quantity::RealPermittivity
            }
            "epsi" | "epsim" | "imeps" | "eps2" | "e2" | "eps''" | "e''" | "epsr''" => Quantity::ImaginaryPermittivity,
            "losstangent" | "tandelta" | "tand" => Quantity::LossTangent,
            "conductivitysm" | "conductivitysperm" | "sigmasm" | "sigmasperm" => Quantity::Conductivity,
            "conductivity" | "sigma" => return Self::WithoutUnit("conductivity_S_per_m"),
            "wl" => return Self::Microns,
            _ => return Self::abscissa(&name),
        };
        Self::Value(quantity)
    }

    fn abscissa(name: &str) -> Self {
        let found = ABSCISSAE.iter().find_map(|(names, abscissa, units, example)| {
            let mut rests = names.iter().filter_map(|start| name.strip_prefix(start)).chain([name]);
            let with_unit = rests.find_map(|rest| units.iter().find(|(unit, _)| *unit == rest));
            let without = || names.contains(&name).then_some(Self::WithoutUnit(example));
            with_unit.map(|(_, scale)| Self::Abscissa(*abscissa, *scale)).or_else(without)
        });
        found.unwrap_or(Self::Unknown)
    }
}

/// The meaning of each column, of which one is the abscissa. Others are passed over unless they may hold the losses.
pub(super) fn interpret(headings: &[String]) -> Result<Vec<Column>> {
    let mut columns: Vec<Column> = headings.iter().map(|heading| Column::new(heading)).collect();
    let is_abscissa = |column: &Column| matches!(column, Column::Abscissa(..) | Column::Microns);
    let first = columns.iter().position(is_abscissa);
    let has_loss = columns.iter().any(|column| matches!(column, Column::Value(quantity) if quantity.is_loss()));
    for (index, (column, heading)) in columns.iter_mut().zip(headings).enumerate() {
        match *column {
            Column::WithoutUnit(example) if first.is_none() || !has_loss => {
                let heading = excerpt(heading);
                return Err(error!(Format, "the column {heading} has no unit; name it in the manner of {example}"));
            }
            Column::Unknown if (first.is_none() || !has_loss) && !heading.is_empty() => {
                return Err(error!(
                    Format,
                    "the column {} is not known; name the columns in the manner of wavelength_nm, frequency_GHz or \
                     energy_eV, and then n and k, or eps_real and one of eps_imag, loss_tangent and \
                     conductivity_S_per_m",
                    excerpt(heading)
                ));
            }
            _ if is_abscissa(column) && Some(index) != first => *column = Column::Unknown,
            _ => {}
        }
    }
    first.map(|_| columns).ok_or_else(|| error!(Format, "no column is a wavelength, a frequency or an energy"))
}
