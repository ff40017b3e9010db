//! The fields of a resonance.

use num_complex::Complex64;

use super::interpolation::Degree;
use super::map::in_batches;
use super::nearby::Nearby;
use super::{Currents, permittivity};
use crate::Result;
use crate::grid::{axes, points};
use crate::machine::Workers;
use crate::phasor::{self, ZERO};

/// The fields of a resonance at the centres of voxels, x fastest. The largest `|E|` is 1 V/m, and is as real as can be.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Pattern {
    /// The voxels along each axis.
    pub shape: [usize; 3],
    /// In m.
    pub voxel_size: f64,
    /// The lowest corner of the first voxel, in m.
    pub origin: [f64; 3],
    /// In V/m.
    pub electric: Vec<[Complex64; 3]>,
    /// In A/m.
    pub magnetic: Vec<[Complex64; 3]>,
    /// The share of each voxel that holds matter.
    pub fill: Vec<f64>,
    /// In m³: the size of the quasinormal mode's norm `½ ∫ (E·∂(ωε)/∂ω E − μ H·H) dV`, over the largest `Re ε |E|²`.
    pub mode_volume: f64,
}

impl Currents<'_> {
    /// A mode's pattern on the body's box and a margin, and the factor by which it has scaled the currents.
    ///
    /// `slope` is `pᵀ (k dZ/dk) p` without any image. By perturbation theory the norm is `−½` of it, times the
    /// background's permittivity and a voxel's volume.
    pub(crate) fn pattern(&self, slope: Complex64, workers: &Workers) -> Result<(Pattern, Complex64)> {
        let (body, device) = (&self.polarisation.grid, self.device);
        let margin = (body.shape.into_iter().fold(0, usize::max) / 6).clamp(2, 8) as f64;
        let mut first = [-margin; 3];
        if let Some((axis, position)) = self.ground() {
            first[axis] = first[axis].max(body.coordinates([position; 3])[axis].round());
        }
        let last = body.shape.map(|n| n as f64 + margin);
        let (mut grid, centres) = (*body, [first.map(|x| x + 0.5), last.map(|x| x - 0.5)]);
        (grid.shape, grid.origin) = (axes(|a| (last[a] - first[a]) as usize), body.position([0; 3], first));
        let nearby = Nearby::new(self, None, centres, workers)?;
        let centres: Vec<_> = points(grid.shape).map(|voxel| grid.position(voxel, [0.5; 3])).collect();
        let fields = in_batches(&centres, workers, |point| nearby.at(*point, Degree::Linear));

        let (mut peak, mut density) = (ZERO, 0.0f64);
        for (point, [e, _]) in centres.iter().zip(&fields) {
            let matter = device.material_at(*point);
            let listed = || Some(device.permittivity.as_ref()?[device.grid.index_at(*point)?]).filter(|_| matter < 0);
            let along = |a: usize| listed().unwrap_or_else(|| permittivity(device, matter, a, self.frequency).re);
            density = density.max((0..3).map(|a| along(a) * e[a].norm_sqr()).sum());
            // Mirror images tie, and rounding must not choose between them.
            if phasor::norm_sqr(*e) > (1.0 + 1e-9) * phasor::norm_sqr(peak) {
                peak = *e;
            }
        }
        let scale = Complex64::from_polar(phasor::norm_sqr(peak).sqrt().recip(), -0.5 * phasor::dot(peak, peak).arg());
        let fill = |point: &[f64; 3]| body.index_at(*point).map_or(0.0, |index| self.network.voxels[index].fill);
        let [electric, magnetic] = [0, 1].map(|i| fields.iter().map(|pair| phasor::scale(pair[i], scale)).collect());
        let pattern = Pattern {
            shape: grid.shape,
            voxel_size: grid.voxel[0],
            origin: grid.origin,
            electric,
            magnetic,
            fill: centres.iter().map(fill).collect(),
            mode_volume: 0.5 * slope.norm() * device.background * body.voxel_volume() / density,
        };
        Ok((pattern, scale))
    }
}
