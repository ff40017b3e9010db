"""From a scenario file to objects. The library checks the file first, and most keys are the names of attributes."""

from __future__ import annotations

import dataclasses
import json
import math
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from . import _api
from ._c import FilePath
from ._header import C0
from ._plain import AXES, Plain, entries
from ._progress import interruptible
from .device import Ground
from .errors import FormatError
from .materials import ColeCole, Debye, Drude, Lorentz, Material
from .plugins import Fir, Truncated
from .scenario import Grid, Probe, Scenario
from .shapes import (
    Box,
    Cone,
    Cylinder,
    DistanceField,
    Ellipsoid,
    Mesh,
    Prism,
    Repetition,
    Rotation,
    Shape,
    Sphere,
    Torus,
    Voxels,
)
from .sources import CurrentLoop, ElectricDipole, GaussianBeam, MagneticDipole, PlaneWave, Source
from .study import Map, Study

T = TypeVar("T", bound=Plain)
Table = dict[str, Any]

TYPES: dict[str, Any] = {
    **{"debye": Debye, "cole_cole": ColeCole, "lorentz": Lorentz, "drude": Drude},
    **{"sphere": Sphere, "ellipsoid": Ellipsoid, "box": Box, "cylinder": Cylinder, "cone": Cone, "torus": Torus},
    **{"prism": Prism, "mesh": Mesh, "voxels": Voxels, "distance_field": DistanceField},
    **{"plane_wave": PlaneWave, "gaussian_plane_wave": PlaneWave, "gaussian_beam": GaussianBeam},
    **{"electric_dipole": ElectricDipole, "magnetic_dipole": MagneticDipole, "current_loop": CurrentLoop},
}
_TEXTS = {"name", "variable", "source"}
_FREQUENCIES = {"frequency", "frequencies", "band", "material_band"}


class _Quantity(str):
    """Text that may be meant as a quantity, such as "5 mm"."""

    si: float
    is_length: bool


def _quantity(table: Table) -> Any:
    if table.keys() != {"text", "si", "is_length"}:
        return table
    quantity = _Quantity(table["text"])
    quantity.si, quantity.is_length = table["si"], table["is_length"]
    return quantity


def _value(key: str, value: Any) -> Any:
    if isinstance(value, list):
        return tuple(_value(key, item) for item in value)
    if not isinstance(value, _Quantity):
        return value
    if key in _TEXTS:
        return str(value)
    return C0 / value.si if key in _FREQUENCIES and value.is_length else value.si


def _as_written(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _as_written(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_as_written(item) for item in value]
    return str(value) if isinstance(value, str) else value


def _listed(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value]


def _is_wavelength(value: Any) -> bool:
    return isinstance(value, _Quantity) and value.is_length


def _sweep(key: str, value: Any) -> tuple[float, ...]:
    if not isinstance(value, dict):
        return tuple(_value(key, _listed(value)))
    (first, last), count = _value(key, [value["from"], value["to"]]), int(value["count"])
    is_inverse = _is_wavelength(value["from"]) and _is_wavelength(value["to"])
    values = 1 / np.linspace(1 / first, 1 / last, count) if is_inverse else np.linspace(first, last, count)
    return tuple(values.tolist())


def _complex(value: Any) -> Any:
    return complex(*value) if isinstance(value, list) else value


def _made(kind: type[T], table: Table, **given: Any) -> T:
    unknown = table.keys() - {field.name for field in dataclasses.fields(kind)}
    if unknown:
        raise FormatError(f"Python has no {kind.__name__}.{min(unknown)}; run this file with motjvie.run_file")
    return kind(**{key: _value(key, value) for key, value in table.items()}, **given)


class _Reader:
    """It takes from the tables what becomes an attribute. What is left are the requests."""

    def __init__(self, path: FilePath) -> None:
        self.job = interruptible(lambda: _api.Job.load(path))
        self.root: Table = json.loads(self.job.get_json(), object_hook=_quantity)
        self.folder = Path(path).absolute().parent
        self.materials: dict[str, Material | None] = {"background": None}
        self.root.pop("format", None)
        for table in self.tables("material"):
            self.materials[table["name"]] = self.material(table)

    def tables(self, key: str) -> list[Table]:
        return _listed(self.root.pop(key, []))

    def take(self, table: str, *keys: str) -> Table:
        given = self.root.get(table, {})
        return {key: given.pop(key) for key in keys if key in given}

    def named(self, names: Any) -> Any:
        if isinstance(names, dict):
            return {int(label): self.materials[name] for label, name in names.items()}
        return [self.materials[name] for name in names] if isinstance(names, list) else self.materials[names]

    def material(self, table: Table) -> Material:
        given: Table = {"poles": [_made(TYPES[pole.pop("type")], pole) for pole in _listed(table.pop("poles", []))]}
        readers: Table = {"file": self.folder.joinpath, "index": _complex, "axes": self.named}
        given |= {key: read(table.pop(key)) for key, read in readers.items() if key in table}
        return _made(Material, table, **given)

    def shape(self, table: Table) -> Shape:
        kind, turns = TYPES[table.pop("type")], _listed(table.pop("rotate", []))
        if turns and not isinstance(turns[0], dict):
            turns = [{"axis": axis, "angle": angle} for axis, angle in zip(AXES, turns, strict=True)]
        given: Table = {"rotate": [_made(Rotation, turn) for turn in turns]}
        given["repeat"] = [_made(Repetition, row) for row in _listed(table.pop("repeat", []))]
        if "file" in table:
            given["distances" if kind is DistanceField else "file"] = self.folder / table.pop("file")
        if "material" in table:
            given["materials" if kind is Voxels else "material"] = self.named(table.pop("material"))
            if kind is Voxels and given["materials"] is None:
                labels = entries(Voxels(file=given["file"], variable=table.get("variable"))._read().describe())[
                    "labels"
                ]
                given["materials"] = dict.fromkeys([0, *map(int, labels)])
        if "materials" in table:
            names = table.pop("materials")
            given["materials"] = self.named(names if isinstance(names, dict) else _listed(names))
        shape: Shape = _made(kind, table, **given)
        return shape

    def source(self, table: Table) -> Source:
        for key in ("polarization", "moment"):
            if isinstance(table.get(key), list):
                table[key] = [_complex(part) for part in table[key]]
        source: Source = _made(TYPES[table.pop("type", "plane_wave")], table)
        return source

    def device(self) -> Table:
        ground = self.root.pop("ground", None)
        return {
            "shapes": [self.shape(table) for table in self.tables("shape")],
            "sources": [self.source(table) for table in self.tables("excitation")],
            "ground": None if ground is None else _made(Ground, ground),
            "memory_limit": int(_value("", self.take("solver", "memory_limit").get("memory_limit", 0))),
        }

    def sweeps(self, *keys: str) -> Table:
        return {key: _sweep(key, value) for key, value in self.take("scattering", *keys).items()}


def study(path: FilePath) -> Study:
    reader = _Reader(path)
    root = reader.root
    if "study" not in root:
        raise FormatError(f"{path} describes a march; read it with Scenario.load")
    given = reader.device() | reader.sweeps("frequencies", "theta", "phi")
    given["in_wavelengths"] = _is_wavelength(_listed(root["study"]["band"])[0])
    settings = root.pop("study") | reader.take("resonances", "least_q") | reader.take("scattering", "multipoles")
    maps = reader.tables("map")
    outputs = {table["name"]: {key: table.pop(key) for key in ("formats", "picture") if key in table} for table in maps}
    names = [source.name or f"excitation{number}" for number, source in enumerate(given["sources"])]
    given["maps"] = [_made(Map, table, source=names.index(table.pop("excitation", names[0]))) for table in maps]
    given["resonances"] = True if "resonances" in root and given["sources"] else None
    settings |= root.pop("solver", {})
    is_asked, root["map"] = "scattering" in root, {str(name): keys for name, keys in outputs.items() if keys}
    made = _made(Study, settings, requests=_as_written({key: table for key, table in root.items() if table}), **given)
    return made.replace(spectra=True) if is_asked and not made._has_spectra() else made


def scenario(path: FilePath) -> Scenario:
    reader = _Reader(path)
    root = reader.root
    if "study" in root:
        raise FormatError(f"{path} describes a study; read it with Study.load")
    built, given = reader.job.get_scenario(), reader.device() | reader.sweeps("frequencies")
    grid = root.pop("grid")
    given["grid"] = Grid(built.get_shape(), built.get_voxel_size(), _value("", grid.get("origin", [0.0] * 3)))
    given |= {key: reader.folder / grid[key] for key in ("permittivity", "material_numbers") if key in grid}
    if "material_numbers" in grid:
        given["materials"] = list(reader.materials.values())[1:]
    probes = reader.tables("probe")
    given["probes"] = [_made(Probe, table, scattered=table.pop("type", "") == "scattered") for table in probes]
    taps = root.pop("filter", {"name": "none"})
    if taps.get("name") != "none":
        given["filter"] = Fir(taps.get("name") or _listed(taps["taps"]), taps["delta"])
    if "integrator" in root:
        given["integrator"] = Truncated(root.pop("integrator")["truncate"])
    settings = root.pop("solver", {}) | reader.take("run", "until_decayed")
    settings |= {"background": grid.get("background", 1.0), "steps": reader.job.get_steps(), "record_moments": True}
    # As in the command, materials are fitted wherever results are wanted.
    others = [*_sweep("band", root.get("spectrum", {}).get("frequencies", []))]
    others += [end for end in _sweep("band", root.get("resonances", {}).get("band", [])) if 0 < end < math.inf]
    if wanted := others and [frequency for frequency in [*others, *given.get("frequencies", ())] if frequency > 0]:
        settings.setdefault("material_band", [min(wanted), max(wanted)])
    reader.take("run", "steps", "duration")
    requests = {key: table for key, table in root.items() if table or key not in ("run", "scattering")}
    return _made(Scenario, settings, requests=_as_written(requests), **given)
