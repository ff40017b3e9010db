//! The `DATA` list of a refractiveindex.info file, whose wavelengths are in µm.

use std::collections::BTreeMap;

use yaml_rust2::parser::{Event, Parser};

use super::{Abscissa, Curve, Quantity, Values, excerpt};
use crate::error::{Result, error, require};

const MICRON: f64 = 1e-6;
/// The most coefficients of formulas 1 to 9.
const COEFFICIENTS: [usize; 9] = [41, 41, 41, 41, 41, 41, 6, 4, 6];

/// An entry's keys, each with its text and its line.
type Entry = BTreeMap<String, (String, usize)>;

/// Follows the parser's events and builds no tree, so that neither aliases nor nesting can take memory.
fn entries(text: &str) -> Result<Vec<Entry>> {
    let (mut parser, mut entries) = (Parser::new_from_str(text), Vec::<Entry>::new());
    // For each open collection: whether it is a mapping, and the key whose value is being read.
    let mut open: Vec<(bool, Option<String>)> = Vec::new();
    loop {
        let (event, place) = parser.next_token().map_err(|cause| error!(Format, "the YAML is malformed: {cause}"))?;
        let in_data = matches!(&open[..], [(true, Some(key)), (false, _), ..] if key == "DATA");
        match event {
            Event::StreamEnd => return Ok(entries),
            Event::MappingStart(..) | Event::SequenceStart(..) => {
                require!(open.len() < 32, Format: "line {}: the YAML is nested over 32 deep", place.line());
                if in_data && open.len() == 2 {
                    require!(entries.len() < 16, Format: "line {}: DATA has over 16 entries", place.line());
                    entries.push(Entry::new());
                }
                open.push((matches!(event, Event::MappingStart(..)), None));
                continue;
            }
            Event::Scalar(value, ..) => {
                if let Some((true, key @ None)) = open.last_mut() {
                    *key = Some(value);
                    continue;
                }
                if let (true, Some((_, Some(key))), Some(entry)) = (in_data, open.get(2), entries.last_mut()) {
                    let is_new = !entry.contains_key(key);
                    require!(is_new || open.len() > 3, Format: "line {}: the key {} is repeated", place.line(), excerpt(key));
                    // A list of numbers stands for the same numbers in one line.
                    let (text, _) = entry.entry(key.clone()).or_insert((String::new(), place.line()));
                    text.extend([&value, " "]);
                }
            }
            Event::Alias(_) => {
                require!(!in_data, Format: "line {}: DATA holds an alias; write it out", place.line());
            }
            Event::MappingEnd | Event::SequenceEnd => drop(open.pop()),
            _ => continue,
        }
        if let Some((_, key)) = open.last_mut() {
            *key = None;
        }
    }
}

fn numbers(text: &str, line: usize) -> Result<Vec<f64>> {
    let number = |word: &str| {
        let value = word.parse().ok().filter(|value: &f64| value.is_finite());
        value.ok_or_else(|| error!(Format, "line {line}: {} is not a finite number", excerpt(word)))
    };
    text.split_whitespace().map(number).collect()
}

fn field<'a>(entry: &'a Entry, key: &str) -> Result<(&'a str, usize)> {
    let line = entry.values().map(|(_, line)| *line).min().unwrap_or(1);
    let (text, line) = entry.get(key).ok_or_else(|| error!(Format, "line {line}: this entry of DATA lacks `{key}`"))?;
    Ok((text, *line))
}

fn formula(entry: &Entry, number: u8) -> Result<Curve> {
    // Older files say `range`.
    let (range, line) = field(entry, if entry.contains_key("range") { "range" } else { "wavelength_range" })?;
    let range = match numbers(range, line)?[..] {
        [a, b] if a.min(b) > 0.0 => [a.min(b), a.max(b)].map(|end| end * MICRON),
        _ => return Err(error!(Format, "line {line}: the range is {}; give two wavelengths in µm", excerpt(range))),
    };
    let (coefficients, line) = field(entry, "coefficients")?;
    let (coefficients, most) = (numbers(coefficients, line)?, COEFFICIENTS[usize::from(number) - 1]);
    require!(
        (1..=most).contains(&coefficients.len()),
        Format: "line {line}: there are {} coefficients; formula {number} takes 1 to {most}",
        coefficients.len()
    );
    let values = Values::Formula { number, coefficients, range };
    Ok(Curve { quantity: Quantity::Index, abscissa: Abscissa::Wavelength, values })
}

fn tabulated(entry: &Entry, quantities: &[Quantity]) -> Result<Vec<Curve>> {
    let ((text, first), mut columns) = (field(entry, "data")?, vec![Vec::new(); quantities.len()]);
    for (line, row) in (first..).zip(text.lines()).filter(|(_, row)| !row.trim().is_empty()) {
        let values = numbers(row, line)?;
        require!(
            values.len() == 1 + quantities.len(),
            Format: "line {line}: the row {} has {} numbers, but this type of table has {}",
            excerpt(row),
            values.len(),
            1 + quantities.len()
        );
        columns.iter_mut().zip(&values[1..]).for_each(|(column, value)| column.push([values[0] * MICRON, *value]));
    }
    let curve = |(quantity, rows): (&Quantity, _)| Curve {
        quantity: *quantity,
        abscissa: Abscissa::Wavelength,
        values: Values::Rows(rows),
    };
    Ok(quantities.iter().zip(columns).map(curve).collect())
}

/// Where two entries give the same quantity, the first counts.
pub(super) fn parse(text: &str) -> Result<Vec<Curve>> {
    let mut curves = Vec::<Curve>::new();
    for entry in entries(text)? {
        let (kind, line) = field(&entry, "type")?;
        let found = match kind.split_whitespace().collect::<Vec<_>>()[..] {
            ["tabulated", "n"] => tabulated(&entry, &[Quantity::Index])?,
            ["tabulated", "k"] => tabulated(&entry, &[Quantity::Extinction])?,
            ["tabulated", "nk"] => tabulated(&entry, &[Quantity::Index, Quantity::Extinction])?,
            ["formula", number] if matches!(number.as_bytes(), [b'1'..=b'9']) => {
                vec![formula(&entry, number.as_bytes()[0] - b'0')?]
            }
            _ => {
                return Err(error!(
                    Format,
                    "line {line}: the type is {}; the types of linear optical data are formula 1 to 9, and tabulated \
                     n, k and nk",
                    excerpt(kind)
                ));
            }
        };
        for curve in found {
            if curves.iter().all(|earlier| earlier.quantity != curve.quantity) {
                curves.push(curve);
            }
        }
    }
    Ok(curves)
}
