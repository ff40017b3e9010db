//! Values at the centres of a box of cells, as arrays, image data and cuts.

use num_complex::Complex64;

use crate::error::Result;
use crate::formats::npy::Element;
use crate::formats::vti;
use crate::grid::{Grid, axes, flat_index};
use crate::phasor::{self, Phasor};
use crate::report::cut::{Cut, PLANES};
use crate::report::folder::Folder;
use crate::report::plot::Panel;

/// A quantity in each cell, x fastest.
#[derive(Clone, Copy)]
pub enum Values<'a> {
    Real(&'a [f64]),
    Phasors(&'a [Phasor]),
}

impl Values<'_> {
    pub fn is_empty(self) -> bool {
        matches!(self, Self::Real([]) | Self::Phasors([]))
    }

    pub fn magnitude(self, index: usize) -> f64 {
        self.between([index; 2], 0.0)
    }

    /// The magnitude a share of the way from one cell to another. Phasors are mixed first, which keeps their nulls.
    fn between(self, [from, to]: [usize; 2], share: f64) -> f64 {
        match self {
            Self::Real(values) => values[from] + share * (values[to] - values[from]),
            Self::Phasors(values) => {
                phasor::norm_sqr(axes(|a| values[from][a] + share * (values[to][a] - values[from][a]))).sqrt()
            }
        }
    }

    /// The magnitudes in a cut through the grid.
    pub fn panel(self, grid: &Grid, cut: Cut, outline: &[[[f64; 2]; 2]]) -> Panel {
        let (normal, shape) = (cut.normal, PLANES[cut.normal].map(|a| grid.shape[a]));
        let last = grid.shape[normal] - 1;
        let place = (grid.coordinates([cut.position; 3])[normal] - 0.5).clamp(0.0, last as f64);
        let cell = |n: usize| {
            let mut voxel = [0; 3];
            (voxel[PLANES[normal][0]], voxel[PLANES[normal][1]]) = (n % shape[0], n / shape[0]);
            let ends = [place as usize, (place as usize + 1).min(last)].map(|layer| {
                voxel[normal] = layer;
                flat_index(grid.shape, voxel)
            });
            Some(self.between(ends, place.fract()))
        };
        let cut = Cut::new(normal, cut.position, grid.corners());
        cut.panel(shape, (0..shape[0] * shape[1]).map(cell).collect(), outline.to_vec())
    }
}

/// Writes `STEM_NAME.npy` for each quantity.
pub fn write_arrays(folder: &Folder, stem: &str, shape: [usize; 3], quantities: &[(&str, Values)]) -> Result<()> {
    quantities.iter().try_for_each(|(name, values)| {
        let (element, values) = match values {
            Values::Real(values) => (Element::Scalar, *values),
            Values::Phasors(values) => (Element::ComplexVector, bytemuck::cast_slice(values)),
        };
        folder.write_array(&format!("{stem}_{name}.npy"), shape, element, values)
    })
}

/// Writes `STEM.vti`. VTK has no complex numbers, so a phasor becomes its parts and its magnitude.
pub fn write_image(
    folder: &Folder,
    stem: &str,
    grid: &Grid,
    frequency: f64,
    quantities: &[(&str, Values)],
) -> Result<()> {
    let arrays = quantities.iter().flat_map(|&(name, values)| {
        let endings: &[&str] = if matches!(values, Values::Real(_)) { &[""] } else { &["_re", "_im", "_abs"] };
        endings.iter().map(move |&ending| {
            let part = |value: &Complex64| if ending == "_re" { value.re } else { value.im };
            let array = match values {
                Values::Phasors(values) if ending != "_abs" => values.as_flattened().iter().map(part).collect(),
                _ => (0..grid.count()).map(|index| values.magnitude(index)).collect(),
            };
            Ok((format!("{name}{ending}"), array))
        })
    });
    folder.write(&format!("{stem}.vti"), |out| vti::write(out, grid, ("frequency_hz", frequency), arrays))
}
