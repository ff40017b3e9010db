//! Quantities with units, such as `"200 mm"`.

use std::f64::consts::{PI, TAU};

use crate::C0;

#[derive(Clone, Copy, PartialEq)]
pub enum Dimension {
    Length,
    Time,
    Frequency,
    Conductivity,
    Field,
    Angle,
    Memory,
    Share,
    Current,
    Density,
}

use Dimension::*;

/// The frequency of a photon of 1 eV: the elementary charge over Planck's constant.
const HERTZ_PER_ELECTRONVOLT: f64 = 1.602_176_634e-19 / 6.626_070_15e-34;

/// Each unit, with its value in SI as a fraction: `"2 lm"` must be the very number that `2 / c0` is.
const UNITS: [(&str, Dimension, f64, f64); 26] = [
    ("m", Length, 1.0, 1.0),
    ("in", Length, 254.0, 1e4),
    ("inch", Length, 254.0, 1e4),
    ("min", Time, 60.0, 1.0),
    ("h", Time, 3600.0, 1.0),
    ("s", Time, 1.0, 1.0),
    ("lm", Time, 1.0, C0),
    ("Hz", Frequency, 1.0, 1.0),
    ("rad/s", Frequency, 1.0, TAU),
    ("eV", Frequency, HERTZ_PER_ELECTRONVOLT, 1.0),
    ("S/m", Conductivity, 1.0, 1.0),
    ("V/m", Field, 1.0, 1.0),
    ("rad", Angle, 1.0, 1.0),
    ("deg", Angle, PI, 180.0),
    ("°", Angle, PI, 180.0),
    ("%", Share, 1.0, 100.0),
    ("A", Current, 1.0, 1.0),
    ("kg/m3", Density, 1.0, 1.0),
    ("kg/m³", Density, 1.0, 1.0),
    ("g/cm3", Density, 1e3, 1.0),
    ("g/cm³", Density, 1e3, 1.0),
    ("B", Memory, 1.0, 1.0),
    ("KiB", Memory, (1u64 << 10) as f64, 1.0),
    ("MiB", Memory, (1u64 << 20) as f64, 1.0),
    ("GiB", Memory, (1u64 << 30) as f64, 1.0),
    ("TiB", Memory, (1u64 << 40) as f64, 1.0),
];

/// Micro has three spellings: the letter u, the micro sign and the Greek mu.
#[rustfmt::skip]
const PREFIXES: [(&str, i32); 15] = [
    ("", 0), ("a", -18), ("f", -15), ("p", -12), ("n", -9), ("u", -6), ("\u{b5}", -6), ("\u{3bc}", -6), ("m", -3),
    ("c", -2), ("k", 3), ("M", 6), ("G", 9), ("T", 12), ("P", 15),
];

impl Dimension {
    fn words(self) -> [&'static str; 3] {
        match self {
            Length => ["a length", "metres", "\"200 mm\""],
            Time => ["a time", "seconds", "\"5 ns\" or \"2 lm\""],
            Frequency => ["a frequency", "hertz", "\"900 MHz\""],
            Conductivity => ["a conductivity", "S/m", "\"10 mS/m\""],
            Field => ["a field strength", "V/m", "\"1 kV/m\""],
            Angle => ["an angle", "radians", "\"90 deg\""],
            Memory => ["an amount of memory", "bytes", "\"8 GB\""],
            Share => ["a share", "parts of 1, such as 0.002,", "\"0.2 %\""],
            Current => ["a current", "amperes", "\"10 mA\""],
            Density => ["a density", "kg/m³", "\"1.04 g/cm3\""],
        }
    }

    /// What to give in place of a wrong value.
    pub fn remedy(self) -> String {
        let [noun, unit, example] = self.words();
        format!("give {noun}, as a number of {unit} or like {example}")
    }

    /// The value in SI units, or what is wrong with the text.
    pub fn parse(self, text: &str) -> Result<f64, String> {
        let text = text.trim().replace('\u{2212}', "-");
        let (mantissa, exponent, unit) = split(&text);
        if unit.starts_with(',') {
            return Err("has a comma; write decimals with a point, and no separator of thousands".into());
        }
        let refusal = |problem: &str| format!("{problem}; {}", self.remedy());
        let found = PREFIXES.iter().find_map(|(prefix, power)| {
            let rest = unit.strip_prefix(prefix)?;
            UNITS.iter().find(|(symbol, ..)| *symbol == rest).map(|unit| (power, unit))
        });
        // The prefix moves the decimal point before the one rounding, so that "200 mm" is exactly what 0.2 is.
        let power = exponent.saturating_add(found.map_or(0, |(power, _)| *power));
        let number: f64 = format!("{mantissa}e{power}").parse().map_err(|_| refusal("does not begin with a number"))?;
        match found {
            Some((_, (_, dimension, above, below))) if *dimension == self => Ok(number * above / below),
            Some((_, (_, other, ..))) => Err(refusal(&format!("is {}", other.words()[0]))),
            None if unit.is_empty() => Err(refusal("is text without a unit")),
            None => Err(refusal("has an unknown unit")),
        }
    }
}

/// The mantissa, the exponent and the unit. The `e` of `eV` is no exponent.
fn split(text: &str) -> (&str, i32, &str) {
    let leading = |text: &str, signs: &str| text.find(|c: char| !c.is_ascii_digit() && !signs.contains(c));
    let (mantissa, rest) = text.split_at(leading(text, "+-.").unwrap_or(text.len()));
    let exponent = rest.strip_prefix(['e', 'E']).and_then(|after| {
        let (digits, unit) = after.split_at(leading(after, "+-").unwrap_or(after.len()));
        Some((digits.parse().ok()?, unit))
    });
    let (exponent, unit) = exponent.unwrap_or((0, rest));
    (mantissa, exponent, unit.trim_start())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn units_give_the_numbers_that_one_would_type() {
        for (dimension, text, value) in [
            (Length, "200 mm", 0.2),
            (Length, "2.5e3nm", 2.5e-6),
            (Length, " \u{2212}7\u{a0}µm ", -7e-6),
            (Length, "3 m", 3.0),
            (Time, "2 lm", 2.0 / C0),
            (Time, "4 ms", 4e-3),
            (Frequency, "900 MHz", 9e8),
            (Conductivity, "10 mS/m", 0.01),
            (Field, "1E3 kV/m", 1e6),
            (Angle, "180°", PI),
            (Memory, "2 GiB", 2147483648.0),
            (Memory, "2 GB", 2e9),
        ] {
            assert_eq!(dimension.parse(text), Ok(value), "{text}");
        }
        assert!((Frequency.parse("1eV").unwrap() / 2.417989242e14 - 1.0).abs() < 1e-9);
    }

    #[test]
    fn doubtful_text_is_explained() {
        for (text, problem) in [
            ("2 ns", "is a time"),
            ("0,2 m", "comma"),
            ("2", "without a unit"),
            ("2 MM", "unknown unit"),
            ("1 000 mm", "unknown unit"),
            ("1.2.3 m", "number"),
            ("", "number"),
        ] {
            assert!(Length.parse(text).unwrap_err().contains(problem), "{text}");
        }
    }
}
