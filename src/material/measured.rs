//! A permittivity that is known from data, over a band.

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::formula::index_squared;
use crate::error::{Result, error, require};
use crate::formats::optical::{Abscissa, Curve, Quantity, Values};
use crate::{C0, EPSILON0};

/// A loss tangent down to minus this is the noise of a measurement, and counts as no loss.
const NOISE: f64 = 0.1;
/// A band may pass the data by this share, as when its ends were rounded to five digits.
const SLACK: f64 = 1e-4;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Measured {
    /// `n`, or the permittivity's real part.
    real: Curve,
    loss: Option<Curve>,
}

impl Curve {
    /// Turns a frequency into the abscissa, and back.
    fn convert(&self, value: f64) -> f64 {
        if self.abscissa == Abscissa::Wavelength { C0 / value } else { value }
    }

    /// Sorts the rows, and takes the mean of those at one abscissa.
    fn tidy(mut self) -> Result<Self> {
        let name = self.quantity.name();
        let Values::Rows(rows) = &mut self.values else { return Ok(self) };
        require!(!rows.is_empty(), "{name} has no rows; give at least one");
        for [place, value] in rows.iter() {
            require!(
                (1e-30..=1e30).contains(place),
                "{name} is given at a wavelength or frequency of {place:e}; give positive, finite ones"
            );
            require!(value.abs() <= 1e12, "{name} is {value:e} in one row; give finite values, of at most 1e12");
            require!(self.quantity != Quantity::Index || *value >= 0.0, "n is {value} in one row; give 0 or more");
        }
        require!(
            !self.quantity.is_loss() || rows.iter().any(|row| row[1] > 0.0) || rows.iter().all(|row| row[1] == 0.0),
            "{name} is negative, which here means gain; if the data are written for exp(+jωt), change its sign"
        );
        rows.sort_by(|a, b| a[0].total_cmp(&b[0]));
        let clashes = rows.windows(2).filter(|pair| pair[0][0] == pair[1][0] && pair[0][1] != pair[1][1]).count();
        require!(
            clashes <= 2.max(rows.len() / 4),
            "{name} has different values at the same wavelength or frequency, in {clashes} rows; keep one set of \
             data, or give the wavelengths more digits"
        );
        let mean = |run: &[[f64; 2]]| [run[0][0], run.iter().map(|row| row[1]).sum::<f64>() / run.len() as f64];
        *rows = rows.chunk_by(|a, b| a[0] == b[0]).map(mean).collect();
        Ok(self)
    }

    /// In Hz, ascending.
    fn band(&self) -> [f64; 2] {
        let [a, b] = match &self.values {
            Values::Rows(rows) => [rows[0][0], rows[rows.len() - 1][0]],
            Values::Formula { range, .. } => *range,
        }
        .map(|end| self.convert(end));
        [a.min(b), a.max(b)]
    }

    /// Linear between rows, and constant beyond the ends. A formula's `n` is imaginary where its square is negative.
    fn at(&self, frequency: f64) -> Complex64 {
        let place = self.convert(frequency);
        match &self.values {
            Values::Rows(rows) => {
                let next = rows.partition_point(|row| row[0] < place);
                let ([left, low], [right, high]) = (rows[next.saturating_sub(1)], rows[next.min(rows.len() - 1)]);
                (if left < right { low + (high - low) * (place - left) / (right - left) } else { low }).into()
            }
            Values::Formula { number, coefficients, range } => {
                Complex64::from(index_squared(*number, coefficients, 1e6 * place.clamp(range[0], range[1]))).sqrt()
            }
        }
    }
}

impl Measured {
    /// Of `n` and the permittivity, `n` counts if both are given, unless only the permittivity has its losses.
    pub(crate) fn new(curves: Vec<Curve>) -> Result<Self> {
        use Quantity::*;
        let find =
            |wanted: &[Quantity]| wanted.iter().find_map(|one| curves.iter().find(|curve| curve.quantity == *one));
        let loss = find(&[Extinction, ImaginaryPermittivity, LossTangent, Conductivity]);
        let real = match loss.map(|curve| curve.quantity) {
            Some(Extinction) => find(&[Index]),
            Some(_) => find(&[RealPermittivity]),
            None => find(&[Index, RealPermittivity]),
        };
        let real = real.ok_or_else(|| match loss.map(|curve| curve.quantity) {
            Some(Extinction) => error!(InvalidArgument, "the data give k but not n; use a set that has both"),
            Some(other) => {
                error!(InvalidArgument, "the data give {} but not {}", other.name(), RealPermittivity.name())
            }
            None => error!(InvalidArgument, "the data give neither n nor a permittivity"),
        })?;
        let measured = Self { real: real.clone().tidy()?, loss: loss.cloned().map(Curve::tidy).transpose()? };
        let [low, high] = measured.band();
        require!(low <= high, "the data give {} and its losses in bands that do not meet", real.quantity.name());
        Ok(measured)
    }

    fn curves(&self) -> impl Iterator<Item = &Curve> {
        std::iter::once(&self.real).chain(&self.loss)
    }

    /// Where all curves are known, in Hz.
    fn band(&self) -> [f64; 2] {
        self.curves().map(Curve::band).fold([0.0, f64::INFINITY], |a, b| [a[0].max(b[0]), a[1].min(b[1])])
    }

    pub(super) fn covers(&self, frequency: f64) -> bool {
        let [low, high] = self.band();
        (low * (1.0 - SLACK)..=high * (1.0 + SLACK)).contains(&frequency)
    }

    /// The frequencies of the rows.
    pub(super) fn knots(&self) -> impl Iterator<Item = f64> {
        self.curves().flat_map(|curve| {
            let rows = if let Values::Rows(rows) = &curve.values { &rows[..] } else { &[] };
            rows.iter().map(|row| curve.convert(row[0]))
        })
    }

    fn with_losses(&self, frequency: f64, adjust: fn(f64) -> f64) -> Complex64 {
        let (real, loss) = (self.real.at(frequency), self.loss.as_ref());
        let value = Complex64::I * adjust(loss.map_or(0.0, |curve| curve.at(frequency).re));
        match (self.real.quantity, loss.map(|curve| curve.quantity)) {
            (Quantity::Index, _) => (real + value).powi(2),
            (_, Some(Quantity::LossTangent)) => real + real.norm() * value,
            (_, Some(Quantity::Conductivity)) => real + value / (TAU * frequency * EPSILON0),
            _ => real + value,
        }
    }

    pub(super) fn at(&self, frequency: f64) -> Complex64 {
        self.with_losses(frequency, |loss| loss.max(0.0))
    }

    /// The message continues a sentence that begins with the material's name.
    pub(super) fn check_band(&self, [low, high]: [f64; 2]) -> Result<()> {
        let span = |[low, high]: [f64; 2]| {
            format!("{low:.4e} to {high:.4e} Hz (wavelengths of {:.4e} to {:.4e} m)", C0 / high, C0 / low)
        };
        for curve in self.curves() {
            let known = curve.band();
            require!(
                low >= known[0] * (1.0 - SLACK) && high <= known[1] * (1.0 + SLACK),
                "is needed from {}, but its data give {} only from {}; narrow the band, or use other data",
                span([low, high]),
                curve.quantity.name(),
                span(known)
            );
        }
        let between = (0..=200).map(|step| low * (high / low).powf(f64::from(step) / 200.0));
        for frequency in self.knots().filter(|knot| (low..=high).contains(knot)).chain(between) {
            let value = self.with_losses(frequency, |loss| loss);
            require!(
                value.norm() <= 1e24 && value.im >= -NOISE * value.norm(),
                "has the permittivity {value:.4} at {frequency:.4e} Hz, which is not finite or has gain; correct the \
                 data, or keep the band away from there"
            );
        }
        Ok(())
    }

    /// All that defines it.
    pub(super) fn parameters(&self) -> impl Iterator<Item = f64> {
        self.curves().flat_map(|Curve { quantity, abscissa, values }| {
            let values = match values {
                Values::Rows(rows) => [&[0.0], rows.as_flattened()].concat(),
                Values::Formula { number, coefficients, range } => {
                    [&[f64::from(*number)], &range[..], coefficients].concat()
                }
            };
            [*quantity as usize, *abscissa as usize, values.len()].map(|code| code as f64).into_iter().chain(values)
        })
    }
}
