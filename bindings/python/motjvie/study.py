"""A study: a device, a band and an accuracy, for which the library chooses the grids itself."""

from __future__ import annotations

import copy
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from . import _api, _c
from ._c import FilePath, Floats
from ._plain import Axis, Lengths, Plain, axis_number, entries, items, lengths
from ._progress import Progress, interruptible, wait
from .device import Device, bounds_of
from .errors import require, warn
from .results import Results, StudyGrid, grids_of, results_of
from .scenario import Grid, Scenario
from .sources import PlaneWave, Source

# Along the longest side of a point, a line, a plane and a box.
_USUAL_INTERVALS = (1, 200, 64, 24)


@dataclass(kw_only=True, slots=True, repr=False, eq=False)
class Map(Plain):
    """Asks for a source's total fields: at `points`, in a plane or box, or else on the body's own voxels.

    What a plane or a box leaves out is taken from the box around the body.
    """

    frequency: float | None = None
    """It may be left out if the band is one frequency."""
    source: int | str = 0
    """Its number in the study's sources, or its name."""
    points: ArrayLike | None = None
    normal: Axis | None = None
    """Of a plane."""
    position: float | None = None
    """Of that plane, along its normal."""
    centre: Lengths | None = None
    size: Lengths | None = None
    count: Sequence[int] | int | None = None
    """The points along each axis."""
    spacing: Lengths | None = None
    """Between the points, in place of their count."""
    name: str | None = None

    def _region(self, bounds: Floats) -> tuple[Floats, Floats, Floats]:
        """The first point, the spacing and the counts."""
        extent = bounds[1] - bounds[0]
        centre = np.array(bounds.mean(axis=0) if self.centre is None else lengths("centre", self.centre))
        size = np.array(extent + extent.max() / 2 if self.size is None else lengths("size", self.size))
        require((size >= 0).all(), f"the size of a map is {self.size!r}; give lengths of 0 or more")
        require(self.count is None or self.spacing is None, "a map takes a count or a spacing, but not both")
        require(self.position is None or self.normal, "the position of a map's plane needs its normal")
        if self.normal is not None:
            normal = axis_number("normal", self.normal)
            centre[normal], size[normal] = centre[normal] if self.position is None else self.position, 0.0
        spans = size > 0
        if self.spacing is not None:
            step = np.where(spans, lengths("spacing", self.spacing), 1.0)
            require((step > 0).all(), f"the spacing of a map is {self.spacing!r}; give a positive length")
            counts = np.floor(size / step + 1e-9) + 1
            size = (counts - 1) * step
        elif self.count is not None:
            counts = np.where(spans, lengths("count", self.count), 1)
        else:
            # An even number of intervals puts a point on the centre.
            counts = 2 * np.ceil(0.5 * _USUAL_INTERVALS[spans.sum()] * size / (size.max() or 1) - 1e-9) + 1
        spacing = np.where(counts > 1, size / np.maximum(counts - 1, 1), 0.0)
        return centre - 0.5 * (counts - 1) * spacing, spacing, counts

    def _add(self, study: _api.Study, source: int, frequency: float, bounds: Floats) -> None:
        region = (self.normal, self.position, self.centre, self.size, self.count, self.spacing)
        has_region = any(value is not None for value in region)
        if self.points is not None:
            require(not has_region, "a map takes points, or a plane or box, but not both")
            study.add_point_map(source, frequency, self.points)
        elif has_region:
            study.add_box_map(source, frequency, *self._region(bounds))
        else:
            study.add_body_map(source, frequency)


@dataclass(slots=True, repr=False, eq=False)
class StudyPlan(Plain):
    """What a study expects to take."""

    seconds: float
    bytes: int
    grids: list[StudyGrid]
    """Coarsest first."""
    notes: list[str]
    """Sentences that explain the choices."""
    march: Scenario = field(repr=False)
    """A march of about the same accuracy, lit by the study's first plane wave or by an oblique one."""


@dataclass(kw_only=True, slots=True, repr=False, eq=False)
class Study(Device):
    """Finds a device's resonances, spectra and fields, each with its error."""

    band: ArrayLike
    """Two frequencies in Hz, in either order, or one."""
    accuracy: float = 0.01
    """The relative error allowed in each resonance's frequency, and in the mean of a spectrum."""
    sources: Sequence[Source] = field(default_factory=list)
    """Each is solved for on its own."""
    resonances: bool | None = None
    """Whether to find them. By default they are found if there is no source."""
    least_q: float | None = None
    """Of the resonances that are reported; 3 by default."""
    spectra: bool | None = None
    """Whether to give one for each source. By default they are given unless only maps are asked for."""
    frequencies: ArrayLike = ()
    """Of the spectra. By default the band is sampled finely enough to draw every line."""
    theta: ArrayLike = ()
    """The far field's angles from +z."""
    phi: ArrayLike = ()
    """Its angles from +x towards +y."""
    multipoles: bool = False
    """Whether spectra give the cross sections of the dipoles and quadrupoles."""
    maps: Sequence[Map] = field(default_factory=list)
    time_limit: float = 0.0
    """The seconds within which to give the best answer, or 0 for no limit."""
    symmetry: bool = True
    """Whether to use the body's mirror planes."""
    in_wavelengths: bool = False
    """Whether plots show wavelengths in place of frequencies."""

    @staticmethod
    def load(path: FilePath) -> Study:
        """Reads the scenario file of a study."""
        from . import _reading

        return _reading.study(path)

    def save(self, path: FilePath) -> None:
        """Writes a scenario file, and its meshes, voxels and tables beside it under names that begin like its own."""
        from . import _writing

        _writing.study(self, path)

    def plan(self) -> StudyPlan:
        """Checks everything, and predicts the grids, the time and the memory."""
        data = interruptible(lambda: entries(self._build().plan()))
        oblique = PlaneWave(direction=(2, -3, 6), polarization=(3, 6, 2))
        wave = next((source for source in self.sources if isinstance(source, PlaneWave)), oblique)
        march = Scenario(
            **{name: getattr(self, name) for name in ("shapes", "background", "ground", "threads", "memory_limit")},
            grid=Grid(
                data["march_shape"].astype(int).tolist(), data["march_voxel_size"], data["march_origin"].tolist()
            ),
            sources=[
                wave.replace(width=data["march_width"], delay=data["march_delay"], frequency=data["march_carrier"])
            ],
            scheme="staggered",
            time_step=data["march_time_step"],
            tolerance=data["march_tolerance"],
            steps=int(data["march_steps"]),
            material_band=self._band().tolist(),
            record_moments=True,
        )
        return StudyPlan(data["seconds"], int(data["bytes"]), grids_of(data), data["notes"], march)

    def run(self, *, progress: Progress = None) -> Results:
        """Solves on finer and finer grids until the accuracy is met.

        If a `progress` callable stops it, the results of the grids that finished come back with the flag "stopped".
        """
        study = copy.deepcopy(self)
        results = results_of(study._solve(progress), study)
        for warning in results.warnings:
            warn(warning)
        return results

    def _solve(self, progress: Progress) -> _api.StudyResults:
        task = interruptible(self._build).run_in_background()
        wait(task, "study", progress)
        return task.finish_study()

    def _band(self) -> Floats:
        ends = _c.numbers("band", self.band, "double", (None,))
        require(len(ends) in (1, 2), f"band is {self.band!r:.80}; give two frequencies in Hz, or one")
        require(not 0 < ends.max() < 1, f"band is {self.band!r}, in Hz; for wavelengths give motjvie.units.hertz(...)")
        return np.sort(ends)[[0, -1]]

    def _inside(self, name: str, frequencies: ArrayLike) -> Floats:
        """Moves into the band what misses it only by rounding."""
        given = _c.numbers(name, frequencies, "double", (None,))
        inside = given.clip(*self._band())
        return np.where(np.isclose(given, inside, rtol=1e-9, atol=0), inside, given)

    def _angles(self) -> tuple[Floats, Floats]:
        theta, phi = (_c.numbers(name, getattr(self, name), "double", (None,)) for name in ("theta", "phi"))
        require(bool(theta.size) == bool(phi.size), "a far field needs both theta and phi")
        return theta, phi

    def _has_spectra(self) -> bool:
        is_asked = self.multipoles or np.size(self.frequencies) or np.size(self.theta)
        return bool(is_asked or (self.sources and not self.maps)) if self.spectra is None else self.spectra

    def _source_of(self, asked: Map) -> int:
        names = [source.name for source in self.sources]
        if isinstance(asked.source, str):
            require(asked.source in names, f"a map wants the source {asked.source!r}; choose from {names}")
            return names.index(asked.source)
        require(asked.source in range(len(names)), f"a map wants source {asked.source}, but there are {len(names)}")
        return asked.source

    def _build(self) -> _api.Study:
        device, band = self._matter().scenario, self._band()
        bounds, study = bounds_of(device), _api.Study.create(device, band)
        study.set_accuracy(self.accuracy)
        study.set_time_limit(self.time_limit)
        study.set_symmetry(self.symmetry)
        for source in items("sources", self.sources, Source, "PlaneWave(direction='z', polarization='x')"):
            source._add_to_study(study)
        require(self.sources or not self._has_spectra(), "spectra need a source, such as sources=[PlaneWave()]")
        study.set_resonances(not self.sources if self.resonances is None else self.resonances)
        if self.least_q is not None:
            study.set_least_q(self.least_q)
        study.set_spectra(self._has_spectra())
        study.set_frequencies(self._inside("frequencies", self.frequencies))
        study.set_multipoles(self.multipoles)
        theta, phi = np.meshgrid(*self._angles(), indexing="ij")
        towards = np.stack([np.sin(theta) * np.cos(phi), np.sin(theta) * np.sin(phi), np.cos(theta)], axis=-1)
        study.set_directions(towards.reshape(-1, 3))
        for asked in items("maps", self.maps, Map, "Map(frequency=1e9, normal='z')"):
            require(asked.frequency is not None or band[0] == band[1], "a map needs its frequency within the band")
            frequency = band[0] if asked.frequency is None else self._inside("frequency", asked.frequency).item()
            asked._add(study, self._source_of(asked), frequency, bounds)
        return study
