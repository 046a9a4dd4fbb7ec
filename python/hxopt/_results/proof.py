"""Defines `Proof`, which `prove` returns, and describes a proof in words."""

import math
from dataclasses import dataclass, field, replace
from typing import Any

from hxopt._problem.base import formulation
from hxopt._render.document import Document, Note
from hxopt._render.text import document_text
from hxopt._results.result import Result
from hxopt._results.summary import result_document
from hxopt._units.display import System, number
from hxopt._util import strict_json

#: For each `stopped_by` of an unfinished proof, the words that follow "Not proved, as".
_ENDINGS = {
    "seconds": "the time ran out",
    "interrupt": "it was interrupted",
    "boxes": "it needs too many boxes",
    "rounding": "rounding hides the rest",
}


@dataclass(frozen=True, eq=False)
class Proof:
    """The best design that was found, and how good any design can be.

    Attributes
    ----------
    bound
        No feasible design in the case's ranges has a better objective. It holds whether or not
        the gap was closed, and it is infinitely bad if there is no feasible design.
    result
        The best feasible design or, failing that, the nearest.
    proved
        Whether that design is within the requested gap of the bound, or no design is feasible.
    boxes
        How many parts of the ranges were examined.
    stopped_by
        "proved", "seconds", "interrupt", "boxes" (too many were open at once) or "rounding".
    assumptions
        What the bound rests on that has not been derived, in words. It is usually empty.
    """

    bound: float
    result: Result = field(repr=False)
    proved: bool
    boxes: int
    stopped_by: str
    assumptions: tuple[str, ...] = ()

    @property
    def gap(self) -> float:
        """From the result to the bound, as a share of the result. Infinite if it is infeasible."""
        distance = abs(self.result.objective - self.bound)
        if not self.result.feasible or (distance and not self.result.objective):
            return math.inf
        return distance and distance / abs(self.result.objective)

    def to_dict(self) -> dict[str, Any]:
        """The proof as plain data.

        Returns
        -------
        dict
            Its attributes, a statement in words, and the whole result, in SI.
        """
        facts = ("proved", "bound", "gap", "boxes", "stopped_by")
        return (
            strict_json.format_header("proof")
            | {name: getattr(self, name) for name in facts}
            | ({"assumptions": list(self.assumptions)} if self.assumptions else {})
            | {"statement": _statement(self), "result": self.result.to_dict()}
        )

    def __str__(self) -> str:
        return document_text(proof_document(self), titled=False)


def rules_out(proof: Proof, objective: float) -> bool:
    """Whether the proof's bound shows that no feasible design can have this objective."""
    return objective > proof.bound if proof.result.case.maximize else objective < proof.bound


def bound_statement(proof: Proof, system: System = "si") -> str:
    """Returns the bound in words, such as "no feasible design has area below 50 m²"."""
    problem = formulation(proof.result.case)
    if math.isinf(proof.bound):
        return "no design in the ranges is feasible" if proof.proved else "no bound is known"
    goal = problem.goal()
    unit, convert = problem.measure(goal).shown_unit(system)
    value = convert.from_si(proof.bound)
    # Rounded to the safe side, so that what is printed is true.
    step = 10.0 ** (math.floor(math.log10(abs(value) or 1)) - 7)
    value = (math.ceil if problem.maximize else math.floor)(value / step) * step
    side = "above" if problem.maximize else "below"
    return f"no feasible design has {goal} {side} {number(value, digits=8)} {unit}".rstrip()


def _statement(proof: Proof, system: System = "si") -> str:
    """Returns the verdict in full: whether it is proved, the bound, the effort and assumptions."""
    effort = f"{proof.boxes:,} {'box' if proof.boxes == 1 else 'boxes'}"
    if proof.result.feasible:
        effort = f"gap {proof.gap:.2g}, {effort}"
    start = "Proved:" if proof.proved else f"Not proved, as {_ENDINGS[proof.stopped_by]}. So far,"
    caveats = "".join(f" This assumes {assumption}." for assumption in proof.assumptions)
    return f"{start} {bound_statement(proof, system)} ({effort}).{caveats}"


def proof_document(proof: Proof, system: System = "si") -> Document:
    """Returns the document of the proof's result, with the proof's verdict as its first note."""
    # The result's line on its check against bounds is left out, since the verdict says more.
    document = result_document(replace(proof.result, checked=None), system)
    statement = Note(_statement(proof, system), "good" if proof.proved else "doubtful")
    return replace(document, notes=[statement, *document.notes])
