"""Reads and writes the ``[surfaces]`` of a case."""

import functools
import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from hxopt import _core
from hxopt._case.formulas import formula_text
from hxopt._case.surfaces.rows import COLUMNS, Point, Row, read_points
from hxopt._units.measure import Measure
from hxopt._util.errors import InputError, error_prefix, short_repr, unknown_name
from hxopt._util.names import normalise

_MOST_SURFACES = 200
_LONGEST_NAME = 60


def _small_length(most: float) -> Measure:
    """Returns the measure of a length shown in mm. A bare number above `most` metres is refused."""
    return Measure("m", "mm", high=most, likelier_units=("mm", "in"))


#: The measure of each geometric key of a surface. All are required but the last, strip_length.
SIZES = {
    "fin_height": _small_length(0.1),
    "fin_thickness": _small_length(0.01),
    "hydraulic_diameter": _small_length(0.05),
    "area_density": Measure("1/m"),
    "fin_area_ratio": Measure(),
    "strip_length": _small_length(0.5),
}
KEYS = (*SIZES, "continuous", *COLUMNS, "file")

#: Takes a file's path, and returns its rows by the normalised name of their surface. If the file
#: names no surfaces, the one key is None.
_FileReader = Callable[[str], Mapping[str | None, list[Row]]]


@dataclass(frozen=True)
class Surface:
    """A user's fin surface: its geometry, and its j and f as a table or as formulas.

    ``cpp/physics/correlations/surface_data.hpp`` says what each field means.
    """

    name: str
    sizes: Mapping[str, float]
    continuous: bool | None
    #: The columns reynolds, j and f. With `formulas`, it holds at most reynolds, as the two ends of
    #: their range.
    columns: Mapping[str, list[float]]
    #: The formulas for "j" and "f", if the surface has no table.
    formulas: Mapping[str, str] = field(default_factory=dict)

    def core(self) -> _core.SurfaceData:
        """Returns the same surface as the core's own type."""
        made = _core.SurfaceData(self.name)
        made.continuous = False if "strip_length" in self.sizes else self.continuous
        for key, value in {**self.sizes, **self.columns}.items():
            setattr(made, key, value)
        if self.formulas:
            made.set_formulas(self.formulas["j"], self.formulas["f"])
        return made

    def for_case_file(self) -> dict[str, Any]:
        """Returns the table that `read_surfaces` would read back, with a file's rows inlined."""
        table: dict[str, Any] = {key: SIZES[key].for_case_file(x) for key, x in self.sizes.items()}
        if self.continuous is not None:
            table["continuous"] = self.continuous
        if self.formulas:
            ranges = {k: {"min": low, "max": high} for k, (low, high) in self.columns.items()}
            return table | ranges | dict(self.formulas)
        return table | {key: list(values) for key, values in self.columns.items()}


def _read_sizes(path: str, given: Mapping[str, Any]) -> dict[str, float]:
    """Returns a surface's geometry in SI. Raises if it is incomplete or impossible."""
    needed = list(SIZES)[:-1]
    for key in needed:
        if key not in given:
            raise InputError(f"{path}.{key} is missing; a surface needs {', '.join(needed)}")
    sizes = {k: x.read_positive(f"{path}.{k}", given[k]) for k, x in SIZES.items() if k in given}
    if sizes["fin_area_ratio"] >= 1:
        raise InputError(
            f"{path}.fin_area_ratio is {short_repr(given['fin_area_ratio'])}; it is the fins' "
            "share of the surface, and must be below 1"
        )
    if 2 * sizes["fin_thickness"] >= sizes["fin_height"]:
        raise InputError(
            f"{path}.fin_thickness is {short_repr(given['fin_thickness'])}; it must be less than "
            f"half of fin_height, {short_repr(given['fin_height'])}"
        )
    if (porosity := sizes["area_density"] * sizes["hydraulic_diameter"] / 4) >= 1:
        raise InputError(
            f"{path}.area_density is {short_repr(given['area_density'])} and hydraulic_diameter is "
            f"{short_repr(given['hydraulic_diameter'])}. A quarter of their product, "
            f"{porosity:.4g}, is the share of a layer that is open to the flow, and must be below 1"
        )
    return sizes


def _listed_rows(given: Mapping[str, Any]) -> list[Row]:
    """Returns the rows of a surface that gives reynolds, j and f as lists in the case itself."""
    columns: list[Sequence[object]] = []
    for key in COLUMNS:
        if key not in given:
            raise InputError(f"{key} is missing; give {', '.join(COLUMNS)} as lists, or a file")
        listed = given[key].tolist() if isinstance(given[key], np.ndarray) else given[key]
        if not isinstance(listed, list | tuple):
            raise InputError(f"{key} is {short_repr(listed)}; it must be a list of numbers")
        columns.append(listed)
    counts = dict(zip(COLUMNS, map(len, columns), strict=True))
    short, long = min(counts, key=counts.__getitem__), max(counts, key=counts.__getitem__)
    if counts[short] < counts[long]:
        raise InputError(
            f"{short} has no value in row {counts[short] + 1}; it must have {counts[long]} values, "
            f"as {long} has"
        )
    return [Row(f"row {i}", cells) for i, cells in enumerate(zip(*columns, strict=True), 1)]


def _read_table(name: str, given: Mapping[str, Any], read_file: _FileReader) -> list[Point]:
    """Returns a surface's measured points, from its lists or from its file."""
    if "file" not in given:
        return read_points(_listed_rows(given))
    if both := [key for key in COLUMNS if key in given]:
        raise InputError(f"file and {both[0]} are both given; give the file or the lists")
    if not isinstance(file := given["file"], str | os.PathLike):
        raise InputError(f"file is {short_repr(file)}; it must be a path, in quotes")
    tables = read_file(os.fspath(file))
    with error_prefix(file):
        if None not in tables and normalise(name) not in tables:
            raise unknown_name("surface", name, map(str, tables))
        return read_points(tables[None if None in tables else normalise(name)])


def _read_range(path: str, given: Mapping[str, Any]) -> dict[str, list[float]]:
    """Returns `Surface.columns` for a surface with formulas: their range of reynolds, or {}."""
    if "file" in given:
        raise InputError(f"{path} has both formulas and a file; give one")
    if (ends := given.get("reynolds")) is None:
        return {}
    if isinstance(ends, Mapping) and set(ends) == {"min", "max"}:
        low, high = (
            Measure().read_positive(f"{path}.reynolds.{x}", ends[x]) for x in ("min", "max")
        )
        if low < high:
            return {"reynolds": [low, high]}
    raise InputError(
        f"{path}.reynolds is {short_repr(ends)}; beside formulas it must be their range, as in "
        "{ min = 300, max = 8000 }"
    )


def _read_surface(name: str, given: object, read_file: _FileReader) -> Surface:
    path = f"surfaces.{name}"
    if not (name.isprintable() and name == name.strip() and 0 < len(name) <= _LONGEST_NAME):
        raise InputError(
            f"a surface is named {short_repr(name)}; a name must have 1 to {_LONGEST_NAME} "
            "printable characters, and no space at either end"
        )
    if not isinstance(given, Mapping):
        raise InputError(
            f"{path} is {short_repr(given)}; it must be a table, as in [surfaces.NAME]"
        )
    for key, value in given.items():
        if key not in KEYS and isinstance(value, Mapping):
            raise InputError(f'put a name with a point in quotes, as in [surfaces."{name}.{key}"]')
        if key not in KEYS:
            raise unknown_name(f"key in [{path}]", key, KEYS)
    continuous = given.get("continuous")
    if not isinstance(continuous, bool | None) or (continuous and "strip_length" in given):
        raise InputError(
            f"{path}.continuous is {short_repr(continuous)}; it must be true or false, and false "
            "for a fin with a strip_length"
        )
    sizes = _read_sizes(path, given)
    if any(isinstance(given.get(key), str) for key in ("j", "f")):
        # If only one of j and f is a formula, a float for the other is a constant formula.
        texts = {k: repr(x) if type(x := given.get(k)) is float else x for k in ("j", "f")}
        formulas = {key: formula_text(f"{path}.{key}", x) for key, x in texts.items()}
        return Surface(name, sizes, continuous, _read_range(path, given), formulas)
    with error_prefix(path):
        points = _read_table(name, given, read_file)
    columns = {key: [getattr(point, key) for point in points] for key in COLUMNS}
    return Surface(name, sizes, continuous, columns)


def read_surfaces(table: Mapping[str, Any]) -> dict[str, Surface]:
    """Checks the ``[surfaces]`` table, and returns each surface by its name."""

    @functools.cache  # many surfaces may share a file
    def read_file(path: str) -> Mapping[str | None, list[Row]]:
        from hxopt._case.surfaces.file import rows_by_surface  # most cases need no reader of tables

        return rows_by_surface(path)

    if len(table) > _MOST_SURFACES:
        raise InputError(f"the case has {len(table)} surfaces; it may have {_MOST_SURFACES}")
    return {name: _read_surface(name, given, read_file) for name, given in table.items()}


def locate_files(tables: dict[str, Any], folder: Path) -> None:
    """Makes the surfaces' file paths in a case's `tables` start from `folder`, in place."""
    surfaces = tables.get("surfaces")
    for given in surfaces.values() if isinstance(surfaces, dict) else ():
        if isinstance(given, dict) and isinstance(given.get("file"), str):
            given["file"] = str(folder / given["file"])


def change_surface(surfaces: dict[str, Any], path: str, value: object) -> None:
    """Applies one change to the ``[surfaces]`` table, in place.

    `path` is NAME or NAME.KEY, where the name may itself contain dots. Setting ``file`` removes the
    lists that the file replaces.
    """
    name, _, key = path.rpartition(".")
    if not name or (normalise(key) not in KEYS and isinstance(value, Mapping | None)):
        name, key = path, ""
    name = next((known for known in surfaces if normalise(known) == normalise(name)), name)
    if not key:
        surfaces[name] = value
        return
    if not isinstance(surfaces.get(name), dict):
        surfaces[name] = {}
    for displaced in COLUMNS if normalise(key) == "file" and value is not None else ():
        surfaces[name].pop(displaced, None)
    surfaces[name][normalise(key)] = value
