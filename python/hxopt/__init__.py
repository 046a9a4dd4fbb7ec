"""Rate and optimise heat exchangers.

>>> import hxopt as hx
>>> result = hx.optimize(hx.load("plate-fin-cost"))
>>> round(result.objective, 2), result.design["hot_layers"]
(927.34, 71)

The public interface is the names in ``__all__``. Anything with a leading underscore may change.
"""

from hxopt._util import startup as _startup  # noqa: F401 (it must come before the slow imports)

# isort: split
from hxopt import _core, adapters, plots
from hxopt._exchangers.effectiveness import effectiveness
from hxopt._io.load import cases, load
from hxopt._io.stored import load_result
from hxopt._io.suites import suite
from hxopt._pickles import register_old_names
from hxopt._problem.base import Evaluation
from hxopt._problem.function import Problem
from hxopt._problem.limits import Margin
from hxopt._public_case import Case
from hxopt._results.proof import Proof
from hxopt._results.result import Result
from hxopt._solvers.inverse.solve import solve
from hxopt._solvers.optimize import optimize, optimize_many
from hxopt._solvers.prove import prove
from hxopt._solvers.search import Search
from hxopt._studies.compare.run import compare
from hxopt._studies.pareto.run import pareto
from hxopt._studies.sensitivity.run import sensitivity
from hxopt._studies.study import Study
from hxopt._studies.sweep.run import sweep
from hxopt._util.errors import InputError, ModelWarning
from hxopt._util.installed import get_cmake_dir, get_include, get_library
from hxopt.algorithms import (
    ABC,
    BBO,
    DE,
    GA,
    GOA,
    ICA,
    LSHADE,
    PSO,
    Algorithm,
    Bat,
    HarmonySearch,
    Jaya,
    RandomSearch,
)

register_old_names()
del register_old_names

__version__: str = _core.VERSION

__all__ = [
    "ABC",
    "BBO",
    "DE",
    "GA",
    "GOA",
    "ICA",
    "LSHADE",
    "PSO",
    "Algorithm",
    "Bat",
    "Case",
    "Evaluation",
    "HarmonySearch",
    "InputError",
    "Jaya",
    "Margin",
    "ModelWarning",
    "Problem",
    "Proof",
    "RandomSearch",
    "Result",
    "Search",
    "Study",
    "adapters",
    "cases",
    "compare",
    "effectiveness",
    "get_cmake_dir",
    "get_include",
    "get_library",
    "load",
    "load_result",
    "optimize",
    "optimize_many",
    "pareto",
    "plots",
    "prove",
    "sensitivity",
    "solve",
    "suite",
    "sweep",
]
