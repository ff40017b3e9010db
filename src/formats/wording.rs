//! Numbers and tables as people read them.

/// The SI prefix for values up to `largest`, and its factor, if there is one.
pub fn prefix(largest: f64) -> Option<(&'static str, f64)> {
    const PREFIXES: [&str; 13] = ["a", "f", "p", "n", "µ", "m", "", "k", "M", "G", "T", "P", "E"];
    let group = if largest == 0.0 { 0.0 } else { (largest.abs().log10() / 3.0 + 1e-9).floor() };
    (-6.0..=6.0).contains(&group).then(|| (PREFIXES[(group + 6.0) as usize], 1000f64.powi(group as i32)))
}

/// The nearest number of so many digits, which may have reached the next power of ten.
fn nearest(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits - 1).parse().unwrap_or(value)
}

/// A number rounded to `digits`, with an exponent only where that is easier to read.
pub fn rounded(value: f64, digits: usize) -> String {
    let size = nearest(value, digits).abs();
    if !(1e-3..1e6).contains(&size) && value != 0.0 {
        return format!("{value:.*e}", digits - 1);
    }
    let leading = if value == 0.0 { 1.0 } else { size.log10().floor() + 1.0 };
    format!("{value:.*}", (digits as f64 - leading).max(0.0) as usize)
}

/// A quantity such as `148.4 MHz`.
pub fn quantity(value: f64, unit: &str, digits: usize) -> String {
    let (prefix, factor) = prefix(nearest(value, digits)).unwrap_or(("", 1.0));
    format!("{} {prefix}{unit}", rounded(value / factor, digits))
}

/// A time that someone has to wait.
pub fn wait(seconds: f64) -> String {
    let (unit, length) = [("days", 86400.0), ("h", 3600.0), ("min", 60.0)]
        .into_iter()
        .find(|(_, length)| seconds >= 2.0 * length)
        .unwrap_or(("s", 1.0));
    format!("{} {unit}", rounded(seconds / length, 2))
}

/// Rows of cells in aligned columns.
pub fn columns(rows: &[Vec<String>]) -> String {
    let width = |column: usize| rows.iter().filter_map(|row| row.get(column)).map(|cell| cell.chars().count()).max();
    let widths: Vec<usize> = (0..).map_while(width).collect();
    let line = |row: &Vec<String>| {
        let cells: String = row.iter().zip(&widths).map(|(cell, width)| format!("  {cell:width$}")).collect();
        cells.trim_end().to_owned()
    };
    rows.iter().map(line).collect::<Vec<_>>().join("\n")
}

/// A relative error, such as `0.12 %`.
pub fn percent(share: f64) -> String {
    format!("{} %", rounded(100.0 * share, 2))
}

#[test]
fn a_number_that_rounds_up_to_a_power_of_ten_keeps_its_digits() {
    let lengths = [0.009_999_999_999, 0.01, -0.999_99, 0.999_9].map(|length| quantity(length, "m", 4));
    assert_eq!(lengths, ["10.00 mm", "10.00 mm", "-1.000 m", "999.9 mm"]);
    assert_eq!([9.96, 0.000_999_9, 0.0].map(|value| rounded(value, 2)), ["10", "0.0010", "0.0"]);
}
