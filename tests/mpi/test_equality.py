"""Any number of ranks gives the results of the serial command."""

import re
import shutil
from pathlib import Path

import pytest
from conftest import COMMAND, ROOT, SERIAL, Ranks, assert_same_results, run, scenario

LONG_GALERKIN = ('scheme = "staggered"', 'scheme = "galerkin", time_step = "0.025 lm"')


@pytest.mark.parametrize(
    ("name", "edits", "counts"),
    [
        ("galerkin", [], [1, 2, 3, 5]),
        ("staggered", [], [1, 2, 3, 5]),
        ("thin", [], [5]),
        ("thin", [LONG_GALERKIN], [5]),
        ("ground", [], [2, 3]),
        ("ground", [('normal = "z"', 'normal = "x"')], [3]),
        ("study", [], [3]),
    ],
)
def test_ranks_agree_with_the_serial_command(name: str, edits: list[tuple[str, str]], counts: list[int]) -> None:
    file = scenario(name, *edits)
    run(SERIAL, "run", file, "-o", "serial")
    for count in counts:
        printed = Ranks(count, COMMAND, "run", file, "-o", f"on{count}").end()
        assert printed.count("The results are in") == 1
        assert_same_results(f"on{count}", "serial")


def test_threads_work_within_ranks_and_the_traffic_is_as_planned() -> None:
    file = scenario("galerkin", ("[7, 5, 11], voxel_size = [0.01, 0.012, 0.01]", "[14, 12, 22], voxel_size = 0.005"))
    run(SERIAL, "run", file, "-o", "serial")
    printed = Ranks(2, COMMAND, "run", file, "-o", "shared", "--threads", "2").end()
    assert "2 ranks of 2 threads" in printed
    assert_same_results("shared", "serial")

    def sizes(text: str, words: str) -> list[float]:
        line = next(line for line in text.splitlines() if words in line)
        return [float(size) * {"k": 1e3, "M": 1e6}[prefix] for size, prefix in re.findall(r"([\d.]+) ([kM])B", line)]

    step, iteration = sizes(run(SERIAL, "plan", file, "--ranks", "2"), "traffic")
    iterations = float(re.findall(r"([\d.]+) per step", printed)[0])
    assert sizes(printed, "rank sent") == pytest.approx([step + iterations * iteration], rel=0.15)


def test_a_list_is_shared_out() -> None:
    files = [scenario(name) for name in ("study", "thin", "ground")]
    run(SERIAL, "run", *files, "-o", "serial")
    assert Ranks(2, COMMAND, "run", *files, "-o", "shared").end().count("the results are in") == 3
    for file in files:
        assert_same_results(*(f"{folder}/{Path(file).stem}_results" for folder in ("shared", "serial")))


@pytest.mark.parametrize("name", ["galerkin", "staggered"])
def test_a_checkpoint_passes_between_any_ranks_and_the_serial_command(name: str) -> None:
    def until(steps: int) -> str:
        return scenario(name, ("steps = 40", f"steps = {steps}, keep_checkpoint = true"))

    run(SERIAL, "run", until(40), "-o", "unbroken")
    run(SERIAL, "run", until(21), "-o", "out")
    assert "Resuming after step 21" in Ranks(3, COMMAND, "run", until(28), "-o", "out", "--resume").end()
    assert "Resuming after step 28" in Ranks(2, COMMAND, "run", until(35), "-o", "out", "--resume").end()
    assert "Resuming after step 35" in run(SERIAL, "run", until(40), "-o", "out", "--resume")
    assert_same_results("out", "unbroken")


def test_ranks_resume_a_checkpoint_of_the_first_release() -> None:
    for folder in ("serial", "shared"):
        Path(folder).mkdir()
        shutil.copy(ROOT / "tests/fixtures/format1_shapes.checkpoint", f"{folder}/checkpoint.bin")
    run(SERIAL, "run", scenario("released"), "-o", "serial", "--resume")
    assert "Resuming after step 103" in Ranks(3, COMMAND, "run", "released.toml", "-o", "shared", "--resume").end()
    assert_same_results("shared", "serial")
