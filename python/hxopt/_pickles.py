"""Lets the pickles of earlier releases load, although modules and attributes have been renamed.

A pickle names each class by its module. So each old module name is registered in `sys.modules`,
with the current classes in it. If a class's attributes have changed too, the old name leads to a
stand-in, whose instances convert their state and become the current class as they are unpickled.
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

#: The attributes of an instance, by name.
_State: TypeAlias = dict[str, Any]


def _stand_in(current: type, convert: Callable[[_State], _State]) -> type:
    """Returns a class whose instances turn into instances of `current` when they are unpickled.

    `convert` gets the old attributes, without their leading underscores, and returns the new ones.
    """

    def restore(self: Any, state: _State) -> None:
        self.__class__ = current
        vars(self).update(convert({key.lstrip("_"): value for key, value in state.items()}))

    return type(current.__name__, (current,), {"__setstate__": restore})


_Kind = TypeVar("_Kind")


def _with_attributes(kind: type[_Kind], attributes: _State) -> _Kind:
    """Returns an instance of `kind` with these attributes, without calling its constructor."""
    made = object.__new__(kind)
    vars(made).update(attributes)
    return made


def _problem(old: _State) -> _State:
    """Converts a 0.1.0 `Problem`, which held the fields of its formulation itself."""
    keys = ("function", "constraints", "space", "maximize", "constraint_count")
    return {"_formulation": FunctionFormulation(*(old[key] for key in keys))}


def _search(old: _State) -> _State:
    """Converts a 0.1.0 `Search`, which was its own driver, and called its tracker a ledger."""
    rule: _State = old["rule"].__dict__
    rule["_tracker"] = old["tracker"] = old.pop("ledger")
    del rule["_ledger"]
    return {"_driver": _with_attributes(Driver, old | {"variables": len(old["case"].variables)})}


def _scenarios(old: _State) -> _State:
    """Converts a 0.1.0 `Scenarios`, which kept the unit of each key and not its measure."""
    return old | {"keys": dict(read_key(old["case"], key) for key in old.pop("units"))}


def _sweep(old: _State) -> Findings:
    """Returns the findings of a 0.1.0 sweep."""
    goal = "objective" if old["goals_differ"] else old["case"].objective
    table = np.column_stack(list(old["columns"].values()))
    return _with_attributes(Sweep, old | {"goal": goal, "_table": table})


def _front(old: _State) -> Findings:
    """Returns the findings of a 0.1.0 Pareto study, whose settings were in a ``Tracer``."""
    solver = old["tracer"]
    settings = {
        "algorithm": algorithm_label(solver.algorithm),
        "evaluations": solver.evaluations,
        "seed": solver.seed,
    }
    return Front(old["case"], solver.goals, old["points"], solver.failure, settings)


def _study(convert: Callable[[_State], Findings]) -> type:
    """Returns a stand-in for a 0.1.0 study class. It becomes a `Study` with converted findings."""
    return _stand_in(Study, lambda old: {"_findings": convert(old)})


#: For each old module under ``hxopt``, what each of its pickled names stands for.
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
    """Makes the names in `_MODULES` importable. A module that is already loaded gains them."""
    for suffix, names in _MODULES.items():
        name = f"hxopt.{suffix}"
        vars(sys.modules.setdefault(name, ModuleType(name))).update(names)
