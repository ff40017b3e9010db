"""Repeats the paper's experiments: prints the tables of docs/validation.md and draws its plots."""

import itertools

import numpy as np
from common import MOMENTS, Scenario, figure, heading, main, march, mie_pole, percent, resonance, row, size

import motjvie as mv
from motjvie.units import C0

# The paper's 64 points, about the cube's centre, and the one of them that it plots.
POINTS = np.array(list(itertools.product((-0.075, -0.025, 0.025, 0.075), repeat=3)))
PLOTTED = 4
AMPLITUDE = 2 / np.sqrt(np.pi)


def cube(across, duration, permittivity=12, scheme="galerkin", name="none", stride=1):
    """The paper's cube under the paper's pulse, marched for `duration` light-metres or until it overflows."""
    step = stride * 0.2 / across
    scenario = Scenario(across, 0.2 / across, scheme, step).pulse(2.0, 3.32, amplitude=AMPLITUDE)
    scenario.permittivity = np.full([across] * 3, float(permittivity))
    scenario.filter = None if name == "none" else mv.Fir(name, 0.1)
    scenario.probes = [mv.Probe(point) for point in POINTS]
    solver = march(scenario)
    while solver.steps_taken < round(duration / step) and size(solver) < 1e10:
        solver.step(min(100, round(duration / step) - solver.steps_taken))
    return solver


def currents(solver):
    """Sampled J, by point, step and component."""
    return np.array([solver.trace("current", probe) for probe in range(len(POINTS))])


def envelope(axes, series, step, label):
    """Plots the largest size in every 20 steps, and returns the growth per step over the last quarter."""
    peaks = np.abs(series[: len(series) // 20 * 20]).reshape(-1, 20).max(axis=1)
    axes.semilogy(20 * step * (np.arange(len(peaks)) + 0.5), peaks, label=label)
    tail = np.log(peaks[-len(peaks) // 4 :])
    return np.exp(np.polyfit(20 * np.arange(len(tail)), tail, 1)[0])


def precision():
    heading("Truncated elements: the 20³ cube of ε = 2", "precision", "least eigenvalue", "growth per step")
    with figure("precision", "time, light-metres", "norm of J over its peak") as (axes,):
        for truncation in (0.0, 1e-8, 1e-7, 1e-6, 1e-5):
            # A pulse three steps wide lifts the alternating mode above the solve's noise.
            scenario = Scenario(20, 0.01, "galerkin").fill(2).pulse(0.03, 0.2)
            if truncation:
                scenario.integrator = mv.Truncated(truncation)
            least = scenario.stability().eigenvalue
            solver, label = march(scenario), f"{truncation:g}" if truncation else "exact"
            sizes = np.array([solver.step(1) or size(solver) for _ in range(10_000)])
            row(label, f"{least:+.1e}", f"{envelope(axes, sizes / sizes[:100].max(), 0.01, label):.5f}")
        axes.set_ylim(top=1e2)


def filters():
    heading("Filters at δ = 0.1: the 20³ cube of ε = 12", "filter", "largest change in 20 lm", "growth per step")
    plain = cube(20, 60).trace("current", PLOTTED)[:, 0]
    with figure("filters", "time, light-metres", "change of Jx over its peak") as (axes,):
        for name in ("fir2", "fir3", "fir4"):
            series = cube(20, 60, name=name).trace("current", PLOTTED)[:, 0]
            change = (series - plain[: len(series)]) / np.abs(plain).max()
            row(name, f"{np.abs(change[:2000]).max():.1e}", f"{envelope(axes, change, 0.01, name):.5f}")
        axes.set_ylim(1e-7, 1e3)


def refinement():
    heading("Change that fir3 makes, as a mean over 64 points and 10 lm", "grid", "over the peak", "order in Δt")
    previous = None
    with figure("refinement", "time, light-metres", "mean change of J over its peak") as (axes,):
        for across in (12, 20, 36):
            plain, filtered = (currents(cube(across, 10, name=name)) for name in ("none", "fir3"))
            change = np.linalg.norm(filtered - plain, axis=2).mean(axis=0) / np.abs(plain).max()
            axes.semilogy(0.2 / across * np.arange(1, len(change) + 1), change, label=f"{across}³")
            order = f"{np.log(previous[1] / change.mean()) / np.log(across / previous[0]):.2f}" if previous else ""
            row(f"{across}³", f"{change.mean():.1e}", order)
            previous = across, change.mean()
        axes.set_ylim(1e-7, 1e-2)


def spectrum(series, step, frequencies, taper):
    """Magnitudes by frequency and channel, under the paper's window."""
    return np.abs(mv.windowed_spectrum(series.reshape(len(series), -1), step, frequencies, taper))


def response():
    import fdtd

    frequencies, duration = np.arange(100e6, 801e6, 2e6), 30.0
    fields, incident = fdtd.cube_fields(POINTS / 0.2, 40, 10.0, 15.725, 0.25, duration / 0.2)
    exact = spectrum(fields, 0.05 / C0, frequencies, 0.2) / spectrum(incident, 0.05 / C0, frequencies, 0.0)
    exact, bands = exact.reshape(-1, 64, 3), [(100, 300), (300, 500), (500, 800)]
    heading("Median L² difference of |H| from Meep", "scheme", "grid", *(f"{a} to {b} MHz" for a, b in bands))
    with figure("cube", "frequency, MHz", "|Hx| at the paper's point", "L² difference from Meep") as (upper, lower):
        upper.semilogy(frequencies / 1e6, exact[:, PLOTTED, 0], "k", linewidth=3, alpha=0.3, label="Meep, 40³")
        for scheme, across, stride in [
            ("galerkin", 20, 1),
            ("galerkin", 36, 1),
            ("staggered", 20, 1),
            ("staggered", 36, 2),
        ]:
            solver = cube(across, duration, 12, scheme, "fir3" if scheme == "galerkin" else "none", stride=stride)
            found = np.stack([solver.response(frequencies, probe) for probe in range(64)], axis=1)
            error = np.linalg.norm(found - exact, axis=(1, 2)) / np.linalg.norm(exact, axis=(1, 2))
            upper.semilogy(frequencies / 1e6, found[:, PLOTTED, 0], label=f"{scheme}, {across}³")
            lower.semilogy(frequencies / 1e6, error)
            medians = [np.median(error[(frequencies >= 1e6 * a) & (frequencies <= 1e6 * b)]) for a, b in bands]
            row(scheme, f"{across}³", *(f"{100 * median:.2f} %" for median in medians))


def sphere():
    heading("First resonance of the ε = 100 sphere against Mie", "scheme", "voxels across", "error")
    half, point = np.sqrt(0.5), np.full(3, 0.1 / 105)
    frequencies = np.arange(120e6, 240e6, 0.1e6)
    # Mie's wave runs along z and is polarised along x.
    direction, polarization = np.array([-0.5, -0.5, -half]), np.array([0.5, 0.5, -half])
    turned = np.array([polarization, np.cross(direction, polarization), direction]) @ point / 0.1
    inside = [mv.mie.internal_field(100, 0.2 * np.pi * value / C0, turned)[0] for value in frequencies]
    with figure("sphere", ("voxels across", "frequency, MHz"), "error of TE1, %", "|H| at the paper's point") as (
        left,
        right,
    ):
        right.semilogy(frequencies / 1e6, np.linalg.norm(inside, axis=1), "k", linewidth=3, alpha=0.3, label="Mie")
        for scheme, sizes in (("galerkin", (8, 16, 24, 32, 48, 64)), ("staggered", (8, 16, 24, 32))):
            errors = []
            for across in sizes:
                step = 0.2 / across * (1 if scheme == "galerkin" else across / 8)
                scenario = Scenario(across, 0.2 / across, scheme, step).ball(100)
                scenario.pulse(2.0, 1.9, direction, polarization, AMPLITUDE).given(probes=[mv.Probe(point)])
                scenario.record_moments = True
                if scheme == "galerkin":
                    scenario.filter = mv.Fir("fir3", "paper")
                solver = march(scenario, round((14 if scheme == "galerkin" else 30) / step))
                errors.append(resonance(solver, MOMENTS[0])[0] / mie_pole(100.0, MOMENTS[0])[0] - 1)
                row(scheme, across, *percent(errors[-1]))
            left.loglog(sizes, 100 * np.abs(errors), "o-", label=scheme)
            found = np.linalg.norm(solver.response(frequencies, tail="fit"), axis=1)
            right.semilogy(frequencies / 1e6, found, label=f"{scheme}, {across} across")
        left.loglog(105, 2.3, "k*", markersize=10, label="the paper")


if __name__ == "__main__":
    main([precision, filters, refinement, response, sphere])
