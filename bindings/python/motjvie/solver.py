"""The march: a scenario on its way through time."""

from __future__ import annotations

import copy
import math
from collections.abc import Callable, Iterator, Sequence
from typing import NoReturn

import numpy as np
from numpy.typing import ArrayLike

from . import _api, _c
from ._c import Complexes, FilePath, Floats, ffi, lib
from ._plain import Vector, by_xyz, warnings_of
from ._progress import Progress, showing, stops, watching
from .analysis import CrossSections, Fit, fit_of
from .errors import CancelledError, SolverWarning, require, warn
from .scenario import Estimate, MarchSource, Scenario, estimate_of


class Solver:
    """Lays a scenario's bodies on its grid, builds its kernels, and steps it.

    Fields are indexed [x, y, z, component]. After an exception in a step, Ctrl-C included, the solver stands at its
    last whole step and can go on. The library's memory is freed with the last reference to the solver.
    """

    def __init__(self, scenario: Scenario, *, progress: Progress = None) -> None:
        require(isinstance(scenario, Scenario), f"a Solver needs a Scenario, not a {type(scenario).__name__}")
        self.progress = progress
        """How long calls show their progress."""
        with watching(progress):
            self._solver = self._create(scenario)
        self._scenario = copy.copy(scenario)
        self._scenario.grid = copy.copy(scenario.grid)
        self._probes = [probe.name or f"probe{number}" for number, probe in enumerate(scenario.probes)]
        self._shape = self._solver.get_shape()
        self._told: set[str] = set()
        self._warn()

    def _create(self, scenario: Scenario) -> _api.Solver:
        built = scenario._build()
        made = _api.Solver.create(built)
        made.kept = built.kept
        return made

    def __repr__(self) -> str:
        return f"<Solver of {' x '.join(map(str, self._shape))} voxels at step {self.steps_taken}>"

    def __reduce__(self) -> NoReturn:
        raise TypeError("a Solver cannot be pickled or copied; pickle its Scenario, and use save_checkpoint")

    def _warn(self) -> None:
        self._heard = self._solver.get_warning_count()
        for warning in self.warnings:
            if str(warning) not in self._told:
                self._told.add(str(warning))
                warn(warning)

    @property
    def warnings(self) -> list[SolverWarning]:
        """The reasons so far to doubt the results. Each has also gone through the `warnings` module."""
        return warnings_of(self._solver)

    @property
    def steps_taken(self) -> int:
        """The n of J_n."""
        return self._solver.get_steps_taken()

    @property
    def time(self) -> float:
        """Of the latest step, in seconds."""
        return self._solver.get_time()

    @property
    def time_step(self) -> float:
        """In seconds."""
        return self._solver.get_time_step()

    @property
    def times(self) -> Floats:
        """Of all steps so far, and so of the rows of a trace."""
        return self.time_step * np.arange(1, self.steps_taken + 1, dtype=np.float64)

    def step(self, count: int = 1) -> None:
        """Takes this many steps."""
        if count == 1:
            self._solver.step(1)
        else:
            with watching(self.progress):
                self._solver.step(count)
        if self._solver.get_warning_count() != self._heard:
            self._warn()

    def steps(self, count: int) -> Iterator[int]:
        """Takes this many steps, and gives the number of each one after it is taken."""
        with showing(self.progress) as listener:
            for done in range(_c.whole("count", count, "uint64_t")):
                if stops(listener, "march", done / count):
                    raise CancelledError("the progress callable stopped the march")
                self.step()
                yield self._solver.get_steps_taken()

    def run(self, steps: int | None = None, *, until_decayed: float | None = None) -> bool:
        """Takes `steps` more steps, or fewer if the field falls under the share `until_decayed` of its peak.

        Without arguments it finishes the scenario's own run. It returns whether the field decayed as asked.
        """
        if steps is None:
            require(self._scenario.steps is not None, "the scenario has no steps; give the most steps to take")
            steps = max((self._scenario.steps or 0) - self.steps_taken, 0)
            until_decayed = self._scenario.until_decayed if until_decayed is None else until_decayed
        if until_decayed is None:
            self.step(steps)
            return True
        with watching(self.progress):
            has_decayed = self._solver.run_until_decayed(until_decayed, steps)
        self._warn()
        if not has_decayed:
            warn(SolverWarning(f"the field has not decayed in {steps} steps; take more", "doubtful_spectrum"))
        return has_decayed

    def field_points(self) -> Floats:
        """The points [n, 3] at which the incident field is needed."""
        out = np.empty((self._solver.get_field_point_count(), 3))
        self._solver.get_field_points(out)
        return out

    def step_with_field(self, field: ArrayLike) -> None:
        """Takes one step with this incident field [n, 3] at the field points, beside the scenario's sources."""
        self._solver.step_with_field(field)
        if self._solver.get_warning_count() != self._heard:
            self._warn()

    def set_permittivity(self, permittivity: ArrayLike) -> None:
        """Replaces each voxel's permittivity from the next step on. Start from `voxels("permittivity")`.

        Empty voxels must keep the background's value.
        """
        self._solver.set_permittivity(_c.x_fastest("permittivity", permittivity, "double", self._shape))

    def reset(self, sources: Sequence[MarchSource] | None = None) -> None:
        """Returns to t = 0, perhaps with other sources. The kernels are kept."""
        other = None if sources is None else self._scenario._excite(self._scenario._blank(), sources)
        self._solver.kept += other.kept if other else []
        self._solver.reset(other)
        self._told &= set(map(str, self.warnings))
        self._warn()

    def save_checkpoint(self, path: FilePath) -> None:
        """Writes all state to a file. An earlier file of that name stays whole until the new one is complete."""
        self._solver.save_checkpoint(path)

    def load_checkpoint(self, path: FilePath) -> None:
        """Goes on from a checkpoint of the same scenario. Callables and plugins are neither stored nor compared."""
        with watching(self.progress):
            self._solver.load_checkpoint(path)
        self._warn()

    def _vectors(self, fill: Callable[[Floats], None], margin: int = 0) -> Floats:
        out = np.empty([count + margin for count in self._shape[::-1]] + [3])
        fill(out)
        return by_xyz(out)

    def current(self) -> Floats:
        """J_n in C/m². It is the latest coefficient of the spline in time, and lies half a step ahead."""
        return self._vectors(self._solver.get_current)

    def sampled_current(self) -> Floats:
        """J at the present time, (J_n + J_{n-1}) / 2."""
        return self._vectors(self._solver.get_sampled_current)

    def field(self) -> Floats:
        """E at the present time in V/m. It is zero where there is no matter."""
        return self._vectors(self._solver.get_field)

    def edges(self, quantity: _api.Quantity) -> Floats:
        """The staggered scheme's own values, on the three edges that leave each corner of the voxels."""
        return self._vectors(lambda out: self._solver.get_edges(quantity, out), margin=1)

    def voxels(self, property: _api.VoxelProperty) -> Floats:
        """What the solver made of the bodies, indexed [x, y, z]."""
        out = np.empty(self._shape[::-1])
        self._solver.get_voxels(property, out)
        return by_xyz(out)

    def statistic(self, name: _api.Statistic) -> float:
        """A count or a time, since the solver was created or reset."""
        return self._solver.get_statistic(name)

    def estimate(self) -> Estimate:
        """The memory, threads and levels of the plan in use."""
        return estimate_of(self._solver.get_estimate(), self._solver.get_level)

    def _probe(self, probe: int | str) -> int:
        if isinstance(probe, str):
            require(probe in self._probes, f"there is no probe {probe!r}; choose from {self._probes}")
            return self._probes.index(probe)
        return _c.whole("probe", probe, "int32_t")

    def trace(self, trace: _api.Trace = "field", probe: int | str = 0) -> Floats:
        """A record over `times`, indexed [step, component]. A probe is given by its name or its number."""
        out = np.empty((self.steps_taken, 3))
        self._solver.get_trace(trace, self._probe(probe), out)
        return out

    def response(
        self, frequencies: ArrayLike, probe: int | str = 0, *, tail: _api.Tail = "taper", taper: float = 0.2
    ) -> Floats:
        """|E| / |E incident| at a probe, indexed [frequency, component].

        The trace is closed by a cosine window over its last share `taper`, or continued by a "fit" of its resonances.
        """
        at = _c.array("frequencies", frequencies, "double", (None,))
        out, closing = np.empty((len(at), 3)), (_c.choice("tail", tail, "Tail"), _c.real("taper", taper))
        start = (self._solver.pointer, self._probe(probe), at, len(at))
        _c.check(lib.motjvie_solver_get_response(*start, *closing, _c.room(out), out.size, ffi.NULL))
        self._warn()
        return out

    def fit_resonances(self, trace: _api.Trace = "field", probe: int | str = 0, band: Vector = (0.0, math.inf)) -> Fit:
        """The resonances that ring in a trace once the pulse has passed, within a band in Hz."""
        fit = self._solver.fit_resonances(trace, self._probe(probe), *_c.numbers("band", band, "double", (2,)))
        self._warn()
        return fit_of(fit, 3)

    @property
    def frequencies(self) -> Floats:
        """Of the running transforms. The methods below give one row for each."""
        out = np.empty(self._solver.get_frequency_count())
        self._solver.get_frequencies(out)
        return out

    def _transforms(self) -> range:
        require(self._solver.get_frequency_count(), "there are no running transforms; give the scenario frequencies")
        return range(self._solver.get_frequency_count())

    def _rows(self, shape: Sequence[int], kind: type, fill: Callable[[int, Floats], int]) -> Complexes:
        out: Complexes = np.empty((len(self._transforms()), *shape), kind)
        for index in self._transforms():
            fill(index, out[index].view(np.float64))
        self._warn()
        return out

    def cross_sections(self) -> CrossSections:
        """Extinction, scattering and absorption under plane waves of one direction."""
        extinction, scattering, absorption, bits = np.array(
            [*map(self._solver.get_cross_sections, self._transforms())]
        ).T
        self._warn()
        flags = [_c.flag_names("Flag", one) for one in bits]
        return CrossSections(self.frequencies, extinction, scattering, absorption, flags)

    def incident_spectrum(self) -> Complexes:
        """The incident field's transform in V·s/m, by which to divide the others. It is indexed [frequency, axis]."""
        parts = np.array([self._solver.get_incident_spectrum(index)[0] for index in self._transforms()])
        self._warn()
        return parts.view(np.complex128)

    def current_spectrum(self) -> Complexes:
        """The transform of J in C·s/m², indexed [frequency, x, y, z, component]."""
        return self._rows((*self._shape[::-1], 3), complex, self._solver.get_current_spectrum).swapaxes(1, 3)

    def far_field(self, directions: ArrayLike) -> Complexes:
        """F[frequency, direction, component] in V·s, where the scattered field's transform is F exp(ikr) / r."""
        towards = _c.numbers("directions", directions, "double", (None, 3))
        return self._rows(towards.shape, complex, lambda index, out: self._solver.get_far_field(index, towards, out))

    def radar_cross_section(self, directions: ArrayLike) -> Floats:
        """In m², indexed [frequency, direction]."""
        towards, solver = _c.numbers("directions", directions, "double", (None, 3)), self._solver
        return self._rows([len(towards)], float, lambda n, out: solver.get_radar_cross_section(n, towards, out)).real
