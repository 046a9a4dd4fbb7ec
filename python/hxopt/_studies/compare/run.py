"""Defines `compare`, which checks its arguments, runs the algorithms and collects the runs."""

import itertools
from collections.abc import Iterable, Mapping, Sequence
from concurrent.futures import Executor
from typing import Any

from hxopt._io.suites import Suite
from hxopt._problem.base import BaseProblem, formulation
from hxopt._solvers.driver import DEFAULT_EVALUATIONS, check_budget, check_seeds
from hxopt._solvers.outside import optimiser_name
from hxopt._studies.compare.contest import Contest, Success
from hxopt._studies.compare.findings import Comparison
from hxopt._studies.compare.job import AlgorithmLike, ComparisonJob, read_run
from hxopt._studies.compare.traces import write_traces
from hxopt._studies.fingerprint import fingerprints
from hxopt._studies.runner import Runner
from hxopt._studies.study import Study
from hxopt._util.errors import (
    InputError,
    check_count,
    check_number,
    check_penalty,
    check_switch,
    short_repr,
    warn,
)
from hxopt._util.files import PathLike, as_path, check_writable
from hxopt.algorithms import Algorithm
from hxopt.algorithms._base import check_algorithm
from hxopt.algorithms._registry import COMPARED_BY_DEFAULT

_SEEDS_PER_TASK = 64  # a task advances its runs together as arrays; more would gain no speed


def _labelled(key: str, given: Any, *namers: Any) -> dict[str, Any]:
    """Returns the items of the argument `key` by unique labels.

    `given` is one item, a list of items, or a mapping, which keeps its labels. Other items are
    labelled by the first function in `namers`. Items whose labels clash are labelled again by the
    next function, and as a last resort get their position in the list appended.
    """
    if isinstance(given, Mapping):
        labelled = {str(label): item for label, item in given.items()}
    else:
        items = list(given) if isinstance(given, list | tuple) else [given]
        labels = [""] * len(items)
        for namer in (*namers, None):
            clashing = [i for i, label in enumerate(labels) if not label or labels.count(label) > 1]
            for i in clashing:
                labels[i] = f"{labels[i]} ({i + 1})" if namer is None else namer(items[i])
        labelled = dict(zip(labels, items, strict=True))
    if not labelled:
        raise InputError(f"{key} is {short_repr(given)}; it must hold at least one")
    return labelled


def _short_name(rule: Any) -> str:
    return "default" if rule is None else optimiser_name(rule)


def _full_name(rule: Any) -> str:
    return repr(rule) if isinstance(rule, Algorithm) else _short_name(rule)


def compare(
    cases: BaseProblem | Sequence[BaseProblem] | Mapping[str, BaseProblem],
    algorithms: Sequence[AlgorithmLike] | Mapping[str, AlgorithmLike] | None = None,
    *,
    seeds: int | Iterable[int] = 30,
    evaluations: int = DEFAULT_EVALUATIONS,
    tolerance: float = 0.01,
    target: float | str | None = None,
    precision: float = 1e-8,
    penalty: float | None = None,
    polish: bool = False,
    traces: PathLike | None = None,
    executor: Executor | None = None,
    workers: int | None = None,
    out: PathLike | None = None,
    progress: bool | None = None,
) -> Study:
    """Run each algorithm on each case for each seed, with the same budget.

    >>> import hxopt as hx
    >>> study = hx.compare(hx.load("plate-fin-cost"), [hx.DE(), hx.GOA()], seeds=10)
    >>> [(row["algorithm"], row["success_rate"] > 0.5) for row in study.rows]
    [('DE', True), ('GOA', False)]

    Parameters
    ----------
    cases
        One `Case` or `Problem`, or several in a list or by label, or a `suite`.
    algorithms
        In a list or by label; your own may be among them. None stands for the default solver, and
        a function for an outside optimiser, which is handed a counted objective. By default, the
        ten other than `LSHADE` and `RandomSearch`.
    seeds
        How many, or which.
    tolerance
        A run succeeds once it has a feasible objective within this share of the optimum.
    target
        Or once it reaches this objective, given as for `optimize`.
    precision
        A `Problem` is also solved within this distance of its optimum, which may be 0.
    penalty, polish
        As for `optimize`. They apply to all but the default solver.
    traces
        Write each run's progress to this CSV file, which IOHanalyzer reads.
    executor, workers, out, progress
        As for `sweep`.

    Returns
    -------
    Study
        With a row for each case and algorithm.
    """
    runner = Runner(executor, workers, out, progress)
    problems = _labelled("cases", cases, lambda case: getattr(case, "name", "") or "problem")
    # A rule is anything that can be compared: see `AlgorithmLike`.
    rules = _labelled(
        "algorithms",
        [kind() for kind in COMPARED_BY_DEFAULT] if algorithms is None else algorithms,
        _short_name,
        _full_name,
    )
    for case in problems.values():
        formulation(case).goal()  # refuses a case with no objective
    for rule in rules.values():
        if isinstance(rule, str):
            raise InputError(
                f"an algorithm is {short_repr(rule)}; it must be an instance such as hxopt.DE(), a "
                "function, or None for the default solver"
            )
        if rule is not None and (isinstance(rule, Algorithm | type) or not callable(rule)):
            check_algorithm(rule)
    check_switch("polish", polish)
    if traces is not None:
        check_writable(as_path("traces", traces))
    seed_list = check_seeds(
        seeds if isinstance(seeds, Iterable) else range(check_count("seeds", seeds, low=1))
    )
    job = ComparisonJob(check_budget(evaluations), check_penalty(penalty), polish)
    precision = check_number("precision", precision, low=0)
    tolerance = check_number("tolerance", tolerance, low=0)
    if tolerance >= 1:
        warn(f"tolerance is {tolerance:g}, which is {tolerance:.0%}; for 1%, give 0.01")
    targets = {
        n: None if target is None else formulation(case).read_target(target)
        for n, case in problems.items()
    }
    # This identifies the study, so that the folder `out` is never resumed with other settings.
    definition = {
        "study": "compare",
        "cases": [formulation(case).tables() for case in problems.values()],
        "algorithms": list(map(_full_name, rules.values())),
        "seeds": seed_list,
        "evaluations": job.evaluations,
    }
    definition |= {key: x for key in ("penalty", "polish") if (x := getattr(job, key))}
    # Hashes of the user's own functions and algorithms, to detect an edit before resuming.
    code_fingerprints = {} if out is None else fingerprints(problems.values(), rules.values())

    seed_groups = [
        seed_list[i : i + _SEEDS_PER_TASK] for i in range(0, len(seed_list), _SEEDS_PER_TASK)
    ]
    tasks = list(itertools.product(problems.values(), rules.values(), seed_groups))
    outcomes = dict(runner.run(definition | code_fingerprints, job, tasks, len(tasks)))
    in_order = itertools.chain.from_iterable(outcomes[index] for index in range(len(tasks)))
    optima = cases.unchanged_optima() if isinstance(cases, Suite) else {}
    contests = {}
    for label, case in problems.items():
        sign = formulation(case).sign
        runs = {
            name: [read_run(stored, sign) for stored in itertools.islice(in_order, len(seed_list))]
            for name in rules
        }
        contests[label] = Contest(
            case, runs, Success(tolerance, precision, targets[label]), optima.get(label)
        )
    # The study is named after a suite only if it ran the whole suite, unchanged.
    if isinstance(cases, Suite) and optima.keys() == cases.optima.keys() == problems.keys():
        definition["suite"] = cases.name
    study = Study(Comparison(contests, definition))
    if traces is not None:
        write_traces(traces, contests)
    if out is not None:
        study.save(as_path("out", out) / "table.csv")
    return study
