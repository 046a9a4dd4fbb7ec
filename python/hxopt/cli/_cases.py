import os
from pathlib import Path
from typing import Annotated

import typer

from .. import _json, _load
from .._errors import InputError
from .._files import write_text
from .._schema import match, schemas
from .._summary import Table, as_text
from . import _app
from ._terminal import say


def cases(
    name: Annotated[str | None, typer.Argument(help="Print this case's file.")] = None,
    as_json: _app.AsJson = False,
) -> None:
    """List the built-in cases, or print one to start from."""
    if name is not None:
        name = match("case", name, _load.cases())
        if as_json:
            print(_json.dumps(_load.load(name).to_dict()))
        else:
            print(_load.find(name).read_text(encoding="utf-8"), end="")
        return
    described = {name: _load.load(name).description for name in _load.cases()}
    if as_json:
        print(_json.dumps(described))
    else:
        say(as_text(Table("Built-in cases", ["", ""], list(described.items()))))


def new(
    exchanger: Annotated[str, typer.Argument(help=" or ".join(schemas()))],
    out: Annotated[
        Path | None, typer.Argument(help="A new file to write. By default, standard output.")
    ] = None,
) -> None:
    """Write a commented case that runs as it stands, to start your own from."""
    text = _load.template(match("exchanger", exchanger, list(schemas())))
    if out is None:
        print(text, end="")
    elif os.path.lexists(out):
        raise InputError(f"{out} exists; name a new file")
    else:
        write_text(out, text)
