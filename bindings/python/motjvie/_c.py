"""The C boundary: the library, its errors, and the conversion of arguments."""

from __future__ import annotations

import operator
import os
import threading
from collections.abc import Callable
from pathlib import Path
from types import TracebackType
from typing import Any, ClassVar, TypeAlias

import cffi
import numpy as np
from numpy.typing import NDArray

from ._header import CONSTANTS, DECLARATIONS
from .errors import BY_STATUS, Error, InvalidArgumentError

FilePath: TypeAlias = str | os.PathLike[str]
Floats: TypeAlias = NDArray[np.float64]
Complexes: TypeAlias = NDArray[np.complex128]


def get_library() -> Path:
    """The shared library in use: the one that MOTJVIE_LIBRARY names, or else the wheel's own."""
    named = os.environ.get("MOTJVIE_LIBRARY")
    for found in [Path(named)] if named else Path(__file__).with_name("motjvie").glob("*motjvie.*"):
        return found
    raise ImportError("motjvie's library is not built; run `pip install .` in the checkout, or set MOTJVIE_LIBRARY")


def get_include() -> Path:
    """The wheel's folder of C and C++ headers, for plugins and for programs that link with `get_library()`."""
    return Path(__file__).with_name("include")


ffi: Any = cffi.FFI()
ffi.cdef(DECLARATIONS + "uint8_t motjvie_python_command(char **arguments, size_t count);")
# cffi releases the interpreter lock for the length of every call.
lib: Any = ffi.dlopen(str(get_library()))

# For each thread, the exception that a callback raised during its present call.
_raised: dict[int, BaseException] = {}

_TYPES = {"double": np.float64, "complex": np.complex128, "int32_t": np.int32, "int64_t": np.int64}
_RANGES = {"int32_t": range(-(2**31), 2**31), "int64_t": range(-(2**63), 2**63), "uint64_t": range(2**64)}


def _keep(_kind: type, error: BaseException, traceback: TracebackType | None) -> None:
    _raised.setdefault(threading.get_ident(), error.with_traceback(traceback))


def callback(signature: str, function: Callable[..., float]) -> Any:
    """If the function raises, as it does on Ctrl-C, C sees a failure and `check` raises the same exception."""
    return ffi.callback(signature, function, error=1, onerror=_keep)


def check(status: int) -> None:
    if _raised and threading.get_ident() in _raised:
        raise _raised.pop(threading.get_ident())
    if status:
        message = ffi.string(lib.motjvie_last_error()).decode(errors="replace")
        raise BY_STATUS.get(name_of("Status", status), Error)(message)


class Handle:
    """Owns one of the library's objects."""

    kind: ClassVar[str]

    def __init__(self, pointer: Any) -> None:
        self.pointer = ffi.gc(pointer, getattr(lib, f"motjvie_{self.kind}_destroy"))
        # The callables that the library may call for as long as it holds this object.
        self.kept: list[object] = []


def pointer(handle: Handle | None) -> Any:
    return ffi.NULL if handle is None else handle.pointer


def name_of(family: str, value: int) -> str:
    return next((name for name, number in CONSTANTS[family].items() if number == value), str(value))


def flag_names(family: str, bits: float) -> tuple[str, ...]:
    return tuple(name for name, bit in CONSTANTS[family].items() if int(bits) & bit)


def refusal(name: str, value: object, remedy: str) -> InvalidArgumentError:
    return InvalidArgumentError(f"{name} is {value!r:.80}; {remedy}")


def choice(name: str, value: str, family: str) -> int:
    if not isinstance(value, str) or value not in CONSTANTS[family]:
        raise refusal(name, value, "choose from " + ", ".join(map(repr, CONSTANTS[family])))
    return CONSTANTS[family][value]


def real(name: str, value: Any) -> float:
    return float(value if isinstance(value, float) else numbers(name, value, "double", ()))


def whole(name: str, value: Any, kind: str) -> int:
    try:
        number = operator.index(int(value) if isinstance(value, float) and value.is_integer() else value)
    except TypeError:
        raise refusal(name, value, "give a whole number") from None
    if number not in _RANGES[kind]:
        raise refusal(name, value, f"give a number from {_RANGES[kind][0]} to {_RANGES[kind][-1]}")
    return number


def text(name: str, value: str) -> bytes:
    if not isinstance(value, str) or "\0" in value:
        raise refusal(name, value, "give text without NUL characters")
    return value.encode(errors="replace")


def path(value: FilePath) -> bytes:
    if not isinstance(value, str | os.PathLike) or b"\0" in os.fsencode(value):
        raise refusal("the path", value, "give the name of a file")
    return os.fsencode(value)


def numbers(name: str, value: Any, kind: str, shape: tuple[int | None, ...] | None = None) -> NDArray[Any]:
    """An array of this C type and shape, in which None is any length. It is a copy only if it has to be."""
    try:
        given = np.asarray(value)
    except ValueError:
        raise refusal(name, value, "give rows of one length") from None
    if given.dtype.kind not in ("biufc" if kind == "complex" else "biuf"):
        raise refusal(name, value, f"give {'' if kind == 'complex' else 'real '}numbers in SI units")
    if shape is not None:
        if shape[:1] == (None,) and (given.size == 0 or given.ndim == len(shape) - 1):
            given = given.reshape(given.size and 1, *(given.shape if given.size else [n or 0 for n in shape[1:]]))
        if given.ndim != len(shape) or any(n not in (None, m) for n, m in zip(shape, given.shape, strict=True)):
            wanted = f"the shape {shape}".replace("None", "n") if shape else "one number"
            raise InvalidArgumentError(f"{name} has the shape {given.shape}; give {wanted}")
    if kind not in _RANGES:
        return given.astype(_TYPES[kind], copy=False)
    with np.errstate(invalid="ignore"):
        converted: NDArray[Any] = given.astype(_TYPES[kind], copy=False)
    if converted is not given and not np.array_equal(converted, given):
        raise refusal(name, given[converted != given].flat[0].item(), f"give whole numbers that fit {kind}")
    return converted


def array(name: str, value: Any, kind: str, shape: tuple[int | None, ...]) -> Any:
    values = np.require(numbers(name, value, kind, shape), requirements=["C", "A"]).reshape(-1)
    return ffi.from_buffer("double[]" if kind == "complex" else f"{kind}[]", values)


def x_fastest(name: str, values: Any, kind: str, shape: tuple[int | None, ...]) -> NDArray[Any]:
    """Flattens an array indexed [x, y, z] into the library's order."""
    return numbers(name, values, kind, shape).ravel(order="F")


def room(out: NDArray[Any]) -> Any:
    """Lets the library fill an array of real or complex doubles."""
    return ffi.from_buffer("double[]", out, require_writable=True)


def read_text(call: Callable[[Any, int, Any], int]) -> str:
    needed = ffi.new("size_t *")
    check(call(ffi.NULL, 0, needed))
    out = ffi.new("char[]", needed[0])
    check(call(out, len(out), ffi.NULL))
    return str(ffi.string(out).decode())
