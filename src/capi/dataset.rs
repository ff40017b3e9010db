//! Results as named arrays and texts, which a few calls read whatever they hold.

use std::ffi::c_char;
use std::fmt::Display;

use bytemuck::cast_slice;
use num_complex::Complex64;

use super::boundary::*;
use super::constants::*;
use crate::error::{Result, error};
use crate::machine::zeroed;

/// A field may be too large to copy.
fn copied(values: &[f64]) -> Result<Vec<f64>> {
    let mut copy = zeroed(values.len())?;
    copy.copy_from_slice(values);
    Ok(copy)
}

enum Content {
    Real(Vec<f64>),
    Complex(Vec<f64>),
    Text(String),
}

struct Entry {
    name: &'static str,
    /// Fastest first.
    extents: Vec<usize>,
    content: Content,
}

#[derive(Default)]
pub(super) struct Dataset(Vec<Entry>);

impl Dataset {
    fn add(&mut self, name: &'static str, extents: &[usize], content: Content) {
        self.0.push(Entry { name, extents: extents.into(), content });
    }

    pub(super) fn number(&mut self, name: &'static str, value: f64) {
        self.add(name, &[], Content::Real(vec![value]));
    }

    /// `N` numbers for each row, or a plain list if `N` is 1.
    pub(super) fn column<T, const N: usize>(&mut self, name: &'static str, rows: &[T], value: impl Fn(&T) -> [f64; N]) {
        let extents = [N, rows.len()];
        self.add(name, &extents[usize::from(N == 1)..], Content::Real(rows.iter().flat_map(value).collect()));
    }

    pub(super) fn reals(&mut self, name: &'static str, extents: &[usize], values: &[f64]) -> Result<()> {
        self.add(name, extents, Content::Real(copied(values)?));
        Ok(())
    }

    /// `extents` leaves out the three components, which come first.
    pub(super) fn phasors(&mut self, name: &'static str, extents: &[usize], values: &[[Complex64; 3]]) -> Result<()> {
        self.add(name, &[&[3], extents].concat(), Content::Complex(copied(cast_slice(values))?));
        Ok(())
    }

    pub(super) fn text(&mut self, name: &'static str, text: String) {
        self.add(name, &[], Content::Text(text));
    }

    pub(super) fn texts(&mut self, name: &'static str, texts: impl IntoIterator<Item = impl Display>) {
        let lines: Vec<_> = texts.into_iter().map(|text| text.to_string().replace('\n', " ") + "\n").collect();
        self.add(name, &[lines.len()], Content::Text(lines.concat()));
    }

    fn names(&self, separator: &str) -> String {
        self.0.iter().map(|entry| entry.name).collect::<Vec<_>>().join(separator)
    }

    fn entry(&self, name: &str) -> Result<&Entry> {
        let missing = || error!(InvalidArgument, "the dataset has no {name:?}; choose from {}", self.names(", "));
        self.0.iter().find(|entry| entry.name == name).ok_or_else(missing)
    }
}

/// Named numbers, arrays and texts. It is a copy, which outlives the handle that it came from.
pub struct motjvie_dataset;

impl Handle for motjvie_dataset {
    type Value = Dataset;
    const NAME: &str = "dataset";
}

/// NULL is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_dataset_destroy(dataset: *mut motjvie_dataset) {
    destroy(dataset)
}

/// The names of its entries, separated by spaces.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_dataset_get_names(
    dataset: *const motjvie_dataset,
    out: *mut c_char,
    len: usize,
    out_needed: *mut usize,
) -> motjvie_status {
    read(dataset, |dataset| deliver_text(&dataset.names(" "), out, len, out_needed))
}

/// What an entry holds: a `MOTJVIE_CONTENT_`, its rank, which is 0 for one value, and its extents with the fastest
/// first and 1 beyond the rank. A field of [W][V][U][3] has the extents 3, U, V, W. Any result may be declined with
/// NULL.
/// cbindgen:ptrs-as-arrays=[[out_extents;4]]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_dataset_get_layout(
    dataset: *const motjvie_dataset,
    name: *const c_char,
    out_content: *mut i32,
    out_rank: *mut i32,
    out_extents: *mut i64,
) -> motjvie_status {
    read(dataset, |dataset| {
        let entry = dataset.entry(text("name", name)?)?;
        offer(
            out_content,
            match entry.content {
                Content::Real(_) => MOTJVIE_CONTENT_REAL,
                Content::Complex(_) => MOTJVIE_CONTENT_COMPLEX,
                Content::Text(_) => MOTJVIE_CONTENT_TEXT,
            },
        );
        offer(out_rank, entry.extents.len() as i32);
        offer(out_extents.cast(), [0, 1, 2, 3].map(|axis| entry.extents.get(axis).map_or(1, |n| *n as i64)));
        Ok(())
    })
}

/// An entry's numbers. `len` is the product of its extents, and twice that for complex ones.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_dataset_get_values(
    dataset: *const motjvie_dataset,
    name: *const c_char,
    out: *mut f64,
    len: usize,
) -> motjvie_status {
    read(dataset, |dataset| match dataset.entry(text("name", name)?)? {
        Entry { content: Content::Real(values) | Content::Complex(values), .. } => deliver(values, out, len),
        Entry { name, .. } => Err(error!(InvalidArgument, "{name} holds text, not numbers; ask for its text")),
    })
}

/// An entry's text. A list of texts has one on each line.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_dataset_get_text(
    dataset: *const motjvie_dataset,
    name: *const c_char,
    out: *mut c_char,
    len: usize,
    out_needed: *mut usize,
) -> motjvie_status {
    read(dataset, |dataset| match dataset.entry(text("name", name)?)? {
        Entry { content: Content::Text(text), .. } => deliver_text(text, out, len, out_needed),
        Entry { name, .. } => Err(error!(InvalidArgument, "{name} holds numbers, not text; ask for its values")),
    })
}
