"""Devices that several tests share."""

import os
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pytest

import motjvie as mv
from motjvie.units import C0, lm

ROOT = Path(__file__).resolve().parents[3]
RADIUS = 0.01
os.environ["MPLBACKEND"] = "agg"


def hertz(ka: float) -> float:
    return ka * C0 / (2 * np.pi * RADIUS)


def block(scheme: str = "galerkin", voxel_size: object = 0.01, **changes: object) -> mv.Scenario:
    """That of tests/reference/block_march.csv."""
    i, j, k = np.indices((3, 4, 5))
    return mv.Scenario(
        grid=mv.Grid((3, 4, 5), 0.01).replace(voxel_size=voxel_size),
        permittivity=np.array([1.0, 2, 12, 100, 30])[(i + 2 * j + 3 * k + i * j) % 5],
        sources=[mv.PlaneWave(direction=(2, -3, 6), polarization=(3, 6, 2), width=0.5 * lm, delay=lm)],
        time_step=0.01 * lm,
        tolerance=1e-13,
        threads=1,
    ).replace(scheme=scheme, **changes)


def sphere(permittivity: complex = 38, ka: tuple[float, ...] = (0.4, 0.6), **changes: object) -> mv.Study:
    ball = mv.Sphere(radius=RADIUS, material=permittivity)
    return mv.Study(shapes=[ball], band=list(map(hertz, ka)), accuracy=0.02, threads=1).replace(**changes)


@pytest.fixture(scope="session")
def results() -> mv.Results:
    """The sphere's magnetic dipole, with a spectrum and maps."""
    maps = [
        mv.Map(frequency=hertz(0.4), points=[(0, 0, 0), (0.003, 0.001, -0.002)]),
        mv.Map(frequency=hertz(0.4), centre=(0.001, 0, -0.001), size=(0.004, 0.002, 0.006), count=(3, 2, 4)),
        mv.Map(frequency=hertz(0.4), normal="y", count=21, name="$cut_$"),
    ]
    asked: dict[str, Any] = {
        "frequencies": [hertz(0.4), hertz(0.42), hertz(0.6)],
        "theta": [0, 1, 2],
        "phi": [0, 1],
        "maps": maps,
    }
    return sphere(sources=[mv.PlaneWave(amplitude=2.0)], resonances=True, multipoles=True, **asked).run()


@pytest.fixture(autouse=True)
def no_figures_left() -> Iterator[None]:
    from matplotlib import pyplot

    yield
    pyplot.close("all")
