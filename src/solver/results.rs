//! Spectra, resonances and scattering, from what was recorded.

use std::f64::consts::{PI, TAU};

use num_complex::Complex64;

use super::pulse::Pulse;
use super::{Solver, advice};
use crate::analysis::{ResonanceFit, fit_resonances, windowed_spectrum};
use crate::error::{Result, error, require};
use crate::grid::{difference, norm, unit};
use crate::observe::{CrossSections, Fourier, Radiator, Trace, power};
use crate::warning::warning;

/// Reasons not to trust a result at one frequency. The first flagged result also draws a warning.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Flags {
    /// The pulse has under 1e-6 of its greatest possible strength here, so dividing by it magnifies noise.
    pub weak_pulse: bool,
    /// The run was stopped before the field had decayed enough for this frequency.
    pub stopped_early: bool,
    /// The permittivity was changed during the run, so the body has no frequency response.
    pub time_varying: bool,
}

impl Flags {
    /// Whether any flag is set.
    pub fn any(self) -> bool {
        self != Self::default()
    }
}

/// What stands in for the part of a trace that lies beyond the end of the run.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Tail {
    /// Nothing; a cosine window falls to zero over this last share of the run. The paper uses 0.2.
    Taper(f64),
    /// The continuation of the fitted resonances.
    Fit,
}

/// `|H| = |E(f)| / |Eⁱ(f)|` at a probe.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Response {
    /// For the x, y and z components of the field.
    pub magnitude: [f64; 3],
    /// Reasons not to trust it.
    pub flags: Flags,
}

impl Solver {
    /// A recorded vector at steps 1 to the present one.
    pub fn trace(&self, trace: Trace) -> Result<Vec<[f64; 3]>> {
        self.recorder.trace(trace, self.step)
    }

    /// The materials for which the march steps a fit of poles.
    pub fn material_fits(&self) -> Vec<crate::MaterialFit> {
        self.scenario.material_fits()
    }

    fn pulse(&self) -> Result<Pulse> {
        Ok(Pulse { samples: self.trace(Trace::Incident)?, time_step: self.time_step() })
    }

    /// `left` is the share of the signal that the result lacks, which matters more where the pulse is weak.
    fn flags(&self, frequency: f64, strength: f64, left: f64) -> Flags {
        let flags = Flags {
            weak_pulse: strength < 1e-6,
            stopped_early: self.expects_more() || left > (1e-2 * strength).clamp(1e-8, 1e-3),
            time_varying: self.body.is_modulated(),
        };
        let reasons = [
            (
                flags.stopped_early,
                format!(
                    "the run was stopped early, at step {} with {left:.1e} of the field left; run for longer, \
                     until the field has decayed or a fit can complete it",
                    self.step
                ),
            ),
            (
                flags.weak_pulse,
                format!(
                    "the pulse has no energy there ({strength:.1e} of its strength); shorten it or give it a carrier"
                ),
            ),
            (flags.time_varying, "the permittivity was changed during the run".to_owned()),
        ];
        if flags.any() {
            let reasons: Vec<_> = reasons.into_iter().filter_map(|(holds, reason)| holds.then_some(reason)).collect();
            self.warn_once(warning!(
                DoubtfulSpectrum,
                "the spectrum at {frequency:.4e} Hz is unreliable, as may be others: {}",
                reasons.join("; and ")
            ));
        }
        flags
    }

    fn check_resolution(&self, frequencies: &[f64]) {
        for warning in advice::on_frequencies(&self.scenario, &self.body, frequencies) {
            self.warn_once(warning);
        }
    }

    /// The frequency response at a probe, normalised by the incident field. Frequencies are in Hz.
    pub fn response(&self, probe: usize, frequencies: &[f64], tail: Tail) -> Result<Vec<Response>> {
        let (samples, pulse, step) = (self.trace(Trace::Field(probe))?, self.pulse()?, self.time_step());
        frequencies.iter().try_for_each(|frequency| Fourier::cycles(*frequency, step).map(drop))?;
        let incident = pulse.spectrum(frequencies)?;
        self.check_resolution(frequencies);
        let (taper, fit) = match tail {
            Tail::Taper(share) => (share, None),
            Tail::Fit => (0.0, Some(self.fit(Trace::Field(probe), [0.0, pulse.bandwidth(1e-6)?])?)),
        };
        let spectrum = windowed_spectrum(samples.as_flattened(), 3, step, taper, frequencies)?;
        // A far probe hears the body late, and a window that falls during the pulse cuts into the answer itself.
        let peak = |samples: &[[f64; 3]]| samples.iter().map(|field| norm(*field)).fold(f64::MIN_POSITIVE, f64::max);
        let windowed = ((1.0 - taper.max(0.05)) * samples.len() as f64) as usize;
        let left = match &fit {
            Some((_, fit)) => self.decay.level().min(fit.residual * self.decay.level()),
            None => self.decay.level().max(peak(&samples[windowed..]) / peak(&samples)),
        };
        let spectra = frequencies.iter().zip(spectrum.as_chunks::<3>().0).zip(incident);
        let responses = spectra.map(|((frequency, field), (incident, strength))| {
            let (mut field, mut left) = (*field, left);
            if let Some((start, fit)) = &fit {
                if fit.is_doubtful_at(*frequency) {
                    left = self.decay.level();
                }
                for (channel, value) in field.iter_mut().enumerate() {
                    *value += fit.transform_from(channel, (samples.len() - start) as f64 * step, *frequency)?
                        * Complex64::cis(TAU * frequency * step * *start as f64);
                }
            }
            Ok(Response {
                magnitude: field.map(|value| value.norm() / power(incident).sqrt()),
                flags: self.flags(*frequency, strength, left),
            })
        });
        responses.collect()
    }

    /// Fits a trace from where the pulse has passed, and returns that sample's index too.
    fn fit(&self, trace: Trace, band: [f64; 2]) -> Result<(usize, ResonanceFit)> {
        let samples = self.trace(trace)?;
        let crossing = 2.0 * self.body.region.radius / (self.scenario.wave_speed() * self.time_step());
        let start = self.pulse()?.duration() + crossing as usize + self.recorder.lag(trace);
        require!(
            !self.expects_more() && start + 16 < samples.len(),
            InvalidState: "there is no free ringing to fit: at step {} the pulse has not yet passed the body; take \
                more steps, for several periods beyond its end",
            self.step
        );
        let mut fit = fit_resonances(samples[start..].as_flattened(), 3, self.time_step(), band)?;
        fit.start = (start + 1) as f64 * self.time_step();
        Ok((start, fit))
    }

    /// The resonances that ring in a trace once the pulse has passed; amplitudes refer to the fit's `start`.
    ///
    /// `band` is in Hz. An infinite upper end stands for where the pulse's spectrum falls to 1e-3 of its peak.
    pub fn fit_resonances(&self, trace: Trace, band: [f64; 2]) -> Result<ResonanceFit> {
        self.trace(trace)?;
        let top = if band[1] == f64::INFINITY { self.pulse()?.bandwidth(1e-3)?.max(2.0 * band[0]) } else { band[1] };
        let (_, fit) = self.fit(trace, [band[0], top])?;
        let faint = 0.01 * fit.resonances.iter().map(|resonance| resonance.amplitude).fold(0.0, f64::max);
        let strong = fit.resonances.iter().filter(|resonance| resonance.amplitude > faint);
        self.check_resolution(&strong.map(|resonance| resonance.frequency).collect::<Vec<_>>());
        if !fit.note.is_empty() {
            self.warn_once(warning!(DoubtfulFit, "the fit of {trace}: {}", fit.note));
        }
        Ok(fit)
    }

    /// The frequencies of the running transforms, in Hz. Results name one by its index here.
    pub fn frequencies(&self) -> &[f64] {
        &self.scenario.frequencies
    }

    /// The body at one of the running transforms, with the incident field's transform at the reference point.
    fn radiator(&self, index: usize) -> Result<(Radiator<'_>, [Complex64; 3], Flags)> {
        let count = self.frequencies().len();
        require!(
            index < count,
            "the frequency index is {index}, but the scenario set {count} frequencies, counted from 0"
        );
        let frequency = self.frequencies()[index];
        let (incident, strength) = self.pulse()?.spectrum(&[frequency])?[0];
        let spectrum = self.recorder.fourier.spectrum(index, &self.state(), self.time_step())?;
        let theta = TAU * frequency * self.time_step();
        let radiator = Radiator {
            body: &self.body,
            spectrum,
            wavenumber: TAU * frequency / self.scenario.wave_speed(),
            susceptibility: self.body.medium.susceptibilities(theta)?,
            theta,
        };
        Ok((radiator, incident, self.flags(frequency, strength, self.decay.level())))
    }

    /// The incident field's transform `∫ E e^{iωt} dt` at the origin for plane waves of one direction, and otherwise
    /// at the field point nearest the body's centre, in V·s/m. Divide by it to normalise the other transforms.
    pub fn incident_spectrum(&self, index: usize) -> Result<([Complex64; 3], Flags)> {
        let (radiator, incident, flags) = self.radiator(index)?;
        Ok((self.at_origin(&radiator, incident), flags))
    }

    fn at_origin(&self, radiator: &Radiator, incident: [Complex64; 3]) -> [Complex64; 3] {
        let path =
            self.direction().map_or(0.0, |direction| crate::grid::dot(direction, self.sampler.reference_point()));
        incident.map(|value| value * Complex64::cis(-radiator.wavenumber * path))
    }

    /// The direction that all excitations share, if they are built-in plane waves.
    fn direction(&self) -> Option<[f64; 3]> {
        let directions = self
            .scenario
            .excitations
            .iter()
            .map(|excitation| Some(excitation.plane_wave()?.direction))
            .collect::<Option<Vec<_>>>()?;
        let first = *directions.first()?;
        (!self.was_supplied && directions.iter().all(|other| norm(difference(*other, first)) < 1e-9)).then_some(first)
    }

    /// Writes `∫ J e^{iωt} dt`, in C·s/m², in the order of [`Self::current`].
    pub fn current_spectrum(&self, index: usize, out: &mut [Complex64]) -> Result<Flags> {
        let (radiator, _, flags) = self.radiator(index)?;
        let scale = self.absolute_permittivity();
        self.per_voxel(out, |voxel, channel| scale * self.body.polarisation_of(voxel, channel, &radiator))?;
        Ok(flags)
    }

    /// `F` towards each direction, in V·s, where the scattered field's transform is `F e^{ikr}/r` far from the origin.
    pub fn far_field(&self, index: usize, directions: &[[f64; 3]]) -> Result<(Vec<[Complex64; 3]>, Flags)> {
        let directions =
            directions.iter().map(|direction| unit("a direction", *direction)).collect::<Result<Vec<_>>>()?;
        let (radiator, _, flags) = self.radiator(index)?;
        Ok((self.workers.map(directions.into_iter(), |direction| radiator.far_field(direction)), flags))
    }

    /// The bistatic radar cross section `4π |F|² / |Eⁱ|²` towards each direction, in m².
    pub fn radar_cross_section(&self, index: usize, directions: &[[f64; 3]]) -> Result<(Vec<f64>, Flags)> {
        let ((fields, flags), (incident, _)) = (self.far_field(index, directions)?, self.incident_spectrum(index)?);
        Ok((fields.into_iter().map(|field| 4.0 * PI * power(field) / power(incident)).collect(), flags))
    }

    /// Extinction, scattering and absorption, for a body lit by built-in plane waves of one direction.
    pub fn cross_sections(&self, index: usize) -> Result<(CrossSections, Flags)> {
        let direction = self.direction().ok_or_else(|| {
            error!(
                InvalidState,
                "cross sections need Gaussian plane waves of one direction as the only excitation; use the far field \
                 instead"
            )
        })?;
        let (radiator, incident, flags) = self.radiator(index)?;
        let areas = radiator.cross_sections(direction, self.at_origin(&radiator, incident));
        let imbalance = (areas.extinction / (areas.scattering + areas.absorption) - 1.0).abs();
        if imbalance > 0.05 {
            self.warn_once(warning!(
                DoubtfulSpectrum,
                "at {:.4e} Hz the extinction is {:.0} % off scattering plus absorption; run for longer, drop the \
                 filter or refine the grid, and for a body far below the wavelength trust that sum",
                self.frequencies()[index],
                100.0 * imbalance
            ));
        }
        Ok((areas, flags))
    }
}
