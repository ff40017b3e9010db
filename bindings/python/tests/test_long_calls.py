"""Callbacks that raise, Ctrl-C, progress, threads and processes."""

import multiprocessing
import os
import pickle
import signal
import sys
import threading
import types
from typing import Any

import numpy as np
import pytest
from conftest import block, sphere
from numpy.testing import assert_allclose, assert_array_equal
from test_march import assert_matches, marched, pulse

import motjvie as mv
from motjvie import _progress
from motjvie.units import lm

pytestmark = pytest.mark.filterwarnings("ignore::motjvie.SolverWarning")


class Own(Exception):
    pass


def test_an_exception_in_a_callback_comes_out_as_itself() -> None:
    raised = [Own()]

    def failing(time: float, points: Any) -> Any:
        if time > 0.505 * lm and len(raised) == 1:
            raised.append(raised[0])
            raise raised[0]
        return pulse(time, points)

    solver = mv.Solver(block(sources=[failing]))
    with pytest.raises(Own) as caught:
        solver.step(100)
    assert caught.value is raised[0] and caught.traceback[-1].name == "failing" and solver.steps_taken == 50
    solver.step(50)
    assert_matches(solver)


def fail(*_: object) -> Any:
    raise Own


def test_so_does_one_in_a_filter_or_in_progress() -> None:
    with pytest.raises(Own):
        mv.Solver(block(filter=fail))
    with pytest.raises(Own):
        mv.Solver(block(), progress=fail)
    with pytest.raises(Own):
        sphere(accuracy=1e-3).run(progress=fail)


def test_ctrl_c_leaves_a_solver_usable() -> None:
    """The thread that sends the signal can run only if the march has released the interpreter lock."""
    solver = mv.Solver(block())
    threading.Timer(0.1, os.kill, [os.getpid(), signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        solver.step(10**7)
    assert 0 < solver.steps_taken < 10**7
    solver.reset()
    solver.step(100)
    assert_matches(solver)


def test_ctrl_c_leaves_a_study_usable(results: mv.Results) -> None:
    study = sphere(accuracy=1e-3)
    with pytest.raises(KeyboardInterrupt):
        study.run(progress=lambda *_: os.kill(os.getpid(), signal.SIGINT))
    study.accuracy = 0.02
    assert_allclose(study.run().resonances[0].frequency, results.resonances[0].frequency, rtol=0.02)


def test_a_callable_stops_a_march() -> None:
    solver = mv.Solver(block())
    solver.progress = lambda stage, fraction: stage != "march" or fraction < 0.5
    with pytest.raises(mv.CancelledError):
        solver.step(1000)
    assert 500 <= solver.steps_taken < 1000
    with pytest.raises(mv.CancelledError):
        list(solver.steps(10))


def test_a_bar_is_drawn_and_cleared(monkeypatch: pytest.MonkeyPatch, capsys: pytest.CaptureFixture[str]) -> None:
    monkeypatch.setattr(_progress, "_QUIET_SECONDS", 0)
    marched(block())
    assert capsys.readouterr().err == ""
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    marched(block())
    drawn = capsys.readouterr().err
    assert "\rmarch    [" in drawn and drawn.endswith(" \r")


def test_a_notebook_gets_a_bar_of_its_own(monkeypatch: pytest.MonkeyPatch) -> None:
    shown: list[str] = []

    def display(html: str, display_id: bool) -> object:
        shown.append(html)
        return types.SimpleNamespace(update=shown.append)

    monkeypatch.setattr(_progress, "_QUIET_SECONDS", 0)
    monkeypatch.setattr(_progress, "_notebook", lambda: types.SimpleNamespace(HTML=str, display=display))
    marched(block())
    assert "<progress value=" in shown[0] and shown[-1] == ""


def test_results_pickle_whole(results: mv.Results) -> None:
    copy = pickle.loads(pickle.dumps(results))
    assert copy.study == results.study and copy.resonances == results.resonances
    assert_array_equal(copy.resonances[0].pattern(2).electric, results.resonances[0].pattern(2).electric)
    assert_array_equal(copy.maps[1].magnetic, results.maps[1].magnetic)
    assert pickle.loads(pickle.dumps(mv.SolverWarning("text", "long_step"))).kind == "long_step"


@pytest.mark.parametrize("method", ["fork", "spawn"])
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_processes_sweep_studies(method: str, results: mv.Results) -> None:
    busy = mv.Solver(block(threads=2))
    with multiprocessing.get_context(method).Pool(2) as pool:
        found = pool.map(mv.Study.run, [sphere(value, threads=2) for value in (38, 45)])
    exact = [mv.mie.pole(value).ka for value in (38, 45)]
    assert_allclose(found[1].resonances[0].frequency / found[0].resonances[0].frequency, exact[1] / exact[0], 0.005)
    assert np.isclose(np.linalg.norm(found[1].resonances[0].pattern().electric, axis=-1).max(), 1)
    busy.step(100)
    assert_matches(busy)
