"""Branch and bound. The core bounds the boxes, and the local search supplies the designs."""

import math
import time
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from hxopt import _core
from hxopt._case.model import CompiledModel
from hxopt._case.rating import read_columns
from hxopt._problem.base import BaseProblem
from hxopt._public_case import Case, compiled
from hxopt._results.outcome import merit
from hxopt._results.proof import Proof
from hxopt._results.result import Result
from hxopt._solvers.incumbent import Incumbent
from hxopt._solvers.local_search import polish, solver_settings
from hxopt._solvers.runs import Settings, check_seconds, solve_seeds
from hxopt._util.errors import InputError, check_number, check_threads, shown, warn
from hxopt._util.progress import ProgressBar

DEFAULT_GAP = 1e-4
_LEAST_GAP = 1e-7  # the feasibility tolerance alone can be worth 1e-8
_SLICE = 64  # boxes between two looks at the clock
_FIRST_SEARCH = 128  # boxes before the first local search; the number then doubles
_LEAD_BUDGET = 20_000  # evaluations of each local search
_MOST_OPEN = 400_000  # boxes, of about a kilobyte each
_QUICK = 5000  # boxes for a proof that only adds a remark to a study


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
    search = _BranchAndBound(case, gap, start)
    with ProgressBar("Proving", progress) as bar:
        proof = search.run(threads, deadline, math.inf, bar)
    model.diagnostics.warn_of_unused_inputs()
    for message in proof.result.warnings:
        warn(message)
    return proof


def quick_proof(problem: BaseProblem) -> Proof | None:
    """A proof of bounded effort, the same on every run, or None where there can be none."""
    if not isinstance(problem, Case):
        return None
    try:
        search = _BranchAndBound(problem, DEFAULT_GAP, None)
    except InputError:
        return None
    proof = search.run(1, math.inf, _QUICK, ProgressBar("", False))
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


class _BranchAndBound:
    """Within it, objectives have the sign that makes lower better."""

    def __init__(self, case: Case, gap: float, start: Mapping[str, Any] | None) -> None:
        self.model = model = compiled(case)
        for key in filter(None, map(model.spec.varying_fluid, model.spec.schema.sides)):
            given = (
                f"is {shown(model.spec.names[key])}" if key in model.spec.names else "is a table"
            )
            raise InputError(
                f"{key} {given}; no bound can be proved for properties that vary. "
                "Give one specific_heat, density, viscosity and prandtl"
            )
        self.case, self.gap = case, gap
        listed = model.space.variables
        countable = listed and all(variable.discrete for variable in listed)
        self.prover = _core.Prover(
            model.sheet(case.variables, _core.TraceMode.RELAXED),
            model.core_goal,
            [variable.core() for variable in listed],
            model.sheet(case.variables).scoring_program(model.core_goal, None)
            if countable
            else None,
        )
        self.best: Result
        self.next_search = _FIRST_SEARCH if start is None else 0
        if start is None:
            self.best = solve_seeds(case, None, [0], Settings(progress=False))[0]
        else:
            first = self.incumbent_at(_read_start(model, start))
            self.best = first.result(0, "start", "evaluations")

    @property
    def cutoff(self) -> float:
        """A box whose bound is at least this holds no design that is better by the gap."""
        violation, objective = merit(self.best)
        return math.inf if violation else objective - self.gap * (1 - 1e-6) * abs(objective)

    def incumbent_at(self, values: Sequence[float]) -> Incumbent:
        return Incumbent.at(self.case, self.model.space.nearest(values))

    def follow_lead(self, deadline: float) -> None:
        """Starts a local search at the lowest bound, where a better design is likeliest."""
        if not (self.case.variables and self.prover.leads):
            return
        incumbent = self.incumbent_at(self.prover.leads[0])
        ending = polish(incumbent, solver_settings(0, _LEAD_BUDGET, deadline))
        if incumbent.merit < merit(self.best):
            self.best = incumbent.result(0, "local search", ending)

    def advance(self, threads: int, deadline: float, most_boxes: float, bar: ProgressBar) -> str:
        """Returns why it stopped, in case the proof is not complete."""
        prover, widest = self.prover, None
        boxes = max(_SLICE // (1 + len(self.model.spec.schema.points)) ** 2, 1)
        while True:
            prover.advance(boxes, self.cutoff, threads)
            if prover.found and (found := self.incumbent_at(prover.found)).merit < merit(self.best):
                self.best = found.result(0, "enumeration", "converged")
            if prover.bound >= self.cutoff:
                return "proved"
            if prover.examined >= self.next_search or not prover.open:
                self.follow_lead(deadline)
                self.next_search = 2 * prover.examined
            if not prover.open:
                return "rounding"
            if time.monotonic() >= deadline:
                return "seconds"
            if prover.open > _MOST_OPEN or prover.examined >= most_boxes:
                return "boxes"
            left = math.log1p(min(self.proof("").gap, 1) / self.gap)
            widest = widest or left
            bar.update(1 - left / (widest or 1))

    def run(self, threads: int, deadline: float, most_boxes: float, bar: ProgressBar) -> Proof:
        try:
            if self.best.stopped_by == "interrupt":
                raise KeyboardInterrupt
            return self.proof(self.advance(threads, deadline, most_boxes, bar))
        except KeyboardInterrupt:
            return self.proof("interrupt")

    def proof(self, ending: str) -> Proof:
        bound = min(self.prover.bound, self.cutoff)
        proved = bound == self.cutoff
        boxes, best = self.prover.examined, self.best
        if proved and best.design and (self.gap <= DEFAULT_GAP or not best.feasible):
            best = replace(best, checked=True)
        return Proof(self.model.sign * bound, best, proved, boxes, "proved" if proved else ending)
