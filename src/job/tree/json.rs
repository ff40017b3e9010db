//! The document as JSON, for hosts that have no reader of TOML or of its units.

use toml::de::{DeTable, DeValue};

use super::Document;
use crate::job::units::Dimension::{self, *};

const DIMENSIONS: [Dimension; 10] =
    [Length, Time, Frequency, Conductivity, Field, Angle, Memory, Share, Current, Density];

fn quoted(text: &str) -> String {
    let escaped = |c: char| if c < ' ' || "\"\\".contains(c) { format!("\\u{:04x}", c as u32) } else { c.into() };
    format!("\"{}\"", text.chars().map(escaped).collect::<String>())
}

fn table(entries: &DeTable) -> String {
    let entries = entries.iter().map(|(key, item)| format!("{}:{}", quoted(key.get_ref()), value(item.get_ref())));
    format!("{{{}}}", entries.collect::<Vec<_>>().join(","))
}

fn text(text: &str) -> String {
    let read = |dimension: Dimension| Some((dimension.parse(text).ok().filter(|si| si.is_finite())?, dimension));
    // A mesh's unit is a name alone.
    let named = || Some((Length.parse(&format!("1 {text}")).ok().filter(|si| si.is_finite())?, Length));
    match DIMENSIONS.into_iter().find_map(read).or_else(named) {
        Some((si, dimension)) => {
            format!("{{\"text\":{},\"si\":{si:e},\"is_length\":{}}}", quoted(text), dimension == Length)
        }
        None => quoted(text),
    }
}

fn value(item: &DeValue) -> String {
    let written = match item {
        DeValue::String(string) => Some(text(string)),
        DeValue::Integer(whole) => i128::from_str_radix(whole.as_str(), whole.radix()).ok().map(|n| n.to_string()),
        DeValue::Float(real) => real.as_str().parse().ok().filter(|x: &f64| x.is_finite()).map(|x| format!("{x:e}")),
        DeValue::Boolean(truth) => Some(truth.to_string()),
        DeValue::Array(items) => {
            Some(format!("[{}]", items.iter().map(|item| value(item.get_ref())).collect::<Vec<_>>().join(",")))
        }
        DeValue::Table(entries) => Some(table(entries)),
        DeValue::Datetime(_) => None,
    };
    written.unwrap_or_else(|| "null".into())
}

impl Document<'_> {
    pub fn json(&self) -> String {
        table(&self.root)
    }
}
