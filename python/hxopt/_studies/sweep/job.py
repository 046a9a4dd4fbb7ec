"""Solves the scenarios of a sweep, in families that share a compiled model or one by one."""

import functools
import pickle
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from hxopt._case.tables import overridden
from hxopt._io.keys import as_changes
from hxopt._public_case import Case, compiled
from hxopt._solvers.local_search import solver_settings
from hxopt._solvers.runs import solve_quietly
from hxopt._studies.runner import BatchJob
from hxopt._studies.sweep.family import (
    ScenarioFamily,
    ScenarioOutcome,
    affect_only_computed_values,
    column_keys,
    outcome_of,
)
from hxopt._studies.sweep.scenarios import Scenario
from hxopt._units.measure import Measure
from hxopt._util.errors import InputError
from hxopt.algorithms import Algorithm


@dataclass(frozen=True)
class SweepJob(BatchJob):
    """The job that workers run for a sweep.

    A task is a scenario or, for a row of a table that could not be read, the error message.
    """

    #: The base case as TOML tables, to which each scenario's changes are applied.
    tables: dict[str, Any]
    #: Each key that is varied, and its measure, or None if its values are words.
    keys: dict[str, Measure | None]
    algorithm: Algorithm | None
    evaluations: int | None
    seed: int
    #: The keys for which one compiled model can take a column of values, one per scenario.
    #: Scenarios that differ only in these keys form a family.
    columns: frozenset[str]
    #: Whether the work stays in the C++ core, because no key needs a case built for each scenario.
    in_the_core: bool

    @classmethod
    def of(
        cls,
        case: Case,
        keys: dict[str, Measure | None],
        algorithm: Algorithm | None,
        evaluations: int | None,
        seed: int,
    ) -> "SweepJob":
        model = compiled(case)
        columns = frozenset(column_keys(model, keys) if algorithm is None else ())
        numeric = {key for key, measure in keys.items() if measure is not None}
        in_the_core = (
            bool(columns) and numeric == columns and affect_only_computed_values(model, columns)
        )
        return cls(
            model.tables_as_written(), keys, algorithm, evaluations, seed, columns, in_the_core
        )

    @property
    def suits_threads(self) -> bool:
        return self.in_the_core

    def case_for(self, changes: Mapping[str, Any]) -> Case:
        """Builds the base case with `changes` applied."""
        return Case(overridden(self.tables, as_changes(changes, self.keys)))

    def alone(self, scenario: Scenario | str) -> ScenarioOutcome:
        """Solves one scenario as a case of its own. Bad input gives an outcome with the error."""
        try:
            if isinstance(scenario, str):
                raise InputError(scenario)
            case = self.case_for(scenario)
            (result,) = solve_quietly(case, self.algorithm, [self.seed], self.evaluations)
        except InputError as error:
            return {"feasible": False, "remark": f"error: {error}", "values": {}}
        model = compiled(case)
        values = (
            {"objective": result.objective}
            | model.space.numeric_design(result.design)
            | result.rating
        )
        limits = None if result.feasible else model.limits
        # `checked` tells whether bounds have ruled out a better design. It is None if nothing was
        # searched, and then there is no better design either.
        return outcome_of(model, values, limits, result.stopped_by, result.checked is not False)

    def run_batch(self, tasks: Sequence[Scenario | str]) -> list[ScenarioOutcome]:
        """Returns each task's outcome, solved in a `ScenarioFamily` if possible, or else alone."""
        # Scenarios form a family if they have the same column keys, and agree in all other entries.
        # Those other entries are pickled, so that they can be part of a dict key.
        families: dict[tuple[tuple[str, ...], bytes], dict[int, Scenario]] = {}
        for index, scenario in enumerate(tasks):
            if isinstance(scenario, str):
                continue
            columns = tuple(
                [k for k, x in scenario.items() if type(x) is float and k in self.columns]
            )
            shared_bytes = b""
            if len(columns) < len(scenario):
                shared_bytes = pickle.dumps({k: x for k, x in scenario.items() if k not in columns})
            if columns:
                families.setdefault((columns, shared_bytes), {})[index] = scenario

        outcomes: dict[int, ScenarioOutcome | None] = {}
        settings = solver_settings(self.seed, self.evaluations)
        for (columns, shared_bytes), members in families.items():
            if family := _family(pickle.dumps(self), columns, shared_bytes):
                solved = family.solve(list(members.values()), settings)
                outcomes.update(zip(members, solved, strict=True))
        return [outcomes.get(index) or self.alone(task) for index, task in enumerate(tasks)]


# A worker gets a new copy of the job with each batch, so the cache is keyed by the pickled job.
@functools.lru_cache(maxsize=32)
def _family(
    job_bytes: bytes, columns: tuple[str, ...], shared_bytes: bytes
) -> ScenarioFamily | None:
    """Returns the family of the scenarios that share the pickled entries `shared_bytes`.

    Returns None if those entries do not make a valid case without the values of the `columns`.
    """
    job: SweepJob = pickle.loads(job_bytes)
    shared = pickle.loads(shared_bytes) if shared_bytes else {}
    try:
        return ScenarioFamily(
            compiled(job.case_for(shared)), columns, lambda x: compiled(job.case_for(x))
        )
    except InputError:
        return None
