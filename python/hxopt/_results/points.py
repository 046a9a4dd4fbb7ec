"""Reports on a case that has several operating points.

It tabulates the points side by side, and finds those that govern the design: the points whose
limits are broken or active, or else the point with the least margin.
"""

from collections.abc import Iterable, Mapping
from typing import Any

from hxopt._case.model import CompiledModel
from hxopt._case.schema import SIDES
from hxopt._problem.formulation import Formulation
from hxopt._problem.limits import Margin
from hxopt._render.document import Note, Table
from hxopt._units.display import System, number

BASE = "base"  # the name of the operating point that the case's top-level tables describe

_POINTS_PER_TABLE = 6
_ALWAYS_SHOWN = (
    "duty", "hot_outlet_temperature", "cold_outlet_temperature", "hot_pressure_drop",
    "cold_pressure_drop", "pumping_power",
)  # fmt: skip


class OperatingPoints:
    """The results of one design at each operating point.

    `values` holds the design's variables and outputs. At a further point, a name is "POINT.NAME".
    """

    def __init__(
        self, model: CompiledModel, values: Mapping[str, Any], margins: Iterable[Margin]
    ) -> None:
        self._model, self._schema = model, model.spec.schema
        self._values = {**model.spec.fixed, **values}
        #: For each point, the margins of the limits that depend on the point. A limit that the
        #: model itself sets, which is one with a `reason`, is included only if it is active or
        #: broken.
        self._margins: dict[str, list[Margin]] = {x: [] for x in (BASE, *self._schema.points)}
        for margin in margins:
            point, name = self._schema.split(margin.output)
            if (point or self._depends_on_point(name)) and (
                not margin.reason or margin.active or not margin.met
            ):
                self._margins[point or BASE].append(margin)

    def _depends_on_point(self, output: str) -> bool:
        """Whether an output differs between points, or is in `_ALWAYS_SHOWN`."""
        at_base = self._values[output]
        others = (self._values.get(f"{point}.{output}", at_base) for point in self._schema.points)
        return output in _ALWAYS_SHOWN or any(x != at_base for x in others)

    def _value(self, point: str, name: str) -> float | None:
        """Returns an input or an output at a point, which defaults to its value at the base point.

        Returns None if there is no value, or if the point gives an alternative input instead, such
        as a volume flow for a mass flow.
        """
        key = name if point == BASE else f"{point}.{name}"
        value = self._values.get(key)
        if value is None and key in self._schema.inputs:
            value = self._model.core.value(key)
            if any(other in self._values for other in self._schema.alternatives(key)):
                return None
        return self._value(BASE, name) if value is None and point != BASE else value

    def _comparable_margin(self, margin: Margin) -> float:
        """Returns a margin on a scale on which different limits can be compared.

        That is a fraction of the limit or, for a temperature, of the difference between the inlets.
        """
        point = self._schema.point_of(margin.output) or BASE
        hot, cold = (self._value(point, f"{side}.inlet_temperature") for side in SIDES)
        if self._model.measure(margin.output).unit == "K" and hot and cold:
            return margin.margin * margin.size / (abs(hot - cold) or 1)
        return margin.margin

    def governing(self) -> dict[str, list[Margin]]:
        """Returns the points that govern the design, each with the margins through which it does.

        Those are the broken limits if there are any, or else the active limits, or else the one
        limit with the least margin.
        """
        all_margins = [margin for margins in self._margins.values() for margin in margins]
        binding = [x for x in all_margins if not x.met] or [x for x in all_margins if x.active]
        binding = binding or sorted(all_margins, key=self._comparable_margin)[:1]
        found = {
            point: [x for x in margins if x in binding] for point, margins in self._margins.items()
        }
        return {point: margins for point, margins in found.items() if margins}

    def notes(self) -> list[Note]:
        """Returns the note that names the governing points and their limits, if there are any."""

        def reason(margin: Margin) -> str:
            limit = f"{margin.side} {self._schema.split(margin.output)[1]}"
            return limit if margin.active or not margin.met else f"{limit}, by the least margin"

        parts = [
            f"{x} ({', '.join(map(reason, margins))})" for x, margins in self.governing().items()
        ]
        return [Note(f"governed by {'; '.join(parts)}")] if parts else []

    def _table(self, points: list[str], system: System) -> Table:
        """Returns a table with a column for each of `points`.

        Its rows are the inputs that any point sets, the main outputs, the formulas that differ
        between points, and the outputs that have limits.
        """
        spec, split = self._model.spec, self._schema.split
        inputs = [name for point, name in map(split, (*spec.fixed, *spec.searched)) if point]
        limited = [split(x.output)[1] for margins in self._margins.values() for x in margins]
        formulas = [x for x in spec.formulas if f"{self._schema.points[0]}.{x}" in self._values]
        rows = []
        for name in dict.fromkeys(
            [*inputs, *_ALWAYS_SHOWN, *filter(self._depends_on_point, formulas), *limited]
        ):
            unit, convert = self._model.measure(name).shown_unit(system)
            values = (self._value(point, name) for point in points)
            rows.append(
                [name, *("" if x is None else number(convert.from_si(x)) for x in values), unit]
            )
        governing = self.governing()
        rows.append(["governs", *("yes" if x in governing else "" for x in points), ""])
        return Table("Operating points", ["", *(f">{point}" for point in points), "unit"], rows)

    def tables(self, system: System) -> list[Table]:
        points = list(self._margins)
        starts = range(0, len(points), _POINTS_PER_TABLE)
        return [self._table(points[i : i + _POINTS_PER_TABLE], system) for i in starts]


def operating_points(
    problem: Formulation, values: Mapping[str, Any], margins: Iterable[Margin]
) -> OperatingPoints | None:
    """Returns the report on a design's operating points, or None if the case has only one."""
    if isinstance(problem, CompiledModel) and problem.spec.schema.points:
        return OperatingPoints(problem, values, margins)
    return None
