//! CSV files, with numbers in full precision.

use std::fmt::Write as _;
use std::io::{self, Write};

/// A copy of a column's cells. One that holds any text has only `texts`; an empty cell among numbers is NaN.
#[derive(Clone, Default)]
pub(crate) struct Column {
    pub numbers: Vec<f64>,
    pub texts: Vec<String>,
}

pub(crate) struct Table<'a> {
    writer: csv::Writer<&'a mut dyn Write>,
    /// Empty unless the cells are kept.
    columns: Vec<Column>,
    next: usize,
    cell: String,
}

impl<'a> Table<'a> {
    pub(crate) fn new(out: &'a mut dyn Write, heads: &[impl AsRef<str>], keeps_cells: bool) -> io::Result<Self> {
        let mut table =
            Self { writer: csv::Writer::from_writer(out), columns: Vec::new(), next: 0, cell: String::new() };
        heads.iter().try_for_each(|head| table.text(head.as_ref()))?;
        table.end_row()?;
        table.columns = vec![Column::default(); if keeps_cells { heads.len() } else { 0 }];
        Ok(table)
    }

    fn add(&mut self, cell: std::fmt::Arguments, keep: impl FnOnce(&mut Column)) -> io::Result<()> {
        self.columns.get_mut(self.next).map(keep);
        self.next += 1;
        self.cell.clear();
        self.cell.write_fmt(cell).map_err(io::Error::other)?;
        Ok(self.writer.write_field(&self.cell)?)
    }

    /// An apostrophe keeps a spreadsheet from running a name as a formula.
    pub(crate) fn text(&mut self, text: &str) -> io::Result<()> {
        let guard = if text.trim_start().starts_with(['=', '+', '-', '@']) { "'" } else { "" };
        self.add(format_args!("{guard}{text}"), |column| column.texts.push(text.into()))
    }

    pub(crate) fn numbers(&mut self, numbers: impl IntoIterator<Item = f64>) -> io::Result<()> {
        numbers.into_iter().try_for_each(|x| self.add(format_args!("{x:e}"), |column| column.numbers.push(x)))
    }

    pub(crate) fn integers(&mut self, numbers: impl IntoIterator<Item = i64>) -> io::Result<()> {
        numbers.into_iter().try_for_each(|n| self.add(format_args!("{n}"), |column| column.numbers.push(n as f64)))
    }

    /// Numbers, or as many empty cells.
    pub(crate) fn optional<const N: usize>(&mut self, numbers: Option<[f64; N]>) -> io::Result<()> {
        match numbers {
            Some(numbers) => self.numbers(numbers),
            None => (0..N).try_for_each(|_| self.add(format_args!(""), |column| column.numbers.push(f64::NAN))),
        }
    }

    pub(crate) fn end_row(&mut self) -> io::Result<()> {
        self.next = 0;
        Ok(self.writer.write_record(None::<&[u8]>)?)
    }

    /// Returns the columns that were kept.
    pub(crate) fn finish(mut self) -> io::Result<Vec<Column>> {
        self.writer.flush()?;
        Ok(self.columns)
    }
}
