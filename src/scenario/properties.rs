//! Turns the permittivity, conductivity and density of each voxel into a list of materials.

use std::collections::HashMap;

use super::Scenario;
use crate::Complex64;
use crate::error::{Error, Result, require};
use crate::formats::bodies::VoxelData;
use crate::grid::point_at;
use crate::machine::zeroed;

/// Beyond this many, voxels of like properties share a material.
const MOST_MATERIALS: usize = 4096;

/// The real and imaginary permittivity, the conductivity and the density.
type Properties = [f64; 4];

/// Numbers the classes of voxels whose properties agree in all but the last `bits` bits, and gives each class its mean.
/// Gives up if there are too many.
fn classify(at: impl Fn(usize) -> Option<Properties>, bits: u32, numbers: &mut [i32]) -> Option<Vec<Properties>> {
    let (mut known, mut classes) = (HashMap::new(), Vec::<(Properties, f64)>::new());
    for (index, number) in numbers.iter_mut().enumerate() {
        let Some(properties) = at(index) else { continue };
        let class = *known.entry(properties.map(|value| value.to_bits() >> bits)).or_insert(classes.len());
        if class == MOST_MATERIALS {
            return None;
        } else if class == classes.len() {
            classes.push((properties, 0.0));
        }
        let (mean, count) = &mut classes[class];
        *count += 1.0;
        mean.iter_mut().zip(properties).for_each(|(mean, value)| *mean += (value - *mean) / *count);
        *number = class as i32 + 1;
    }
    Some(classes.into_iter().map(|(mean, _)| mean).collect())
}

/// Declares the materials that the voxels need, and returns the number of each voxel's.
pub(super) fn declare_properties(scenario: &mut Scenario, name: &str, data: &VoxelData) -> Result<Vec<i32>> {
    let arrays = [&data.values, &data.imaginary, &data.conductivity, &data.density];
    let raw = |index: usize| arrays.map(|array| array.get(index).map_or(0.0, |value| value + 0.0));
    // Engineers write losses as ε′ − jε″, and physicists as ε′ + iε″. Gain is not supported, so the sign tells which.
    let sign = data.imaginary.iter().find(|part| **part != 0.0).map_or(1.0, |part| part.signum());
    for index in 0..data.values.len() {
        let [real, imaginary, conductivity, density] = raw(index);
        let fault = if !(real + imaginary + conductivity + density).is_finite() {
            "a value that is not finite; give numbers throughout"
        } else if imaginary * sign < 0.0 {
            "an imaginary part of the other sign than an earlier voxel; give losses one sign, since gain is not supported"
        } else if imaginary != 0.0 && conductivity != 0.0 {
            "both a complex permittivity and a conductivity; give its losses once"
        } else if conductivity < 0.0 || density < 0.0 {
            "a negative conductivity or density"
        } else if real < 0.0 && imaginary == 0.0 {
            "a negative permittivity without losses; if it is an image, segment it into tissues first"
        } else {
            continue;
        };
        let voxel = point_at(data.shape, index);
        return Err(crate::error::error!(InvalidArgument, "{name}: voxel {voxel:?} (counted from 0) has {fault}"));
    }
    let background = scenario.background;
    let at = |index: usize| {
        let [real, imaginary, conductivity, density] = raw(index);
        let is_empty =
            imaginary == 0.0 && conductivity == 0.0 && (real == 0.0 || (real / background - 1.0).abs() < 1e-6);
        (!is_empty).then_some([real, imaginary.abs(), conductivity, density])
    };
    let mut numbers = zeroed(data.values.len())?;
    // With `bits` dropped from the 52 of a mantissa, a class spans up to 2^(bits − 52) of its value.
    let classes = [0].into_iter().chain(40..=50).find_map(|bits| Some((bits, classify(at, bits, &mut numbers)?)));
    require!(
        classes.is_some(),
        "{name} has too many unlike voxels: even to 25 % they need over {MOST_MATERIALS} materials; group them into tissues"
    );
    let (bits, classes) = classes.unwrap_or_default();
    if bits > 46 {
        scenario.doubt(format!(
            "{name} has more than {MOST_MATERIALS} kinds of voxel, so those that agree within {:.0} % share their mean \
             values; a stated error does not cover that",
            100.0 * 2f64.powi(bits as i32 - 52)
        ));
    }
    let before = scenario.materials.len() as i32;
    for [real, imaginary, conductivity, density] in classes {
        let mut declare = || {
            let index = Complex64::new(real, imaginary).sqrt();
            let (material, spelled) = match imaginary {
                0.0 => (scenario.add_material(real, conductivity)?, format!("{}", real as f32)),
                _ => (
                    scenario.add_index_material(index.re, index.im)?,
                    format!("{} + {}i", real as f32, imaginary as f32),
                ),
            };
            scenario.set_material_name(material, &format!("voxels of permittivity {spelled}"))?;
            if density > 0.0 { scenario.set_density(material, density) } else { Ok(()) }
        };
        declare().map_err(|cause: Error| Error::new(cause.kind(), format!("{name}: {cause}")))?;
    }
    numbers.iter_mut().filter(|number| **number != 0).for_each(|number| *number += before);
    Ok(numbers)
}
