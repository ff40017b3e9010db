"""What the package raises, and how it warns."""

from __future__ import annotations

import inspect
import warnings


class Error(Exception):
    """A call was refused or failed. The message names the cause and the remedy."""


class InvalidArgumentError(Error, ValueError):
    """An argument, or a combination of settings, is not acceptable."""


class InvalidStateError(Error, RuntimeError):
    """The call does not fit the object's present state."""


class OutOfMemoryError(Error, MemoryError):
    """The problem does not fit in memory."""


class NotConvergedError(Error, ArithmeticError):
    """An iteration did not reach its tolerance."""


class NonFiniteError(Error, ArithmeticError):
    """The march produced an infinite or undefined value."""


class FileError(Error, OSError):
    """The system refused to read or write a file."""


class FormatError(Error, ValueError):
    """A file is damaged, or does not fit the scenario."""


class PluginError(Error):
    """A plugin could not be loaded, or it or a callable gave unusable values."""


class CancelledError(Error):
    """A progress callable stopped the call."""


class InternalError(Error):
    """A bug in the library. The object cannot be used any more."""


BY_STATUS: dict[str, type[Error]] = {
    "invalid_argument": InvalidArgumentError,
    "invalid_state": InvalidStateError,
    "out_of_memory": OutOfMemoryError,
    "not_converged": NotConvergedError,
    "non_finite": NonFiniteError,
    "io": FileError,
    "format": FormatError,
    "plugin": PluginError,
    "cancelled": CancelledError,
    "internal": InternalError,
}


class SolverWarning(UserWarning):
    """A reason to doubt a result. Its `kind` is a name such as "coarse_grid"."""

    def __init__(self, message: str, kind: str = "") -> None:
        super().__init__(message)
        self.kind = kind


def require(condition: object, message: str) -> None:
    if not condition:
        raise InvalidArgumentError(message)


def warn(warning: SolverWarning) -> None:
    """Blames the first line outside the package."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(warning, stacklevel=level)
