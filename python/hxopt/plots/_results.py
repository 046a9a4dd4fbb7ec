"""Plots of one result."""

from typing import TYPE_CHECKING

from .._case import Case
from .._display import number, percent
from .._result import Result
from .._summary import nearest_margins
from ._figure import AMBER, BLUE, RED, expect, panels

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def case_of(result: Result) -> Case:
    return expect(expect(result, Result, "a Result").case, Case, "the result of a Case")


def margins(result: Result) -> "Figure":
    """The room that each limit leaves."""
    case_of(result)
    listed = nearest_margins(result.margins)[::-1]
    figure, (axes,) = panels("The margin of each limit", height=1 + 0.27 * len(listed))
    shares = [0 if margin.active else min(max(100 * margin.margin, -100), 100) for margin in listed]
    least = min([*shares, 0])
    names = [f"{margin.output} {margin.side}" for margin in listed]
    bars = axes.barh(
        range(len(listed)), shares, tick_label=names, color=[BLUE if m.met else RED for m in listed]
    )
    texts = [
        "active" if m.active else "over 100%" if m.margin > 1 else percent(m.margin) for m in listed
    ]
    axes.bar_label(bars, texts, padding=4)
    axes.axvline(0, color="black", linewidth=0.8)
    axes.set(xlabel="margin [% of the limit]", xlim=(least - 15 * (least < 0), 115))
    return figure


def costs(result: Result) -> "Figure":
    """What the cost is made of: a year's, or the lifetime's if that is the objective."""
    lifetime = case_of(result).objective == "total_cost"
    rating = result.rating
    capital = rating["capital_cost" if lifetime else "annual_capital_cost"]
    running = rating["discounted_operating_cost" if lifetime else "operating_cost"]
    work = [
        abs(rating[f"{s}_pressure_drop"]) * rating[f"{s}_velocity"] * rating[f"{s}_flow_area"]
        for s in ("hot", "cold")
    ]
    figure, (axes,) = panels("The cost breakdown", height=1.9)
    parts = [running * share / sum(work) for share in work[::-1]] + [capital]
    bars = axes.barh(
        ["pumping, cold side", "pumping, hot side", "exchanger"], parts, color=[BLUE, RED, AMBER]
    )
    axes.bar_label(bars, [number(part, 4) for part in parts], padding=4)
    axes.margins(x=0.12)
    axes.set_xlabel("present cost over the lifetime [money]" if lifetime else "cost [money/year]")
    return figure
