//! Follows each pole from grid to grid by its pattern, extrapolates it, and gathers those that agree.

use std::sync::Arc;

use num_complex::Complex64;

use super::Mode;
use super::extrapolate::{Extrapolation, FREQUENCY, QUALITY, combine};
use super::grids::Outline;
use super::solve::dense::{gram, inner};
use super::solve::{Model, Root};
use crate::flags::StudyFlags;

fn quality(frequency: Complex64) -> f64 {
    -0.5 * frequency.re / frequency.im
}

/// The roots of a coarser grid that make up a root's pattern, each with its share. There are none if it is new.
fn ancestors(root: &Root, coarser: &Model) -> Vec<(usize, f64)> {
    let is_near = |other: &Root| {
        (0..3).all(|a| root.parity[a] * other.parity[a] >= 0)
            && (other.frequency - root.frequency).norm() < 0.12 * root.frequency.norm()
    };
    let mut near: Vec<usize> = (0..coarser.roots.len()).filter(|i| is_near(&coarser.roots[*i])).collect();
    // Any pattern is a sum of enough others, so only the most alike may take part.
    let likeness = |i: &usize| inner(&coarser.roots[*i].signature, &root.signature).norm();
    near.sort_by(|a, b| likeness(b).total_cmp(&likeness(a)));
    near.truncate(root.signature.len() / 3);
    let signatures: Vec<&[Complex64]> = near.iter().map(|i| &coarser.roots[*i].signature[..]).collect();
    let overlaps: Vec<Complex64> = signatures.iter().map(|signature| inner(signature, &root.signature)).collect();
    let amplitudes = gram(&signatures, 1e-6).solve(overlaps.clone());
    let largest = amplitudes.iter().map(Complex64::norm_sqr).fold(0.0, f64::max);
    let mut shares: Vec<_> = near.into_iter().zip(amplitudes.iter().map(Complex64::norm_sqr)).collect();
    shares.retain(|(_, share)| *share > 0.1 * largest && inner(&overlaps, &amplitudes).re > 0.7);
    let total: f64 = shares.iter().map(|(_, share)| share).sum();
    shares.into_iter().map(|(index, share)| (index, share / total)).collect()
}

/// A root of the finest grid, followed back through the coarser ones.
pub(super) struct Track {
    pub frequency: f64,
    pub q: f64,
    pub frequency_error: f64,
    pub q_error: f64,
    /// The share of the loss that is absorption.
    absorbed: f64,
    /// On each grid that has it, coarsest first: the roots that make it up.
    pub history: Vec<Vec<(usize, f64)>>,
}

impl Track {
    /// One for each root of the last model.
    pub(super) fn all(models: &[Arc<Model>], outline: &Outline) -> Vec<Self> {
        let (finest, coarser) = models.split_last().expect("there is a grid");
        let track = |(index, root): (usize, &Root)| {
            let earlier =
                coarser.iter().rev().map(|model| ancestors(root, model)).take_while(|shares| !shares.is_empty());
            let mut history: Vec<_> = [vec![(index, 1.0)]].into_iter().chain(earlier).collect();
            history.reverse();
            let models = &models[models.len() - history.len()..];
            let values = |of: &dyn Fn(&Root) -> f64| -> Vec<f64> {
                let mean = |(model, shares): (&Arc<Model>, &Vec<(usize, f64)>)| {
                    shares.iter().map(|(i, share)| share * of(&model.roots[*i])).sum()
                };
                models.iter().zip(&history).map(mean).collect()
            };
            let [rule, for_q] = [FREQUENCY, QUALITY]
                .map(|factors| Extrapolation::new(models, outline, &factors, Some(root.frequency.re)));
            let (frequency, frequency_error) = rule.of_logarithms(&values(&|root| root.frequency.re.ln()));
            let (q, q_error) = for_q.of_logarithms(&values(&|root| quality(root.frequency).ln()));
            // A Q that changes much between grids is held down by their roughness, which follows no power.
            let q_error = q_error * (1.0 + 7.0 * q_error.min(0.5));
            let odds =
                combine(&rule.best, &values(&|root| ((root.absorbed + 1e-15) / (1.0 + 1e-15 - root.absorbed)).ln()));
            let absorbed = if root.absorbed > 0.0 { 1.0 / (1.0 + (-odds).exp()) } else { 0.0 };
            Self { frequency, q, frequency_error, q_error, absorbed, history }
        };
        finest.roots.iter().enumerate().map(track).collect()
    }

    pub(super) fn pole(&self) -> Complex64 {
        self.frequency * Complex64::new(1.0, -0.5 / self.q)
    }

    fn agrees_with(&self, other: &Self) -> bool {
        let apart = |a: f64, b: f64| (a / b).ln().abs();
        apart(self.frequency, other.frequency) <= self.frequency_error + other.frequency_error
            && apart(self.q, other.q) <= 1.5 * (self.q_error.ln_1p() + other.q_error.ln_1p())
    }
}

/// For each root of a model, where the tracks through it would have it at no voxel size. `age` counts the finer grids.
pub(super) fn limits(model: &Model, age: usize, tracks: &[&Track]) -> Vec<Option<Complex64>> {
    let mut sums = vec![(Complex64::ZERO, 0.0); model.roots.len()];
    for track in tracks {
        let shares = &track.history[track.history.len() - 1 - age];
        let own: Complex64 = shares.iter().map(|(index, share)| share * model.roots[*index].frequency).sum();
        for (index, share) in shares {
            let (root, (sum, total)) = (model.roots[*index].frequency, &mut sums[*index]);
            *sum += share * Complex64::new(root.re + track.frequency - own.re, root.im * track.pole().im / own.im);
            *total += share;
        }
    }
    sums.into_iter().map(|(sum, total)| (total > 0.3).then(|| sum / total)).collect()
}

/// Gathers the tracks that agree within their errors, as lists of their numbers in ascending frequency.
pub(super) fn families(tracks: &[Track], mut numbers: Vec<usize>) -> Vec<Vec<usize>> {
    numbers.sort_by(|a, b| tracks[*a].frequency.total_cmp(&tracks[*b].frequency));
    let mut families: Vec<Vec<usize>> = Vec::new();
    for number in numbers {
        let (kin, mut others): (Vec<_>, Vec<_>) = families
            .into_iter()
            .partition(|family| family.iter().any(|member| tracks[*member].agrees_with(&tracks[number])));
        others.push(kin.into_iter().flatten().chain([number]).collect());
        families = others;
    }
    families.iter_mut().for_each(|family| family.sort_unstable());
    families
}

/// A family's row, whose errors cover every member.
pub(super) fn mode(tracks: &[Track], family: &[usize], finest: &Model) -> Mode {
    let members = || family.iter().map(|number| &tracks[*number]);
    let merged = |of: &dyn Fn(&Track) -> (f64, f64)| {
        let weight = |track: &Track| of(track).1.powi(-2);
        let mean = members().map(|track| weight(track) * of(track).0).sum::<f64>() / members().map(weight).sum::<f64>();
        (
            mean,
            members()
                .map(of)
                .map(|(value, error)| (error * value / mean).hypot(value / mean - 1.0))
                .fold(0.0, f64::max),
        )
    };
    let (frequency, frequency_error) = merged(&|track| (track.frequency, track.frequency_error));
    let (q, q_error) = merged(&|track| (track.q, track.q_error));
    let absorbed = members().map(|track| track.absorbed).sum::<f64>() / family.len() as f64;
    Mode {
        frequency,
        q,
        frequency_error,
        q_error,
        multiplicity: family.len(),
        flags: StudyFlags { uncertain_error: members().any(|track| track.history.len() < 2), ..StudyFlags::default() },
        q_radiation: q / (1.0 - absorbed),
        q_absorption: q / absorbed,
        multipoles: Vec::new(),
        parities: family.iter().map(|number| finest.roots[*number].parity).collect(),
    }
}
