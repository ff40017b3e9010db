"""Studies against the Mie series, and their results as arrays, datasets and pictures."""

import io
from pathlib import Path

import numpy as np
import pytest
from conftest import RADIUS, hertz, sphere
from numpy.testing import assert_allclose, assert_array_equal

import motjvie as mv
from motjvie.units import GHz, mm

AREA = np.pi * RADIUS**2


def test_a_resonance_lies_within_its_error(results: mv.Results) -> None:
    (mode,), exact = results.resonances, mv.mie.pole(38)
    assert abs(mode.frequency / hertz(exact.ka) - 1) <= mode.frequency_error <= 0.02
    assert abs(mode.q / exact.q - 1) <= mode.q_error
    assert (mode.multiplicity, mode.character, mode.flags) == (3, "magnetic dipole", ())
    assert mode.multipoles[0, 1] > 0.99 and mode.parities.shape == (3, 3)
    assert "3 × magnetic dipole" in repr(results) and repr(mode).startswith("Mode(frequency=")


def test_a_magnetic_dipoles_pattern_circles_its_axis(results: mv.Results) -> None:
    mode = results.resonances[0]
    pattern = mode.pattern()
    places = np.stack(np.meshgrid(*pattern.coordinates, indexing="ij"), axis=-1)
    moment = (np.cross(places, pattern.electric) * pattern.fill[..., None]).sum(axis=(0, 1, 2))
    axis = np.abs(moment).argmax()
    assert np.abs(pattern.electric[..., axis]).max() < 0.1
    along, across = np.linalg.norm(mode.far_field(np.eye(3)[[axis, axis - 1]]), axis=1)
    assert along < 1e-3 * across
    with pytest.raises(ValueError, match="give 0 to 2"):
        mode.pattern(3)


def test_a_spectrum_follows_mie(results: mv.Results) -> None:
    (spectrum,) = results.spectra
    exact = [AREA * mv.mie.efficiencies(38, ka).extinction for ka in (0.4, 0.42, 0.6)]
    assert_allclose(spectrum.extinction, exact, rtol=0.04)
    assert_allclose(sum(spectrum.multipoles.values()), spectrum.scattering, rtol=0.02)
    theta, phi = spectrum.theta[2], spectrum.phi[1]
    towards = (np.sin(theta) * np.cos(phi), np.sin(theta) * np.sin(phi), np.cos(theta))
    radar = 4 * np.pi * np.linalg.norm(spectrum.far_field[0, 2, 1] / 2) ** 2
    assert_allclose(radar, AREA * mv.mie.bistatic(38, 0.4, towards), rtol=0.04)


def test_maps_follow_mie_and_the_amplitude(results: mv.Results) -> None:
    assert results.maps[1].electric.shape == (3, 2, 4, 3) and results.maps[1].sar is None
    assert_allclose(results.maps[1].points[2, 0, 3], [0.003, -0.001, 0.002])
    for found in results.maps[:2]:
        exact = 2 * mv.mie.internal_field(38, 0.4, found.points.reshape(-1, 3) / RADIUS)
        assert np.linalg.norm(found.electric.reshape(-1, 3) - exact) < 0.04 * np.linalg.norm(exact)


def test_results_become_datasets(results: mv.Results) -> None:
    whole = results.to_xarray()
    assert whole["far_field"].dims == ("source", "frequency", "theta", "phi", "component")
    assert whole["q"].item() == results.resonances[0].q and whole["frequency"].attrs["units"] == "Hz"
    box = results.maps[1].to_xarray().sel(x=0.003, y=-0.001, z=0.002, method="nearest")
    assert_array_equal(box["electric"], results.maps[1].electric[2, 0, 3])
    assert results.maps[0].to_xarray()["b1_plus"].dims == ("point",)
    assert results.resonances[0].pattern().to_xarray()["fill"].sel(x=0, y=0, z=0, method="nearest") == 1


def test_everything_is_drawn(results: mv.Results) -> None:
    water = mv.Material(5, poles=[mv.ColeCole(70, 9e-12, 0.1)], name="$water_$")
    device = sphere(ground=mv.Ground("z", -RADIUS), shapes=[mv.Sphere(radius=RADIUS, material=water)])
    figures = [device.plot(), water.plot((GHz, 3 * GHz)), results.plot(), results.resonances[0].plot()]
    figures += [results.spectra[0].plot(wavelengths=True), *(found.plot("b1_plus") for found in results.maps)]
    for figure in figures:
        figure.savefig(io.BytesIO(), dpi=30)
        assert figure.axes[0].has_data() and figure.axes[0].get_xlabel()
    assert_allclose(
        np.asarray(figures[4].axes[0].lines[0].get_xdata(), float), 2e3 * np.pi * RADIUS / np.array([0.4, 0.42, 0.6])
    )


def test_results_are_written(results: mv.Results, tmp_path: Path) -> None:
    with pytest.warns(mv.SolverWarning, match="1 V/m"):
        results.write(tmp_path)
    table = np.genfromtxt(tmp_path / "resonances.csv", delimiter=",", names=True)
    assert_allclose(table["frequency_hz"], results.resonances[0].frequency)


def test_a_plan_offers_a_march() -> None:
    plan = sphere().plan()
    assert plan.grids and plan.seconds > 0 and plan.march.estimate().bytes > 0
    assert_allclose(plan.march.bounds(), [[-RADIUS] * 3, [RADIUS] * 3])


def test_local_sources_balance_their_power() -> None:
    tissue = mv.Material(50, conductivity=0.6, density=1000)
    sources = [
        mv.CurrentLoop(centre=(0, 0, 0.02), normal="z", radius=0.01, name="loop"),
        mv.ElectricDipole(position=(0, 0, 0.02), moment=(1e-12, 1e-12j, 0)),
        mv.MagneticDipole(position=(0, 0, 0.02), moment="z"),
        mv.GaussianBeam(waist=10.0, polarization="left"),
    ]
    study = sphere(ka=(0.1,), shapes=[mv.Sphere(radius=RADIUS, material=tissue)], sources=sources, spectra=True)
    found = study.replace(maps=[mv.Map(source="loop")], accuracy=0.05).run()
    for spectrum in found.spectra[:3]:
        assert_allclose(spectrum.radiated_power + spectrum.absorbed_power, spectrum.source_power, rtol=0.02)
    lossy = complex(tissue.permittivity_at(hertz(0.1))[0, 0])
    assert_allclose(found.spectra[3].absorption, AREA * mv.mie.efficiencies(lossy, 0.1).absorption, rtol=0.05)
    assert found.maps[0].sar is not None and found.maps[0].sar.max() > 0
    assert list(found.to_xarray()["source"]) == ["loop", "1", "2", "3"]


def test_a_sweep_follows_modes_through_their_crossing() -> None:
    """As a box grows along z, the mode whose H points along z falls more slowly than the two across it."""

    def study(height: float) -> mv.Study:
        box = mv.Box(size=(10 * mm, 10 * mm, height), material=80)
        return mv.Study(shapes=[box], band=(2.4 * GHz, 3.6 * GHz), accuracy=0.02)

    found = mv.sweep(study, [8.5 * mm, 10 * mm, 12 * mm])
    whole = [track for track in found.tracks if None not in track.modes]
    assert [mode.multiplicity for mode in found.results[1].resonances][0] == 3
    along, across = sorted(whole, key=lambda track: track.frequency[0])[:2]
    assert [[mode and mode.multiplicity for mode in track.modes] for track in (along, across)] == [[1, 3, 1], [2, 3, 2]]
    assert along.frequency[0] < across.frequency[0] and along.frequency[2] > across.frequency[2]
    assert found.to_xarray("height")["q"].sizes["height"] == 3 and len(found.plot().axes[0].lines) == len(found.tracks)


def test_a_sweep_names_the_parameter_that_it_refuses() -> None:
    with pytest.raises(ValueError, match="for the parameter -1"):
        mv.sweep(lambda radius: sphere(shapes=[mv.Sphere(radius=radius, material=38)]), [RADIUS, -1])
