"""Defines the commands `cases` and `new`, which give the user a case file to start from."""

import os
from pathlib import Path

import click

from hxopt._exchangers.registry import PRESENTATIONS, template
from hxopt._io.load import cases as built_in_cases
from hxopt._io.load import find_case, load
from hxopt._render.document import Table
from hxopt._render.text import table_text
from hxopt._util import strict_json
from hxopt._util.errors import InputError
from hxopt._util.files import write_text
from hxopt._util.names import match_name
from hxopt.cli import _options
from hxopt.cli._terminal import say


@click.command()
@click.argument("name", required=False, help="Print this case's file.")
@_options.as_json
def cases(name: str | None, as_json: bool) -> None:
    """List the built-in cases, or print one to start from."""
    if name is not None:
        name = match_name("case", name, built_in_cases())
        if as_json:
            print(strict_json.dumps(load(name).to_dict()))
        else:
            print(find_case(name).read_text(encoding="utf-8"), end="")
        return
    described = {name: load(name).description for name in built_in_cases()}
    if as_json:
        print(strict_json.dumps(described))
    else:
        say(table_text(Table("Built-in cases", ["", ""], list(described.items()))))


@click.command()
@click.argument("exchanger", help=" or ".join(PRESENTATIONS))
@click.argument(
    "out", type=Path, required=False, help="A new file to write. By default, standard output."
)
def new(exchanger: str, out: Path | None) -> None:
    """Write a commented case that runs as it stands, to start your own from."""
    text = template(exchanger)
    if out is None:
        print(text, end="")
    elif os.path.lexists(out):
        raise InputError(f"{out} exists; name a new file")
    else:
        write_text(out, text)
