"""The tables of docs/clusters.md. The arguments are the serial command, motjvie-mpi, and then the parts to run."""

import math
import os
import re
import shlex
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

SERIAL, COMMAND = sys.argv[1:3]
SCHEMES = ("galerkin", "staggered")
GIB = 2**30

CUBE = """
grid = {{ shape = {across}, size = 0.2, origin = -0.1 }}
solver = {{ scheme = "{scheme}", threads = {threads} }}
material = [{{ name = "silicon", permittivity = 12 }}]
shape = [{{ type = "box", centre = [0, 0, 0], size = 0.2, material = "silicon" }}]
excitation = [{{ direction = [0, 0, 1], polarization = [1, 0, 0], width = "0.2 lm" }}]
probe = [{{ point = [0.01, 0.02, 0.03] }}]
run = {{ steps = 120 }}
"""

# Runs a rank, and prints the peak of its resident set.
WATCH = """
import os, sys
_, status, usage = os.wait4(os.posix_spawn(sys.argv[1], sys.argv[1:], os.environ), 0)
os.write(1, f"peak {1024 * usage.ru_maxrss}\\n".encode())
sys.exit(status != 0)
"""


@dataclass
class Run:
    seconds: float
    peak: float
    report: str


def output(program: list[str], scheme: str, across: int, threads: int, *options: str) -> str:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "cube.toml").write_text(CUBE.format(scheme=scheme, across=across, threads=threads))
        return subprocess.check_output([*program, "cube.toml", *options], cwd=folder, text=True)


def sizes(text: str, words: str) -> list[float]:
    """The bytes that are named on the first line with these words."""
    line = next(line for line in text.splitlines() if words in line)
    return [float(size) * 1e3 ** " kMGTP".index(unit or " ") for size, unit in re.findall(r"([\d.]+) (\w?)B", line)]


def plan(scheme: str, ranks: int, across: int = 64, threads: int = 1) -> str:
    return output([SERIAL, "plan"], scheme, across, threads, "--ranks", str(ranks))


def march(scheme: str, ranks: int) -> Run:
    """The whole run, with the start of its processes. One rank is the serial command."""
    launcher = [*shlex.split(os.environ["MPIEXEC"]), "-n", str(ranks)] if ranks > 1 else []
    started = time.perf_counter()
    report = output([*launcher, sys.executable, "-c", WATCH, COMMAND if launcher else SERIAL, "run"], scheme, 64, 1)
    return Run(time.perf_counter() - started, max(map(float, re.findall(r"peak (\d+)", report))), report)


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def heading(*columns: str) -> None:
    print()
    row(*columns)
    print("|" + "---|" * len(columns))


def speed() -> None:
    heading("scheme", "serial, s", "two ranks, s", "gain")
    for scheme in SCHEMES:
        one, two = (march(scheme, ranks).seconds for ranks in (1, 2))
        row(scheme, f"{one:.1f}", f"{two:.1f}", f"{one / two:.2f}")


def memory() -> None:
    heading("scheme", "ranks", "predicted, GiB", "peak, GiB", "over the serial peak", "predicted, MB", "sent, MB")
    for scheme in SCHEMES:
        runs = {ranks: march(scheme, ranks) for ranks in (1, 2, 4)}
        for ranks, run in runs.items():
            planned, traffic = plan(scheme, ranks), ["", ""]
            if ranks > 1:
                step, iteration = sizes(planned, "traffic")
                expected = step + iteration * float(re.findall(r"([\d.]+) per step", run.report)[0])
                traffic = [f"{size / 1e6:.1f}" for size in (expected, *sizes(run.report, "rank sent"))]
            held = [f"{size / GIB:.3f}" for size in (sizes(planned, "memory")[0], run.peak)]
            row(scheme, ranks, *held, f"{run.peak / runs[1].peak:.3f}", *traffic)


def model() -> None:
    """One rank of 32 threads on each node, with links of 100 Gbit/s and four iterations to a step."""
    heading("grid", "nodes", "memory of a node, GiB", "sent in a step, MB", "sending, s", "computing, s")
    for across in (256, 512):
        for nodes in (16, 32, 64, 128, 256):
            planned = plan("staggered", nodes, across, 32)
            step, iteration = sizes(planned, "traffic")
            sent = step + 4 * iteration
            # A step at 100³ takes 0.54 core-seconds, and the cost grows as M log² M with the voxels M.
            computing = 0.54 * (across / 100) ** 3 * (math.log(across) / math.log(100)) ** 2 / nodes / 32**0.85
            held = sizes(planned, "memory")[0] / GIB
            row(f"{across}³", nodes, f"{held:.0f}", f"{sent / 1e6:.0f}", f"{sent / 12.5e9:.3f}", f"{computing:.3f}")


PARTS = {part.__name__: part for part in (speed, memory, model)}
for name in sys.argv[3:] or PARTS:
    PARTS[name]()
