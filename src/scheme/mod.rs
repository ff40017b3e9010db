//! The two discretisations: their kernels, and the operator that each step inverts.
//!
//! With `x = J/ε` in V/m and `p_n = (x_n + x_{n−1})/2`, both have the form
//! `(offset + 1/a)(p_n + Σ f_k x_{n−k}) − known/a + (field of all x so far) = Eⁱ`.

mod galerkin;
mod staggered;

pub(crate) use galerkin::apply_tensor;
pub(crate) use staggered::{LATTICE_GREEN, MADELUNG, quadratic_spline};

use crate::body::{Body, Layout, Region};
use crate::convolution::{Kernel, SpatialConvolution, Support};
use crate::error::{Result, require};
use crate::machine::Workers;
use crate::machine::lanes::vectorised;
use crate::scenario::{Scenario, Scheme};

/// What the march needs of a scheme. Vectors have the body's channels on its lattice, and are zero wherever there
/// is no unknown. Products are those of this rank's layers, and an operator fetches what it needs of the others.
pub(crate) trait Operator: Send + Sync {
    /// Writes `Z₀ x`, and returns its product with `x`.
    fn apply(&mut self, body: &Body, x: &mut [f64], out: &mut [f64], workers: &Workers) -> f64;

    /// Writes an approximation of `Z₀⁻¹ residual`, and returns its product with the residual.
    fn precondition(&mut self, body: &Body, residual: &mut [f64], out: &mut [f64], workers: &Workers) -> f64;

    /// Follows a change of permittivity. The outcome may depend on the present permittivity only.
    fn refresh(&mut self, _body: &Body) {}

    /// Turns the history sum into the field of the past. `latest` is the last `x`, and then its sums on edges.
    fn complete_history(&mut self, _body: &Body, _latest: [&[f64]; 2], _sum: &mut [f64], _workers: &Workers) {}

    /// Takes a finished step, summed on edges.
    fn advance(&mut self, _latest: &[f64], _previous: &[f64], _workers: &Workers) {}

    /// What [`Self::advance`] has accumulated: a vector, or nothing.
    fn state(&self) -> &[f64] {
        &[]
    }

    fn state_mut(&mut self) -> &mut [f64] {
        &mut []
    }
}

/// The local term of `Z₀`: `(offset + 1/a) · scale`.
#[derive(Clone, Copy)]
pub(crate) struct Local {
    pub offset: f64,
    pub scale: f64,
}

impl Local {
    pub(crate) fn new(scenario: &Scenario, taps: &[f64]) -> Self {
        Self { offset: f64::from(scenario.scheme == Scheme::Galerkin), scale: 0.5 + taps.first().unwrap_or(&0.0) }
    }
}

vectorised! {
    /// Adds the local term to a piece of `Z₀ x`, clears it where there is no unknown, and returns its product with `x`.
    fn add_local<V>(local: Local, softness: &[f64], x: &[f64], out: &mut [f64]) -> f64 {
        let (scale, base, mut product) = (V::splat(local.scale), V::splat(local.scale * local.offset), V::zero());
        for i in (0..out.len()).step_by(8) {
            let (softness, x) = (V::at(softness, i), V::at(x, i));
            let value = softness.if_positive(softness.mul_add(scale, base).mul_add(x, V::at(out, i)), V::zero());
            value.put(out, i);
            product = value.mul_add(x, product);
        }
        product.sum()
    }
}

/// A voxel's side in units of `cΔt`. A ratio that is whole but for rounding is made whole, so that rounding does not
/// widen the operator of each step.
fn side_in_steps(scenario: &Scenario, axis: usize, rounding: f64) -> f64 {
    let side = scenario.grid.voxel[axis] / (scenario.wave_speed() * scenario.time_step());
    let whole = if side > 1.0 { side.round() } else { 1.0 / (1.0 / side).round() };
    if (side - whole).abs() <= rounding * side { whole } else { side }
}

/// Where the scheme's unknowns sit.
pub(crate) fn layout(scenario: &Scenario) -> Layout {
    match scenario.scheme {
        Scheme::Galerkin => Layout::VOXELS,
        Scheme::Staggered => Layout::EDGES,
    }
}

/// How much the scheme raises the squared frequency of a resonance, for a contrast `χ` and `N` voxels across:
/// `factor · χ / N^power`. A piecewise-constant current cannot circulate without leaving charge; its figures fit
/// spheres of N = 8 to 105.
pub(crate) fn stiffening(scenario: &Scenario) -> Option<[f64; 2]> {
    (scenario.scheme == Scheme::Galerkin).then_some([0.37, 1.45])
}

/// Refuses a scheme whose stability does not depend on its elements.
pub(crate) fn require_elements(scenario: &Scenario) -> Result<()> {
    require!(
        scenario.scheme == Scheme::Galerkin,
        "the stability analysis is for the galerkin scheme; the staggered scheme is passive by construction"
    );
    Ok(())
}

/// The time of a step's solve for each site on one core, from the benchmarks.
pub(crate) fn solve_nanoseconds(scenario: &Scenario, support: &Support) -> f64 {
    match scenario.scheme {
        _ if SpatialConvolution::is_stencil(support) => 130.0,
        Scheme::Galerkin => 1000.0,
        Scheme::Staggered => 500.0,
    }
}

/// Where the scheme's kernel acts, or why the scheme cannot run this scenario.
pub(crate) fn support(scenario: &Scenario, region: &Region) -> Result<Support> {
    let (lattice, diameter) = (region.lattice(), 2.0 * region.radius / (scenario.wave_speed() * scenario.time_step()));
    match scenario.scheme {
        Scheme::Galerkin => galerkin::support(scenario, lattice, diameter),
        Scheme::Staggered => staggered::support(scenario, lattice, diameter),
    }
}

pub(crate) fn kernel(scenario: &Scenario, support: Support, workers: &Workers) -> Result<Kernel> {
    match scenario.scheme {
        Scheme::Galerkin => {
            Kernel::tabulate(support, &galerkin::Integrated::new(scenario, support), workers, &scenario.progress)
        }
        Scheme::Staggered => Kernel::tabulate(support, &staggered::Potentials(support), workers, &scenario.progress),
    }
}

pub(crate) fn operator(
    scenario: &Scenario,
    kernel: &Kernel,
    support: Support,
    body: &Body,
    taps: &[f64],
    workers: &Workers,
) -> Result<Box<dyn Operator>> {
    let local = Local::new(scenario, taps);
    Ok(match scenario.scheme {
        Scheme::Galerkin => Box::new(galerkin::Galerkin::new(kernel, local, workers)?),
        Scheme::Staggered => Box::new(staggered::Staggered::new(kernel, support, body, local, workers)?),
    })
}

/// The memory of [`operator`].
pub(crate) fn operator_bytes(scenario: &Scenario, support: &Support, threads: usize) -> f64 {
    SpatialConvolution::bytes(support, threads)
        + if scenario.scheme == Scheme::Staggered { staggered::bytes(support, threads) } else { 0.0 }
}

/// The bytes that the mean rank sends in a step, apart from the history sum; and then in each iteration of its solve.
pub(crate) fn traffic(scenario: &Scenario, support: &Support, channels: usize) -> [f64; 2] {
    let (lattice, count) = (support.lattice(), support.share.count as f64);
    // One layer of one channel, passed both ways across every cut.
    let layer = 16.0 * lattice.stride[2] as f64 * (count.min(lattice.shape[2] as f64) - 1.0) / count;
    let (vector, instant) = (channels as f64 * layer, SpatialConvolution::traffic(support));
    let [step, apply, precondition] = match scenario.scheme {
        Scheme::Galerkin => [0.0; 3],
        Scheme::Staggered => staggered::traffic(support, layer, vector),
    };
    let apply = apply + vector + instant;
    [step + vector + apply, apply + precondition]
}
