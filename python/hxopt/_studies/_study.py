"""What every study hands back."""

import itertools
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Mapping
from typing import IO, TYPE_CHECKING, Any

from .. import _core, _html, _json
from .._display import System, number, shown_unit
from .._errors import InputError, shown
from .._files import PathLike, as_path, writing
from .._summary import Table, as_text
from .._tables._writer import csv_lines, heading

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MOST_SHOWN = 500  # rows of a table for reading; CSV and JSON have them all


def _cell(value: Any) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    return "" if value is None or value != value else str(value)


class Study(ABC):
    """The outcome of `compare`, `sweep`, `pareto` or `sensitivity`. It prints as tables."""

    _kind: str
    _title: str
    #: The SI unit of each column.
    _units: dict[str, str]

    @abstractmethod
    def _rows(self) -> Iterator[dict[str, Any]]: ...

    @abstractmethod
    def _tables(self, system: System) -> list[Table]:
        """For reading."""

    @abstractmethod
    def _figures(self, system: System) -> list["Figure"]:
        """For the report."""

    @abstractmethod
    def _facts(self) -> dict[str, Any]:
        """What the JSON document holds beside the rows."""

    def _notes(self, system: System) -> list[str]:
        return []

    @property
    def rows(self) -> list[dict[str, Any]]:
        """The study's table, in SI. ``pandas.DataFrame(study.rows)`` takes it."""
        return list(self._rows())

    def _head(self) -> dict[str, Any]:
        head = _json.headed(self._kind) | {"hxopt_version": _core.VERSION}
        return head | self._facts() | {"notes": self._notes("si"), "units": self._units}

    def to_dict(self) -> dict[str, Any]:
        """The rows, with the study's settings and other findings, as plain data in SI."""
        return self._head() | {"rows": self.rows}

    def save(self, path: PathLike) -> None:
        """Write a ``.csv``, a ``.json`` or an ``.html`` report, as the name ends."""
        writers = {".csv": self._write_csv, ".json": self._write_json, ".html": self._write_html}
        if (suffix := as_path("path", path).suffix.lower()) not in writers:
            raise InputError(f"path is {shown(str(path))}; it must end in {', '.join(writers)}")
        with writing(path) as file:
            writers[suffix](file)

    def _write_csv(self, file: IO[str]) -> None:
        rows = ([_cell(row.get(name)) for name in self._units] for row in self._rows())
        for row in itertools.chain([list(itertools.starmap(heading, self._units.items()))], rows):
            file.write(csv_lines([row])[0] + "\n")

    def _write_json(self, file: IO[str]) -> None:
        file.writelines(_json.stream(self._head(), "rows", self._rows()))

    def _write_html(self, file: IO[str], system: System = "si") -> None:
        file.write(
            _html.page(
                self._title, self._notes(system), self._figures(system), self._tables(system)
            )
        )

    def __str__(self) -> str:
        return "\n\n".join(
            ["\n".join([self._title, *self._notes("si")]), *map(as_text, self._tables("si"))]
        )

    def __repr__(self) -> str:
        return f"<Study: {self._title}>"

    def _repr_html_(self) -> str:
        return _html.fragment(self._title, self._notes("si"), self._tables("si"))


def readable(
    title: str, rows: Iterable[Mapping[str, Any]], units: Mapping[str, str], system: System
) -> Table:
    """The columns in `units`, in engineering units."""
    shown_as = {name: shown_unit(name, unit, system) for name, unit in units.items()}
    numeric = set()

    def cell(name: str, value: Any) -> str:
        if isinstance(value, bool):
            return "yes" if value else "no"
        if isinstance(value, int | float) and value == value:
            numeric.add(name)
            return number(shown_as[name][1].from_si(value), 6)
        return _cell(value)

    rest = iter(rows)
    cells = [[cell(n, row.get(n)) for n in units] for row in itertools.islice(rest, _MOST_SHOWN)]
    if more := sum(1 for _ in rest):
        title += f" (the first {_MOST_SHOWN}; CSV and JSON have {more:,} more)"
    headings = [">" * (name in numeric) + heading(name, shown_as[name][0]) for name in units]
    return Table(title, headings, cells)
