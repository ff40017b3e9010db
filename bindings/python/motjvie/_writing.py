"""From objects to a scenario file. Arrays go to files of their own beside it."""

from __future__ import annotations

import cmath
import json
import os
import tempfile
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from . import _api, _c
from ._c import FilePath
from ._header import C0
from ._plain import Plain, same
from ._reading import TYPES, Table
from .errors import Error, FileError, InvalidArgumentError, require
from .materials import Material, Matter
from .plugins import Fir, Truncated
from .scenario import Scenario
from .shapes import DistanceField, Mesh, Shape, Voxels
from .sources import Source
from .study import Study

_NAMES = {kind: name for name, kind in reversed(TYPES.items())}
# A file must state these, although Python has defaults for them.
_REQUIRED = ("centre", "axis", "direction", "polarization", "normal")


def _toml(value: Any) -> str:
    value = value.tolist() if isinstance(value, np.ndarray | np.generic) else value
    if isinstance(value, Plain):
        value = _table(value)
    if isinstance(value, Mapping):
        return "{ " + ", ".join(f"{_key(key)} = {_toml(item)}" for key, item in value.items()) + " }"
    if isinstance(value, complex):
        return _toml([value.real, value.imag])
    if isinstance(value, str | bool):
        return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")
    return repr(value) if isinstance(value, int | float) else f"[{', '.join(map(_toml, value))}]"


def _key(key: object) -> str:
    return str(key) if str(key).isascii() and str(key).replace("_", "").isalnum() else _toml(str(key))


def _document(root: Table) -> str:
    sections = []
    for name, value in root.items():
        for table in value if isinstance(value, list) else [value]:
            lines = [f"{_key(key)} = {_toml(item)}\n" for key, item in table.items() if item is not None]
            sections.append((f"[[{name}]]\n" if isinstance(value, list) else f"[{name}]\n") + "".join(lines))
    return "\n".join(sections)


def _table(item: Plain) -> Table:
    kind = {"type": _NAMES[type(item)]} if type(item) in _NAMES else {}
    stated = {key: getattr(item, key) for key in _REQUIRED if getattr(item, key, None) is not None}
    return kind | stated | item._given()


def _some(table: Table, *keys: str) -> Table:
    return {key: table[key] for key in keys if key in table}


class _Writer:
    def __init__(self, path: FilePath) -> None:
        self.path = Path(path).absolute()
        self.files: dict[str, Callable[[Path], object]] = {}
        self.materials: list[tuple[Material, Table]] = []

    def beside(self, ending: str, write: Callable[[Path], object]) -> str:
        name = f"{self.path.stem}_{len(self.files) + 1}_{ending}"
        self.files[name] = write
        return name

    def array(self, ending: str, value: Any) -> str:
        if isinstance(value, str | os.PathLike):
            return os.path.relpath(Path(value).resolve(), self.path.parent.resolve())
        return self.beside(f"{ending}.npy", lambda path: np.save(path, value))

    def measured(self, material: Material, table: Table) -> str:
        heading = "frequency_Hz,n,k" if "index" in table else "frequency_Hz,eps_real,eps_imag"
        values = np.asarray(table.pop("index" if "index" in table else "permittivity"))
        rows = np.column_stack([table.pop("frequencies"), values.real, values.imag])
        return self.beside(
            "material.csv", lambda path: np.savetxt(path, rows, "%.17g", ",", header=heading, comments="")
        )

    def material(self, matter: Matter, *, is_numbered: bool = False) -> str:
        if matter is None:
            return "background"
        material = matter if isinstance(matter, Material) else Material(matter)
        for known, table in self.materials:
            if known == material and not is_numbered:
                return str(table["name"])
        table = _table(material)
        if material.frequencies is not None:
            table["file"] = self.measured(material, table)
        elif material.file is not None:
            table["file"] = self.array("", material.file)
        elif material.axes is not None:
            table["axes"] = [self.material(part) for part in material.axes]
        elif np.iscomplexobj(table.get("permittivity", 0)):
            table["index"] = cmath.sqrt(table.pop("permittivity"))
        name, taken = table.pop("name", None), ["background", *(other["name"] for _, other in self.materials)]
        spare = (f"{name or 'material'}{number}" for number in range(1, len(taken) + 1))
        name = next(one for one in [name, *spare] if one and one not in taken)
        self.materials.append((material, {"name": name} | table))
        return name

    def mesh(self, table: Table) -> str:
        vertices, faces = np.asarray(table.pop("vertices"), float), np.asarray(table.pop("faces"), int) + 1

        def write(path: Path) -> None:
            with path.open("w") as out:
                np.savetxt(out, vertices, "v %.17g %.17g %.17g")
                np.savetxt(out, faces, "f %d %d %d")

        return self.beside("mesh.obj", write)

    def voxels(self, shape: Voxels, table: Table) -> None:
        has_arrays = shape.conductivity is not None or shape.density is not None
        require(not has_arrays, "a file cannot name arrays of conductivity or density; give labels and materials")
        table["file"] = self.array(
            "voxels", next(table.pop(key) for key in ("file", "labels", "permittivity") if key in table)
        )
        given = table.pop("materials", None)
        if isinstance(given, Material):
            table["material"] = self.material(given)
        elif isinstance(given, Mapping):
            table["materials"] = {int(label): self.material(matter) for label, matter in given.items()}
        elif given is not None:
            table["materials"] = [self.material(matter) for matter in given]

    def shape(self, shape: Shape) -> Table:
        table = _table(shape)
        if isinstance(shape, Voxels):
            self.voxels(shape, table)
            return table
        table["material"] = self.material(table["material"])
        if isinstance(shape, Mesh):
            table["file"] = self.mesh(table) if shape.file is None else self.array("", shape.file)
            table.setdefault("unit", 1.0)
        elif isinstance(shape, DistanceField):
            table["file"] = self.array("distances", table.pop("distances"))
        return table

    def device(self, device: Study | Scenario) -> Table:
        shapes = [self.shape(shape) for shape in device.shapes]
        sources = [source for source in device.sources if isinstance(source, Source)]
        require(len(sources) == len(device.sources), "a file cannot hold a callable or a Plugin; pickle the scenario")
        root: Table = {"material": [table for _, table in self.materials], "shape": shapes}
        root |= {"ground": _table(device.ground) | {"position": device.ground.position}} if device.ground else {}
        return root | {"excitation": [_table(source) for source in sources]}

    def finish(self, root: Table, requests: Table) -> None:
        """Nothing is replaced until the library has accepted the new files."""
        for name, table in requests.items():
            root[name] = root.get(name, {}) | table
        text = _document({name: table for name, table in root.items() if table or name != "solver"})
        try:
            with tempfile.TemporaryDirectory(dir=self.path.parent, prefix=".motjvie") as folder:
                trial = text
                for name, write in self.files.items():
                    write(Path(folder, name))
                    trial = trial.replace(_toml(name), _toml(os.path.join(folder, name)))
                _api.Job.parse(trial, self.path.parent)
                Path(folder, self.path.name).write_text(text, encoding="utf-8")
                for name in [*self.files, self.path.name]:
                    os.replace(Path(folder, name), self.path.with_name(name))
        except Error as error:
            raise InvalidArgumentError(f"this cannot be saved as a scenario file: in {error}") from None
        except OSError as error:
            raise FileError(f"cannot write {self.path}: {error.strerror}") from error


def study(study: Study, path: FilePath) -> None:
    study._build()
    writer, given, requests = _Writer(path), study._given(), dict(study.requests)
    band = [f"{C0 / float(end)!r} m" for end in np.atleast_1d(study.band)] if study.in_wavelengths else study.band
    root: Table = {"study": {"band": band} | _some(given, "accuracy", "background", "time_limit", "symmetry")}
    root |= {"solver": _some(given, "threads", "memory_limit")} | writer.device(study)
    if study.resonances or (study.resonances is None and not study.sources):
        root["resonances"] = _some(given, "least_q")
    else:
        requests.pop("resonances", None)
    is_silent = study.sources and not study.maps and not study._has_spectra()
    require(not is_silent, "a file with sources and no map always gives spectra; drop the sources or spectra=False")
    if study._has_spectra():
        root["scattering"] = _some(given, "frequencies", "theta", "phi", "multipoles")
    outputs, root["map"] = requests.pop("map", {}), []
    for number, asked in enumerate(study.maps):
        table, source = {"name": str(number)} | _table(asked), study._source_of(asked)
        table |= {"source": None, "excitation": study.sources[source].name or f"excitation{source}"}
        root["map"].append(table | outputs.get(asked.name, {}))
    writer.finish(root, requests)


def scenario(scenario: Scenario, path: FilePath) -> None:
    scenario._build()
    require(scenario.steps, "a scenario file states the length of its run; give the scenario its steps")
    is_plain = isinstance(scenario.filter, Fir | None) and isinstance(scenario.integrator, Truncated | None)
    require(is_plain, "a file cannot hold a callable or a Plugin; pickle the scenario")
    writer, given, requests = _Writer(path), scenario._given(), dict(scenario.requests)
    grid = _table(scenario.grid) | _some(given, "background")
    grid |= {key: writer.array(key, value) for key, value in _some(given, "permittivity", "material_numbers").items()}
    names = [writer.material(material, is_numbered=True) for material in scenario.materials]
    is_in_order = same(names, [table["name"] for _, table in writer.materials])
    require(is_in_order, "a file numbers all materials, so list the parts of a material's axes before it")
    keys = "scheme time_step tolerance max_iterations precision plan material_band threads memory_limit".split()
    root: Table = {"grid": grid, "solver": _some(given, *keys)}
    if isinstance(scenario.filter, Fir):
        taps = scenario.filter.taps
        root["filter"] = {"name" if isinstance(taps, str) else "taps": taps, "delta": scenario.filter.delta}
    if isinstance(scenario.integrator, Truncated):
        root["integrator"] = {"truncate": scenario.integrator.precision}
    root |= writer.device(scenario) | {"run": _some(given, "steps", "until_decayed")}
    kinds = ["scattered" if probe.scattered else None for probe in scenario.probes]
    root["probe"] = [
        {"name": p.name, "type": kind, "point": p.point} for p, kind in zip(scenario.probes, kinds, strict=True)
    ]
    if _c.numbers("frequencies", scenario.frequencies, "double").size:
        root["scattering"] = {"frequencies": scenario.frequencies}
    else:
        requests.pop("scattering", None)
    writer.finish(root, requests)
