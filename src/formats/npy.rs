//! NumPy's `.npy` arrays, indexed `[x, y, z]` or `[x, y, z, component]`.

use std::io::{self, Cursor, Read, Seek, SeekFrom, Write};
use std::path::Path;

use ndarray_npy::npy::header::Header;

use super::bodies::{Array, volume_shape};
use super::numbers::Encoding;
use super::{io_error, open, write_atomically};
use crate::error::{Result, error, require};
use crate::grid::{flat_index, point_at};
use crate::machine::zeroed;

const LONGEST_HEADER: usize = 10_000;

/// Reads an array of any real, integer or boolean type, order and endianness into values with x fastest.
pub(crate) fn read(path: &Path, shape: [usize; 3]) -> Result<Vec<f64>> {
    Ok(read_array(path, Some(shape))?.real)
}

/// Reads a real array of a known shape, or else any array of up to three axes, which may be complex.
pub(super) fn read_array(path: &Path, known: Option<[usize; 3]>) -> Result<Array> {
    let (mut file, size) = open(path)?;
    let name = path.display();
    let mut start = Vec::new();
    (&mut file)
        .take(LONGEST_HEADER as u64 + 12)
        .read_to_end(&mut start)
        .map_err(|cause| io_error("read", path, cause))?;
    require!(!start.starts_with(b"PK"), Format: "{name} is a .npz archive; save the one array with numpy.save");
    require!(
        start.len() >= 12 && start.starts_with(b"\x93NUMPY"),
        Format: "{name} is not a .npy file; write it with numpy.save"
    );

    // The parser allocates the length that is claimed, and recurses as deep as the brackets go.
    let field = if start[6] == 1 { 8..10 } else { 8..12 };
    let claimed = start[field.clone()].iter().rev().fold(0, |len, byte| len << 8 | usize::from(*byte));
    let text = start.get(field.end..field.end.saturating_add(claimed));
    let text = text.ok_or_else(|| {
        error!(
            Format,
            "{name} claims a header of {claimed} bytes, beyond the file's end or the limit of {LONGEST_HEADER}"
        )
    })?;
    let brackets = text.iter().filter(|byte| b"([{".contains(byte)).count();
    require!(
        brackets <= 3,
        Format: "{name} holds a structured array or has a damaged header; save a plain array of numbers"
    );
    let mut cursor = Cursor::new(&start);
    let header =
        Header::from_reader(&mut cursor).map_err(|cause| error!(Format, "{name} has a damaged header: {cause}"))?;

    let descriptor = header.type_descriptor.as_string().map_or("structured", String::as_str);
    let kind = descriptor.trim_start_matches(['<', '>', '|', '=']);
    require!(
        !kind.starts_with('c') || known.is_none(),
        Format: "{name} holds complex numbers ('{descriptor}'); save the real part, and give loss as a material's \
            conductivity or poles"
    );
    let (kind, parts) = match kind {
        "c8" => ("f4", 2),
        "c16" => ("f8", 2),
        _ => (kind, 1),
    };
    let big_endian = descriptor.starts_with('>') || (cfg!(target_endian = "big") && !descriptor.starts_with('<'));
    let encoding = Encoding::new(kind, big_endian).ok_or_else(|| {
        error!(Format, "{name} holds the type '{descriptor}'; save real numbers, integers or booleans")
    })?;

    // MATLAB drops trailing axes of length 1.
    let shape = known.map_or_else(|| volume_shape(&name, &header.shape), Ok)?;
    let fits =
        known.is_none() || header.shape.len() <= 3 && (0..3).all(|a| header.shape.get(a).unwrap_or(&1) == &shape[a]);
    require!(fits, Format: "{name} has the shape {:?}, but {shape:?} is needed, indexed [x, y, z]", header.shape);
    let count: usize = shape.iter().product();
    let (held, needed) = (size.saturating_sub(cursor.position()), count as u64 * (parts * encoding.width) as u64);
    require!(
        held == needed,
        Format: "{name} has {held} bytes of data, but its header promises {needed}; the file is cut short or damaged"
    );

    let mut values = [zeroed(count)?, zeroed((parts - 1) * count)?];
    let put = |number: usize, value| {
        let index = number / parts;
        let [z, y, x] = point_at([shape[2], shape[1], shape[0]], index);
        values[number % parts][if header.layout.is_fortran() { index } else { flat_index(shape, [x, y, z]) }] = value;
    };
    file.seek(SeekFrom::Start(cursor.position()))
        .and_then(|_| encoding.read(&mut file, parts * count, put))
        .map_err(|cause| io_error("read", path, cause))?;
    let [real, imaginary] = values;
    Ok(Array { shape: shape.to_vec(), real, imaginary })
}

/// What an array holds at each point.
#[derive(Clone, Copy)]
pub(crate) enum Element {
    Scalar,
    Vector,
    ComplexVector,
}

/// Writes values that are stored point by point with x fastest, in NumPy's usual order.
pub(crate) fn write(out: &mut dyn Write, [u, v, w]: [usize; 3], element: Element, values: &[f64]) -> io::Result<()> {
    let (kind, last_axis, width) = match element {
        Element::Scalar => ("<f8", "", 1),
        Element::Vector => ("<f8", ", 3", 3),
        Element::ComplexVector => ("<c16", ", 3", 6),
    };
    // With the ten bytes before it, this length starts the data on a multiple of 64, as the format asks.
    const HEADER: u16 = 118;
    let header = format!("{{'descr': '{kind}', 'fortran_order': False, 'shape': ({u}, {v}, {w}{last_axis}), }}");
    out.write_all(b"\x93NUMPY\x01\x00")?;
    out.write_all(&HEADER.to_le_bytes())?;
    writeln!(out, "{header:0$}", usize::from(HEADER) - 1)?;
    for point in (0..u).flat_map(|x| (0..v).flat_map(move |y| (0..w).map(move |z| x + u * (y + v * z)))) {
        values[width * point..][..width].iter().try_for_each(|value| out.write_all(&value.to_le_bytes()))?;
    }
    Ok(())
}

/// Writes vectors, stored component first and then x, as an array indexed `[x, y, z, component]`.
pub(crate) fn write_vectors(path: &Path, shape: [usize; 3], values: &[f64]) -> Result<()> {
    write_atomically(path, |writer| write(writer, shape, Element::Vector, values))
}
