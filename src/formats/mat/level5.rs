//! Reads MAT-files of level 5, which MATLAB writes with `-v6` and `-v7`. Nothing is unpacked that is not needed.

use std::io::{self, Cursor, Read};

use flate2::bufread::ZlibDecoder;

use super::body::{MOST_VARIABLES, Variables};
use super::{CLASS_DOUBLE, IS_COMPLEX, MATRIX};
use crate::error::{Error, Result, error, require};
use crate::formats::bodies::{Array, MOST_VOXELS, room};
use crate::formats::numbers::Encoding;

const COMPRESSED: u32 = 15;
const CLASS_STRUCT: u32 = 2;
const CLASS_UINT64: u32 = 15;
/// The numeric types of data elements, from 1.
const KINDS: [&str; 13] = ["i1", "u1", "i2", "u2", "i4", "u4", "f4", "", "f8", "", "", "i8", "u8"];
/// A struct must be unpacked whole to find its fields.
const MOST_STRUCT_BYTES: u64 = 1 << 31;

struct Reader<'a> {
    name: &'a str,
    wanted: &'a str,
    is_big_endian: bool,
    found: Variables,
    matrices: usize,
    struct_bytes: u64,
}

pub(super) fn read(name: &str, bytes: &[u8], wanted: &str) -> Result<Variables> {
    let is_big_endian = bytes[126] == b'M';
    let mut reader = Reader { name, wanted, is_big_endian, found: Vec::new(), matrices: 0, struct_bytes: 0 };
    let mut rest = &bytes[128..];
    while rest.iter().take(8).any(|byte| *byte != 0) {
        let [kind, len] = [reader.word(&mut rest)?, reader.word(&mut rest)?];
        let mut content =
            rest.split_off(..len as usize).ok_or_else(|| reader.damaged("a variable runs past the end"))?;
        match kind {
            MATRIX => _ = reader.matrix(&mut content, None)?,
            COMPRESSED => {
                let mut input = ZlibDecoder::new(content);
                let [kind, len] = [reader.word(&mut input)?, reader.word(&mut input)?];
                // The checksum comes after the last value.
                if kind == MATRIX && reader.matrix(&mut input.by_ref().take(len.into()), None)? {
                    reader.skip(&mut input, 64)?;
                }
            }
            _ => return Err(reader.damaged("it holds something other than a variable")),
        }
    }
    Ok(reader.found)
}

impl Reader<'_> {
    fn damaged(&self, cause: impl std::fmt::Display) -> Error {
        error!(Format, "{} is cut short or damaged: {cause}", self.name)
    }

    fn word(&self, input: &mut dyn Read) -> Result<u32> {
        let mut bytes = [0; 4];
        input.read_exact(&mut bytes).map_err(|cause| self.damaged(cause))?;
        Ok(if self.is_big_endian { u32::from_be_bytes(bytes) } else { u32::from_le_bytes(bytes) })
    }

    fn skip(&self, input: &mut dyn Read, count: u64) -> Result<()> {
        io::copy(&mut input.take(count), &mut io::sink()).map(drop).map_err(|cause| self.damaged(cause))
    }

    /// The numbers of the next element, of which there may be `most`. Text comes as its bytes.
    fn numbers(&self, input: &mut dyn Read, most: usize) -> Result<Vec<f64>> {
        // An element of up to four bytes has its length in the upper half of its type.
        let first = self.word(input)?;
        let (kind, len) = (first & 0xffff, if first >> 16 > 0 { first >> 16 } else { self.word(input)? } as usize);
        let padded = if first >> 16 > 0 { len.max(4) } else { len.next_multiple_of(8) };
        let encoding = KINDS.get((if kind == 16 { 1 } else { kind as usize }).wrapping_sub(1));
        let encoding = encoding.and_then(|kind| Encoding::new(kind, self.is_big_endian));
        let encoding = encoding.filter(|encoding| len % encoding.width == 0 && len / encoding.width <= most);
        let encoding = encoding.ok_or_else(|| self.damaged("a part of a variable has the wrong type or length"))?;
        let mut values = room(self.name, len / encoding.width)?;
        encoding
            .read(input, values.len(), |index, value| values[index] = value)
            .map_err(|cause| self.damaged(cause))?;
        self.skip(input, (padded - len) as u64)?;
        Ok(values)
    }

    /// Notes a variable, or a struct's field of the given name. Returns whether it was read to its end.
    fn matrix(&mut self, input: &mut dyn Read, field: Option<String>) -> Result<bool> {
        self.matrices += 1;
        require!(self.matrices <= MOST_VARIABLES, Format: "{} has over {MOST_VARIABLES} variables; save the body alone", self.name);
        let mut start = Vec::new();
        input.take(1).read_to_end(&mut start).map_err(|cause| self.damaged(cause))?;
        if start.is_empty() {
            return Ok(true);
        }
        let input = &mut Cursor::new(start).chain(input);
        let flags = self.numbers(input, 2)?.first().map_or(0, |flags| *flags as u32);
        let class = flags & 0xff;
        if class != CLASS_STRUCT && !(CLASS_DOUBLE..=CLASS_UINT64).contains(&class) {
            return Ok(false);
        }
        let text =
            |codes: &[f64]| codes.iter().take_while(|code| **code != 0.0).map(|code| *code as u8 as char).collect();
        let shape: Vec<usize> = self.numbers(input, 32)?.into_iter().map(|n| n as usize).collect();
        let own: String = text(&self.numbers(input, 4096)?);
        let (name, count) = (field.unwrap_or(own), shape.iter().map(|n| *n as f64).product::<f64>());
        if name.is_empty() || (class == CLASS_STRUCT && (count != 1.0 || name.matches('.').count() > 3)) {
            return Ok(false);
        }
        if class == CLASS_STRUCT {
            let width = self.numbers(input, 1)?.first().map_or(1, |width| (*width as usize).clamp(1, 4096));
            for field in self.numbers(input, 64 * MOST_VARIABLES)?.chunks(width) {
                let [_, len] = [self.word(input)?, self.word(input)?];
                self.struct_bytes += u64::from(len);
                require!(
                    self.struct_bytes <= MOST_STRUCT_BYTES,
                    Format: "{} has over 2 GiB in structs; save the body's arrays as variables of their own", self.name
                );
                let content = &mut input.take(len.into());
                self.matrix(content, Some(format!("{name}.{}", text(field))))?;
                self.skip(content, len.into())?;
            }
            return Ok(true);
        }
        let is_wanted = name == self.wanted && self.found.iter().all(|(own, _)| *own != name);
        let mut parts = [Vec::new(), Vec::new()];
        for part in parts.iter_mut().take(usize::from(is_wanted) * (1 + usize::from(flags & IS_COMPLEX != 0))) {
            *part = self.numbers(input, (count as usize).min(MOST_VOXELS))?;
            if part.len() as f64 != count {
                return Err(self.damaged("a variable has fewer values than its shape needs"));
            }
        }
        let [real, imaginary] = parts;
        self.found.push((name, Array { shape, real, imaginary }));
        Ok(is_wanted)
    }
}
