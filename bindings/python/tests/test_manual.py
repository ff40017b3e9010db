"""The code in the manual, and what the wheel installs."""

import importlib.metadata
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from conftest import ROOT

import motjvie as mv

needs_wheel = pytest.mark.skipif(not mv.get_include().is_dir(), reason="the package was not installed from its wheel")


def test_the_manuals_examples_run(tmp_path: Path) -> None:
    blocks = re.findall(r"```python\n(.*?)```", (ROOT / "docs/python.md").read_text(), re.DOTALL)
    (tmp_path / "manual.py").write_text("\n".join(blocks))
    settings = os.environ | {"PYTHONPATH": str(Path(mv.__file__).resolve().parents[1])}
    run = subprocess.run([sys.executable, "manual.py"], cwd=tmp_path, env=settings, capture_output=True, text=True)
    assert len(blocks) > 5 and (run.returncode, run.stderr) == (0, "")
    assert "magnetic dipole" in run.stdout


def test_the_manual_names_all_that_is_public() -> None:
    manual = (ROOT / "docs/python.md").read_text()
    assert [name for name in mv.__all__ if not re.search(rf"\b{name}\b", manual)] == []


@needs_wheel
def test_the_wheel_holds_the_command(tmp_path: Path) -> None:
    command = Path(sys.executable).with_name("motjvie")
    version = subprocess.run([command, "--version"], capture_output=True, text=True, check=True).stdout
    assert version.split()[-1] == mv.__version__ == importlib.metadata.version("motjvie")
    failed = subprocess.run([command, "run", tmp_path / "missing.toml"], capture_output=True, text=True)
    assert failed.returncode == 1 and "missing.toml" in failed.stderr
    assert subprocess.run([command, "--wrong"], capture_output=True).returncode == 2


@needs_wheel
def test_a_c_program_builds_with_the_wheel(tmp_path: Path) -> None:
    folder, program = mv.get_library().parent, tmp_path / "minimal"
    flags = [f"-I{mv.get_include()}", f"-L{folder}", f"-Wl,-rpath,{folder}", "-lmotjvie", "-lm"]
    subprocess.run(["cc", ROOT / "examples/c/minimal.c", "-o", program, *flags], check=True)
    assert subprocess.run([program], capture_output=True, check=True).stdout
    assert (mv.get_include() / "motjvie.hpp").is_file()
