//! Arrays of numbers of any binary type and byte order.

use std::io::{self, Read};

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

/// A type of number, as a file stores it.
#[derive(Clone, Copy)]
pub(super) struct Encoding {
    pub width: usize,
    decode: Decoder,
    is_big_endian: bool,
}

impl Encoding {
    /// `kind` is as NumPy spells it, such as `i2` or `f8`.
    pub(super) fn new(kind: &str, is_big_endian: bool) -> Option<Self> {
        decoder(kind).map(|(width, decode)| Self { width, decode, is_big_endian })
    }

    /// The number that some bytes begin with.
    pub(super) fn number(&self, bytes: &[u8]) -> f64 {
        let (bytes, push) = (&bytes[..self.width], |bits: u128, byte: &u8| bits << 8 | u128::from(*byte));
        let bits = if self.is_big_endian { bytes.iter().fold(0, push) } else { bytes.iter().rfold(0, push) };
        (self.decode)(if self.width == 16 { extended(&bits.to_le_bytes()) } else { bits as u64 })
    }

    /// Gives `put` each of `count` numbers, with its index.
    pub(super) fn read(&self, input: &mut dyn Read, count: usize, mut put: impl FnMut(usize, f64)) -> io::Result<()> {
        const BATCH: usize = 1 << 13;
        let mut buffer = vec![0; self.width * BATCH.min(count)];
        for first in (0..count).step_by(BATCH) {
            let bytes = &mut buffer[..self.width * BATCH.min(count - first)];
            input.read_exact(bytes)?;
            (first..).zip(bytes.chunks(self.width)).for_each(|(index, bytes)| put(index, self.number(bytes)));
        }
        Ok(())
    }
}
