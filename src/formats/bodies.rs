//! The plain data that files of meshes and voxels are read into, their size limits, and the choice of a reader.

use std::fmt::Display;
use std::io::Read;
use std::path::Path;

#[cfg(feature = "formats")]
use super::{dipoles, mat, nifti, obj, stl};
use super::{io_error, npy, open};
use crate::error::{Result, require};
use crate::grid::axes;
use crate::machine::{Allowance, format_bytes, zeroed};

pub(crate) const MOST_TRIANGLES: usize = 10_000_000;
pub(crate) const MOST_VOXELS: usize = 1 << 27;
const MOST_BYTES: u64 = 1 << 31;

#[derive(Default)]
pub(crate) struct Triangles {
    pub vertices: Vec<[f64; 3]>,
    pub corners: Vec<[u32; 3]>,
}

/// Its first axis runs fastest. `imaginary` is empty if it is real.
pub(super) struct Array {
    pub shape: Vec<usize>,
    pub real: Vec<f64>,
    pub imaginary: Vec<f64>,
}

/// Labels or permittivities, with x fastest. Each other array is empty unless it was given.
pub(crate) struct VoxelData {
    pub shape: [usize; 3],
    pub values: Vec<f64>,
    pub imaginary: Vec<f64>,
    pub conductivity: Vec<f64>,
    pub density: Vec<f64>,
    /// The name of an array that was passed over, and that may be the missing conductivity.
    pub unused: Option<String>,
    /// The values cannot be permittivities.
    pub are_labels: bool,
    /// The step from a voxel to the next along each axis of the array.
    pub steps: [[f64; 3]; 3],
    /// The centre of the first voxel, if the file gives it. It and the steps are then in metres.
    pub first: Option<[f64; 3]>,
}

impl VoxelData {
    pub(crate) fn new(shape: [usize; 3], values: Vec<f64>) -> Self {
        let ([imaginary, conductivity, density], steps) = (Default::default(), axes(|a| axes(|b| f64::from(a == b))));
        Self { shape, values, imaginary, conductivity, density, unused: None, are_labels: false, steps, first: None }
    }
}

/// Refuses work that would not fit in memory, before a failed allocation could end the process.
pub(crate) fn afford(name: impl Display, bytes: f64) -> Result<()> {
    if bytes > 1e7 {
        let allowance = Allowance::available(1, 1);
        let [needed, allowed] = [bytes, allowance.bytes].map(format_bytes);
        require!(
            bytes <= allowance.bytes,
            OutOfMemory: "{name} needs {needed} of memory, but {} allows {allowed}; crop it or make it coarser",
            allowance.source
        );
    }
    Ok(())
}

/// The three axes of an array of voxels. Missing ones have the length 1.
pub(crate) fn volume_shape(name: impl Display, shape: &[usize]) -> Result<[usize; 3]> {
    require!(
        shape.iter().skip(3).all(|n| *n == 1),
        Format: "{name} has the shape {shape:?}, so it holds several values for each voxel, such as a series in time; \
            save one volume with three axes"
    );
    let count: f64 = shape.iter().map(|n| *n as f64).product();
    require!(count > 0.0, Format: "{name} has the shape {shape:?}, so it holds no voxel");
    require!(
        count <= MOST_VOXELS as f64,
        Format: "{name} has the shape {shape:?}, but the most is 2^27 voxels, as in 512 x 512 x 512; crop it or make it \
            coarser"
    );
    Ok(axes(|a| shape.get(a).copied().unwrap_or(1)))
}

/// Zeros for a reader to fill.
pub(crate) fn room(name: impl Display, count: usize) -> Result<Vec<f64>> {
    afford(name, 8.0 * count as f64)?;
    zeroed(count)
}

/// The first `most` bytes of a file. Parsing them may take `factor` times as much memory.
fn read(path: &Path, most: u64, factor: f64) -> Result<Vec<u8>> {
    let (mut file, size) = open(path)?;
    let name = path.display();
    require!(size > 0, Format: "{name} is empty");
    require!(size <= MOST_BYTES, Format: "{name} has {size} bytes, but the most is 2 GiB; crop it or make it coarser");
    afford(&name, factor * size.min(most) as f64)?;
    let mut bytes = zeroed(size.min(most) as usize)?;
    file.read_exact(&mut bytes).map_err(|cause| io_error("read", path, cause))?;
    Ok(bytes)
}

#[cfg(not(feature = "formats"))]
fn no_reader(path: &Path) -> crate::Error {
    crate::error::error!(
        Format,
        "cannot read {}: this build has no readers for such files; build with the Cargo feature \"formats\", or pass \
         the data as arrays",
        path.display()
    )
}

/// Reads an STL or OBJ file, as its name says.
pub(crate) fn read_mesh(path: &Path) -> Result<Triangles> {
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    require!(
        matches!(&extension[..], "stl" | "obj"),
        Format: "{} is named as neither an STL nor an OBJ file; export the mesh as .stl or .obj", path.display()
    );
    #[cfg(not(feature = "formats"))]
    return Err(no_reader(path));
    #[cfg(feature = "formats")]
    (if extension == "stl" { stl::parse } else { obj::parse })(&path.display().to_string(), &read(path, u64::MAX, 5.0)?)
}

/// Reads a file of voxels, as its first bytes say. `variable` chooses among those of a MAT-file.
pub(crate) fn read_voxels(path: &Path, variable: Option<&str>) -> Result<VoxelData> {
    let (name, start) = (path.display().to_string(), read(path, 8, 1.0)?);
    let is_named = |extension: &str| path.extension().is_some_and(|own| own.eq_ignore_ascii_case(extension));
    let is_mat = start.starts_with(b"MATLAB") || is_named("mat");
    require!(is_mat || variable.is_none(), "{name} is no MAT-file, so it has no variables; leave the variable out");
    if start.starts_with(b"\x93NUMPY") || is_named("npy") || is_named("npz") {
        let Array { shape, real, imaginary } = npy::read_array(path, None)?;
        return Ok(VoxelData { imaginary, ..VoxelData::new(volume_shape(&name, &shape)?, real) });
    }
    #[cfg(not(feature = "formats"))]
    return Err(no_reader(path));
    #[cfg(feature = "formats")]
    if is_mat {
        mat::parse(&name, read(path, u64::MAX, 1.0)?, variable)
    } else if nifti::is_one(&start) || is_named("nii") {
        nifti::parse(&name, &read(path, u64::MAX, 1.0)?)
    } else {
        dipoles::parse(&name, &read(path, u64::MAX, 9.0)?)
    }
}
