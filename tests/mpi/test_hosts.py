"""Programs in C, C++, Fortran and Python, on the installed library."""

import os
import sys
from pathlib import Path

import pytest
from conftest import HERE, MPI, PREFIX, ROOT, STRICT, Ranks, run


def pkg_config(*options: str) -> list[str]:
    return run("pkg-config", *options, str(PREFIX / "lib/pkgconfig/motjvie-mpi.pc")).split()


def build(compiler: str, *arguments: str | Path) -> str:
    run(f"{compiler}.{MPI}", *STRICT, *arguments, *pkg_config("--cflags", "--libs"), "-lm", "-o", compiler)
    return f"./{compiler}"


def test_the_examples_agree_in_every_language() -> None:
    examples = ROOT / "examples/mpi"
    programs = [
        [build("mpicc", "-std=c99", examples / "march.c")],
        # Open MPI's own C++ bindings, which MPI has dropped, draw warnings.
        [build("mpicxx", "-std=c++17", "-DOMPI_SKIP_MPICXX", examples / "march.cpp")],
        [build("mpifort", "-std=f2018", *pkg_config("--variable=fortran_source"), examples / "march.f90")],
        [sys.executable, "-m", "mpi4py", str(examples / "march.py")],
    ]
    alone = float(Ranks(1, *programs[0]).end().split(":")[1])
    assert alone > 1
    for program in programs:
        assert float(Ranks(3, *program).end().split(":")[1]) == pytest.approx(alone, rel=1e-8)


def test_a_c_host_keeps_its_mpi_and_hears_of_mistakes() -> None:
    assert Ranks(3, build("mpicc", "-std=c99", HERE / "host.c")).end().count("done") == 3


def test_a_python_host_meets_every_failure_on_all_ranks() -> None:
    assert Ranks(3, sys.executable, "-m", "mpi4py", HERE / "host.py").end().count("done") == 3


def test_the_library_exports_the_two_headers_and_the_serial_one_needs_no_mpi() -> None:
    listed = run("nm", "-D", "--defined-only", os.environ["MOTJVIE_LIBRARY"]).split()[2::3]
    declared = [(ROOT / folder / "exports.txt").read_text().split() for folder in ("bindings", "bindings/mpi")]
    assert sorted(listed) == sorted(sum(declared, []))
    for serial in ("bin/motjvie", "lib/libmotjvie.so"):
        assert "libmpi" not in run("readelf", "-d", PREFIX / serial)
