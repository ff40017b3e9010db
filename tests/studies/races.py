"""Times studies as a user runs them: the whole command, on a file that names the body, the band and the accuracy."""

import csv
import subprocess
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import series
from suite import COMMAND, HERTZ, Rows

SPHERE = (
    '[[material]]\nname = "a"\npermittivity = {}\n[[shape]]\ntype = "sphere"\ncentre = 0\nradius = 1\nmaterial = "a"\n'
)
PUCK = (Path(__file__).parents[2] / "examples/scenarios/puck.toml").read_text().partition("[[material]]")


@dataclass
class Case:
    name: str
    band: list[float]
    accuracy: float
    text: str
    # The true error, from the table that the study writes.
    error: Callable[[Rows], float]


def poles_error(exact: list[float]) -> Callable[[Rows], float]:
    return lambda rows: max(min(abs(float(row["frequency_hz"]) / one - 1) for row in rows) for one in exact)


def lit(name: str, permittivity: float, sizes: list[float]) -> Case:
    exact = np.pi * np.array([series.extinction([(1, lambda _: permittivity)], ka) for ka in sizes])
    text = SPHERE.format(permittivity) + "[[excitation]]\ndirection = [0, 0, 1]\npolarization = [1, 0, 0]\n"
    text += f"[scattering]\nfrequencies = {[ka * HERTZ for ka in sizes]}\n"

    def error(rows: Rows) -> float:
        return float(abs(np.array([float(row["scattering_m2"]) for row in rows]) - exact).sum() / exact.sum())

    return Case(name, [sizes[0] * HERTZ, sizes[-1] * HERTZ], 0.01, text, error)


def cases() -> list[Case]:
    dipoles = poles_error([0.3112936580970443 * HERTZ, 0.4440673281666046 * HERTZ])
    return [
        Case(
            "sphere of ε = 100, TE1 and TM1",
            [0.28 * HERTZ, 0.45 * HERTZ],
            0.0035,
            SPHERE.format(100) + "[resonances]\n",
            dipoles,
        ),
        Case("the puck's modes", [4e9, 8e9], 0.005, PUCK[1] + PUCK[2], lambda _: np.nan),
        Case("the puck's modes", [4e9, 8e9], 0.002, PUCK[1] + PUCK[2], lambda _: np.nan),
        lit("sphere of ε = 16, 131 frequencies", 16, np.linspace(0.6, 1.25, 131).tolist()),
        lit("sphere of ε = 2.25, ka = 5", 2.25, [5.0]),
    ]


def timed(case: Case, threads: int = 1, symmetry: bool = True, patterns: bool = True) -> tuple[float, float]:
    """The least time of three runs, and the true error."""
    text = f"[study]\nband = {case.band}\naccuracy = {case.accuracy}\nsymmetry = {str(symmetry).lower()}\n{case.text}"
    text += "" if patterns or "[resonances]" not in text else 'patterns = "none"\n'
    with tempfile.TemporaryDirectory() as name:
        file, out, times = Path(name) / "study.toml", Path(name) / "out", []
        file.write_text(text)
        while len(times) < 3 and sum(times) < 4:
            start = time.perf_counter()
            subprocess.run(
                [COMMAND, "run", str(file), "-o", str(out), "--overwrite", "--threads", str(threads)],
                check=True,
                stdout=subprocess.DEVNULL,
            )
            times.append(time.perf_counter() - start)
        table = out / ("resonances.csv" if "[resonances]" in text else "cross_sections.csv")
        return min(times), case.error(list(csv.DictReader(table.read_text().splitlines())))


def main() -> None:
    print(
        "| study | accuracy | true error | seconds | without patterns | and no symmetry | or two threads |\n"
        + "|---" * 7
        + "|"
    )
    for case in cases():
        (whole, error), bare = timed(case), timed(case, patterns=False)[0]
        others = [timed(case, symmetry=False, patterns=False)[0], timed(case, threads=2, patterns=False)[0]]
        cells = " | ".join(f"{seconds:.2f}" for seconds in (whole, bare, *others))
        print(f"| {case.name} | {100 * case.accuracy:g} % | {100 * error:.2g} % | {cells} |", flush=True)


if __name__ == "__main__":
    main()
