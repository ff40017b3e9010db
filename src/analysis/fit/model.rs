//! A record as a sum of exponentials: their poles, amplitudes and uncertainties.

use std::f64::consts::{PI, TAU};

use nalgebra::DMatrix;
use num_complex::Complex64;

use super::filter::Filtered;
use super::pencil::{Poles, Shape, find_poles};
use super::sampling::Jitter;

/// More channels than this are mixed down to this many for the pencil. Any mixture has the same poles.
const PENCIL_CHANNELS: usize = 8;
/// Up to this many decimated samples, one pencil takes them all.
const SHORT_RECORD: usize = 480;
/// The most samples from which amplitudes are found.
const AMPLITUDE_SAMPLES: usize = 2000;
/// The sinusoids of a comb in each Fourier bin, and the most it may have.
const COMB_DENSITY: f64 = 1.4;
const MAX_TEETH: usize = 250;
/// The degrees of freedom that a comb must leave in the band, beyond those of the poles there.
const SPARE_SAMPLES: usize = 16;
/// The factor from the scatter of a pole to its stated uncertainty.
const COVERAGE: f64 = 4.0;

/// `Re(amplitude exp(exponent n))` in each channel, with `n` in samples of the record.
#[derive(Clone, Debug)]
pub(super) struct Term {
    pub exponent: Complex64,
    /// The absolute uncertainty of the exponent.
    pub uncertainty: f64,
    /// In units of the record's peak.
    pub amplitudes: Vec<Complex64>,
}

impl Term {
    /// The norm of the amplitudes.
    pub fn size(&self) -> f64 {
        self.amplitudes.iter().map(Complex64::norm_sqr).sum::<f64>().sqrt()
    }
}

/// The terms that describe a filtered record.
pub(super) struct Model {
    pub terms: Vec<Term>,
    /// The norm of the misfit over that of the filtered record.
    pub residual: f64,
    /// Whether there may be more poles than the pencil had room for.
    pub crowded: bool,
}

impl Model {
    /// Fits frequencies up to `top`, in cycles per sample. Returns `None` if the linear algebra does not converge.
    pub fn fit(series: &[f64], channels: usize, peak: f64, top: f64) -> Option<Self> {
        let record = Filtered::new(series, channels, peak, top);
        let count = record.count();
        let mut jitter = Jitter(1);
        let data = record.rows(&(0..count).collect::<Vec<_>>(), 0);
        let times = jitter.lags(AMPLITUDE_SAMPLES, count);
        let targets = data.select_rows(&times);
        let mixed = mix_channels(data, &mut jitter);

        let mut attempt = Attempt::best(&mixed, &times, &targets, &mut jitter)?;
        let edge = TAU * (top * record.stride as f64 + 2.0 / count as f64);
        let masked = attempt.mask_above(edge, &times, &targets);
        let Attempt { shape, poles, basis, amplitudes, misfit, .. } = attempt;
        // Another fit, with other lags and as much noise again, moves each pole by about its error. With few channels
        // the bound from the misfit is weak, and a third fit cheap.
        let mut refits = Vec::new();
        for shrink in &[0.94, 0.88][..if mixed.ncols() > 2 { 1 } else { 2 }] {
            let noisier = mixed.map(|value| value + poles.noise * jitter.centred());
            refits.push(find_poles(&noisier, Shape { share: shrink * shape.share, ..shape }, &mut jitter)?.exponents);
        }

        let (stride, delay) = (record.stride as f64, record.stride / 2);
        let delayed = if delay > 0 { Some(basis.solve(&record.rows(&times, delay))?.0) } else { None };
        let noise = misfit / (targets.len() as f64).sqrt();
        let sensitivities = basis.sensitivities(&times);
        let mut terms = Vec::new();
        for (index, (&pole, amplitudes)) in poles.exponents.iter().zip(amplitudes).enumerate() {
            if masked && -pole.im > edge {
                continue;
            }
            let mut term = Term { exponent: pole / stride, uncertainty: 0.0, amplitudes };
            let distance =
                |refit: &Vec<Complex64>| refit.iter().fold(f64::INFINITY, |d, other| d.min((other - pole).norm()));
            let moved = refits.iter().map(distance).fold(0.0, f64::max);
            // Two fits may agree by chance, but no pole is known better than the misfit allows.
            let bound = noise.max(1e-14) * sensitivities[index] / term.size();
            term.uncertainty = COVERAGE * moved.hypot(bound).max(f64::EPSILON * pole.norm()) / stride;
            if let Some(delayed) = &delayed {
                unfold(&mut term, &delayed[index], stride, delay as f64);
            }
            // Undoing the filter must not turn noise into a large term.
            let gain = record.gain(term.exponent);
            let distinct = gain.norm() > 1e-7 && term.uncertainty * (record.length() as f64) < 0.3;
            if (distinct || gain.norm() > (1e4 * noise).clamp(1e-7, 1e-2)) && (delay == 0 || pole.im != -PI) {
                term.amplitudes.iter_mut().for_each(|amplitude| *amplitude /= gain);
                terms.push(term);
            }
        }
        terms.retain(|term| term.size().is_finite());
        let residual = if misfit > 0.0 { misfit / targets.norm() } else { 0.0 };
        Some(Self { terms, residual, crowded: poles.crowded })
    }
}

fn mix_channels(data: DMatrix<f64>, jitter: &mut Jitter) -> DMatrix<f64> {
    let channels = data.ncols();
    if channels <= PENCIL_CHANNELS {
        return data;
    }
    data * DMatrix::from_fn(channels, PENCIL_CHANNELS, |_, _| jitter.centred() / (channels as f64).sqrt())
}

/// Moves a term that decimation folded about its Nyquist frequency back to its place. The amplitudes of a delayed
/// decimation tell the two apart.
fn unfold(term: &mut Term, delayed: &[Complex64], stride: f64, delay: f64) {
    let advance: Complex64 = term.amplitudes.iter().zip(delayed).map(|(early, late)| early.conj() * late).sum();
    let agreement = |angle: f64| (advance * Complex64::cis(-angle * delay)).re;
    let alias = term.exponent.im + TAU / stride;
    if term.exponent.im != 0.0 && agreement(alias) > agreement(term.exponent.im) {
        term.exponent.im = -alias;
        term.amplitudes.iter_mut().for_each(|amplitude| *amplitude = amplitude.conj());
    }
}

/// The fit by one shape of pencil.
struct Attempt {
    shape: Shape,
    poles: Poles,
    basis: Setup,
    amplitudes: Vec<Vec<Complex64>>,
    misfit: f64,
    at_noise: bool,
}

impl Attempt {
    /// Tries ever more costly pencils until the record is explained.
    fn best(mixed: &DMatrix<f64>, times: &[usize], targets: &DMatrix<f64>, jitter: &mut Jitter) -> Option<Self> {
        let count = mixed.nrows();
        let widest = [0.48, 0.62, 0.7, 0.75][mixed.ncols().min(4) - 1];
        // A narrower pencil comes last, for channels that turn out to be copies of one another.
        let shapes = if count <= SHORT_RECORD {
            vec![(count, 0.33), (count, widest), (count, 0.48)]
        } else {
            vec![(64, 0.45), (144, 0.45), (256, widest), (256, 0.48)]
        };
        let mut best: Option<Self> = None;
        for &(size, share) in &shapes[..shapes.len() - usize::from(mixed.ncols() == 1)] {
            let shape = Shape { size, share };
            let Some(poles) = find_poles(mixed, shape, jitter) else { continue };
            let basis = Setup::new(&poles.exponents, times);
            let Some((amplitudes, misfit)) = basis.solve(targets) else { continue };
            let residual = misfit / targets.norm();
            let at_noise = misfit < 3.0 * poles.noise * (targets.len() as f64).sqrt();
            // Only a long record has enough samples for a large pencil to average more noise away.
            let clean = residual < 1e-7 || (residual < 0.1 && count < 40 * size) || size == 256;
            let done = !poles.crowded && ((at_noise && clean) || residual < 1e-11);
            if best.as_ref().is_none_or(|best| misfit < 1.1 * best.misfit) {
                best = Some(Self { shape, poles, basis, amplitudes, misfit, at_noise });
            }
            if done {
                break;
            }
        }
        best
    }

    /// Modes above the band that are too dense to resolve leave a misfit, which leaks into all amplitudes. If that is
    /// so, lets a comb of sinusoids absorb everything above `edge`, in radians per sample, and returns `true`.
    fn mask_above(&mut self, edge: f64, times: &[usize], targets: &DMatrix<f64>) -> bool {
        let spacing = TAU / (COMB_DENSITY * times.len() as f64);
        let teeth = ((PI - edge) / spacing) as usize;
        let explained = (self.at_noise && !self.poles.crowded) || self.misfit < 1e-7 * targets.norm();
        if explained || times.last() != Some(&(times.len() - 1)) || !(1..=MAX_TEETH).contains(&teeth) {
            return false;
        }
        // With too few samples to spare below the edge, the comb would explain any record, and confirm no pole.
        let inside = self.poles.exponents.iter().filter(|exponent| -exponent.im <= edge).count();
        if edge / PI * (times.len() as f64) < (2 * inside + SPARE_SAMPLES) as f64 {
            return false;
        }
        let comb = (0..teeth).map(|k| Complex64::new(0.0, (k as f64 + 0.5) * spacing - PI));
        let basis = Setup::new(&self.poles.exponents.iter().copied().chain(comb).collect::<Vec<_>>(), times);
        let Some((amplitudes, misfit)) = basis.solve(targets) else { return false };
        // The comb absorbs its share of plain noise too, so only a far better fit counts.
        let better = misfit < 0.03 * self.misfit;
        if better {
            (self.basis, self.amplitudes, self.misfit) = (basis, amplitudes, misfit);
        }
        better
    }
}

/// The factored least-squares problem for the amplitudes of known poles.
struct Setup {
    q: DMatrix<f64>,
    r: DMatrix<f64>,
    /// For each column, its pole and the amplitude that a unit of it stands for.
    columns: Vec<(usize, Complex64)>,
}

impl Setup {
    fn new(exponents: &[Complex64], times: &[usize]) -> Self {
        let end = times.last().map_or(0.0, |&time| time as f64);
        let (mut values, mut columns) = (Vec::new(), Vec::new());
        for (index, exponent) in exponents.iter().enumerate() {
            // A growing term is scaled by its end, so that it cannot overflow.
            let offset = exponent.re.max(0.0) * end;
            let wave: Vec<Complex64> = times.iter().map(|&time| (exponent * time as f64 - offset).exp()).collect();
            let norm = wave.iter().map(Complex64::norm_sqr).sum::<f64>().sqrt();
            let parts = if exponent.im == 0.0 || exponent.im == -PI { 1 } else { 2 };
            for phase in &[Complex64::ONE, Complex64::I][..parts] {
                values.extend(wave.iter().map(|value| (phase * value).re / norm));
                columns.push((index, phase * (-offset).exp() / norm));
            }
        }
        // A ridge at the level of rounding keeps coincident poles solvable.
        let (height, width) = (times.len(), columns.len());
        let mut matrix = DMatrix::from_vec(height, width, values).resize_vertically(height + width, 0.0);
        matrix.rows_mut(height, width).fill_diagonal(1e-13);
        let (q, r) = if width == 0 { (matrix, DMatrix::zeros(0, 0)) } else { matrix.qr().unpack() };
        Self { q: q.rows(0, height).into_owned(), r, columns }
    }

    /// For each pole, the error of its exponent at unit amplitude and unit noise: the inverse norm of that part of its
    /// derivative `n exp(exponent n)` which no change of amplitudes can imitate.
    fn sensitivities(&self, times: &[usize]) -> Vec<f64> {
        let mut slopes = &self.q * &self.r;
        for mut column in slopes.column_iter_mut() {
            column.iter_mut().zip(times).for_each(|(value, &time)| *value *= time as f64);
        }
        slopes -= &self.q * (self.q.transpose() * &slopes);
        let mut sensitivities = vec![0.0f64; self.columns.last().map_or(0, |&(last, _)| last + 1)];
        for (&(index, unit), slope) in self.columns.iter().zip(slopes.column_iter()) {
            sensitivities[index] = sensitivities[index].hypot(unit.norm() / slope.norm());
        }
        sensitivities
    }

    /// The amplitudes of each pole in each channel, and the norm of the misfit.
    fn solve(&self, targets: &DMatrix<f64>) -> Option<(Vec<Vec<Complex64>>, f64)> {
        let Some(&(last, _)) = self.columns.last() else { return Some((Vec::new(), targets.norm())) };
        let projection = self.q.transpose() * targets;
        let weights = self.r.solve_upper_triangular(&projection)?;
        let mut amplitudes = vec![vec![Complex64::ZERO; targets.ncols()]; last + 1];
        for (&(index, unit), row) in self.columns.iter().zip(weights.row_iter()) {
            amplitudes[index].iter_mut().zip(&row).for_each(|(amplitude, weight)| *amplitude += unit * weight);
        }
        Some((amplitudes, (targets - &self.q * projection).norm()))
    }
}
