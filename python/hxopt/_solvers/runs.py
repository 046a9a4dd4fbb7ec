"""Chooses and runs the stages of an optimisation, for `optimize` and for studies.

A run is either the core's solver alone, or a population search that a local search may then polish.
The default solver uses the core's solver alone on a nearly convex problem, unless a setting needs a
population. Otherwise it runs differential evolution (`DE`) and polishes the result.
"""

import math
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import Any

from hxopt._problem.base import BaseProblem, formulation
from hxopt._problem.formulation import Formulation
from hxopt._results.result import Result
from hxopt._solvers.driver import DEFAULT_EVALUATIONS, MAX_EVALUATIONS, check_budget, check_seeds
from hxopt._solvers.incumbent import Incumbent
from hxopt._solvers.local_search import polish, run_default_solver, solver_settings
from hxopt._solvers.log import SearchLog
from hxopt._solvers.search import Search, driver_of
from hxopt._util.errors import InputError, check_number, check_switch, check_threads, short_repr
from hxopt._util.progress import ProgressBar
from hxopt.algorithms import DE, Algorithm

#: The evaluations of a budget that are kept for polishing, but never more than half of it.
_POLISH_RESERVE = 4000


@dataclass(frozen=True)
class Settings:
    """The keywords that `optimize` describes, as the user gave them."""

    evaluations: int | None = None
    polish: bool | None = None
    penalty: float | None = None
    target: float | str | None = None
    stall: int | None = None
    seconds: float | None = None
    callback: Callable[[Search], object] | None = None
    progress: bool | None = None
    threads: int | None = None
    #: Whether the default solver is being compared with algorithms at equal evaluations. A budget
    #: can then shorten its DE stage, but not lengthen it. The core's solver also skips its final
    #: check for a better design, whose bounds cost no evaluations and would be an unfair advantage.
    for_comparison: bool = False
    #: Where to print the progress. It follows one run, so it is only for a single seed.
    log: SearchLog | None = None

    @property
    def needs_population(self) -> bool:
        """Whether a setting is given that has a meaning only for a population search."""
        return self.polish is False or (self.penalty, self.stall, self.callback) != (None,) * 3


def algorithm_label(algorithm: Algorithm | None) -> str:
    """Returns the name that results and studies record. None is the default solver."""
    return "default" if algorithm is None else repr(algorithm)


def solve_seeds(
    case: BaseProblem, algorithm: Algorithm | None, seeds: Iterable[int], settings: Settings
) -> list[Result]:
    """Returns a result for each seed, as `optimize_many` does, but issues none of its warnings."""
    if settings.polish is not None:
        check_switch("polish", settings.polish)
    listed, problem = check_seeds(seeds), formulation(case)
    if not len(problem.space):
        incumbent = Incumbent.from_design(case, [])
        return [incumbent.result(seed, "default", "converged") for seed in listed]

    seconds = check_seconds(settings.seconds)
    deadline = time.monotonic() + seconds
    if algorithm is None and problem.nearly_convex and not settings.needs_population:
        return _solve_in_the_core(case, listed, settings, deadline)

    polishing = algorithm is None if settings.polish is None else settings.polish
    budget, global_budget = _budgets(problem, algorithm, settings, polishing)
    search = Search(
        case,
        DE() if algorithm is None else algorithm,
        evaluations=global_budget,
        seeds=listed,
        penalty=settings.penalty,
        target=settings.target,
        stall=settings.stall,
    )
    driver = driver_of(search)
    label = algorithm_label(algorithm)

    with ProgressBar("Searching", settings.progress) as bar:
        ended = _run(search, settings, deadline, seconds, bar)
    results = []
    with ProgressBar("Polishing", settings.progress) as bar:
        for run, seed in enumerate(listed):
            incumbent, unpolished = driver.incumbent(run), None
            stopped_by = driver.stopped_by(run, ended)
            if polishing and ended != "interrupt" and stopped_by in ("evaluations", "stall"):
                # The result also reports the objective before polishing, in its true sign.
                unpolished = problem.sign * incumbent.violation_and_objective[1]
                local = solver_settings(
                    seed, budget, deadline, _target(problem, settings), settings.log
                )
                try:
                    stopped_by = polish(incumbent, local, restarts=algorithm is None)
                except KeyboardInterrupt:
                    stopped_by = "interrupt"
                ended = stopped_by if stopped_by == "interrupt" else ended
                bar.update((run + 1) / len(listed))
            elif polishing and ended == "interrupt":
                stopped_by = ended
            results.append(incumbent.result(seed, label, stopped_by, unpolished))
    return results


def _target(problem: Formulation, settings: Settings) -> float:
    """Returns the objective to stop at, signed so that lower is better, or -inf for none."""
    given = settings.target
    return -math.inf if given is None else problem.sign * problem.read_target(given)


def _solve_in_the_core(
    case: BaseProblem, seeds: list[int], settings: Settings, deadline: float
) -> list[Result]:
    """Runs the core's solver for each seed in turn, with no population search before it."""
    check_threads(settings.threads)
    budget = None if settings.evaluations is None else check_budget(settings.evaluations)
    target = _target(formulation(case), settings)
    results: list[Result] = []
    with ProgressBar("Searching", settings.progress) as bar:
        try:
            for seed in seeds:
                local = solver_settings(seed, budget, deadline, target, settings.log)
                local.allow_global_check = not settings.for_comparison
                results.append(run_default_solver(case, seed, local))
                if results[-1].stopped_by == "interrupt":
                    break
                bar.update(len(results) / len(seeds))
        except KeyboardInterrupt:
            if not results:
                raise
    # After Ctrl-C, each remaining seed gets one evaluation, so that it has a result too.
    rest = (
        run_default_solver(case, seed, solver_settings(seed, budget=1))
        for seed in seeds[len(results) :]
    )
    return [*results, *(replace(result, stopped_by="interrupt") for result in rest)]


def solve_quietly(
    case: BaseProblem,
    algorithm: Algorithm | None = None,
    seeds: Iterable[int] = (0,),
    evaluations: int | None = None,
    **more: Any,
) -> list[Result]:
    """Calls `solve_seeds` for a study: on one thread, and with no progress bar.

    `more` holds further `Settings`. Ctrl-C raises `KeyboardInterrupt`, so that a study never
    records an interrupted run.
    """
    results = solve_seeds(
        case, algorithm, seeds, Settings(evaluations, progress=False, threads=1, **more)
    )
    if any(result.stopped_by == "interrupt" for result in results):
        raise KeyboardInterrupt
    return results


def check_seconds(seconds: object) -> float:
    """Returns a time limit after checking it, or infinity for None."""
    return math.inf if seconds is None else check_number("seconds", seconds, low=0, above=True)


def _budgets(
    problem: Formulation, algorithm: Algorithm | None, settings: Settings, polishing: bool
) -> tuple[int, int]:
    """Returns the budget of a whole run, and the part of it for the population search."""
    if settings.evaluations is not None:
        budget = check_budget(settings.evaluations)
    elif algorithm is None:
        return MAX_EVALUATIONS, problem.global_budget
    elif settings.seconds is not None:
        return MAX_EVALUATIONS, MAX_EVALUATIONS
    else:
        budget = DEFAULT_EVALUATIONS
    share = before_polishing(budget) if polishing else budget
    capped = algorithm is None and settings.for_comparison
    return budget, min(share, problem.global_budget) if capped else share


def before_polishing(budget: int) -> int:
    """Returns the part of a budget that is not kept for the local search."""
    return budget - min(budget // 2, _POLISH_RESERVE)


def _run(
    search: Search, settings: Settings, deadline: float, seconds: float, bar: ProgressBar
) -> str:
    """Advances a population search until it ends, and returns why it did.

    The reason applies to the runs that did not stop earlier, at their target or by stalling.
    """
    callback, driver = settings.callback, driver_of(search)
    if callback is not None and not callable(callback):
        raise InputError(
            f"callback is {short_repr(callback)}; it must be a function of one argument"
        )
    threads = check_threads(settings.threads)
    problem = formulation(driver.case)
    score = problem.position_scorer(threads, driver.penalty)
    # With no budget of evaluations, the algorithm's `progress` is the share of the time spent.
    by_the_clock = driver.budget == MAX_EVALUATIONS
    try:
        while not driver.done:
            driver.step(score)
            if settings.log is not None:
                violation, objective = driver.incumbent(run=0).violation_and_objective
                settings.log.generation(driver.spent, problem.sign * objective, violation)
            if callback is not None and callback(search):
                return "callback"
            if (left := deadline - time.monotonic()) <= 0:
                return "seconds"
            if by_the_clock:
                driver.rule.progress = 1 - left / seconds
            bar.update(driver.rule.progress)
    except KeyboardInterrupt:
        if not driver.spent:
            raise
        return "interrupt"
    return "evaluations"
