"""Edits a case while it is still plain data: the nested tables of its TOML file.

`normalise_tables` normalises their keys, and `overridden` applies changes that are given by dotted
keys such as "hot.mass_flow".
"""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from hxopt._case.schema import schemas, table_and_key
from hxopt._case.surfaces.surface import change_surface
from hxopt._problem.limits import LIMIT_SIDES
from hxopt._util.errors import InputError, short_repr
from hxopt._util.names import normalise

MAX_DEPTH = 8  # of tables and lists within one another; a real case has up to 6

#: The keys at the top of a case that hold a single value and not a table.
TOP_KEYS = ("format_version", "name", "description", "exchanger", "minimize", "maximize")
#: The tables that hold something other than inputs and options.
OTHER_TABLES = ("limits", "surfaces", "outputs", "points")
_SPELLINGS = {"minimise": "minimize", "maximise": "maximize"}


def _normalise_keys(given: object, path: str = "", depth: int = 0) -> Any:
    """Returns a copy of nested tables with normalised keys, and without keys that are None.

    The names of surfaces keep their spelling. `path` is the dotted prefix that leads to `given`.
    """
    if depth > MAX_DEPTH:
        raise InputError(f"{path[:-1]} is nested more than {MAX_DEPTH} deep; a case needs 6")
    if isinstance(given, list | tuple):
        return type(given)(_normalise_keys(item, path, depth + 1) for item in given)
    if not isinstance(given, Mapping):
        return given
    tables: dict[str, Any] = {}
    seen = set()
    for spelling, value in given.items():
        key = _SPELLINGS.get(normalise(spelling), normalise(spelling))
        if key in seen:
            raise InputError(f"{path}{key} is given twice; give it once")
        if value is not None:
            seen.add(key)
            key = str(spelling) if path == "surfaces." else key
            tables[key] = _normalise_keys(value, f"{path}{key}.", depth + 1)
    return tables


def table_in(tables: Mapping[str, Any], name: str, path: str = "") -> dict[str, Any]:
    """Returns ``tables[name]``, or {} if it is absent. `path` prefixes `name` in errors."""
    table = tables.get(name, {})
    if not isinstance(table, dict):
        raise InputError(f"{path}{name} is {short_repr(table)}; it must be a table, [{path}{name}]")
    return table


def _is_table_name(name: str) -> bool:
    of_inputs = any(name in schema.tables for schema in schemas().values())
    return of_inputs or name in ("model", "parameters", *OTHER_TABLES)


def _resolve_key(tables: Mapping[str, Any], key: str) -> tuple[list[str], list[str]]:
    """Returns where a dotted key belongs in `tables`, as two lists of nested keys.

    The first leads to the key's operating point, and is empty for the base case. The second leads
    on from there. With a point named summer, "summer.hot.mass_flow" gives ["points", "summer"] and
    ["hot", "mass_flow"]. A key with no table goes in [parameters] if it is there, or else in
    [design].
    """
    path = [_SPELLINGS.get(part, part) for part in key.split(".")]
    points, point_path = table_in(tables, "points"), []
    if path[0] == "points" and len(path) > 1:
        point_path, path = path[:2], path[2:]
    elif path[0] in points and not _is_table_name(path[0]) and len(path) > 1:
        point_path, path = ["points", path[0]], path[1:]
    elif path[0] == "limits" and len(path) > 2 and path[1] in points:
        point_path, path = ["points", path[1]], ["limits", *path[2:]]
    if path and not (_is_table_name(path[0]) or path[0] in (*TOP_KEYS, *tables)):
        path.insert(0, "parameters" if path[0] in table_in(tables, "parameters") else "design")
    # In limits.hot.mass_flow.max, the name hot.mass_flow is one key despite its dot.
    if len(path) > 2 and path[0] == "limits":
        end = len(path) - (path[-1] in LIMIT_SIDES or not _is_table_name(path[1]))
        path[1:end] = [".".join(path[1:end])]
    return point_path, path


def _table_at(tables: dict[str, Any], path: Iterable[str]) -> dict[str, Any]:
    """Returns the table at `path`. It creates tables on the way, in place of any plain values."""
    for key in path:
        if isinstance(tables.get(key), list | np.ndarray):  # the short form of choices
            tables[key] = {"choices": tables[key]}
        elif not isinstance(tables.get(key), dict):
            tables[key] = {}
        tables = tables[key]
    return tables


def _leaves(table: Mapping[str, Any], prefix: str) -> list[tuple[str, Any]]:
    """Flattens nested tables to (dotted key, value) pairs. An empty table counts as a value."""
    return [
        leaf
        for key, x in table.items()
        for leaf in (
            _leaves(x, f"{prefix}{key}.") if x and isinstance(x, dict) else [(prefix + key, x)]
        )
    ]


def normalise_tables(given: Mapping[str, Any]) -> dict[str, Any]:
    """Returns a copy of a case's tables with normalised keys, and without keys that are None.

    A limit or a value of an operating point can be written with dotted keys or nested tables in
    several ways. Each is moved to the one position that `_resolve_key` gives.
    """
    tables: dict[str, Any] = _normalise_keys(given)
    leaves = _leaves(table_in(tables, "limits"), "limits.")
    points = table_in(tables, "points")
    for name in points:
        if "." in name:
            raise InputError(f"points.{name} is no name; it must have no full stop")
        leaves += _leaves(table_in(points, name, "points."), f"points.{name}.")
        points[name] = {}
    if "limits" in tables:
        tables["limits"] = {}
    for key, value in leaves:
        point_path, path = _resolve_key(tables, key)
        table = _table_at(tables, [*point_path, *path[:-1]])
        if path[-1] in table:
            raise InputError(f"{key} is given twice; give it once")
        table[path[-1]] = value
    return tables


def _remove_superseded(root: dict[str, Any], path: list[str], changed: set[str]) -> None:
    """Removes the keys that conflict with the new value at `path`, unless they are in `changed`.

    For example, a volume flow supersedes a mass flow, and an "equal" limit a "min" and a "max".
    `root` holds the tables of the base case or of one operating point, and `changed` the dotted
    keys that the same call of `overridden` has set there.
    """
    if path[0] == "limits" and len(path) == 3:
        for side in ("min", "max") if path[2] == "equal" else ("equal",):
            if ".".join([*path[:2], side]) not in changed:
                root["limits"][path[1]].pop(side, None)
    name = ".".join(path[:2]).removeprefix("design.")
    for schema in schemas().values():
        for other in map(table_and_key, schema.alternatives(name) if name in schema.inputs else ()):
            if ".".join(other) not in changed:
                root[path[0]].pop(other[1], None)


def overridden(tables: dict[str, Any], changes: Mapping[str, object]) -> dict[str, Any]:
    """Returns a copy of `tables` with each dotted key in `changes` set to its new value.

    A value of None removes the key. `_resolve_key` says how keys are interpreted.
    """
    result = normalise_tables(tables)
    # The keys that have been set so far, for the base case and for each operating point.
    changed: dict[tuple[str, ...], set[str]] = {}
    for spelling, value in changes.items():
        point_path, path = _resolve_key(result, normalise(spelling))
        if not point_path and path[0] == "surfaces" and len(path) > 1:
            surfaces = result["surfaces"] = table_in(result, "surfaces")
            change_surface(surfaces, str(spelling).partition(".")[2], value)
            continue
        if not path:  # the key names a whole operating point
            point_path, path = [], point_path
        root = _table_at(result, point_path)
        if path[0] in ("minimize", "maximize"):
            root.pop("minimize", None)
            root.pop("maximize", None)
        if path[0] == "outputs" and len(path) == 3:  # expand the short form, name = "formula"
            outputs = _table_at(root, ["outputs"])
            if isinstance(outputs.get(path[1]), str):
                outputs[path[1]] = {"formula": outputs[path[1]]}
        table = _table_at(root, path[:-1])
        table[path[-1]] = _normalise_keys(value, f"{normalise(spelling)}.", len(path))
        if value is None:
            del table[path[-1]]
            if path[0] == "limits" and len(path) == 3 and not table:
                del root["limits"][path[1]]
        else:
            changed_here = changed.setdefault(tuple(point_path), set())
            changed_here.add(".".join(path[: 3 if path[0] == "limits" else 2]))
            _remove_superseded(root, path, changed_here)
    return result
