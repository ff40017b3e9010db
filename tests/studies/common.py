"""What the studies share: bodies of 0.2 m about the origin, Mie's values for them, and tables and figures."""

import contextlib
import multiprocessing
import os
import sys
import warnings
from pathlib import Path

import numpy as np

import motjvie as mv
from motjvie.units import C0

ROOT = Path(__file__).resolve().parents[2]
THREADS = int(os.environ.get("MOTJVIE_THREADS", "0"))

# Coarse grids and unstable filters are what is measured here.
warnings.simplefilter("ignore", mv.SolverWarning)


class Scenario(mv.Scenario):
    """A march that is put together in one line. The step and the pulse's times are in light-metres."""

    def __init__(self, shape, side, scheme="staggered", step=None, threads=THREADS):
        super().__init__(
            grid=mv.Grid.centred(shape, side), scheme=scheme, time_step=step and step / C0, threads=threads
        )
        self.side = side

    def add(self, shape):
        self.shapes.append(shape)
        return self

    def fill(self, material):
        return self.add(mv.Box(size=np.multiply(self.grid.shape, self.side), material=material))

    def ball(self, material, radius=0.1, centre=0.0):
        return self.add(mv.Sphere(radius=radius, centre=centre, material=material))

    def pulse(self, width, delay=None, direction=(0, 0, -1), polarization=(1, 0, 0), amplitude=1.0):
        wave = mv.PlaneWave(direction=direction, polarization=polarization, amplitude=amplitude)
        self.sources.append(wave.replace(width=width / C0, delay=(delay or width + 0.2) / C0))
        return self

    def given(self, **settings):
        for name, value in settings.items():
            setattr(self, name, value)
        return self


def march(scenario, steps=0):
    solver = mv.Solver(scenario, progress=False)
    solver.step(steps)
    return solver


def size(solver):
    """The norm of J_n. Unlike the sampled current and the field, it shows the alternating mode."""
    return np.linalg.norm(solver.current())


def resonance(solver, trace):
    """The frequency and Q of the lowest resonance with a tenth of the greatest amplitude."""
    found = solver.fit_resonances(trace).resonances
    lowest = next(one for one in found if one.amplitude > 0.1 * max(other.amplitude for other in found))
    return np.array([lowest.frequency, lowest.q])


def cross_sections(scenario, level=1e-5):
    solver = march(scenario)
    assert solver.run(50_000, until_decayed=level)
    return solver.cross_sections()


def frequency(ka):
    """Of a sphere with a radius of 0.1 m."""
    return np.asarray(ka) * C0 / (0.2 * np.pi)


def mie_pole(permittivity, trace):
    ka, q = mv.mie.pole(permittivity, trace.removesuffix("_moment"))
    return np.array([frequency(ka), q])


def mie_extinction(permittivity, ka):
    """In square metres, for a radius of 0.1 m."""
    return 0.01 * np.pi * mv.mie.efficiencies(permittivity, ka).extinction


MOMENTS = ("magnetic_moment", "electric_moment")


def pole_errors(solver, permittivity=100.0):
    """The relative errors of TE1's frequency and Q, and then TM1's."""
    return np.concatenate([resonance(solver, trace) / mie_pole(permittivity, trace) - 1 for trace in MOMENTS])


def isolated(function, *arguments):
    """Runs in a process of its own, whose peak memory owes nothing to earlier runs."""
    context = multiprocessing.get_context("fork")
    results = context.SimpleQueue()
    child = context.Process(target=lambda: results.put(function(*arguments)))
    child.start()
    while results.empty():
        assert child.exitcode in (None, 0), "the measurement failed"
        child.join(0.1)
    return results.get()


def percent(values, digits=2):
    return [f"{100 * value:+.{digits}f} %" for value in np.atleast_1d(values)]


def row(*cells):
    print("| " + " | ".join(str(cell) for cell in cells) + " |", flush=True)


def heading(title, *columns):
    print(f"\n## {title}\n")
    row(*columns)
    print("|" + "---|" * len(columns))


@contextlib.contextmanager
def figure(name, across, *labels):
    """Gives axes for each label, and saves them as docs/plots/<name>.svg. `across` may differ between them."""
    from matplotlib import pyplot

    pyplot.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": name, "lines.linewidth": 1.2})
    whole, panels = pyplot.subplots(1, len(labels), figsize=(1.5 + 4.5 * len(labels), 3.8), squeeze=False)
    yield panels[0]
    for axes, x, y in zip(panels[0], np.broadcast_to(across, len(labels)), labels, strict=True):
        axes.set(xlabel=x, ylabel=y)
        axes.grid(alpha=0.3)
        if axes.get_legend_handles_labels()[0]:
            axes.legend()
    whole.tight_layout()
    whole.savefig(ROOT / f"docs/plots/{name}.svg", metadata={"Date": None, "Creator": None})


def main(parts):
    """Runs the parts that the command line names, or all of them."""
    named = {part.__name__: part for part in parts}
    for name in sys.argv[1:] or named:
        named[name]()
