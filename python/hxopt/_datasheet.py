"""The report on one result."""

from typing import TYPE_CHECKING

from . import _html, _summary
from ._case import Case
from ._display import System
from ._summary import Table, cells, value_table

if TYPE_CHECKING:
    from ._result import Result

_STREAM = (
    ".mass_flow", ".inlet_temperature", "_outlet_temperature", ".inlet_pressure", "_pressure_drop",
    ".specific_heat", ".density", ".viscosity", "_prandtl", ".fouling", "_velocity", "_reynolds",
    "_h",
)  # fmt: skip
_COSTS = (
    "capital_cost", "discounted_operating_cost", "total_cost", "annual_capital_cost",
    "operating_cost", "annual_cost", "pumping_power",
)  # fmt: skip


def values_of(result: "Result") -> dict[str, float]:
    """Every input that the model read, and every output."""
    case = result.case
    assert isinstance(case, Case)
    read = case._sheet(case.variables).inputs_read
    inputs = {name: case._model.value(name) for name in case._spec.schema.inputs if name in read}
    return {n: x for n, x in inputs.items() if x is not None} | result.design | result.rating


def _streams(case: Case, values: dict[str, float], system: System) -> Table:
    fluids = [case._spec.names.get(f"{side}.fluid", "") for side in ("hot", "cold")]
    rows = [["fluid", *fluids, ""]] * any(fluids)
    for key in _STREAM:
        names = ("hot" + key, "cold" + key)
        sides = [cells(case, n, values[n], system) if n in values else ["", "", ""] for n in names]
        if sides[0][0] or sides[1][0]:
            rows.append([key[1:], sides[0][1], sides[1][1], sides[0][2] or sides[1][2]])
    return Table("Streams", ["", ">hot", ">cold", "unit"], rows)


def heading(result: "Result", system: System) -> tuple[str, list[str]]:
    """A title, and the notes under it."""
    case = result.case
    notes = [*_summary.verdict(result, system), _summary.provenance(result)]
    notes += [f"Warning: {warning}" for warning in case._warnings(result.rating, system)]
    if not isinstance(case, Case):
        return "Result", notes
    return case.name or case.exchanger, [*filter(None, [case.description]), *notes]


def datasheet(result: "Result", system: System) -> str:
    from . import plots

    case, tables = result.case, _summary.result_tables(result, system)
    figures = [plots.convergence(result, units=system)]
    if isinstance(case, Case):
        values = values_of(result)
        given = [n for n in values if n in case._spec.schema.inputs and n not in result.rating]
        fixed = [n for n in given if n not in result.design and not n.startswith(("hot.", "cold."))]
        options = [[key, value] for key, value in case._spec.options.items()]
        options += [["material", name] for name in [case._spec.names.get("material.name")] if name]
        tables += [
            _streams(case, values, system),
            value_table("Cost", case, {name: values[name] for name in _COSTS}, system),
            value_table("Fixed inputs", case, {name: values[name] for name in fixed}, system),
            Table("Model", ["", ""], options),
        ]
        figures = [
            plots.sketch(result, units=system),
            plots.margins(result),
            plots.costs(result),
            *figures,
        ]
    return _html.page(*heading(result, system), figures, tables)
