"""Defines `hxopt.solve`, which solves a case for unknown inputs and rates it."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from hxopt._case.rating import as_rows, format_row_label, read_columns
from hxopt._case.rows import RowGroup, groups_of, merge_ratings
from hxopt._public_case import Case, compiled
from hxopt._solvers.inverse.inversion import Inversion, Solutions
from hxopt._solvers.inverse.unknowns import check_counts, read_targets, read_unknowns
from hxopt._util.arrays import Array
from hxopt._util.errors import InputError, warn
from hxopt._util.names import listed_names


def solve(
    case: Case,
    unknown: str | Sequence[str] | Mapping[str, Any],
    given: Mapping[str, Any],
    design: Mapping[str, Any] | None = None,
    *,
    outputs: Sequence[str] | None = None,
) -> dict[str, Any]:
    """Find the inputs at which some outputs have given values.

    >>> import hxopt as hx
    >>> case = hx.load("bell-delaware-water")
    >>> design = hx.optimize(case).design
    >>> rating = hx.solve(case, "hot.fouling", {"duty": "400 kW"}, design)
    >>> round(rating["duty"]), rating["hot.fouling"] > case.to_dict()["hot"]["fouling"]
    (400000, True)

    Parameters
    ----------
    unknown
        An input, or several. The case's value is the first guess, and the answer is sought within
        a factor of 10,000 of it, or within the case's range if it has one. A mapping gives each a
        range of its own, as ``{"min": .., "max": ..}``, or a first guess.
    given
        As many outputs, each with a value or an array of them.
    design
        As for `Case.rate`: the searched variables, and any inputs that differ from the case's.
    outputs
        As for `Case.rate`.

    Returns
    -------
    dict
        The unknowns and the rating, in SI. With arrays, a row that has no solution is NaN, and
        there is a warning.

    Raises
    ------
    InputError
        If single values are given and there is no solution. It says what range can be reached.
    """
    model = compiled(case)
    unknowns, targets = read_unknowns(model, unknown), read_targets(model, given)
    check_counts(unknowns, targets)
    names = [x.name for x in unknowns]
    known = read_columns(model.spec, design, unknown=names)
    # Broadcast the known inputs and the targets together, flatten them, and part them again.
    shape, flat = as_rows({**known, **{f"given {name}": x for name, x in targets.items()}})
    known, target_table = dict(zip(known, flat, strict=False)), np.array(flat[len(known) :])

    output_names = None if outputs is None else listed_names("outputs", outputs)
    # Rows may need different compiled models, so the batch is split into groups that share one.
    groups, failures = [], {}
    for group in groups_of(model, known, shape):
        if isinstance(group, RowGroup):
            groups.append(group)
        else:
            failures[group[0]] = str(group[1])  # a row that has no model, and its error
    if not groups:
        row, cause = min(failures.items())
        raise InputError(format_row_label(row, shape) + cause)

    parts = []
    for group in groups:
        inversion = Inversion(group.model, unknowns, list(targets), list(group.columns))
        solutions = inversion.solve(group.columns, target_table[:, group.rows])
        failures |= {int(group.rows[row]): cause for row, cause in solutions.failures.items()}
        if not shape:
            _check_single_solution(inversion, group.columns, target_table, solutions)
        solved = dict(zip(names, solutions.values, strict=True))
        skipped = list(solutions.failures)
        rating = group.model.rate(
            solved | group.columns,
            output_names,
            threads=None,
            skipped=skipped,
            row_label=group.row_label,
        )
        parts.append((group.rows, solved | rating))
    if failures:
        row, cause = min(failures.items())
        count = f"{len(failures):,} of {math.prod(shape):,}"
        warn(f"{format_row_label(row, shape)}{cause}; {count} rows have no solution, and are NaN")
    return merge_ratings(parts, shape)


def _check_single_solution(
    inversion: Inversion, known: Mapping[str, Array], targets: Array, solutions: Solutions
) -> None:
    """For a call without arrays: raises if there is no solution, and warns if there are several."""
    if solutions.failures:
        raise InputError(solutions.failures[0])
    if others := inversion.other_solutions(known, targets, solutions.values[0, 0]):
        name = inversion.unknowns[0].name
        warn(f"{name} = {' or '.join(others)} is a solution too; give a range to choose")
