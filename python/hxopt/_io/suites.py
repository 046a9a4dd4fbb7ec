"""Loads suites: named sets of cases with proved optima, for comparing algorithms.

A suite is a TOML file in ``_case/suites``. It is never edited once it is released: a change to its
problems or to their optima makes a new version.
"""

import functools
import tomllib
from pathlib import Path
from typing import Any

from hxopt._case.tables import overridden
from hxopt._public_case import Case
from hxopt._util.errors import unknown_name
from hxopt._util.names import match_name

_FOLDER = Path(__file__).parent.parent / "_case" / "suites"


class Suite(dict[str, Case]):
    """The cases of a suite by their labels, with the optimum of each."""

    name: str
    #: The best objective of each case. No search reads it.
    optima: dict[str, float]

    def unchanged_optima(self) -> dict[str, float]:
        """Returns the optima of the cases that the user has not replaced or removed."""
        unchanged = (x for x in self.optima if self.get(x) == Case(problem_tables(self.name, x)))
        return {label: self.optima[label] for label in unchanged}


def suite_names() -> list[str]:
    return sorted(path.stem for path in _FOLDER.glob("*.toml"))


@functools.cache
def read_suite(name: str) -> dict[str, Any]:
    return tomllib.loads((_FOLDER / f"{name}.toml").read_text(encoding="utf-8"))


def problem_tables(name: str, label: str) -> dict[str, Any]:
    """Returns the tables of the case `label` in the suite `name`.

    A problem's key "of" is a list: the name of a case in [services], and then the names of any sets
    of changes in [parts]. The sets are applied to that case in order, followed by the problem's own
    changes. The value "none" removes a key.
    """
    content = read_suite(name)
    if label not in content["problems"]:
        raise unknown_name(f"problem of {name}", label, content["problems"])
    problem = content["problems"][label]
    service, *parts = problem["of"]
    tables: dict[str, Any] = content["services"][service] | {"name": f"{name}/{label}"}
    for changes in (*(content["parts"][part] for part in parts), problem.get("changes", {})):
        tables = overridden(tables, {k: None if x == "none" else x for k, x in changes.items()})
    return tables


def suite(name: str) -> dict[str, Case]:
    """A versioned set of exchanger problems, each with a proved optimum, to give to `compare`.

    >>> import hxopt as hx
    >>> problems = hx.suite("exchangers-1")
    >>> len(problems), len(problems["s01-cost"].variables)
    (36, 6)

    Returns
    -------
    dict
        The cases by their labels. `load` takes one as, say, "exchangers-1/s01-cost".
    """
    name = match_name("suite", name, suite_names())
    problems = read_suite(name)["problems"]
    cases = Suite({label: Case(problem_tables(name, label)) for label in problems})
    cases.name, cases.optima = name, {label: x["optimum"] for label, x in problems.items()}
    return cases
