"""Times studies as a user runs them: the whole command, on a file that names the body, the band and the accuracy.

These are parts of bench.py. The yardsticks are Meep and, if the variable ADDA names its program, ADDA.
"""

import csv
import os
import re
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import series
from common import ROOT, figure, heading, isolated, row
from suite import COMMAND, HERTZ

import motjvie as mv

SPHERE = (
    '[[material]]\nname = "a"\npermittivity = {}\n[[shape]]\ntype = "sphere"\ncentre = 0\nradius = 1\nmaterial = "a"\n'
)
PUCK_FILE = ROOT / "examples/scenarios/puck.toml"
PUCK_RADIUS = 5.25e-3


@dataclass
class Case:
    name: str
    band: list[float]
    accuracy: float
    text: str
    # The resonances in Hz; or the scattering efficiencies, at these values of ka.
    exact: np.ndarray
    sizes: list[float]
    # Meep's answer in the same terms, given whether it may use mirror planes.
    meep: Callable[[bool], np.ndarray]

    def error(self, found: Iterable[float]) -> float:
        """The mean error of a spectrum, or that of the worst resonance."""
        values = np.array(list(found))
        if self.sizes:
            return float(abs(values - self.exact).sum() / self.exact.sum())
        return float(abs(values[:, None] / self.exact - 1).min(axis=0).max())


@dataclass
class Run:
    seconds: float
    error: float
    peak: int = 0
    report: str = ""


def rung(traces: np.ndarray, radius: float) -> np.ndarray:
    """The resonances in Hz of Meep's traces, which have two samples in each time unit."""
    fits = [mv.fit_resonances(trace, 0.5 * radius / mv.units.C0) for trace in traces]
    return np.array([one.frequency for fit in fits for one in fit.resonances if one.q > 15])


def dipoles(resolution: float = 12) -> Case:
    def meep(symmetry: bool) -> np.ndarray:
        import fdtd

        return rung(fdtd.ring_sphere(resolution, 3.5, 0.5, 20, 60, symmetry), 1)

    exact = HERTZ * np.array([ka.real for ka, count in series.poles([(1, lambda _: 100)], 0.28, 0.45) if count == 3])
    text = SPHERE.format(100) + "[resonances]\n"
    return Case("TE1 and TM1 at ε = 100", [0.28 * HERTZ, 0.45 * HERTZ], 0.0035, text, exact, [], meep)


def puck(resolution: int = 17) -> Case:
    def meep(symmetry: bool) -> np.ndarray:
        import fdtd

        return rung(fdtd.ring_puck(resolution, 0.7, 0.45, 25, 65, symmetry), PUCK_RADIUS)

    # No series exists, so the reference is a study that is 25 times as accurate.
    study = mv.Study.load(PUCK_FILE).replace(band=(4e9, 7.6e9), accuracy=2e-4)
    exact = np.array([mode.frequency for mode in study.run(progress=False).resonances])
    text = "".join(PUCK_FILE.read_text().partition("[[material]]")[1:])
    return Case(f"the puck's four modes, Meep {2 * resolution} across", [4e9, 7.6e9], 0.005, text, exact, [], meep)


def lit(name: str, permittivity: float, sizes: list[float], resolution: int, duration: float, smoothing: bool) -> Case:
    def meep(symmetry: bool) -> np.ndarray:
        import fdtd

        return fdtd.scattering(permittivity, sizes, resolution, duration, smoothing, symmetry)

    exact = np.array([series.extinction([(1, lambda _: permittivity)], ka) for ka in sizes])
    text = SPHERE.format(permittivity) + "[[excitation]]\ndirection = [0, 0, 1]\npolarization = [1, 0, 0]\n"
    text += f"[scattering]\nfrequencies = {[ka * HERTZ for ka in sizes]}\n"
    return Case(name, [sizes[0] * HERTZ, sizes[-1] * HERTZ], 0.01, text, exact, sizes, meep)


def spectrum() -> Case:
    return lit("131 frequencies at ε = 16", 16, np.linspace(0.6, 1.25, 131).tolist(), 12, 600, False)


def weak(resolution: int = 12) -> Case:
    return lit("ka = 5 at ε = 2.25", 2.25, [5.0], resolution, 24, True)


def ours(case: Case, symmetry: bool, threads: int = 1, patterns: bool = False) -> Run:
    """The fastest of up to five runs."""
    text = f"[study]\nband = {case.band}\naccuracy = {case.accuracy}\nsymmetry = {str(symmetry).lower()}\n{case.text}"
    text += "" if patterns or case.sizes else 'patterns = "none"\n'
    with tempfile.TemporaryDirectory() as name:
        file, out, times = Path(name) / "study.toml", Path(name) / "out", list[float]()
        file.write_text(text)
        command = ["time", "-f%M", COMMAND, "run", str(file), "-o", str(out), "--overwrite", "--threads", str(threads)]
        while len(times) < 5 and sum(times) < 3:
            start = time.perf_counter()
            done = subprocess.run(command, check=True, capture_output=True, text=True)
            times.append(time.perf_counter() - start)
        rows = csv.DictReader(
            (out / ("cross_sections.csv" if case.sizes else "resonances.csv")).read_text().splitlines()
        )
        found = (float(row["scattering_m2"]) / np.pi if case.sizes else float(row["frequency_hz"]) for row in rows)
        return Run(min(times), case.error(found), 1024 * int(done.stderr.split()[-1]), done.stdout)


def meep(case: Case, symmetry: bool) -> Run:
    def work() -> Run:
        import fdtd  # noqa: F401 (Meep's start is not counted)

        start = time.perf_counter()
        found = case.meep(symmetry)
        return Run(time.perf_counter() - start, case.error(found))

    return isolated(work)


def adda(case: Case, permittivity: float, across: int) -> Run:
    """With filtered coupled dipoles, which suit a high contrast. Each frequency is a run of its own."""
    start, found = time.perf_counter(), []
    for ka in case.sizes:
        with tempfile.TemporaryDirectory() as folder:
            options = f"-m {permittivity**0.5} 0 -eq_rad {ka} -grid {across} -int fcd -pol fcd -eps 3 -scat_matr none"
            command = [os.environ["ADDA"], *options.split(), "-dir", folder]
            output = subprocess.run(command, check=True, capture_output=True, text=True, cwd=folder).stdout
            found.append(float(re.findall(r"Qext\s*=\s*(\S+)", output)[0]))
    return Run(time.perf_counter() - start, case.error(found))


def cells(run: Run) -> list[str]:
    return [f"{run.seconds:.3g}", f"{100 * run.error:.2g} %"]


def races() -> None:
    columns = ("accuracy", "mirrors", "seconds", "error", "Meep, s", "Meep's error", "ratio")
    heading("Studies against Meep, on one thread", "task", *columns)
    # Meep's staircase happens to suit the puck at 16 cells across, and then at no grid up to 34.
    for case in (dipoles(), puck(8), puck(), spectrum(), weak()):
        for symmetry in (False, True):
            before, theirs = ours(case, symmetry), meep(case, symmetry)
            run = min(before, ours(case, symmetry), key=lambda run: run.seconds)
            ratio, mirrors = f"{theirs.seconds / run.seconds:.0f}", "yes" if symmetry else "no"
            row(case.name, f"{100 * case.accuracy:g} %", mirrors, *cells(run), *cells(theirs), ratio)


def dipole_races() -> None:
    heading("Studies against ADDA, on one thread", "task", "solver", "seconds", "error")
    for case, permittivity, grids in [(weak(), 2.25, (16, 24, 32)), (spectrum(), 16, (16, 24))] * (
        "ADDA" in os.environ
    ):
        row(case.name, "motjvie, no mirrors", *cells(ours(case, False)))
        for across in grids:
            row("", f"ADDA, {across} across", *cells(adda(case, permittivity, across)))


def convergence() -> None:
    with figure(
        "race", "seconds on one thread", "error of TE1 and TM1 at ε = 100", "error at ε = 2.25, ka = 5"
    ) as axes:
        accuracies = [(3.5e-3, 1e-3, 3e-4, 1e-4), (3e-2, 3e-3, 1e-3)]
        for panel, case, goals, grids in zip(
            axes, (dipoles, weak), accuracies, [(8, 12, 16, 20), (8, 12, 16)], strict=True
        ):
            for runs, style, label in [
                ([ours(replace(case(), accuracy=goal), True) for goal in goals], "o-", "motjvie"),
                ([ours(replace(case(), accuracy=goal), False) for goal in goals], "o--", "motjvie, no mirrors"),
                ([meep(case(grid), True) for grid in grids], "s-", "Meep, with mirrors"),
            ]:
                panel.loglog([run.seconds for run in runs], [run.error for run in runs], style, label=label)


def study_growth() -> None:
    columns = ("finest grid", "unknowns", "seconds", "two threads", "gain", "peak, MiB", "with patterns, s")
    heading("The puck's study as it grows", "accuracy", "mirrors", *columns)
    case = puck()
    for symmetry, accuracies in [(True, (5e-3, 1e-3, 3e-4, 1e-4)), (False, (5e-3, 1e-3))]:
        for accuracy in accuracies:
            one, two, whole = (
                ours(replace(case, accuracy=accuracy), symmetry, *more) for more in [(1,), (2,), (1, True)]
            )
            grid = re.findall(r"(\d+ x \d+ x \d+) +\S+ \S*m +(\d+) ", one.report)[-1]
            times = [f"{seconds:.3g}" for seconds in (one.seconds, two.seconds, one.seconds / two.seconds)]
            memory = f"{one.peak / 2**20:.0f}"
            row(f"{100 * accuracy:g} %", "yes" if symmetry else "no", *grid, *times, memory, f"{whole.seconds:.3g}")
