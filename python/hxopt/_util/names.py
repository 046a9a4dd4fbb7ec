"""Matches the names that users type to the names that hxopt knows."""

import functools
import inspect
import re
import unicodedata
from collections.abc import Callable, Sequence
from typing import ParamSpec, TypeVar

from hxopt._util.errors import InputError, short_repr, unknown_name


def normalise(name: object) -> str:
    """Normalises the case, spaces and hyphens of a name: "Fin Height" becomes "fin_height"."""
    parts = unicodedata.normalize("NFKC", str(name)).lower().split(".")
    return ".".join(re.sub(r"[\s_-]+", "_", part.strip()) for part in parts)


def ascii_name(name: str) -> str:
    """Replaces each non-ASCII character with "?", so that the name can be passed to the core.

    The core then refuses the name with its own message.
    """
    return name.encode("ascii", "replace").decode()


def match_name(kind: str, given: object, allowed: list[str]) -> str:
    """Returns the name in `allowed` that equals `given`, ignoring case and separators.

    If there is none, it raises an error that calls the name a `kind`, such as "exchanger".
    """
    if isinstance(given, str) and given in allowed:
        return given
    for name in allowed:
        if isinstance(given, str) and normalise(name) == normalise(given):
            return name
    raise unknown_name(kind, given, allowed)


def listed_names(key: str, given: object) -> list[str]:
    """Returns a list of names from the argument `key`, which may be one name or a sequence."""
    if isinstance(given, str):
        return [given]
    if not isinstance(given, Sequence):
        raise InputError(f"{key} is {short_repr(given)}; it must be a list of names")
    return list(given)


_Parameters = ParamSpec("_Parameters")
_Returned = TypeVar("_Returned")


def checks_keywords(function: Callable[_Parameters, _Returned]) -> Callable[_Parameters, _Returned]:
    """A decorator that turns a misspelt keyword into an `InputError` with a suggestion."""
    allowed = inspect.signature(function).parameters

    @functools.wraps(function)
    def checked(*arguments: _Parameters.args, **keywords: _Parameters.kwargs) -> _Returned:
        for key in keywords:
            if key not in allowed:
                raise unknown_name("keyword", key, allowed)
        return function(*arguments, **keywords)

    return checked
