"""Defines the exit statuses, and reads and checks the arguments that several commands share."""

import functools
import inspect
import os
import runpy
import sys
import tomllib
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, cast

from hxopt._io.load import cases, load, read_case
from hxopt._public_case import Case, compiled
from hxopt._util.errors import InputError, import_extra, short_repr
from hxopt._util.files import check_text_name, check_writable
from hxopt._util.names import match_name
from hxopt.algorithms import Algorithm
from hxopt.algorithms._registry import ALGORITHMS

INFEASIBLE = 1
BAD_INPUT = 2
FAILED = 3  # the disk, the memory or the cluster failed
INTERRUPTED = 130  # the shell's status for Ctrl-C


def read_value(text: str) -> Any:
    """Parses `text` as a TOML value, or else returns it. "none" gives None, which removes a key."""
    if text.strip().lower() == "none":
        return None
    try:
        return tomllib.loads(f"value = {text}")["value"]
    except (ValueError, RecursionError):
        return text.strip()


def split_setting(option: str, setting: str) -> tuple[str, str]:
    """Splits KEY=VALUE into its two texts. `option` is the option's name in error messages."""
    key, equals, text = setting.partition("=")
    if not (key.strip() and equals and text.strip()):
        raise InputError(f"{option} is {short_repr(setting)}; it must be KEY=VALUE")
    return key.strip(), text


def read_settings(option: str, settings: Sequence[str]) -> dict[str, Any]:
    """Parses the KEY=VALUE arguments of an option. `option` is its name in error messages."""
    pairs = (split_setting(option, setting) for setting in settings)
    return {key: read_value(text) for key, text in pairs}


def open_case(source: str, settings: Sequence[str]) -> Case:
    return load(source, read_settings("--set", settings))


def open_case_and_design(
    source: str, settings: Sequence[str]
) -> tuple[Case, dict[str, Any] | None]:
    """Returns the case with --set applied, and the design if `source` is a saved result.

    The design holds only the variables that are still searched after --set. Its values are
    written as in a case file.
    """
    case, design = read_case(source, read_settings("--set", settings))
    if design is None:
        return case, None
    inputs = compiled(case).spec.schema.inputs
    kept = {name: design[name] for name in case.variables if name in design}
    return case, {
        n: x if isinstance(x, str) else inputs[n].measure.for_case_file(x) for n, x in kept.items()
    }


def open_design(source: str, settings: Sequence[str]) -> Case:
    """Returns the case with --set applied and, for a saved result, with its design fixed."""
    case, design = open_case_and_design(source, settings)
    # `shown_as_written` holds inputs, such as gauge pressures, that reports quote as written.
    # They are passed on in that form, so that the new case shows them too.
    return case.replace({**compiled(case).spec.shown_as_written, **design}) if design else case


def check_out(path: Path | None, *others: str | Path | None, text: bool = True) -> None:
    """Raises an error if `path` cannot be written, or if writing it would replace one of `others`.

    `others` are the command's other files. With `text`, the suffix of a binary format is refused.
    """
    if path is None:
        return
    check_writable(path)
    if text:
        check_text_name(path)
    if path.exists() and not path.is_file():  # a pipe or a device
        return
    for other in others:
        if other and other not in cases() and os.path.realpath(other) == os.path.realpath(path):
            raise InputError(f"writing {path} would replace {other}; name another file")


def check_report(path: Path | None, *others: str | Path | None) -> Path | None:
    """Checks the path of --report as `check_out` does, and that matplotlib is installed."""
    if path is not None:
        import_extra("matplotlib.figure", "report", "--report")
    check_out(path, *others)
    return path


def read_decimal(text: str | None) -> str | None:
    """Returns the decimal mark that --decimal names: ".", "," or None if it is not given."""
    marks = {"point": ".", "comma": ","}
    return text if text in (None, ".", ",") else marks[match_name("--decimal", text, list(marks))]


def read_algorithm_or_function(text: str) -> Algorithm | Callable[..., object] | None:
    """Parses --algorithm into an `Algorithm`, an optimiser function, or None for the default.

    The text is NAME, FILE.py:CLASS or FILE.py:FUNCTION, optionally followed by :KEY=VALUE,...
    """
    path, is_file, rest = text.partition(".py:")
    given, _, parameters = (rest if is_file else text).partition(":")
    # Refuse a list, such as pso,de:weight=0.5 or de:weight=0.5,pso:inertia=0.7.
    if "," in given or any(":" in x.partition("=")[0] for x in parameters.split(",")):
        raise InputError(
            f"--algorithm is {short_repr(text)}; one from a file or with parameters needs an "
            "--algorithm of its own"
        )
    kinds = _entrants_in(path + ".py") if is_file else ALGORITHMS
    spelling = given.replace("-", "").replace("_", "")
    name = match_name("algorithm", spelling, list(kinds) if is_file else [*kinds, "default"])
    if name not in kinds:
        if parameters:
            raise InputError(
                f"--algorithm is {short_repr(text)}; the default solver has no parameters"
            )
        return None
    kind = kinds[name]
    settings = read_settings(f"a parameter of {name}", parameters.split(",") if parameters else [])
    if isinstance(kind, type):
        return cast(Algorithm, kind(**settings))
    try:
        inspect.signature(kind).bind("objective", **settings)
    except TypeError as error:
        raise InputError(
            f"{given} must take the objective, and then its parameters: {error}"
        ) from None
    return functools.partial(kind, **settings) if settings else kind


def read_algorithm(text: str) -> Algorithm | None:
    """Parses --algorithm as `read_algorithm_or_function` does, but refuses a function."""
    if not isinstance(algorithm := read_algorithm_or_function(text), Algorithm | None):
        raise InputError(
            f"--algorithm is {short_repr(text)}; a function can enter 'hxopt compare' only"
        )
    return algorithm


def _entrants_in(path: str) -> dict[str, Callable[..., Any]]:
    """Runs a user's file, and returns its `Algorithm` classes and its functions by name.

    Underscores are removed from the names, as they are from the name that the user types.
    """
    if not Path(path).is_file():
        raise InputError(f"--algorithm names {short_repr(path)}, and there is no such file")
    if (folder := str(Path(path).resolve().parent)) not in sys.path:
        sys.path.insert(0, folder)  # as for a script, so that it can import the modules beside it
    namespace = runpy.run_path(path)
    functions = {n: x for n, x in namespace.items() if inspect.isfunction(x)}
    classes = {
        n: x for n, x in namespace.items() if isinstance(x, type) and issubclass(x, Algorithm)
    }
    return {name.replace("_", ""): x for name, x in (classes | functions).items()}
