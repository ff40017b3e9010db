//! Bodies that are given voxel by voxel, on a grid of their own.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

use super::properties::declare_properties;
use super::{Latest, Scenario};
use crate::Complex64;
use crate::error::{Result, require};
use crate::formats::bodies::{VoxelData, read_voxels, room, volume_shape};
use crate::geometry::{Solid, Volume, check_point};
use crate::grid::{axes, check_length, norm, point_at, points};
use crate::machine::zeroed;
use crate::warning::warning;

/// A body of labelled voxels, or of voxels with permittivities, for [`Scenario::add_voxels`].
///
/// A file's values are labels once [`Self::set_material`] has been called, and otherwise relative permittivities.
#[derive(Clone)]
pub struct Voxels {
    name: String,
    data: Arc<VoxelData>,
    voxel_size: Option<[f64; 3]>,
    centre: Option<[f64; 3]>,
    materials: BTreeMap<i32, i32>,
}

impl std::fmt::Debug for Voxels {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.debug_struct("Voxels").field("shape", &self.data.shape).finish_non_exhaustive()
    }
}

/// One value for each voxel, after a check of their number.
fn gathered(name: &str, shape: [usize; 3], values: impl ExactSizeIterator<Item = f64>) -> Result<Vec<f64>> {
    volume_shape(name, &shape).map_err(|cause| crate::error::error!(InvalidArgument, "{cause}"))?;
    check_length(name, values.len(), 1, shape)?;
    let mut all = room(name, values.len())?;
    for (index, (slot, value)) in all.iter_mut().zip(values).enumerate() {
        require!(
            value.is_finite(),
            "{name} has {value} in voxel {:?} (counted from 0), which is not finite; give numbers throughout",
            point_at(shape, index)
        );
        *slot = value;
    }
    Ok(all)
}

impl Voxels {
    fn new(name: String, data: VoxelData) -> Self {
        Self { name, data: Arc::new(data), voxel_size: None, centre: None, materials: BTreeMap::new() }
    }

    /// Reads a `.npy` array, a MAT-file, a NIfTI volume, or a shape file of ADDA or DDSCAT. `variable` names the array
    /// in a MAT-file that does not show which one is the body.
    pub fn load(path: impl AsRef<Path>, variable: Option<&str>) -> Result<Self> {
        Ok(Self::new(path.as_ref().display().to_string(), read_voxels(path.as_ref(), variable)?))
    }

    /// Takes a label for each voxel, with x fastest. Label 0 is empty, and each other one needs a material.
    pub fn from_labels(shape: [usize; 3], labels: &[i32]) -> Result<Self> {
        let name = "the array of labels";
        let values = gathered(name, shape, labels.iter().map(|label| f64::from(*label)))?;
        Ok(Self::new(name.into(), VoxelData { are_labels: true, ..VoxelData::new(shape, values) }))
    }

    /// Takes a relative permittivity for each voxel, with x fastest, and perhaps a conductivity in S/m and a density in
    /// kg/m³. A voxel without losses is empty if its permittivity is 0 or the background's.
    pub fn from_properties(
        shape: [usize; 3],
        permittivity: &[Complex64],
        conductivity: Option<&[f64]>,
        density: Option<&[f64]>,
    ) -> Result<Self> {
        let name = "the array of permittivities";
        let optional = |name, values: Option<&[f64]>| {
            values.map_or(Ok(Vec::new()), |values| gathered(name, shape, values.iter().copied()))
        };
        let data = VoxelData {
            imaginary: gathered(name, shape, permittivity.iter().map(|value| value.im))?,
            conductivity: optional("the array of conductivities", conductivity)?,
            density: optional("the array of densities", density)?,
            ..VoxelData::new(shape, gathered(name, shape, permittivity.iter().map(|value| value.re))?)
        };
        Ok(Self::new(name.into(), data))
    }

    /// The voxels along the three axes of the array.
    pub fn shape(&self) -> [usize; 3] {
        self.data.shape
    }

    /// The sides of a voxel along the axes of the array, in metres. They are needed unless the file states them. If
    /// they are equal and the file's are not, they give the shortest side, and the file's proportions stay.
    pub fn set_voxel_size(&mut self, voxel_size: [f64; 3]) -> Result<()> {
        self.voxel_size = Some(super::grids::checked([1; 3], voxel_size)?.voxel);
        Ok(())
    }

    /// Where the centre of the box around the filled voxels goes. By default the voxels lie where the file puts them,
    /// or else round the origin.
    pub fn set_centre(&mut self, centre: [f64; 3]) -> Result<()> {
        check_point("centre", centre)?;
        self.centre = Some(centre);
        Ok(())
    }

    /// Gives the voxels of a label one of the scenario's materials, or 0 to leave them empty.
    pub fn set_material(&mut self, label: i32, material: i32) {
        self.materials.insert(label, material);
    }

    /// The whole numbers other than 0 among the values, in ascending order.
    pub fn labels(&self) -> Vec<i32> {
        let runs = self.data.values.chunk_by(|a, b| a == b).filter_map(|run| label(run[0]));
        let mut labels = std::collections::BTreeSet::new();
        labels.extend(runs.filter(|label| *label != 0));
        labels.into_iter().collect()
    }

    /// The material of each voxel, from its label.
    fn numbers(&self) -> Result<Vec<i32>> {
        let (name, data) = (&self.name, &self.data);
        require!(
            data.imaginary.iter().all(|x| *x == 0.0),
            "{name} is complex, so it holds no labels; give it no materials"
        );
        let (mut numbers, mut index) = (zeroed(data.values.len())?, 0);
        for run in data.values.chunk_by(|a, b| a == b) {
            let (value, voxel) = (run[0], point_at(data.shape, index));
            require!(
                label(value).is_some(),
                "{name} has the value {value} in voxel {voxel:?} (counted from 0), which is no label; give whole \
                 numbers, or no materials if the values are permittivities"
            );
            let material = self.materials.get(&(value as i32)).copied().or((value == 0.0).then_some(0));
            require!(material.is_some(), "{name} has the label {value}, which has no material; {}", self.remedy());
            if let Some(material @ 1..) = material {
                numbers[index..][..run.len()].fill(material);
            }
            index += run.len();
        }
        Ok(numbers)
    }

    fn remedy(&self) -> String {
        match &self.labels()[..] {
            labels @ [first, .., last] if labels.len() > 256 => format!(
                "with {} different values from {first} to {last} it looks like an image, so segment it into tissues first",
                labels.len()
            ),
            labels => format!("give a material, or the background, to each of {labels:?}"),
        }
    }

    /// The steps between voxels in metres.
    fn steps(&self) -> Result<[[f64; 3]; 3]> {
        let (steps, sides) = (self.data.steps, self.data.steps.map(norm));
        let Some(size) = self.voxel_size else {
            require!(self.data.first.is_some(), "{} does not state the size of its voxels; give voxel_size", self.name);
            return Ok(steps);
        };
        let shortest = sides.into_iter().fold(f64::MAX, f64::min);
        Ok(axes(|a| steps[a].map(|x| x * size[a] / if size == [size[0]; 3] { shortest } else { sides[a] })))
    }
}

fn label(value: f64) -> Option<i32> {
    (f64::from(value as i32) == value).then_some(value as i32)
}

impl Scenario {
    /// Adds a body of voxels, which covers earlier ones and lies under all shapes. A grid of another spacing gives each
    /// of its voxels the material that fills most of it. Permittivities declare materials of their own, so set the
    /// background first.
    pub fn add_voxels(&mut self, voxels: &Voxels) -> Result<()> {
        let (name, data, mut next) = (&voxels.name, &voxels.data, self.clone());
        let numbers = if data.are_labels || !voxels.materials.is_empty() {
            voxels.materials.values().try_for_each(|material| self.check_material(*material, 0))?;
            voxels.numbers()?
        } else {
            // Whole numbers with zeros among them, and nothing else, are labels or a mask.
            let has_more = [&data.imaginary, &data.conductivity, &data.density].iter().any(|more| !more.is_empty());
            require!(
                has_more || !data.values.contains(&0.0) || data.values.iter().any(|value| label(*value).is_none()),
                "{name} holds whole numbers with zeros among them, which are labels and no permittivities; {}",
                voxels.remedy()
            );
            if let Some(unused) = &data.unused {
                next.doubt(format!(
                    "{name} has no conductivity, so the body is lossless, and its array {unused:?} is not used; name \
                     that sigma if it is the conductivity in S/m, or else leave it out of the file"
                ));
            }
            declare_properties(&mut next, name, data)?
        };
        let steps = voxels.steps()?;
        let [stated, given] = [data.steps, steps].map(|steps| steps.map(norm));
        let is_rescaled = (0..3).any(|a| (given[a] / stated[a] - 1.0).abs() > 1e-3);
        if data.first.is_some() && is_rescaled {
            next.doubt(format!(
                "{name} states voxels of {:?} m, but voxel_size makes them {:?} m; leave it out unless the file is wrong",
                stated.map(|side| side as f32),
                given.map(|side| side as f32)
            ));
        }
        let first = data.first.filter(|_| !is_rescaled);
        let mut volume = Volume::new(name, data.shape, &numbers, steps, first.unwrap_or_default())?;
        if let Some(centre) = voxels.centre.or(first.is_none().then_some([0.0; 3])) {
            volume.grid.origin = axes(|a| centre[a] - 0.5 * volume.grid.shape[a] as f64 * volume.grid.voxel[a]);
        }
        super::grids::checked(volume.grid.shape, volume.grid.voxel)?;
        next.latest = Latest::Volumes(next.volumes.len());
        next.volumes.push(volume);
        next.material_numbers = next.numbers_on(&next.grid, &next.given_numbers)?;
        next.doubt_hidden(self.volumes.len());
        *self = next;
        Ok(())
    }

    /// Says whether a shape hides the volumes from `first` on, which were added after all shapes and may have moved.
    pub(super) fn doubt_hidden(&mut self, first: usize) {
        const ACROSS: usize = 16;
        let hides = |(solid, material): &(Solid, i32)| {
            let bounds = solid.bounds();
            self.volumes[first..].iter().any(|volume| {
                let (corners, depth) = (volume.grid.corners(), 0.01 * volume.grid.shortest_side());
                let low = axes(|a| bounds[0][a].max(corners[0][a]));
                let side = axes(|a| (bounds[1][a].min(corners[1][a]) - low[a]) / ACROSS as f64);
                let mut samples = points([ACROSS; 3]).map(|cell| axes(|a| low[a] + (cell[a] as f64 + 0.5) * side[a]));
                let is_hidden =
                    |point| ![0, *material].contains(&volume.material_at(point)) && solid.clearance(point) < -depth;
                side.iter().all(|side| *side > 0.0) && samples.any(is_hidden)
            })
        };
        let hiding = self.solids.iter().position(hides);
        let doubt = warning!(
            DoubtfulShape,
            "shape {} (counted from 1) hides matter of a body of voxels that was added after it, since shapes always \
             cover voxels; add the voxels first if that is meant, or else give that shape as voxels too",
            hiding.unwrap_or(0) + 1
        )
        .about(first);
        self.doubts.retain(|earlier| earlier.topic != doubt.topic);
        self.doubts.extend(hiding.map(|_| doubt));
    }
}
