from typing import Annotated

import typer

from .._reproduce import PAPERS, paper_name
from .._reproduce._report import Findings
from . import _app
from ._terminal import print_document, show_tables


def reproduce(
    paper: Annotated[
        str | None, typer.Argument(help=f"{', '.join(PAPERS)}. By default all five.")
    ] = None,
    details: Annotated[
        bool,
        typer.Option("--details", help="Compare every printed value, not the objective alone."),
    ] = False,
    as_json: _app.AsJson = False,
) -> None:
    """Check the designs that the papers print, and run their algorithms."""
    names = list(PAPERS) if paper is None else [paper_name(paper)]
    if as_json:
        print_document("reproduction", {"papers": {n: Findings(n).document() for n in names}})
        return
    for name in names:
        show_tables(Findings(name).tables(details=details))
