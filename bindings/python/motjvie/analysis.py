"""Resonances and spectra of time series."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from . import _api, _c, _labelled, _plots
from ._c import Complexes, Floats
from ._plain import Plain, Vector
from .errors import SolverWarning, warn

if TYPE_CHECKING:
    import xarray
    from matplotlib.figure import Figure


@dataclass(slots=True, repr=False, eq=False)
class Resonance(Plain):
    """One damped oscillation of a time series."""

    frequency: float
    q: float
    amplitude: float
    """Over all channels, at the first fitted sample."""
    error: float
    """The fit's own relative error in the complex frequency. It leaves out that of the grid."""
    amplitudes: Complexes
    """For each channel, the a of Re(a exp(-iωt)), where t counts from the fit's start."""
    flags: tuple[str, ...] = ()


@dataclass(slots=True, repr=False, eq=False)
class Fit(Plain):
    """The resonances in a time series, by rising frequency."""

    resonances: list[Resonance]
    start: float
    """The time of the first fitted sample."""
    residual: float
    """The relative misfit, which is 1 if nothing was fitted."""
    note: str = ""
    """Why the fit is empty or doubtful."""


@dataclass(slots=True, repr=False, eq=False)
class CrossSections(Plain):
    """A march's cross sections in m², with the reasons to doubt each frequency."""

    frequency: Floats
    extinction: Floats
    scattering: Floats
    absorption: Floats
    flags: list[tuple[str, ...]]

    def plot(self, *, wavelengths: bool = False) -> Figure:
        """Draws them, and marks the flagged frequencies."""
        return _plots.spectrum(self, wavelengths)

    def to_xarray(self) -> xarray.Dataset:
        """Gives them over the coordinate `frequency`."""
        return _labelled.spectrum(self)


def fit_of(fit: _api.Fit, channels: int) -> Fit:
    resonances = []
    for index in range(fit.get_count()):
        amplitudes = np.empty(channels, complex)
        fit.get_amplitudes(index, amplitudes.view(np.float64))
        resonances.append(Resonance(*fit.get_resonance(index), amplitudes, _c.flag_names("Flag", fit.get_flags(index))))
    return Fit(resonances, fit.get_start(), fit.get_residual(), fit.get_note())


def _channels(series: ArrayLike) -> Floats:
    values = np.atleast_1d(_c.numbers("series", series, "double"))
    return values.reshape(len(values), math.prod(values.shape[1:]))


def fit_resonances(series: ArrayLike, time_step: float, band: Vector = (0.0, math.inf)) -> Fit:
    """Fits free ringing, indexed [sample] or [sample, channel], within a band in Hz."""
    values, (lowest, highest) = _channels(series), _c.numbers("band", band, "double", (2,))
    fit = fit_of(_api.Fit.create(values.ravel(), values.shape[1], time_step, lowest, highest), values.shape[1])
    if fit.note:
        warn(SolverWarning(fit.note, "doubtful_fit"))
    return fit


def windowed_spectrum(series: ArrayLike, time_step: float, frequencies: ArrayLike, taper: float = 0.2) -> Complexes:
    """The integral of series[sample, ...] exp(iωt), under a cosine window over the last share `taper` of it."""
    values, at = _channels(series), _c.numbers("frequencies", frequencies, "double", (None,))
    out = np.empty((len(at), *np.shape(series)[1:]), complex)
    _api.windowed_spectrum(values.ravel(), values.shape[1], time_step, taper, at, out.view(np.float64))
    return out
