//! A convolution in space alone, such as the part of a kernel that acts without delay.

use num_complex::Complex64;

use super::deal::Deal;
use super::fold::Folding;
use super::kernel::{Coupling, Kernel, Support};
use super::plan::shell;
use super::product::multiply;
use super::spectrum::{Shell, Spectra, kept};
use super::stencil::Stencil;
use super::transform::{Fields, Transform, Workspace, WorkspaceSize};
use super::transpose::Transpose;
use crate::Result;
use crate::machine::{Buffer, Shared, Workers};

/// Use [`Self::prepare`] on a whole field, then read the result piece by piece, while each piece is in cache.
/// What is read between the sites means nothing.
pub(crate) enum SpatialConvolution {
    Stencil(Box<Stencil>),
    Transformed(Box<Transformed>),
}

pub(crate) struct Transformed {
    coupling: Coupling,
    folding: Folding,
    transform: Transform<f64>,
    spectrum: Buffer,
    places: Vec<u32>,
    workspace: Workspace<f64>,
    folded: Buffer,
    result: Buffer,
}

impl SpatialConvolution {
    /// The kernel at no delay.
    pub(crate) fn new(kernel: &Kernel, workers: &Workers) -> Result<Self> {
        match Self::shell(&kernel.support) {
            None => Ok(Self::Stencil(Box::new(Stencil::new(kernel, kernel.support.lattice())))),
            Some(shell) => Self::of_sum(kernel, shell, &[1.0], workers),
        }
    }

    /// The weighted sum of a kernel over its delays.
    pub(crate) fn weighted(kernel: &Kernel, weights: &[f64], workers: &Workers) -> Result<Self> {
        Self::of_sum(kernel, shell(&kernel.support, kernel.support.reach(weights.len() - 1), None), weights, workers)
    }

    /// `None` where a stencil does the job.
    fn shell(support: &Support) -> Option<Shell> {
        let reach = support.reach(0);
        reach.iter().any(|d| *d > 1).then(|| shell(support, reach, None))
    }

    pub(crate) fn is_stencil(support: &Support) -> bool {
        Self::shell(support).is_none()
    }

    /// The memory of [`Self::new`].
    pub(crate) fn bytes(support: &Support, threads: usize) -> f64 {
        Self::shell(support).map_or(0.0, |shell| {
            let (folded, lattice, [orbits, wavevectors]) = (support.folded(), support.lattice(), kept(support, shell));
            3.0 * (64.0 * folded.len as f64 + 8.0 * lattice.len as f64 * lattice.held())
                + Folding::bytes(lattice)
                + orbits * (8 * support.coupling.components()) as f64
                + 4.0 * wavevectors
                + 64.0 * WorkspaceSize::new(folded, shell.size, 1).octets(threads)
        })
    }

    /// The bytes that the mean rank sends for [`Self::prepare`].
    pub(crate) fn traffic(support: &Support) -> f64 {
        Self::shell(support).map_or(0.0, |shell| {
            let folded = support.folded();
            let transpose = Transpose { folded, channels: 3, planes: shell.size[folded.order[2]] };
            Deal::traffic(support.lattice()) + 64.0 * transpose.traffic()
        })
    }

    fn of_sum(kernel: &Kernel, shell: Shell, weights: &[f64], workers: &Workers) -> Result<Self> {
        let coupling = kernel.support.coupling;
        let folding = Folding::new(kernel.support.lattice())?;
        let source = Spectra::new(kernel, shell)?;
        let mut spectrum = Buffer::new(source.len() * coupling.components())?;
        let (len, out) = (spectrum.len(), Shared::new(&mut spectrum));
        let weighted = |_| (0, weights.iter().map(Complex64::from).collect());
        source.compute_all(1, &weighted, workers, &|_| Ok(()), |_, slot, component, value| {
            let index = slot * coupling.components() + component;
            assert!(index < len);
            // SAFETY: it is within the spectrum, and there is one task.
            unsafe { *out.at(index) = value.re };
        })?;
        Ok(Self::Transformed(Box::new(Transformed {
            coupling,
            transform: Transform::new(folding.folded, shell.size, coupling, 1),
            spectrum,
            places: source.places()?,
            workspace: WorkspaceSize::new(folding.folded, shell.size, 1).allocate(workers)?,
            folded: Buffer::of_octets(folding.folded.len * 3)?,
            result: folding.lattice().field(3)?,
            folding,
        })))
    }

    pub(crate) fn prepare(&mut self, field: &[f64], workers: &Workers) {
        let Self::Transformed(transformed) = self else { return };
        let Transformed { coupling, folding, transform, spectrum, places, workspace, folded, result } =
            &mut **transformed;
        folding.fold(field, 1.0, folded.octets_mut(), workers);
        let fields = Fields { octets: folded.octets_mut(), from: &[0], to: &[0] };
        transform.convolve(fields, &mut [], workspace, workers, |first, waves, _| {
            multiply::<f64, 1>(*coupling, transform, spectrum, places, first, waves)
        });
        folding.unfold(&[folded.octets()], 1.0, result, workers);
    }

    /// A piece of a tensor kernel's result, from `start` in each channel. `field` is what was prepared.
    pub(crate) fn read_vector(&self, field: &[f64], start: usize, out: &mut [&mut [f64]; 3]) {
        match self {
            Self::Stencil(stencil) => stencil.apply_tensor(field, start, out),
            Self::Transformed(transformed) => (0..3).for_each(|channel| transformed.read(channel, start, out[channel])),
        }
    }

    /// A piece of a potential. The result for [`Coupling::Potentials`] is `Dᵀ` of that, plus [`Self::read_scalar`].
    pub(crate) fn read_potential(&self, divergence: &[f64], start: usize, out: &mut [f64]) {
        match self {
            Self::Stencil(stencil) => stencil.apply_scalar(1, divergence, start, out),
            Self::Transformed(_) => out.fill(0.0),
        }
    }

    /// A piece of one channel. `values` is that channel of what was prepared.
    pub(crate) fn read_scalar(&self, channel: usize, values: &[f64], start: usize, out: &mut [f64]) {
        match self {
            Self::Stencil(stencil) => stencil.apply_scalar(0, values, start, out),
            Self::Transformed(transformed) => transformed.read(channel, start, out),
        }
    }
}

impl Transformed {
    fn read(&self, channel: usize, start: usize, out: &mut [f64]) {
        out.copy_from_slice(&self.result[channel * self.folding.lattice().len + start..][..out.len()]);
    }
}
