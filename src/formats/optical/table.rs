//! Tables of optical data: blocks of rows, each under a line of headings.

use super::columns::{Column, interpret};
use super::{Abscissa, Curve, Values, excerpt};
use crate::error::{Error, Result, error, require};

const MOST_COLUMNS: usize = 64;

/// `separator` is a space for any run of blanks. Quotes and brackets keep a heading together.
fn cells(line: &str, separator: char) -> Vec<String> {
    let (mut cells, mut is_quoted, mut depth) = (vec![String::new()], false, 0_u32);
    let mut letters = line
        .trim_matches(|letter: char| letter.is_whitespace() && (letter != separator || letter == ' '))
        .chars()
        .peekable();
    while let Some(letter) = letters.next().filter(|_| cells.len() <= MOST_COLUMNS) {
        let last = cells.len() - 1;
        if letter == '"' && is_quoted && letters.next_if_eq(&'"').is_some() {
            cells[last].push(letter);
        } else if letter == '"' && (is_quoted || cells[last].trim().is_empty()) {
            is_quoted = !is_quoted;
        } else if is_quoted || depth > 0 || !(letter == separator || (separator == ' ' && letter.is_whitespace())) {
            depth = (depth + u32::from("([".contains(letter))).saturating_sub(u32::from(")]".contains(letter)));
            cells[last].push(letter);
        } else if separator != ' ' || letters.peek().is_some_and(|next| !next.is_whitespace() && !"([".contains(*next))
        {
            cells.push(String::new());
        }
    }
    cells.iter().map(|cell| cell.trim().to_owned()).collect()
}

/// The separator under which a line names the most columns, if it names a value or an abscissa and one more column.
fn headings(line: &str) -> Option<(char, Vec<String>)> {
    let line = Some(line.trim_start_matches(['#', '%', '!', '/', ' '])).filter(|line| line.len() < 4096)?;
    let known = |cells: &[String]| cells.iter().filter(|cell| Column::new(cell) != Column::Unknown).count();
    let splits = [' ', '|', ',', ';', '\t'].into_iter().map(|separator| (separator, cells(line, separator)));
    // Prose names a column now and then, but mostly holds other words.
    let likely = |(separator, cells): &(char, Vec<String>)| {
        let named = cells.iter().filter(|cell| !cell.is_empty()).count();
        named > 1 && known(cells) >= if *separator == ' ' { named.div_ceil(2) } else { 1 }
    };
    splits.filter(likely).max_by_key(|(_, cells)| known(cells))
}

struct Block {
    line: usize,
    separator: char,
    columns: Vec<Column>,
    /// Per column: pairs of abscissa and value.
    rows: Vec<Vec<[f64; 2]>>,
}

/// Which decimal marks the numbers so far have had.
#[derive(Default)]
struct Marks {
    point: bool,
    comma: bool,
}

impl Marks {
    fn number(&mut self, cell: &str) -> Result<f64> {
        (self.point, self.comma) = (self.point || cell.contains('.'), self.comma || cell.contains(','));
        let value = cell.replace(',', ".").replace('−', "-").replace(['D', 'd'], "e").parse::<f64>();
        let value = value.ok().filter(|value| value.is_finite());
        let value = value.ok_or_else(|| error!(Format, "{} is not a finite number", excerpt(cell)))?;
        require!(
            !(self.point && self.comma),
            Format: "{} is ambiguous, since the table has both commas and points in its numbers; use one decimal \
                mark, and no separator of thousands",
            excerpt(cell)
        );
        Ok(value)
    }
}

/// Losses that a table names and lacks must not pass for none.
fn without_values(line: usize, what: &str) -> Error {
    error!(Format, "line {line}: the heading of {what} has no values under it; add them, or remove the heading")
}

impl Block {
    fn push(&mut self, line: &str, marks: &mut Marks) -> Result<()> {
        let mut row = cells(line, self.separator);
        // Headings in a comment are often set apart otherwise than the numbers are.
        if row.len() == 1 {
            row = cells(line, [';', '\t', ','].into_iter().find(|separator| line.contains(*separator)).unwrap_or(' '));
        }
        let needed = self.columns.iter().rposition(|column| *column != Column::Unknown).map_or(0, |last| last + 1);
        require!(
            row.len() >= needed && row.iter().skip(self.columns.len()).all(String::is_empty),
            Format: "the row {} has {} columns, but line {} names {}",
            excerpt(line),
            row.len(),
            self.line,
            self.columns.len()
        );
        let mut abscissa = 0.0;
        for (column, cell) in self.columns.iter().zip(&row) {
            match column {
                Column::Abscissa(_, unit) => abscissa = unit * marks.number(cell)?,
                Column::Microns => abscissa = 1e-6 * marks.number(cell)?,
                _ => {}
            }
        }
        for ((column, cell), rows) in self.columns.iter().zip(&row).zip(&mut self.rows) {
            if matches!(column, Column::Value(_)) && !cell.is_empty() {
                rows.push([abscissa, marks.number(cell)?]);
            }
        }
        Ok(())
    }

    fn curves(self) -> Result<Vec<Curve>> {
        let least = self.rows.iter().flatten().map(|row| row[0]).reduce(f64::min).unwrap_or(0.0);
        require!(
            !self.columns.contains(&Column::Microns) || least < 1e-4,
            Format: "line {}: the column \"wl\" has no unit, and starts at {:.1}, which may be nm as well as \
                refractiveindex.info's µm; name it wavelength_nm or wavelength_um",
            self.line,
            least * 1e6
        );
        for (column, rows) in self.columns.iter().zip(&self.rows) {
            if let (Column::Value(quantity), true) = (column, rows.is_empty()) {
                return Err(without_values(self.line, quantity.name()));
            }
        }
        let by_frequency = self.columns.iter().any(|column| matches!(column, Column::Abscissa(Abscissa::Frequency, _)));
        let abscissa = if by_frequency { Abscissa::Frequency } else { Abscissa::Wavelength };
        let curves = self.columns.into_iter().zip(self.rows).filter_map(|(column, rows)| match column {
            Column::Value(quantity) => Some(Curve { quantity, abscissa, values: Values::Rows(rows) }),
            _ => None,
        });
        Ok(curves.collect())
    }
}

/// Whether a line's first cell that is not empty begins as a number does.
fn is_row(line: &str) -> bool {
    let start = line.trim_start_matches(|letter: char| letter.is_whitespace() || ",;|\"+-−.".contains(letter));
    start.starts_with(|letter: char| letter.is_ascii_digit())
}

pub(super) fn parse(text: &str) -> Result<Vec<Curve>> {
    let (mut blocks, mut marks) = (Vec::<Block>::new(), Marks::default());
    // The lines since the last row. The last of them that names columns heads the next block.
    let mut prose: Vec<(usize, &str)> = Vec::new();
    let is_comment = |line: &str| line.trim_start().starts_with(['#', '%', '!', '/']);
    let at = |line: usize| move |cause: Error| error!(Format, "line {line}: {cause}");
    let mut searches = 0;
    for (number, line) in (1..).zip(text.lines()) {
        if line.chars().all(|letter| letter.is_whitespace() || ",;|\"".contains(letter)) {
            continue;
        } else if !is_row(line) {
            prose.push((number, line));
            continue;
        }
        searches += prose.len();
        require!(searches <= 2000, Format: "line {number}: over 2000 lines are neither rows of numbers nor empty");
        let named = |(number, line): &(usize, &str)| Some((*number, headings(line)?));
        if let Some((line, (separator, headings))) = prose.iter().rev().find_map(named) {
            match interpret(&headings) {
                Ok(columns) => blocks.push(Block { line, separator, rows: vec![Vec::new(); columns.len()], columns }),
                Err(_) if !blocks.is_empty() && prose.iter().all(|(_, line)| is_comment(line)) => {}
                Err(cause) => return Err(at(line)(cause)),
            }
            require!(blocks.len() <= 16, Format: "line {line}: the table has over 16 lines of headings");
            prose.retain(|(number, _)| *number > line);
        }
        let block = blocks.last_mut().ok_or_else(|| {
            error!(
                Format,
                "line {number}: no line above these numbers names their columns and units; add one such as \
                 \"wavelength_nm,n,k\""
            )
        })?;
        if let Some((number, line)) = prose.drain(..).find(|(_, line)| !is_comment(line)) {
            return Err(error!(
                Format,
                "line {number}: {} is no row of numbers; remove it, or put # before it",
                excerpt(line)
            ));
        }
        block.push(line.split('#').next().unwrap_or(line), &mut marks).map_err(at(number))?;
    }
    require!(
        !blocks.is_empty(),
        Format: "it has no rows of numbers; give a YAML file of refractiveindex.info, or a table under headings such \
            as \"wavelength_nm,n,k\""
    );
    let is_heading = |line: &str| headings(line).is_some_and(|(_, headings)| interpret(&headings).is_ok());
    if let Some((number, _)) = prose.first().filter(|(_, line)| !is_comment(line) && is_heading(line)) {
        return Err(without_values(*number, "a further table"));
    }
    let mut curves = Vec::<Curve>::new();
    for block in blocks {
        let line = block.line;
        for curve in block.curves()? {
            require!(
                curves.iter().all(|earlier| earlier.quantity != curve.quantity),
                Format: "line {line}: {} is given a second time; keep one set of data in a file",
                curve.quantity.name()
            );
            curves.push(curve);
        }
    }
    Ok(curves)
}
