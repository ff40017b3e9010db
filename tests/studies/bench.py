"""Prints the tables of docs/performance.md and draws its plot. Arguments choose parts by name."""

import contextlib
import itertools
import math
import subprocess
import tempfile
import time
from pathlib import Path

import numpy as np
from common import Scenario, figure, heading, isolated, main, march, percent, pole_errors, row
from races import convergence, dipole_races, races, study_growth

import motjvie as mv

SCHEMES = ("galerkin", "staggered")
PRECISIONS = ("double", "single")
CHECKED_STEPS = (1000, 10_000, 25_000, 50_000)
PARTS = ("history", "solve", "excitation")


def resident(field):
    return 1024 * int(Path("/proc/self/status").read_text().split(field + ":")[1].split()[0])


@contextlib.contextmanager
def fftw(size):
    """Gives a function that times the yardstick once more."""
    with tempfile.TemporaryDirectory() as folder:
        source, program = Path(__file__).with_name("fftw.c"), folder + "/fftw"
        flags = ["-std=c11", "-O2", "-Wall", "-Wextra", "-pedantic", "-Werror"]
        subprocess.run(["cc", *flags, source, "-o", program, "-lfftw3_threads", "-lfftw3"], check=True)
        with subprocess.Popen([program, str(size)], stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0) as child:
            yield lambda: child.stdin.write(b"\n") and float(child.stdout.readline())


def block(shape, scheme, threads=2, delay=0.25, plan="auto", limit=0, **settings):
    """A block of ε = 12 that is 0.2 m long, marched until the front of a short pulse is in it."""
    scenario = Scenario(shape, 0.2 / np.max(shape), scheme, threads=threads).fill(12).pulse(0.15, delay)
    return march(scenario.given(plan=plan, memory_limit=limit, **settings), int(np.max(shape)))


def cycle(solver):
    """Seconds per step over one cycle of the plan's longest block."""
    count, start = max(level.block for level in solver.estimate().levels), time.perf_counter()
    solver.step(count)
    return (time.perf_counter() - start) / count


def compare(solvers, rounds):
    """The median seconds per step of each. They take turns, since a shared machine's speed drifts."""
    return np.median([[cycle(solver) for solver in solvers] for _ in range(rounds)], axis=0)


def measure(size, scheme, limit=0, precision="double"):
    """The means over some cycles, with the yardstick timed between them."""
    base = resident("VmRSS")
    with fftw(2 * size) as yardstick:
        yardstick()
        solver = block(size, scheme, limit=limit, precision=precision)
        names = [part + "_seconds" for part in PARTS] + ["total_iterations"]
        before, first = np.array([solver.statistic(name) for name in names]), solver.steps_taken
        times = [(cycle(solver), yardstick())]
        while len(times) < 2 or solver.steps_taken < first + 8e6 / size**3:
            times.append((cycle(solver), yardstick()))
    spent = ([solver.statistic(name) for name in names] - before) / (solver.steps_taken - first)
    values = [*np.mean(times, axis=0), *spent, solver.statistic("setup_seconds"), resident("VmHWM") - base]
    names = ("step", "fftw", *PARTS, "iterations", "setup", "peak", "predicted", "levels")
    return dict(zip(names, [*values, solver.estimate().bytes, solver.estimate().levels], strict=True))


def milliseconds(seconds):
    return f"{1000 * seconds:.{2 if seconds < 0.01 else 1 if seconds < 0.1 else 0}f}"


def gigabytes(count):
    return f"{count / 2**30:.3f}"


def steps():
    columns = ("step, ms", "FFTW, ms", "ratio", "history", "solve", "excitation", "iterations", "ns per M log₂² M")
    heading("One step of the cube", "scheme", "grid", *columns)
    runs = {}
    for size in (32, 48, 64, 100):
        for scheme in SCHEMES:
            run = runs[scheme, size] = isolated(measure, size, scheme)
            shares = [f"{100 * run[part] / run['step']:.0f} %" for part in PARTS]
            scaled = 1e9 * run["step"] / (size**3 * math.log2(size**3) ** 2)
            times = [milliseconds(run["step"]), milliseconds(run["fftw"]), f"{run['step'] / run['fftw']:.1f}"]
            row(scheme, f"{size}³", *times, *shares, f"{run['iterations']:.1f}", f"{scaled:.2f}")
    heading(
        "Memory and set-up", "scheme", "grid", "predicted, GiB", "peak, GiB", "set-up, s", "in steps", "last delays"
    )
    for (scheme, size), run in runs.items():
        setup, ends = run["setup"], ", ".join(str(level.delays[1]) for level in run["levels"])
        memory = map(gigabytes, (run["predicted"], run["peak"]))
        row(scheme, f"{size}³", *memory, f"{setup:.2f}", f"{setup / run['step']:.0f}", ends)
    with figure("scaling", "voxels, M", "seconds") as (axes,):
        sizes = np.array(sorted({size for _, size in runs}))
        for scheme in SCHEMES:
            axes.loglog(sizes**3, [runs[scheme, size]["step"] for size in sizes], "o-", label=f"a {scheme} step")
        axes.loglog(sizes**3, [runs[SCHEMES[0], size]["fftw"] for size in sizes], "s-", label="FFTW, doubled grid")
        law = sizes**3 * np.log(sizes) ** 2
        axes.loglog(sizes**3, law / law[0] * runs[SCHEMES[0], sizes[0]]["step"], "k:", label="M log² M")


def whole_run(size, scheme, precision, count):
    """The seconds with set-up, the peak and predicted memory, and the last field."""
    base, start = resident("VmRSS"), time.perf_counter()
    scenario = Scenario(size, 0.2 / size, scheme, threads=2).fill(12).pulse(0.15, 0.25)
    solver = march(scenario.given(precision=precision, tolerance=1e-5), count)
    return time.perf_counter() - start, resident("VmHWM") - base, solver.estimate().bytes, solver.field()


def precision():
    heading("A staggered step", "grid", "precision", "step, ms", "FFTW, ms", "ratio", "history", "solve", "iterations")
    for size, kind in itertools.product((32, 64), PRECISIONS):
        run = isolated(measure, size, "staggered", 0, kind)
        times = [milliseconds(run["step"]), milliseconds(run["fftw"]), f"{run['step'] / run['fftw']:.1f}"]
        shares = [f"{100 * run[part] / run['step']:.0f} %" for part in PARTS[:2]]
        row(f"{size}³", kind, *times, *shares, f"{run['iterations']:.1f}")
    columns = ("seconds", "gain", "field's difference", "predicted, GiB", "peak, GiB")
    heading("330 steps at 64³ with set-up, at a tolerance of 1e-5", "scheme", "precision", *columns)
    for scheme in SCHEMES:
        runs = [isolated(whole_run, 64, scheme, kind, 330) for kind in PRECISIONS]
        for kind, (seconds, peak, predicted, field) in zip(PRECISIONS, runs, strict=True):
            difference = np.linalg.norm(field - runs[0][3]) / np.linalg.norm(runs[0][3])
            gains = (f"{runs[0][0] / seconds:.2f}", f"{difference:.1e}") if kind == "single" else ("", "")
            row(scheme, kind, f"{seconds:.1f}", *gains, gigabytes(predicted), gigabytes(peak))
    heading("Single precision at 100³", "scheme", "predicted, GiB", "peak, GiB")
    for scheme in SCHEMES:
        _, peak, predicted, _ = isolated(whole_run, 100, scheme, "single", 2)
        row(scheme, gigabytes(predicted), gigabytes(peak))


def growth():
    heading("The current of a cube of ε = 100 after one step of noise", "scheme", "grid", "precision", *CHECKED_STEPS)
    for scheme, size, kind in itertools.product(SCHEMES, (6, 12), PRECISIONS):
        scenario = Scenario(size, 0.2 / size, scheme, threads=1).fill(100)
        solver, sizes = march(scenario.given(precision=kind, tolerance=1e-6)), []
        solver.step_with_field(np.random.default_rng(1).uniform(-1, 1, solver.field_points().shape))
        for last in CHECKED_STEPS:
            solver.step(last - 200 - solver.steps_taken)
            sizes.append(np.linalg.norm([solver.step(1) or np.linalg.norm(solver.current()) for _ in range(200)]))
        row(scheme, f"{size}³", kind, *(f"{each / sizes[0]:.3f}" for each in sizes))


def threads():
    heading("Threads at 64³", "scheme", "one, ms", "two, ms", "gain")
    for scheme in SCHEMES:
        one, two = compare([block(64, scheme, count) for count in (1, 2)], 3)
        row(scheme, milliseconds(one), milliseconds(two), f"{one / two:.2f}")


def limits():
    heading("A memory limit at 64³, galerkin", "limit, GiB", "peak, GiB", "step, ms")
    for limit in (1.8, 2.25):
        run = isolated(measure, 64, "galerkin", int(limit * 2**30))
        row(limit, gigabytes(run["peak"]), milliseconds(run["step"]))


def quiet():
    heading("Milliseconds a step at 32³", "scheme", "before the pulse", "ringing", "decayed to 1e-9", "long after")
    for scheme in SCHEMES:
        # A weak contrast, since the cube of ε = 12 would ring for hours.
        tails = [march(Scenario(32, 0.2 / 32, scheme, threads=2).fill(1.5).pulse(0.5)) for _ in range(2)]
        assert all(solver.run(10_000, until_decayed=1e-9) for solver in tails)
        tails[1].step(1000)
        row(scheme, *map(milliseconds, compare([block(32, scheme, delay=1000.0), block(32, scheme), *tails], 9)))


def plans():
    named = ("spatial", "time_hierarchy", "space_hierarchy")
    heading("Milliseconds a step", "scheme", "grid", "auto", *named, "best split", "auto over the best")
    for shape in ([32] * 3, [48] * 3, [96, 96, 4], [256, 6, 6]):
        longest = round(np.linalg.norm(shape))
        splits = [[longest // a for a in parts] for parts in ((2,), (3,), (4,), (6, 2), (9, 3))]
        for scheme in SCHEMES:
            choices = ["auto", *named, *(split for split in splits if split[0] > 3)]
            times = compare([block(shape, scheme, plan=plan) for plan in choices], 5)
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
    scenario.filter = mv.Fir("fir3", "paper")
    scenario.memory_limit = 16 * 2**30
    solver = march(scenario)
    start = time.perf_counter()
    solver.step(400)
    memory = map(gigabytes, (solver.estimate().bytes, resident("VmHWM") - base))
    return *memory, f"{solver.statistic('setup_seconds'):.1f}", milliseconds((time.perf_counter() - start) / 400)


def sphere():
    heading("The paper's 105³ sphere, 400 steps", "predicted, GiB", "peak, GiB", "set-up, s", "step, ms")
    row(*isolated(large_sphere))


def ring(across, stride, tolerance=1e-10, width=3.0, duration=14.0):
    """Finds both resonances on one thread, with a step of `stride` voxels."""
    start, side = time.perf_counter(), 0.2 / across
    scenario = Scenario(across, side, step=stride * side, threads=1).ball(100).pulse(width, 0.9 * width + 0.1)
    scenario.record_moments = True
    scenario.tolerance = tolerance
    solver = march(scenario, round(duration / (stride * side)))
    errors = pole_errors(solver)[::2]
    return time.perf_counter() - start, errors, solver.statistic("total_iterations") / solver.steps_taken


def long_steps():
    heading("Long steps, one thread", "voxels across", "cΔt/h", "tolerance", "seconds", "iterations", "TE1", "TM1")
    cases = [(16, stride, 1e-10) for stride in (1, 2, 4, 8)] + [(16, 4, 1e-6)]
    for across, stride, tolerance in cases + [(32, stride, 1e-10) for stride in (1, 8)]:
        seconds, errors, iterations = ring(across, stride, tolerance)
        row(across, stride, f"{tolerance:g}", f"{seconds:.2f}", f"{iterations:.1f}", *percent(errors))


if __name__ == "__main__":
    main(
        [
            steps,
            precision,
            growth,
            threads,
            limits,
            quiet,
            plans,
            sphere,
            long_steps,
            races,
            dipole_races,
            convergence,
            study_growth,
        ]
    )
