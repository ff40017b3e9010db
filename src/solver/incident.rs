//! Samples the incident field at the unknowns.

use crate::body::Body;
use crate::error::{Result, require};
use crate::excitation::{Excitation, GaussianPlaneWave, as_plane_wave};
use crate::grid::{Lattice, axes, difference, dot, points};
use crate::machine::{Workers, zeroed};
use crate::scenario::{Scenario, Scheme};

/// One place in every site.
struct Sample {
    /// In voxels from the site's lowest corner.
    shift: [f64; 3],
    /// The share that each component of the field there has in the site's unknowns.
    weights: [f64; 3],
    /// The channel whose unknown must exist.
    channel: usize,
}

/// The field points run through the lattice's pieces, within each through the samples, and then through the sites.
pub(super) struct Sampler {
    samples: Vec<Sample>,
    /// The number of each piece's first point, and then the count of all.
    firsts: Vec<usize>,
    /// The number and place of the point nearest the body's centre.
    reference: (usize, [f64; 3]),
}

/// The points of one sample in one piece.
#[derive(Default)]
struct Batch {
    /// From the piece's start.
    sites: Vec<u16>,
    points: Vec<[f64; 3]>,
    field: Vec<[f64; 3]>,
}

impl Batch {
    fn collect(&mut self, body: &Body, sample: &Sample, start: usize) {
        let Body { lattice, region, medium, .. } = body;
        let end = (start + Lattice::CHUNK).min(lattice.len - lattice.margin);
        self.sites.clear();
        self.points.clear();
        let mut index = start;
        while index < end {
            let site = lattice.site(index);
            let (first, count) =
                (region.grid.position(site, sample.shift), (lattice.stride[1] - site[0]).min(end - index));
            for (x, _) in medium.softness[sample.channel * lattice.len + index..][..count]
                .iter()
                .enumerate()
                .filter(|(_, softness)| **softness > 0.0)
            {
                self.sites.push((index - start + x) as u16);
                self.points.push([first[0] + x as f64 * region.grid.voxel[0], first[1], first[2]]);
            }
            index += count;
        }
    }
}

fn starts(lattice: Lattice) -> impl Iterator<Item = usize> {
    (lattice.margin..lattice.len - lattice.margin).step_by(Lattice::CHUNK)
}

impl Sampler {
    pub(super) fn new(body: &Body) -> Self {
        let gauss = |corner: [usize; 3]| corner.map(|side| 0.5 + (side as f64 - 0.5) / 3f64.sqrt());
        let samples = match body.region.scheme {
            Scheme::Galerkin => {
                points([2; 3]).map(|corner| Sample { shift: gauss(corner), weights: [0.125; 3], channel: 0 }).collect()
            }
            Scheme::Staggered => (0..3)
                .map(|channel| Sample {
                    shift: body.region.shift(channel),
                    weights: axes(|a| f64::from(a == channel)),
                    channel,
                })
                .collect(),
        };
        let mut sampler = Self { samples, firsts: Vec::new(), reference: (0, [0.0; 3]) };
        let (grid, mut firsts, mut count, mut nearest) =
            (&body.region.grid, Vec::new(), 0, (f64::INFINITY, sampler.reference));
        sampler.visit(body, |sample, points| {
            if sample == 0 {
                firsts.push(count);
            }
            for (number, point) in (count..).zip(points) {
                // A point off the lattice's symmetry planes, so that rounding never decides between equals.
                let offset = difference(
                    grid.coordinates(*point),
                    axes(|a| 0.5 * grid.shape[a] as f64 + [0.011, 0.023, 0.047][a]),
                );
                if dot(offset, offset) < nearest.0 {
                    nearest = (dot(offset, offset), (number, *point));
                }
            }
            count += points.len();
        });
        firsts.push(count);
        (sampler.firsts, sampler.reference) = (firsts, nearest.1);
        sampler
    }

    fn visit(&self, body: &Body, mut visit: impl FnMut(usize, &[[f64; 3]])) {
        let mut batch = Batch::default();
        for start in starts(body.lattice) {
            for (number, sample) in self.samples.iter().enumerate() {
                batch.collect(body, sample, start);
                visit(number, &batch.points);
            }
        }
    }

    pub(super) fn count(&self) -> usize {
        self.firsts[self.firsts.len() - 1]
    }

    pub(super) fn reference_point(&self) -> [f64; 3] {
        self.reference.1
    }

    pub(super) fn points(&self, body: &Body) -> Result<Vec<[f64; 3]>> {
        let mut all = zeroed(self.count())?;
        all.clear();
        self.visit(body, |_, points| all.extend_from_slice(points));
        Ok(all)
    }

    /// Writes the tested incident field to `out`, and returns the field at the reference point. `None` means that
    /// there is no field at this time, and that `out` was left alone.
    pub(super) fn evaluate(
        &self,
        scenario: &Scenario,
        body: &Body,
        time: f64,
        supplied: Option<&[[f64; 3]]>,
        out: &mut [f64],
        workers: &Workers,
    ) -> Result<Option<[f64; 3]>> {
        let speed = scenario.wave_speed();
        let is_on = |excitation: &&dyn Excitation| {
            as_plane_wave(*excitation).is_none_or(|wave| matches!(wave.interval(&body.region.grid, speed, GaussianPlaneWave::FLOOR), [start, end] if start < time && time < end))
        };
        let sources: Vec<&dyn Excitation> =
            scenario.excitations.iter().map(|excitation| &**excitation).filter(is_on).collect();
        if sources.is_empty() && supplied.is_none() {
            return Ok(None);
        }
        let piece = |((start, mut out), mut first): ((usize, [&mut [f64]; 3]), usize)| -> Result<[f64; 3]> {
            let (mut batch, mut reference) = (Batch::default(), [0.0; 3]);
            out.iter_mut().for_each(|out| out.fill(0.0));
            for sample in &self.samples {
                batch.collect(body, sample, start);
                let Batch { sites, points, field } = &mut batch;
                let mut add = |field: &[[f64; 3]]| {
                    for channel in (0..3).filter(|channel| sample.weights[*channel] != 0.0) {
                        sites.iter().zip(field).for_each(|(site, field)| {
                            out[channel][usize::from(*site)] += sample.weights[channel] * field[channel]
                        });
                    }
                    if let Some(field) = field.get(self.reference.0.wrapping_sub(first)) {
                        reference = axes(|a| reference[a] + field[a]);
                    }
                };
                if let Some(supplied) = supplied {
                    add(&supplied[first..first + points.len()]);
                }
                for source in sources.iter().filter(|_| !points.is_empty()) {
                    field.clear();
                    field.resize(points.len(), [0.0; 3]);
                    source.field(time, speed, points, field)?;
                    if as_plane_wave(*source).is_none() {
                        for (point, field) in points.iter().zip(field.iter()) {
                            require!(field.iter().all(|value| value.is_finite()), Plugin: "an excitation gave the field {field:?} at {point:?} and t = {time:e} s; it must be finite");
                        }
                    }
                    add(field);
                }
                first += points.len();
            }
            Ok(reference)
        };
        let pieces = body.lattice.vector_pieces(out).zip(self.firsts.iter().copied());
        let references: Vec<[f64; 3]> = if sources.iter().all(|source| source.is_thread_safe()) {
            workers.map(pieces, piece).into_iter().collect::<Result<_>>()?
        } else {
            pieces.map(piece).collect::<Result<_>>()?
        };
        Ok(Some(axes(|a| references.iter().map(|field| field[a]).sum())))
    }
}
