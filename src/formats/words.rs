//! Text files of geometry, read as words.

use super::text;
use crate::error::{Result, error};

/// Only names and comments can be in another encoding than Unicode, and they do not matter.
pub(super) fn decode(name: &str, bytes: &[u8]) -> Result<String> {
    let text = text::decode(name, bytes).or_else(|_| text::decode(name, String::from_utf8_lossy(bytes).as_bytes()))?;
    // MS-DOS ends a file with this character.
    Ok(if text.contains(['\u{1a}', '\u{feff}']) { text.replace(['\u{1a}', '\u{feff}'], " ") } else { text })
}

/// The start of a text, for a message.
pub(super) fn excerpt(text: &str) -> String {
    format!("{:?}", text.trim().chars().take(40).collect::<String>())
}

/// A finite number. Blanks part the words, so a comma can only be a decimal one.
pub(super) fn number(word: &str) -> Option<f64> {
    let respelled = || word.replace(',', ".").replace(['d', 'D'], "e").replace('\u{2212}', "-").parse().ok();
    word.parse().ok().or_else(respelled).filter(|value: &f64| value.is_finite())
}

/// The three coordinates that come next on a line, which is counted from 1.
pub(super) fn point<'a>(name: &str, line: usize, words: &mut impl Iterator<Item = &'a str>) -> Result<[f64; 3]> {
    let mut next = || {
        let word = words.next().unwrap_or_default();
        number(word).ok_or_else(|| {
            let found = if word.is_empty() { "too few".into() } else { excerpt(word) };
            error!(Format, "{name}, line {line}: a vertex needs three finite numbers, but has {found}")
        })
    };
    Ok([next()?, next()?, next()?])
}
