"""Presents the designs of a Pareto front as rows, notes, a table and a chart."""

import collections
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from hxopt._public_case import Case, compiled
from hxopt._render.charts import BLUE, Chart, Line, Panel, axis_in_units
from hxopt._render.document import Table, readable_table
from hxopt._studies.study import Findings
from hxopt._units.display import System


@dataclass
class Front(Findings):
    """The findings of `pareto`: the designs on the front, in order along it."""

    case: Case
    #: Each of the two outputs, and the sign that makes lower better.
    goals: list[tuple[str, float]]
    #: The variables and the outputs of each design.
    points: list[dict[str, float]]
    #: Why no feasible design was found. It is shown only if `points` is empty.
    failure: list[str]
    #: The algorithm, the evaluations and the seed.
    settings: dict[str, Any]
    #: A warning for each cap on the solver's effort, such as on iterations, that ended a solve.
    caps: Sequence[str] = ()
    kind = "front"

    def __post_init__(self) -> None:
        model, goals = compiled(self.case), [name for name, _ in self.goals]
        self.title = f"{' against '.join(goals)} of {model.title}"
        self.shown = [*goals, *self.case.variables]
        rated = self.points[0] if self.points else model.outputs
        self.units = {name: model.measure(name).unit for name in (*self.shown, *rated)}

    def rows(self) -> Iterator[dict[str, Any]]:
        return ({name: point[name] for name in self.units} for point in self.points)

    def json_entries(self) -> dict[str, Any]:
        directions = {name: "min" if sign > 0 else "max" for name, sign in self.goals}
        return {"cases": [self.case.to_dict()], "objectives": directions} | self.settings

    def notes(self, system: System) -> list[str]:
        if not self.points:
            return self.failure
        extremes = (f"{'least' if sign > 0 else 'most'} {name}" for name, sign in self.goals)
        if len(self.points) == 1:
            return [
                f"One design has both the {' and the '.join(extremes)}.",
                *self._warnings(system),
            ]
        notes = [f"{len(self.points)} feasible designs, from the {' to the '.join(extremes)}."]
        return notes + self._warnings(system)

    def _warnings(self, system: System) -> list[str]:
        """Returns the warnings in `caps`, and then the designs' warnings, grouped by cause.

        A group is reported once, with its count and the text of its first warning.
        """
        diagnostics, causes = compiled(self.case).diagnostics, collections.defaultdict(list)
        for point in self.points:
            for warning in diagnostics.warnings(point, system):
                # A warning starts with the output's name, and ends with its reason in brackets.
                output, reason = warning.split()[0], warning.rpartition("(")[2]
                causes[output, reason].append(warning)
        counted = [
            f"Warning for {len(texts)} of them, as in: {texts[0]}" for texts in causes.values()
        ]
        return [*(f"Warning: {text}" for text in self.caps), *counted]

    def tables(self, system: System) -> list[Table]:
        if not self.points:
            return []
        measures = {name: compiled(self.case).measure(name) for name in self.shown}
        return [readable_table("Designs on the front", self.points, measures, system)]

    def charts(self, system: System) -> dict[str, Chart]:
        (x_label, x), (y_label, y) = (
            axis_in_units(
                name, compiled(self.case).measure(name), [p[name] for p in self.points], system
            )
            for name, _ in self.goals
        )
        panel = Panel([Line(x, y, BLUE, marker="o", width=0.8)], "", x_label, y_label, grid=True)
        return {"front": Chart("The Pareto front", [panel], height=4.5)}
