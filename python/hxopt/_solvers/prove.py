"""Defines `prove`, which bounds how good any design can be, by the core's branch and bound.

A box is a part of the variables' ranges. The gap is the distance from the best design's objective
to the bound, as a share of that objective.
"""

import math
import time
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from hxopt import _core
from hxopt._case.model import CompiledModel
from hxopt._case.rating import read_columns
from hxopt._problem.base import BaseProblem
from hxopt._public_case import Case, compiled
from hxopt._results.proof import Proof
from hxopt._results.result import Result
from hxopt._solvers.incumbent import Incumbent
from hxopt._solvers.local_search import solver_settings
from hxopt._solvers.runs import Settings, check_seconds, solve_seeds
from hxopt._util.errors import InputError, check_number, check_threads, short_repr, warn
from hxopt._util.progress import ProgressBar

DEFAULT_GAP = 1e-4
_LEAST_GAP = 1e-7  # the feasibility tolerance alone can be worth 1e-8
#: The core aims at a slightly smaller gap, so that rounding never puts the reported one above the
#: requested one.
_GAP_SAFETY_FACTOR = 1 - 1e-6
#: The boxes that are examined between two checks of the time, for a case with one operating point.
_BOXES_PER_ROUND = 64
#: The boxes that are examined before the first local search, if the start is the default solver's.
_FIRST_SEARCH = 128
#: The boxes after which `quick_proof` gives up.
_QUICK_PROOF_BOXES = 5000


def prove(
    case: Case,
    gap: float = DEFAULT_GAP,
    *,
    start: Mapping[str, Any] | None = None,
    seconds: float | None = 60,
    threads: int | None = None,
    progress: bool | None = None,
) -> Proof:
    """Find the best design, and a bound that no feasible design in the case's ranges can beat.

    It is a statement about the model, not about real hardware. Ctrl-C returns the bound so far.

    >>> import hxopt as hx
    >>> proof = hx.prove(hx.load("plate-fin-cost"))
    >>> proof.proved, round(proof.bound, 2), round(proof.result.objective, 2)
    (True, 927.24, 927.34)

    Parameters
    ----------
    case
        With fixed fluid properties. Any other is refused by name.
    gap
        Stop once the bound is within this share of the best objective. From 1e-7 to 0.5.
    start
        A design to start from, in place of the default solver's.
    seconds
        Stop after this long, with ``proved`` false. None sets no limit.
    threads, progress
        As for `optimize`.

    Returns
    -------
    Proof
        The bound, whether the gap was closed, and the best design as a `Result`.
    """
    model = compiled(case)
    gap = check_number("gap", gap, _LEAST_GAP, high=0.5)
    deadline = time.monotonic() + check_seconds(seconds)
    threads = check_threads(threads)
    prover, options = _prover(model), _options(model, gap, threads)
    if start is None:
        best = _default_result(case)
    else:
        options.boxes_before_first_search = 0
        first = Incumbent.from_design(case, model.space.nearest(_read_start(model, start)))
        best = first.result(seed=0, algorithm="start", stopped_by="evaluations")
    with ProgressBar("Proving", progress) as bar:
        proof = _prove_from(best, prover, options, deadline, bar)
    model.diagnostics.warn_of_unused_inputs()
    for message in proof.result.warnings:
        warn(message)
    return proof


def quick_proof(problem: BaseProblem) -> Proof | None:
    """Attempts a proof with limited effort, for a study or a report to quote.

    The limit is on boxes and not on time, so the outcome is the same on every run. Returns None for
    a problem that cannot be proved, such as a `Problem` or a case with real fluids.
    """
    if not isinstance(problem, Case):
        return None
    try:
        prover, best = _prover(compiled(problem)), _default_result(problem)
    except InputError:
        return None
    options = _options(compiled(problem), DEFAULT_GAP, threads=1)
    options.max_boxes = _QUICK_PROOF_BOXES
    proof = _prove_from(best, prover, options, math.inf, ProgressBar("", show=False))
    if proof.stopped_by == "interrupt":
        raise KeyboardInterrupt
    return proof


def _read_start(model: CompiledModel, start: Mapping[str, Any]) -> list[float]:
    """Checks the argument ``start`` of `prove`, and returns each variable's value in SI."""
    if not hasattr(start, "items"):
        raise InputError(
            f"start is {short_repr(start)}; it must be a design, such as result.design"
        )
    columns = read_columns(model.spec, start)
    if extra := [name for name in columns if name not in model.space.names]:
        raise InputError(f"start gives {extra[0]}; allowed: {', '.join(model.space.names)}")
    for variable in model.space.variables:
        value = columns[variable.name]
        nearest = variable.core().nearest
        if value.ndim or not math.isclose(nearest(float(value)), value, rel_tol=1e-9):
            raise InputError(
                f"start has {variable.name} = {short_repr(value.tolist())}; it must be one of the "
                f"values that the case allows, from {variable.low:g} to {variable.high:g}"
            )
    return [float(columns[name]) for name in model.space.names]


def _prover(model: CompiledModel) -> _core.Prover:
    """Returns the core's prover for a model.

    Raises if the model cannot be bounded. For fluid properties that vary, the error names the key.
    """
    for key in filter(None, map(model.spec.varying_fluid, model.spec.schema.sides)):
        given = (
            f"is {short_repr(model.spec.named_materials[key])}"
            if key in model.spec.named_materials
            else "is a table"
        )
        raise InputError(
            f"{key} {given}; no bound can be proved for properties that vary. "
            "Give one specific_heat, density, viscosity and prandtl"
        )
    return model.optimizer().prover()


def _default_result(case: Case) -> Result:
    """Returns the default solver's result for seed 0, from which a proof starts."""
    return solve_seeds(case, algorithm=None, seeds=[0], settings=Settings(progress=False))[0]


def _options(model: CompiledModel, gap: float, threads: int) -> _core.ProofOptions:
    """Returns the options of the branch and bound. See ``cpp/global/branch_and_bound.hpp``."""
    options = _core.ProofOptions()
    options.gap = gap * _GAP_SAFETY_FACTOR
    options.threads = threads
    # The time for a box grows with the square of the number of operating points.
    options.boxes_per_round = max(_BOXES_PER_ROUND // (1 + len(model.spec.schema.points)) ** 2, 1)
    # Each later local search is due once the number of examined boxes has doubled.
    options.boxes_before_first_search, options.search_spacing_factor = _FIRST_SEARCH, 2
    return options


def _prove_from(
    best: Result,
    prover: _core.Prover,
    options: _core.ProofOptions,
    deadline: float,
    bar: ProgressBar,
) -> Proof:
    """Runs the branch and bound from `best`, the best result so far, and returns the proof.

    The proof holds a better result if one is found on the way.
    """
    model = compiled(best.case)
    if best.stopped_by == "interrupt":
        return Proof(-model.sign * math.inf, best, proved=False, boxes=0, stopped_by="interrupt")
    initial = 0.0

    def show_progress(gap: float) -> None:  # the bar follows the logarithm of the gap
        nonlocal initial
        left = math.log1p(min(gap, 1) / options.gap)
        initial = initial or left
        bar.update(1 - left / (initial or 1))

    numbers = model.space.numeric_design(best.design)
    # `improved_by` names the method that beat `best`, or is "". `run` holds what it found.
    bound, stopped_by, improved_by, run = model.optimizer().prove(
        prover,
        [numbers[name] for name in model.space.names],
        solver_settings(seed=0, deadline=deadline),
        options,
        show_progress,
    )
    if improved_by:
        best = Incumbent.from_outcome(best.case, run).result(
            seed=0, algorithm=improved_by, stopped_by=run.stopped_by
        )
    proved = stopped_by == "proved"
    if proved and best.design and (options.gap <= DEFAULT_GAP or not best.feasible):
        # `Result.checked` says that no design is over 0.01% better, which a wider gap cannot show.
        best = replace(best, checked=True)
    assumptions = tuple(sorted(prover.assumptions))
    return Proof(model.sign * bound, best, proved, prover.examined, stopped_by, assumptions)
