"""An mpi4py host on three ranks. Each check compares with a serial solver in the same process."""

import contextlib
import os
import resource
import warnings
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from mpi4py import MPI
from numpy.typing import NDArray

import motjvie as mv
import motjvie.mpi

WORLD, RANK = MPI.COMM_WORLD, MPI.COMM_WORLD.rank
SCENARIO = mv.Scenario.load(Path(__file__).with_name("scenarios") / "staggered.toml")
SMALL = mv.Scenario.load(Path(__file__).with_name("scenarios") / "thin.toml")


@contextlib.contextmanager
def failing(kind: type[mv.Error], words: str) -> Iterator[None]:
    try:
        yield
    except kind as error:
        assert words in str(error) and set(WORLD.allgather(str(error))) == {str(error)}, error
    else:
        raise AssertionError(f"nothing failed, where {words!r} was expected")


@contextlib.contextmanager
def limited(rank: int, kind: int, size: int) -> Iterator[None]:
    before = resource.getrlimit(kind)
    resource.setrlimit(kind, (size if RANK == rank else before[0], before[1]))
    yield
    resource.setrlimit(kind, before)


def assert_same(shared: motjvie.mpi.Solver, alone: mv.Solver) -> None:
    whole = shared.field()
    assert np.abs(whole - alone.field()).max() < 1e-8 * np.abs(whole).max()
    assert np.array_equal(shared.part(), whole[:, :, shared.layers])
    layers = range(whole.shape[2])
    assert sum(WORLD.allgather(list(layers[shared.layers])), []) == list(layers)


def ramp(time: float, points: NDArray[np.float64]) -> NDArray[np.float64]:
    return 1e9 * time * np.cos(30 * points[:, ::-1])


def the_host_drives_the_march() -> None:
    shared, alone = motjvie.mpi.Solver(SCENARIO, WORLD), mv.Solver(SCENARIO)
    assert WORLD.allreduce(len(shared.field_points())) == len(alone.field_points())
    created = alone.voxels("permittivity")
    for solver in (shared, alone):
        solver.step(3)
        solver.reset([ramp])
        for step in range(6):
            solver.set_permittivity(1 + (created - 1) * (1 + step))
            solver.step_with_field(ramp(solver.time, solver.field_points() + 1))
    assert_same(shared, alone)
    with failing(mv.InvalidArgumentError, "the permittivity differs between ranks 0 and 1"):
        shared.set_permittivity(created + RANK * (created - 1))


def a_march_ends_when_it_has_decayed() -> None:
    lossy = SMALL.replace(shapes=[SMALL.shapes[0].replace(material=mv.Material(2, conductivity=0.05))])
    shared, alone = motjvie.mpi.Solver(lossy, WORLD), mv.Solver(lossy)
    assert shared.run(500, until_decayed=0.01) and alone.run(500, until_decayed=0.01)
    assert shared.steps_taken == alone.steps_taken
    assert_same(shared, alone)


def an_excitation_fails() -> None:
    is_broken = False

    def source(time: float, points: NDArray[np.float64]) -> NDArray[np.float64]:
        return ramp(time, points) * (np.nan if is_broken else 1)

    lit = SMALL.replace(sources=[source])
    shared, alone = motjvie.mpi.Solver(lit, WORLD), mv.Solver(lit)
    shared.step(2)
    is_broken = RANK == 2
    with failing(mv.PluginError, "on rank 2, an excitation gave"):
        shared.step(2)
    is_broken = False
    shared.step(2)
    alone.step(4)
    assert_same(shared, alone)


def one_rank_stops_at_each_report_in_turn() -> None:
    left, stages = 0, set()

    def progress(stage: str, _: float) -> bool:
        nonlocal left
        left -= 1
        stages.add(stage)
        return RANK != 1 or left != 0

    for reports in range(1, 1000):
        left = reports
        try:
            motjvie.mpi.Solver(SMALL.replace(plan=[3]), WORLD, progress=progress).step(2)
            break
        except mv.CancelledError as error:
            assert str(error).startswith("on rank 1, ")
    assert stages >= {"elements", "spectra", "march"} and reports < 999


def memory_runs_out_during_the_set_up() -> None:
    large = mv.Scenario(grid=mv.Grid(24, 0.01), permittivity=np.full((24, 24, 24), 2.0), threads=1)
    with contextlib.ExitStack() as limits:

        def progress(stage: str, fraction: float) -> None:
            if (stage, fraction) == ("spectra", 0):
                mapped = int(Path("/proc/self/statm").read_text().split()[5]) * resource.getpagesize()
                limits.enter_context(limited(1, resource.RLIMIT_DATA, mapped + 2**23))

        with failing(mv.OutOfMemoryError, "on rank 1, the system refused"):
            motjvie.mpi.Solver(large, WORLD, progress=progress)


def files_fail() -> None:
    with failing(mv.FileError, "absent.npy"):
        motjvie.mpi.Solver(SMALL.replace(permittivity="absent.npy" if RANK == 2 else None), WORLD)
    shared, alone = motjvie.mpi.Solver(SCENARIO, WORLD), mv.Solver(SCENARIO)
    shared.step(12)
    shared.save_checkpoint("state")
    saved = Path("state").read_bytes()
    shared.step(1)
    for room in (0, len(saved) // 2, len(saved) - 1):
        with limited(0, resource.RLIMIT_FSIZE, room), failing(mv.FileError, "cannot write state"):
            shared.save_checkpoint("state")
    assert Path("state").read_bytes() == saved and not any(name.endswith(".partial") for name in os.listdir())

    with failing(mv.FileError, "on rank 1, cannot read absent"):
        shared.load_checkpoint("absent" if RANK == 1 else "state")
    Path(f"flipped{RANK}").write_bytes(saved[:-100] + bytes([saved[-100] ^ 1]) + saved[-99:])
    with failing(mv.FormatError, "flipped0"):
        shared.load_checkpoint(f"flipped{RANK}")
    assert shared.steps_taken == 13
    shared.load_checkpoint("state")
    alone.step(12)
    assert_same(shared, alone)


warnings.simplefilter("ignore", mv.SolverWarning)
the_host_drives_the_march()
a_march_ends_when_it_has_decayed()
an_excitation_fails()
one_rank_stops_at_each_report_in_turn()
memory_runs_out_during_the_set_up()
files_fail()
print("done")
