"""Incident fields. Each serves a study as it is, and a march once it has a pulse's `width`."""

from __future__ import annotations

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

import numpy as np

from . import _api, _c
from ._c import Complexes, Floats
from ._plain import Direction, Lengths, Plain, axis_number, direction, lengths
from .device import Ground
from .errors import require

Phasor: TypeAlias = Sequence[complex] | Direction
Polarization: TypeAlias = Phasor | Literal["left", "right"]
"""Three real or complex components, an axis, or a circular wave whose field turns as such a screw does."""


def _unit(name: str, value: Direction) -> Floats:
    vector = direction(name, value)
    size = math.hypot(*vector)
    require(0 < size < math.inf, f"{name} is {value!r}; give a finite vector that is not zero")
    return vector / size


def _phasor(name: str, value: Any) -> Complexes:
    return _c.numbers(name, direction(name, value) if isinstance(value, str) else value, "complex", (3,))  # type: ignore[arg-type]


def _polarization(value: Polarization, along: Direction) -> Complexes:
    if not isinstance(value, str) or value not in ("left", "right"):
        return _phasor("polarization", value)
    ahead = _unit("direction", along)
    second = _unit("direction", np.cross(ahead, [1, 0, 0] if abs(ahead[0]) < 0.9 else [0, 1, 0]))
    return np.asarray(np.cross(second, ahead) + (1j if value == "right" else -1j) * second)


@dataclass(kw_only=True, slots=True, repr=False, eq=False)
class Source(Plain):
    """In a march, a source goes as exp(-(4u / width)²) cos(2π frequency u + phase), with u = t - delay."""

    phase: float = 0.0
    width: float | None = None
    """In seconds. The pulse's spectrum falls to a tenth at 1.93 / width from its carrier."""
    delay: float | None = None
    """By default the peak reaches the grid one width after the start."""
    frequency: float = 0.0
    """Of the carrier, in Hz."""
    name: str | None = None

    def _turn(self) -> complex:
        return cmath.exp(-1j * _c.real("phase", self.phase))

    def _factor(self) -> complex:
        """What the fields that the library gives for it must be multiplied by."""
        return 1.0

    def _arguments(self) -> tuple[str, list[Any]]:
        """The end of the names of the C functions that add it, and their arguments."""
        raise NotImplementedError

    def _add_to_study(self, study: _api.Study) -> None:
        kind, arguments = self._arguments()
        getattr(study, f"add_{kind}")(*arguments)

    def _pulse(self, lead: float) -> tuple[float, float]:
        require(self.width is not None, f"{self!r} needs the width of its pulse in a march")
        width = _c.real("width", self.width)
        return width, width + lead if self.delay is None else self.delay

    def _path(self, corners: Floats, ground: Ground | None) -> float:
        """The length by which its peak must be late, so as to reach no part of the grid early."""
        return 0.0

    def _add_to_march(self, scenario: _api.Scenario, lead: float) -> None:
        """`lead` is the time that a wave takes for that path."""
        require(self._factor() == 1, "a march's beam has 1 V/m at its focus; scale the results instead")
        kind, arguments = self._arguments()
        getattr(scenario, f"add_pulsed_{kind}")(*arguments, *self._pulse(lead), self.frequency)


@dataclass(kw_only=True, slots=True, repr=False, eq=False)
class PlaneWave(Source):
    """A plane wave, whose phase and delay are those at the origin. Both vectors are normalised for you."""

    direction: Direction = "z"
    polarization: Polarization = "x"
    amplitude: float = 1.0
    """In V/m."""

    def _factor(self) -> complex:
        return _c.real("amplitude", self.amplitude) * self._turn()

    def _arguments(self) -> tuple[str, list[Any]]:
        return "plane_wave", [direction("direction", self.direction), _polarization(self.polarization, self.direction)]

    def _path(self, corners: Floats, ground: Ground | None) -> float:
        if ground is not None:
            # The reflection is the wave at the grid's image.
            is_normal = np.arange(3) == axis_number("normal", ground.normal)
            corners = np.vstack([corners, np.where(is_normal, 2 * ground.position - corners, corners)])
        return -float((_unit("direction", self.direction) * corners).min(axis=0).sum())

    def _add_to_march(self, scenario: _api.Scenario, lead: float) -> None:
        ahead, phasor = self._arguments()[1]
        width, delay = self._pulse(lead)
        parts = [(phasor.real, self.amplitude, self.phase)]
        if phasor.imag.any():
            require(self.frequency * width >= 2, "a field that turns needs a carrier frequency of at least 2 / width")
            # Re[(a + ib) exp(-iθ)] = a cos θ + b cos(θ - π/2)
            scale = self.amplitude / float(np.linalg.norm(phasor))
            pairs = [(phasor.real, self.phase), (phasor.imag, self.phase - math.pi / 2)]
            parts = [(part, scale * math.hypot(*part), phase) for part, phase in pairs if part.any()]
        for part, amplitude, phase in parts:
            scenario.add_carrier_plane_wave(ahead, part, amplitude, width, delay, self.frequency, phase)


@dataclass(kw_only=True, slots=True, repr=False, eq=False)
class GaussianBeam(Source):
    """A beam whose field falls to 1/e at `waist` from its focus."""

    waist: float
    focus: Lengths = (0.0, 0.0, 0.0)
    direction: Direction = "z"
    polarization: Polarization = "x"
    amplitude: float = 1.0
    """In V/m at the focus."""

    def _factor(self) -> complex:
        return _c.real("amplitude", self.amplitude)

    def _path(self, corners: Floats, ground: Ground | None) -> float:
        return math.hypot(*np.abs(corners - lengths("focus", self.focus)).max(axis=0))

    def _arguments(self) -> tuple[str, list[Any]]:
        phasor = self._turn() * _polarization(self.polarization, self.direction)
        return "gaussian_beam", [lengths("focus", self.focus), _unit("direction", self.direction), phasor, self.waist]


@dataclass(kw_only=True, slots=True, repr=False, eq=False)
class ElectricDipole(Source):
    """A point dipole with a real or complex moment in C·m."""

    position: Lengths
    moment: Phasor

    def _arguments(self) -> tuple[str, list[Any]]:
        return "electric_dipole", [lengths("position", self.position), self._turn() * _phasor("moment", self.moment)]


@dataclass(kw_only=True, slots=True, repr=False, eq=False)
class MagneticDipole(Source):
    """A point dipole with a real or complex moment in A·m²."""

    position: Lengths
    moment: Phasor

    def _arguments(self) -> tuple[str, list[Any]]:
        return "magnetic_dipole", [lengths("position", self.position), self._turn() * _phasor("moment", self.moment)]


@dataclass(kw_only=True, slots=True, repr=False, eq=False)
class CurrentLoop(Source):
    """A thin circular loop with a uniform current in A."""

    centre: Lengths
    normal: Direction
    radius: float
    current: float = 1.0

    def _arguments(self) -> tuple[str, list[Any]]:
        current = self._turn() * _c.real("current", self.current)
        return "current_loop", [lengths("centre", self.centre), direction("normal", self.normal), self.radius, current]
