"""Defines `Study`, which every study returns, and `Findings`, which holds its content."""

import itertools
from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import IO, Any

from hxopt import _core
from hxopt._render.charts import Chart
from hxopt._render.csv import csv_lines
from hxopt._render.document import Document, Note, Table, cell_text, heading
from hxopt._render.html import html_fragment, html_page
from hxopt._render.text import document_text
from hxopt._render.workbook import is_workbook_name, write_workbook
from hxopt._units.display import System
from hxopt._util import strict_json
from hxopt._util.errors import InputError, short_repr
from hxopt._util.files import PathLike, as_path, atomic_write


class Findings(ABC):
    """The base class of what a study found. A subclass supplies rows, notes, tables and charts.

    Users see it only through `Study`, which wraps it.
    """

    #: The name of the study's JSON format, such as "sweep".
    kind: str
    title: str
    #: The SI unit of each column of `rows`.
    units: dict[str, str]

    @abstractmethod
    def rows(self) -> Iterator[dict[str, Any]]:
        """Yields the rows of the table that is exported to CSV, JSON and workbooks, in SI."""

    @abstractmethod
    def json_entries(self) -> dict[str, Any]:
        """Returns the entries that are specific to this study's JSON document, beside its rows."""

    @abstractmethod
    def notes(self, system: System) -> list[str]:
        """Returns the sentences that are shown above the tables."""

    @abstractmethod
    def tables(self, system: System) -> list[Table]:
        """Returns the tables for people to read, in the unit system `system`."""

    @abstractmethod
    def charts(self, system: System) -> dict[str, Chart]:
        """Returns the charts by name. `hxopt.plots` finds the chart to draw by that name."""

    def charts_to_show(self, system: System) -> list[Chart]:
        """Returns the charts that an HTML report includes: by default, all of them."""
        return list(self.charts(system).values())

    def document(self, system: System = "si", *, with_charts: bool = False) -> Document:
        return Document(
            self.title,
            notes=[Note(text) for text in self.notes(system)],
            tables=self.tables(system),
            charts=self.charts_to_show(system) if with_charts else (),
        )

    def json_head(self) -> dict[str, Any]:
        """The JSON document without its rows."""
        head = strict_json.format_header(self.kind) | {"hxopt_version": _core.VERSION}
        return head | self.json_entries() | {"notes": self.notes("si"), "units": self.units}

    def _headings(self) -> list[str]:
        return [heading(name, unit) for name, unit in self.units.items()]

    def write_csv(self, file: IO[str]) -> None:
        rows = ([cell_text(row.get(name)) for name in self.units] for row in self.rows())
        for row in itertools.chain([self._headings()], rows):
            file.write(csv_lines([row])[0] + "\n")

    def write_workbook(self, path: PathLike) -> None:
        rows = ([row.get(name) for name in self.units] for row in self.rows())
        write_workbook(path, itertools.chain([self._headings()], rows))

    def write_json(self, file: IO[str]) -> None:
        file.writelines(strict_json.stream(self.json_head(), "rows", self.rows()))

    def write_html(self, file: IO[str], system: System = "si") -> None:
        file.write(html_page(self.document(system, with_charts=True)))


class Study:
    """The outcome of `compare`, `sweep`, `pareto` or `sensitivity`. It prints as tables."""

    def __init__(self, findings: Findings) -> None:
        self._findings = findings

    @property
    def rows(self) -> list[dict[str, Any]]:
        """The study's table, in SI. ``pandas.DataFrame(study.rows)`` takes it."""
        return list(self._findings.rows())

    def to_dict(self) -> dict[str, Any]:
        """The study as plain data.

        Returns
        -------
        dict
            Its settings, its findings, and its rows in SI, as a ``.json`` file holds them.
        """
        return self._findings.json_head() | {"rows": self.rows}

    def save(self, path: PathLike) -> None:
        """Write a ``.csv``, an ``.xlsx``, a ``.json`` or an ``.html`` report, by the name."""
        findings = self._findings
        if is_workbook_name(path):
            findings.write_workbook(path)
            return
        writers = {
            ".csv": findings.write_csv,
            ".json": findings.write_json,
            ".html": findings.write_html,
        }
        if (suffix := as_path("path", path).suffix.lower()) not in writers:
            raise InputError(
                f"path is {short_repr(str(path))}; it must end in {', '.join(writers)}, .xlsx"
            )
        with atomic_write(path) as file:
            writers[suffix](file)

    def __str__(self) -> str:
        return document_text(self._findings.document(), titled=True)

    def __repr__(self) -> str:
        return f"<Study: {self._findings.title}>"

    def _repr_html_(self) -> str:
        return html_fragment(self._findings.document())


def findings_of(study: Study) -> Findings:
    """Returns the `Findings` that a `Study` wraps, for use inside the package."""
    return study._findings  # noqa: SLF001 (the only access from outside the class)
