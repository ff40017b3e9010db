//! The setters that add solids, and those that move and repeat them.

use std::sync::Arc;

use super::Scenario;
use crate::error::{Result, require};
use crate::geometry::{Pose, Prism, Shape, Solid};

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

    pub(super) fn add_solids(&mut self, solids: impl IntoIterator<Item = Solid>, material: i32) -> Result<()> {
        self.check_material(material, 0)?;
        self.latest = self.solids.len();
        self.solids.extend(solids.into_iter().map(|solid| (solid, material)));
        Ok(())
    }

    /// Turns the shape, prism, mesh or distance field that was added last, with its copies, about an axis through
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
        let most = MOST_COPIES / (self.solids.len() - self.latest).max(1);
        require!((1..=most).contains(&count), "count is {count}; give 1 to {most}, which makes 2^20 copies in all");
        Pose::translation("step", step)?;
        require!(count == 1 || step != [0.0; 3], "step is zero, so the copies would coincide; give their spacing");
        let poses = (0..count).map(|copy| Pose::translation("the last copy's offset", step.map(|x| x * copy as f64)));
        self.replace_latest(&poses.collect::<Result<Vec<_>>>()?)
    }

    fn replace_latest(&mut self, poses: &[Pose]) -> Result<()> {
        require!(self.latest < self.solids.len(), InvalidState: "there is no shape to move or repeat; add one first");
        let old = self.solids.split_off(self.latest);
        let copies = poses.iter().flat_map(|pose| old.iter().map(|(solid, material)| (solid.moved(pose), *material)));
        self.solids.extend(copies);
        Ok(())
    }
}
