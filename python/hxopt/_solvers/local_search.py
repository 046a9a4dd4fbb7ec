"""Hands a run to the core's solver, which does SQP and branches on counts and stock sizes."""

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
    """`target` has the sign that makes lower better."""
    settings = _core.SolverSettings()
    settings.seed = (seed ^ seed >> 64) % 2**64
    settings.evaluations = MAX_EVALUATIONS if budget is None else budget
    settings.seconds = deadline - time.monotonic()
    settings.target = target
    if log is not None:
        settings.log_to(log.iteration)
    return settings


def run_default_solver(case: BaseProblem, seed: int, settings: _core.SolverSettings) -> Result:
    """The default solver, from nothing."""
    problem = formulation(case)
    found = problem.search_locally(settings)
    incumbent = Incumbent.from_outcome(case, found)
    unpolished = problem.sign * found.unpolished if math.isfinite(found.unpolished) else None
    return incumbent.result(seed, "default", found.stopped_by, unpolished)


def polish(incumbent: Incumbent, settings: _core.SolverSettings, *, restarts: bool = False) -> str:
    """Improves `incumbent`, within the budget that it has left. Returns why it stopped.

    With `restarts`, it also looks for other local optima.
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
