"""One-call optimisation, on top of `Search`."""

import math
import time
from collections.abc import Callable, Iterable
from typing import TypedDict, Unpack

import numpy as np

from . import _polish
from ._errors import InputError, check_number, shown, unknown, warn
from ._progress import ProgressBar
from ._result import Result, Trail
from ._search import (
    DEFAULT_EVALUATIONS,
    MAX_EVALUATIONS,
    Search,
    check_budget,
    check_seeds,
    check_target,
    draw_seed,
)
from ._target import Target, check_threads
from .algorithms import DE, Algorithm
from .algorithms._random import Random

# Exchangers can have a second local optimum: many low layers, or fewer tall ones.
_RESTARTS = 3
_POLISH_RESERVE = 4000  # evaluations of a budget that are kept for the local search, or half


class Options(TypedDict, total=False):
    """The keywords that `optimize` describes."""

    evaluations: int | None
    polish: bool | None
    penalty: float | None
    target: float | str | None
    stall: int | None
    seconds: float | None
    callback: Callable[[Search], object] | None
    progress: bool | None
    threads: int | None


def optimize(
    case: Target,
    algorithm: Algorithm | None = None,
    *,
    seed: int | None = None,
    **options: Unpack[Options],
) -> Result:
    """Find the best feasible design.

    Ctrl-C ends the search and returns the best design so far.

    Parameters
    ----------
    case
        A `Case` or a `Problem`.
    algorithm
        An update rule such as ``hxopt.PSO()``. The default solver is a short run of `DE` and then
        the local search, from DE's best design and from four others. It finds the optimum of
        smooth, nearly unimodal problems, as exchangers are.
    seed
        The same seed gives the same result. Without one, a seed is drawn and the result holds it.
    evaluations
        The budget, never exceeded. An algorithm gets 20,000 by default, or no limit if `seconds`
        is given. The default solver takes what it needs.
    polish
        End with the local search. It has the last 4,000 evaluations, or half of a smaller budget.
    penalty
        Rank designs by the papers' static penalty with this R. By default they are ranked
        feasibility first. Either way the result is the best feasible design seen.
    target
        Stop at a feasible objective at least this good: an SI number, or a string with a unit.
    stall
        Stop after this many evaluations without improvement.
    seconds
        Stop after this long.
    callback
        Called with the `Search` after each generation. Return True to stop.
    progress
        Show a bar for long work. By default, only on a terminal.
    threads
        As for `Case.evaluate`.
    """
    return optimize_many(case, algorithm, seeds=[draw_seed(seed)], **options)[0]


def optimize_many(
    case: Target,
    algorithm: Algorithm | None = None,
    *,
    seeds: Iterable[int],
    **options: Unpack[Options],
) -> list[Result]:
    """Run `optimize` once for each seed, in lock-step, which is far faster than one by one.

    Each result is the one that its seed gives alone. `evaluations` is the budget of each run.
    """
    results = solve(case, algorithm, seeds, options)
    case._warn_of_idle_inputs()
    for message in min(results, key=Result._merit).warnings:
        warn(message)
    return results


def solve(
    case: Target, algorithm: Algorithm | None, seeds: Iterable[int], options: Options
) -> list[Result]:
    """`optimize_many`, without its warnings."""
    for key in options:
        if key not in Options.__annotations__:
            raise unknown("keyword", key, Options.__annotations__)
    if not isinstance(options.get("polish"), bool | None):
        raise InputError(f"polish is {shown(options['polish'])}; it must be True or False")
    listed = check_seeds(seeds)
    if not check_target(case).variables:
        return [Trail.at(case, np.empty(0)).result(x, "default", "converged") for x in listed]

    seconds = options.get("seconds")
    seconds = math.inf if seconds is None else check_number("seconds", seconds, 0, above=True)
    deadline = time.monotonic() + seconds
    polish = algorithm is None if options.get("polish") is None else bool(options["polish"])
    budget, searching = _budgets(case, algorithm, options, polish)
    search = Search(
        case,
        DE() if algorithm is None else algorithm,
        evaluations=searching,
        seeds=listed,
        penalty=options.get("penalty"),
        target=options.get("target"),
        stall=options.get("stall"),
    )
    label = "default" if algorithm is None else repr(algorithm)

    with ProgressBar("Searching", options.get("progress")) as bar:
        ended = _run(search, options, deadline, seconds, bar)
    results = []
    with ProgressBar("Polishing", options.get("progress")) as bar:
        for run, seed in enumerate(listed):
            trail, unpolished = search._trail(run), None
            stopped_by = search._stopped_by(run, ended)
            if polish and ended != "interrupt" and stopped_by in ("evaluations", "stall"):
                unpolished = trail.sign * trail.merit[1]
                restarts = Random([seed]).uniform(
                    _RESTARTS * (algorithm is None), len(trail.design)
                )[0]
                try:
                    stopped_by = _polish.polish(
                        trail, budget, deadline, case._space.decode(restarts), search._target
                    )
                except KeyboardInterrupt:
                    stopped_by = ended = "interrupt"
                bar.update((run + 1) / len(listed))
            elif polish and ended == "interrupt":
                stopped_by = ended
            results.append(trail.result(seed, label, stopped_by, unpolished))
    return results


def _budgets(
    case: Target, algorithm: Algorithm | None, options: Options, polish: bool
) -> tuple[int, int]:
    """The evaluations in all, and those of the population search."""
    if (given := options.get("evaluations")) is not None:
        budget = check_budget(given)
    elif algorithm is None:
        return MAX_EVALUATIONS, case._scouting
    elif options.get("seconds") is not None:
        return MAX_EVALUATIONS, MAX_EVALUATIONS
    else:
        budget = DEFAULT_EVALUATIONS
    return budget, budget - polish * min(budget // 2, _POLISH_RESERVE)


def _run(
    search: Search, options: Options, deadline: float, seconds: float, bar: ProgressBar
) -> str:
    """Advance the search until it ends. Returns why, if it was not the search's own doing."""
    callback = options.get("callback")
    if callback is not None and not callable(callback):
        raise InputError(f"callback is {shown(callback)}; it must be a function of one argument")
    score = search._case._position_scorer(check_threads(options.get("threads")), search._penalty)
    by_the_clock = search._budget == MAX_EVALUATIONS
    try:
        while not search.done:
            search._step(score)
            if callback is not None and callback(search):
                return "callback"
            if (left := deadline - time.monotonic()) <= 0:
                return "seconds"
            if by_the_clock:
                search._rule.progress = 1 - left / seconds
            bar.update(search._rule.progress)
    except KeyboardInterrupt:
        if not search.evaluations:
            raise
        return "interrupt"
    return "evaluations"
