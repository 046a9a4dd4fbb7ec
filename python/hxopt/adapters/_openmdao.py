"""A case as an OpenMDAO component."""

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
    """OpenMDAO keeps the full stop for paths."""
    return key.replace(".", ":")


def _unit(model: CompiledModel, key: str) -> str | None:
    """None for a difference of temperatures too, which OpenMDAO would convert with an offset."""
    unit = model.measure(key).unit
    return None if unit in ("", "delta_degC") else re.sub("year", "yr", unit.replace("^", "**"))


def _first_value(model: CompiledModel, key: str) -> float:
    if variable := model.spec.searched.get(key):
        low, high = variable.low, variable.high
        return variable.core().nearest(math.sqrt(low * high) if low >= 0 else (low + high) / 2)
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
    more = (model.spec.schema.input(key).name for key in listed_names("inputs", inputs))
    taken = tuple(dict.fromkeys([*case.variables, *more]))
    named = case.outputs if outputs is None else listed_names("outputs", outputs)
    given = tuple(
        name for name in dict.fromkeys(map(model.output_name, named)) if name not in taken
    )
    first = {key: _first_value(model, key) for key in taken}
    smooth = [key for key in taken if not model.spec.schema.inputs[key].domain.only]
    rater = model.rater(taken, given)

    def row(values: Mapping[str, Any]) -> dict[str, Any]:
        """The tube passes are rounded, so that `check_partials` may disturb them."""
        point = {key: np.array(values[_name(key)].item().real) for key in taken}
        return {key: x if key in smooth else np.array(x.round()) for key, x in point.items()}

    def slopes_at(inputs: Mapping[str, Any]) -> Array:
        slopes = model.jacobian(row(inputs), given, smooth)
        if not np.isfinite(slopes).all():
            raise om.AnalysisError("the outputs have no finite derivatives at this design")
        return slopes

    class Exchanger(om.ExplicitComponent):  # type: ignore[misc, name-defined]
        def setup(self) -> None:
            for key in taken:
                self.add_input(_name(key), first[key], units=_unit(model, key))
            for name in given:
                meaning = model.outputs[name].meaning
                self.add_output(_name(name), units=_unit(model, name), desc=meaning)
            if smooth:
                self.declare_partials("*", list(map(_name, smooth)))

        def compute(self, inputs: Mapping[str, Any], outputs: MutableMapping[str, Any]) -> None:
            try:
                rating = rater.rate(row(inputs), 1, strict=False)
            except InputError as error:
                raise om.AnalysisError(str(error)) from None
            values = np.array([rating[name] for name in given])
            if (
                self.under_complex_step and smooth
            ):  # f(x + ih) is f(x) + ih f'(x), for so small an h
                values = values + 1j * (
                    slopes_at(inputs) @ [inputs[_name(x)].item().imag for x in smooth]
                )
            for name, value in zip(given, values, strict=True):
                outputs[_name(name)] = value

        def compute_partials(self, inputs: Mapping[str, Any], partials: Any) -> None:
            for (i, j), slope in np.ndenumerate(slopes_at(inputs)):
                partials[_name(given[i]), _name(smooth[j])] = slope

    return Exchanger()
