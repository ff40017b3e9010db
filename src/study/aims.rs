//! Checks a study, and works out what each of its grids must solve for.

use std::collections::BTreeSet;
use std::f64::consts::{PI, TAU};
use std::sync::Arc;

use num_complex::Complex64;

use super::Study;
use super::grids::Outline;
use super::solve::{Aims, Media, Window, noise};
use crate::error::{Result, require};
use crate::formats::wording::quantity;
use crate::grid::evenly;
use crate::material::{MaterialFit, Pole};
use crate::scenario::{FitFor, Scenario};

/// A line that is broader moves too little between grids to matter to a spectrum.
pub(super) const SHARP: f64 = 8.0;
/// With more modes under the band's top, the dense algebra would take hours.
const MOST_MODES: f64 = 1500.0;

/// The study, checked and measured.
pub(super) struct Survey {
    pub aims: Aims,
    pub outline: Outline,
    pub fits: Vec<MaterialFit>,
    /// Weyl's estimate of the resonances up to the band's top.
    pub modes: f64,
}

/// The materials that the body is made of.
fn matters(device: &Scenario) -> BTreeSet<i32> {
    let voxels = device
        .material_numbers
        .iter()
        .chain(device.volumes.iter().map(|volume| &volume.numbers))
        .flat_map(|numbers| numbers.iter().copied());
    let matters: BTreeSet<i32> = device.solids.iter().map(|(_, material)| *material).chain(voxels).collect();
    matters.into_iter().filter(|matter| device.responding(*matter) != 0).collect()
}

/// The frequencies at which a material's own line needs samples.
pub(super) fn material_lines(device: &Scenario, [low, high]: [f64; 2]) -> Vec<f64> {
    let laws =
        matters(device).into_iter().filter_map(|matter| device.material(matter)).flat_map(|material| &material.laws);
    let lines = laws.flat_map(|law| &law.poles).filter_map(|pole| match *pole {
        Pole::Lorentz { frequency, damping, .. } if damping > 0.0 => Some(across_line(frequency, 0.5 * damping)),
        _ => None,
    });
    lines.flatten().filter(|frequency| (low..=high).contains(frequency)).collect()
}

/// Frequencies that draw a line of this half width.
pub(super) fn across_line(centre: f64, half_width: f64) -> impl Iterator<Item = f64> {
    (-9..=9).map(move |step| centre + half_width * 0.45 * (0.5 * f64::from(step)).sinh())
}

/// Each matter's permittivities against the background.
fn permittivities(device: &Scenario, matters: &BTreeSet<i32>, frequency: f64) -> Vec<Complex64> {
    let laws = matters.iter().filter_map(|matter| device.material(*matter)).flat_map(|material| &material.laws);
    laws.map(|law| law.at(frequency) / device.background).collect()
}

/// Picks each frequency as far as can be from those before it, in the wavenumber and in the materials.
fn spread(frequencies: &[f64], media: impl Fn(f64) -> Vec<Complex64>) -> Vec<f64> {
    let places: Vec<_> = frequencies.iter().map(|frequency| (frequency.ln(), media(*frequency))).collect();
    let (mut gaps, mut picked) = (vec![f64::INFINITY; frequencies.len()], Vec::new());
    while let Some(next) = (0..gaps.len()).max_by(|a, b| gaps[*a].total_cmp(&gaps[*b]))
        && gaps[next] > 0.0
        && picked.len() < 400
    {
        picked.push(frequencies[next]);
        for (gap, place) in gaps.iter_mut().zip(&places) {
            let change =
                |(a, b): (&Complex64, &Complex64)| (a - b).norm() / ((a - 1.0).norm() + (b - 1.0).norm() + 1e-9);
            let materials = place.1.iter().zip(&places[next].1).take(16).map(change).fold(0.0, f64::max);
            *gap = gap.min((place.0 - places[next].0).abs() + 4.0 * materials);
        }
    }
    picked
}

impl Survey {
    pub(super) fn new(study: &Study) -> Result<Self> {
        let (device, band, matters) = (&study.device, study.band, matters(&study.device));
        let words = band.map(|end| quantity(end, "Hz", 4));
        require!(
            study.wants_resonances() || study.wants_spectra() || !study.maps.is_empty(),
            "the study asks for nothing; ask for resonances, or add a source"
        );
        require!(
            !study.wants_resonances() || band[0] < band[1],
            "band is empty, with both ends at {}; give a range in which to look for resonances",
            words[0]
        );
        require!(
            band[1] <= 1e4 * band[0],
            "band spans {} to {}; check its units, or split it into bands of 10,000 to 1 at most",
            words[0],
            words[1]
        );
        device.check_band(band)?;

        // The frequencies at which fields are wanted, and those at which the materials count.
        let is_dense = study.wants_spectra() && study.frequencies.is_empty() && band[0] < band[1];
        let over_band = || evenly(band, 129).chain(material_lines(device, band));
        let mut wanted: Vec<f64> = match (study.wants_spectra(), study.frequencies.is_empty()) {
            (false, _) => Vec::new(),
            (true, true) => over_band().collect(),
            (true, false) => study.frequencies.clone(),
        };
        wanted = spread(&wanted, |frequency| permittivities(device, &matters, frequency));
        let required = study.maps.len() + if wanted.len() <= 10 { 10 } else { 4 };
        wanted.splice(0..0, study.maps.iter().map(|map| map.frequency));
        let counted: Vec<f64> =
            wanted.iter().copied().chain(evenly(band, 33).filter(|_| study.wants_resonances())).collect();
        let hull = counted.iter().fold([f64::INFINITY, 0.0], |[low, high], f| [low.min(*f), f.max(high)]);

        // The largest wavenumber in any matter, the largest that propagates, and the highest Q that absorption allows.
        let array =
            device.permittivity.iter().flat_map(|values| values.iter()).fold(0.0, |a, b| b.max(a)) / device.background;
        let (mut wavelengths, mut inside, mut most_q) = (Vec::new(), 0.0, 0.0);
        for frequency in &counted {
            let wavenumber = TAU * frequency / device.wave_speed();
            let mut steepest = wavenumber;
            for permittivity in
                permittivities(device, &matters, *frequency).into_iter().chain((array > 0.0).then_some(array.into()))
            {
                steepest = (wavenumber * permittivity.norm().sqrt()).max(steepest);
                inside = (wavenumber * permittivity.sqrt().re).max(inside);
                most_q = (permittivity.re.abs() / permittivity.im.abs()).max(most_q);
            }
            wavelengths.push([*frequency, TAU / steepest]);
        }
        require!(
            wavelengths.iter().all(|[_, wavelength]| *wavelength > 0.0),
            "a material has no damping at a frequency of the band, so its permittivity is infinite there; give it \
             some"
        );
        let outline = Outline::new(device, wavelengths)?;
        let (outside, across) = (TAU * hull[1] / device.wave_speed(), outline.size().into_iter().fold(0.0, f64::max));
        let wavelengths = across / outline.wavelength;
        require!(
            (1e-7..=60.0).contains(&wavelengths),
            "band reaches {}, where the body's {} are {wavelengths:.3e} wavelengths; a study takes 1e-7 to 60, so \
             check the units of the band and of the lengths",
            words[1],
            quantity(across, "m", 4)
        );
        for (number, source) in study.sources.iter().enumerate() {
            source.check_setting(outside, device.ground)?;
            require!(
                source.points(256).into_iter().all(|point| device.material_at(point) == 0),
                "source {number} (counted from 0) lies in the body, where a study cannot follow its field; move it out, \
                 or cut a hole around it"
            );
        }

        // A whispering-gallery mode leaks through the barrier around the body, which bounds every Q.
        let index = (inside / outside).max(1.0);
        let barrier = inside * across * (index.acosh() - (1.0 - index.powi(-2)).sqrt());
        let has_metal = counted
            .iter()
            .any(|f| permittivities(device, &matters, *f).iter().any(|e| super::solve::is_metallic(e - 1.0)));
        let modes = outline.volume * inside.powi(3) / (3.0 * PI * PI);
        // To find the few lines of a pad, a search would have to go through all the damped modes of the head beside it.
        let is_lossy = |matter: &&i32| {
            let law = |frequency| device.material(**matter).map(|material| material.at(frequency));
            hull.map(law).iter().all(|value| value.is_some_and(|e| e.re.abs() <= SHARP * e.im))
        };
        let is_damped = modes > 50.0 && 4 * outline.samples.iter().filter(is_lossy).count() > 3 * outline.samples.len();
        let has_lines = most_q > SHARP && (barrier > 3.5 || has_metal) && !is_damped;
        let window = match (study.wants_resonances(), study.sources.is_empty()) {
            (true, is_dark) => Some(Window { band, least_q: study.least_q.min(if is_dark { 100.0 } else { SHARP }) }),
            _ => has_lines.then_some(Window { band: hull, least_q: SHARP }),
        };
        require!(
            window.is_none() || modes <= MOST_MODES,
            "band reaches {}, under which this body has about {modes:.0} resonances; a study takes {MOST_MODES}, so \
             lower the band's top, or march",
            words[1]
        );
        let (fitted, fits) =
            if window.is_some() { device.fitted(hull, FitFor::Resonances)? } else { (device.clone(), Vec::new()) };

        let (mut random, reach) = (noise(3), 1.2 * inside.max(2.5 / outline.radius()));
        let mut probe = || {
            let (direction, size) = ([(); 3].map(|()| random()), reach * (0.65 + 0.35 * random()));
            (
                direction.map(|part| part * size / crate::grid::norm(direction)),
                [(); 3].map(|()| Complex64::new(random(), random())),
            )
        };
        let aims = Aims {
            media: Arc::new(Media { measured: device.clone(), fitted }),
            band: hull,
            accuracy: study.accuracy,
            uses_symmetry: study.uses_symmetry,
            window,
            wants_dark_modes: study.wants_resonances(),
            sources: study.sources.iter().filter(|_| !wanted.is_empty()).cloned().collect(),
            frequencies: wanted,
            required,
            is_dense,
            probes: (0..24 + (2.0 * modes).min(400.0) as usize).map(|_| probe()).collect(),
            centre: outline.centre(),
        };
        Ok(Self { aims, outline, fits, modes })
    }
}
