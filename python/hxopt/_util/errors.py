"""Defines hxopt's errors and warnings, and the argument checks that raise them."""

import contextlib
import difflib
import importlib
import inspect
import math
import numbers
import reprlib
import warnings
from collections.abc import Iterable, Iterator
from types import FrameType
from typing import Any

from hxopt import _core


class InputError(ValueError):
    """Bad input. The message names the key, the value and what is allowed."""

    __module__ = "hxopt"


class ResourceError(InputError):
    """A failure of the disk, the compiler or the cluster, and not a mistake in the input.

    It derives from `InputError` so that callers who catch only that class catch this one too.
    """


class ModelWarning(UserWarning):
    """An answer that needs care: a correlation outside its range, or an input with no effect."""

    __module__ = "hxopt"


def _is_hxopt_frame(frame: FrameType) -> bool:
    return (frame.f_globals.get("__package__") or "").partition(".")[0] == "hxopt"


def warn(message: str) -> None:
    """Issue a `ModelWarning`, at the line of the user's code that led to it."""
    frame, level = inspect.currentframe(), 1
    while frame is not None and frame.f_back is not None and _is_hxopt_frame(frame):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, ModelWarning, stacklevel=level)


@contextlib.contextmanager
def error_prefix(source: object) -> Iterator[None]:
    """Prefixes `source`, such as a file name, to any `InputError` raised in the block."""
    try:
        yield
    except InputError as error:
        raise type(error)(f"{source}: {error}") from None


def import_extra(module: str, extra: str, purpose: str) -> Any:
    """Imports and returns an optional dependency.

    If it is missing, the error says that `purpose` needs it, and how to install the pip `extra`.
    """
    try:
        return importlib.import_module(module)
    except ImportError:
        raise InputError(
            f"{purpose} needs {module.partition('.')[0]}. In the clone of hxopt, run: "
            f'pip install ".[{extra}]"'
        ) from None


_MAX_NAMES_LISTED = 200  # in one error message
_SHORT_REPR = reprlib.Repr()
_SHORT_REPR.maxstring = _SHORT_REPR.maxother = 60


def short_repr(value: object) -> str:
    """Returns the repr of `value` for an error message, shortened if it is long."""
    if isinstance(value, float):
        return repr(float(value))
    if isinstance(value, int) and value.bit_length() > 1024:  # repr raises on a huge int
        return "a number of over 300 digits"
    return _SHORT_REPR.repr(value)


def unknown_name(kind: str, name: object, allowed: Iterable[str]) -> InputError:
    """Returns the error for a name that is not in `allowed`, suggesting the closest match.

    `kind` says what the name is for, such as "key" or "output".
    """
    names = list(allowed)
    text = str(name)[:100]
    nearest = difflib.get_close_matches(text.lower(), names, n=1)
    nearest = nearest or [n for n in names if len(text) > 2 and text.lower() in n]
    hint = f" Did you mean '{nearest[0]}'?" if nearest else ""
    more = f" and {len(names) - _MAX_NAMES_LISTED} more" if len(names) > _MAX_NAMES_LISTED else ""
    listed = ", ".join(names[:_MAX_NAMES_LISTED]) + more
    return InputError(f"unknown {kind} {short_repr(name)}.{hint} Allowed: {listed}")


def check_count(key: str, value: object, low: int, high: float = math.inf) -> int:
    """Returns `value` as an int. Raises unless it is a whole number from `low` to `high`."""
    if type(value) is int and low <= value <= high:  # the fast path, for `Case.evaluate`
        return value
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    if (
        isinstance(value, numbers.Integral)
        and not isinstance(value, bool)
        and low <= int(value) <= high
    ):
        return int(value)
    span = f", {low} or more" if high == math.inf else f" from {low} to {high}"
    raise InputError(f"{key} is {short_repr(value)}; it must be a whole number{span}")


def check_number(
    key: str, value: object, low: float = -math.inf, high: float = math.inf, *, above: bool = False
) -> float:
    """Returns `value` as a float. Raises unless it is a finite number from `low` to `high`.

    If `above` is true, `low` itself is not allowed.
    """
    if isinstance(value, numbers.Real) and not isinstance(value, bool):
        try:
            number = float(value)
        except OverflowError:
            number = math.inf
        if math.isfinite(number) and low <= number <= high and not (above and number == low):
            return number
    conditions = [f"above {low:g}" if above else f"at least {low:g}"] if low > -math.inf else []
    conditions += [f"at most {high:g}"] if high < math.inf else []
    allowed = ", ".join(["a finite number", *conditions])
    raise InputError(f"{key} is {short_repr(value)}; it must be {allowed}")


def check_switch(key: str, value: object) -> bool:
    """Returns `value`. Raises unless it is True or False."""
    if not isinstance(value, bool):
        raise InputError(f"{key} is {short_repr(value)}; it must be True or False")
    return value


def check_threads(threads: object) -> int:
    """Returns the thread count to pass to the core. None becomes 0, the core's default."""
    return 0 if threads is None else check_count("threads", threads, low=1, high=_core.MAX_THREADS)


def check_penalty(penalty: object) -> float | None:
    return None if penalty is None else check_number("penalty", penalty, low=0, above=True)
