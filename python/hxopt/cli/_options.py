"""Defines the arguments and options that several commands share. Each is a click decorator."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TypeAlias

import click

from hxopt._util.errors import InputError, short_repr
from hxopt.algorithms._registry import ALGORITHMS
from hxopt.cli._terminal import complain

_Command: TypeAlias = Callable[..., None]
_Decorator: TypeAlias = Callable[[_Command], _Command]


def combine(*decorators: _Decorator) -> _Decorator:
    """Combines several decorators into one. The help lists their options in the order given."""

    def apply(command: _Command) -> _Command:
        for decorator in reversed(decorators):
            command = decorator(command)
        return command

    return apply


def out(meaning: str) -> _Decorator:
    """The option --out, with `meaning` as its help."""
    return click.option("--out", "-o", type=Path, help=meaning)


def table(meaning: str) -> _Decorator:
    """The optional argument TABLE, with `meaning` as its help."""
    return click.argument("table", type=Path, required=False, help=meaning)


def names(flag: str, meaning: str, metavar: str = "A,B") -> _Decorator:
    """An option that lists names with commas. The command gets a list, or None."""

    def read(_context: click.Context, _option: click.Parameter, texts: Sequence[str]) -> object:
        if not texts:
            return None
        if len(texts) > 1:
            complain("warning", f"only the last {flag} counts; list them all in one, with commas")
        if not (items := [name.strip() for name in texts[-1].split(",") if name.strip()]):
            raise InputError(f"{flag} is {short_repr(texts[-1])}; it must list at least one name")
        return items

    return click.option(flag, metavar=metavar, multiple=True, callback=read, help=meaning)


case = click.argument("case", help="A TOML file, a saved result, or a name from 'hxopt cases'.")
settings = click.option(
    "--set",
    "settings",
    multiple=True,
    metavar="KEY=VALUE",
    help='Override a key, as in hot.mass_flow="2 kg/s".',
)
as_json = click.option("--json", "as_json", is_flag=True, help="Print one JSON document, in SI.")
units = click.option("--units", default="si", metavar="si|us", help="The units to show.")
evaluations = click.option("--evaluations", type=int, help="The budget of a run.")
polish = click.option("--polish", is_flag=True, help="Refine the best design by SQP.")
penalty = click.option(
    "--penalty",
    type=float,
    help="Worsen the objective by this factor times the squared violations.",
)
report = click.option("--report", type=Path, help="Also write a self-contained HTML page.")
table_format = combine(
    click.option("--decimal", metavar="point|comma", help="The table's decimal mark, if in doubt."),
    click.option("--encoding", help="The table's code page, if it is not Unicode or Windows-1252."),
)
algorithm = click.option(
    "--algorithm",
    default="default",
    metavar="NAME",
    help=f"default, {', '.join(ALGORITHMS)}. "
    "With parameters: de:population=80,weight=0.5. Your own: FILE.py:CLASS",
)
