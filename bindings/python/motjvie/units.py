"""Factors that turn other units into SI, as in `5.25 * mm`, and the constants that the solver uses."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import ArrayLike

from ._c import Floats
from ._header import C0 as C0
from ._header import EPSILON0 as EPSILON0

nm, um, mm, cm = 1e-9, 1e-6, 1e-3, 1e-2
fs, ps, ns = 1e-15, 1e-12, 1e-9
kHz, MHz, GHz, THz = 1e3, 1e6, 1e9, 1e12
deg = math.pi / 180
lm = 1 / C0
"""The time in which light travels a metre in vacuum."""


def hertz(wavelengths: ArrayLike) -> Floats:
    """The frequencies of these wavelengths in vacuum, as in `band=hertz([500 * nm, 900 * nm])`."""
    return C0 / np.asarray(wavelengths, dtype=np.float64)
