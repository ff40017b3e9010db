"""The figures of docs/examples.md. MOTJVIE_DATA names a folder that holds the public files, at any depth."""

import os
import time
from pathlib import Path

import numpy as np
from common import THREADS, Scenario, frequency, heading, main, march, percent, row
from scipy.spatial import ConvexHull
from series import fractions

import motjvie as mv
from motjvie.units import C0, MHz, hertz, mm, nm


def public(name):
    return next(Path(os.environ["MOTJVIE_DATA"]).rglob(name))


def timed(work):
    wall, processor = time.perf_counter(), time.process_time()
    return work(), f"{time.perf_counter() - wall:.2f} s, CPU {time.process_time() - processor:.2f} s"


def meshed_sphere(triangles, material):
    """With the volume of a radius of 0.1 m, and its vertices on a Fibonacci spiral."""
    z = np.linspace(-1, 1, triangles // 2 + 2)
    turn = np.sqrt(1 - z**2) * np.exp(1j * np.pi * (1 + 5**0.5) * np.arange(len(z)))
    hull = ConvexHull(np.column_stack([turn.real, turn.imag, z]))
    scale = 0.1 * (4 * np.pi / 3 / hull.volume) ** (1 / 3)
    return mv.Mesh(vertices=scale * hull.points, faces=hull.simplices, material=material)


def sphere_modes(shape, **more):
    study = mv.Study(shapes=[shape], band=frequency([0.4, 0.75]), accuracy=0.002, threads=THREADS, **more)
    return study.run().resonances


def mesh():
    heading("A sphere as a mesh", "what", "result")
    shapes = meshed_sphere(20_000, 40), mv.Sphere(radius=0.1, material=40)
    meshed, exact = ([one.frequency for one in sphere_modes(shape) for _ in one.parities] for shape in shapes)
    row(f"the worst of {len(exact)} poles, with 20,000 triangles", *percent(max(abs(np.divide(meshed, exact) - 1)), 3))
    for shape in meshed_sphere(1_000_000, 40), shapes[1]:
        scenario = Scenario(64, 0.2 / 64, step=0.05).add(shape).pulse(3)
        row(f"setting up a march of a {type(shape).__name__} on 64³", timed(lambda: march(scenario))[1])  # noqa: B023


def measured():
    heading("Measured spheres", "file", "background", "stated", "extinction", "worst row", "ED, MD, EQ, MQ", "time")
    for name, radius, band in ("Si-Green-2008.yml", 75 * nm, [450, 800]), ("Ge-Aspnes.yml", 70 * nm, [500, 820]):
        material, at = mv.Material(file=public(name)), hertz(np.linspace(*band[::-1], 71) * nm)
        for background in 1, 1.77:
            study = mv.Study(shapes=[mv.Sphere(radius=radius, material=material)], band=at[[0, -1]], threads=THREADS)
            study = study.replace(sources=[mv.PlaneWave()], frequencies=at, background=background, multipoles=True)
            found, took = timed(study.replace(accuracy=0.005).run)
            k, laws = 2 * np.pi * at / C0 * background**0.5, material.permittivity_at(at)[:, 0] / background
            terms = [np.divide(*fractions([(1, lambda _, e=e: e)], x * radius)) for e, x in zip(laws, k, strict=True)]
            weights, spectrum = 2 * np.pi / k[:, None, None] ** 2 * np.arange(3, 26, 2), found.spectra[0]
            extinction = (weights * np.real(terms)).sum(axis=(1, 2))
            exact = [extinction, *(weights * np.abs(terms) ** 2)[..., :2].T.reshape(4, -1)]
            values = np.array([spectrum.extinction, *spectrum.multipoles.values()])
            errors = percent(abs(values - exact).sum(axis=1) / np.sum(exact, axis=1))
            worst = percent(max(abs(spectrum.extinction / extinction - 1)))
            row(name, background, *percent(spectrum.mean_error), errors[0], *worst, ", ".join(errors[1:]), took)


def ground():
    heading("A hemisphere on the ground", "mode", "members", "frequency against Mie")
    ball, plane = mv.Sphere(radius=0.1, material=40), mv.Ground("z", 0)
    for mode in sphere_modes(ball, ground=plane):
        kind, order = mode.character.split()
        exact = frequency(mv.mie.pole(40, kind, 1 + (order == "quadrupole")).ka)
        row(mode.character, mode.multiplicity, *percent(mode.frequency / exact - 1, 3))
    heading("The cost of the ground", "ground", "500 steps of 24 x 24 x 12", "MB", "a study", "its grids")
    puck = mv.Cylinder(radius=0.1, length=0.1, material=12)
    for below in None, mv.Ground("z", -0.05):
        solver = march(Scenario((24, 24, 12), 0.2 / 24).add(puck).pulse(3).given(ground=below))
        study = mv.Study(shapes=[puck], ground=below, band=frequency([0.4, 1.2]), accuracy=0.001, threads=THREADS)
        found, took = timed(study.run)
        steps = timed(lambda: solver.step(500))[1]  # noqa: B023
        row(below, steps, solver.estimate().bytes // 10**6, took, [grid.shape[0] for grid in found.grids])


def head():
    heading("A head", "pad", "time", "stated error", "power balance", "peak SAR over 10 g", "voxel")
    body = mv.Voxels(file=public("*RHBM_HT_5mm.mat"))
    paste = mv.Material(300, conductivity=0.4)
    pad = mv.Box(centre=(95 * mm, 0, -20 * mm), size=(10 * mm, 60 * mm, 60 * mm), material=paste)
    loop = mv.CurrentLoop(centre=(115 * mm, 0, -20 * mm), normal="x", radius=40 * mm)
    for shapes in [body], [body, pad]:
        study = mv.Study(shapes=shapes, sources=[loop], band=298 * MHz, maps=[mv.Map()], threads=THREADS)
        found, took = timed(study.run)
        own = found.maps[0]
        balance = percent([own.error, (own.absorbed_power + own.radiated_power) / own.source_power - 1], 3)
        row(len(shapes) > 1, took, *balance, f"{own.sar_10g.max():.1f} W/kg", found.grids[-1].voxel_size)


if __name__ == "__main__":
    main([mesh, measured, ground, head])
