"""Long calls: how they show their progress, and how Ctrl-C stops them."""

from __future__ import annotations

import contextlib
import importlib
import multiprocessing
import sys
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from typing import Any, TypeAlias, TypeVar

from . import _api, _c
from ._header import CONSTANTS

Progress: TypeAlias = Callable[[str, float], bool | None] | bool | None
"""None draws a bar in a terminal or a notebook, True draws one anywhere, and False draws none. A callable gets the
stage's name and the fraction of it that is done, and stops the call by returning False."""

Listener: TypeAlias = Callable[[str, float], object]
T = TypeVar("T")

POLL_SECONDS = 0.05
_QUIET_SECONDS = 0.5
_REDRAW_SECONDS = 0.2
_WIDTH = 30


def _notebook() -> Any:
    """IPython's display module, if a notebook runs this process."""
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    return importlib.import_module("IPython.display") if hasattr(shell, "kernel") else None


class _Bar:
    """It appears once a call has taken half a second, and leaves no trace."""

    def __init__(self) -> None:
        self.start = time.monotonic()
        self.due = self.start + _QUIET_SECONDS
        self.notebook, self.line = _notebook(), ""
        self.cell: Any = None

    def __call__(self, stage: str, fraction: float) -> None:
        now = time.monotonic()
        if now < self.due:
            return
        self.due = now + _REDRAW_SECONDS
        numbers = f"{100 * fraction:3.0f} %  {now - self.start:.0f} s"
        if self.notebook:
            bar = self.notebook.HTML(f'{stage} <progress value="{fraction:.3f}"></progress> {numbers}')
            if self.cell:
                self.cell.update(bar)
            else:
                self.cell = self.notebook.display(bar, display_id=True)
        else:
            self.line = f"{stage:9}[{'=' * round(_WIDTH * fraction):{_WIDTH}}] {numbers}"
            print("\r" + self.line, end="", file=sys.stderr, flush=True)

    def clear(self) -> None:
        if self.cell:
            self.cell.update(self.notebook.HTML(""))
        if self.line:
            # Two more, for the ^C that a terminal echoes.
            print("\r" + " " * (len(self.line) + 2) + "\r", end="", file=sys.stderr, flush=True)


class _Present(threading.local):
    listener: Listener | None = None


_present = _Present()
_STAGES = {number: name for name, number in CONSTANTS["Stage"].items()}


def stops(listener: Listener | None, stage: str, fraction: float) -> bool:
    answer = listener(stage, fraction) if listener else None
    return answer is not None and not answer


# It is always installed, since Python notices Ctrl-C only while it runs.
CALLBACK = _c.callback(
    "motjvie_progress_callback", lambda _, stage, fraction: stops(_present.listener, _STAGES[stage], fraction)
)


def _is_watched() -> bool:
    is_main = threading.current_thread() is threading.main_thread() and multiprocessing.parent_process() is None
    return is_main and bool(_notebook() or (sys.stderr and sys.stderr.isatty()))


@contextlib.contextmanager
def showing(progress: Progress) -> Iterator[Listener | None]:
    """Gives what must hear a call's progress: a bar, the user's callable, or nothing."""
    bar = _Bar() if progress is True or (progress is None and _is_watched()) else None
    try:
        yield progress if callable(progress) else bar
    finally:
        if bar:
            bar.clear()


@contextlib.contextmanager
def watching(progress: Progress) -> Iterator[None]:
    """Shows the progress that the library reports to this thread."""
    with showing(progress) as listener:
        outer, _present.listener = _present.listener, listener
        try:
            yield
        finally:
            _present.listener = outer


def abandon(task: _api.Task, *, is_writing: bool = False) -> None:
    """Stops a task. Freeing it waits for its thread, so that is left to another one.

    The process does not end before a task has written its files.
    """
    task.stop()
    threading.Thread(target=_c.ffi.release, args=[task.pointer], daemon=not is_writing).start()


def wait(task: _api.Task, stage: str, progress: Progress, *, is_writing: bool = False) -> None:
    try:
        with showing(progress) as listener:
            while not task.wait(POLL_SECONDS):
                if stops(listener, stage, task.get_fraction()):
                    task.stop()
    except BaseException:
        abandon(task, is_writing=is_writing)
        raise


def interruptible(work: Callable[[], T]) -> T:
    """For work that reports no progress and changes nothing. After Ctrl-C it ends unseen, on its own thread."""
    outcome: Future[T] = Future()

    def run() -> None:
        try:
            outcome.set_result(work())
        except BaseException as error:
            outcome.set_exception(error)

    thread = threading.Thread(target=run, daemon=True)
    thread.start()
    while thread.is_alive():
        thread.join(POLL_SECONDS)
    return outcome.result()
