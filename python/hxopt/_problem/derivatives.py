"""Builds and parses the names of derivatives, such as "d(duty)/d(hot.mass_flow)"."""

import re
from collections.abc import Iterable

from hxopt._util.errors import InputError, short_repr, unknown_name

_NAME = re.compile(r"\s*d\s*\(([^()]+)\)\s*/\s*d\s*\(([^()]+)\)\s*", re.IGNORECASE)


def derivative_name(output: str, input: str) -> str:
    return f"d({output})/d({input})"


def split_derivative(name: object) -> tuple[str, str] | None:
    """Returns the output and the input in a derivative's name, or None for any other name."""
    found = _NAME.fullmatch(str(name))
    return (found[1], found[2]) if found else None


def unknown_output(kind: str, given: object, allowed: Iterable[str]) -> InputError:
    """Returns the error for a name that is not among the `allowed` outputs.

    `kind` says what the name was given as, such as "output in [limits]". If the name is or
    resembles a derivative, the error says where or how derivatives can be used.
    """
    if split_derivative(given):
        return InputError(
            f"{kind} is {short_repr(given)}; a derivative can be rated, but not limited, optimised "
            "or studied"
        )
    if "/" in str(given):
        return InputError(
            f"{kind} is {short_repr(given)}; write a derivative as d(OUTPUT)/d(INPUT)"
        )
    return unknown_name(kind, given, allowed)
