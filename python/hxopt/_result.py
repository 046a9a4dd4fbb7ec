"""What a search hands back."""

import math
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core, _datasheet, _html, _json, _limits, _summary
from ._files import PathLike, as_path, write_text
from ._limits import Margin
from ._target import Target
from ._types import Array

FORMAT = "hxopt result"
FORMAT_VERSION = 1
HISTORY = np.dtype(
    [("evaluations", np.int64), ("objective", np.float64), ("violation", np.float64)]
)


@dataclass(frozen=True, eq=False)
class Result:
    """The best design of one run: the best feasible one seen or, failing that, the nearest.

    Attributes
    ----------
    case
        The case or problem that was optimised.
    design
        The value of each searched variable, in SI.
    rating
        Every output of that design, in SI.
    objective
        The objective's own value, also when it is maximised.
    violation
        The sum of each limit's excess as a share of its size; 0 if the design is feasible.
    evaluations
        How many designs were evaluated, those of the local search included.
    history
        A row for each improvement, and one for the end, with the fields ``evaluations``,
        ``objective`` and ``violation``.
    seed
        The seed that repeats this run.
    algorithm
        The algorithm and its parameters.
    stopped_by
        "evaluations", "converged", "target", "stall", "seconds", "callback" or "interrupt";
        "running" for a search that has not ended.
    unpolished
        The objective before the local search, if there was one.
    """

    case: Target = field(repr=False)
    design: dict[str, float]
    rating: dict[str, float] = field(repr=False)
    objective: float
    violation: float
    evaluations: int
    history: NDArray[Any] = field(repr=False)
    seed: int
    algorithm: str
    stopped_by: str
    unpolished: float | None = None

    @property
    def feasible(self) -> bool:
        return self.violation == 0

    @property
    def margins(self) -> tuple[Margin, ...]:
        """How the design stands against each limit."""
        return _limits.margins(self.case._all_limits(), self.rating)

    @property
    def warnings(self) -> tuple[str, ...]:
        """What to be wary of in this design, such as an inlet that is too hot for the metal."""
        return tuple(self.case._warnings(self.rating))

    def _merit(self) -> tuple[float, float]:
        """Lower is better."""
        return self.violation, -self.objective if self.case.maximize else self.objective

    def save(self, path: PathLike) -> None:
        """Write JSON for `hxopt.load_result` or, if the name ends in ``.html``, a data sheet."""
        if as_path("path", path).suffix.lower() == ".html":
            write_text(path, _datasheet.datasheet(self, "si"))
        else:
            write_text(path, _json.dumps(self.to_dict()) + "\n")

    def _repr_html_(self) -> str:
        return _html.fragment(*_datasheet.heading(self, "si"), _summary.result_tables(self))

    def to_dict(self) -> dict[str, Any]:
        """Everything, the case included, as plain data in SI."""
        return {
            "format": FORMAT,
            "format_version": FORMAT_VERSION,
            "hxopt_version": _core.VERSION,
            "objective": self.objective,
            "feasible": self.feasible,
            "violation": self.violation,
            "verdict": [line.strip() for line in _summary.verdict(self)],
            "warnings": list(self.warnings),
            "design": dict(self.design),
            "rating": dict(self.rating),
            "limits": [margin._document() for margin in self.margins],
            "algorithm": self.algorithm,
            "seed": self.seed,
            "evaluations": self.evaluations,
            "stopped_by": self.stopped_by,
            "unpolished": self.unpolished,
            "history": {name: self.history[name].tolist() for name in HISTORY.names or ()},
            "case": self.case._tables(),
        }

    def __str__(self) -> str:
        tables = map(_summary.as_text, _summary.result_tables(self))
        return "\n\n".join(["\n".join(_summary.verdict(self)), *tables, _summary.provenance(self)])


@dataclass
class Trail:
    """A run's best design and the improvements that led to it. Lower objectives are better."""

    target: Target
    design: Array
    steps: list[tuple[float, float, float]]  # evaluations, objective, violation
    evaluations: int

    @classmethod
    def at(cls, target: Target, design: Array) -> "Trail":
        """A trail that starts with one design."""
        trail = cls(target, design, [(0, math.inf, math.inf)], 0)
        trail.offer(design)
        del trail.steps[:-1]
        return trail

    @property
    def sign(self) -> float:
        return -1.0 if self.target.maximize else 1.0

    @property
    def merit(self) -> tuple[float, float]:
        """Violation and objective, which compare feasibility first."""
        return self.steps[-1][2], self.steps[-1][1]

    def offer(self, design: Array) -> None:
        """Evaluate a design, and keep it if it is the best so far."""
        objective, violation = self.target._score(design[np.newaxis], 1, None)[:, 0].tolist()
        self.evaluations += 1
        if (violation, self.sign * objective) < self.merit:
            self.steps.append((self.evaluations, self.sign * objective, violation))
            self.design = design

    def result(
        self, seed: int, algorithm: str, stopped_by: str, unpolished: float | None = None
    ) -> Result:
        violation, objective = self.merit
        end = [(self.evaluations, objective, violation)] * (self.steps[-1][0] < self.evaluations)
        history = np.array(self.steps + end, dtype=HISTORY)
        history["objective"] *= self.sign
        design = self.target._space.design(self.design)
        return Result(
            case=self.target,
            design=design,
            rating=self.target._rating(design, self.sign * objective, violation),
            objective=self.sign * objective,
            violation=violation,
            evaluations=self.evaluations,
            history=history,
            seed=seed,
            algorithm=algorithm,
            stopped_by=stopped_by,
            unpolished=unpolished,
        )
