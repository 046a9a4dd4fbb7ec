"""Writes the progress of each run, in the long form that IOHanalyzer takes as a custom CSV file."""

import math
from collections.abc import Iterable, Mapping

import numpy as np

from hxopt._render.csv import csv_lines
from hxopt._studies.compare.contest import Contest
from hxopt._util.arrays import Array
from hxopt._util.files import PathLike, atomic_write

#: IOHanalyzer identifies the first six columns by position, so their order must not change.
_HEADINGS = "evaluations,gap,function_name,algorithm_name,dimension,run,objective"
#: The gap that is written until a run has a feasible design. If those rows were left out, a run
#: that never finds one would be missing from the file.
_INFEASIBLE_GAP = 1e12
_ROWS_PER_DECADE = 20


def _grid(contests: Iterable[Contest]) -> Array:
    """Returns the evaluation counts, spaced logarithmically, at which every run gets a row.

    All runs share one grid, because IOHanalyzer aligns the runs and reads each only as far as the
    first count that it lacks.
    """
    ends = [max(run.evaluations for runs in x.runs.values() for run in runs) for x in contests]
    powers = np.arange(0, math.log10(max(*ends, 1)), 1 / _ROWS_PER_DECADE)
    return np.union1d(np.round(10**powers), ends)


def write_traces(path: PathLike, contests: Mapping[str, Contest]) -> None:
    """Writes a CSV file with the best objective of every run at each count of evaluations."""
    grid = _grid(contests.values())
    with atomic_write(path) as file:
        file.write(_HEADINGS + "\n")
        for label, contest in contests.items():
            for name, runs in contest.runs.items():
                names = csv_lines([[label, name]])[0]
                for number, run in enumerate(runs, 1):
                    run_columns = f"{names},{len(contest.case.variables)},{number}"
                    bests = np.where(grid < run.evaluations, run.best_after(grid), run.score)
                    for count, value in zip(grid.tolist(), bests.tolist(), strict=True):
                        feasible = math.isfinite(value)
                        gap = float(contest.gap(value)) if feasible else _INFEASIBLE_GAP
                        objective = contest.sign * value if feasible else ""
                        file.write(f"{count:.0f},{gap!r},{run_columns},{objective}\n")
