"""The scenarios of a sweep, from a grid, a list or a table."""

import contextlib
import itertools
import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, TypeAlias

import numpy as np

from .._case import Case
from .._errors import InputError, naming, shown
from .._files import PathLike, reading
from .._plausible import check_plausible
from .._tables._inputs import flat, input_names, warn_of_near_misses
from .._tables._numbers import plain_number
from .._tables._reader import Reader
from .._units import conversion, read_quantity
from ._keys import key_unit

#: Keys and their values, with numbers in SI.
Scenario: TypeAlias = dict[str, Any]


def quantity_name(key: str) -> str:
    return key.removesuffix(".min").removesuffix(".max")


def read_value(key: str, unit: str | None, given: Any) -> Any:
    """A quantity in SI. A word, a range, choices or None are left for the case to judge."""
    if unit is None or given is None or isinstance(given, Mapping | list):
        return given
    value, bare = read_quantity(key, given, unit)
    if bare and (unit == "K" or not key.startswith("limits.")):
        check_plausible(key, quantity_name(key), value)
    return value


@dataclass
class Scenarios:
    """Each listed scenario is combined with each point of the grid."""

    case: Case
    units: dict[str, str | None] = field(default_factory=dict)
    listed: list[Scenario] = field(default_factory=lambda: [{}])
    grid: dict[str, list[Any]] = field(default_factory=dict)
    #: For each row of a table: its other columns, and what is wrong with it.
    others: list[dict[str, str]] = field(default_factory=list)
    problems: dict[int, str] = field(default_factory=dict)

    @property
    def per_row(self) -> int:
        return math.prod(map(len, self.grid.values()))

    @property
    def count(self) -> int:
        return len(self.listed) * self.per_row

    def __iter__(self) -> Iterator[Scenario]:
        for row in self.listed:
            for values in itertools.product(*self.grid.values()):
                yield row | dict(zip(self.grid, values, strict=True))

    def _key(self, given: object) -> str:
        key, unit = key_unit(self.case, given)
        self.units[key] = unit
        return key

    def add_grid(self, vary: object) -> None:
        if not isinstance(vary, Mapping):
            raise InputError(f"vary is {shown(vary)}; it must map keys to lists of values")
        for given, values in vary.items():
            if key_unit(self.case, given)[0] in self.units:
                raise InputError(f"{given} is varied twice; give it once")
            key = self._key(given)
            if (
                not isinstance(values, list | tuple | range | np.ndarray)
                or not np.ndim(np.array(values, dtype=object))
                or not len(values)
            ):
                raise InputError(f"{key} is {shown(values)}; it must list at least one value")
            self.grid[key] = [read_value(key, self.units[key], value) for value in values]

    def add_list(self, scenarios: object) -> None:
        rows = list(scenarios) if isinstance(scenarios, Iterable) else []
        if not rows or not all(isinstance(row, Mapping) for row in rows):
            raise InputError(
                f"scenarios is {shown(scenarios)}; it must be a CSV file or a list of mappings"
            )
        keyed = ({self._key(given): value for given, value in row.items()} for row in rows)
        self.listed = [
            {k: read_value(k, self.units[k], v) for k, v in row.items()} for row in keyed
        ]

    def _recognise(self, name: str) -> str | None:
        with contextlib.suppress(InputError):
            return key_unit(self.case, input_names(self.case._spec.schema).get(flat(name), name))[0]
        return None

    def _cell(self, key: str, cell: str, column_unit: str, decimal: str) -> Any:
        if not cell.strip():
            raise InputError(f"{key} is empty; give it a value")
        if (unit := self.units[key]) is None:
            return cell.strip()
        with naming(key):
            text = plain_number(cell, decimal)
        if column_unit and read_quantity(key, text, unit).bare:
            text = f"{text} {column_unit}"
        return read_value(key, unit, text)

    def add_table(self, path: PathLike, decimal: str | None, encoding: str | None) -> None:
        self.listed = []
        with reading(path, encoding) as file, naming(path):
            reader = Reader(file, self._recognise, decimal)
            warn_of_near_misses(reader, self.case._spec.schema, ())
            for key, (index, unit) in reader.columns.items():
                si_unit = self.units[self._key(key)]
                if unit and si_unit is not None:
                    with naming(f"column {shown(reader.headings[index])}"):
                        conversion(unit, si_unit)
            taken = {index for index, _ in reader.columns.values()}
            others = {i: name for i, name in enumerate(reader.headings) if i not in taken}
            for i, name in others.items():
                if name.lower().startswith(("limits.", "model.")):
                    self._key(name)  # a misspelt key, and no column of the user's own
                if not name or reader.headings.index(name) < i:
                    others[i] = f"{name} (column {i + 1})".strip()
            for piece in reader.pieces():
                for row, cells in enumerate(piece.rows):
                    scenario = {}
                    try:
                        for key, (index, unit) in reader.columns.items():
                            scenario[key] = self._cell(key, cells[index], unit, reader.decimal)
                    except InputError as error:
                        piece.problems.setdefault(row, str(error))
                    if row in piece.problems:
                        problem = f"line {piece.lines[row]}: {piece.problems[row]}"
                        self.problems[len(self.listed)] = problem
                    self.listed.append(scenario)
                    self.others.append({name: cells[i] for i, name in others.items()})
            if not self.listed:
                raise InputError("it has a header and no rows")
