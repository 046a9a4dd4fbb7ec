"""Defines the command `optimize`, which finds the best feasible design of a case."""

import sys
from collections.abc import Sequence
from pathlib import Path

import click

from hxopt._render.html import html_page
from hxopt._results.datasheet import datasheet
from hxopt._results.result import Result
from hxopt._results.summary import result_document
from hxopt._solvers.optimize import optimize as find_optimum
from hxopt._units.display import read_system
from hxopt._util import strict_json
from hxopt._util.files import write_text
from hxopt.cli import _app, _options
from hxopt.cli._terminal import show_document


def exit_unless_successful(result: Result, stopped_by: str) -> None:
    """Exits with the status for an interrupted run or an infeasible result, if either applies."""
    if stopped_by == "interrupt":
        sys.exit(_app.INTERRUPTED)
    if not result.feasible:
        sys.exit(_app.INFEASIBLE)


@click.command()
@_options.case
@_options.algorithm
@_options.evaluations
@click.option("--seed", type=int, help="Repeat a run. By default one is drawn.")
@_options.polish
@_options.penalty
@click.option("--target", metavar="VALUE", help="Stop at this objective.")
@click.option("--stall", type=int, help="Stop after this many evaluations without gain.")
@click.option("--seconds", type=float, help="Stop after this long.")
@click.option("--log", is_flag=True, help="Print each iteration on standard error.")
@_options.out("Save the result as JSON.")
@_options.report
@_options.settings
@_options.units
@_options.as_json
def optimize(
    case: str,
    algorithm: str,
    evaluations: int | None,
    seed: int | None,
    polish: bool,
    penalty: float | None,
    target: str | None,
    stall: int | None,
    seconds: float | None,
    log: bool,
    out: Path | None,
    report: Path | None,
    settings: Sequence[str],
    units: str,
    as_json: bool,
) -> None:
    """Find the best feasible design."""
    system = read_system(units)
    loaded = _app.open_case(case, settings)
    _app.check_out(out, case)
    _app.check_report(report, case, out)
    result = find_optimum(
        loaded,
        _app.read_algorithm(algorithm),
        seed=seed,
        evaluations=evaluations,
        polish=polish or None,  # False would turn off the default solver's own local search
        penalty=penalty,
        target=target and _app.read_value(target),
        stall=stall,
        seconds=seconds,
        log=log,
    )
    try:  # the result is still printed if the disk is full, and still saved if the pipe is closed
        if out is not None:
            result.save(out)
        if report is not None:
            write_text(report, html_page(datasheet(result, system)))
    finally:
        if as_json:
            print(strict_json.dumps(result.to_dict()))
        else:
            show_document(result_document(result, system))
    exit_unless_successful(result, result.stopped_by)
