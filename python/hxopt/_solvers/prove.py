"""Proves that no design is better. The core's branch and bound does the work."""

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
from hxopt._util.errors import InputError, check_number, check_threads, shown, warn
from hxopt._util.progress import ProgressBar

DEFAULT_GAP = 1e-4
_LEAST_GAP = 1e-7  # the feasibility tolerance alone can be worth 1e-8
_GAP_SAFETY_FACTOR = 1 - 1e-6  # a factor on the gap, so that the reported one is never above it
_BOXES_PER_ROUND = 64  # between two looks at the clock, for a case with no further points
_FIRST_SEARCH = 128  # boxes before the first local search, if the solver has had its turn
_QUICK_PROOF_BOXES = 5000  # boxes for a proof that only adds a remark to a study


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
    gap = check_number("gap", gap, _LEAST_GAP, 0.5)
    deadline = time.monotonic() + check_seconds(seconds)
    threads = check_threads(threads)
    prover, options = _prover(model), _options(model, gap, threads)
    if start is None:
        best = _default_result(case)
    else:
        options.first_search = 0
        first = Incumbent.from_design(case, model.space.nearest(_read_start(model, start)))
        best = first.result(0, "start", "evaluations")
    with ProgressBar("Proving", progress) as bar:
        proof = _prove_from(best, prover, options, deadline, bar)
    model.diagnostics.warn_of_unused_inputs()
    for message in proof.result.warnings:
        warn(message)
    return proof


def quick_proof(problem: BaseProblem) -> Proof | None:
    """A proof of bounded effort, the same on every run, or None where there can be none."""
    if not isinstance(problem, Case):
        return None
    try:
        prover, best = _prover(compiled(problem)), _default_result(problem)
    except InputError:
        return None
    options = _options(compiled(problem), DEFAULT_GAP, threads=1)
    options.max_boxes = _QUICK_PROOF_BOXES
    proof = _prove_from(best, prover, options, math.inf, ProgressBar("", False))
    if proof.stopped_by == "interrupt":
        raise KeyboardInterrupt
    return proof


def _read_start(model: CompiledModel, start: Mapping[str, Any]) -> list[float]:
    if not hasattr(start, "items"):
        raise InputError(f"start is {shown(start)}; it must be a design, such as result.design")
    columns = read_columns(model.spec, start)
    if extra := [name for name in columns if name not in model.space.names]:
        raise InputError(f"start gives {extra[0]}; allowed: {', '.join(model.space.names)}")
    for variable in model.space.variables:
        value = columns[variable.name]
        nearest = variable.core().nearest
        if value.ndim or not math.isclose(nearest(float(value)), value, rel_tol=1e-9):
            raise InputError(
                f"start has {variable.name} = {shown(value.tolist())}; it must be one of the "
                f"values that the case allows, from {variable.low:g} to {variable.high:g}"
            )
    return [float(columns[name]) for name in model.space.names]


def _prover(model: CompiledModel) -> _core.Prover:
    """Refuses a case that has no bounds, and names the key that is the cause."""
    for key in filter(None, map(model.spec.varying_fluid, model.spec.schema.sides)):
        given = f"is {shown(model.spec.names[key])}" if key in model.spec.names else "is a table"
        raise InputError(
            f"{key} {given}; no bound can be proved for properties that vary. "
            "Give one specific_heat, density, viscosity and prandtl"
        )
    return model.optimizer().prover()


def _default_result(case: Case) -> Result:
    return solve_seeds(case, None, [0], Settings(progress=False))[0]


def _options(model: CompiledModel, gap: float, threads: int) -> _core.ProofOptions:
    """``cpp/global/branch_and_bound.hpp`` says what each means."""
    options = _core.ProofOptions()
    options.gap = gap * _GAP_SAFETY_FACTOR
    options.threads = threads
    # The time for a box grows with the square of the number of operating points.
    options.boxes_per_round = max(_BOXES_PER_ROUND // (1 + len(model.spec.schema.points)) ** 2, 1)
    options.first_search, options.search_spacing = _FIRST_SEARCH, 2
    return options


def _prove_from(
    best: Result,
    prover: _core.Prover,
    options: _core.ProofOptions,
    deadline: float,
    bar: ProgressBar,
) -> Proof:
    """`best` is the best result so far."""
    model = compiled(best.case)
    if best.stopped_by == "interrupt":
        return Proof(-model.sign * math.inf, best, False, 0, "interrupt")
    initial = 0.0

    def show_progress(gap: float) -> None:  # on a logarithmic scale of the gap
        nonlocal initial
        left = math.log1p(min(gap, 1) / options.gap)
        initial = initial or left
        bar.update(1 - left / (initial or 1))

    numbers = model.space.numbers(best.design)
    bound, stopped_by, improved_by, run = model.optimizer().prove(
        prover,
        [numbers[name] for name in model.space.names],
        solver_settings(0, deadline=deadline),
        options,
        show_progress,
    )
    if improved_by:
        best = Incumbent.from_outcome(best.case, run).result(0, improved_by, run.stopped_by)
    proved = stopped_by == "proved"
    if proved and best.design and (options.gap <= DEFAULT_GAP or not best.feasible):
        best = replace(best, checked=True)
    assumptions = tuple(sorted(prover.assumptions))
    return Proof(model.sign * bound, best, proved, prover.examined, stopped_by, assumptions)
