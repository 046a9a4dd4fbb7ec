"""Calls the core's solver, which does SQP and branches on counts and stock sizes.

It either solves a case from scratch, or polishes the design that a population search has found.
"""

import math
import time

import numpy as np

from hxopt import _core
from hxopt._problem.base import BaseProblem, formulation
from hxopt._results.result import Result
from hxopt._solvers.driver import MAX_EVALUATIONS
from hxopt._solvers.incumbent import Incumbent
from hxopt._solvers.log import SearchLog


def solver_settings(
    seed: int,
    budget: int | None = None,
    deadline: float = math.inf,
    target: float = -math.inf,
    log: SearchLog | None = None,
) -> _core.SolverSettings:
    """Returns the settings for one run of the core's solver.

    `deadline` is a time on the clock of `time.monotonic`. `target` is an objective multiplied by
    `Formulation.sign`, so that lower is better.
    """
    settings = _core.SolverSettings()
    # A seed may have 128 bits, and the core takes 64.
    settings.seed = (seed ^ seed >> 64) % 2**64
    settings.evaluations = MAX_EVALUATIONS if budget is None else budget
    settings.seconds = deadline - time.monotonic()
    settings.target = target
    if log is not None:
        settings.log_to(log.iteration)
    return settings


def run_default_solver(case: BaseProblem, seed: int, settings: _core.SolverSettings) -> Result:
    """Runs the core's solver from starting points of its own, and returns the result."""
    problem = formulation(case)
    found = problem.search_locally(settings)
    incumbent = Incumbent.from_outcome(case, found)
    # The objective before the local search, with its true sign.
    unpolished = problem.sign * found.unpolished if math.isfinite(found.unpolished) else None
    return incumbent.result(seed, "default", found.stopped_by, unpolished)


def polish(incumbent: Incumbent, settings: _core.SolverSettings, *, restarts: bool = False) -> str:
    """Improves `incumbent` in place by a local search, and returns why that stopped.

    `settings.evaluations` is the budget of the whole run, including what the incumbent has spent.
    With `restarts`, the search also looks for other local optima.
    """
    spent = incumbent.evaluations
    if spent >= settings.evaluations:
        return "evaluations"
    settings.evaluations -= spent
    settings.starts, settings.restarts = [incumbent.design.tolist()], restarts
    found = incumbent.problem.search_locally(settings)
    incumbent.evaluations += found.evaluations
    incumbent.checked = found.checked
    # The first step is the start, which the core has scored with its own rounding.
    if steps := found.history[1:]:
        incumbent.steps += [(spent + count, value, excess) for count, value, excess in steps]
        incumbent.design = np.array(found.design)
        if incumbent.problem.solver_rounding_differs:
            incumbent.rescore()
    return found.stopped_by
