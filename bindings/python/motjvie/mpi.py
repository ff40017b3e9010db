"""One march on the ranks of an mpi4py communicator. MOTJVIE_LIBRARY must name libmotjvie_mpi."""

from __future__ import annotations

from typing import Any, Protocol

import numpy as np

from . import _api, _c, solver
from ._c import Floats, ffi, lib
from ._plain import by_xyz
from ._progress import Progress
from .scenario import Scenario

__all__ = ["Solver"]

ffi.cdef("""
int32_t motjvie_mpi_solver_create_f(const motjvie_scenario *scenario, int32_t comm, motjvie_solver **out);
int32_t motjvie_mpi_solver_get_layers(const motjvie_solver *solver, int64_t *out_first, int64_t *out_count);
int32_t motjvie_mpi_solver_get_part(const motjvie_solver *solver, int32_t quantity, double *out, size_t len);
""")
if not hasattr(lib, "motjvie_mpi_solver_create_f"):
    raise ImportError(
        f"{_c.get_library()} has no MPI; run `make install-mpi`, and set MOTJVIE_LIBRARY to its libmotjvie_mpi.so"
    )


class _Communicator(Protocol):
    def py2f(self) -> int: ...

    def allgather(self, sendobj: Any) -> list[Any]: ...


class Solver(solver.Solver):
    """A solver that the ranks of a communicator share. Every rank passes the same scenario.

    Stepping, checkpoints, and reading fields and spectra are collective, and give every rank the whole result.
    """

    def __init__(self, scenario: Scenario, comm: _Communicator, *, progress: Progress = False) -> None:
        self._comm = comm
        super().__init__(scenario, progress=progress)

    def _create(self, scenario: Scenario) -> _api.Solver:
        # Building reads files, which may fail on one rank alone.
        built, failure = None, None
        try:
            built = scenario._build()
        except Exception as error:
            failure = error
        for shared in filter(None, self._comm.allgather(failure)):
            raise shared from failure
        assert built is not None
        out = ffi.new("motjvie_solver **")
        _c.check(lib.motjvie_mpi_solver_create_f(built.pointer, self._comm.py2f(), out))
        made = _api.Solver(out[0])
        made.kept = built.kept
        return made

    @property
    def layers(self) -> slice:
        """This rank's part of the grid along z, which may be empty."""
        out = ffi.new("int64_t[2]")
        _c.check(lib.motjvie_mpi_solver_get_layers(self._solver.pointer, out, out + 1))
        return slice(out[0], out[0] + out[1])

    def part(self, quantity: _api.Quantity = "field") -> Floats:
        """A quantity on this rank's layers, indexed [x, y, z, component]. It is collective."""
        out = np.empty((self.layers.stop - self.layers.start, self._shape[1], self._shape[0], 3))
        number = _c.choice("quantity", quantity, "Quantity")
        _c.check(lib.motjvie_mpi_solver_get_part(self._solver.pointer, number, _c.room(out), out.size))
        return by_xyz(out)
