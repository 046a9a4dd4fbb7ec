"""Defines the command `prove`, which finds the best design and proves that none is better."""

from collections.abc import Sequence
from pathlib import Path

import click

from hxopt._results.proof import proof_document
from hxopt._solvers.prove import DEFAULT_GAP
from hxopt._solvers.prove import prove as find_proof
from hxopt._units.display import read_system
from hxopt._util import strict_json
from hxopt._util.files import write_text
from hxopt.cli import _app, _options
from hxopt.cli._optimize import exit_unless_successful
from hxopt.cli._terminal import show_document


@click.command()
@_options.case
@click.option(
    "--gap", default=DEFAULT_GAP, help="Stop once the bound is within this share of the objective."
)
@click.option("--seconds", type=float, default=60, help="Stop after this long, unproved.")
@_options.out("Save the proof and its result as JSON.")
@_options.settings
@_options.units
@_options.as_json
def prove(
    case: str,
    gap: float,
    seconds: float,
    out: Path | None,
    settings: Sequence[str],
    units: str,
    as_json: bool,
) -> None:
    """Find the best design, and prove that none is better."""
    system = read_system(units)
    loaded = _app.open_case(case, settings)
    _app.check_out(out, case)
    proof = find_proof(loaded, gap, seconds=seconds)
    try:  # the proof is still printed if saving it fails
        if out is not None:
            write_text(out, strict_json.dumps(proof.to_dict()) + "\n")
    finally:
        if as_json:
            print(strict_json.dumps(proof.to_dict()))
        else:
            show_document(proof_document(proof, system))
    exit_unless_successful(proof.result, proof.stopped_by)
