"""What a study found. Errors are relative, phasors are peak values, and arrays are indexed [x, y, z, component]."""

from __future__ import annotations

from dataclasses import dataclass, field, fields
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from . import _api, _c, _labelled, _plots
from ._c import Complexes, FilePath, Floats
from ._plain import Axis, Plain, by_xyz, entries, warnings_of
from ._progress import interruptible
from .errors import SolverWarning, require, warn

if TYPE_CHECKING:
    import xarray
    from matplotlib.figure import Figure

    from .study import Study

MapQuantity: TypeAlias = Literal["electric", "magnetic", "b1_plus", "b1_minus", "sar", "sar_1g", "sar_10g"]
T = TypeVar("T", bound=Plain)

MULTIPOLES = ("electric_dipole", "magnetic_dipole", "electric_quadrupole", "magnetic_quadrupole")


@dataclass(slots=True, repr=False, eq=False)
class StudyGrid(Plain):
    """One of a study's grids, and its cost."""

    shape: tuple[int, ...]
    voxel_size: float
    origin: tuple[float, ...] = field(repr=False)
    unknowns: int
    seconds: float
    bytes: int


@dataclass(slots=True, repr=False, eq=False)
class Pattern(Plain):
    """A mode's fields at the centres of voxels, scaled so that the largest |E| is 1 V/m."""

    electric: Complexes
    magnetic: Complexes
    fill: Floats
    """The share of each voxel that holds matter."""
    voxel_size: float
    origin: Floats
    """The lowest corner of the voxels."""
    mode_volume: float
    """In m³."""

    @property
    def coordinates(self) -> list[Floats]:
        """Of the voxels' centres, along x, y and z."""
        return [
            low + self.voxel_size * (np.arange(n) + 0.5) for low, n in zip(self.origin, self.fill.shape, strict=True)
        ]

    def plot(self, title: str = "") -> Figure:
        """Draws |E| and |H| in three cuts through the body's centre."""
        return _plots.pattern(self, title)

    def to_xarray(self) -> xarray.Dataset:
        """Gives the fields over the coordinates x, y, z and `component`."""
        return _labelled.pattern(self)


class _Solution:
    """The library's results, which cannot be pickled. A pickle carries every pattern in their place."""

    def __init__(self, results: _api.StudyResults, study: Study, multiplicities: list[int]) -> None:
        self.results: _api.StudyResults | None = results
        self.study, self.multiplicities = study, multiplicities
        self.patterns: dict[tuple[int, int], Pattern] = {}

    def __getstate__(self) -> dict[str, Any]:
        for resonance, count in enumerate(self.multiplicities):
            for member in range(count):
                self.pattern(resonance, member)
        return vars(self) | {"results": None}

    def solved(self) -> _api.StudyResults:
        self.results = self.results or self.study._solve(None)
        return self.results

    def pattern(self, resonance: int, member: int) -> Pattern:
        if (resonance, member) not in self.patterns:
            results = self.solved()
            data = interruptible(lambda: entries(results.get_pattern(resonance, member)))
            arrays = {name: by_xyz(data[name]) for name in ("electric", "magnetic", "fill")}
            self.patterns[resonance, member] = _made(Pattern, data | arrays)
        return self.patterns[resonance, member]


@dataclass(slots=True, repr=False, eq=False)
class Mode(Plain):
    """A resonance. Modes that agree within their errors are its members."""

    frequency: float
    q: float
    frequency_error: float
    q_error: float
    multiplicity: int
    character: str
    """The leading multipole, such as "magnetic dipole"."""
    q_radiation: float = field(repr=False)
    q_absorption: float = field(repr=False)
    multipoles: Floats = field(repr=False)
    """Shares of the radiated power, indexed [order - 1, electric or magnetic]."""
    parities: Floats = field(repr=False)
    """Indexed [member, axis]: 1 if E is even under that mirror, -1 if it is odd, and 0 if the body has no such one."""
    _solution: _Solution
    _number: int
    flags: tuple[str, ...] = ()

    def _member(self, member: int) -> int:
        require(member in range(self.multiplicity), f"member is {member!r}; give 0 to {self.multiplicity - 1}")
        return member

    def pattern(self, member: int = 0) -> Pattern:
        """The fields of one member, in and around the body."""
        return self._solution.pattern(self._number, self._member(member))

    def far_field(self, directions: ArrayLike, member: int = 0) -> Complexes:
        """That pattern's far field in V, indexed [direction, component]. After pickling, this solves again."""
        member, results = self._member(member), self._solution.solved()
        data = interruptible(lambda: entries(results.get_mode_far_field(self._number, member, directions)))
        return np.asarray(data["far_field"])

    def plot(self, member: int = 0) -> Figure:
        """Draws one member's pattern."""
        return self.pattern(member).plot(f"{self.character}, {_plots.quantity(self.frequency, 'Hz')}, Q = {self.q:.4g}")


@dataclass(slots=True, repr=False, eq=False)
class Spectrum(Plain):
    """One source's results at each frequency. Cross sections are NaN for dipoles and loops, and powers for waves."""

    frequency: Floats
    extinction: Floats = field(repr=False)
    """In m², like `scattering` and `absorption`."""
    scattering: Floats = field(repr=False)
    absorption: Floats = field(repr=False)
    multipoles: dict[str, Floats] = field(repr=False)
    """If they were asked for: the scattering by "electric_dipole", "magnetic_dipole" and both quadrupoles."""
    source_power: Floats = field(repr=False)
    """In W, like `radiated_power` and `absorbed_power`."""
    radiated_power: Floats = field(repr=False)
    absorbed_power: Floats = field(repr=False)
    purcell_factor: Floats = field(repr=False)
    theta: Floats = field(repr=False)
    phi: Floats = field(repr=False)
    far_field: Complexes = field(repr=False)
    """F[frequency, theta, phi, component] in V, where the scattered field is F exp(ikr) / r."""
    far_field_error: Floats = field(repr=False)
    """Of |F|²."""
    error: Floats = field(repr=False)
    """Relative to the extinction or to the source's power."""
    mean_error: float
    flags: list[tuple[str, ...]] = field(repr=False)
    in_wavelengths: bool = False

    def plot(self, *, wavelengths: bool | None = None) -> Figure:
        """Draws the cross sections or the powers, with the error as a band."""
        return _plots.spectrum(self, self.in_wavelengths if wavelengths is None else wavelengths)

    def to_xarray(self) -> xarray.Dataset:
        """Gives what is not NaN over the coordinate `frequency`."""
        return _labelled.spectrum(self)


@dataclass(slots=True, repr=False, eq=False)
class FieldMap(Plain):
    """One source's total fields. Arrays are indexed [x, y, z], or by point if the map was a list of points."""

    name: str
    frequency: float
    points: Floats
    electric: Complexes = field(repr=False)
    """In V/m."""
    magnetic: Complexes = field(repr=False)
    """In A/m."""
    b1_plus: Floats = field(repr=False)
    """In T: the part of B that turns about z from x towards y. `b1_minus` turns the other way."""
    b1_minus: Floats = field(repr=False)
    sar: Floats | None = field(repr=False)
    """In W/kg, like its means over 1 g and 10 g. They are None unless a material has a density."""
    sar_1g: Floats | None = field(repr=False)
    sar_10g: Floats | None = field(repr=False)
    source_power: float = field(repr=False)
    radiated_power: float = field(repr=False)
    absorbed_power: float = field(repr=False)
    error: float
    """The mean error of E or of H, whichever is larger."""
    _study: Study
    flags: tuple[str, ...] = ()

    def plot(self, quantity: MapQuantity = "electric", *, normal: Axis | None = None) -> Figure:
        """Draws a magnitude along a line or in a plane. A box is cut through its middle, along one or each axis."""
        return _plots.field_map(self, quantity, normal)

    def to_xarray(self) -> xarray.Dataset:
        """Gives the fields over the coordinates x, y, z and `component`."""
        return _labelled.field_map(self)


@dataclass(slots=True, repr=False, eq=False)
class Results(Plain):
    """All that a study found."""

    resonances: list[Mode]
    """By rising frequency."""
    spectra: list[Spectrum]
    """One for each source."""
    maps: list[FieldMap]
    grids: list[StudyGrid]
    """Those that finished."""
    notes: list[str]
    """Sentences that explain the study's choices."""
    seconds: float
    flags: tuple[str, ...]
    """Any of "inaccurate", "uncertain_error" and "stopped"."""
    _solution: _Solution
    _warnings: list[SolverWarning]

    @property
    def study(self) -> Study:
        """A copy of the study as it was run."""
        return self._solution.study

    @property
    def warnings(self) -> list[SolverWarning]:
        """The reasons to doubt these results. Each has also gone through the `warnings` module."""
        return self._warnings

    def __repr__(self) -> str:
        counts = [f"{name}: {len(getattr(self, name))}" for name in ("resonances", "spectra", "maps", "warnings")]
        lines = [f"<Results in {self.seconds:.2g} s; {', '.join([*counts, *self.flags])}>"]
        for mode in self.resonances:
            frequency = f"{_plots.quantity(mode.frequency, 'Hz'):>10} ± {mode.frequency_error:.2%}"
            q = f"Q = {mode.q:.4g} ± {mode.q_error:.1%}"
            lines.append(f"{frequency}  {q:19} {mode.multiplicity} × {mode.character} {' '.join(mode.flags)}".rstrip())
        return "\n".join(lines)

    def plot(self) -> Figure:
        """Draws each resonance's Q against its frequency, or else the first spectrum or map."""
        others: list[Spectrum | FieldMap] = [*self.spectra, *self.maps]
        return others[0].plot() if others and not self.resonances else _plots.resonances(self)

    def to_xarray(self) -> xarray.Dataset:
        """Gives the resonances over `mode`, and the spectra over `source` and `frequency`. Maps have their own."""
        return _labelled.results(self)

    def write(self, folder: FilePath, *, overwrite: bool = False) -> None:
        """Writes the command's tables, arrays and pictures to a folder. After pickling, this solves again."""
        if any(source._factor() != 1 for source in self.study.sources):
            warn(SolverWarning("the files hold the fields of waves of 1 V/m, whatever their amplitude and phase"))
        self._solution.solved().write(folder, "overwrite" if overwrite else "fresh")


def _made(kind: type[T], data: dict[str, Any]) -> T:
    return kind(**{one.name: data[one.name] for one in fields(kind)})


def _flags(bits: float) -> tuple[str, ...]:
    return _c.flag_names("StudyFlag", bits)


def grids_of(data: dict[str, Any]) -> list[StudyGrid]:
    columns = [data[f"grid_{one.name}"].tolist() for one in fields(StudyGrid)]
    return [
        StudyGrid(tuple(map(int, shape)), side, tuple(origin), int(unknowns), seconds, int(size))
        for shape, side, origin, unknowns, seconds, size in zip(*columns, strict=True)
    ]


def _mode(data: dict[str, Any], number: int, solution: _Solution) -> Mode:
    row = {name: column[number] for name, column in data.items()}
    row = {name: value.item() if isinstance(value, np.generic) else value for name, value in row.items()}
    count = int(row["multiplicity"])
    row |= {"multiplicity": count, "parities": row["parities"][:count], "flags": _flags(row["flags"])}
    return _made(Mode, row | {"_solution": solution, "_number": number})


def _spectrum(data: dict[str, Any], study: Study, factor: complex) -> Spectrum:
    theta, phi = study._angles()
    shape = (len(data["frequency"]), len(theta), len(phi))
    data["multipoles"] = dict(zip(MULTIPOLES, data["multipoles"].T, strict=True)) if study.multipoles else {}
    data["far_field"] = factor * data["far_field"].reshape(*shape, 3)
    data["far_field_error"] = data["far_field_error"].reshape(shape)
    data["flags"] = [_flags(bits) for bits in data["flags"]]
    return _made(Spectrum, data | {"theta": theta, "phi": phi, "in_wavelengths": study.in_wavelengths})


def _map(data: dict[str, Any], study: Study, number: int) -> FieldMap:
    asked = study.maps[number]
    factor = study.sources[study._source_of(asked)]._factor()
    scales = {"points": 1, "electric": factor, "magnetic": factor, "b1_plus": abs(factor), "b1_minus": abs(factor)}
    is_box = data["points"].ndim == 4
    for name, scale in (scales | dict.fromkeys(["sar", "sar_1g", "sar_10g"], abs(factor) ** 2)).items():
        if scale != 1:
            data[name] *= scale
        data[name] = (by_xyz(data[name]) if is_box else data[name]) if data[name].size else None
    for name in ("source_power", "radiated_power", "absorbed_power"):
        data[name] *= abs(factor) ** 2
    return _made(FieldMap, data | {"name": asked.name or str(number), "flags": _flags(data["flags"]), "_study": study})


def results_of(results: _api.StudyResults, study: Study) -> Results:
    summary, modes = entries(results.get_summary()), entries(results.get_resonances())
    solution = _Solution(results, study, [int(count) for count in modes["multiplicity"]])
    factors = [source._factor() for source in study.sources][: int(summary["spectrum_count"])]
    return Results(
        resonances=[_mode(modes, number, solution) for number in range(len(solution.multiplicities))],
        spectra=[_spectrum(entries(results.get_spectrum(n)), study, factor) for n, factor in enumerate(factors)],
        maps=[_map(entries(results.get_map(n)), study, n) for n in range(int(summary["map_count"]))],
        grids=grids_of(summary),
        notes=summary["notes"],
        seconds=summary["seconds"],
        flags=_flags(summary["flags"]),
        _solution=solution,
        _warnings=warnings_of(results),
    )
