//! CSV files, with numbers in full precision.

use std::io::{self, Write};

pub(crate) struct Table<'a>(csv::Writer<&'a mut dyn Write>);

impl<'a> Table<'a> {
    pub(crate) fn new(out: &'a mut dyn Write, heads: &[impl AsRef<str>]) -> io::Result<Self> {
        let mut table = Self(csv::Writer::from_writer(out));
        heads.iter().try_for_each(|head| table.text(head.as_ref()))?;
        table.end_row()?;
        Ok(table)
    }

    /// An apostrophe keeps a spreadsheet from running a name as a formula.
    pub(crate) fn text(&mut self, text: &str) -> io::Result<()> {
        let guard = if text.trim_start().starts_with(['=', '+', '-', '@']) { "'" } else { "" };
        Ok(self.0.write_field(format!("{guard}{text}"))?)
    }

    pub(crate) fn numbers(&mut self, numbers: impl IntoIterator<Item = f64>) -> io::Result<()> {
        Ok(numbers.into_iter().try_for_each(|number| self.0.write_field(format!("{number:e}")))?)
    }

    pub(crate) fn integers(&mut self, numbers: impl IntoIterator<Item = i64>) -> io::Result<()> {
        Ok(numbers.into_iter().try_for_each(|number| self.0.write_field(number.to_string()))?)
    }

    /// Numbers, or as many empty cells.
    pub(crate) fn optional<const N: usize>(&mut self, numbers: Option<[f64; N]>) -> io::Result<()> {
        match numbers {
            Some(numbers) => self.numbers(numbers),
            None => (0..N).try_for_each(|_| self.text("")),
        }
    }

    pub(crate) fn end_row(&mut self) -> io::Result<()> {
        Ok(self.0.write_record(None::<&[u8]>)?)
    }

    pub(crate) fn finish(mut self) -> io::Result<()> {
        self.0.flush()
    }
}
