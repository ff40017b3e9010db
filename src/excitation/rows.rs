//! The Gaussian plane wave along whole rows of a grid, which is several times quicker than point by point.

use std::f64::consts::TAU;

use super::GaussianPlaneWave;
use crate::grid::dot;
use crate::machine::lanes::{Octet, Vector, vectorised};

/// A wave at one time, on rows of points that run along x.
pub(crate) struct Rows<'a> {
    wave: &'a GaussianPlaneWave,
    time: f64,
    slowness: [f64; 3],
    /// The change of `u` from one point to the next.
    slope: f64,
    /// The cosine and sine of the carrier's advance along a row. Empty without a carrier, or without a slope.
    turns: Vec<[Octet; 2]>,
}

impl<'a> Rows<'a> {
    /// Rows have up to `longest` points, `spacing` apart.
    pub(crate) fn new(wave: &'a GaussianPlaneWave, time: f64, wave_speed: f64, spacing: f64, longest: usize) -> Self {
        let slowness = wave.direction.map(|d| d / wave_speed);
        let slope = -slowness[0] * spacing;
        let angle = |point: usize| TAU * wave.frequency * slope * point as f64;
        let turn = |first: usize| [f64::cos, f64::sin].map(|part| std::array::from_fn(|i| part(angle(first + i))));
        let turning = if wave.has_carrier() && slope != 0.0 { longest } else { 0 };
        Self { wave, time, slowness, slope, turns: (0..turning).step_by(8).map(turn).collect() }
    }

    pub(crate) fn polarization(&self) -> [f64; 3] {
        self.wave.polarization
    }

    /// Writes the sum of the field's signed size over rows that begin at `firsts`. `out` is a multiple of 8 long.
    pub(crate) fn sum(&self, firsts: impl Iterator<Item = [f64; 3]>, out: &mut [f64]) {
        let phases = firsts.map(|first| self.time - self.wave.delay - dot(self.slowness, first));
        if self.slope == 0.0 {
            return out.fill(phases.map(|u| self.wave.profile(u)).sum());
        }
        out.fill(0.0);
        phases.for_each(|u| add_row(self, u, out));
    }
}

/// `exp(−y)` for `0 ≤ y ≤ 70`: a Taylor series at `y/128`, squared seven times.
#[inline(always)]
fn decay<V: Vector<Real = f64>>(y: V) -> V {
    let (x, one) = (y * V::splat(-1.0 / 128.0), V::splat(1.0));
    let (mut series, mut term) = (V::zero(), 1.0 / 1_307_674_368_000.0);
    for order in (1..=15).rev() {
        series = series.mul_add(x, V::splat(term));
        term *= f64::from(order);
    }
    // The first squarings leave out the 1, whose rounding they would double.
    let mut value = series * x;
    for _ in 0..4 {
        value = value.mul_add(value, value + value);
    }
    value = value + one;
    for _ in 0..3 {
        value = value * value;
    }
    value
}

vectorised! {
    fn add_row<V>(rows: &Rows, u: f64, out: &mut [f64]) {
        let wave = rows.wave;
        let (rate, cutoff) = (4.0 / wave.width, V::splat(-GaussianPlaneWave::FLOOR.ln()));
        let (sin, cos) = if wave.has_carrier() { (TAU * wave.frequency * u + wave.phase).sin_cos() } else { (0.0, 1.0) };
        let (sin, cos) = (V::splat(wave.amplitude * sin), V::splat(wave.amplitude * cos));
        let mut point = V::load(&[0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0]);
        for i in (0..out.len()).step_by(8) {
            let root = point.mul_add(V::splat(rate * rows.slope), V::splat(rate * u));
            let exponent = root * root;
            let carrier = match rows.turns.get(i / 8) {
                Some([real, imaginary]) => V::load(imaginary).mul_sub_from(sin, V::load(real) * cos),
                None => cos,
            };
            let envelope = (cutoff - exponent).if_positive(decay(exponent), V::zero());
            envelope.mul_add(carrier, V::at(out, i)).put(out, i);
            point = point + V::splat(8.0);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Excitation;

    #[test]
    fn rows_equal_the_field_point_by_point() {
        let points: Vec<[f64; 3]> = (0..64).map(|i| [0.3 + 0.05 * f64::from(i), -0.2, 0.7]).collect();
        for (direction, frequency) in [([2.0, -3.0, 6.0], 0.0), ([-2.0, -5.0, 18.0], 1.7), ([0.0, -1.0, 3.0], 0.9)] {
            let wave = GaussianPlaneWave::new(direction, [3.0, 6.0, 2.0], 2.0, 0.4, 0.1).unwrap();
            let wave = wave.with_carrier(frequency, frequency).unwrap();
            for time in [0.0, 0.8, 1.3] {
                let (mut expected, mut found) = ([[0.0; 3]; 64], [0.0; 64]);
                wave.field(time, 1.0, &points, &mut expected).unwrap();
                Rows::new(&wave, time, 1.0, 0.05, 64).sum(points[..1].iter().copied(), &mut found);
                for (found, expected) in found.iter().zip(expected.map(|field| field[1] * 7.0 / 6.0)) {
                    assert!((found - expected).abs() <= 1e-11 * expected.abs() + 1e-29, "{found} for {expected}");
                }
            }
        }
    }
}
