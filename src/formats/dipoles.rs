//! The shape files of the discrete-dipole codes ADDA and DDSCAT: the lattice indices and the material of each voxel.

use super::bodies::{VoxelData, room, volume_shape};
use super::words;
use crate::error::{Result, error, require};
use crate::grid::{axes, flat_index};

/// Fortran reads commas as blanks.
fn fields(line: &str) -> impl Iterator<Item = &str> {
    line.split(|c: char| c.is_whitespace() || c == ',').filter(|word| !word.is_empty())
}

/// The whole numbers that a line holds, if it holds nothing else.
fn integers(line: &str) -> Option<Vec<i32>> {
    let whole = |word| words::number(word).filter(|x| x.fract() == 0.0 && x.abs() < 1e9).map(|x| x as i32);
    fields(line).take(8).map(whole).collect()
}

/// Three positive numbers at the start of a text.
fn spacings(text: &str) -> Option<[f64; 3]> {
    let numbers: Vec<f64> =
        fields(text).take(3).map_while(words::number).filter(|x| (1e-3..=1e3).contains(x)).collect();
    numbers.try_into().ok()
}

pub(super) fn parse(name: &str, bytes: &[u8]) -> Result<VoxelData> {
    let text = words::decode(name, bytes)?;
    let lines = || (1..).zip(text.lines()).filter(|(_, line)| !line.trim().is_empty());
    let statements = || {
        let bare = lines().map(|(number, line)| (number, line.split('#').next().unwrap_or_default().trim()));
        bare.filter(|(_, line): &(usize, &str)| !line.is_empty())
    };
    // DDSCAT has a title, the count, two axes, the spacings, from version 7 an offset, and the columns' names.
    let head: Vec<_> = statements().take(8).collect();
    let count_in = |line: &str| {
        let mut words = fields(line).flat_map(|word| word.split('='));
        let count = words.next()?.parse::<usize>().ok()?;
        words.next().and_then(words::number).is_none().then_some(count)
    };
    let counted = head.iter().take(2).rposition(|(_, line)| count_in(line).is_some()).filter(|_| head.len() > 5);
    let (skipped, promised, sides) = if let Some(at) = counted {
        let (number, line) = head[at + 3];
        let sides = spacings(line).ok_or_else(|| {
            error!(
                Format,
                "{name}, line {number}: DDSCAT has three lattice spacings here, not {}",
                words::excerpt(line)
            )
        })?;
        let is_row = |(_, line): &(usize, &str)| integers(line).is_some_and(|row| row.len() == 7);
        let first_row = (at + 4..head.len()).find(|index| is_row(&head[*index])).unwrap_or(at + 6);
        (first_row, count_in(head[at].1), sides)
    } else {
        let declares = head.first().is_some_and(|(_, line)| line.to_lowercase().starts_with("nmat"));
        let stated = lines().take(20).find_map(|(_, line)| spacings(line.split_once("lattice spacings:")?.1));
        (usize::from(declares), None, stated.unwrap_or([1.0; 3]))
    };

    let (mut sites, mut columns) = (Vec::new(), None);
    for (number, line) in statements().skip(skipped) {
        let row = integers(line).unwrap_or_default();
        let site = match (promised, &row[..]) {
            _ if *columns.get_or_insert(row.len()) != row.len() => None,
            (None, &[x, y, z]) if skipped == 0 => Some(([x, y, z], 1)),
            (None, &[x, y, z, material]) => Some(([x, y, z], material)),
            (Some(_), &[_, x, y, z, material, second, third]) => {
                require!(
                    material == second && material == third,
                    Format: "{name}, line {number}: the dipole has different materials along its three axes; give it \
                        one number, and that number a material with a diagonal permittivity"
                );
                Some(([x, y, z], material))
            }
            _ => None,
        };
        sites.push(site.filter(|(_, material)| *material >= 0).ok_or_else(|| {
            let wanted = match promised {
                Some(_) => "a DDSCAT file has the seven whole numbers JA, IX, IY, IZ and ICOMP(x,y,z)",
                None => "an ADDA file has three whole indices on every line, or those and a material; the other kinds of voxel file are DDSCAT, .npy, MAT and NIfTI",
            };
            error!(Format, "{name}, line {number}: cannot read {}: {wanted}", words::excerpt(line))
        })?);
    }
    require!(!sites.is_empty(), Format: "{name} lists no dipoles");
    require!(
        promised.is_none_or(|count| count == sites.len()),
        Format: "{name} promises {} dipoles, but lists {}; it is cut short or damaged", promised.unwrap_or(0), sites.len()
    );
    let low = axes(|a| sites.iter().map(|(site, _)| site[a]).min().unwrap_or(0));
    let place = |site: [i32; 3]| axes(|a| site[a].abs_diff(low[a]) as usize);
    let shape = volume_shape(name, &axes(|a| 1 + sites.iter().map(|(site, _)| place(*site)[a]).max().unwrap_or(0)))?;
    let mut values = room(name, shape.iter().product())?;
    sites.iter().for_each(|(site, material)| values[flat_index(shape, place(*site))] = f64::from(*material));
    let steps = axes(|a| axes(|b| f64::from(a == b) * sides[a]));
    Ok(VoxelData { are_labels: true, steps, ..VoxelData::new(shape, values) })
}
