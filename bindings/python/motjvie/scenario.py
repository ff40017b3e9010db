"""The description of a march, for which you choose the grid, the time step and the pulse."""

from __future__ import annotations

import math
import os
from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from . import _api, _c, plugins
from ._c import FilePath
from ._header import C0
from ._plain import Lengths, Plain, items, lengths
from ._progress import CALLBACK, Progress, watching
from .device import Device
from .errors import require
from .materials import Material, Palette
from .plugins import Excitation, FieldFunction, Fir, Plugin, TapsFunction, Truncated
from .sources import Source

MarchSource: TypeAlias = Source | Plugin | Excitation | FieldFunction


@dataclass(slots=True, repr=False, eq=False)
class Grid(Plain):
    """The voxels along x, y and z, their sides, and the lowest corner. One number serves all three axes."""

    shape: Sequence[int] | int
    voxel_size: Lengths
    origin: Lengths = (0.0, 0.0, 0.0)

    @staticmethod
    def centred(shape: Sequence[int] | int, voxel_size: Lengths) -> Grid:
        """A grid whose centre is the origin."""
        return Grid(shape, voxel_size, (-0.5 * lengths("shape", shape) * lengths("voxel_size", voxel_size)).tolist())


@dataclass(slots=True, repr=False, eq=False)
class Probe(Plain):
    """Records E and J at a point in the body, or the scattered E at a point outside it."""

    point: Lengths
    _: KW_ONLY
    scattered: bool = False
    name: str | None = None


@dataclass(slots=True, repr=False, eq=False)
class Level(Plain):
    """One level of the history sum."""

    kind: str
    delays: tuple[int, ...]
    """The first and the last."""
    block: int
    """The steps in one of its cycles."""
    padded_shape: tuple[int, ...]


@dataclass(slots=True, repr=False, eq=False)
class Estimate(Plain):
    """A solver's peak memory, a guess at the time of a step, its threads and its levels."""

    bytes: int
    seconds_per_step: float
    threads: int
    levels: list[Level]


def estimate_of(
    totals: tuple[int, float, int, int], level: Callable[[int], tuple[int, tuple[int, ...], int, tuple[int, ...]]]
) -> Estimate:
    levels = [Level(_c.name_of("LevelKind", found[0]), *found[1:]) for found in map(level, range(totals[3]))]
    return Estimate(*totals[:3], levels)


@dataclass(slots=True, repr=False, eq=False)
class Stability(Plain):
    """The paper's analysis of the galerkin scheme. If the last order's eigenvalue is negative, the march grows."""

    eigenvalue: float
    uncertainty: float
    restoring_delta: float
    """A strength of fir3 that prevents growth, or 0 if none is needed."""
    last_order: int


@dataclass(kw_only=True, slots=True, repr=False, eq=False)
class Scenario(Device):
    """A march. `Solver(scenario)` steps it, and later changes to the scenario do not reach that solver."""

    grid: Grid
    sources: Sequence[MarchSource] = field(default_factory=list)
    """They add up."""
    scheme: _api.Scheme = "galerkin"
    """"staggered" is far more accurate at high contrast, and needs cubic voxels."""
    time_step: float | None = None
    """By default, the time that a wave takes to cross a voxel's shortest side."""
    permittivity: ArrayLike | FilePath | None = None
    """One for each voxel, indexed [x, y, z], or a .npy file of them."""
    material_numbers: ArrayLike | FilePath | None = None
    """Likewise, one of the `materials` for each voxel, counted from 1. They cover `permittivity` except where 0."""
    materials: Sequence[Material] = ()
    probes: Sequence[Probe] = field(default_factory=list)
    frequencies: ArrayLike = ()
    """Of the running transforms, which give cross sections and far fields."""
    record_moments: bool = False
    """Whether to keep traces of the body's dipole moments."""
    steps: int | None = None
    """The length of `Solver.run`."""
    until_decayed: float | None = None
    """Ends that run sooner, once the field is under this share of its peak."""
    filter: Fir | Plugin | TapsFunction | None = None
    integrator: Truncated | Plugin | None = None
    tolerance: float | None = None
    """The relative residual of each step's solve."""
    max_iterations: int | None = None
    precision: Literal["double", "single"] = "double"
    plan: _api.Plan | Sequence[int] = "auto"
    """How the history sum is computed: a name, or the ascending delays at which far levels begin."""
    material_band: ArrayLike | None = None
    """Over which poles are fitted to materials that need them; by default that of the frequencies or the pulses."""

    @staticmethod
    def load(path: FilePath) -> Scenario:
        """Reads the scenario file of a march."""
        from . import _reading

        return _reading.scenario(path)

    def save(self, path: FilePath) -> None:
        """Writes a scenario file, and its arrays beside it under names that begin like its own."""
        from . import _writing

        _writing.scenario(self, path)

    def estimate(self) -> Estimate:
        """What a solver would take, found before anything large is allocated."""
        scenario = self._build()
        return estimate_of(scenario.estimate(), scenario.estimate_level)

    def stability(self, order: int = -1, *, progress: Progress = None) -> Stability:
        """The least eigenvalue of the galerkin scheme's matrix of this order, which is by default the last."""
        with watching(progress):
            return Stability(*self._build().analyse_stability(order))

    def _blank(self) -> _api.Scenario:
        require(isinstance(self.grid, Grid), f"grid is {self.grid!r}; give one like Grid(shape=16, voxel_size=1e-3)")
        scenario = _api.Scenario.create(lengths("shape", self.grid.shape), lengths("voxel_size", self.grid.voxel_size))
        scenario.set_origin(lengths("origin", self.grid.origin))
        scenario.set_background(self.background)
        return scenario

    def _empty(self) -> Palette:
        scenario = self._blank()
        palette, shape = Palette(scenario), scenario.get_shape()
        if isinstance(self.permittivity, str | os.PathLike):
            scenario.load_permittivity(self.permittivity)
        elif self.permittivity is not None:
            scenario.set_permittivity(_c.x_fastest("permittivity", self.permittivity, "double", shape))
        numbers = np.array([0, *map(palette.number, items("materials", self.materials, Material, "Material(38)"))])
        given = self.material_numbers
        if isinstance(given, str | os.PathLike) and np.array_equal(numbers, range(len(numbers))):
            scenario.load_material_numbers(given)
        elif given is not None:
            array = np.load(given) if isinstance(given, str | os.PathLike) else given
            chosen = _c.x_fastest("material_numbers", array, "int32_t", shape)
            is_known = 0 <= chosen.min() and chosen.max() < len(numbers)
            require(is_known, f"material_numbers must lie from 0 to {len(numbers) - 1}, the length of materials")
            scenario.set_material_numbers(numbers[chosen])
        return palette

    def _excite(self, scenario: _api.Scenario, sources: Sequence[MarchSource]) -> _api.Scenario:
        low = lengths("origin", self.grid.origin)
        corners = np.array([low, low + np.multiply(scenario.get_shape(), scenario.get_voxel_size())])
        for source in items("sources", sources, object, "PlaneWave(width=1e-9)"):
            if isinstance(source, Source):
                source._add_to_march(scenario, source._path(corners, self.ground) / (C0 / math.sqrt(self.background)))
            else:
                plugins.add_excitation(scenario, source)
        return scenario

    def _build(self) -> _api.Scenario:
        scenario = self._excite(self._matter().scenario, self.sources)
        scenario.set_scheme(self.scheme)
        if self.precision != "double":
            scenario.set_precision(self.precision)
        scenario.set_frequencies(self.frequencies)
        scenario.set_record_moments(self.record_moments)
        scenario.set_progress(CALLBACK, _c.ffi.NULL)
        for name in ("time_step", "tolerance", "max_iterations", "material_band"):
            if getattr(self, name) is not None:
                getattr(scenario, f"set_{name}")(getattr(self, name))
        if isinstance(self.plan, str):
            scenario.set_plan(self.plan)
        else:
            scenario.set_plan_splits(self.plan)
        if self.filter is not None:
            plugins.set_filter(scenario, self.filter)
        if self.integrator is not None:
            plugins.set_integrator(scenario, self.integrator)
        for probe in items("probes", self.probes, Probe, "Probe((0, 0, 0))"):
            (scenario.add_scattered_probe if probe.scattered else scenario.add_probe)(lengths("point", probe.point))
        return scenario
