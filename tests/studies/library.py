"""Just enough of the C API, through ctypes, for the studies. MOTJVIE_LIBRARY names the shared library."""

import contextlib
import ctypes
import os
import re
import sys
from pathlib import Path

import numpy as np

ROOT = Path(__file__).resolve().parents[2]
C0 = 299792458.0
EPSILON0 = 8.8541878188e-12
THREADS = int(os.environ.get("MOTJVIE_THREADS", "0"))
HEADER = (ROOT / "include/motjvie.h").read_text()
CONSTANTS = {name.lower(): int(value) for name, value in re.findall(r"#define MOTJVIE_(\w+) (-?\d+)\n", HEADER)}
SCALARS = {
    "double": ctypes.c_double,
    "int32_t": ctypes.c_int32,
    "int64_t": ctypes.c_int64,
    "uint64_t": ctypes.c_uint64,
    "size_t": ctypes.c_size_t,
}
PARAMETERS = dict(re.findall(r"^(?:motjvie_status|void) motjvie_(\w+)\(([^)]*)\)", HEADER, re.MULTILINE))
LIBRARY = ctypes.CDLL(os.environ.get("MOTJVIE_LIBRARY", str(ROOT / "target/release/libmotjvie.so")))
LIBRARY.motjvie_last_error.restype = ctypes.c_char_p


def call(name, *arguments):
    """Converts the arguments by the header's types. A string for an integer names a constant."""
    converted = []
    for parameter, value in zip(PARAMETERS[name].split(","), arguments, strict=True):
        scalar = next((kind for word, kind in SCALARS.items() if word in parameter.split()), None)
        if isinstance(value, str):
            converted.append(scalar(CONSTANTS[value]) if scalar else value.encode())
        elif isinstance(value, (list, tuple)):
            converted.append((scalar * len(value))(*value))
        elif isinstance(value, np.ndarray):
            converted.append(ctypes.c_void_p(value.ctypes.data))
        else:
            converted.append(value if value is None or scalar is None else scalar(value))
    if getattr(LIBRARY, "motjvie_" + name)(*converted) and not name.endswith("destroy"):
        raise RuntimeError(LIBRARY.motjvie_last_error().decode())


class Handle:
    """`handle.name(...)` calls `motjvie_<kind>_name(handle, ...)`."""

    def __init__(self, kind, creator, *arguments):
        self.kind, self.pointer = kind, ctypes.c_void_p()
        call(creator, *arguments, ctypes.byref(self.pointer))

    def __del__(self):
        call(self.kind + "_destroy", self.pointer)

    def __getattr__(self, name):
        return lambda *arguments: call(f"{self.kind}_{name}", self.pointer, *arguments)

    def value(self, name, *arguments, kind=np.float64):
        out = np.zeros(1, kind)
        getattr(self, name)(*arguments, out)
        return out[0].item()


class Scenario(Handle):
    """A grid about the origin. The step and the pulse's times are in light-metres."""

    def __init__(self, shape, side, scheme="staggered", step=None, threads=THREADS):
        self.shape, self.side = [shape] * 3 if isinstance(shape, int) else list(shape), side
        super().__init__("scenario", "scenario_create", self.shape, [side] * 3)
        self.set_origin([-0.5 * side * n for n in self.shape])
        self.set_scheme("scheme_" + scheme)
        self.set_threads(threads)
        if step:
            self.set_time_step(step / C0)

    def material(self, permittivity, conductivity=0.0):
        return self.value("add_material", permittivity, conductivity, kind=np.int32)

    def fill(self, permittivity):
        self.add_box([0.0] * 3, [self.side * n for n in self.shape], self.material(permittivity))
        return self

    def ball(self, permittivity, conductivity=0.0, radius=0.1, centre=(0.0, 0.0, 0.0)):
        self.add_sphere(centre, radius, self.material(permittivity, conductivity))
        return self

    def pulse(self, width, delay=None, direction=(0, 0, -1), polarization=(1, 0, 0), amplitude=1.0):
        self.add_gaussian_plane_wave(direction, polarization, amplitude, width / C0, (delay or width + 0.2) / C0)
        return self

    def frequencies(self, values):
        self.set_frequencies(list(values), len(values))
        return self


class Solver(Handle):
    def __init__(self, scenario, steps=0):
        super().__init__("solver", "solver_create", scenario.pointer)
        self.voxels = int(np.prod(scenario.shape))
        self.step(steps)

    def steps(self):
        return self.value("get_steps_taken", kind=np.int64)

    def statistic(self, name):
        return self.value("get_statistic", "statistic_" + name)

    def estimate(self):
        """The predicted bytes, and each level's last delay and block."""
        size, count, delays, block = np.zeros(1, np.uint64), np.zeros(1, np.int32), *np.zeros((2, 2), np.int64)
        self.get_estimate(size, None, None, count)
        levels = []
        for level in range(count[0]):
            self.get_level(level, None, delays, block, None)
            levels.append((int(delays[1]), int(block[0])))
        return int(size[0]), levels

    def current(self):
        """J_n. Unlike the sampled current and the field, it shows the alternating mode."""
        out = np.zeros(3 * self.voxels)
        self.get_current(out, out.size)
        return out

    def size(self):
        return np.linalg.norm(self.current())

    def alternating(self, steps):
        """Marches, and gives the norm of the part of J_n that alternates, under a window that keeps other modes out."""
        weights = np.kaiser(steps, 12) * (-1) ** np.arange(steps)
        return np.linalg.norm(sum(weight * (self.step(1) or self.current()) for weight in weights)) / sum(abs(weights))

    def trace(self, name, probe=0):
        out = np.zeros((self.steps(), 3))
        self.get_trace("trace_" + name, probe, out, out.size)
        return out

    def response(self, probe, frequencies, tail="fit"):
        out = np.zeros((len(frequencies), 3))
        self.get_response(probe, list(frequencies), len(frequencies), "tail_" + tail, 0.2, out, out.size, None)
        return out

    def resonance(self, trace, highest=np.inf):
        return lowest(Handle("fit", "solver_fit_resonances", self.pointer, "trace_" + trace, 0, 0.0, highest))

    def cross_sections(self, level=1e-5, most=50_000):
        """Runs until decayed, and gives extinction, scattering and absorption at each frequency."""
        assert self.value("run_until_decayed", level, most, kind=np.int32)
        found = np.zeros((self.value("get_frequency_count", kind=np.int32), 3))
        for index, row in enumerate(found):
            self.get_cross_sections(index, row[0:], row[1:], row[2:], None)
        return found


def fit(series, step):
    return Handle("fit", "fit_create", series, series.size, 1, step, 0.0, np.inf)


def resonances(fitted):
    """A row of frequency, Q and amplitude for each."""
    found = np.zeros((fitted.value("get_count", kind=np.int32), 3))
    for index, row in enumerate(found):
        fitted.get_resonance(index, row[0:], row[1:], row[2:], None)
    return found


def lowest(fitted):
    """The frequency and Q of the lowest resonance with a tenth of the greatest amplitude."""
    found = resonances(fitted)
    return found[found[:, 2] > 0.1 * found[:, 2].max()][0, :2]


def frequency(ka):
    """Of a sphere with a radius of 0.1 m."""
    return np.asarray(ka) * C0 / (0.2 * np.pi)


def mie_pole(permittivity, trace):
    out = np.zeros(2)
    call("mie_pole", permittivity, "mie_mode_" + trace.removesuffix("_moment"), 1, 1, out[0:], out[1:])
    return np.array([frequency(out[0]), out[1]])


def mie_extinction(permittivity, ka):
    """In square metres, for a radius of 0.1 m."""
    out = np.zeros(1)
    call("mie_efficiencies", [permittivity.real, permittivity.imag], ka, out, None, None, None)
    return 0.01 * np.pi * out[0]


MOMENTS = ("magnetic_moment", "electric_moment")


def pole_errors(solver, permittivity=100.0):
    """The relative errors of TE1's frequency and Q, and then TM1's."""
    return np.concatenate([solver.resonance(trace) / mie_pole(permittivity, trace) - 1 for trace in MOMENTS])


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
