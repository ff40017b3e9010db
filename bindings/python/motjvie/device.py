"""What a study and a march share: bodies in a background, perhaps on a ground plane."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _api, _plots
from ._c import Floats
from ._plain import Axis, Lengths, Plain, entries, items, lengths
from ._progress import interruptible
from .errors import require
from .materials import Palette
from .shapes import Shape

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(slots=True, repr=False, eq=False)
class Ground(Plain):
    """A perfectly conducting plane. The body lies on its positive side."""

    normal: Axis = "z"
    position: float = 0.0


def bounds_of(scenario: _api.Scenario) -> Floats:
    bounds = np.asarray(entries(scenario.survey(()))["bounds"], dtype=np.float64)
    require(bounds.size, "there is no matter; give shapes=[Sphere(radius=..., material=...)] or the like")
    return bounds


@dataclass(kw_only=True, slots=True, repr=False, eq=False)
class Device(Plain):
    """The base of `Study` and `Scenario`."""

    shapes: Sequence[Shape] = field(default_factory=list)
    background: float = 1.0
    """The permittivity around the body."""
    ground: Ground | None = None
    threads: int = 0
    """The most to use, or 0 for all."""
    memory_limit: int = 0
    """In bytes, or 0 for what the machine allows."""
    requests: dict[str, Any] = field(default_factory=dict, repr=False)
    """The tables and keys of a scenario file that concern only the files that the command writes."""

    def bounds(self) -> Floats:
        """The lowest and the highest corner of the box around the matter."""
        return bounds_of(interruptible(self._matter).scenario)

    def plot(self, through: Lengths | None = None) -> Figure:
        """Draws three cuts through a point, which is by default the body's centre."""
        palette = interruptible(self._matter)
        bounds = bounds_of(palette.scenario)
        point = bounds.mean(axis=0) if through is None else lengths("through", through)
        return _plots.geometry(palette, bounds, point, self.ground)

    def _empty(self) -> Palette:
        """A scenario that has its background, and awaits the shapes."""
        scenario = _api.Scenario.create_without_grid()
        scenario.set_background(self.background)
        return Palette(scenario)

    def _matter(self) -> Palette:
        palette = self._empty()
        scenario = palette.scenario
        scenario.set_threads(self.threads)
        scenario.set_memory_limit(self.memory_limit)
        if self.ground is not None:
            require(isinstance(self.ground, Ground), f"ground is {self.ground!r}; give one like Ground('z', 0.0)")
            scenario.set_ground(self.ground.normal, self.ground.position)
        for shape in items("shapes", self.shapes, Shape, "Sphere(radius=0.01, material=38)"):
            shape._add(scenario, palette)
        return palette
