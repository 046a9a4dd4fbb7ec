"""The best design of each scenario."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from hxopt._public_case import compiled
from hxopt._render.charts import BLUE, Chart, Crosses, Line, Mark, Panel, axis, short
from hxopt._render.document import Table, readable_table
from hxopt._studies.study import Findings
from hxopt._studies.sweep.scenarios import Scenario, Scenarios
from hxopt._studies.sweep.values import Values
from hxopt._units.display import System, number
from hxopt._units.measure import Measure
from hxopt._util.arrays import Array

_MOST_LINES = 10  # in a chart; more scenarios are drawn as points


class Sweep(Findings):
    kind = "sweep"
    #: How many scenarios were checked against bounds.
    checked = 0

    def __init__(self, scenarios: Scenarios, definition: dict[str, Any]) -> None:
        self.scenarios, self.definition = scenarios, definition
        model, keys = compiled(scenarios.case), scenarios.keys
        self.title = f"Sweep of {model.title}"
        #: The output that is optimised, or "objective" if the scenarios differ in that.
        self.goal = "objective" if {"minimize", "maximize"} & set(keys) else model.goal()
        self.design = [name for name in model.space.names if name not in keys]
        names = dict.fromkeys(["objective", *self.design, *model.outputs])
        usual = [name for name in names if name not in keys]
        self._table = np.full((scenarios.count, len(usual)), np.nan)
        self.columns = dict(zip(usual, self._table.T, strict=True))
        #: The columns of `_table`. Once a batch has had the same, it is that batch's own dict.
        self._places = {name: place for place, name in enumerate(usual)}
        self.feasible = np.zeros(scenarios.count, dtype=bool)
        self.remarks: dict[int, str] = {}

        units = {n: self.measure(n).unit for n in (*keys, "feasible", *self.columns, "remark")}
        #: The headings that the user's own columns get, so that none clashes with ours.
        theirs = scenarios.others[0] if scenarios.others else {}
        self.theirs = {name: f"{name} (given)" if name in units else name for name in theirs}
        self.units = dict.fromkeys(self.theirs.values(), "") | units

    def measure(self, column: str) -> Measure:
        model, name = compiled(self.scenarios.case), self.goal if column == "objective" else column
        if name in self.scenarios.keys:
            return self.scenarios.keys[name] or Measure()
        return model.measure(name)

    def add(self, index: int, outcome: dict[str, Any]) -> None:
        self.feasible[index] = outcome["feasible"]
        self.checked += outcome.get("checked", False)
        if outcome["remark"]:
            self.remarks[index] = outcome["remark"]
        values = outcome["values"]
        if type(values) is Values and (
            values.places is self._places or values.places == self._places
        ):
            self._places, self._table[index] = values.places, values.row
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
        usual = ~np.isnan(self._table).any(axis=1) & (len(names) == self._table.shape[1])
        schema = compiled(scenarios.case).spec.schema
        options = {k: x.measure.labels for k, x in schema.option_inputs.items() if k in self.units}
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
                others = scenarios.others[index // scenarios.per_row]
                row.update((self.theirs[name], cell) for name, cell in others.items())
            row.update(scenario)
            if usual[index]:
                row.update(zip(names, self._table[index].tolist(), strict=True))
            else:
                cells = ((name, column.item(index)) for name, column in self.columns.items())
                row.update((name, x) for name, x in cells if not math.isnan(x))
            for key, labels in options.items():
                if isinstance(place := row.get(key), float) and place in range(len(labels)):
                    row[key] = labels[int(place)]
            row["feasible"], row["remark"] = self.feasible.item(index), self.remarks.get(index, "")
            yield row

    def facts(self) -> dict[str, Any]:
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
        """The optimum against one key, with a line for each combination of the other keys."""

        def scaled(name: str, values: Any) -> tuple[str, Array]:
            return axis(name, self.measure(name), values, system)

        def text(name: str, value: Any) -> str:
            return (
                number(scaled(name, value)[1].item()) if isinstance(value, float) else short(value)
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
        if len(groups) <= _MOST_LINES:
            orders = {label: sorted(rows, key=x.item) for label, rows in groups.items()}
            marks = [
                Line(x[order], y[order], marker=".", label=label if others else None)
                for label, order in orders.items()
            ]
        if len(failed := np.unique(x[~self.feasible])):
            marks.append(Crosses(failed, "x marks a scenario with no feasible design"))
        legend = ",\n".join(scaled(name, 0)[0] for name in others)
        return Panel(marks, "", x_label, y_label, grid=True, legend_title=legend)
