//! Finds the body among a MAT-file's variables.

use super::{hdf5, level5};
use crate::error::{Result, error, require};
use crate::formats::bodies::{Array, MOST_VOXELS, VoxelData, volume_shape};
use crate::grid::{axes, cross, flat_index, norm};

const PERMITTIVITY: &[&str] = &["epsilon_r", "eps_r", "epsr", "permittivity", "epsilon", "eps"];
const CONDUCTIVITY: &[&str] = &["sigma_e", "sigma", "conductivity"];
const DENSITY: &[&str] = &["rho", "density"];
pub(super) const MOST_VARIABLES: usize = 10_000;

/// The numeric variables of a file, with a struct's fields as `name.field`. Only the wanted one has its values.
pub(super) type Variables = Vec<(String, Array)>;
/// Gives them for the name of the wanted one.
type Reader<'a> = Box<dyn Fn(&str) -> Result<Variables> + 'a>;

pub(in crate::formats) fn parse(name: &str, bytes: Vec<u8>, variable: Option<&str>) -> Result<VoxelData> {
    let read: Reader = match bytes.get(124..128) {
        Some(b"\0\x01IM" | b"\x01\0MI") => Box::new(|wanted| level5::read(name, &bytes, wanted)),
        Some(b"\0\x02IM" | b"\x02\0MI") => {
            let file = hdf5::open(name, bytes)?;
            Box::new(move |wanted| hdf5::read(name, &file, wanted))
        }
        _ => {
            return Err(error!(
                Format,
                "{name} is no MAT-file of level 5 or 7.3; it may be of level 4, or Octave's text, so save it with the option -v7"
            ));
        }
    };
    let all = read("")?;
    let load = |wanted: &str| {
        let found = read(wanted)?.into_iter().find(|(own, array)| own == wanted && !array.real.is_empty());
        found.map(|(_, array)| array).ok_or_else(|| error!(Format, "{name} is damaged: {wanted} has no values"))
    };
    let (chosen, array) = choose(name, &all, variable)?;
    let shape = volume_shape(format_args!("{chosen} in {name}"), &array.shape)?;
    // What goes with the chosen variable lies in the same struct.
    let prefix = &chosen[..chosen.len() - field(chosen).len()];
    let beside = |names: &[&str]| {
        let is_beside = |own: &str, wanted| {
            own != chosen && own.strip_prefix(prefix).is_some_and(|own| own.eq_ignore_ascii_case(wanted))
        };
        names.iter().find_map(|wanted| all.iter().find(|(own, _)| is_beside(own, wanted)))
    };
    let property = |names: &[&str]| {
        let Some((other, own)) = beside(names) else { return Ok(Vec::new()) };
        require!(
            own.shape == array.shape,
            Format: "{name}: {other} has the shape {:?}, but {chosen} has {:?}; give both one shape, or save the body without it", own.shape, array.shape
        );
        let Array { real, imaginary, .. } = load(other)?;
        require!(imaginary.iter().all(|x| *x == 0.0), Format: "{name}: {other} is complex; save real values");
        Ok(real)
    };
    let (conductivity, density) = (property(CONDUCTIVITY)?, property(DENSITY)?);
    let Array { real, imaginary, .. } = load(chosen)?;
    let mut data = VoxelData { imaginary, conductivity, density, ..VoxelData::new(shape, real) };
    if is_among(PERMITTIVITY, chosen) && data.imaginary.is_empty() && data.conductivity.is_empty() {
        let mut alike = all.iter().filter(|(own, other)| own != chosen && other.shape == array.shape);
        let is_unknown = |own: &str| ![PERMITTIVITY, DENSITY, &["x", "y", "z"]].iter().any(|all| is_among(all, own));
        data.unused = alike.find(|(own, _)| is_unknown(own)).map(|(own, _)| own.clone());
    }

    // MARIE keeps the coordinates of each voxel's centre, in metres.
    let count = data.values.len();
    let fits = |own: &Array| own.shape == [&shape[..], &[3]].concat() && 3 * count <= MOST_VOXELS;
    if let Some((other, _)) =
        beside(&["r"]).filter(|(_, own)| fits(own) && shape.iter().filter(|n| **n == 1).count() < 2)
    {
        let places = load(other)?.real;
        let at = |voxel: [usize; 3]| axes(|a| places[a * count + flat_index(shape, voxel)]);
        let moved = |axis: usize, by: usize| axes(|a| at(axes(|b| if b == axis { by } else { 0 }))[a] - at([0; 3])[a]);
        let mut steps = axes(|axis| moved(axis, shape[axis] - 1).map(|x| x / (shape[axis] - 1) as f64));
        if let Some(flat) = (0..3).find(|axis| shape[*axis] == 1) {
            let next = steps[(flat + 1) % 3];
            steps[flat] = cross(next, steps[(flat + 2) % 3]).map(|x| x / norm(next));
        }
        let is_even = |axis: usize| {
            (0..shape[axis])
                .all(|by| norm(axes(|a| moved(axis, by)[a] - by as f64 * steps[axis][a])) < 0.01 * norm(steps[axis]))
        };
        require!((0..3).all(is_even), Format: "{name}: the coordinates in {other} are not evenly spaced; resample the body");
        (data.steps, data.first) = (steps, Some(at([0; 3])));
    }
    Ok(data)
}

fn field(name: &str) -> &str {
    name.rsplit('.').next().unwrap_or(name)
}

fn is_among(names: &[&str], own: &str) -> bool {
    names.iter().any(|known| field(own).eq_ignore_ascii_case(known))
}

/// The variable that was named; or else the only one with a permittivity's name, with three axes, or with several values.
fn choose<'a>(name: &str, all: &'a Variables, variable: Option<&str>) -> Result<&'a (String, Array)> {
    let only = |fits: &dyn Fn(&str, &[usize]) -> bool| {
        let mut fitting = all.iter().filter(|(own, array)| fits(own, &array.shape));
        fitting.next().filter(|_| fitting.next().is_none())
    };
    let is_array = |shape: &[usize]| shape.iter().any(|n| *n > 1) && !shape.contains(&0);
    let may_be = |own: &str| !is_among(CONDUCTIVITY, own) && !is_among(DENSITY, own);
    let found = match variable {
        Some(variable) => only(&|own, _| own == variable).or_else(|| only(&|own, _| field(own) == variable)),
        None => only(&|own, shape| is_array(shape) && is_among(PERMITTIVITY, own))
            .or_else(|| only(&|own, shape| is_array(shape) && may_be(own) && shape.len() == 3))
            .or_else(|| only(&|own, shape| is_array(shape) && may_be(own))),
    };
    found.ok_or_else(|| {
        let list: Vec<_> =
            all.iter().take(12).map(|(own, array)| format!("{} {:?}", own.escape_debug(), array.shape)).collect();
        match variable {
            _ if all.is_empty() => {
                error!(Format, "{name} holds no full array of numbers; save labels or permittivities")
            }
            Some(variable) => error!(Format, "{name} has no numeric variable {variable:?}; it has {}", list.join(", ")),
            None => error!(Format, "{name} does not show which variable is the body; name one of {}", list.join(", ")),
        }
    })
}
