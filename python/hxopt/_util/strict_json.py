"""Reads and writes JSON more strictly than the standard library does.

NaN and infinity are written as null, and a key that appears twice in an object is an error.
"""

import json
import math
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import numpy as np

from hxopt._util.errors import InputError, check_count, short_repr

#: The version of each kind of document whose version is not 1. A "study" folder of version 1 may
#: hold results of release 0.1.0's detailed model, and version 2 tells newer folders from those.
_VERSIONS = {"study": 2}


def _json_ready(value: Any) -> Any:
    """Returns `value` with NumPy values as Python ones, and NaN and infinity as None."""
    if isinstance(value, np.generic | np.ndarray):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {key: _json_ready(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_json_ready(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def format_header(kind: str) -> dict[str, Any]:
    """Returns the "format" and "format_version" keys that start a JSON document of this kind."""
    return {"format": f"hxopt {kind}", "format_version": _VERSIONS.get(kind, 1)}


def dumps(document: object, indent: int | None = 2) -> str:
    try:  # Most documents need no conversion, and converting a long one is slow.
        return json.dumps(document, indent=indent, allow_nan=False)
    except (TypeError, ValueError):
        return json.dumps(_json_ready(document), indent=indent, allow_nan=False)


def _dict_without_duplicates(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(table := dict(pairs)) < len(pairs):
        keys = [key for key, _ in pairs]
        raise InputError(f"{short_repr(max(table, key=keys.count))} is given twice; give it once")
    return table


def loads(text: str) -> dict[str, Any]:
    """Parses a JSON object. Any other text raises an `InputError`."""
    try:
        document = json.loads(text, object_pairs_hook=_dict_without_duplicates)
    except (ValueError, RecursionError) as error:
        raise InputError(f"it is not sound JSON: {error}") from None
    if not isinstance(document, dict):
        raise InputError(f"it holds {short_repr(document)}; it must be a JSON object")
    return document


def stream(head: dict[str, Any], key: str, items: Iterable[object]) -> Iterator[str]:
    """Yields the text of a JSON object in pieces, so that a long list need not be in memory.

    The object has the entries of `head`, and then `key` with the list of `items`.
    """
    yield f'{dumps(head).removesuffix("}").rstrip()},\n  "{key}": ['
    for index, item in enumerate(items):
        yield f"{',' if index else ''}\n    {dumps(item, indent=None)}"
    yield "\n  ]\n}\n"


def check_version(kind: str, given: object, newest: int) -> None:
    """Raises if the format_version of a file, `given`, is newer than this release can read."""
    if check_count("format_version", given, low=1) > newest:
        raise InputError(
            f"format_version is {given}; this hxopt reads {kind} up to version {newest}. "
            "Upgrade hxopt"
        )
