"""Defines `Search`, the public ask-and-tell interface to a `Driver`."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike

from hxopt._problem.base import BaseProblem, Evaluation, formulation
from hxopt._results.result import Result
from hxopt._solvers.driver import DEFAULT_EVALUATIONS, Driver, check_seeds, draw_seed
from hxopt._util.arrays import Array, as_floats
from hxopt._util.errors import InputError, warn
from hxopt.algorithms import Algorithm


class Search:
    """A search whose loop is yours: `ask` for designs, evaluate them, and `tell` the scores.

    It pickles at any point, random streams included, and carries on as if unbroken.

    >>> import hxopt as hx
    >>> case = hx.load("plate-fin-cost")
    >>> search = hx.Search(case, hx.DE(), evaluations=5000, seed=1)
    >>> while not search.done:
    ...     search.tell(case.evaluate(search.ask()))
    >>> search.result().evaluations
    5000

    Parameters
    ----------
    case, algorithm, evaluations, seed, penalty, target, stall
        As for `optimize`.
    seeds
        In place of `seed`, for runs in lock-step. `ask` then gives the rows of each run that is
        still going, one run after the other.
    """

    def __init__(
        self,
        case: BaseProblem,
        algorithm: Algorithm,
        *,
        evaluations: int = DEFAULT_EVALUATIONS,
        seed: int | None = None,
        seeds: Iterable[int] | None = None,
        penalty: float | None = None,
        target: float | str | None = None,
        stall: int | None = None,
    ) -> None:
        if seed is not None and seeds is not None:
            raise InputError("seed and seeds are both given; give one")
        listed = [draw_seed(seed)] if seeds is None else check_seeds(seeds)
        self._driver = Driver(case, algorithm, evaluations, listed, penalty, target, stall)

    @property
    def done(self) -> bool:
        """Whether the budget is spent, or every run has stopped."""
        return self._driver.done

    @property
    def evaluations(self) -> int:
        """The evaluations so far of each run that is still going."""
        return self._driver.spent

    def ask(self) -> Array:
        """The designs to evaluate next. They stay the same until `tell` is called.

        Returns
        -------
        array
            One design in each row, (n, variables), in SI.
        """
        if self.done:
            raise InputError("the search is done; test search.done before asking")
        driver = self._driver
        return formulation(driver.case).space.decode(driver.rows(driver.propose()))

    def tell(self, objective: Evaluation | ArrayLike, violation: ArrayLike | None = None) -> None:
        """Hand back the scores of the designs from `ask`, in their order.

        Give what ``case.evaluate`` returned, or the objective and the violation (0 or less for a
        feasible design). If that is left out, hxopt evaluates any limits itself, with a warning.
        NaN marks a design that could not be evaluated. A penalty is applied to the violation as a
        whole, unless an `Evaluation` brings its own.
        """
        driver = self._driver
        if driver.pending is None:
            raise InputError("tell was called without ask; call ask first")
        penalized = None
        if isinstance(objective, Evaluation):
            violation, penalized = objective.violation, objective.penalized
            objective = objective.objective
        # `pending` holds the positions that `ask` proposed, as (runs, designs, variables).
        count = len(driver.running) * driver.pending.shape[1]
        values = _scores("objective", objective, count)
        if violation is None:
            violation = formulation(driver.case).violations(self.ask())
            if violation is not None:
                warn(
                    "tell got no violation, so hxopt evaluated the limits itself; give it all that "
                    "evaluate returned, or zeros to ignore the limits"
                )
        excess = np.maximum(
            _scores("violation", np.zeros(count) if violation is None else violation, count), 0
        )
        scores = [values, excess]
        if driver.penalty is not None:
            if penalized is None:
                penalized = formulation(driver.case).penalized(
                    values, excess[np.newaxis], driver.penalty
                )
            scores.append(_scores("penalized", penalized, count))
        driver.record(driver.pending, np.array(scores))

    def result(self) -> Result:
        """The best design so far.

        Returns
        -------
        Result
            That of the first run, if there are several.
        """
        return self._driver.result(run=0)

    def results(self) -> list[Result]:
        """The best design so far of each run.

        Returns
        -------
        list of Result
            In the order of the seeds.
        """
        return [self._driver.result(run) for run in range(len(self._driver.seeds))]


def driver_of(search: Search) -> Driver:
    """Returns the `Driver` behind a `Search`."""
    return search._driver  # noqa: SLF001 (other modules read it only through here)


def _scores(key: str, given: ArrayLike, count: int) -> Array:
    """Returns the argument `key` of `tell` as an array. Raises unless it has `count` values."""
    values = as_floats(key, given)
    if values.shape != (count,):
        raise InputError(f"{key} has shape {values.shape}; it must be ({count},), as asked")
    return values
