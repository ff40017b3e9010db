//! The scalar kernels of the staggered scheme. Lengths are in voxels, `r = cΔt/h` and `ρ = R/r`.

use std::f64::consts::PI;

use crate::Result;
use crate::convolution::{Elements, Support};
use crate::grid::norm;

/// The cubic lattice's Madelung constant over 4π, which cancels the leading error of dispersion.
pub(crate) const MADELUNG: f64 = 2.837_297_479_480_619 / (4.0 * PI);
/// The lattice's Green function at the origin.
pub(crate) const LATTICE_GREEN: f64 = 0.252_731_009_858_663;

/// The quadratic B-spline `T` on [−1, 2], and its first two derivatives.
pub(crate) fn quadratic_spline(t: f64) -> [f64; 3] {
    match t {
        _ if t <= -1.0 || t >= 2.0 => [0.0; 3],
        _ if t < 0.0 => [0.5 * (t + 1.0).powi(2), t + 1.0, 1.0],
        _ if t < 1.0 => [0.75 - (t - 0.5).powi(2), 1.0 - 2.0 * t, -2.0],
        _ => [0.5 * (2.0 - t).powi(2), t - 2.0, 1.0],
    }
}

/// The quartic B-spline on [−2, 3], which is `T` smoothed by the unit hat, and its first two derivatives.
pub(crate) fn smoothed_spline(t: f64) -> [f64; 3] {
    // Truncated powers from the nearer end, where few of them cancel.
    let (depth, slope) = (2.5 - (t - 0.5).abs(), (0.5 - t).signum());
    [1.0, -5.0, 10.0].into_iter().zip([0.0, 1.0, 2.0]).fold([0.0; 3], |sum, (weight, knot)| {
        let x: f64 = (depth - knot).max(0.0);
        let square = weight * x * x;
        [sum[0] + square * x * x / 24.0, sum[1] + slope * square * x / 6.0, sum[2] + 0.5 * square]
    })
}

/// The integral of `weight(v) · T(delay − |ρ − v|)`, and the same with `T''`, between breakpoints. Both are piecewise
/// cubic at most, so two Gauss points a piece are exact.
fn integrate(delay: f64, rho: f64, breakpoints: &[f64], weight: impl Fn(f64) -> f64) -> [f64; 2] {
    let nodes = breakpoints.windows(2).flat_map(|piece| {
        let (middle, half) = (0.5 * (piece[0] + piece[1]), 0.5 * (piece[1] - piece[0]));
        [-1.0, 1.0].map(|side| (middle + side * half / 3f64.sqrt(), half))
    });
    nodes.fold([0.0; 2], |sum, (v, half)| {
        let [value, _, curvature] = quadratic_spline(delay - (rho - v).abs());
        [sum[0] + half * weight(v) * value, sum[1] + half * weight(v) * curvature]
    })
}

/// `G_k` and `A_k`: the retarded potential of a point smeared over a shell, and its second derivative in time.
fn retarded(r: f64, distance: f64, delay: usize) -> [f64; 2] {
    let (rho, delay) = (distance / r, delay as f64);
    let (values, scale) = if distance == 0.0 {
        (integrate(delay, 0.0, &[0.0, 1.0], |_| 1.0), 2.0 * PI * r)
    } else if rho < 1.0 {
        (
            integrate(delay, rho, &[-1.0, rho - 1.0, 0.0, rho, 1.0], |v| (1.0 - v.abs()) * (rho - v).signum()),
            4.0 * PI * distance,
        )
    } else {
        let [value, _, curvature] = smoothed_spline(delay - rho);
        ([value, curvature], 4.0 * PI * distance)
    };
    [values[0] / scale, values[1] / (scale * r * r)]
}

/// `C_L` and `C_Q`: the static near field that the smearing took away.
fn restored(r: f64, distance: f64) -> [f64; 2] {
    if distance == 0.0 {
        [MADELUNG, LATTICE_GREEN].map(|constant| constant - 1.0 / (2.0 * PI * r))
    } else {
        [(1.0 - distance / r).max(0.0).powi(2) / (4.0 * PI * distance); 2]
    }
}

/// The kernels on `J` and on `DJ`, with the parts of `C_L ∗ u_n / r²` and `C_Q ∗ Dp_n` that are plain convolutions.
pub(crate) struct Potentials(pub Support);

impl Elements for Potentials {
    fn fill(&self, offsets: &[[usize; 3]], rows: &mut [f64]) -> Result<()> {
        let r = 1.0 / self.0.voxel[0];
        for (offset, row) in offsets.iter().zip(rows.chunks_mut(rows.len() / offsets.len())) {
            let distance = norm(offset.map(|d| d as f64));
            let [inductive, capacitive] = restored(r, distance);
            for (delay, out) in self.0.delays(*offset).zip(row.chunks_mut(2)) {
                let [scalar, vector] = retarded(r, distance, delay);
                out[0] = vector + f64::from(delay == 0) * 2.0 * inductive / (r * r);
                out[1] = scalar + f64::from(delay <= 1) * 0.5 * capacitive;
            }
        }
        Ok(())
    }
}

/// `C_L/r²` on `J`, without delay.
pub(super) struct Inductance(pub Support);

impl Elements for Inductance {
    fn fill(&self, offsets: &[[usize; 3]], rows: &mut [f64]) -> Result<()> {
        let r = 1.0 / self.0.voxel[0];
        for (offset, row) in offsets.iter().zip(rows.chunks_mut(rows.len() / offsets.len())) {
            row[0] = restored(r, norm(offset.map(|d| d as f64)))[0] / (r * r);
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_kernels_match_the_reference() {
        let table = include_str!("../../../tests/reference/staggered_elements.csv");
        let rows: Vec<Vec<f64>> =
            table.lines().skip(1).map(|line| line.split(',').map(|field| field.parse().unwrap()).collect()).collect();
        assert_eq!(rows.len(), 51);
        for row in &rows {
            let (r, distance) = (row[0], norm([row[1], row[2], row[3]]));
            for delay in 0..12 {
                let listed = rows.iter().find(|other| other[..4] == row[..4] && other[4] == delay as f64);
                let expected = listed.map_or([0.0, 0.0, row[7], row[8]], |row| [row[5], row[6], row[7], row[8]]);
                let found = [retarded(r, distance, delay), restored(r, distance)].concat();
                assert!(found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-13), "{found:?} for {expected:?}");
            }
        }
    }
}
