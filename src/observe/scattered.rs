//! The scattered field in time at a point outside the body, summed over one point dipole per unknown.
//!
//! `4π E = (3 n n·p − p)(1/R³ + ∂t/(cR²)) + (n n·p − p) ∂t²/(c²R)`, at the retarded time. Each step's current is sent
//! forward to the steps at which it arrives, so a far point needs no more history than a near one.

use std::f64::consts::PI;

use super::StepState;
use crate::body::Body;
use crate::error::{Result, require};
use crate::grid::{axes, difference, norm, points};
use crate::machine::Workers;
use crate::machine::lanes::{Lanes, Octet, unrolled, vectorised};
use crate::scenario::Scenario;
use crate::scheme::quadratic_spline;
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
            body.voxels_near(point, [0.25; 3]).next().is_none(),
            "the probe of the scattered field at {point:?} is in the body or touches it; move it out, or make it a \
             probe inside"
        );
        let grain = body.region.grid.voxel.map(|side| 1.5 * body.region.grid.longest_side() / side);
        if body.voxels_near(point, grain).next().is_some() {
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
        let (planes, spacing) = (lattice.layers().len().div_ceil(16).max(1), region.grid.voxel[0] / self.step_length);
        let parts = workers.map(lattice.layers().step_by(planes), |first| {
            let mut part = vec![[[0.0; 8]; 3]; self.span];
            for [channel, y, z] in points([3, lattice.shape[1], planes.min(lattice.layers().end - first)]) {
                let site = [0, y, first + z];
                let dipoles = &state.sums[0][channel * lattice.len + lattice.index(site)..][..lattice.shape[0]];
                let offset = difference(self.point, region.grid.position(site, region.shift(channel)));
                let row = Row { dipoles, offset: offset.map(|x| x / self.step_length), spacing, lag: self.lag };
                [radiate::<0>, radiate::<1>, radiate::<2>][channel](&row, &mut part);
            }
            part
        });
        let scale = region.grid.voxel_volume() / (24.0 * 4.0 * PI * self.step_length.powi(3));
        for (first, taps) in parts.iter().flat_map(|part| part.iter().enumerate()) {
            for (tap, sample) in heard.as_chunks_mut::<3>().0[first..].iter_mut().take(5).enumerate() {
                *sample = axes(|a| sample[a] + scale * taps[a][tap]);
            }
        }
    }
}

/// Dipoles along x. Lengths are in units of `cΔt`.
struct Row<'a> {
    dipoles: &'a [f64],
    /// From the first dipole to the listener.
    offset: [f64; 3],
    spacing: f64,
    lag: usize,
}

/// The quartic B-spline at the five delays from `⌊R⌋ − 1` on, by powers of `R − ⌊R⌋`, times 24. The march's own spline
/// has a second derivative that jumps; this is that spline, smoothed.
const SPLINE: [Octet; 5] = [
    [1.0, 11.0, 11.0, 1.0, 0.0, 0.0, 0.0, 0.0],
    [-4.0, -12.0, 12.0, 4.0, 0.0, 0.0, 0.0, 0.0],
    [6.0, -6.0, -6.0, 6.0, 0.0, 0.0, 0.0, 0.0],
    [-4.0, 12.0, -12.0, 4.0, 0.0, 0.0, 0.0, 0.0],
    [1.0, -4.0, 6.0, -4.0, 1.0, 0.0, 0.0, 0.0],
];

/// The spline and its first two derivatives in time, with a delay in each lane.
#[inline(always)]
fn taps<V: Lanes>(distance: f64, whole: usize) -> [V; 3] {
    if whole == 0 {
        // Smoothing looks one step ahead, which needs the distance.
        let taps: [_; 8] = std::array::from_fn(|delay| quadratic_spline(delay as f64 - distance));
        let [value, slope, curvature] = axes(|order| taps.map(|tap| 24.0 * tap[order]));
        return [V::load(&value), V::load(&slope), V::load(&curvature)];
    }
    let fraction = V::splat(distance - whole as f64);
    let (mut value, mut slope, mut curvature) = (V::load(&SPLINE[4]), V::zero(), V::zero());
    for power in (0..4).rev() {
        curvature = curvature.mul_add(fraction, slope);
        slope = slope.mul_add(fraction, value);
        value = value.mul_add(fraction, V::load(&SPLINE[power]));
    }
    [value, V::zero() - slope, curvature + curvature]
}

vectorised! {
    /// Adds 24 times the field of a row of dipoles along `AXIS` to `heard`: for each first delay, its five taps.
    fn radiate<V; const AXIS>(row: &Row, heard: &mut [[Octet; 3]]) {
        let [along, y, z] = row.offset;
        for (start, dipoles) in (0..).step_by(8).zip(row.dipoles.chunks(8)) {
            if dipoles.iter().all(|dipole| *dipole == 0.0) {
                continue;
            }
            let (mut x, mut distance, mut inverse) = ([0.0; 8], [0.0; 8], [0.0; 8]);
            for lane in 0..8 {
                x[lane] = along - row.spacing * f64::from(start + lane as i32);
                distance[lane] = (x[lane] * x[lane] + (y * y + z * z)).sqrt();
                inverse[lane] = 1.0 / distance[lane];
            }
            for (lane, dipole) in dipoles.iter().enumerate().filter(|(_, dipole)| **dipole != 0.0) {
                let (offset, inverse, whole) = ([x[lane], y, z], inverse[lane], distance[lane] as usize);
                let [value, slope, curvature] = taps::<V>(distance[lane], whole);
                let (strength, scale) = (V::splat(dipole * inverse), V::splat(inverse));
                let near = value.mul_add(scale, slope) * scale;
                let transverse = (near + curvature) * strength;
                let radial = near.mul_add(strength + strength, transverse) * V::splat(offset[AXIS] * inverse * inverse);
                let sums = &mut heard[whole.saturating_sub(1) - row.lag];
                unrolled!(a < 3 => {
                    let sum = radial.mul_add(V::splat(offset[a]), V::load(&sums[a]));
                    sums[a] = if a == AXIS { sum - transverse } else { sum }.octet();
                });
            }
        }
    }
}
