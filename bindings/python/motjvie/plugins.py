"""A march's excitations, filters and integrators: built in, from a shared library, or as Python callables."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from . import _api, _c
from ._c import FilePath, Floats, ffi
from ._plain import Plain
from .errors import require

FieldFunction: TypeAlias = Callable[[float, Floats], ArrayLike]
"""From the time and the points [n, 3] to the incident electric field there, in V/m."""
TapsFunction: TypeAlias = Callable[[tuple[int, ...], tuple[float, ...], float], ArrayLike]
"""From the grid's shape, its voxel's sides and the time step to at most 64 taps, which include their strength."""


@dataclass(slots=True, repr=False, eq=False)
class Plugin(Plain):
    """A shared library's excitation, filter or integrator. It runs with all the rights of this process."""

    path: FilePath
    parameters: str = ""

    @property
    def name(self) -> str:
        """The name that it gives itself."""
        return self._load().get_name()

    def _load(self) -> _api.Plugin:
        return _api.Plugin.load(self.path)


@dataclass(slots=True, repr=False, eq=False)
class Fir(Plain):
    """A regularisation filter: "fir2", "fir3", "fir4" or your own taps, times the strength `delta`."""

    taps: Literal["fir2", "fir3", "fir4"] | Sequence[float]
    delta: float | Literal["paper"] = "paper"
    """The paper's rule is 1e-7 times the number of voxels."""


@dataclass(slots=True, repr=False, eq=False)
class Truncated(Plain):
    """The galerkin scheme's elements, truncated toward zero at this precision as in the paper."""

    precision: float


@dataclass(slots=True, repr=False, eq=False)
class Excitation(Plain):
    """An incident field of your own. It is asked for several batches of points in each step."""

    field: FieldFunction
    end_time: float = 0.0
    """Before this time, a run is not taken for decayed."""


def _field(state: Any, time: float, _speed: float, points: Any, count: int, out: Any, *_error: Any) -> int:
    # The points are copied, since the callable may keep them.
    places, field = (np.frombuffer(ffi.buffer(data, 24 * count)).reshape(count, 3) for data in (points, out))
    given = _c.numbers("the excitation's field", ffi.from_handle(state).field(time, places.copy()), "double")
    require(given.shape in (field.shape, (3,)), f"the excitation gave the shape {given.shape}; give {field.shape}")
    field[:] = given
    return 0


def _taps(state: Any, shape: Any, sides: Any, step: float, out: Any, capacity: int, count: Any, *_error: Any) -> int:
    given = ffi.from_handle(state)(tuple(shape[0:3]), tuple(sides[0:3]), step)
    taps = _c.numbers("the filter's taps", given, "double", (None,))
    require(len(taps) <= capacity, f"the filter gave {len(taps)} taps; the limit is {capacity}")
    out[0 : len(taps)], count[0] = taps.tolist(), len(taps)
    return 0


class _Table:
    def __init__(self, kind: str, **functions: Callable[..., float]) -> None:
        types = dict(ffi.typeof(kind).fields)
        self.callbacks = {name: _c.callback(types[name].type, function) for name, function in functions.items()}
        self.pointer = ffi.new(f"{kind} *", {"size": ffi.sizeof(kind), **self.callbacks})


_EXCITATION = _Table("motjvie_excitation_table", field=_field, end_time=lambda state: ffi.from_handle(state).end_time)
_FILTER = _Table("motjvie_filter_table", taps=_taps)


def _state(scenario: _api.Scenario, value: object) -> Any:
    scenario.kept.append(ffi.new_handle(value))
    return scenario.kept[-1]


def add_excitation(scenario: _api.Scenario, source: Plugin | Excitation | FieldFunction) -> None:
    if isinstance(source, Plugin):
        scenario.add_plugin_excitation(source._load(), source.parameters)
        return
    given = source if isinstance(source, Excitation) else Excitation(source)
    require(callable(given.field), f"a source is {source!r:.80}; give one like PlaneWave(width=1e-9), or a callable")
    checked = Excitation(given.field, _c.real("end_time", given.end_time))
    scenario.add_excitation_table(_EXCITATION.pointer, _state(scenario, checked), "")


def set_filter(scenario: _api.Scenario, given: Fir | Plugin | TapsFunction) -> None:
    if isinstance(given, Plugin):
        scenario.set_plugin_filter(given._load(), given.parameters)
    elif isinstance(given, Fir):
        delta = scenario.get_paper_delta() if given.delta == "paper" else given.delta
        if isinstance(given.taps, str):
            scenario.set_filter(given.taps, delta)
        else:
            scenario.set_filter_taps(given.taps, delta)
    else:
        require(callable(given), f"filter is {given!r:.80}; give one like Fir('fir3', 0.1), a Plugin or a callable")
        scenario.set_filter_table(_FILTER.pointer, _state(scenario, given), "")


def set_integrator(scenario: _api.Scenario, given: Truncated | Plugin) -> None:
    if isinstance(given, Plugin):
        scenario.set_plugin_integrator(given._load(), given.parameters)
    else:
        require(isinstance(given, Truncated), f"integrator is {given!r:.80}; give Truncated(1e-6) or a Plugin")
        scenario.set_truncation(given.precision)
