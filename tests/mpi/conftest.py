"""Starts ranks on this machine alone, and compares folders of results. `.ci/mpi` sets the environment."""

import csv
import os
import re
import subprocess
from pathlib import Path

import numpy as np
import pytest
from numpy.typing import ArrayLike

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
PREFIX = Path(os.environ["MOTJVIE_PREFIX"])
SERIAL, COMMAND = PREFIX / "bin/motjvie", PREFIX / "bin/motjvie-mpi"
MPI = os.environ["MOTJVIE_MPI"]
LAUNCHER = {
    "mpich": "mpiexec.mpich -launcher fork -hosts 127.0.0.1 -iface lo -genv UCX_TLS self,sm",
    "openmpi": "mpiexec.openmpi --oversubscribe --mca pml ob1 --mca btl self,vader --mca oob_tcp_if_include lo",
}[MPI].split()
# It only turns a hang into a failure.
TIMEOUT = ["timeout", "--kill-after=5", "300"]
STRICT = ["-Wall", "-Wextra", "-pedantic", "-Werror"]

# A launcher gives one status for all ranks, so each leaves its own. Only a killed rank is left for it to notice.
RANK = """
rank=${PMI_RANK:-$OMPI_COMM_WORLD_RANK}
sh -c "echo \\$\\$ > pid$rank; $PRELUDE"'; exec "$@"' "$rank" "$@"
status=$?
echo $status > status$rank
[ $status != 137 ]
"""


@pytest.fixture(autouse=True)
def own_folder(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)


class Ranks:
    """A program on several ranks. Each first runs the shell's `prelude`, in which `$0` is the rank."""

    def __init__(self, count: int, *program: str | Path, prelude: str = ":") -> None:
        self.count = count
        for earlier in Path().glob("status*"):
            earlier.unlink()
        self.process = subprocess.Popen(
            [*TIMEOUT, *LAUNCHER, "-n", str(count), "sh", "-c", RANK, "sh", *program],
            env=os.environ | {"PRELUDE": prelude},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
        )

    def pid(self, rank: int) -> int:
        return int(Path(f"pid{rank}").read_text())

    def end(self, status: int = 0) -> str:
        """All that was printed. Every rank must end with this status."""
        printed = self.process.communicate()[0]
        assert self.process.returncode == 0, printed
        assert [int(Path(f"status{rank}").read_text()) for rank in range(self.count)] == [status] * self.count, printed
        return printed


def run(*program: str | Path) -> str:
    done = subprocess.run([*TIMEOUT, *program], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def scenario(name: str, *edits: tuple[str, str]) -> str:
    """Copies one of `scenarios` to the working folder, with some of its text replaced."""
    text = (HERE / f"scenarios/{name}.toml").read_text()
    for old, new in edits:
        assert old in text
        text = text.replace(old, new)
    Path(f"{name}.toml").write_text(text)
    return f"{name}.toml"


def assert_close(name: str, found: ArrayLike, expected: ArrayLike) -> None:
    np.testing.assert_allclose(
        np.asarray(found), np.asarray(expected), 0, 1e-8 * np.abs(expected).max(), equal_nan=False, err_msg=name
    )


def quantities(table: Path) -> dict[str, list[str]]:
    """The cells that are not empty. The components of a vector come together, since symmetry may make some vanish."""
    found: dict[str, list[str]] = {}
    for row in csv.DictReader(table.read_text().splitlines()):
        for head, cell in row.items():
            if cell:
                found.setdefault(re.sub(r"[xyz](_re|_im)?(?=_|$)", "", head), []).append(cell)
    return found


def assert_same_results(found: str, expected: str) -> None:
    names = sorted(os.listdir(expected))
    assert sorted(os.listdir(found)) == names and any(name.endswith(".csv") for name in names)
    for name in names:
        if name.endswith(".npy"):
            assert_close(name, np.load(Path(found, name)), np.load(Path(expected, name)))
        elif name.endswith(".csv"):
            ours, theirs = quantities(Path(found, name)), quantities(Path(expected, name))
            assert ours.keys() == theirs.keys(), name
            for head, cells in theirs.items():
                if re.match(r"-?\d", cells[0]):
                    assert_close(f"{head} in {name}", np.array(ours[head], float), np.array(cells, float))
                else:
                    assert ours[head] == cells, f"{head} in {name}"
