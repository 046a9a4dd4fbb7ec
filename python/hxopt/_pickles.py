"""Opens the pickles of earlier releases, which name their modules and hold their attributes.

Each of those module names is made to lead to today's classes. Where the attributes have changed
too, it leads to a stand-in class, whose instances turn into today's once their state arrives.
"""

import functools
import sys
from collections.abc import Callable
from types import ModuleType, SimpleNamespace
from typing import Any, TypeAlias, TypeVar

import numpy as np

from hxopt import _core
from hxopt._io.keys import read_key
from hxopt._io.stored import absent_function
from hxopt._problem.base import Evaluation
from hxopt._problem.function import FunctionFormulation, Problem
from hxopt._problem.limits import Limit, Margin
from hxopt._problem.variables import Space, Variable
from hxopt._public_case import saved_case
from hxopt._results.proof import Proof
from hxopt._results.result import Result
from hxopt._solvers.driver import Driver
from hxopt._solvers.runs import algorithm_label
from hxopt._solvers.search import Search
from hxopt._studies.compare.contest import Contest
from hxopt._studies.compare.findings import Comparison
from hxopt._studies.compare.statistics import Run
from hxopt._studies.pareto.findings import Front
from hxopt._studies.sensitivity.findings import Sensitivity
from hxopt._studies.study import Findings, Study
from hxopt._studies.sweep.findings import Sweep
from hxopt._studies.sweep.scenarios import Scenarios

_State: TypeAlias = dict[str, Any]


def _stand_in(current: type, convert: Callable[[_State], _State]) -> type:
    """`convert` gets the old attributes, without their leading underscores."""

    def restore(self: Any, state: _State) -> None:
        self.__class__ = current
        vars(self).update(convert({key.lstrip("_"): value for key, value in state.items()}))

    return type(current.__name__, (current,), {"__setstate__": restore})


_Kind = TypeVar("_Kind")


def _with_attributes(kind: type[_Kind], attributes: _State) -> _Kind:
    made = object.__new__(kind)
    vars(made).update(attributes)
    return made


def _problem(old: _State) -> _State:
    keys = ("function", "constraints", "space", "maximize", "constraint_count")
    return {"_formulation": FunctionFormulation(*(old[key] for key in keys))}


def _search(old: _State) -> _State:
    rule: _State = old["rule"].__dict__
    rule["_tracker"] = old["tracker"] = old.pop("ledger")
    del rule["_ledger"]
    return {"_driver": _with_attributes(Driver, old | {"variables": len(old["case"].variables)})}


def _scenarios(old: _State) -> _State:
    return old | {"keys": dict(read_key(old["case"], key) for key in old.pop("units"))}


def _sweep(old: _State) -> Findings:
    goal = "objective" if old["goals_differ"] else old["case"].objective
    table = np.column_stack(list(old["columns"].values()))
    return _with_attributes(Sweep, old | {"goal": goal, "_table": table})


def _front(old: _State) -> Findings:
    solver = old["tracer"]
    settings = {
        "algorithm": algorithm_label(solver.algorithm),
        "evaluations": solver.evaluations,
        "seed": solver.seed,
    }
    return Front(old["case"], solver.goals, old["points"], solver.failure, settings)


def _study(convert: Callable[[_State], Findings]) -> type:
    return _stand_in(Study, lambda old: {"_findings": convert(old)})


_MODULES: dict[str, dict[str, object]] = {
    # Release 0.2.0
    "_case.case": {"saved_case": saved_case},
    # Release 0.1.0
    "_case": {"Case": saved_case},
    "_core": {"Ledger": _core.RunTracker},
    "_limits": {"Limit": Limit, "Margin": Margin},
    "_problem": {"Problem": _stand_in(Problem, _problem)},
    "_proof": {"Proof": Proof},
    "_result": {"Result": Result},
    "_search": {"Search": _stand_in(Search, _search)},
    "_space": {"Space": Space, "Variable": Variable},
    "_stored": {"_absent": absent_function},
    "_target": {"Evaluation": Evaluation},
    "_studies._comparison": {
        "Comparison": _study(functools.partial(_with_attributes, Comparison)),
        "Contest": Contest,
    },
    "_studies._pareto": {"Front": _study(_front)},
    "_studies._scenarios": {"Scenarios": _stand_in(Scenarios, _scenarios)},
    "_studies._sensitivity": {
        "Sensitivity": _study(functools.partial(_with_attributes, Sensitivity))
    },
    "_studies._statistics": {"Run": Run},
    "_studies._sweep": {"Sweep": _study(_sweep)},
    "_studies._tracer": {"Tracer": SimpleNamespace},
}


def register_old_names() -> None:
    for suffix, names in _MODULES.items():
        name = f"hxopt.{suffix}"
        vars(sys.modules.setdefault(name, ModuleType(name))).update(names)
