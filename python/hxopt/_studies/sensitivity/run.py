"""Defines `sensitivity`, which computes how the outputs of one design respond to its inputs."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from hxopt import _core
from hxopt._case.model import CompiledModel
from hxopt._case.rating import read_columns
from hxopt._case.rows import fits_every_row
from hxopt._case.spec import Spec
from hxopt._public_case import Case, compiled
from hxopt._solvers.optimize import optimize
from hxopt._studies.sensitivity.findings import Sensitivity
from hxopt._studies.sensitivity.scatter import read_scatter, sample_limits
from hxopt._studies.study import Study
from hxopt._util.arrays import Array, Mask
from hxopt._util.errors import InputError, check_count, short_repr
from hxopt._util.memory import check_memory

_AXIS_POINTS = 61  # points along an axis of a map, unless the user lists its values


def elasticities(
    model: CompiledModel, base: Mapping[str, float], outputs: Sequence[str]
) -> dict[str, Array]:
    """Returns, for each input, d ln(output) / d ln(input) of each output at the point `base`.

    Inputs that are 0, compiled in, or restricted to a list of values are left out. A count that the
    model rounds is differentiated as if it were continuous, and flow regimes stay as they are.
    """
    inputs = model.spec.schema.inputs
    point = {name: value for name, value in base.items() if name not in model.constant_inputs}
    names = [name for name in point if point[name] and not inputs[name].domain.allowed_values]
    slopes = model.jacobian(point, outputs, names, _core.TraceMode.SMOOTHED_COUNTS).T
    rating = model.rate_leniently(point)
    output_values = np.array([rating[output] or np.nan for output in outputs])
    pairs = zip(names, slopes, strict=True)
    # Adding 0 turns -0 into 0.
    return {name: (slope * point[name] / output_values).round(12) + 0.0 for name, slope in pairs}


def _axis(spec: Spec, base: Mapping[str, float], key: str, given: Any) -> tuple[str, Array]:
    """Returns the name of the input `key`, and its values along an axis of a map.

    The values are the first of these that exists: those `given`, the input's allowed values, its
    search range, or a range around its value in `base`.
    """
    entry = spec.schema.input(key)
    if given is not None:
        values = read_columns(spec, {**base, entry.name: given})[entry.name]
        if values.ndim != 1 or len(np.unique(values)) < 2 or not np.isfinite(values).all():
            raise InputError(
                f"{key} is {short_repr(given)}; a map needs a list of at least two values"
            )
        return entry.name, np.unique(values)
    if entry.domain.allowed_values:
        offered = (
            spec.searched[entry.name].choices
            if entry.measure.labels
            else entry.domain.allowed_values
        )
        return entry.name, np.array(offered)
    low, high = spec.input_range(entry.name) or (0, 0)
    if low == high:
        if not base.get(entry.name):
            raise InputError(f"{entry.name} has no value to vary around; list its values")
        relative_range = 0.1 if entry.unit == "K" else 0.5
        low, high = (1 - relative_range) * base[entry.name], (1 + relative_range) * base[entry.name]
    values = np.linspace(low, high, _AXIS_POINTS)
    return entry.name, np.unique(values.round()) if entry.domain.whole else values


def _maps(
    model: CompiledModel, design: Mapping[str, float], axes: Mapping[str, Array], outputs: list[str]
) -> tuple[dict[str, Array], Mask]:
    """Returns each output on the grid of `axes`, and a mask of the grid's feasible points."""
    if not axes:
        return {}, np.zeros(0, dtype=bool)
    shape = tuple(map(len, axes.values()))
    count = math.prod(shape)
    check_memory(f"a map of {count:,} points", 8 * count * (len(outputs) + 16))
    grids = np.meshgrid(*axes.values(), indexing="ij")
    columns = {name: np.full(count, value) for name, value in design.items()}
    columns |= {name: grid.ravel() for name, grid in zip(axes, grids, strict=True)}
    names, data = tuple(columns), list(columns.values())
    rater = model.rater(names, tuple(outputs))
    model.diagnostics.warn_of_unused_inputs(rater.unused_inputs)
    # The last row, which is dropped, holds fault codes. threads=0 asks for the default number.
    table = rater.program.columns(data, count, threads=0)[:-1].reshape(-1, *shape)
    # Row 1 of this program's result is the violation.
    violation = model.violation_program(names).columns(data, count, threads=0)[1]
    return dict(zip(outputs, table, strict=True)), violation.reshape(shape) == 0


def _at_design(case: Case, design: Mapping[str, Any]) -> tuple[Case, dict[str, float]]:
    """Returns the case to analyse, and the user's `design` in SI.

    The design may set an input that the compiled model cannot take as an argument, such as a real
    fluid's pressure, or may put a fluid in another phase. Its entries other than the searched
    variables are then moved into a new case.
    """
    model = compiled(case)
    columns = read_columns(model.spec, design)
    if any(column.ndim for column in columns.values()):
        raise InputError("design holds arrays; sensitivity takes one value for each input")
    given = {name: float(column) for name, column in columns.items()}
    if fits_every_row(model, columns):
        return case, given
    changes = {
        k: model.measure(k).for_case_file(x) for k, x in given.items() if k not in case.variables
    }
    return case.replace(changes), {name: given[name] for name in case.variables}


def _analyse(
    case: Case, given: dict[str, float], outputs: list[str], over: Mapping[str, Any]
) -> Sensitivity:
    """Computes the elasticities and the maps at the design `given`."""
    model = compiled(case)
    input_values = model.fixed_inputs(tuple(given)) | given
    base = {name: input_values[name] for name in model.spec.schema.inputs if name in input_values}
    broken = [margin.output for margin in case.margins(given) if not margin.met]
    slopes = elasticities(model, base, outputs)
    axes = dict(_axis(model.spec, base, key, values) for key, values in over.items())
    maps = _maps(model, given, axes, outputs)
    return Sensitivity(case, outputs, given, base, broken, slopes, axes, *maps)


def sensitivity(
    case: Case,
    design: Mapping[str, Any] | None = None,
    *,
    outputs: Sequence[str] | None = None,
    over: Sequence[str] | Mapping[str, Any] = (),
    scatter: Mapping[str, Any] | None = None,
    samples: int = 100_000,
    seed: int = 0,
) -> Study:
    """The elasticity of each output to each input at one design, and maps around it.

    >>> import hxopt as hx
    >>> rows = hx.sensitivity(hx.load("plate-fin-cost"), outputs=["area"]).rows
    >>> rows[0]["input"], rows[0]["area"]
    ('hot_length', 1.0)

    Parameters
    ----------
    design
        As for `Case.rate`. By default the optimum.
    outputs
        By default the objective and those that the case limits. "all" gives every one.
    over
        One or two inputs to map the outputs over, with the rest of the design held. Each runs over
        its range, or 50% either way (10% for a temperature), unless a mapping lists its values.
        The rows are then the map's points, and `to_dict` has the elasticities.
    scatter
        The standard deviation of some inputs, as a share ("15 %") or with a unit ("2 K"). The key
        "correlations" stands for the h and the f of both sides. The rows are then the limits, each
        with the chance that it holds.
    samples, seed
        For that sampling.

    Returns
    -------
    Study
        With a row for each input, for each point of the map, or for each limit.
    """
    model = compiled(case)
    if outputs is None:
        limited = (limit.output for limit in model.stated_limits)
        outputs = [case.objective or "effectiveness", "duty", *limited]
    elif isinstance(outputs, str):
        outputs = list(case.outputs) if outputs == "all" else [outputs]
    if not isinstance(over, Mapping):
        over = dict.fromkeys([over] if isinstance(over, str) else over)
    if len(over) > 2:
        raise InputError(f"over is {short_repr(list(over))}; it must name one input or two")
    if not outputs:
        raise InputError(f"outputs is {short_repr(outputs)}; it must name at least one")
    spreads = None if scatter is None else read_scatter(model, scatter)
    samples = check_count("samples", samples, low=100, high=10**8)
    seed = check_count("seed", seed, low=0)
    if design is None:
        design = optimize(case, seed=0).design if case.variables else {}
    case, design = _at_design(case, design)
    model = compiled(case)
    findings = _analyse(case, design, list(dict.fromkeys(map(model.output_name, outputs))), over)
    if spreads:
        sampled = sample_limits(model, findings.design, findings.base, spreads, samples, seed)
        findings = replace(findings, reliability=sampled)
    return Study(findings)
