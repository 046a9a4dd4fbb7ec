"""Wraps a case as a problem for pymoo."""

import functools
from collections.abc import Sequence
from typing import Any

from hxopt._public_case import Case
from hxopt._util.arrays import Array
from hxopt._util.errors import import_extra
from hxopt._util.names import listed_names
from hxopt.adapters._flat import Flat


@functools.cache
def _problem_class() -> Any:
    """Returns the problem class. It is defined on first use, since its base class needs pymoo."""
    base = import_extra("pymoo.core.problem", "pymoo", "to_pymoo").Problem

    class PymooProblem(base):  # type: ignore[misc, valid-type]
        def __init__(self, case: Case, objectives: list[str]) -> None:
            self._flat = flat = Flat(case, objectives)
            self._objectives = objectives
            self.design = flat.design
            super().__init__(
                n_var=len(flat.low),
                n_obj=len(objectives) or 1,
                n_ieq_constr=flat.constraints,
                xl=flat.low,
                xu=flat.high,
            )

        def _evaluate(self, X: Array, out: dict[str, Array], *args: Any, **kwargs: Any) -> None:
            scores = self._flat.scores(X)
            out["F"], out["G"] = scores[: self.n_obj].T, scores[self.n_obj :].T

        def __reduce__(self) -> tuple[Any, ...]:
            # A local class cannot be pickled by name, so unpickling calls `to_pymoo` instead.
            rebuilt = ("_flat", "_objectives", "design")
            state = {name: x for name, x in vars(self).items() if name not in rebuilt}
            return to_pymoo, (self._flat.case, self._objectives), state

    return PymooProblem


def to_pymoo(case: Case, objectives: Sequence[str] = ()) -> Any:
    """A case for pymoo's algorithms on real variables.

    Parameters
    ----------
    objectives
        Any number of them, given as for `pareto`. By default the case's objective.

    Returns
    -------
    pymoo.core.problem.Problem
        It is vectorised.
    """
    return _problem_class()(case, listed_names("objectives", objectives))
