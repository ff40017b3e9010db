"""What goes wrong on one rank of the command ends all alike, and costs no checkpoint."""

import os
import resource
import signal
import struct
import time
from collections.abc import Callable, Iterator
from pathlib import Path

import pytest
from conftest import COMMAND, SERIAL, Ranks, assert_same_results, run, scenario

CHECKPOINT = Path("out/checkpoint.bin")


def on_rank(rank: int, action: str) -> str:
    return f"[ $0 != {rank} ] || {action}"


@pytest.mark.parametrize(
    ("edit", "words"),
    [
        (("steps = 20", "stpes = 20"), "error: on rank 1, "),
        (("permittivity = 12", "permittivity = 13"), "differs between ranks 0 and 1"),
        (("solver = {", "solver = { memory_limit = 1000,"), "error: on rank 1, the scenario needs at least"),
    ],
)
def test_one_rank_finds_another_file(edit: tuple[str, str], words: str) -> None:
    os.mkdir("elsewhere")
    os.rename(scenario("thin", edit), "elsewhere/thin.toml")
    printed = Ranks(3, COMMAND, "run", scenario("thin"), "-o", "out", prelude=on_rank(1, "cd elsewhere")).end(1)
    assert words in printed and not Path("out").exists()


def test_a_failure_in_a_list_spares_the_others() -> None:
    files = scenario("thin"), scenario("ground", ("[0.03, 0.03, 0.015]", "[0.055, 0.055, 0.035]"))
    printed = Ranks(2, COMMAND, "run", *files).end(1)
    assert "ground.toml: the probe" in printed and "1 of the 2 scenarios failed" in printed
    assert Path("thin_results/traces.csv").exists()


def test_another_launchers_ranks_are_refused() -> None:
    # This is all that a process sees of them, beside being alone.
    ranks = Ranks(1, COMMAND, "run", scenario("thin"), prelude="export OMPI_COMM_WORLD_SIZE=4")
    assert "the launcher started 4 processes" in ranks.end(1)


Start = Callable[[str], Ranks]


@pytest.fixture
def march() -> Iterator[Start]:
    """Starts three ranks on a march that is too long to end by itself, and returns once it is under way."""
    started = []

    def start(keys: str) -> Ranks:
        file = scenario("thin", ("steps = 20", f"steps = 1e6, {keys}"), ("fields = {}", "fields = { every = 10 }"))
        started.append(Ranks(3, COMMAND, "run", file, "-o", "out", prelude="trap '' XFSZ"))
        wait_until(started[-1], Path("out/fields_00000010.vti").exists)
        return started[-1]

    yield start
    for ranks in started:
        ranks.process.terminate()


def wait_until(ranks: Ranks, has_happened: Callable[[], object]) -> None:
    while not has_happened():
        assert ranks.process.poll() is None, ranks.process.communicate()[0]
        time.sleep(0.0005)


def saved_step() -> int:
    return int(struct.unpack_from("<d", CHECKPOINT.read_bytes().split(b"counters")[1], 8)[0])


def assert_resumes() -> None:
    step = saved_step()
    file = scenario("thin", ("steps = 20", f"steps = {step + 5}, keep_checkpoint = true"))
    os.mkdir("resumed")
    CHECKPOINT.rename("resumed/checkpoint.bin")
    assert f"Resuming after step {step}." in run(SERIAL, "run", file, "-o", "resumed", "--resume")
    run(SERIAL, "run", file, "-o", "unbroken")
    assert_same_results("resumed", "unbroken")


@pytest.mark.parametrize("signalled", [[2], [0, 1, 2]])
def test_sigterm_leaves_a_checkpoint(march: Start, signalled: list[int]) -> None:
    ranks = march("keep_checkpoint = false")
    for rank in signalled:
        os.kill(ranks.pid(rank), signal.SIGTERM)
    printed = ranks.end(128 + signal.SIGTERM)
    assert printed.count(f"Stopped after step {saved_step()}.") == 1
    assert_resumes()


@pytest.mark.parametrize("rank", [0, 1])
def test_a_rank_that_is_killed_while_saving_spoils_no_checkpoint(march: Start, rank: int) -> None:
    ranks = march("checkpoint_every = 1")
    wait_until(ranks, lambda: list(Path("out").glob(".*.partial")))
    os.kill(ranks.pid(rank), signal.SIGKILL)
    ranks.process.communicate()
    assert ranks.process.returncode not in (0, 124, 137), "the launcher must end the others before the timeout does"
    assert_resumes()


def test_a_full_disk_ends_all_ranks_and_keeps_the_last_checkpoint(march: Start) -> None:
    ranks = march("checkpoint_every = 1")
    resource.prlimit(ranks.pid(0), resource.RLIMIT_FSIZE, (100, 100))
    printed = ranks.end(1)
    assert "error: the march: cannot write" in printed and "error: the checkpoint: cannot write" in printed
    assert not list(Path("out").glob(".*.partial"))
    assert_resumes()


def test_sigterm_on_one_rank_stops_a_study() -> None:
    ranks = Ranks(3, COMMAND, "run", scenario("study", ("5 %", "0.05 %")), "-o", "out")
    wait_until(ranks, Path("out").exists)
    os.kill(ranks.pid(1), signal.SIGTERM)
    assert "Stopped" in ranks.end(128 + signal.SIGTERM)
