"""Materials and their poles. Time goes as exp(-iωt), so losses are a positive imaginary part."""

from __future__ import annotations

import cmath
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from . import _api, _c, _plots
from ._c import Complexes, FilePath, Floats
from ._plain import Lengths, Plain, Vector, entries, items, lengths
from .errors import require

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(slots=True, repr=False, eq=False)
class Debye(Plain):
    """Adds strength / (1 - iω relaxation_time) to a permittivity."""

    strength: float
    relaxation_time: float

    def _add(self, scenario: _api.Scenario, material: int) -> None:
        scenario.add_debye_pole(material, self.strength, self.relaxation_time)


@dataclass(slots=True, repr=False, eq=False)
class ColeCole(Plain):
    """Adds strength / (1 + (-iω relaxation_time)^(1 - alpha)) to a permittivity."""

    strength: float
    relaxation_time: float
    alpha: float

    def _add(self, scenario: _api.Scenario, material: int) -> None:
        scenario.add_cole_cole(material, self.strength, self.relaxation_time, self.alpha)


@dataclass(slots=True, repr=False, eq=False)
class Lorentz(Plain):
    """Adds strength frequency² / (frequency² - f² - i f damping) to a permittivity, all in Hz."""

    strength: float
    frequency: float
    damping: float

    def _add(self, scenario: _api.Scenario, material: int) -> None:
        scenario.add_lorentz_pole(material, self.strength, self.frequency, self.damping)


@dataclass(slots=True, repr=False, eq=False)
class Drude(Plain):
    """Adds -plasma_frequency² / (f² + i f damping) to a permittivity, all in Hz."""

    plasma_frequency: float
    damping: float

    def _add(self, scenario: _api.Scenario, material: int) -> None:
        scenario.add_drude_pole(material, self.plasma_frequency, self.damping)


Pole: TypeAlias = Debye | ColeCole | Lorentz | Drude


@dataclass(slots=True, repr=False, eq=False)
class Material(Plain):
    """A material, given by one of `permittivity`, `index`, `file` and `axes`."""

    permittivity: ArrayLike | None = None
    """Relative to vacuum and above all poles: a real or complex number, three real ones for fields along x, y and z,
    or one value for each of `frequencies`."""
    _: KW_ONLY
    index: ArrayLike | None = None
    """The refractive index n + ik: one number, or one for each of `frequencies`."""
    frequencies: ArrayLike | None = None
    """Of a table of measured values, in Hz."""
    file: FilePath | None = None
    """A YAML or CSV file of refractiveindex.info, or a table whose headings name its columns and their units."""
    axes: Sequence[Material] | None = None
    """The three materials that fields along x, y and z meet."""
    conductivity: Lengths = 0.0
    """In S/m."""
    loss_tangent: float = 0.0
    poles: Sequence[Pole] = ()
    density: float | None = None
    """In kg/m³, for the specific absorption rate."""
    name: str | None = None
    """What warnings and plots call it."""

    def permittivity_at(self, frequencies: ArrayLike) -> Complexes:
        """Its own values at frequencies in Hz, indexed [frequency, axis of the field]."""
        scenario = _api.Scenario.create_without_grid()
        return np.asarray(entries(scenario.evaluate_material(self._add(scenario), frequencies))["permittivity"])

    def fit(self, band: Vector, count: int = 200) -> MaterialFit:
        """The passive poles that a march would use over a band in Hz, beside the material at `count` frequencies."""
        scenario, ends = _api.Scenario.create_without_grid(), np.sort(_c.numbers("band", band, "double", (2,)))
        frequencies = np.linspace(ends[0], ends[1], count)
        found = entries(scenario.fit_material(self._add(scenario), ends, frequencies))
        exact = self.permittivity_at(frequencies)
        return MaterialFit(
            self.name, int(found["pole_count"]), found["error"], frequencies, exact, found["permittivity"]
        )

    def plot(self, band: Vector, *, wavelengths: bool = False) -> Figure:
        """Draws the permittivity and its fit over a band in Hz."""
        return self.fit(band).plot(wavelengths=wavelengths)

    def _declare(self, scenario: _api.Scenario) -> int:
        forms = [name for name in ("permittivity", "index", "file", "axes") if getattr(self, name) is not None]
        require(len(forms) == 1, f"{self!r} needs just one of permittivity, index, file and axes")
        is_table, conductivity = self.frequencies is not None, lengths("conductivity", self.conductivity)
        is_constant = forms == ["permittivity"] and not is_table and not np.iscomplexobj(np.asarray(self.permittivity))
        has_losses = conductivity.any() or self.loss_tangent
        require(is_constant or not has_losses, f"{self!r} has losses of its own; drop conductivity and loss_tangent")
        require(not is_table or forms[0] in ("permittivity", "index"), f"{self!r} has no values for its frequencies")
        if self.file is not None:
            return scenario.load_material(self.file)
        if self.axes is not None:
            parts = items("axes", self.axes, Material, "Material(9.4), Material(9.4), Material(11.6)")
            return scenario.add_diagonal_material([part._add(scenario) for part in parts])
        value: Any = getattr(self, forms[0])
        if self.frequencies is not None:
            add = scenario.add_permittivity_table if self.index is None else scenario.add_index_table
            return add(self.frequencies, value)
        if not is_constant:
            index = complex(_c.numbers(forms[0], value, "complex", ()))
            index = cmath.sqrt(index) if self.index is None else index
            return scenario.add_index_material(index.real, index.imag)
        laws = list(zip(lengths("permittivity", value), conductivity, strict=True))
        if len(set(laws)) == 1:
            return scenario.add_material(*laws[0])
        return scenario.add_diagonal_material([scenario.add_material(*law) for law in laws])

    def _add(self, scenario: _api.Scenario) -> int:
        number = self._declare(scenario)
        if self.name is not None:
            scenario.set_material_name(number, self.name)
        if self.loss_tangent:
            scenario.set_loss_tangent(number, self.loss_tangent)
        if self.density is not None:
            scenario.set_density(number, self.density)
        for pole in items("poles", self.poles, Pole, "Debye(strength=70, relaxation_time=9e-12)"):
            pole._add(scenario, number)
        return number


Matter: TypeAlias = Material | complex | None
"""A material, a permittivity alone, or None for the background, which cuts a hole."""


@dataclass(slots=True, repr=False, eq=False)
class MaterialFit(Plain):
    """A passive fit of poles to a material. Both permittivities are indexed [frequency, axis of the field]."""

    name: str | None
    pole_count: int
    error: float
    """The largest relative error over the band."""
    frequency: Floats
    exact: Complexes
    fitted: Complexes

    def plot(self, *, wavelengths: bool = False) -> Figure:
        """Draws the fit on the material's own values."""
        return _plots.material_fit(self, wavelengths)


class Palette:
    """Declares each material of a scenario once."""

    def __init__(self, scenario: _api.Scenario) -> None:
        self.scenario = scenario
        self.declared: dict[int, Material] = {}

    def number(self, matter: Matter) -> int:
        if matter is None:
            return 0
        if isinstance(matter, str):
            raise _c.refusal("material", matter, "give a Material, a permittivity, or None for a hole")
        material = matter if isinstance(matter, Material) else Material(matter)
        for number, known in self.declared.items():
            if known is material or known == material:
                return number
        number = material._add(self.scenario)
        self.declared[number] = material
        return number
