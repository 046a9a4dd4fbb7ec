"""Reads a saved result, checking each field of its JSON document."""

import contextlib
import math
from collections.abc import Callable, Mapping
from typing import Any, NoReturn

import numpy as np

from hxopt._case.tables import overridden
from hxopt._problem.base import BaseProblem, formulation
from hxopt._problem.function import Problem
from hxopt._problem.limits import Margin
from hxopt._public_case import saved_case
from hxopt._results.outcome import HISTORY, AsSaved
from hxopt._results.result import RESULT_FORMAT, RESULT_VERSION, Result
from hxopt._util import strict_json
from hxopt._util.arrays import Array
from hxopt._util.errors import (
    InputError,
    check_count,
    check_number,
    error_prefix,
    short_repr,
    unknown_name,
)
from hxopt._util.files import PathLike, read_text
from hxopt._util.strict_json import check_version


def _field(document: Mapping[str, Any], key: str, kind: type) -> Any:
    """Returns ``document[key]``. Raises if it is missing, or is not of the type `kind`."""
    if key not in document:
        raise InputError(f"{key} is missing")
    if not isinstance(document[key], kind):
        raise InputError(f"{key} is {short_repr(document[key])}; it must be a {kind.__name__}")
    return document[key]


def _numbers(document: Mapping[str, Any], key: str, needed: list[str]) -> dict[str, float]:
    """Returns the table of numbers at `key`, which must have each name in `needed`."""
    table: dict[str, float] = _field(document, key, dict)
    for name in (*needed, *table):
        check_number(f"{key}.{name}", table.get(name))
    return table


def _design(document: Mapping[str, Any], case: BaseProblem) -> dict[str, Any]:
    """Returns the saved design, which must give a value to each variable of `case`."""
    design: dict[str, Any] = _field(document, "design", dict)
    labels = {v.name: v.labels for v in formulation(case).space.variables}
    for name in (*labels, *design):
        if not labels.get(name):
            check_number(f"design.{name}", design.get(name))
        elif design.get(name) not in labels[name]:
            raise unknown_name(f"design.{name}", design.get(name), labels[name])
    return design


def unwrap_proof(document: dict[str, Any]) -> dict[str, Any]:
    """Returns the result within a saved proof's document, or any other document unchanged."""
    if document.get("format") != "hxopt proof":
        return document
    check_version("proofs", document.get("format_version"), RESULT_VERSION)
    result: dict[str, Any] = _field(document, "result", dict)
    return result


def stored_tables(document: Mapping[str, Any]) -> dict[str, Any]:
    """Checks a saved result's format, and returns its case's tables, as written where possible.

    The field "case" holds the tables in SI. "case_as_typed" holds, as the user wrote them, the
    entries that lose information in SI, such as a price per ft2 or an "equal" limit. With those
    restored, a later change to the case means what it would in the original file.
    """
    if document.get("format") != RESULT_FORMAT:
        raise InputError(
            f"format is {short_repr(document.get('format'))}; it must be '{RESULT_FORMAT}'"
        )
    check_version("results", document.get("format_version"), RESULT_VERSION)
    tables: dict[str, Any] = _field(document, "case", dict)
    if "case_as_typed" in document:
        written = _field(document, "case_as_typed", dict)
        with contextlib.suppress(InputError):
            # Use `written` only if converting it to SI reproduces `tables`. It may not, if the file
            # was edited or the stock sizes have changed.
            if saved_case(restored := overridden(tables, written)).to_dict() == tables:
                return restored
    return tables


def absent_function(X: Array) -> NoReturn:
    """Stands in for the function of a loaded `Problem`. Pickles refer to it by name."""
    raise InputError("a saved result does not hold the function of its Problem")


def _stored_problem(tables: dict[str, Any]) -> BaseProblem:
    """Rebuilds the `Case` or the `Problem` of a saved result from its tables."""
    if "problem" not in tables:
        return saved_case(tables)
    problem = _field(tables, "problem", dict)
    return Problem(
        absent_function,
        _field(problem, "variables", dict),
        integers=_field(problem, "integers", list),
        maximize=_field(problem, "maximize", bool),
    )


def _history(table: Mapping[str, Any], worst: float) -> Any:
    """Returns `Result.history` from its saved columns.

    JSON holds infinity as null, which is read as `worst` for an objective.
    """
    readers: dict[str, Callable[[str, Any], float]] = {
        "evaluations": lambda key, x: check_count(key, x, low=0, high=2**62),
        "objective": lambda key, x: worst if x is None else check_number(key, x),
        "violation": lambda key, x: math.inf if x is None else check_number(key, x),
    }
    columns = [
        [read(f"history.{name}", value) for value in _field(table, name, list)]
        for name, read in readers.items()
    ]
    if len(set(map(len, columns))) > 1:
        raise InputError("the lists in history differ in length; they must be equally long")
    return np.array(list(zip(*columns, strict=True)), dtype=HISTORY)


def _margin(entry: object) -> Margin:
    """Returns the `Margin` for one entry of a saved result's "limits"."""
    if not isinstance(entry, dict) or entry.get("side") not in ("min", "max"):
        raise InputError(f"limits holds {short_repr(entry)}; each must have a side, min or max")
    with error_prefix("limits"):
        output, reason = (_field(entry, key, str) for key in ("output", "reason"))
        bound, value = (check_number(key, entry.get(key)) for key in ("bound", "value"))
        price = entry.get("shadow_price")  # not in 0.1.0
        price = None if price is None else check_number("shadow_price", price)
    return Margin(output, entry["side"], bound, reason, value, price)


def _as_saved(document: Mapping[str, Any]) -> AsSaved:
    """Reads the fields that a loaded result reports as saved, instead of computing them again."""
    phases = _field(document, "phases", dict) if "phases" in document else {}  # not in 0.1.0
    kkt = document.get("kkt_residual")  # not in 0.2.0
    return AsSaved(
        _field(document, "hxopt_version", str),
        tuple(map(_margin, _field(document, "limits", list))),
        tuple(map(str, _field(document, "warnings", list))),
        {side: str(phase) for side, phase in phases.items()},
        None if kkt is None else check_number("kkt_residual", kkt),
    )


def _penalty_optimum(document: Mapping[str, Any], case: BaseProblem) -> dict[str, Any] | None:
    """Reads the design with the least penalised objective. Only a run with a penalty has one."""
    if "penalty_optimum" not in document:
        return None
    point = _field(document, "penalty_optimum", dict)
    with error_prefix("penalty_optimum"):
        scores = {key: check_number(key, point.get(key)) for key in ("objective", "violation")}
        return {"design": _design(point, case), **scores, "rating": _numbers(point, "rating", [])}


def from_document(document: Mapping[str, Any], case: BaseProblem | None = None) -> Result:
    """Returns the `Result` that `Result.to_dict` made `document` from.

    The case is rebuilt from the document, unless `case` is given.
    """
    case = case or _stored_problem(stored_tables(document))
    worst = -math.inf if case.maximize else math.inf
    unpolished, saved = document.get("unpolished"), _as_saved(document)
    return Result(
        case=case,
        design=_design(document, case),
        rating=_numbers(document, "rating", [margin.output for margin in saved.margins]),
        objective=check_number("objective", document.get("objective")),
        violation=check_number("violation", document.get("violation"), low=0),
        evaluations=check_count("evaluations", document.get("evaluations"), low=0),
        history=_history(_field(document, "history", dict), worst),
        seed=check_count("seed", document.get("seed"), low=0),
        algorithm=_field(document, "algorithm", str),
        stopped_by=_field(document, "stopped_by", str),
        # The objective before the final local search, if there was one.
        unpolished=None if unpolished is None else check_number("unpolished", unpolished),
        penalty_optimum=_penalty_optimum(document, case),
        # Whether bounds have ruled out a better design, to the tolerance that `Result` states.
        checked=_field(document, "checked", bool) if "checked" in document else None,
        _saved=saved,
    )


def load_result(path: PathLike) -> Result:
    """Read what `Result.save` or ``hxopt optimize`` wrote, or the result in a saved proof.

    Returns
    -------
    Result
        With the numbers that were saved. Nothing is rated again.
    """
    text = read_text(path)
    with error_prefix(path):
        return from_document(unwrap_proof(strict_json.loads(text)))
