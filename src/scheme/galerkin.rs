//! The paper's scheme: three constant basis functions per voxel, with the kernel `−S_k`.

use super::{Local, Operator, add_local, side_in_steps};
use crate::body::Body;
use crate::convolution::{Coupling, Elements, Kernel, SpatialConvolution, Support};
use crate::error::{Result, require};
use crate::grid::{Lattice, axes};
use crate::integrator::{Element, Exact, Integrator, check_silent};
use crate::machine::Workers;
use crate::machine::lanes::vectorised;
use crate::scenario::Scenario;

pub(super) fn support(scenario: &Scenario, Lattice { shape, share, .. }: Lattice, diameter: f64) -> Result<Support> {
    require!(scenario.ground.is_none(), "the galerkin scheme takes no ground plane; use the staggered scheme");
    let diagonal = scenario.materials.iter().position(|material| material.laws.len() > 1);
    require!(
        diagonal.is_none(),
        "{} is diagonal, but the galerkin scheme takes isotropic materials only; use the staggered scheme",
        scenario.material_name(1 + diagonal.unwrap_or(0) as i32)
    );
    let voxel = axes(|axis| side_in_steps(scenario, axis, 1e-14));
    Ok(Support { coupling: Coupling::Tensor, shape, voxel, spread: 1.0, lead: 0, lag: 2, diameter, share })
}

/// The scenario's integrator, with everything that it returns checked.
pub(super) struct Integrated<'a> {
    integrator: &'a dyn Integrator,
    support: Support,
}

impl<'a> Integrated<'a> {
    pub(super) fn new(scenario: &'a Scenario, support: Support) -> Self {
        Self { integrator: scenario.integrator.as_deref().unwrap_or(&Exact), support }
    }
}

impl Elements for Integrated<'_> {
    fn fill(&self, offsets: &[[usize; 3]], rows: &mut [f64]) -> Result<()> {
        let mut elements = vec![Element::default(); offsets.len()];
        self.integrator.elements(self.support.voxel, offsets, &mut elements)?;
        for ((offset, element), row) in offsets.iter().zip(&elements).zip(rows.chunks_mut(rows.len() / offsets.len())) {
            let causal = self.support.delays(*offset);
            for (index, tensor) in element.values.iter().enumerate() {
                let delay = element.first_delay.saturating_add(index);
                require!(
                    tensor.iter().all(|value| value.is_finite()),
                    Plugin: "the integrator gave {tensor:?} at offset {offset:?} and delay {delay}; elements must be \
                        finite"
                );
                if causal.contains(&delay) {
                    // What parity makes zero is set to zero, whatever the integrator's rounding.
                    let odd = |a: usize, b: usize| f64::from(offset[a] > 0 && offset[b] > 0);
                    let signs = [1.0, 1.0, 1.0, odd(0, 1), odd(0, 2), odd(1, 2)];
                    row[6 * (delay - causal.start)..]
                        .iter_mut()
                        .zip(tensor.iter().zip(signs))
                        .for_each(|(out, (value, sign))| *out = -sign * value);
                } else {
                    check_silent(*offset, delay, tensor)?;
                }
            }
        }
        Ok(())
    }

    fn is_thread_safe(&self) -> bool {
        self.integrator.is_thread_safe()
    }
}

pub(super) struct Galerkin {
    instant: SpatialConvolution,
    local: Local,
    /// The kernel's part of the diagonal, per channel.
    diagonal: [f64; 3],
}

impl Galerkin {
    pub(super) fn new(kernel: &Kernel, local: Local, workers: &Workers) -> Result<Self> {
        Ok(Self {
            instant: SpatialConvolution::new(kernel, workers)?,
            local,
            diagonal: axes(|a| kernel.self_term()[a]),
        })
    }
}

/// Writes a tensor convolution of `x` plus a local term, and returns its product with `x`.
pub(crate) fn apply_tensor(
    instant: &mut SpatialConvolution,
    local: Local,
    body: &Body,
    x: &[f64],
    out: &mut [f64],
    workers: &Workers,
) -> f64 {
    let (channels, softness) = (body.lattice.channels::<3>(x), &body.medium.softness);
    instant.prepare(x, workers);
    workers.sum(body.lattice.vector_pieces(out), |(start, mut out)| {
        instant.read_vector(x, start, &mut out);
        // A voxel's three channels have one material, so one channel of it is read.
        out.into_iter().zip(channels).map(|(out, x)| add_local(local, &softness[start..], &x[start..], out)).sum()
    })
}

impl Operator for Galerkin {
    fn apply(&mut self, body: &Body, x: &mut [f64], out: &mut [f64], workers: &Workers) -> f64 {
        workers.ranks.surround(body.lattice, 1, x);
        apply_tensor(&mut self.instant, self.local, body, x, out, workers)
    }

    fn precondition(&mut self, body: &Body, residual: &mut [f64], out: &mut [f64], workers: &Workers) -> f64 {
        let Local { offset, scale } = self.local;
        let (residual, base) =
            (body.lattice.channels::<3>(residual), self.diagonal.map(|diagonal| diagonal + scale * offset));
        workers.sum(body.lattice.vector_pieces(out), |(start, out)| {
            (0..3).map(|c| divide(base[c], scale, &body.medium.softness[start..], &residual[c][start..], out[c])).sum()
        })
    }
}

vectorised! {
    /// Jacobi's preconditioner, `out = residual / (base + scale · softness)`; returns its product with the residual.
    fn divide<V>(base: f64, scale: f64, softness: &[f64], residual: &[f64], out: &mut [f64]) -> f64 {
        let mut product = V::zero();
        for i in (0..out.len()).step_by(8) {
            let residual = V::at(residual, i);
            let value = residual / V::at(softness, i).mul_add(V::splat(scale), V::splat(base));
            value.put(out, i);
            product = value.mul_add(residual, product);
        }
        product.sum()
    }
}
