//! The setters that add solids, and those that move and repeat them.

use std::path::Path;
use std::sync::Arc;

use super::{Latest, Scenario};
use crate::error::{Result, require};
use crate::formats::bodies::read_mesh;
use crate::geometry::{Mesh, Pose, Prism, Shape, Solid};
use crate::warning::warning;

const MOST_COPIES: usize = 1 << 20;

impl Scenario {
    /// Fills a shape with a material, over whatever is there. Material 0 cuts a hole.
    pub fn add_shape(&mut self, shape: Shape, material: i32) -> Result<()> {
        self.add_solids([Solid::new(shape)?], material)
    }

    /// Like [`Self::add_shape`], for a polygon in the plane z = 0 that is extruded to ±`height`/2. Its corners run
    /// either way round, and its sides may not cross.
    pub fn add_prism(&mut self, corners: &[[f64; 2]], height: f64, material: i32) -> Result<()> {
        self.add_solids([Solid::Prism(Arc::new(Prism::new(corners, height)?))], material)
    }

    /// Like [`Self::add_shape`], for what a surface of triangles encloses. Each triangle names three vertices, counted
    /// from 0. Small holes and wrongly wound triangles do no harm, and separate solids are separate bodies.
    pub fn add_mesh(&mut self, vertices: &[[f64; 3]], triangles: &[[u32; 3]], material: i32) -> Result<()> {
        self.keep_mesh("the mesh", vertices, triangles, material)
    }

    /// Like [`Self::add_mesh`], from an STL or OBJ file. These have no unit, so `unit` gives the metres of a length 1.
    pub fn load_mesh(&mut self, path: impl AsRef<Path>, unit: f64, material: i32) -> Result<()> {
        require!((1e-18..=1e12).contains(&unit), "the mesh's unit is {unit:e}; give it in metres, such as 1e-3 for mm");
        let mut mesh = read_mesh(path.as_ref())?;
        mesh.vertices.as_flattened_mut().iter_mut().for_each(|length| *length *= unit);
        self.keep_mesh(&path.as_ref().display().to_string(), &mesh.vertices, &mesh.corners, material)
    }

    fn keep_mesh(&mut self, name: &str, vertices: &[[f64; 3]], triangles: &[[u32; 3]], material: i32) -> Result<()> {
        let (solids, doubts) = Mesh::solids(name, vertices, triangles)?;
        self.add_solids(solids.into_iter().map(|mesh| Solid::Mesh(Arc::new(mesh))), material)?;
        doubts.into_iter().for_each(|doubt| self.doubt(doubt));
        Ok(())
    }

    pub(super) fn doubt(&mut self, message: String) {
        self.doubts.push(warning!(DoubtfulShape, "{message}"));
    }

    pub(super) fn add_solids(&mut self, solids: impl IntoIterator<Item = Solid>, material: i32) -> Result<()> {
        self.check_material(material, 0)?;
        self.latest = Latest::Solids(self.solids.len());
        self.solids.extend(solids.into_iter().map(|solid| (solid, material)));
        Ok(())
    }

    /// Turns the shape, prism, mesh, distance field or voxels that were added last, with their copies, about an axis through
    /// `pivot`. The angle is in radians, and follows the right-hand rule.
    pub fn rotate_shape(&mut self, axis: [f64; 3], angle: f64, pivot: [f64; 3]) -> Result<()> {
        self.replace_latest(&[Pose::rotation(axis, angle, pivot)?])
    }

    /// Moves the shape that was added last, with its copies.
    pub fn translate_shape(&mut self, offset: [f64; 3]) -> Result<()> {
        self.replace_latest(&[Pose::translation("offset", offset)?])
    }

    /// Makes a row of `count` out of the shape that was added last, each one `step` from the one before. A second call
    /// repeats the row, and a third the layer.
    pub fn repeat_shape(&mut self, step: [f64; 3], count: usize) -> Result<()> {
        let present = match self.latest {
            Latest::Solids(first) => self.solids.len() - first,
            Latest::Volumes(first) => self.volumes.len() - first,
        };
        let most = MOST_COPIES / present.max(1);
        require!((1..=most).contains(&count), "count is {count}; give 1 to {most}, which makes 2^20 copies in all");
        Pose::translation("step", step)?;
        require!(count == 1 || step != [0.0; 3], "step is zero, so the copies would coincide; give their spacing");
        let poses = (0..count).map(|copy| Pose::translation("the last copy's offset", step.map(|x| x * copy as f64)));
        self.replace_latest(&poses.collect::<Result<Vec<_>>>()?)
    }

    fn replace_latest(&mut self, poses: &[Pose]) -> Result<()> {
        match self.latest {
            Latest::Solids(first) => {
                require!(first < self.solids.len(), InvalidState: "there is no shape to move or repeat; add one first");
                let old = self.solids.split_off(first);
                for pose in poses {
                    self.solids.extend(old.iter().map(|(solid, material)| (solid.moved(pose), *material)));
                }
            }
            Latest::Volumes(first) => {
                let mut next = self.clone();
                let old = next.volumes.split_off(first);
                for pose in poses {
                    next.volumes.extend(old.iter().map(|volume| volume.moved(pose)).collect::<Result<Vec<_>>>()?);
                }
                next.material_numbers = next.numbers_on(&next.grid, &next.given_numbers)?;
                next.doubt_hidden(first);
                *self = next;
            }
        }
        Ok(())
    }
}
