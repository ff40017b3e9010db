//! Typed access to a TOML document, with errors that name the line and the key.

use std::cell::RefCell;
use std::f64::consts::TAU;
use std::fmt::Display;
use std::path::{Path, PathBuf};

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::units::Dimension;
use crate::error::{Error, ErrorKind, Result, error};

const LONGEST_NAME: usize = 64;

pub struct Document<'a> {
    /// What messages call the text.
    name: &'a str,
    folder: &'a Path,
    text: &'a str,
    root: DeTable<'a>,
    /// The paths that were asked for.
    inputs: RefCell<Vec<PathBuf>>,
}

fn located(name: &str, text: &str, offset: usize, message: impl Display) -> Error {
    let line = 1 + text.bytes().take(offset).filter(|byte| *byte == b'\n').count();
    error!(Format, "{name}, line {line}: {message}")
}

/// The start of a user's text, on one line and harmless to a terminal.
fn excerpt(text: &str) -> String {
    let shown: String = text.chars().take(60).map(|c| if c.is_control() { ' ' } else { c }).collect();
    shown + if text.chars().nth(60).is_some() { "..." } else { "" }
}

/// Names the option that a wrong word was probably meant to be, or else lists them.
fn suggestion(word: &str, options: &[&str]) -> String {
    let word = excerpt(word).to_lowercase();
    let likeness = |option: &str| strsim::jaro_winkler(&word, &option.to_lowercase());
    let best = options.iter().max_by(|a, b| likeness(a).total_cmp(&likeness(b)));
    match best.filter(|best| likeness(best) > 0.8) {
        Some(best) => format!("did you mean `{best}`?"),
        None if options.len() > 20 => format!("use one of {}, ...", options[..20].join(", ")),
        None => format!("use one of {}", options.join(", ")),
    }
}

/// Says what to do about the marks that word processors and other languages bring into TOML.
fn syntax_hint(line: &str) -> &'static str {
    let unquoted = line.split_once('=').map_or("", |(_, value)| value.trim_start());
    if line.contains(['“', '”', '‘', '’', '„']) {
        "; use straight quotation marks"
    } else if line.contains('\\') {
        "; write paths with / or in 'single quotes'"
    } else if line.contains(['\u{a0}', '\u{202f}', '\u{200b}', '\u{feff}', '\u{2212}']) {
        "; retype the line, which has a typographic space or minus sign"
    } else if unquoted.starts_with(|c: char| c.is_ascii_digit()) {
        "; write numbers like 0.2, and put those with units in quotes, like \"200 mm\""
    } else {
        ""
    }
}

impl<'a> Document<'a> {
    pub fn parse(name: &'a str, folder: &'a Path, text: &'a str) -> Result<Self> {
        let root = DeTable::parse(text).map_err(|cause| {
            let Some(span) = cause.span() else { return error!(Format, "{name}: {}", cause.message()) };
            let number = text.bytes().take(span.start).filter(|byte| *byte == b'\n').count();
            let line = text.lines().nth(number).unwrap_or_default().trim();
            let message = format!("`{}` is not valid TOML: {}{}", excerpt(line), cause.message(), syntax_hint(line));
            located(name, text, span.start, message)
        })?;
        Ok(Self { name, folder, text, root: root.into_inner(), inputs: RefCell::default() })
    }

    pub fn inputs(&self) -> Vec<PathBuf> {
        self.inputs.take()
    }

    pub fn root(&'a self) -> Table<'a> {
        Table { document: self, name: "", offset: 0, entries: Some(&self.root) }
    }

    fn error(&self, offset: usize, message: impl Display) -> Error {
        located(self.name, self.text, offset, message)
    }

    /// A setter's error with its line. A bad argument is here a fault of the file.
    fn refusal(&self, offset: usize, context: &str, cause: Error) -> Error {
        let kind = if cause.kind() == ErrorKind::InvalidArgument { ErrorKind::Format } else { cause.kind() };
        Error::new(kind, self.error(offset, format_args!("{context}{cause}")).to_string())
    }
}

#[derive(Clone, Copy)]
pub struct Table<'a> {
    document: &'a Document<'a>,
    /// Empty for the root.
    name: &'a str,
    offset: usize,
    /// `None` for a table that was left out.
    entries: Option<&'a DeTable<'a>>,
}

impl<'a> Table<'a> {
    fn title(&self) -> String {
        if self.name.is_empty() { "the scenario".into() } else { format!("[{}]", self.name) }
    }

    pub fn error(&self, problem: impl Display) -> Error {
        self.document.error(self.offset, format_args!("{} {problem}", self.title()))
    }

    /// Gives the library's refusal this table's line.
    pub fn check<T>(&self, result: Result<T>) -> Result<T> {
        result.map_err(|cause| self.document.refusal(self.offset, &format!("in {}, ", self.title()), cause))
    }

    /// Refuses the first key in the file that is not one of these.
    pub fn allow(self, keys: &[&str]) -> Result<Self> {
        let unknown = self.entries.into_iter().flat_map(DeTable::keys).filter(|key| !keys.contains(&&**key.get_ref()));
        let Some(key) = unknown.min_by_key(|key| key.span().start) else { return Ok(self) };
        let (word, advice) = (excerpt(key.get_ref()), suggestion(key.get_ref(), keys));
        Err(self.document.error(key.span().start, format_args!("unknown key `{word}` in {}; {advice}", self.title())))
    }

    pub fn get(&self, key: &'a str) -> Option<Value<'a>> {
        Some(Value { document: self.document, key, value: self.entries?.get(key)? })
    }

    pub fn need(&self, key: &'a str) -> Result<Value<'a>> {
        self.get(key).ok_or_else(|| self.error(format_args!("lacks `{key}`")))
    }

    /// Reads a key that may be left out.
    pub fn optional<T>(&self, key: &'a str, read: impl FnOnce(Value<'a>) -> Result<T>) -> Result<Option<T>> {
        self.get(key).map(read).transpose()
    }

    pub fn flag(&self, key: &'a str) -> Result<bool> {
        let read = |value: Value| value.value.get_ref().as_bool().ok_or_else(|| value.wrong("give true or false"));
        Ok(self.optional(key, read)?.unwrap_or(false))
    }

    /// The one that is given of keys that exclude each other.
    pub fn one_of(&self, keys: &[&'a str]) -> Result<Value<'a>> {
        let mut given = keys.iter().filter_map(|key| self.get(key));
        match (given.next(), given.next()) {
            (Some(value), None) => Ok(value),
            (Some(first), Some(second)) => Err(second.error(format_args!("excludes `{}`; give one", first.key))),
            _ => Err(self.error(format_args!("lacks `{}`", keys.join("` or `")))),
        }
    }

    /// The `type` of this table, whose other keys must be those of that type or `common`.
    pub fn kind(self, common: &[&str], kinds: &[(&'a str, &[&str])]) -> Result<&'a str> {
        let with = |keys: &[&str]| self.allow(&[&["type"], common, keys].concat());
        // Against the keys of all types first, so that a misspelt `type` is not reported as missing.
        let mut all: Vec<_> = kinds.iter().flat_map(|(_, keys)| keys.iter().copied()).collect();
        all.sort_unstable();
        all.dedup();
        if self.get("type").is_none() {
            with(&all)?;
        }
        let (name, keys) = self.need("type")?.choice(&kinds.iter().map(|kind| (kind.0, *kind)).collect::<Vec<_>>())?;
        with(keys)?;
        Ok(name)
    }

    /// A table within this one, which counts as empty if it is left out.
    pub fn table(&self, key: &'a str) -> Result<Self> {
        Ok(self.optional(key, Value::table)?.unwrap_or(Self { name: key, entries: None, ..*self }))
    }

    /// An array of tables, which may be left out.
    pub fn tables(&self, key: &'a str) -> Result<Vec<Self>> {
        let Some(value) = self.get(key) else { return Ok(Vec::new()) };
        let remedy = || value.error(format_args!("is a list of tables; head each one [[{key}]], or write [{{ ... }}]"));
        value.items().ok_or_else(remedy)?.into_iter().map(Value::table).collect()
    }
}

#[derive(Clone, Copy)]
pub struct Value<'a> {
    document: &'a Document<'a>,
    pub key: &'a str,
    value: &'a Spanned<DeValue<'a>>,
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

    pub fn angle(self) -> Result<f64> {
        self.quantity(Dimension::Angle)
    }
}
