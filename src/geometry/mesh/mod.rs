//! Solids that are bounded by triangles. The winding number says what is inside, so small holes and wrongly wound
//! triangles do no harm.

mod shells;
mod surface;
mod tree;

use std::collections::BTreeMap;

use surface::{Surface, area_of};
use tree::Triangle;

use super::around;
use super::shape::{check_point, least};
use super::solid::{Face, Features};
use crate::error::{Result, require};
use crate::formats::bodies::{MOST_TRIANGLES, afford};
use crate::grid::{difference, dot, norm};

const MOST_SOLIDS: usize = 10_000;

/// One solid of a mesh.
#[derive(Debug)]
pub(crate) struct Mesh {
    /// Its outer surface, and then those of its cavities.
    surfaces: Vec<Surface>,
    features: Features,
    checksum: u32,
}

/// The thickness `t` of the square plate that has a volume and an area: `A = 2V/t + 4√(Vt)`. For what is rounder than
/// a cube it is `6V/A`, the diameter of a sphere.
fn typical_thickness(volume: f64, area: f64) -> f64 {
    if area <= 6.000001 * volume.powf(2.0 / 3.0) {
        return 6.0 * volume / area;
    }
    (0..100).fold(0.0, |thickness: f64, _| 2.0 * volume / (area - 4.0 * (volume * thickness).sqrt()))
}

impl Mesh {
    /// The solids that triangles enclose, largest first, and sentences on what is doubtful about them. Each sentence,
    /// and each error, begins with `name`.
    pub(crate) fn solids(
        name: &str,
        vertices: &[[f64; 3]],
        triangles: &[[u32; 3]],
    ) -> Result<(Vec<Self>, Vec<String>)> {
        let count = triangles.len();
        require!((1..=MOST_TRIANGLES).contains(&count), "{name} has {count} triangles; give 4 to {MOST_TRIANGLES}");
        afford(name, 340.0 * count as f64 + 12.0 * vertices.len() as f64)?;
        for (index, vertex) in triangles.as_flattened().iter().enumerate() {
            require!(
                (*vertex as usize) < vertices.len(),
                "{name}: triangle {} has the vertex {vertex}, but there are {}; both are counted from 0",
                index / 3,
                vertices.len()
            );
            check_point("a vertex", vertices[*vertex as usize])
                .map_err(|cause| crate::Error::new(cause.kind(), format!("{name}: {cause}")))?;
        }
        let [low, high] = around(triangles.as_flattened().iter().map(|vertex| vertices[*vertex as usize]));
        let size = norm(difference(high, low));
        require!(size >= 1e-30, "{name} encloses nothing: all its vertices are at one point");
        let shells = shells::shells(vertices, triangles, low, size);
        require!(
            shells.len() <= MOST_SOLIDS,
            "{name} falls into {} separate pieces; the most is {MOST_SOLIDS}",
            shells.len()
        );
        let rim_edges: usize = shells.iter().flat_map(|shell| &shell.rims).map(Vec::len).sum();
        let (mut surfaces, sheets): (Vec<_>, Vec<_>) =
            shells.into_iter().map(Surface::new).partition(|surface| surface.openness < Surface::MOST_OPENNESS);

        let area = |surfaces: &[Surface]| surfaces.iter().map(|own| area_of(&own.trees[0].triangles)).sum::<f64>();
        let stray = area(&sheets) / (area(&sheets) + area(&surfaces));
        let cause = match rim_edges {
            0 => "its faces are flat, lie back to back or cross each other".into(),
            _ => format!("it is an open surface, in which {rim_edges} edges have a face on one side only"),
        };
        let remedy = "export a closed solid, and give sheets a thickness";
        require!(!surfaces.is_empty(), "{name} encloses nothing: {cause}; {remedy}");
        require!(stray < 0.2, "{name} encloses nothing with {:.0} % of its area: {cause}; {remedy}", 100.0 * stray);
        let mut doubts = Vec::new();
        if stray > 1e-6 {
            doubts.push(format!(
                "{name} has sheets that enclose nothing and are left out ({:.2} % of its area); {remedy}",
                100.0 * stray
            ));
        }
        let openness = surfaces.iter().map(|surface| surface.openness).fold(0.0, f64::max);
        if openness > 0.02 {
            doubts.push(format!(
                "{name} has a solid whose surface is {:.0} % missing or unclear; its holes are covered, so check its \
                 shape and volume, or export a closed solid",
                100.0 * openness
            ));
        }

        surfaces.sort_by(|p, q| q.volume.total_cmp(&p.volume));
        let (owners, nested) = owners(&surfaces);
        if nested > 0 {
            doubts.push(format!(
                "{name} has {nested} closed surfaces that lie within another and face the same way; they are taken as \
                 solid, so turn their faces over if they are cavities"
            ));
        }
        let mut solids: BTreeMap<usize, Vec<Surface>> = BTreeMap::new();
        surfaces.into_iter().zip(owners).for_each(|(surface, owner)| solids.entry(owner).or_default().push(surface));
        Ok((solids.into_values().map(Self::new).collect(), doubts))
    }

    fn new(surfaces: Vec<Surface>) -> Self {
        let volume = surfaces[0].volume - surfaces[1..].iter().map(|cavity| cavity.volume).sum::<f64>();
        let area: f64 = surfaces.iter().map(|surface| surface.area).sum();
        let [low, high] = surfaces[0].trees[0].bounds();
        let size = norm(difference(high, low));
        let thickness = typical_thickness(volume.max(1e-7 * size * area), area).min(least(difference(high, low)));
        let has_edges = surfaces.iter().any(|surface| surface.has_edges);
        let (mut faces, mut checksum) = (BTreeMap::new(), crc32fast::Hasher::new());
        for triangle in triangles_of(&surfaces).filter(|triangle| !triangle.is_hidden) {
            checksum.update(triangle.corners.map(|corner| corner.map(f64::to_le_bytes)).as_flattened().as_flattened());
            let normal = triangle.normal().map(|x| x / triangle.area());
            if let Some(face) = Face::along_grid(normal, dot(normal, triangle.corners[0]), triangle.area()) {
                let plane = (face.axis, ((face.position - low[face.axis]) / size * 1e5).round() as i64);
                faces.entry(plane).or_insert(Face { area: 0.0, ..face }).area += face.area;
            }
        }
        let faces = faces.into_values().filter(|face| has_edges && face.area > 0.005 * area).collect();
        let radius = if has_edges { f64::INFINITY } else { 0.5 * thickness };
        Self { surfaces, features: Features { thickness, radius, has_edges, faces }, checksum: checksum.finalize() }
    }

    pub(super) fn distance(&self, point: [f64; 3]) -> f64 {
        let trees = self.surfaces.iter().flat_map(|surface| &surface.trees);
        let distance = trees.fold(f64::MAX, |best, tree| tree.squared_distance(point, best)).sqrt();
        let contains = |surface: &Surface| surface.contains(point);
        if contains(&self.surfaces[0]) && !self.surfaces[1..].iter().any(contains) { -distance } else { distance }
    }

    pub(super) fn bounds(&self) -> [[f64; 3]; 2] {
        self.surfaces[0].trees[0].bounds()
    }

    pub(super) fn extent(&self, direction: [f64; 3]) -> f64 {
        self.surfaces[0].trees[0].greatest(&|point| dot(point, direction))
    }

    pub(super) fn farthest(&self, from: [f64; 3]) -> f64 {
        self.surfaces[0].trees[0].greatest(&|point| norm(difference(point, from)))
    }

    pub(super) fn features(&self) -> Features {
        self.features.clone()
    }

    pub(super) fn parameters(&self) -> Vec<f64> {
        vec![9.0, f64::from(self.checksum)]
    }
}

fn triangles_of(surfaces: &[Surface]) -> impl Iterator<Item = &Triangle> {
    surfaces.iter().flat_map(|surface| &surface.trees).flat_map(|tree| &tree.triangles)
}

/// For each surface, largest first, the one whose solid it bounds: itself, or the one that it is a cavity in. Also
/// counts those that lie within a solid but do not face as a cavity would.
fn owners(surfaces: &[Surface]) -> (Vec<usize>, usize) {
    let (mut owners, mut nested) = (Vec::<usize>::new(), 0);
    for (index, surface) in surfaces.iter().enumerate() {
        let outer = surfaces[..index].iter().rposition(|outer| outer.surrounds(surface));
        let outer = outer.filter(|outer| owners[*outer] == *outer);
        let faces_alike =
            |outer: &usize| surface.faced_outward.is_some_and(|own| surfaces[*outer].faced_outward == Some(own));
        nested += usize::from(outer.as_ref().is_some_and(faces_alike));
        owners.push(outer.filter(|outer| !faces_alike(outer)).unwrap_or(index));
    }
    (owners, nested)
}
