//! Typed access to a TOML document, with errors that name the line and the key.

mod json;
mod value;

use std::cell::RefCell;
use std::fmt::Display;
use std::path::{Path, PathBuf};

use toml::de::DeTable;

pub use self::value::Value;
use crate::error::{Error, ErrorKind, Result, error};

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

    pub fn values(self) -> impl Iterator<Item = Value<'a>> {
        self.entries.into_iter().flatten().map(move |(key, value)| Value {
            document: self.document,
            key: key.get_ref(),
            value,
        })
    }

    pub fn need(&self, key: &'a str) -> Result<Value<'a>> {
        self.get(key).ok_or_else(|| self.error(format_args!("lacks `{key}`")))
    }

    /// Reads a key that may be left out.
    pub fn optional<T>(&self, key: &'a str, read: impl FnOnce(Value<'a>) -> Result<T>) -> Result<Option<T>> {
        self.get(key).map(read).transpose()
    }

    pub fn flag(&self, key: &'a str) -> Result<bool> {
        Ok(self.optional(key, Value::flag)?.unwrap_or(false))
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
