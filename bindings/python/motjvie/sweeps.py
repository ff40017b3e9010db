"""A study over a list of parameters."""

from __future__ import annotations

import copy
import math
import os
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np

from . import _api, _labelled, _plots
from ._c import Floats
from ._plain import Plain, entries
from ._progress import POLL_SECONDS, Progress, abandon, interruptible, showing, stops
from ._tracking import follow
from .errors import CancelledError, Error, SolverWarning, require, warn
from .results import Mode, Results, results_of
from .study import Study

if TYPE_CHECKING:
    import xarray
    from matplotlib.figure import Figure

P = TypeVar("P")


@dataclass(slots=True, repr=False, eq=False)
class Track(Plain):
    """One mode, with an entry for each parameter. Where it was not found, that is None or NaN."""

    character: str
    """The leading multipole where it was first found."""
    frequency: Floats
    q: Floats
    overlap: Floats = field(repr=False)
    """Of each pattern with the one before, from 0.5 to 1. If it is low, take smaller steps."""
    modes: list[Mode | None] = field(repr=False)


@dataclass(slots=True, repr=False, eq=False)
class Sweep(Plain):
    """The results for each parameter, and the modes that were followed through them."""

    parameters: list[Any]
    results: list[Results] = field(repr=False)
    tracks: list[Track]
    """In the order in which they were first found."""

    def plot(self, label: str = "parameter") -> Figure:
        """Draws each track's frequency and Q, or else the first source's spectra."""
        return _plots.sweep(self, label)

    def to_xarray(self, dimension: str = "parameter") -> xarray.Dataset:
        """Gives the tracks over this dimension and `track`, with the spectra if all have the same frequencies."""
        return _labelled.sweep(self, dimension)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _free_bytes() -> float:
    try:
        with open("/proc/meminfo") as lines:
            return next(1024 * int(line.split()[1]) for line in lines if line.startswith("MemAvailable"))
    except (OSError, StopIteration):
        return math.inf


def _about(parameter: object, work: Callable[[], P]) -> P:
    try:
        return work()
    except Error as error:
        raise type(error)(f"for the parameter {parameter!r:.80}, {error}") from None


def _solve(
    studies: list[_api.Study], parameters: list[Any], workers: int, progress: Progress
) -> list[_api.StudyResults]:
    running: dict[int, _api.Task] = {}
    solved: dict[int, _api.StudyResults] = {}
    try:
        with showing(progress) as listener:
            while len(solved) < len(studies):
                while len(running) < workers and (number := len(solved) + len(running)) < len(studies):
                    running[number] = studies[number].run_in_background()
                for number, task in list(running.items()):
                    if task.wait(POLL_SECONDS / workers):
                        solved[number] = _about(parameters[number], running.pop(number).finish_study)
                done = len(solved) + sum(task.get_fraction() for task in running.values())
                if stops(listener, "sweep", done / len(studies)):
                    raise CancelledError("the progress callable stopped the sweep")
    finally:
        for task in running.values():
            abandon(task)
    return [solved[number] for number in range(len(studies))]


def _track(found: dict[int, tuple[Mode, float]], count: int) -> Track:
    rows = [found.get(step, (None, math.nan)) for step in range(count)]
    table = [(mode.frequency, mode.q, overlap) if mode else (math.nan,) * 3 for mode, overlap in rows]
    frequency, q, overlap = np.transpose(table)
    return Track(found[min(found)][0].character, frequency, q, overlap, [mode for mode, _ in rows])


def sweep(
    make: Callable[[P], Study], parameters: Iterable[P], *, workers: int | None = None, progress: Progress = None
) -> Sweep:
    """Runs the study `make(parameter)` for each parameter, and follows each mode from one to the next by its pattern.

    All studies are checked before any is run. They run on threads, `workers` at a time: by default one for each core,
    or fewer if they would not fit in memory together. `make` need not be picklable.
    """
    values = list(parameters)
    require(values, "there are no parameters to sweep; give at least one")
    require(workers is None or workers >= 1, f"workers is {workers}; give 1 or more")
    studies = [copy.deepcopy(make(value)) for value in values]
    require(all(isinstance(study, Study) for study in studies), "the first argument must return a Study")
    built, largest = [], 1.0
    for value, study in zip(values, studies, strict=True):
        built.append(_about(value, lambda: interruptible(study._build)))  # noqa: B023
        largest = max(largest, entries(_about(value, lambda: interruptible(built[-1].plan)))["bytes"])
    workers = min(workers or max(1, int(min(_cores(), 0.5 * _free_bytes() / largest))), len(values))
    for study, handle in zip(studies, built, strict=True):
        handle.set_threads(study.threads or max(1, _cores() // workers))
    results = list(map(results_of, _solve(built, values, workers, progress), studies))
    for value, found in zip(values, results, strict=True):
        for warning in found.warnings:
            warn(SolverWarning(f"for the parameter {value!r:.80}, {warning}", warning.kind))
    return Sweep(values, results, [_track(found, len(values)) for found in follow([one.resonances for one in results])])
