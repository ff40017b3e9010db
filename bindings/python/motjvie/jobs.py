"""Scenario files, run as the command runs them."""

from __future__ import annotations

from . import _api
from ._c import FilePath
from ._plain import entries
from ._progress import Progress, interruptible, wait
from .errors import SolverWarning, warn


def run_file(path: FilePath, folder: FilePath, *, start: _api.Start = "fresh", progress: Progress = None) -> str:
    """Runs a study or a march, writes its results to a folder, and returns the report.

    `start` says what becomes of earlier results there. A march that is stopped leaves a checkpoint to "resume" from.
    """
    task = interruptible(lambda: _api.Job.load(path)).run_in_background(folder, start)
    wait(task, "running", progress, is_writing=True)
    outcome = entries(task.finish_job())
    for text in outcome["warnings"]:
        warn(SolverWarning(text))
    return str(outcome["report"])
