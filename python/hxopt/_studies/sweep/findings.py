"""Collects the best design of each scenario of a sweep, and presents them all."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from hxopt._public_case import compiled
from hxopt._render.charts import BLUE, Chart, Crosses, Line, Mark, Panel, axis_in_units, short_label
from hxopt._render.document import Table, readable_table
from hxopt._studies.study import Findings
from hxopt._studies.sweep.scenarios import Scenario, Scenarios
from hxopt._studies.sweep.values import RowView
from hxopt._units.display import System, number
from hxopt._units.measure import Measure
from hxopt._util.arrays import Array

_MAX_LINES = 10  # a panel that would need more lines shows unconnected points instead


class Sweep(Findings):
    """The findings of `sweep`. It starts empty, and `add` fills in one scenario at a time."""

    kind = "sweep"
    #: The number of scenarios for which bounds have ruled out a better design.
    checked = 0

    def __init__(self, scenarios: Scenarios, definition: dict[str, Any]) -> None:
        self.scenarios, self.definition = scenarios, definition
        model, keys = compiled(scenarios.case), scenarios.keys
        self.title = f"Sweep of {model.title}"
        #: The output that is optimised, or "objective" if the scenarios differ in that.
        self.goal = "objective" if {"minimize", "maximize"} & set(keys) else model.goal()
        #: The names of the searched variables, other than those that the scenarios set.
        self.design = [name for name in model.space.names if name not in keys]
        names = dict.fromkeys(["objective", *self.design, *model.outputs])
        result_names = [name for name in names if name not in keys]
        #: A row for each scenario and a column for each result. NaN stands for no value.
        self._table = np.full((scenarios.count, len(result_names)), np.nan)
        #: Each result column by name: a view of `_table`, or an array that `add` has appended.
        self.columns = dict(zip(result_names, self._table.T, strict=True))
        #: The index in `_table` of each column. Many outcomes share one dict that equals this one.
        #: `add` keeps theirs here, so that its next comparison is a quick test of identity.
        self._column_indices = {name: index for index, name in enumerate(result_names)}
        self.feasible = np.zeros(scenarios.count, dtype=bool)
        #: The warnings or the error of each scenario that has any, by the scenario's index.
        self.remarks: dict[int, str] = {}

        units = {n: self.measure(n).unit for n in (*keys, "feasible", *self.columns, "remark")}
        # `others` holds each row's cells that set no key, such as labels. They are copied out.
        user_columns = scenarios.others[0] if scenarios.others else {}
        #: The output heading of each extra column in the user's table, renamed if it would clash.
        self.theirs = {name: f"{name} (given)" if name in units else name for name in user_columns}
        self.units = dict.fromkeys(self.theirs.values(), "") | units

    def measure(self, column: str) -> Measure:
        model, name = compiled(self.scenarios.case), self.goal if column == "objective" else column
        if name in self.scenarios.keys:
            return self.scenarios.keys[name] or Measure()
        return model.measure(name)

    def add(self, index: int, outcome: dict[str, Any]) -> None:
        """Stores the outcome of the scenario at `index`."""
        self.feasible[index] = outcome["feasible"]
        self.checked += outcome.get("checked", False)
        if outcome["remark"]:
            self.remarks[index] = outcome["remark"]
        values = outcome["values"]
        # If the values have the same columns as `_table`, their row is copied whole.
        if type(values) is RowView and (
            values.column_indices is self._column_indices
            or values.column_indices == self._column_indices
        ):
            self._column_indices, self._table[index] = values.column_indices, values.row
            return
        for name, value in values.items():
            if name not in self.units:  # this scenario has a variable or an output of its own
                self.columns[name] = np.full(len(self.feasible), np.nan)
                self.units[name] = self.measure(name).unit
            if name in self.columns:
                self.columns[name][index] = value

    @property
    def errors(self) -> int:
        """The number of scenarios with bad input."""
        return sum(remark.startswith("error") for remark in self.remarks.values())

    def rows(self) -> Iterator[dict[str, Any]]:
        scenarios, names = self.scenarios, list(self.columns)
        # A scenario is complete if `_table` has a value for each of its result columns.
        complete = ~np.isnan(self._table).any(axis=1) & (len(names) == self._table.shape[1])
        schema = compiled(scenarios.case).spec.schema
        options = {
            k: x.measure.labels for k, x in schema.searchable_options.items() if k in self.units
        }
        # Copying a dict is quicker than growing one.
        blank = dict.fromkeys(
            [*self.theirs.values(), *scenarios.keys, "feasible", *names, "remark"]
        )
        for index, scenario in enumerate(scenarios):
            row = blank.copy()
            if len(scenario) < len(scenarios.keys):
                for key in scenarios.keys.keys() - scenario.keys():
                    del row[key]
            if scenarios.others:
                extra_cells = scenarios.others[index // scenarios.scenarios_per_row]
                row.update((self.theirs[name], cell) for name, cell in extra_cells.items())
            row.update(scenario)
            if complete[index]:
                row.update(zip(names, self._table[index].tolist(), strict=True))
            else:
                cells = ((name, column.item(index)) for name, column in self.columns.items())
                row.update((name, x) for name, x in cells if not math.isnan(x))
            for key, labels in options.items():  # replace the index of an option with its name
                if isinstance(choice := row.get(key), float) and choice in range(len(labels)):
                    row[key] = labels[int(choice)]
            row["feasible"], row["remark"] = self.feasible.item(index), self.remarks.get(index, "")
            yield row

    def json_entries(self) -> dict[str, Any]:
        return self.definition

    def notes(self, system: System) -> list[str]:
        count = len(self.feasible)
        notes = [f"{self.feasible.sum():,} of {count:,} scenarios have a feasible design."]
        if unchecked := count - self.errors - self.checked:
            notes.append(f"For {unchecked:,} it is the best found, not checked against bounds.")
        return notes

    def tables(self, system: System) -> list[Table]:
        names = [*self.theirs.values(), *self.scenarios.keys, "feasible", self.goal, *self.design]
        if self.remarks:
            names.append("remark")
        measures = {name: self.measure(name) for name in names}
        return [readable_table("Best design of each scenario", self.rows(), measures, system)]

    def charts(self, system: System) -> dict[str, Chart]:
        scenarios = list(self.scenarios)
        numeric = [
            key
            for key in self.scenarios.keys
            if all(isinstance(scenario.get(key, 0.0), float) for scenario in scenarios)
        ]
        panels = [self._panel(scenarios, key, system) for key in numeric or [""]]
        return {"sweep": Chart("The optimum of each scenario", panels)}

    def _panel(self, scenarios: list[Scenario], key: str, system: System) -> Panel:
        """Plots the optimum against `key`, with a line for each combination of the other keys.

        If `key` is empty, the x axis is the number of the scenario.
        """

        def scaled(name: str, values: Any) -> tuple[str, Array]:
            return axis_in_units(name, self.measure(name), values, system)

        def text(name: str, value: Any) -> str:
            return (
                number(scaled(name, value)[1].item())
                if isinstance(value, float)
                else short_label(value)
            )

        y_label, y = scaled(self.goal, np.where(self.feasible, self.columns["objective"], np.nan))
        x_label, x = "scenario", np.arange(1.0, len(y) + 1)
        if key:
            x_label, x = scaled(key, [scenario.get(key) for scenario in scenarios])
        others = [other for other in self.scenarios.keys if other != key]
        groups: dict[str, list[int]] = {}
        for i, scenario in enumerate(scenarios):
            groups.setdefault(", ".join(text(k, scenario.get(k)) for k in others), []).append(i)

        marks: list[Mark] = [Line(x, y, BLUE, dashes="none", marker=".")]
        if len(groups) <= _MAX_LINES:
            orders = {label: sorted(rows, key=x.item) for label, rows in groups.items()}
            marks = [
                Line(x[order], y[order], marker=".", label=label if others else None)
                for label, order in orders.items()
            ]
        if len(failed := np.unique(x[~self.feasible])):
            marks.append(Crosses(failed, "x marks a scenario with no feasible design"))
        legend = ",\n".join(scaled(name, 0)[0] for name in others)
        return Panel(marks, "", x_label, y_label, grid=True, legend_title=legend)
