//! Complex vectors as columns of a table.

use num_complex::Complex64;

pub fn parts(vector: [Complex64; 3]) -> impl Iterator<Item = f64> {
    vector.into_iter().flat_map(|value| [value.re, value.im])
}

/// The heads of the columns for [`parts`].
pub fn part_heads(symbol: char, unit: &str) -> Vec<String> {
    ['x', 'y', 'z'].iter().flat_map(|axis| ["re", "im"].map(|part| format!("{symbol}{axis}_{part}_{unit}"))).collect()
}
