"""The report on one result."""

from dataclasses import replace

from hxopt._case.model import CompiledModel
from hxopt._case.schema import SIDES, path_of
from hxopt._exchangers.presentation import RatedDesign
from hxopt._exchangers.registry import presentation_of
from hxopt._problem.base import formulation
from hxopt._render.document import Document, Table
from hxopt._results.charts import (
    convergence_chart,
    costs_chart,
    margins_chart,
    rated_design,
)
from hxopt._results.outcome import Outcome
from hxopt._results.summary import result_document, value_cells, value_table
from hxopt._units.display import System

# Outputs and inputs that every exchanger has, in the order of a data sheet.
_STREAM = (
    ".mass_flow", ".volume_flow", ".normal_volume_flow", ".inlet_temperature",
    "_outlet_temperature", ".inlet_pressure", "_pressure_drop",
    ".specific_heat", ".density", ".viscosity", ".kinematic_viscosity", "_prandtl", ".fouling",
    ".h_factor", ".f_factor", "_velocity", "_reynolds", "_h", "_mach", "_wall_temperature",
)  # fmt: skip
_COSTS = (
    "capital_cost", "discounted_operating_cost", "total_cost", "annual_capital_cost",
    "operating_cost", "annual_cost", "pumping_power",
)  # fmt: skip


def _streams(model: CompiledModel, values: dict[str, float], system: System) -> Table:
    tabulated = dict.fromkeys(model.spec.properties, "from a table")
    fluids = [model.spec.names.get(f"{side}.fluid", tabulated.get(side, "")) for side in SIDES]
    rows = [["fluid", *fluids, ""]] if any(fluids) else []
    values = {
        f"{x}.mass_flow": values[n] for x in SIDES if (n := f"{x}_mass_flow") in values
    } | values
    for key in _STREAM:
        hot, cold = (
            value_cells(model, name, values[name], system) if name in values else ["", "", ""]
            for name in ("hot" + key, "cold" + key)
        )
        if (hot[0] or cold[0]) and not (key.endswith("_factor") and hot[1] == cold[1] == "1"):
            rows.append([key[1:], hot[1], cold[1], hot[2] or cold[2]])
    return Table("Streams", ["", ">hot", ">cold", "unit"], rows)


def _exchanger_tables(rated: RatedDesign) -> list[Table]:
    model, values, system, spec = rated.model, dict(rated.values), rated.system, rated.model.spec
    fixed = {
        name: value
        for name, value in model.fixed_inputs(model.space.names).items()
        if name not in rated.design
        and path_of(name)[0] not in SIDES
        and not spec.schema.split(name)[0]
    }
    options = [[key, value] for key, value in rated.options.items() if "." not in key]
    if "material.name" in spec.names:
        options.append(["material", spec.names["material.name"]])
    formulas = [[name, output.formula] for name, output in spec.formulas.items()]
    return [
        _streams(model, values, system),
        value_table("Cost", model, {name: values[name] for name in _COSTS}, system),
        value_table("Fixed inputs", model, fixed, system),
        Table("Model", ["", ""], options),
        *([Table("Formulas", ["", ""], formulas)] if formulas else ()),
    ]


def datasheet(result: Outcome, system: System) -> Document:
    summary, convergence = result_document(result, system), convergence_chart(result, system)
    if not isinstance(model := formulation(result.case), CompiledModel):
        return replace(summary, charts=[convergence])
    rated, presentation = rated_design(result, system), presentation_of(model)
    own = presentation.data_sheet(rated)
    sketches = [presentation.sketch(rated)] if presentation.sketch else []
    leading = [*sketches, *own.leading_charts]
    further = [*own.further_charts, margins_chart(result)]
    if model.spec.objective not in model.spec.formulas:  # else the user has a cost of their own
        further.append(costs_chart(result))
    return replace(
        summary,
        forms=own.forms,
        tables=[*summary.tables, *_exchanger_tables(rated)],
        charts=[*leading, *further, convergence],
        leading_charts=max(len(leading), 1),
    )
