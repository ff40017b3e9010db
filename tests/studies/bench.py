"""Prints the tables of docs/performance.md and draws its plot. Arguments choose parts by name."""

import math
import multiprocessing
import subprocess
import tempfile
import time
from pathlib import Path

import numpy as np
from library import (
    C0,
    MOMENTS,
    Scenario,
    Solver,
    figure,
    fit,
    frequency,
    heading,
    lowest,
    main,
    mie_extinction,
    mie_pole,
    percent,
    pole_errors,
    row,
)

SCHEMES = ("galerkin", "staggered")
PARTS = ("history", "solve", "excitation")


def isolated(function, *arguments):
    """Runs in a process of its own, whose peak memory owes nothing to earlier runs."""
    with multiprocessing.get_context("fork").Pool(1) as pool:
        return pool.apply(function, arguments)


def resident(field):
    return 1024 * int(Path("/proc/self/status").read_text().split(field + ":")[1].split()[0])


def fftw_seconds(size):
    with tempfile.TemporaryDirectory() as folder:
        source, program = Path(__file__).with_name("fftw.c"), folder + "/fftw"
        flags = ["-std=c11", "-O2", "-Wall", "-Wextra", "-pedantic", "-Werror"]
        subprocess.run(["cc", *flags, source, "-o", program, "-lfftw3_threads", "-lfftw3"], check=True)
        return float(subprocess.check_output([program, str(size)]))


def block(shape, scheme, threads=2, delay=0.25):
    """A block of ε = 12 that is 0.2 m long, under a short pulse."""
    side = 0.2 / np.max(shape)
    return Scenario(shape, side, scheme, threads=threads).fill(12).pulse(0.15, delay)


def timed(solver, least=2.0):
    """Seconds per step in all and in each part, and iterations, over whole cycles of the longest block."""
    cycle = max(steps for _, steps in solver.estimate()[1])
    names = [part + "_seconds" for part in PARTS] + ["total_iterations"]
    before, first, start = np.array([solver.statistic(name) for name in names]), solver.steps(), time.perf_counter()
    while solver.steps() < first + max(2 * cycle, 64) or time.perf_counter() - start < least:
        solver.step(cycle)
    spent = [time.perf_counter() - start, *([solver.statistic(name) for name in names] - before)]
    return dict(zip(("step", *PARTS, "iterations"), np.array(spent) / (solver.steps() - first), strict=True))


def measure(shape, scheme, threads=2, plan="auto", limit=0, least=2.0):
    """Times a block from when the pulse's peak is on it."""
    scenario, base = block(shape, scheme, threads), resident("VmRSS")
    if isinstance(plan, str):
        scenario.set_plan("plan_" + plan)
    else:
        scenario.set_plan_splits(plan, len(plan))
    scenario.set_memory_limit(limit)
    solver = Solver(scenario, round(0.2 / scenario.side))
    found, (predicted, levels) = timed(solver, least), solver.estimate()
    setup = solver.statistic("setup_seconds")
    return found | {"setup": setup, "predicted": predicted, "peak": resident("VmHWM") - base, "levels": levels}


def milliseconds(seconds):
    return f"{1000 * seconds:.{2 if seconds < 0.01 else 1 if seconds < 0.1 else 0}f}"


def gigabytes(count):
    return f"{count / 2**30:.3f}"


def steps():
    columns = ("step, ms", "FFTW, ms", "ratio", "history", "solve", "excitation", "iterations", "ns per M log₂² M")
    heading("One step of the cube", "scheme", "grid", *columns)
    runs = {}
    for size in (32, 48, 64, 100):
        yardstick = fftw_seconds(2 * size)
        for scheme in SCHEMES:
            run = runs[scheme, size] = isolated(measure, size, scheme) | {"fftw": yardstick}
            shares = [f"{100 * run[part] / run['step']:.0f} %" for part in PARTS]
            scaled = 1e9 * run["step"] / (size**3 * math.log2(size**3) ** 2)
            times = [milliseconds(run["step"]), milliseconds(yardstick), f"{run['step'] / yardstick:.1f}"]
            row(scheme, f"{size}³", *times, *shares, f"{run['iterations']:.1f}", f"{scaled:.2f}")
    heading(
        "Memory and set-up", "scheme", "grid", "predicted, GiB", "peak, GiB", "set-up, s", "in steps", "last delays"
    )
    for (scheme, size), run in runs.items():
        setup, ends = run["setup"], ", ".join(str(last) for last, _ in run["levels"])
        memory = map(gigabytes, (run["predicted"], run["peak"]))
        row(scheme, f"{size}³", *memory, f"{setup:.2f}", f"{setup / run['step']:.0f}", ends)
    with figure("scaling", "voxels, M", "seconds") as (axes,):
        sizes = np.array(sorted({size for _, size in runs}))
        for scheme in SCHEMES:
            axes.loglog(sizes**3, [runs[scheme, size]["step"] for size in sizes], "o-", label=f"a {scheme} step")
        axes.loglog(sizes**3, [runs[SCHEMES[0], size]["fftw"] for size in sizes], "s-", label="FFTW, doubled grid")
        law = sizes**3 * np.log(sizes) ** 2
        axes.loglog(sizes**3, law / law[0] * runs[SCHEMES[0], sizes[0]]["step"], "k:", label="M log² M")


def threads():
    heading("Threads at 64³", "scheme", "one, ms", "two, ms", "gain")
    for scheme in SCHEMES:
        one, two = (isolated(measure, 64, scheme, count)["step"] for count in (1, 2))
        row(scheme, milliseconds(one), milliseconds(two), f"{one / two:.2f}")


def limits():
    heading("A memory limit at 64³, galerkin", "limit, GiB", "peak, GiB", "step, ms")
    for limit in (1.25, 1.5):
        run = isolated(measure, 64, "galerkin", 2, "auto", int(limit * 2**30))
        row(limit, gigabytes(run["peak"]), milliseconds(run["step"]))


def quiet():
    heading("Milliseconds a step at 32³", "scheme", "before the pulse", "ringing", "decayed to 1e-9", "long after")
    for scheme in SCHEMES:
        times = [timed(Solver(block(32, scheme, delay=1000.0))), measure(32, scheme)]
        # A weak contrast, since the cube of ε = 12 would ring for hours.
        solver = Solver(Scenario(32, 0.2 / 32, scheme, threads=2).fill(1.5).pulse(0.5))
        assert solver.value("run_until_decayed", 1e-9, 10_000, kind=np.int32)
        times += [timed(solver), solver.step(1000) or timed(solver)]
        row(scheme, *(milliseconds(run["step"]) for run in times))


def plans():
    named = ("spatial", "time_hierarchy", "space_hierarchy")
    heading("Milliseconds a step", "scheme", "grid", "auto", *named, "best split", "auto over the best")
    for shape in ([32] * 3, [48] * 3, [96, 96, 4], [256, 6, 6]):
        longest = round(np.linalg.norm(shape))
        splits = [[longest // a for a in parts] for parts in ((2,), (3,), (4,), (6, 2), (9, 3), (27, 9, 3))]
        for scheme in SCHEMES:
            choices = ["auto", *named, *(split for split in splits if split[0] > 3)]
            times = [isolated(measure, shape, scheme, 2, plan, 0, 0.5)["step"] for plan in choices]
            split = 4 + np.argmin(times[4:])
            best = f"{milliseconds(times[split])} at {choices[split]}"
            row(
                scheme,
                " × ".join(map(str, shape)),
                *map(milliseconds, times[:4]),
                best,
                f"{times[0] / min(times[1:]):.2f}",
            )


def large_sphere():
    scenario, base = Scenario(105, 0.2 / 105, "galerkin", threads=2).ball(100).pulse(0.15, 0.25), resident("VmRSS")
    scenario.set_filter("fir3", 105**3 * 1e-7)
    scenario.set_memory_limit(16 * 2**30)
    solver = Solver(scenario)
    start = time.perf_counter()
    solver.step(400)
    memory = map(gigabytes, (solver.estimate()[0], resident("VmHWM") - base))
    return *memory, f"{solver.statistic('setup_seconds'):.1f}", milliseconds((time.perf_counter() - start) / 400)


def sphere():
    heading("The paper's 105³ sphere, 400 steps", "predicted, GiB", "peak, GiB", "set-up, s", "step, ms")
    row(*isolated(large_sphere))


def ring(across, stride, tolerance=1e-10, duration=14.0):
    """Finds both resonances on one thread, with a step of `stride` voxels."""
    start, side = time.perf_counter(), 0.2 / across
    scenario = Scenario(across, side, step=stride * side, threads=1).ball(100).pulse(3.0, 2.8)
    scenario.set_record_moments(1)
    scenario.set_tolerance(tolerance)
    solver = Solver(scenario, round(duration / (stride * side)))
    errors = pole_errors(solver)[::2]
    return time.perf_counter() - start, errors, solver.statistic("total_iterations") / solver.steps()


def long_steps():
    heading("Long steps, one thread", "voxels across", "cΔt/h", "tolerance", "seconds", "iterations", "TE1", "TM1")
    cases = [(16, stride, 1e-10) for stride in (1, 2, 4, 8)] + [(16, 4, 1e-6)]
    for across, stride, tolerance in cases + [(32, stride, 1e-10) for stride in (1, 4, 8)]:
        seconds, errors, iterations = ring(across, stride, tolerance)
        row(across, stride, f"{tolerance:g}", f"{seconds:.2f}", f"{iterations:.1f}", *percent(errors))


def meep_ring(*setting):
    import fdtd

    start = time.perf_counter()
    found = [lowest(fit(series, 0.05 / C0))[0] for series in fdtd.ring_sphere(*setting)]
    return time.perf_counter() - start, np.array(found) / [mie_pole(100.0, trace)[0] for trace in MOMENTS] - 1


def race():
    heading("TE1 and TM1 of the ε = 100 sphere, one thread", "solver", "setting", "seconds", "TE1", "TM1")
    for across, stride, tolerance in [(16, 4, 1e-10), (14, 4, 1e-6)]:
        seconds, errors, _ = ring(across, stride, tolerance)
        row(
            "motjvie",
            f"{across} across, cΔt = {stride}h, tolerance {tolerance:g}",
            f"{seconds:.2f}",
            *percent(errors, 3),
        )
    for setting in [(12, 5, 1, 70, 180), (12, 4, 0.75, 40, 100)]:
        seconds, errors = isolated(meep_ring, *setting)
        name = "resolution {}, cell {}, PML {}, a pulse of {} in {} time units".format(*setting)
        row("Meep", name, f"{seconds:.1f}", *percent(errors, 3))


def meep_scattering(resolution):
    import fdtd

    start = time.perf_counter()
    return fdtd.scattering(2.25, 5.0, resolution, 24), time.perf_counter() - start


def low_contrast():
    heading("Scattering of a sphere of ε = 2.25 at ka = 5, one thread", "solver", "cells across", "seconds", "error")
    exact = mie_extinction(2.25, 5.0)
    for across in (16, 24, 32):
        start = time.perf_counter()
        scenario = Scenario(across, 0.2 / across, threads=1).ball(2.25).frequencies([frequency(5.0)])
        scenario.add_modulated_plane_wave((0, 0, -1), (1, 0, 0), 1.0, 0.28 / C0, 0.35 / C0, frequency(5.0), 0.0)
        scenario.set_tolerance(1e-6)
        found = Solver(scenario).cross_sections(1e-2)[0, 1]
        row("motjvie", across, f"{time.perf_counter() - start:.2f}", *percent(found / exact - 1))
    for resolution in (8, 12, 16, 24):
        efficiency, seconds = isolated(meep_scattering, resolution)
        row("Meep", 2 * resolution, f"{seconds:.2f}", *percent(0.01 * np.pi * efficiency / exact - 1))


if __name__ == "__main__":
    main([steps, threads, limits, quiet, plans, sphere, long_steps, race, low_contrast])
