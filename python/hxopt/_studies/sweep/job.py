"""Solves the scenarios of a sweep, each as a case of its own or many on one compiled case."""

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
    Family,
    ScenarioOutcome,
    change_only_numbers,
    column_keys,
    outcome_of,
)
from hxopt._studies.sweep.scenarios import Scenario
from hxopt._units.measure import Measure
from hxopt._util.errors import InputError
from hxopt.algorithms import Algorithm


@dataclass(frozen=True)
class SweepJob(BatchJob):
    """A task is a scenario, or the text of what is wrong with one that could not be read."""

    tables: dict[str, Any]
    keys: dict[str, Measure | None]
    algorithm: Algorithm | None
    evaluations: int | None
    seed: int
    #: The keys whose numbers a compiled case can take by row.
    columns: frozenset[str]
    #: Whether no scenario needs a case of its own, which is built in Python.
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
        plain = bool(columns) and numeric == columns and change_only_numbers(model, columns)
        return cls(model.typed_tables(), keys, algorithm, evaluations, seed, columns, plain)

    @property
    def threaded(self) -> bool:
        return self.in_the_core

    def case_for(self, changes: Mapping[str, Any]) -> Case:
        return Case(overridden(self.tables, as_changes(changes, self.keys)))

    def alone(self, scenario: Scenario | str) -> ScenarioOutcome:
        try:
            if isinstance(scenario, str):
                raise InputError(scenario)
            case = self.case_for(scenario)
            (result,) = solve_quietly(case, self.algorithm, [self.seed], self.evaluations)
        except InputError as error:
            return {"feasible": False, "remark": f"error: {error}", "values": {}}
        model = compiled(case)
        values = (
            {"objective": result.objective} | model.space.numbers(result.design) | result.rating
        )
        unmet = None if result.feasible else model.limits
        return outcome_of(model, values, unmet, result.stopped_by, result.checked is not False)

    def many(self, tasks: Sequence[Scenario | str]) -> list[ScenarioOutcome]:
        # Scenarios are of one family if they differ only in the numbers of their columns.
        families: dict[tuple[tuple[str, ...], bytes], dict[int, Scenario]] = {}
        for place, scenario in enumerate(tasks):
            if isinstance(scenario, str):
                continue
            columns = tuple(
                [k for k, x in scenario.items() if type(x) is float and k in self.columns]
            )
            settings = b""
            if len(columns) < len(scenario):
                settings = pickle.dumps({k: x for k, x in scenario.items() if k not in columns})
            if columns:
                families.setdefault((columns, settings), {})[place] = scenario

        outcomes: dict[int, ScenarioOutcome | None] = {}
        solver = solver_settings(self.seed, self.evaluations)
        for (columns, settings), members in families.items():
            if family := _family(pickle.dumps(self), columns, settings):
                solved = family.solve(list(members.values()), solver)
                outcomes.update(zip(members, solved, strict=True))
        return [outcomes.get(place) or self.alone(task) for place, task in enumerate(tasks)]


# A worker gets the job anew with each batch, so the job's bytes are what it is known by.
@functools.lru_cache(maxsize=32)
def _family(job_bytes: bytes, columns: tuple[str, ...], settings: bytes) -> Family | None:
    """None if they make no case without their columns' values."""
    job: SweepJob = pickle.loads(job_bytes)
    shared = pickle.loads(settings) if settings else {}
    try:
        return Family(compiled(job.case_for(shared)), columns, lambda x: compiled(job.case_for(x)))
    except InputError:
        return None
