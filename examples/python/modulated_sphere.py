"""Modulates a ringing sphere's permittivity, and finds the sidebands that frequency modulation predicts."""

import numpy as np
from matplotlib import pyplot
from scipy.special import jv

import motjvie as mv
from motjvie.units import C0, MHz, lm

RADIUS, PERMITTIVITY = 0.1, 400.0
DEPTH, MODULATION = 0.1, 4 * MHz


def ringing(depth: float) -> mv.Solver:
    scenario = mv.Scenario(
        grid=mv.Grid.centred(12, RADIUS / 6),
        shapes=[mv.Sphere(radius=RADIUS, material=PERMITTIVITY)],
        sources=[mv.PlaneWave(width=6 * lm)],
        scheme="staggered",
        time_step=0.1 * lm,
        tolerance=1e-7,
        record_moments=True,
    )
    solver = mv.Solver(scenario)
    excess = solver.voxels("permittivity") - 1
    for _ in solver.steps(3000):
        if depth:
            solver.set_permittivity(1 + excess * (1 + depth * np.sin(2 * np.pi * MODULATION * solver.time)))
    return solver


if __name__ == "__main__":
    resonance = mv.mie.pole(PERMITTIVITY).ka * C0 / (2 * np.pi * RADIUS)
    frequencies = resonance + MODULATION * np.linspace(-3.5, 3.5, 701)
    figure, axes = pyplot.subplots(figsize=(6.4, 3.6), layout="constrained")
    peak = 0.0
    for depth in (0.0, DEPTH):
        solver = ringing(depth)
        moment = solver.trace("magnetic_moment")[:, 1]
        # A window that closes at both ends keeps each line from leaking into the next.
        window = np.hanning(len(moment))
        spectrum = np.abs(mv.windowed_spectrum(window * moment, solver.time_step, frequencies, taper=0.0))
        peak = peak or spectrum.max()
        axes.plot(frequencies / MHz, spectrum / peak, label=f"ε modulated by {depth:.0%}")
    # The resonance goes as 1/√ε, so it swings by half the depth, and sideband n has the height |J_n(swing / rate)|.
    orders = np.arange(-3, 4)
    heights = np.abs(jv(orders, 0.5 * DEPTH * resonance / MODULATION))
    axes.plot((resonance + orders * MODULATION) / MHz, heights, "ko", label="frequency modulation")
    axes.set(xlabel="frequency, MHz", ylabel="magnetic moment over its peak")
    axes.legend()
    figure.savefig("modulated_sphere.svg")
    for order, height in zip(orders, heights, strict=True):
        near = np.abs(frequencies - resonance - order * MODULATION) < MODULATION / 2
        print(f"sideband {order:+}: {spectrum[near].max() / peak:.3f}, predicted {height:.3f}")
