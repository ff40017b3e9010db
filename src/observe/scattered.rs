//! The scattered field in time at a point outside the body, summed over one point dipole per unknown.
//!
//! `4π E = (3 n n·p − p)(1/R³ + ∂t/(cR²)) + (n n·p − p) ∂t²/(c²R)`, at the retarded time. Each step's current is sent
//! forward to the steps at which it arrives, so a far point needs no more history than a near one.

use std::f64::consts::PI;

use super::StepState;
use super::probe::voxels_near;
use crate::body::Body;
use crate::error::{Result, require};
use crate::grid::{axes, difference, dot, norm, points};
use crate::machine::Workers;
use crate::scenario::{Scenario, Scheme};
use crate::scheme::{quadratic_spline, smoothed_spline};
use crate::warning::{Warning, warning};

pub(super) struct Listener {
    point: [f64; 3],
    /// `cΔt`
    step_length: f64,
    /// The least delay from the body, and the delays from there on.
    pub lag: usize,
    pub span: usize,
}

impl Listener {
    pub(super) fn new(scenario: &Scenario, body: &Body, point: [f64; 3], warnings: &mut Vec<Warning>) -> Result<Self> {
        require!(
            voxels_near(body, point, [0.25; 3]).next().is_none(),
            "the probe of the scattered field at {point:?} is in the body or touches it; move it out, or make it a \
             probe inside"
        );
        let grain = body.region.grid.voxel.map(|side| 1.5 * body.region.grid.longest_side() / side);
        if voxels_near(body, point, grain).next().is_some() {
            warnings.push(warning!(
                ProbeNearSurface,
                "the probe at {point:?} is within 1.5 of the voxels' longest sides from the body, where their grain \
                 shows in the field; move it out or refine the grid"
            ));
        }
        let (grid, step_length) = (&body.region.grid, scenario.wave_speed() * scenario.time_step());
        let (distance, radius) =
            (norm(difference(point, grid.centre())), 0.5 * norm(axes(|a| grid.shape[a] as f64 * grid.voxel[a])));
        let lag = (((distance - radius) / step_length) as usize).saturating_sub(2);
        Ok(Self { point, step_length, lag, span: ((distance + radius) / step_length) as usize + 6 - lag })
    }

    /// Adds the latest current's field to `heard`, whose first sample is at the delay [`Self::lag`].
    pub(super) fn hear(&self, state: &StepState, heard: &mut [f64], workers: &Workers) {
        let Body { region, lattice, .. } = state.body;
        // The three unknowns of a voxel share a place; those of a node do not.
        let groups: &[[f64; 3]] = if region.scheme == Scheme::Galerkin {
            &[[1.0; 3]]
        } else {
            &[[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]]
        };
        let planes = lattice.shape[2].div_ceil(16);
        let parts = workers.map((0..lattice.shape[2]).step_by(planes), |first| {
            let mut part = vec![[0.0; 3]; self.span];
            for [x, y, z] in points([lattice.shape[0], lattice.shape[1], planes.min(lattice.shape[2] - first)]) {
                let site = [x, y, first + z];
                for (group, mask) in groups.iter().enumerate() {
                    let dipole =
                        axes(|channel| mask[channel] * state.latest[channel * lattice.len + lattice.index(site)]);
                    if dipole != [0.0; 3] {
                        self.radiate(dipole, region.grid.position(site, region.shift(group)), &mut part);
                    }
                }
            }
            part
        });
        let scale = region.grid.voxel_volume() / (4.0 * PI * self.step_length.powi(3));
        for part in &parts {
            heard.iter_mut().zip(part.as_flattened()).for_each(|(sum, value)| *sum += scale * value);
        }
    }

    fn radiate(&self, dipole: [f64; 3], place: [f64; 3], heard: &mut [[f64; 3]]) {
        let offset = difference(self.point, place).map(|x| x / self.step_length);
        let distance = norm(offset);
        let (inverse, first) = (1.0 / distance, (distance as usize).saturating_sub(1));
        let along = dot(offset, dipole) * inverse * inverse;
        for (delay, heard) in (first..first + 5).zip(&mut heard[first - self.lag..]) {
            // The spline's own second derivative jumps. Smoothing it looks one step ahead, which needs the distance.
            let age = delay as f64 - distance;
            let [value, slope, curvature] = if distance >= 1.0 { smoothed_spline(age) } else { quadratic_spline(age) };
            let (near, far) = ((value * inverse + slope) * inverse * inverse, curvature * inverse);
            (0..3).for_each(|a| heard[a] += (3.0 * near + far) * along * offset[a] - (near + far) * dipole[a]);
        }
    }
}
