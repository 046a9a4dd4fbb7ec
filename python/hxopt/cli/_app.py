"""The command's root, and the arguments that its subcommands share."""

import tomllib
from typing import Annotated, Any

import typer

from .. import _core
from .._case import Case
from .._display import System
from .._errors import InputError, shown
from .._load import load, read_case
from .._schema import match
from ..algorithms import _BY_NAME, Algorithm

INFEASIBLE = 1
BAD_INPUT = 2
INTERRUPTED = 130

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)

CaseName = Annotated[
    str,
    typer.Argument(
        metavar="CASE", help="A TOML file, a saved result, or a name from 'hxopt cases'."
    ),
]
Settings = Annotated[
    list[str] | None,
    typer.Option(
        "--set", metavar="KEY=VALUE", help='Override a key, as in hot.mass_flow="2 kg/s".'
    ),
]
AsJson = Annotated[bool, typer.Option("--json", help="Print one JSON document, in SI.")]
Units = Annotated[str, typer.Option(metavar="si|us", help="The units to show.")]
Seed = Annotated[int | None, typer.Option(help="Repeat a run. By default one is drawn.")]
Evaluations = Annotated[int | None, typer.Option(help="The budget of a run.")]
Decimal = Annotated[
    str | None, typer.Option(metavar="point|comma", help="The table's decimal mark, if in doubt.")
]
Encoding = Annotated[
    str | None, typer.Option(help="The table's code page, if it is not Unicode or Windows-1252.")
]
AlgorithmName = Annotated[
    str,
    typer.Option(
        "--algorithm",
        metavar="NAME",
        help=f"default, {', '.join(_BY_NAME)}. With parameters: de:population=80,weight=0.5",
    ),
]


def _version(wanted: bool) -> None:
    if wanted:
        threads = _core.default_threads()
        print(f"hxopt {_core.VERSION} ({_core.isa()}, {threads} thread{'s' * (threads > 1)})")
        raise typer.Exit


@app.callback()
def _root(
    version: Annotated[
        bool,
        typer.Option(
            "--version",
            callback=_version,
            is_eager=True,
            help="Show the version, the instruction set and the threads.",
        ),
    ] = False,
) -> None:
    """Rate and optimise heat exchangers.

    Exit status: 0 done, 1 no feasible design, 2 bad input.
    """
    _core.isa()  # so that a bad HXOPT_ISA or HXOPT_THREADS is reported at once
    _core.default_threads()


def read_value(text: str) -> Any:
    """A TOML value if the text is one, and else the text itself. "none" removes a key."""
    if text.strip().lower() == "none":
        return None
    try:
        return tomllib.loads(f"value = {text}")["value"]
    except (ValueError, RecursionError):
        return text.strip()


def split_setting(option: str, setting: str) -> tuple[str, str]:
    key, equals, text = setting.partition("=")
    if not (key.strip() and equals and text.strip()):
        raise InputError(f"{option} is {shown(setting)}; it must be KEY=VALUE")
    return key.strip(), text


def read_settings(option: str, settings: list[str] | None) -> dict[str, Any]:
    pairs = (split_setting(option, setting) for setting in settings or [])
    return {key: read_value(text) for key, text in pairs}


def open_case(source: str, settings: list[str] | None) -> Case:
    return load(source, read_settings("--set", settings))


def open_design(source: str, settings: list[str] | None) -> Case:
    """As `open_case`, but a saved result comes with its design fixed."""
    return read_case(source, read_settings("--set", settings), with_design=True)


def require_fixed(case: Case, purpose: str) -> Case:
    if case.variables:
        raise InputError(
            f"{case.name} searches {', '.join(case.variables)}; {purpose}, give a saved result, "
            f"or fix each with --set {case.variables[0]}=VALUE"
        )
    return case


def read_decimal(text: str | None) -> str | None:
    marks = {"point": ".", "comma": ","}
    return text if text in (None, ".", ",") else marks[match("--decimal", text, list(marks))]


def read_system(text: str) -> System:
    return "us" if match("--units", text, ["si", "us"]) == "us" else "si"


def read_algorithm(text: str) -> Algorithm | None:
    """None stands for the default solver."""
    given, _, listed = text.partition(":")
    name = match("algorithm", given.replace("-", "").replace("_", ""), ["default", *_BY_NAME])
    if name == "default":
        if listed:
            raise InputError(f"--algorithm is {shown(text)}; the default solver has no parameters")
        return None
    return _BY_NAME[name](
        **read_settings(f"a parameter of {name}", listed.split(",") if listed else None)
    )
