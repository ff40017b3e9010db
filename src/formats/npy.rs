//! NumPy's `.npy` arrays, indexed `[x, y, z]` or `[x, y, z, component]`.

use std::io::{self, BufReader, Cursor, Read, Seek, SeekFrom, Write};
use std::path::Path;

use ndarray_npy::npy::header::Header;

use super::{io_error, open, write_atomically};
use crate::error::{Result, error, require};
use crate::grid::{flat_index, point_at};
use crate::machine::zeroed;

const LONGEST_HEADER: usize = 10_000;

/// Turns one element's bytes, least significant first and padded with zeros, into a number.
type Decoder = fn(u64) -> f64;

fn decoder(kind: &str) -> Option<(usize, Decoder)> {
    Some(match kind {
        "b1" => (1, |bits| f64::from(bits != 0)),
        "u1" => (1, |bits| bits as f64),
        "u2" => (2, |bits| bits as f64),
        "u4" => (4, |bits| bits as f64),
        "u8" => (8, |bits| bits as f64),
        "i1" => (1, |bits| f64::from(bits as i8)),
        "i2" => (2, |bits| f64::from(bits as i16)),
        "i4" => (4, |bits| f64::from(bits as i32)),
        "i8" => (8, |bits| bits as i64 as f64),
        "f2" => (2, |bits| half::f16::from_bits(bits as u16).to_f64()),
        "f4" => (4, |bits| f64::from(f32::from_bits(bits as u32))),
        "f8" => (8, f64::from_bits),
        // The `long double` of x86, which `extended` has narrowed.
        "f16" if cfg!(target_arch = "x86_64") => (16, f64::from_bits),
        _ => return None,
    })
}

/// The bits of the `f64` nearest to an 80-bit float, or of NaN if the bytes are not one.
fn extended(bytes: &[u8]) -> u64 {
    let mantissa = u64::from_le_bytes(bytes[..8].try_into().expect("eight bytes"));
    let top = u16::from_le_bytes([bytes[8], bytes[9]]);
    let exponent = i32::from(top & 0x7fff);
    let magnitude = match mantissa >> 63 {
        1 => mantissa as f64 / 2f64.powi(63) * 2f64.powi(exponent - 16383),
        _ if exponent == 0 => 0.0,
        _ => f64::NAN,
    };
    (if top >> 15 == 1 { -magnitude } else { magnitude }).to_bits()
}

/// Reads an array of any real, integer or boolean type, order and endianness into values with x fastest.
pub(crate) fn read(path: &Path, shape: [usize; 3]) -> Result<Vec<f64>> {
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
        !kind.starts_with('c'),
        Format: "{name} holds complex numbers ('{descriptor}'); save the real part, and give loss as a material's \
            conductivity or poles"
    );
    let (width, decode) = decoder(kind).ok_or_else(|| {
        error!(Format, "{name} holds the type '{descriptor}'; save real numbers, integers or booleans")
    })?;
    let big_endian = descriptor.starts_with('>') || (cfg!(target_endian = "big") && !descriptor.starts_with('<'));

    // MATLAB drops trailing axes of length 1.
    let fits = header.shape.len() <= 3 && (0..3).all(|a| header.shape.get(a).unwrap_or(&1) == &shape[a]);
    require!(fits, Format: "{name} has the shape {:?}, but {shape:?} is needed, indexed [x, y, z]", header.shape);
    let count: usize = shape.iter().product();
    let (held, needed) = (size.saturating_sub(cursor.position()), count as u64 * width as u64);
    require!(
        held == needed,
        Format: "{name} has {held} bytes of data, but its header promises {needed}; the file is cut short or damaged"
    );

    let mut values = zeroed(count)?;
    let mut fill = || -> io::Result<()> {
        file.seek(SeekFrom::Start(cursor.position()))?;
        let mut reader = BufReader::with_capacity(1 << 16, &file);
        for index in 0..count {
            let mut bytes = [0; 16];
            reader.read_exact(&mut bytes[..width])?;
            if big_endian {
                bytes[..width].reverse();
            }
            let bits = if width == 16 { extended(&bytes) } else { u128::from_le_bytes(bytes) as u64 };
            let [z, y, x] = point_at([shape[2], shape[1], shape[0]], index);
            values[if header.layout.is_fortran() { index } else { flat_index(shape, [x, y, z]) }] = decode(bits);
        }
        Ok(())
    };
    fill().map_err(|cause| io_error("read", path, cause))?;
    Ok(values)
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
