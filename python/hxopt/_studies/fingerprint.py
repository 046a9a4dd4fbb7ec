"""Hashes a user's own problems and algorithms, so that a resumed study can detect an edit.

A study's folder stores these fingerprints. Without them, results that were computed with different
versions of the user's code could be mixed.
"""

import contextlib
import functools
import hashlib
import pickle
import sys
import sysconfig
import types
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from hxopt._problem.base import BaseProblem, formulation
from hxopt._problem.function import FunctionFormulation

_HASHED_BY_REPR = (type(None), bool, int, float, complex, str, bytes, range, Path, np.generic)
_SAMPLE_POINTS = 16  # how many points a user's function is evaluated at for its fingerprint


@functools.cache
def _library_folders() -> tuple[str, ...]:
    paths = sysconfig.get_paths()
    hxopt_folder = str(Path(__file__).parent.parent)
    return hxopt_folder, *(paths[x] for x in ("stdlib", "platstdlib", "purelib", "platlib"))


def _is_library(module: str | None) -> bool:
    """Whether a module is part of Python, of hxopt or of an installed package.

    Anything else is the user's code: a script, a notebook, or a file beside them.
    """
    loaded = sys.modules.get(module or "")
    file = getattr(loaded, "__file__", None) or ""
    if module in sys.builtin_module_names:
        return True
    return module != "__main__" and (file.startswith(_library_folders()) or "site-packages" in file)


def _names_in(code: types.CodeType) -> list[str]:
    """Returns the global and attribute names that `code`, or any code nested in it, uses."""
    inner = (x for x in code.co_consts if isinstance(x, types.CodeType))
    return [*code.co_names, *(name for x in inner for name in _names_in(x))]


def _function_dependencies(function: types.FunctionType) -> Iterator[object]:
    """Yields a function's code and defaults, and the closure values and globals that it uses.

    Of a user's module, only the members whose names appear in the function are yielded.
    """
    yield function.__code__, function.__defaults__, function.__kwdefaults__
    names, captured = _names_in(function.__code__), []
    for cell in function.__closure__ or ():
        with contextlib.suppress(ValueError):  # the cell is empty
            captured.append(cell.cell_contents)
    for value in (
        *captured,
        *(function.__globals__[n] for n in names if n in function.__globals__),
    ):
        if isinstance(value, types.ModuleType) and not _is_library(value.__name__):
            yield [vars(value)[name] for name in names if name in vars(value)]
        else:
            yield value


def _dependencies(thing: Any) -> Iterable[object]:
    """Returns the objects that the behaviour of `thing` directly depends on.

    Comments, layout and file names are left out, so editing them does not change a fingerprint.
    """
    match thing:
        case types.CodeType():
            return thing.co_code, thing.co_names, thing.co_consts
        case types.ModuleType():
            return [thing.__name__]
        case types.FunctionType() | type() if _is_library(thing.__module__):
            # A library's function may wrap a user's function, as the result of a decorator does.
            return thing.__qualname__, getattr(thing, "__wrapped__", None)
        case types.FunctionType():
            return _function_dependencies(thing)
        case type():
            members = {
                k: x for k, x in vars(thing).items() if callable(x) or not k.startswith("__")
            }
            return thing.__bases__, members
        case types.MethodType() | staticmethod() | classmethod():
            return thing.__func__, getattr(thing, "__self__", None)
        case property():
            return [thing.fget]
        case functools.partial():
            return thing.func, thing.args, thing.keywords
        case np.ndarray() if not thing.dtype.hasobject:
            return thing.shape, hashlib.sha256(thing.tobytes()).digest()
        case Mapping():
            return list(thing.items())
        case list() | tuple():
            return thing
        case set() | frozenset():
            return sorted(map(repr, thing))
    if (wrapped := getattr(thing, "py_func", getattr(thing, "__wrapped__", None))) is not None:
        return [wrapped]  # compiled by Numba, or cached
    is_plain_instance = hasattr(thing, "__dict__") and not callable(thing)
    if is_plain_instance or not _is_library(type(thing).__module__):
        return type(thing), getattr(thing, "__dict__", None)
    with contextlib.suppress(Exception):
        return [pickle.dumps(thing, protocol=4)]
    return type(thing), getattr(thing, "__dict__", None)


def _digest(thing: object) -> str:
    """Returns a hash of `thing` and of everything that it depends on, directly or not."""
    digest, pending = hashlib.sha256(), [thing]
    seen: dict[int, object] = {}  # keeps the visited objects alive, so that no id is reused
    while pending:
        item = pending.pop()
        if isinstance(item, _HASHED_BY_REPR):
            digest.update(f"{item!r};".encode(errors="replace"))
        elif id(item) not in seen:
            # Tuples are hashed at every visit, since Python may or may not share equal ones.
            if not isinstance(item, tuple):
                seen[id(item)] = item
            pending += _dependencies(item)
    return digest.hexdigest()[:32]


def _sampled_values(problem: FunctionFormulation) -> str:
    """Returns a problem's values at a few fixed points, as text.

    The values reveal a change that the code does not show, as in a data file that it reads. The
    text is empty for a noisy problem, whose values differ between two calls.
    """
    # Multiples of irrational steps, modulo 1, spread the points over the unit cube.
    steps = np.sqrt(np.arange(len(problem.space)) + 2.5)
    positions = np.arange(1, _SAMPLE_POINTS + 1)[:, None] * steps % 1
    first, second = (problem.position_scorer(threads=1, penalty=None)(positions) for _ in range(2))
    return " ".join(f"{x:.6e}" for x in first.flat) if np.array_equal(first, second) else ""


def fingerprints(problems: Iterable[BaseProblem], rules: Iterable[object]) -> dict[str, Any]:
    """Returns the "code" entry of a study's definition, or {} if the study has no user code.

    `rules` are the study's algorithms and optimiser functions. hxopt's own are not hashed, and nor
    is a `Case` among the `problems`.
    """
    digests = {}
    for number, problem in enumerate(map(formulation, problems), 1):
        if isinstance(problem, FunctionFormulation):
            code = _digest([problem.function, problem.constraints, problem.equalities])
            digests[f"problem {number}"] = _digest(
                [code, problem.equality_tolerance, _sampled_values(problem)]
            )
    for rule in rules:
        if rule is not None and not type(rule).__module__.startswith("hxopt."):
            name = getattr(rule, "__name__", type(rule).__name__)
            digests[name if name not in digests else f"{name} ({len(digests)})"] = _digest(rule)
    python = f"{sys.version_info.major}.{sys.version_info.minor}"
    return {"code": {"python": python, "fingerprints": digests}} if digests else {}
