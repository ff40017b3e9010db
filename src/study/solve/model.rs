//! A device solved on one grid: its poles, and its response to the sources at any frequency of the band.

use std::sync::Arc;

use num_complex::Complex64;

use super::Task;
use super::block::{Block, Contrast};
use super::dense::{bilinear, length};
use super::operator::Operator;
use super::poles::Window;
use super::problem::{At, Media, Problem};
use super::sector::{Sector, parities};
use super::symmetry::Mirror;
use crate::body::Network;
use crate::error::{Result, require};
use crate::excitation::{Source, harmonic::IncidentField};
use crate::grid::{Grid, difference, dot};
use crate::phasor::Phasor;
use crate::study::data::Distortion;

/// What every grid of a study solves for. Frequencies are in Hz.
pub(crate) struct Aims {
    pub media: Arc<Media>,
    pub band: [f64; 2],
    pub accuracy: f64,
    pub uses_symmetry: bool,
    /// Where poles are sought, and whether also in the sectors that no source drives.
    pub window: Option<Window>,
    pub wants_dark_modes: bool,
    pub sources: Vec<Source>,
    /// Where fields are wanted, each as far as can be from those before it.
    pub frequencies: Vec<f64>,
    /// So many of them are always checked. The rest are, until a long enough run needs no correction.
    pub required: usize,
    /// Whether fields are wanted between them too.
    pub is_dense: bool,
    /// Plane waves, in rad/m about `centre`, whose overlaps with a mode tell it from the others.
    pub probes: Vec<([f64; 3], Phasor)>,
    pub centre: [f64; 3],
}

/// A pole of one grid.
#[derive(Clone, Default)]
pub(crate) struct Root {
    /// In Hz, with a negative imaginary part.
    pub frequency: Complex64,
    /// The share of its loss that is absorption.
    pub absorbed: f64,
    pub parity: [i32; 3],
    /// Its overlaps with the probes, as a unit vector.
    pub signature: Vec<Complex64>,
    block: usize,
    index: usize,
}

/// The field of one source at one frequency.
pub(crate) struct Response {
    /// The scattered and the absorbed power, over the intensity of 1 V/m, in m².
    pub areas: [f64; 2],
    /// The source's field on the network's unknowns, unless it is a plane wave.
    pub drive: Arc<Vec<Complex64>>,
    solutions: Vec<Vec<Complex64>>,
}

pub(crate) struct Model {
    pub network: Network,
    operator: Operator,
    blocks: Vec<Block>,
    pub roots: Vec<Root>,
    pub mirrors: Vec<usize>,
    pub has_metal: bool,
    pub distortion: Distortion,
}

/// Where the expansions in frequency must hold.
fn samples(aims: &Aims, problem: &Problem, window: Option<Window>) -> Vec<At> {
    let size = window.map_or(0.0, |window| window.band[1] * problem.diameter());
    let around = window.into_iter().flat_map(|window| window.widened().outline(8 + size as usize)).map(At::fitted);
    let real = aims.frequencies.iter().take(100).map(|frequency| problem.at(*frequency));
    around.chain(real).collect()
}

impl Model {
    pub(crate) fn new(aims: &Aims, grid: Grid, task: &Task) -> Result<Self> {
        let device = aims.media.measured.on_grid(grid)?;
        let distortion = Distortion::new(&aims.media.measured, &device, aims.band[1]);
        let network = Network::new(&device, Some(aims.band))?;
        let problem = Problem::new(&network, Arc::clone(&aims.media), device.ground);
        let scale = problem.wavenumber_per_hertz();
        let window = aims.window.map(|window| Window { band: window.band.map(|end| end * scale), ..window });
        let samples = samples(aims, &problem, window);
        let wanted = (0..3).filter(|axis| aims.uses_symmetry || problem.ground == Some(*axis));
        let mirrors: Vec<Mirror> =
            task.workers.map(wanted, |axis| Mirror::new(&problem, axis)).into_iter().flatten().collect();
        require!(
            problem.ground.is_none_or(|ground| mirrors.iter().any(|mirror| mirror.axis == ground)),
            InvalidState: "the body and its image in the ground plane could not be told apart; move the body a little"
        );
        let mut sectors = task
            .workers
            .map(parities(&problem, &mirrors).into_iter(), |parity| Sector::new(&problem, &mirrors, parity));
        sectors.retain(|sector| sector.len() > 0);
        // Poles are finished with the Green function itself, but a spectrum's narrow lines are not.
        // The network, the problem and its sectors, and the transforms' scratch.
        let (edges, sites) = (problem.edges.len() as f64, problem.nodes.iter().product::<usize>() as f64);
        let fixed = 600.0 * edges + 300.0 * sites;
        task.hold(fixed)?;
        let operator = Operator::new(problem, &samples, if aims.sources.is_empty() { 1e-4 } else { 1e-6 })?;
        let contrast = Contrast::new(&operator, &samples, window);
        let mirrors = mirrors.into_iter().map(|mirror| mirror.axis).collect();
        let mut model = Self {
            network,
            operator,
            blocks: Vec::new(),
            roots: Vec::new(),
            mirrors,
            has_metal: contrast.has_metal,
            distortion,
        };
        if !aims.wants_dark_modes {
            model.keep_driven(aims, &mut sectors);
        }

        let ranks = &task.workers.ranks;
        let open = |(number, sector): (usize, Sector)| {
            if number % ranks.count() != ranks.rank() {
                return Ok(Block::closed(&model.operator, sector));
            }
            let mut block = Block::new(&model.operator, sector, &contrast, task)?;
            if let Some(window) = &window {
                block.find_poles(&model.operator, &contrast, window, 0.01 * aims.accuracy, task)?;
            }
            if aims.sources.is_empty() {
                block.close(task)?;
            }
            Ok(block)
        };
        model.blocks = task.workers.map(sectors.into_iter().enumerate(), open).into_iter().collect::<Result<_>>()?;
        model.drive(aims, task)?;
        let operator = &model.operator;
        let close = |(number, block): (usize, &mut Block)| {
            block.close(task)?;
            window.iter().for_each(|window| block.refresh_poles(operator, window));
            block.poles.retain(|pole| window.is_some_and(|window| window.distance(pole.wavenumber) < Window::MARGIN));
            roots(operator, aims, number, block, task)
        };
        let roots =
            task.workers.map(model.blocks.iter_mut().enumerate(), close).into_iter().collect::<Result<Vec<_>>>()?;
        model.pool(roots, task)?;
        model.operator.shrink();
        task.hold(-fixed)?;
        Ok(model)
    }

    /// Gives every rank the blocks and the roots of all.
    fn pool(&mut self, roots: Vec<Vec<Root>>, task: &Task) -> Result<()> {
        let (ranks, own) = (&task.workers.ranks, self.size().1);
        ranks.check()?;
        for (number, (block, mut roots)) in self.blocks.iter_mut().zip(roots).enumerate() {
            let from = number % ranks.count();
            block.broadcast(from, ranks);
            roots.resize(block.poles.len(), Root::default());
            for (index, Root { frequency, absorbed, mut signature, .. }) in roots.into_iter().enumerate() {
                let (frequency, absorbed) = (ranks.each(frequency)[from], ranks.each(absorbed)[from]);
                ranks.broadcast(from, &mut signature);
                self.roots.push(Root {
                    frequency,
                    absorbed,
                    parity: block.sector.parity,
                    signature,
                    block: number,
                    index,
                });
            }
        }
        task.hold(self.size().1 - own)
    }

    /// Each sector's part of a source's field, with its image's; and then [`Response::drive`].
    fn incident<'a>(
        &self,
        source: &Source,
        frequency: f64,
        sectors: impl Iterator<Item = &'a Sector>,
    ) -> (Vec<Vec<Complex64>>, Arc<Vec<Complex64>>) {
        let problem = &self.operator.problem;
        let (wavenumber, images) =
            (problem.at(frequency).wavenumber.re, if problem.ground.is_some() { 2.0 } else { 1.0 });
        if let Source::PlaneWave { direction, polarization } = *source {
            let factor = images * Complex64::cis(wavenumber / problem.voxel * dot(direction, problem.centre));
            let (wavevector, polarization) = (direction.map(|d| wavenumber * d), polarization.map(|p| factor * p));
            return (
                sectors.map(|sector| sector.plane_wave(problem, wavevector, polarization)).collect(),
                Arc::default(),
            );
        }
        let field = crate::fields::drive(&self.network, &self.incident_field(source, frequency));
        let part = |sector: &Sector| sector.restrict(&field).into_iter().map(|value| images * value).collect();
        (sectors.map(part).collect(), Arc::new(field))
    }

    pub(crate) fn incident_field(&self, source: &Source, frequency: f64) -> IncidentField {
        let (problem, device) = (&self.operator.problem, &self.operator.problem.media.measured);
        IncidentField::new(
            source,
            problem.at(frequency).wavenumber.re / problem.voxel,
            device.background,
            device.ground,
        )
    }

    /// Drops the sectors that no source has a part in.
    fn keep_driven(&self, aims: &Aims, sectors: &mut Vec<Sector>) {
        let mut is_driven = vec![false; sectors.len()];
        for (source, frequency) in
            aims.sources.iter().flat_map(|source| aims.frequencies.iter().take(2).map(move |f| (source, *f)))
        {
            let sizes: Vec<f64> =
                self.incident(source, frequency, sectors.iter()).0.iter().map(|part| length(part)).collect();
            let floor = 1e-10 * sizes.iter().sum::<f64>();
            is_driven.iter_mut().zip(sizes).for_each(|(is_driven, size)| *is_driven |= size > floor);
        }
        let mut is_driven = is_driven.into_iter();
        sectors.retain(|_| is_driven.next() == Some(true));
    }

    /// Grows the bases until they serve every source at every frequency.
    fn drive(&mut self, aims: &Aims, task: &Task) -> Result<()> {
        let scale = self.operator.problem.wavenumber_per_hertz();
        // A field changes fastest on a line, so the wanted frequency nearest each one is checked too.
        let nearest = |line: f64| match aims.is_dense {
            true => Some(line.clamp(aims.band[0], aims.band[1])),
            false => aims.frequencies.iter().copied().min_by(|a, b| (a - line).abs().total_cmp(&(b - line).abs())),
        };
        let mut lines: Vec<f64> = self
            .blocks
            .iter()
            .flat_map(|block| &block.poles)
            .filter_map(|pole| nearest(pole.wavenumber.re / scale))
            .collect();
        let ranks = &task.workers.ranks;
        ranks.check()?;
        let of_rank = |from: usize| {
            let mut lines = lines.clone();
            ranks.broadcast(from, &mut lines);
            lines
        };
        lines = (0..ranks.count()).flat_map(of_rank).collect();
        lines.sort_by(f64::total_cmp);
        lines.dedup_by(|a, b| (*a / *b - 1.0).abs() < 1e-7);
        let (required, rest) = aims.frequencies.split_at(aims.required.min(aims.frequencies.len()));
        lines.retain(|line| !required.contains(line));
        let goal = (0.1 * aims.accuracy.min(0.02)).powi(2);
        for source in &aims.sources {
            let (mut failed, mut passed) = (0, 0);
            for (number, frequency) in required.iter().chain(&lines).chain(rest).enumerate() {
                if number >= required.len() + lines.len() && passed >= failed.max(6) {
                    break;
                }
                let parts = self.incident(source, *frequency, self.blocks.iter().map(|block| &block.sector)).0;
                let floor = 1e-10 * parts.iter().map(|part| length(part)).sum::<f64>();
                let (operator, at) = (&self.operator, self.operator.problem.at(*frequency));
                let driven =
                    self.blocks.iter_mut().zip(&parts).filter(|(block, part)| block.is_open() && length(part) > floor);
                let mut driven: Vec<_> = driven.collect();
                ranks.check()?;
                let strength = ranks.total(task.workers.sum(driven.iter(), |(block, part)| block.strength(part, task)));
                let grown = task
                    .workers
                    .map(driven.iter_mut(), |(block, part)| block.drive(operator, at, part, [goal, strength], task));
                let has_grown = grown.into_iter().collect::<Result<Vec<_>>>()?.contains(&true);
                ranks.check()?;
                (failed, passed) = if ranks.any(has_grown) {
                    (failed + 1, 0)
                } else {
                    (failed, passed + usize::from(number >= required.len() + lines.len()))
                };
            }
        }
        Ok(())
    }

    /// The device with the laws that its roots have.
    pub(crate) fn fitted(&self) -> &crate::Scenario {
        &self.operator.problem.media.fitted
    }

    pub(crate) fn has_converged(&self) -> bool {
        self.blocks.iter().all(|block| block.has_converged)
    }

    pub(crate) fn voxel(&self) -> f64 {
        self.operator.problem.voxel
    }

    /// The vectors of all bases, and their memory.
    pub(crate) fn size(&self) -> (usize, f64) {
        self.blocks.iter().fold((0, 0.0), |sum, block| (sum.0 + block.subspace.len(), sum.1 + block.subspace.bytes()))
    }

    /// A root's polarisation on the network's unknowns, with its `pᵀ (k ∂Z/∂k) p`.
    pub(crate) fn mode(&self, root: &Root) -> (Vec<Complex64>, Complex64) {
        let (block, mut field) = (&self.blocks[root.block], vec![Complex64::ZERO; self.network.unknowns.len()]);
        let pole = &block.poles[root.index];
        block.sector.extend(&block.subspace.expand(&pole.vector), &mut field);
        (field, pole.wavenumber * if self.operator.problem.ground.is_some() { 0.5 } else { 1.0 })
    }

    /// The shift, in Hz, with which [`Self::respond`] has a root's line at a frequency.
    pub(crate) fn shift_to(&self, root: &Root, frequency: Complex64) -> Complex64 {
        let (block, scale) = (&self.blocks[root.block], self.operator.problem.wavenumber_per_hertz());
        let (matrix, slope) = (
            block.subspace.matrix(&self.operator.weights(At::fitted(frequency * scale))),
            &block.poles[root.index].slope,
        );
        let shift = bilinear(slope, &matrix.factor().solve(slope.clone())).inv() / scale;
        if shift.is_finite() { shift } else { Complex64::ZERO }
    }

    /// The response for each list of shifts, which moves the roots by about so many Hz: `Z − δ (Z′c)(Z′c)ᵀ`.
    pub(crate) fn respond(&self, source: &Source, frequency: f64, shifts: &[Vec<Complex64>]) -> Result<Vec<Response>> {
        let problem = &self.operator.problem;
        let (at, (parts, drive)) =
            (problem.at(frequency), self.incident(source, frequency, self.blocks.iter().map(|block| &block.sector)));
        let (weights, floor) = (self.operator.weights(at), 1e-10 * parts.iter().map(|part| length(part)).sum::<f64>());
        let area = -at.wavenumber.re * problem.voxel.powi(2) * if problem.ground.is_some() { 0.5 } else { 1.0 };
        let mut responses: Vec<_> = shifts
            .iter()
            .map(|_| Response {
                areas: [0.0; 2],
                drive: Arc::clone(&drive),
                solutions: vec![Vec::new(); self.blocks.len()],
            })
            .collect();
        for (number, (block, part)) in
            self.blocks.iter().zip(parts).enumerate().filter(|(_, (_, part))| length(part) > floor)
        {
            let (matrix, projection) = (block.subspace.matrix(&weights), block.subspace.project(&part));
            let lines: Vec<_> = self.roots.iter().enumerate().filter(|(_, root)| root.block == number).collect();
            let slopes: Vec<_> = lines.iter().map(|(_, root)| &block.poles[root.index].slope[..]).collect();
            let of = |shifts: &Vec<Complex64>| -> Vec<_> {
                lines.iter().map(|(line, _)| -shifts[*line] * problem.wavenumber_per_hertz()).collect()
            };
            let solutions = matrix.solve_with_outers(projection, &slopes, shifts.iter().map(of).collect());
            for (solution, response) in solutions.into_iter().zip(&mut responses) {
                for (term, (weight, energy)) in weights.iter().zip(block.subspace.energies(&solution)).enumerate() {
                    response.areas[usize::from(term >= self.operator.field_terms())] += area * weight.im * energy;
                }
                response.solutions[number] = solution;
            }
        }
        Ok(responses)
    }

    /// A response's polarisation on the network's unknowns.
    pub(crate) fn polarisation(&self, response: &Response) -> Vec<Complex64> {
        let mut field = vec![Complex64::ZERO; self.network.unknowns.len()];
        for (block, solution) in
            self.blocks.iter().zip(&response.solutions).filter(|(_, solution)| !solution.is_empty())
        {
            block.sector.extend(&block.subspace.expand(solution), &mut field);
        }
        field
    }
}

fn roots(operator: &Operator, aims: &Aims, number: usize, block: &Block, task: &Task) -> Result<Vec<Root>> {
    let problem = &operator.problem;
    let probe = |(wavevector, polarization): &([f64; 3], Phasor)| {
        let phase = Complex64::cis(dot(*wavevector, difference(problem.centre, aims.centre)));
        block.sector.plane_wave(problem, wavevector.map(|q| q * problem.voxel), polarization.map(|p| phase * p))
    };
    let batches = aims.probes.chunks(12).filter(|_| !block.poles.is_empty());
    let probes: Vec<_> = batches.flat_map(|probes| block.subspace.project_all(probes.iter().map(probe))).collect();
    let root = |(index, pole): (usize, &super::poles::Pole)| {
        let (wavenumber, absorbed) = block.finish_pole(operator, pole, task)?;
        let mut signature: Vec<_> = probes.iter().map(|probe| bilinear(probe, &pole.vector)).collect();
        let size = length(&signature);
        signature.iter_mut().for_each(|value| *value /= size);
        // Rounding can leave the sign of a vanishing width to chance.
        let frequency =
            Complex64::new(wavenumber.re, wavenumber.im.min(-1e-15 * wavenumber.re)) / problem.wavenumber_per_hertz();
        Ok(Root { frequency, absorbed, parity: block.sector.parity, signature, block: number, index })
    };
    block.poles.iter().enumerate().map(root).collect()
}
