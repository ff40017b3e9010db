//! `[[map]]`.

use super::{StudyFile, in_band};
use crate::grid::axes;
use crate::job::sources::at_most;
use crate::job::tree::{Table, Value};
use crate::{Places, Result};

const MOST_MAPS: usize = 1000;
const MOST_POINTS: f64 = 1e7;
const BOX: [&str; 6] = ["normal", "position", "centre", "size", "count", "spacing"];

/// A quantity that a map's picture can show.
#[derive(Clone, Copy, PartialEq)]
pub enum Shown {
    Electric,
    Magnetic,
    B1Plus,
    B1Minus,
    Sar,
    Sar1g,
    Sar10g,
}

impl Shown {
    pub const NAMED: [(&str, Self); 7] = [
        ("e", Self::Electric),
        ("h", Self::Magnetic),
        ("b1_plus", Self::B1Plus),
        ("b1_minus", Self::B1Minus),
        ("sar", Self::Sar),
        ("sar_1g", Self::Sar1g),
        ("sar_10g", Self::Sar10g),
    ];
}

/// How one map is written.
#[derive(Clone)]
pub struct MapOutput {
    pub name: String,
    pub csv: bool,
    pub npy: bool,
    pub vti: bool,
    /// `None` leaves the choice to the results.
    pub shown: Option<Vec<Shown>>,
}

impl MapOutput {
    pub fn new(name: String) -> Self {
        Self { name, csv: true, npy: true, vti: true, shown: None }
    }

    fn read(table: Table) -> Result<Self> {
        let name = table.need("name")?;
        if !name.name()?.chars().all(|c| c.is_alphanumeric() || "_-".contains(c)) || name.name()?.len() > 128 {
            return Err(name.wrong("it becomes part of files' names, so use letters, digits, _ and -"));
        }
        let known = ["csv", "npy", "vti"];
        let formats =
            table.optional("formats", |value| value.list(|name| name.choice(&known.map(|word| (word, word)))))?;
        let [csv, npy, vti] = known.map(|format| formats.as_ref().is_none_or(|asked| asked.contains(&format)));
        let shown = table.optional("picture", |value| value.list(|name| name.choice(&Shown::NAMED)))?;
        Ok(Self { name: name.name()?.into(), csv, npy, vti, shown })
    }
}

/// A line, plane or box. What is left out is taken from the box around the body.
fn region(table: Table, [low, high]: [[f64; 3]; 2]) -> Result<Places> {
    let margin = (0..3).map(|a| high[a] - low[a]).fold(0.0, f64::max) / 2.0;
    let mut centre = table.optional("centre", Value::lengths)?.unwrap_or(axes(|a| 0.5 * (low[a] + high[a])));
    let size = table.optional("size", |value| match value.lengths()? {
        size if size.iter().all(|side| *side >= 0.0) => Ok(size),
        _ => Err(value.wrong("give lengths of 0 or more")),
    })?;
    let mut size = size.unwrap_or(axes(|a| high[a] - low[a] + margin));
    if table.get("normal").or(table.get("position")).is_some() {
        let normal = table.need("normal")?.axis()?;
        (centre[normal], size[normal]) = (table.optional("position", Value::length)?.unwrap_or(centre[normal]), 0.0);
    }
    let intervals = [1.0, 200.0, 64.0, 24.0][size.iter().filter(|side| **side > 0.0).count()];
    let usual = size.into_iter().fold(f64::MIN_POSITIVE, f64::max) / intervals;
    // An even number of intervals puts a point on the centre.
    let mut counts = size.map(|side| 2.0 * (0.5 * side / usual - 1e-9).ceil() + 1.0);
    if table.get("count").or(table.get("spacing")).is_some() {
        let value = table.one_of(&["count", "spacing"])?;
        if value.key == "count" {
            counts = value.per_axis(|count| Ok(count.count(1, 1 << 20)? as f64))?;
        } else {
            let spacing = value.lengths()?;
            if (0..3).any(|a| size[a] > 0.0 && spacing[a] <= 0.0) {
                return Err(value.wrong("give a positive length"));
            }
            counts = axes(|a| if size[a] > 0.0 { (size[a] / spacing[a] + 1e-9).floor() + 1.0 } else { 1.0 });
            size = axes(|a| (counts[a] - 1.0) * spacing[a]);
        }
    }
    let counts = axes(|a| if size[a] > 0.0 { counts[a] } else { 1.0 });
    let points: f64 = counts.iter().product();
    if points > MOST_POINTS {
        return Err(
            table.error(format_args!("has {points:.3e} points; the limit is {MOST_POINTS:e}, so widen `spacing`"))
        );
    }
    let spacing = axes(|a| if counts[a] > 1.0 { size[a] / (counts[a] - 1.0) } else { 0.0 });
    let corner = axes(|a| centre[a] - 0.5 * (counts[a] - 1.0) * spacing[a]);
    Ok(Places::Box { corner, spacing, counts: counts.map(|count| count as usize) })
}

impl StudyFile {
    fn places(&self, table: Table) -> Result<Places> {
        match (table.get("points"), BOX.iter().find_map(|key| table.get(key))) {
            (Some(_), Some(other)) => Err(other.error("excludes `points`; give one")),
            (Some(points), None)
                if points.items().is_some_and(|items| items.iter().all(|item| item.items().is_none())) =>
            {
                Ok(Places::Points(vec![points.array(Value::length)?]))
            }
            (Some(points), None) => Ok(Places::Points(points.list(|point| point.array(Value::length))?)),
            (None, Some(_)) => region(table, self.study.device().matter_bounds().unwrap_or_default()),
            (None, None) => Ok(Places::Body),
        }
    }

    pub(super) fn read_maps(&mut self, root: Table) -> Result<()> {
        for table in at_most(root.tables("map")?, MOST_MAPS)? {
            table.allow(&[&["name", "frequency", "excitation", "points", "formats", "picture"][..], &BOX].concat())?;
            let output = MapOutput::read(table)?;
            // Some file systems do not tell capitals from small letters.
            if self.presentation.maps.iter().any(|other| other.name.to_lowercase() == output.name.to_lowercase()) {
                return Err(table.need("name")?.wrong("that name is taken, so choose another"));
            }
            let names: Vec<_> = self.presentation.sources.iter().map(|(name, _)| name.as_str()).zip(0..).collect();
            let source = match (names.len(), table.get("excitation")) {
                (0, _) => return Err(table.error("needs an [[excitation]], whose field it shows")),
                (1, None) => 0,
                _ => table.need("excitation")?.choice(&names)?,
            };
            let frequency = match (self.study.band(), table.get("frequency")) {
                ([low, high], None) if low == high => low,
                _ => in_band(table.need("frequency")?, &self.study)?,
            };
            let places = self.places(table)?;
            table.check(self.study.add_map(source, frequency, places))?;
            self.presentation.maps.push(output);
        }
        Ok(())
    }
}
