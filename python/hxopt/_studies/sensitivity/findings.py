"""Presents the findings of `sensitivity` as rows, notes, tables and charts."""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from hxopt._public_case import Case, compiled
from hxopt._render.charts import (
    BLUE,
    RED,
    Bars,
    Chart,
    HeatMap,
    Line,
    Mark,
    Panel,
    Shading,
    VerticalLine,
    axis_in_units,
)
from hxopt._render.document import Table, readable_table
from hxopt._results.summary import value_cells
from hxopt._studies.sensitivity.scatter import COLUMNS, Reliability
from hxopt._studies.study import Findings
from hxopt._units.display import System
from hxopt._units.measure import Measure
from hxopt._util.arrays import Array, Mask

_MAX_BARS = 10  # the chart of an output shows at most this many inputs


@dataclass
class Sensitivity(Findings):
    """The findings of `sensitivity`: the elasticities at one design, and any maps and scatter.

    An elasticity is d ln(output) / d ln(input). A map is an output's values on a grid of one or two
    inputs, with the rest of the design held fixed.
    """

    case: Case
    outputs: list[str]
    design: dict[str, float]
    #: The value of every input that the model reads.
    base: dict[str, float]
    #: The outputs whose limits the design breaks.
    broken: list[str]
    #: For each input, the elasticity of each output.
    elasticities: dict[str, Array]
    #: The values of the inputs that are mapped over: none, one or two.
    axes: dict[str, Array]
    #: Each output's values on the grid of `axes`.
    maps: dict[str, Array]
    #: Which points of that grid are feasible.
    feasible: Mask
    #: How likely each limit is to hold when the inputs scatter, if that was asked for.
    reliability: Reliability | None = None
    kind = "sensitivity"

    def __post_init__(self) -> None:
        model = compiled(self.case)
        self.title = f"Sensitivity of {model.title}"
        # The keys of `units` are the columns of `rows`, so they depend on which rows it yields.
        self.units = dict.fromkeys(["input", "value", "unit", *self.outputs], "")
        if self.reliability:
            self.units = dict.fromkeys(COLUMNS, "")
        if self.axes:
            self.units = {name: measure.unit for name, measure in self._map_columns().items()}

    def _map_columns(self) -> dict[str, Measure]:
        measures = {name: compiled(self.case).measure(name) for name in (*self.axes, *self.outputs)}
        return measures | {"feasible": Measure()}

    def _elasticity_rows(self) -> Iterator[dict[str, Any]]:
        for name, slopes in self.elasticities.items():
            unit = compiled(self.case).measure(name).unit
            head = {"input": name, "value": self.base[name], "unit": unit}
            yield head | dict(zip(self.outputs, slopes.tolist(), strict=True))

    def rows(self) -> Iterator[dict[str, Any]]:
        """Yields the rows of the map if there is one, else of the scatter or the elasticities."""
        if not self.axes:
            yield from self.reliability.rows() if self.reliability else self._elasticity_rows()
            return
        ticks = {}
        for name, axis_values in self.axes.items():
            labels = compiled(self.case).measure(name).labels
            ticks[name] = [labels[round(x)] if labels else x for x in axis_values.tolist()]
        for index in np.ndindex(self.feasible.shape):
            coordinates = {n: x[i] for (n, x), i in zip(ticks.items(), index, strict=True)}
            values = {name: table.item(index) for name, table in self.maps.items()}
            yield coordinates | values | {"feasible": bool(self.feasible[index])}

    def json_entries(self) -> dict[str, Any]:
        options = (v for v in compiled(self.case).space.variables if v.labels)
        named = {option.name: option.user_value(self.design[option.name]) for option in options}
        entries = {"cases": [self.case.to_dict()], "design": self.design | named}
        if self.reliability:
            entries["reliability"] = self.reliability.json_entries()
        return entries | {"elasticities": list(self._elasticity_rows())}

    def notes(self, system: System) -> list[str]:
        notes = [
            *(self.reliability.notes() if self.reliability else ()),
            "An elasticity is the % change in an output for 1% more of an input.",
            "Temperatures count in kelvin.",
        ]
        if self.broken:
            notes.append(f"The design breaks its limits on {', '.join(self.broken)}.")
        model = compiled(self.case)
        rating = model.rate_leniently(self.design)
        return notes + [f"Warning: {text}" for text in model.diagnostics.warnings(rating, system)]

    def tables(self, system: System) -> list[Table]:
        rows = [
            [
                *value_cells(compiled(self.case), name, self.base[name], system),
                *(f"{x:.3f}" for x in slopes.round(3) + 0.0),  # adding 0 turns -0 into 0
            ]
            for name, slopes in self.elasticities.items()
        ]
        headings = ["input", ">value", "unit", *(f">{name}" for name in self.outputs)]
        tables = [Table("Elasticities", headings, rows)]
        if self.reliability:
            tables.insert(0, self.reliability.table(system))
        if len(self.axes) == 1:
            tables.append(readable_table("Map", self.rows(), self._map_columns(), system))
        elif self.axes:
            tables.append(self._extremes_table(system))
        return tables

    def _extremes_table(self, system: System) -> Table:
        """Summarises a map over two inputs by the least and greatest value of each output."""
        model, rows = compiled(self.case), []
        for name, table in self.maps.items():
            if np.isfinite(table).any():
                least = value_cells(model, name, np.nanmin(table), system)[1]
                rows.append([name, least, *value_cells(model, name, np.nanmax(table), system)[1:]])
        share = f"{self.feasible.sum():,} of {self.feasible.size:,} points are feasible"
        title = f"Map over {' and '.join(self.axes)}: {share}; CSV and JSON list them"
        return Table(title, ["output", ">least", ">greatest", "unit"], rows)

    def charts(self, system: System) -> dict[str, Chart]:
        table = np.nan_to_num(list(self.elasticities.values()))
        bars = list(map(self._elasticity_panel, self.outputs, table.T))
        charts = {"elasticities": Chart("Elasticities", bars, columns=2, height=3)}
        if self.reliability:
            charts = {"scatter": self.reliability.chart()} | charts
        if self.axes:
            panels = [self._map_panel(output, system) for output in self.maps]
            title = "Shaded: infeasible. The mark is the design."
            charts["maps"] = Chart(
                "Maps of the outputs", panels, columns=2, height=3.6, title=title
            )
        return charts

    def _elasticity_panel(self, output: str, slopes: Array) -> Panel:
        """Plots a bar for each of the inputs to which `output` is most sensitive."""
        names, order = list(self.elasticities), np.argsort(abs(slopes), kind="stable")
        top = [i for i in order[-_MAX_BARS:] if abs(slopes[i]) > 1e-6]
        colours = [BLUE if slopes[i] > 0 else RED for i in top]
        bars = Bars([names[i] for i in top], slopes[top], colours)
        return Panel([bars, VerticalLine(x=0)], output, "elasticity [% for 1%]")

    def _map_panel(self, output: str, system: System) -> Panel:
        """Plots the map of `output`: a curve over one input, or a heat map over two."""

        def scaled(name: str, values: Any) -> tuple[str, Array]:
            return axis_in_units(name, compiled(self.case).measure(name), values, system)

        labels, ticks = zip(*itertools.starmap(scaled, self.axes.items()), strict=True)
        design_point = [scaled(name, self.base.get(name))[1].item() for name in self.axes]
        label, values = scaled(output, self.maps[output])
        if len(ticks) == 1:
            x = ticks[0]
            marks: list[Mark] = [
                Line(x, values, BLUE),
                Shading(x, ~self.feasible),
                VerticalLine(design_point[0], RED),
            ]
            return Panel(marks, "", labels[0], label)
        heat_map = HeatMap(
            ticks[0], ticks[1], values, label, ~self.feasible, (design_point[0], design_point[1])
        )
        return Panel([heat_map], "", labels[0], labels[1])
