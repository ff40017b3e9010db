"""What the package's plain objects share: a short `repr`, equality, and the reading of vectors and datasets."""

from __future__ import annotations

import dataclasses
from collections.abc import Sequence
from typing import Any, ClassVar, Literal, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from . import _api, _c
from ._c import Floats
from .errors import SolverWarning

Vector: TypeAlias = Sequence[float] | NDArray[Any]
"""Three numbers, for x, y and z."""
Lengths: TypeAlias = Vector | float
"""A vector, or one number for all three axes."""
Axis: TypeAlias = Literal["x", "y", "z"]
Direction: TypeAlias = Vector | Axis
"""A vector of any length, or the name of an axis."""

AXES = ("x", "y", "z")
T = TypeVar("T", bound="Plain")


def same(first: Any, second: Any) -> bool:
    """Lists, tuples and arrays are the same if their items are."""
    if isinstance(first, np.ndarray) or isinstance(second, np.ndarray):
        return np.array_equal(first, second)
    if isinstance(first, list | tuple) and isinstance(second, list | tuple):
        return len(first) == len(second) and all(map(same, first, second))
    return bool(first == second or (first != first and second != second))


def _shown(value: Any) -> str:
    if isinstance(value, np.ndarray):
        return repr(value.tolist()) if value.size <= 6 else f"<{' x '.join(map(str, value.shape))} {value.dtype}>"
    if isinstance(value, list | tuple) and len(value) > 8:
        return f"<{len(value)} items>"
    return repr(value.item() if isinstance(value, np.generic) else value)


class Plain:
    """A dataclass of settings or results. Settings are checked when they are used."""

    __slots__ = ()
    __dataclass_fields__: ClassVar[dict[str, dataclasses.Field[Any]]]

    def replace(self: T, **changes: Any) -> T:
        """A copy with these attributes changed. It shares the others with this object."""
        return dataclasses.replace(self, **changes)

    def _given(self) -> dict[str, Any]:
        """The public attributes that differ from their defaults, with those that have none first."""
        given = {}
        for field in sorted(dataclasses.fields(self), key=lambda field: field.default is not dataclasses.MISSING):
            default = field.default if field.default_factory is dataclasses.MISSING else field.default_factory()
            if not field.name.startswith("_") and not same(getattr(self, field.name), default):
                given[field.name] = getattr(self, field.name)
        return given

    def __repr__(self) -> str:
        shown = (item for item in self._given().items() if self.__dataclass_fields__[item[0]].repr)
        return f"{type(self).__name__}({', '.join(f'{name}={_shown(value)}' for name, value in shown)})"

    def __eq__(self, other: object) -> bool:
        names = [field.name for field in dataclasses.fields(self) if not field.name.startswith("_")]
        return type(other) is type(self) and all(same(getattr(self, name), getattr(other, name)) for name in names)


def lengths(name: str, value: Lengths) -> Floats:
    return np.broadcast_to(_c.numbers(name, value, "double", () if np.ndim(value) == 0 else (3,)), 3)


def direction(name: str, value: Direction) -> Floats:
    if isinstance(value, str):
        return np.eye(3, dtype=np.float64)[axis_number(name, value), :]
    return _c.numbers(name, value, "double", (3,))


def axis_number(name: str, value: str) -> int:
    if value not in AXES:
        raise _c.refusal(name, value, "choose from 'x', 'y', 'z'")
    return AXES.index(value)


def items(name: str, values: Any, kind: Any, example: str) -> list[Any]:
    """Checks that a setting is a list of this kind of object."""
    if not isinstance(values, list | tuple) or not all(isinstance(value, kind) for value in values):
        raise _c.refusal(name, values, f"give a list like [{example}]")
    return list(values)


def by_xyz(values: NDArray[Any]) -> NDArray[Any]:
    """A view, indexed [x, y, z, ...], of the library's [z][y][x]... array."""
    return values.swapaxes(0, 2)


def entries(dataset: _api.Dataset) -> dict[str, Any]:
    """Numbers, texts and lists of texts as such, and arrays in the order of C."""
    found: dict[str, Any] = {}
    for name in dataset.get_names().split():
        content, rank, extents = dataset.get_layout(name)
        kind = _c.name_of("Content", content)
        if kind == "text":
            found[name] = dataset.get_text(name).split("\n")[:-1] if rank else dataset.get_text(name)
        else:
            values = np.empty(extents[:rank][::-1], complex if kind == "complex" else float)
            dataset.get_values(name, values.reshape(-1).view(np.float64))
            found[name] = values if rank else values.item()
    return found


def warnings_of(handle: _api.Solver | _api.StudyResults) -> list[SolverWarning]:
    listed = map(handle.get_warning, range(handle.get_warning_count()))
    return [SolverWarning(text, _c.name_of("WarningKind", kind)) for kind, text in listed]
