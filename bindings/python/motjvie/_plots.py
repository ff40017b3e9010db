"""Pictures, drawn by matplotlib. Each function gives a new figure."""

from __future__ import annotations

import contextlib
import math
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np

from ._c import Floats, refusal
from ._header import C0
from ._labelled import CROSS_SECTIONS, MAPS, POWERS
from ._plain import AXES, axis_number, entries
from .errors import Error, require

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from .analysis import CrossSections
    from .device import Ground
    from .materials import MaterialFit, Palette
    from .results import FieldMap, Pattern, Results, Spectrum
    from .sweeps import Sweep

# The axes across and up in a cut normal to each axis.
_PLANES = ((1, 2), (0, 2), (0, 1))
_PREFIXES = dict(zip(range(-5, 6), ["f", "p", "n", "µ", "m", "", "k", "M", "G", "T", "P"], strict=True))
_SYMBOLS = dict(zip(MAPS, ["|E|", "|H|", "|B1+|", "|B1−|", "SAR", "SAR over 1 g", "SAR over 10 g"], strict=True))
_CELLS = 240
_MOST_NAMED = 12


def _unit(values: Any, unit: str, power: int = 1) -> tuple[float, str]:
    """The multiple of a unit that suits these values, and its name."""
    largest = float(np.abs(np.nan_to_num(values, posinf=0)).max(initial=0)) ** (1 / power)
    thousands = min(max(math.floor(math.log10(largest or 1) / 3), -5), 5)
    return 1000.0 ** (thousands * power), _PREFIXES[thousands] + unit


def quantity(value: float, unit: str) -> str:
    scale, name = _unit(value, unit)
    return f"{value / scale:.5g} {name}"


def _literal(text: str) -> str:
    """A user's text, kept from being read as a formula."""
    return text.replace("$", r"\$")


def _figure(rows: int = 1, columns: int = 1, size: tuple[float, float] = (6.4, 4.0)) -> tuple[Figure, Any]:
    try:
        from matplotlib import pyplot
    except ImportError as error:
        raise ImportError("plot needs matplotlib; run `pip install matplotlib`") from error
    figure, panels = pyplot.subplots(rows, columns, figsize=size, squeeze=False, layout="constrained")
    return figure, panels.ravel()


def _spectral(frequencies: Any, wavelengths: bool) -> tuple[Floats, str]:
    values = C0 / np.asarray(frequencies) if wavelengths else np.asarray(frequencies)
    scale, unit = _unit(np.nanmin(values, initial=math.inf), "m" if wavelengths else "Hz")
    return values / scale, f"{'wavelength' if wavelengths else 'frequency'}, {unit}"


def _finish(axes: Any, across: str, up: str) -> None:
    axes.set(xlabel=across, ylabel=up)
    axes.grid(alpha=0.3)
    if axes.get_legend_handles_labels()[0]:
        axes.legend(fontsize="small")


def _frame(axes: Any, normal: int, position: float, unit: tuple[float, str]) -> None:
    across, up = (f"{AXES[axis]}, {unit[1]}" for axis in _PLANES[normal])
    title = f"{AXES[normal]} = {round(position / unit[0], 9) + 0:.4g} {unit[1]}"
    axes.set(xlabel=across, ylabel=up, title=title, aspect="equal")


def _survey(palette: Palette, normal: int, point: Floats, spans: Floats) -> tuple[Floats, Floats, Floats]:
    """The places across and up in a cut, and the material's number at each [up, across]."""
    across, up = (np.linspace(spans[0, axis], spans[1, axis], _CELLS) for axis in _PLANES[normal])
    points = np.tile(point, (_CELLS, _CELLS, 1))
    points[..., _PLANES[normal]] = np.stack(np.meshgrid(across, up), axis=-1)
    return across, up, entries(palette.scenario.survey(points.reshape(-1, 3)))["material"].reshape(_CELLS, _CELLS)


def geometry(palette: Palette, bounds: Floats, point: Floats, ground: Ground | None) -> Figure:
    figure, panels = _figure(1, 3, (10.0, 4.3))
    from matplotlib import colormaps, patches

    extent = bounds[1] - bounds[0]
    spans, unit = bounds.mean(axis=0) + 0.6 * extent.max() * np.array([[-1], [1]]), _unit(extent, "m")
    cuts = [_survey(palette, normal, point, spans) for normal in range(3)]
    numbers = np.unique([0, *np.concatenate([cut[2].ravel() for cut in cuts])])
    is_named = len(numbers) <= _MOST_NAMED
    colours = (
        colormaps["Set3"](np.arange(len(numbers))[::-1] + 3)
        if is_named
        else colormaps["viridis"](np.linspace(0, 1, len(numbers)))
    )
    colours[numbers == 0] = 1.0
    for normal, (axes, (across, up, cut)) in enumerate(zip(panels, cuts, strict=True)):
        limits = np.array([across[0], across[-1], up[0], up[-1]]) / unit[0]
        axes.imshow(colours[np.searchsorted(numbers, cut)], origin="lower", extent=limits)
        if cut.any():
            axes.contour(across / unit[0], up / unit[0], cut != 0, [0.5], colors="0.3", linewidths=0.6)
        if ground and AXES.index(ground.normal) != normal:
            line = axes.axvline if AXES.index(ground.normal) == _PLANES[normal][0] else axes.axhline
            line(ground.position / unit[0], color="black", linewidth=2)
        _frame(axes, normal, point[normal], unit)
    if is_named and numbers.any():
        names = {number: material.name or repr(material)[:60] for number, material in palette.declared.items()}
        shown = [(names.get(int(n), "voxels"), colour) for n, colour in zip(numbers, colours, strict=True) if n]
        handles = [patches.Patch(color=colour) for _, colour in shown]
        figure.legend(handles, [_literal(name) for name, _ in shown], loc="outside lower center", ncols=3)
    figure.suptitle(" × ".join(f"{side / unit[0]:.4g}" for side in extent) + f" {unit[1]}")
    return figure


def material_fit(fit: MaterialFit, wavelengths: bool) -> Figure:
    figure, panels = _figure(1, 2, (9.0, 3.6))
    x, across = _spectral(fit.frequency, wavelengths)
    directions = [""] if np.ptp(np.abs(fit.exact), axis=1).max() == 0 else [f", along {axis}" for axis in AXES]
    for axes, part, up in zip(panels, ("real", "imag"), ("Re ε", "Im ε"), strict=True):
        for axis, along in enumerate(directions):
            axes.plot(x, getattr(fit.exact[:, axis], part), f"C{axis}", linewidth=4, alpha=0.3, label=f"given{along}")
            axes.plot(x, getattr(fit.fitted[:, axis], part), f"C{axis}", linewidth=1, label=f"fit{along}")
        _finish(axes, across, up)
    figure.suptitle(f"{_literal(fit.name or 'The fit')}: error {fit.error:.2%}, poles: {fit.pole_count}")
    return figure


def _curves(found: Spectrum | CrossSections) -> tuple[dict[str, Floats], str]:
    is_wave = not np.isnan(found.extinction).all()
    curves = {name: getattr(found, name) for name in (CROSS_SECTIONS if is_wave else POWERS)}
    scale, unit = _unit(list(curves.values()), *(("m²", 2) if is_wave else ("W", 1)))
    curves |= getattr(found, "multipoles", {}) if is_wave else {}
    return {name: row / scale for name, row in curves.items()}, f"{'cross section' if is_wave else 'power'}, {unit}"


def spectrum(found: Spectrum | CrossSections, wavelengths: bool) -> Figure:
    figure, (axes,) = _figure()
    order = np.argsort(found.frequency)
    (x, across), (curves, up) = _spectral(found.frequency[order], wavelengths), _curves(found)
    for number, (name, row) in enumerate(curves.items()):
        style = ("-" if number < 3 else "--") + ("o" if len(x) < 10 else "")
        axes.plot(x, row[order], style, linewidth=2.5 if number == 0 else 1.2, label=name.replace("_", " "))
    first, doubtful = next(iter(curves.values()))[order], [bool(found.flags[row]) for row in order]
    if hasattr(found, "error"):
        axes.fill_between(x, first * (1 - found.error[order]), first * (1 + found.error[order]), alpha=0.2)
    if any(doubtful):
        axes.plot(x[doubtful], first[doubtful], "kx", markersize=4, label="flagged")
    _finish(axes, across, up)
    return figure


def resonances(found: Results) -> Figure:
    figure, (axes,) = _figure()
    modes = found.resonances
    x, across = _spectral([mode.frequency for mode in modes], found.study.in_wavelengths)
    for character in dict.fromkeys(mode.character for mode in modes):
        rows = [
            (at, one.q, one.q * one.q_error, at * one.frequency_error)
            for at, one in zip(x, modes, strict=True)
            if one.character == character
        ]
        axes.errorbar(*np.transpose(rows), "o", label=character)
    axes.set_yscale("log")
    _finish(axes, across, "Q")
    return figure


def _cuts(
    figure: Figure, panels: Any, normals: list[int], lines: list[Floats], values: Floats, name: str, middle: Any
) -> tuple[float, str]:
    """Draws cuts of one magnitude on one scale, and gives the unit of length."""
    unit = _unit([np.ptp(line) for line in lines], "m")
    cuts = [values.take(middle[normal], axis=normal).T for normal in normals]
    top = max(float(np.nanmax(cut)) for cut in cuts)
    scale, symbol = _unit(top, MAPS[name])
    for axes, normal, cut in zip(panels, normals, cuts, strict=True):
        across, up = (lines[axis] / unit[0] for axis in _PLANES[normal])
        image = axes.pcolormesh(across, up, cut / scale, vmin=0, vmax=top / scale or 1, cmap="magma", rasterized=True)
        _frame(axes, normal, lines[normal][middle[normal]], unit)
    figure.colorbar(image, ax=list(panels), label=f"{_SYMBOLS[name]}, {symbol}", shrink=0.85)
    return unit


def _outline(axes: Any, across: Floats, up: Floats, share: Any) -> None:
    if share.min() < 0.5 < share.max():
        axes.contour(across, up, share, [0.5], colors="white", linewidths=0.7)


def pattern(found: Pattern, title: str) -> Figure:
    figure, panels = _figure(2, 3, (10.0, 5.8))
    lines = found.coordinates
    middle = [round(np.average(index, weights=found.fill)) for index in np.indices(found.fill.shape)]
    for row, name in zip(panels.reshape(2, 3), ("electric", "magnetic"), strict=True):
        scale, _ = _cuts(figure, row, [0, 1, 2], lines, np.linalg.norm(getattr(found, name), axis=-1), name, middle)
        for normal, (axes, (across, up)) in enumerate(zip(row, _PLANES, strict=True)):
            _outline(axes, lines[across] / scale, lines[up] / scale, found.fill.take(middle[normal], axis=normal).T)
    figure.suptitle(_literal(title))
    return figure


def field_map(found: FieldMap, name: str, normal: str | None) -> Figure:
    if name not in MAPS:
        raise refusal("quantity", name, "choose from " + ", ".join(map(repr, MAPS)))
    values, points = getattr(found, name), found.points
    require(values is not None, f"there is no {name}, since no material has a density")
    values = np.linalg.norm(values, axis=-1) if values.ndim == points.ndim else values
    spread = [axis for axis, count in enumerate(values.shape) if count > 1]
    if len(spread) < 2:
        figure, (axes,) = _figure()
        path = points.reshape(-1, 3)
        along = np.concatenate([[0], np.linalg.norm(np.diff(path, axis=0), axis=1).cumsum()])
        (scale, unit), (size, symbol) = _unit(along, "m"), _unit(values, MAPS[name])
        axes.plot(along / scale, values.ravel() / size, ".-")
        _finish(axes, f"distance along the points, {unit}", f"{_SYMBOLS[name]}, {symbol}")
    else:
        normals = [axis for axis in range(3) if set(_PLANES[axis]) <= set(spread)]
        normals = [axis_number("normal", normal)] if normal and len(normals) == 3 else normals
        figure, panels = _figure(1, len(normals), (10.0, 3.6) if len(normals) == 3 else (5.6, 4.4))
        lines, middle = [points[:, 0, 0, 0], points[0, :, 0, 1], points[0, 0, :, 2]], np.array(values.shape) // 2
        scale, _ = _cuts(figure, panels, normals, lines, values, name, middle)
        # The outline is an ornament, and the body's files may have moved since the run.
        with contextlib.suppress(Error):
            palette, spans = found._study._matter(), points[[0, -1], [0, -1], [0, -1]]
            for axes, axis in zip(panels, normals, strict=True):
                across, up, cut = _survey(palette, axis, points[tuple(middle)], spans)
                _outline(axes, across / scale, up / scale, cut != 0)
    figure.suptitle(f"Map {_literal(found.name)} at {quantity(found.frequency, 'Hz')}, error {found.error:.1%}")
    return figure


def sweep(found: Sweep, label: str) -> Figure:
    is_plain = all(isinstance(value, int | float | np.number) for value in found.parameters)
    shown: Callable[[Any], str] = (lambda value: f"{value:.4g}") if is_plain else (lambda value: _literal(str(value)))
    wavelengths = found.results[0].study.in_wavelengths
    if found.tracks or not all(one.spectra for one in found.results):
        figure, panels = _figure(1, 2, (10.0, 4.0))
        x = found.parameters if is_plain else list(map(shown, found.parameters))
        rows, up = _spectral([track.frequency for track in found.tracks], wavelengths)
        for track, row in zip(found.tracks, rows, strict=True):
            panels[0].plot(x, row, "o-", label=track.character)
            panels[1].semilogy(x, track.q, "o-")
        _finish(panels[0], _literal(label), up)
        _finish(panels[1], _literal(label), "Q")
        for axes in panels:
            axes.tick_params(axis="x", labelrotation=30)
        return figure
    figure, (axes,) = _figure()
    spectra = [one.spectra[0] for one in found.results]
    name, unit = ("source_power", "W") if np.isnan(spectra[0].extinction).all() else ("extinction", "m²")
    for value, one in zip(found.parameters, spectra, strict=True):
        x_values, across = _spectral(one.frequency, wavelengths)
        axes.plot(x_values, getattr(one, name), label=f"{_literal(label)} {shown(value)}")
    _finish(axes, across, f"{name.replace('_', ' ')}, {unit}")
    return figure
