"""Builds the data sheet, which is the full report on one result."""

from dataclasses import replace

from hxopt._case.model import CompiledModel
from hxopt._case.schema import SIDES, table_of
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

# The rows of the table of streams. After "hot" or "cold", a suffix with a dot names an input, and
# one with an underscore an output.
_STREAM_SUFFIXES = (
    ".mass_flow", ".volume_flow", ".normal_volume_flow", ".inlet_temperature",
    "_outlet_temperature", ".inlet_pressure", "_pressure_drop",
    ".specific_heat", ".density", ".viscosity", ".kinematic_viscosity", "_prandtl", ".fouling",
    ".h_factor", ".f_factor", "_velocity", "_reynolds", "_h", "_mach", "_wall_temperature",
)  # fmt: skip
_COSTS = (
    "capital_cost", "discounted_operating_cost", "total_cost", "annual_capital_cost",
    "operating_cost", "annual_cost", "pumping_power",
)  # fmt: skip


def _streams_table(model: CompiledModel, values: dict[str, float], system: System) -> Table:
    """Returns the table with a column for each stream. It leaves out rows that have no values."""
    tabulated = dict.fromkeys(model.spec.properties, "from a table")
    fluids = [
        model.spec.named_materials.get(f"{side}.fluid", tabulated.get(side, "")) for side in SIDES
    ]
    rows = [["fluid", *fluids, ""]] if any(fluids) else []
    # If the case gives a volume flow, the mass flow is an output and not an input.
    mass_flows = {f"{x}.mass_flow": values[n] for x in SIDES if (n := f"{x}_mass_flow") in values}
    values = mass_flows | values
    for suffix in _STREAM_SUFFIXES:
        hot, cold = (
            value_cells(model, name, values[name], system) if name in values else ["", "", ""]
            for name in ("hot" + suffix, "cold" + suffix)
        )
        # `hot` and `cold` are each [name, value, unit].
        # A correction factor on h or on friction is not worth a row if it is 1 on both sides.
        is_neutral_factor = suffix.endswith("_factor") and hot[1] == cold[1] == "1"
        if (hot[0] or cold[0]) and not is_neutral_factor:
            rows.append([suffix[1:], hot[1], cold[1], hot[2] or cold[2]])
    return Table("Streams", ["", ">hot", ">cold", "unit"], rows)


def _exchanger_tables(rated: RatedDesign) -> list[Table]:
    """Returns the tables of streams, costs, other fixed inputs, options and any formulas."""
    model, values, system, spec = rated.model, dict(rated.values), rated.system, rated.model.spec
    fixed = {
        name: value
        for name, value in model.fixed_inputs(model.space.names).items()
        if name not in rated.design
        and table_of(name) not in SIDES
        and not spec.schema.point_of(name)
    }
    # List only the options of [model]. One with a dotted name belongs to another table.
    options = [[key, value] for key, value in rated.options.items() if "." not in key]
    if "material.name" in spec.named_materials:
        options.append(["material", spec.named_materials["material.name"]])
    formulas = [[name, output.formula] for name, output in spec.formulas.items()]
    return [
        _streams_table(model, values, system),
        value_table("Cost", model, {name: values[name] for name in _COSTS}, system),
        value_table("Fixed inputs", model, fixed, system),
        Table("Model", ["", ""], options),
        *([Table("Formulas", ["", ""], formulas)] if formulas else ()),
    ]


def datasheet(result: Outcome, system: System) -> Document:
    """Returns the summary of a result with its convergence chart.

    For an exchanger, it adds the sketch and further tables and charts.
    """
    summary, convergence = result_document(result, system), convergence_chart(result, system)
    if not isinstance(model := formulation(result.case), CompiledModel):
        return replace(summary, charts=[convergence])
    rated, presentation = rated_design(result, system), presentation_of(model)
    parts = presentation.data_sheet(rated)
    sketches = [presentation.sketch(rated)] if presentation.sketch else []
    leading = [*sketches, *parts.leading_charts]
    further = [*parts.further_charts, margins_chart(result)]
    if model.spec.objective not in model.spec.formulas:  # a formula may define another cost
        further.append(costs_chart(result))
    return replace(
        summary,
        form_blocks=parts.form_blocks,
        tables=[*summary.tables, *_exchanger_tables(rated)],
        charts=[*leading, *further, convergence],
        leading_chart_count=max(len(leading), 1),
    )
