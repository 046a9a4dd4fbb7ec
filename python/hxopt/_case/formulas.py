"""Reads the ``[parameters]`` and ``[outputs]`` of a case. The core parses the formulas."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from hxopt._units.measure import Measure
from hxopt._units.reading import unit_of
from hxopt._units.si import si_unit_of
from hxopt._util.errors import InputError, error_prefix, short_repr, unknown_name


@dataclass(frozen=True)
class FormulaOutput:
    """An output that the user defines by a formula, in ``[outputs]``."""

    formula: str
    #: The formula gives a value in SI, which is displayed in the unit that the case states.
    measure: Measure

    def for_case_file(self) -> str | dict[str, str]:
        """Returns the entry for ``[outputs]`` that `read_outputs` would read back."""
        unit = self.measure.display_unit
        return {"formula": self.formula, "unit": unit} if unit else self.formula


def formula_text(key: str, given: object) -> str:
    """Checks that a formula is text, and returns it on one line, in ASCII.

    Any other character becomes "?", which the core's parser then points out in its error.
    """
    if not isinstance(given, str) or not given.strip():
        raise InputError(f"{key} is {short_repr(given)}; it must be a formula in quotes")
    return " ".join(given.split()).encode("ascii", "replace").decode()


def parameter_units(table: Mapping[str, Any]) -> dict[str, str]:
    """Returns the SI unit of each entry of ``[parameters]``, from the unit that it is given in."""
    units = {}
    for name, given in table.items():
        with error_prefix(f"parameters.{name} is {short_repr(given)}"):
            # A value with `units` is a pint quantity. The format "D" gives its unit as plain text.
            quantity = f"1 {given.units:D}" if hasattr(given, "units") else given
            units[name] = si_unit_of(unit_of(quantity))
    return units


def _read_output(key: str, given: object) -> FormulaOutput:
    """Reads one entry of ``[outputs]``: a formula, or a table with a formula and a unit."""
    table = given if isinstance(given, Mapping) else {"formula": given}
    for part in table:
        if part not in ("formula", "unit"):
            raise unknown_name(f"key in {key}", part, ("formula", "unit"))
    if not isinstance(unit := table.get("unit", ""), str):
        raise InputError(f"{key}.unit is {short_repr(unit)}; it must be a unit, in quotes")
    with error_prefix(f"{key}.unit"):
        measure = Measure.user_defined(si_unit_of(unit.strip()), unit.strip())
        measure.conversion(unit.strip())  # raises if the unit is unsuitable
    return FormulaOutput(formula_text(key, table.get("formula")), measure)


def read_outputs(table: Mapping[str, Any]) -> dict[str, FormulaOutput]:
    return {name: _read_output(f"outputs.{name}", given) for name, given in table.items()}
