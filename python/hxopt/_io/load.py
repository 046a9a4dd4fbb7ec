"""Loads a case from a built-in name, a suite, a TOML or JSON file or a saved result."""

import os
import re
import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from hxopt._case.surfaces.surface import locate_files
from hxopt._case.tables import normalise_tables, overridden
from hxopt._io.stored import from_document, stored_tables, unwrap_proof
from hxopt._io.suites import problem_tables, suite_names
from hxopt._public_case import Case
from hxopt._util import strict_json
from hxopt._util.errors import InputError, error_prefix, short_repr, unknown_name
from hxopt._util.files import read_text

_BUILT_IN = Path(__file__).parent.parent / "_case" / "built_in"
#: For a line with a TOML syntax error: patterns of common mistakes, and the advice for each.
_SYNTAX_HINTS = {
    "[\u2018\u2019\u201c-\u201e]": '. Use straight quotes: "',
    "[\u00a0\u200b\u202f\u3000]": ". It holds a special space; type a plain one",
    r"=\s*[-+]?\d+,\d": ". Write numbers with a decimal point and no separators",
    r"=\s*[-+]?[\d.]+\s*[^\d\s.,#}eE]": '. Put a value with a unit in quotes: "2 mm"',
    r"=\s*[A-Za-z]": ". Put text in quotes",
    r"^\s*\w+ +\w[\w ]*=": ". Write a key with _ in place of spaces",
}


def cases() -> list[str]:
    """List the built-in cases.

    Returns
    -------
    list of str
        Their names in alphabetical order, as `load` takes them.
    """
    return sorted(path.stem for path in _BUILT_IN.glob("*.toml"))


def find_case(source: object) -> Path:
    """Returns the path of a built-in case, or `source` as a path if it looks like one."""
    if not isinstance(source, str | os.PathLike):
        raise InputError(
            f"case is {short_repr(source)}; it must be a built-in name or a file's path"
        )
    if source in cases():
        return _BUILT_IN / f"{source}.toml"
    path = Path(source)
    if path.suffix or len(path.parts) > 1 or os.path.exists(path):
        return path
    raise unknown_name("case", str(source), cases())


def load(source: str | os.PathLike[str], changes: Mapping[str, Any] | None = None) -> Case:
    """Read a case.

    Parameters
    ----------
    source
        The name of a built-in case (see `cases`), or the path of a TOML file. A saved result
        gives the case that it came from.
    changes
        Keys to override, as for `Case.replace`.

    Returns
    -------
    Case
        With every value checked and in SI.
    """
    if not isinstance(changes, Mapping | None):
        raise InputError(f"changes is {short_repr(changes)}; it must map keys to values")
    return read_case(source, changes or {})[0]


def read_case(source: object, changes: Mapping[str, Any]) -> tuple[Case, dict[str, float] | None]:
    """Like `load`, but also returns the design if `source` is a saved result, or else None."""
    name, _, label = str(source).partition("/")
    if label and name in suite_names() and not os.path.exists(name):
        return Case(overridden(problem_tables(name, label), changes)), None
    path, design = find_case(source), None
    text = read_text(path)
    with error_prefix(source):
        if not text.lstrip().startswith("{"):
            tables = {"name": path.stem} | normalise_tables(_parse_toml(text))
            locate_files(tables, path.parent)
        elif "format" in (tables := strict_json.loads(text)):
            result = unwrap_proof(tables)
            tables, design = stored_tables(result), from_document(result).design
        return Case(overridden(tables, changes)), design


def _parse_toml(text: str) -> dict[str, Any]:
    """Parses TOML. A syntax error quotes the line, with advice if the mistake is a common one."""
    try:
        return tomllib.loads(text)
    except RecursionError:
        raise InputError("its values are nested too deeply") from None
    except ValueError as error:
        where = re.search(r"line (\d+)", str(error))
        line = text.split("\n")[int(where[1]) - 1 if where else -1]
        hint = next(
            (hint for pattern, hint in _SYNTAX_HINTS.items() if re.search(pattern, line)), ""
        )
        raise InputError(f"{error}: {short_repr(line.strip())}{hint}") from None
