"""Reads the scenarios of a sweep from a grid, a list or a table."""

import functools
import itertools
import math
from collections.abc import Iterable, Iterator, Mapping, Sized
from dataclasses import dataclass, field
from typing import Any, TypeAlias

import numpy as np

from hxopt._io.keys import read_key, read_value
from hxopt._io.tables.headings import Headings
from hxopt._io.tables.inputs import InputReader
from hxopt._public_case import Case, compiled
from hxopt._tables.reader import open_table
from hxopt._units.measure import Measure
from hxopt._util.errors import InputError, check_count, short_repr
from hxopt._util.files import PathLike
from hxopt._util.memory import check_memory

#: One set of changes to a case: a value for each of some keys, with numbers in SI.
Scenario: TypeAlias = dict[str, Any]


def check_scenario_count(count: int) -> None:
    """Refuses no scenarios, or too many. Each is taken to need 1 kB of memory."""
    check_memory(f"{count:,} scenarios", 1000 * count)
    check_count("the number of scenarios", count, low=1, high=10**9)


@dataclass
class Scenarios:
    """All the scenarios of a sweep: each row of `listed`, combined with each point of `grid`."""

    case: Case
    #: Each key that is varied, and its measure, or None if its values are words.
    keys: dict[str, Measure | None] = field(default_factory=dict)
    #: The rows of the user's list or table. Without either, it is one row that changes nothing.
    listed: list[Scenario] = field(default_factory=lambda: [{}])
    #: The values of each key of the grid, whose points are all their combinations.
    grid: dict[str, list[Any]] = field(default_factory=dict)
    #: For each row of a table, the cells that set no key. They are copied to the output.
    others: list[dict[str, str]] = field(default_factory=list)
    #: The error message of each row of a table that could not be read, by the row's index.
    problems: dict[int, str] = field(default_factory=dict)

    @property
    def scenarios_per_row(self) -> int:
        """The number of scenarios for each row of `listed`, which is the size of the grid."""
        return math.prod(map(len, self.grid.values()))

    @property
    def count(self) -> int:
        return len(self.listed) * self.scenarios_per_row

    def __iter__(self) -> Iterator[Scenario]:
        if not self.grid:
            yield from self.listed
            return
        for row in self.listed:
            for values in itertools.product(*self.grid.values()):
                yield row | dict(zip(self.grid, values, strict=True))

    def _register_key(self, given: Any, values: object) -> str:
        """Adds the key that the user wrote as `given` to `keys`, and returns its usual spelling.

        The unit of `values` tells a standard volume flow from an actual one, whose key differs.
        """
        key, measure = read_key(
            self.case, compiled(self.case).spec.schema.key_for_value(given, values)
        )
        self.keys[key] = measure
        return key

    def add_grid(self, vary: object) -> None:
        if not isinstance(vary, Mapping):
            raise InputError(f"vary is {short_repr(vary)}; it must map keys to lists of values")
        sized = (x for x in vary.values() if isinstance(x, Sized) and getattr(x, "ndim", None) != 0)
        check_scenario_count(len(self.listed) * math.prod(len(x) or 1 for x in sized))
        for given, values in vary.items():
            if read_key(self.case, given)[0] in self.keys:
                raise InputError(f"{given} is varied twice; give it once")
            key = self._register_key(given, values)
            if (
                not isinstance(values, list | tuple | range | np.ndarray)
                or not np.ndim(np.array(values, dtype=object))
                or not len(values)
            ):
                raise InputError(f"{key} is {short_repr(values)}; it must list at least one value")
            self.grid[key] = [read_value(key, self.keys[key], value) for value in values]

    def add_list(self, scenarios: object) -> None:
        rows = list(scenarios) if isinstance(scenarios, Iterable) else []
        if not rows or not all(isinstance(row, Mapping) for row in rows):
            raise InputError(
                f"scenarios is {short_repr(scenarios)}; it must be a table's file or a list of "
                "mappings"
            )
        # Only a value with a unit can change what a key means, so keys of floats are resolved once.
        canonical_key = functools.cache(lambda given: self._register_key(given, None))
        self.listed = []
        for row in rows:
            scenario = {}
            for given, value in row.items():
                key = (
                    canonical_key(given)
                    if isinstance(value, float)
                    else self._register_key(given, value)
                )
                scenario[key] = read_value(key, self.keys[key], value)
            self.listed.append(scenario)

    def add_table(self, path: PathLike, decimal: str | None, encoding: str | None) -> None:
        """Reads `listed` from a CSV file or a workbook. A bad row is noted in `problems`."""
        self.listed, headings = [], Headings(self.case)
        with open_table(path, headings, decimal, encoding) as reader:
            headings.warn_of_near_misses(reader.headings, reader.columns, ())
            inputs = InputReader(reader, headings)
            self.keys |= inputs.measures
            key_columns = {index for index, _ in reader.columns.values()}
            extra_columns = {
                i: name for i, name in enumerate(reader.headings) if i not in key_columns
            }
            for i, name in extra_columns.items():
                if not name or reader.headings.index(name) < i:
                    extra_columns[i] = f"{name} (column {i + 1})".strip()
            for piece in reader.pieces():
                for row, cells in enumerate(piece.rows):
                    scenario = {}
                    try:
                        for key in reader.columns:
                            scenario[key] = inputs.value(key, cells)
                    except InputError as error:
                        piece.row_errors.setdefault(row, str(error))
                    if row in piece.row_errors:
                        problem = f"line {piece.lines[row]}: {piece.row_errors[row]}"
                        self.problems[len(self.listed)] = problem
                    self.listed.append(scenario)
                    self.others.append({name: cells[i] for i, name in extra_columns.items()})
            if not self.listed:
                raise InputError("it has a header and no rows")
