"""Wraps a case as an OpenMDAO component."""

import math
import re
from collections.abc import Mapping, MutableMapping, Sequence
from typing import Any

import numpy as np

from hxopt._case.model import CompiledModel
from hxopt._public_case import Case, compiled
from hxopt._util.arrays import Array
from hxopt._util.errors import InputError, import_extra
from hxopt._util.names import listed_names


def _name(key: str) -> str:
    """Returns a key with colons for its dots, since OpenMDAO reserves the dot for paths."""
    return key.replace(".", ":")


def _unit(model: CompiledModel, key: str) -> str | None:
    """Returns the unit of `key` in OpenMDAO's spelling, or None if it has no unit.

    A temperature difference also gets None, because OpenMDAO would convert it with an offset.
    """
    unit = model.measure(key).unit
    return None if unit in ("", "delta_degC") else re.sub("year", "yr", unit.replace("^", "**"))


def _initial_value(model: CompiledModel, key: str) -> float:
    """Returns an input's value in the case or, if it is searched, a mean of its bounds.

    That mean is geometric if the lower bound is above 0.
    """
    if variable := model.spec.searched.get(key):
        low, high = variable.low, variable.high
        return variable.core().nearest(math.sqrt(low * high) if low > 0 else (low + high) / 2)
    if (value := model.core.value(key)) is None:
        raise InputError(f"inputs holds {key}, which has no value to start from; give it one")
    return value


def to_openmdao(
    case: Case, inputs: Sequence[str] = (), outputs: Sequence[str] | None = None
) -> Any:
    """A case as an OpenMDAO ``ExplicitComponent``, with analytic partials.

    Its inputs are the case's variables and any further `inputs`, with a colon for each full stop,
    as in ``hot:mass_flow``. They start at the case's values, or in the middle of their ranges. By
    default it has every output, named likewise: ``summer:duty``. A design that cannot be rated
    raises ``AnalysisError``.

    Returns
    -------
    openmdao.api.ExplicitComponent
        With SI units on its inputs and outputs.
    """
    om = import_extra("openmdao.api", "openmdao", "to_openmdao")
    model = compiled(case)
    extra_inputs = (model.spec.schema.input(key).name for key in listed_names("inputs", inputs))
    input_names = tuple(dict.fromkeys([*case.variables, *extra_inputs]))
    requested = case.outputs if outputs is None else listed_names("outputs", outputs)
    output_names = tuple(
        name for name in dict.fromkeys(map(model.output_name, requested)) if name not in input_names
    )
    initial = {key: _initial_value(model, key) for key in input_names}
    differentiable = [
        key for key in input_names if not model.spec.schema.inputs[key].domain.allowed_values
    ]
    rater = model.rater(input_names, output_names)

    def row(values: Mapping[str, Any]) -> dict[str, Any]:
        """Returns OpenMDAO's input values by hxopt's names.

        Inputs that take only listed values, such as the tube passes, are rounded, so that
        `check_partials` may perturb them.
        """
        point = {key: np.array(values[_name(key)].item().real) for key in input_names}
        return {
            key: x if key in differentiable else np.array(x.round()) for key, x in point.items()
        }

    def jacobian_at(inputs: Mapping[str, Any]) -> Array:
        slopes = model.jacobian(row(inputs), output_names, differentiable)
        if not np.isfinite(slopes).all():
            raise om.AnalysisError("the outputs have no finite derivatives at this design")
        return slopes

    class Exchanger(om.ExplicitComponent):  # type: ignore[misc, name-defined]
        def setup(self) -> None:
            for key in input_names:
                self.add_input(_name(key), initial[key], units=_unit(model, key))
            for name in output_names:
                meaning = model.outputs[name].meaning
                self.add_output(_name(name), units=_unit(model, name), desc=meaning)
            if differentiable:
                self.declare_partials("*", list(map(_name, differentiable)))

        def compute(self, inputs: Mapping[str, Any], outputs: MutableMapping[str, Any]) -> None:
            try:
                rating = rater.rate(row(inputs), threads=1, strict=False)
            except InputError as error:
                raise om.AnalysisError(str(error)) from None
            values = np.array([rating[name] for name in output_names])
            if self.under_complex_step and differentiable:
                # The core has no complex numbers, but f(x + ih) = f(x) + ih f'(x) for a tiny h.
                values = values + 1j * (
                    jacobian_at(inputs) @ [inputs[_name(x)].item().imag for x in differentiable]
                )
            for name, value in zip(output_names, values, strict=True):
                outputs[_name(name)] = value

        def compute_partials(self, inputs: Mapping[str, Any], partials: Any) -> None:
            for (i, j), slope in np.ndenumerate(jacobian_at(inputs)):
                partials[_name(output_names[i]), _name(differentiable[j])] = slope

    return Exchanger()
