//! Text, however an editor saved it.

use std::fmt::Display;

use crate::error::{Result, error};

/// Decodes UTF-8 or UTF-16, drops a byte-order mark, and ends lines with `\n`. `name` is the file's, for messages.
pub(crate) fn decode(name: impl Display, bytes: &[u8]) -> Result<String> {
    // Without a mark, the zero half of the first ASCII character tells UTF-16.
    let text = match bytes[..] {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, ..] | [_, 0, 0, 0, ..] => Err(1),
        [0xff, 0xfe, ..] | [_, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, ..] => utf16(bytes, u16::from_be_bytes),
        _ => str::from_utf8(bytes)
            .map(str::to_owned)
            .map_err(|cause| 1 + bytes[..cause.valid_up_to()].iter().filter(|byte| **byte == b'\n').count()),
    };
    let text = text.map_err(|line| {
        error!(
            Format,
            "{name}, line {line}: the text is in neither the UTF-8 nor the UTF-16 encoding; save it as UTF-8"
        )
    })?;
    Ok(text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n"))
}

/// Fails with the number of the line that cannot be decoded.
fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> std::result::Result<String, usize> {
    let ((pairs, rest), mut text) = (bytes.as_chunks(), String::new());
    let is_whole = char::decode_utf16(pairs.iter().copied().map(unit))
        .all(|decoded| decoded.map(|character| text.push(character)).is_ok());
    if is_whole && rest.is_empty() { Ok(text) } else { Err(1 + text.matches('\n').count()) }
}
