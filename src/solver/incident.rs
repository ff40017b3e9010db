//! Samples the incident field at the unknowns.

use super::pulse::Witness;
use crate::body::{Body, Sample};
use crate::error::{Result, require};
use crate::excitation::{Excitation, GaussianPlaneWave, Rows};
use crate::grid::{Lattice, axes, difference, dot};
use crate::machine::{Ranks, Workers, zeroed};
use crate::scenario::Scenario;

/// The field points run through the lattice's pieces, within each through the samples, and then through the sites.
/// A rank has those of its own layers.
pub(super) struct Sampler {
    samples: Vec<Sample>,
    /// The number of each piece's first point, and then the count of all.
    firsts: Vec<usize>,
    /// The number and place of the point nearest the body's centre. No number is that of another rank's point.
    reference: (usize, [f64; 3]),
    pub witness: Witness,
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
        self.sites.clear();
        self.points.clear();
        for (offset, site, count) in rows(*lattice, start) {
            let first = region.grid.position(site, sample.shift);
            let softness = &medium.softness[sample.channel * lattice.len + start + offset..][..count];
            for x in (0..count).filter(|x| softness[*x] > 0.0) {
                self.sites.push((offset + x) as u16);
                self.points.push([first[0] + x as f64 * region.grid.voxel[0], first[1], first[2]]);
            }
        }
    }
}

/// The rows of the piece at `start`: each one's offset in the piece, first site and length.
fn rows(lattice: Lattice, start: usize) -> impl Iterator<Item = (usize, [usize; 3], usize)> {
    let len = Lattice::CHUNK.min(lattice.span().end - start);
    let row = move |offset: usize| {
        let site = (offset < len).then(|| lattice.site(start + offset))?;
        let in_layer = lattice.stride[2] - site[1] * lattice.stride[1];
        Some((offset, site, (lattice.stride[1].min(in_layer) - site[0]).min(len - offset)))
    };
    std::iter::successors(row(0), move |(offset, _, count)| row(offset + count))
}

fn starts(lattice: Lattice) -> impl Iterator<Item = usize> {
    lattice.span().step_by(Lattice::CHUNK)
}

impl Sampler {
    pub(super) fn new(body: &Body, ranks: &Ranks) -> Result<Self> {
        let samples = body.region.layout.samples();
        let mut sampler = Self { samples, firsts: Vec::new(), reference: (0, [0.0; 3]), witness: Witness::default() };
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
        ranks.check()?;
        let (distance, (number, [x, y, z])) = nearest;
        let all = ranks.each([distance, x, y, z]).into_iter().enumerate();
        let (rank, [_, point @ ..]) = all.min_by(|a, b| a.1[0].total_cmp(&b.1[0])).expect("a rank");
        (sampler.firsts, sampler.reference) = (firsts, (if rank == ranks.rank() { number } else { usize::MAX }, point));
        Ok(sampler)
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

    /// Writes the tested incident field to the unknowns of `out`, and returns this rank's term of the field at the
    /// reference point. `None` means that there is no field at this time, and that `out` was left alone.
    pub(super) fn evaluate(
        &mut self,
        scenario: &Scenario,
        body: &Body,
        time: f64,
        supplied: Option<&[[f64; 3]]>,
        out: &mut [f64],
        workers: &Workers,
    ) -> Result<Option<[f64; 3]>> {
        let reference = self.sample(scenario, body, time, supplied, out, workers)?;
        // A lone plane wave has no nodes.
        let is_plain = supplied.is_none() && matches!(&scenario.excitations[..], [lone] if lone.plane_wave().is_some());
        let tested = (reference.is_some() && !is_plain).then_some(&*out);
        self.witness.record((time / scenario.time_step()).round() as usize, tested, body, &workers.ranks)?;
        Ok(reference)
    }

    fn sample(
        &self,
        scenario: &Scenario,
        body: &Body,
        time: f64,
        supplied: Option<&[[f64; 3]]>,
        out: &mut [f64],
        workers: &Workers,
    ) -> Result<Option<[f64; 3]>> {
        let (speed, grid) = (scenario.wave_speed(), &body.region.grid);
        let (mut waves, mut sources, mut reference) = (Vec::new(), Vec::new(), [0.0; 3]);
        for excitation in &scenario.excitations {
            let Some(wave) = excitation.plane_wave() else {
                sources.push(&**excitation);
                continue;
            };
            let [start, end] = wave.interval(grid, speed, GaussianPlaneWave::FLOOR);
            if start < time && time < end {
                waves.push(Rows::new(wave, time, speed, grid.voxel[0], body.lattice.stride[1].min(Lattice::CHUNK)));
                let mut field = [[0.0; 3]];
                wave.field(time, speed, &[self.reference.1], &mut field)?;
                reference = axes(|a| reference[a] + if workers.ranks.rank() == 0 { field[0][a] } else { 0.0 });
            }
        }
        let by_points = !sources.is_empty() || supplied.is_some();
        if waves.is_empty() && !by_points {
            return Ok(None);
        }
        let others = Others { sources, time, speed, supplied };
        let piece = |((start, mut out), first): ((usize, [&mut [f64]; 3]), usize)| -> Result<[f64; 3]> {
            out.iter_mut().for_each(|out| out.fill(0.0));
            waves.iter().for_each(|wave| self.add_wave(wave, body, start, &mut out));
            if by_points { self.add_others(&others, body, start, first, &mut out) } else { Ok([0.0; 3]) }
        };
        let pieces = body.lattice.vector_pieces(out).zip(self.firsts.iter().copied());
        let references: Vec<[f64; 3]> = if others.sources.iter().all(|source| source.is_thread_safe()) {
            workers.map(pieces, piece).into_iter().collect::<Result<_>>()?
        } else {
            pieces.map(piece).collect::<Result<_>>()?
        };
        Ok(Some(axes(|a| references.iter().fold(reference[a], |sum, field| sum + field[a]))))
    }

    /// Adds a plane wave to all sites of a piece, with or without an unknown.
    fn add_wave(&self, wave: &Rows, body: &Body, start: usize, out: &mut [&mut [f64]; 3]) {
        let mut sums = [0.0; Lattice::CHUNK + 8];
        for samples in self.samples.chunk_by(|a, b| a.weights == b.weights) {
            let weights = axes(|a| samples[0].weights[a] * wave.polarization()[a]);
            if weights == [0.0; 3] {
                continue;
            }
            for (offset, site, count) in rows(body.lattice, start) {
                let firsts = samples.iter().map(|sample| body.region.grid.position(site, sample.shift));
                wave.sum(firsts, &mut sums[offset..][..count.next_multiple_of(8)]);
            }
            for (out, weight) in out.iter_mut().zip(weights).filter(|(_, weight)| *weight != 0.0) {
                out.iter_mut().zip(&sums).for_each(|(out, sum)| *out += weight * sum);
            }
        }
    }

    /// Adds to the piece whose points begin at `first`, and returns the field at the reference point if that is here.
    fn add_others(
        &self,
        others: &Others,
        body: &Body,
        start: usize,
        mut first: usize,
        out: &mut [&mut [f64]; 3],
    ) -> Result<[f64; 3]> {
        let (mut batch, mut reference, time) = (Batch::default(), [0.0; 3], others.time);
        for sample in &self.samples {
            batch.collect(body, sample, start);
            let Batch { sites, points, field } = &mut batch;
            let mut add = |field: &[[f64; 3]]| {
                for channel in (0..3).filter(|channel| sample.weights[*channel] != 0.0) {
                    for (site, field) in sites.iter().zip(field) {
                        out[channel][usize::from(*site)] += sample.weights[channel] * field[channel];
                    }
                }
                if let Some(field) = field.get(self.reference.0.wrapping_sub(first)) {
                    reference = axes(|a| reference[a] + field[a]);
                }
            };
            if let Some(supplied) = others.supplied {
                add(&supplied[first..first + points.len()]);
            }
            for source in others.sources.iter().filter(|_| !points.is_empty()) {
                field.clear();
                field.resize(points.len(), [0.0; 3]);
                source.field(time, others.speed, points, field)?;
                for (point, field) in points.iter().zip(field.iter()) {
                    require!(
                        field.iter().all(|value| value.is_finite()),
                        Plugin: "an excitation gave the field {field:?} at {point:?} and t = {time:e} s; it must be \
                            finite"
                    );
                }
                add(field);
            }
            first += points.len();
        }
        Ok(reference)
    }
}

/// The incident fields of one step that are known only point by point.
struct Others<'a> {
    sources: Vec<&'a dyn Excitation>,
    time: f64,
    speed: f64,
    supplied: Option<&'a [[f64; 3]]>,
}
