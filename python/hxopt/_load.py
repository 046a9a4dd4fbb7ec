"""Finds and reads case files."""

import os
import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ._case import Case
from ._errors import InputError, shown, unknown
from ._spec import overridden

_BUILT_IN = Path(__file__).parent / "_cases"


def cases() -> list[str]:
    """The names of the built-in cases."""
    return sorted(path.stem for path in _BUILT_IN.glob("*.toml"))


def find(source: object) -> Path:
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"case is {shown(source)}; it must be a built-in name or a file's path")
    if source in cases():
        return _BUILT_IN / f"{source}.toml"
    path = Path(source)
    if path.suffix or len(path.parts) > 1 or os.path.exists(path):
        return path
    raise unknown("case", str(source), cases())


def load(source: str | os.PathLike[str], changes: Mapping[str, Any] | None = None) -> Case:
    """Read a case.

    Parameters
    ----------
    source
        The name of a built-in case (see `cases`), or the path of a TOML file.
    changes
        Keys to override, as for `Case.replace`.
    """
    path = find(source)
    try:
        tables = tomllib.loads(path.read_text(encoding="utf-8-sig"))
        case = overridden(tables, changes or {})
        return Case({"name": path.stem} | case)
    except OSError as error:
        raise InputError(f"cannot read {source}: {error.strerror}") from None
    except ValueError as error:
        raise InputError(f"{source}: {error}") from None
