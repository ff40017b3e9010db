//! The dipoles, loops and beams of a study as Gaussian pulses, for a march.

use std::any::Any;
use std::f64::consts::{PI, TAU};
use std::sync::Arc;

use num_complex::Complex64;

use super::harmonic::{IncidentField, Rule};
use super::source::cylindrical;
use super::{Excitation, GaussianPlaneWave, Source};
use crate::error::{Result, require};
use crate::grid::{Grid, axes, cross, difference, dot, norm};
use crate::phasor::Phasor;
use crate::units::{C0, EPSILON0};

const MU0: f64 = 1.0 / (EPSILON0 * C0 * C0);
/// A beam leaves out the frequencies and the times at which it is below this share of its peak.
const BEAM_FLOOR: f64 = 1e-10;
const MOST_FREQUENCIES: f64 = 4096.0;

/// A moment, a current, or a beam's field at its focus, that goes as the real part of its phasor times
/// `g(u) = exp(−(4u/width)² − 2πi frequency u)`, with `u = t − delay`.
pub(crate) struct PulsedSource {
    pub source: Source,
    /// Has the width, delay and carrier, and no direction.
    pulse: GaussianPlaneWave,
}

/// The excitations that make a source a pulse. A plane wave stays one or two of those, which give cross sections.
pub(crate) fn pulses(source: &Source, width: f64, delay: f64, frequency: f64) -> Result<Vec<Arc<dyn Excitation>>> {
    let source = source.checked()?;
    let pulse =
        GaussianPlaneWave::new([0.0, 0.0, 1.0], [1.0, 0.0, 0.0], 1.0, width, delay)?.with_carrier(frequency, 0.0)?;
    let phasor = match source {
        Source::PlaneWave { polarization, .. } | Source::GaussianBeam { polarization, .. } => polarization,
        Source::ElectricDipole { moment, .. } | Source::MagneticDipole { moment, .. } => moment,
        Source::CurrentLoop { current, .. } => [current; 3],
    };
    require!(
        frequency > 0.0 || phasor.iter().all(|value| value.im == 0.0),
        "the source is complex, as for a circular polarization, but its pulse has no carrier to take the phase; give \
         it a frequency"
    );
    let Source::PlaneWave { direction, .. } = source else {
        return Ok(vec![Arc::new(PulsedSource { source, pulse: GaussianPlaneWave { direction: [0.0; 3], ..pulse } })]);
    };
    // Re((a + ib) e^{−iωu}) = a cos ωu + b cos(ωu − π/2).
    let parts = [(phasor.map(|value| value.re), 0.0), (phasor.map(|value| value.im), -0.5 * PI)];
    let wave = |(part, phase): ([f64; 3], f64)| -> Arc<dyn Excitation> {
        let (amplitude, polarization) = (norm(part), part.map(|x| x / norm(part)));
        Arc::new(GaussianPlaneWave { direction, polarization, amplitude, phase, ..pulse })
    };
    Ok(parts.into_iter().filter(|(part, _)| norm(*part) > 1e-15).map(wave).collect())
}

impl dyn Excitation {
    pub(crate) fn pulsed_source(&self) -> Option<&PulsedSource> {
        (self as &dyn Any).downcast_ref()
    }

    /// The width, delay and band of the pulse, if they are known.
    pub(crate) fn pulse(&self) -> Option<&GaussianPlaneWave> {
        self.plane_wave().or_else(|| Some(&self.pulsed_source()?.pulse))
    }

    /// The times between which a known pulse exceeds `level` of its peak somewhere on a grid.
    pub(crate) fn interval(&self, grid: &Grid, speed: f64, level: f64) -> Option<[f64; 2]> {
        let [start, end] = self.pulse()?.interval(grid, speed, level);
        let Some(pulsed) = self.pulsed_source() else { return Some([start, end]) };
        let (centre, radius) = (grid.centre(), norm(difference(grid.centre(), grid.origin)));
        let [first, last] = match pulsed.source {
            Source::GaussianBeam { focus, .. } => {
                [-1.0, 1.0].map(|side| side * (norm(difference(centre, focus)) + radius + pulsed.blur(speed, level)))
            }
            ref source => {
                let across = if let Source::CurrentLoop { radius, .. } = source { 2.0 * radius } else { 0.0 };
                [(source.distance(centre) - radius).max(0.0), source.distance(centre) + radius + across]
            }
        };
        Some([start + first / speed, end + last / speed])
    }
}

impl PulsedSource {
    /// `g` and its first two derivatives.
    fn signal(&self, time: f64) -> [Complex64; 3] {
        let GaussianPlaneWave { width, delay, frequency, .. } = self.pulse;
        let (u, rate) = (time - delay, 16.0 / (width * width));
        if rate * u * u >= -GaussianPlaneWave::FLOOR.ln() {
            return [Complex64::ZERO; 3];
        }
        let value = Complex64::new(-rate * u * u, -TAU * frequency * u).exp();
        let slope = Complex64::new(-2.0 * rate * u, -TAU * frequency);
        [value, slope * value, (slope * slope - 2.0 * rate) * value]
    }

    /// The direction from a dipole, the distance, and the retarded moment with its first two derivatives.
    fn retarded(&self, moment: Phasor, offset: [f64; 3], time: f64, speed: f64) -> ([f64; 3], f64, [[f64; 3]; 3]) {
        // The field on the dipole itself is left out.
        let distance =
            Some(norm(offset)).filter(|distance| *distance > 1e-12 * speed * self.pulse.width).unwrap_or(f64::INFINITY);
        let moments = self.signal(time - distance / speed).map(|signal| moment.map(|value| (value * signal).re));
        (offset.map(|x| x / distance), distance, moments)
    }

    /// How much further than its pulse a beam reaches, as a length, since its long waves spread sideways.
    fn blur(&self, speed: f64, level: f64) -> f64 {
        let Source::GaussianBeam { waist, .. } = self.source else { return 0.0 };
        let lowest = 2.0 * self.pulse.frequency - self.pulse.highest_frequency(level);
        if TAU * lowest / speed * waist > -level.ln() { 0.0 } else { -level.ln() * waist }
    }

    /// A beam's shape depends on the frequency, so its pulse is summed from the spectrum of `g`,
    /// `(√π width/4) exp(−(π (f − frequency) width/4)²)`. The sum repeats itself only beyond the times that count.
    fn beam(&self, focus: [f64; 3], time: f64, speed: f64, points: &[[f64; 3]], out: &mut [[f64; 3]]) -> Result<()> {
        let GaussianPlaneWave { width, delay, frequency, .. } = self.pulse;
        let farthest = points.iter().map(|point| norm(difference(*point, focus))).fold(0.0, f64::max);
        let half = 0.25 * width * (-BEAM_FLOOR.ln()).sqrt() + (farthest + self.blur(speed, BEAM_FLOOR)) / speed;
        out.fill([0.0; 3]);
        let step = 1.0 / (half + (time - delay).abs().min(half));
        let count = ((self.pulse.highest_frequency(BEAM_FLOOR) - frequency) * 2.0 * half).ceil();
        require!(
            2.0 * count <= MOST_FREQUENCIES,
            "the beam's pulse of {width:e} s is too short for its waist and its distance from the focus; widen the \
             pulse, or use a plane wave"
        );
        let reach = ((self.pulse.highest_frequency(BEAM_FLOOR) - frequency) / step) as i32;
        for shift in (-reach..=reach).map(|index| f64::from(index) * step).filter(|_| (time - delay).abs() < half) {
            let exponent =
                Complex64::new(-(0.25 * PI * shift * width).powi(2), -TAU * (frequency + shift) * (time - delay));
            let weight = 0.25 * PI.sqrt() * width * step * exponent.exp();
            let harmonic =
                IncidentField::new(&self.source, TAU * (frequency + shift) / speed, (C0 / speed).powi(2), None);
            for (point, out) in points.iter().zip(&mut *out) {
                let field = harmonic.electric(*point);
                *out = axes(|a| out[a] + (weight * field[a]).re);
            }
        }
        Ok(())
    }

    /// All that defines it, after a number for its kind.
    pub(crate) fn parameters(&self) -> Vec<f64> {
        let parts = |phasor: Phasor| phasor.map(|value| [value.re, value.im]).concat();
        let own = match self.source {
            Source::PlaneWave { direction, polarization } => [&[0.0], &direction[..], &parts(polarization)].concat(),
            Source::ElectricDipole { position, moment } => [&[1.0], &position[..], &parts(moment)].concat(),
            Source::MagneticDipole { position, moment } => [&[2.0], &position[..], &parts(moment)].concat(),
            Source::CurrentLoop { centre, normal, radius, current } => {
                [&[3.0, radius, current.re, current.im], &centre[..], &normal].concat()
            }
            Source::GaussianBeam { focus, direction, polarization, waist } => {
                [&[4.0, waist], &focus[..], &direction, &parts(polarization)].concat()
            }
        };
        [own, vec![self.pulse.width, self.pulse.delay, self.pulse.frequency]].concat()
    }
}

impl Excitation for PulsedSource {
    fn field(&self, time: f64, speed: f64, points: &[[f64; 3]], out: &mut [[f64; 3]]) -> Result<()> {
        let mut fill = |field: &dyn Fn([f64; 3]) -> [f64; 3]| {
            points.iter().zip(&mut *out).for_each(|(point, out)| *out = field(*point));
        };
        match self.source {
            // 4πε E = (3nn − 1)·(p/r³ + p′/(c r²)) + (nn − 1)·p″/(c² r).
            Source::ElectricDipole { position, moment } => fill(&|point| {
                let (n, r, [p, first, second]) = self.retarded(moment, difference(point, position), time, speed);
                let near = axes(|a| (speed * p[a] / r + first[a]) * speed / (r * r));
                let along = 3.0 * dot(n, near) + dot(n, second) / r;
                axes(|a| MU0 / (4.0 * PI) * (along * n[a] - near[a] - second[a] / r))
            }),
            // 4π E = μ n × (m′/r² + m″/(c r)).
            Source::MagneticDipole { position, moment } => fill(&|point| {
                let (n, r, [_, first, second]) = self.retarded(moment, difference(point, position), time, speed);
                cross(n, axes(|a| MU0 / (4.0 * PI * r) * (first[a] / r + second[a] / speed)))
            }),
            // 4π E = −μ ∮ I′/R dl, which runs round the axis. Lengths are in units of the radius.
            Source::CurrentLoop { centre, normal, radius, current } => {
                let wavenumber = TAU * self.pulse.highest_frequency(1e-3) / speed;
                self.source.check_setting(wavenumber, None)?;
                let rule = Rule::new(wavenumber * radius);
                fill(&|point| {
                    let (height, across) = cylindrical(point, centre, normal);
                    let rho = norm(across) / radius;
                    let gap = norm([height / radius, rho - 1.0, 0.0]);
                    let term = |(versine, weight): &(f64, f64)| {
                        let distance = (gap * gap + 2.0 * rho * versine).sqrt();
                        (current * self.signal(time - distance * radius / speed)[1]).re * weight * (1.0 - versine)
                            / distance
                    };
                    let sum: f64 = rule.nodes(rho, gap).map(term).sum();
                    cross(normal, across).map(|x| if rho > 0.0 { -MU0 / TAU * sum * x / (rho * radius) } else { 0.0 })
                });
            }
            Source::GaussianBeam { focus, .. } => self.beam(focus, time, speed, points, out)?,
            Source::PlaneWave { .. } => unreachable!("a plane wave is pulsed as one"),
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::phasor;

    const SPEED: f64 = C0 / 1.5;
    const WIDTH: f64 = 4e-9;
    const DELAY: f64 = 1e-9;

    fn field(pulses: &[Arc<dyn Excitation>], time: f64, point: [f64; 3]) -> [f64; 3] {
        pulses.iter().fold([0.0; 3], |sum, pulse| {
            let mut out = [[f64::NAN; 3]];
            pulse.field(time, SPEED, &[point], &mut out).unwrap();
            axes(|a| sum[a] + out[0][a])
        })
    }

    fn sources(phase: Complex64) -> [Source; 6] {
        let (position, direction) = ([0.02, -0.01, 0.03], [0.0, 0.6, 0.8]);
        let moment = [Complex64::ONE, 0.8 * phase, -0.6 * phase];
        [
            Source::PlaneWave { direction, polarization: moment },
            Source::ElectricDipole { position, moment },
            Source::MagneticDipole { position, moment },
            Source::CurrentLoop { centre: position, normal: direction, radius: 0.1, current: 2.0 * phase },
            Source::GaussianBeam { focus: position, direction, polarization: moment, waist: 0.15 },
            Source::GaussianBeam { focus: position, direction, polarization: moment, waist: 0.5 },
        ]
    }

    #[test]
    fn the_spectrum_of_a_pulse_is_the_harmonic_field_times_that_of_its_envelope() {
        let grid = Grid { shape: [1; 3], voxel: [0.6; 3], origin: [-0.3; 3] };
        for (carrier, phase) in [(0.0, Complex64::ONE), (2e9, Complex64::I)] {
            for source in sources(phase) {
                let pulses = pulses(&source, WIDTH, DELAY, carrier).unwrap();
                let [start, end] = pulses[0].interval(&grid, SPEED, 1e-9).unwrap();
                let (frequency, step) = (carrier + 3e8, 1e-10);
                let harmonic = IncidentField::new(&source.checked().unwrap(), TAU * frequency / SPEED, 2.25, None);
                // Of the two halves of a carrier, only one reaches this frequency.
                let size = 0.25 * PI.sqrt() * WIDTH * (-(0.25 * PI * 3e8 * WIDTH).powi(2)).exp();
                let envelope =
                    Complex64::from_polar(if carrier > 0.0 { 0.5 * size } else { size }, TAU * frequency * DELAY);
                for point in [[0.121, -0.01, 0.03], [0.2, -0.25, 0.1], [0.03, 0.0, 0.02]] {
                    let times = (0..((end - start) / step) as u32).map(|index| start + f64::from(index) * step);
                    let spectrum = times.fold(phasor::ZERO, |sum, time| {
                        let field = phasor::from_real(field(&pulses, time, point));
                        phasor::add(sum, phasor::scale(field, step * Complex64::cis(TAU * frequency * time) / envelope))
                    });
                    let expected = harmonic.electric(point);
                    let misfit = phasor::norm_sqr(axes(|a| spectrum[a] - expected[a])) / phasor::norm_sqr(expected);
                    assert!(misfit.sqrt() < 1e-6, "{source:?} at {point:?} is off by {:e}", misfit.sqrt());
                }
            }
        }
    }

    #[test]
    fn slow_sources_have_their_static_fields() {
        let (zero, z, width) = ([0.0; 3], phasor::from_real([0.0, 0.0, 1.0]), 1e-3);
        let at = |source, time, point| field(&pulses(&source, width, 0.0, 0.0).unwrap(), time, point);
        let axial = at(Source::ElectricDipole { position: zero, moment: z }, 0.0, [0.0, 0.0, 2.0])[2];
        assert!((axial * TAU * 2.25 * EPSILON0 * 8.0 - 1.0).abs() < 1e-8);
        // Faraday's law: near the centre B = μI/2a, and E = −ρB′/2.
        let ring = Source::CurrentLoop { centre: zero, normal: [0.0, 0.0, 1.0], radius: 1.0, current: Complex64::ONE };
        let rise = 8.0 / width * (-1.0f64).exp();
        assert!((at(ring, -0.25 * width, [1e-3, 0.0, 0.0])[1] / (-0.25e-3 * MU0 * rise) - 1.0).abs() < 1e-4);
        let circular = sources(Complex64::I)[0].clone();
        assert!(pulses(&circular, width, 0.0, 0.0).is_err_and(|refusal| refusal.to_string().contains("carrier")));
    }
}
