"""What to say about a design, in sentences and tables."""

import math
from collections.abc import Iterable, Mapping

from hxopt._case.model import CompiledModel
from hxopt._exchangers.registry import exchanger_advice
from hxopt._problem.base import formulation
from hxopt._problem.formulation import Formulation
from hxopt._problem.limits import Margin, equal_outputs, shortfall
from hxopt._render.document import Document, Note, Table
from hxopt._results.outcome import Outcome, phases_of, warnings_of
from hxopt._results.points import operating_points
from hxopt._units.display import System, number, percent
from hxopt._units.measure import Measure

_NEGLIGIBLE_BREACH = 1e-6  # of a bound
_DIFFERENCE_UNITS = {"°C": "K"}  # the unit of a difference, where it is not that of the value


def value_cells(problem: Formulation, name: str, value: float | str, system: System) -> list[str]:
    """The name, the value and the unit."""
    if isinstance(value, str):
        return [name, value, ""]
    unit, convert = problem.measure(name).shown_unit(system)
    return [name, number(convert.from_si(value)), unit]


def value_table(
    title: str, problem: Formulation, values: Mapping[str, float], system: System
) -> Table:
    rows = [value_cells(problem, name, value, system) for name, value in values.items()]
    return Table(title, ["", ">value", "unit"], rows)


def design_table(problem: Formulation, design: Mapping[str, float], system: System) -> Table:
    rows, idle = [], problem.idle_variables(design)
    for variable in problem.space.variables:
        value = design[variable.name]
        edge = {variable.low: "at its minimum", variable.high: "at its maximum"}.get(value, "")
        remark = "no effect with these options" if variable.name in idle else edge
        rows.append([*value_cells(problem, variable.name, value, system), remark])
    return Table("Design", ["", ">value", "unit", ""], rows)


def _headroom(margin: Margin) -> float:
    """The margin on a scale that is the same for both ends of a range."""
    return margin.sign * (margin.value - margin.bound) / (margin.size + abs(margin.value))


def nearest_margins(margins: Iterable[Margin]) -> list[Margin]:
    """Of a range that the model sets, only the nearer end is listed, at the nearest operating
    point. An equal limit is listed once too.
    """
    nearest: dict[tuple[str, float | None], Margin] = {}
    for margin in margins:
        key = (
            (margin.output.rpartition(".")[2], None)
            if margin.reason
            else (margin.output, margin.bound)
        )
        if key not in nearest or _headroom(margin) < _headroom(nearest[key]):
            nearest[key] = margin
    return list(nearest.values())


def _margin_text(margin: Margin, measure: Measure, system: System) -> str:
    """A share of the bound, except for a temperature, where a share of kelvin would mislead."""
    share = 0 if margin.active else margin.margin
    if measure.unit == "K":
        unit, convert = measure.shown_unit(system)
        return (
            f"{number(share * margin.size / convert.scale, 3)} {_DIFFERENCE_UNITS.get(unit, unit)}"
        )
    return percent(share) if share < 10 else "ample"


def limit_table(problem: Formulation, margins: Iterable[Margin], system: System) -> Table:
    margins = list(margins)
    nearest, rows = nearest_margins(margins), []
    equal = equal_outputs(margins)
    for margin in nearest:
        name, value, unit = value_cells(problem, margin.output, margin.value, system)
        bound = value_cells(problem, name, margin.bound, system)[1]
        state = "active" if margin.active else "" if margin.met else "BROKEN"
        room = _margin_text(margin, problem.measure(margin.output), system)
        side = "equal" if margin.output in equal and not margin.reason else margin.side
        label = f"{name} *" if margin.reason else name
        rows.append([label, value, f"{side} {bound}", unit, room, state])
    title = "Limits (* the model's own)" if any(m.reason for m in nearest) else "Limits"
    return Table(title, ["", ">value", ">limit", "unit", ">margin", ""], rows)


def price_table(problem: Formulation, margins: Iterable[Margin], system: System) -> Table:
    """The shadow prices, for one unit of each limit as it is shown."""
    rows = []
    for margin in margins:
        if margin.shadow_price:
            goal_unit, goal = problem.measure(problem.goal()).shown_unit(system)
            unit, own = problem.measure(margin.output).shown_unit(system)
            # One more of a ratio would be far outside its range.
            step = 1 if unit else 10 ** math.floor(math.log10(margin.size) - 1)
            change = margin.shadow_price * step * own.scale / goal.scale
            raised = f"{step:g} {_DIFFERENCE_UNITS.get(unit, unit)}".strip()
            goal_unit = _DIFFERENCE_UNITS.get(goal_unit, goal_unit)
            rows.append([f"{margin.side} {margin.output}", raised, f"{change:+.4g}", goal_unit])
    return Table("Shadow prices", ["", "raised by", f">{problem.goal()}", "unit"], rows)


def shortfalls(
    problem: Formulation, margins: Iterable[Margin], rating: Mapping[str, float], system: System
) -> list[str]:
    """A line or two on each broken limit. Beside a real breach, those by a hair are left out."""
    broken = [margin for margin in margins if not margin.met]
    return [
        f"  {line}"
        for margin in [x for x in broken if not x.margin > -_NEGLIGIBLE_BREACH] or broken
        for line in (
            shortfall(margin, problem.measure(margin.output), system),
            *problem.diagnostics.infeasibility_hints(margin, rating, system),
            *(
                exchanger_advice(problem, margin, rating)
                if isinstance(problem, CompiledModel)
                else ()
            ),
        )
    ]


def verdict(result: Outcome, system: System = "si") -> list[str]:
    """The first lines on a result."""
    problem = formulation(result.case)
    if result.feasible:
        name = problem.goal()
        return [f"{name} = {problem.measure(name).text(result.objective, system)}, feasible"]
    broken = shortfalls(problem, result.margins, result.rating, system)
    broken = broken or [f"  the violation is {number(result.violation)}"]
    if result.algorithm != "default" and equal_outputs(problem.limits):
        broken.append("  an equal limit must hold to 1e-9; use the default solver, or polish")
    return ["No feasible design was found. In the design that came nearest:", *broken]


def verification_lines(result: Outcome) -> list[str]:
    """The line that says how sure it is that no design is better."""
    if result.checked is None:
        return []
    if not result.checked:
        remedy = formulation(result.case).diagnostics.verification_advice()
        return [f"the best found, and not checked against bounds{remedy and '; '}{remedy}"]
    none = "is better by more than 0.01%" if result.feasible else "meets every limit"
    return [f"checked against bounds: no design {none}"]


def result_tables(result: Outcome, system: System = "si") -> list[Table]:
    problem = formulation(result.case)
    headline = {n: result.rating[n] for n in problem.headline_outputs() if n in result.rating}
    margins = result.margins
    points = operating_points(problem, result.design | result.rating, margins)
    tables = [
        design_table(problem, result.design, system),
        *(points.tables(system) if points else ()),
        limit_table(problem, margins, system),
        price_table(problem, margins, system),
        value_table("Performance", problem, headline, system),
    ]
    return [table for table in tables if table.rows]


def provenance(result: Outcome) -> str:
    by_default = result.algorithm == "default"
    parts = [
        "default solver" if by_default else result.algorithm,
        f"seed {result.seed}",
        f"{result.evaluations:,} evaluations",
    ]
    if result.unpolished is not None and not by_default:
        parts.append(f"{number(result.unpolished, 8)} before the local search")
    # An algorithm is meant to use up its budget, and the default solver is not.
    expected = ["converged"] if by_default else ["converged", "evaluations"]
    if result.stopped_by not in expected:
        parts.append(f"stopped by {result.stopped_by}")
    return ", ".join(parts)


def phase_notes(phases: Mapping[str, str]) -> list[Note]:
    listed = "; ".join(f"{side} stream: {phase}" for side, phase in phases.items())
    return [Note(listed)] if listed else []


def result_document(result: Outcome, system: System = "si") -> Document:
    problem = formulation(result.case)
    notes = [Note(line, "good" if result.feasible else "bad") for line in verdict(result, system)]
    notes += map(Note, verification_lines(result))
    if points := operating_points(problem, result.design | result.rating, result.margins):
        notes += points.notes()
    if (point := result.penalty_optimum) and point["violation"]:
        value = problem.measure(problem.goal()).text(point["objective"], system)
        text = f"with its penalty, the search converged to an infeasible design at {value}"
        notes.append(Note(text, "doubtful"))
    notes += map(Note, problem.diagnostics.notes(result.rating, system))
    return Document(
        problem.title,
        problem.description,
        notes + phase_notes(phases_of(result)),
        result_tables(result, system),
        provenance=provenance(result),
        warnings=warnings_of(result, system),
    )
