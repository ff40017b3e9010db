"""Objects mean what the command makes of their files."""

import types
from pathlib import Path
from typing import Any

import numpy as np
import pytest
from conftest import ROOT, block, sphere
from numpy.testing import assert_allclose, assert_array_equal
from test_march import assert_matches, marched, pulse

import motjvie as mv
from motjvie import _api
from motjvie._plain import entries

pytestmark = pytest.mark.filterwarnings("ignore::motjvie.SolverWarning")

CORNERS = np.array([(0, 0, 0), (4, 0, 0), (0, 3, 0), (0, 0, 2)])
FACES = [(0, 2, 1), (0, 1, 3), (0, 3, 2), (1, 2, 3)]
LABELS = np.arange(24).reshape(2, 3, 4) % 3
FREQUENCIES = [0.5e9, 1e9, 2e9, 4e9]
MATERIALS = [
    mv.Material(9, conductivity=0.1, poles=[mv.Debye(3, 1e-10), mv.Lorentz(1, 3e9, 1e8)], name='a "b"\\ é'),
    mv.Material(4, loss_tangent=0.01, density=1000, name="5 mm"),
    mv.Material(index=3 + 0.1j),
    mv.Material(5 + 1j),
    mv.Material((9.4, 9.4, 11.6)),
    mv.Material(axes=[mv.Material(2), mv.Material(3, poles=[mv.Drude(1e9, 1e8)]), mv.Material(2)]),
    mv.Material(4, poles=[mv.ColeCole(50, 7e-12, 0.1)]),
    mv.Material(index=[3, 3.1, 3.2 + 0.1j, 3.3], frequencies=FREQUENCIES),
    mv.Material([9, 9.1, 9.2 + 0.1j, 9.3], frequencies=FREQUENCIES),
]
PLACED: dict[str, Any] = {"rotate": [mv.Rotation((1, 2, 3), 0.7)], "translate": (0.001, 0, 0.002)}
SHAPES = [
    mv.Sphere(radius=0.003, material=4, repeat=[mv.Repetition((0.007, 0, 0), 2), mv.Repetition((0, 0.008, 0), 3)]),
    mv.Ellipsoid(semi_axes=(0.001, 0.002, 0.003), centre=0.001, material=4, **PLACED),
    mv.Box(size=0.004, material=4, rotate=[mv.Rotation("z", 0.3, about=(0.01, 0, 0))]),
    mv.Cylinder(radius=0.002, length=0.005, axis="x", material=4),
    mv.Cone(radii=(0.003, 0), length=0.005, axis=(0, 1, 1), material=4),
    mv.Torus(major_radius=0.004, minor_radius=0.001, material=4, **PLACED),
    mv.Prism(corners=0.001 * CORNERS[:3, :2], height=0.002, centre=(0.001, 0, 0), material=4, **PLACED),
    mv.Mesh(types.SimpleNamespace(vertices=CORNERS, faces=FACES), unit=0.001, material=4, **PLACED),
    mv.Voxels(labels=LABELS, materials={1: 4, 2: 9}, voxel_size=0.001, **PLACED),
    mv.Voxels(labels=LABELS, materials=mv.Material(4), voxel_size=0.001, centre=(0.002, 0, 0)),
    mv.Voxels(permittivity=1 + LABELS * (2 + 0.1j), voxel_size=0.001),
]


def matter(scenario: _api.Scenario) -> Any:
    """The permittivities at points all over the body."""
    low, high = entries(scenario.survey(()))["bounds"]
    numbers = entries(scenario.survey(np.random.default_rng(1).uniform(low, high, (300, 3))))["material"].astype(int)
    laws = {n: entries(scenario.evaluate_material(n, [1.5e9]))["permittivity"][0] for n in set(numbers) if n > 0}
    return np.array([*(laws.get(number, [number] * 3) for number in numbers), 1e3 * low, 1e3 * high])


@pytest.mark.parametrize("shape", [*SHAPES, *(mv.Sphere(radius=0.01, material=one) for one in MATERIALS)], ids=repr)
def test_a_body_goes_to_a_file_and_back(shape: mv.Shape, tmp_path: Path) -> None:
    study = sphere(shapes=[shape, mv.Sphere(radius=0.0005, material=None)])
    study.save(tmp_path / "device.toml")
    expected = matter(study._matter().scenario)
    assert expected[:-2].any()
    assert_allclose(matter(_api.Job.load(tmp_path / "device.toml").get_scenario()), expected, atol=1e-12)
    assert_allclose(matter(mv.Study.load(tmp_path / "device.toml")._matter().scenario), expected, atol=1e-12)


def test_arrays_are_indexed_by_x_y_z() -> None:
    assert_allclose(sphere(shapes=[SHAPES[7].replace(rotate=(), translate=(0, 0, 0))]).bounds()[1], [4e-3, 3e-3, 2e-3])
    voxels = mv.Voxels(labels=LABELS + 1, materials=[2, 3, 4], voxel_size=1.0, centre=(1, 1.5, 2))
    solver = mv.Solver(mv.Scenario(grid=mv.Grid((2, 3, 4), 1.0), shapes=[voxels]))
    assert_allclose(solver.voxels("permittivity"), LABELS + 2)


def test_a_study_goes_to_a_file_and_back(results: mv.Results, tmp_path: Path) -> None:
    maps = [asked.replace(name=f"map{number}") for number, asked in enumerate(results.study.maps)]
    ball = mv.Sphere(radius=0.01, centre=(0, 0, 0.01), material=mv.Material(38, name="ceramic"))
    sources = [*results.study.sources, mv.ElectricDipole(position=(0, 0, 0.05), moment=(1e-12j, 0, 2e-12), phase=1.0)]
    study = results.study.replace(
        shapes=[ball], maps=maps, sources=sources, ground=mv.Ground(), least_q=5, time_limit=9
    )
    study.save(tmp_path / "study.toml")
    assert mv.Study.load(tmp_path / "study.toml") == study


def test_a_march_goes_to_a_file_and_back(tmp_path: Path) -> None:
    scenario = block(
        voxel_size=(0.01,) * 3,
        steps=100,
        filter=mv.Fir("fir3", 0.1),
        probes=[mv.Probe((0.015, 0.005, 0.005), name="a")],
    )
    scenario.save(tmp_path / "block.toml")
    loaded = mv.Scenario.load(tmp_path / "block.toml")
    assert loaded.replace(permittivity=scenario.permittivity, record_moments=False) == scenario
    solver = mv.Solver(loaded)
    solver.run()
    assert_matches(solver, "galerkin_fir3")
    assert "steps" in mv.run_file(tmp_path / "block.toml", tmp_path / "out")
    assert (tmp_path / "out/traces.csv").is_file()


@pytest.mark.parametrize(
    "source",
    [
        mv.PlaneWave(direction=(1, 2, -2), polarization="left", amplitude=3, width=1e-9, frequency=3e9, phase=0.4),
        mv.PlaneWave(direction=(0, 0, -1), polarization=(1, 2j, 0), width=1e-9, frequency=3e9),
        mv.CurrentLoop(centre=(0, 0, 0.1), normal="x", radius=0.01, width=1e-9, frequency=3e9, phase=0.4),
        mv.MagneticDipole(position=(0, 0, 0.1), moment=(1, 0, 0), width=1e-9),
        mv.GaussianBeam(waist=0.3, focus=(0, 0, 0.1), width=2e-9, frequency=8e9, phase=0.4),
    ],
    ids=repr,
)
@pytest.mark.parametrize("ground", [None, mv.Ground()], ids=repr)
def test_a_pulse_is_the_files(source: mv.Source, ground: mv.Ground | None, tmp_path: Path) -> None:
    if ground and isinstance(source, mv.GaussianBeam):
        source = source.replace(direction=(0, 0, -1))
    scenario = block("staggered" if ground else "galerkin", steps=40, sources=[source], ground=ground)
    scenario.save(tmp_path / "pulse.toml")
    theirs, expected = _api.Solver.create(_api.Job.load(tmp_path / "pulse.toml").get_scenario()), np.empty((5, 4, 3, 3))
    theirs.step(40)
    theirs.get_current(expected)
    assert_allclose(marched(scenario, 40).current(), expected.swapaxes(0, 2), atol=1e-9 * np.abs(expected).max())


@pytest.mark.parametrize("path", sorted((ROOT / "examples/scenarios").rglob("*.toml")), ids=lambda path: path.name)
def test_each_example_file_is_read_whole(path: Path, tmp_path: Path) -> None:
    kind: Any = mv.Study if "[study]" in path.read_text() else mv.Scenario
    loaded = kind.load(path)
    assert_allclose(loaded.bounds(), entries(_api.Job.load(path).get_scenario().survey(()))["bounds"])
    loaded.save(tmp_path / path.name)
    again = kind.load(tmp_path / path.name)
    assert again.requests == loaded.requests and again.sources == loaded.sources
    assert_array_equal(again.frequencies, loaded.frequencies)


def test_a_refused_save_keeps_the_old_file(tmp_path: Path) -> None:
    path = tmp_path / "old.toml"
    path.write_text("precious")
    for changes in ({"sources": [pulse]}, {"probes": [mv.Probe(0.015, name="incident")]}, {"steps": None}):
        with pytest.raises(mv.InvalidArgumentError):
            block(steps=10).replace(**changes).save(path)
    assert list(tmp_path.iterdir()) == [path] and path.read_text() == "precious"


def test_a_repr_is_short_and_makes_the_object() -> None:
    study = mv.Study(shapes=[mv.Cylinder(radius=0.005, length=0.004, material=mv.Material(38))], band=(4e9, 8e9))
    assert eval(repr(study), vars(mv)) == study and "accuracy" not in repr(study)
    assert "permittivity=<3 x 4 x 5 float64>" in repr(block())
