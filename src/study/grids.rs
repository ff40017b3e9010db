//! Chooses and places a study's grids.

use super::extrapolate::Convergence;
use crate::error::{Result, error};
use crate::geometry::Face;
use crate::grid::{Grid, axes, difference, norm, points};
use crate::scenario::Scenario;

/// Voxels in the shortest wavelength on the first grid. With fewer, its modes are not those of the finer grids.
const PER_WAVELENGTH: f64 = 5.4;
/// Small features alone never make the first grid's matter fill more voxels than this.
const MOST_FIRST_VOXELS: f64 = 8000.0;

/// What of a body's geometry decides its grids. Lengths are in metres.
pub(super) struct Outline {
    bounds: [[f64; 3]; 2],
    /// Of the box around the matter that holes leave, or with a ground plane around that and its image.
    centre: [f64; 3],
    pub volume: f64,
    /// The matter at each of an even set of places in it.
    pub samples: Vec<i32>,
    /// The largest voxel that follows its thin and curved parts.
    detail: f64,
    has_edges: bool,
    /// Its largest flat faces along the axes.
    faces: Vec<Face>,
    /// The gaps between flat faces, or under one: each one's width, and its share of the faces' area.
    gaps: Vec<[f64; 2]>,
    ground: Option<(usize, f64)>,
    pub native: Option<Grid>,
    /// The shortest wavelength in any material, or 2π skin depths.
    pub wavelength: f64,
    /// Each frequency that counts, with the same for it alone.
    wavelengths: Vec<[f64; 2]>,
}

/// The middle of the matter within `bounds`, along an axis.
fn middle(device: &Scenario, [low, high]: [[f64; 3]; 2], axis: usize) -> f64 {
    let place = |a: usize, share: f64| low[a] + share * (high[a] - low[a]);
    let holds_matter = |share: f64| {
        let mut steps = points(axes(|a| if a == axis { 1 } else { 25 }));
        steps.any(|step| {
            device.material_at(axes(|a| place(a, if a == axis { share } else { (step[a] as f64 + 0.5) / 25.0 }))) != 0
        })
    };
    let has_holes = device.solids.iter().any(|(_, material)| device.responding(*material) == 0);
    let [near, far] = [0.0, 1.0].map(|side: f64| {
        let mut depths = (0..40 * i32::from(has_holes)).map(|step| (f64::from(step) + 0.5) / 40.0);
        let Some(first) = depths.find(|depth| holds_matter((side - depth).abs())).filter(|depth| *depth > 0.05) else {
            return 0.0;
        };
        (1..40).fold(first, |depth, round| {
            let nearer = depth - 0.5f64.powi(round) / 40.0;
            if holds_matter((side - nearer).abs()) { nearer } else { depth }
        })
    });
    place(axis, 0.5 * (1.0 + near - far))
}

/// The width and the area of each gap that a solid's flat end has to the ground plane, or to the end of another.
fn gaps(device: &Scenario) -> Vec<[f64; 2]> {
    let solids = device.solids.iter().filter(|(_, material)| device.responding(*material) != 0).take(32);
    let solids: Vec<_> = solids.map(|(solid, _)| (solid.bounds(), solid.features().faces)).collect();
    let mut gaps = Vec::new();
    for (index, axis) in (0..solids.len()).flat_map(|index| (0..3).map(move |axis| (index, axis))) {
        let end = |(bounds, faces): &([[f64; 3]; 2], Vec<Face>), side: usize| -> f64 {
            let is_end = |face: &&Face| {
                face.axis == axis
                    && (face.position - bounds[side][axis]).abs() < 1e-6 * (bounds[1][axis] - bounds[0][axis])
            };
            faces.iter().filter(is_end).map(|face| face.area).sum()
        };
        let ([low, high], area) = (solids[index].0, end(&solids[index], 0));
        let is_opposite = |([start, end], _): &&([[f64; 3]; 2], _)| {
            (0..3).all(|a| a == axis || (start[a] < high[a] && end[a] > low[a]))
        };
        gaps.extend(
            solids.iter().filter(is_opposite).map(|other| [low[axis] - other.0[1][axis], area.min(end(other, 1))]),
        );
        gaps.extend(device.ground.filter(|ground| ground.0 == axis).map(|ground| [low[axis] - ground.1, area]));
    }
    gaps
}

impl Outline {
    pub(super) fn new(device: &Scenario, wavelengths: Vec<[f64; 2]>) -> Result<Self> {
        let empty = || {
            error!(
                InvalidArgument,
                "the device is empty: nothing differs from the background{}; add a shape, a mesh or voxel data",
                if device.ground.is_some() { " above the ground plane" } else { "" }
            )
        };
        let mut bounds = device.matter_bounds().ok_or_else(empty)?;
        if let Some((axis, position)) = device.ground {
            bounds[0][axis] = bounds[0][axis].max(position);
        }
        let size = difference(bounds[1], bounds[0]);
        if size.iter().any(|side| *side <= 0.0) {
            return Err(empty());
        }
        let place = |point: [usize; 3]| axes(|a| bounds[0][a] + size[a] * (point[a] as f64 + 0.5) / 10.0);
        let matters = points([10; 3]).map(|point| device.material_at(place(point)));
        let samples: Vec<i32> = matters.filter(|matter| *matter != 0).collect();
        let (mut detail, mut has_edges, mut faces) = (size.into_iter().fold(0.0, f64::max) / 8.0, false, Vec::new());
        for features in device.solids.iter().map(|(solid, _)| solid.features()) {
            detail = detail.min(features.thickness / 3.0).min((features.radius / 4.0).max(features.thickness / 8.0));
            has_edges |= features.has_edges;
            faces.extend(features.faces);
        }
        faces.sort_by(|a: &Face, b| b.area.total_cmp(&a.area));
        faces.truncate(24);
        let volume = size.iter().product::<f64>() * samples.len().max(1) as f64 / 1000.0;
        let detail = detail.max((volume / MOST_FIRST_VOXELS).cbrt()).max((size.iter().product::<f64>() / 1e5).cbrt());
        let area = faces.iter().map(|face| face.area).sum::<f64>().max(f64::MIN_POSITIVE);
        let ground = |axis: usize| device.ground.filter(|ground| ground.0 == axis).map(|ground| ground.1);
        Ok(Self {
            centre: axes(|a| ground(a).unwrap_or_else(|| middle(device, bounds, a))),
            gaps: gaps(device).into_iter().map(|[width, own]| [width, own / area]).collect(),
            bounds,
            volume,
            samples,
            detail,
            has_edges,
            faces,
            ground: device.ground,
            native: device.native_grid(),
            wavelength: wavelengths.iter().map(|[_, wavelength]| *wavelength).fold(f64::INFINITY, f64::min),
            wavelengths,
        })
    }

    pub(super) fn size(&self) -> [f64; 3] {
        difference(self.bounds[1], self.bounds[0])
    }

    pub(super) fn centre(&self) -> [f64; 3] {
        self.centre
    }

    /// No matter is further from the centre.
    pub(super) fn radius(&self) -> f64 {
        norm(axes(|a| (self.bounds[1][a] - self.centre[a]).max(self.centre[a] - self.bounds[0][a])))
    }

    /// The mirror planes that samples of the body do not contradict. A ground plane saves no work.
    pub(super) fn likely_mirrors(&self, device: &Scenario) -> usize {
        let (size, centre, mut random) = (self.size(), self.centre(), super::solve::noise(4));
        let samples: Vec<[f64; 3]> = (0..200).map(|_| axes(|a| centre[a] + 0.5 * size[a] * random())).collect();
        let is_mirror = |axis: &usize| {
            let image = |point: [f64; 3]| axes(|a| if a == *axis { 2.0 * centre[a] - point[a] } else { point[a] });
            samples.iter().all(|point| device.material_at(*point) == device.material_at(image(*point)))
        };
        (0..3).filter(|axis| self.ground.is_none_or(|ground| ground.0 != *axis)).filter(is_mirror).count()
    }

    /// Whether the wavelength decides the first grid, and not the geometry.
    pub(super) fn is_bound_by_waves(&self) -> bool {
        self.wavelength / PER_WAVELENGTH < self.detail
    }

    /// The voxel size against the wavelength, at one frequency or at the worst, and against that or the detail. The
    /// second is about 1 on a first grid.
    pub(super) fn coarseness(&self, voxel: f64, frequency: Option<f64>) -> [f64; 2] {
        let wavelength = frequency.and_then(|frequency| {
            let nearest =
                self.wavelengths.iter().min_by(|a, b| (a[0] - frequency).abs().total_cmp(&(b[0] - frequency).abs()));
            nearest.map(|[sampled, wavelength]| wavelength * sampled / frequency)
        });
        let waves = voxel * PER_WAVELENGTH / wavelength.unwrap_or(self.wavelength);
        [waves, waves.max(voxel / self.detail)]
    }

    /// How far the flat faces lie off the last two grids, against the body's detail. A gap that is under a voxel wide
    /// counts twice its area, since the field in it is strong.
    pub(super) fn misfit(&self, voxels: &[f64]) -> f64 {
        let misfit = |voxel: &f64| {
            let narrow = self.gaps.iter().filter(|[width, _]| (1e-3..0.999).contains(&(width / voxel)));
            (self.placement(*voxel).1 + narrow.map(|[_, share]| 2.0 * share).sum::<f64>().min(1.0)) * voxel
                / self.detail
        };
        voxels.iter().rev().take(2).map(misfit).fold(0.0, f64::max)
    }

    pub(super) fn convergence(&self, voxels: &[f64]) -> Convergence {
        match self.native {
            Some(native) if voxels.iter().any(|voxel| *voxel > native.shortest_side() * 1.001) => Convergence::Rough,
            None if !self.has_edges => Convergence::Smooth,
            _ => Convergence::Edged,
        }
    }

    /// The grid after those of these voxel sizes. `wanted` is the size that the accuracy seems to need.
    pub(super) fn next(&self, earlier: &[f64], wanted: f64) -> Grid {
        let target = match earlier {
            [] => self.detail.min(self.wavelength / PER_WAVELENGTH),
            [first] => first / 1.5,
            // Close grids would magnify each other's noise, and distant ones waste time.
            [.., last] => wanted.clamp(last / 1.4, last / 1.3),
        };
        let most = earlier.last().map_or(f64::INFINITY, |last| last / 1.2);
        if let Some(native) = self.native {
            let side = native.shortest_side();
            let voxel = if target >= 0.7 * side && most >= side {
                let is_large = earlier.is_empty() && self.size().iter().all(|size| *size > 24.0 * side);
                let most = (target / side).round().min((most / side).floor()).max(if is_large { 2.0 } else { 1.0 });
                // A multiple that does not divide the data changes their size.
                let rate = |multiple: f64| {
                    let counts = native.shape.map(|count| count as f64 / multiple);
                    counts.iter().map(|count| (count.round() / count - 1.0).abs()).sum::<f64>() - 0.1 * multiple.ln()
                };
                let multiples = ((0.6 * most).ceil() as u32..=most as u32).map(f64::from);
                side * multiples.min_by(|a, b| rate(*a).total_cmp(&rate(*b))).unwrap_or(most)
            } else {
                side / (side / target).round().max((side / most).ceil()).max(1.0)
            };
            return self.covering(
                voxel,
                axes(|a| self.ground.filter(|(axis, _)| *axis == a).map_or(native.origin[a], |ground| ground.1)),
            );
        }
        // Flat faces belong on the grid. A body without any is spanned by an even number of voxels.
        let pairs = self.faces.iter().take(8).flat_map(|a| {
            let others = self.faces.iter().filter(|b| b.axis == a.axis).map(|b| b.position);
            others
                .chain(self.ground.filter(|(axis, _)| *axis == a.axis).map(|ground| ground.1))
                .map(|other| (a.position - other).abs())
        });
        let lengths = pairs.chain([0.5 * self.size().into_iter().fold(0.0, f64::max)]);
        let sizes =
            lengths.flat_map(|length| (-2..=2).map(move |more| length / ((length / target).round() + f64::from(more))));
        let sizes = sizes.filter(|voxel| (0.78 * target..=most.min(1.15 * target)).contains(voxel));
        let rated = sizes.map(|voxel| (voxel, self.placement(voxel).1 + 0.6 * (voxel / target).ln().abs()));
        let voxel = rated.min_by(|a, b| a.1.total_cmp(&b.1)).map_or(target.min(most), |(voxel, _)| voxel);
        self.covering(voxel, self.placement(voxel).0)
    }

    /// The place of one node that best puts the flat faces on the grid, and the share of their area that misses it.
    fn placement(&self, voxel: f64) -> ([f64; 3], f64) {
        let (centre, area) = (self.centre(), self.faces.iter().map(|face| face.area).sum::<f64>());
        let best = axes(|axis| {
            let faces = || self.faces.iter().filter(move |face| face.axis == axis);
            let miss = |node: f64| {
                faces()
                    .map(|face| {
                        face.area / area * (std::f64::consts::PI * (face.position - node) / voxel).sin().powi(2)
                    })
                    .sum::<f64>()
            };
            // The first two keep a mirror plane, and so win a tie.
            let choices =
                [centre[axis], centre[axis] + 0.5 * voxel].into_iter().chain(faces().take(1).map(|face| face.position));
            let choices = choices.take(if self.ground.is_some_and(|ground| ground.0 == axis) { 1 } else { 3 });
            choices
                .map(|node| (node, miss(node)))
                .reduce(|best, other| if other.1 < best.1 - 1e-3 { other } else { best })
                .expect("a choice")
        });
        (best.map(|(node, _)| node), best.iter().map(|(_, miss)| miss).sum())
    }

    /// A grid through a node, with one voxel to spare around the matter.
    pub(super) fn covering(&self, voxel: f64, node: [f64; 3]) -> Grid {
        let spare = |a: usize| {
            f64::from(self.ground.is_none_or(|(axis, position)| axis != a || self.bounds[0][a] > position + voxel))
        };
        let first = axes(|a| ((self.bounds[0][a] - node[a]) / voxel + 1e-6).floor() - spare(a));
        let shape = axes(|a| (((self.bounds[1][a] - node[a]) / voxel - 1e-6).ceil() + 1.0 - first[a]) as usize);
        Grid { shape, voxel: [voxel; 3], origin: axes(|a| node[a] + first[a] * voxel) }
    }
}
