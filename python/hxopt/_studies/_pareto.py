"""The front between two outputs."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from .. import _summary
from .._case import Case, check_case
from .._display import System
from .._errors import InputError, check_count, shown
from .._progress import ProgressBar
from .._search import check_algorithm, draw_seed
from ..algorithms import Algorithm
from ._study import Study, readable
from ._tracer import PILOTS, Tracer

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_WANTED_HIGH = ("duty", "effectiveness", "efficiency", "ntu", "ua", "coefficient", "_h", "_j")


def _read_goal(case: Case, given: object) -> tuple[str, float]:
    """An output, and the sign that makes lower better."""
    if not isinstance(given, str):
        raise InputError(f"an objective is {shown(given)}; it must name an output")
    way, _, name = given.rpartition(":")
    name = case._output(name)
    if way not in ("", "min", "max"):
        raise InputError(f"an objective is {shown(given)}; write {name}, min:{name} or max:{name}")
    high = case.maximize if name == case.objective else name.endswith(_WANTED_HIGH)
    return name, -1.0 if way == "max" or (not way and high) else 1.0


class Front(Study):
    _kind = "front"

    def __init__(self, tracer: Tracer, count: int) -> None:
        self._tracer, self._case = tracer, tracer.case
        self._goals = [name for name, _ in tracer.goals]
        self._title = (
            f"{' against '.join(self._goals)} of {self._case.name or self._case.exchanger}"
        )
        designs = [tracer.found[values] for values in tracer.evenly(count)]
        self._units = {
            n: self._case._unit(n)
            for n in (*self._goals, *self._case.variables, *self._case.outputs)
        }
        ratings = (design | self._case._rating(design) for design in designs)
        self._points = [{name: rating[name] for name in self._units} for rating in ratings]

    def _rows(self) -> Iterator[dict[str, Any]]:
        return map(dict, self._points)

    def _notes(self, system: System) -> list[str]:
        if not self._points:
            return self._tracer.failure
        ways = (f"{'least' if sign > 0 else 'most'} {name}" for name, sign in self._tracer.goals)
        if len(self._points) == 1:
            return [f"One design has both the {' and the '.join(ways)}."]
        return [f"{len(self._points)} feasible designs, from the {' to the '.join(ways)}."]

    def _tables(self, system: System) -> list[_summary.Table]:
        units = {name: self._units[name] for name in (*self._goals, *self._case.variables)}
        return [readable("Designs on the front", self._points, units, system)] * bool(self._points)

    def _facts(self) -> dict[str, Any]:
        tracer = self._tracer
        return {
            "cases": [self._case.to_dict()],
            "objectives": {name: "min" if sign > 0 else "max" for name, sign in tracer.goals},
            "algorithm": "default" if tracer.algorithm is None else repr(tracer.algorithm),
            "evaluations": tracer.evaluations,
            "seed": tracer.seed,
        }

    def _figures(self, system: System) -> list["Figure"]:
        from .. import plots

        return [plots.front(self, units=system)]


def pareto(
    case: Case,
    first: str,
    second: str,
    *,
    points: int = 20,
    algorithm: Algorithm | None = None,
    evaluations: int | None = None,
    seed: int = 0,
    progress: bool | None = None,
) -> Study:
    """Feasible designs of which none beats another in both outputs, spread evenly.

    >>> import hxopt as hx
    >>> rows = hx.pareto(hx.load("plate-fin-cost"), "area", "annual_cost", points=5).rows
    >>> round(rows[0]["area"], 2), round(rows[-1]["annual_cost"], 2)
    (109.43, 927.34)

    Parameters
    ----------
    first, second
        Outputs. Measures of heat transfer, such as the duty, are maximised, and the rest minimised;
        "min:duty" or "max:area" says otherwise. The case's limits all hold.
    points
        How many. There may be fewer if the front has fewer, or if an algorithm misses some.
    algorithm, evaluations, seed, progress
        As for `optimize`, for each point.
    """
    goals = [_read_goal(check_case(case), given) for given in (first, second)]
    if goals[0][0] == goals[1][0]:
        raise InputError(f"both objectives are {goals[0][0]}; name two outputs")
    count = check_count("points", points, 2, 10_000)
    rule = None if algorithm is None else check_algorithm(algorithm)
    tracer = Tracer(case, goals, rule, evaluations, draw_seed(seed))
    case._warn_of_idle_inputs()
    with ProgressBar("Pareto", progress) as bar:
        for done, _ in enumerate(tracer.trace(count), 1):
            bar.update(min(done / (count + max(2 * PILOTS, count // 4)), 1))
    return Front(tracer, count)
