"""Builds the sentences and tables that summarise a design or a result."""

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

#: A limit that is broken by less than this share of its bound is not listed beside worse ones.
_NEGLIGIBLE_BREACH = 1e-6
#: The unit of a difference between two values, where it is not the unit of the values.
_DIFFERENCE_UNITS = {"°C": "K"}


def value_cells(problem: Formulation, name: str, value: float | str, system: System) -> list[str]:
    """Returns three cells of a table: the name, the value in its display unit, and that unit."""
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
    """Returns a table of the variables, noting any that is at a bound or has no effect."""
    rows, idle = [], problem.idle_variables(design)
    for variable in problem.space.variables:
        value = design[variable.name]
        edge = {variable.low: "at its minimum", variable.high: "at its maximum"}.get(value, "")
        remark = "no effect with these options" if variable.name in idle else edge
        rows.append([*value_cells(problem, variable.name, value, system), remark])
    return Table("Design", ["", ">value", "unit", ""], rows)


def _headroom(margin: Margin) -> float:
    """Returns a limit's margin on a scale that is fair to both ends of a range.

    `Margin.margin` is a share of the bound, so it is at most 1 for a maximum but has no ceiling for
    a minimum.
    """
    return margin.sign * (margin.value - margin.bound) / (margin.size + abs(margin.value))


def nearest_margins(margins: Iterable[Margin]) -> list[Margin]:
    """Returns the margins that are worth listing.

    Of the model's own limits on one output, only the nearest to being broken is kept, over both
    ends of the range and all operating points. The two sides of an ``equal`` limit become one.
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
    """Formats a margin as a percentage of its bound.

    A temperature's margin is given in degrees, since a percentage of kelvin would mislead.
    """
    share = 0 if margin.active else margin.margin
    if measure.unit == "K":
        unit, convert = measure.shown_unit(system)
        room = number(share * margin.size / convert.scale, digits=3)
        return f"{room} {_DIFFERENCE_UNITS.get(unit, unit)}"
    return percent(share) if share < 10 else "ample"


def limit_table(problem: Formulation, margins: Iterable[Margin], system: System) -> Table:
    """Returns a table of the limits, each with its output's value, its bound and its margin."""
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
    """Returns a table of shadow prices: how the objective changes as each bound is raised.

    A bound is raised by 1 in its display unit. One without a unit is raised by the largest power of
    ten that is at most a tenth of its size.
    """
    rows = []
    for margin in margins:
        if margin.shadow_price:
            goal_unit, goal = problem.measure(problem.goal()).shown_unit(system)
            unit, own = problem.measure(margin.output).shown_unit(system)
            # Adding 1 to a ratio, such as an effectiveness, would take it far outside its range.
            step = 1 if unit else 10 ** math.floor(math.log10(margin.size) - 1)
            change = margin.shadow_price * step * own.scale / goal.scale
            raised = f"{step:g} {_DIFFERENCE_UNITS.get(unit, unit)}".strip()
            goal_unit = _DIFFERENCE_UNITS.get(goal_unit, goal_unit)
            rows.append([f"{margin.side} {margin.output}", raised, f"{change:+.4g}", goal_unit])
    return Table("Shadow prices", ["", "raised by", f">{problem.goal()}", "unit"], rows)


def shortfalls(
    problem: Formulation, margins: Iterable[Margin], rating: Mapping[str, float], system: System
) -> list[str]:
    """Returns indented lines that describe each broken limit, with any hints and advice on it.

    Negligible breaches are listed only if there are no others.
    """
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
    """Returns a summary's first lines: the objective if it is feasible, or else what is broken."""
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
    """Returns a list with a line on whether bounds have ruled out a better design.

    The bounds are those of branch and bound, on the objective and the limits. The list is empty if
    `result.checked` is None, as when nothing was searched.
    """
    if result.checked is None:
        return []
    if not result.checked:
        remedy = formulation(result.case).diagnostics.verification_advice()
        return [f"the best found, and not checked against bounds{remedy and '; '}{remedy}"]
    none = "is better by more than 0.01%" if result.feasible else "meets every limit"
    return [f"checked against bounds: no design {none}"]


def result_tables(result: Outcome, system: System = "si") -> list[Table]:
    """Returns the tables of a result's summary, leaving out any that has no rows."""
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
    """Returns a line on how the result was found: the algorithm, the seed and the evaluations."""
    by_default = result.algorithm == "default"
    parts = [
        "default solver" if by_default else result.algorithm,
        f"seed {result.seed}",
        f"{result.evaluations:,} evaluations",
    ]
    if result.unpolished is not None and not by_default:
        parts.append(f"{number(result.unpolished, digits=8)} before the local search")
    # An algorithm is meant to use up its budget, and the default solver is not.
    expected = ["converged"] if by_default else ["converged", "evaluations"]
    if result.stopped_by not in expected:
        parts.append(f"stopped by {result.stopped_by}")
    return ", ".join(parts)


def phase_notes(phases: Mapping[str, str]) -> list[Note]:
    """Returns a list with one note that gives each stream's phase, or an empty list."""
    listed = "; ".join(f"{side} stream: {phase}" for side, phase in phases.items())
    return [Note(listed)] if listed else []


def result_document(result: Outcome, system: System = "si") -> Document:
    """Returns the whole summary of a result, which is what printing it shows."""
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
