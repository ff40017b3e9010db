//! STL meshes, binary or text. Their normals are ignored, since they are often wrong.

use super::bodies::{MOST_TRIANGLES, Triangles};
use super::words;
use crate::error::{Result, require};

const HEADER: usize = 84;
const RECORD: usize = 50;

pub(super) fn parse(name: &str, bytes: &[u8]) -> Result<Triangles> {
    // A binary file may begin with "solid" too. But its count, which is below 2²⁴, ends in a zero byte, and only text
    // of two bytes to a character has those as well.
    let claimed = bytes.get(80..HEADER).map(|count| u32::from_le_bytes(count.try_into().expect("four bytes")) as usize);
    let fits = claimed.is_some_and(|count| bytes.len() as u64 == HEADER as u64 + RECORD as u64 * count as u64);
    let start = &bytes[..bytes.len().min(1024)];
    let has_word = |word: &str| {
        let letters: Vec<u8> = start.iter().filter(|byte| **byte != 0).map(u8::to_ascii_lowercase).collect();
        letters.windows(word.len()).any(|letters| letters == word.as_bytes())
    };
    let is_text = !fits && ((has_word("facet") && has_word("vertex")) || (has_word("solid") && !start.contains(&0)));
    let vertices = if is_text { text(name, &words::decode(name, bytes)?)? } else { binary(name, bytes, claimed)? };
    let corners = (0..vertices.len() as u32 / 3).map(|triangle| [0, 1, 2].map(|corner| 3 * triangle + corner));
    Ok(Triangles { corners: corners.collect(), vertices })
}

fn binary(name: &str, bytes: &[u8], claimed: Option<usize>) -> Result<Vec<[f64; 3]>> {
    require!(claimed.is_some(), Format: "{name} is no STL file, or is cut short: it has only {} bytes", bytes.len());
    // Where the count is missing, the first normal stands in its place, and reads as 0 or as far too many.
    let is_uncounted = bytes.len() % RECORD == 80 % RECORD && claimed.is_some_and(|n| n == 0 || n >= 1 << 29);
    let (start, claimed) = if is_uncounted { (80, None) } else { (HEADER, claimed) };
    let (records, rest) = bytes[start..].as_chunks::<RECORD>();
    // Some programs leave the count at 0, and others pad the file.
    let count = claimed.filter(|count| *count > 0).unwrap_or(records.len() + usize::from(!rest.is_empty()));
    require!(
        count <= records.len() && (count == records.len() || records[count..].as_flattened().iter().all(|byte| *byte <= b' ')),
        Format: "{name} claims {count} triangles, but has room for {}; it is cut short, damaged or no STL file",
        records.len()
    );
    require!(count <= MOST_TRIANGLES, Format: "{name} has {count} triangles, but the most is {MOST_TRIANGLES}");
    let vertex = |bytes: &[u8; 12]| [0, 1, 2].map(|a| f64::from(f32::from_le_bytes(bytes.as_chunks().0[a])));
    Ok(records[..count].iter().flat_map(|record| record[12..48].as_chunks().0).map(vertex).collect())
}

fn text(name: &str, text: &str) -> Result<Vec<[f64; 3]>> {
    let (mut vertices, mut in_facet, mut is_whole) = (Vec::new(), None, false);
    for (line, content) in (1..).zip(text.lines()) {
        let mut words = content.split_whitespace();
        while let Some(word) = words.next() {
            let is = |keyword: &str| word.eq_ignore_ascii_case(keyword);
            if is("outer") && words.clone().next().is_some_and(|next| next.eq_ignore_ascii_case("loop")) {
                require!(in_facet.is_none(), Format: "{name}, line {line}: a facet begins before the last has ended");
                (in_facet, is_whole) = (Some(0), false);
            } else if is("endsolid") || is("end") {
                is_whole = in_facet.is_none();
            } else if let Some(count) = &mut in_facet {
                if is("vertex") {
                    vertices.push(words::point(name, line, &mut words)?);
                    *count += 1;
                } else if !is("loop") {
                    require!(
                        is("endloop") && *count == 3,
                        Format: "{name}, line {line}: a facet needs three vertices and then \"endloop\", but has \
                            {count} and then {}", words::excerpt(word)
                    );
                    in_facet = None;
                }
            }
        }
    }
    require!(is_whole, Format: "{name} does not end with \"endsolid\"; it is cut short, or no STL file");
    Ok(vertices)
}
