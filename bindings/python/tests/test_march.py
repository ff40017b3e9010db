"""The march, against the reference that an independent program made."""

import csv
import math
import pickle
import subprocess
import tracemalloc
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pytest
from conftest import ROOT, block
from numpy.testing import assert_allclose, assert_array_equal
from numpy.typing import NDArray

import motjvie as mv
from motjvie.units import C0, EPSILON0, lm

pytestmark = pytest.mark.filterwarnings("ignore::motjvie.SolverWarning")


def assert_matches(solver: mv.Solver, case: str = "galerkin") -> None:
    """To 1e-9 of the case's largest value, as the reference's README says."""
    expected, largest = np.zeros((3, 4, 5, 3)), 0.0
    with open(ROOT / "tests/reference/block_march.csv") as table:
        for row in csv.reader(table):
            if row[0] == case:
                largest = max(largest, *(abs(float(part)) for part in row[5:]))
            if row[:2] == [case, str(solver.steps_taken)]:
                expected[tuple(map(int, row[2:5]))] = list(map(float, row[5:]))
    assert expected.any()
    assert_allclose(solver.current() / EPSILON0, expected, rtol=0, atol=1e-9 * largest)


def marched(scenario: mv.Scenario, steps: int = 100) -> mv.Solver:
    solver = mv.Solver(scenario)
    solver.step(steps)
    return solver


def pulse(time: float, points: NDArray[np.float64]) -> NDArray[np.float64]:
    late = time / lm - 1 - points @ [2, -3, 6] / 7
    return np.asarray(np.outer(np.exp(-((8 * late) ** 2)), [3, 6, 2]) / 7)


@pytest.mark.parametrize(
    "case, scenario",
    [
        ("galerkin", block()),
        ("staggered", block("staggered")),
        ("galerkin_fir3", block(filter=mv.Fir("fir3", 0.1))),
        ("galerkin_beam", block(voxel_size=(0.005, 0.0075, 0.0125))),
        ("staggered_long_step", block("staggered", 0.004)),
        ("galerkin", block(sources=[pulse])),
        ("galerkin_fir3", block(filter=lambda shape, sides, step: 0.1 * np.array([1, -2, 1]) / 4)),
    ],
)
def test_the_block_matches_its_reference(case: str, scenario: mv.Scenario) -> None:
    solver = mv.Solver(scenario)
    assert list(solver.steps(100)) == list(range(1, 101))
    assert_matches(solver, case)
    solver.run(200)
    assert_matches(solver, case)


def test_the_host_may_supply_each_steps_field() -> None:
    solver = mv.Solver(block(sources=[]))
    points = solver.field_points()
    for _ in range(100):
        solver.step_with_field(pulse(solver.time + solver.time_step, points))
    assert_matches(solver)
    solver.reset([mv.Excitation(pulse, end_time=2 * lm)])
    solver.step(100)
    assert_matches(solver)


def test_a_checkpoint_and_a_pickled_scenario_go_on(tmp_path: Path) -> None:
    marched(block(), 60).save_checkpoint(tmp_path / "state")
    solver = mv.Solver(pickle.loads(pickle.dumps(block())))
    solver.load_checkpoint(tmp_path / "state")
    solver.step(40)
    assert_matches(solver)
    with pytest.raises(TypeError, match="save_checkpoint"):
        pickle.dumps(solver)


def test_a_changed_permittivity_is_that_of_another_scenario() -> None:
    given = np.asarray(block().permittivity)
    solver = mv.Solver(block(permittivity=np.where(given > 1, 7.0, 1.0)))
    solver.set_permittivity(given)
    assert_array_equal(solver.voxels("permittivity"), given)
    solver.step(100)
    assert_matches(solver)


def test_numbered_materials_make_the_same_block() -> None:
    numbers = np.searchsorted([1, 2, 12, 30, 100], np.asarray(block().permittivity))
    materials = [mv.Material(value) for value in (2, 12, 30, 100)]
    assert_matches(marched(block(permittivity=None, material_numbers=numbers, materials=materials)))


def test_a_plugin_gives_the_field_of_the_built_in_dipole(tmp_path: Path) -> None:
    library, source = tmp_path / "dipole.so", ROOT / "examples/plugins/dipole.c"
    subprocess.run(["cc", "-shared", "-fPIC", f"-I{ROOT}/include", source, "-o", library, "-lm"], check=True)
    plugin = mv.Plugin(library, f"0.1 0.1 0.2 0 1e-12 0 {0.5 * lm} {0.6 * lm}")
    dipole = mv.ElectricDipole(position=(0.1, 0.1, 0.2), moment=(0, 1e-12, 0), width=0.5 * lm, delay=0.6 * lm)
    found, expected = (marched(block(sources=[source]), 80).current() for source in (plugin, dipole))
    assert plugin.name and expected.any()
    assert_allclose(found, expected, rtol=0, atol=1e-6 * np.abs(expected).max())


def test_a_spheres_results_follow_mie() -> None:
    ka, scale = 0.5, math.pi * 0.1**2
    scenario = mv.Scenario(
        grid=mv.Grid.centred(10, 0.02),
        shapes=[mv.Sphere(radius=0.1, material=mv.Material(4))],
        sources=[mv.PlaneWave(width=2 * lm)],
        probes=[mv.Probe(0, name="middle")],
        frequencies=[ka * C0 / (0.2 * math.pi)],
        scheme="staggered",
        threads=1,
        steps=5000,
        until_decayed=1e-5,
    )
    solver, towards = mv.Solver(scenario), [(0, 0, 1), (0, 1, 0)]
    assert solver.run() and solver.trace("field", "middle").shape == (len(solver.times), 3)
    assert_allclose(solver.cross_sections().scattering, scale * mv.mie.efficiencies(4, ka).scattering, rtol=0.03)
    radar = solver.radar_cross_section(towards)
    assert_allclose(radar[0], scale * mv.mie.bistatic(4, ka, towards), rtol=0.03)
    incident = solver.incident_spectrum()[0, 0]
    assert_allclose(4 * np.pi * np.linalg.norm(solver.far_field(towards) / incident, axis=-1) ** 2, radar, rtol=1e-9)
    inside = mv.mie.internal_field(4, ka, (0, 0, 0))[0, 0]
    assert_allclose(solver.response(solver.frequencies, "middle")[0, 0], abs(inside), rtol=0.02)
    assert_allclose(solver.current_spectrum()[0, 4:6, 4:6, 4:6, 0].mean() / incident, 3 * EPSILON0 * inside, rtol=0.03)
    assert solver.estimate().levels == scenario.estimate().levels
    assert solver.cross_sections().to_xarray()["extinction"].attrs["units"] == "m^2"
    assert len(solver.cross_sections().plot().axes[0].lines) >= 3


def test_a_series_gives_its_resonance_and_spectrum() -> None:
    time = 0.01 * np.arange(2000)
    series = 3 * np.exp(-time) * np.cos(2 * np.pi * 5 * time)
    (found,) = mv.fit_resonances(series, 0.01).resonances
    assert_allclose([found.frequency, found.q, found.amplitudes[0]], [5, 5 * np.pi, 3], rtol=1e-6)
    assert_allclose(mv.windowed_spectrum(series, 0.01, [5]).real, [1.5], rtol=0.02)


def test_a_field_is_read_without_a_copy_in_python() -> None:
    speck = mv.Box(size=0.02, material=2)
    solver = mv.Solver(mv.Scenario(grid=mv.Grid.centred(64, 0.01), shapes=[speck], sources=block().sources, threads=1))
    tracemalloc.start()
    field = solver.current()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert field.shape == (64, 64, 64, 3) and field.nbytes <= peak < 1.01 * field.nbytes


@pytest.mark.filterwarnings("always")
def test_warnings_point_at_the_callers_line() -> None:
    with pytest.warns(mv.SolverWarning) as caught:
        mv.Solver(block(sources=[])).step()
    assert {one.filename for one in caught} == {__file__}
    assert "no_excitation" in [getattr(one.message, "kind", None) for one in caught]


BAD: list[tuple[dict[str, Any], str]] = [
    ({"scheme": "stagered"}, "choose from 'galerkin', 'staggered'"),
    ({"permittivity": np.full((5, 4, 3), 2)}, r"permittivity has the shape \(5, 4, 3\)"),
    ({"permittivity": np.full((3, 4, 5), 2 + 1j)}, "give real numbers"),
    ({"time_step": "1 ns"}, "SI units"),
    ({"threads": 1.5}, "whole number"),
    ({"threads": 2**40}, "give a number from"),
    ({"grid": mv.Grid(3, 0.01).replace(shape=(3, 4.5, 5))}, "whole numbers"),
    ({"sources": mv.PlaneWave(width=1e-9)}, "give a list"),
    ({"sources": [mv.PlaneWave()]}, "needs the width"),
    ({"sources": [mv.PlaneWave(width=1e-9, direction=(0, 0, 0))]}, "not zero"),
    ({"sources": [lambda time, points: np.zeros((2, 2))]}, "the excitation gave the shape"),
    ({"filter": lambda *grid: np.ones(65)}, "65 taps"),
    ({"shapes": [mv.Sphere(radius=-1, material=2)]}, "radius"),
    ({"shapes": [mv.Sphere(radius=1, material=mv.Material())]}, "just one of"),
    ({"shapes": [mv.Mesh(file="a.stl", material=2)]}, "unit"),
    ({"material_numbers": np.full((3, 4, 5), -1)}, "material_numbers must lie"),
]


@pytest.mark.parametrize("changes, message", BAD)
def test_bad_settings_are_explained(changes: dict[str, Any], message: str) -> None:
    with pytest.raises(mv.InvalidArgumentError, match=message):
        marched(block().replace(**changes), 1)


@pytest.mark.parametrize(
    "call, kind",
    [
        (lambda: mv.Study.load("missing.toml"), OSError),
        (lambda: mv.Study.load("a\0b"), ValueError),
        (lambda: mv.Study.load(__file__), mv.FormatError),
        (lambda: mv.Solver(block(memory_limit=1000)), MemoryError),
        (lambda: marched(block(sources=[lambda time, points: [math.nan] * 3])), mv.Error),
        (lambda: setattr(block(), "tolerence", 1), AttributeError),
    ],
)
def test_errors_are_also_pythons_own(call: Callable[[], object], kind: type[Exception]) -> None:
    with pytest.raises(kind):
        call()
