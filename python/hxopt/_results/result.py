"""Defines `Result`, which a search returns, and the JSON document that it is saved as."""

from dataclasses import dataclass
from typing import Any

from hxopt import _core
from hxopt._problem.base import formulation
from hxopt._problem.limits import margin_dict
from hxopt._render.html import html_fragment, html_page
from hxopt._render.text import document_text
from hxopt._results.datasheet import datasheet
from hxopt._results.outcome import HISTORY, Outcome, as_saved, phases_of
from hxopt._results.points import operating_points
from hxopt._results.summary import result_document, verdict, verification_lines
from hxopt._util import strict_json
from hxopt._util.files import PathLike, as_path, write_text

#: The "format" and the "format_version" of a saved result.
RESULT_FORMAT = "hxopt result"
RESULT_VERSION = 1


@dataclass(frozen=True, eq=False)
class Result(Outcome):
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
        "branches", "iterations" or "checks" for a cap of the default solver, with a warning;
        "running" for a search that has not ended.
    unpolished
        The objective before the local search, if there was one.
    penalty_optimum
        For a run with a `penalty`, the point that it converged to, which is often infeasible: the
        ``design`` with the least penalised objective, and its ``objective``, ``violation`` and
        ``rating``.
    checked
        Whether bounds have ruled out a design that is better by more than 0.01% or, if this one is
        infeasible, any feasible design. If False, it is only the best that was found. None if
        nothing was searched, and for a result that an earlier release saved.
    """

    def save(self, path: PathLike) -> None:
        """Write JSON for `hxopt.load_result` or, if the name ends in ``.html``, a data sheet."""
        if as_path("path", path).suffix.lower() == ".html":
            write_text(path, html_page(datasheet(self, "si")))
        else:
            write_text(path, strict_json.dumps(self.to_dict()) + "\n")

    def _repr_html_(self) -> str:
        return html_fragment(result_document(self))

    def to_dict(self) -> dict[str, Any]:
        """The result as plain data.

        Returns
        -------
        dict
            Everything that `save` writes, the case included, in SI.
        """
        saved, margins, model = as_saved(self), self.margins, formulation(self.case)
        points = operating_points(model, self.design | self.rating, margins)
        return {
            "format": RESULT_FORMAT,
            "format_version": RESULT_VERSION,
            "hxopt_version": _core.VERSION if saved is None else saved.version,
            "objective": self.objective,
            "feasible": self.feasible,
            "violation": self.violation,
            "verdict": [line.strip() for line in (*verdict(self), *verification_lines(self))],
            "warnings": list(self.warnings),
            "phases": phases_of(self),
            "design": dict(self.design),
            "rating": dict(self.rating),
            "limits": [margin_dict(margin) for margin in margins],
            **({"governing_points": list(points.governing())} if points else {}),
            "algorithm": self.algorithm,
            "seed": self.seed,
            "evaluations": self.evaluations,
            "stopped_by": self.stopped_by,
            **({} if self.checked is None else {"checked": self.checked}),
            **({} if (kkt := self.kkt_residual) is None else {"kkt_residual": kkt}),
            "unpolished": self.unpolished,
            **({"penalty_optimum": self.penalty_optimum} if self.penalty_optimum else {}),
            "history": {name: self.history[name].tolist() for name in HISTORY.names or ()},
            "case": model.tables(),
            **({"case_as_typed": written} if (written := model.entries_as_written()) else {}),
        }

    def __str__(self) -> str:
        return document_text(result_document(self), titled=False)
