"""Defines limits on outputs, reads them from a case, and measures a design's margin to each.

A limit is either stated by the case, or set by the model itself, such as the range of a
correlation. Only the model's limits have a `reason`.
"""

import math
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import asdict, dataclass, field
from typing import Any, Literal

from hxopt import _core
from hxopt._problem.derivatives import unknown_output
from hxopt._units.display import System, percent
from hxopt._units.measure import Measure, quantity
from hxopt._units.reading import unit_of
from hxopt._util.arrays import Array
from hxopt._util.errors import InputError, short_repr, unknown_name

#: The keys of a limit. "equal" stands for a minimum and a maximum of the same value.
LIMIT_SIDES = ("min", "max", "equal")

#: A limit that is met with no more margin than this is active: the design sits on it.
_ACTIVE_MARGIN = 1e-6


@dataclass(frozen=True)
class Limit:
    """One bound on one output."""

    output: str
    side: Literal["min", "max"]
    bound: float
    #: Why the model itself sets this limit. Empty for the case's own limits.
    reason: str = ""

    @property
    def sign(self) -> float:
        """1 if a greater output is safer, else -1."""
        return 1.0 if self.side == "min" else -1.0

    @property
    def size(self) -> float:
        """What margins are a share of."""
        return abs(self.bound) or 1.0


def holds(limit: Limit, values: float | Array) -> Any:
    """Whether a value of the limit's output meets it, or for an array whether each does.

    The core decides the tolerance. NaN meets no limit.
    """
    return limit.sign * (values - _core.bound_with_tolerance(limit.sign, limit.bound)) >= 0


@dataclass(frozen=True)
class Margin(Limit):
    """A limit, and the value that a design gives its output."""

    value: float = math.nan
    #: d(objective) / d(bound) in SI, with counts and stock sizes held; 0 for a limit with room.
    #: Only a result has it, and only if its design is a local optimum.
    shadow_price: float | None = field(default=None, compare=False)

    @property
    def margin(self) -> float:
        """The room left, as a share of the bound. Negative if the limit is broken."""
        return self.sign * (self.value - self.bound) / self.size

    @property
    def met(self) -> bool:
        """Whether the limit holds, to 1e-9 of its size."""
        return bool(holds(self, self.value))

    @property
    def active(self) -> bool:
        """Whether the design sits on this limit."""
        return self.met and self.margin <= _ACTIVE_MARGIN


def shortfall(margin: Margin, measure: Measure, system: System = "si") -> str:
    """Returns a sentence with a broken limit's value, its bound, and how far apart they are."""
    value, bound = (measure.text(x, system) for x in (margin.value, margin.bound))
    side = "below the minimum" if margin.side == "min" else "above the maximum"
    reason = f" ({margin.reason})" if margin.reason else ""
    excess = percent(-margin.margin)
    if measure.unit in ("K", "delta_degC"):
        # A user-defined output in K is shown in K in US units too, so its excess must be.
        shown_in = "si" if measure.us_unit == "K" else system
        excess = quantity(abs(margin.value - margin.bound), "delta_degC", shown_in)
    return f"{margin.output} is {value}, {excess} {side} of {bound}{reason}"


def margin_dict(margin: Margin) -> dict[str, Any]:
    """Returns a margin as plain data, for a JSON document."""
    fields = {name: value for name, value in asdict(margin).items() if value is not None}
    return fields | {"margin": margin.margin, "met": margin.met, "active": margin.active}


def margins_of(limits: Iterable[Limit], rating: Mapping[str, float]) -> tuple[Margin, ...]:
    return tuple(Margin(x.output, x.side, x.bound, x.reason, rating[x.output]) for x in limits)


def tightest_margins(margins: Iterable[Margin]) -> tuple[Margin, ...]:
    """Returns the margins without redundant bounds.

    Where the model sets several bounds on one side of an output, only the tightest is kept. A bound
    that the case states is kept beside it.
    """
    kept: dict[tuple[str, str, bool], Margin] = {}
    for margin in margins:
        key = margin.output, margin.side, bool(margin.reason)
        if key not in kept or margin.sign * (margin.bound - kept[key].bound) > 0:
            kept[key] = margin
    return tuple(kept.values())


def broken_limits(limits: Iterable[Limit], rating: Mapping[str, float]) -> list[Margin]:
    return list(margins_of((x for x in limits if not holds(x, rating[x.output])), rating))


def equal_outputs(limits: Iterable[Limit]) -> list[str]:
    """Returns the outputs whose stated minimum is also their maximum."""
    bounds = Counter((x.output, x.bound) for x in limits if not x.reason)
    return [output for (output, _), count in bounds.items() if count > 1]


def read_output(key: str, given: object, measure: Measure) -> float:
    """Converts a user's value for an output to SI. Raises if it has no unit and is implausible."""
    value, bare = measure.read(key, given)  # `bare`: it has no unit
    if bare:
        measure.check_plausible(key, value)
    return value


def _refuse_ambiguous_degrees(key: str, given: object, measure: Measure) -> None:
    """Raises if a limit in degC or degF is put on a user-defined output in K.

    That output may be a temperature or a difference, and the two convert differently.
    """
    in_kelvin = measure.is_user_defined and measure.display_unit == "K"
    if in_kelvin and (unit := unit_of(given)) and measure.conversion(unit).offset:
        raise InputError(
            f"{key} is {short_repr(given)}, but its output is in K, which may be a temperature or "
            "a "
            'difference. Give the limit in K, or give the output the unit "degC" or "delta_degC"'
        )


def read_limits(
    table: Mapping[str, Any], outputs: Collection[str], measure: Callable[[str], Measure]
) -> list[Limit]:
    """Checks the ``[limits]`` table, and returns its limits in SI, one for each bound.

    `outputs` names the model's outputs, and `measure` returns the `Measure` of one.
    """
    limits: list[Limit] = []
    for output, given in table.items():
        key = f"limits.{output}"
        if output not in outputs:
            raise unknown_output("output in [limits]", output, outputs)
        if not isinstance(given, Mapping) or not given:
            raise InputError(
                f"{key} is {short_repr(given)}; give {{ min = .. }}, {{ max = .. }} or both, "
                "or { equal = .. }"
            )
        for side, bound in given.items():
            if side not in LIMIT_SIDES:
                raise unknown_name("key", f"{key}.{side}", (f"{key}.{x}" for x in LIMIT_SIDES))
            if side == "equal" and len(given) > 1:
                raise InputError(f"{key} is {short_repr(given)}; give equal alone, or min and max")
            value = read_output(f"{key}.{side}", bound, measure(output))
            _refuse_ambiguous_degrees(f"{key}.{side}", bound, measure(output))
            if value < 0 and not measure(output).is_user_defined:
                raise InputError(f"{key}.{side} is {short_repr(bound)}; it must be 0 or more")
            limits += [Limit(output, x, value) for x in ("min", "max") if side in (x, "equal")]
        ends = {limit.side: limit.bound for limit in limits if limit.output == output}
        if ends.get("min", -math.inf) > ends.get("max", math.inf):
            raise InputError(
                f"{key}.min is {short_repr(given['min'])}; "
                f"it must not be above max, {short_repr(given['max'])}"
            )
    return limits


def limits_from_core(limits: Iterable[_core.Limit]) -> list[Limit]:
    """Splits the core's two-sided limits into one `Limit` for each finite bound."""
    sides = (
        side
        for x in limits
        for side in (
            Limit(x.output, "min", x.low, x.reason),
            Limit(x.output, "max", x.high, x.reason),
        )
    )
    return [side for side in sides if math.isfinite(side.bound)]


def limits_to_core(limits: Iterable[Limit]) -> list[_core.Limit]:
    """Returns the core's two-sided limits, joining a minimum and a maximum on one output.

    The core then checks both bounds in one step.
    """
    ends: dict[tuple[str, str], dict[str, float]] = {}
    for limit in limits:
        ends.setdefault((limit.output, limit.reason), {})[limit.side] = limit.bound
    return [
        _core.Limit(output, bounds.get("min", -math.inf), bounds.get("max", math.inf))
        for (output, _), bounds in ends.items()
    ]
