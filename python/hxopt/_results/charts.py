"""Builds the charts of one result: its sketch, margins, costs and convergence."""

from hxopt._case.model import CompiledModel
from hxopt._exchangers.presentation import RatedDesign
from hxopt._exchangers.registry import PRESENTATIONS, presentation_of
from hxopt._problem.base import formulation
from hxopt._render.charts import (
    AMBER,
    BLUE,
    GREY,
    RED,
    Bars,
    Chart,
    Line,
    Panel,
    VerticalLine,
    axis_in_units,
)
from hxopt._results.outcome import Outcome
from hxopt._results.summary import nearest_margins
from hxopt._units.display import System, number, percent
from hxopt._util.errors import InputError, short_repr


def _model_of(result: Outcome) -> CompiledModel:
    """Returns the compiled model of a result's case. Raises if the result is of a `Problem`."""
    if not isinstance(model := formulation(result.case), CompiledModel):
        raise InputError(f"this plot takes the result of a Case, not {short_repr(result.case)}")
    return model


def rated_design(result: Outcome, system: System) -> RatedDesign:
    """Collects a result's inputs and outputs, for an exchanger's sketch and data sheet."""
    model = _model_of(result)
    values = model.fixed_inputs(model.space.names) | result.design | result.rating
    return RatedDesign(model, result.design, values, system)


def sketch_chart(result: Outcome, system: System) -> Chart:
    rated = rated_design(result, system)
    if (sketch := presentation_of(rated.model).sketch) is None:
        others = ", ".join(name for name, x in PRESENTATIONS.items() if x.sketch)
        raise InputError(f"{rated.model.spec.schema.name} has no sketch; these have one: {others}")
    return sketch(rated)


def margins_chart(result: Outcome) -> Chart:
    """Returns a bar chart of the margin of each limit, in percent of the limit."""
    _model_of(result)  # refuses the result of a Problem
    margins = nearest_margins(result.margins)[::-1]
    percentages = [
        0 if margin.active else min(max(100 * margin.margin, -100), 100) for margin in margins
    ]
    bars = Bars(
        [f"{margin.output} {margin.side}" for margin in margins],
        percentages,
        [BLUE if margin.met else RED for margin in margins],
        [
            "active" if m.active else "over 100%" if m.margin > 1 else percent(m.margin)
            for m in margins
        ],
    )
    least = min([*percentages, 0])
    left = least - 15 if least < 0 else 0  # room for the texts
    panel = Panel(
        [bars, VerticalLine(x=0)], x_label="margin [% of the limit]", x_limits=(left, 115)
    )
    return Chart("The margin of each limit", [panel], height=1 + 0.27 * len(margins))


def costs_chart(result: Outcome) -> Chart:
    """Returns a bar chart that splits the cost into the exchanger and the pumping.

    The costs are present values over the lifetime if the objective is total_cost, and annual
    otherwise. Each further operating point has one bar. The pumping cost of the base point is split
    between the two streams by their hydraulic power.
    """
    spec, rating = _model_of(result).spec, result.rating
    lifetime = spec.objective == "total_cost"
    capital = rating["capital_cost" if lifetime else "annual_capital_cost"]
    running = rating["discounted_operating_cost" if lifetime else "operating_cost"]
    hydraulic_powers = [
        abs(rating[f"{s}_pressure_drop"]) * rating[f"{s}_velocity"] * rating[f"{s}_flow_area"]
        for s in ("hot", "cold")
    ]
    years = running / (rating["operating_cost"] or 1)  # the annuity factor, or 1 if annual
    points = spec.schema.points
    point_costs = {f"pumping at {x}": years * rating[f"{x}.operating_cost"] for x in points[::-1]}
    point_costs = {name: cost for name, cost in point_costs.items() if cost}
    base_cost = max(running - sum(point_costs.values()), 0)
    parts = [
        *point_costs.values(),
        *(base_cost * power / sum(hydraulic_powers) for power in hydraulic_powers[::-1]),
        capital,
    ]
    names = [*point_costs, "pumping, cold side", "pumping, hot side", "exchanger"]
    colours = [*(GREY for _ in point_costs), BLUE, RED, AMBER]
    bars = Bars(names, parts, colours, [number(part, digits=4) for part in parts])
    label = "present cost over the lifetime [money]" if lifetime else "cost [money/year]"
    return Chart("The cost breakdown", [Panel([bars], x_label=label)], height=1 + 0.3 * len(parts))


def convergence_chart(result: Outcome, system: System) -> Chart:
    """Charts the best objective against evaluations, or the violation if nothing was feasible."""
    problem = formulation(result.case)
    history = result.history[(result.history["violation"] == 0) == result.feasible]
    goal = problem.goal()
    label, values = axis_in_units(goal, problem.measure(goal), history["objective"], system)
    if not result.feasible:
        label, values = "violation [share of the limits]", history["violation"]
    colour = BLUE if result.feasible else RED
    line = Line(history["evaluations"], values, colour, marker=".", steps=True)
    panel = Panel([line], "Best design so far", "evaluations", label, x_limits=(0, None))
    return Chart("The convergence of the search", [panel], height=3)
