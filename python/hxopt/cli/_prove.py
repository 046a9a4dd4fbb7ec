from pathlib import Path
from typing import Annotated

import typer

from .. import _json, _prove
from .._display import read_system
from .._files import write_text
from . import _app
from ._optimize import exit_for, show_heading, show_result
from ._terminal import say


def prove(
    case: _app.CaseName,
    gap: Annotated[
        float, typer.Option(help="Stop once the bound is within this share of the objective.")
    ] = _prove.DEFAULT_GAP,
    seconds: Annotated[float, typer.Option(help="Stop after this long, unproved.")] = 60,
    out: Annotated[
        Path | None, typer.Option("--out", "-o", help="Save the proof and its result as JSON.")
    ] = None,
    settings: _app.Settings = None,
    units: _app.Units = "si",
    as_json: _app.AsJson = False,
) -> None:
    """Find the best design, and prove that none is better."""
    system = read_system(units)
    loaded = _app.open_case(case, settings)
    _app.check_out(out, case)
    proof = _prove.prove(loaded, gap, seconds=seconds)
    try:
        if out is not None:
            write_text(out, _json.dumps(proof.to_dict()) + "\n")
    finally:
        if as_json:
            print(_json.dumps(proof.to_dict()))
        else:
            show_heading(loaded)
            say(proof._statement(system), "bold green" if proof.proved else "bold yellow")
            show_result(proof.result, system)
    exit_for(proof.result, proof.stopped_by)
