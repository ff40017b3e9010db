"""The exact solution for a sphere of radius a, lit by E = x exp(ikz).

Permittivities are relative to the background, and `ka` is the background's wavenumber times the radius.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from . import _api, _c
from ._c import Complexes, Floats


class Efficiencies(NamedTuple):
    """Cross sections over πa²."""

    extinction: float
    scattering: float
    absorption: float
    backscatter: float


class Pole(NamedTuple):
    """A resonance's real part of ka, and its Q."""

    ka: float
    q: float


def efficiencies(permittivity: complex, ka: float) -> Efficiencies:
    """The cross sections over πa²."""
    return Efficiencies(*_api.mie_efficiencies(permittivity, ka))


def pole(permittivity: float, mode: _api.MieMode = "magnetic", order: int = 1, index: int = 1) -> Pole:
    """A resonance of a lossless sphere. `order` is 1 for a dipole, and `index` is 1 for the lowest of its kind."""
    return Pole(*_api.mie_pole(permittivity, mode, order, index))


def bistatic(permittivity: complex, ka: float, directions: ArrayLike) -> Floats:
    """The radar cross section over πa² towards each of directions[n, 3]."""
    out = np.empty(len(_c.numbers("directions", directions, "double", (None, 3))))
    _api.mie_bistatic(permittivity, ka, directions, out)
    return out


def internal_field(permittivity: complex, ka: float, points: ArrayLike) -> Complexes:
    """E at points[n, 3] inside the sphere, which are in radii from its centre."""
    out = np.empty(_c.numbers("points", points, "double", (None, 3)).shape, complex)
    _api.mie_internal_field(permittivity, ka, points, out.view(np.float64))
    return out
