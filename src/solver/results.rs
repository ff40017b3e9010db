//! Spectra, resonances and scattering, from what was recorded.

use std::f64::consts::{PI, TAU};

use num_complex::Complex64;

use super::Solver;
use super::doubts::{Evidence, MOST_MISSING, Ringing, size_of_all};
use super::pulse::Pulse;
use crate::analysis::{ResonanceFit, fit_above_noise, windowed_spectrum};
use crate::error::{Result, error, require};
use crate::grid::{axes, check_length, difference, norm, unit};
use crate::observe::{CrossSections, Fourier, Radiator, Trace, power};
use crate::warning::{Flags, warning};

/// The noise in a trace, over its peak and the tolerance.
const NOISE: f64 = 10.0;
/// The share of a response by which two fits may differ. The shorter one is the poorer, so this overstates the error.
const RIVAL_FITS: f64 = 0.05;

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

    /// The incident field at the body's centre, or at the witness if there is next to none at the centre.
    fn pulse(&self) -> Result<Pulse> {
        let (time_step, grid) = (self.time_step(), &self.body.region.grid);
        let central = Pulse { samples: self.trace(Trace::Incident)?, time_step };
        let Some(witnessed) = self.sampler.witness.pulse(self.step, time_step) else { return Ok(central) };
        let (share, place) = (central.peak() / witnessed.peak(), self.sampler.witness.place(&self.body));
        // The central sample lies beside the centre, so it finds some field even where that has a node.
        let [beside, away] = [self.sampler.reference_point(), place].map(|at| norm(difference(at, grid.centre())));
        let has_node = if beside < grid.longest_side() { self.has_node(&central) } else { Some(false) };
        let [x, y, z] = place;
        if share < 1e-4 || (share < 1.0 && has_node == Some(true)) {
            self.warn_once(warning!(
                DoubtfulSpectrum,
                "the incident field vanishes at the body's centre, so spectra are normalised by that at \
                 [{x:.4e}, {y:.4e}, {z:.4e}] m, where it was strongest when it began"
            ));
            return Ok(witnessed);
        }
        if has_node.is_none() && share < (1.5 * beside / away).min(0.5) {
            self.warn_once(warning!(
                DoubtfulSpectrum,
                "spectra are normalised by the incident field {beside:.2e} m from the body's centre, which is only \
                 {share:.1e} of that at [{x:.4e}, {y:.4e}, {z:.4e}] m; if it has a node at the centre, their scale \
                 depends on the voxel size"
            ));
        }
        Ok(central)
    }

    /// Whether the incident field is far weaker at the very centre than in its central sample. `None` for the host's
    /// own sources, which are only called within a step.
    fn has_node(&self, central: &Pulse) -> Option<bool> {
        let (step, peak) = (1..).zip(central.samples.iter().map(|at| norm(*at))).max_by(|a, b| a.1.total_cmp(&b.1))?;
        let (time, centre) = (f64::from(step) * central.time_step, [self.body.region.grid.centre()]);
        let mut sum = [0.0; 3];
        for excitation in &self.scenario.excitations {
            let mut field = [[0.0; 3]];
            excitation.pulse()?;
            excitation.field(time, self.scenario.wave_speed(), &centre, &mut field).ok()?;
            sum = axes(|a| sum[a] + field[0][a]);
        }
        (!self.was_supplied).then(|| norm(sum) < 0.25 * peak)
    }

    /// The frequency response at a probe, normalised by the incident field. Frequencies are in Hz.
    pub fn response(&self, probe: usize, frequencies: &[f64], tail: Tail) -> Result<Vec<Response>> {
        let ringing = self.workers.ranks.together(|| self.ringing())?;
        let (samples, pulse, step) = (self.trace(Trace::Field(probe))?, self.pulse()?, self.time_step());
        frequencies.iter().try_for_each(|frequency| Fourier::cycles(*frequency, step).map(drop))?;
        let incident = pulse.spectrum(frequencies)?;
        let judge = self.judge(Some(Trace::Field(probe)));
        let (taper, fit) = match tail {
            Tail::Taper(share) => (share, None),
            Tail::Fit => (0.0, Some(self.fit(Trace::Field(probe), [0.0, pulse.bandwidth(1e-6)?])?)),
        };
        // A fit of a slightly shorter record shows how well the ringing tells its own future.
        let rival = fit.as_ref().map(|(start, _)| {
            let record = &samples[*start..samples.len() - (samples.len() - start).div_ceil(32)];
            fit_above_noise(record.as_flattened(), 3, step, [0.0, pulse.bandwidth(1e-6)?], 0.0)
        });
        let rival = rival.transpose()?;
        let spectrum = windowed_spectrum(samples.as_flattened(), 3, step, taper, frequencies)?;
        // A far probe hears the body late, and a window that falls during the pulse cuts into the answer itself.
        let peak = |samples: &[[f64; 3]]| samples.iter().map(|field| norm(*field)).fold(f64::MIN_POSITIVE, f64::max);
        let windowed = ((1.0 - taper.max(0.05)) * samples.len() as f64) as usize;
        let left = match &fit {
            Some((_, fit)) => self.decay.level().min(fit.residual * self.decay.level()),
            None => self.decay.level().max(peak(&samples[windowed..]) / peak(&samples)),
        };
        // What turns a norm of the polarisation into the probe's field, as it did at their peaks.
        let gain = peak(&samples) / self.decay.peak().max(f64::MIN_POSITIVE);
        let spectra = frequencies.iter().zip(spectrum.as_chunks::<3>().0).zip(incident);
        let responses = spectra.map(|((frequency, field), (incident, strength))| {
            let (mut field, mut left, mut missing) = (*field, left, 0.0);
            if let Some(((start, fit), rival)) = fit.as_ref().zip(rival.as_ref()) {
                if fit.is_doubtful_at(*frequency) {
                    left = self.decay.level();
                }
                let end = (samples.len() - start) as f64 * step;
                for (channel, value) in field.iter_mut().enumerate() {
                    let rest = fit.transform_from(channel, end, *frequency)?;
                    *value += rest * Complex64::cis(TAU * frequency * step * *start as f64);
                    let other = rival.transform_from(channel, end, *frequency);
                    missing = other.map_or(f64::MAX, |other| (other - rest).norm().hypot(missing));
                }
                missing /= power(field).sqrt();
                missing = if missing > RIVAL_FITS { missing } else { missing.min(MOST_MISSING) };
            } else {
                missing = gain * ringing.tail(*frequency) / judge.largest_susceptibility(*frequency);
                missing /= power(field).sqrt();
            }
            Ok(Response {
                magnitude: field.map(|value| value.norm() / power(incident).sqrt()),
                flags: judge.spectrum(Evidence { frequency: *frequency, strength, left, missing }),
            })
        });
        responses.collect()
    }

    /// The amplitude under which a trace may show the solves' residuals. Those stir up the body's true modes too, and
    /// fill a trace that symmetry would keep at zero.
    fn noise(&self, trace: Trace, samples: &[[f64; 3]]) -> f64 {
        let (region, permittivity) = (&self.body.region, self.absolute_permittivity());
        let (field, volume) =
            (self.decay.peak() / (self.statistics.unknowns as f64 / 3.0).sqrt(), region.radius.powi(3));
        let typical = match trace {
            Trace::Field(probe) if self.scenario.probes[probe].is_inside => field,
            Trace::Current(_) => permittivity * field,
            Trace::ElectricMoment => permittivity * field * volume,
            Trace::MagneticMoment => permittivity * field * volume * region.radius,
            _ => 0.0,
        };
        NOISE * self.scenario.tolerance() * samples.iter().map(|sample| norm(*sample)).fold(typical, f64::max)
    }

    /// Fits a trace from where the pulse has passed, and returns that sample's index too.
    fn fit(&self, trace: Trace, band: [f64; 2]) -> Result<(usize, ResonanceFit)> {
        let samples = self.trace(trace)?;
        let crossing = 2.0 * self.body.region.radius / (self.scenario.wave_speed() * self.time_step());
        let witnessed = self.sampler.witness.pulse(self.step, self.time_step()).map_or(0, |pulse| pulse.duration());
        let start = self.pulse()?.duration().max(witnessed) + crossing as usize + self.recorder.lag(trace);
        require!(
            !self.expects_more() && start + 16 < samples.len(),
            InvalidState: "there is no free ringing to fit: at step {} the pulse has not yet passed the body; take \
                more steps, for several periods beyond its end",
            self.step
        );
        let mut fit =
            fit_above_noise(samples[start..].as_flattened(), 3, self.time_step(), band, self.noise(trace, &samples))?;
        fit.start = (start + 1) as f64 * self.time_step();
        Ok((start, fit))
    }

    /// The resonances that ring in a trace once the pulse has passed; amplitudes refer to the fit's `start`.
    ///
    /// `band` is in Hz. An infinite upper end stands for where the pulse's spectrum falls to 1e-3 of its peak.
    pub fn fit_resonances(&self, trace: Trace, band: [f64; 2]) -> Result<ResonanceFit> {
        self.trace(trace)?;
        let top = if band[1] == f64::INFINITY { self.pulse()?.bandwidth(1e-3)?.max(2.0 * band[0]) } else { band[1] };
        let ((_, mut fit), judge) = (self.fit(trace, [band[0], top])?, self.judge(Some(trace)));
        let faint = 0.01 * fit.resonances.iter().map(|resonance| resonance.amplitude).fold(0.0, f64::max);
        for resonance in &mut fit.resonances {
            let flags = judge.at(resonance.frequency, resonance.amplitude > faint);
            resonance.flags = Flags { stopped_early: resonance.flags.stopped_early, ..flags };
        }
        if !fit.note.is_empty() {
            let words: String = fit.note.chars().filter(|letter| letter.is_alphabetic() && *letter != 'e').collect();
            self.warn_once(warning!(DoubtfulFit, "the fit of {trace}: {}", fit.note).about(trace).about(words));
        }
        Ok(fit)
    }

    /// The frequencies of the running transforms, in Hz. Results name one by its index here.
    pub fn frequencies(&self) -> &[f64] {
        &self.scenario.frequencies
    }

    /// A running transform on the whole lattice, and what it may still gain.
    pub(super) fn transform(&self, index: usize) -> Result<(Vec<Complex64>, Ringing<'_>)> {
        let (count, ranks) = (self.frequencies().len(), &self.workers.ranks);
        ranks.together(|| {
            require!(
                index < count,
                "the frequency index is {index}, but the scenario set {count} frequencies, counted from 0"
            );
            let mut spectrum = self.recorder.fourier.spectrum(index, &self.state(), self.time_step())?;
            ranks.require_same("the frequency index", &[index as f64])?;
            ranks.complete(self.body.lattice, &mut spectrum, |_| true);
            Ok((spectrum, self.ringing()?))
        })
    }

    /// The body at one of the running transforms, with the incident field's transform at the reference point.
    fn radiator(&self, index: usize) -> Result<(Radiator<'_>, [Complex64; 3], Evidence)> {
        let (spectrum, ringing) = self.transform(index)?;
        let frequency = self.frequencies()[index];
        let (incident, strength) = self.pulse()?.spectrum(&[frequency])?[0];
        let theta = TAU * frequency * self.time_step();
        let missing = ringing.tail(frequency) / size_of_all(&spectrum);
        let radiator = Radiator {
            body: &self.body,
            spectrum,
            wavenumber: TAU * frequency / self.scenario.wave_speed(),
            susceptibility: self.body.medium.susceptibilities(theta)?,
            theta,
        };
        Ok((radiator, incident, Evidence { frequency, strength, left: self.decay.level(), missing }))
    }

    /// The incident field's transform `∫ E e^{iωt} dt` at the origin for plane waves of one direction, and otherwise
    /// at the field point nearest the body's centre, in V·s/m. Divide by it to normalise the other transforms.
    pub fn incident_spectrum(&self, index: usize) -> Result<([Complex64; 3], Flags)> {
        let (radiator, incident, evidence) = self.radiator(index)?;
        Ok((self.at_origin(&radiator, incident), self.judge(None).spectrum(evidence)))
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
        let (radiator, _, evidence) = self.radiator(index)?;
        let scale = self.absolute_permittivity();
        check_length("the output", out.len(), 3, self.shape())?;
        self.per_voxel(0..self.shape()[2], out, |voxel, channel| {
            scale * self.body.polarisation_of(voxel, channel, &radiator)
        });
        Ok(self.judge(None).spectrum(evidence))
    }

    /// `F` towards each direction, in V·s, where the scattered field's transform is `F e^{ikr}/r` far from the origin.
    pub fn far_field(&self, index: usize, directions: &[[f64; 3]]) -> Result<(Vec<[Complex64; 3]>, Flags)> {
        let (radiator, _, evidence) = self.radiator(index)?;
        let directions =
            directions.iter().map(|direction| unit("a direction", *direction)).collect::<Result<Vec<_>>>()?;
        let judge = self.judge(None);
        let mut flags = judge.spectrum(evidence);
        let (fields, frequency) =
            (self.workers.map(directions.into_iter(), |to| radiator.far_field(to)), self.frequencies()[index]);
        let error = radiator.likely_error(&fields, judge.largest_susceptibility(frequency));
        if error > 0.02 {
            flags.coarse_grid = true;
            let warning = warning!(
                CoarseGrid,
                "at {frequency:.4e} Hz the far field is weak in some of the directions, and its power there may be off \
                 by about {:.0} %, or more in a null; make the voxels and the step {:.1} times smaller for 2 %",
                (100.0 * error).ceil(),
                (error / 0.02).sqrt() + 0.05
            );
            self.warn_once(warning.about("pattern"));
        }
        Ok((fields, flags))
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
        let (radiator, incident, mut evidence) = self.radiator(index)?;
        let areas = radiator.cross_sections(direction, self.at_origin(&radiator, incident));
        let imbalance = (areas.extinction / (areas.scattering + areas.absorption) - 1.0).abs();
        if self.live_lines().next().is_some() {
            // The extinction is a small part of the transform, so a line's tail counts for more in it.
            let sites = self.statistics.unknowns as f64 / 3.0;
            let tail = evidence.missing * size_of_all(&radiator.spectrum) * (sites / power(incident)).sqrt();
            let most = radiator.wavenumber * self.body.region.grid.voxel_volume() * tail / areas.extinction.abs();
            evidence.missing = evidence.missing.max(most.min(imbalance));
        }
        let mut flags = self.judge(None).spectrum(evidence);
        flags.unbalanced = imbalance > 0.05;
        if flags.unbalanced {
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
