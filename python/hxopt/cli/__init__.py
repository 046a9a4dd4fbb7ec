"""The ``hxopt`` command. Nothing here is for import."""

import io
import sys

from .._errors import InputError
from . import _cases, _optimize, _rate
from ._app import BAD_INPUT, app
from ._terminal import complain

for _command in (_optimize.optimize, _rate.rate, _cases.cases):
    app.command()(_command)

__all__: list[str] = []


def main(arguments: list[str] | None = None) -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a terminal may not have the sign for degrees
    try:
        app(arguments, prog_name="hxopt")
    except InputError as error:
        complain("error", str(error))
        sys.exit(BAD_INPUT)
