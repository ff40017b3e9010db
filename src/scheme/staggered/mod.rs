//! The staggered scheme: currents on edges, and their charges `DJ` on nodes.
//!
//! `e_n + Σ A_k ∗ J_{n−k} + C_L ∗ u_n / r² + Dᵀ [Σ G_k ∗ DJ_{n−k} + C_Q ∗ Dp_n + η Dp_n] = Eⁱ`,
//! with `u_n = 2 (J_n − 2 J_{n−1} + J_{n−2}) − u_{n−1}`.

mod elements;
mod preconditioner;
mod sparse;
mod woodbury;

pub(super) use elements::Potentials;
pub(crate) use elements::{LATTICE_GREEN, MADELUNG, quadratic_spline};

use super::{Local, Operator, add_local, side_in_steps};
use crate::body::{Body, FLUSH};
use crate::convolution::{Coupling, Kernel, SpatialConvolution, Support};
use crate::error::{Result, require};
use crate::grid::Lattice;
use crate::machine::lanes::vectorised;
use crate::machine::{Buffer, Workers};
use crate::scenario::Scenario;
use elements::Inductance;
use preconditioner::Preconditioner;

pub(super) fn support(scenario: &Scenario, Lattice { shape, share, .. }: Lattice, diameter: f64) -> Result<Support> {
    let grid = &scenario.grid;
    require!(
        grid.longest_side() <= grid.shortest_side() * (1.0 + 1e-9),
        "the staggered scheme needs cubic voxels, but voxel_size is {:?}; make the sides equal, or use the galerkin \
         scheme",
        grid.voxel
    );
    let side = side_in_steps(scenario, 0, 1e-9);
    require!(
        side <= 1.0,
        "the staggered scheme needs a time step of at least one voxel's crossing time, {:e} s, but it is {:e} s; \
         lengthen it, or use the galerkin scheme",
        grid.voxel[0] / scenario.wave_speed(),
        scenario.time_step()
    );
    require!(
        scenario.integrator.is_none(),
        "the staggered scheme has its own kernels and takes no integrator; remove the integrator, or use the galerkin \
         scheme"
    );
    let waves = scenario.excitations.iter().filter_map(|excitation| excitation.plane_wave());
    for (wave, (axis, _)) in waves.filter_map(|wave| Some((wave, scenario.ground?))) {
        require!(
            wave.direction[axis] <= 1e-12,
            "the plane wave along {:?} comes from beneath the ground plane; point it at the plane or along it",
            wave.direction
        );
    }
    Ok(Support {
        coupling: Coupling::Potentials,
        shape,
        voxel: [side; 3],
        spread: 0.0,
        lead: 1,
        lag: 3,
        diameter,
        share,
    })
}

/// `C_L` acts at once, within the distance `cΔt`.
fn inductance_support(support: Support) -> Support {
    Support { lead: 0, lag: 1, ..support }
}

pub(super) fn bytes(support: &Support, threads: usize) -> f64 {
    let lattice = support.lattice();
    64.0 * lattice.len as f64 * lattice.held()
        + Preconditioner::bytes(lattice)
        + SpatialConvolution::bytes(&inductance_support(*support), threads)
}

/// The bytes that this scheme alone sends in a step, for `Z₀` and for the preconditioner, given those of a layer of one
/// channel and of a vector.
pub(super) fn traffic(support: &Support, layer: f64, vector: f64) -> [f64; 3] {
    let ([u, v, w], count) = (support.shape.map(|n| n as f64), support.share.count as f64);
    let surface = 8.0 * (u * v + v * w + w * u) * (count - 1.0) / count;
    [3.0 * layer + SpatialConvolution::traffic(&inductance_support(*support)), 2.0 * layer, vector + surface]
}

pub(super) struct Staggered {
    lattice: Lattice,
    local: Local,
    instant: SpatialConvolution,
    inductance: SpatialConvolution,
    preconditioner: Preconditioner,
    charge: Buffer,
    potential: Buffer,
    /// Room for the sums on edges, if any has several unknowns.
    sums: Buffer,
    /// `u − 2J` of the coming step, which the past decides.
    carry: Buffer,
}

impl Staggered {
    pub(super) fn new(kernel: &Kernel, support: Support, body: &Body, local: Local, workers: &Workers) -> Result<Self> {
        let (lattice, near) = (body.lattice, inductance_support(support));
        Ok(Self {
            lattice,
            local,
            instant: SpatialConvolution::new(kernel, workers)?,
            inductance: SpatialConvolution::new(&Kernel::tabulate_instant(near, &Inductance(near), workers)?, workers)?,
            preconditioner: Preconditioner::new(body, local, 1.0 / support.voxel[0])?,
            charge: lattice.field(1)?,
            potential: lattice.field(1)?,
            sums: body.splits.room()?,
            carry: lattice.field(3)?,
        })
    }
}

impl Operator for Staggered {
    fn apply(&mut self, body: &Body, unknowns: &mut [f64], out: &mut [f64], workers: &Workers) -> f64 {
        let Self { lattice, local, instant, charge, potential, sums, .. } = self;
        workers.ranks.surround(*lattice, 1, unknowns);
        let x = body.splits.summed(unknowns, sums);
        workers.each(lattice.pieces(charge), |(start, out)| divergence(lattice, x, start, out));
        // The last layer's edges end on the next rank's first nodes, whose potential needs the charges beyond them.
        workers.ranks.surround(*lattice, 2, charge);
        let channels = lattice.channels::<3>(x);
        instant.prepare(x, workers);
        workers.each(lattice.widened([0, 1]).pieces(potential), |(start, out)| {
            instant.read_potential(charge, start, out);
            add_surface(&body.surface[start..], &charge[start..], out);
        });
        let softness = lattice.channels::<3>(&body.medium.softness);
        let mut product = workers.sum(lattice.vector_pieces(out), |(site, out)| {
            let products = out.into_iter().enumerate().map(|(channel, out)| {
                instant.read_scalar(channel, channels[channel], site, out);
                add_drop(&potential[site..], lattice.stride[channel], out);
                add_local(*local, &softness[channel][site..], &channels[channel][site..], out)
            });
            products.sum()
        });
        // The unknowns of an edge feel one field, but each has a local term of its own.
        for (edge, slots) in body.splits.groups() {
            let mass = |slot: usize| local.scale * body.medium.softness[slot];
            let field = out[edge] - mass(edge) * x[edge];
            product -= mass(edge) * x[edge] * x[edge];
            for slot in slots {
                out[slot] = field + mass(slot) * unknowns[slot];
                product += mass(slot) * unknowns[slot] * unknowns[slot];
            }
        }
        product + body.splits.add_terms(0.5, unknowns, out)
    }

    fn precondition(&mut self, body: &Body, residual: &mut [f64], out: &mut [f64], workers: &Workers) -> f64 {
        workers.ranks.surround(self.lattice, 1, residual);
        self.preconditioner.apply(body, residual, &mut self.sums, out, workers)
    }

    fn refresh(&mut self, body: &Body) {
        self.preconditioner.refresh(body);
    }

    fn complete_history(&mut self, body: &Body, [unknowns, latest]: [&[f64]; 2], field: &mut [f64], workers: &Workers) {
        let Self { lattice, inductance, potential, carry, .. } = self;
        workers.each(lattice.widened([0, 1]).pieces(potential), |(start, out)| {
            divergence(lattice, latest, start, out);
            out.iter_mut().zip(&body.surface[start..]).for_each(|(charge, surface)| *charge *= 0.5 * surface);
        });
        workers.ranks.surround(*lattice, 1, carry);
        inductance.prepare(carry, workers);
        let carry = lattice.channels::<3>(carry);
        workers.each(lattice.pieces(&mut field[..3 * lattice.len]), |(start, out)| {
            let (channel, site) = (start / lattice.len, start % lattice.len);
            let induced = &mut [0.0; Lattice::CHUNK][..out.len()];
            inductance.read_scalar(channel, carry[channel], site, induced);
            add_drop(&potential[site..], lattice.stride[channel], induced);
            // Only where there are unknowns, since nothing ever clears the rest.
            for ((out, induced), softness) in out.iter_mut().zip(induced).zip(&body.medium.softness[start..]) {
                *out = if *softness > 0.0 { *out + *induced } else { 0.0 };
            }
        });
        body.splits.spread(field);
        body.splits.add_terms(0.5, unknowns, field);
    }

    fn advance(&mut self, latest: &[f64], previous: &[f64], workers: &Workers) {
        workers.each(self.lattice.pieces(&mut self.carry), |(start, carry)| {
            for ((carry, latest), previous) in carry.iter_mut().zip(&latest[start..]).zip(&previous[start..]) {
                let value = 2.0 * previous - 6.0 * latest - *carry;
                *carry = if value.abs() < FLUSH { 0.0 } else { value };
            }
        });
    }

    fn state(&self) -> &[f64] {
        &self.carry
    }

    fn state_mut(&mut self) -> &mut [f64] {
        &mut self.carry
    }
}

vectorised! {
    /// `D x`: what leaves a node less what arrives.
    fn divergence<V>(lattice: &Lattice, field: &[f64], start: usize, out: &mut [f64]) {
        let [x, y, z] = lattice.channels(field);
        for i in (0..out.len()).step_by(8) {
            let site = start + i;
            let leaving = V::at(x, site) + V::at(y, site) + V::at(z, site);
            let [_, row, plane] = lattice.stride;
            (leaving - V::at(x, site - 1) - V::at(y, site - row) - V::at(z, site - plane)).put(out, i);
        }
    }
}

vectorised! {
    /// Adds one step's half of `η Dp`.
    fn add_surface<V>(surface: &[f64], charge: &[f64], out: &mut [f64]) {
        for i in (0..out.len()).step_by(8) {
            (V::at(surface, i) * V::splat(0.5)).mul_add(V::at(charge, i), V::at(out, i)).put(out, i);
        }
    }
}

vectorised! {
    /// Adds `Dᵀ potential`: its drop along each edge.
    fn add_drop<V>(potential: &[f64], stride: usize, out: &mut [f64]) {
        for i in (0..out.len()).step_by(8) {
            (V::at(out, i) + (V::at(potential, i) - V::at(potential, i + stride))).put(out, i);
        }
    }
}
