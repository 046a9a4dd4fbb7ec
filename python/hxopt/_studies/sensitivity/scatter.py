"""Estimates how likely each limit is to hold when the inputs scatter, by Monte Carlo sampling."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from hxopt._case.model import CompiledModel
from hxopt._problem.limits import Limit, equal_outputs, holds
from hxopt._render.charts import BLUE, RED, Bars, Chart, Panel
from hxopt._render.document import Table
from hxopt._units.display import System, number, percent
from hxopt._units.measure import Measure
from hxopt._units.reading import unit_of
from hxopt._util.arrays import Array
from hxopt._util.errors import InputError, short_repr
from hxopt._util.memory import check_memory
from hxopt._util.names import normalise

#: The columns of the study's rows. "value" is the nominal output, and p5 and p95 are percentiles.
COLUMNS = ("output", "side", "bound", "unit", "chance", "value", "p5", "p95")

#: The inputs that the key "correlations" scatters: the multipliers on h and on friction.
_FACTORS = ("hot.h_factor", "cold.h_factor", "hot.f_factor", "cold.f_factor")
_SAFE_CHANCE = 0.95  # a chart shows a lower chance in red


@dataclass(frozen=True)
class Spread:
    """The scatter of one input: log-normal if it is `relative`, and otherwise normal."""

    #: The standard deviation: of the input's logarithm if `relative`, and otherwise in SI.
    deviation: float
    relative: bool

    def apply(self, value: float, draws: Array) -> Array:
        """Returns samples around `value`, from `draws` of the standard normal distribution."""
        shifts = self.deviation * draws
        return value * np.exp(shifts) if self.relative else value + shifts


def _read_spread(key: str, given: object, unit: str) -> Spread:
    """Reads the scatter of one input, such as "5 %" or "2 K". `unit` is the input's SI unit."""
    relative = unit_of(given) in ("%", "percent") or key == "correlations"
    # The scatter of a temperature is a difference, so degC and degF must convert with no offset.
    measure = Measure("" if relative else "delta_degC" if unit == "K" else unit)
    deviation, bare = measure.read(f"the scatter of {key}", given)
    if bare and measure.unit:
        raise InputError(
            f"the scatter of {key} is {short_repr(given)}; give it a unit, or write a share, as in "
            f'"{deviation:g} {unit}" or "5 %"'
        )
    if relative and unit == "K":
        raise InputError(
            f'the scatter of {key} is {short_repr(given)}; give a difference, such as "2 K"'
        )
    is_share = relative or key.endswith("_factor")
    if deviation <= 0 or (is_share and deviation > 1):
        most = ' and at most "100 %"' if is_share else ""
        raise InputError(f"the scatter of {key} is {short_repr(given)}; it must be above 0{most}")
    return Spread(deviation, is_share)


def read_scatter(model: CompiledModel, given: object) -> dict[str, Spread]:
    """Reads the argument ``scatter`` of `sensitivity`, and returns the spread of each input.

    A factor that is named itself overrides the spread that "correlations" gives it.
    """
    if not isinstance(given, Mapping) or not given:
        raise InputError(
            f"scatter is {short_repr(given)}; it must map inputs to their scatter, as in "
            '{"correlations": "15 %"}'
        )
    shared, own = {}, {}
    for key, value in given.items():
        if normalise(key) == "correlations":
            shared = dict.fromkeys(_FACTORS, _read_spread("correlations", value, ""))
            continue
        entry = model.spec.schema.input(key, ["correlations"])
        if entry.domain.whole or entry.domain.allowed_values:
            raise InputError(f"{entry.name} cannot scatter, since it is a count or a choice")
        own[entry.name] = _read_spread(entry.name, value, entry.unit)
    return shared | own


@dataclass(frozen=True)
class Chance:
    """The share of the samples in which one limit holds."""

    limit: Limit
    measure: Measure
    chance: float
    #: The output without scatter, and its 5th and 95th percentiles with it.
    values: tuple[float, float, float]


@dataclass(frozen=True)
class Reliability:
    """The outcome of the sampling, and its rows, notes, table and chart."""

    scatter: dict[str, Spread]
    samples: int
    seed: int
    #: An entry for each limit that the case states, and for each limit that the model itself sets
    #: if a rated sample breaks it. Only a limit of the model has a `reason`.
    chances: list[Chance]
    #: The share of the samples in which every limit holds at once.
    overall: float
    remarks: list[str]

    def rows(self) -> Iterator[dict[str, Any]]:
        for x in self.chances:
            limit = x.limit.output, x.limit.side, x.limit.bound
            cells = *limit, x.measure.unit, x.chance, *x.values
            yield dict(zip(COLUMNS, cells, strict=True))

    def json_entries(self) -> dict[str, Any]:
        """Returns the settings and the chances as plain data, for the study's JSON document."""
        scatter = {name: vars(spread) for name, spread in self.scatter.items()}
        settings = {"scatter": scatter, "samples": self.samples, "seed": self.seed}
        return settings | {"chance": self.overall, "limits": list(self.rows())}

    def notes(self) -> list[str]:
        error = math.sqrt(self.overall * (1 - self.overall) / self.samples)
        return [
            f"All the limits hold together in {percent(self.overall)} of {self.samples:,} samples "
            f"(standard error {number(100 * error, digits=2)}%).",
            *self.remarks,
        ]

    def table(self, system: System) -> Table:
        rows = []
        for x in self.chances:
            unit, convert = x.measure.shown_unit(system)
            bound, *values = (number(convert.from_si(v)) for v in (x.limit.bound, *x.values))
            name = x.limit.output + (" *" if x.limit.reason else "")
            rows.append([name, percent(x.chance), f"{x.limit.side} {bound}", *values, unit])
        own = " (* the model's own)" if any(x.limit.reason for x in self.chances) else ""
        headings = ["", ">holds", ">limit", ">nominal", ">5%", ">95%", "unit"]
        return Table(f"Limits under scatter{own}", headings, rows)

    def chart(self) -> Chart:
        chances = [self.overall, *(x.chance for x in reversed(self.chances))]
        names = [
            "all together",
            *(f"{x.limit.output} {x.limit.side}" for x in reversed(self.chances)),
        ]
        colours = [BLUE if x >= _SAFE_CHANCE else RED for x in chances]
        bars = Bars(names, [100 * x for x in chances], colours, list(map(percent, chances)))
        panel = Panel([bars], x_label="chance that the limit holds [%]", x_limits=(0, 112))
        return Chart("Limits under scatter", [panel], height=1 + 0.27 * len(names))


def _value(model: CompiledModel, base: Mapping[str, float], name: str) -> float:
    """Returns an input's nominal value. An operating point inherits the base case's by default."""
    value = base.get(name, base.get(model.spec.schema.split(name)[1]))
    if value is None:
        raise InputError(f"{name} is to scatter, but has no value or no effect in this case")
    return value


def _draw(
    model: CompiledModel,
    base: Mapping[str, float],
    scatter: Mapping[str, Spread],
    samples: int,
    seed: int,
) -> tuple[dict[str, Array], list[str]]:
    """Returns the samples of each input that scatters, and remarks on any that were clipped.

    Samples are clipped to the values that their input may take.
    """
    schema, random = model.spec.schema, np.random.default_rng(seed)
    columns, remarks = {}, []
    for name, spread in scatter.items():
        if not (value := _value(model, base, name)) and spread.relative:
            raise InputError(f"{name} is 0, so a share of it is no scatter; give one with a unit")
        draws = random.standard_normal(samples)
        columns[name] = spread.apply(value, draws)
        # An operating point with its own value gets the same draws, unless it has its own scatter.
        for key in (f"{point}.{name}" for point in schema.points):
            if key in base and key not in scatter:
                columns[key] = spread.apply(base[key], draws)
    for name, column in columns.items():
        domain = schema.inputs[name].domain
        columns[name] = column.clip(domain.low, domain.high)
        if (share := np.mean(columns[name] != column)) > 0:
            remarks.append(
                f"{name} must be {domain.text}, and is held there in {percent(share)} of them."
            )
    return columns, remarks


def sample_limits(
    model: CompiledModel,
    design: Mapping[str, float],
    base: Mapping[str, float],
    scatter: dict[str, Spread],
    samples: int,
    seed: int,
) -> Reliability:
    """Rates `samples` random variations of `design`, and returns how often each limit holds.

    `base` has the nominal value of every input that the model reads.
    """
    check_memory(f"{samples:,} samples", 8 * samples * (2 * len(scatter) + len(model.limits) + 8))
    drawn, remarks = _draw(model, base, scatter, samples, seed)
    columns = {name: np.broadcast_to(value, samples) for name, value in design.items()} | drawn
    limits = model.limits_with(tuple(columns))
    # A limit has a `reason` if the model itself sets it, and none if the case states it.
    if equal := equal_outputs(limits):
        limits = [x for x in limits if x.reason or x.output not in equal]
        remarks.append(
            f"No sample can meet an equal limit, so these are left out: {', '.join(equal)}."
        )
    outputs = tuple(dict.fromkeys([*(limit.output for limit in limits), *model.spec.formulas]))
    rater = model.rater(tuple(columns), outputs)
    table = rater.program.columns(list(columns.values()), samples, threads=0)
    # The last line of the table holds fault codes, which are above 0 if a sample cannot be rated.
    if len(unrated := np.flatnonzero(table[-1] > 0)):
        cause = rater.fault_message(
            table[-1, unrated[0]], {name: x[unrated[0]] for name, x in columns.items()}
        )
        if len(unrated) == samples:
            raise InputError(f"no sample can be rated: {cause}")
        remarks.append(
            f"{percent(len(unrated) / samples)} of them cannot be rated, and count as broken. "
            f"In the first, {cause}."
        )

    nominal = model.rate_leniently({name: _value(model, base, name) for name in columns})
    chances, all_hold = [], table[-1] <= 0
    for limit in limits:
        values = table[outputs.index(limit.output)]
        met = holds(limit, values)
        all_hold &= met
        if not limit.reason or not met[table[-1] <= 0].all():
            low, high = np.nanpercentile(values, [5, 95]).tolist()
            summary = nominal[limit.output], low, high
            chances.append(Chance(limit, model.measure(limit.output), float(met.mean()), summary))
    return Reliability(scatter, samples, seed, chances, float(all_hold.mean()), remarks)
