"""Defines `Algorithm`, the base class of the update rules, and how they declare parameters."""

import copy
import inspect
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, TypeVar, cast

from hxopt import _core
from hxopt._util.arrays import Array, Indices
from hxopt._util.errors import (
    InputError,
    check_count,
    check_number,
    check_switch,
    short_repr,
    unknown_name,
)
from hxopt.algorithms._random import Random

_Number = TypeVar("_Number", int, float)
_Values = TypeVar("_Values", Array, Indices)


@dataclass(frozen=True)
class _Parameter:
    """A declared parameter. `check(name, value)` returns the validated value, or raises."""

    default: float
    check: Callable[[str, object], float]


def parameter(
    default: _Number, low: float = 0, high: float = math.inf, *, above: bool = False
) -> _Number:
    """Declares a numeric parameter of an algorithm, as a class attribute, with its range.

    If the default is an int, the parameter takes only whole numbers. For a float, `above` excludes
    `low` itself.
    """

    def check(key: str, value: object) -> float:
        if isinstance(default, int):
            return check_count(key, value, int(low), high)
        return check_number(key, value, low, high, above=above)

    return cast(_Number, _Parameter(default, check))


def switch() -> bool:
    """Declares a boolean parameter that is False by default."""
    return cast(bool, _Parameter(False, check_switch))


class Algorithm:
    """An update rule. To write one, define `propose`, and perhaps `start` and `accept`.

    A rule works on many independent runs at once, so every array has a leading axis of runs.
    Positions lie in the unit cube: the driver clips them to it, maps them onto the variables,
    counts the evaluations and keeps the best design. Each search works on its own copy of the
    rule, which may therefore keep any state in attributes.

    Attributes
    ----------
    x
        The population's positions, (runs, population, variables). It starts uniformly random.
    fitness
        Their fitness, (runs, population); lower is better. It holds the objective and the limits
        in one number, of which only the order has a meaning.
    random
        The runs' random streams: ``uniform(*shape, low=0, high=1)``, ``normal(*shape)``,
        ``integers(n, *shape)``, ``chance(p, *shape)`` and ``roulette(weights, *shape)``. Each adds
        the axis of runs in front.
    generation
        How many proposals have been accepted so far.
    progress
        The share of the budget that is spent, from 0 to 1.
    """

    _parameters: ClassVar[dict[str, _Parameter]] = {
        "population": cast(_Parameter, parameter(50, low=1))
    }
    population: int = 50

    x: Array
    fitness: Array
    random: Random
    generation: int
    progress: float
    _tracker: _core.RunTracker

    def __init_subclass__(cls) -> None:
        # Collect the declared parameters, and replace each declaration with its default value.
        declared = {name: p for name, p in vars(cls).items() if isinstance(p, _Parameter)}
        cls._parameters = cls._parameters | declared
        for name, declaration in declared.items():
            setattr(cls, name, declaration.default)
        if declared:  # for help() and for editors
            keyword = inspect.Parameter.KEYWORD_ONLY
            keywords = [
                inspect.Parameter(n, keyword, default=getattr(cls, n)) for n in cls._parameters
            ]
            cls.__signature__ = inspect.Signature(keywords)  # type: ignore[attr-defined]

    def __init__(self, **parameters: Any) -> None:
        for name, value in parameters.items():
            if name not in self._parameters:
                raise unknown_name(f"parameter of {type(self).__name__}", name, self._parameters)
            setattr(self, name, value)
        self._check()

    def _check(self) -> None:
        """Validates the parameters. A subclass extends this with checks that involve several."""
        for name, declaration in self._parameters.items():
            setattr(self, name, declaration.check(name, getattr(self, name)))

    def __repr__(self) -> str:
        # A stored study identifies an algorithm by this text. Switches that are off are left out,
        # so that adding a switch to a class does not stop such a study from resuming.
        values = ((name, getattr(self, name)) for name in self._parameters)
        arguments = ", ".join(f"{name}={value!r}" for name, value in values if value is not False)
        return f"{type(self).__name__}({arguments})"

    def start(self) -> None:
        """Set up the rule's own state. The first population has just been evaluated."""

    def propose(self) -> Array:
        """Choose the positions to evaluate next.

        Returns
        -------
        array
            Of shape (runs, any number, variables).
        """
        raise NotImplementedError(f"{type(self).__name__} must define propose()")

    def accept(self, x: Array, fitness: Array) -> None:
        """Take in the evaluated proposal. By default it replaces the population."""
        self.x, self.fitness = x, fitness

    @property
    def best(self) -> Array:
        """The fittest position that each run has seen, (runs, 1, variables)."""
        return self._tracker.fittest_positions()

    @property
    def best_fitness(self) -> Array:
        """The fitness of `best`, (runs, 1)."""
        return self._tracker.lowest_fitness()

    def keep_better(self, x: Array, fitness: Array) -> None:
        """Replace each member with its counterpart in `x`, if that is no worse."""
        _core.keep_better(self.x, self.fitness, x, fitness)

    @staticmethod
    def pick(values: _Values, index: Indices) -> _Values:
        """``values[run, index[run]]`` for each run.

        `index` is (runs, n), or (runs, n, variables) to take each variable from its own member.

        Returns
        -------
        array
            Of shape (runs, n), or (runs, n, variables) if `values` has that last axis.
        """
        return _core.pick(values, index)

    def _require_order(self, low: str, high: str) -> None:
        """Raises `InputError` if the parameter named `low` is above the one named `high`."""
        if getattr(self, low) > getattr(self, high):
            raise InputError(
                f"{low} is {getattr(self, low)}; it must not be above {high}, {getattr(self, high)}"
            )

    def _first_population(self, variables: int) -> int:
        """Returns the size of the initial population, for this number of variables."""
        return self.population

    def _doubles_per_run(self, variables: int) -> int:
        """Returns a generous estimate of the floats that one generation of one run needs."""
        return 16 * self._first_population(variables) * (variables + 1)


# The functions below give the driver, which runs the search loop, access to an algorithm's private
# members. The members are private so that a user's subclass does not clash with their names.


def check_algorithm(algorithm: object) -> Algorithm:
    """Returns `algorithm` if it is an `Algorithm` with valid parameters, and otherwise raises."""
    if not isinstance(algorithm, Algorithm):
        raise InputError(
            f"algorithm is {short_repr(algorithm)}; it must be an instance, such as hxopt.DE()"
        )
    algorithm._check()  # noqa: SLF001 (private for the reason above)
    return algorithm


def first_population(algorithm: Algorithm, variables: int) -> int:
    return algorithm._first_population(variables)  # noqa: SLF001 (private for the reason above)


def memory_needed(algorithm: Algorithm, variables: int) -> int:
    """Returns an estimate of the bytes that one run needs."""
    return 8 * algorithm._doubles_per_run(variables)  # noqa: SLF001 (private for the reason above)


def start_rule(algorithm: Algorithm, tracker: _core.RunTracker, seeds: Sequence[int]) -> Algorithm:
    """Returns a copy of `algorithm` that is set up to do one run for each seed."""
    rule = copy.deepcopy(algorithm)
    rule._tracker = tracker  # noqa: SLF001 (private for the reason above)
    rule.random, rule.generation, rule.progress = Random(seeds), 0, 0.0
    return rule
