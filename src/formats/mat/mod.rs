//! MATLAB's MAT-files: levels 5 and 7.3 are read, and level 5 is written.

#[cfg(feature = "formats")]
mod body;
#[cfg(feature = "formats")]
mod hdf5;
#[cfg(feature = "formats")]
mod level5;

use std::io::{self, Write};

#[cfg(feature = "formats")]
pub(super) use body::parse;

use crate::Complex64;

// The types of data elements, and the classes of arrays.
const INT8: u32 = 1;
const UINT16: u32 = 4;
const INT32: u32 = 5;
const UINT32: u32 = 6;
const DOUBLE: u32 = 9;
const MATRIX: u32 = 14;
const UTF16: u32 = 17;
const CLASS_CHAR: u32 = 4;
const CLASS_DOUBLE: u32 = 6;
const IS_COMPLEX: u32 = 0x800;

/// A variable's values, with its first axis running fastest.
#[derive(Clone, Copy)]
pub(crate) enum Values<'a> {
    Real(&'a [f64]),
    Complex(&'a [Complex64]),
    /// One row of characters, whatever shape is given.
    Text(&'a str),
}

/// A data element: its type and length, then its bytes, padded to a multiple of eight.
fn element<const N: usize>(
    out: &mut dyn Write,
    kind: u32,
    mut items: impl ExactSizeIterator<Item = [u8; N]>,
) -> io::Result<()> {
    let len = N * items.len();
    out.write_all([kind, len as u32].map(u32::to_le_bytes).as_flattened())?;
    items.try_for_each(|item| out.write_all(&item))?;
    out.write_all(&[0; 8][..len.next_multiple_of(8) - len])
}

/// Writes variables, each with its name and shape. A shape of one axis makes a column.
pub(crate) fn write(out: &mut dyn Write, variables: &[(&str, &[usize], Values)]) -> io::Result<()> {
    write!(out, "{:116}\0\0\0\0\0\0\0\0\0\x01IM", "MATLAB 5.0 MAT-file, written by motjvie")?;
    for (name, shape, values) in variables {
        let mut shape: Vec<usize> = shape.iter().copied().chain([1, 1]).take(shape.len().max(2)).collect();
        let (class, count, part_bytes, parts) = match values {
            Values::Real(values) => (CLASS_DOUBLE, values.len(), 8, 1),
            Values::Complex(values) => (CLASS_DOUBLE | IS_COMPLEX, values.len(), 8, 2),
            Values::Text(text) => {
                shape = vec![1, text.encode_utf16().count()];
                (CLASS_CHAR, shape[1], 2, 1)
            }
        };
        assert_eq!(count, shape.iter().product(), "the shape of {name} fits its values");
        let lengths = [8, 4 * shape.len(), name.len()].into_iter().chain(vec![part_bytes * count; parts]);
        let len = i32::try_from(lengths.map(|len| 8 + len.next_multiple_of(8)).sum::<usize>())
            .map_err(|_| io::Error::other(format!("{name} is over the 2 GiB that a MAT-file's variable can hold")))?;
        out.write_all([MATRIX, len as u32].map(u32::to_le_bytes).as_flattened())?;
        element(out, UINT32, [class, 0].map(u32::to_le_bytes).into_iter())?;
        element(out, INT32, shape.iter().map(|n| (*n as u32).to_le_bytes()))?;
        element(out, INT8, name.bytes().map(|byte| [byte]))?;
        match values {
            Values::Real(values) => element(out, DOUBLE, values.iter().map(|value| value.to_le_bytes()))?,
            Values::Complex(values) => {
                element(out, DOUBLE, values.iter().map(|value| value.re.to_le_bytes()))?;
                element(out, DOUBLE, values.iter().map(|value| value.im.to_le_bytes()))?;
            }
            Values::Text(text) => {
                let units = text.encode_utf16().map(u16::to_le_bytes).collect::<Vec<_>>();
                element(out, if text.is_ascii() { UINT16 } else { UTF16 }, units.into_iter())?;
            }
        }
    }
    Ok(())
}
