//! NIfTI-1 and NIfTI-2 volumes in one file, in either byte order, with or without gzip.

use std::io::{self, Read};

use flate2::bufread::MultiGzDecoder;

use super::bodies::{VoxelData, room, volume_shape};
use super::numbers::Encoding;
use crate::error::{Result, error, require};
use crate::grid::{axes, cross, dot, norm};

const GZIP: [u8; 2] = [0x1f, 0x8b];
/// Of extensions before the data, and of whatever follows them.
const MOST_OTHER_BYTES: u64 = 1 << 26;

/// The size of the header, which is the file's first number, and whether that is big-endian.
fn version(start: &[u8]) -> Option<(usize, bool)> {
    let first = *start.first_chunk()?;
    let sizes = [(u32::from_le_bytes(first) as usize, false), (u32::from_be_bytes(first) as usize, true)];
    sizes.into_iter().find(|(size, _)| [348, 540].contains(size))
}

pub(super) fn is_one(start: &[u8]) -> bool {
    start.starts_with(&GZIP) || version(start).is_some()
}

/// A field's offset and type in version 1, and in version 2.
type Field = [(usize, &'static str); 2];
const DIM: Field = [(40, "i2"), (16, "i8")];
const INTENT: Field = [(68, "i2"), (504, "i4")];
const DATATYPE: Field = [(70, "i2"), (12, "i2")];
const PIXDIM: Field = [(76, "f4"), (104, "f8")];
const VOX_OFFSET: Field = [(108, "f4"), (168, "i8")];
const SLOPE_AND_INTERCEPT: Field = [(112, "f4"), (176, "f8")];
const UNITS: Field = [(123, "u1"), (500, "i4")];
const QFORM_AND_SFORM: Field = [(252, "i2"), (344, "i4")];
const QUATERNION_AND_OFFSET: Field = [(256, "f4"), (352, "f8")];
const SROWS: Field = [(280, "f4"), (400, "f8")];

pub(super) fn parse(name: &str, bytes: &[u8]) -> Result<VoxelData> {
    let mut input: Box<dyn Read> =
        if bytes.starts_with(&GZIP) { Box::new(MultiGzDecoder::new(bytes)) } else { Box::new(bytes) };
    let damaged = |cause: io::Error| error!(Format, "{name} is cut short or damaged: {cause}");
    let mut header = [0; 540];
    input.read_exact(&mut header[..4]).map_err(damaged)?;
    let (size, is_big_endian) = version(&header).ok_or_else(|| {
        error!(Format, "{name} is no NIfTI file; if it is another kind of file in a gzip archive, unpack it")
    })?;
    input.read_exact(&mut header[4..size]).map_err(damaged)?;
    require!(
        header[if size == 348 { 344 } else { 4 }..].starts_with(b"n+"),
        Format: "{name} is a header without its image, as in the Analyze format; save both as one .nii file"
    );
    let get = |field: Field, index: usize| {
        let (offset, kind) = field[usize::from(size == 540)];
        let encoding = Encoding::new(kind, is_big_endian).expect("a known type");
        encoding.number(&header[offset + index * encoding.width..])
    };

    require!((1.0..=7.0).contains(&get(DIM, 0)), Format: "{name} is damaged: it claims {} axes", get(DIM, 0));
    let shape =
        volume_shape(name, &(1..=get(DIM, 0) as usize).map(|axis| get(DIM, axis) as usize).collect::<Vec<_>>())?;
    let (kind, parts) = match get(DATATYPE, 0) as i32 {
        2 => ("u1", 1),
        4 => ("i2", 1),
        8 => ("i4", 1),
        16 => ("f4", 1),
        32 => ("f4", 2),
        64 => ("f8", 1),
        256 => ("i1", 1),
        512 => ("u2", 1),
        768 => ("u4", 1),
        1024 => ("i8", 1),
        1280 => ("u8", 1),
        1792 => ("f8", 2),
        other => {
            return Err(error!(
                Format,
                "{name} holds colours or another type ({other}) that is not read; save labels or permittivities"
            ));
        }
    };
    // A file of one piece cannot have its data before the four bytes that follow the header.
    let offset = if get(VOX_OFFSET, 0) == 0.0 { size as f64 + 4.0 } else { get(VOX_OFFSET, 0) };
    require!(
        (size as f64..=MOST_OTHER_BYTES as f64).contains(&offset),
        Format: "{name} is damaged: it claims that its data start at byte {offset}"
    );
    io::copy(&mut input.by_ref().take(offset as u64 - size as u64), &mut io::sink()).map_err(damaged)?;
    let [slope, intercept] = [0, 1].map(|index| get(SLOPE_AND_INTERCEPT, index));
    let (slope, intercept) = if slope.is_normal() && intercept.is_finite() { (slope, intercept) } else { (1.0, 0.0) };
    let count = shape.iter().product();
    let mut values = [room(name, count)?, room(name, (parts - 1) * count)?];
    let put = |index: usize, stored: f64| {
        // Images mark what lies outside them as not a number. Zeros are left alone, so they take no memory.
        let value = slope * stored + intercept;
        if value.abs() > 0.0 {
            values[index % parts][index / parts] = value;
        }
    };
    Encoding::new(kind, is_big_endian).expect("a known type").read(&mut input, parts * count, put).map_err(damaged)?;
    // The archive's checksum is at its end.
    io::copy(&mut input.take(MOST_OTHER_BYTES), &mut io::sink()).map_err(damaged)?;

    let sides = axes(|a| Some(get(PIXDIM, a + 1).abs()).filter(|side| *side > 0.0).unwrap_or(f64::NAN));
    let (steps, first) = if get(QFORM_AND_SFORM, 1) > 0.0 {
        (axes(|a| axes(|row| get(SROWS, 4 * row + a))), axes(|row| get(SROWS, 4 * row + 3)))
    } else if get(QFORM_AND_SFORM, 0) > 0.0 {
        // The unit quaternion (w, v) turns x into x + 2 v × (v × x + w x). The sign of pixdim[0] flips the third axis.
        let v = axes(|a| get(QUATERNION_AND_OFFSET, a));
        let w = if dot(v, v) < 1.0 - 1e-7 { (1.0 - dot(v, v)).sqrt() } else { 0.0 };
        let step = |axis: usize| {
            let flip = if axis == 2 && get(PIXDIM, 0) < 0.0 { -1.0 } else { 1.0 };
            let x = axes(|a| f64::from(a == axis) * flip * sides[axis]);
            let turn = cross(v, axes(|a| cross(v, x)[a] + w * x[a]));
            axes(|a| x[a] + 2.0 * turn[a])
        };
        (axes(step), axes(|a| get(QUATERNION_AND_OFFSET, 3 + a)))
    } else {
        (axes(|a| axes(|b| f64::from(a == b) * sides[a])), [0.0; 3])
    };
    require!(
        steps.iter().all(|step| norm(*step).is_normal()) && norm(first).is_finite(),
        Format: "{name} has no usable voxel size or position in its header; save it again with both"
    );
    let unit = [1.0, 1e-3, 1e-6].get((get(UNITS, 0) as usize & 7).wrapping_sub(1));
    let [values, imaginary] = values;
    Ok(VoxelData {
        imaginary,
        // These intents are lists of labels.
        are_labels: [1002.0, 1003.0].contains(&get(INTENT, 0)),
        steps: steps.map(|step| step.map(|x| x * unit.unwrap_or(&1.0))),
        first: unit.map(|unit| first.map(|x| x * unit)),
        ..VoxelData::new(shape, values)
    })
}
