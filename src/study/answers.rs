//! The answers after a grid: whether they are good enough, and the doubts that go with them.

use std::sync::Arc;

use super::aims::Survey;
use super::modes::{Track, families, mode};
use super::solve::{Model, Task};
use super::spectra::Aligned;
use super::{Mode, Spectrum, Study, StudyResults};
use crate::Result;
use crate::body::unresolved;
use crate::fields::{Currents, FieldMap};
use crate::flags::StudyFlags;
use crate::formats::wording::{percent, quantity};
use crate::geometry::Volume;
use crate::grid::{axes, points};
use crate::warning::{Warning, warning};

/// Why the refinement ended.
#[derive(PartialEq)]
pub(super) enum Ending {
    Accurate,
    Stopped,
    Limit(String),
}

pub(super) struct Answers {
    /// Each with its roots on the finest grid.
    modes: Vec<(Mode, Vec<usize>)>,
    spectra: Vec<Spectrum>,
    maps: Vec<FieldMap>,
    /// The largest of the errors that the accuracy bounds.
    pub error: f64,
    /// What the finest grid does not resolve, each with the voxel size that would.
    unresolved: Vec<(Warning, f64)>,
}

impl Answers {
    pub(super) fn new(
        study: &Study,
        survey: &Survey,
        models: &[Arc<Model>],
        is_whole: bool,
        task: &Task,
    ) -> Result<Self> {
        let (finest, tracks) = (&models[models.len() - 1], Track::all(models, &survey.outline));
        // The false plasmons of a metal differ from grid to grid.
        let is_real = |track: &Track| !finest.has_metal || track.history.len() == models.len();
        let numbers = (0..tracks.len()).filter(|number| study.wants_resonances() && is_real(&tracks[*number]));
        let families = families(&tracks, numbers.collect()).into_iter();
        let mut modes: Vec<_> = families.map(|family| (mode(&tracks, &family, finest), family)).collect();
        // What its error may put in the band is reported, so that nothing is missed.
        modes.retain(|(Mode { frequency, frequency_error, q, q_error, .. }, _)| {
            let slack = 1.0 + frequency_error.min(0.03);
            frequency * slack >= study.band[0]
                && frequency / slack <= study.band[1]
                && q * (1.0 + q_error.min(0.1)) >= study.least_q
        });
        modes.sort_by(|a, b| a.0.frequency.total_cmp(&b.0.frequency));
        let (mut spectra, mut maps) = (Vec::new(), Vec::new());
        if !survey.aims.sources.is_empty() {
            let aligned = Aligned::new(study, survey, models, &tracks);
            spectra = aligned.spectra(is_whole, task)?;
            maps = study.maps.iter().map(|request| aligned.map(request, task)).collect::<Result<_>>()?;
        }
        let errors = modes.iter().map(|(mode, _)| if mode.flags.any() { 1.0 } else { mode.frequency_error });
        let errors =
            errors.chain(spectra.iter().map(|spectrum| spectrum.mean_error)).chain(maps.iter().map(|map| map.error));
        let error = errors.map(|error| if error.is_nan() { 1.0 } else { error }).fold(1e-9, f64::max);
        Ok(Self { modes, spectra, maps, error, unresolved: doubts(study, finest)? })
    }

    pub(super) fn is_enough(&self, study: &Study, finest: &Model) -> bool {
        // A feature that two or three more grids would resolve is worth them.
        let is_in_reach = |(_, cure): &(Warning, f64)| 2.2 * cure > finest.voxel();
        self.error <= study.accuracy && !self.unresolved.iter().any(is_in_reach)
    }

    /// Adds the modes' multipoles, the materials' errors, the flags and the words.
    pub(super) fn finish(
        self,
        study: &Study,
        survey: &Survey,
        models: &[Arc<Model>],
        ending: Ending,
        task: &Task,
    ) -> Result<StudyResults> {
        let (Self { modes, mut spectra, mut maps, error, unresolved }, finest) = (self, &models[models.len() - 1]);
        let mut warnings: Vec<Warning> = unresolved.into_iter().map(|(warning, _)| warning).collect();
        warnings.extend(study.device.doubts.iter().cloned());
        if finest.has_metal {
            warnings.push(warning!(
                RoughInterface,
                "a material is a metal in this band. Its cut edges have false plasmons that no grid removes, so \
                 the stated errors may be too small, and resonances may be missing or false"
            ));
        }
        if !models.iter().all(|model| model.has_converged()) {
            warnings.push(warning!(
                DoubtfulStudy,
                "the solution on a grid did not converge, so resonances may be missing and the stated errors too \
                 small; narrow the band, and see the manual's limits on materials"
            ));
        }
        if models.len() < survey.least_grids() {
            warnings.push(warning!(
                DoubtfulStudy,
                "only {} of the {} grids that an error needs finished, so the stated errors are rough",
                models.len(),
                survey.least_grids()
            ));
        }
        let common =
            StudyFlags { uncertain_error: !warnings.is_empty(), stopped: ending == Ending::Stopped, inaccurate: false };
        let mut all = common;
        let mut flags = |error: f64, is_uncertain: bool| {
            let flags = StudyFlags {
                inaccurate: error > study.accuracy || error.is_nan(),
                uncertain_error: common.uncertain_error || is_uncertain,
                ..common
            };
            (all.inaccurate, all.uncertain_error) =
                (all.inaccurate || flags.inaccurate, all.uncertain_error || flags.uncertain_error);
            flags
        };

        let (mut resonances, members): (Vec<Mode>, Vec<Vec<usize>>) = modes.into_iter().unzip();
        let (mut notes, fit) = (Vec::new(), survey.fits.iter().map(|fit| fit.error).fold(0.0, f64::max));
        for (mode, shares) in
            resonances.iter_mut().zip(task.workers.map(members.iter(), |family| multipoles(survey, finest, family)))
        {
            if mode.flags.uncertain_error && models.len() > 1 {
                warnings.push(warning!(
                    DoubtfulStudy,
                    "the resonance at {} was found on the finest grid only, so its error is a guess",
                    quantity(mode.frequency, "Hz", 4)
                ));
            }
            if mode.q_error > 0.5 && !mode.flags.uncertain_error {
                mode.flags.uncertain_error = true;
                warnings.push(warning!(
                    DoubtfulStudy,
                    "the resonance at {} radiates less than the grid's own roughness does, so its Q and its multipoles \
                     are not known; ask for a finer accuracy",
                    quantity(mode.frequency, "Hz", 4)
                ));
            }
            // A change of the permittivity moves the complex frequency by half as much at most.
            (mode.frequency_error, mode.q_error) = (mode.frequency_error + 0.5 * fit, mode.q_error + fit * mode.q);
            (mode.multipoles, mode.flags) = (shares?, flags(mode.frequency_error, mode.flags.uncertain_error));
        }
        for Spectrum { rows, mean_error, .. } in &mut spectra {
            rows.iter_mut().for_each(|row| row.flags = flags(*mean_error, false));
        }
        maps.iter_mut().for_each(|map| map.flags = flags(map.error, false));

        let (accuracy, reached) = (percent(study.accuracy), percent(error));
        match ending {
            Ending::Accurate if all.inaccurate => warnings.push(warning!(
                AccuracyNotReached,
                "the accuracy of {accuracy} was not reached, since a material's pole fit is {} off its data; narrow \
                 the band",
                percent(fit)
            )),
            Ending::Limit(cause) if all.inaccurate => warnings.push(warning!(
                AccuracyNotReached,
                "the error is {reached}, above the accuracy of {accuracy}, since {cause}"
            )),
            Ending::Stopped => warnings.push(warning!(
                AccuracyNotReached,
                "the study was stopped with an error of {reached}, where the accuracy is {accuracy}"
            )),
            _ if resonances.len() + spectra.len() + maps.len() > 0 => {
                notes.push(format!("Refining ended at an error of {reached}, within the accuracy of {accuracy}."));
            }
            _ => {}
        }
        if study.wants_resonances() && resonances.is_empty() {
            notes.push(format!("The band holds no resonance with a Q above {}.", study.least_q));
        }
        if !finest.mirrors.is_empty() {
            let normals: Vec<_> = finest.mirrors.iter().map(|axis| ["x", "y", "z"][*axis]).collect();
            notes.push(format!(
                "The body has mirror planes normal to {}, so each parity was solved on its own.",
                normals.join(", ")
            ));
        }
        notes.push(format!(
            "The results come from the last {} grids. The finest has a basis of {} fields.",
            models.len(),
            finest.size().0
        ));
        if fit > 0.0 && !resonances.is_empty() {
            notes.push(format!(
                "The resonances use pole fits that are within {} of the materials' data, which their errors include.",
                percent(fit)
            ));
        }
        let (study, finest) = (study.clone(), Arc::clone(finest));
        Ok(StudyResults {
            resonances,
            spectra,
            maps,
            grids: Vec::new(),
            notes,
            warnings,
            flags: all,
            seconds: 0.0,
            study,
            finest,
            members,
        })
    }
}

/// The features of the body and the sources that a grid is too coarse for.
fn doubts(study: &Study, model: &Model) -> Result<Vec<(Warning, f64)>> {
    let device = study.device.on_grid(model.network.region.whole)?;
    let mut doubts: Vec<_> =
        unresolved(&device)?.into_iter().map(|feature| (feature.warning(), feature.cure)).collect();
    if let Some((warning, native)) = model.distortion.warning().zip(study.device.native_grid()) {
        // The data's own grid is always worth reaching, and a gap that even it closes is beyond cure.
        doubts.push((warning, if model.voxel() > 1.001 * native.shortest_side() { model.voxel() } else { 0.0 }));
    }
    // The staircase of a turned body moves its resonances by about a quarter of a voxel over its width.
    let is_coarse = |volume: &Volume| volume.is_oblique && 0.25 > study.accuracy * (volume.grid.count() as f64).cbrt();
    if study.device.volumes.iter().any(is_coarse) {
        let warning = warning!(
            DoubtfulShape,
            "voxel data lie at an angle to the axes, and the errors do not cover their sampling on upright cubes; turn \
             the sources instead, or give finer data"
        );
        doubts.push((warning, 0.0));
    }
    for (number, source) in study.sources.iter().enumerate() {
        let is_within = |voxels: f64| {
            let around = |point: [f64; 3]| {
                points([3; 3]).map(move |step| axes(|a| point[a] + (step[a] as f64 - 1.0) * voxels * model.voxel()))
            };
            source.points(64).into_iter().flat_map(around).any(|point| study.device.material_at(point) != 0)
        };
        if let Some(voxels) = [0.2, 0.4, 0.8].into_iter().find(|voxels| is_within(*voxels)) {
            let warning = warning!(
                ProbeNearSurface,
                "source {number} (counted from 0) is within {} of the body, which is under a voxel of the finest grid; \
                 move it away, or ask for a finer accuracy",
                quantity(voxels * model.voxel(), "m", 2)
            );
            doubts.push((warning, 0.75 * voxels * model.voxel()));
        }
    }
    Ok(doubts)
}

/// A family's shares of radiated power.
fn multipoles(survey: &Survey, model: &Model, family: &[usize]) -> Result<Vec<[f64; 2]>> {
    let outline = &survey.outline;
    let across = outline.size().into_iter().fold(0.0, f64::max);
    let mut shares = vec![[0.0; 2]; ((std::f64::consts::PI * across / outline.wavelength) as usize).clamp(3, 30)];
    for root in family.iter().map(|root| &model.roots[*root]) {
        let polarisation = model.mode(root).0;
        let currents = Currents::new(model.fitted(), &model.network, root.frequency.re.into(), &polarisation)?;
        let radiation = currents.radiation(outline.centre(), shares.len());
        let each = shares.as_flattened_mut().iter_mut().zip(radiation.multipoles.as_flattened());
        each.for_each(|(share, power)| *share += power / radiation.power / family.len() as f64);
    }
    Ok(shares)
}
