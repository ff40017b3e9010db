"""Results as xarray's datasets."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from ._header import C0
from ._plain import AXES

if TYPE_CHECKING:
    import xarray

    from .analysis import CrossSections
    from .results import FieldMap, Pattern, Results, Spectrum
    from .sweeps import Sweep

CROSS_SECTIONS = ("extinction", "scattering", "absorption")
POWERS = ("source_power", "radiated_power", "absorbed_power")
MAPS = {"electric": "V/m", "magnetic": "A/m", "b1_plus": "T", "b1_minus": "T"}
MAPS |= dict.fromkeys(["sar", "sar_1g", "sar_10g"], "W/kg")

_UNITS = MAPS | dict.fromkeys(CROSS_SECTIONS, "m^2") | dict.fromkeys(POWERS, "W") | {"far_field": "V"}
_UNITS |= dict.fromkeys(["x", "y", "z", "wavelength"], "m") | {"theta": "rad", "phi": "rad"}
_UNITS |= {"frequency": "Hz", "mode_frequency": "Hz"}
_UNITS |= {f"{kind}_{order}": "m^2" for kind in ("electric", "magnetic") for order in ("dipole", "quadrupole")}


def _xarray() -> Any:
    try:
        import xarray
    except ImportError as error:
        raise ImportError("to_xarray needs xarray; run `pip install xarray`") from error
    return xarray


def _dataset(variables: dict[str, Any], coordinates: dict[str, Any], **attributes: Any) -> xarray.Dataset:
    dataset: xarray.Dataset = _xarray().Dataset(variables, coordinates, attributes)
    if "component" in dataset.dims:
        dataset.coords["component"] = list(AXES)
    for name in _UNITS.keys() & dataset.variables.keys():
        dataset[name].attrs["units"] = _UNITS[name]
    return dataset


def spectrum(found: Spectrum | CrossSections) -> xarray.Dataset:
    columns = {name: getattr(found, name, np.nan) for name in (*CROSS_SECTIONS, *POWERS, "purcell_factor", "error")}
    columns |= getattr(found, "multipoles", {})
    variables: dict[str, Any] = {name: ("frequency", row) for name, row in columns.items() if not np.isnan(row).all()}
    variables["flags"] = ("frequency", [" ".join(flags) for flags in found.flags])
    coordinates: dict[str, Any] = {"frequency": found.frequency, "wavelength": ("frequency", C0 / found.frequency)}
    if np.size(getattr(found, "theta", ())):
        coordinates |= {name: getattr(found, name) for name in ("theta", "phi")}
        for name in ("far_field", "far_field_error"):
            values = getattr(found, name)
            variables[name] = (("frequency", "theta", "phi", "component")[: values.ndim], values)
    return _dataset(variables, coordinates)


def _fields(found: Pattern | FieldMap, places: tuple[str, ...]) -> dict[str, Any]:
    arrays = {name: getattr(found, name, None) for name in (*MAPS, "fill")}
    return {name: ((*places, "component")[: one.ndim], one) for name, one in arrays.items() if one is not None}


def pattern(found: Pattern) -> xarray.Dataset:
    return _dataset(
        _fields(found, AXES), dict(zip(AXES, found.coordinates, strict=True)), mode_volume=found.mode_volume
    )


def field_map(found: FieldMap) -> xarray.Dataset:
    points, attributes = found.points, {name: getattr(found, name) for name in ("name", "frequency", "error", *POWERS)}
    attributes["flags"] = " ".join(found.flags)
    if points.ndim == 2:
        places = {name: ("point", column) for name, column in zip(AXES, points.T, strict=True)}
        return _dataset(_fields(found, ("point",)), places, **attributes)
    lines = {"x": points[:, 0, 0, 0], "y": points[0, :, 0, 1], "z": points[0, 0, :, 2]}
    return _dataset(_fields(found, AXES), lines, **attributes)


def _spectra(found: Results) -> xarray.Dataset:
    names = [source.name or str(number) for number, source in enumerate(found.study.sources)]
    all_of_them: xarray.Dataset = _xarray().concat(
        list(map(spectrum, found.spectra)), "source", join="outer", coords="different", compat="no_conflicts"
    )
    return all_of_them.assign_coords(source=names)


def results(found: Results) -> xarray.Dataset:
    names = ("q", "frequency_error", "q_error", "q_radiation", "q_absorption", "multiplicity", "character")
    columns = {"mode_frequency": [mode.frequency for mode in found.resonances]}
    columns |= {name: [getattr(mode, name) for mode in found.resonances] for name in names}
    variables: dict[str, Any] = {name: ("mode", column) for name, column in columns.items()}
    variables["mode_flags"] = ("mode", [" ".join(mode.flags) for mode in found.resonances])
    modes = _dataset(variables if found.resonances or not found.spectra else {}, {}, flags=" ".join(found.flags))
    return modes.merge(_spectra(found), compat="no_conflicts") if found.spectra else modes


def sweep(found: Sweep, dimension: str) -> xarray.Dataset:
    is_plain = all(np.isscalar(value) for value in found.parameters)
    coordinates: dict[str, Any] = {dimension: found.parameters if is_plain else list(map(repr, found.parameters))}
    variables = {}
    if found.tracks:
        coordinates["character"] = ("track", [track.character for track in found.tracks])
        for name, key in [("mode_frequency", "frequency"), ("q", "q"), ("overlap", "overlap")]:
            variables[name] = ((dimension, "track"), np.transpose([getattr(track, key) for track in found.tracks]))
    tracks, first = _dataset(variables, coordinates), found.results[0].spectra
    if first and all(
        one.spectra and np.array_equal(one.spectra[0].frequency, first[0].frequency) for one in found.results
    ):
        spectra = _xarray().concat(
            list(map(_spectra, found.results)), dimension, join="outer", coords="minimal", compat="no_conflicts"
        )
        return tracks.merge(spectra, compat="no_conflicts")
    return tracks
