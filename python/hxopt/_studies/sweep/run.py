"""Defines `sweep`, which optimises a case again for each of many scenarios."""

import hashlib
import os
from collections.abc import Iterable, Mapping
from concurrent.futures import Executor
from typing import Any

from hxopt._public_case import Case, compiled
from hxopt._solvers.driver import check_budget, draw_seed
from hxopt._solvers.runs import algorithm_label
from hxopt._studies.fingerprint import fingerprints
from hxopt._studies.runner import Runner
from hxopt._studies.study import Study
from hxopt._studies.sweep.findings import Sweep
from hxopt._studies.sweep.job import SweepJob
from hxopt._studies.sweep.scenarios import Scenarios
from hxopt._util import strict_json
from hxopt._util.errors import InputError
from hxopt._util.files import PathLike, as_path
from hxopt.algorithms import Algorithm
from hxopt.algorithms._base import check_algorithm


def run_sweep(
    scenarios: Scenarios,
    algorithm: Algorithm | None,
    evaluations: int | None,
    seed: int,
    runner: Runner,
) -> Sweep:
    """Solves every scenario and returns the findings. Both `sweep` and the command call this."""
    case, count = scenarios.case, scenarios.count
    if not scenarios.keys:
        raise InputError("nothing is varied; give vary (--vary KEY=A,B) or scenarios (a CSV file)")
    job = SweepJob.of(
        case,
        scenarios.keys,
        None if algorithm is None else check_algorithm(algorithm),
        None if evaluations is None else check_budget(evaluations),
        draw_seed(seed),
    )
    # `listed` holds the rows of the user's list or table, and `grid` the values of `vary`.
    # `problems` maps the index of each row that could not be read to its error message.
    try:
        scenarios_json = strict_json.dumps(
            [scenarios.listed, scenarios.grid, list(scenarios.problems)], indent=None
        )
    except TypeError as error:
        raise InputError(f"a scenario holds what is neither a number nor text: {error}") from None
    # This identifies the study, so that the folder `out` is never resumed with other settings.
    definition = {
        "study": "sweep",
        "cases": [case.to_dict()],
        "scenarios": hashlib.sha256(scenarios_json.encode()).hexdigest(),
        "algorithm": algorithm_label(algorithm),
        "evaluations": job.evaluations,
        "seed": job.seed,
    }
    findings = Sweep(scenarios, definition)
    per_row = scenarios.scenarios_per_row
    # A scenario from a row that could not be read is replaced by that row's error message.
    arguments = (scenarios.problems.get(i // per_row, s) for i, s in enumerate(scenarios))
    # A user's own algorithm is hashed, to detect an edit before resuming. The empty tuple is for
    # problems with code of their own, which a sweep never has: it takes only a `Case`.
    code_fingerprints = {} if runner.out is None else fingerprints((), [algorithm])
    for index, outcome in runner.run(definition | code_fingerprints, job, arguments, count):
        findings.add(index, outcome)
    if runner.out is not None:
        Study(findings).save(as_path("out", runner.out) / "table.csv")
    return findings


def sweep(
    case: Case,
    vary: Mapping[str, Any] | None = None,
    scenarios: PathLike | Iterable[Mapping[str, Any]] | None = None,
    *,
    algorithm: Algorithm | None = None,
    evaluations: int | None = None,
    seed: int = 0,
    executor: Executor | None = None,
    workers: int | None = None,
    out: PathLike | None = None,
    progress: bool | None = None,
) -> Study:
    """Optimise again for each scenario. One with no feasible design is a row that says so.

    >>> import hxopt as hx
    >>> study = hx.sweep(hx.load("plate-fin-cost"), {"economics.area_price": [45, 135]})
    >>> [round(row["objective"], 2) for row in study.rows]
    [571.99, 1253.54]

    Parameters
    ----------
    vary
        A list of values for each of some keys, as `Case.replace` names them. Every combination is
        a scenario.
    scenarios
        A CSV file or a workbook with a column for each key, or a list of mappings. With `vary`
        too, each is combined with the whole grid.
    algorithm, evaluations, seed
        As for `optimize`. Every scenario has the same seed.
    executor
        Any `concurrent.futures.Executor`, such as Dask's ``client.get_executor()``.
    workers
        Or a number of local workers; by default, one for each CPU. They are threads if the default
        solver is used and the varied numbers, such as prices, do not need the case to be built
        again for each scenario. Otherwise they are processes.
    out
        A folder in which finished work is stored as it arrives. The same call carries on from it.
    progress
        Show a bar for long work. By default, only on a terminal.

    Returns
    -------
    Study
        With a row for each scenario: its keys, its best design, and that design's outputs.
    """
    compiled(case)  # refuses anything but a Case
    chosen = Scenarios(case)
    if isinstance(scenarios, str | os.PathLike):
        chosen.add_table(scenarios, decimal=None, encoding=None)
    elif scenarios is not None:
        chosen.add_list(scenarios)
    chosen.add_grid({} if vary is None else vary)
    runner = Runner(executor, workers, out, progress)
    return Study(run_sweep(chosen, algorithm, evaluations, seed, runner))
