//! One value of the document, read as what its key needs.

use std::f64::consts::TAU;
use std::fmt::Display;
use std::path::PathBuf;

use num_complex::Complex64;
use toml::Spanned;
use toml::de::DeValue;

use super::{Document, Table, excerpt, suggestion};
use crate::C0;
use crate::error::{Error, Result};
use crate::job::units::Dimension;

const LONGEST_NAME: usize = 64;

#[derive(Clone, Copy)]
pub struct Value<'a> {
    pub(super) document: &'a Document<'a>,
    pub key: &'a str,
    pub(super) value: &'a Spanned<DeValue<'a>>,
}

impl<'a> Value<'a> {
    pub fn error(&self, problem: impl Display) -> Error {
        self.document.error(self.value.span().start, format_args!("`{}` {problem}", self.key))
    }

    fn source(&self) -> String {
        excerpt(self.document.text.get(self.value.span()).unwrap_or_default())
    }

    /// Quotes the value, and says what to give instead.
    pub fn wrong(&self, remedy: impl Display) -> Error {
        self.error(format_args!("is {}; {remedy}", self.source()))
    }

    /// Gives the library's refusal this value's line.
    pub fn check<T>(&self, result: Result<T>) -> Result<T> {
        result.map_err(|cause| self.document.refusal(self.value.span().start, "", cause))
    }

    pub fn is_table(&self) -> bool {
        self.value.get_ref().is_table()
    }

    pub fn table(self) -> Result<Table<'a>> {
        let remedy = || self.error(format_args!("must be a single table, such as [{}]", self.key));
        let entries = Some(self.value.get_ref().as_table().ok_or_else(remedy)?);
        Ok(Table { document: self.document, name: self.key, offset: self.value.span().start, entries })
    }

    /// The items, if this is an array.
    pub fn items(self) -> Option<Vec<Self>> {
        Some(self.value.get_ref().as_array()?.iter().map(|value| Self { value, ..self }).collect())
    }

    /// An array that is not empty. A lone value stands for an array of one.
    pub fn list<T>(self, read: impl Fn(Self) -> Result<T>) -> Result<Vec<T>> {
        match self.items() {
            Some(items) if items.is_empty() => Err(self.wrong("give at least one value")),
            items => items.unwrap_or_else(|| vec![self]).into_iter().map(read).collect(),
        }
    }

    pub fn array<T, const N: usize>(self, read: impl Fn(Self) -> Result<T>) -> Result<[T; N]> {
        let values = self.items().unwrap_or_default().into_iter().map(read).collect::<Result<Vec<_>>>()?;
        values.try_into().map_err(|_| self.wrong(format_args!("give {N} values in brackets")))
    }

    /// Values for x, y and z, or one for all three.
    pub fn per_axis<T: Copy>(self, read: impl Fn(Self) -> Result<T>) -> Result<[T; 3]> {
        if self.value.get_ref().is_array() { self.array(read) } else { Ok([read(self)?; 3]) }
    }

    pub fn flag(self) -> Result<bool> {
        self.value.get_ref().as_bool().ok_or_else(|| self.wrong("give true or false"))
    }

    /// A number, or its real and imaginary part in brackets.
    pub fn complex(self) -> Result<Complex64> {
        let [re, im] = if self.items().is_some() { self.array(Self::number)? } else { [self.number()?, 0.0] };
        Ok(Complex64::new(re, im))
    }

    /// Three numbers, or the name of an axis.
    pub fn direction(self) -> Result<[f64; 3]> {
        if self.as_text().is_none() {
            return self.array(Self::number);
        }
        let axis = self.axis()?;
        Ok(std::array::from_fn(|a| f64::from(a == axis)))
    }

    pub fn axis(self) -> Result<usize> {
        self.choice(&[("x", 0), ("y", 1), ("z", 2)])
    }

    pub fn lengths(self) -> Result<[f64; 3]> {
        self.per_axis(Self::length)
    }

    pub fn as_text(self) -> Option<&'a str> {
        self.value.get_ref().as_str()
    }

    pub fn text(self) -> Result<&'a str> {
        self.as_text().ok_or_else(|| self.wrong("give text in quotes"))
    }

    /// Text that fits a legend or a column's head, and that XML can hold.
    pub fn name(self) -> Result<&'a str> {
        let name = self.text()?;
        let is_printable = !name.contains(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'));
        if name.trim().is_empty() || name.chars().count() > LONGEST_NAME || !is_printable {
            return Err(self.wrong(format_args!("give 1 to {LONGEST_NAME} printable characters")));
        }
        Ok(name)
    }

    /// A path, counted from the scenario file's folder.
    pub fn path(self) -> Result<PathBuf> {
        let text = self.as_text().ok_or_else(|| self.wrong("give the path of a file, in quotes"))?;
        let path = self.document.folder.join(text);
        self.document.inputs.borrow_mut().push(path.clone());
        Ok(path)
    }

    /// The error for text that is none of the options.
    pub fn unknown(&self, options: &[&str]) -> Error {
        self.wrong(suggestion(self.as_text().unwrap_or_default(), options))
    }

    pub fn choice<T: Clone>(self, options: &[(&str, T)]) -> Result<T> {
        let chosen = options.iter().find(|(word, _)| Some(*word) == self.as_text());
        let words = || options.iter().map(|(word, _)| *word).collect::<Vec<_>>();
        chosen.map(|(_, meaning)| meaning.clone()).ok_or_else(|| self.unknown(&words()))
    }

    fn as_number(self) -> Option<f64> {
        match self.value.get_ref() {
            DeValue::Integer(whole) => i128::from_str_radix(whole.as_str(), whole.radix()).ok().map(|n| n as f64),
            DeValue::Float(real) => real.as_str().parse().ok().filter(|real: &f64| real.is_finite()),
            _ => None,
        }
    }

    pub fn number(self) -> Result<f64> {
        self.as_number().ok_or_else(|| self.wrong("give a finite number, without quotes"))
    }

    /// A whole number, which may be written like `1e5`.
    pub fn count(self, least: u64, most: u64) -> Result<u64> {
        let fits = |number: &f64| number.fract() == 0.0 && (least as f64..=most as f64).contains(number);
        let count = self.as_number().filter(fits).map(|number| number as u64);
        let form = if self.as_text().is_some() { ", without quotes" } else { "" };
        count.ok_or_else(|| self.wrong(format_args!("give a whole number from {least} to {most}{form}")))
    }

    /// A number in SI units, or text with a unit.
    pub fn quantity(self, dimension: Dimension) -> Result<f64> {
        let value = match self.as_text() {
            Some(text) => Some(
                dimension.parse(text).map_err(|problem| self.error(format_args!("= {} {problem}", self.source())))?,
            ),
            // More than a turn is surely meant in degrees.
            None => self.as_number().filter(|number| dimension != Dimension::Angle || number.abs() <= TAU + 1e-3),
        };
        value.filter(|value| value.is_finite()).ok_or_else(|| self.wrong(dimension.remedy()))
    }

    pub fn length(self) -> Result<f64> {
        self.quantity(Dimension::Length)
    }

    pub fn time(self) -> Result<f64> {
        self.quantity(Dimension::Time)
    }

    pub fn frequency(self) -> Result<f64> {
        self.quantity(Dimension::Frequency)
    }

    pub fn is_wavelength(self) -> bool {
        self.as_text().is_some_and(|text| Dimension::Length.parse(text).is_ok())
    }

    /// In Hz, from a frequency or from a wavelength in vacuum.
    pub fn frequency_or_wavelength(self) -> Result<f64> {
        match self.is_wavelength().then(|| self.length()).transpose()? {
            Some(wavelength) if wavelength > 1e-30 => Ok(C0 / wavelength),
            Some(_) => Err(self.wrong("give a positive wavelength")),
            None => self.frequency(),
        }
    }

    pub fn angle(self) -> Result<f64> {
        self.quantity(Dimension::Angle)
    }

    /// A table or a list of tables as TOML text, with paths that hold from any folder.
    pub fn rewritten(self) -> String {
        let (tables, [open, close]) = self.items().map_or((vec![self], ["[", "]"]), |items| (items, ["[[", "]]"]));
        tables.iter().map(|table| format!("\n{open}{}{close}\n{}\n", self.key, table.pairs().join("\n"))).collect()
    }

    fn pairs(self) -> Vec<String> {
        let mut entries: Vec<_> = self.value.get_ref().as_table().into_iter().flatten().collect();
        entries.sort_by_key(|(key, _)| key.span().start);
        let pair = |(key, value): (&'a Spanned<_>, _)| {
            let name = self.document.text.get(key.span()).unwrap_or_default();
            format!("{name} = {}", Self { key: name.trim_matches(['"', '\'']), value, ..self }.inline())
        };
        entries.into_iter().map(pair).collect()
    }

    fn inline(self) -> String {
        if let Some(items) = self.items() {
            return format!("[{}]", items.into_iter().map(Self::inline).collect::<Vec<_>>().join(", "));
        }
        match self.as_text().filter(|_| self.key == "file").map(|name| self.document.folder.join(name)) {
            Some(path) => {
                let escaped = |c: char| match c {
                    '"' | '\\' => format!("\\{c}"),
                    _ if c.is_control() => format!("\\u{:04x}", u32::from(c)),
                    _ => c.into(),
                };
                let path = std::path::absolute(&path).unwrap_or(path);
                format!("\"{}\"", path.to_string_lossy().chars().map(escaped).collect::<String>())
            }
            None if self.is_table() => format!("{{ {} }}", self.pairs().join(", ")),
            None => self.document.text.get(self.value.span()).unwrap_or_default().into(),
        }
    }
}
