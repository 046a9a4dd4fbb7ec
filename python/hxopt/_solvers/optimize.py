"""Defines the public functions `optimize` and `optimize_many`. runs.py does their work."""

from collections.abc import Callable, Iterable
from dataclasses import replace

from hxopt._problem.base import BaseProblem, formulation
from hxopt._results.outcome import feasibility_first
from hxopt._results.result import Result
from hxopt._solvers.driver import draw_seed
from hxopt._solvers.log import SearchLog
from hxopt._solvers.runs import Settings, solve_seeds
from hxopt._solvers.search import Search
from hxopt._util.errors import check_switch, warn
from hxopt._util.names import checks_keywords
from hxopt.algorithms import Algorithm


@checks_keywords
def optimize(
    case: BaseProblem,
    algorithm: Algorithm | None = None,
    *,
    seed: int | None = None,
    evaluations: int | None = None,
    polish: bool | None = None,
    penalty: float | None = None,
    target: float | str | None = None,
    stall: int | None = None,
    seconds: float | None = None,
    callback: Callable[[Search], object] | None = None,
    progress: bool | None = None,
    threads: int | None = None,
    log: bool = False,
) -> Result:
    """Find the best feasible design.

    Ctrl-C ends the search and returns the best design so far.

    Parameters
    ----------
    case
        A `Case` or a `Problem`.
    algorithm
        An update rule such as ``hxopt.PSO()``. The default solver runs SQP from several starts,
        and branches on counts and stock sizes. For a `Problem`, or with `penalty`, `stall` or
        `callback`, it begins with a short run of `DE`.
    seed
        The same seed gives the same result. Without one, a seed is drawn and the result holds it.
    evaluations
        The budget, never exceeded. An algorithm gets 20,000 by default, or no limit if `seconds`
        is given. The default solver takes what it needs.
    polish
        End with the local search. It has the last 4,000 evaluations, or half of a smaller budget.
    penalty
        Rank designs by a static penalty: the objective, made worse by this R times the sum of the
        squares of the limits' relative violations. By default they are ranked feasibility first.
        Either way the result is the best feasible design seen.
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
    log
        Print each iteration of the solver, or each generation that improves, on standard error.

    Returns
    -------
    Result
        The best feasible design that was seen or, if there was none, the nearest to feasible.
    """
    settings = Settings(
        evaluations, polish, penalty, target, stall, seconds, callback, progress, threads
    )
    check_switch("log", log)
    if log:
        settings = replace(settings, log=SearchLog(), progress=False)
    return _solve_and_warn(case, algorithm, [draw_seed(seed)], settings)[0]


@checks_keywords
def optimize_many(
    case: BaseProblem,
    algorithm: Algorithm | None = None,
    *,
    seeds: Iterable[int],
    evaluations: int | None = None,
    polish: bool | None = None,
    penalty: float | None = None,
    target: float | str | None = None,
    stall: int | None = None,
    seconds: float | None = None,
    callback: Callable[[Search], object] | None = None,
    progress: bool | None = None,
    threads: int | None = None,
) -> list[Result]:
    """Run `optimize` once for each seed, in lock-step, which is far faster than one by one.

    Each result is the one that its seed gives alone. `evaluations` is the budget of each run.

    Returns
    -------
    list of Result
        In the order of `seeds`.
    """
    settings = Settings(
        evaluations, polish, penalty, target, stall, seconds, callback, progress, threads
    )
    return _solve_and_warn(case, algorithm, seeds, settings)


def _solve_and_warn(
    case: BaseProblem, algorithm: Algorithm | None, seeds: Iterable[int], settings: Settings
) -> list[Result]:
    """Returns a result for each seed, after issuing the warnings of the best one."""
    results = solve_seeds(case, algorithm, seeds, settings)
    if settings.log is not None:
        settings.log.end(results[0])
    formulation(case).diagnostics.warn_of_unused_inputs()
    for message in min(results, key=feasibility_first).warnings:
        warn(message)
    return results
