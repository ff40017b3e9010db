//! CSV files, with numbers in full precision.

use std::io::Write;

use motjvie::Flags;

use crate::Result;
use crate::folder::Folder;

pub struct Table<'a>(csv::Writer<&'a mut dyn Write>);

impl Table<'_> {
    /// Writes a file with these heads, and the rows that `fill` adds.
    pub fn write(
        folder: &Folder,
        name: &str,
        heads: &[impl AsRef<str>],
        fill: impl FnOnce(&mut Table) -> Result<()>,
    ) -> Result<()> {
        folder.write(name, |out| {
            let mut table = Table(csv::Writer::from_writer(out));
            heads.iter().try_for_each(|head| table.text(head.as_ref()))?;
            table.end_row()?;
            fill(&mut table)?;
            Ok(table.0.flush()?)
        })
    }

    /// An apostrophe keeps a spreadsheet from running a name as a formula.
    pub fn text(&mut self, text: &str) -> Result<()> {
        let guard = if text.trim_start().starts_with(['=', '+', '-', '@']) { "'" } else { "" };
        Ok(self.0.write_field(format!("{guard}{text}"))?)
    }

    pub fn numbers(&mut self, numbers: impl IntoIterator<Item = f64>) -> Result<()> {
        Ok(numbers.into_iter().try_for_each(|number| self.0.write_field(format!("{number:e}")))?)
    }

    /// Numbers, or as many empty cells.
    pub fn optional<const N: usize>(&mut self, numbers: Option<[f64; N]>) -> Result<()> {
        match numbers {
            Some(numbers) => self.numbers(numbers),
            None => (0..N).try_for_each(|_| self.text("")),
        }
    }

    pub fn flags(&mut self, flags: Flags) -> Result<()> {
        let all = [
            (flags.weak_pulse, "weak_pulse"),
            (flags.stopped_early, "stopped_early"),
            (flags.time_varying, "time_varying"),
        ];
        self.text(&all.into_iter().filter_map(|(is_set, word)| is_set.then_some(word)).collect::<Vec<_>>().join(" "))
    }

    pub fn end_row(&mut self) -> Result<()> {
        Ok(self.0.write_record(None::<&[u8]>)?)
    }
}
