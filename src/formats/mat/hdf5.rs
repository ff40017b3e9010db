//! Reads MAT-files of level 7.3, which are HDF5 files with the axes in reverse order.

use hdf5_pure::{Dataset, Datatype, DatatypeByteOrder, File, FormatError};

use super::body::{MOST_VARIABLES, Variables};
use crate::error::{Error, Result, error, require};
use crate::formats::bodies::{Array, MOST_VOXELS, afford};
use crate::formats::numbers::Encoding;

fn damaged(name: &str, cause: impl std::fmt::Display) -> Error {
    error!(Format, "{name} is cut short or damaged: {cause}")
}

fn unreadable(name: &str, cause: hdf5_pure::Error) -> Error {
    match cause {
        hdf5_pure::Error::Format(FormatError::InvalidLayoutVersion(1 | 2)) => error!(
            Format,
            "{name} has the HDF5 layout of the earliest MAT-files of level 7.3, which is not read; load it in MATLAB \
             or Octave, and save it with the option -v7"
        ),
        _ => damaged(name, cause),
    }
}

pub(super) fn open(name: &str, bytes: Vec<u8>) -> Result<File> {
    File::from_bytes(bytes).map_err(|cause| damaged(name, cause))
}

pub(super) fn read(name: &str, file: &File, wanted: &str) -> Result<Variables> {
    let (mut found, mut groups, mut count) = (Vec::new(), vec![(String::new(), file.root())], 0);
    let damaged = |cause| unreadable(name, cause);
    while let Some((prefix, group)) = groups.pop() {
        let (datasets, inner) = (group.datasets().map_err(damaged)?, group.groups().map_err(damaged)?);
        count += datasets.len() + inner.len();
        require!(count <= MOST_VARIABLES, Format: "{name} has over {MOST_VARIABLES} variables; save the body alone");
        // A struct is a group. MATLAB's own groups begin with a number sign.
        for own in inner.iter().filter(|own| !own.starts_with('#') && prefix.matches('.').count() < 4) {
            let group = group.group(own).map_err(damaged)?;
            if !group.attrs().map_err(damaged)?.contains_key("MATLAB_sparse") {
                groups.push((format!("{prefix}{own}."), group));
            }
        }
        for own in datasets {
            let dataset = group.dataset(&own).map_err(damaged)?;
            let attributes = dataset.attrs().map_err(damaged)?;
            let class = attributes.get("MATLAB_class").and_then(|class| class.as_str()).unwrap_or("double");
            let is_numeric = ["double", "single", "logical", "int", "uint"].iter().any(|kind| class.starts_with(kind));
            if is_numeric && !attributes.contains_key("MATLAB_empty") {
                let shape: Vec<_> = dataset.shape().map_err(damaged)?.iter().rev().map(|n| *n as usize).collect();
                let own = format!("{prefix}{own}");
                let [real, imaginary] =
                    if own == wanted { values(name, &dataset, &shape)? } else { Default::default() };
                found.push((own, Array { shape, real, imaginary }));
            }
        }
    }
    Ok(found)
}

/// The real and the imaginary parts.
fn values(name: &str, dataset: &Dataset, shape: &[usize]) -> Result<[Vec<f64>; 2]> {
    let failed = |cause| unreadable(name, cause);
    let count: f64 = shape.iter().map(|n| *n as f64).product();
    let chunk: f64 = dataset.chunk_shape().map_err(failed)?.iter().flatten().map(|n| *n as f64).product();
    let size = dataset.element_size().map_err(failed)? as usize;
    if count.max(chunk) > MOST_VOXELS as f64 || !(1..=16).contains(&size) {
        return Err(damaged(name, "a variable claims an impossible size"));
    }
    afford(name, (size + 16) as f64 * count + 3.0 * size as f64 * chunk)?;
    let datatype = dataset.datatype().map_err(failed)?;
    let parts: Vec<_> = match &datatype {
        Datatype::Compound { members, .. } => {
            let member = |part: &str| members.iter().find(|member| member.name == part);
            ["real", "imag"].map(|part| member(part).map(|own| (own.byte_offset as usize, &own.datatype))).into()
        }
        _ => vec![Some((0, &datatype))],
    };
    let bytes = dataset.read_raw().map_err(failed)?;
    let mut values = [Vec::new(), Vec::new()];
    for (part, values) in parts.into_iter().zip(&mut values) {
        let (offset, encoding) = part
            .and_then(|(offset, datatype)| Some((offset, encoding(datatype)?)))
            .filter(|(offset, encoding)| {
                offset.saturating_add(encoding.width) <= size && bytes.len() == size * count as usize
            })
            .ok_or_else(|| damaged(name, "a variable does not hold the numbers that it claims"))?;
        *values = bytes.chunks(size).map(|element| encoding.number(&element[offset..])).collect();
    }
    Ok(values)
}

fn encoding(datatype: &Datatype) -> Option<Encoding> {
    let (letter, size, order) = match datatype {
        Datatype::FixedPoint { size, byte_order, layout } => (if layout.signed { 'i' } else { 'u' }, size, byte_order),
        Datatype::FloatingPoint { size, byte_order, .. } => ('f', size, byte_order),
        _ => return None,
    };
    Encoding::new(&format!("{letter}{size}"), *order == DatatypeByteOrder::BigEndian)
}
