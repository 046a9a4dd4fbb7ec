"""Solves many scenarios of a sweep on one compiled model, without building a case for each.

A family is a group of scenarios that differ only in the numeric values of some inputs and limits.
Those values form a table, with a row for each scenario and a column for each key, which the core
solves in one call.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np

from hxopt import _core
from hxopt._case.model import CompiledModel
from hxopt._case.schema import table_of
from hxopt._problem.limits import Limit, margins_of
from hxopt._results.outcome import cap_warnings
from hxopt._results.summary import shortfalls
from hxopt._studies.sweep.scenarios import Scenario
from hxopt._studies.sweep.values import RowView
from hxopt._util.arrays import Array, Mask
from hxopt._util.errors import InputError

#: What the journal keeps of a scenario: "feasible", "checked" (whether bounds have ruled out a
#: better design; absent before 0.3.0), a "remark", and its "values" by name.
ScenarioOutcome: TypeAlias = dict[str, Any]

_INLET_TEMPERATURES = ("hot.inlet_temperature", "cold.inlet_temperature")


def outcome_of(
    model: CompiledModel,
    values: Mapping[str, float],
    limits_if_infeasible: Iterable[Limit] | None,
    stopped_by: str,
    checked: bool,
    in_range: bool = False,
) -> ScenarioOutcome:
    """Returns the journal's record of a solved scenario, with its warnings joined in one remark.

    `values` holds the objective, the design and its outputs. `limits_if_infeasible` is None for a
    feasible design, and otherwise all the scenario's limits, of which the remark names the broken
    ones. `checked` says whether bounds have ruled out a better design. `in_range` says that the
    values are known to be within the model's ranges, so that they need not be tested.
    """
    diagnostics = model.diagnostics
    warnings = diagnostics.cautions if in_range else diagnostics.warnings(values)
    remarks = [*cap_warnings(stopped_by), *warnings]
    if limits_if_infeasible is not None:
        broken = shortfalls(model, margins_of(limits_if_infeasible, values), values, "si")
        remarks.insert(0, "no feasible design: " + "; ".join(map(str.strip, broken)))
    if diagnostics.unused_inputs:
        remarks.append(f"no effect: {', '.join(diagnostics.unused_inputs)}")
    return {
        "feasible": limits_if_infeasible is None,
        "checked": checked,
        "remark": "; ".join(remarks),
        "values": values,
    }


def column_keys(model: CompiledModel, keys: Iterable[str]) -> list[str]:
    """Returns the `keys` whose values the compiled model can take as columns, one per scenario."""
    inputs = model.spec.schema.inputs.keys() - model.constant_inputs
    # `equalities` has the key "limits.OUTPUT" for each equality limit. A min or a max on that
    # output would replace the equality, which changes more than a number.
    equalities = model.entries_as_written()

    def is_plain_limit(key: str) -> bool:
        stem, _, side = key.rpartition(".")
        return key.startswith("limits.") and (side == "equal" or stem not in equalities)

    return [key for key in keys if key in inputs or is_plain_limit(key)]


def _changes_only_numbers(model: CompiledModel, key: str) -> bool:
    """Whether varying `key` changes only the numbers that the model computes.

    It is False if the key may also decide a phase, a warning or whether the case is refused.
    """
    schema = model.spec.schema
    if schema.points and table_of(key) in schema.sides:
        return False  # operating points with the same value of an input share its warnings
    if model.fluids and key.endswith(("_flow", ".duty.min", ".duty.equal")):
        return False  # the duty may take a stream out of its phase
    if key.startswith("material.") or key in (*model.inputs_deciding_limits, *_INLET_TEMPERATURES):
        return False  # its value is used to choose the case's limits, phases or warnings
    return key.startswith("limits.") or key in model.inputs_read


def affect_only_computed_values(model: CompiledModel, keys: Iterable[str]) -> bool:
    return all(_changes_only_numbers(model, key) for key in keys)


def _expand_equal_limit(key: str) -> list[str]:
    """Returns the min and max keys for a key "limits.OUTPUT.equal", and otherwise `[key]`."""
    stem, _, end = key.rpartition(".")
    return (
        [f"{stem}.min", f"{stem}.max"] if stem.startswith("limits.") and end == "equal" else [key]
    )


def _model_signature(model: CompiledModel) -> object:
    """Returns a value that is equal for two models if one can be used to solve the other's case."""
    built_in_limits = model.limits[len(model.stated_limits) :]
    fluids = {side: table.fingerprint for side, table in model.fluids.items()}
    return fluids, model.diagnostics.phases(), built_in_limits, list(model.outputs)


class ScenarioFamily:
    """Solves scenarios that differ only in the keys `columns`, all on the compiled `model`.

    `build_model` compiles the case of a single scenario. That takes longer than solving it, so it
    is called only if a column may change more than numbers.
    """

    def __init__(
        self,
        model: CompiledModel,
        columns: tuple[str, ...],
        build_model: Callable[[Scenario], CompiledModel],
    ) -> None:
        self._model, self._columns, self._build_model = model, columns, build_model
        spec = model.spec
        #: The index in `columns` of each parameter: an input or a bound that the optimiser is given
        #: anew for each scenario. An input that defaults to the bound of a limit takes its values
        #: from that limit's column.
        self._parameter_columns = {
            x: index for index, key in enumerate(columns) for x in _expand_equal_limit(key)
        }
        for name, entry in spec.schema.inputs.items():
            limit = f"limits.{entry.default_from_limit}.max"
            if limit in self._parameter_columns and spec.input_range(name) is None:
                self._parameter_columns.setdefault(name, self._parameter_columns[limit])
        self._inputs = [key for key in self._parameter_columns if key in spec.schema.inputs]
        self._searched = [name for name in model.space.names if name not in columns]
        self._optimizer = model.optimizer(tuple(self._parameter_columns))
        self._rater = model.rater((*self._searched, *self._inputs))
        names = "objective", *self._searched, *self._rater.outputs
        self._result_columns = {name: index for index, name in enumerate(names)}
        self._needs_model_per_scenario = not affect_only_computed_values(model, columns)

    def _clearly_valid_rows(self, values: Array) -> Mask:
        """Returns a mask of the rows of `values` that pass a case's checks on inputs and limits.

        The test is conservative. A row that fails is left to a case of its own to accept or refuse.
        """
        valid: Mask = np.ones(len(values), dtype=bool)
        by_key = {
            expanded: column
            for key, column in zip(self._columns, values.T, strict=True)
            for expanded in _expand_equal_limit(key)
        }
        stated = {f"limits.{x.output}.{x.side}": x.bound for x in self._model.stated_limits}
        bounds = stated | by_key
        for key, column in by_key.items():
            if entry := self._model.spec.schema.inputs.get(key):
                # If a column's extremes lie in an interval, its other values need no test.
                if entry.domain.allowed_values or any(
                    x not in entry.domain for x in (column.min(), column.max())
                ):
                    valid &= np.array([x in entry.domain for x in column.tolist()])
                valid &= (column > 0) | (not entry.nonzero_in_case)
                valid &= (column % 1 == 0) | (not entry.domain.whole)
            else:
                stem = key.rpartition(".")[0]  # the key is a limit's, so this is "limits.OUTPUT"
                valid &= column > 0
                valid &= bounds.get(f"{stem}.min", 0) <= bounds.get(f"{stem}.max", np.inf)
        return valid

    def _model_of(self, scenario: Scenario) -> CompiledModel | None:
        """Returns the model that supplies a scenario's warnings.

        Returns None if the family cannot solve the scenario, because its case is refused or has
        different equations.
        """
        if not self._needs_model_per_scenario:
            return self._model
        try:
            model = self._build_model(scenario)
        except InputError:
            return None
        return model if _model_signature(model) == _model_signature(self._model) else None

    def _limits_of(self, scenario: Mapping[str, float]) -> list[Limit]:
        """Returns all the model's limits, with the bounds that `scenario` sets."""
        limits = {f"limits.{x.output}.{x.side}": x for x in self._model.stated_limits}
        for key in self._columns:
            for side in _expand_equal_limit(key) if key.startswith("limits.") else ():
                output = side.removeprefix("limits.").rpartition(".")[0]
                limits[side] = Limit(
                    output, "min" if side.endswith(".min") else "max", scenario[key]
                )
        return [*limits.values(), *self._model.limits[len(self._model.stated_limits) :]]

    def solve(
        self, scenarios: Sequence[Scenario], settings: _core.SolverSettings
    ) -> list[ScenarioOutcome | None]:
        """Returns the outcome of each scenario, or None for one that needs a case of its own."""
        values = np.array([[scenario[key] for key in self._columns] for scenario in scenarios])
        valid_rows = np.flatnonzero(self._clearly_valid_rows(values)).tolist()
        models = {row: model for row in valid_rows if (model := self._model_of(scenarios[row]))}
        values = values[list(models)]
        parameters = values[:, list(self._parameter_columns.values())]
        designs, violations, stop_reasons, checks = self._optimizer.solve_all(parameters, settings)
        inputs = values[:, [self._parameter_columns[name] for name in self._inputs]]
        rated = self._rater.program.matrix(np.hstack([designs, inputs]), 1)  # on 1 thread

        objectives = rated[self._rater.outputs.index(self._model.goal())]
        # The last row of `rated` is the fault code, which is above 0 if a design cannot be rated.
        table = np.column_stack([objectives, designs, rated[:-1].T])
        in_range = self._model.diagnostics.in_range(
            dict(zip(self._rater.outputs, rated, strict=False))
        )
        in_range &= not self._needs_model_per_scenario
        outcomes: list[ScenarioOutcome | None] = [None] * len(scenarios)
        statuses = zip(
            violations.tolist(),
            stop_reasons,
            checks,
            rated[-1].tolist(),
            in_range.tolist(),
            strict=True,
        )
        for (row, model), numbers, (violation, stopped_by, checked, fault, is_in_range) in zip(
            models.items(), table, statuses, strict=True
        ):
            if fault <= 0:
                limits = self._limits_of(scenarios[row]) if violation else None
                by_name = RowView(self._result_columns, numbers)
                outcomes[row] = outcome_of(model, by_name, limits, stopped_by, checked, is_in_range)
        return outcomes
